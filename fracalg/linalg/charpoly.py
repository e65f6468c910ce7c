"""The characteristic polynomial."""

from __future__ import annotations

from itertools import chain, count
from typing import Any

from fracalg.errors import InputError
from fracalg.linalg import berkowitz, numeric
from fracalg.linalg.determinant import determinant
from fracalg.linalg.rows import Domain, Rows, field_of, ring_of
from fracalg.rings.flint_polynomials import FlintPolynomialRing


def characteristic_polynomial(domain: Domain, rows: Rows, name: str | None) -> Any:
    if name is None:
        names = chain(["t"], (f"t{number}" for number in count(1)))
        name = next(name for name in names if name not in domain.generators())
    ring = domain[name]
    if len(ring.names) != 1:
        raise InputError(f"a characteristic polynomial has one variable, not {len(ring.names)}")
    if isinstance(ring_of(domain), FlintPolynomialRing) and ring_of(domain) is not domain:
        return _as_determinant(domain, rows, ring)
    if rows and numeric.supports(domain):
        coefficients = numeric.FlintMatrix(domain, rows, len(rows)).characteristic_coefficients()
    else:
        coefficients = berkowitz.characteristic_coefficients(domain, rows)
    return ring.wrap(ring.from_terms({(power,): c for power, c in enumerate(reversed(coefficients))}))


def _as_determinant(domain: Domain, rows: Rows, ring: Any) -> Any:
    """Berkowitz's sums of rational functions would each need a gcd; a determinant needs few."""
    field = field_of(ring)
    variable = field(ring.gens[0])
    shifted = [[-field(entry) for entry in row] for row in rows]
    for i, row in enumerate(shifted):
        row[i] += variable
    result = determinant(field, shifted)
    return result.numerator.exact_div(result.denominator)
