"""Partial fractions over a Euclidean domain."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from fracalg import _clock
from fracalg.fractions.field import Powers
from fracalg.rings import EuclideanDomain, Factorization
from fracalg.rings.base import Map, balanced
from fracalg.rings.display import Displayed
from fracalg.rings.errors import missing
from fracalg.rings.factorization import merged
from fracalg.rings.polynomials import PolynomialRing
from fracalg.rings.text import quotient_term, sum_term
from fracalg.terms import Term
from fracalg.terms.evaluation import power


@dataclass(frozen=True, repr=False)
class PartialFractions(Displayed):
    """A whole part, and fractions that each have one prime's power below and a remainder by that prime above.

    Iterating gives the terms that are not zero, so their sum is the value.
    """

    whole: Any
    fractions: tuple[Any, ...]

    def __iter__(self) -> Iterator[Any]:
        return iter((self.whole, *self.fractions) if self.whole else self.fractions)

    def __len__(self) -> int:
        return len(self.fractions) + bool(self.whole)

    def __getitem__(self, index: int) -> Any:
        return tuple(self)[index]

    def to_term(self) -> Term:
        return sum_term([self.whole.to_term(), *map(_with_factored_denominator, self.fractions)])


def _with_factored_denominator(fraction: Any) -> Term:
    field, ring = fraction.parent, fraction.parent.ring
    above, below = field.powers(fraction)
    numerator = field.raw_product([field.pow(field.from_coprime(p, ring.raw_one), e) for p, e in above])
    return quotient_term(numerator.to_term(), _factored(ring, below).to_term())


def _factored(ring: Any, powers: Powers) -> Factorization:
    units, primes = [], []
    for raw, exponent in powers:
        unit, found = (raw, []) if ring.is_unit(raw) else ring._unit_and_primes(raw)
        units.append(ring.pow(unit, exponent))
        primes += [(ring.wrap(prime), own * exponent) for prime, own in found]
    return Factorization(ring.wrap(ring.raw_product(units)), merged(primes))


def partial_fractions(
    field: Any, ring: EuclideanDomain[Any], above: Powers, below: Powers
) -> PartialFractions:
    """Split the quotient of two coprime products of raw values of `ring` into elements of `field`.

    Each prime's terms come from an expansion at that prime alone, factor by factor. So the products are never
    multiplied out, and coefficients that have variables of their own stay factored.
    """
    if not ring.offers("factor"):
        raise missing(ring, "factor", "apart()")
    factors = _factored(ring, below)
    primes = [(prime.raw, exponent) for prime, exponent in factors]
    # With numbers as coefficients, one long factor costs less than many short ones.
    denominator = _product(ring, below) if len(field.variables) < 2 else None
    fractions = []
    for index, (prime, exponent) in enumerate(primes):
        if denominator is None:
            cofactor = [(factors.unit.raw, 1), *primes[:index], *primes[index + 1 :]]
        else:
            cofactor = [(ring.exact_div(denominator, ring.pow(prime, exponent)), 1)]
        digits = list(enumerate(_digits(ring, above, cofactor, prime, exponent)))
        pole = field(ring.wrap(prime))
        fractions += [
            field(ring.wrap(digit)) / pole ** (exponent - k)
            for k, digit in digits[::-1]
            if not ring.is_zero(digit)
        ]
    if field.variables:
        whole = whole_part(ring, above, below)
    else:
        # Among numbers the digits can leave another whole part than the Euclidean quotient.
        value = field.from_parts(_product(ring, above), denominator)
        whole = ring.exact_div(*field.parts(value - field.sum(fractions)))
    return PartialFractions(field(ring.wrap(whole)), tuple(fractions))


def _digits(ring: Any, above: Powers, below: Powers, prime: Any, count: int) -> Iterator[Any]:
    """The lowest digits of above/below in the base `prime`, which does not divide `below`."""
    modulus = ring.pow(prime, count)

    def remainder(a: Any, by: Any = prime) -> Any:
        return ring.divmod(a, by)[1]

    def inverted(a: Any) -> Any:
        # The remainder has far longer numbers, so a serves better in an extended gcd.
        rest = remainder(a)
        return ring.exact_div(ring.raw_one, rest) if ring.is_unit(rest) else ring.xgcd(a, prime)[1]

    inverse = _product(ring, [(inverted(a), exponent) for a, exponent in below], remainder)
    rest = _product(ring, above, partial(remainder, by=modulus))
    divisor = _product(ring, below, partial(remainder, by=modulus)) if count > 1 else None
    for left in reversed(range(count)):
        _clock.allow()
        yield (digit := remainder(ring.mul(remainder(rest), inverse)))
        if left:
            rest = ring.exact_div(ring.sub(rest, ring.mul(digit, divisor)), prime)


def whole_part(ring: Any, above: Powers, below: Powers) -> Any:
    """The Euclidean quotient. That of polynomials depends only on as many leading coefficients as it has."""
    if not isinstance(ring, PolynomialRing) or any(ring.is_zero(a) for a, _ in above):
        return ring.divmod(_product(ring, above), _product(ring, below))[0]
    degree_of = ring.total_degree
    degree = sum(degree_of(a) * e for a, e in above) - sum(degree_of(a) * e for a, e in below)
    if degree < 0:
        return ring.raw_zero

    def shifted(a: Any, to: int) -> Any:
        shift = to - degree_of(a)
        return ring.from_terms({(k + shift,): c for (k,), c in ring.terms(a) if k + shift >= 0})

    top, bottom = (
        _product(ring, side, lambda a: shifted(a, degree) if degree_of(a) > degree else a)
        for side in (above, below)
    )
    return ring.divmod(shifted(top, degree_of(bottom) + degree), bottom)[0]  # type: ignore[attr-defined]


def _product(ring: Any, powers: Powers, shortened: Map = lambda a: a) -> Any:
    def multiply(a: Any, b: Any) -> Any:
        _clock.allow()
        return shortened(ring.mul(a, b))

    return balanced(multiply, [power(shortened(a), exponent, multiply) for a, exponent in powers])
