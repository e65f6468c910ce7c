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
    contents: set[int] = set()

    def with_variables(pieces: Iterable[Any]) -> Iterator[Any]:
        for piece in pieces:
            ring = piece.parent
            if (number := ring.as_rational(piece.raw)) is not None:
                contents.add(abs(int(number)) if not ring.characteristic else int(number != 0))
            elif _has_variable(piece):
                yield piece

    stored = _distinct([*with_variables(_stored_factors(values))])
    factors: list[Any] = []
    unfactored = 0
    for value in stored:
        pieces = _split(value, deadline - time.monotonic())
        factors += with_variables(pieces or [value.canonical()])
        unfactored += not pieces
    factors = _distinct(factors) if stored[1:] else factors
    return Conditions(tuple(factors), tuple(sorted(contents - {1})), unfactored)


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
    """The unit and the canonical primes; None if they are out of reach."""
    ring, raw = value.parent, value.raw
    if not ring.offers("factor"):
        return [value.canonical() if ring.offers("canonical") else value]
    is_linear = isinstance(ring, PolynomialRing) and not ring.base.variables and ring.total_degree(raw) == 1
    if is_linear and ring.base.equal(ring.leading_coefficient(raw), ring.base.raw_one):
        return [value]
    with _clock.optional(most_seconds=seconds):
        unit, powers = ring._unit_and_primes(raw)
        return [ring.wrap(unit), *(ring.wrap(prime) for prime, _ in powers)]
    return None
