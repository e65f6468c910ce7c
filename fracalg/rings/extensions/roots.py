"""Roots of a polynomial over a prime field or a simple extension of one, there or in a larger such field."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from typing import Any

from fracalg import _clock, limits
from fracalg._flint import algebraic
from fracalg.rings.base import Map
from fracalg.rings.extensions.field import from_dense, to_dense
from fracalg.rings.extensions.simple import (
    DEFAULT_GENERATOR,
    FiniteField,
    NumberField,
    finite_field,
    simple_extension,
)
from fracalg.rings.ladder import EuclideanDomain

# A field, the embedding of the old field's raw values in it, and a raw root in it.
Root = tuple[Any, Map, Any]


def adjoined_roots(field: Any, coefficients: Sequence[Any], extend: bool) -> Iterator[Root]:
    """A root of each irreducible factor, lowest degree first. The raw constant term is given first.

    Without `extend` the degree of the field stays the same, though a number field may get a new generator.
    """
    values = list(coefficients)
    while values and field.is_zero(values[-1]):
        values.pop()
    if len(values) == 2:
        yield field, _same, field.neg(field.divide(*values))
    elif len(values) > 2:
        limits.require("terms", (len(values) - 1) ** 2, "the degree of an equation to solve")
        solver = {NumberField: _norm_roots, FiniteField: _finite_roots}.get(type(field), _prime_field_roots)
        for root in solver(field, values, extend):
            yield root
            _clock.allow()


def horner(field: Any, values: Sequence[Any], point: Any) -> Any:
    """The value of the polynomial with these coefficients, the constant one first."""
    total = field.raw_zero
    for value in reversed(values):
        total = field.add(field.mul(total, point), value)
    return total


def _same(value: Any) -> Any:
    return value


def _embedded(field: Any, larger: Any, generator: Any, value: Any) -> Any:
    return horner(larger, list(map(larger.from_base, field.coefficients(value))), generator)


@lru_cache(maxsize=256)  # making a domain costs far more than solving a small equation
def _adjoined(prime_field: Any, factor: tuple[int, ...]) -> tuple[Any, Any]:
    larger = simple_extension(prime_field, list(map(prime_field.from_int, factor)), DEFAULT_GENERATOR)
    return larger, larger.generators()[DEFAULT_GENERATOR]


def _prime_field_roots(field: Any, values: list[Any], extend: bool) -> Iterator[Root]:
    prime = field.characteristic
    for factor in algebraic.dense_factors(algebraic.dense_polynomials(prime)(values), prime):
        if len(factor) == 2:
            yield field, _same, field.divide(field.from_int(-factor[0]), field.from_int(factor[1]))
        elif extend:
            larger, root = _adjoined(field, factor)
            yield larger, larger.from_base, root


def _norm_roots(field: Any, values: list[Any], extend: bool) -> Iterator[Root]:
    """Trager's method: for all but a few shifts, root + shift * generator generates both."""
    values = _without_squares(field, values)
    for shift in itertools.count():
        norm, columns = algebraic.shifted_norm(values, field.raw_modulus, shift)
        if norm.gcd(norm.derivative()).degree() == 0:
            break
    for factor in algebraic.dense_factors(norm, 0):
        if extend or len(factor) == len(field.modulus):
            larger, both = _adjoined(field.base, factor)
            ring = _polynomials(larger)
            relation = from_dense(ring, list(map(larger.from_base, field.modulus)))
            shifted = from_dense(ring, [column % larger.raw_modulus for column in columns])
            # Euclid's few steps cost less here than the ring's own modular method.
            generator = larger.neg(to_dense(ring, EuclideanDomain.gcd(ring, relation, shifted))[0])
            yield larger, partial(_embedded, field, larger, generator), both - generator * shift


def _polynomials(field: Any) -> Any:
    return field[(f"{field.generator}_",)]


def _without_squares(field: Any, values: list[Any]) -> list[Any]:
    if len(values) == 3 and field.mul(values[1], values[1]) != 4 * field.mul(values[0], values[2]):
        return values
    ring = _polynomials(field)
    a = from_dense(ring, values)
    return to_dense(ring, ring.exact_div(a, ring.gcd(a, ring.derivative(a, ring.names[0]))))


def _finite_roots(field: Any, values: list[Any], extend: bool) -> Iterator[Root]:
    for factor, _ in field.dense.factors(values):
        if len(factor) == 2:
            yield field, _same, -factor[0]
        elif extend:
            larger = finite_field(field.characteristic, field.degree * (len(factor) - 1))
            generator = -larger.dense.factors(list(map(larger.from_base, field.modulus)))[0][0][0]
            embed = partial(_embedded, field, larger, generator)
            yield larger, embed, -larger.dense.factors(list(map(embed, factor)))[0][0][0]
