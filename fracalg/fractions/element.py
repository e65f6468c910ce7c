"""What the elements of all fields of fractions but QQ share."""

from __future__ import annotations

from typing import Any

from fracalg.errors import OperandError
from fracalg.fractions import algorithms
from fracalg.fractions.field import Powers
from fracalg.fractions.partial import PartialFractions, partial_fractions, whole_part
from fracalg.rings import EuclideanDomain, Factorization, GCDDomain
from fracalg.rings.calculus import Function
from fracalg.rings.errors import missing
from fracalg.rings.factorization import factorize
from fracalg.rings.towers import is_flat


class FractionElement(Function):
    """An immutable fraction. What it can do grows with its domain."""

    __slots__ = ()

    @property
    def raw(self) -> Any:
        return self

    @property
    def numerator(self) -> Any:
        return self._parent.base.wrap(self._part_in_base(0))

    @property
    def denominator(self) -> Any:
        return self._parent.base.wrap(self._part_in_base(1))

    def _part_in_base(self, side: int) -> Any:
        return self._parent.expanded_side(self, side)

    def _lowest_terms(self, job: str) -> tuple[Any, Any]:
        base = self._parent.base
        if not isinstance(base, GCDDomain):
            raise missing(base, "gcd", job)
        return algorithms.cancelled(base, (self._part_in_base(0), self._part_in_base(1)))

    def factor(self) -> Factorization:
        base = self._parent.base
        if not base.offers("factor"):
            raise missing(base, "factor", "factor()")
        return factorize(base, self._lowest_terms("factor()"), self._parent)

    def whole_part(self, variable: Any = None) -> Any:
        """The Euclidean quotient of numerator by denominator; for polynomials, in one variable."""
        ring, above, below = self._euclidean_parts(variable, "whole_part()")
        return self._parent(ring.wrap(whole_part(ring, above, below)))

    def apart(self, variable: Any = None) -> PartialFractions:
        """The whole part and the partial fractions; for polynomials, in one variable."""
        return partial_fractions(self._parent, *self._euclidean_parts(variable, "apart()"))

    def _euclidean_parts(self, variable: Any, job: str) -> tuple[EuclideanDomain[Any], Powers, Powers]:
        field = self._parent
        if field.variables or variable is not None:
            name = self._name(variable)
            others = [other for other in field.variables if other != name]
            ring = (field.ground[others] if others else field.ground).fraction_field()[name]
            same = (field.ground[field.variables] if is_flat(field) else ring).fraction_field()(self)
            source = same.parent.ring
            above, below = (
                [(ring.unwrap(source.wrap(p)), e) for p, e in side] for side in same.parent.powers(same)
            )
            return ring, above, below
        if not isinstance(field.base, EuclideanDomain):
            raise missing(field.base, "divmod", job)
        top, bottom = self._lowest_terms(job)
        return field.base, [(top, 1)], [(bottom, 1)]

    def degree(self, variable: Any = None) -> int:
        """The larger of the degrees of numerator and denominator, in one variable or in total."""
        return max(self.degrees(variable))

    def degrees(self, variable: Any = None) -> tuple[int, int]:
        """The degrees of numerator and denominator, in one variable or in total."""
        if not self._parent.variables:
            raise OperandError(f"a value of {self._parent} has no variables, so no degree")
        return self.numerator.degree(variable), self.denominator.degree(variable)
