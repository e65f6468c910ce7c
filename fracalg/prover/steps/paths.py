"""Paths of rewrites: each side goes to its normal form, and the two meet as early as they can.

Then loops are removed and dull steps folded, as in section 7 of Kidney's 2019 paper on ring solvers.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from fracalg.prover.budget import Budget
from fracalg.prover.steps import fractions, laws
from fracalg.prover.steps.lines import Room, Wording
from fracalg.terms import graph
from fracalg.terms.graph import Term

ASSOCIATIVITY, ARITHMETIC = "associativity", "arithmetic"

_Rewrite = Callable[[Term], Term | None]

# Both normal forms are computed in full, though the lines shown may be far fewer.
_ROOM_FOR_WORK = 10


class Hop(NamedTuple):
    """From one term to the next, by a law or by the hypotheses at the places `needs`."""

    start: Term
    end: Term
    wording: Wording
    needs: tuple[int, ...] = ()

    @property
    def is_dull(self) -> bool:
        return self.wording in ((ASSOCIATIVITY,), (ARITHMETIC,))


class Rewriter:
    """Knows the laws of one kind of structure."""

    def __init__(self, over: str | int, size: int, budget: Budget) -> None:
        self.commutative = commutative = over != "monoid"
        self.budget = budget
        self.room = Room(size * _ROOM_FOR_WORK)
        self.fractions = fractions.Fractions(over, budget, lambda term: self.end(term))
        line = Room(size)
        self._everywhere: list[tuple[str, _Rewrite]] = [
            (ASSOCIATIVITY, laws.associativity),
            (ARITHMETIC, partial(laws.arithmetic, room=line)),
            ("0 times anything is 0", laws.times_zero),
            ("0 is the identity of +", laws.adding_zero),
            ("1 is the identity of *", laws.times_one),
            ("negative power", fractions.negative_power),
            ("power of a fraction", fractions.power_of_a_fraction),
            ("product of fractions", fractions.product_of_fractions),
            ("dividing is multiplying by the reciprocal", fractions.quotient_of_fractions),
            ("sum of fractions with one denominator", fractions.sum_of_fractions),
        ]
        # Denominators stay as they are, so that their factors show.
        self._in_numerators: list[tuple[str, _Rewrite]] = [
            ("rules of signs", laws.signs),
            ("laws of powers", partial(laws.powers, commutative=commutative, room=line)),
            ("laws of powers", partial(laws.equal_factors, commutative=commutative)),
            ("like terms", laws.like_terms),
            ("power of a sum", partial(laws.power_of_a_sum, room=line)),
            ("distributivity", partial(laws.distributivity, room=line)),
        ]
        if commutative:
            self._in_numerators += [
                ("commutativity of *", laws.order_of_factors),
                ("commutativity of +", laws.order_of_addends),
            ]
        if isinstance(over, int):
            self._in_numerators.insert(0, ("the characteristic", partial(laws.characteristic, prime=over)))

    def path(self, term: Term) -> list[Hop]:
        """The way to the normal form: an expanded polynomial, or a fraction in lowest terms."""
        hops: list[Hop] = []
        while hop := self._next(self.room.take(term)):
            hops.append(hop)
            term = hop.end
        if found := self.fractions.lowest_terms(term):
            apart, factor, lowest = found
            if factor is not laws.ONE:
                hops += [Hop(term, apart, ("factoring",)), Hop(apart, lowest, ("common factor ", factor))]
            else:
                hops.append(Hop(term, lowest, ("factoring",)))
        return hops

    def end(self, term: Term) -> Term:
        return end_of(self.path(term), term)

    def _next(self, term: Term) -> Hop | None:
        self.budget.allow()
        for name, law in self._everywhere:
            if (rewritten := _sweep(term, law, denominators=True)) is not term:
                return Hop(term, rewritten, (name,))
        for part in graph.walk([term]):
            if found := self.fractions.common_denominator(part):
                return Hop(term, graph.substitute(term, {part: found[0]}), ("common denominator ", found[1]))
        for name, law in self._in_numerators:
            if (rewritten := _sweep(term, law, denominators=False)) is not term:
                return Hop(term, rewritten, (name,))
        return None

    def between(self, left: Term, right: Term) -> list[Hop] | None:
        """The shortest way through the two paths, if they meet. They may meet up to the order of operands."""
        if left is right:
            return []
        ways = self.path(left), self.path(right)
        lefts, rights = (
            [start, *(hop.end for hop in way)] for start, way in zip((left, right), ways, strict=True)
        )
        bridges: list[tuple[str, tuple[str, ...]]] = [("", ())]
        if self.commutative:
            bridges += [(f"commutativity of {op}", (op,)) for op in (graph.SUM, graph.PRODUCT)]
            bridges += [("commutativity of + and *", (graph.SUM, graph.PRODUCT))]
        candidates = []
        for name, ops in bridges:
            places = {_sorted(term, ops): place for place, term in reversed(list(enumerate(rights)))}
            for first, term in enumerate(lefts):
                if (second := places.get(_sorted(term, ops))) is not None:
                    bridge = Hop(term, rights[second], (name,))
                    candidates.append([*ways[0][:first], bridge, *backwards(ways[1][:second])])
        return min(candidates, key=lambda hops: len(tidied(hops)), default=None)


def end_of(hops: Sequence[Hop], start: Term) -> Term:
    return hops[-1].end if hops else start


def backwards(hops: Sequence[Hop]) -> list[Hop]:
    return [hop._replace(start=hop.end, end=hop.start) for hop in reversed(hops)]


def tidied(hops: Sequence[Hop]) -> list[Hop]:
    """Without loops, and with each dull or repeated law folded into its neighbour."""
    last_visit = {hop.end: place for place, hop in enumerate(hops, 1)}
    direct = []
    place = last_visit.get(hops[0].start, 0) if hops else 0
    while place < len(hops):
        direct.append(hops[place])
        place = last_visit[hops[place].end]
    folded: list[Hop] = []
    for hop in direct:
        last = folded[-1] if folded else None
        if (
            last is None
            or last.needs
            or hop.needs
            or not (hop.is_dull or last.is_dull or last.wording == hop.wording)
        ):
            folded.append(hop)
        else:
            folded[-1] = Hop(last.start, hop.end, _joined(last, hop))
    return folded


def _joined(first: Hop, second: Hop) -> Wording:
    """Brackets are dropped without a word, but arithmetic is named."""
    main, dull = (second, first) if first.is_dull and second.wording != (ASSOCIATIVITY,) else (first, second)
    silent = dull.wording in ((ASSOCIATIVITY,), main.wording) or ARITHMETIC in main.wording
    return main.wording if silent else (*main.wording, ", ", ARITHMETIC)


def _sweep(root: Term, law: _Rewrite, denominators: bool) -> Term:
    """The law, applied at once at each innermost place where it changes something."""
    new: dict[Term, Term] = {}
    for term in graph.walk([root]):
        args = tuple(new[arg] for arg in term.args)
        if term.op == graph.QUOTIENT and not denominators:
            args = args[0], term.args[1]
        new[term] = (law(term) or term) if args == term.args else graph.node(term.op, args, term.value)
    return new[root]


def _sorted(root: Term, ops: Sequence[str]) -> Term:
    """One term for all orders of the operands of these operators."""

    def visit(term: Term, args: list[Term]) -> Term:
        return graph.node(term.op, tuple(sorted(args, key=str) if term.op in ops else args), term.value)

    return graph.fold(root, visit)
