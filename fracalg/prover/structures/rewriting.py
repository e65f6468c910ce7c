"""Semirings and monoids: Knuth and Bendix's completion, on natural polynomials and on words.

It need not end, and for monoids no method can. But it is fair, so it finds each proof in time.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from fracalg.prover.inference import Fact
from fracalg.prover.structures.completion import Completion, Rule
from fracalg.prover.structures.free import Written, require_room
from fracalg.terms.graph import EQUAL, Term

_ROOM_PER_MOVE = 5


class Move(NamedTuple):
    """Replaces the side `source` of an equation by its other side, in a context."""

    equation: Fact
    source: int
    before: Written
    after: Written


def reversed_moves(moves: Sequence[Move]) -> list[Move]:
    return [move._replace(source=1 - move.source) for move in reversed(moves)]


class Rewriting(Completion):
    """A fact's body is the pair of its sides."""

    def relation(self, left: Term, right: Term) -> Any:
        return self.free.value(left), self.free.value(right)

    def is_trivial(self, fact: Fact) -> bool:
        return bool(fact.body[0] == fact.body[1])

    def normal(self, value: Any) -> Any:
        return self._normalise(value)[1]

    def reduced(self, fact: Fact) -> Fact:
        if self.is_trivial(fact):
            return fact
        paths = [self._normalise(side) for side in fact.body]
        for side, (moves, end, _) in enumerate(paths):
            fact = _rewritten(fact, side, moves, end)
        if not self.is_trivial(fact):
            self.hold(sum(room for _, _, room in paths))
        return fact

    def equality(self, left: Term, right: Term) -> Fact:
        sides = self.relation(left, right)
        paths = [self._normalise(side) for side in sides]
        fact = self._reflexive(paths[0][1])
        for side, (moves, _, _) in enumerate(paths):
            fact = _rewritten(fact, side, reversed_moves(moves), sides[side])
        return fact

    def _reflexive(self, value: Any) -> Fact:
        return Fact(EQUAL, (value, value), ("reflexive", Written(self.free, value)))

    def _move(self, rule: Rule, context: tuple[Any, Any]) -> tuple[Move, Any]:
        before, after = context
        source = 0 if rule.fact.body[0] is rule.left else 1
        move = Move(rule.fact, source, Written(self.free, before), Written(self.free, after))
        return move, self.free.surround(before, rule.right, after)

    def _normalise(self, value: Any) -> tuple[list[Move], Any, int]:
        """The moves, their end, and the room that they take."""
        moves: list[Move] = []
        room = 0
        while True:
            present = self.free.support(value)
            self.free.arithmetic.spend(len(self.rules) >> 3)
            for rule in self.rules:
                if rule.support & present == rule.support and (context := self.free.match(rule.left, value)):
                    break
            else:
                return moves, value, room
            move, value = self._move(rule, context)
            moves.append(move)
            room += _ROOM_PER_MOVE + self.free.weight(value)
            self.free.arithmetic.spend(_ROOM_PER_MOVE)
            require_room(self.free.arithmetic, room)

    def oriented(self, fact: Fact) -> Rule:
        self.hold(sum(map(self.free.weight, fact.body)) + 10)
        right, left = sorted(fact.body, key=self.free.rank)
        return Rule(fact, left, right, self.free.support(left), self.free.is_bare(left))

    def reduces(self, new: Rule, old: Rule) -> bool:
        return self.free.match(new.left, old.left) is not None

    def overlaps(self, first: Rule, second: Rule) -> Iterator[tuple[Any, Any]]:
        for one, other in self.free.overlaps(first.left, second.left):
            if first is not second or one != other:
                whole = self.free.surround(one[0], first.left, one[1])
                self.hold(self.free.weight(whole))
                yield self.free.size(whole), (one, other)

    def resolve(self, first: Rule, second: Rule, place: Any) -> Fact:
        before, after = place[0]
        fact = self._reflexive(self.free.surround(before, first.left, after))
        for side, rule in enumerate((first, second)):
            move, end = self._move(rule, place[side])
            fact = _rewritten(fact, side, [move], end)
        return fact


def _rewritten(fact: Fact, side: int, moves: Sequence[Move], end: Any) -> Fact:
    if not moves:
        return fact
    body = (fact.body[0], end) if side else (end, fact.body[1])
    return Fact(fact.kind, body, ("rewrite", fact, side, moves), [fact, *{move.equation for move in moves}])
