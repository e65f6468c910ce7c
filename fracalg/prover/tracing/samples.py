"""Inputs for the guard: values of a function's variables that satisfy given facts."""

from __future__ import annotations

import random
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from typing import Any

from fracalg import _clock
from fracalg.errors import LimitError
from fracalg.prover.counterexample import Counterexample
from fracalg.prover.decide import decide_within
from fracalg.prover.result import UNKNOWN, Result
from fracalg.prover.tracing.run import Reading
from fracalg.prover.values import Bounded, as_value, prime_field
from fracalg.rings import Field
from fracalg.terms import Statement, Term, graph
from fracalg.terms.evaluation import value_of
from fracalg.terms.statement import STRUCTURES, characteristic_of

Decide = Callable[[Statement, float | None], Result]

_SECONDS_FOR_A_POINT = 0.4
_MOST_TIMEOUTS = 2  # of searches for full-size values, which are the harder ones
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

    def __init__(
        self, given: Sequence[Term], roots: Sequence[Term], over: str | int, reading: Reading, decide: Decide
    ) -> None:
        self.given, self.reading, self.decide = list(given), reading, decide
        self.over = "field" if over in STRUCTURES else over  # a field is each of the other structures
        self.variables = [graph.variable(name) for name in graph.variable_names([*roots, *given])]
        self.field = prime_field(characteristic_of(over))
        self._draw = random.Random(0)
        self._too_hard: set[Term] = set()  # the last equations of paths for which the search gave up
        self._starts: list[tuple[dict[Term, int], dict[Term, int]]] = []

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
            if attempt == len(self._starts):
                origin = {variable: self._large() if attempt else 0 for variable in self.variables}
                self._starts.append((origin, self._held(origin)))
            origin, held = self._starts[attempt]
            # Most paths have inputs at any points of a curve, and then its equation is solved only once.
            sample = self._search(facts, origin | held, held)[0] if held else None
            if sample is None and held and found and large == 1:
                break  # the path needs special points, and those that were found solve a curve's equation
            if sample is None:
                sample, is_decided = self._search(facts, origin)
                if sample is None and not found:
                    return [] if is_decided else None
            found += [sample] if sample else []
        return found

    def _held(self, origin: Mapping[Term, int]) -> dict[Term, int]:
        """Values for the variables that the given equations tie together."""
        equations = [term for term in graph.walk(self.given) if term.op == graph.EQUAL]
        sample = self._search([], origin)[0] if equations and self.field.characteristic else None
        if sample is None or sample.field != self.field:
            return self._starts[0][1] if self._starts else {}
        return {v: int(sample.value(v)) for v in map(graph.variable, graph.variable_names(equations))}

    def _search(
        self, facts: Sequence[Term], origin: Mapping[Term, int], held: Container[Term] = ()
    ) -> tuple[Sample | None, bool]:
        """The prover finds small values, so it is asked for small distances from the origin."""
        is_hard = any(origin.values()) and not held
        last = [fact for fact in facts if fact.op == graph.EQUAL][-1:] if not (held or is_hard) else []
        if (is_hard and self.reading.timeouts >= _MOST_TIMEOUTS) or self._too_hard.intersection(last):
            return None, False
        moved = {
            v: graph.add(*[v] * (v not in held), graph.number(n)) for v, n in origin.items() if n or v in held
        }
        premises = graph.substitute(graph.node(graph.AND, (*self.given, *facts)), moved).args
        _clock.allow()
        decide = decide_plainly if held else self.decide
        result = decide(Statement(graph.any_of(), premises, self.over), _SECONDS_FOR_A_POINT)
        self.reading.timeouts += is_hard and result.verdict == UNKNOWN
        self._too_hard.update(last if result.verdict == UNKNOWN else ())
        found = result.counterexample
        return None if found is None else self.of(found, origin), result.verdict != UNKNOWN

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
