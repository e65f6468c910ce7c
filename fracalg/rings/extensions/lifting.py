"""Polynomials over an extension, seen as polynomials over its base with the generator as a first variable."""

from __future__ import annotations

from typing import Any


def lifted_ring(ring: Any) -> Any:
    return ring.base.base[(ring.base.generator, *ring.names)]


def lifted_terms(ring: Any, a: Any) -> dict[Any, Any]:
    return {(k, *m): c for m, value in a.items() for k, c in enumerate(ring.base.coefficients(value))}


def lifted_product(ring: Any, a: Any, b: Any) -> Any:
    """It runs on FLINT at the foot of the tower, and reduces each coefficient only once."""
    field, lifted = ring.base, lifted_ring(ring)
    product = lifted.mul(*(lifted.from_terms(lifted_terms(ring, p)) for p in (a, b)))
    rows: dict[Any, list[Any]] = {}
    for monomial, c in lifted.terms(product):  # the highest power of the generator comes first
        rows.setdefault(monomial[1:], [field.base.raw_zero] * (monomial[0] + 1))[monomial[0]] = c
    return ring.from_terms({monomial: field.from_coefficients(row) for monomial, row in rows.items()})
