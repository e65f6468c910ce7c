"""Extensions of QQ and GF(p), on FLINT."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any

from gmpy2 import mpz

from fracalg import limits
from fracalg._flint import algebraic
from fracalg.rings.extensions.field import Extension, Modulus
from fracalg.rings.integers import ZZ
from fracalg.rings.ladder import Field
from fracalg.rings.prime_fields import PrimeField

DEFAULT_GENERATOR = "α"


class DenseExtension(Extension):
    """Raw values are FLINT's dense polynomials over the prime field."""

    def __init__(self, modulus: Modulus, generator: str) -> None:
        super().__init__(modulus, generator)
        self._polynomial = algebraic.dense_polynomials(self.characteristic)
        self.raw_modulus = self._polynomial(self.modulus)

    def from_coefficients(self, values: Sequence[Any], /) -> Any:
        a = self._polynomial(values)
        return a if len(values) <= self.degree else a % self.raw_modulus

    def from_int(self, n: int, /) -> Any:
        return self._polynomial([int(n)])

    add = staticmethod(operator.add)
    sub = staticmethod(operator.sub)
    neg = staticmethod(operator.neg)
    equal = staticmethod(operator.eq)

    def mul(self, a: Any, b: Any, /) -> Any:
        return a * b % self.raw_modulus

    def minimal_polynomial(self, a: Any, /) -> list[Any]:
        """The raw coefficients of the monic polynomial of least degree over the base with the root a."""
        return self.coefficients(algebraic.minimal_polynomial(a, self.raw_modulus, self.characteristic))


class NumberField(DenseExtension):
    def coefficients(self, a: Any, /) -> list[Any]:
        rationals: Any = self.base
        return [rationals.from_coprime(mpz(int(c.p)), mpz(int(c.q))) for c in a.coeffs()]

    def inverse(self, a: Any, /) -> Any:
        if a.degree() == 0:
            return self.raw_one / a[0]
        bits = self.degree * (algebraic.rational_bits(a) + algebraic.rational_bits(self.raw_modulus))
        return algebraic.inverse_modulo(a, self.raw_modulus, bits)

    def size(self, a: Any, /) -> int:
        return algebraic.rational_bits(a) * len(a)


class FiniteField(DenseExtension):
    @cached_property
    def dense(self) -> algebraic.FinitePolynomials:
        return algebraic.FinitePolynomials(self.characteristic, self.raw_modulus)

    def coefficients(self, a: Any, /) -> list[Any]:
        return [self.base.from_int(int(c)) for c in a.coeffs()]

    def inverse(self, a: Any, /) -> Any:
        return algebraic.inverse_modulo(a, self.raw_modulus, self.characteristic.bit_length())

    def pow(self, a: Any, exponent: int, /) -> Any:
        if not exponent:
            return self.raw_one
        return algebraic.power_modulo(a, exponent, self.raw_modulus, self.characteristic)

    def size(self, a: Any, /) -> int:
        return len(a) * self.characteristic.bit_length()


def simple_extension(base: Field[Any], coefficients: Sequence[Any], name: str) -> Extension:
    """Adjoin a root of a polynomial that is known to be irreducible. Its raw constant term comes first."""
    if not base.equal(coefficients[-1], base.raw_one):
        scale = base.inverse(coefficients[-1])
        coefficients = [base.mul(c, scale) for c in coefficients]
    kind = FiniteField if isinstance(base, PrimeField) else Extension
    return (NumberField if base is ZZ.fraction_field() else kind)(Modulus(base, coefficients), name)


@lru_cache(maxsize=64)
def finite_field(p: int, k: int) -> Any:
    """The field with p^k elements."""
    base = PrimeField(p)
    if k == 1:
        return base
    limits.require("terms", k * k, "the squared degree of this field")
    modulus = list(map(base.from_int, algebraic.default_modulus(p, k)))
    return simple_extension(base, modulus, DEFAULT_GENERATOR).for_users()
