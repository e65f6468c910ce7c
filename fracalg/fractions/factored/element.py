# cython: annotation_typing=False, freethreading_compatible=True
"""The elements of a field of rational functions on FLINT."""

from __future__ import annotations

from functools import partial
from typing import Any

from fracalg._flint import polynomials
from fracalg._flint.numbers import fmpq
from fracalg.fractions.element import FractionElement
from fracalg.fractions.factored import products, ratios, running_sums
from fracalg.fractions.factored.ratios import Ratio
from fracalg.rings import Factorization
from fracalg.rings.element import Operator, mixed, quotient
from fracalg.rings.factorization import merged
from fracalg.rings.flint_polynomials import FlintPolynomialRing
from fracalg.rings.polynomials import Polynomial

_allocate = object.__new__
_ONE = fmpq(1)


def _function(field: Any, value: Any) -> Any:
    """Calling the class would take as long as a product of two small fractions."""
    made = _allocate(RationalFunction)
    made._parent, made._value = field, value
    return made


def _polynomial(ring: Any, raw: Any) -> Any:
    made = _allocate(Polynomial)
    made._parent, made._raw = ring, raw
    return made


def _ratio(a: RationalFunction) -> Ratio:
    value = a._value
    if type(value) is not Ratio:
        a._value = value = value.total(a._parent.ring)
    return value  # type: ignore[no-any-return]


def _sum(ring: Any, left: Any, right: Ratio) -> Any:
    if type(left) is Ratio and (products.count(left.below) <= running_sums.MANY or len(ring.names) > 1):
        return ratios.add(ring, left, right)
    return running_sums.add(ring, left, right)


# Each of these two gives a forward and a reflected operator. Ints and values of one field take the short way.


def _sums(subtracts: bool, general: Operator) -> tuple[Operator, Operator]:
    def forward(a: RationalFunction, b: Any) -> Any:
        field = a._parent
        if type(b) is int:
            return _function(field, ratios.add_integer(field.ring, _ratio(a), -b if subtracts else b))
        if type(b) is not RationalFunction or b._parent is not field:
            return general(a, b)
        right = ratios.negative(_ratio(b)) if subtracts else _ratio(b)
        return _function(field, _sum(field.ring, a._value, right))

    def reflected(b: RationalFunction, a: Any) -> Any:
        if type(a) is not int:
            return general(a, b)
        right = ratios.negative(_ratio(b)) if subtracts else _ratio(b)
        return _function(b._parent, ratios.add_integer(b._parent.ring, right, a))

    return forward, reflected


def _products(divides: bool, general: Operator) -> tuple[Operator, Operator]:
    def forward(a: RationalFunction, b: Any) -> Any:
        field = a._parent
        if type(b) is RationalFunction and b._parent is field:
            right = _ratio(b)
        elif type(b) is int:
            right = ratios.integer(field.ring, b)
        else:
            return general(a, b)
        if divides and not right.scalar:
            return general(a, b)
        return _function(
            field, ratios.multiply(field.ring, _ratio(a), ratios.inverse(right) if divides else right)
        )

    def reflected(b: RationalFunction, a: Any) -> Any:
        if type(a) is not int:
            return general(a, b)
        return forward(_function(b._parent, ratios.integer(b._parent.ring, a)), b)

    return forward, reflected


def _side(a: RationalFunction, side: int) -> Any:
    field, ratio = a._parent, _ratio(a)
    base = field.base
    if base is field.ring:
        return _polynomial(base, ratios.expanded_side(base, ratio, bool(side)))
    if not isinstance(base, FlintPolynomialRing):
        return base.wrap(a._part_in_base(side))
    # Over QQ, the denominator is monic.
    scale = _ONE if side else ratio.scalar
    for factor, exponent in products.powers_of(ratio.below):
        leading = factor.polynomial.leading_coefficient()
        scale /= leading if exponent == 1 else field.scalar_power(fmpq(leading), exponent)
    part = products.expand(field.ring, ratio.below if side else ratio.above)
    return _polynomial(base, polynomials.over_rationals(part, base.context) * scale)


class RationalFunction(FractionElement):
    """Its `_raw` is a Ratio. Only `numerator` and `denominator` multiply the factors out.

    `_value` is that Ratio, or a RunningSum until the Ratio is first needed.
    """

    __slots__ = ("_value",)

    def __init__(self, parent: Any, raw: Any) -> None:
        self._parent = parent
        self._value = raw

    @property
    def _raw(self) -> Any:
        return _ratio(self)

    __add__, __radd__ = _sums(False, partial(mixed, "add"))
    __sub__, __rsub__ = _sums(True, partial(mixed, "sub"))
    __mul__, __rmul__ = _products(False, partial(mixed, "mul"))
    __truediv__, __rtruediv__ = _products(True, quotient)

    def __neg__(self) -> Any:
        return _function(self._parent, ratios.negative(_ratio(self)))

    def __bool__(self) -> bool:
        return bool(_ratio(self).scalar)

    def __eq__(self, other: object) -> Any:
        if type(other) is int and not self._parent.characteristic:
            ratio = _ratio(self)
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
