"""Bounds on the memory that the entries of an elimination take together."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from fracalg import limits
from fracalg._flint import estimates
from fracalg._flint.admission import admit
from fracalg.fractions.factored.field import FunctionField
from fracalg.linalg.quick import QuickRing
from fracalg.linalg.rows import Domain, Rows
from fracalg.rings import PrimeField

MANY_VARIABLES = 16
_MANY_TERMS = 100
_LITTLE_MEMORY = 100_000


def bytes_per_size(domain: Domain) -> float:
    """The memory behind one unit of `domain.size`: a term, or a bit."""
    if isinstance(domain, PrimeField):
        return 100 + domain.characteristic.bit_length() / 8
    return 16 + len(domain.variables) if domain.variables else 1 / 8


class Tally:
    """Adds up the sizes of the values that are kept, and asks for room as they grow."""

    def __init__(self, unit: float) -> None:
        self._unit, self._bytes = unit, 0.0
        self._admitted: float = min(_LITTLE_MEMORY, limits.get("result_bytes"))

    def add(self, size: int) -> None:
        self._bytes += size * self._unit
        if self._bytes > self._admitted:
            limits.require("result_bytes", self._bytes, "the size of this matrix")
            admit("this matrix", 0, 0, scratch=self._bytes / 2)
            self._admitted = self._bytes * 9 / 8


def require_room(domain: Domain, sample: Iterable[Any], count: int) -> None:
    """Refuse to go on if `count` values as large as the largest of the sample do not fit together."""
    largest = max(sample, key=domain.size, default=domain.raw_zero)
    size = domain.size(largest)
    each = (
        domain.bytes_of(largest)
        if isinstance(domain, QuickRing) and size > _MANY_TERMS
        else size * bytes_per_size(domain)
    )
    if count * each > min(_LITTLE_MEMORY, limits.get("result_bytes")):
        admit("this matrix", 0, 0, count, int(each))


def may_explode(domain: Domain, pivot: Any) -> bool:
    """Whether the products in a step can be so large that it pays to try a few before making them all."""
    return (
        isinstance(domain, QuickRing | FunctionField)
        and len(domain.variables) >= MANY_VARIABLES
        and domain.size(pivot) > _MANY_TERMS
    )


def require_minor_fits(domain: Domain, rows: Rows) -> None:
    """Refuse a 2×2 minor with four different long entries, whose two products must be multiplied out."""
    a, b, c, d = (_longest_factor(domain, entry) for row in rows for entry in row)
    if a and b and c and d and a not in (b, c) and d not in (b, c):
        estimates.admit_product(*min((a, d), (b, c), key=lambda pair: len(pair[0]) * len(pair[1])))


def _longest_factor(domain: Domain, entry: Any) -> Any:
    if not isinstance(domain, FunctionField):
        return entry
    return max((factor for factor, _ in domain.factored_parts(entry)[1]), key=len, default=None)
