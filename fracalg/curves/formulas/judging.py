"""Decides one claim. "Proved" needs the kernel's theorem, and an input at which that theorem applies."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

from fracalg import _clock
from fracalg.curves.formulas.claims import Claim
from fracalg.curves.formulas.conditions import Conditions
from fracalg.curves.formulas.inputs import counterexample_to, inputs_of
from fracalg.curves.formulas.shapes import numbered
from fracalg.errors import InputError
from fracalg.kernel.translation import must_be_variable
from fracalg.prover.counterexample import Counterexample
from fracalg.prover.decide import decide
from fracalg.prover.result import PROVED, REFUTED, UNKNOWN, VACUOUS, proved
from fracalg.prover.search.characteristics import prime_factors, search
from fracalg.prover.search.division import Division
from fracalg.prover.values import value_to_text
from fracalg.terms import Term, graph
from fracalg.terms.integers import integer_to_text

# An assumption such as Z1^2 = 1 has several branches, and the output must be valid on each.
_SAMPLES_FOR_BRANCHES = 24
_SINGULAR = "the assumptions make the curve singular, so it has no group law"


class Judgement(NamedTuple):
    verdict: str
    message: str = ""
    certificate: dict[str, Any] | None = None
    excluded: tuple[int, ...] = ()
    conditions: tuple[str, ...] = ()
    exceptional: tuple[str, ...] = ()
    counterexample: Counterexample | None = None


class Judge:
    """Without `explain`, a sample that fails is not made into an exact counterexample."""

    def __init__(self, claim: Claim, explain: bool = True) -> None:
        self.claim = claim
        self.explain = explain
        self.inputs = inputs_of(claim.setting, sum(map(must_be_variable, claim.statement.subterms)))

    def judgement(self) -> Judgement:
        _clock.enter_phase("trying inputs")
        return self.objection() or self._proof()

    def objection(self) -> Judgement | None:
        """None if an input was found that meets the hypotheses, has a valid output and seems right."""
        if self.inputs.solved.unsolved or (first := self.inputs.sample(0)) is None:
            return self._objection_without_samples()
        statement = self.claim.statement
        for number in range(_SAMPLES_FOR_BRANCHES if self.inputs.has_branches else 1):
            point = self.inputs.sample(number) or first
            if point.singular:
                raise InputError(_SINGULAR)
            values, zero = point.evaluate(statement.subterms)
            if zero or not values[statement.goal]:
                return self._refutation(zero)
        return None

    def _refutation(self, zero: Term | None) -> Judgement:
        if not self.explain:
            return Judgement(REFUTED)
        statement = (
            self.claim.setting.statement(graph.unequal(zero, graph.ZERO)) if zero else self.claim.statement
        )
        found = counterexample_to(statement, self.claim.setting)
        if found is None:
            _clock.allow()  # if the time ran out, that is the reason
            return Judgement(UNKNOWN, "it seems to be wrong, but no exact counterexample was found")
        return self._refuted(found, zero)

    def _refuted(self, found: Counterexample, zero: Term | None) -> Judgement:
        if zero:
            name = self.claim.describe(zero)
            message = f"the output is no point: {name} must not be zero, and is zero for generic inputs"
            return Judgement(REFUTED, message, counterexample=found)
        system, lines = self.claim.setting.system, ["the output does not represent the right point"]
        right = dict(self.claim.setting.named_points)
        for point, output in self.claim.outputs.items():
            computed = dict(zip(numbered(system.variables, point), output, strict=True))
            wanted = {
                name: right[name] for name in numbered(system.shape.coordinates, point) if name in right
            }
            lines.append(
                f"it gives {_values(found, computed)}, and the right point has {_values(found, wanted)}"
            )
        return Judgement(REFUTED, "\n".join(lines), counterexample=found)

    def _objection_without_samples(self) -> Judgement | None:
        """The general prover looks for inputs: a counterexample to a false goal is one."""
        setting, false = self.claim.setting, graph.any_of()
        inputs = decide(setting.statement(false), explain=False)
        if inputs.verdict in (PROVED, VACUOUS):
            reason = "no inputs meet the assumptions and are valid points for which the affine law is defined"
            return Judgement(VACUOUS, reason)
        if setting.smoothness and inputs.counterexample is not None:
            inputs = decide(setting.statement(false, *setting.smoothness), explain=False)
            if inputs.verdict in (PROVED, VACUOUS):
                raise InputError(_SINGULAR)
        if inputs.counterexample is None:
            return Judgement(UNKNOWN, inputs.reason)
        statement = self.claim.statement
        never = replace(statement, goal=graph.all_of(statement.goal, false))
        valid = decide(never, explain=False)
        if valid.verdict in (PROVED, VACUOUS):
            message = "the output is no point: a divisor of the formula or its output is zero for all inputs"
            return Judgement(REFUTED, message, counterexample=inputs.counterexample)
        return None if valid.counterexample is not None else Judgement(UNKNOWN, valid.reason)

    def _proof(self) -> Judgement:
        statement = self.claim.statement
        _clock.enter_phase("searching for a proof")
        division = Division(statement, self.inputs.solved)
        conditions = Conditions(division, self.inputs)
        finding = search(statement, excluded=prime_factors(conditions.integers), first=division)
        if finding.proof is None:
            return self._refutation(None)
        result = proved(statement, finding.proof, explain=False)
        message = "\n".join(
            f"the budget ran out on characteristic {integer_to_text(p)}" for p in finding.unproved
        )
        excluded = result.excluded_characteristics
        return Judgement(
            PROVED, message, result.certificate, excluded, conditions.all, conditions.exceptional
        )


def _values(found: Counterexample, terms: dict[str, Term]) -> str:
    return ", ".join(f"{name} = {value_to_text(found.evaluate(term))}" for name, term in terms.items())
