# cython: annotation_typing=False, freethreading_compatible=True
"""The four operations on quotients of products."""

from __future__ import annotations

from typing import Any

from fracalg import limits
from fracalg._flint import estimates, polynomials
from fracalg._flint.admission import admit
from fracalg._flint.numbers import fmpq, fmpz
from fracalg.fractions.factored import gcds, products
from fracalg.fractions.factored.products import Product

_UNIT = fmpq(1)  # the usual scalar, told by identity
_LONG_SUM = polynomials.LONG_SUM
_SHORT_BITS = estimates.SHORT_COEFFICIENT_BITS


class Ratio:
    """scalar * above / below, with above coprime to below. The scalar is an fmpq or a residue."""

    __slots__ = ("above", "below", "scalar")

    def __init__(self, scalar: Any, above: Product, below: Product) -> None:
        self.scalar = scalar
        self.above = above
        self.below = below


def _constant(scalar: Any) -> Ratio:
    return Ratio(scalar, products.ONE, products.ONE)


def integer(ring: Any, n: Any) -> Ratio:
    return _constant(ring.base.from_int(n) if ring.characteristic else _UNIT if n == 1 else fmpq(n))


def has_unit_scalar(a: Ratio) -> bool:
    """A quick test, which may miss a scalar 1."""
    return a.scalar is _UNIT


def from_polynomial(ring: Any, polynomial: Any, degree: Any) -> Ratio:
    """`degree` bounds the total degree, or is None."""
    if not polynomial:
        return integer(ring, 0)
    if ring.characteristic:
        leading = polynomial.leading_coefficient()
        scalar = ring.base._residue(leading) if type(leading) is fmpz else leading
        polynomial = polynomial if leading == 1 else polynomial * ~scalar
    else:
        leading = polynomial.leading_coefficient()
        if (bits := leading.bit_length()) > _SHORT_BITS:
            # With room for the copies that `products.times` makes unasked.
            admit("a coefficient of this result", 0, int(bits), scratch=int(bits) * 16)
        content = leading if bits == 1 else -polynomial.content() if leading < 0 else polynomial.content()
        if content == 1:
            scalar = _UNIT
        else:
            scalar, polynomial = fmpq(content), -polynomial if content == -1 else polynomial / content
    return Ratio(scalar, products.from_normalised(polynomial, degree), products.ONE)


def add(ring: Any, a: Ratio, b: Ratio) -> Ratio:
    if not a.scalar or not b.scalar:
        return b if b.scalar else a
    shared, below_a, below_b = gcds.split_gcd(ring, a.below, b.below)
    # Common factors of the numerators stay out of the sum, which keeps products such as minors factored.
    outside, above_a, above_b = gcds.split_cheap_divisor(ring, a.above, b.above)
    if above_a is above_b is below_a is below_b:
        scalar = _checked(a.scalar + b.scalar)
        return Ratio(scalar, a.above, a.below) if scalar else _constant(scalar)
    # The sum is scalar * outside * (p above_a below_b + q above_b below_a) / (shared below_a below_b).
    scalar, p, q = _common_scalar(a.scalar, b.scalar)
    if above_a is below_b is products.ONE:
        total = expansion(ring, q, above_b, below_a) + p
    elif above_b is below_a is products.ONE:
        total = expansion(ring, p, above_a, below_b) + q
    else:
        left = expansion(ring, q, above_b, below_a)
        right = expansion(ring, 1 if p == -1 else p, above_a, below_b)
        if len(left) + len(right) > _LONG_SUM:
            polynomials.admit_sum(left, right)
        total = left - right if p == -1 else left + right
    inside = from_polynomial(
        ring, total, max(above_a.degree + below_b.degree, above_b.degree + below_a.degree)
    )
    if not total:
        return inside
    cancelled, above, rest = gcds.split_gcd(ring, inside.above, shared)
    if cancelled is products.ONE and (shared is products.ONE or products.count(below_a) < 3):
        below = products.multiply(b.below, below_a)  # which inherits the expansion of b.below
    else:
        below = products.multiply(products.multiply(below_a, below_b), rest)
    return Ratio(_checked(_scalar_product(scalar, inside.scalar)), products.multiply(outside, above), below)


def _common_scalar(a: Any, b: Any) -> tuple[Any, Any, Any]:
    """s, p and q with a = s p and b = s q. Over ZZ, p and q are integers."""
    if a is b:
        return a, 1, 1
    ratio = a / b
    if type(ratio) is not fmpq:
        return b, ratio, 1
    p, q = ratio.p, ratio.q
    return b if q == 1 else b / q, p, q


def expansion(ring: Any, scale: Any, a: Product, b: Product) -> Any:
    """scale * a * b, multiplied out."""
    if a is products.ONE or b is products.ONE:
        polynomial = products.expand(ring, b if a is products.ONE else a)
        return _multiple(polynomial, scale)
    short, long = products.expand(ring, a), products.expand(ring, b)
    if len(short) > len(long):
        short, long = long, short
    return products.times(_multiple(short, scale), long)


def _multiple(polynomial: Any, scale: Any) -> Any:
    if scale == 1:
        return polynomial
    if type(scale) is fmpz and len(polynomial) * scale.bit_length() <= _SHORT_BITS:
        return polynomial * scale
    return polynomials.multiple(polynomial, scale)


def expanded_side(ring: Any, a: Ratio, below: bool) -> Any:
    """The numerator or the denominator as one polynomial."""
    polynomial, scalar = products.expand(ring, a.below if below else a.above), a.scalar
    if type(scalar) is not fmpq:
        return polynomial if below else _multiple(polynomial, scalar)
    return polynomial if scalar is _UNIT else _multiple(polynomial, scalar.q if below else scalar.p)


def add_integer(ring: Any, a: Ratio, n: Any) -> Ratio:
    if n and a.scalar is _UNIT and a.below is products.ONE:
        return from_polynomial(ring, products.expand(ring, a.above) + n, a.above.degree)
    return add(ring, a, integer(ring, n))


def negative(a: Ratio) -> Ratio:
    return Ratio(-a.scalar, a.above, a.below)


def multiply(ring: Any, a: Ratio, b: Ratio) -> Ratio:
    scalar = _scalar_product(a.scalar, b.scalar)
    if not scalar:
        return _constant(scalar)
    _, above_a, below_b = gcds.split_gcd(ring, a.above, b.below)
    _, above_b, below_a = gcds.split_gcd(ring, b.above, a.below)
    return Ratio(_checked(scalar), products.multiply(above_a, above_b), products.multiply(below_a, below_b))


def inverse(a: Ratio) -> Ratio:
    return Ratio(_UNIT if a.scalar is _UNIT else 1 / a.scalar, a.below, a.above)


def _scalar_product(a: Any, b: Any) -> Any:
    return a if b is _UNIT else b if a is _UNIT else a * b


def _checked(scalar: Any) -> Any:
    if scalar is not _UNIT and type(scalar) is fmpq and scalar.height_bits() > _SHORT_BITS:
        limits.require("integer_bits", scalar.height_bits(), "a coefficient of this result")
    return scalar
