"""A statement's premises as facts about FLINT's polynomials, with the same meaning as in the kernel."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from fracalg.kernel.translation import must_be_variable, numbered_subterms
from fracalg.prover import facts as steps
from fracalg.prover.budget import Budget
from fracalg.prover.facts import Fact
from fracalg.prover.search.polynomials import Polynomial, Polynomials
from fracalg.terms import graph
from fracalg.terms.constants import require_room_for_powers
from fracalg.terms.graph import EQUAL, UNEQUAL, Term
from fracalg.terms.statement import Statement


class Problem:
    def __init__(self, statement: Statement, characteristic: int, budget: Budget) -> None:
        self.statement = statement
        self.numbers = {term: number for number, term in enumerate(numbered_subterms(statement))}
        if not characteristic:
            require_room_for_powers(self.numbers)
        self.variables = [term for term in self.numbers if must_be_variable(term)]
        self.ring = Polynomials(len(self.variables), characteristic, budget)
        self._polynomials = dict(zip(self.variables, self.ring.variables, strict=False))

    def polynomial(self, root: Term) -> Polynomial:
        known = self._polynomials
        if root not in known:
            for term in graph.walk([root], lambda term: term not in known):
                if term not in known:
                    known[term] = self.ring.expand(term, [known[arg] for arg in term.args])
        return known[root]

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
        else:
            body = self.ring.multiply(value, self.ring.power(args[0], -term.value)) - 1
        return Fact(EQUAL, body, ("definition", term))

    def part(self, conjunction: Fact, number: int) -> Fact:
        return self._formula(conjunction.body.args[number], ("part", conjunction, number), [conjunction])

    def option(self, disjunction: Fact, number: int) -> Fact:
        return steps.supposed(self._formula(disjunction.body.args[number], ("option", disjunction, number)))

    def congruence(self, left: Term, right: Term, equations: list[Fact]) -> Fact:
        return Fact(EQUAL, self.difference(left, right), ("congruence", left, right, equations), equations)

    def _formula(self, formula: Term, step: tuple[Any, ...], premises: Iterable[Fact] = ()) -> Fact:
        body = self.difference(*formula.args) if formula.op in graph.RELATIONS else formula
        return Fact(formula.op, body, step, premises)

    def write(self, contradiction: Fact) -> dict[str, Any]:
        """The proof, as it stands in a certificate."""
        return {
            "variables": [self.numbers[term] for term in self.variables],
            "steps": steps.write(contradiction, self.numbers),
        }


_UNDEFINED = (graph.VARIABLE, graph.CALL)
