"""Inputs for the guard: values of a function's variables that satisfy given facts."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from fracalg import _clock
from fracalg.errors import LimitError
from fracalg.prover.counterexample import Counterexample
from fracalg.prover.decide import decide_within
from fracalg.prover.result import UNKNOWN, Result
from fracalg.prover.values import Bounded, as_value, prime_field
from fracalg.rings import Field
from fracalg.terms import Statement, Term, graph
from fracalg.terms.evaluation import value_of
from fracalg.terms.statement import STRUCTURES, characteristic_of

Decide = Callable[[Statement, float | None], Result]

_SECONDS_FOR_A_POINT = 0.4
# In characteristic 0, past what any machine number holds.
_FULL_SIZE = 1 << 80


def decide_plainly(statement: Statement, timeout: float | None) -> Result:
    return decide_within(statement, timeout, explain=False)


class Sample:
    """A value in one field for each variable."""

    def __init__(self, field: Field[Any], raws: Mapping[Term, Any]) -> None:
        self.field, self.raws = field, raws
        self._algebra, self._values = Bounded(field), dict(raws)

    def value(self, term: Term) -> Any:
        return as_value(self.field.wrap(value_of(self._algebra, term, self._values)))

    def satisfies(self, facts: Sequence[Term]) -> bool:
        try:
            return all(value_of(self._algebra, fact, self._values) for fact in facts)
        except (ZeroDivisionError, LimitError):
            return False

    def require_modest(self, terms: Sequence[Term]) -> None:
        """Raises LimitError if one of them is too large to compute."""
        for term in () if self.field.characteristic else terms:
            value_of(self._algebra, term, self._values)

    def refuting(self, statement: Statement) -> Counterexample:
        return Counterexample(
            statement, self.field, {v: self.field.wrap(raw) for v, raw in self.raws.items()}
        )


class Sampler:
    """Each sample satisfies the `given` facts, and has the variables of these and of the `roots`."""

    def __init__(self, given: Sequence[Term], roots: Sequence[Term], over: str | int, decide: Decide) -> None:
        self.given, self.decide = list(given), decide
        self.over = "field" if over in STRUCTURES else over  # a field is each of the other structures
        self.variables = [graph.variable(name) for name in graph.variable_names([*roots, *given])]
        self.field = prime_field(characteristic_of(over))
        self._draw = random.Random(0)

    def plain(self) -> Iterator[Sample]:
        """Those that need no search: all values full-size, or all 0, 1 or -1."""
        for edge in (None, 0, 1, -1, None):
            numbers = {variable: self._large() if edge is None else edge for variable in self.variables}
            sample = Sample(self.field, {v: self.field.from_int(number) for v, number in numbers.items()})
            if sample.satisfies(self.given):
                yield sample

    def satisfying(self, facts: Sequence[Term], large: int = 1) -> list[Sample] | None:
        """One with small values and some with full-size ones. Empty if there is none, None if unknown."""
        found: list[Sample] = []
        for attempt in range(1 + large):
            # The prover finds small values, so it is asked for small distances from random ones.
            origin = {variable: self._large() if attempt else 0 for variable in self.variables}
            moved = {v: graph.add(v, graph.number(number)) for v, number in origin.items() if number}
            hypotheses = tuple(
                graph.substitute(fact, moved) if moved else fact for fact in (*self.given, *facts)
            )
            _clock.allow()
            result = self.decide(Statement(graph.any_of(), hypotheses, self.over), _SECONDS_FOR_A_POINT)
            if result.counterexample is None:
                return found or (None if result.verdict == UNKNOWN else [])
            found.append(self.of(result.counterexample, origin))
        return found

    def of(self, found: Counterexample, origin: Mapping[Term, int] | None = None) -> Sample:
        field = found.field
        raws = {v: field.unwrap(field(found.get(v.value, 0))) for v in self.variables}
        return Sample(
            field, {v: field.add(raw, field.from_int((origin or {}).get(v, 0))) for v, raw in raws.items()}
        )

    def variants(self, sample: Sample, tries: int) -> Iterator[Sample]:
        """A random walk from the sample, by negating a value or setting it anew."""
        field = sample.field
        for _ in range(tries if self.variables else 0):
            variable = self._draw.choice(self.variables)
            others = map(field.from_int, [0, 1, -1, self._large(), self._large()])
            negative = field.neg(sample.raws[variable])
            variant = Sample(
                field, {**sample.raws, variable: self._draw.choice([negative, negative, *others])}
            )
            if variant.satisfies(self.given):
                yield (sample := variant)

    def _large(self) -> int:
        return self._draw.randrange(self.field.characteristic or _FULL_SIZE)
