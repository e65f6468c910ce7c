"""The laws of + and *. Each rewrites one node, or gives None. None of them is trusted."""

from __future__ import annotations

import fractions
import itertools
import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from fracalg.prover.steps.lines import Room, symbols
from fracalg.terms import graph
from fracalg.terms.evaluation import Rationals, apply
from fracalg.terms.graph import NEGATION, NUMBER, ONE, POWER, PRODUCT, QUOTIENT, SUM, ZERO, Term
from fracalg.terms.printing import to_text


def signed(negative: bool, term: Term) -> Term:
    return graph.negate(term) if negative else term


def unsigned(term: Term) -> tuple[bool, Term]:
    return (True, term.args[0]) if term.op == NEGATION else (False, term)


def product(factors: Iterable[Term]) -> Term:
    """Without factors of 1, and without brackets around a product."""
    parts = (part for factor in factors for part in (factor.args if factor.op == PRODUCT else [factor]))
    return graph.multiply(*(part for part in parts if part is not ONE))


def quotient(above: Term, below: Term) -> Term:
    return above if below is ONE else graph.divide(above, below)


def signed_parts(term: Term) -> tuple[bool, Term, Term]:
    """Whether it has a minus, its numerator and its denominator."""
    negative, size = unsigned(term)
    return (negative, size.args[0], size.args[1]) if size.op == QUOTIENT else (negative, size, ONE)


def raised(base: Term, exponent: int) -> Term:
    return ONE if exponent == 0 or base is ONE else base if exponent == 1 else graph.power(base, exponent)


def _as_power(term: Term) -> tuple[Term, int]:
    return (term.args[0], term.value) if term.op == POWER and term.value > 0 else (term, 1)


def _integer(term: Term) -> int | None:
    negative, size = unsigned(term)
    return (-size.value if negative else size.value) if size.op == NUMBER else None


def _constant(term: Term) -> fractions.Fraction | None:
    negative, above, below = signed_parts(term)
    numerator, denominator = _integer(above), _integer(below)
    if numerator is None or not denominator:
        return None
    return fractions.Fraction(-numerator if negative else numerator, denominator)


def _split_coefficient(term: Term) -> tuple[int, Term]:
    negative, size = unsigned(term)
    first, *others = size.args if size.op == PRODUCT else [size]
    count, rest = (first.value, graph.multiply(*others)) if first.op == NUMBER else (1, size)
    return -count if negative else count, rest


def _alphabetical(term: Term) -> list[tuple[int, str]]:
    return [(len(part) if part.isdigit() else 0, part) for part in re.split("([0-9]+)", to_text(term))]


def _factor_order(factor: Term) -> tuple[Any, ...]:
    return factor.op != NUMBER, _alphabetical(_as_power(factor)[0]), -_as_power(factor)[1]


def _addend_order(addend: Term) -> tuple[Any, ...]:
    rest = _split_coefficient(addend)[1]
    factors = [] if rest is ONE else rest.args if rest.op == PRODUCT else [rest]
    return -sum(_as_power(factor)[1] for factor in factors), [*map(_factor_order, factors)], to_text(addend)


def associativity(term: Term) -> Term | None:
    if term.op not in (SUM, PRODUCT):
        return None
    parts = (part for arg in term.args for part in (arg.args if arg.op == term.op else [arg]))
    return graph.node(term.op, tuple(parts))


def arithmetic(term: Term, room: Room) -> Term | None:
    values: list[Any] = [_constant(arg) for arg in term.args]
    if term.op in (SUM, PRODUCT) and None in values:
        places = [place for place, arg in enumerate(term.args) if _integer(arg) is not None]
        if len(places) < 2:
            return None
        total = (sum if term.op == SUM else math.prod)(int(values[place]) for place in places)
        others = [arg for arg in term.args if _integer(arg) is None]
        return graph.node(term.op, (*others[: places[0]], graph.number(total), *others[places[0] :]))
    if term.op not in (SUM, PRODUCT, QUOTIENT, POWER, NEGATION) or None in values:
        return None
    value = apply(Rationals(lambda bits: room.require(bits >> 4)), term, values)
    return graph.rational(value.numerator, value.denominator)


