"""The laws of fractions. Each works on a node whose arguments are polynomials or simple fractions."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from fracalg.errors import DivisionByZeroError
from fracalg.prover.conditions import Functions
from fracalg.prover.steps.laws import product, raised, signed, signed_parts, unsigned
from fracalg.terms import graph
from fracalg.terms.graph import NEGATION, ONE, POWER, PRODUCT, QUOTIENT, SUM, Term


class Factored(NamedTuple):
    constant: int
    factors: Counter[Term]

    def term(self) -> Term:
        powers = (raised(factor, self.factors[factor]) for factor in sorted(self.factors, key=_short_first))
        return signed(self.constant < 0, product([graph.number(abs(self.constant)), *powers]))

    def over(self, divisor: Factored) -> Factored:
        return Factored(self.constant // divisor.constant, self.factors - divisor.factors)


def _short_first(factor: Term) -> tuple[bool, int, str]:
    text = str(factor)
    return factor.op == SUM, len(text), text


def is_polynomial(term: Term) -> bool:
    """An application of a function counts as a variable."""
    return not any(map(graph.divisor_of, graph.walk([term], lambda part: part.op != graph.CALL)))


def _simple_arguments(term: Term, op: str) -> list[tuple[bool, Term, Term]]:
    """The sign, numerator and denominator of each; none unless all are simple and one is a fraction."""
    if term.op != op:
        return []
    found = [*map(signed_parts, term.args)]
    simple = all(is_polynomial(above) and is_polynomial(below) for _, above, below in found)
    return found if simple and not all(map(is_polynomial, term.args)) else []


def negative_power(term: Term) -> Term | None:
    return (
        graph.divide(ONE, raised(term.args[0], -term.value)) if term.op == POWER and term.value < 0 else None
    )


def power_of_a_fraction(term: Term) -> Term | None:
    for negative, above, below in _simple_arguments(term, POWER):
        return graph.divide(raised(signed(negative, above), term.value), raised(below, term.value))
    return None


def product_of_fractions(term: Term) -> Term | None:
    found = _simple_arguments(term, PRODUCT)
    above = product(signed(negative, above) for negative, above, _ in found)
    return graph.divide(above, product(below for _, _, below in found)) if found else None


def quotient_of_fractions(term: Term) -> Term | None:
    if not (found := _simple_arguments(term, QUOTIENT)):
        return None
    (negative, a, b), (also_negative, c, d) = found
    return graph.divide(signed(negative != also_negative, product([a, d])), product([b, c]))


def sum_of_fractions(term: Term) -> Term | None:
    found = _simple_arguments(term, SUM)
    if len({below for _, _, below in found}) != 1:
        return None
    return graph.divide(graph.add(*(signed(negative, above) for negative, above, _ in found)), found[0][2])


class Fractions:
    """The laws that need factoring. `expanded` gives the normal form of a polynomial."""

    def __init__(self, over: str | int, expanded: Callable[[Term], Term]) -> None:
        self.over = over
        self.expanded = expanded

    def factored(self, polynomial: Term) -> Factored:
        functions = Functions.of([polynomial], self.over if isinstance(self.over, int) else 0)
        if not (value := functions.value(polynomial)):
            raise DivisionByZeroError("a denominator is zero")
        found = value.factor()
        constant = int(found.unit)
        if isinstance(self.over, int) and constant > self.over // 2:
            constant -= self.over
        return Factored(constant, Counter({functions.term(f): count for f, count in found.factors}))

    def common_denominator(self, term: Term) -> tuple[Term, Term, Term] | None:
        """The addends over their least common denominator, their sum, and that denominator."""
        found = _simple_arguments(term, SUM)
        if len({below for _, _, below in found}) < 2:
            return None
        denominators = [self.factored(below) for _, _, below in found]
        factors: Counter[Term] = Counter()
        for denominator in denominators:
            factors |= denominator.factors
        common = Factored(math.lcm(*(denominator.constant for denominator in denominators)), factors)
        addends = []
        for (negative, above, _), denominator in zip(found, denominators, strict=True):
            flipped, missing = unsigned(common.over(denominator).term())
            addends.append(
                signed(negative != flipped, graph.divide(product([above, missing]), common.term()))
            )
        spread = graph.add(*addends)
        return spread, sum_of_fractions(spread) or spread, common.term()

    def lowest_terms(self, term: Term) -> tuple[Term, Term, Term] | None:
        """The fraction with its common factor set apart, that factor, and the fraction without it."""
        negative, fraction = unsigned(term)
        if fraction.op != QUOTIENT or not all(map(is_polynomial, fraction.args)):
            return None
        above, below = self.factored(signed(negative, fraction.args[0])), self.factored(fraction.args[1])
        if isinstance(self.over, int):
            ratio = above.constant * pow(below.constant, -1, self.over) % self.over
            above, below = above._replace(constant=ratio), below._replace(constant=1)
        sign = -1 if below.constant < 0 else 1
        common = Factored(math.gcd(above.constant, below.constant), above.factors & below.factors)
        above, below = (Factored(sign * part.constant, part.factors).over(common) for part in (above, below))
        numerator, factor, denominator = self.expanded(above.term()), common.term(), below.term()
        apart = graph.divide(product([factor, numerator]), product([factor, denominator]))
        if denominator is ONE:
            return apart, factor, numerator
        # A constant is spelt as the law of arithmetic spells it.
        outside = numerator.op == NEGATION and numerator.args[0].op == denominator.op == graph.NUMBER
        size = numerator.args[0] if outside else numerator
        return apart, factor, signed(outside, graph.divide(size, denominator))
