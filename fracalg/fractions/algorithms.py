"""The arithmetic of fractions, written once against the abstract domain.

A fraction is a pair (numerator, denominator) of raw values of the domain R, the denominator not zero.
Every step goes through R, and the only branches are its tests for equality, so this code also runs on
symbols: that is how its field laws are proved. The three arithmetics are those of S. D. Meshveliani,
"Provable programming of algebra: arithmetic of fractions".
"""

from __future__ import annotations

from typing import TypeVar

from fracalg.rings import GCDDomain, IntegralDomain
from fracalg.rings.errors import division_by_zero

T = TypeVar("T")
Pair = tuple[T, T]


# Never cancel: any integral domain.


def plain_sum(R: IntegralDomain[T], a: Pair[T], b: Pair[T]) -> Pair[T]:
    (n1, d1), (n2, d2) = a, b
    return R.add(R.mul(n1, d2), R.mul(n2, d1)), R.mul(d1, d2)


def plain_product(R: IntegralDomain[T], a: Pair[T], b: Pair[T]) -> Pair[T]:
    return R.mul(a[0], b[0]), R.mul(a[1], b[1])


def negation(R: IntegralDomain[T], a: Pair[T]) -> Pair[T]:
    return R.neg(a[0]), a[1]


def plain_inverse(R: IntegralDomain[T], a: Pair[T]) -> Pair[T]:
    if R.is_zero(a[0]):
        raise division_by_zero()
    return a[1], a[0]


def cross_equal(R: IntegralDomain[T], a: Pair[T], b: Pair[T]) -> bool:
    return R.equal(R.mul(a[0], b[1]), R.mul(b[0], a[1]))


# Cancel afterwards: results are coprime, with a canonical denominator.


def normalized(R: GCDDomain[T], a: Pair[T]) -> Pair[T]:
    """The same fraction over the canonical associate of its denominator."""
    unit = R.canonical_unit(a[1])
    return R.exact_div(a[0], unit), R.exact_div(a[1], unit)


def cancelled(R: GCDDomain[T], a: Pair[T]) -> Pair[T]:
    g = R.gcd(a[0], a[1])
    return normalized(R, (R.exact_div(a[0], g), R.exact_div(a[1], g)))


def cancelled_sum(R: GCDDomain[T], a: Pair[T], b: Pair[T]) -> Pair[T]:
    return cancelled(R, plain_sum(R, a, b))


def cancelled_product(R: GCDDomain[T], a: Pair[T], b: Pair[T]) -> Pair[T]:
    return cancelled(R, plain_product(R, a, b))


# Optimised (Henrici): the operands are coprime already, so smaller gcds suffice.


def coprime_sum(R: GCDDomain[T], a: Pair[T], b: Pair[T]) -> Pair[T]:
    # e1 is coprime to both n1 and e2, hence to s; so is e2. Only a divisor of g can cancel.
    (n1, d1), (n2, d2) = a, b
    g = R.gcd(d1, d2)
    e1, e2 = R.exact_div(d1, g), R.exact_div(d2, g)
    s = R.add(R.mul(n1, e2), R.mul(n2, e1))
    h = R.gcd(s, g)
    return normalized(R, (R.exact_div(s, h), R.mul(R.mul(e1, e2), R.exact_div(g, h))))


def coprime_product(R: GCDDomain[T], a: Pair[T], b: Pair[T]) -> Pair[T]:
    (n1, d1), (n2, d2) = a, b
    g, h = R.gcd(n1, d2), R.gcd(n2, d1)
    above = R.mul(R.exact_div(n1, g), R.exact_div(n2, h))
    return normalized(R, (above, R.mul(R.exact_div(d1, h), R.exact_div(d2, g))))


def coprime_inverse(R: GCDDomain[T], a: Pair[T]) -> Pair[T]:
    return normalized(R, plain_inverse(R, a))


def coprime_equal(R: IntegralDomain[T], a: Pair[T], b: Pair[T]) -> bool:
    return R.equal(a[0], b[0]) and R.equal(a[1], b[1])
