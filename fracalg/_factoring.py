"""Factors FLINT's multivariate polynomials, around a fault of python-flint 0.9.

It sorts the factors that FLINT found, and its comparison overflows a C int when two of them
begin alike and have large coefficients, as x - y and x + y do modulo a large prime.
"""

from __future__ import annotations

import sys
from typing import Any


def flint_factor(polynomial: Any) -> tuple[Any, list[tuple[Any, int]]]:
    """`polynomial.factor()`. The order of the factors is not defined."""
    try:
        constant, factors = polynomial.factor()
    except OverflowError:
        kind = type(polynomial)
        _tolerate_overflow(getattr(sys.modules[kind.__module__], f"_{kind.__name__}_sort_key"))
        constant, factors = polynomial.factor()
    return constant, factors


def _tolerate_overflow(sort_key: Any) -> None:
    """Only comparisons that would have raised are changed, so other users of python-flint lose nothing."""
    original = sort_key.__lt__

    def less(left: Any, right: Any) -> bool:
        try:
            return bool(original(left, right))
        except OverflowError:
            return False

    sort_key.__lt__ = less
