"""Gauss's elimination on sparse lines over a field, with pivots that keep them sparse and small."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial, reduce
from heapq import heapify, heappop, heappush
from itertools import takewhile
from operator import add, not_
from typing import Any

from fracalg.linalg.race import Steps
from fracalg.linalg.room import Tally
from fracalg.linalg.rows import Echelon, Line, Lines

Pivot = tuple[int, int]

# Below so many rows, a loop in Python is quicker than the way to FLINT's matrices and back.
_LEAST_DENSE_REST = 24
_BYTES_PER_RESIDUE = 100
_plain_sum = partial(reduce, add)


class Sparse:
    """Entries have Python's operators. `size` weighs one, in units of `unit` bytes."""

    def __init__(
        self,
        lines: Lines,
        is_zero: Callable[[Any], bool] = not_,
        size: Callable[[Any], int] | None = None,
        unit: float = _BYTES_PER_RESIDUE,
    ) -> None:
        self.is_zero, self.size = is_zero, size
        self.waiting = {i: dict(line) for i, line in enumerate(lines) if line}
        self.pivots: list[Pivot] = []
        self.divisors: list[Any] = []
        self._tops: list[Line] = []  # the pivots' rows, each divided by its pivot
        self._holders: dict[int, set[int]] = defaultdict(set)  # the waiting rows with an entry in a column
        for i, line in self.waiting.items():
            for j in line:
                self._holders[j].add(i)
        self._loads = {i: self._load(line) for i, line in self.waiting.items()}
        self._tally = Tally(unit)

    def _load(self, line: Line) -> int:
        return sum(map(self.size, line.values())) if self.size else len(line)

    def cheapest_pivots(self, columns: int) -> Iterator[Pivot]:
        """Markowitz's rule among the first columns, with each entry counted by its size."""
        holders, load = self._holders, self._loads.__getitem__

        def cost(column: int) -> int:
            loads = list(map(load, holders[column]))
            return (sum(loads) - (least := min(loads))) * least

        queue = [(cost(j), j) for j, rows in holders.items() if rows and j < columns]
        heapify(queue)
        while queue:
            known, column = heappop(queue)
            if not holders[column]:
                continue
            if (now := cost(column)) > known:
                heappush(queue, (now, column))
                continue
            yield min(holders[column], key=load), column
            for j in self._tops[-1]:
                if j < columns and holders[j]:
                    heappush(queue, (cost(j), j))

    def leftmost_pivots(self, weight: Callable[[Any], Any] = bool) -> Iterator[Pivot]:
        """Those of the echelon form: in each column the simplest entry, in the simplest row."""
        for column in sorted(self._holders):
            if rows := self._holders[column]:
                yield min(rows, key=lambda i: (weight(self.waiting[i][column]), self._loads[i], i)), column

    def while_usable(self, pivots: Iterable[Pivot], columns: int) -> Iterator[Pivot]:
        """Those of an earlier elimination with the same pattern; from the first zero on, new ones."""
        yield from takewhile(lambda pivot: pivot[0] in self._holders[pivot[1]], pivots)
        yield from self.cheapest_pivots(columns)

    def eliminate(self, pivots: Iterable[Pivot], leave_dense_rest: bool = False) -> Steps[None]:
        """With `leave_dense_rest`, stop where FLINT would do the waiting rows quicker."""
        waiting, holders, loads = self.waiting, self._holders, self._loads
        for number, column in pivots:
            targets = holders[column]
            if leave_dense_rest and self._is_dense(len(targets) * len(waiting[number])):
                return
            line = waiting.pop(number)
            for j in line:
                holders[j].discard(number)
            pivot = line.pop(column)
            self.pivots.append((number, column))
            self.divisors.append(pivot)
            self._tops.append(top := self._top(pivot, line))
            for i in targets:
                self._update(i, waiting[i].pop(column), pivot, top)
                load = self._load(waiting[i])
                self._tally.add(load - loads[i])
                loads[i] = load
                if not waiting[i]:
                    del waiting[i]
                yield None
            targets.clear()

    def _top(self, pivot: Any, line: Line) -> Line:
        inverse = 1 / pivot
        return {j: entry * inverse for j, entry in line.items()}

    def _update(self, i: int, lead: Any, pivot: Any, top: Line) -> None:
        line, multiple, is_zero = self.waiting[i], -lead, self.is_zero
        for j, entry in top.items():
            if j not in line:
                line[j] = multiple * entry
                self._holders[j].add(i)
            elif is_zero(value := line[j] + multiple * entry):
                del line[j]
                self._holders[j].discard(i)
            else:
                line[j] = value

    def _is_dense(self, updates: int) -> bool:
        """Whether a step here costs more than one more row and column would cost FLINT."""
        rows = len(self.waiting)
        columns = max(rows, len(self._holders) - len(self.pivots))
        return rows >= _LEAST_DENSE_REST and updates > rows + columns + rows * columns // 250

    def substitute_back(
        self, rest: Echelon, total: Callable[[list[Any]], Any] = _plain_sum
    ) -> Steps[Echelon]:
        """The reduced form, given that of the waiting rows."""
        solved = dict(rest)
        while self._tops:
            line = substituted(self._tops.pop(), solved, total, self.is_zero)
            solved[self.pivots[len(self._tops)][1]] = line
            self._tally.add(self._load(line))
            yield None
        return solved

    def clear_above(self) -> Steps[Echelon]:
        """The same in Jordan's order. It takes more steps, but each entry on the way is a ratio of minors."""
        solved = {}
        for k, (_, column) in enumerate(self.pivots):
            line = self._tops[k]
            for (_, later), top in zip(self.pivots[k + 1 :], self._tops[k + 1 :], strict=True):
                line = substituted(line, {later: top}, _plain_sum, self.is_zero)
                yield None
            solved[column] = line
            self._tally.add(self._load(line))
        return solved


def substituted(
    line: Line, solved: Echelon, total: Callable[[list[Any]], Any], is_zero: Callable[[Any], bool] = not_
) -> Line:
    """The line less the multiples of solved rows that clear its entries in their pivots' columns."""
    addends = {j: [entry] for j, entry in line.items() if j not in solved}
    for pivot, entry in line.items():
        if row := solved.get(pivot):
            multiple = -entry
            for j, value in row.items():
                addends.setdefault(j, []).append(multiple * value)
    return {j: value for j, values in addends.items() if not is_zero(value := total(values))}
