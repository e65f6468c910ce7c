"""Fields of rational functions on FLINT. A tower over ZZ, QQ or GF(p) computes in one flat ring."""

from __future__ import annotations

import math
import operator
from collections.abc import Mapping, Sequence
from typing import Any

from gmpy2 import mpq

from fracalg._flint import estimates, polynomials
from fracalg._flint.numbers import WORD_MODULI, fmpq
from fracalg.fractions.factored import gcds, products, ratios
from fracalg.fractions.factored.element import RationalFunction
from fracalg.fractions.factored.products import Product
from fracalg.fractions.factored.ratios import Ratio
from fracalg.fractions.factored.sums import merge_independent, over_one_denominator
from fracalg.fractions.field import FractionField, Powers
from fracalg.rings import ZZ, IntegralDomain
from fracalg.rings.base import Map
from fracalg.rings.evaluator import Evaluator
from fracalg.rings.flint_polynomials import FlintPolynomialRing
from fracalg.rings.hashing import hash_of_product
from fracalg.rings.text import power_term, product_term, quotient_term
from fracalg.terms import Term, graph

# A product is printed or compared multiplied out if it cannot have more terms than this.
_SMALL_EXPANSION = 2000


class FunctionField(FractionField):
    def __init__(self, base: IntegralDomain[Any]) -> None:
        super().__init__(base)
        self.ring = base.ground[base.variables]

    # Building and taking apart

    def from_int(self, n: int, /) -> RationalFunction:
        return RationalFunction(self, ratios.integer(self.ring, n))

    def from_polynomial(self, polynomial: Any, degree: int | None = None) -> RationalFunction:
        """For a raw value of `ring`. A bound on its total degree saves working that out."""
        return RationalFunction(self, ratios.from_polynomial(self.ring, polynomial, degree))

    def from_coprime(self, above: Any, below: Any, /) -> RationalFunction:
        self._require_divisor(below)
        return self.from_factored(self.one._raw.scalar, [(above, 1)], [(below, 1)])

    def from_factored(self, scalar: Any, above: Powers, below: Powers) -> RationalFunction:
        """The inverse of `factored_parts`. The factors above must be coprime to those below."""
        if type(scalar) is not type(self.one._raw.scalar):
            scalar = self(scalar)._raw.scalar
        if not scalar:
            return self.from_int(0)
        sides = []
        for side, sign in ((above, 1), (below, -1)):
            powers = []
            for polynomial, exponent in side:
                ratio = ratios.from_polynomial(self.ring, polynomial, None)
                if not ratio.scalar:
                    return self.from_int(0)
                if ratio.scalar != 1:
                    scale = self.scalar_power(ratio.scalar, exponent)
                    scalar = scalar * scale if sign > 0 else scalar / scale
                powers += [(factor, own * exponent) for factor, own in products.powers_of(ratio.above)]
            sides.append(products.from_powers(powers))
        return RationalFunction(self, Ratio(scalar, *sides))

    def parts(self, a: RationalFunction, /) -> tuple[Any, Any]:
        return self.expanded_side(a, 0), self.expanded_side(a, 1)

    def expanded_side(self, a: RationalFunction, side: int) -> Any:
        return ratios.expanded_side(self.ring, a._raw, bool(side))

    def has_poles(self, a: RationalFunction) -> bool:
        return bool(a._raw.below.degree)

    def is_polynomial(self, a: RationalFunction) -> bool:
        """Whether a lies in `ring`."""
        ratio = a._raw
        return not ratio.below.degree and bool(self.characteristic or ratio.scalar.q == 1)

    def scalar_parts(self, scalar: Any) -> tuple[int, int]:
        return (int(scalar), 1) if self.characteristic else (int(scalar.p), int(scalar.q))

    def factored_parts(self, a: RationalFunction, /) -> tuple[Any, Powers, Powers]:
        """The scalar and the stored factors above and below, which need not be irreducible."""
        return a._raw.scalar, _polynomials(a._raw.above), _polynomials(a._raw.below)

    def powers(self, a: RationalFunction, /) -> tuple[Powers, Powers]:
        scalar, above, below = self.factored_parts(a)
        up, down = map(self.ring.from_int, self.scalar_parts(scalar))
        return [(up, 1), *above], [(down, 1), *below]

    def numerator_factors(self, a: RationalFunction, /) -> list[Any]:
        scalar, above, _ = self.factored_parts(a)
        return [self.ring.from_int(self.scalar_parts(scalar)[0]), *(polynomial for polynomial, _ in above)]

    def clear_denominators(self, values: Sequence[Any], /) -> tuple[list[Any], Any]:
        one = self.one._raw
        multiplier = self.from_int(math.lcm(*(self.scalar_parts(value._raw.scalar)[1] for value in values)))
        for value in values:
            lacking = gcds.split_gcd(self.ring, value._raw.below, multiplier._raw.above)[1]
            multiplier *= RationalFunction(self, Ratio(one.scalar, lacking, one.below))
        return [self.parts(value * multiplier)[0] for value in values], multiplier

    def size(self, a: RationalFunction, /) -> int:
        _, above, below = self.factored_parts(a)
        return 1 + sum(len(polynomial) for polynomial, _ in above + below)

    # Arithmetic

    sub = staticmethod(operator.sub)
    divide = staticmethod(operator.truediv)

    def raw_sum(self, values: Sequence[RationalFunction], /) -> Any:
        terms = [value._raw for value in values if value] if len(values) > 1 else []
        if terms and terms[0].below.degree and (total := over_one_denominator(self.ring, terms)):
            return RationalFunction(self, total)
        if len(values) > 3:
            merged = merge_independent(self.ring, [value._raw for value in values])
            values = [RationalFunction(self, ratio) for ratio in merged]
        return super().raw_sum(values)

    def inverse(self, a: RationalFunction, /) -> RationalFunction:
        return RationalFunction(self, ratios.inverse(a._raw))

    def is_zero(self, a: RationalFunction, /) -> bool:
        return not a._raw.scalar

    def pow(self, a: RationalFunction, exponent: int, /) -> Any:
        if exponent == 0:
            return self.one
        scalar, above, below = self.factored_parts(a)
        for polynomial, own in above + below:
            # A factor with one term is a variable, of whose power only the exponent can be long.
            if own * exponent > (2 if len(polynomial) > 1 else WORD_MODULI):
                estimates.admit_power(polynomial, own * exponent)
        sides = [products.raised(side, exponent) for side in (a._raw.above, a._raw.below)]
        return RationalFunction(self, Ratio(self.scalar_power(scalar, exponent), *sides))

    def scalar_power(self, scalar: Any, exponent: int) -> Any:
        if scalar == 1 or exponent == 1:
            return scalar
        if self.characteristic:
            return self.ring.base.pow(scalar, exponent)
        return fmpq(*(int(ZZ.pow(ZZ.from_int(part), exponent)) for part in self.scalar_parts(scalar)))

    def equal(self, a: RationalFunction, b: RationalFunction, /) -> bool:
        x, y = a._raw, b._raw
        return bool(x.scalar == y.scalar) and self._same(x.above, y.above) and self._same(x.below, y.below)

    def _same(self, a: Product, b: Product) -> bool:
        _, a, b = gcds.split_cheap_divisor(self.ring, a, b)
        if not (products.powers_of(a) and products.powers_of(b)):
            return a is b
        if self._expands_cheaply(a) and self._expands_cheaply(b):
            return bool(products.expand(self.ring, a) == products.expand(self.ring, b))
        _, a, b = gcds.split_gcd(self.ring, a, b)
        return a is b

    def _expands_cheaply(self, product: Product) -> bool:
        powers = _polynomials(product)
        long = [(len(polynomial), exponent) for polynomial, exponent in powers if len(polynomial) > 1]
        if len(long) == 1 and long[0][1] == 1:
            return True
        if (
            math.prod(estimates.multisets(exponent, terms - 1) for terms, exponent in long)
            <= _SMALL_EXPANSION
        ):
            return True
        degrees = [[int(degree) * exponent for degree in p.degrees()] for p, exponent in powers if len(p) > 1]
        dense = estimates.dense_terms(list(map(sum, zip(*degrees, strict=True))), product.degree)
        return dense <= _SMALL_EXPANSION

    def derivative(self, a: RationalFunction, variable: str, /) -> Any:
        """By the logarithmic derivative, which needs no expansion."""
        _, above, below = self.factored_parts(a)
        summands = [
            self.from_parts(slope, polynomial) * (sign * exponent)
            for side, sign in ((above, 1), (below, -1))
            for polynomial, exponent in side
            if (slope := self.ring.derivative(polynomial, variable))
        ]
        return a * self.raw_sum(summands)

    def substitute(
        self, a: RationalFunction, target: IntegralDomain[Any], images: Mapping[str, Any], /
    ) -> Any:
        above, below = self.powers(a)
        divisors = [target.pow(self._substitute_divisor(p, target, images), e) for p, e in below]
        factors = [target.pow(self.ring.substitute(p, target, images), e) for p, e in above]
        return target.exact_div(target.raw_product(factors), target.raw_product(divisors))

    def _evaluator(self, a: RationalFunction, /) -> Evaluator:
        scalar, above, below = self.factored_parts(a)
        powers = above + [(polynomial, -exponent) for polynomial, exponent in below]
        return Evaluator(self.constants, len(self.variables), *self.scalar_parts(scalar), powers)

    # Conversion, text, hashes and pickles

    def _map_from(self, source: IntegralDomain[Any]) -> Map | None:
        if into_ring := self.ring.embedding(source):
            return lambda a: self.from_polynomial(into_ring(a))
        if isinstance(source, FunctionField) and (embed := self.ring.embedding(source.ring)):

            def factor_by_factor(a: RationalFunction) -> RationalFunction:
                scalar, *sides = source.factored_parts(a)
                return self.from_factored(scalar, *([(embed(p), e) for p, e in side] for side in sides))

            return factor_by_factor
        if isinstance(source, FlintPolynomialRing) and self.ring.embedding(source.ground[source.names]):
            whole = source.ground[source.names]

            def over_an_integer(a: Any) -> Any:
                above, below = polynomials.cleared(a)
                return self(whole.wrap(above)) / below

            return over_an_integer
        return None

    def as_rational(self, a: RationalFunction, /) -> Any:
        scalar, above, below = self.factored_parts(a)
        return None if above or below else mpq(*self.scalar_parts(scalar))

    def hash_of(self, a: RationalFunction, /) -> int:
        number = self.as_rational(a)
        return hash_of_product(self.ring, *self.powers(a)) if number is None else hash(number)

    def to_term(self, a: RationalFunction, /) -> Term:
        return quotient_term(self._side_term(a, 0), self._side_term(a, 1))

    def _side_term(self, a: RationalFunction, side: int) -> Term:
        scale, product = self.scalar_parts(a._raw.scalar)[side], a._raw.below if side else a._raw.above
        if self._expands_cheaply(product):
            return self.ring.to_term(self.expanded_side(a, side))  # type: ignore[no-any-return]
        factors = [power_term(self.ring.to_term(p), exponent) for p, exponent in _polynomials(product)]
        return product_term([graph.number(scale), *sorted(factors, key=str)])

    def to_data(self, a: RationalFunction, /) -> Any:
        scalar, *sides = self.factored_parts(a)
        return self.scalar_parts(scalar), *([(self.ring.to_data(p), e) for p, e in side] for side in sides)

    def from_data(self, data: Any, /) -> RationalFunction:
        (above, below), *sides = data
        scalar = ratios.integer(self.ring, above).scalar / below
        return self.from_factored(scalar, *([(self.ring.from_data(p), e) for p, e in side] for side in sides))


def _polynomials(product: Product) -> Powers:
    return [(factor.polynomial, exponent) for factor, exponent in products.powers_of(product)]
