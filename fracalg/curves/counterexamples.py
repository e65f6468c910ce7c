"""From refuted statements to points, over the prime field where it has any."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from fracalg._workers.timed import time_limit
from fracalg.curves.coordinates import AFFINE, Terms
from fracalg.curves.obligations import NO_SUM, POINT_NAMES, Obligation, Plan
from fracalg.curves.prime_field_points import without_algebraic_values
from fracalg.curves.result import PointCounterexample, Values
from fracalg.errors import TimeLimitError
from fracalg.prover import Counterexample, Result
from fracalg.prover.tracing.guard import UNCONFIRMED, DifferenceError, Replay
from fracalg.prover.tracing.witness import describe, value_at
from fracalg.prover.values import value_to_text
from fracalg.terms import Term, graph

_SECONDS_TO_IMPROVE = 5.0


def replayed(obligation: Obligation, result: Result) -> Result:
    """This refutation, at an input on which the real function fails, or else an unknown result."""
    if obligation.guard is None:
        return result
    if (replay := _replay(obligation, result.counterexample)) is None:
        return Result(result.statement, "unknown", UNCONFIRMED)
    return replace(result, counterexample=replay.sample.refuting(obligation.statement))


def _replay(obligation: Obligation, found: Counterexample | None) -> Replay | None:
    path, goal = obligation.path, obligation.goal

    def fails(replay: Replay) -> bool:
        return replay.path is path and not (goal and replay.sample.satisfies([goal]))

    return obligation.guard.fault(path, goal, found, fails) if obligation.guard else None


def best_counterexample(plan: Plan, results: Sequence[Result], timeout: float | None) -> PointCounterexample:
    refuted = [
        (obligation, result.counterexample)
        for obligation, result in zip(plan.obligations, results, strict=True)
        if result.counterexample is not None
    ]
    for obligation, found in refuted:
        if not found.equations:
            return _as_points(plan, obligation, found, False)
    only_in_extension = not plan.unfinished and all(result.verdict != "unknown" for result in results)
    proofs = 0
    with (
        time_limit(min(timeout or _SECONDS_TO_IMPROVE, _SECONDS_TO_IMPROVE)),
        suppress(TimeLimitError, DifferenceError),
    ):
        for obligation, found in refuted:
            last = without_algebraic_values(plan.curve, obligation, found)
            if last.counterexample is not None and not last.counterexample.equations:
                if (better := replayed(obligation, last).counterexample) is not None:
                    refuted[0] = obligation, better
                break
            proofs += bool(last)
    return _as_points(plan, *refuted[0], only_in_extension and proofs == len(refuted))


def _as_points(
    plan: Plan, obligation: Obligation, found: Counterexample, only_in_extension: bool
) -> PointCounterexample:
    def values(terms: Terms) -> Values:
        return terms and plan.curve.grouped([*map(value, terms)])

    def value(term: Term) -> Any:
        return int(value_at(found, term)) if plan.reading.on_integers else value_at(found, term)

    replay = _replay(obligation, found)
    error, reproduction = (replay.error, replay.line) if replay else (obligation.path.error, "")
    claim, inputs = obligation.path.value, obligation.inputs
    assignment = {name: value(graph.variable(name)) for name in plan.curve.parameters}
    lines = [
        f"counterexample to {obligation.law}"
        + "".join(f", {n} = {value_to_text(v)}" for n, v in assignment.items())
    ]
    if found.equations and not plan.curve.is_over_one_field:
        lack = (
            "only an extension has such points"
            if only_in_extension
            else "none were found over the prime field"
        )
        lines.append(f"  in the extension where {', '.join(found.equations)}; {lack}")
    assignment |= {name: value(term) for name, term in plan.terms_by_name(inputs).items()}
    for name, point in zip(POINT_NAMES, inputs, strict=False):
        meaning = "" if point.affine == point.coordinates else f", which is {_text(values(point.affine))}"
        lines.append(f"  {name} = {_text(values(point.coordinates))}{meaning}")
    path = tuple(describe(obligation.path))
    lines.append(f"  case: {obligation.case}")
    lines += [f"  path: {step}" for step in path]
    expected = claim.expected if claim else obligation.expected
    if claim:
        lines.append(
            f"  {claim.labels[0]} is {_text(values(claim.result))}{_meaning(plan, claim.result, found)}"
        )
        lines += [f"  but {label} is {_text(values(expected))}" for label in claim.labels[1:]]
    elif obligation.path.error == NO_SUM:
        lines.append(f"  {NO_SUM}")
    else:
        lines.append(f"  the function raises {error}")
        lines += [f"  but the right result is {_text(values(expected))}"] * plan.has_reference
    lines += [f"  to reproduce: {reproduction}"] * bool(reproduction)
    return PointCounterexample(
        obligation.law,
        assignment,
        tuple(values(point.coordinates) for point in inputs),
        tuple(values(point.affine) for point in inputs),
        path,
        values(claim.result) if claim else None,
        values(expected),
        error,
        found.characteristic,
        found.equations,
        only_in_extension,
        "\n".join(lines),
        reproduction,
    )


def _meaning(plan: Plan, result: Terms, found: Counterexample) -> str:
    if result is None or getattr(plan.coordinates, "whole", plan.coordinates) is AFFINE:
        return ""
    is_finite, affine = plan.coordinates.meaning(result)
    if value_at(found, is_finite):
        return f", which is {_text(plan.curve.grouped([value_at(found, term) for term in affine]))}"
    is_infinity = plan.curve.has_infinity and plan.coordinates.represents(result, None)
    return ", which is infinity" if is_infinity and value_at(found, is_infinity) else ", which is no point"


def _text(point: Values) -> str:
    texts = (_text(value) if isinstance(value, tuple) else value_to_text(value) for value in point or ())
    return "infinity" if point is None else f"({', '.join(texts)})"
