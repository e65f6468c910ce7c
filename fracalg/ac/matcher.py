"""The untrusted search for matches: depth first, on an explicit stack, least branching first."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from fracalg import _clock
from fracalg.ac.bags import BagGoal
from fracalg.ac.goals import Branch, Choice, Goal, Pair
from fracalg.ac.normaliser import head
from fracalg.ac.pattern import Bindings, Pattern
from fracalg.ac.words import WordGoal
from fracalg.errors import LimitError
from fracalg.terms.graph import Term

# Only this many goals, the newest, are compared at each step; else a deep pattern takes quadratic time.
_HORIZON = 16


class Budget:
    """Bounds the branches that are tried between one answer and the next: matching is NP-complete."""

    def __init__(self, branches: int) -> None:
        self._branches = self._left = branches

    def spend(self, branches: int = 1) -> None:
        self._left -= branches
        if not self._left & 63:
            _clock.allow()
        if self._left < 0:
            raise LimitError(
                f"the search tried max_branches = {self._branches:,} branches without a new answer; "
                "raise it with Theory(..., max_branches=...)"
            )

    def renew(self) -> None:
        _clock.allow()
        self._left = self._branches


def search(pattern: Pattern, subject: Term, budget: Budget) -> Iterator[dict[Term, Term]]:
    """Each distinct substitution that makes the pattern equal to the normal form `subject`."""
    bindings = Bindings(pattern)
    answers: set[frozenset[Pair]] = set()
    # For each open choice: its branches, the goals that wait beside it, and the number of bindings before it.
    stack: list[tuple[Iterator[Branch], list[Goal], int]] = [(iter([([(pattern.term, subject)], ())]), [], 0)]
    while stack:
        branches, waiting, size = stack[-1]
        bindings.undo(size)
        branch = next(branches, None)
        if branch is None:
            stack.pop()
            continue
        if len(stack) > 1:
            budget.spend()
        opened = _descend(bindings, branch[0])
        goals = None if opened is None else _refine(bindings, [*opened, *branch[1], *waiting])
        if goals:
            chosen, choice = _cheapest(bindings, goals[:_HORIZON])
            del goals[chosen]
            stack.append((iter(choice.branches), goals, len(bindings.values)))
        elif goals is not None:
            if bindings.may_repeat:
                if (answer := frozenset(bindings.values.items())) in answers:
                    continue
                answers.add(answer)
            yield dict(bindings.values)


def _descend(bindings: Bindings, pairs: Iterable[Pair]) -> list[Goal] | None:
    """Match everything that needs no choice. Gives the goals that are left, or None on a clash."""
    pattern = bindings.pattern
    goals: list[Goal] = []
    stack = list(pairs)
    seen: set[Pair] = set()
    while stack:
        element, subject = pair = stack.pop()
        if pair in seen:
            continue
        seen.add(pair)
        if not pattern.masks[element] or element in bindings.values:
            if bindings.values.get(element, element) is not subject:
                return None
        elif not element.args:
            bindings.bind(element, subject)
        elif element not in pattern.flexible and head(element) != head(subject):
            return None
        elif operator := pattern.normaliser.operators.get(head(element)):
            operands = operator.operands(subject)
            if operator.commutative:
                goals.append(BagGoal(operator, Counter(element.args), dict(Counter(operands))))
            else:
                goals.append(WordGoal(operator, element.args, operands, 0, len(operands)))
        else:
            stack += zip(reversed(element.args), reversed(subject.args), strict=True)
    return goals


def _refine(bindings: Bindings, goals: list[Goal]) -> list[Goal] | None:
    unsolved: list[Goal] = []
    for index, goal in enumerate(goals):
        if len(unsolved) == _HORIZON:
            return unsolved + goals[index:]
        refined = goal.refine(bindings)
        if refined is None:
            return None
        if refined.elements:
            unsolved.append(refined)
    return unsolved


def _cheapest(bindings: Bindings, goals: Sequence[Goal]) -> tuple[int, Choice]:
    """On a tie, the goal that is nearest to being solved."""
    options = []
    for index, goal in enumerate(goals):
        choice = goal.choose(bindings, goals)
        if choice.cost == 0:
            return index, choice
        options.append((index, choice))
    return min(options, key=lambda option: (option[1].cost, len(goals[option[0]].elements)))
