"""The search for proofs: Wu's method, with multipliers that the statement already makes non-zero.

The goal is supposed false, and pseudo-divided by the solved hypotheses until nothing is left.
Nothing here is trusted.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from fracalg.curves.formulas import basis
from fracalg.curves.formulas.claims import Claim, Setting
from fracalg.curves.formulas.ring import Ring, Rule
from fracalg.curves.formulas.triangular import Solution
from fracalg.kernel.translation import must_be_variable, numbered_subterms
from fracalg.prover import facts as steps
from fracalg.prover.budget import Budget
from fracalg.prover.facts import Fact
from fracalg.terms import graph


@dataclass
class Shared:
    """What the formulas of one setting have in common. Each part is found by the first that needs it."""

    solution: Solution | None = None
    basis: list[Fact] | None = None
    samples: dict[int, Any] = field(default_factory=dict)
    factors: dict[Hashable, Any] = field(default_factory=dict)


@lru_cache(maxsize=256)
def _shared(setting: Setting, count: int) -> Shared:
    return Shared()


class Search:
    """One claim, on top of the solution of its setting."""

    def __init__(self, claim: Claim, budget: Budget) -> None:
        self.claim = claim
        self.budget = budget
        found = list(filter(must_be_variable, claim.statement.subterms))
        self.shared = _shared(claim.setting, len(found))
        self.solution = self.shared.solution = self.shared.solution or Solution(
            claim.setting, len(found), budget
        )
        self.ring = Ring(list(dict.fromkeys([*self.solution.terms, *found])), len(found), budget)

    @cached_property
    def quotients(self) -> list[Rule]:
        """The rules for the divisions of the formula and of its output, outer ones first."""
        own = self.ring.terms[len(self.solution.terms) :]
        return [self.ring.quotient_rule(term) for term in reversed(own) if term.args]

    def proof(self) -> dict[str, Any] | None:
        """A proof for the kernel, if division alone finds one. It may cancel integers."""
        statement = self.claim.statement
        if statement.goal.op == graph.AND:
            failing = Fact(graph.OR, None, ("goal",))
            options = [
                Fact(graph.UNEQUAL, self.ring.form(part), ("option", failing, number))
                for number, part in enumerate(statement.goal.args)
            ]
            closed = [(option, self._remainder(option)) for option in options]
            last = next((end for _, end in closed if end.body), None) or steps.cases(failing, closed)
        else:
            last = self._remainder(Fact(graph.UNEQUAL, self.ring.form(statement.goal), ("goal",)))
        if last.body:
            return None
        numbers = {term: number for number, term in enumerate(numbered_subterms(statement))}
        return {"variables": [numbers[term] for term in self.ring.terms], "steps": steps.write(last, numbers)}

    def _remainder(self, difference: Fact) -> Fact:
        solution, shared = self.solution, self.shared
        # The right answer is worked out first, while the output is still a single variable.
        rules = [*solution.substitutions, *self.quotients, *solution.substitutions, *solution.relations]
        rest = self.ring.remainder(difference, rules)
        if not rest.body:
            return rest
        if shared.basis is None:
            shared.basis = basis.completed(self.ring, [rule.equation for rule in solution.relations])
        return basis.remainder(self.ring, rest, shared.basis)
