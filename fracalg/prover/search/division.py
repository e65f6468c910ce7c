"""The strategy of Wu's method: suppose the goal false, and pseudo-divide it until nothing is left.

It makes no cases, so it proves less than elimination does. But it is quicker, and statements with the
same hypotheses share the work on those.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

from fracalg.kernel.horner import Arithmetic
from fracalg.kernel.translation import must_be_variable
from fracalg.prover import inference
from fracalg.prover.inference import Fact
from fracalg.prover.search.pivots import Pivot, reduced
from fracalg.prover.search.points import sparse_terms
from fracalg.prover.search.problem import Problem
from fracalg.prover.search.triangular import Triangular
from fracalg.prover.structures.free import FreePolynomials
from fracalg.prover.structures.groebner import Groebner
from fracalg.terms import Statement, graph

# Two points of one curve need a handful. Past this, another strategy is the better tool.
_MOST_RULES = 16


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
        rest = reduced(self.problem.ring, difference, pivots)
        stuck = rest.body and not all(pivot.nonzero for pivot in self.solved.relations)
        return self._by_basis(rest) if stuck else rest

    def _by_basis(self, rest: Fact) -> Fact:
        """Buchberger's algorithm on the relations, for those whose initial may be zero."""
        variables, relations = self.problem.variables, [p.equation.fact for p in self.solved.relations]
        degree = max(int(fact.body.total_degree()) for fact in [rest, *relations])
        rules = Groebner(FreePolynomials(variables, Arithmetic(), degree.bit_length()))

        def restated(fact: Fact) -> Fact:
            terms = sparse_terms(fact.body)
            body = graph.polynomial((((variables[k], e) for k, e in powers), c) for c, powers in terms)
            return inference.combine(fact, [], rules.free.value(body))

        rules.equations += map(restated, relations)
        while len(rules.rules) < _MOST_RULES and rules.advance():
            pass
        return rules.reduced(restated(rest))
