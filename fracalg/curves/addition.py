"""Checks a user's addition or doubling against the curve's own, for all inputs."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import Any

from fracalg import _clock
from fracalg._workers.timed import time_limit
from fracalg.curves.coordinates import BUILT_IN, Coordinates, Terms, read_coordinates
from fracalg.curves.models import Curve, require_curve
from fracalg.curves.obligations import (
    POINT_NAMES,
    Claim,
    Inputs,
    Plan,
    case_name,
    reference_sum,
    symbols_of,
    terms_of,
    with_parameters,
)
from fracalg.curves.quadratic.restriction import SpreadCoordinates, SpreadCurve
from fracalg.curves.result import CurveResult
from fracalg.curves.verification import verify
from fracalg.errors import InputError, LimitError, TimeLimitError
from fracalg.prover.fields import are_contradictory
from fracalg.prover.tracing.functions import Assumptions, read_assumptions, reusable
from fracalg.prover.tracing.paths import Path
from fracalg.prover.tracing.run import Reading, Run, Trust
from fracalg.prover.tracing.symbols import term_of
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
    trust: Trust | None = None,
) -> CurveResult:
    """Decide whether add(P, Q) is P + Q for all points that satisfy the assumptions.

    These may speak of the coordinates X1, ..., Z2, of the affine x1, ..., y2, and of the curve's parameters.
    A name with no number stands for each point. `timeout` is for each path.
    `trust={inv: "inverse"}` takes a function that `add` calls as the inverse modulo p, without tracing it.
    """
    plan = partial(_AdditionPlan, "addition", add, coordinates, reusable(assume), timeout)
    return verify(plan, curve, trust, timeout, jobs, executor)


def verify_doubling(
    double: Callable[..., Any],
    curve: Curve,
    coordinates: str | Coordinates = "affine",
    *,
    assume: Assumptions = (),
    timeout: float | None = 60,
    jobs: int = 1,
    executor: Executor | None = None,
    trust: Trust | None = None,
) -> CurveResult:
    """Decide whether double(P) is P + P. The options are those of `verify_addition`."""
    plan = partial(_AdditionPlan, "doubling", double, coordinates, reusable(assume), timeout)
    return verify(plan, curve, trust, timeout, jobs, executor)


class _AdditionPlan(Plan):
    has_reference = True

    def __init__(
        self,
        law: str,
        function: Callable[..., Any],
        coordinates: object,
        assume: Assumptions,
        timeout: float | None,
        curve: Curve,
        reading: Reading,
        laws: Sequence[str] = (),
    ) -> None:
        system = read_coordinates(coordinates)
        if isinstance(curve, Curve) and curve.is_quadratic:
            curve = SpreadCurve(curve)
            system = SpreadCoordinates(system, curve.modulus)
        self.suffixes = {"doubling": "1", "addition": "12"}.get(law, "123")
        stems = list(dict.fromkeys([*system.names, *system.affine_names]))
        names = [stem + suffix for suffix in (*self.suffixes, "") for stem in stems]
        require_curve(curve, names)
        if len(set(names)) < len(names):
            raise InputError(f"the names {' '.join(stems)} clash once the points' numbers are appended")
        system.require_parameters(curve.parameters)
        self.function = with_parameters(function, len(self.suffixes), curve)
        super().__init__(curve, law, system, laws or [law], nonsingular=True, reading=reading)
        try:
            with time_limit(timeout):
                _clock.enter_phase("reading the assumptions")
                self._assume(assume, [*names, *curve.parameters], stems)
            for each, inputs in itertools.product(self.laws, self._cases()):
                self._add_case(each, inputs, timeout)
        except (LimitError, TimeLimitError) as error:
            self.unfinished = dict.fromkeys(self.laws, str(error))

    def _assume(self, assume: Assumptions, known: list[str], stems: list[str]) -> None:
        stated = read_assumptions(assume, known, self.curve.over, self.title)
        if unknown := [name for name in stated.variables if name not in known]:
            raise InputError(f"an assumption speaks of {unknown[0]}, which is none of {', '.join(known)}")
        self.assumptions += map(str, stated.hypotheses)
        self.assumed = [
            graph.substitute(fact, {graph.variable(stem): graph.variable(stem + suffix) for stem in stems})
            for fact in stated.hypotheses
            for suffix in self.suffixes
        ]

    def _cases(self) -> list[Inputs]:
        system, cases = self.coordinates, self.general_points(len(self.suffixes))
        lacking = [*system.affine_names, *(system.names * system.infinity_is_none)]
        mentioned = graph.variable_names(self.assumed)
        for place, (name, suffix) in enumerate(zip(POINT_NAMES, self.suffixes, strict=False)):
            if self.curve.has_infinity and any(stem + suffix in mentioned for stem in lacking):
                self.assumptions.append(f"{name} is finite, since infinity lacks these coordinates")
                cases = [inputs for inputs in cases if inputs[place].affine]
            if self.assumed and self.curve.has_infinity:
                infinite = (self._given(inputs) for inputs in cases if not inputs[place].affine)
                contradicts = self.contradicts or are_contradictory
                self.left_out += [name] * all(contradicts(facts, self.curve.over, 1) for facts in infinite)
        return cases

    def _given(self, inputs: Inputs) -> list[Term]:
        values = {graph.variable(name): term for name, term in self.terms_by_name(inputs).items()}
        assumed = dict.fromkeys(graph.substitute(fact, values) for fact in self.assumed)
        return [*self.facts_of(inputs), *assumed]

    def _add_case(self, law: str, inputs: Inputs, timeout: float | None) -> None:
        given, case = self._given(inputs), case_name(inputs)
        for reference in self.paths(law, partial(self._reference, law, inputs), given, trusted=True):
            if reference.error:
                self.add(law, case, inputs, given, reference)
                continue
            known = [*given, *reference.facts]
            # Coordinates of one's own may describe nothing but infinity.
            is_own = getattr(self.coordinates, "whole", self.coordinates) not in BUILT_IN.values()
            if self.assumed or (is_own and all(point.affine for point in inputs)):
                self.domains.append(known)
            traced = partial(self._claim, law, inputs, reference)
            for path in self.paths(law, traced, known, timeout=timeout):
                self.add(law, case + _relation(inputs, reference), inputs, known, path, reference.value)

    def _reference(self, law: str, inputs: Inputs, run: Run) -> Terms:
        P, Q = symbols_of(inputs[0].affine, run), symbols_of(inputs[-1].affine, run)
        return self._affine(reference_sum(self.curve, P, Q, run), run)

    def _affine(self, point: Any, run: Run) -> Terms:
        return point and tuple(term_of(value, run) for value in point)

    def _call(self, inputs: Inputs, run: Run) -> Any:
        return self.function(run, *(symbols_of(point.coordinates, run) for point in inputs))

    def _terms(self, point: Any, run: Run) -> Terms:
        point = self.curve.flat(point) if isinstance(self.curve, SpreadCurve) else point
        return terms_of(point, run, self.coordinates)

    def _claim(self, law: str, inputs: Inputs, reference: Path[Terms], run: Run) -> Claim:
        result = self._terms(self._call(inputs, run), run)
        goal = self.coordinates.represents(result, reference.value)
        return Claim(goal, result, reference.value, ("the result", "P + Q" if len(inputs) == 2 else "2 P"))


def _relation(inputs: Inputs, reference: Path[Terms]) -> str:
    """Which case of the curve's law this is. Its first test is whether the points have one x."""
    if len(inputs) > 2 or not any(step.is_shown for step in reference.steps):
        return ""
    if inputs[0] is inputs[-1]:
        return ", P = -P" if reference.value is None else ", P != -P"
    if reference.facts[0].op == graph.UNEQUAL:
        return ", x1 != x2"
    return ", Q = -P" if reference.value is None else ", Q = P != -P"
