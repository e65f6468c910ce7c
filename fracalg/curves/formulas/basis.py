"""Buchberger's algorithm as proof steps, for curves with no leading coefficient that may be divided by."""

from __future__ import annotations

from collections.abc import Sequence

from fracalg.curves.formulas.ring import Ring
from fracalg.prover import facts as steps
from fracalg.prover.facts import Fact
from fracalg.prover.search.polynomials import Polynomial

# Two points of one curve need a handful. Past this, the general prover is the better tool.
_MOST_ELEMENTS = 16


def completed(ring: Ring, equations: Sequence[Fact]) -> list[Fact]:
    """The equations, and consequences that bring them as near to a Gröbner basis as the bound allows."""
    basis = list(equations)
    for count, second in enumerate(basis):
        for first in basis[:count]:
            one, other = (_leading_monomial(f.body) * f.body.leading_coefficient() for f in (first, second))
            common = one.gcd(other)
            if common.is_constant() or len(basis) >= _MOST_ELEMENTS:
                continue
            multiples = [(other / common, first), (-one / common, second)]
            body = ring.add([ring.multiply(factor, fact.body) for factor, fact in multiples])
            if (rest := remainder(ring, steps.combine(None, multiples, body), basis)).body:
                basis.append(rest)
    return basis


def remainder(ring: Ring, fact: Fact, basis: Sequence[Fact]) -> Fact:
    """The fact, = 0 or != 0, after division by the basis."""
    rest, taken = fact.body, dict.fromkeys(basis, ring.zero)
    changed = True
    while changed and rest:
        changed = False
        for equation in basis:
            ring.allow_gcd(rest)
            quotient, left = divmod(rest, equation.body)
            # Over the integers, a division that only shifts coefficients could be undone by the next.
            if quotient and not left // _leading_monomial(equation.body):
                rest, changed = left, True
                taken[equation] = taken[equation] - quotient
    return steps.combine(fact, [(factor, equation) for equation, factor in taken.items() if factor], rest)


def _leading_monomial(polynomial: Polynomial) -> Polynomial:
    return polynomial.context().term(1, polynomial.monomial(0))
