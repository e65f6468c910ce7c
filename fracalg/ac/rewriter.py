"""Checked rewriting with one rule."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from fracalg.ac.errors import NoMatchError
from fracalg.ac.instances import Instance
from fracalg.ac.matcher import Budget
from fracalg.ac.normaliser import Normaliser, head
from fracalg.ac.pattern import is_placeholder
from fracalg.ac.places import Context, Finder, Place, argument, plug
from fracalg.ac.reading import Rule
from fracalg.errors import InputError
from fracalg.terms import graph
from fracalg.terms.graph import Term
from fracalg.terms.printing import abbreviate

_HOLE = graph.variable("[]")
_SIDES = ("left", "right")
# An instance that changes nothing has been built and checked, which is the work of many branches.
_IDLE_COST = 100


class Rewriter:
    """Uses a rule in normal forms. `unitless` has the operators of `normaliser` without their units."""

    def __init__(
        self,
        rule: Rule,
        normaliser: Normaliser,
        unitless: Normaliser,
        budget: Budget,
        *,
        side: str | None,
        units: bool,
    ) -> None:
        if side is not None and side not in _SIDES:
            raise InputError(f'side must be "left" or "right", not {side!r}')
        self._rule = rule
        self._normaliser = normaliser
        self._unitless = unitless
        self._budget = budget
        self._side = side
        self._plain = Finder(unitless, rule.left, budget)
        units = units and any(operator.unit for operator in normaliser.operators.values())
        self._with_units = Finder(normaliser, rule.left, budget) if units else None

    def instances(self, term: Term) -> Iterator[Instance]:
        places = itertools.chain(self._written(term), self._unwritten(term))
        return (self._instance(term, place) for place in places)

    def step(self, term: Term) -> Term | None:
        """The first result that differs from the term; else the term if the rule matches, or None."""
        result = None
        for place in self._written(term):
            result = self._result(term, place)
            if result is not term or self._rule.left is self._rule.right:
                break
            self._budget.spend(_IDLE_COST)
        self._budget.renew()
        return result

    def no_match(self, term: Term) -> NoMatchError:
        """The error for a term in which `step` found nothing, with the likely cause."""
        rule = self._rule
        root, _ = self._scope(term)
        present = {head(subterm) for subterm in graph.walk([root])}
        absent = [
            subterm.value
            for subterm in graph.walk([rule.left])
            if subterm.op in (graph.CALL, graph.VARIABLE)
            and not (is_placeholder(subterm) or head(subterm) in present)
            and head(subterm) not in self._normaliser.operators
        ]
        if next(self._unwritten(term), None):
            cause = ", except as a unit that is not written there; choose such a place with instance="
        elif absent:
            cause = f", in which {absent[0]} does not occur"
            cause += "" if rule.variables else "; a name is a constant unless it is listed: forall x y: ..."
        else:
            cause = ": no subterm, and no part of one, has the shape of the side to be replaced"
        return NoMatchError(f"the rule {rule.shown} does not match {abbreviate(root)}{cause}")

    def _scope(self, term: Term) -> tuple[Term, Context | None]:
        if self._side is None:
            return term, None
        if term.op not in graph.RELATIONS:
            raise InputError(f"side={self._side!r} needs one comparison, not {abbreviate(term)}")
        index = _SIDES.index(self._side)
        return term.args[index], argument(term, index, None)

    def _written(self, term: Term) -> Iterator[Place]:
        """Those that need no law of a unit come first: they are what a reader of the term sees."""
        scope = self._scope(term)
        return itertools.chain(self._plain.written(*scope), self._needing_units(*scope))

    def _needing_units(self, root: Term, context: Context | None) -> Iterator[Place]:
        for place in self._with_units.written(root, context) if self._with_units else ():
            matched = graph.substitute(self._rule.left, place[1])
            if self._unitless.normalise(matched) is not self._normaliser.normalise(matched):
                yield place

    def _unwritten(self, term: Term) -> Iterator[Place]:
        return self._with_units.unwritten(*self._scope(term)) if self._with_units else iter(())

    def _result(self, term: Term, place: Place) -> Term:
        context, values = place
        normaliser = self._normaliser
        normaliser.confirm(plug(context, normaliser.instantiate(self._rule.left, values)), term)
        return normaliser.normalise(plug(context, normaliser.instantiate(self._rule.right, values)))

    def _instance(self, term: Term, place: Place) -> Instance:
        self._budget.renew()
        context, values = place
        named = {name: values.get(mark, mark) for name, mark in self._rule.variables.items()}
        return Instance(
            context=plug(context, _HOLE),
            matched=self._normaliser.instantiate(self._rule.left, values),
            substitution={name: value for name, value in named.items() if not is_placeholder(value)},
            result=self._result(term, place),
        )
