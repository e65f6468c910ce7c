"""Reduction by the hypotheses, with the search for rings.

It misses what holds only in fields. But it is often far quicker than elimination on non-linear
equations, and it cancels no integer.
"""

from __future__ import annotations

from fracalg.errors import LimitError
from fracalg.kernel.horner import Arithmetic
from fracalg.prover.budget import Budget
from fracalg.prover.facts import Fact
from fracalg.terms.statement import Statement


def by_reduction(statement: Statement, with_goal: bool, budget: Budget) -> Fact | None:
    """A contradiction in the variables of the statement's Problem, or None if this method finds none."""
    from fracalg.prover.structures.refutation import ConsistentError, Refutation

    try:
        return Refutation(statement, Arithmetic(0, budget.watch_kernel)).run(with_goal)
    except (ConsistentError, LimitError):
        return None
