"""Elimination that moves the common factor of every row and column out of the matrix after each step.

The determinant comes out as a product. Where minors share factors, as in matrices of the kinds named
after Cauchy and Vandermonde, the entries stay small. Elsewhere the common factor is the previous pivot,
and the work is about Bareiss's. Only gcds are used, never factorisation.
"""

from __future__ import annotations

from contextlib import suppress
from itertools import chain
from typing import Any

from fracalg.errors import LimitError
from fracalg.fractions.factored.field import FunctionField
from fracalg.linalg.contents import quotients, without_content
from fracalg.linalg.quick import quick_ring
from fracalg.linalg.race import Steps
from fracalg.linalg.room import require_room
from fracalg.linalg.rows import (
    Domain,
    Lines,
    Rows,
    field_of,
    lowered,
    parts,
    raised,
    ring_of,
    to_rows,
    transposed,
    weight_in,
)
from fracalg.rings import GCDDomain
from fracalg.rings.base import Map
from fracalg.rings.errors import missing

_FEW_TERMS = 4


def determinant(domain: Domain, lines: Lines) -> Steps[Any]:
    work = Reduction(domain, *parts(domain, to_rows(lines, len(lines), domain.raw_zero)))
    while work.numerators:
        yield from work.step()
    return work.product()


def may_share_factors(field: FunctionField, lines: Lines, size: int) -> bool:
    """Whether a square block has denominators, or neighbouring 2×2 minors share a long factor."""
    if any(field.has_poles(entry) for line in lines for j, entry in line.items() if j < size):
        return True
    if size < 3 or not all(j in line for line in lines[:3] for j in range(3)):
        return False
    ring = field.ring
    with suppress(LimitError):
        top, second, third = ([field.expanded_side(line[j], 0) for j in range(3)] for line in lines[:3])
        first, beside, under = (
            ring.sub(ring.mul(top[0], row[j]), ring.mul(row[0], top[j]))
            for row, j in ((second, 1), (second, 2), (third, 1))
        )
        return not first or any(len(ring.gcd(first, other)) > 1 for other in (beside, under))
    return False


