"""Decides a statement over rings, semirings or monoids, cheap paths first."""

from __future__ import annotations

import contextlib
from dataclasses import replace
from typing import Any

from fracalg import limits
from fracalg.errors import CertificateError, LimitError, TimeLimitError
from fracalg.kernel.certificate import Theorem, check_proof
from fracalg.kernel.horner import Arithmetic
from fracalg.prover.budget import Budget
from fracalg.prover.certificates import certificate_of
from fracalg.prover.counterexample import Counterexample
from fracalg.prover.result import REFUTED, VACUOUS, Result, proved
from fracalg.prover.sampling import identity_proof
from fracalg.terms import graph
from fracalg.terms.printing import abbreviate
from fracalg.terms.statement import Statement

_FIRST_EFFORT = 100_000
_GROWTH = 8
# Evaluating a subterm in a structure is this much slower than a unit of the search's work.
_EVALUATION_COST = 16


def decide_in_structures(statement: Statement, budget: Budget, explain: bool) -> Result:
    found = _identity(statement, budget) or _search(statement, budget, with_goal=True)
    if isinstance(found, Counterexample):
        return _refuted(statement, found) if explain else Result(statement, REFUTED, counterexample=found)
    theorem, proof = found
    result = proved(theorem, certificate_of(statement, proof), explain)
    # Equations alone never conflict: they all hold in the structure with one element.
    if explain and any(term.op == graph.UNEQUAL for term in graph.walk(statement.hypotheses)):
        try:
            found = found if theorem.vacuous else _search(statement, budget.share(0.25), with_goal=False)
        except (TimeLimitError, LimitError):
            return replace(result, reason="whether any values satisfy the hypotheses was not decided")
        if not isinstance(found, Counterexample):
            reason = f"no values in any {statement.over} satisfy the hypotheses"
            return Result(statement, VACUOUS, reason, conflict=found[0].used_hypotheses)
    return result


def _identity(statement: Statement, budget: Budget) -> tuple[Theorem, dict[str, Any]] | None:
    """Sides with one normal form need no search. For words, the sample only shows that the letters agree."""
    if proof := identity_proof(statement):
        with contextlib.suppress(CertificateError, LimitError):
            return check_proof(statement, proof, budget.watch_kernel), proof
    return None


def _search(
    statement: Statement, budget: Budget, with_goal: bool
) -> tuple[Theorem, dict[str, Any]] | Counterexample:
    """A proof and a counterexample are sought by turns, since either search may go on for ever."""
    # Loaded only now, so that an identity is proved without them.
    from fracalg.prover.structures.counterexample import ModelCounterexample
    from fracalg.prover.structures.points import Points
    from fracalg.prover.structures.quotient import Quotient, presented_by
    from fracalg.prover.structures.refutation import ConsistentError, Refutation

    def find_point(effort: int) -> Counterexample | None:
        return Points(claim, budget).find(effort // _EVALUATION_COST)

    one = graph.number(1)
    claim = statement if with_goal else replace(statement, goal=graph.unequal(one, one))
    effort, most = _FIRST_EFFORT, limits.get("kernel_work")
    if not with_goal and (point := find_point(effort)) is not None:
        return point
    while True:
        arithmetic = Arithmetic(0, budget.watch_kernel)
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
            arithmetic.work_left = most
            model, values = presented_by(consistent.rules, statement, budget.watch_kernel)
            point = ModelCounterexample(claim, model, values)
            if isinstance(model, Quotient):
                model.arithmetic.watch = None  # the user may evaluate in it after the deadline
            return point
        arithmetic.work_left = most
        proof = refutation.write(contradiction)
        return check_proof(statement, proof, budget.watch_kernel), proof


def _refuted(statement: Statement, found: Counterexample) -> Result:
    """With the normal forms of the goal's sides, if they are small."""
    from fracalg.prover.structures.refutation import Refutation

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
