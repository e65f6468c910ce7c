"""A system with its denominators multiplied away, for the methods that work in the ring."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from fracalg._flint import estimates, polynomials
from fracalg.fractions.factored.field import FunctionField
from fracalg.linalg.quick import QuickRing, quick_ring
from fracalg.linalg.race import Steps
from fracalg.linalg.rows import (
    Domain,
    Echelon,
    Line,
    Lines,
    cleared,
    field_of,
    mapped,
    raised,
    ring_of,
    used_columns,
)

_SECONDS_PER_TERM = 2e-7


class Numerators(NamedTuple):
    """A reduced form of the cleared lines, over one denominator."""

    below: Any
    above: Echelon


class Cleared:
    """Each row is multiplied to clear its first `size` columns, and then each further column by itself.

    Methods that take turns share one, so each goes on from where another has stopped.
    """

    def __init__(self, domain: Domain, lines: Lines, size: int) -> None:
        self.domain, self.size = domain, size
        self.ring: Any = ring_of(domain)
        self.source = lines
        self.lines: list[Line] = []
        self._multipliers: list[Any] = []
        self._sides: dict[int, Line] = {j: {} for j in used_columns(lines) if j >= size}
        self.sides = list(self._sides)
        self._scales: dict[int, Any] = {}

    def prepare(self) -> Steps[None]:
        domain, size = self.domain, self.size
        while (i := len(self.lines)) < len(self.source):
            left = {j: entry for j, entry in self.source[i].items() if j < size}
            yield _terms_of_multiplier(domain, left) * len(left) * size * _SECONDS_PER_TERM
            if i == len(self.lines):
                line, multiplier = cleared(domain, left)
                self.lines.append(dict(line))
                self._multipliers += [] if multiplier is None else [multiplier]
                for j in self.source[i].keys() - left.keys():
                    entry = self.source[i][j]
                    self._sides[j][i] = entry if multiplier is None else domain.mul(entry, multiplier)
        while self._sides:
            j, column = next(iter(self._sides.items()))
            yield _terms_of_multiplier(domain, column) * len(column) * _SECONDS_PER_TERM
            if self._sides.pop(j, None) is not None:
                column, self._scales[j] = cleared(domain, column)
                for i, entry in column.items():
                    self.lines[i][j] = entry

    def for_loops(self) -> tuple[Domain, Lines, Callable[[Any], Any]]:
        """The ring and the lines in their quickest form, and the way back for a value."""
        quick = quick_ring(self.ring, [list(line.values()) for line in self.lines])
        if isinstance(quick, QuickRing):
            return quick, mapped(quick.inward, self.lines), quick.outward
        return self.ring, self.lines, lambda value: value

    def determinant(self, value: Any) -> Any:
        """That of the source, from that of the lines."""
        domain = self.domain
        if domain is self.ring:
            return value
        degree = None
        if isinstance(domain, FunctionField) and len(value) > 1000:
            # Finding the degree of a long result would take as long as computing it.
            degree = sum(int(max(entry.total_degree() for entry in line.values())) for line in self.lines)
        return domain.exact_div(raised(domain, value, degree), domain.raw_product(self._multipliers))

    def echelon(self, found: Numerators | Echelon) -> Steps[Echelon]:
        """The source's reduced form. Any method would need these gcds, so no race counts them."""
        if not isinstance(found, Numerators):
            return found
        field = field_of(self.domain)
        inverse = field.exact_div(field.raw_one, field.unwrap(raised(self.domain, found.below)))
        factors = {j: field.exact_div(inverse, s) for j, s in self._scales.items() if s is not None}
        result: Echelon = {}
        for pivot, line in found.above.items():
            result[pivot] = {
                j: field.mul(field.unwrap(raised(self.domain, above)), factors.get(j, inverse))
                for j, above in line.items()
                if not self.ring.is_zero(above)
            }
            yield None
        return result


def _terms_of_multiplier(domain: Domain, line: Line) -> int:
    """A bound, since the product of a row's denominators can be out of all reach."""
    if not isinstance(domain, FunctionField):
        return 0
    powers: dict[polynomials.key, int] = {}
    for entry in filter(domain.has_poles, line.values()):
        for factor, exponent in domain.factored_parts(entry)[2]:
            key = polynomials.key(factor)
            powers[key] = max(exponent, powers.get(key, 0))
    degree = sum(int(key.polynomial.total_degree()) * exponent for key, exponent in powers.items())
    terms = math.prod(estimates.multisets(e, len(key.polynomial) - 1) for key, e in powers.items())
    return min(terms, estimates.multisets(degree, len(domain.variables)), 1 << 60)
