"""What the two kinds of splitting problem have in common."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple, Protocol

from fracalg.ac.normaliser import Operator
from fracalg.ac.pattern import Bindings
from fracalg.terms.graph import Term

# A part of the pattern, and the normal form that it must match.
Pair = tuple[Term, Term]
Branch = tuple[Sequence[Pair], Sequence["Goal"]]


class Choice(NamedTuple):
    """Branches that cover every solution of a goal. The search takes the choice of least cost first."""

    cost: int
    branches: Iterable[Branch]


DEAD_END = Choice(0, ())


class Goal(Protocol):
    """Operands to be shared out among the elements of a pattern, under one operator."""

    @property
    def operator(self) -> Operator: ...

    @property
    def elements(self) -> Collection[Term]: ...

    @property
    def operands(self) -> Collection[Term]: ...

    def refine(self, bindings: Bindings) -> Goal | None:
        """The goal without the elements that are determined, or None if it has no solution."""

    def choose(self, bindings: Bindings, waiting: Sequence[Goal]) -> Choice:
        """How to split this goal, which is refined and is one of `waiting`."""
