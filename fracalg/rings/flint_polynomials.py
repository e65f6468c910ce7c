"""Polynomials over ZZ, QQ and GF(p), on FLINT."""

from __future__ import annotations

import operator
from collections.abc import Mapping, Sequence
from functools import cached_property, partial, reduce
from typing import Any

from gmpy2 import mpz

from fracalg._flint import dense, polynomials
from fracalg._flint.estimates import FEW_COPIES, LOW_DEGREE
from fracalg._flint.numbers import fmpq, fmpz
from fracalg.rings.base import IntegralDomain, Map
from fracalg.rings.evaluator import Evaluator
from fracalg.rings.hashing import coordinate, hash_of_product
from fracalg.rings.integers import ZZ
from fracalg.rings.ladder import EuclideanDomain, UniqueFactorizationDomain
from fracalg.rings.polynomials import Monomial, PolynomialRing
from fracalg.terms import Term, graph

PROBE_BITS = 52


class FlintPolynomialRing(PolynomialRing, UniqueFactorizationDomain[Any]):
    """Raw values are FLINT's multivariate polynomials in `context`, where variables go by position."""

    base: EuclideanDomain[Any]

    def __init__(self, base: IntegralDomain[Any], names: tuple[str, ...]) -> None:
        super().__init__(base, names)
        rational = not base.characteristic and base is not ZZ
        self.context = polynomials.context(len(names), base.characteristic, rational)
        # Up to so many terms, a sum is not worth the look at its size.
        self._short_sum = 2 * FEW_COPIES if rational else polynomials.LONG_SUM
        self._to_flint: Map = int
        self._from_flint: Map = lambda c: base.from_int(int(c))
        if rational:
            self._to_flint = lambda c: fmpq(c.numerator, c.denominator)
            self._from_flint = lambda c: base.fraction_field().from_coprime(mpz(int(c.p)), mpz(int(c.q)))

    @cached_property
    def probe(self) -> tuple[Any, ...]:
        """An integer point with no simple relation among its coordinates, for quick tests of divisibility."""
        bound = 1 << PROBE_BITS
        return tuple(fmpz(bound - 1 - coordinate(name) % (bound // 4)) for name in self.names)

    def terms(self, a: Any, /) -> list[tuple[Monomial, Any]]:
        return [(tuple(map(int, monomial)), self._from_flint(c)) for monomial, c in a.terms()]

    def from_terms(self, terms: Mapping[Monomial, Any], /) -> Any:
        return self.context.from_dict({m: self._to_flint(c) for m, c in terms.items() if c != 0})

    def read_sum(self, text: str, /) -> Any:
        return polynomials.read_sum(text, self.names, self.context)

    def constant(self, coefficient: Any, /) -> Any:
        return self.context.constant(self._to_flint(coefficient))

    def _variable(self, index: int) -> Any:
        return self.context.gen(index)

    def add(self, a: Any, b: Any, /) -> Any:
        return a + b if len(a) + len(b) <= self._short_sum else polynomials.total([a, b])

    def sub(self, a: Any, b: Any, /) -> Any:
        return a - b if len(a) + len(b) <= self._short_sum else polynomials.total([a, -b])

    is_zero = staticmethod(operator.not_)
    size = staticmethod(len)
    mul = staticmethod(polynomials.product)
    pow = staticmethod(polynomials.power)
    divide = staticmethod(polynomials.quotient)
    gcd = staticmethod(polynomials.gcd)

    def raw_product(self, values: Sequence[Any], /) -> Any:
        if len(self.names) < 3 or len(values) < 3:
            return super().raw_product(values)
        # In many variables two halves have far more products of terms than their product has terms. So take
        # one factor at a time, and bring in each variable as late as possible.
        degrees = [a.degrees()[::-1] for a in values]
        order = sorted(range(len(values)), key=lambda k: [degree > 0 for degree in degrees[k]])
        is_low = max(map(sum, zip(*degrees, strict=True))) <= LOW_DEGREE and all(values)
        return reduce(partial(polynomials.product, is_low=is_low), (values[k] for k in order))

    def is_constant(self, a: Any, /) -> bool:
        return bool(a.is_constant())

    def canonical_unit(self, a: Any, /) -> Any:
        return self.constant(self.base.canonical_unit(self.leading_coefficient(a)))

    def factor(self, a: Any, /) -> list[tuple[Any, int]]:
        """The primes that are not constant: factoring an integer content can take ages."""
        return polynomials.factor(a)[1]

    def _unit_and_primes(self, a: Any) -> tuple[Any, list[tuple[Any, int]]]:
        unit, primes = polynomials.factor(a)
        return self.context.constant(unit), primes

    def to_term(self, a: Any, /) -> Term:
        if self.base is not self.ground or a.is_constant():
            return super().to_term(a)
        powers = (zip(self._variable_terms, monomial, strict=True) for monomial in a.monoms())
        return graph.polynomial(zip(powers, map(self._nearest_to_zero, map(int, a.coeffs())), strict=True))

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

    def _evaluator(self, a: Any, /) -> Evaluator:
        above, below = polynomials.cleared(a)
        return Evaluator(self.base, len(self.names), 1, below, [(above, 1)])

    def _at_numbers(self, a: Any, numbers: dict[int, Any]) -> tuple[Any, int]:
        """As `polynomials.cleared`, with rational numbers put in for the variables at these places."""
        if self.base is self.ground and all(number.denominator == 1 for number in numbers.values()):
            return polynomials.substitute(a, {k: int(number) for k, number in numbers.items()}), 1
        if numbers:
            point = {k: fmpq(int(q.numerator), int(q.denominator)) for k, q in numbers.items()}
            a = polynomials.substitute(polynomials.over_rationals(a) if self.base is ZZ else a, point)
        return polynomials.cleared(a)

    def hash_of(self, a: Any, /) -> int:
        if a.is_constant():
            return hash(self.as_rational(a))
        above, below = polynomials.cleared(a)
        return hash_of_product(self, [(above, 1)], [(above.context().constant(below), 1)])

    def _map_from(self, source: IntegralDomain[Any]) -> Map | None:
        if isinstance(source, FlintPolynomialRing) and set(source.names) <= set(self.names):
            if source.base is self.base:
                images = [self._generators[name] for name in source.names]
                return lambda a: a.compose(*images, ctx=self.context)
            if source.base is self.ground and source.names == self.names:
                return polynomials.over_rationals
        return super()._map_from(source)


class EuclideanFlintRing(FlintPolynomialRing, EuclideanDomain[Any]):
    """One variable over a field."""

    divmod = staticmethod(polynomials.division)

    def xgcd(self, a: Any, b: Any, /) -> tuple[Any, Any, Any]:
        if min(len(a), len(b)) < 3 or dense.sole_variable(a, b) is None:
            return super().xgcd(a, b)
        s, t = polynomials.bezout(a, b, 0)
        g = self.add(self.mul(s, a), self.mul(t, b))
        unit = g.leading_coefficient()
        return g / unit, s / unit, t / unit

    def norm(self, a: Any, /) -> int:
        return self.total_degree(a) + 1
