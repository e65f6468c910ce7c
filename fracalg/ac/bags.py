"""Splitting a multiset of operands, for an associative and commutative operator."""

from __future__ import annotations

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from fracalg.ac.goals import DEAD_END, Branch, Choice, Goal
from fracalg.ac.normaliser import Head, Normaliser, Operator, head
from fracalg.ac.pattern import Bindings
from fracalg.terms.graph import Term


@dataclass(slots=True)
class BagGoal:
    """The elements must match the operands, in any order. Both come with their multiplicities."""

    operator: Operator
    elements: Mapping[Term, int]
    operands: dict[Term, int]
    # An element and the value that it was given. Most branches fail before the operands need copying.
    settled: tuple[Term, Term] | None = None

    def refine(self, bindings: Bindings) -> BagGoal | None:
        elements: dict[Term, int] = {}
        taken: dict[Term, int] = {}
        for element, copies in self.elements.items():
            if self.settled and element is self.settled[0]:
                value = self.settled[1]
            elif bindings.determine(element):
                value = bindings.value(element)
            else:
                elements[element] = copies
                continue
            for operand in self.operator.operands(value):
                taken[operand] = taken.get(operand, 0) + copies
                if taken[operand] > self.operands.get(operand, 0):
                    return None
        operands = self.operands.copy() if taken else self.operands
        for operand, count in taken.items():
            operands[operand] -= count
            if not operands[operand]:
                del operands[operand]
        return BagGoal(self.operator, elements, operands) if elements or not operands else None

    def choose(self, bindings: Bindings, waiting: Sequence[Goal]) -> Choice:
        pattern = bindings.pattern
        size = sum(self.operands.values())
        least = sum(n for e, n in self.elements.items() if not pattern.may_vanish(self.operator, e))
        if least > size or (least < size and all(pattern.is_rigid(self.operator, e) for e in self.elements)):
            return DEAD_END
        if len(self.elements) == 1:
            return Choice(1, self._take_all(bindings))
        # Of the elements that are not determined, only placeholders have no arguments.
        if compound := [element for element in self.elements if element.args]:
            return self._place_compound(bindings, compound)
        return self._split_among_variables(bindings, [goal for goal in waiting if goal is not self])

    def _give(self, element: Term, values: Iterable[Term]) -> Iterator[Branch]:
        for value in values:
            yield [(element, value)], [BagGoal(self.operator, self.elements, self.operands, (element, value))]

    def _take_all(self, bindings: Bindings) -> Iterator[Branch]:
        [(element, copies)] = self.elements.items()
        if copies == 1 or not any(count % copies for count in self.operands.values()):
            share = [operand for operand, count in self.operands.items() for _ in range(count // copies)]
            yield [(element, bindings.normaliser.join(self.operator, share))], ()

    def _place_compound(self, bindings: Bindings, compound: list[Term]) -> Choice:
        """Try the most constrained element against the operands that have its head."""
        pattern = bindings.pattern
        by_head: defaultdict[Head, list[Term]] = defaultdict(list)
        for operand in self.operands:
            by_head[operand.op, operand.value].append(operand)
        demand: Counter[Head] = Counter()
        for element in compound:
            if pattern.is_rigid(self.operator, element):
                demand[head(element)] += self.elements[element]
        if any(sum(map(self.operands.__getitem__, by_head[key])) < count for key, count in demand.items()):
            return DEAD_END
        element = min(
            compound,
            key=lambda e: (
                e in pattern.flexible,
                not bindings.constrain(e),
                len(by_head[head(e)]),
                -pattern.detail[e],
            ),
        )
        values = [value for value in by_head[head(element)] if self.operands[value] >= self.elements[element]]
        if element in pattern.flexible:
            branches = itertools.chain(self._give(element, values), self._collapse(bindings, element))
            bindings.may_repeat = True
            return Choice(len(values) + len(element.args), branches)
        if pattern.may_vanish(self.operator, element):
            values.append(bindings.normaliser.join(self.operator, ()))
        return Choice(len(values), self._give(element, values))

    def _collapse(self, bindings: Bindings, element: Term) -> Iterator[Branch]:
        """All arguments of the element but one become its unit, and that one takes its place here."""
        inner = bindings.normaliser.operators[head(element)]
        unit = bindings.normaliser.join(inner, ())
        lasting = [i for i, arg in enumerate(element.args) if not bindings.pattern.may_vanish(inner, arg)]
        for index in lasting or range(len(element.args)):
            elements = dict(self.elements)
            copies = elements.pop(element)
            for survivor in self.operator.operands(element.args[index]):
                elements[survivor] = elements.get(survivor, 0) + copies
            vanishing = [(arg, unit) for place, arg in enumerate(element.args) if place != index]
            yield vanishing, [BagGoal(self.operator, elements, self.operands)]

    def _split_among_variables(self, bindings: Bindings, others: list[Goal]) -> Choice:
        """Give one variable each share that the other variables and the other goals allow."""
        shared = {element for goal in others for element in goal.elements}
        variable = max(self.elements, key=lambda element: (element in shared, self.elements[element]))
        most = {operand: count // self.elements[variable] for operand, count in self.operands.items()}
        for goal in others:
            if variable not in goal.elements:
                continue
            if not (isinstance(goal, BagGoal) and goal.operator is self.operator):
                return self._share_with_other_operator(bindings, variable, goal)
            copies = goal.elements[variable]
            most = {operand: min(n, goal.operands.get(operand, 0) // copies) for operand, n in most.items()}
        fillable = _sums_of(
            {copies for element, copies in self.elements.items() if element is not variable},
            max(self.operands.values(), default=0),
        )
        amounts = {
            operand: [n for n in range(most[operand] + 1) if fillable[count - n * self.elements[variable]]]
            for operand, count in reversed(self.operands.items())
        }
        if not all(amounts.values()):
            return DEAD_END
        amounts = {operand: allowed for operand, allowed in amounts.items() if allowed != [0]}
        cost = math.prod(itertools.islice((len(a) for a in amounts.values() if len(a) > 1), 64))
        return Choice(cost, self._give(variable, shares(bindings.normaliser, self.operator, amounts)))

    def _share_with_other_operator(self, bindings: Bindings, variable: Term, other: Goal) -> Choice:
        """A share of several operands would be a single operand of the other goal."""
        values = [*self.operands]
        values += dict.fromkeys(operand for operand in other.operands if head(operand) == self.operator.head)
        if self.operator.unit is not None:
            values.append(bindings.normaliser.join(self.operator, ()))
        return Choice(len(values), self._give(variable, values))


def shares(
    normaliser: Normaliser, operator: Operator, amounts: Mapping[Term, Sequence[int]]
) -> Iterator[Term]:
    """Each term that has every operand one of its allowed numbers of times."""
    for counts in itertools.product(*amounts.values()):
        share = [operand for operand, count in zip(amounts, counts, strict=True) for _ in range(count)]
        if share or operator.unit is not None:
            yield normaliser.join(operator, share)


def _sums_of(parts: set[int], largest: int) -> list[bool]:
    """For each number up to `largest`, whether it is a sum of parts, with repetition."""
    reached = [True] + [False] * largest
    for part in parts:
        for total in range(part, largest + 1):
            reached[total] |= reached[total - part]
    return reached
