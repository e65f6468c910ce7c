"""Proves that a Python function returns True."""

from __future__ import annotations

import inspect
import reprlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from fracalg.errors import InputError, LimitError, OperandError, TimeLimitError
from fracalg.prover.certificates import certificate_of
from fracalg.prover.counterexample import Counterexample
from fracalg.prover.decide import decide_within
from fracalg.prover.fields import are_contradictory
from fracalg.prover.result import REFUTED, UNKNOWN, Result
from fracalg.prover.tracing.conditions import TRUE, distinct_conditions, division_statement
from fracalg.prover.tracing.flattening import flattened
from fracalg.prover.tracing.guard import UNCONFIRMED, DifferenceError, Guard, Replay, not_replayed
from fracalg.prover.tracing.integers import residue
from fracalg.prover.tracing.paths import COVERED, IMPOSSIBLE, RETURNS, Path, explore, with_quotients
from fracalg.prover.tracing.run import NeedsIntegersError, Reading, Run, Trust, name_of, sides
from fracalg.prover.tracing.symbols import argument
from fracalg.prover.tracing.tree import quotients_in, tree_formula
from fracalg.prover.tracing.watch import call_watched
from fracalg.prover.tracing.witness import describe, takes
from fracalg.terms import Statement, Term, graph, parse_statement
from fracalg.terms.integers import integer_to_text
from fracalg.terms.statement import STRUCTURES, characteristic_of, order_of, read_over
from fracalg.terms.tokens import is_name

Assumptions = str | Iterable[str] | Mapping[str, str]


def prove_function(
    function: Callable[..., object], assume: Assumptions, over: Any, name: str, trust: Trust
) -> Result:
    """Decide whether the function returns True for all arguments that satisfy the assumptions."""
    over, assume = read_over(over), reusable(assume)
    try:
        return _Claim(function, assume, over, name, Reading(trust)).decide()
    except NeedsIntegersError as error:
        prime = characteristic_of(over)
        if order_of(over) > prime:
            raise OperandError(f"{error}; an element of {over} is no integer") from None
    over = f"GF({integer_to_text(prime)})"
    result = _Claim(function, assume, over, name, Reading(trust, on_integers=True)).decide()
    if result.verdict == UNKNOWN and result.reason.startswith(UNCONFIRMED):
        # This multiplies the paths, and only a claim about the signs of roots needs it.
        reading = Reading(trust, on_integers=True, relates_choices=True)
        return _Claim(function, assume, over, name, reading).decide()
    return result


def reusable(assume: Assumptions) -> Assumptions:
    """Code on integers is traced a second time, so what comes with it is read twice."""
    return list(assume) if isinstance(assume, Iterator) else assume


