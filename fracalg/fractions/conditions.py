"""What must not be zero for some values not to be: the irreducible factors of their numerators."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from fracalg import _clock
from fracalg.fractions.field import FractionField
from fracalg.rings.polynomials import PolynomialRing
from fracalg.terms import graph

_FACTORING_SECONDS = 3


class Conditions(NamedTuple):
    factors: tuple[Any, ...]  # distinct canonical elements of the field's `ring`, as they first appear
    contents: tuple[int, ...]  # the distinct integers other than 1 that are left; 0 for a value that is zero
    unfactored: int  # how many of the factors were left whole, for lack of time or room


def nonzero_factors(values: Iterable[Any]) -> Conditions:
    """For elements of one domain. Where the ring has no factor(), each numerator is a factor."""
    deadline = time.monotonic() + _FACTORING_SECONDS
    stored = _distinct([*_stored_factors(values)])
    factors, whole = [], []
    contents: dict[int, None] = {}
    for value in stored:
        pieces = _split(value, deadline - time.monotonic())
        for piece in pieces or [value]:
            ring = piece.parent
            if (number := ring.as_rational(piece.raw)) is not None:
                contents[abs(int(number)) if not ring.characteristic else int(number != 0)] = None
            elif _has_variable(piece):
                factors.append(piece.canonical() if ring.offers("canonical") else piece)
                whole += [] if pieces else factors[-1:]
    contents.pop(1, None)
    factors = _distinct(factors) if stored[1:] else factors
    return Conditions(tuple(factors), tuple(contents), len(_distinct(whole)))


def _distinct(values: list[Any]) -> list[Any]:
    """By their terms, since not every domain's values have a hash."""
    return [*{value.to_term(): value for value in values}.values()] if values[1:] else values


def _has_variable(value: Any) -> bool:
    ring = value.parent
    if isinstance(ring, PolynomialRing) and not ring.is_constant(value.raw):
        return True
    return not set(ring.variables).isdisjoint(graph.variable_names([value.to_term()]))


def _stored_factors(values: Iterable[Any]) -> Iterator[Any]:
    for value in values:
        field = value.parent.fraction_field()
        if isinstance(field, FractionField):
            yield from map(field.ring.wrap, field.numerator_factors(field(value)))
        else:
            yield value


def _split(value: Any, seconds: float) -> list[Any] | None:
    """The unit and the primes; None if they are out of reach."""
    ring = value.parent
    if not (ring.variables and ring.offers("factor")) or ring.as_rational(value.raw) is not None:
        return [value]
    if hasattr(value, "terms") and value.degree() == 1 and value.leading_coefficient() == 1:
        return [value]
    with _clock.optional(most_seconds=seconds):
        factorization = value.factor()
        return [factorization.unit, *(prime for prime, _ in factorization)]
    return None
