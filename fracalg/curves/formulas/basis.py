"""Buchberger's algorithm as proof steps, for curves whose equations have no leading coefficient to divide by."""

from __future__ import annotations

from collections.abc import Sequence

from fracalg.curves.formulas.derivation import Step
from fracalg.curves.formulas.polynomials import Polynomial, about_to, multiply, seconds_left

# Two points of one curve need a handful. Past this, the general prover is the better tool.
_MOST_ELEMENTS = 16


def completed(equations: Sequence[Step]) -> list[Step]:
    """The equations, and consequences that bring them as near to a Gröbner basis as the bound allows."""
    basis = list(equations)
    for count, second in enumerate(basis):
        for first in basis[:count]:
            one, other = _leading_term(first.body), _leading_term(second.body)
            common = one.gcd(other)
            if common.is_constant() or len(basis) >= _MOST_ELEMENTS:
                continue
            multiples = [[other / common, first], [-one / common, second]]
            pair = Step(
                sum(multiply(factor, step.body) for factor, step in multiples), "combine", None, multiples
            )
            if (rest := remainder(pair, basis)).body:
                basis.append(rest)
    return basis


def remainder(fact: Step, basis: Sequence[Step]) -> Step:
    """The same fact, = 0 or != 0, after division by the basis."""
    rest, taken = fact.body, dict.fromkeys(basis, 0)
    changed = True
    while changed and rest:
        seconds_left()
        changed = False
        for equation in basis:
            about_to("products", len(rest) * len(equation.body))
            quotient, left = divmod(rest, equation.body)
            # Over the integers, division also shifts coefficients that it cannot clear, and might never end.
            if quotient and not left // _leading_monomial(equation.body):
                rest, changed = left, True
                taken[equation] -= quotient
    return Step(rest, "combine", fact, [[factor, equation] for equation, factor in taken.items() if factor])


def _leading_monomial(polynomial: Polynomial) -> Polynomial:
    return polynomial.context().term(1, polynomial.monomial(0))


def _leading_term(polynomial: Polynomial) -> Polynomial:
    return _leading_monomial(polynomial) * polynomial.leading_coefficient()
