"""The common factor of some values of a ring with a gcd."""

from __future__ import annotations

from typing import Any

from fracalg.rings import GCDDomain


def quotients(ring: GCDDomain[Any], values: list[Any], divisor: Any) -> list[Any]:
    """The quotients up to the first value that is no multiple."""
    found, divide = [], ring.divide
    for value in values:
        if (quotient := divide(value, divisor)) is None:
            break
        found.append(quotient)
    return found


def without_content(ring: GCDDomain[Any], values: list[Any]) -> tuple[list[Any], Any]:
    """The values divided by their gcd, and that. Trial division is much cheaper than a gcd with each."""
    smallest = [value for value in sorted(values, key=ring.size) if not ring.is_zero(value)][:2]
    content = ring.gcd(*smallest) if len(smallest) == 2 else smallest[0] if smallest else ring.raw_one
    while not ring.is_unit(content):
        divided = quotients(ring, values, content)
        if len(divided) == len(values):
            return divided, content
        content = ring.gcd(content, values[len(divided)])
    return values, ring.raw_one
