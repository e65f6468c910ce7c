"""The strategy of Wu's method: suppose the goal false, and pseudo-divide it until nothing is left.

It makes no cases, so it proves less than elimination does. But it is quicker, and statements with the
same hypotheses share the work on those.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

from fracalg.kernel.translation import must_be_variable
from fracalg.prover import inference
from fracalg.prover.inference import Fact
from fracalg.prover.search.pivots import Pivot, reduced
from fracalg.prover.search.problem import Problem
from fracalg.prover.search.triangular import Triangular
from fracalg.terms import Statement, graph


class Division:
    """`solved` has the statement's hypotheses, and room for its variables."""

    def __init__(self, statement: Statement, solved: Triangular | None = None) -> None:
        found = list(filter(must_be_variable, statement.subterms))
        self.solved = solved or Triangular(statement, len(found))
        variables = list(dict.fromkeys([*self.solved.variables, *found]))
        self.problem = Problem(statement, statement.characteristic, variables)

    @cached_property
    def quotients(self) -> list[Pivot]:
        """The pivots for the divisions that the hypotheses do not have, outer ones first."""
        own = self.problem.variables[len(self.solved.variables) :]
        return [self.problem.quotient(term) for term in reversed(own) if graph.divisor_of(term)]

    def proof(self) -> dict[str, Any] | None:
        """A proof of one equation or of several, if division alone finds one. It may cancel integers."""
        problem, goal = self.problem, self.problem.statement.goal
        if any(part.op != graph.EQUAL for part in (goal.args if goal.op == graph.AND else [goal])):
            return None
        failing = problem.goal()
        if goal.op == graph.EQUAL:
            last = self._remainder(failing)
        else:
            options = [problem.option(failing, number) for number in range(len(goal.args))]
            closed = [(option, self._remainder(option)) for option in options]
            last = next((end for _, end in closed if end.body), None) or inference.cases(failing, closed)
        return None if last.body else problem.write(last)

    def _remainder(self, difference: Fact) -> Fact:
        # What the hypotheses give is worked out first, while the goal's quotients are still variables.
        substitutions = self.solved.substitutions
        pivots = [*substitutions, *self.quotients, *substitutions, *self.solved.relations]
        return reduced(self.problem.ring, difference, pivots)
