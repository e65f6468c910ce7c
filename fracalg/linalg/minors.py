"""Laplace expansion, row by row, with each minor stored under its set of columns.

It never divides, and one side of each product is an entry. That makes it the best method for many
variables. A dense matrix has 2^n sets; a banded or sparse one has few.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from math import comb
from typing import Any

from fracalg import limits
from fracalg._flint.admission import admit, free_memory
from fracalg.linalg.room import bytes_per_size
from fracalg.linalg.rows import Domain, Rows, is_odd
from fracalg.linalg.sparsity import members, pattern

_BYTES_PER_MINOR = 400
_SLACK = 1.25
_LOOK_AFTER_BYTES = 1 << 23
_TABLE = "the table of minors"


class Plan:
    """An order of the rows that keeps few columns in play at a time."""

    def __init__(self, masks: list[int]) -> None:
        self.masks = masks
        self.order: list[int] = []
        waiting, touched = list(range(len(masks))), 0
        while waiting:
            row = min(waiting, key=lambda i: (masks[i] & ~touched).bit_count())
            waiting.remove(row)
            self.order.append(row)
            touched |= masks[row]
        # A set that misses a column in which no later row has an entry leads nowhere.
        self.required: list[int] = []
        unreachable = (1 << len(masks)) - 1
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

    def exact_set_counts(self, most: int) -> list[int] | None:
        """The same from a dry run, which is given up after `most` sets."""
        counts, sets = [], {0}
        for row, required in zip(self.order, self.required, strict=True):
            bits = [1 << j for j in members(self.masks[row])]
            sets = {
                key
                for used in sets
                for bit in bits
                if (key := used | bit) != used and key & required == required
            }
            counts.append(len(sets))
            if sum(counts) > most:
                return None
        return counts


def determinant(ring: Domain, rows: Rows) -> Any:
    plan = Plan(pattern(ring, rows))
    minors = {0: ring.raw_one}
    for number, required, count in zip(plan.order, plan.required, plan.set_counts(), strict=True):
        mask = plan.masks[number]
        admit(_TABLE, 0, 0, min(count, len(minors) * mask.bit_count()), _BYTES_PER_MINOR)
        minors = _extended(ring, minors, rows[number], mask, required)
        if not minors:
            return ring.raw_zero
    (result,) = minors.values()
    return ring.neg(result) if is_odd(plan.order) else result


def _extended(
    ring: Domain, minors: dict[int, Any], row: Sequence[Any], mask: int, required: int
) -> dict[int, Any]:
    """The minors that are not zero, with one more row."""
    add, mul, size = ring.add, ring.mul, ring.size
    columns = [(j, 1 << j, row[j], ring.neg(row[j])) for j in members(mask)]
    unit, row_size = bytes_per_size(ring), sum(size(entry) for _, _, entry, _ in columns)
    room, bound = min(_LOOK_AFTER_BYTES, limits.get("result_bytes")) / unit, 0
    larger: dict[int, Any] = {}
    for used, minor in minors.items():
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
    return {key: minor for key, minor in larger.items() if not ring.is_zero(minor)}
