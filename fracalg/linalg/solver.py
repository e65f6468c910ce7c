"""Chooses how an echelon form or a rank is found."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from fracalg.fractions.factored.field import FunctionField
from fracalg.linalg import dense, interpolation, minors, modular, numeric, sparse_methods, sparsity
from fracalg.linalg.clearing import Cleared
from fracalg.linalg.errors import LooksSingularError
from fracalg.linalg.flat import flat_field, gains_by_flattening
from fracalg.linalg.jobs import Jobs
from fracalg.linalg.race import Left, Steps, delayed, race
from fracalg.linalg.room import Tally, bytes_per_size
from fracalg.linalg.rows import (
    Domain,
    Echelon,
    Lines,
    columns_of,
    converted,
    has_variables,
    never_cancels,
    renumbered,
    ring_of,
    used_columns,
)
from fracalg.linalg.sparse import Pivot, substituted

SOLVE_METHODS = ("gauss", "sparse", "bareiss", "minors", "interpolation", "modular", "flint")
BY_SAMPLES = ("interpolation", "modular")
_TRIES = 2
# Up to this many entries, Gauss is over before a sample is taken.
_FEW_ENTRIES = 12


class Solver:
    """Works on lines over an `operator_field`, by one of SOLVE_METHODS or by a race of all that suit."""

    def __init__(self, field: Domain, method: str | None = None, jobs: Jobs | None = None) -> None:
        self.field, self.method, self.jobs = field, method, jobs or Jobs()

    def _entrants(self, lines: Lines, size: int) -> Iterator[Steps[Echelon]]:
        """The methods for one square block, which stands in the first columns."""
        field, method = self.field, self.method
        is_flat, system = isinstance(field, FunctionField), Cleared(field, lines, size)
        if method == "sparse" or not (method or never_cancels(field)):
            yield sparse_methods.solution(field, lines, size)
        if method == "flint" or (not method and numeric.supports(field) and not field.characteristic):
            yield numeric.solution(field, lines, size)
        elif method == "bareiss" or (
            not method and system.ring is not field and system.ring.offers("divide")
        ):
            yield dense.echelon(system)
        if method == "minors" or (not method and is_flat):
            yield minors.solution(system)
        if isinstance(field, FunctionField):
            if method in (None, "interpolation"):
                yield interpolation.solution(system, self.jobs)
            if method in (None, "modular"):
                yield modular.solution(field, lines, size, self.jobs)
        elif method in BY_SAMPLES or (not method and gains_by_flattening(field)):
            yield delayed(1e-4 * sum(map(len, lines)), self._flattened(lines, size))

    def _flattened(self, lines: Lines, size: int) -> Steps[Echelon]:
        flat = flat_field(self.field)
        assert flat is not None
        lifted = converted(lines, self.field, flat)
        solved = yield from Solver(flat, self.method, self.jobs)._block(lifted, size)
        if self.field.ground._relations and not (
            yield from modular.is_regular_at_a_point(self.field, lines, size)
        ):
            raise LooksSingularError
        try:
            return dict(zip(solved, converted([*solved.values()], flat, self.field), strict=True))
        except ZeroDivisionError:
            raise LooksSingularError from None

    def _block(self, lines: Lines, size: int) -> Steps[Echelon]:
        return _whole((yield from race(*self._entrants(lines, size))), size)

    def regular(self, lines: Lines, size: int) -> Steps[Echelon]:
        """For a square matrix in the first columns, one diagonal block after another."""
        if self.method == "gauss":
            return _whole((yield from self._in_column_order(lines)), size)
        blocks = sparsity.blocks([[j for j in line if j < size] for line in lines])
        if blocks is None:
            raise LooksSingularError
        if len(blocks) == 1:
            return (yield from self._block(lines, size))
        solved: Echelon = {}
        tally, size_of = Tally(bytes_per_size(self.field)), self.field._unchecked.size
        for rows, columns in blocks:
            part = [substituted(lines[i], solved) for i in rows]
            if len(part) == 1:
                inverse = 1 / part[0].pop(columns[0])
                solved[columns[0]] = {j: value * inverse for j, value in part[0].items()}
            else:
                order = columns + [j for j in used_columns(part) if j >= size]
                solved |= _in_columns(order, (yield from self._block(renumbered(part, order), len(part))))
            tally.add(sum(size_of(value) for j in columns for value in solved[j].values()))
            yield Left(size - len(solved))
        return solved

    def echelon(self, lines: Lines) -> Steps[Echelon]:
        """A sample shows the pivots. Their block is solved, and the other lines are checked against that."""
        gains = has_variables(self.field) and sum(map(len, lines)) > _FEW_ENTRIES
        for _ in range(
            _TRIES
            if self.method in ("minors", *BY_SAMPLES) or (gains and self.method in (None, "sparse"))
            else 0
        ):
            with suppress(LooksSingularError):
                if pivots := (yield from modular.regular_block(self.field, lines)):
                    return (yield from self._around(lines, pivots))
        return (yield from self._in_column_order(lines))

    def _around(self, lines: Lines, pivots: list[Pivot]) -> Steps[Echelon]:
        rows, columns = map(sorted, zip(*pivots, strict=True))
        order = columns + sorted(set(used_columns(lines)) - set(columns))
        block = renumbered([lines[i] for i in rows], order)
        result = _in_columns(order, (yield from self.regular(block, len(rows))))
        is_echelon = all(min(line, default=pivot) >= pivot for pivot, line in result.items())
        others = [lines[i] for i in set(range(len(lines))) - set(rows)]
        if is_echelon and (yield from modular.spans(result, others)):
            return result
        raise LooksSingularError

    def _in_column_order(self, lines: Lines) -> Steps[Echelon]:
        field, method = self.field, self.method
        if method == "flint":
            return numeric.echelon(field, lines)
        if method == "gauss":
            return (yield from sparse_methods.plain_echelon(field, lines))
        entrants = (
            [] if method == "bareiss" or never_cancels(field) else [sparse_methods.echelon(field, lines)]
        )
        ring = ring_of(field)
        if not entrants or (
            not method and not numeric.supports(field) and ring is not field and ring.offers("divide")
        ):
            entrants.append(dense.echelon(Cleared(field, lines, 1 + max(used_columns(lines), default=0))))
        return (yield from race(*entrants))

    def rank(self, lines: Lines) -> Steps[int]:
        """A sample bounds it from below, and only the null vectors bound it from above."""
        field, used = self.field, used_columns(lines)
        lines = renumbered(filter(None, lines), used)
        if isinstance(field, FunctionField):
            pivots = yield from modular.regular_block(field, lines)
            if len(pivots or ()) == min(len(lines), len(used)):
                return len(pivots or ())
            tall, wide = sorted((lines, columns_of(lines, len(used))), key=len, reverse=True)
            # The null vectors on one side can be far shorter than those on the other.
            return len((yield from race(self.echelon(tall), Solver(field, "modular").echelon(wide))))
        if numeric.supports(field) or ring_of(field) is field:
            return (yield from sparse_methods.rank(field, lines, len(used)))
        return len((yield from self.echelon(lines)))


def _whole(solved: Echelon, size: int) -> Echelon:
    if len(solved) < size or max(solved, default=-1) >= size:
        raise LooksSingularError
    return solved


def _in_columns(order: list[int], solved: Echelon) -> dict[int, Any]:
    return {order[i]: {order[j]: value for j, value in line.items()} for i, line in solved.items()}
