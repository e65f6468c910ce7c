"""Values modulo a prime, which need no FLINT. They spot an identity, or a goal that is plainly false."""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import Any

from fracalg import _clock
from fracalg.kernel.translation import must_be_variable, numbered_subterms
from fracalg.terms import graph
from fracalg.terms.evaluation import evaluate
from fracalg.terms.graph import Term
from fracalg.terms.statement import Statement

_PRIME = 2**61 - 1
_LOW_DEGREE = 64


class Residues:
    """The integers modulo a prime, as an algebra."""

    def __init__(self, prime: int) -> None:
        self.prime = prime

    def from_int(self, n: int) -> int:
        return n % self.prime

    def raw_sum(self, values: Sequence[int]) -> int:
        return sum(values) % self.prime

    def neg(self, a: int) -> int:
        return -a % self.prime

    def raw_product(self, values: Sequence[int]) -> int:
        product = 1
        for value in values:
            product = product * value % self.prime
        return product

    def pow(self, a: int, exponent: int) -> int:
        if exponent >> 64:
            _clock.allow(4 * exponent.bit_length() * (1 + self.prime.bit_length() // 256) ** 2)
        return pow(a, exponent, self.prime)

    def exact_div(self, a: int, b: int) -> int:
        if not b:
            raise ZeroDivisionError
        return a * pow(b, -1, self.prime) % self.prime


def identity_proof(statement: Statement) -> dict[str, Any] | None:
    """The one-step proof, if the goal seems to be an equation whose sides have one normal form."""
    if statement.goal.op != graph.EQUAL:
        return None
    residues, draw = Residues(statement.characteristic or _PRIME), random.Random(0)
    outer = graph.walk([statement.goal], lambda term: not must_be_variable(term))
    point = {term: draw.randrange(residues.prime) for term in outer if must_be_variable(term)}
    if statement.order and graph.fold(statement.goal, _degree) > _LOW_DEGREE:
        return None  # t^p and t have the same values, and the kernel would expand the power to no end
    if not evaluate(residues, outer, dict(point))[statement.goal]:
        return None
    variables = [number for number, term in enumerate(numbered_subterms(statement)) if term in point]
    return {"variables": variables, "steps": [["goal"]]}


def _degree(term: Term, args: list[int]) -> int:
    """A bound on it, which stops growing once it is no longer low."""
    degree = sum(args) if term.op == graph.PRODUCT else max(args, default=term.op != graph.NUMBER)
    return min(degree * abs(term.value) if term.op == graph.POWER else degree, _LOW_DEGREE + 1)


def goal_at_random(statement: Statement) -> bool | None:
    """Whether a goal with no functions holds at one point; None if a divisor is zero there."""
    residues, draw = Residues(statement.characteristic or _PRIME), random.Random(0)
    point = {graph.variable(name): draw.randrange(residues.prime) for name in statement.variables}
    try:
        return bool(evaluate(residues, statement.subterms, point)[statement.goal])
    except ZeroDivisionError:
        return None
