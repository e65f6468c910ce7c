"""Towers of polynomial rings and fraction fields, seen as a whole."""

from __future__ import annotations

from typing import Any

from fracalg.rings.base import IntegralDomain
from fracalg.rings.hashing import coordinate, hash_of_rational_value
from fracalg.rings.integers import ZZ
from fracalg.rings.prime_fields import PrimeField


def is_flat(domain: IntegralDomain[Any]) -> bool:
    """Whether the fractions of this domain are those of one FLINT ring in all its variables."""
    return domain.ground is ZZ or isinstance(domain.ground, PrimeField)


def hash_in_tower(domain: IntegralDomain[Any], raw: Any) -> int:
    """The hash of a value with variables: the same in every domain that holds the value."""
    if is_flat(domain):
        return hash(domain.ground[domain.variables].fraction_field()(domain.wrap(raw)))
    if hash_of_function := getattr(domain.ground, "hash_of_function", None):  # an extension has it
        return int(hash_of_function(domain.wrap(raw)))
    target = domain.constants
    point = {name: target.from_int(coordinate(name)) for name in domain.variables}
    try:
        value = domain.substitute(raw, target, point)
    except ZeroDivisionError:
        return 0
    number = target.as_rational(value)
    return target.hash_of(value) if number is None else hash_of_rational_value(number)
