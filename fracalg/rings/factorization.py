"""The result of factor()."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from fracalg.errors import InputError
from fracalg.rings.display import Displayed
from fracalg.rings.errors import missing
from fracalg.rings.text import power_term, product_term, quotient_term
from fracalg.terms import Term, graph


@dataclass(frozen=True, repr=False)
class Factorization(Displayed):
    """unit * the product of prime^exponent. Iterating gives the pairs; a denominator's are negative.

    For polynomials over ZZ or ZZ_I, `unit` also holds the content, which is not split into primes.
    """

    unit: Any
    factors: tuple[tuple[Any, int], ...]

    def __iter__(self) -> Iterator[tuple[Any, int]]:
        return iter(self.factors)

    def __len__(self) -> int:
        return len(self.factors)

    def __getitem__(self, index: int) -> tuple[Any, int]:
        return self.factors[index]

    def expand(self) -> Any:
        """The value that was factored."""
        domain = self.unit.parent
        return domain.product([self.unit, *(domain(prime) ** exponent for prime, exponent in self)])

    def to_term(self) -> Term:
        unit = self.unit.to_term()
        sign = graph.number(-1 if unit.op == graph.NEGATION else 1)
        unit = product_term([sign, unit])
        above, below = (
            [part] for part in (unit.args if unit.op == graph.QUOTIENT else (unit, graph.number(1)))
        )
        for prime, exponent in self:
            (above if exponent > 0 else below).append(power_term(prime.to_term(), abs(exponent)))
        return quotient_term(product_term([sign, *above]), product_term(below))


def factorize(ring: Any, parts: tuple[Any, ...], parent: Any = None) -> Factorization:
    """Factor a raw value of `ring`, or the quotient of two coprime ones. The unit lies in `parent`."""
    if not ring.offers("factor"):
        raise missing(ring, "factor", "factor()")
    if ring.is_zero(parts[0]):
        raise InputError("zero has no factorisation")
    parent = parent or ring
    units, factors = [], []
    for part, sign in zip(parts, (1, -1), strict=False):
        rest, primes = ring._unit_and_primes(part)
        units.append(ring.wrap(rest))
        factors += [(ring.wrap(prime), sign * exponent) for prime, exponent in primes]
    return Factorization(parent(*units), merged(factors) if len(factors) > 1 else tuple(factors))


def merged(factors: Iterable[tuple[Any, int]]) -> tuple[tuple[Any, int], ...]:
    """Each prime once, the numerator's first, and short ones first."""
    exponents: dict[str, tuple[Any, int]] = {}
    for prime, exponent in factors:
        text = str(prime)
        exponents[text] = prime, exponent + exponents.get(text, (prime, 0))[1]
    order = sorted(exponents, key=lambda text: (exponents[text][1] < 0, len(text), text))
    return tuple(exponents[text] for text in order)
