"""Checks one step of Montgomery's ladder: a doubling, and an addition of points with a known difference."""

from __future__ import annotations

import reprlib
from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import Any

from fracalg.curves.addition import _AdditionPlan
from fracalg.curves.coordinates import Coordinates, Terms
from fracalg.curves.models import Curve, Montgomery, require_curve
from fracalg.curves.obligations import OUTSIDE, Claim, Inputs, reference_sum, symbols_of
from fracalg.curves.result import CurveResult
from fracalg.curves.verification import verify
from fracalg.errors import InputError, OperandError
from fracalg.prover.tracing.functions import Assumptions, reusable
from fracalg.prover.tracing.paths import Path
from fracalg.prover.tracing.run import Reading, Run, Trust

LINE = Coordinates("X Z", x="X/Z", infinity="Z = 0 and X != 0")
_LAWS = ("doubling", "addition")


def verify_ladder_step(
    step: Callable[..., Any],
    curve: Curve,
    coordinates: str | Coordinates = LINE,
    *,
    assume: Assumptions = (),
    timeout: float | None = 60,
    jobs: int = 1,
    executor: Executor | None = None,
    trust: Trust | None = None,
) -> CurveResult:
    """Decide whether step(P, Q, R) is (2 P, P + Q), where the difference R = Q - P is finite.

    By default a point is (X, Z), with x = X/Z. On a Montgomery curve, R is then not (0, 0) either.
    The options are those of `verify_addition`, and the coordinates of R have the number 3.
    """
    plan = partial(_LadderPlan, step, coordinates, reusable(assume), timeout)
    return verify(plan, curve, trust, timeout, jobs, executor)


class _LadderPlan(_AdditionPlan):
    def __init__(
        self,
        step: Callable[..., Any],
        coordinates: object,
        assume: Assumptions,
        timeout: float | None,
        curve: Curve,
        reading: Reading,
    ) -> None:
        require_curve(curve, ())
        if coordinates is LINE and not curve.has_infinity:
            raise InputError("on this curve x alone has no ladder; give the coordinates")
        self.avoids_origin = coordinates is LINE and isinstance(curve, Montgomery)
        super().__init__("ladder step", step, coordinates, assume, timeout, curve, reading, _LAWS)

    def _cases(self) -> list[Inputs]:
        cases = [inputs for inputs in super()._cases() if inputs[2].affine]
        self.assumptions.append("R = Q - P is finite" + ", and is not (0, 0)" * self.avoids_origin)
        return cases

    def _reference(self, law: str, inputs: Inputs, run: Run) -> Any:
        P, Q, R = (symbols_of(point.affine, run) for point in inputs)
        negative = P and self.curve.negate(P)
        if reference_sum(self.curve, Q, negative, run) != R:
            return OUTSIDE
        if self.avoids_origin and all(part == 0 for part in R[: len(R) // 2]):
            return OUTSIDE
        return self._affine(reference_sum(self.curve, P, P if law == "doubling" else Q, run), run)

    def _claim(self, law: str, inputs: Inputs, reference: Path[Terms], run: Run) -> Claim:
        both = self._call(inputs, run)
        if not (isinstance(both, tuple | list) and len(both) == 2):
            raise OperandError(f"a ladder step must return two points, not {reprlib.repr(both)}")
        result = self._terms(both[_LAWS.index(law)], run)
        goal = self.coordinates.represents(result, reference.value)
        labels = ("the first result", "2 P") if law == "doubling" else ("the second result", "P + Q")
        return Claim(goal, result, reference.value, labels)
