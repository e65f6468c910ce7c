"""Gauss on GMP's rationals, for large matrices whose minors cancel, as those of Cauchy's kind do.

FLINT clears the denominators of each row first, and so works with far longer numbers there.
"""

from __future__ import annotations

import math
from typing import Any

from gmpy2 import mpq

_SMALLEST = 80
_PROBE = 12


def determinant(matrix: Any) -> Any | None:
    """Of an fmpq_mat, as an mpq. None if the pivots are not short, or one is zero."""
    size = matrix.nrows()
    if size < _SMALLEST:
        return None
    corner = [[_rational(matrix[i, j]) for j in range(_PROBE)] for i in range(_PROBE)]
    # Without cancellation, the last pivot of the corner is longer than all its denominators together.
    allowed = sum(math.lcm(*(entry.denominator for entry in row)).bit_length() - 1 for row in corner) // 4
    if _product_of_pivots(corner, allowed, 0) is None:
        return None
    return _product_of_pivots([list(map(_rational, row)) for row in matrix.tolist()], allowed, allowed // 4)


def _rational(number: Any) -> Any:
    return mpq(int(number.p), int(number.q))


def _product_of_pivots(rows: list[list[Any]], allowed_bits: int, more_each_step: int) -> Any | None:
    # What is left of a symmetric matrix stays symmetric, so its upper triangle is enough.
    symmetric = list(map(list, zip(*rows, strict=True))) == rows
    rows = [row[i:] for i, row in enumerate(rows)] if symmetric else rows
    product = mpq(1)
    while rows:
        (pivot, *top), *rest = rows
        if not pivot or pivot.numerator.bit_length() + pivot.denominator.bit_length() > allowed_bits:
            return None
        if symmetric:
            rows = [_less(row, top[i] / pivot, top[i:]) for i, row in enumerate(rest)]
        else:
            rows = [_less(row[1:], row[0] / pivot, top) for row in rest]
        product *= pivot
        allowed_bits += more_each_step
    return product


def _less(row: list[Any], multiple: Any, top: list[Any]) -> list[Any]:
    return [entry - multiple * above for entry, above in zip(row, top, strict=True)]