def required_parameters(function: Callable[..., object]) -> list[inspect.Parameter]:
    """The parameters that have no default."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        raise OperandError(f"expected a Python function, not {reprlib.repr(function)}") from None
    return [item for item in parameters if item.default is item.empty and item.kind != item.VAR_KEYWORD]


def read_assumptions(assume: Assumptions, variables: Iterable[str], over: str | int, name: str) -> Statement:
    """A statement that only assumes. The variables are known as such, so `x(y + 1)` is a product."""
    mention = " * ".join(["1", *variables])
    return replace(parse_statement(f"{mention} = 1", assume, over, name=name), goal=TRUE)


class _Claim:
    def __init__(
        self,
        function: Callable[..., object],
        assume: Assumptions,
        over: str | int,
        name: str,
        reading: Reading,
    ) -> None:
        self.function = function
        self.reading = reading
        self.parameters = required_parameters(function)
        for parameter in self.parameters:
            if parameter.kind == parameter.VAR_POSITIONAL or not is_name(parameter.name):
                raise InputError(
                    f"the parameter {parameter} cannot be a variable: give each its own plain name"
                )
        self.frame = read_assumptions(assume, [parameter.name for parameter in self.parameters], over, name)
        self.divisions: list[Result] = []
        self.compared: set[frozenset[Term]] = set()
        self.flags = [*filter(self._is_flag, map(graph.variable, self.frame.variables))]

    def decide(self) -> Result:
        try:
            paths = explore(self._call, self.frame.hypotheses, self.frame.over, reading=self.reading)
            result = self._verdict(paths)
        except (LimitError, TimeLimitError, DifferenceError) as error:
            result = self._unknown(str(error))
        return replace(result, assumptions=tuple(self.reading.assumptions()))

    def _is_flag(self, variable: Term) -> bool:
        """Whether the assumptions leave an integer only the values 0 and 1."""
        others = [graph.unequal(variable, value) for value in (graph.ZERO, graph.ONE)]
        return self.reading.on_integers and are_contradictory(
            [*self.frame.hypotheses, *others], self.frame.over, 1
        )

    def _verdict(self, paths: Sequence[Path[bool]]) -> Result:
        # A structure without division refuses every quotient, also one that the goal makes a variable.
        with_quotients(self.frame, (q for path in paths for q in (*path.quotients, path.undefined) if q))
        opening = _opening_divisions(paths)
        good = [True] * len(opening)
        good += [
            path.value is True or path.outcome == COVERED or self._is_tolerated(path)
            for path in paths[len(opening) :]
        ]
        if undecided := [result for result in self.divisions if result.verdict == "unknown"]:
            return self._unknown(f"the conditions of a division were not found: {undecided[0].reason}")
        written = quotients_in([*self.frame.hypotheses, *opening, *_common_quotients(paths, good)])
        goal = tree_formula(paths, good, written, [*self.frame.hypotheses, *written])
        assumed = set(self.frame.subterms)
        goal, *written = flattened([goal, *(term for term in written if term not in assumed)])
        result = decide_within(with_quotients(replace(self.frame, goal=goal), written))
        guard = Guard(paths, self.frame.hypotheses, self.frame.over, self.reading)
        if result.counterexample is not None:
            bad = [path for path, is_good in zip(paths, good, strict=True) if not is_good]
            return self._refutation(result, result.counterexample, bad, guard)
        if result and (missed := guard.check()):
            result = replace(result, reason="\n".join(filter(None, [result.reason, not_replayed(missed)])))
        result = replace(result, unused_hypotheses=tuple(filter(self._is_unused, result.unused_hypotheses)))
        return self._with_conditions(result) if result and any(self.divisions) else result

    def _is_unused(self, place: int) -> bool:
        """A hypothesis that answers one of the function's comparisons leaves no trace in the statement."""
        if any(division and place not in division.unused_hypotheses for division in self.divisions):
            return False
        hypothesis = self.frame.hypotheses[place]
        return hypothesis.op not in graph.RELATIONS or sides(hypothesis) not in self.compared

    def _call(self, run: Run) -> bool:
        run.compared = self.compared
        run.reserved += [graph.variable(item.name) for item in self.parameters]
        for flag in self.flags:  # from here on it is a plain 0 or 1, of which masks can be made
            _ = residue(flag, run) in (0, 1)
        symbols = {item: argument(graph.variable(item.name), run) for item in self.parameters}
        value = call_watched(
            run,
            self.function,
            tuple(symbol for item, symbol in symbols.items() if item.kind == item.POSITIONAL_ONLY),
            {item.name: symbol for item, symbol in symbols.items() if item.kind != item.POSITIONAL_ONLY},
        )
        if isinstance(value, bool) or (
            type(value).__module__ == "numpy" and type(value).__name__.startswith("bool")
        ):
            return bool(value)
        raise OperandError(
            f"the function must return True or False, as == does, but returned {reprlib.repr(value)}"
        )

    def _is_tolerated(self, path: Path[bool]) -> bool:
        """A divisor that may be zero is a condition. One that is always zero on a branch is a fault."""
        if not path.ends_at_its_division:
            return False
        statement = division_statement(path, self.frame.hypotheses, self.frame.over)
        known = next((result for result in self.divisions if result.statement == statement), None)
        self.divisions.append(decide_within(statement) if known is None else known)
        return bool(self.divisions[-1])

    def _refutation(
        self, result: Result, found: Counterexample, bad: list[Path[bool]], guard: Guard
    ) -> Result:
        """Only what the real function does. If it branches, the statement is that of the path that fails."""
        frame, first = self.frame, next(path for path in bad if takes(found, path))
        if first.outcome == IMPOSSIBLE:
            return self._unknown(f"the search dropped a path that is possible: {first}")
        if frame.over in STRUCTURES[1:]:
            return self._in_a_structure(result, found, first)

        def fails(replay: Replay) -> bool:
            return any(replay.path is path for path in bad)

        others = (guard.fault(path, None, None, fails, 40) for path in bad if path.outcome != IMPOSSIBLE)
        replay = guard.fault(first, None, found, fails) or next(filter(None, others), None)
        if replay is None:
            return self._unknown(f"{UNCONFIRMED}: {first}")
        path = replay.path
        if path.error or result.statement.goal.op not in graph.RELATIONS or path.facts != path.conditions:
            statement = path.statement(None, frame.hypotheses, frame.over, frame.name)
            result = Result(statement, REFUTED, _failure(path, replay.error))
        return replace(
            result, counterexample=replay.sample.refuting(result.statement), reproduction=replay.line
        )

    def _in_a_structure(self, result: Result, found: Counterexample, path: Path[bool]) -> Result:
        """The values of a ring that is no field have no text that Python reads."""
        values = {item: found.get(item.name, 1) for item in self.parameters}
        args = [value for item, value in values.items() if item.kind == item.POSITIONAL_ONLY]
        with suppress(Exception, SystemExit):
            if self.function(*args, **{item.name: values[item] for item in self.parameters[len(args) :]}):
                return self._unknown(f"{UNCONFIRMED}: {path}")
        texts = [f'counterexample["{item.name}"]' if item.name in found else "1" for item in self.parameters]
        texts[len(args) :] = map("{0.name}={1}".format, self.parameters[len(args) :], texts[len(args) :])
        is_plain = not path.error and result.statement.goal.op in graph.RELATIONS
        reason = result.reason if is_plain else _failure(path, path.error)
        return replace(result, reason=reason, reproduction=f"{name_of(self.function)}({', '.join(texts)})")

    def _with_conditions(self, result: Result) -> Result:
        parts = [result, *filter(None, self.divisions)]
        conditions = [condition for part in parts for condition in part.conditions]
        excluded = {prime for part in parts for prime in part.excluded_characteristics}
        if excluded != set(result.excluded_characteristics):
            result = _excluding(result, excluded)
        distinct = distinct_conditions(conditions, self.frame.over)
        return replace(result, conditions=distinct)

    def _unknown(self, reason: str) -> Result:
        return Result(
            statement=replace(self.frame, goal=graph.opposite(TRUE)), verdict=UNKNOWN, reason=reason
        )


