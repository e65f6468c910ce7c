"""Terms as products and quotients, with nothing expanded or cancelled."""

from __future__ import annotations

from collections.abc import Sequence

from fracalg.terms import graph
from fracalg.terms.graph import ONE, Term

Ratio = tuple[Term, Term]


def times(*factors: Term) -> Term:
    return graph.multiply(*(factor for factor in factors if factor is not ONE))


def written_factors(products: Sequence[Term]) -> list[Term]:
    def splits(term: Term) -> bool:
        return term.op == graph.PRODUCT or (term.op == graph.POWER and term.value > 0)

    return [term for term in graph.walk(products, splits) if not splits(term)]


def as_ratio(term: Term) -> Ratio:
    """A numerator and a denominator that have no division, so that a goal assumes no divisor non-zero."""
    return graph.fold(term, _ratio)


def _ratio(term: Term, args: list[Ratio]) -> Ratio:
    if not args:
        return term, ONE
    numerators, denominators = zip(*args, strict=True)
    if term.op == graph.QUOTIENT:
        return times(numerators[0], denominators[1]), times(denominators[0], numerators[1])
    if term.op == graph.POWER:
        above, below = (part if part is ONE else graph.power(part, abs(term.value)) for part in args[0])
        return (below, above) if term.value < 0 else (above, below)
    if term.op == graph.SUM:
        numerators = tuple(
            times(numerator, *denominators[:place], *denominators[place + 1 :])
            for place, numerator in enumerate(numerators)
        )
    return graph.node(term.op, numerators), times(*denominators)
