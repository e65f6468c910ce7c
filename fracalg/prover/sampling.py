"""The cheap paths, which need no FLINT: values modulo a prime spot an identity or a false goal."""

from __future__ import annotations

import math
import random
from collections.abc import Mapping, Sequence
from typing import Any

from fracalg.errors import LimitError
from fracalg.kernel.translation import must_be_variable, numbered_subterms
from fracalg.prover.budget import Budget
from fracalg.prover.counterexample import Counterexample, counterexample_at
from fracalg.prover.numbers import NumberField
from fracalg.terms import graph
from fracalg.terms.graph import Term
from fracalg.terms.statement import Statement

_PRIME = 2**61 - 1
_SMALL_POINTS_TRIED = 24


def cost_of_powers(statement: Statement) -> int:
    """At one point, in the units of a Budget. The rest of an evaluation is as quick as reading the text."""
    bits = sum(term.value.bit_length() for term in statement.subterms if term.op == graph.POWER)
    return 4 * bits * (1 + statement.characteristic.bit_length() // 256) ** 2


def identity_proof(statement: Statement) -> dict[str, Any] | None:
    """The one-step proof, if the goal seems to be an equation whose sides have one normal form."""
    if statement.goal.op != graph.EQUAL:
        return None
    modulus, draw = statement.characteristic or _PRIME, random.Random(0)
    outer = graph.walk([statement.goal], lambda term: not must_be_variable(term))
    point = {term: draw.randrange(modulus) for term in outer if must_be_variable(term)}
    if not residues(outer, point, modulus)[statement.goal]:
        return None
    variables = [number for number, term in enumerate(numbered_subterms(statement)) if term in point]
    return {"variables": variables, "steps": [["goal"]]}


class Sample:
    """What a random point shows about a statement with no hypotheses and no functions."""

    def __init__(self, statement: Statement) -> None:
        self.statement = statement
        self.modulus = statement.characteristic or _PRIME
        self.variables = [graph.variable(name) for name in statement.variables]
        self.draw = random.Random(0)
        truth = self._goal_at({term: self.draw.randrange(self.modulus) for term in self.variables})
        # A divisor that is not zero at one point is not the zero function.
        self.divisors_can_be_nonzero = truth is not None
        self.goal_seems_false = truth is False

    def counterexample(self, budget: Budget) -> Counterexample | None:
        field = NumberField(self.statement.characteristic)
        for attempt in range(_SMALL_POINTS_TRIED):
            budget.allow()
            reach = attempt // 3 + 1
            point = {
                term: self.draw.randint(-reach // 2, reach) if attempt > 1 else attempt
                for term in self.variables
            }
            if self._goal_at(point) is False:
                try:
                    found = counterexample_at(self.statement, field, {v: field(n) for v, n in point.items()})
                except LimitError:
                    continue
                if found is not None:
                    return found
        return None

    def _goal_at(self, point: Mapping[Term, int]) -> bool | None:
        try:
            return bool(residues(self.statement.subterms, point, self.modulus)[self.statement.goal])
        except ValueError:  # a divisor is zero
            return None


def residues(subterms: Sequence[Term], point: Mapping[Term, int], modulus: int) -> dict[Term, int]:
    values = {term: value % modulus for term, value in point.items()}
    for term in subterms:
        if term in values:
            continue
        op, args = term.op, [values[arg] for arg in term.args]
        if op == graph.PRODUCT:
            value = 1
            for arg in args:
                value = value * arg % modulus
        elif op == graph.POWER:
            value = pow(args[0], term.value, modulus)
        elif op == graph.NUMBER:
            value = term.value
        elif op in (graph.SUM, graph.NEGATION):
            value = sum(args) if op == graph.SUM else -args[0]
        elif op == graph.QUOTIENT:
            value = args[0] * pow(args[1], -1, modulus)
        elif op in graph.RELATIONS:
            value = (args[0] == args[1]) == (op == graph.EQUAL)
        else:
            value = math.prod(args) if op == graph.AND else max(args)
        values[term] = value % modulus
    return values
