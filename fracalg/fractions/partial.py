"""Partial fractions over a Euclidean domain."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from fracalg import _clock
from fracalg.rings import EuclideanDomain
from fracalg.rings.display import Displayed
from fracalg.rings.errors import missing
from fracalg.rings.text import quotient_term, sum_term
from fracalg.terms import Term


@dataclass(frozen=True, repr=False)
class PartialFractions(Displayed):
    """A whole part, and fractions that each have one prime's power below and a remainder by that prime above.

    Iterating gives the terms that are not zero, so their sum is the value.
    """

    whole: Any
    fractions: tuple[Any, ...]

    def __iter__(self) -> Iterator[Any]:
        return iter((self.whole, *self.fractions) if self.whole else self.fractions)

    def __len__(self) -> int:
        return len(self.fractions) + bool(self.whole)

    def __getitem__(self, index: int) -> Any:
        return tuple(self)[index]

    def to_term(self) -> Term:
        return sum_term([self.whole.to_term(), *map(_with_factored_denominator, self.fractions)])


def _with_factored_denominator(fraction: Any) -> Term:
    ring = fraction.parent.ring
    above, below = map(ring.wrap, fraction.parent.parts(fraction))
    return quotient_term(above.to_term(), below.factor().to_term())


def partial_fractions(field: Any, ring: EuclideanDomain[Any], above: Any, below: Any) -> PartialFractions:
    """Split above/below, which are coprime raw values of `ring`, into elements of `field`."""
    if not ring.offers("factor"):
        raise missing(ring, "factor", "apart()")
    fractions = []
    rest = above
    for prime, exponent in ring.wrap(below).factor():
        power = ring.pow(prime.raw, exponent)
        cofactor = ring.exact_div(below, power)
        inverse = ring.xgcd(ring.divmod(cofactor, power)[1], power)[1]
        share = ring.divmod(ring.mul(ring.divmod(above, power)[1], inverse), power)[1]
        rest = ring.sub(rest, ring.mul(share, cofactor))
        terms = []
        for k in range(exponent, 0, -1):
            _clock.allow()
            share, digit = ring.divmod(share, prime.raw)
            if not ring.is_zero(digit):
                terms.append(field(ring.wrap(digit)) / field(prime) ** k)
        # In a ring such as the Gaussian integers the digits can leave a whole part.
        rest = ring.add(rest, ring.mul(share, below))
        fractions += reversed(terms)
    return PartialFractions(field(ring.wrap(ring.exact_div(rest, below))), tuple(fractions))
