"""The places in a term where a pattern stands: subterms, parts of a sum or product, and unwritten units."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain

from fracalg.ac.bags import shares
from fracalg.ac.matcher import Budget, search
from fracalg.ac.normaliser import Head, Normaliser, Operator, head
from fracalg.ac.pattern import Pattern, placeholder
from fracalg.terms import graph
from fracalg.terms.graph import Term

_BEFORE, _AFTER = placeholder("[before]"), placeholder("[after]")


@dataclass(frozen=True, slots=True, eq=False)
class Context:
    """A term with a hole: `head` applied to args[:start], the hole and args[stop:], inside `outer`."""

    head: Head
    args: tuple[Term, ...]
    start: int
    stop: int
    outer: Context | None


# Where the pattern stands (None is the whole term), and the values of its placeholders.
Place = tuple[Context | None, dict[Term, Term]]
_Visitor = Callable[[Term, Context | None], Iterator[Place]]


def plug(context: Context | None, filler: Term) -> Term:
    while context:
        args = (*context.args[: context.start], filler, *context.args[context.stop :])
        filler = graph.node(context.head[0], args, context.head[1])
        context = context.outer
    return filler


def argument(parent: Term, index: int, outer: Context | None) -> Context:
    return Context(head(parent), parent.args, index, index + 1, outer)


def _between(
    operator: Operator, before: tuple[Term, ...], after: tuple[Term, ...], outer: Context | None
) -> Context:
    return Context(operator.head, before + after, len(before), len(before), outer)


class Finder:
    """Finds one pattern, modulo the laws of one normaliser."""

    def __init__(self, normaliser: Normaliser, pattern: Term, budget: Budget) -> None:
        self._normaliser = normaliser
        self._pattern = Pattern(normaliser, pattern)
        self._budget = budget
        self._extensions = {
            operator.head: self._extend(operator) for operator in normaliser.operators.values()
        }

    def written(self, term: Term, context: Context | None) -> Iterator[Place]:
        """Matches of a subterm, or of two or more of its operands. Outermost first, then left to right."""
        return self._visit(self._normaliser.normalise(term), context, self._written_at)

    def unwritten(self, term: Term, context: Context | None) -> Iterator[Place]:
        """Matches of a unit that is put beside a part of the term.

        There are finitely many because no second unit is invented to hold it, as in a*(1 + []).
        """
        for operator in self._normaliser.operators.values():
            if operator.unit is not None and next(self._as_unit(operator), None) is not None:
                yield from self._visit(term, context, partial(self._unwritten_at, operator))

    def _extend(self, operator: Operator) -> list[Pattern]:
        """The pattern with placeholders for the operands around it."""
        term, (op, value) = self._pattern.term, operator.head
        if head(term) != operator.head and term not in self._pattern.flexible:
            return []
        shapes = [(_BEFORE, term)]
        extended = shapes if operator.commutative else [(term, _AFTER), (_BEFORE, term, _AFTER), *shapes]
        return [Pattern(self._normaliser, graph.node(op, args, value)) for args in extended]

    def _visit(self, root: Term, context: Context | None, visitor: _Visitor) -> Iterator[Place]:
        # A shared subterm with no place in it is searched once for each kind of parent, not for each path.
        barren: set[tuple[Term, Head | None]] = set()
        found = 0
        # The last item is None on the way down, and on the way up the count of places before the subterm.
        stack: list[tuple[Term, Context | None, int | None]] = [(root, context, None)]
        while stack:
            term, context, found_before = stack.pop()
            key = term, context.head if context else None
            if found_before is not None:
                if found == found_before:
                    barren.add(key)
            elif key not in barren:
                stack.append((term, context, found))
                if not term.is_formula:
                    for place in visitor(term, context):
                        found += 1
                        yield place
                stack += [
                    (term.args[i], argument(term, i, context), None) for i in self._distinct(term)[::-1]
                ]

    def _distinct(self, term: Term) -> list[int]:
        """The indices of the arguments, without the repeats that commutativity makes the same place."""
        operator, args = self._normaliser.operators.get(head(term)), term.args
        repeats_count = not (operator and operator.commutative)
        return [i for i in range(len(args)) if repeats_count or i == 0 or args[i] is not args[i - 1]]

    def _written_at(self, term: Term, context: Context | None) -> Iterator[Place]:
        pattern = self._pattern
        if head(term) == head(pattern.term) or pattern.term in pattern.flexible:
            for values in search(pattern, term, self._budget):
                yield context, values
        if len(term.args) < 3:
            return
        for extended in self._extensions.get(head(term), ()):
            operator = self._normaliser.operators[head(term)]
            for values in search(extended, term, self._budget):
                around = {
                    end: operator.operands(values.pop(end)) for end in (_BEFORE, _AFTER) if end in values
                }
                before, after = around.get(_BEFORE, ()), around.get(_AFTER, ())
                if all(around.values()) and len(term.args) - len(before) - len(after) >= 2:
                    yield _between(operator, before, after, context), values

    def _as_unit(self, operator: Operator) -> Iterator[dict[Term, Term]]:
        return search(self._pattern, self._normaliser.join(operator, ()), self._budget)

    def _unwritten_at(self, operator: Operator, term: Term, context: Context | None) -> Iterator[Place]:
        # Beside an operand of the same operator is a place that the parent has already given.
        inside = context is not None and context.head == operator.head
        parts = [] if inside or term is operator.unit else [(term, context)]
        own = self._normaliser.operators.get(head(term), operator)
        for part, outer in chain(parts, () if own is operator else self._parts(own, term, context)):
            operands = operator.operands(part)
            for gap in range(len(operands) if operator.commutative else 0, len(operands) + 1):
                for values in self._as_unit(operator):
                    yield _between(operator, operands[:gap], operands[gap:], outer), values

    def _parts(self, operator: Operator, term: Term, outer: Context | None) -> Iterator[tuple[Term, Context]]:
        """The groups of two or more operands, short of all."""
        args = term.args
        if operator.commutative:
            counts = Counter(args)
            amounts = {operand: range(count + 1) for operand, count in counts.items()}
            for part in shares(self._normaliser, operator, amounts):
                if head(part) == operator.head and part is not term:
                    yield part, _between(operator, tuple((counts - Counter(part.args)).elements()), (), outer)
            return
        for start in range(len(args)):
            for stop in range(start + 2, len(args) + (start > 0)):
                yield (
                    self._normaliser.join(operator, args[start:stop]),
                    Context(operator.head, args, start, stop, outer),
                )
