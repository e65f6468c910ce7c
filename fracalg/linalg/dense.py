"""Dense row reduction, in Gauss's form over a field and in Bareiss's fraction-free form over a ring."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any

from fracalg.linalg.clearing import Cleared, Numerators
from fracalg.linalg.race import Steps
from fracalg.linalg.room import may_explode, require_minor_fits, require_room
from fracalg.linalg.rows import (
    Domain,
    Echelon,
    Lines,
    Rows,
    dot,
    is_odd,
    renumbered,
    to_rows,
    used_columns,
    weight_in,
)


class Elimination(ABC):
    """A copy of some rows on its way to echelon form."""

    def __init__(self, domain: Domain, rows: Rows) -> None:
        self.domain = domain
        self.rows = [list(row) for row in rows]
        self.origins = list(range(len(rows)))
        self.pivots: list[int] = []

    def find_pivot(self, column: int) -> int | None:
        """The row, among those without a pivot, with the smallest non-zero entry in this column."""
        domain, rows = self.domain, self.rows
        candidates = [i for i in range(len(self.pivots), len(rows)) if not domain.is_zero(rows[i][column])]
        weight = weight_in(domain)
        return min(candidates, key=lambda i: weight(rows[i][column]), default=None)

    def bring_up(self, row: int) -> None:
        top = len(self.pivots)
        self.rows[top], self.rows[row] = self.rows[row], self.rows[top]
        self.origins[top], self.origins[row] = self.origins[row], self.origins[top]

    def clear(self, column: int) -> Steps[None]:
        """Make zeros below the next pivot, which lies in this column."""
        top = len(self.pivots)
        self._look_ahead(top, column)
        yield from self._clear(self.rows[top], column, self.rows[top + 1 :])
        self.pivots.append(column)

    def _look_ahead(self, top: int, column: int) -> None:
        """Take this step on a corner alone, and refuse now if the next step would not fit there."""
        if len(self.rows) - top > 4 and may_explode(self.domain, self.rows[top][column]):
            corner = [row[column : column + 3] for row in self.rows[top : top + 3]]
            if len(corner[0]) == 3:
                list(self._clear(corner[0], 0, corner[1:]))
                require_minor_fits(self.domain, [row[1:] for row in corner[1:]])

    def advance(self, column: int) -> Steps[bool]:
        """Take a pivot from this column, if it has one."""
        row = self.find_pivot(column)
        if row is not None:
            self.bring_up(row)
            yield from self.clear(column)
        return row is not None

    def determinant(self) -> Steps[Any]:
        for column in range(len(self.rows)):
            if not (yield from self.advance(column)):
                return self.domain.raw_zero
        minor = self._pivot_minor()
        return self.domain.neg(minor) if is_odd(self.origins) else minor

    @abstractmethod
    def _clear(self, pivot_row: list[Any], column: int, others: list[list[Any]]) -> Iterator[None]:
        """Pauses after each row that needed work."""

    @abstractmethod
    def _pivot_minor(self) -> Any: ...


class Gauss(Elimination):
    def _clear(self, pivot_row: list[Any], column: int, others: list[list[Any]]) -> Iterator[None]:
        field = self.domain
        sub, mul, is_zero = field.sub, field.mul, field.is_zero
        others = [row for row in others if not is_zero(row[column])]
        if not others:
            return
        inverse = field.exact_div(field.raw_one, pivot_row[column])
        tail = [(j, entry) for j, entry in enumerate(pivot_row) if j > column and not is_zero(entry)]
        for row in others:
            multiple, row[column] = mul(row[column], inverse), field.raw_zero
            for j, entry in tail:
                row[j] = sub(row[j], mul(multiple, entry))
            require_room(field, (row[j] for j, _ in tail[-1:]), len(others) * len(tail))
            yield

    def _pivot_minor(self) -> Any:
        return self.domain.raw_product([self.rows[i][j] for i, j in enumerate(self.pivots)])


class Bareiss(Elimination):
    """Each entry stays a minor of the matrix, so by Sylvester's identity every division is exact."""

    def _clear(self, pivot_row: list[Any], column: int, others: list[list[Any]]) -> Iterator[None]:
        ring = self.domain
        sub, mul, is_zero, divide = ring.sub, ring.mul, ring.is_zero, ring.exact_div
        pivot, previous = pivot_row[column], self._pivot_minor()
        for row in others:
            lead, row[column] = row[column], ring.raw_zero
            only_scale = is_zero(lead)
            for j in range(column + 1, len(row)):
                if not (only_scale or is_zero(pivot_row[j])):
                    row[j] = divide(sub(mul(pivot, row[j]), mul(lead, pivot_row[j])), previous)
                elif not is_zero(row[j]):
                    row[j] = divide(mul(pivot, row[j]), previous)
            if not only_scale:
                require_room(ring, row[column + 1 : column + 2], len(others) * (len(row) - column))
            yield

    def numerators(self, free: int) -> Steps[list[Any]]:
        """A column of the reduced form times the last pivot. Those are minors too, by Cramer's rule."""
        ring, last = self.domain, self._pivot_minor()
        found: list[Any] = []
        for k in reversed(range(len(self.pivots))):
            row = self.rows[k]
            known = dot(ring, [row[j] for j in self.pivots[:k:-1]], found)
            found.append(
                ring.exact_div(ring.sub(ring.mul(last, row[free]), known), row[self.pivots[k]])
                if found
                else row[free]
            )
            yield None
        return found[::-1]

    def _pivot_minor(self) -> Any:
        return self.rows[len(self.pivots) - 1][self.pivots[-1]] if self.pivots else self.domain.raw_one


def gauss_determinant(field: Domain, lines: Lines) -> Steps[Any]:
    return Gauss(field, to_rows(lines, len(lines), field.raw_zero)).determinant()


def determinant(ring: Domain, lines: Lines) -> Steps[Any]:
    return Bareiss(ring, to_rows(lines, len(lines), ring.raw_zero)).determinant()


def echelon(system: Cleared) -> Steps[Numerators]:
    """By Bareiss's elimination, and a back substitution that is free of fractions too."""
    yield from system.prepare()
    ring, lines, outward = system.for_loops()
    columns = used_columns(lines)
    work = Bareiss(ring, to_rows(renumbered(lines, columns), len(columns), ring.raw_zero))
    for k, column in enumerate(columns):
        if column < system.size:
            yield from work.advance(k)
    rows: Echelon = {columns[k]: {} for k in work.pivots}
    for k in sorted(set(range(len(columns))) - set(work.pivots)):
        numerators = yield from work.numerators(k)
        require_room(ring, numerators, len(rows) * (len(columns) - len(rows)))
        for line, numerator in zip(rows.values(), numerators, strict=True):
            line[columns[k]] = outward(numerator)
    return Numerators(outward(work._pivot_minor()), rows)
