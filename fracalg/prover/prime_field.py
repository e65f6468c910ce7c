"""Decides, where it can, whether a statement that fails in an extension also fails over the prime field."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from fracalg.prover.counterexample import Counterexample
from fracalg.prover.decide import decide_within
from fracalg.prover.result import Result
from fracalg.prover.tracing.witness import value_at
from fracalg.prover.values import prime_field, whole_coefficients
from fracalg.terms import Statement, Term, graph
from fracalg.terms.graph import ONE, ZERO
from fracalg.terms.ratios import Ratio
from fracalg.terms.statement import read_over

_MOST_ROUNDS = 12


def over_prime_field(
    statement: Statement, found: Counterexample, invariants: Callable[[], list[Ratio]]
) -> Result:
    """If the result is "proved", the prime field has no counterexample.

    For the rationals it asks again and again, and rules out each irrational value that it meets. A family of
    faults has endless values of each variable, but the value of one of its `invariants` comes again.
    """
    if found.characteristic:
        return decide_within(
            replace(statement, over=read_over(prime_field(found.characteristic))), explain=False
        )
    variables, ratios = [(graph.variable(name), ONE) for name in found], invariants()
    seen: set[Term] = set()
    for _ in range(_MOST_ROUNDS):
        denials = _denials(ratios, found)
        added = [denial for denial in denials if denial in seen] or _denials(variables, found)
        seen.update(denials)
        statement = replace(statement, hypotheses=(*statement.hypotheses, *added), labels=())
        result = decide_within(statement, explain=False)
        if result.counterexample is None or not result.counterexample.equations:
            break
        found = result.counterexample
    return result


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
