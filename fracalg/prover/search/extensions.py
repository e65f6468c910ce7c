"""Roots of a polynomial over a NumberField, in that field or in a larger one."""

from __future__ import annotations

import fractions
import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

import flint

from fracalg import limits
from fracalg.prover.budget import Budget
from fracalg.prover.numbers import Number, NumberField, Value, coefficients

# A field, the embedding of the old field in it, and a root in it.
Root = tuple[NumberField, Callable[[Value], Value], Value]


def roots(field: NumberField, by_degree: Mapping[int, Value], extend: bool, budget: Budget) -> Iterator[Root]:
    """A root of each irreducible factor, lowest degree first. Without `extend`, only those in the field."""
    degree = max((power for power, value in by_degree.items() if value), default=0)
    if degree == 0:
        return
    if degree == 1:
        yield field, _same, -by_degree[0] / by_degree[1]
        return
    limits.require("terms", degree**2, "the degree of an equation to solve")
    budget.allow((degree * field.degree) ** 3 * (30 + field.characteristic.bit_length()))
    dense = [by_degree.get(power, field(0)) for power in range(degree + 1)]
    solver = _finite_roots if field.characteristic else _rational_roots if field.degree == 1 else _norm_roots
    for root in solver(field, dense, extend):
        yield root
        budget.allow()


@lru_cache(maxsize=64)
def finite_field(characteristic: int, degree: int) -> NumberField:
    context = flint.fq_default_ctx(characteristic, degree, check_prime=False)
    return NumberField(characteristic, tuple(map(int, context.modulus().coeffs())))


def _same(value: Value) -> Value:
    return value


def _embedding(field: NumberField, generator: Value) -> Callable[[Value], Value]:
    """Into `field`, where the old generator has the given value."""

    def embed(value: Value) -> Value:
        image = field(0)
        for coefficient in reversed(coefficients(value)):
            image = image * generator + coefficient
        return image

    return embed


def _irreducible_factors(polynomial: Any) -> list[tuple[int, ...]]:
    """Over the integers, with the simplest first."""
    found = [tuple(map(int, factor.coeffs())) for factor, _ in polynomial.numer().factor()[1]]
    return sorted(found, key=lambda factor: (len(factor), sum(map(abs, factor)), factor))


def _rational_roots(field: NumberField, dense: list[Value], extend: bool) -> Iterator[Root]:
    for factor in _irreducible_factors(field.polynomial(dense)):
        if len(factor) == 2:
            yield field, _same, fractions.Fraction(-factor[0], factor[1])
        elif extend:
            larger = NumberField(0, factor)
            yield larger, larger, larger(0, 1)


def _norm_roots(field: NumberField, dense: list[Value], extend: bool) -> Iterator[Root]:
    """Trager's method: for all but a few shifts, root + shift * generator generates both."""
    context = flint.fmpq_mpoly_ctx.get(("a", "t"), "lex")
    a, t = context.gens()
    modulus = context.from_dict({(power, 0): c for power, c in enumerate(field.modulus)})
    common = _gcd(dense, [value * power for power, value in enumerate(dense)][1:])
    dense = _divide(dense, common)[0]
    terms = {(i, j): c for j, value in enumerate(dense) for i, c in enumerate(value.polynomial.coeffs())}
    for shift in itertools.count():
        shifted = context.from_dict(terms).compose(a, t - shift * a)
        norm = _columns(modulus.resultant(shifted, "a"))[0]
        if norm.gcd(norm.derivative()).degree() == 0:
            break
    for factor in _irreducible_factors(norm):
        if extend or len(factor) == len(field.modulus):
            larger = NumberField(0, factor)
            in_old_generator = [Number(larger, column) for column in _columns(shifted)]
            constant, lead = _gcd([larger(c) for c in field.modulus], in_old_generator)
            generator = -constant / lead
            yield larger, _embedding(larger, generator), larger(0, 1) - generator * shift


def _columns(polynomial: Any) -> list[Any]:
    """The coefficient of each power of a, as a polynomial in t."""
    rows, width = polynomial.degrees()
    table = [[0] * int(width + 1) for _ in range(rows + 1)]
    for (i, j), coefficient in polynomial.terms():
        table[i][j] = coefficient
    return [flint.fmpq_poly(row) for row in table]


def _divide(dividend: Sequence[Value], divisor: Sequence[Value]) -> tuple[list[Value], list[Value]]:
    remainder, quotient, inverse = list(dividend), [], 1 / divisor[-1]
    while len(remainder) >= len(divisor):
        quotient.append(remainder.pop() * inverse)
        for place, value in enumerate(divisor[:-1], len(remainder) - len(divisor) + 1):
            remainder[place] = remainder[place] - quotient[-1] * value
    return quotient[::-1], remainder


def _gcd(first: list[Value], second: list[Value]) -> list[Value]:
    while second:
        if second[-1]:
            first, second = second, _divide(first, second)[1]
        else:
            second = second[:-1]
    return first


def _finite_roots(field: NumberField, dense: list[Value], extend: bool) -> Iterator[Root]:
    factors = _finite_factors(field, dense)
    for factor in factors:
        if len(factor) == 2:
            yield field, _same, -factor[0]
        elif extend:
            p = field.characteristic
            if field.degree == 1:
                larger = NumberField(p, tuple(map(int, factor)))
                yield larger, _embedding(larger, larger(0)), larger(0, 1)
                continue
            larger = finite_field(p, field.degree * (len(factor) - 1))
            embed = _embedding(larger, -_finite_factors(larger, [larger(c) for c in field.modulus])[0][0])
            yield larger, embed, -_finite_factors(larger, [embed(value) for value in factor])[0][0]


def _finite_factors(field: NumberField, dense: list[Value]) -> list[list[Value]]:
    """The monic irreducible factors, lowest degree first."""
    if field.degree == 1:
        polynomial = field.polynomial([int(value) for value in dense])
        found = [[[int(c)] for c in factor.coeffs()] for factor, _ in polynomial.factor()[1]]
    else:
        context = flint.fq_default_ctx(modulus=field.modulus_polynomial, check_prime=False)
        polynomial = flint.fq_default_poly_ctx(context)([context(list(coefficients(v))) for v in dense])
        found = [[[*map(int, c.to_list())] for c in factor.coeffs()] for factor, _ in polynomial.factor()[1]]
    found.sort(key=lambda factor: (len(factor), [[-c for c in value] for value in factor]))
    return [[field(*value) for value in factor] for factor in found]
