"""The named determinant methods, each over any domain that has what it needs."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from fracalg.fractions import FractionField
from fracalg.linalg import berkowitz, minors, numeric
from fracalg.linalg.elimination import Bareiss, Gauss
from fracalg.linalg.factored import Reduction
from fracalg.linalg.quick import quick_ring
from fracalg.linalg.rows import Domain, Rows, cleared, converted, field_of, lowered, parts, raised, ring_of
from fracalg.rings import MissingAbilityError, PolynomialRing
from fracalg.rings.errors import missing
from fracalg.rings.flint_polynomials import FlintPolynomialRing

Method = Callable[[Domain, Rows], Any]


def _by_gauss(domain: Domain, rows: Rows) -> Any:
    field = field_of(domain)
    if field is not domain and not domain.offers("divide"):
        raise missing(domain, "divide", "the method 'gauss' outside a field")
    return lowered(Gauss(field, converted(rows, domain, field)).determinant(), domain)


def _without_denominators(name: str, domain: Domain, rows: Rows) -> Any:
    return of_cleared(name, domain, *cleared(domain, rows))


def of_cleared(name: str, domain: Domain, ring_rows: Rows, multipliers: list[Any]) -> Any:
    """The determinant by one of RING_METHODS, of a matrix whose rows were multiplied into its ring."""
    method = RING_METHODS[name]
    ring, degree = ring_of(domain), None
    if method is not _flint and (quick := quick_ring(ring, ring_rows)):
        # Finding the degree of a long result would take as long as computing it.
        degree = sum(int(max(entry.total_degree() for entry in row)) for row in ring_rows)
        value = quick.outward(method(quick, quick.inward(ring_rows)))
    else:
        value = method(ring, ring_rows)
    if not isinstance(domain, FractionField):
        return value
    value = raised(domain, value, degree)
    return domain.exact_div(value, domain.raw_product(multipliers)) if multipliers else value


def _bareiss(ring: Domain, rows: Rows) -> Any:
    if not ring.offers("divide"):
        raise missing(ring, "divide", "the method 'bareiss'")
    return Bareiss(ring, rows).determinant()


def _flint(ring: Domain, rows: Rows) -> Any:
    if not are_numbers(ring, rows):
        raise MissingAbilityError(
            f"the method 'flint' takes only numbers in ZZ, QQ or GF(p), not these values of {ring}"
        )
    if not isinstance(ring, PolynomialRing):
        return numeric.FlintMatrix(ring, rows, len(rows)).determinant()
    return ring.constant(_flint(ring.base, [list(map(ring.leading_coefficient, row)) for row in rows]))


def are_numbers(ring: Domain, rows: Rows) -> bool:
    if isinstance(ring, FlintPolynomialRing):
        return all(entry.is_constant() for row in rows for entry in row)
    return numeric.supports(ring)


RING_METHODS: dict[str, Method] = {
    "bareiss": _bareiss,
    "minors": minors.determinant,
    "berkowitz": berkowitz.determinant,
    "flint": _flint,
}
METHODS: dict[str, Method] = {
    "gauss": _by_gauss,
    **{name: partial(_without_denominators, name) for name in RING_METHODS},
    "factored": lambda domain, rows: Reduction(domain, *parts(domain, rows)).finish(),
}
DETERMINANT_METHODS = tuple(METHODS)
