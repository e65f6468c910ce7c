"""Sums of many rational functions: no gcd if nothing can cancel, and one over a shared denominator."""

from __future__ import annotations

import math
from collections import Counter
from typing import Any

from fracalg._flint import polynomials
from fracalg.fractions.factored import gcds, products, ratios
from fracalg.fractions.factored.products import Factor
from fracalg.fractions.factored.ratios import Ratio
from fracalg.rings.base import balanced

_SHORT = 48
_LARGEST_COMMON_SCALE = 1 << 256


def over_one_denominator(ring: Any, terms: list[Ratio]) -> Ratio | None:
    """For terms that are not zero. None if their common denominator is far larger than any one's own."""
    below, outside = terms[0].below, terms[0].above
    most = 2 + 3 * max(term.below.degree for term in terms) // 2
    for term in terms[1:]:
        below = products.multiply(below, gcds.split_gcd(ring, term.below, below)[1])
        outside = gcds.split_equal_factors(outside, term.above)[0]
        if below.degree > most:
            return None
    scale = 1 if ring.characteristic else math.lcm(*(int(term.scalar.q) for term in terms))
    addends = []
    for term in terms:
        above, lacking = (
            gcds.split_equal_factors(outside, term.above)[2],
            gcds.split_gcd(ring, below, term.below)[1],
        )
        scalar = term.scalar if ring.characteristic else (term.scalar * scale).p
        addends.append(ratios.expansion(ring, scalar, above, lacking))
    total = ratios.from_polynomial(ring, polynomials.total(addends), None)
    if not total.scalar:
        return total
    _, above, below = gcds.split_gcd(ring, products.multiply(outside, total.above), below)
    return Ratio(total.scalar / scale, above, below)


def merge_independent(ring: Any, terms: list[Ratio]) -> list[Ratio]:
    """The same sum in fewer terms: all whose denominators are linear factors of their own become one."""
    keys = [_linear_keys(term) for term in terms]
    uses = Counter([key for own in keys if own for key in own])
    shared = {key for key, count in uses.items() if count > 1}
    independent, rest, scale = [], [], 1
    for term, own in zip(terms, keys, strict=True):
        wider = scale
        if not (ratios.has_unit_scalar(term) or ring.characteristic):
            wider = math.lcm(scale, int(term.scalar.q))
        if own is not None and (not shared or shared.isdisjoint(own)) and wider < _LARGEST_COMMON_SCALE:
            independent.append(term)
            scale = wider
        else:
            rest.append(term)
    return [_independent_sum(ring, independent, scale), *rest] if independent else rest


def _linear_keys(a: Ratio) -> Any:
    """The keys of the denominator, if it has only linear factors and the numerator is short; else None."""
    terms = 1
    if a.above.degree:
        for factor, exponent in products.powers_of(a.above):
            terms *= len(factor.polynomial) ** min(exponent, _SHORT)
    return None if a.below.others or terms > _SHORT else a.below.linear


def _independent_sum(ring: Any, terms: list[Ratio], scale: int) -> Ratio:
    one = ring.raw_one

    def times(a: Any, b: Any) -> Any:
        return a if b is one else b if a is one else products.times(a, b)

    def numerator(a: tuple[Any, Any], b: tuple[Any, Any]) -> Any:
        return times(a[0], b[1]) + times(b[0], a[1])

    pairs = []
    for term in terms:
        above = products.expand(ring, term.above)
        if scale != 1 or not ratios.has_unit_scalar(term):
            above = polynomials.multiple(
                above, term.scalar if ring.characteristic else (term.scalar * scale).p
            )
        pairs.append((above, products.expand(ring, term.below)))
    # The denominator stays factored, so the last and largest of its products is not needed.
    left, right = (
        balanced(lambda a, b: (numerator(a, b), times(a[1], b[1])), half or [(ring.raw_zero, one)])
        for half in (pairs[: len(pairs) // 2], pairs[len(pairs) // 2 :])
    )
    total = ratios.from_polynomial(ring, numerator(left, right), None)
    below = products.from_powers([power for term in terms for power in products.powers_of(term.below)])
    if below.degree:
        below.partial_expansion = left[1], [] if right[1] is one else [(Factor(right[1], below.degree), 1)]
    return Ratio(total.scalar / scale, total.above, below)
