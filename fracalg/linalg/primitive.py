"""Sparse elimination on polynomials, with no fractions: each row is kept free of common factors.

That takes one gcd for a row where fractions take several for each entry, and mostly a cheap one, since what
can be divided out is mostly an earlier pivot.
"""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from fracalg.linalg.clearing import Cleared, Numerators
from fracalg.linalg.contents import quotients, without_content
from fracalg.linalg.errors import LooksSingularError
from fracalg.linalg.race import Steps
from fracalg.linalg.room import bytes_per_size
from fracalg.linalg.rows import Echelon, Line, Lines, mapped
from fracalg.linalg.sparse import Sparse


class _Primitive(Sparse):
    def __init__(self, ring: Any, lines: Lines) -> None:
        super().__init__(lines, size=len, unit=bytes_per_size(ring))
        self.ring = ring
        self._multipliers: dict[int, list[Any]] = defaultdict(list)  # those that a row has not yet got rid of

    def _top(self, pivot: Any, line: Line) -> Line:
        return line

    def _update(self, i: int, lead: Any, pivot: Any, top: Line) -> None:
        ring, line = self.ring, self.waiting[i]
        scaled = {j: ring.mul(pivot, entry) for j, entry in line.items()}
        for j, entry in top.items():
            scaled[j] = scaled[j] - ring.mul(lead, entry) if j in scaled else ring.mul(-lead, entry)
            if scaled[j]:
                self._holders[j].add(i)
            else:
                self._holders[j].discard(i)
        columns = sorted((j for j in scaled if scaled[j]), key=lambda j: len(scaled[j]))
        values, kept = [scaled[j] for j in columns], []
        for multiplier in self._multipliers[i]:
            if len(divided := quotients(ring, values, multiplier)) == len(values):
                values = divided
            else:
                kept.append(multiplier)
        self._multipliers[i] = kept[-8:] + [pivot] * (len(pivot) > 1)
        self.waiting[i] = dict(zip(columns, without_content(ring, values)[0], strict=True))

    def numerators(self) -> Steps[tuple[Any, Echelon]]:
        """The reduced form over one denominator, which grows when a pivot does not divide."""
        ring, solved = self.ring, dict[int, Line]()
        below = ring.raw_one
        for (_, column), pivot, top in zip(
            *map(reversed, (self.pivots, self.divisors, self._tops)), strict=True
        ):
            line = solved[column] = {j: ring.mul(entry, below) for j, entry in top.items() if j not in solved}
            for k in top.keys() & solved.keys():
                for j, value in solved[k].items():
                    line[j] = line.get(j, ring.raw_zero) - ring.mul(top[k], value)
            for j in line:
                if (quotient := ring.divide(line[j], pivot)) is None:
                    common = ring.gcd(line[j], pivot)
                    quotient, lacking = ring.exact_div(line[j], common), ring.exact_div(pivot, common)
                    below = ring.mul(below, lacking)
                    for row in solved.values():
                        row.update([(k, ring.mul(value, lacking)) for k, value in row.items()])
                line[j] = quotient
                self._tally.add(len(quotient))
                yield None
        return below, solved


def solution(system: Cleared) -> Steps[Numerators]:
    """For a square block in the first columns."""
    yield from system.prepare()
    ring, lines, outward = system.for_loops()
    work = _Primitive(ring, lines)
    yield from work.eliminate(work.cheapest_pivots(system.size))
    if len(work.pivots) < system.size:
        raise LooksSingularError
    below, solved = yield from work.numerators()
    return Numerators(outward(below), dict(zip(solved, mapped(outward, solved.values()), strict=True)))
