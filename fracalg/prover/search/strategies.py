"""Lets strategies take turns, since one may take minutes where another takes no time.

Elimination decides every statement, and goes on from where it stopped. Between its turns, a rival with a
random order gets as long, and the shortcuts, which only prove, half as long. So a problem on which none
is lucky takes about two and a half times the time.
"""

from __future__ import annotations

import contextlib
from typing import Any

from fracalg import _clock
from fracalg.errors import LimitError, TimeLimitError
from fracalg.kernel.horner import Arithmetic
from fracalg.prover.search.division import Division
from fracalg.prover.search.elimination import Elimination
from fracalg.prover.search.finite.elimination import FiniteElimination
from fracalg.prover.search.finite.problem import FiniteProblem, large_powers
from fracalg.prover.search.points import Point
from fracalg.prover.search.problem import Problem
from fracalg.prover.structures.refutation import ConsistentError, Refutation

Proof = dict[str, Any]

_FEW_SUBTERMS = 40
_GLANCE_SECONDS = 0.005
_FIRST_TURN_SECONDS = 0.1
_TURN_GROWTH = 1.25
_SHARE_OF_A_LATE_RIVAL = 0.25
# Roots in an extension of a long prime have high estimates, and to refuse one starts the search again.
_LONGEST_LATE_OPERATION = 5.0
_MOST_OVERSIZED = 6
_TURNS_BETWEEN_SHORTCUTS = 4


def by_division(problem: Problem, with_goal: bool) -> Proof | None:
    is_its_own = problem.ring.characteristic == problem.statement.characteristic
    return Division(problem.statement).proof() if with_goal and is_its_own else None


def by_reduction(problem: Problem, with_goal: bool) -> Proof | None:
    """Buchberger's algorithm, from the search for rings. It misses what holds only in fields.

    But it is often far quicker than elimination on non-linear equations, and it cancels no integer.
    """
    with contextlib.suppress(ConsistentError):
        return problem.write(Refutation(problem.statement, Arithmetic()).run(with_goal))
    return None


def settle(problem: Problem, with_goal: bool, build_point: bool, seed: int = 0) -> Proof | Point:
    """A proof that the premises are contradictory, or a point at which they hold."""
    is_finite = isinstance(problem, FiniteProblem)
    eliminate = FiniteElimination if is_finite else Elimination
    # The shortcuts would expand every power.
    may_expand = not (is_finite and large_powers(problem.statement))
    if may_expand and not problem.statement.hypotheses and len(problem.numbers) <= _FEW_SUBTERMS:
        # A short identity is over sooner if nothing is factored or cancelled.
        with contextlib.suppress(_clock.TurnOverError, LimitError), _clock.turn(_GLANCE_SECONDS, True):
            if proof := by_division(problem, with_goal):
                return proof
    facts = problem.premises(with_goal)
    main: Elimination | None = eliminate(problem, facts, build_point, seed)
    shortcuts = [by_division, by_reduction] if may_expand and problem.statement.hypotheses else []
    turn, oversized, share, longest = 0, 0, 1.0, 0.0
    while True:
        seconds = _FIRST_TURN_SECONDS * _TURN_GROWTH ** (turn // 2)
        for shortcut in list(shortcuts) if turn % _TURNS_BETWEEN_SHORTCUTS == 2 else ():
            with contextlib.suppress(_clock.TurnOverError), _clock.turn(seconds, interrupt=True):
                with contextlib.suppress(LimitError):
                    if proof := shortcut(problem, with_goal):
                        return proof
                shortcuts.remove(shortcut)
        search = main if main and turn % 2 == 0 else eliminate(problem, facts, build_point, seed + turn)
        limit = _clock.turn(seconds, False, longest) if search is main else _clock.turn(seconds * share, True)
        try:
            with limit as over:
                while not (search.finished or over()):
                    search.advance()
        except _clock.TurnOverError:
            if search is main:
                main = eliminate(problem, facts, build_point, seed)
        except (LimitError, TimeLimitError) as error:
            oversized += 1
            if not search.point and (isinstance(error, TimeLimitError) or oversized == _MOST_OVERSIZED):
                raise
            if search is main:
                main = None
        if search.has_met_a_point:
            # It lies outside the statement's finite field. So no shortcut can succeed, and the end is near.
            shortcuts = []
            if search is main:
                share, longest = _SHARE_OF_A_LATE_RIVAL, _LONGEST_LATE_OPERATION
        if search.point:
            return search.point
        if search.contradiction:
            return problem.write(search.contradiction)
        turn += 1
