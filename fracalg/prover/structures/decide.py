"""Decides a statement over rings, semirings or monoids, cheap paths first."""

from __future__ import annotations

import contextlib
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from fracalg import _clock, limits
from fracalg.errors import CertificateError, LimitError
from fracalg.kernel.certificate import check_proof
from fracalg.kernel.horner import Arithmetic
from fracalg.prover.result import MAY_BE_VACUOUS, REFUTED, VACUOUS, Result, proved
from fracalg.prover.structures.refutation import ConsistentError, Refutation
from fracalg.terms import graph
from fracalg.terms.printing import abbreviate
from fracalg.terms.statement import Statement

if TYPE_CHECKING:
    from fracalg.prover.counterexample import Counterexample

_FIRST_EFFORT = 100_000
_GROWTH = 8
# Evaluating a subterm in a structure is this much slower than a unit of the search's work.
_EVALUATION_COST = 16


def decide_in_structures(statement: Statement, identity: dict[str, Any] | None, explain: bool) -> Result:
    """`identity` is a one-step proof that the kernel may accept. For words, only their letters agree."""
    result = None
    if identity:
        with contextlib.suppress(CertificateError, LimitError):
            result = proved(statement, identity, explain)
    if result is None:
        found = _search(statement, with_goal=True)
        if not isinstance(found, dict):
            return _refuted(statement, found) if explain else Result(statement, REFUTED, counterexample=found)
        result = proved(statement, found, explain)
    # Equations alone never conflict: they all hold in the structure with one element.
    if not (explain and any(term.op == graph.UNEQUAL for term in graph.walk(statement.hypotheses))):
        return result
    with _clock.optional(0.25):
        # A reason says that the proof did not need the goal.
        without_goal = found if result.reason else _search(statement, with_goal=False)
        if not isinstance(without_goal, dict):
            return result
        reason = f"no values in any {statement.over} satisfy the hypotheses"
        return Result(
            statement, VACUOUS, reason, conflict=check_proof(statement, without_goal).used_hypotheses
        )
    return replace(result, reason=MAY_BE_VACUOUS)


def _search(statement: Statement, with_goal: bool) -> dict[str, Any] | Counterexample:
    """A proof and a counterexample are sought by turns, since either search may go on for ever."""

    def find_point(effort: int) -> Counterexample | None:
        # Models are loaded only now, so that a proof needs no FLINT.
        from fracalg.prover.structures.points import Points

        return Points(claim).find(effort // _EVALUATION_COST)

    claim = statement if with_goal else replace(statement, goal=graph.unequal(graph.ONE, graph.ONE))
    effort, most = _FIRST_EFFORT, limits.get("kernel_work")
    if not with_goal and (point := find_point(effort)) is not None:
        return point
    while True:
        arithmetic = Arithmetic()
        arithmetic.work_left = min(effort, most)
        try:
            refutation = Refutation(statement, arithmetic)
            contradiction = refutation.run(with_goal)
        except LimitError as error:
            if (point := find_point(effort // 4 if effort > _FIRST_EFFORT else effort)) is not None:
                return point
            if effort >= most or "kernel_work" not in str(error):
                raise
            effort *= _GROWTH
            continue
        except ConsistentError as consistent:
            if (point := find_point(_FIRST_EFFORT)) is not None:
                return point
            from fracalg.prover.structures.quotient import refuted_by

            arithmetic.work_left = most
            return refuted_by(consistent.rules, claim, statement)
        arithmetic.work_left = most
        return refutation.write(contradiction)


def _refuted(statement: Statement, found: Counterexample) -> Result:
    """With the normal forms of the goal's sides, if they are small."""
    result = Result(statement, REFUTED, counterexample=found)
    if statement.goal.op not in graph.RELATIONS:
        return result
    arithmetic = Arithmetic()
    arithmetic.work_left = _FIRST_EFFORT
    try:
        rules = Refutation(statement, arithmetic).start
        body = rules.relation(*statement.goal.args)
        if statement.over == "ring":
            return replace(result, difference=rules.free.term(body))
        left, right = map(rules.free.term, body)
    except LimitError:
        return result
    if (left, right) == statement.goal.args:
        return result
    return replace(result, reason=f"the normal forms are {abbreviate(left)} and {abbreviate(right)}")
