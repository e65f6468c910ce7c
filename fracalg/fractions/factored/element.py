# cython: annotation_typing=False, freethreading_compatible=True
"""The elements of a field of rational functions on FLINT."""

from __future__ import annotations

from functools import partial
from typing import Any

from fracalg._flint import polynomials
from fracalg._flint.numbers import fmpq
from fracalg.fractions.element import FractionElement
from fracalg.fractions.factored import products, ratios
from fracalg.rings import Factorization
from fracalg.rings.element import Operator, mixed, quotient
from fracalg.rings.factorization import merged
from fracalg.rings.flint_polynomials import FlintPolynomialRing
from fracalg.rings.polynomials import Polynomial

_allocate = object.__new__
_ONE = fmpq(1)


def _element(kind: Any, parent: Any, raw: Any) -> Any:
    """Calling the class would take as long as a product of two small fractions."""
    made = _allocate(kind)
    made._parent, made._raw = parent, raw
    return made


def _operators(operation: Any, general: Operator) -> tuple[Operator, Operator]:
    """The forward and the reflected operator. Operands of the same field and ints take the short way."""
    sign = {ratios.add: 1, ratios.subtract: -1}.get(operation)
    divides = operation is ratios.divide

    def forward(a: RationalFunction, b: Any) -> Any:
        field = a._parent
        if type(b) is RationalFunction and b._parent is field:
            right = b._raw
        elif type(b) is not int:
            return general(a, b)
        elif sign:
            return _element(RationalFunction, field, ratios.add_integer(field.ring, a._raw, sign * b))
        else:
            right = ratios.integer(field.ring, b)
        if divides and not right.scalar:
            return general(a, b)
        return _element(RationalFunction, field, operation(field.ring, a._raw, right))

    def reflected(b: RationalFunction, a: Any) -> Any:
        if type(a) is not int or (divides and not b._raw.scalar):
            return general(a, b)
        field = b._parent
        return _element(RationalFunction, field, operation(field.ring, ratios.integer(field.ring, a), b._raw))

    return forward, reflected


def _side(a: RationalFunction, side: int) -> Any:
    field = a._parent
    base = field.base
    if base is field.ring:
        return _element(Polynomial, base, ratios.expanded_side(base, a._raw, bool(side)))
    if not isinstance(base, FlintPolynomialRing):
        return base.wrap(a._part_in_base(side))
    # Over QQ, the denominator is monic.
    ratio = a._raw
    scale = _ONE if side else ratio.scalar
    for factor, exponent in products.powers_of(ratio.below):
        leading = factor.polynomial.leading_coefficient()
        scale /= leading if exponent == 1 else field.scalar_power(fmpq(leading), exponent)
    part = products.expand(field.ring, ratio.below if side else ratio.above)
    return _element(Polynomial, base, polynomials.over_rationals(part, base.context) * scale)


class RationalFunction(FractionElement):
    """Its `_raw` is a Ratio. Only `numerator` and `denominator` multiply the factors out."""

    __slots__ = ()

    __add__, __radd__ = _operators(ratios.add, partial(mixed, "add"))
    __sub__, __rsub__ = _operators(ratios.subtract, partial(mixed, "sub"))
    __mul__, __rmul__ = _operators(ratios.multiply, partial(mixed, "mul"))
    __truediv__, __rtruediv__ = _operators(ratios.divide, quotient)

    def __neg__(self) -> Any:
        return _element(RationalFunction, self._parent, ratios.negative(self._raw))

    def __bool__(self) -> bool:
        return bool(self._raw.scalar)

    def __eq__(self, other: object) -> Any:
        if type(other) is int and not self._parent.characteristic:
            ratio = self._raw
            return not (ratio.above.degree or ratio.below.degree) and bool(ratio.scalar == other)
        return super().__eq__(other)

    __hash__ = FractionElement.__hash__

    @property
    def numerator(self) -> Any:
        return _side(self, 0)

    @property
    def denominator(self) -> Any:
        return _side(self, 1)

    def _part_in_base(self, side: int) -> Any:
        field = self._parent
        base, ring = field.base, field.ring
        part = field.expanded_side(self, side)
        if base is ring:
            return part
        # In a tower more values are units, so the canonical denominator is another one.
        scalar, _, below = field.factored_parts(self)
        powers = [(ring.from_int(field.scalar_parts(scalar)[1]), 1), *below]
        units = [base.pow(base.canonical_unit(base.unwrap(ring.wrap(p))), e) for p, e in powers]
        return base.exact_div(base.unwrap(ring.wrap(part)), base.raw_product(units))

    def factor(self) -> Factorization:
        field = self._parent
        if not self:
            return super().factor()
        found = []
        for side, sign in zip(field.factored_parts(self)[1:], (1, -1), strict=True):
            for polynomial, exponent in side:
                for raw, own in field.ring.factor(polynomial):
                    prime = field.base(field.ring.wrap(raw))
                    if not prime.is_unit():
                        found.append((prime.canonical(), sign * exponent * own))
        factors = merged(found)
        return Factorization(self / field.product([field(prime) ** e for prime, e in factors]), factors)

    def degrees(self, variable: Any = None) -> tuple[int, int]:
        field = self._parent
        if not self:
            return -1, 0
        if variable is not None:
            index = field.ring.names.index(self._name(variable))
        elif field.base.names != field.ring.names:
            return super().degrees()
        above, below = (
            sum(int(p.total_degree() if variable is None else p.degrees()[index]) * e for p, e in side)
            for side in field.factored_parts(self)[1:]
        )
        return above, below
