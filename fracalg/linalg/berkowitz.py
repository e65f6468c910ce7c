"""Berkowitz's characteristic polynomial: about n^4/4 products, and no division."""

from __future__ import annotations

from typing import Any

from fracalg.linalg.race import Steps
from fracalg.linalg.room import require_room
from fracalg.linalg.rows import Domain, Lines, dot, to_rows


def characteristic_coefficients(ring: Domain, lines: Lines) -> Steps[list[Any]]:
    """The coefficients of det(t - A), the constant first."""
    rows = to_rows(lines, len(lines), ring.raw_zero)
    coefficients = [ring.raw_one]
    for k, row in enumerate(rows):
        # Bordering the leading block B by a column c, a row r and a corner a multiplies its
        # polynomial by the series t - a - r c/t - r B c/t^2 - ..., of which the whole part is kept.
        series = [ring.raw_one, ring.neg(row[k])]
        column = [upper[k] for upper in rows[:k]]
        for power in range(k):
            if power:
                column = [dot(ring, upper, column) for upper in rows[:k]]
                require_room(ring, column[:1], 3 * k)
            series.append(ring.neg(dot(ring, row, column)))
            yield None
        coefficients = [dot(ring, coefficients, series[i::-1]) for i in range(k + 2)]
    return coefficients[::-1]


def determinant(ring: Domain, lines: Lines) -> Steps[Any]:
    constant, *_ = yield from characteristic_coefficients(ring, lines)
    return ring.neg(constant) if len(lines) % 2 else constant
