"""Gcds and resultants over a GCD domain, by the subresultant sequence of Collins and Brown."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from fracalg import limits

Terms = dict[tuple[int, ...], Any]


def subresultant_gcd(ring: Any, a: Terms, b: Terms) -> Terms:
    """A gcd in a generic polynomial ring, one variable at a time."""
    if not a or not b:
        return a or b
    if len(a) == 1 or len(b) == 1:
        return {
            tuple(map(min, *a, *b)): content(
                ring.base, [*a.values(), *b.values()] if len(a) == 1 else [*b.values(), *a.values()]
            )
        }
    variable = next(k for k, degrees in enumerate(zip(*a, *b, strict=True)) if any(degrees))
    (content_a, a), (content_b, b) = _primitive(ring, a, variable), _primitive(ring, b, variable)
    last = _primitive(ring, _subresultants(ring, a, b, variable)[1], variable)[1]
    return dict(ring.mul(subresultant_gcd(ring, content_a, content_b), last))


def resultant(ring: Any, a: Terms, b: Terms, variable: int) -> Terms:
    """Up to its sign. Both polynomials have the variable."""
    a, b, h = _subresultants(ring, a, b, variable)
    degree = _leading(a, variable)[0]
    return (
        {} if _leading(b, variable)[0] else dict(ring.exact_div(ring.pow(b, degree), ring.pow(h, degree - 1)))
    )


def content(base: Any, coefficients: Iterable[Any]) -> Any:
    """Their gcd."""
    common, arithmetic = base.raw_zero, base._unchecked
    for coefficient in coefficients:
        common = arithmetic.gcd(common, coefficient)
        if arithmetic.equal(common, base.raw_one):
            break
    return common


def _coefficients(a: Terms, variable: int) -> dict[int, Terms]:
    """The coefficients of the powers of one variable."""
    groups: dict[int, Terms] = {}
    for monomial, coefficient in a.items():
        groups.setdefault(monomial[variable], {})[*monomial[:variable], 0, *monomial[variable + 1 :]] = (
            coefficient
        )
    return groups


def _leading(a: Terms, variable: int) -> tuple[int, Terms]:
    groups = _coefficients(a, variable)
    return max(groups), groups[max(groups)]


def _primitive(ring: Any, a: Terms, variable: int) -> tuple[Terms, Terms]:
    common: Terms = {}
    for coefficient in sorted(_coefficients(a, variable).values(), key=len):
        common = subresultant_gcd(ring, common, coefficient)
    return common, ring.exact_div(a, common)


def _subresultants(ring: Any, a: Terms, b: Terms, variable: int) -> tuple[Terms, Terms, Terms]:
    """The last two remainders that are not zero, and the scale of the sequence there."""
    if _leading(a, variable)[0] < _leading(b, variable)[0]:
        a, b = b, a
    g = h = ring.raw_one
    while (degree := _leading(b, variable)[0]) > 0:
        drop = _leading(a, variable)[0] - degree
        remainder = _pseudo_remainder(ring, a, b, variable)
        if not remainder:
            break
        a, b = b, ring.exact_div(remainder, ring.mul(g, ring.pow(h, drop)))
        g = _leading(a, variable)[1]
        if drop:
            h = ring.exact_div(ring.pow(g, drop), ring.pow(h, drop - 1))
    return a, b, h


def _pseudo_remainder(ring: Any, a: Terms, b: Terms, variable: int) -> Terms:
    degree, lead = _leading(b, variable)
    steps = _leading(a, variable)[0] - degree + 1
    limits.require("terms", steps, "the degree in this gcd")
    x = ring.generators()[ring.names[variable]]
    while a and (top := _leading(a, variable))[0] >= degree:
        a = ring.sub(ring.mul(lead, a), ring.mul(ring.mul(top[1], ring.pow(x, top[0] - degree)), b))
        steps -= 1
    return dict(ring.mul(a, ring.pow(lead, steps)))
