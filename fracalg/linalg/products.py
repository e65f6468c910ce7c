"""Products and powers of matrices."""

from __future__ import annotations

from fracalg import limits
from fracalg.linalg import numeric
from fracalg.linalg.room import require_room
from fracalg.linalg.rows import Domain, Rows, dot, transposed
from fracalg.rings.inspection import bits_inside
from fracalg.terms import evaluation

# Smaller products cost less than the conversion to FLINT and back.
_SMALLEST_FOR_FLINT = 8
_NOTABLE_SIZE = 1000


def identity(domain: Domain, size: int) -> Rows:
    return [[domain.raw_one if i == j else domain.raw_zero for j in range(size)] for i in range(size)]


def multiply(domain: Domain, left: Rows, right: Rows, columns: int) -> Rows:
    inner = len(right)
    if numeric.supports(domain) and min(len(left), inner, columns) >= _SMALLEST_FOR_FLINT:
        return numeric.FlintMatrix(domain, left, inner).times(numeric.FlintMatrix(domain, right, columns))
    right_columns = transposed(right) or [()] * columns
    result = []
    for number, row in enumerate(left, 1):
        result.append([dot(domain, row, column) for column in right_columns])
        require_room(domain, result[-1][-1:], (len(left) - number) * columns)
    return result


def power(domain: Domain, rows: Rows, exponent: int) -> Rows:
    limits.require("exponent_bits", exponent.bit_length(), "the size of this exponent")
    size = len(rows)
    if not exponent:
        return identity(domain, size)
    before = rows

    def check(value: Rows, squarings_left: int) -> None:
        nonlocal before
        # Up to the size of the matrix, even a nilpotent part can still make the entries grow.
        if exponent >> squarings_left > 2 * size:
            _refuse_runaway(domain, before, value, 1 << squarings_left)
        before = value

    return evaluation.power(rows, exponent, lambda left, right: multiply(domain, left, right, size), check)


def _refuse_runaway(domain: Domain, before: Rows, square: Rows, remaining: int) -> None:
    """Entries that double in size with each squaring go on doing so: refuse now, not when they are huge."""
    old, new = (_largest(domain, rows) for rows in (before, square))
    if new > _NOTABLE_SIZE and 10 * new > 19 * old:
        limit = "terms" if domain.variables else "integer_bits"
        limits.require(limit, new * remaining, "the estimated size of an entry of this power")
        limits.require(
            "result_bytes", new * remaining * len(square) ** 2 // 8, "the estimated size of this power"
        )


def _largest(domain: Domain, rows: Rows) -> int:
    return max((max(domain.size(entry), bits_inside(entry)) for row in rows for entry in row), default=0)