def characteristic(term: Term, prime: int) -> Term | None:
    """Modulo 2 the sign goes too, so that each residue has one spelling."""
    if term.op == NEGATION and prime == 2:
        return term.args[0]
    if term.op != NUMBER or term.value <= prime // 2:
        return None
    residue = term.value % prime
    return graph.number(residue - prime if residue > prime // 2 else residue)


def adding_zero(term: Term) -> Term | None:
    return graph.add(*(arg for arg in term.args if arg is not ZERO)) if term.op == SUM else None


def times_one(term: Term) -> Term | None:
    if term.op == QUOTIENT and term.args[1] is ONE:
        return term.args[0]
    return graph.multiply(*(arg for arg in term.args if arg is not ONE)) if term.op == PRODUCT else None


def times_zero(term: Term) -> Term | None:
    factors = term.args if term.op == PRODUCT else term.args[:1] if term.op == QUOTIENT else ()
    return ZERO if ZERO in factors else None


def signs(term: Term) -> Term | None:
    if term.op == NEGATION:
        inner = term.args[0]
        if inner.op == SUM:
            return graph.add(*(signed(not negative, size) for negative, size in map(unsigned, inner.args)))
        return inner.args[0] if inner.op == NEGATION else None
    if term.op not in (PRODUCT, POWER):
        return None
    negatives, sizes = zip(*map(unsigned, term.args), strict=True)
    count = sum(negatives) * (term.value if term.op == POWER else 1)
    return signed(count % 2 == 1, graph.node(term.op, sizes, term.value))


def powers(term: Term, commutative: bool, room: Room) -> Term | None:
    if term.op != POWER or term.value < 0:
        return None
    base = term.args[0]
    if base.op == POWER and base.value > 0:
        return raised(base.args[0], base.value * term.value)
    if base.op != PRODUCT or term.value < 2:
        return raised(base, term.value)
    if commutative:
        return product(raised(root, count * term.value) for root, count in map(_as_power, base.args))
    room.require(term.value * len(base.args))
    return graph.multiply(*base.args * term.value)


def equal_factors(term: Term, commutative: bool, with_sums: bool = False) -> Term | None:
    if term.op != PRODUCT or (not with_sums and any(arg.op == SUM for arg in term.args)):
        return None
    factors = sorted(term.args, key=_factor_order) if commutative else term.args
    runs = itertools.groupby(map(_as_power, factors), lambda power: power[0])
    merged = [raised(base, sum(exponent for _, exponent in run)) for base, run in runs]
    return graph.multiply(*merged) if len(merged) < len(factors) else None


def order_of_factors(term: Term) -> Term | None:
    return graph.multiply(*sorted(term.args, key=_factor_order)) if term.op == PRODUCT else None


def order_of_addends(term: Term) -> Term | None:
    return graph.add(*sorted(term.args, key=_addend_order)) if term.op == SUM else None


def like_terms(term: Term) -> Term | None:
    counts: dict[Term, int] = {}
    for count, rest in map(_split_coefficient, term.args if term.op == SUM else ()):
        counts[rest] = counts.get(rest, 0) + count
    if term.op != SUM or len(counts) == len(term.args):
        return None
    return graph.add(
        *(signed(n < 0, product([graph.number(abs(n)), rest])) for rest, n in counts.items() if n)
    )


def power_of_a_sum(term: Term, room: Room) -> Term | None:
    if term.op != POWER or term.args[0].op != SUM or term.value < 2:
        return None
    addends = term.args[0].args
    room.require(max(term.value, len(addends)))
    room.require(math.comb(term.value + len(addends) - 1, term.value) * 3)
    expanded = []
    for choice in itertools.combinations_with_replacement(range(len(addends)), term.value):
        counts: Counter[int] = Counter(choice)
        ways = math.factorial(term.value) // math.prod(map(math.factorial, counts.values()))
        parts = [(*unsigned(addends[place]), count) for place, count in counts.items()]
        size = product([graph.number(ways), *(raised(base, count) for _, base, count in parts)])
        expanded.append(signed(sum(count for negative, _, count in parts if negative) % 2 == 1, size))
    return graph.add(*expanded)


def distributivity(term: Term, room: Room) -> Term | None:
    """Of a product of three sums or more, only the first two are multiplied out."""
    places = [place for place, arg in enumerate(term.args) if arg.op == SUM]
    if term.op != PRODUCT or not places:
        return None
    if len(places) > 2:
        first, second = places[:2]
        others = (arg for place, arg in enumerate(term.args) if place not in (first, second))
        return graph.multiply(_multiplied_out([term.args[first], term.args[second]], room), *others)
    return _multiplied_out(term.args, room)


def _multiplied_out(factors: Sequence[Term], room: Room) -> Term:
    choices = [[*map(unsigned, factor.args if factor.op == SUM else [factor])] for factor in factors]
    room.require(max(math.prod(map(len, choices)) * len(factors), sum(map(symbols, factors))))
    return graph.add(
        *(
            signed(sum(negative for negative, _ in choice) % 2 == 1, product(size for _, size in choice))
            for choice in itertools.product(*choices)
        )
    )
