"""Sees a built-in field's elements as rational functions over ZZ or GF(p), where the modular methods work.

An algebraic generator becomes one more variable. Putting the root back in respects sums and products, so a
determinant comes back right, and so does the solution of a system that stays regular.
"""

from __future__ import annotations

from fracalg.fractions.factored.field import FunctionField
from fracalg.linalg.rows import Domain, field_of, has_variables
from fracalg.rings import GF, ZZ
from fracalg.rings.extensions.field import is_built_in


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
