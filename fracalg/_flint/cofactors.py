"""How many terms a divisor of a polynomial has, where the bound from its degrees is too coarse.

A divisor has more terms than the polynomial only if it fills gaps between the exponents, as
(x^6 - 1)/(x - 1) does. A sample shows which variables have gaps, and an image in one variable whether
they are filled.
"""

from __future__ import annotations

import math
from typing import Any

from fracalg import _clock, limits
from fracalg._flint.estimates import LOW_DEGREE, MODERATE_DEGREE, characteristic, dense_terms
from fracalg._flint.unsorted_factors import flint_factors

_HARMLESS = 100_000
_SAMPLE = 32


def cofactor_terms(a: Any, b: Any) -> int:
    """Of a, once its gcd with b is taken out."""
    terms = float(len(a))
    for index, _ in _gaps(a, b):
        left, right = _images(a, b, index)
        if not (common := left.gcd(right)).is_constant():
            terms *= _growth(a, index, left, len(left / common))
        if terms > limits.get("terms"):
            break
    return int(terms)


def factor_terms(a: Any) -> int:
    """Of the longest factor."""
    terms, degrees = float(len(a)), a.degrees()
    for index, gap in _gaps(a, a):
        if degrees[index] > LOW_DEGREE:
            # The image would be slow to factor, so only the widest gaps count.
            terms *= gap if gap > 4 * LOW_DEGREE and len(a) > 8 * degrees[index] else 1
            continue
        image = _images(a, a, index)[0]
        # A factor in this variable alone is split off at once, and multiplies no other.
        if len(a) != len(image) * len(a // a.context().gen(index) ** degrees[index]):
            terms *= _growth(a, index, image, max((len(part) for part, _ in flint_factors(image)), default=0))
    return int(terms)


def _growth(a: Any, index: int, image: Any, terms: int) -> float:
    """By what factor a grows in this variable, if its image has a divisor with so many terms."""
    if 2 * terms < 3 * len(image):
        return max(1, terms / len(image))
    # The image mixes all coefficients of a in the other variables, and each of them may have wider gaps.
    return terms / min(len(image), max(2, len(_leading_part(a, index))))


def _gaps(a: Any, b: Any) -> list[tuple[int, float]]:
    """The variables of b in which a has gaps, with their widths, widest first. Empty if they are harmless."""
    count, degrees = len(a), list(map(int, a.degrees()))
    if dense_terms(degrees, int(a.total_degree())) < _HARMLESS:
        return []
    places = {k * 7919 % count for k in range(_SAMPLE)} if count > _SAMPLE else range(count)
    seen = [len(set(exponents)) for exponents in zip(*map(a.monomial, places), strict=True)]
    gaps = [(k, degrees[k] / seen[k]) for k, shared in enumerate(b.degrees()) if shared > 0]
    gaps = sorted((gap for gap in gaps if gap[1] >= 1.5), key=lambda gap: -gap[1])
    # Each variable whose gaps are filled doubles the terms of the divisor.
    most = count * math.prod(width for _, width in gaps[: len(b).bit_length()])
    return gaps if most > max(_HARMLESS, 4 * count) else []


def _images(a: Any, b: Any, index: int) -> tuple[Any, Any]:
    # In a small field, values at a point often have a common factor by chance.
    is_fit = not 0 < characteristic(a) < 100 and max(a.total_degree(), b.total_degree()) <= MODERATE_DEGREE
    return (is_fit and at_a_point(a, b, index)) or (_leading_part(a, index), _leading_part(b, index))


def at_a_point(a: Any, b: Any, index: int) -> tuple[Any, Any] | None:
    """Both with numbers for all variables but one. None if that lowers a degree."""
    modulus, count = characteristic(a) or 1009, a.context().nvars()
    _clock.allow((len(a) + len(b)) * (4 * count + int(a.total_degree()) // 32))
    point = {k: pow(3, k + 64, 1_000_003) % modulus for k in range(count) if k != index}
    left, right = a.subs(point), b.subs(point)
    is_faithful = (left.degrees()[index], right.degrees()[index]) == (a.degrees()[index], b.degrees()[index])
    return (left, right) if is_faithful else None


def _leading_part(a: Any, index: int) -> Any:
    """The leading coefficient of a as a polynomial in all variables but one."""
    for k, variable in enumerate(a.context().gens()):
        if k != index:
            a = a // variable ** a.degrees()[k]
    return a
