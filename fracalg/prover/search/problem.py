"""A statement's premises as facts about FLINT's polynomials, with the same meaning as in the kernel."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from fracalg.kernel.translation import must_be_variable, numbered_subterms
from fracalg.prover import inference
from fracalg.prover.inference import Fact
from fracalg.prover.search.pivots import Entry, Pivot
from fracalg.prover.search.polynomials import Polynomial, Polynomials
from fracalg.terms import graph
from fracalg.terms.constants import require_room_for_powers
from fracalg.terms.evaluation import apply, value_of
from fracalg.terms.graph import EQUAL, UNEQUAL, Term
from fracalg.terms.statement import Statement


class Problem:
    """Each variable, quotient and application is a variable of the ring, which has room for `count`."""

    # Variables that stand for constants of the field, as i does where i^2 = -1. They are eliminated last.
    constants: frozenset[int] = frozenset()

    def __init__(
        self, statement: Statement, characteristic: int, variables: Sequence[Term] = (), count: int = 0
    ) -> None:
        self.statement = statement
        if not characteristic:
            require_room_for_powers(statement.subterms)
        self.variables = list(variables or filter(must_be_variable, self.numbers))
        self.ring = Polynomials(max(len(self.variables), count), characteristic)
        self._polynomials = dict(zip(self.variables, self.ring.variables, strict=False))

    @cached_property
    def numbers(self) -> dict[Term, int]:
        return {term: number for number, term in enumerate(numbered_subterms(self.statement))}

    def polynomial(self, root: Term) -> Polynomial:
        return value_of(self.ring, root, self._polynomials)

    def difference(self, left: Term, right: Term) -> Polynomial:
        return self.ring.zero if left is right else self.polynomial(left) - self.polynomial(right)

    def premises(self, with_goal: bool = True) -> list[Fact]:
        facts = [self.divisor(term) for term in self.variables if graph.divisor_of(term)]
        facts += [self.hypothesis(number) for number in range(len(self.statement.hypotheses))]
        facts += [self.definition(term) for term in self.variables if term.op not in _UNDEFINED]
        return [*facts, self.goal()] if with_goal else facts

    def hypothesis(self, number: int) -> Fact:
        return self._formula(self.statement.hypotheses[number], ("hypothesis", number))

    def goal(self) -> Fact:
        """The opposite of the goal."""
        return self._formula(graph.opposite(self.statement.goal), ("goal",))

    def divisor(self, division: Term) -> Fact:
        return Fact(UNEQUAL, self.polynomial(division.args[-1]), ("divisor", division))

    def definition(self, term: Term) -> Fact:
        value, args = self.polynomial(term), [self.polynomial(arg) for arg in term.args]
        if term.op == graph.QUOTIENT:
            body = self.ring.multiply(value, args[1]) - args[0]
        elif graph.divisor_of(term):
            body = self.ring.multiply(value, self.ring.pow(args[0], -term.value)) - 1
        else:
            body = value - apply(self.ring, term, args)
        return Fact(EQUAL, body, ("definition", term))

    def quotient(self, division: Term) -> Pivot:
        """The definition of a quotient or a negative power, as an equation for it."""
        nonzero = self.divisor(division)
        if division.op == graph.POWER:
            nonzero = inference.product(
                [(nonzero, -division.value)], self.ring.pow(nonzero.body, -division.value)
            )
        return Pivot(self.variables.index(division), Entry(self.definition(division)), nonzero.body, nonzero)

    def part(self, conjunction: Fact, number: int) -> Fact:
        return self._formula(conjunction.body.args[number], ("part", conjunction, number), [conjunction])

    def option(self, disjunction: Fact, number: int) -> Fact:
        return inference.supposed(
            self._formula(disjunction.body.args[number], ("option", disjunction, number))
        )

    def congruence(self, left: Term, right: Term, equations: list[Fact]) -> Fact:
        return Fact(EQUAL, self.difference(left, right), ("congruence", left, right, equations), equations)

    def _formula(self, formula: Term, step: tuple[Any, ...], premises: Iterable[Fact] = ()) -> Fact:
        body = self.difference(*formula.args) if formula.op in graph.RELATIONS else formula
        return Fact(formula.op, body, step, premises)

    def write(self, contradiction: Fact) -> dict[str, Any]:
        """The proof, as it stands in a certificate."""
        return {
            "variables": [self.numbers[term] for term in self.variables],
            "steps": inference.write(contradiction, self.numbers),
        }


_UNDEFINED = (graph.VARIABLE, graph.CALL)
