"""The irreducible polynomials that a claim needs to be non-zero, in the formula's own inputs."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from fracalg.curves.formulas.elimination import Search
from fracalg.curves.formulas.ring import Rule, variables_in
from fracalg.prover.search.polynomials import Factor, Polynomial
from fracalg.terms import Term, graph, to_text


class Factors(NamedTuple):
    """Texts of polynomials, and integers whose primes make a divisor zero everywhere."""

    conditions: tuple[str, ...]
    integers: frozenset[int]


class Conditions:
    """`exceptional` are those of the formula and its output; `all` adds the inputs' and the affine law's."""

    def __init__(self, search: Search) -> None:
        self._search, self._ring = search, search.ring
        self._known: dict[Hashable, Factors] = search.shared.factors
        solution, setting = search.solution, search.claim.setting
        self._rules = [*search.quotients, *filter(self._simplifies, solution.substitutions)]
        stated = [graph.subtract(*term.args) for term in setting.hypotheses if term.op == graph.UNEQUAL]
        assumed = self._of_terms(stated).conditions
        own = self._of_terms(term.args[-1] for term in self._ring.terms[len(solution.terms) :] if term.args)
        given = self._of_terms(term.args[-1] for term in solution.terms if term.args)
        self.exceptional = tuple(text for text in own.conditions if text not in assumed)
        self.all = tuple(text for text in _joined([given, own]).conditions if text not in assumed)
        self.integers = (own.integers | given.integers) - {0}

    def _simplifies(self, rule: Rule) -> bool:
        """An input such as the difference in a ladder says more than its value in the other points would."""
        terms, setting = self._ring.terms, self._search.claim.setting
        inputs = {term for point in setting.inputs.values() for term in point}
        if terms[rule.variable] not in inputs:
            return True
        solved = {other.variable for other in self._search.solution.substitutions}
        plain = inputs.union(setting.parameters, (terms[index] for index in solved if not terms[index].args))
        return all(terms[index] in plain for index in variables_in(rule.equation.body))

    def _of_terms(self, divisors: Iterable[Term]) -> Factors:
        # Products are taken apart as written, which leaves small polynomials to factor.
        products = (graph.PRODUCT, graph.POWER, graph.NEGATION, graph.QUOTIENT)
        parts = graph.walk(divisors, lambda term: term.op in products and term.value != 0)
        return _joined(self._of_term(term) for term in parts if term.op not in products)

    def _of_term(self, term: Term) -> Factors:
        if term not in self._known:
            constant, factors = self._ring.factor(self._reduced(self._ring.form(term), self._rules))
            self._known[term] = _joined([Factors((), frozenset([constant])), *map(self._of_factor, factors)])
        return self._known[term]

    def _of_factor(self, factor: Factor) -> Factors:
        solution, present = self._search.solution, variables_in(factor.body)
        if len(factor.body) == 1 and present[0] in solution.implied:
            return Factors((), frozenset())
        key = (factor.text, *(self._ring.terms[index] for index in present))
        if key not in self._known:
            # On the curve, a polynomial may be a multiple of a prime without looking so.
            usable = [rule for rule in [*solution.substitutions, *solution.relations] if rule.unit]
            content = int(self._reduced(factor.body, usable).content()) if len(factor.body) > 1 else 1
            text = to_text(self._ring.to_term(factor.body, self._ring.terms))
            self._known[key] = Factors((text,), frozenset([content]))
        return self._known[key]

    def _reduced(self, polynomial: Polynomial, rules: Iterable[Rule]) -> Polynomial:
        degrees = polynomial.degrees()
        for rule in rules:
            if degrees[rule.variable] > 0:
                polynomial = self._ring.pseudo_divide(polynomial, rule.equation.body, rule.variable)[2]
                degrees = polynomial.degrees()
        return polynomial


def _joined(parts: Iterable[Factors]) -> Factors:
    found = list(parts)
    texts = dict.fromkeys(text for part in found for text in part.conditions)
    return Factors(tuple(texts), frozenset().union(*(part.integers for part in found)))
