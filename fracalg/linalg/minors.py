"""Laplace expansion, row by row, with each minor stored under its set of columns.

It never divides, and one side of each product is an entry. That makes it the best method for many
variables. A dense matrix has 2^n sets; a banded or sparse one has few.
"""

from __future__ import annotations

from itertools import chain
from math import comb
from typing import Any

from fracalg import limits
from fracalg._flint.admission import admit, free_memory
from fracalg.linalg.clearing import Cleared, Numerators
from fracalg.linalg.errors import LooksSingularError
from fracalg.linalg.race import Steps
from fracalg.linalg.room import bytes_per_size
from fracalg.linalg.rows import Domain, Echelon, Line, Lines, is_odd, renumbered

_BYTES_PER_MINOR = 400
_SLACK = 1.25
_MINORS_IN_A_STEP = 16
_MANY_TERMS = 10_000
_LOOK_AFTER_BYTES = 1 << 23
_TABLE = "the table of minors"


class Plan:
    """An order of the rows that keeps few columns in play at a time. A set of columns is a bit mask."""

    def __init__(self, lines: Lines, spare: int) -> None:
        """`spare` is 1 if the minors leave out one column, and 0 if they use all."""
        self.masks = masks = [sum(1 << j for j in line) for line in lines]
        self.order: list[int] = []
        waiting, touched = list(range(len(masks))), 0
        while waiting:
            row = min(waiting, key=lambda i: (masks[i] & ~touched).bit_count())
            waiting.remove(row)
            self.order.append(row)
            touched |= masks[row]
        # A set that misses a column in which no later row has an entry leads nowhere.
        self.required: list[int] = []
        unreachable = 0 if spare else (1 << len(masks)) - 1
        for row in reversed(self.order):
            self.required.append(unreachable)
            unreachable &= ~masks[row]
        self.required.reverse()

    def set_counts(self) -> list[int]:
        """A bound on the number of minors after each row."""
        counts, touched, count = [], 0, 1
        for size, (row, required) in enumerate(zip(self.order, self.required, strict=True), 1):
            touched |= self.masks[row]
            free = size - required.bit_count()
            choices = comb((touched & ~required).bit_count(), free) if free >= 0 else 0
            count = min(choices, count * self.masks[row].bit_count())
            counts.append(count)
        return counts


def _largest_minors(ring: Domain, lines: Lines, spare: int) -> Steps[dict[int, Any]]:
    """Those of all rows that are not zero, by their columns."""
    plan = Plan(lines, spare)
    minors = {0: ring.raw_one}
    for number, required, count in zip(plan.order, plan.required, plan.set_counts(), strict=True):
        admit(_TABLE, 0, 0, min(count, len(minors) * len(lines[number])), _BYTES_PER_MINOR)
        minors = yield from _extended(ring, minors, lines[number], required)
    return {key: ring.neg(minor) for key, minor in minors.items()} if is_odd(plan.order) else minors


def determinant(ring: Domain, lines: Lines) -> Steps[Any]:
    return next(iter((yield from _largest_minors(ring, lines, 0)).values()), ring.raw_zero)


def solution(system: Cleared) -> Steps[Numerators]:
    """By Cramer's rule: with one right-hand side as a further column, each minor leaves one column out."""
    size = system.size
    yield from system.prepare()
    ring, lines, outward = system.for_loops()
    everything, below = (2 << size) - 1, None
    rows: Echelon = {i: {} for i in range(size)}
    for side in system.sides or [size]:
        minors = yield from _largest_minors(ring, renumbered(lines, [*range(size), side]), 1)
        if (below := minors.get(everything >> 1)) is None:
            raise LooksSingularError
        for i, line in rows.items():
            if (minor := minors.get(everything ^ 1 << i)) is not None:
                line[side] = outward(minor if (size - i) % 2 else ring.neg(minor))
    return Numerators(outward(below), rows)


def _extended(ring: Domain, minors: dict[int, Any], line: Line, required: int) -> Steps[dict[int, Any]]:
    """The minors that are not zero, with one more row."""
    add, mul, size = ring.add, ring.mul, ring.size
    columns = [(j, 1 << j, entry, ring.neg(entry)) for j, entry in line.items()]
    unit, row_size = bytes_per_size(ring), sum(size(entry) for _, _, entry, _ in columns)
    room, bound = min(_LOOK_AFTER_BYTES, limits.get("result_bytes")) / unit, 0
    larger: dict[int, Any] = {}
    for done, (used, minor) in enumerate(minors.items(), 1):
        # The bound ignores that terms merge, so the table is measured before anything is refused.
        bound += size(minor) * row_size
        if bound > room:
            bound = sum(map(size, chain(minors.values(), larger.values())))
            limits.require("result_bytes", bound * unit * _SLACK, _TABLE)
            admit(_TABLE, 0, 0, scratch=bound * unit)
            room = min(bound * unit + free_memory() / 8, limits.get("result_bytes")) / unit
        for j, bit, entry, negated in columns:
            key = used | bit
            if key != used and key & required == required:
                term = mul(minor, negated if (used >> j).bit_count() & 1 else entry)
                larger[key] = add(larger[key], term) if key in larger else term
        if not done % _MINORS_IN_A_STEP or bound > _MANY_TERMS:
            yield None
    return {key: minor for key, minor in larger.items() if not ring.is_zero(minor)}
