"""Huge powers modulo small equations, as steps of a proof: a few for each bit of the exponent."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from fracalg import _clock
from fracalg._flint.polynomials import bezout
from fracalg.prover import inference
from fracalg.prover.inference import Fact
from fracalg.prover.search.polynomials import Polynomial, Polynomials
from fracalg.terms.evaluation import power
from fracalg.terms.graph import EQUAL


class Equality(NamedTuple):
    """`fact` says that left - right is zero. It is None where the two are one polynomial."""

    left: Polynomial
    right: Polynomial
    fact: Fact | None = None


class Modulo:
    """Multiplies equalities, and reduces their right sides by equations that are each in one variable."""

    def __init__(self, relations: Sequence[Fact]) -> None:
        self.relations = relations

    def times(self, a: Equality, b: Equality) -> Equality:
        _clock.allow(50 * len(a.right) * len(b.right))
        multiples = [(a.left + a.right, a.fact)] if a is b else [(b.left, a.fact), (a.right, b.fact)]
        left, right = a.left * b.left, a.right * b.right
        for relation in self.relations:
            quotient, right = divmod(right, relation.body)
            multiples.append((quotient, relation))
        used = [(cofactor, zero) for cofactor, zero in multiples if cofactor and zero]
        return Equality(left, right, inference.combine(None, used, left - right) if used else None)

    def power(self, a: Equality, exponent: int) -> Equality:
        return power(a, exponent, self.times)


def fermat(ring: Polynomials, variable: int, order: int) -> Fact:
    x = ring.variables[variable]
    return Fact(EQUAL, x**order - x, ("fermat", variable + 1))


def through(first: Fact, second: Equality, left: Polynomial) -> Equality:
    """From left = second.left, which the first fact says, to left = second.right."""
    fact = inference.combine(first, [("1", second.fact)], left - second.right) if second.fact else first
    return Equality(left, second.right, fact)


def rootless(ring: Polynomials, f: Polynomial, variable: int, order: int) -> Fact:
    """f != 0, for a polynomial in this one variable that has no root in the field of this order."""
    x, supposed = ring.variables[variable], inference.suppose(EQUAL, f)
    _, remainder, raised = Modulo([supposed]).power(Equality(x, x), order)
    fixed = fermat(ring, variable, order)
    if raised:
        fixed = inference.combine(fixed, [("-1", raised)], remainder - x)
    s, t = bezout(f, fixed.body, variable)
    constant = inference.combine(None, [(s, supposed), (t, fixed)], s * f + t * fixed.body)
    return inference.discharge(supposed, inference.clash(constant, inference.integer(constant.body)))
