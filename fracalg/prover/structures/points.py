"""Looks for values in familiar structures at which a statement fails."""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator, Sequence
from typing import Any

from fracalg import _clock
from fracalg.errors import LimitError
from fracalg.prover.structures.counterexample import ModelCounterexample
from fracalg.prover.structures.models import (
    Integers,
    Maps,
    Model,
    Naturals,
    TabledSemiring,
    Words,
    semiring_tables,
    unused_letters,
)
from fracalg.terms import graph
from fracalg.terms.evaluation import apply
from fracalg.terms.graph import Term
from fracalg.terms.statement import Statement

# A structure, the elements to try, and their share of the effort.
_Trial = tuple[Model, Sequence[Any], float]

_INPUTS = (graph.VARIABLE, graph.CALL)
_MODULI = (*range(2, 10), 11, 13, 16, 25, 27, 32, 1)
_LEAST_ATTEMPTS = 4
# A structure with this share is tried however large the statement is.
_MAIN_SHARE = 1 / 4


class Points:
    """Gives values to the variables and calls one by one, and tests each premise as soon as it can."""

    def __init__(self, statement: Statement) -> None:
        self.statement = statement
        self.draw = random.Random(0)
        premises = graph.walk(statement.hypotheses, lambda term: term.op == graph.AND)
        self.wanted = {premise: True for premise in premises if premise.op != graph.AND}
        self.possible = not self.wanted.get(statement.goal)
        self.wanted[statement.goal] = False
        # An input that is one side of a hypothesis comes after the other side, whose value it can take.
        self.given: dict[Term, Term] = {}
        for premise in premises:
            for side, other in itertools.permutations(premise.args if premise.op == graph.EQUAL else (), 2):
                if side.op in _INPUTS:
                    self.given.setdefault(side, other)
        order = graph.walk([*self.given.values(), *statement.hypotheses, *statement.roots])
        # A stage is an input and the terms that wait for it last. The first has no input.
        self.stages: list[list[Term]] = [[]]
        self.stage_of: dict[Term, int] = {}
        for term in order:
            if term.op in _INPUTS:
                self.stage_of[term] = len(self.stages)
                self.stages.append([])
            else:
                self.stage_of[term] = max(map(self.stage_of.__getitem__, term.args), default=0)
            self.stages[self.stage_of[term]].append(term)
        self.steps_left = 0

    def find(self, effort: int) -> ModelCounterexample | None:
        """`effort` is about the number of subterms to evaluate in the most familiar structure."""
        for model, elements, share in self._trials() if self.possible else ():
            size = len(self.stage_of)
            steps = int(effort * share) + size
            if steps < 3 * size and share < _MAIN_SHARE:
                continue
            exhaustive = len(elements) ** min(len(self.stages) - 1, 30) * size <= steps
            attempts = 0 if exhaustive else max(_LEAST_ATTEMPTS, min(steps // (8 * size), 64))
            for attempt in range(attempts + 1):
                self.steps_left = steps // attempts + size if attempt else steps + size
                if (values := self._search(model, elements, shuffled=attempt > 0)) is not None:
                    inputs = {stage[0]: values[stage[0]] for stage in self.stages[1:]}
                    return ModelCounterexample(self.statement, model, inputs)
        return None

    def _trials(self) -> Iterator[_Trial]:
        names = unused_letters([*self.statement.terms_by_name, *self.statement.functions])
        letters = next(names), next(names)
        if self.statement.over == "ring":
            for reach in (1, 3, 12, 1000):
                yield Integers(), sorted(range(-reach, reach + 1), key=lambda n: (abs(n), n < 0)), 1 / 4
            yield from ((Integers(modulus), range(modulus), 1 / 16) for modulus in _MODULI)
        elif self.statement.over == "semiring":
            yield from ((Naturals(), range(count), 1 / 4) for count in (2, 4, 13, 1000))
            for count in range(2, 7):
                yield from ((Naturals(count - n, n), range(count), 1 / 16) for n in range(1, count + 1))
            for count in (3, 4):
                for tables in semiring_tables(count):
                    yield TabledSemiring(*tables, ("0", "1", *letters)[:count]), range(count), 1 / 64
            yield Naturals(0, 1), [0], _MAIN_SHARE
        else:
            for longest in (1, 3):
                words = (itertools.product("\0\1", repeat=length) for length in range(longest + 1))
                yield Words(letters), ["".join(word) for word in itertools.chain(*words)], 1 / 2
            yield from ((Maps(n), list(itertools.product(range(n), repeat=n)), 1 / 2) for n in (2, 3, 4))

    def _search(self, model: Model, elements: Sequence[Any], shuffled: bool) -> dict[Term, Any] | None:
        values: dict[Term, Any] = {}
        if not self._holds(model, self.stages[0], values):
            return None
        choices: list[Iterator[Any]] = []
        deeper = True
        while self.steps_left > 0 and (choices or deeper):
            if deeper:
                if len(choices) + 1 == len(self.stages):
                    return values
                choices.append(self._choices(len(choices) + 1, elements, shuffled, values))
            first, *others = self.stages[len(choices)]
            values[first] = next(choices[-1], None)
            deeper = values[first] is not None and self._holds(model, others, values)
            if values[first] is None:
                choices.pop()
        return values if deeper and len(choices) + 1 == len(self.stages) else None

    def _choices(
        self, stage: int, elements: Sequence[Any], shuffled: bool, values: dict[Term, Any]
    ) -> Iterator[Any]:
        term = self.stages[stage][0]
        if term.op == graph.CALL:
            self.steps_left -= stage >> 2
            for earlier, *_ in self.stages[1:stage]:
                if earlier.value == term.value and all(
                    values[one] == values[other] for one, other in zip(earlier.args, term.args, strict=True)
                ):
                    return iter([values[earlier]])
        if term in self.given and self.stage_of[self.given[term]] < stage:
            return iter([values[self.given[term]]])
        start = self.draw.randrange(len(elements)) if shuffled else 0
        return (elements[place - len(elements)] for place in range(start, start + len(elements)))

    def _holds(self, model: Model, terms: Sequence[Term], values: dict[Term, Any]) -> bool:
        """Evaluate the terms. False as soon as a premise fails, or a value is too large to show."""
        self.steps_left -= 1
        for term in terms:
            _clock.allow()
            self.steps_left -= (
                1 + len(term.args) // 4 + (term.value.bit_length() if term.op == graph.POWER else 0)
            )
            try:
                values[term] = apply(model, term, [values[arg] for arg in term.args])
            except LimitError:
                self.steps_left -= 1000
                return False
            if term in self.wanted and values[term] != self.wanted[term]:
                return False
        return True
