"""Matrices as the algorithms see them: rows of one domain's raw values, as lists or as sparse lines."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import repeat
from typing import Any

from fracalg import limits
from fracalg.fractions import FractionField
from fracalg.fractions.factored.field import FunctionField
from fracalg.fractions.generic import PrefractionField
from fracalg.rings import Field, IntegralDomain, PrimeField

Domain = IntegralDomain[Any]
Rows = Sequence[Sequence[Any]]
# The entries of a row that are not zero, by their columns. Lines are shared, so only a fresh copy may change.
Line = dict[int, Any]
Lines = Sequence[Line]
# A reduced echelon form: for each pivot's column, the rest of its row.
Echelon = dict[int, Line]

_BYTES_PER_PLACE = 24


def require_places(rows: int, columns: int) -> None:
    limits.require("result_bytes", (rows + 1) * (columns + 1) * _BYTES_PER_PLACE, "the size of this matrix")


def to_rows(lines: Lines, columns: int, zero: Any) -> list[list[Any]]:
    require_places(len(lines), columns)
    return [list(map(line.get, range(columns), repeat(zero))) for line in lines]


def mapped(function: Callable[[Any], Any], lines: Iterable[Line]) -> list[Line]:
    """For a function that makes no entry zero."""
    return [dict(zip(line, map(function, line.values()), strict=True)) for line in lines]


def columns_of(lines: Lines, columns: int) -> list[Line]:
    result: list[Line] = [{} for _ in range(columns)]
    for i, line in enumerate(lines):
        for j, entry in line.items():
            result[j][i] = entry
    return result


def renumbered(lines: Iterable[Line], columns: Iterable[int]) -> list[Line]:
    """These columns alone, in this order."""
    places = {j: place for place, j in enumerate(columns)}
    return [{places[j]: entry for j, entry in line.items() if j in places} for line in lines]


def used_columns(lines: Iterable[Line]) -> list[int]:
    return sorted(set().union(*lines))


def transposed(rows: Rows) -> Rows:
    return list(zip(*rows, strict=True))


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


class _Elements(Field[Any]):
    """Stands in for a field whose raw values have no operators. Its own are that field's elements."""

    def __init__(self, field: Domain) -> None:
        self.field, self.characteristic = field, field.characteristic

    def from_int(self, n: int, /) -> Any:
        return self.field(n)

    def inverse(self, a: Any, /) -> Any:
        return 1 / a

    def size(self, a: Any, /) -> int:
        return self.field.size(a.raw)

    def wrap(self, a: Any, /) -> Any:
        return a

    def unwrap(self, value: Any, /) -> Any:
        return self.field(value)

    def generators(self) -> Mapping[str, Any]:
        return {name: self.field.wrap(raw) for name, raw in self.field.generators().items()}

    @property
    def ground(self) -> Domain:
        return self.field.ground


def operator_field(domain: Domain) -> Domain:
    """The fraction field, in a form whose raw values have Python's operators."""
    field = field_of(domain)
    return field if isinstance(field, FractionField | PrimeField | _Elements) else _Elements(field)


def has_variables(domain: Domain) -> bool:
    return bool(domain.variables or domain.ground._parameters)


def never_cancels(field: Domain) -> bool:
    """Whether these are prefractions, which swell under Gauss, of a ring that Bareiss can work in."""
    return type(field) is PrefractionField and field.ring.offers("divide")


def ring_of(domain: Domain) -> Domain:
    """The ring in which the domain's numerators are computed."""
    return domain.ring if isinstance(domain, FractionField) else domain


def converted(lines: Lines, source: Domain, target: Domain) -> Lines:
    if source is target:
        return lines
    images = mapped(lambda entry: target.unwrap(source.wrap(entry)), lines)
    is_zero = target._unchecked.is_zero
    return [{j: entry for j, entry in line.items() if not is_zero(entry)} for line in images]


def lowered(value: Any, domain: Domain) -> Any:
    """The domain's raw value for a member of its fraction field that is known to lie in the domain."""
    if isinstance(domain, Field):
        return value
    return domain.exact_div(domain.unwrap(value.numerator), domain.unwrap(value.denominator))


def is_whole(domain: Domain, entry: Any) -> bool:
    """Whether the entry has no denominator."""
    if isinstance(domain, FunctionField):
        return domain.is_polynomial(entry)
    ring = ring_of(domain)
    return ring is domain or ring.equal(domain._unchecked.parts(entry)[1], ring.raw_one)


def cleared(domain: Domain, line: Line) -> tuple[Line, Any]:
    """A line over `ring_of(domain)`, and its multiplier in the domain, or None for 1."""
    if not isinstance(domain, FractionField):
        return line, None
    if all(is_whole(domain, entry) for entry in line.values()):
        if isinstance(domain, FunctionField):
            return {j: domain.expanded_side(entry, 0) for j, entry in line.items()}, None
        return {j: domain._unchecked.parts(entry)[0] for j, entry in line.items()}, None
    values, multiplier = domain.clear_denominators(list(line.values()))
    return dict(zip(line, values, strict=True)), multiplier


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
