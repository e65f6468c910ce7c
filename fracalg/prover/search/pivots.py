"""Equations that are read as one for a variable, and pseudo-division by them as steps of a proof."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from fracalg.prover import inference
from fracalg.prover.inference import Fact
from fracalg.prover.search.polynomials import Factor, Polynomial, Polynomials
from fracalg.terms.graph import EQUAL


class Entry:
    """A fact about a polynomial that is not constant. In a System, an equation comes with its factors."""

    def __init__(self, fact: Fact, factors: Sequence[Factor] = ()) -> None:
        self.fact = fact
        self.factors = factors
        self.degrees = {
            number: int(degree) for number, degree in enumerate(fact.body.degrees()) if degree > 0
        }
        self.compared: set[Entry] = set()  # equations that did not shorten this one
        self._initials: dict[int, Polynomial] = {}

    def initial(self, ring: Polynomials, variable: int) -> Polynomial:
        if variable not in self._initials:
            self._initials[variable] = ring.initial(self.fact.body, variable, self.degrees[variable])
        return self._initials[variable]

    @cached_property
    def coefficients(self) -> dict[Any, Any]:
        return dict(zip(self.fact.body.monoms(), self.fact.body.coeffs(), strict=True))


class Pivot(NamedTuple):
    """An equation for `variable`. `nonzero` is the fact that its initial is not zero, if that is known."""

    variable: int
    equation: Entry
    initial: Polynomial
    nonzero: Fact | None


def reduced(
    ring: Polynomials, fact: Fact, pivots: Iterable[Pivot], hold: Callable[[Polynomial], object] = len
) -> Fact:
    """The same relation for the pseudo-remainder by each pivot in turn. `hold` sees each remainder."""
    degrees = fact.body.degrees()
    for pivot in pivots:
        variable, equation, _, nonzero = pivot
        if variable in equation.degrees and degrees[variable] >= equation.degrees[variable]:
            count, quotient, remainder = ring.pseudo_divide(fact.body, equation.fact.body, variable)
            if nonzero or not count or fact.kind == EQUAL:
                hold(remainder)
                fact = scaled(
                    ring, fact, [(pivot, count)] * bool(count), [(-quotient, equation.fact)], remainder
                )
                degrees = remainder.degrees()
    return fact


def scaled(
    ring: Polynomials,
    fact: Fact,
    powers: list[tuple[Pivot, int]],
    multiples: list[tuple[Polynomial, Fact]],
    body: Polynomial,
) -> Fact:
    """The same relation for `body`: the fact times powers of initials, plus multiples of zeros."""
    if not powers:
        return inference.combine(fact, multiples, body)
    if fact.kind == EQUAL:
        scale = ring.raw_product(ring.pow(pivot.initial, exponent) for pivot, exponent in powers)
        return inference.combine(None, [*multiples, (scale, fact)], body)
    nonzeros = [(pivot.nonzero, exponent) for pivot, exponent in powers if pivot.nonzero]
    # Nothing reads the body of this product.
    return inference.combine(inference.product([*nonzeros, (fact, 1)], None), multiples, body)
