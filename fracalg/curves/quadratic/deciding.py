"""Decides the statements of a curve over GF(p^2), which speak of coefficients modulo p."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from fracalg._workers.timed import time_limit
from fracalg.curves.quadratic.lifting import GENERATOR, PARTS, Lifting
from fracalg.errors import TimeLimitError
from fracalg.prover import Counterexample, Result, prove
from fracalg.prover.counterexample import counterexample_at
from fracalg.terms import Statement, Term, graph

_SECONDS_TO_PRUNE = 0.1
_SECONDS_FOR_A_TRY = 2.0
_AFFINE = re.compile(r".*_[xy][0-9]")


class Decider:
    """A proof may be one of a statement over GF(p^2) that implies the given one."""

    def __init__(self, field: Any) -> None:
        self.field = field
        self.lifting = Lifting(field)
        self._results: dict[Statement, Result] = {}

    def __call__(self, statement: Statement, timeout: float | None) -> Result:
        try:
            with time_limit(timeout):
                return self._decide(statement)
        except TimeLimitError as error:
            return Result(statement, "unknown", str(error))

    def are_contradictory(self, facts: Sequence[Term], over: str | int, timeout: float | None) -> bool:
        statement = Statement(graph.any_of(), tuple(facts), over)
        with suppress(TimeLimitError), time_limit(timeout):
            if self._lifted(statement):
                return True
            # Code that divides single coefficients may be Euclid's algorithm, which only pruning ends.
            return bool(statement.divisors and _without_the_curve(statement, _SECONDS_TO_PRUNE))
        return False

    def _lifted(self, statement: Statement) -> Result:
        # Many paths differ only in the coefficient at which a comparison failed.
        lifted = self.lifting.statement(statement)
        if (result := self._results.get(lifted)) is None or result.verdict == "unknown":
            result = self._results[lifted] = prove(lifted, timeout=None, explain=False)
        return result

    def _decide(self, statement: Statement) -> Result:
        if result := self._lifted(statement):
            # The denial of an `or` adds to the hypotheses there, so their conflict would say nothing of ours.
            return replace(result, reason="") if statement.goal.op == graph.OR else result
        if lighter := _without_the_curve(
            statement, _SECONDS_TO_PRUNE if self.lifting.keeps(statement.goal) else _SECONDS_FOR_A_TRY
        ):
            return lighter
        if result.counterexample is not None and self.lifting.keeps(statement.goal):
            pairs = _coefficients(result.counterexample, GENERATOR.value)
            known = {part + name: pair[k] for name, pair in pairs.items() for k, part in enumerate(PARTS)}
            for values in self._candidates(statement, known):
                base, variables = self.field.base, map(graph.variable, statement.variables)
                raws = {variable: base.from_int(values.get(variable.value, 1)) for variable in variables}
                if (found := counterexample_at(statement, base, raws)) is not None:
                    return Result(statement, "refuted", counterexample=found)
        return prove(statement, timeout=None, explain=False)

    def _candidates(self, statement: Statement, known: dict[str, int]) -> Iterator[dict[str, int]]:
        """The known values may take another path. So next come their affine points alone, and then any."""
        yield known
        affine = (name for name in statement.variables if name in known and _AFFINE.fullmatch(name))
        pins = [graph.equal(graph.variable(name), graph.number(known[name])) for name in affine]
        for given in (pins, []) if statement.goal is not graph.any_of() else ():
            premises = Statement(graph.any_of(), (*statement.hypotheses, *given), statement.over)
            found = prove(premises, timeout=_SECONDS_FOR_A_TRY, explain=False).counterexample
            yield {name: int(value) for name, value in (found or {}).items()}


def decide_in_field(field: Any, statement: Statement, timeout: float | None) -> Result:
    """For a statement in which a variable is the field's generator. A counterexample lies in that field."""
    result = prove(statement, timeout=timeout, explain=False)
    if result.counterexample is None:
        return result
    pairs = _coefficients(result.counterexample, field.generator)
    values = {graph.variable(name): a + b * field.gens[0] for name, (a, b) in pairs.items()}
    return replace(result, counterexample=Counterexample(statement, field, values))


def _coefficients(found: Counterexample, generator: str) -> dict[str, tuple[int, int]]:
    """Of each value, by the value of this variable. The counterexample's field has a generator of its own."""
    field: Any = found.field
    digits = {name: [*map(int, field.coefficients(found[name].raw)), 0, 0] for name in found}
    prime, (shift, scale, *_) = field.characteristic, digits[generator]
    pairs = {}
    for name, (low, high, *_) in digits.items():
        im = high * pow(scale, -1, prime) % prime
        pairs[name] = (low - im * shift) % prime, im
    return pairs


def _without_the_curve(statement: Statement, seconds: float) -> Result:
    """An equation over GF(p^2) is a conjunction here. What code does with single coefficients needs none."""
    hypotheses = tuple(fact for fact in statement.hypotheses if fact.op != graph.AND)
    return prove(replace(statement, hypotheses=hypotheses, labels=()), timeout=seconds, explain=False)
