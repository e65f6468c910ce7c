"""The group laws, as Python functions that are traced through the addition."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from functools import partial
from typing import Any

from fracalg.curves.coordinates import AFFINE, Terms
from fracalg.curves.models import Curve, Point, require_curve
from fracalg.curves.obligations import (
    Claim,
    Inputs,
    Plan,
    case_name,
    reference_sum,
    symbols_of,
    terms_of,
    with_parameters,
)
from fracalg.curves.result import CurveResult
from fracalg.curves.verification import verify
from fracalg.errors import InputError, LimitError, TimeLimitError
from fracalg.prover.tracing.functions import reusable
from fracalg.prover.tracing.run import Reading, Run, Trust
from fracalg.terms import Statement, Term, graph


class _Laws:
    """Each law takes points and returns what it claims of them."""

    def __init__(self, curve: Curve, addition: Callable[..., Point] | None, run: Run) -> None:
        self.curve = curve
        self.addition = addition
        self.run = run
        self.neutral = symbols_of(self._terms(curve.neutral), run)

    def closure(self, P: Point, Q: Point) -> Claim:
        total = self._terms(self.add(P, Q))
        return Claim(self._is_on_the_curve(total), total, None, ("P + Q, which is off the curve,",))

    def one_object_twice(self, P: Point) -> Claim:
        """A function can tell one object from two equal ones, with `P is Q`."""
        return self._equal(self.add(P, P), self.add(P, P and (P[0], P[1])), "P + P", "P + (a copy of P)")

    def left_identity(self, P: Point) -> Claim:
        return self._equal(self.add(self.neutral, P), P, "O + P", "P")

    def right_identity(self, P: Point) -> Claim:
        return self._equal(self.add(P, self.neutral), P, "P + O", "P")

    def negative_is_a_point(self, P: Point) -> Claim:
        negative = self._negative(P)
        return Claim(self._is_on_the_curve(negative), negative, None, ("-P, which is off the curve,",))

    def inverse(self, P: Point) -> Claim:
        return self._equal(
            self.add(P, symbols_of(self._negative(P), self.run)), self.neutral, "P + (-P)", "O"
        )

    def commutativity(self, P: Point, Q: Point) -> Claim:
        return self._equal(self.add(P, Q, "P + Q"), self.add(Q, P, "Q + P"), "P + Q", "Q + P")

    def associativity(self, P: Point, Q: Point, R: Point) -> Claim:
        left = self.add(self.add(P, Q, "P + Q"), R, "(P + Q) + R")
        right = self.add(P, self.add(Q, R, "Q + R"), "P + (Q + R)")
        return self._equal(left, right, "(P + Q) + R", "P + (Q + R)")

    def add(self, P: Point, Q: Point, stage: str = "") -> Any:
        self.run.stage = stage
        if self.addition is None:
            return reference_sum(self.curve, P, Q, self.run)
        if not self.curve.has_infinity:
            # Only the curve's own denominators may be taken as non-zero.
            reference_sum(self.curve, P, Q, self.run)
        return symbols_of(self._terms(self.addition(self.run, P, Q)), self.run)

    def _negative(self, P: Point) -> Terms:
        return self._terms(P and self.curve.negate(P))

    def _terms(self, point: object) -> Terms:
        return terms_of(point, self.run)

    def _equal(self, left: Point, right: Point, *labels: str) -> Claim:
        result, expected = self._terms(left), self._terms(right)
        goal = graph.all_of() if result == expected else AFFINE.represents(result, expected)
        return Claim(goal, result, expected, labels)

    def _is_on_the_curve(self, point: Terms) -> Term | None:
        if point is None:
            return graph.all_of() if self.curve.has_infinity else None
        return self.curve.equation(*point)


_CHECKS: dict[str, list[Callable[..., Claim]]] = {
    "closure": [_Laws.closure],
    "identity": [_Laws.left_identity, _Laws.right_identity],
    "inverse": [_Laws.negative_is_a_point, _Laws.inverse],
    "commutativity": [_Laws.commutativity],
    "associativity": [_Laws.associativity],
}
LAWS = tuple(_CHECKS)


def verify_group_law(
    curve: Curve,
    add: Callable[..., Point] | None = None,
    *,
    laws: str | Iterable[str] = LAWS,
    nonsingular: bool = True,
    timeout: float | None = 60,
    jobs: int = 1,
    executor: Executor | None = None,
    trust: Trust | None = None,
) -> CurveResult:
    """Prove that the curve's points form a commutative group under `curve.add`, or under an affine `add`.

    With `nonsingular=False`, the parameters may make the curve singular. `timeout` is for each path.
    """
    return verify(
        partial(_plan, add, reusable(laws), nonsingular, timeout), curve, trust, timeout, jobs, executor
    )


def group_law_statements(
    curve: Curve, *, laws: str | Iterable[str] = LAWS, nonsingular: bool = True
) -> list[Statement]:
    """The statements, one for each path, that `verify_group_law` must prove."""
    plan = _plan(None, laws, nonsingular, None, curve, Reading())
    return [obligation.statement for obligation in plan.obligations]


def _plan(
    add: Callable[..., Point] | None,
    laws: str | Iterable[str],
    nonsingular: bool,
    timeout: float | None,
    curve: Curve,
    reading: Reading,
) -> Plan:
    require_curve(curve, [stem + suffix for stem in "xy" for suffix in "123"])
    chosen = list(laws) if isinstance(laws, Iterable) and not isinstance(laws, str) else [laws]
    if not chosen or any(law not in LAWS for law in chosen):
        raise InputError(f"laws must be some of {', '.join(LAWS)}, not {laws!r}")
    if add is not None and curve.is_quadratic:
        raise InputError("over GF(p^2), check your addition with verify_addition; the laws then hold for it")
    addition = None if add is None else with_parameters(add, 2, curve, must_reduce=True)
    plan = Plan(curve, "group law", AFFINE, [law for law in LAWS if law in chosen], nonsingular, reading)
    # A discriminant in the parameters is a large polynomial, which few paths need.
    plan.seldom_needed = plan.smooth if curve.parameters else []

    def claim(check: Callable[..., Claim], inputs: Inputs, run: Run) -> Claim:
        return check(_Laws(curve, addition, run), *(symbols_of(point.coordinates, run) for point in inputs))

    for law in plan.laws:
        for check in _CHECKS[law] + [_Laws.one_object_twice] * (add is not None and law == "closure"):
            for inputs in plan.general_points(check.__code__.co_argcount - 1):
                traced, given = partial(claim, check, inputs), plan.facts_of(inputs)
                try:
                    paths = plan.paths(law, traced, given, timeout=timeout, trusted=add is None)
                except (LimitError, TimeLimitError) as error:
                    plan.unfinished[law] = str(error)
                    break
                for path in paths:
                    plan.add(law, case_name(inputs), inputs, given, path)
    return plan
