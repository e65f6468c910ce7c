"""Lets searches take turns, since one order of elimination may take minutes where another takes none.

The main search goes on from where it stopped. Between its turns, a rival with a random order gets
as long, and reduction by the hypotheses half as long. So a problem on which neither is lucky takes
about two and a half times the time.
"""

from __future__ import annotations

import contextlib

from fracalg.errors import LimitError, TimeLimitError
from fracalg.prover.budget import TurnOverError
from fracalg.prover.facts import Fact
from fracalg.prover.search.elimination import Search
from fracalg.prover.search.points import Point
from fracalg.prover.search.problem import Problem
from fracalg.prover.search.reduction import by_reduction

_FIRST_TURN_SECONDS = 0.1
_TURN_GROWTH = 1.25
_MOST_OVERSIZED = 6
_TURNS_BETWEEN_REDUCTIONS = 4


def settle(problem: Problem, with_goal: bool, polish: bool = False, seed: int = 0) -> Fact | Point:
    """The contradiction in the premises, or a point at which they hold."""
    budget, facts = problem.ring.budget, problem.premises(with_goal)
    main: Search | None = Search(problem, facts, polish, seed)
    may_reduce = bool(problem.statement.hypotheses)
    turn = oversized = 0
    while True:
        seconds = _FIRST_TURN_SECONDS * _TURN_GROWTH ** (turn // 2)
        if may_reduce and turn % _TURNS_BETWEEN_REDUCTIONS == 2:
            with contextlib.suppress(TurnOverError), budget.turn(seconds, interrupt=True):
                if contradiction := by_reduction(problem.statement, with_goal, budget):
                    return contradiction
                may_reduce = False
        search = main if main and turn % 2 == 0 else Search(problem, facts, polish, seed + turn)
        try:
            with budget.turn(seconds, interrupt=search is not main) as over:
                while not (search.finished or over()):
                    search.advance()
        except TurnOverError:
            if search is main:
                main = Search(problem, facts, polish, seed)
        except (LimitError, TimeLimitError) as error:
            oversized += 1
            if not search.point and (isinstance(error, TimeLimitError) or oversized == _MOST_OVERSIZED):
                raise
            if search is main:
                main = None
        if outcome := search.point or search.contradiction:
            return outcome
        turn += 1
