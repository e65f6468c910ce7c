"""The ways to a calculation. Each use of a hypothesis gets a line of its own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from fracalg.errors import LimitError
from fracalg.kernel.horner import Arithmetic
from fracalg.prover.inference import Fact
from fracalg.prover.steps.fractions import is_polynomial
from fracalg.prover.steps.laws import product, quotient, signed, signed_parts, unsigned
from fracalg.prover.steps.lines import Wording, symbols
from fracalg.prover.steps.paths import Hop, Rewriter, backwards, end_of
from fracalg.prover.structures.refutation import ConsistentError, Refutation
from fracalg.prover.structures.rewriting import Move, reversed_moves
from fracalg.terms import graph
from fracalg.terms.graph import EQUAL, ONE, UNEQUAL, ZERO, Term
from fracalg.terms.statement import Statement

_WORK_PER_ATTEMPT = 300_000


class Premise(NamedTuple):
    """A comparison that the hypotheses at the places `needs` give."""

    formula: Term
    wording: Wording
    needs: tuple[int, ...]

    def hop(self, start: Term, end: Term) -> Hop:
        return Hop(start, end, self.wording, self.needs)


# What is derived from the hypotheses beforehand, and the way.
Calculation = tuple[list[Premise], list[Hop]]


def by_laws(goal: Term, rewriter: Rewriter) -> Calculation | None:
    hops = rewriter.between(*goal.args)
    return None if hops is None else ([], hops)


def by_substitution(goal: Term, premises: Sequence[Premise], rewriter: Rewriter) -> Calculation | None:
    """Replace each side of an equation that stands in the goal as written, and then use the laws."""
    ends = list(goal.args)
    ways: tuple[list[Hop], list[Hop]] = [], []
    unused = [premise for premise in premises if premise.formula.op == EQUAL]
    while found := next(_replacements(ends, unused), None):
        premise, old, new = found
        unused.remove(premise)
        for side, way in enumerate(ways):
            way.append(premise.hop(ends[side], rewriter.room.take(graph.substitute(ends[side], {old: new}))))
            ends[side] = way[-1].end
        if (middle := rewriter.between(*ends)) is not None:
            return [], [*ways[0], *middle, *backwards(ways[1])]
    return None


def _replacements(ends: Sequence[Term], premises: Sequence[Premise]) -> Iterator[tuple[Premise, Term, Term]]:
    present = set(graph.walk(ends))
    for source in (0, 1):
        for premise in premises:
            old, new = premise.formula.args[source], premise.formula.args[1 - source]
            if old in present and old.op != graph.NUMBER:
                yield premise, old, new


def _search(goal: Term, equations: Sequence[Premise], over: Any) -> tuple[Any, Fact] | None:
    """The free structure and a contradiction, if one is soon found that needs no law of functions."""
    statement = Statement(goal, tuple(premise.formula for premise in equations), over)
    arithmetic = Arithmetic()
    arithmetic.work_left = _WORK_PER_ATTEMPT
    try:
        refutation = Refutation(statement, arithmetic)
        refutation.calls.clear()
        contradiction = refutation.run()
    except (ConsistentError, LimitError):
        return None
    arithmetic.work_left += 10 * _WORK_PER_ATTEMPT
    return refutation.start.free, contradiction


def by_rewriting(claim: Statement, premises: Sequence[Premise], rewriter: Rewriter) -> Calculation | None:
    """Without subtraction: every rule that completion made is unfolded into the hypotheses."""
    equations = [premise for premise in premises if premise.formula.op == EQUAL]
    if not (found := _search(claim.goal, equations, claim.over)):
        return None
    free, contradiction = found
    is_monoid = claim.over == "monoid"
    empty = ("", "") if is_monoid else ({0: 1}, {})
    uses: list[tuple[Any, Premise, Term, Term]] = []
    stack = [(contradiction, 0, *empty)]
    while stack:
        fact, source, before, after = stack.pop()
        rewriter.room.left -= 1
        rewriter.room.require(0)
        if fact.step[0] == "hypothesis":
            premise = equations[fact.step[1]]
            old, new = (
                _within(free.term(before), side, free.term(after))
                if is_monoid
                else _plus(_times(free.term(before), side), free.term(after))
                for side in premise.formula.args[:: 1 - 2 * source]
            )
            start = free.rank(free.surround(before, fact.body[source], after))
            # Back at a value that it has had, the path forgets the loop.
            del uses[next((place for place, use in enumerate(uses) if use[0] == start), len(uses)) :]
            uses.append((start, premise, old, new))
        elif fact.step[0] == "rewrite":
            for equation, side, *context in _legs(fact, source, empty)[::-1]:
                inner = (
                    (before + context[0], context[1] + after)
                    if is_monoid
                    else (free.surround(before, context[0], {}), free.surround(before, context[1], after))
                )
                stack.append((equation, side, *inner))
    current, hops = claim.goal.args[0], []
    for _, premise, old, new in uses:
        hops += [rewriter.regrouping(current, rewriter.room.take(old)), premise.hop(old, new)]
        current = new
    return [], [*hops, rewriter.regrouping(current, claim.goal.args[1])]


def _legs(fact: Fact, source: int, empty: tuple[Any, Any]) -> list[tuple[Any, ...]]:
    """The way from the side `source` of a rewritten equation, or of the goal, to the other."""
    if fact.kind == UNEQUAL:
        # Each side of the goal was rewritten until they met, so the last moves come in the middle.
        sides: tuple[list[Move], list[Move]] = [], []
        while fact.step[0] == "rewrite":
            sides[fact.step[2]][:0] = fact.step[3]
            fact = fact.step[1]
        return [*map(_leg, [*sides[0], *reversed_moves(sides[1])])]
    _, earlier, side, moves = fact.step
    if side != source:
        return [(earlier, source, *empty), *map(_leg, moves)]
    return [*map(_leg, reversed_moves(moves)), (earlier, source, *empty)]


def _leg(move: Move) -> tuple[Any, ...]:
    return move.equation, move.source, move.before.value, move.after.value


def by_cofactors(
    claim: Statement, premises: Sequence[Premise], primes: Sequence[int], rewriter: Rewriter
) -> Calculation | None:
    """Hypotheses cleared of denominators, and a way from left to right, or from left - right to 0."""
    equations = [_cleared(premise, rewriter) for premise in premises if premise.formula.op == EQUAL]
    if claim.characteristic:
        equations.append(
            Premise(graph.equal(graph.number(claim.characteristic), ZERO), ("the characteristic",), ())
        )
    derived = [equation for equation in equations if equation.needs and equation not in premises]
    left, right = claim.goal.args
    if is_polynomial(claim.goal):
        ways = rewriter.path(left), rewriter.path(right)
        if (
            middle := _by_multiples(end_of(ways[0], left), end_of(ways[1], right), equations, rewriter)
        ) is not None:
            return derived, [*ways[0], *middle, *backwards(ways[1])]
    if claim.over == "ring":
        return None
    difference = left if right is ZERO else graph.subtract(left, right)
    hops = rewriter.path(difference)
    fraction = end_of(hops, difference)
    above, below = _fraction(fraction)
    nonzeros = [
        graph.subtract(*premise.formula.args) for premise in premises if premise.formula.op == UNEQUAL
    ]
    factors = [_fraction(rewriter.end(term))[0] for term in (*claim.divisors, *nonzeros)]
    factors = list(dict.fromkeys([*factors, *map(graph.number, primes)]))
    for factor in dict.fromkeys([ONE, *factors, product(factors), product(factors * 2)]):
        numerator, denominator = product([factor, above]), product([factor, below])
        if (middle := _by_multiples(numerator, ZERO, equations, rewriter)) is not None:
            inside = [
                hop._replace(start=quotient(hop.start, denominator), end=quotient(hop.end, denominator))
                for hop in middle
            ]
            wording: Wording = (
                ("rules of signs",) if factor is ONE else ("common factor ", factor, ", which is not 0")
            )
            hops += [Hop(fraction, quotient(numerator, denominator), wording), *inside]
            return derived, [*hops, Hop(quotient(ZERO, denominator), ZERO, ("0 times anything is 0",))]
    return None


def _fraction(term: Term) -> tuple[Term, Term]:
    negative, above, below = signed_parts(term)
    return signed(negative, above), below


def _cleared(premise: Premise, rewriter: Rewriter) -> Premise:
    if is_polynomial(premise.formula):
        return premise
    above = _fraction(rewriter.end(graph.subtract(*premise.formula.args)))[0]
    return Premise(graph.equal(above, ZERO), (*premise.wording, ", cleared of denominators"), premise.needs)


def _by_multiples(
    start: Term, end: Term, equations: Sequence[Premise], rewriter: Rewriter
) -> list[Hop] | None:
    """start - end is a sum of multiples of the equations. Each is used where it leaves the least behind."""
    formulas = [graph.equal(start, end), *(equation.formula for equation in equations)]
    if any(map(graph.divisor_of, graph.walk(formulas))):
        return None  # in the argument of a function
    if not (found := _search(formulas[0], equations, "ring")):
        return None
    free, contradiction = found
    cofactors = _cofactors(free, contradiction)
    current, hops = start, []
    while cofactors:
        options = []
        for place, cofactor in cofactors.items():
            for sign in (-1, 1):
                old, new = equations[place].formula.args[::-sign]
                multiple = free.term({monomial: sign * count for monomial, count in cofactor.items()})
                rest = free.term(free.value(graph.subtract(current, graph.multiply(multiple, old))))
                options.append(
                    (place, _plus(_times(multiple, old), rest), _plus(_times(multiple, new), rest))
                )
        place, before, after = min(options, key=lambda option: symbols(option[1]))
        hops += [
            rewriter.regrouping(current, rewriter.room.take(before)),
            equations[place].hop(before, after),
        ]
        current = after
        del cofactors[place]
    return [*hops, rewriter.regrouping(current, end)]


def _cofactors(free: Any, contradiction: Fact) -> dict[int, Any]:
    """The multiple of each hypothesis that the derivation adds to the goal's difference, to leave 0."""
    known: dict[Fact, dict[int, Any]] = {}
    stack = [contradiction]
    while stack:
        fact = stack[-1]
        if fact.step[0] != "combine":
            known[stack.pop()] = {fact.step[1]: {0: 1}} if fact.step[0] == "hypothesis" else {}
            continue
        _, start, multiples = fact.step
        pairs = [(written.value, zero) for written, zero in multiples] + ([({0: 1}, start)] if start else [])
        if missing := [zero for _, zero in pairs if zero not in known]:
            stack += missing
            continue
        places = sorted({place for _, zero in pairs for place in known[zero]})
        known[stack.pop()] = {
            place: free.combine({}, [(factor, known[zero].get(place, {})) for factor, zero in pairs])
            for place in places
        }
    return {place: cofactor for place, cofactor in known[contradiction].items() if cofactor}


def _within(before: Term, side: Term, after: Term) -> Term:
    """A product in which the side keeps its brackets, so that the reader sees it."""
    first, last = (
        part.args if part.op == graph.PRODUCT else [part] * (part is not ONE) for part in (before, after)
    )
    return graph.multiply(*first, side, *last)


def _times(factor: Term, side: Term) -> Term:
    negative, size = unsigned(factor)
    return signed(negative, _within(size, side, ONE))


def _plus(term: Term, rest: Term) -> Term:
    return term if rest is ZERO else graph.add(term, *(rest.args if rest.op == graph.SUM else [rest]))
