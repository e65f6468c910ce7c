"""What must not be zero for some values not to be: the irreducible factors of their numerators."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from fracalg import _clock
from fracalg.fractions.field import FractionField
from fracalg.terms import Term, graph

_FACTORING_SECONDS = 3


class Conditions(NamedTuple):
    factors: tuple[Any, ...]  # distinct canonical elements of the field's `ring`, as they first appear
    contents: tuple[int, ...]  # the distinct integers other than 1 that are left; 0 for a value that is zero
    unfactored: int  # how many of the factors were left whole, for lack of time or room


def nonzero_factors(values: Iterable[Any]) -> Conditions:
    """For elements of one domain. Where the ring has no factor(), each numerator is a factor."""
    deadline = time.monotonic() + _FACTORING_SECONDS
    factors: dict[Term, Any] = {}
    contents: dict[int, None] = {}
    seen: set[Term] = set()
    whole: set[Term] = set()
    for stored in _stored_factors(values):
        if (term := stored.to_term()) in seen:
            continue
        seen.add(term)
        pieces = _split(stored, deadline - time.monotonic())
        for piece in pieces or [stored]:
            ring = piece.parent
            if (number := ring.as_rational(piece.raw)) is not None:
                contents[abs(int(number)) if not ring.characteristic else int(number != 0)] = None
                continue
            factor = piece.canonical() if ring.offers("canonical") else piece
            if not set(ring.variables).isdisjoint(graph.variable_names([key := factor.to_term()])):
                factors.setdefault(key, factor)
                whole.update([] if pieces else [key])
    return Conditions(tuple(factors.values()), tuple(n for n in contents if n != 1), len(whole))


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
