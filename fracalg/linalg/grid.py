"""The coefficients of determinants, solutions and characteristic polynomials modulo one prime."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial, reduce
from itertools import accumulate, chain, repeat, zip_longest
from operator import add, mul, sub
from typing import Any, Literal

from fracalg._flint.admission import admit
from fracalg._flint.residues import Residues, residues
from fracalg.linalg import samples
from fracalg.linalg.race import Steps, finish
from fracalg.linalg.rows import Lines

Task = Literal["determinant", "solution", "charpoly"]
Monomial = tuple[int, ...]

_TRIES = 3
_FEW_LINES = 12


def _monomials(degrees: list[int], total: int) -> list[Monomial]:
    found: list[Monomial] = [()]
    for degree in degrees:
        found = [(*m, e) for m in found for e in range(min(degree, total - sum(m)) + 1)]
    return found


def _values_along(terms: list[tuple[int, Any]], start: Any, count: int) -> Iterator[Any]:
    """Of a polynomial whose coefficients are matrices, at `start`, one more, and so on."""
    degree, differences = terms[-1][0], list[Any]()
    for step in range(count):
        if len(differences) > degree:
            differences[:] = accumulate(differences)
        else:
            x = start + step
            value = reduce(add, [part * x**exponent if exponent else part for exponent, part in terms])
            # The backward differences, the highest first, soon give each value by sums alone.
            is_dense = degree < min(2 * len(terms), count // 3)
            differences = (
                list(accumulate(differences[::-1], sub, initial=value))[::-1] if is_dense else [value]
            )
        yield differences[-1]


def _differences(inverse_factorials: list[Any], line: list[Any]) -> Steps[list[Any]]:
    """Newton's coefficients, from the values at consecutive points."""
    for k in range(1, len(line)):
        line[k:] = map(sub, line[k:], line[k - 1 :])
        if k % 32 == 8:
            yield None
    return list(map(mul, line, inverse_factorials))


def _powers(offset: Any, line: list[Any]) -> Steps[list[Any]]:
    """The coefficients of the powers, from Newton's for the points from `offset` on."""
    for k in reversed(range(len(line) - 1)):
        line[k:-1] = map(sub, line[k:], map(mul, line[k + 1 :], repeat(offset + k)))
        if k % 32 == 8:
            yield None
    return line


