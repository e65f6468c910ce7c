"""Completion: equations become rules, and each overlap of two rules is a new equation.

When no overlap is left, two values are equal by the equations exactly if they have one normal form.
"""

from __future__ import annotations

import copy
import heapq
import itertools
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from fracalg.prover.inference import Fact
from fracalg.prover.structures.free import require_room
from fracalg.terms import graph
from fracalg.terms.graph import Term

_ROOM_PER_OVERLAP = 5


@dataclass(eq=False)
class Rule:
    """An equation, read as replacing `left` by the smaller `right`.

    `support` has a bit for each variable of `left`, which is bare if it is a word or just a monomial.
    """

    fact: Fact
    left: Any
    right: Any
    support: int
    is_bare: bool


class Completion(ABC):
    """`free` is the structure of the values; all work and memory count against its arithmetic."""

    def __init__(self, free: Any) -> None:
        self.free = free
        self.rules: list[Rule] = []
        self.equations: list[Fact] = []
        # The last rules, whose overlaps are listed only when needed: many proofs need none.
        self._unpaired = 0
        self._overlaps: list[tuple[Any, int, Rule, Rule, Any]] = []
        self._arrivals = itertools.count()

    def copy(self) -> Completion:
        twin = copy.copy(self)
        for name, value in vars(self).items():
            if isinstance(value, list | set):
                self.free.arithmetic.spend(len(value) >> 3)
                setattr(twin, name, value.copy())
        return twin

    def formula(self, formula: Term, step: tuple[Any, ...], premises: Iterable[Fact] = ()) -> Fact:
        """The fact that the kernel's `step` gives for a formula."""
        body = self.relation(*formula.args) if formula.op in graph.RELATIONS else formula
        return Fact(formula.op, body, step, premises)

    def advance(self) -> bool:
        """Find one more rule. False if the rules are complete."""
        while self.equations or self._has_overlap():
            fact = self.equations.pop() if self.equations else self._next_overlap()
            if fact is not None and not self.is_trivial(fact := self.reduced(fact)):
                self.install(self.oriented(fact))
                return True
        return False

    def _next_overlap(self) -> Fact | None:
        _, _, first, second, place = heapq.heappop(self._overlaps)
        self.free.arithmetic.spend(4 + (len(self.rules) >> 3))
        return self.resolve(first, second, place) if first in self.rules and second in self.rules else None

    def install(self, new: Rule) -> None:
        """A rule to which the new one applies becomes an equation again."""
        self.free.arithmetic.spend(len(self.rules))
        paired = len(self.rules) - self._unpaired
        places = [place for place, rule in enumerate(self.rules) if rule.support & new.support == new.support]
        for place in reversed(places):
            if self.reduces(new, self.rules[place]):
                self.equations.append(self.rules.pop(place).fact)
                self._unpaired -= place >= paired
        self.rules.append(new)
        self._unpaired += 1

    def _has_overlap(self) -> bool:
        for count in range(len(self.rules) - self._unpaired, len(self.rules)):
            new = self.rules[count]
            self.free.arithmetic.spend(count)
            for rule in self.rules[: count + 1]:
                for size, place in () if self.are_independent(rule, new) else self.overlaps(rule, new):
                    self.free.arithmetic.spend(4)
                    heapq.heappush(self._overlaps, (size, next(self._arrivals), rule, new, place))
                    require_room(self.free.arithmetic, _ROOM_PER_OVERLAP * len(self._overlaps))
        self._unpaired = 0
        return bool(self._overlaps)

    def are_independent(self, first: Rule, second: Rule) -> bool:
        """Two monomials with no common variable are rewritten in either order with one result."""
        return first.is_bare and second.is_bare and not first.support & second.support

    def hold(self, terms: int) -> None:
        """Count what stays in memory."""
        self.free.arithmetic.room_left -= 2 * terms
        require_room(self.free.arithmetic, 0)

    @abstractmethod
    def relation(self, left: Term, right: Term) -> Any:
        """The body of a fact that compares these terms."""

    @abstractmethod
    def is_trivial(self, fact: Fact) -> bool:
        """Whether the fact compares a value with itself."""

    @abstractmethod
    def normal(self, value: Any) -> Any:
        """What is left when no rule applies."""

    @abstractmethod
    def reduced(self, fact: Fact) -> Fact:
        """The same relation between normal forms."""

    @abstractmethod
    def equality(self, left: Term, right: Term) -> Fact:
        """The equation of two terms that have one normal form."""

    @abstractmethod
    def oriented(self, fact: Fact) -> Rule: ...

    @abstractmethod
    def reduces(self, new: Rule, old: Rule) -> bool:
        """Whether the new rule applies to the left side of the old one."""

    @abstractmethod
    def overlaps(self, first: Rule, second: Rule) -> Iterator[tuple[Any, Any]]:
        """The size and the place of each overlap. Small ones are resolved first, so none waits for ever."""

    @abstractmethod
    def resolve(self, first: Rule, second: Rule, place: Any) -> Fact | None:
        """The equation of an overlap, or None if it follows from others."""
