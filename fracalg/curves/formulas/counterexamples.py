"""Exact inputs on which a formula goes wrong: small and rational where such can be found."""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator
from dataclasses import replace

from fracalg.curves.formulas.claims import apply_law
from fracalg.curves.formulas.elimination import Search
from fracalg.curves.formulas.ring import variables_in
from fracalg.prover.counterexample import Counterexample, counterexample_at, evaluate
from fracalg.prover.decide import decide
from fracalg.prover.numbers import NumberField, Value
from fracalg.prover.search.extensions import roots
from fracalg.prover.search.points import Point, sparse_terms
from fracalg.terms import Statement, Term, graph

# The attempts at which the search turns from guessed points to multiples, to algebraic numbers, and gives up.
_MULTIPLES, _ALGEBRAIC, _LAST = 60, 600, 630


def find(search: Search, statement: Statement) -> Counterexample | None:
    """A counterexample to a statement about the search's setting, on a curve that is not singular."""
    setting = search.claim.setting
    smooth = replace(statement, hypotheses=statement.hypotheses + setting.smoothness, labels=())
    guessed = (counterexample_at(smooth, field, values) for field, values in _Guesser(search).inputs())
    found = next((point for point in guessed if point is not None), None)
    if found is None:
        found = decide(smooth, search.budget, explain=False).counterexample
    if found is None:
        return None
    in_order = {variable: found[variable.value] for variable in setting.unknowns if variable.value in found}
    return Counterexample(statement, found.field, in_order)


class _Guesser:
    """Guesses one variable at a time, and solves each equation as soon as it has a single unknown.

    The first point is guessed before the parameters, so the curve is chosen to pass through it.
    """

    def __init__(self, search: Search) -> None:
        self.setting, self.budget = search.claim.setting, search.budget
        solution = search.solution
        self.terms = list(dict.fromkeys([*solution.terms, *self.setting.unknowns]))
        self.index = {term: index for index, term in enumerate(self.terms)}
        facts = [*solution.hypotheses.values(), *(rule.equation for rule in solution.quotients.values())]
        self.equations = [
            (set(variables_in(fact.body)), sparse_terms(fact.body))
            for fact in facts
            if fact.kind == graph.EQUAL
        ]
        self.first, *self.others = (self.setting.points[point] for point in self.setting.free)
        # Z is guessed before X, since X = x Z^2 is then linear.
        below = graph.walk(filter(None, map(graph.divisor_of, graph.walk(self.setting.hypotheses))))
        self.scales = [term for term in below if term.op == graph.VARIABLE]
        self.draw = random.Random(0)

    def inputs(self) -> Iterator[tuple[NumberField, dict[Term, Value]]]:
        forced = self._solved(Point(NumberField(), {}), extend=True)
        for attempt in range(_LAST):
            if point := forced and self._attempt(forced, attempt):
                yield point.field, self._by_term(point)

    def _by_term(self, point: Point) -> dict[Term, Value]:
        return {self.terms[index]: value for index, value in point.values.items()}

    def _attempt(self, start: Point, attempt: int) -> Point | None:
        extend = attempt >= _ALGEBRAIC
        point = self._guessed(start, [*self.first, *self.setting.parameters], attempt, extend)
        if point and self.others and _MULTIPLES <= attempt < _ALGEBRAIC:
            point = self._with_multiple(point)
        rest = [*itertools.chain(*self.others), *self.scales, *self.setting.unknowns]
        return point and self._guessed(point, rest, attempt, extend)

    def _guessed(self, start: Point, variables: list[Term], attempt: int, extend: bool) -> Point | None:
        reach = 2 + attempt % _MULTIPLES // 6
        point: Point | None = start
        for variable in variables:
            if point and (index := self.index[variable]) not in point.values:
                below = self.draw.randint(1, reach) if attempt % 2 and attempt > _MULTIPLES // 2 else 1
                guess = point.field(self.draw.randint(1, reach) * self.draw.choice((1, 1, -1))) / below
                point = self._solved(Point(point.field, {**point.values, index: guess}), extend)
        return point

    def _with_multiple(self, point: Point) -> Point | None:
        """Few curves have a second small point, but twice or three times the first is rational."""
        shape = self.setting.system.shape
        if len(shape.laws["doubling"]) < len(shape.coordinates):
            return point
        multiple = apply_law(shape, "doubling", self.first)
        if self.draw.random() < 0.5:
            multiple = apply_law(shape, "addition", multiple, self.first)
        try:
            values = evaluate(graph.walk(multiple), point.field, self._by_term(point))
        except ZeroDivisionError:
            return None
        second = {self.index[name]: values[term] for name, term in zip(self.others[0], multiple, strict=True)}
        return self._solved(Point(point.field, second | point.values), extend=False)

    def _solved(self, point: Point, extend: bool) -> Point | None:
        while True:
            self.budget.allow()
            unknowns = ((variables - point.values.keys(), terms) for variables, terms in self.equations)
            ready = next((pair for pair in unknowns if len(pair[0]) == 1), None)
            if ready is None:
                return point
            (variable,), terms = ready
            coefficients = point.evaluate(terms, variable)
            found = list(roots(point.field, coefficients, False, self.budget))
            if not found and extend:
                found = list(roots(point.field, coefficients, True, self.budget))
            if not found:
                return None
            field, embed, root = self.draw.choice(found)
            values = point.values if field is point.field else {v: embed(x) for v, x in point.values.items()}
            point = Point(field, {**values, variable: root})
