"""Paths of rewrites: each side goes to its normal form, and the two meet as early as they can.

Then loops are removed and dull steps folded, as in section 7 of Kidney's 2019 paper on ring solvers.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from fracalg import _clock
from fracalg.prover.steps import fractions, laws
from fracalg.prover.steps.lines import Room, TooLongError, Wording
from fracalg.terms import graph
from fracalg.terms.graph import Term

ASSOCIATIVITY, ARITHMETIC = "associativity", "arithmetic"
_SUM = "sum of fractions with one denominator"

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

    def __init__(self, over: str | int, size: int) -> None:
        self.commutative = commutative = over != "monoid"
        self.size = size
        self.room = Room(size * _ROOM_FOR_WORK)
        self.fractions = fractions.Fractions(over, self.end)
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
            (_SUM, fractions.sum_of_fractions),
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
        # Two terms are one law apart if they look the same in its view.
        merging = partial(laws.equal_factors, commutative=False, with_sums=True)
        self._bridges: list[tuple[str, Callable[[Term], Term]]] = [
            ("laws of powers", partial(_sweep, law=merging, denominators=True))
        ]
        if commutative:
            self._bridges += [
                (f"commutativity of {' and '.join(ops)}", partial(_sorted, ops=ops))
                for ops in ([graph.SUM], [graph.PRODUCT], [graph.SUM, graph.PRODUCT])
            ]
            self._in_numerators += [
                ("commutativity of *", laws.order_of_factors),
                ("commutativity of +", laws.order_of_addends),
            ]
        if isinstance(over, int):
            self._in_numerators.insert(0, ("the characteristic", partial(laws.characteristic, prime=over)))

    def path(self, term: Term) -> list[Hop]:
        """The way to the normal form: an expanded polynomial, or a fraction in lowest terms."""
        return list(self._hops(term))

    def end(self, term: Term) -> Term:
        return end_of(self.path(term), term)

    def _hops(self, term: Term) -> Iterator[Hop]:
        room = Room(self.size * _ROOM_FOR_WORK)
        while hops := self._next(room.take(term)):
            yield from hops
            term = hops[-1].end
        if found := self.fractions.lowest_terms(term):
            apart, factor, lowest = found
            if factor is not graph.ONE:
                yield from [Hop(term, apart, ("factoring",)), Hop(apart, lowest, ("common factor ", factor))]
            else:
                yield Hop(term, lowest, ("factoring",))

    def _next(self, term: Term) -> list[Hop]:
        _clock.allow()
        for name, law in self._everywhere:
            if (rewritten := _sweep(term, law, denominators=True)) is not term:
                return [Hop(term, rewritten, (name,))]
        for part in graph.walk([term]):
            if found := self.fractions.common_denominator(part):
                # Both at once, or arithmetic would turn 2/2 back into 1.
                spread, joined = (graph.substitute(term, {part: new}) for new in found[:2])
                return [Hop(term, spread, ("common denominator ", found[2])), Hop(spread, joined, (_SUM,))]
        for name, law in self._in_numerators:
            if (rewritten := _sweep(term, law, denominators=law is laws.like_terms)) is not term:
                return [Hop(term, rewritten, (name,))]
        return []

    def between(self, left: Term, right: Term) -> list[Hop] | None:
        """The shortest way through the two paths, if they meet. One more law may bridge the last gap."""
        if left is right:
            return []
        ways: tuple[list[Hop], list[Hop]] = [], []
        is_cut_short = False
        for way, side in zip(ways, (left, right), strict=True):
            try:
                for hop in self._hops(side):
                    way.append(hop._replace(end=Room(self.size).take(hop.end)))
            except TooLongError:
                is_cut_short = True
        lefts, rights = ([left, *(hop.end for hop in ways[0])], [right, *(hop.end for hop in ways[1])])
        candidates = []
        for name, view in self._bridges:
            _clock.allow()
            places = {view(term): place for place, term in reversed(list(enumerate(rights)))}
            for first, term in enumerate(lefts):
                if (second := places.get(view(term))) is not None:
                    bridge = Hop(term, rights[second], (name,))
                    candidates.append([*ways[0][:first], bridge, *backwards(ways[1][:second])])
        if is_cut_short and not candidates:
            raise TooLongError
        return min(candidates, key=lambda hops: (len(tidied(hops)), len(hops)), default=None)

    def regrouping(self, start: Term, end: Term) -> Hop:
        """One hop between two spellings of a polynomial or a word. If one law does it, it has that name."""
        hops = tidied(self.between(start, end) or [])
        laws_used = "distributivity and like terms" if self.commutative else "regrouping the factors"
        return hops[0] if len(hops) == 1 else Hop(start, end, (laws_used,))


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
