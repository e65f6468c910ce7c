# cython: annotation_typing=False, freethreading_compatible=True
# ruff: noqa: F821
"""Horner's scheme for an integer polynomial at points of machine words, in double words where they suffice.

horner.pxd gives the C types. Compiled, this is several times quicker than FLINT; uncompiled, it is not.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

COMPILED = not __file__.endswith((".py", ".pyc"))

# The bits of a double word without its sign. In the compiled form this name is C's.
WIDE_BITS: int
globals().update(WIDE_BITS=127)
WORD_BITS = WIDE_BITS // 2


class Point:
    """A coordinate, and those after it."""

    __slots__ = ("number", "rest", "word")

    def __init__(self, number: int, rest: Any) -> None:
        self.number = number
        self.word = number
        self.rest = rest


class Scheme:
    """A constant; or the coefficients of the first variable's powers, highest first, with None for zero."""

    __slots__ = ("bits", "coefficients", "constant", "degree", "word")

    def __init__(self, terms: list[tuple[tuple[int, ...], int]]) -> None:
        self.degree = max([sum(monomial) for monomial, _ in terms])
        self.bits = sum([abs(coefficient) for _, coefficient in terms]).bit_length()
        self.constant = terms[0][1]
        self.word = self.constant if self.bits <= WIDE_BITS else 0
        self.coefficients: Any = None
        if self.degree:
            groups: list[list[Any]] = [[] for _ in range(1 + max([monomial[0] for monomial, _ in terms]))]
            for monomial, coefficient in terms:
                groups[monomial[0]].append((monomial[1:], coefficient))
            self.coefficients = [Scheme(group) if group else None for group in reversed(groups)]


def point_of(coordinates: Sequence[int]) -> Point:
    """Of integers that have at most WORD_BITS bits."""
    point: Any = None
    for number in reversed(coordinates):
        point = Point(number, point)
    return point  # type: ignore[no-any-return]


def value(scheme: Scheme, point: Point, point_bits: int) -> int:
    """No coordinate has more than `point_bits` bits."""
    if scheme.coefficients is None:
        return scheme.constant
    if scheme.bits + scheme.degree * point_bits <= WIDE_BITS:
        return _wide_value(scheme, point)
    total = 0
    for part in scheme.coefficients:
        total *= point.number
        if part is not None:
            total += value(part, point.rest, point_bits)
    return total


def _wide_value(scheme: Scheme, point: Point) -> int:
    total = 0
    for part in scheme.coefficients:
        total *= point.word
        if part is not None:
            total += part.word if part.coefficients is None else _wide_value(part, point.rest)
    return total
