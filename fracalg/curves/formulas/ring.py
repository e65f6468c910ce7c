"""Polynomials for terms, numbered so that all formulas of a setting can share its facts."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fracalg.prover import facts as steps
from fracalg.prover.budget import Budget
from fracalg.prover.facts import Fact
from fracalg.prover.search.polynomials import Polynomial, Polynomials
from fracalg.terms import Term, graph
from fracalg.terms.graph import EQUAL, UNEQUAL


class Rule(NamedTuple):
    """An equation, solved for one variable. `unit` shows that its leading coefficient is not zero."""

    equation: Fact
    variable: int
    lead: Polynomial
    unit: Fact | None


def variables_in(polynomial: Polynomial) -> list[int]:
    return [index for index, degree in enumerate(polynomial.degrees()) if degree > 0]


class Ring(Polynomials):
    """As in the kernel, each quotient is a variable. `count` may leave room for more than `terms`."""

    def __init__(self, terms: Sequence[Term], count: int, budget: Budget) -> None:
        budget.allow(100 * count**2)
        super().__init__(count, 0, budget)
        self.terms = list(terms)
        self.index = {term: index for index, term in enumerate(terms)}
        self._forms: dict[Term, Polynomial] = dict(zip(terms, self.variables, strict=False))

    def form(self, root: Term) -> Polynomial:
        """The polynomial of an expression; for a comparison, that of the difference of its sides."""
        if root.is_formula:
            return self.form(root.args[0]) - self.form(root.args[1])
        forms = self._forms
        if root not in forms:
            for term in graph.walk([root], lambda term: term not in forms):
                if term not in forms:
                    forms[term] = self.expand(term, [forms[arg] for arg in term.args])
        return forms[root]

    def quotient_rule(self, quotient: Term) -> Rule:
        unit = Fact(UNEQUAL, self.form(quotient.args[-1]), ("divisor", quotient))
        if quotient.op == graph.POWER:
            unit = steps.product([(unit, -quotient.value)], self.power(unit.body, -quotient.value))
        numerator = self.form(quotient.args[0]) if quotient.op == graph.QUOTIENT else self.one
        equation = Fact(EQUAL, self.form(quotient) * unit.body - numerator, ("definition", quotient))
        return Rule(equation, self.index[quotient], unit.body, unit)

    def remainder(self, fact: Fact, rules: Iterable[Rule]) -> Fact:
        """The fact, = 0 or != 0, after pseudo-division by each rule in turn."""
        degrees = fact.body.degrees()
        for equation, variable, lead, unit in rules:
            if degrees[variable] <= 0:
                continue
            count, quotient, rest = self.pseudo_divide(fact.body, equation.body, variable)
            multiples = [(-quotient, equation)]
            if quotient and not count:
                fact = steps.combine(fact, multiples, rest)
            elif count and fact.kind == EQUAL:
                fact = steps.combine(None, [(self.power(lead, count), fact), *multiples], rest)
            elif count and unit:
                fact = steps.combine(steps.product([(fact, 1), (unit, count)], None), multiples, rest)
            degrees = fact.body.degrees()
        return fact