class Reduction:
    """A determinant as a product of powers, times the determinant of what is left of the matrix."""

    def __init__(self, domain: Domain, numerators: Rows, denominators: Rows) -> None:
        self._quick = quick = quick_ring(ring_of(domain), numerators, denominators)
        ring = quick or ring_of(domain)
        if quick:
            numerators, denominators = (
                [list(map(quick.inward, row)) for row in rows] for rows in (numerators, denominators)
            )
        if not isinstance(ring, GCDDomain):
            raise missing(ring, "gcd", "the method 'factored'")
        self._outward: Map = quick.outward if quick else lambda value: value
        self.domain = domain
        self.ring = ring
        self._weight = weight_in(ring)
        self._powers: dict[Any, list[list[Any]]] = {}
        self._previous_pivot = ring.raw_one
        self._has_denominators = not all(ring.equal(d, ring.raw_one) for d in chain(*denominators))
        self.numerators = self._without_contents(numerators, 1)
        self.denominators = (
            self._without_contents(denominators, -1) if self._has_denominators else denominators
        )

    def step(self) -> Steps[None]:
        """Take away one row and one column."""
        ring = self.ring
        place = self._find_pivot()
        if place is None:
            self._powers, self.numerators, self.denominators = {0: [[ring.raw_zero, 1]]}, [], []
            return
        self._record(ring.neg(ring.raw_one), sum(place) % 2)
        pivot, tops, leads, rest = _split(self.numerators, *place)
        below, tops_below, leads_below, self.denominators = _split(self.denominators, *place)
        self._record(pivot, 1 - sum(not ring.is_zero(lead) for lead in leads))
        for denominator in (below, *tops_below):
            self._record(denominator, -1)
        mul, sub = ring.mul, ring.sub
        for i, (row, lead) in enumerate(zip(rest, leads, strict=True)):
            if ring.is_zero(lead):
                row = list(map(mul, row, tops_below)) if self._has_denominators else row
            elif self._has_denominators:
                # In a - c*b/p, multiplying the row by c's denominator and p's numerator, and the column
                # by b's denominator, leaves the denominator of a as it was.
                left, right = mul(leads_below[i], pivot), mul(lead, below)
                row = [
                    sub(mul(a, mul(left, b_below)), mul(right, mul(b, a_below)))
                    for a, a_below, b, b_below in zip(
                        row, self.denominators[i], tops, tops_below, strict=True
                    )
                ]
                self._record(leads_below[i], -1)
            else:
                row = [sub(mul(a, pivot), mul(lead, b)) for a, b in zip(row, tops, strict=True)]
            rest[i] = self._without_previous_pivot(row)
            if not i:
                require_room(ring, rest[0], len(rest) ** 2)
            yield None
        self._previous_pivot = pivot
        self.numerators = self._without_contents(rest, 1)
        if self._has_denominators:
            self._cancel()

    def product(self) -> Any:
        """The determinant, once nothing is left of the matrix."""
        field = field_of(self.domain)
        above: list[Any] = []
        below: list[Any] = []
        for base, exponent in chain(*self._powers.values()):
            if exponent:
                factor = field.unwrap(raised(self.domain, self._outward(base)))
                power = factor if abs(exponent) == 1 else field.pow(factor, abs(exponent))
                (above if exponent > 0 else below).append(power)
        return lowered(field.exact_div(field.raw_product(above), field.raw_product(below)), self.domain)

    def _record(self, base: Any, exponent: int) -> None:
        ring = self.ring
        if not exponent or ring.equal(base, ring.raw_one):
            return
        size = ring.size(base)
        # Raw values need not hash.
        key = self._quick.key(base) if self._quick and size <= _FEW_TERMS else size
        alike = self._powers.setdefault(key, [])
        for power in alike:
            if ring.equal(base, power[0]):
                power[1] += exponent
                return
        alike.append([base, exponent])

    def _find_pivot(self) -> tuple[int, int] | None:
        """The simplest entry of the first row and column, or None if they are zero."""
        ring, rows, size = self.ring, self.numerators, len(self.numerators)
        places = [(i, 0) for i in range(size)] + [(0, j) for j in range(1, size)]
        weighed = [(self._weight(entry), (i, j)) for i, j in places if not ring.is_zero(entry := rows[i][j])]
        return min(weighed)[-1] if weighed else None

    def _without_previous_pivot(self, row: list[Any]) -> list[Any]:
        """Trial division is much cheaper than finding the same factor with a gcd."""
        if self.ring.is_unit(self._previous_pivot):
            return row
        divided = quotients(self.ring, row, self._previous_pivot)
        if len(divided) < len(row):
            return row
        self._record(self._previous_pivot, 1)
        return divided

    def _without_contents(self, rows: Rows, exponent: int) -> Rows:
        for _ in ("rows", "columns"):
            rows = transposed([self._without_content(list(row), exponent) for row in rows])
        return rows

    def _without_content(self, line: list[Any], exponent: int) -> list[Any]:
        line, content = without_content(self.ring, line)
        self._record(content, exponent)
        return line

    def _cancel(self) -> None:
        ring, is_unit = self.ring, self.ring.is_unit
        numerators, denominators = list(map(list, self.numerators)), list(map(list, self.denominators))
        for above, below in zip(numerators, denominators, strict=True):
            for j, (n, d) in enumerate(zip(above, below, strict=True)):
                if not (is_unit(n) or is_unit(d) or is_unit(common := ring.gcd(n, d))):
                    above[j], below[j] = ring.exact_div(n, common), ring.exact_div(d, common)
        self.numerators, self.denominators = numerators, denominators


def _split(rows: Rows, i: int, j: int) -> tuple[Any, list[Any], list[Any], list[list[Any]]]:
    """The entry at (i, j), the rest of its row, the rest of its column, and everything else."""
    rest = [list(row) for row in rows]
    column = [row.pop(j) for row in rest]
    return column.pop(i), rest.pop(i), column, rest
