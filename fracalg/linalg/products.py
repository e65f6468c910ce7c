"""Products and powers of matrices."""

from __future__ import annotations

from typing import Any

from fracalg import _clock, limits
from fracalg.linalg import numeric
from fracalg.linalg.room import require_room
from fracalg.linalg.rows import Domain, Lines
from fracalg.rings.inspection import bits_inside
from fracalg.terms import evaluation

# Smaller products cost less than the conversion to FLINT and back.
_SMALLEST_FOR_FLINT = 8
_NOTABLE_SIZE = 1000


def identity(domain: Domain, size: int) -> Lines:
    return [{i: domain.raw_one} for i in range(size)]


def add(domain: Domain, left: Lines, right: Lines) -> Lines:
    result = [a | b for a, b in zip(left, right, strict=True)]
    for line, a, b in zip(result, left, right, strict=True):
        for j in a.keys() & b.keys():
            line[j] = domain.add(a[j], b[j])
            if domain.is_zero(line[j]):
                del line[j]
    return result


def multiply(domain: Domain, left: Lines, right: Lines, columns: int) -> Lines:
    sides = (left, len(right)), (right, columns)
    suits_flint = numeric.supports(domain) and min(len(left), len(right), columns) >= _SMALLEST_FOR_FLINT
    if suits_flint and all(
        numeric.is_dense(len(lines), width, sum(map(len, lines))) for lines, width in sides
    ):
        a, b = (numeric.FlintMatrix.of(domain, *side) for side in sides)
        return a.times(b).lines()
    result, mul, is_zero = [], domain._unchecked.mul, domain._unchecked.is_zero
    for number, line in enumerate(left, 1):
        addends: dict[int, list[Any]] = {}
        for k, a in line.items():
            for j, b in right[k].items():
                addends.setdefault(j, []).append(mul(a, b))
        row = {j: total for j, values in addends.items() if not is_zero(total := domain.raw_sum(values))}
        result.append(row)
        require_room(domain, list(row.values())[-1:], (len(left) - number) * len(row))
        _clock.allow()
    return result


def power(domain: Domain, rows: Lines, exponent: int) -> Lines:
    limits.require("exponent_bits", exponent.bit_length(), "the size of this exponent")
    size = len(rows)
    if not exponent:
        return identity(domain, size)
    before = rows

    def check(value: Lines, squarings_left: int) -> None:
        nonlocal before
        # Up to the size of the matrix, even a nilpotent part can still make the entries grow.
        if exponent >> squarings_left > 2 * size:
            _refuse_runaway(domain, before, value, 1 << squarings_left)
        before = value

    return evaluation.power(rows, exponent, lambda left, right: multiply(domain, left, right, size), check)


def _refuse_runaway(domain: Domain, before: Lines, square: Lines, remaining: int) -> None:
    """Entries that double in size with each squaring go on doing so: refuse now, not when they are huge."""
    old, new = (_largest(domain, rows) for rows in (before, square))
    if new > _NOTABLE_SIZE and 10 * new > 19 * old:
        limit = "terms" if domain.variables else "integer_bits"
        limits.require(limit, new * remaining, "the estimated size of an entry of this power")
        limits.require(
            "result_bytes", new * remaining * sum(map(len, square)) // 8, "the estimated size of this power"
        )


def _largest(domain: Domain, rows: Lines) -> int:
    return max(
        (max(domain.size(entry), bits_inside(entry)) for row in rows for entry in row.values()), default=0
    )
