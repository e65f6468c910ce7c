"""Echelon forms, ranks and determinants by sparse elimination, over an `operator_field`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from fracalg.fractions.factored.field import FunctionField
from fracalg.linalg import numeric
from fracalg.linalg.race import Steps
from fracalg.linalg.room import bytes_per_size
from fracalg.linalg.rows import Domain, Echelon, Line, Lines, is_odd, renumbered, weight_in
from fracalg.linalg.sparse import Pivot, Sparse
from fracalg.rings import PrimeField

_SHORT = 6
_LOW_DEGREE = 3
_FEW_ROWS = 4


class _OnFunctions(Sparse):
    def __init__(self, field: FunctionField, lines: Lines) -> None:
        super().__init__(lines, size=field._unchecked.size, unit=bytes_per_size(field))
        self.field = field

    def _top(self, pivot: Any, line: Line) -> Line:
        """A short pivot is split first: its factors then meet those of other pivots with no gcd."""
        field = self.field
        scalar, above, below = field.factored_parts(pivot)
        pieces = []
        for factor, exponent in above:
            is_short = len(factor) <= _SHORT and 1 < factor.total_degree() <= _LOW_DEGREE
            pieces += [
                (p, e * exponent) for p, e in (field.ring.factor(factor) if is_short else [(factor, 1)])
            ]
        return super()._top(
            pivot if len(pieces) == len(above) else field.from_factored(scalar, pieces, below), line
        )


def _begin(field: Domain, lines: Lines) -> Sparse:
    if isinstance(field, PrimeField):
        return Sparse(lines)
    if isinstance(field, FunctionField):
        return _OnFunctions(field, lines)
    return Sparse(lines, size=field._unchecked.size, unit=bytes_per_size(field))


def _dense_rest(field: Domain, work: Sparse, pivots: Iterable[Pivot]) -> Steps[list[Line]]:
    yield from work.eliminate(pivots, leave_dense_rest=numeric.supports(field))
    return list(work.waiting.values())


def echelon(field: Domain, lines: Lines) -> Steps[Echelon]:
    work = _begin(field, lines)
    rest = yield from _dense_rest(field, work, work.leftmost_pivots(weight_in(field)))
    return (yield from work.substitute_back(numeric.echelon(field, rest) if rest else {}, field.raw_sum))


def plain_echelon(field: Domain, lines: Lines) -> Steps[Echelon]:
    work = _begin(field, lines)
    yield from work.eliminate(work.leftmost_pivots(weight_in(field)))
    return (yield from work.substitute_back({}))


def simplest_pivots(field: Domain, lines: Lines) -> Steps[list[Pivot]]:
    work = _begin(field, lines)
    yield from work.eliminate(work.leftmost_pivots(weight_in(field)))
    return work.pivots


def solution(field: Domain, lines: Lines, size: int) -> Steps[Echelon]:
    """For a square block in the first columns. If it is singular, the result lacks some of them."""
    work = _begin(field, lines)
    rest = yield from _dense_rest(field, work, work.cheapest_pivots(size))
    if len(work.pivots) + len(rest) * numeric.supports(field) < size:
        return {}
    if isinstance(field, FunctionField) and size > _FEW_ROWS and all(len(line) >= size for line in lines):
        # Minors often stay short as products, where the sums of a back substitution must multiply them out.
        return (yield from work.clear_above())
    return (yield from work.substitute_back(numeric.echelon(field, rest) if rest else {}, field.raw_sum))


def rank(field: Domain, lines: Lines, columns: int) -> Steps[int]:
    work = _begin(field, lines)
    rest = yield from _dense_rest(field, work, work.cheapest_pivots(columns))
    return len(work.pivots) + (numeric.rank(field, rest) if rest else 0)


def determinant(field: Domain, lines: Lines) -> Steps[Any]:
    size, work = len(lines), _begin(field, lines)
    rest = yield from _dense_rest(field, work, work.cheapest_pivots(size))
    if len(work.pivots) + len(rest) < size:
        return field.raw_zero
    owners, factors = {j: i for i, j in work.pivots}, work.divisors
    if rest:
        columns = [j for j in range(size) if j not in owners]
        owners |= zip(columns, work.waiting, strict=True)
        factors.append(numeric.FlintMatrix.of(field, renumbered(rest, columns), len(rest)).determinant())
    value = field.raw_product(factors)
    return field.neg(value) if is_odd([owners[j] for j in range(size)]) else value
