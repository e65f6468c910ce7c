"""Decides a statement over fields: a guess, the test for vacuity, the search, and then the conditions."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from fracalg import _clock
from fracalg._workers.timed import run_within
from fracalg.errors import CertificateError, LimitError, TimeLimitError, WorkerError
from fracalg.kernel.certificate import check_proof
from fracalg.prover.conditions import Divisors, normalised_difference
from fracalg.prover.counterexample import Counterexample, counterexample_at
from fracalg.prover.result import MAY_BE_VACUOUS, REFUTED, UNKNOWN, VACUOUS, Result, listed, proved
from fracalg.prover.sampling import goal_at_random
from fracalg.prover.search.characteristics import Finding, search
from fracalg.prover.search.witnesses import guessed_counterexample
from fracalg.terms import graph
from fracalg.terms.graph import Term
from fracalg.terms.integers import integer_from_text, integer_to_text
from fracalg.terms.statement import Statement

_GUESSES = 24
# The test for vacuity comes first if it is this quick. Otherwise it gets a share of the time afterwards.
_SECONDS_BEFORE_THE_PROOF = 0.25
_SHARE_AFTER_THE_PROOF = 0.1


def decide_in_fields(statement: Statement, identity: dict[str, Any] | None, explain: bool) -> Result:
    """`identity` is a one-step proof that the kernel may accept."""
    may_be_vacuous = explain and bool(statement.hypotheses or statement.divisors)
    if not (statement.hypotheses or statement.functions):
        holds = goal_at_random(statement)
        may_be_vacuous &= holds is None  # a divisor that is not zero at one point is not the zero function
        variables = [*map(graph.variable, statement.variables)]
        if (
            holds is False
            and (found := guessed_counterexample(statement, variables, range(_GUESSES))) is not None
        ):
            return _refuted(statement, found, explain)
    if may_be_vacuous:
        with _clock.optional(0.25, _SECONDS_BEFORE_THE_PROOF):
            early, may_be_vacuous = _without_goal(statement), False
        if not may_be_vacuous and early is not None:
            return _refuted(statement, early, explain) if isinstance(early, Counterexample) else early
    result = _with_goal(statement, identity, explain)
    if may_be_vacuous and result:
        with _clock.optional(_SHARE_AFTER_THE_PROOF):
            late = _without_goal(statement)
            return late if isinstance(late, Result) else result
        return replace(result, reason="\n".join(filter(None, [result.reason, MAY_BE_VACUOUS])))
    return result


def are_contradictory(hypotheses: Sequence[Term], over: str | int, timeout: float | None) -> bool:
    """Whether the search, unchecked, soon finds the formulas contradictory in every such field."""
    try:
        return run_within(timeout, _has_no_point, Statement(graph.any_of(), tuple(hypotheses), over))
    except (TimeLimitError, LimitError, WorkerError):
        return False


def _has_no_point(statement: Statement) -> bool:
    proof = search(statement, with_goal=False).proof
    return proof is not None and "excluded" not in proof


def _without_goal(statement: Statement) -> Result | Counterexample | None:
    """The result if the hypotheses are contradictory. Their first small point may refute the goal."""
    finding = search(statement, with_goal=False)
    if finding.proof is not None:
        theorem = check_proof(statement, finding.proof)
        return _vacuous(statement, theorem.used_hypotheses, theorem.excluded_characteristics)
    with contextlib.suppress(LimitError):
        found = _counterexample(finding)
        if found is not None and not found.equations:
            return found
    return None


def _with_goal(statement: Statement, identity: dict[str, Any] | None, explain: bool) -> Result:
    divisors = Divisors(statement) if explain and statement.divisors else None
    vanishing = sorted(divisors.vanishing) if divisors else []
    result = None
    if identity:
        identity |= {"excluded": [*map(integer_to_text, vanishing)]} if vanishing else {}
        with contextlib.suppress(CertificateError):  # the sides only had one value at the sample
            result = proved(statement, identity, explain)
    if result is None:
        _clock.enter_phase("searching for a proof")
        finding = search(statement, build_point=True, excluded=vanishing)
        if finding.proof is None:
            return _refuted(statement, _counterexample(finding), explain)
        result = proved(statement, finding.proof, explain)
        result = replace(result, unproved_characteristics=tuple(finding.unproved))
        if explain and result.reason:  # the proof did not need the goal
            used = set(range(len(statement.hypotheses))).difference(result.unused_hypotheses)
            primes = {
                *result.excluded_characteristics,
                *map(integer_from_text, finding.proof.get("primes", ())),
            }
            return _vacuous(statement, tuple(sorted(used)), tuple(sorted(primes)))
    if divisors is None:
        return result
    conditions, served = divisors.conditions(result.excluded_characteristics)
    unused = tuple(place for place in result.unused_hypotheses if place not in served)
    reason = f"{divisors.unfactored} divisors were too large to factor" if divisors.unfactored else ""
    return replace(result, reason=reason, conditions=conditions, unused_hypotheses=unused)


def _refuted(statement: Statement, found: Counterexample | None, explain: bool) -> Result:
    if found is None:
        return Result(statement, UNKNOWN, "the point that the search found is no counterexample")
    difference = normalised_difference(statement) if explain else None
    return Result(statement, REFUTED, counterexample=found, difference=difference)


def _vacuous(statement: Statement, conflict: tuple[int, ...], excluded: tuple[int, ...]) -> Result:
    reason = "a divisor is always zero"
    if conflict:
        reason = "no values satisfy the hypotheses" + " with every divisor non-zero" * bool(
            statement.divisors
        )
    if excluded:
        reason += f", except perhaps in characteristic {listed(excluded)}"
    return Result(statement, VACUOUS, reason, conflict=conflict)


def _counterexample(finding: Finding) -> Counterexample | None:
    point, problem = finding.point, finding.problem
    if point is None or not point.values:
        return None
    values = {term: point.values[number] for number, term in enumerate(problem.variables)}
    return counterexample_at(problem.statement, point.field, values)
