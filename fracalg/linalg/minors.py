"""Laplace expansion, row by row, with each minor stored under its set of columns.

It never divides, and one side of each product is an entry. That makes it the best method for many
variables. A dense matrix has 2^n sets; a banded or sparse one has few.
"""

from __future__ import annotations

from math import comb
from typing import Any

from fracalg import limits
from fracalg.linalg.rows import Domain, Rows, is_odd
from fracalg.linalg.sparsity import members, pattern
from fracalg.rings import PolynomialRing

_BYTES_PER_MINOR = 200
_BYTES_PER_TERM = 24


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


def determinant(ring: Domain, rows: Rows) -> Any:
    plan = Plan(pattern(ring, rows))
    add, mul, is_zero = ring.add, ring.mul, ring.is_zero
    bytes_per_size = _BYTES_PER_TERM if isinstance(ring, PolynomialRing) else 1 / 8
    minors, typical_size = {0: ring.raw_one}, 1
    for number, required, count in zip(plan.order, plan.required, plan.set_counts(), strict=True):
        row = rows[number]
        columns = [(j, 1 << j, row[j], ring.neg(row[j])) for j in members(plan.masks[number])]
        memory = min(count, len(minors) * len(columns)) * (_BYTES_PER_MINOR + typical_size * bytes_per_size)
        limits.require("result_bytes", 2 * memory, "the table of minors")
        larger: dict[int, Any] = {}
        for used, minor in minors.items():
            for j, bit, entry, negated in columns:
                key = used | bit
                if key != used and key & required == required:
                    term = mul(minor, negated if (used >> j).bit_count() & 1 else entry)
                    larger[key] = add(larger[key], term) if key in larger else term
        minors = {key: minor for key, minor in larger.items() if not is_zero(minor)}
        if not minors:
            return ring.raw_zero
        typical_size = ring.size(next(iter(minors.values())))
    (result,) = minors.values()
    return ring.neg(result) if is_odd(plan.order) else result
