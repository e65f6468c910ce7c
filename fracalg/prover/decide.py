"""Decides one statement in this process, cheap paths first."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from fracalg.errors import CertificateError, LimitError, TimeLimitError
from fracalg.kernel.certificate import Theorem, check_proof
from fracalg.prover.budget import Budget, NeedsWorkerError
from fracalg.prover.certificates import certificate_of
from fracalg.prover.counterexample import Counterexample, counterexample_at
from fracalg.prover.links import decide_by_links, with_wrong_links
from fracalg.prover.result import REFUTED, UNKNOWN, VACUOUS, Result, proved
from fracalg.prover.sampling import Sample, cost_of_powers, identity_proof
from fracalg.prover.structures.decide import decide_in_structures
from fracalg.terms import graph
from fracalg.terms.graph import Term
from fracalg.terms.integers import integer_to_text
from fracalg.terms.statement import Statement

if TYPE_CHECKING:
    from fracalg.prover.characteristics import Finding


def decide(statement: Statement, budget: Budget, explain: bool = True) -> Result:
    """Raises NeedsWorkerError if the budget is not killable and an operation may be long."""
    budget.foresee(cost_of_powers(statement))
    try:
        if statement.uses or statement.using:
            return decide_by_links(statement, budget, explain, decide)
        if statement.over != "field" and not statement.characteristic:
            return with_wrong_links(decide_in_structures(statement, budget, explain))
        return with_wrong_links(_Decision(statement, budget, explain).run())
    except (TimeLimitError, LimitError) as error:
        return Result(statement, UNKNOWN, str(error))
    except CertificateError as error:
        return Result(statement, UNKNOWN, f"the kernel rejected the proof that the search found: {error}")


def refutes(hypotheses: Sequence[Term], over: str | int, timeout: float | None) -> bool:
    """Whether the search, unchecked, soon finds the formulas contradictory in every such field."""
    from fracalg.prover.characteristics import search_everywhere

    statement = Statement(graph.any_of(), tuple(hypotheses), over)
    if statement.over != "field" and not statement.characteristic:
        return False
    try:
        proof = search_everywhere(statement, Budget(timeout), with_goal=False).proof
    except (TimeLimitError, LimitError, NeedsWorkerError):
        return False
    return proof is not None and "excluded" not in proof


class _Decision:
    # FLINT is imported only past the cheap paths, so the imports stand inside the methods.

    def __init__(self, statement: Statement, budget: Budget, explain: bool) -> None:
        self.statement = statement
        self.budget = budget
        self.explain = explain

    def run(self) -> Result:
        statement = self.statement
        identity = identity_proof(statement)
        may_be_vacuous = bool(statement.hypotheses or statement.divisors)
        if not (statement.hypotheses or statement.functions) and (may_be_vacuous or not identity):
            sample = Sample(statement)
            may_be_vacuous = not sample.divisors_can_be_nonzero
            if sample.goal_seems_false and (found := sample.counterexample(self.budget)) is not None:
                return self._refuted(found)
        if may_be_vacuous and self.explain and (result := self._try_without_goal()) is not None:
            return result
        return self._prove(identity)

    def _try_without_goal(self) -> Result | None:
        """A result if the hypotheses are contradictory, or if the goal fails at their first point."""
        from fracalg.prover.characteristics import search_everywhere

        finding = search_everywhere(self.statement, self.budget, with_goal=False)
        if finding.proof is not None:
            return self._vacuous(self._check(finding.proof))
        with contextlib.suppress(LimitError):
            found = _counterexample(finding)
            if found is not None and not found.equations:
                return self._refuted(found)
        return None

    def _prove(self, identity: dict[str, Any] | None) -> Result:
        statement, divisors = self.statement, None
        if self.explain and statement.divisors:
            from fracalg.prover.conditions import Divisors

            divisors = Divisors(statement, self.budget)
        vanishing = sorted(divisors.vanishing) if divisors else []
        result = None
        if identity:
            identity |= {"excluded": [*map(integer_to_text, vanishing)]} if vanishing else {}
            with contextlib.suppress(CertificateError):  # the sides only had one value at the sample
                result = self._proved(identity)
        if result is None:
            from fracalg.prover.characteristics import search_everywhere

            finding = search_everywhere(statement, self.budget, polish=True, excluded=vanishing)
            if finding.proof is None:
                return self._refuted(_counterexample(finding))
            result = replace(self._proved(finding.proof), unproved_characteristics=tuple(finding.unproved))
        if divisors is None:
            return result
        conditions, served = divisors.conditions(result.excluded_characteristics, self.budget)
        unused = tuple(place for place in result.unused_hypotheses if place not in served)
        reason = f"{divisors.unfactored} divisors were too large to factor" if divisors.unfactored else ""
        return replace(result, reason=reason, conditions=conditions, unused_hypotheses=unused)

    def _check(self, proof: dict[str, Any]) -> Theorem:
        return check_proof(self.statement, proof, self.budget.watch_kernel)

    def _proved(self, proof: dict[str, Any]) -> Result:
        return proved(self._check(proof), certificate_of(self.statement, proof), self.explain)

    def _refuted(self, found: Counterexample | None) -> Result:
        if found is None:
            return Result(self.statement, UNKNOWN, "the point that the search found is no counterexample")
        difference = None
        if self.explain:
            from fracalg.prover.conditions import normalised_difference

            with contextlib.suppress(NeedsWorkerError):
                difference = normalised_difference(self.statement, Budget(min(self.budget.remaining / 4, 1)))
        return Result(self.statement, REFUTED, counterexample=found, difference=difference)

    def _vacuous(self, theorem: Theorem) -> Result:
        if not theorem.used_hypotheses:
            reason = "a divisor is always zero"
        else:
            reason = "no values satisfy the hypotheses"
            reason += " with every divisor non-zero" if self.statement.divisors else ""
        if theorem.excluded_characteristics:
            primes = ", ".join(map(integer_to_text, theorem.excluded_characteristics))
            reason += f", except perhaps in characteristic {primes}"
        return Result(self.statement, VACUOUS, reason, conflict=theorem.used_hypotheses)


def _counterexample(finding: Finding) -> Counterexample | None:
    assert finding.point is not None
    values = {term: finding.point.values[number] for number, term in enumerate(finding.problem.variables)}
    return counterexample_at(finding.problem.statement, finding.point.field, values)
