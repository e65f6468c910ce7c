"""Splitting a sequence of operands, for an operator that is associative only."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from fracalg.ac.goals import DEAD_END, Branch, Choice, Goal
from fracalg.ac.normaliser import Head, Operator, head
from fracalg.ac.pattern import Bindings
from fracalg.terms.graph import Term


@dataclass(slots=True)
class WordGoal:
    """The elements must match word[start:stop], in order."""

    operator: Operator
    elements: Sequence[Term]
    word: tuple[Term, ...]
    start: int
    stop: int

    @property
    def operands(self) -> tuple[Term, ...]:
        return self.word[self.start : self.stop]

    def refine(self, bindings: Bindings) -> WordGoal | None:
        elements, start, stop = self.elements, self.start, self.stop
        first, last = 0, len(elements)
        while first < last and bindings.determine(elements[first]):
            part = self.operator.operands(bindings.value(elements[first]))
            if len(part) > stop - start or self.word[start : start + len(part)] != part:
                return None
            first, start = first + 1, start + len(part)
        while first < last and bindings.determine(elements[last - 1]):
            part = self.operator.operands(bindings.value(elements[last - 1]))
            if len(part) > stop - start or self.word[stop - len(part) : stop] != part:
                return None
            last, stop = last - 1, stop - len(part)
        rest = elements[first:last]
        if self._least_length(bindings, rest) > stop - start or (not rest and start < stop):
            return None
        return self._window(rest, start, stop)

    def choose(self, bindings: Bindings, waiting: Sequence[Goal]) -> Choice:
        elements = self.elements
        rigid = [bindings.pattern.is_rigid(self.operator, element) for element in elements]
        if rigid[0] or rigid[-1]:
            return self._pair_ends(rigid)
        if len(elements) == 1:
            return Choice(1, self._prefixes(bindings, [self.stop - self.start]))
        if anchored := self._anchor(bindings, rigid):
            return anchored
        # Whatever repeats the first element takes as many operands again.
        others = [element for element in elements if element is not elements[0]]
        room = self.stop - self.start - self._least_length(bindings, others)
        longest = room // (len(elements) - len(others))
        lengths = range(self._least_length(bindings, elements[:1]) if others else longest, longest + 1)
        return Choice(len(lengths), self._prefixes(bindings, lengths))

    def _window(self, elements: Sequence[Term], start: int, stop: int) -> WordGoal:
        return WordGoal(self.operator, elements, self.word, start, stop)

    def _least_length(self, bindings: Bindings, elements: Iterable[Term]) -> int:
        return sum(not bindings.pattern.may_vanish(self.operator, element) for element in elements)

    def _pair_ends(self, rigid: list[bool]) -> Choice:
        """Rigid elements at either end can match only the operands at that end."""
        if all(rigid):
            if len(rigid) != self.stop - self.start:
                return DEAD_END
            left, right = len(rigid), 0
        else:
            left, right = rigid.index(False), rigid[::-1].index(False)
        pairs = [(self.elements[index], self.word[self.start + index]) for index in range(left)]
        pairs += [(self.elements[-index], self.word[self.stop - index]) for index in range(1, right + 1)]
        middle = self._window(self.elements[left : len(rigid) - right], self.start + left, self.stop - right)
        return Choice(0, [(pairs, [middle])])

    def _anchor(self, bindings: Bindings, rigid: list[bool]) -> Choice | None:
        """Place the rigid or determined element that fits in the fewest places, and split there."""
        fixed = [i for i, element in enumerate(self.elements) if rigid[i] or bindings.determine(element)]
        if not fixed:
            return None
        places: defaultdict[Term | Head, list[int]] = defaultdict(list)
        for place in range(self.start, self.stop):
            places[self.word[place]].append(place)
            places[head(self.word[place])].append(place)
        options = []
        for index in fixed:
            element = self.elements[index]
            if not bindings.determine(element):
                options.append((places[head(element)], index, 1))
            elif part := self.operator.operands(bindings.value(element)):
                options.append((places[part[0]], index, len(part)))
            else:
                rest = [*self.elements[:index], *self.elements[index + 1 :]]
                return Choice(0, [((), [self._window(rest, self.start, self.stop)])])
        fitting, index, length = min(options, key=lambda option: len(option[0]))
        fitting = fitting[: bisect_left(fitting, self.stop - length + 1)]
        return Choice(len(fitting), self._splits(bindings, index, fitting, length))

    def _splits(self, bindings: Bindings, index: int, places: list[int], length: int) -> Iterator[Branch]:
        before, after = self.elements[:index], self.elements[index + 1 :]
        for place in places:
            value = bindings.normaliser.join(self.operator, self.word[place : place + length])
            sides = [self._window(before, self.start, place), self._window(after, place + length, self.stop)]
            yield [(self.elements[index], value)], sides

    def _prefixes(self, bindings: Bindings, lengths: Iterable[int]) -> Iterator[Branch]:
        first, rest = self.elements[0], self.elements[1:]
        squared = bool(rest) and rest[0] is first
        for length in lengths:
            cut = self.start + length
            if squared and length and self.word[cut] is not self.word[self.start]:
                continue
            value = bindings.normaliser.join(self.operator, self.word[self.start : cut])
            yield [(first, value)], [self._window(rest, cut, self.stop)]
