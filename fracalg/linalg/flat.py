"""Sees a built-in field's elements as rational functions over ZZ or GF(p), where the modular methods work.

An algebraic generator becomes one more variable. Putting the root back in respects sums and products, so a
determinant comes back right, and so does the solution of a system that stays regular.
"""

from __future__ import annotations

from collections import defaultdict
from functools import cache
from typing import Any

from fracalg.fractions.factored.field import FunctionField
from fracalg.fractions.field import FractionField
from fracalg.linalg.rows import Domain, field_of, has_variables, ring_of
from fracalg.rings import GF, ZZ
from fracalg.rings.extensions.field import is_built_in
from fracalg.rings.polynomials import Monomial, PolynomialRing


def flat_field(domain: Domain) -> FunctionField | None:
    """None for a user's own domain. A field of numbers gets one variable, which no entry uses."""
    field = field_of(domain)
    if isinstance(field, FunctionField):
        return field
    if not is_built_in(field):
        return None
    ground = GF(field.characteristic) if field.characteristic else ZZ
    flat: FunctionField = ground[list(field.generators()) or ["t"]].fraction_field()
    return flat


def gains_by_flattening(domain: Domain) -> bool:
    """Polynomials over an extension are far slower than FLINT's."""
    return bool(domain.ground._relations) and has_variables(domain) and is_built_in(domain)


def unflattened(value: Any, field: Domain) -> Any:
    """A member of `flat_field(field)` with the roots put back. Raises ZeroDivisionError at a pole."""
    flat, ring, ground = value.parent, ring_of(field), field.ground
    if not (ground._relations and isinstance(ring, PolynomialRing) and ring.base is ground):
        return field.unwrap(value)
    assert isinstance(field, FractionField)
    count, roots = len(ring.names), list(ground.generators().values())

    @cache
    def power_of_roots(exponents: Monomial) -> Any:
        return ground.raw_product(list(map(ground.pow, roots, exponents)))

    def reduced(polynomial: Any) -> Any:
        summands = defaultdict(list)
        for monomial, c in flat.ring.terms(polynomial):
            summands[monomial[:count]].append(
                ground.mul(ground.from_int(int(c)), power_of_roots(monomial[count:]))
            )
        return ring.from_terms({monomial: ground.raw_sum(some) for monomial, some in summands.items()})

    return field.from_parts(*map(reduced, flat.parts(value)))
