"""Matrices as the algorithms see them: lists of rows of one domain's raw values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from typing import Any

from fracalg.fractions import FractionField
from fracalg.fractions.factored.field import FunctionField
from fracalg.rings import Field, IntegralDomain

Domain = IntegralDomain[Any]
Rows = Sequence[Sequence[Any]]


def transposed(rows: Rows) -> Rows:
    return list(zip(*rows, strict=True))


def submatrix(rows: Rows, row_numbers: Iterable[int], column_numbers: Sequence[int]) -> Rows:
    return [[rows[i][j] for j in column_numbers] for i in row_numbers]


def dot(ring: Domain, left: Iterable[Any], right: Iterable[Any]) -> Any:
    """The sum of products, as far as the shorter side reaches."""
    total, is_zero = ring.raw_zero, ring.is_zero
    for a, b in zip(left, right, strict=False):
        if not (is_zero(a) or is_zero(b)):
            total = ring.add(total, ring.mul(a, b))
    return total


def weight_in(domain: Domain) -> Callable[[Any], tuple[int, int]]:
    """Orders raw values from simple to complicated: by size, then by degree."""
    degree = getattr(domain, "total_degree", lambda value: 0)
    return lambda value: (domain.size(value), degree(value))


def is_odd(permutation: Sequence[int]) -> bool:
    places, odd = list(permutation), False
    for start in range(len(places)):
        while (place := places[start]) != start:
            places[start], places[place] = places[place], place
            odd = not odd
    return odd


def field_of(domain: Domain) -> Domain:
    field: Domain = domain.fraction_field()
    return field


def ring_of(domain: Domain) -> Domain:
    """The ring in which the domain's numerators are computed."""
    return domain.ring if isinstance(domain, FractionField) else domain


def converted(rows: Rows, source: Domain, target: Domain) -> Rows:
    if source is target:
        return rows
    return [[target.unwrap(source.wrap(entry)) for entry in row] for row in rows]


def lowered(value: Any, domain: Domain) -> Any:
    """The domain's raw value for a member of its fraction field that is known to lie in the domain."""
    if isinstance(domain, Field):
        return value
    return domain.exact_div(domain.unwrap(value.numerator), domain.unwrap(value.denominator))


def cleared(domain: Domain, rows: Rows) -> tuple[Rows, list[Any]]:
    """Rows over `ring_of(domain)`, and the members of the domain by which they were multiplied."""
    if not isinstance(domain, FractionField):
        return rows, []
    ring, ring_rows, multipliers = domain.ring, [], []
    for row in rows:
        places = [j for j, entry in enumerate(row) if entry]
        pairs = [domain.parts(row[j]) for j in places]
        if all(ring.equal(d, ring.raw_one) for _, d in pairs):
            values = [n for n, _ in pairs]
        else:
            values, multiplier = domain.clear_denominators([row[j] for j in places])
            multipliers.append(multiplier)
        ring_rows.append([ring.raw_zero] * len(row))
        for j, value in zip(places, values, strict=True):
            ring_rows[-1][j] = value
    return ring_rows, multipliers


def parts(domain: Domain, rows: Rows) -> tuple[Rows, Rows]:
    """The numerators and the denominators, over `ring_of(domain)`."""
    if not isinstance(domain, FractionField):
        return rows, [[domain.raw_one] * len(row) for row in rows]
    zero = domain.ring.raw_zero, domain.ring.raw_one
    pairs = [[domain._unchecked.parts(entry) if entry else zero for entry in row] for row in rows]
    return [[n for n, _ in row] for row in pairs], [[d for _, d in row] for row in pairs]


def raised(domain: Domain, value: Any, degree: int | None = None) -> Any:
    """The member of the fraction field for a raw value of `ring_of(domain)` of at most this degree."""
    if isinstance(domain, FunctionField):
        return domain.from_polynomial(value, degree)
    if isinstance(domain, FractionField):
        return domain.from_coprime(value, domain.ring.raw_one)
    return field_of(domain)(domain.wrap(value))


def distinct(ring: Domain, values: Iterable[Any]) -> list[Any]:
    """The values other than one, each once. Raw values need not hash."""
    found = [ring.raw_one]
    for value in values:
        if not any(map(ring.equal, repeat(value), found)):
            found.append(value)
    return found[1:]