def _excluding(result: Result, primes: set[int]) -> Result:
    """A divisor on a branch is no divisor of the statement, so its certificate has yet to list its primes."""
    assert result.certificate is not None
    (proof,) = result.certificate["proofs"]
    excluded = [integer_to_text(prime) for prime in sorted(primes)]
    proof = proof | {"excluded": excluded}
    if "primes" in proof:
        proof["primes"] = {prime: part for prime, part in proof["primes"].items() if prime not in excluded}
    return replace(result, certificate=certificate_of(result.statement, proof)).rechecked()


def _opening_divisions(paths: Sequence[Path[bool]]) -> list[Term]:
    """The quotients of the leftmost paths, which divide by zero before the function has branched."""
    quotients: list[Term] = []
    for path in paths:
        if path.undefined is None or len(path.steps) != len(quotients) + path.ends_at_its_division:
            break
        quotients.append(path.undefined)
    return quotients


def _common_quotients(paths: Sequence[Path[bool]], good: Sequence[bool]) -> list[Term]:
    """Those that are computed whichever way the function goes, and so can be written as they are."""
    ways = [
        path.quotients
        for path, is_good in zip(paths, good, strict=True)
        if path.outcome not in (IMPOSSIBLE, COVERED) and not (path.undefined and is_good)
    ]
    common = set(ways[0]).intersection(*ways) if ways else set()
    return [quotient for way in ways[:1] for quotient in way if quotient in common]


def _failure(path: Path[bool], error: str) -> str:
    what = "returns False" if path.outcome == RETURNS else f"raises {error}"
    decisions = describe(path)
    return f"the function {what}" + (f" on the path {', '.join(decisions)}" if decisions else "")