class Grid:
    """Has a point for each monomial that a result can have: a random offset plus its exponents."""

    def __init__(
        self, lines: Lines, size: int, width: int, task: Task, degrees: list[int], total: int
    ) -> None:
        self.task, self.degrees, self.total = task, degrees, total
        self.monomials = _monomials(degrees, total)
        # With one more unknown, which is 1, a solution times the determinant holds the determinant too.
        self.size = rows = size + (task == "solution")
        self.width, constant = width, (0,) * len(degrees)
        left = self._table(lines, 0, size, rows)
        right = self._table(lines, size, size + width, width)
        if task == "solution":
            left[constant][-1] = 1
            right[constant][-width:] = [1] * width
        self.tables = left, right

    def _table(self, lines: Lines, start: int, end: int, width: int) -> dict[Monomial, list[Any]]:
        """For each monomial, its coefficients in these columns, one row after another."""
        table: dict[Any, list[Any]] = {}
        known: list[Any] = []
        parts: list[list[Any]] = []

        def part(monomial: Any) -> list[Any]:
            if (key := tuple(map(int, monomial))) not in table:
                admit("this interpolation", 0, 0, (len(table) + 1) * self.size * width)
                table[key] = [0] * (self.size * width)
            return table[key]

        part((0,) * len(self.degrees))
        for i, line in enumerate(lines):
            for j, entry in line.items():
                if start <= j < end:
                    if (monomials := entry.monoms()) != known:
                        known, parts = monomials, list(map(part, monomials))
                    for coefficients, c in zip(parts, entry.coeffs(), strict=True):
                        coefficients[i * width + j - start] = c
        return table

    def __call__(self, prime: int) -> list[int] | None:
        return finish(self.image(prime, lambda samples: None))

    def image(self, prime: int, report: Callable[[int], None]) -> Steps[list[int] | None]:
        """For each monomial, its coefficient in each result. None if every grid has a singular point."""
        field = residues(prime)
        left, right = (
            {m: field.matrix(self.size, columns, part) for m, part in table.items()}
            for table, columns in zip(self.tables, (self.size, self.width), strict=True)
        )
        yield None
        count = len(self.monomials)
        for _ in range(_TRIES):
            offsets, values = list(map(field.scalar, samples.random_point(field, len(self.degrees)))), []
            sides = self._on_grid(right, offsets, self.total)
            for matrix in self._on_grid(left, offsets, self.total):
                if self.task == "solution":
                    if not (scale := matrix.det()):
                        break
                    values.append(matrix.solve(next(sides)) * scale)
                else:
                    values.append(matrix.charpoly() if self.task == "charpoly" else matrix.det())
                if not len(values) % 16:
                    report(16)
                    yield None
            else:
                report(count % 16)
                yield from self._to_coefficients(field, values, offsets)
                return self._numbers(values)
        return None

    def _on_grid(self, table: dict[Monomial, Any], offsets: list[Any], total: int) -> Iterator[Any]:
        """The values of a matrix of polynomials in the last variables, in the order of the monomials."""
        count = min(self.degrees[-len(offsets)], total) + 1
        groups: dict[Monomial, list[tuple[int, Any]]] = {}
        for monomial in sorted(table):
            groups.setdefault(monomial[1:], []).append((monomial[0], table[monomial]))
        along = [_values_along(terms, offsets[0], count) for terms in groups.values()]
        if len(offsets) == 1:
            yield from along[0]
            return
        for step, values in enumerate(zip(*along, strict=True)):
            yield from self._on_grid(dict(zip(groups, values, strict=True)), offsets[1:], total - step)

    def _to_coefficients(self, field: Residues, values: list[Any], offsets: list[Any]) -> Steps[None]:
        """Newton's divided differences along each axis, and then from his basis to powers along each.

        Both are triangular, which is why the grid need not fill a box.
        """
        steps = range(1, max(self.degrees) + 1)
        inverse_factorials = list(accumulate([field.one, *(1 / field.scalar(k) for k in steps)], mul))
        axes: list[dict[Monomial, list[int]]] = [{} for _ in offsets]
        for k, axis in enumerate(axes):
            for place, m in enumerate(self.monomials if self.degrees[k] else ()):
                axis.setdefault(m[:k] + m[k + 1 :], []).append(place)
        passes = [partial(_differences, inverse_factorials)] * len(axes) + [
            partial(_powers, o) for o in offsets
        ]
        for transform, axis in zip(passes, axes * 2, strict=True):
            lines = sorted(axis.values(), key=len, reverse=True)
            if self.task == "determinant" and len(lines) > _FEW_LINES:
                # All lines at once, with their values side by side as the coefficients of polynomials.
                layers = [[p for p in layer if p is not None] for layer in zip_longest(*lines)]
                packed = [field.polynomial([values[place] for place in layer]) for layer in layers]
                for layer, found in zip(layers, (yield from transform(packed)), strict=True):
                    for place, value in zip(layer, chain(found.coeffs(), repeat(field.zero)), strict=False):
                        values[place] = value
                continue
            for places in lines:
                for place, value in zip(
                    places, (yield from transform([values[p] for p in places])), strict=True
                ):
                    values[place] = value

    def _numbers(self, values: list[Any]) -> list[int]:
        if self.task == "solution":
            values = list(chain.from_iterable(value.entries() for value in values))
        elif self.task == "charpoly":
            values = [value[k] for value in values for k in range(self.size + 1)]
        return list(map(int, values))
