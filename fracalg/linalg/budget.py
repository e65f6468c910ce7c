"""Bounds on the memory that the entries of an elimination take together."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from fracalg import limits
from fracalg.linalg.rows import Domain


def bytes_per_size(domain: Domain) -> float:
    """The memory behind one unit of `domain.size`: a term, or a bit."""
    return 16 + len(domain.variables) if domain.variables else 1 / 8


def require_room(domain: Domain, sample: Iterable[Any], count: int) -> None:
    """Refuse to go on if `count` values as large as the largest of the sample do not fit together."""
    largest = max(map(domain.size, sample), default=0)
    limits.require("result_bytes", count * largest * bytes_per_size(domain), "the size of this elimination")
