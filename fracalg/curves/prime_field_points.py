"""Asks whether a fault that shows in an extension also shows at points over the prime field."""

from __future__ import annotations

from typing import Any

from fracalg.curves.models import Curve
from fracalg.curves.obligations import Obligation, symbols_of, terms_of
from fracalg.prover import Counterexample, Result
from fracalg.prover.prime_field import over_prime_field
from fracalg.prover.tracing.paths import explore
from fracalg.prover.tracing.run import Run
from fracalg.terms.ratios import Ratio, as_ratio


def without_algebraic_values(curve: Curve, obligation: Obligation, found: Counterexample) -> Result:
    if curve.is_quadratic:  # the points lie in the curve's own field
        return Result(obligation.statement, "refuted", counterexample=found)
    return over_prime_field(obligation.statement, found, lambda: _invariants(curve, obligation))


def _invariants(curve: Curve, obligation: Obligation) -> list[Ratio]:
    """What is constant where Q is P or -P moved by a fixed point, or turned by an automorphism."""
    points = [point.affine for point in obligation.inputs[:2] if point.affine]
    if len(set(points)) < 2:
        return []

    def sum_and_difference(run: Run) -> list[Any]:
        P, Q = (symbols_of(point, run) for point in points)
        return [terms_of(curve.add(P, R), run) for R in (Q, curve.negate(Q))]

    generic = explore(sum_and_difference, over=curve.over, trusted=True)[-1].value or []
    return [(points[1][0], points[0][0]), *(as_ratio(point[0]) for point in generic)]
