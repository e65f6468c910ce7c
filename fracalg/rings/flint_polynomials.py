"""Polynomials over ZZ, QQ and GF(p), on FLINT."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import cached_property, reduce
from typing import Any

import flint
from gmpy2 import mpz

from fracalg._division import trial_quotient
from fracalg._factoring import flint_factor
from fracalg.errors import LimitError
from fracalg.rings import guards
from fracalg.rings.base import IntegralDomain, Map
from fracalg.rings.hashing import coordinate, hash_of_product
from fracalg.rings.integers import ZZ
from fracalg.rings.ladder import EuclideanDomain, UniqueFactorizationDomain
from fracalg.rings.polynomials import Monomial, PolynomialRing
from fracalg.rings.prime_fields import WORD_MODULI

_LONG_SUM = 2 * guards.FEW_COPIES


class FlintPolynomialRing(PolynomialRing, UniqueFactorizationDomain[Any]):
    """Raw values are FLINT's multivariate polynomials in `context`, where variables go by position."""

    base: EuclideanDomain[Any]

    def __init__(self, base: IntegralDomain[Any], names: tuple[str, ...]) -> None:
        super().__init__(base, names)
        # FLINT takes only ASCII names, and keeps every context that it has made.
        positions, prime = ("v", len(names)), base.characteristic
        self._to_flint: Map = int
        self._from_flint: Map = lambda c: base.from_int(int(c))
        self._over_rationals = not prime and base is not ZZ
        self.context: Any
        if prime:
            kind = flint.nmod_mpoly_ctx if prime < WORD_MODULI else flint.fmpz_mod_mpoly_ctx
            self.context = kind.get(positions, ordering="lex", modulus=prime)
        elif base is ZZ:
            self.context = flint.fmpz_mpoly_ctx.get(positions, "lex")
        else:
            self.context = flint.fmpq_mpoly_ctx.get(positions, "lex")
            self._to_flint = lambda c: flint.fmpq(c.numerator, c.denominator)
            self._from_flint = lambda c: base.fraction_field().from_coprime(mpz(int(c.p)), mpz(int(c.q)))

    @cached_property
    def probe(self) -> tuple[Any, ...]:
        """An integer point with no simple relation among its coordinates, for quick tests of divisibility."""
        return tuple(flint.fmpz(coordinate(name) % 1_000_003 + 2) for name in self.names)

    def terms(self, a: Any, /) -> list[tuple[Monomial, Any]]:
        return [(tuple(map(int, monomial)), self._from_flint(c)) for monomial, c in a.terms()]

    def from_terms(self, terms: Mapping[Monomial, Any], /) -> Any:
        return self.context.from_dict({m: self._to_flint(c) for m, c in terms.items() if c != 0})

    def constant(self, coefficient: Any, /) -> Any:
        return self.context.constant(self._to_flint(coefficient))

    def _variable(self, index: int) -> Any:
        return self.context.gen(index)

    def add(self, a: Any, b: Any, /) -> Any:
        if self._over_rationals and len(a) + len(b) > _LONG_SUM:
            guards.require_sum_fits(a, b)
        return a + b

    def sub(self, a: Any, b: Any, /) -> Any:
        if self._over_rationals and len(a) + len(b) > _LONG_SUM:
            guards.require_sum_fits(a, b)
        return a - b

    def mul(self, a: Any, b: Any, /) -> Any:
        if len(a) * len(b) > 16 or (
            not self.characteristic and _height(a) + _height(b) > guards.SHORT_COEFFICIENT_BITS
        ):
            return guards.large_product(a, b)
        return a * b

    def raw_product(self, values: Sequence[Any], /) -> Any:
        if len(self.names) < 3 or len(values) < 3:
            return super().raw_product(values)
        # In many variables two halves have far more products of terms than their product has terms. So take
        # one factor at a time, and bring in each variable as late as possible.
        return reduce(self.mul, sorted(values, key=lambda a: [degree > 0 for degree in a.degrees()[::-1]]))

    def pow(self, a: Any, exponent: int, /) -> Any:
        guards.require_power_fits(a, exponent, self.characteristic)
        return a**exponent

    def is_zero(self, a: Any, /) -> bool:
        return not a

    def is_constant(self, a: Any, /) -> bool:
        return bool(a.is_constant())

    def divide(self, a: Any, b: Any, /) -> Any:
        if len(b) > 1 and guards.has_high_degree(a):
            # A division that fails at its very end can build a huge quotient first.
            if self.gcd(a, b).degrees() != b.degrees():
                return None
            guards.require_quotient_fits(a, b)
        return trial_quotient(a, b)

    def gcd(self, a: Any, b: Any, /) -> Any:
        if len(a) > 1 and len(b) > 1:
            try:
                guards.require_dense_fits(a, "this gcd")
                guards.require_dense_fits(b, "this gcd")
            except LimitError:
                if not self._coprime_in_each_variable(a, b):
                    raise
                a, b = a.term_content(), b.term_content()
        return a.gcd(b)

    def _coprime_in_each_variable(self, a: Any, b: Any) -> bool:
        """Proves that only a constant divides both, from gcds in each variable alone."""
        if max(a.total_degree(), b.total_degree()) > 10 * guards.MODERATE_DEGREE:
            return False
        for index, degrees in enumerate(zip(a.degrees(), b.degrees(), strict=True)):
            if min(degrees) > 0:
                point = {
                    k: int(value) % (self.characteristic or 1009)
                    for k, value in enumerate(self.probe)
                    if k != index
                }
                left, right = a.subs(point), b.subs(point)
                guards.require_dense_fits(left, "this gcd")
                guards.require_dense_fits(right, "this gcd")
                if left.degrees()[index] != degrees[0] or not left.gcd(right).is_constant():
                    return False
        return True

    def canonical_unit(self, a: Any, /) -> Any:
        return self.constant(self.base.canonical_unit(self.leading_coefficient(a)))

    def factor(self, a: Any, /) -> list[tuple[Any, int]]:
        """The primes that are not constant: factoring an integer content can take ages."""
        monomial = a.term_content()
        variables = [(self.context.gen(k), int(e)) for k, e in enumerate(monomial.degrees()) if e > 0]
        a = a / monomial
        guards.require_dense_fits(a, "this factorisation")
        return variables + [(prime, int(exponent)) for prime, exponent in flint_factor(a)[1]]

    def size(self, a: Any, /) -> int:
        return len(a)

    def degrees(self, a: Any, /) -> Monomial:
        return tuple(map(int, a.degrees()))

    def total_degree(self, a: Any, /) -> int:
        return int(a.total_degree())

    def leading_coefficient(self, a: Any, /) -> Any:
        return self._from_flint(a.leading_coefficient())

    def derivative(self, a: Any, variable: str, /) -> Any:
        return a.derivative(self.names.index(variable))

    def substitute(self, a: Any, target: IntegralDomain[Any], images: Mapping[str, Any], /) -> Any:
        """FLINT puts in the numbers, and variables that stay cost nothing."""
        if len(a) < 8 or target.characteristic != self.characteristic:
            return super().substitute(a, target, images)
        numbers = {k: target.as_rational(images[name]) for k, name in enumerate(self.names)}
        a, below = self._at_numbers(a, {k: number for k, number in numbers.items() if number is not None})
        whole, kept = self.ground[self.names], target.generators()
        moved = (
            name not in kept or not target.equal(images[name], kept[name])
            for name, degree in zip(self.names, a.degrees(), strict=True)
            if degree > 0
        )
        embedding = None if any(moved) else target.embedding(whole)
        value = embedding(a) if embedding else PolynomialRing.substitute(whole, a, target, images)
        return target.exact_div(value, target.from_int(below))

    def _at_numbers(self, a: Any, numbers: dict[int, Any]) -> tuple[Any, int]:
        """As `cleared` does, after putting in rational numbers for the variables at these places."""
        if not numbers or self.characteristic:
            return self.cleared(a.subs({k: int(number) for k, number in numbers.items()}) if numbers else a)
        guards.require_values_fit(a, numbers)
        rational = self.ground.fraction_field()[self.names]
        point = {k: flint.fmpq(int(q.numerator), int(q.denominator)) for k, q in numbers.items()}
        return rational.cleared(rational.embedding(self)(a).subs(point))  # type: ignore[no-any-return]

    def cleared(self, a: Any, /) -> tuple[Any, int]:
        """A polynomial over ZZ or GF(p), and the integer by which to divide it to get a."""
        if self.base is self.ground:
            return a, 1
        below = math.lcm(*(int(c.q) for c in a.coeffs()))
        context = flint.fmpz_mpoly_ctx.get(("v", len(self.names)), "lex")
        return context.from_dict({monomial: c.p for monomial, c in (a * below).terms()}), below

    def hash_of(self, a: Any, /) -> int:
        if a.is_constant():
            return hash(self.as_rational(a))
        above, below = self.cleared(a)
        return hash_of_product(self, [(above, 1)], [(above.context().constant(below), 1)])

    def _map_from(self, source: IntegralDomain[Any]) -> Map | None:
        if isinstance(source, FlintPolynomialRing) and set(source.names) <= set(self.names):
            if source.base is self.base:
                images = [self._generators[name] for name in source.names]
                return lambda a: a.compose(*images, ctx=self.context)
            if source.base is self.ground and source.names == self.names:
                return lambda a: flint.fmpq_mpoly(a, self.context)
        return super()._map_from(source)


class EuclideanFlintRing(FlintPolynomialRing, EuclideanDomain[Any]):
    """One variable over a field."""

    def divmod(self, a: Any, b: Any, /) -> tuple[Any, Any]:
        guards.require_division_fits(a, b, self.characteristic)
        return divmod(a, b)  # type: ignore[no-any-return]

    def norm(self, a: Any, /) -> int:
        return self.total_degree(a) + 1


def _height(a: Any) -> int:
    return int(a.leading_coefficient().height_bits())
