"""Finds why equations with free variables have hardly any points in a finite field.

By Lang and Weil, that is so in a large field only if the solutions fall into conjugate parts. Then a quotient
of two polynomials is constant on each part, with a value outside the field: so is w/u where w^2 = d u^2.
Power series follow one part from a point of it, and linear algebra finds the two polynomials.
"""

from __future__ import annotations

import itertools
import math
import operator
import random
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from fracalg import _clock
from fracalg._flint.matrices import NumberMatrix
from fracalg._flint.numbers import factor_integer
from fracalg.prover.search.pivots import Pivot
from fracalg.prover.search.points import Point, sparse_terms
from fracalg.prover.search.polynomials import Polynomial, Polynomials

_MOST_MONOMIALS = 300
_SPARE_PRECISION = 6


class Constant(NamedTuple):
    """above/below is a root of the irreducible polynomial with these coefficients, the constant one first."""

    above: Polynomial
    below: Polynomial
    minimal: list[int]


def monomial_constant(ring: Polynomials, equation: Polynomial) -> Constant | None:
    """If an irreducible equation speaks only of one quotient of monomials, as w^2 = d u^2 does of w/u."""
    terms = sorted(zip((tuple(map(int, m)) for m in equation.monoms()), equation.coeffs(), strict=True))
    first = terms[0][0]
    span = list(map(operator.sub, terms[-1][0], first))
    if not (degree := math.gcd(*span)):
        return None
    step = [exponent // degree for exponent in span]
    line = [tuple(a + k * b for a, b in zip(first, step, strict=True)) for k in range(degree + 1)]
    if not (coefficients := dict(terms)).keys() <= set(line):
        return None
    above, below = (
        ring.raw_product(x ** max(sign * e, 0) for x, e in zip(ring.variables, step, strict=True))
        for sign in (1, -1)
    )
    return Constant(above, below, [int(coefficients.get(monomial, 0)) for monomial in line])


def foreign_constant(ring: Polynomials, chain: Sequence[Pivot], point: Point, degree: int) -> Constant | None:
    """One of low degree, on the part with this general point. `degree` is that of the statement's field."""
    field, draw = point.field, random.Random(0)
    variables = sorted({variable for pivot in chain for variable in pivot.equation.degrees})
    values = list(_foreign_values(field, degree, draw))
    for bound in itertools.count(1):
        monomials = [
            m for d in range(bound + 1) for m in itertools.combinations_with_replacement(variables, d)
        ]
        if len(monomials) > _MOST_MONOMIALS or bound > _MOST_MONOMIALS // 10:
            break
        precision = len(monomials) + _SPARE_PRECISION
        if not (branch := _branch(chain, point, precision, draw)):
            break
        series: dict[tuple[int, ...], Any] = {(): field.dense.ring.one()}
        for monomial in monomials[1:]:
            _clock.allow(100 * precision * field.degree)
            series[monomial] = series[monomial[:-1]].mul_low(branch[monomial[-1]], precision)
        columns = [_digits(series[monomial], precision, field.degree) for monomial in monomials]
        places = _echelon(columns, field.characteristic).pivots()
        basis = [ring.raw_product(ring.variables[v] for v in monomials[place]) for place in places]
        for value in values:
            scale = field.dense.polynomial([value])
            scaled = [_digits(series[monomials[place]] * scale, precision, field.degree) for place in places]
            if relation := _first_relation(
                [columns[place] for place in places], scaled, field.characteristic
            ):
                above, below = (
                    ring.raw_sum([m * c for m, c in zip(basis, side, strict=False)]) for side in relation
                )
                return Constant(above, below, list(map(int, field.minimal_polynomial(value))))
    return None


def _foreign_values(field: Any, degree: int, draw: random.Random) -> Iterator[Any]:
    """A generator of each least subfield that does not lie in the field of this degree."""
    prime = field.characteristic
    for factor, _ in factor_integer(field.degree):
        size = factor * math.gcd(degree, factor**degree)
        while not field.degree % size:
            value = field.from_coefficients([draw.randrange(prime) for _ in range(field.degree)])
            norm = field.pow(value, (prime**field.degree - 1) // (prime**size - 1))
            if len(field.minimal_polynomial(norm)) == size + 1:
                yield norm
                break


def _branch(chain: Sequence[Pivot], point: Point, precision: int, draw: random.Random) -> dict[int, Any]:
    """Series that solve the equations, by Newton's method. There are none at a singular point."""
    field, dense = point.field, point.field.dense
    series: dict[int, Any] = {}
    for variable, equation, *_ in chain:
        for free in equation.degrees.keys() - series.keys() - {variable}:
            tail = [field.from_int(draw.randrange(1, field.characteristic)) for _ in range(precision - 1)]
            series[free] = dense.polynomial([point.values[free], *tail])
        coefficients = [dense.ring.zero()] * (equation.degrees[variable] + 1)
        for coefficient, powers in sparse_terms(equation.fact.body):
            _clock.allow(100 * precision * field.degree)
            term = dense.ring([coefficient])
            for other, exponent in powers:
                if other != variable:
                    term = term.mul_low(series[other].pow_trunc(exponent, precision), precision)
            coefficients[dict(powers).get(variable, 0)] += term
        root = dense.polynomial([point.values[variable]])
        for step in range(1, precision.bit_length() + 1):
            length, value, slope = min(2**step, precision), dense.ring.zero(), dense.ring.zero()
            for part in reversed(coefficients):
                slope = slope.mul_low(root, length) + value
                value = value.mul_low(root, length) + part.truncate(length)
            if not value.is_zero():
                if slope[0].is_zero():
                    return {}
                root -= value.mul_low(slope.inverse_series_trunc(length), length)
        series[variable] = root
    return series


def _digits(series: Any, precision: int, degree: int) -> list[int]:
    digits = [int(digit) for coefficient in series.coeffs() for digit in coefficient.to_list()]
    return digits + [0] * (precision * degree - len(digits))


def _echelon(columns: Sequence[Sequence[int]], prime: int) -> NumberMatrix:
    entries = [entry for row in zip(*columns, strict=True) for entry in row]
    matrix = NumberMatrix.of(len(columns[0]), len(columns), entries, prime)
    matrix.admit("reduced")
    return matrix.reduced()


def _first_relation(
    plain: Sequence[list[int]], scaled: Sequence[list[int]], prime: int
) -> tuple[list[int], list[int]] | None:
    """Equal combinations of the independent `plain` and of `scaled`, with the fewest of the latter."""
    reduced = _echelon([*plain, *scaled], prime)
    places = reduced.pivots()
    last = next((place for place in range(2 * len(plain)) if place not in places), None)
    if last is None:
        return None
    column = [int(reduced.matrix[row, last]) for row in range(last)]
    return column[: len(plain)], [*(-c for c in column[len(plain) :]), 1]
