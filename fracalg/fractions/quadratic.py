"""Rational functions over ZZ_I or a quadratic number field: the optimised arithmetic, on FLINT."""

from __future__ import annotations

from functools import cached_property
from itertools import chain, starmap
from typing import Any

from gmpy2 import mpz

from fracalg._flint import polynomials
from fracalg._flint.quadratic import Pair, QuadraticPolynomials
from fracalg.fractions import algorithms
from fracalg.fractions.generic import OptimisedField, PairFraction
from fracalg.rings import ZZ, ZZ_I
from fracalg.rings.extensions.simple import NumberField
from fracalg.rings.polynomials import Monomial
from fracalg.rings.subresultants import content

# Past so many terms in several variables, a divisor's norm is too long to be of use.
_SHORT_DIVISOR = 64


def is_quadratic(base: Any) -> bool:
    return base is ZZ_I or (type(base) is NumberField and base.degree == 2)


class QuadraticFunctionField(OptimisedField):
    """Numerator and denominator are each held as a Pair. Only `parts` gives raw values of the ring."""

    @cached_property
    def _pair_arithmetic(self) -> Any:
        return _Arithmetic(self.ring)

    def parts(self, a: PairFraction, /) -> Any:
        return tuple(map(self._pair_arithmetic.joined, a._raw))

    def expanded_side(self, a: PairFraction, side: int) -> Any:
        return self._pair_arithmetic.joined(a._raw[side])

    def from_coprime(self, above: Any, below: Any, /) -> PairFraction:
        self._require_divisor(below)
        pairs = self._pair_arithmetic
        return PairFraction(self, algorithms.normalized(pairs, (pairs.split(above), pairs.split(below))))

    def size(self, a: PairFraction, /) -> int:
        return sum(len(part) for side in a._raw for part in side)


class _Arithmetic(QuadraticPolynomials):
    """What the algorithms ask of a domain. The generic ring finds each gcd that is not plainly 1."""

    def __init__(self, ring: Any) -> None:
        self.ring, self.is_gaussian = ring, ring.base is ZZ_I
        flat = (ZZ if self.is_gaussian else ring.base.base)[ring.names]
        modulus = (1, 0) if self.is_gaussian else ring.base.raw_modulus
        self.context = flat.context
        super().__init__(flat.context, -modulus[0], -modulus[1])

    def split(self, a: dict[Monomial, Any]) -> Pair:
        """From a raw value of the generic ring."""
        if self.is_gaussian:
            a = {monomial: (int(c[0]), int(c[1])) for monomial, c in a.items()}
        make = self.context.from_dict
        return make({m: c[0] for m, c in a.items()}), make({m: c[1] for m, c in a.items()})

    def joined(self, a: Pair) -> dict[Monomial, Any]:
        p, q = ({tuple(map(int, monomial)): c for monomial, c in part.terms()} for part in a)
        return {monomial: self._number(p.get(monomial, 0), q.get(monomial, 0)) for monomial in p | q}

    def _number(self, p: Any, q: Any) -> Any:
        return (mpz(int(p)), mpz(int(q))) if self.is_gaussian else type(self.ring.base.raw_one)([p, q])

    def _leading_coefficient(self, a: Pair) -> Any:
        top = self.leading_monomial(a)
        return self._number(a[0][top], a[1][top])

    def exact_div(self, a: Pair, b: Pair) -> Pair:
        """b divides a."""
        if b == self.raw_one or a == b:
            return a if b == self.raw_one else self.raw_one
        if b[1] and len(self.ring.names) > 1 and max(map(len, b)) > _SHORT_DIVISOR:
            return self.split(self.ring.exact_div(self.joined(a), self.joined(b)))
        if b[1]:
            conjugate = self.conjugate(b)
            a, b = self.mul(a, conjugate), self.mul(b, conjugate)
        return polynomials.quotient(a[0], b[0]), polynomials.quotient(a[1], b[0])

    def canonical_unit(self, a: Pair) -> Pair:
        if a == self.raw_one:
            return a
        return self._constant(self.ring.base._unchecked.canonical_unit(self._leading_coefficient(a)))

    def gcd(self, a: Pair, b: Pair) -> Pair:
        if a == self.raw_one or b == self.raw_one:
            return self.raw_one
        if a == b or self.is_zero(a) or self.is_zero(b):
            return a if self.is_zero(b) else b
        if not self.have_coprime_images(a, b):
            return self.split(self.ring.gcd(self.joined(a), self.joined(b)))
        if not self.is_gaussian:
            return self.raw_one
        common = content(ZZ_I, starmap(self._number, chain(self.coefficients(b), self.coefficients(a))))
        return self._constant(common)

    def _constant(self, number: Any) -> Pair:
        is_one = number == self.ring.base.raw_one
        return self.raw_one if is_one else self.split({(0,) * len(self.ring.names): number})
