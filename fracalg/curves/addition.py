"""Checks a user's addition or doubling against the curve's own, for all inputs."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import Any

from fracalg.curves.coordinates import BUILT_IN, Coordinates, Input, Terms, read_coordinates
from fracalg.curves.models import Curve, require_curve
from fracalg.curves.obligations import (
    OUTSIDE,
    POINT_NAMES,
    Claim,
    NoSumError,
    Plan,
    assumptions_of,
    case_name,
    denominators_of,
    facts_of,
    general_points,
    nonsingularity_of,
    reference_sum,
    symbols_of,
    terms_of,
    with_parameters,
)
from fracalg.curves.result import CurveResult
from fracalg.curves.verification import require_options, verify
from fracalg.errors import InputError, LimitError, TimeLimitError
from fracalg.prover.tracing.functions import Assumptions, read_assumptions
from fracalg.prover.tracing.paths import Path, explore
from fracalg.prover.tracing.run import Run
from fracalg.terms import Term, graph


def verify_addition(
    add: Callable[..., Any],
    curve: Curve,
    coordinates: str | Coordinates = "affine",
    *,
    assume: Assumptions = (),
    timeout: float | None = 60,
    jobs: int = 1,
    executor: Executor | None = None,
) -> CurveResult:
    """Decide whether add(P, Q) is P + Q for all points that satisfy the assumptions.

    These may speak of the coordinates X1, ..., Z2, of the affine x1, ..., y2, and of the curve's parameters.
    A name with no number stands for each point. `timeout` is for each path.
    """
    started = time.monotonic()
    require_options(timeout, jobs)
    plan = _Planner("addition", add, 2, curve, coordinates, assume).plan(timeout)
    return verify(plan, started, timeout, jobs, executor)


def verify_doubling(
    double: Callable[..., Any],
    curve: Curve,
    coordinates: str | Coordinates = "affine",
    *,
    assume: Assumptions = (),
    timeout: float | None = 60,
    jobs: int = 1,
    executor: Executor | None = None,
) -> CurveResult:
    """Decide whether double(P) is P + P. The options are those of `verify_addition`."""
    started = time.monotonic()
    require_options(timeout, jobs)
    plan = _Planner("doubling", double, 1, curve, coordinates, assume).plan(timeout)
    return verify(plan, started, timeout, jobs, executor)


class _Planner:
    def __init__(
        self,
        law: str,
        function: Callable[..., Any],
        arity: int,
        curve: Curve,
        coordinates: object,
        assume: Assumptions,
    ) -> None:
        self.law = law
        self.curve = curve
        self.coordinates = read_coordinates(coordinates)
        self.suffixes = "12"[:arity]
        self.stems = list(dict.fromkeys([*self.coordinates.names, *self.coordinates.affine_names]))
        names = [stem + suffix for suffix in (*self.suffixes, "") for stem in self.stems]
        require_curve(curve, names)
        if len(set(names)) < len(names):
            raise InputError(f"the names {' '.join(self.stems)} clash once the points' numbers are appended")
        self.coordinates.require_parameters(curve.parameters)
        self.function = with_parameters(function, arity, curve)
        known = [*names, *curve.parameters]
        stated = read_assumptions(assume, known, curve.over, law)
        if unknown := [name for name in stated.variables if name not in known]:
            raise InputError(f"an assumption speaks of {unknown[0]}, which is none of {', '.join(known)}")
        self.stated = stated.hypotheses
        self.assumed = [self._numbered(fact, suffix) for fact in self.stated for suffix in self.suffixes]

    def plan(self, timeout: float | None) -> Plan:
        curve = self.curve
        cases = general_points(curve, self.coordinates, self.suffixes)
        lacking = [
            *self.coordinates.affine_names,
            *(self.coordinates.names * self.coordinates.infinity_is_none),
        ]
        mentioned = graph.variable_names(self.assumed)
        finite = [
            place
            for place, suffix in enumerate(self.suffixes)
            if any(stem + suffix in mentioned for stem in lacking)
        ]
        assumptions = [*assumptions_of(curve), *map(str, self.stated)]
        if curve.has_infinity:
            assumptions += [
                f"{POINT_NAMES[place]} is finite, since infinity lacks these coordinates" for place in finite
            ]
        plan = Plan(curve, self.law, self.coordinates, assumptions, [self.law], has_reference=True)
        plan.conditions = denominators_of(curve, self.suffixes)
        cases = [inputs for inputs in cases if all(inputs[place].affine for place in finite)]
        # A function can tell one object from two equal ones, with `P is Q`.
        cases += [(inputs[0], inputs[0]) for inputs in cases if inputs[0].coordinates and _alike(inputs)]
        try:
            for inputs in cases:
                self._add_case(plan, inputs, timeout)
        except (LimitError, TimeLimitError) as error:
            plan.unfinished[self.law] = str(error)
        return plan

    def _numbered(self, fact: Term, suffix: str) -> Term:
        return graph.substitute(
            fact, {graph.variable(stem): graph.variable(stem + suffix) for stem in self.stems}
        )

    def _add_case(self, plan: Plan, inputs: Sequence[Input], timeout: float | None) -> None:
        values = {
            graph.variable(stem + suffix): term
            for point, suffix in zip(inputs, self.suffixes, strict=True)
            for stems, terms in (
                (self.coordinates.affine_names, point.affine),
                (self.coordinates.names, point.coordinates),
            )
            for stem, term in zip(stems, terms or (), strict=False)
        }
        assumed = dict.fromkeys(graph.substitute(fact, values) for fact in self.assumed)
        given = [*facts_of(self.curve, inputs), *nonsingularity_of(self.curve), *assumed]
        case = case_name(inputs)
        if len(inputs) == 2 and inputs[0] is inputs[1]:
            case += ", P is Q"
        references = explore(partial(self._reference, inputs), given, self.curve.over, None, trusted=True)
        plan.add_coverage(self.law, references)
        for reference in references:
            if reference.error:
                plan.add_path(self.law, case, inputs, given, reference)
            elif reference.value != OUTSIDE:
                known = [*given, *reference.facts]
                # Coordinates of one's own may describe nothing but infinity.
                is_own = self.coordinates not in BUILT_IN.values()
                if self.stated or (is_own and all(point.affine for point in inputs)):
                    plan.domains.append(known)
                traced = partial(self._claim, inputs, reference)
                paths = explore(traced, known, self.curve.over, timeout, style=plan.style)
                plan.add(self.law, case + _relation(inputs, reference), inputs, known, paths, reference.value)

    def _reference(self, inputs: Sequence[Input], run: Run) -> Any:
        try:
            total = reference_sum(
                self.curve, symbols_of(inputs[0].affine, run), symbols_of(inputs[-1].affine, run), run
            )
        except NoSumError:
            return OUTSIDE
        return terms_of(total, BUILT_IN["affine"], run)

    def _claim(self, inputs: Sequence[Input], reference: Path[Terms], run: Run) -> Claim:
        points = {id(point): symbols_of(point.coordinates, run) for point in inputs}
        result = terms_of(self.function(run, *(points[id(point)] for point in inputs)), self.coordinates, run)
        goal = self.coordinates.represents(result, reference.value)
        return Claim(goal, result, reference.value, ("the result", "P + Q" if len(inputs) == 2 else "2 P"))


def _alike(inputs: Sequence[Input]) -> bool:
    return len(inputs) == 2 and (inputs[0].affine is None) == (inputs[1].affine is None)


def _relation(inputs: Sequence[Input], reference: Path[Terms]) -> str:
    """Which case of the curve's law this is. Its first test is whether the points have one x."""
    if not any(step.is_shown for step in reference.steps):
        return ""
    if inputs[0] is inputs[-1]:
        return ", P = -P" if reference.value is None else ", P != -P"
    if reference.facts[0].op == graph.UNEQUAL:
        return ", x1 != x2"
    return ", Q = -P" if reference.value is None else ", Q = P != -P"
