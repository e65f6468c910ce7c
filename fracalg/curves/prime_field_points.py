"""Decides, where it can, whether a fault that shows in an extension also shows over the prime field."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from fracalg.curves.models import Curve
from fracalg.curves.obligations import Obligation, symbols_of, terms_of
from fracalg.prover import Counterexample, Result
from fracalg.prover.decide import decide_within
from fracalg.prover.tracing.paths import explore
from fracalg.prover.tracing.run import ZERO, Run
from fracalg.prover.tracing.witness import value_at
from fracalg.prover.values import whole_coefficients
from fracalg.terms import Term, graph
from fracalg.terms.ratios import Ratio, as_ratio

_MOST_ROUNDS = 12


def without_algebraic_values(curve: Curve, obligation: Obligation, found: Counterexample) -> Result:
    """Ask again, and rule out each value that is not in the prime field. This loses none of its points.

    So if the result is "proved", the prime field has no counterexample.
    """
    statement = obligation.statement
    variables = [(graph.variable(name), graph.number(1)) for name in found]
    invariants = _invariants(curve, obligation)
    seen: set[Term] = set()
    for _ in range(_MOST_ROUNDS):
        # A family of faults has endless values of each variable, but an invariant's value comes again.
        denials = _denials(invariants, found)
        added = [denial for denial in denials if denial in seen] or _denials(variables, found)
        seen.update(denials)
        statement = replace(statement, hypotheses=(*statement.hypotheses, *added), labels=())
        result = decide_within(statement, explain=False)
        if result.counterexample is None or not result.counterexample.equations:
            break
        found = result.counterexample
    return result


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


def _denials(ratios: list[Ratio], found: Counterexample) -> list[Term]:
    """For each ratio whose value here is not in the prime field: that it has no such value."""
    denials = []
    for above, below in ratios:
        divisor = value_at(found, below)
        if divisor and len(minimal := _minimal_polynomial(value_at(found, above) / divisor)) > 2:
            monomials = [
                ([(above, power), (below, len(minimal) - 1 - power)], c)
                for power, c in enumerate(minimal)
                if c
            ]
            denials.append(
                graph.any_of(graph.equal(below, ZERO), graph.unequal(graph.polynomial(monomials), ZERO))
            )
    return denials


def _minimal_polynomial(value: Any) -> list[int]:
    return whole_coefficients(value.parent.base, value.parent.minimal_polynomial(value.raw))
