"""Chooses how an echelon form or a rank is found."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from fracalg.fractions import QQ
from fracalg.fractions.factored.field import FunctionField
from fracalg.linalg import (
    dense,
    factored,
    interpolation,
    minors,
    modular,
    numeric,
    primitive,
    resolvent,
    sparse_methods,
    sparsity,
)
from fracalg.linalg.clearing import Cleared, Numerators
from fracalg.linalg.costs import SET_UP, Costs
from fracalg.linalg.errors import LooksSingularError
from fracalg.linalg.flat import flat_field, gains_by_flattening, unflattened
from fracalg.linalg.jobs import Jobs
from fracalg.linalg.race import Entrant, Steps, race
from fracalg.linalg.room import Tally, bytes_per_size
from fracalg.linalg.rows import (
    Domain,
    Echelon,
    Lines,
    columns_of,
    converted,
    has_variables,
    is_whole,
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
# Up to this size, Gauss is over before fractions are multiplied out.
_SMALL_BLOCK = 4


class Solver:
    """Works on lines over an `operator_field`, by one of SOLVE_METHODS or by a race of all that suit."""

    def __init__(self, field: Domain, method: str | None = None, jobs: Jobs | None = None) -> None:
        self.field, self.method, self.jobs = field, method, jobs or Jobs()

    def _entrants(self, system: Cleared) -> Iterator[Entrant]:
        """The default: the methods that suit one square block, which stands in the first columns."""
        field, lines, size = self.field, system.source, system.size
        entries = sum(j < size for line in lines for j in line)
        is_sparse, set_up = 3 * entries < size**2, SET_UP * entries

        def by(method: str) -> Steps[Numerators | Echelon]:
            return self._by(method, system)

        if not isinstance(field, FunctionField):
            is_thin = is_sparse or entries <= 3 * size
            yield from self._generic_entrants(
                system, is_thin and has_variables(field) and self._has_fractions(lines)
            )
            return
        if size <= _SMALL_BLOCK and self._has_fractions(lines):
            yield Entrant(sparse_methods.solution(field, lines, size))
            return
        # The first three are quick where the minors are sparse, share factors or cancel; the rest are steady.
        shares = not is_sparse and factored.may_share_factors(field, lines, size)
        if is_sparse:
            yield Entrant(by("sparse"))
        yield Entrant(
            sparse_methods.solution(field, lines, size), 3 if shares else 20, 0 if shares else 3 * set_up
        )
        yield Entrant(by("modular"), 0.7 if is_sparse else 4, wait=set_up * (0.5 if is_sparse else 3))
        costs, wait = Costs(system), set_up * (is_sparse + 2 * shares)
        yield Entrant(resolvent.solution(system), handicap=0.5, wait=wait)
        yield costs.entrant(
            costs.bareiss if is_sparse or shares else costs.bareiss_or_refusal, by("bareiss"), wait
        )
        yield costs.entrant(costs.minors, by("minors"), wait, is_rough=not (is_sparse or shares))
        yield costs.entrant(lambda: costs.interpolation(size * costs.sides + 1), by("interpolation"), wait)

    def _has_fractions(self, lines: Lines) -> bool:
        return not all(is_whole(self.field, entry) for line in lines for entry in line.values())

    def _generic_entrants(self, system: Cleared, is_circuit: bool) -> Iterator[Entrant]:
        """A circuit's few fractions cancel under Gauss, and would not with a root taken for a variable."""
        field, lines, size = self.field, system.source, system.size
        if not never_cancels(field):
            yield Entrant(sparse_methods.solution(field, lines, size), handicap=0.2 if is_circuit else 2)
        if field is QQ:
            yield Entrant(self._by("flint", system))
        elif gains_by_flattening(field) and not is_circuit:
            yield Entrant(self._flattened(lines, size), handicap=0.1, wait=1e-3)
        elif _suits_bareiss(field):
            yield Entrant(self._by("bareiss", system))

    def _by(self, method: str, system: Cleared) -> Steps[Numerators | Echelon]:
        field, lines, size = self.field, system.source, system.size
        if method in BY_SAMPLES and not isinstance(field, FunctionField):
            return self._flattened(lines, size)
        if method == "sparse":
            is_whole_block = all(is_whole(field, e) for line in lines for j, e in line.items() if j < size)
            if isinstance(field, FunctionField) and is_whole_block:
                return primitive.solution(system)
            return sparse_methods.solution(field, lines, size)
        if method == "flint":
            return numeric.solution(field, lines, size)
        if method == "modular":
            return modular.solution(system, self.jobs)
        if method == "interpolation":
            return interpolation.solution(system, self.jobs)
        return minors.solution(system) if method == "minors" else dense.echelon(system)

    def _flattened(self, lines: Lines, size: int) -> Steps[Echelon]:
        flat = flat_field(self.field)
        assert flat is not None
        lifted = converted(lines, self.field, flat)
        solved = yield from Solver(flat, self.method, self.jobs)._block(lifted, size)
        if self.field.ground._relations and not (
            yield from modular.is_regular_at_a_point(self.field, lines, size)
        ):
            raise LooksSingularError
        result: Echelon = {i: {} for i in solved}
        for i, line in solved.items():
            for j, value in line.items():
                try:
                    if entry := unflattened(value, self.field):
                        result[i][j] = entry
                except ZeroDivisionError:
                    raise LooksSingularError from None
                yield None
        return result

    def _block(self, lines: Lines, size: int) -> Steps[Echelon]:
        system = Cleared(self.field, lines, size)
        found = yield from self._by(self.method, system) if self.method else race(self._entrants(system))
        return _whole((yield from system.echelon(found)), size)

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
            part = [substituted(lines[i], solved, self.field.raw_sum) for i in rows]
            if len(part) == 1:
                inverse = 1 / part[0].pop(columns[0])
                solved[columns[0]] = {j: value * inverse for j, value in part[0].items()}
            else:
                order = columns + [j for j in used_columns(part) if j >= size]
                solved |= _in_columns(order, (yield from self._block(renumbered(part, order), len(part))))
            tally.add(sum(size_of(value) for j in columns for value in solved[j].values()))
            yield None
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
        if is_echelon and (yield from modular.spans(self.field, result, others)):
            return result
        raise LooksSingularError

    def _in_column_order(self, lines: Lines) -> Steps[Echelon]:
        field, method = self.field, self.method
        if method == "flint":
            return numeric.echelon(field, lines)
        if method == "gauss":
            return (yield from sparse_methods.plain_echelon(field, lines))
        system, entrants = Cleared(field, lines, 1 + max(used_columns(lines), default=0)), []
        if method != "bareiss" and not never_cancels(field):
            entrants.append(Entrant(sparse_methods.echelon(field, lines)))
        if not entrants or (not method and _suits_bareiss(field)):
            entrants.append(Entrant(dense.echelon(system), handicap=2))
        return (yield from system.echelon((yield from race(entrants))))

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
            other_side = Entrant(Solver(field, "modular").echelon(wide), handicap=4)
            return len((yield from race([Entrant(self.echelon(tall)), other_side])))
        if numeric.supports(field) or ring_of(field) is field:
            return (yield from sparse_methods.rank(field, lines, len(used)))
        return len((yield from self.echelon(lines)))


def _suits_bareiss(field: Domain) -> bool:
    return field is not QQ and ring_of(field) is not field and ring_of(field).offers("divide")


def _whole(solved: Echelon, size: int) -> Echelon:
    if len(solved) < size or max(solved, default=-1) >= size:
        raise LooksSingularError
    return solved


def _in_columns(order: list[int], solved: Echelon) -> dict[int, Any]:
    return {order[i]: {order[j]: value for j, value in line.items()} for i, line in solved.items()}
