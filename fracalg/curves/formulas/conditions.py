"""The irreducible polynomials that a claim needs to be non-zero, in the formula's own inputs."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from fracalg.curves.formulas.inputs import Inputs
from fracalg.fractions.conditions import nonzero_factors
from fracalg.prover.conditions import Functions
from fracalg.prover.search.division import Division
from fracalg.prover.search.pivots import Pivot
from fracalg.prover.search.polynomials import Polynomial, variables_in
from fracalg.terms import Term, graph, to_text


class Factors(NamedTuple):
    """Texts of polynomials, and integers whose primes make a divisor zero everywhere."""

    conditions: tuple[str, ...] = ()
    integers: frozenset[int] = frozenset()


class Conditions:
    """`exceptional` are those of the formula and its output; `all` adds the inputs' and the affine law's."""

    def __init__(self, division: Division, inputs: Inputs) -> None:
        self._problem, self._solved, self._setting = division.problem, inputs.solved, inputs.setting
        self._known: dict[Any, Factors] = inputs.factors
        self._functions = Functions(self._problem.variables, 0)
        self._pivots = [*division.quotients, *filter(self._simplifies, self._solved.substitutions)]
        stated = [graph.subtract(*term.args) for term in self._setting.hypotheses if term.op == graph.UNEQUAL]
        assumed, count = self._of_terms(stated).conditions, len(self._solved.variables)
        own = self._of_terms(term.args[-1] for term in self._problem.variables[count:] if term.args)
        given = self._of_terms(term.args[-1] for term in self._solved.variables if term.args)
        self.exceptional = tuple(text for text in own.conditions if text not in assumed)
        self.all = tuple(text for text in _joined([given, own]).conditions if text not in assumed)
        self.integers = (own.integers | given.integers) - {0}

    def _simplifies(self, pivot: Pivot) -> bool:
        """An input such as the difference in a ladder says more than its value in the other points would."""
        terms, setting = self._problem.variables, self._setting
        inputs = {term for point in setting.inputs.values() for term in point}
        if terms[pivot.variable] not in inputs:
            return True
        solved = (terms[other.variable] for other in self._solved.substitutions)
        plain = inputs.union(setting.parameters, (term for term in solved if not term.args))
        return all(terms[number] in plain for number in pivot.equation.degrees)

    def _of_terms(self, divisors: Iterable[Term]) -> Factors:
        # Products are taken apart as written, which leaves small polynomials to factor.
        products = (graph.PRODUCT, graph.POWER, graph.NEGATION, graph.QUOTIENT)
        parts = graph.walk(divisors, lambda term: term.op in products and term.value != 0)
        return _joined(self._of_term(term) for term in parts if term.op not in products)

    def _of_term(self, term: Term) -> Factors:
        if term not in self._known:
            polynomial = self._reduced(self._problem.polynomial(term), self._pivots)
            found = nonzero_factors([self._functions.ring.wrap(polynomial)])
            factors = map(self._of_factor, self._functions.in_order(found.factors))
            self._known[term] = _joined([Factors((), frozenset(found.contents)), *factors])
        return self._known[term]

    def _of_factor(self, factor: Any) -> Factors:
        solved, body = self._solved, factor.raw
        if len(body) == 1 and variables_in(body)[0] in solved.implied:
            return Factors()
        text = to_text(self._functions.term(factor))
        if text not in self._known:
            # On the curve, a polynomial may be a multiple of a prime without looking so.
            usable = [pivot for pivot in [*solved.substitutions, *solved.relations] if pivot.nonzero]
            content = int(self._reduced(body, usable).content()) if len(body) > 1 else 1
            self._known[text] = Factors((text,), frozenset([content]))
        return self._known[text]

    def _reduced(self, polynomial: Polynomial, pivots: Iterable[Pivot]) -> Polynomial:
        degrees = polynomial.degrees()
        for variable, equation, *_ in pivots:
            if degrees[variable] > 0:
                polynomial = self._problem.ring.pseudo_divide(polynomial, equation.fact.body, variable)[2]
                degrees = polynomial.degrees()
        return polynomial


def _joined(parts: Iterable[Factors]) -> Factors:
    found = list(parts)
    texts = dict.fromkeys(text for part in found for text in part.conditions)
    return Factors(tuple(texts), frozenset().union(*(part.integers for part in found)))
