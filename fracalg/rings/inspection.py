"""Looks into raw values of unknown make, so that a user's ring needs no code for hashes or size checks."""

from __future__ import annotations

import numbers
from collections.abc import Iterator
from typing import Any

from gmpy2 import mpz

from fracalg.rings.scalars import exact_number

_DEEPEST = 6


def rationals_inside(value: Any, depth: int = 0) -> Iterator[Any]:
    """The numbers that are stored in a value, then zero: the candidates for what it may equal."""
    number = exact_number(value)
    if number is None and hasattr(getattr(value, "parent", None), "as_rational"):
        number = value.parent.as_rational(value.raw)
    if number is not None:
        yield number
    elif depth < _DEEPEST and not isinstance(value, type | numbers.Number):
        for part in _parts(value):
            yield from rationals_inside(part, depth + 1)
    if depth == 0:
        yield mpz(0)


def bits_inside(value: Any) -> int:
    return sum(n.numerator.bit_length() + n.denominator.bit_length() for n in rationals_inside(value))


def _parts(value: Any) -> list[Any]:
    if isinstance(value, tuple | list | frozenset):
        return list(value)
    if isinstance(value, dict):
        return list(value.values())
    if hasattr(value, "raw_zero"):  # a domain holds no part of a value
        return []
    if type(value).__module__.startswith("flint."):
        return _flint_parts(value)
    slots = [name for cls in type(value).__mro__ for name in vars(cls).get("__slots__", ())]
    return [*getattr(value, "__dict__", {}).values(), *(getattr(value, name, None) for name in slots)]


def _flint_parts(value: Any) -> list[Any]:
    """The coefficients of a polynomial, or the integer of a residue."""
    if hasattr(value, "coeffs"):
        return list(value.coeffs())
    return [int(value)] if type(value).__name__ in ("nmod", "fmpz_mod") else []
