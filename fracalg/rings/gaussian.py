"""ZZ_I, the Gaussian integers."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import gmpy2
from gmpy2 import mpz

from fracalg import _clock
from fracalg.rings.integers import UNCHECKED_BITS, ZZ
from fracalg.rings.ladder import EuclideanDomain
from fracalg.rings.scalars import require_power_size
from fracalg.rings.text import product_term, sum_term
from fracalg.terms import Term, graph, parse_expression

Gaussian = tuple[Any, Any]


class GaussianIntegers(EuclideanDomain[Gaussian]):
    """Raw values are pairs (real, imaginary). The canonical associate has real > 0 and imaginary >= 0."""

    _imaginary_unit = "I"
    _relations: Mapping[str, Term] = {"I": parse_expression("I^2 + 1")}

    def from_int(self, n: int, /) -> Gaussian:
        return mpz(n), mpz(0)

    def generators(self) -> dict[str, Gaussian]:
        return {"I": (mpz(0), mpz(1))}

    def add(self, a: Gaussian, b: Gaussian, /) -> Gaussian:
        return a[0] + b[0], a[1] + b[1]

    def sub(self, a: Gaussian, b: Gaussian, /) -> Gaussian:
        return a[0] - b[0], a[1] - b[1]

    def neg(self, a: Gaussian, /) -> Gaussian:
        return -a[0], -a[1]

    def mul(self, a: Gaussian, b: Gaussian, /) -> Gaussian:
        (p, q), (r, s) = a, b
        if p.bit_length() + q.bit_length() + r.bit_length() + s.bit_length() > UNCHECKED_BITS:
            return ZZ.mul(p, r) - ZZ.mul(q, s), ZZ.mul(p, s) + ZZ.mul(q, r)
        return p * r - q * s, p * s + q * r

    def is_zero(self, a: Gaussian, /) -> bool:
        return not (a[0] or a[1])

    def pow(self, a: Gaussian, exponent: int, /) -> Gaussian:
        require_power_size(self.norm(a), exponent // 2)
        return super().pow(a, exponent)

    def norm(self, a: Gaussian, /) -> int:
        return int(a[0] * a[0] + a[1] * a[1])

    def size(self, a: Gaussian, /) -> int:
        return ZZ.size(a[0]) + ZZ.size(a[1])

    def divmod(self, a: Gaussian, b: Gaussian, /) -> tuple[Gaussian, Gaussian]:
        norm = self.norm(b)
        real, imaginary = self.mul(a, (b[0], -b[1]))
        nearest = (2 * real + norm) // (2 * norm), (2 * imaginary + norm) // (2 * norm)
        return nearest, self.sub(a, self.mul(nearest, b))

    def gcd(self, a: Gaussian, b: Gaussian, /) -> Gaussian:
        # A common divisor divides both norms, and their gcd is mostly far shorter than either number.
        bound = gmpy2.gcd(self.norm(a), self.norm(b))
        if bound == 1:
            return self.raw_one
        p, q = bound, mpz(0)
        for r, s in (a, b):
            while norm := r * r + s * s:  # Euclid's algorithm, spelled out for speed
                _clock.allow()
                u, v = (2 * (p * r + q * s) + norm) // (2 * norm), (2 * (q * r - p * s) + norm) // (2 * norm)
                p, q, r, s = r, s, p - u * r + v * s, q - u * s - v * r
        return self.canonical((p, q))

    def canonical_unit(self, a: Gaussian, /) -> Gaussian:
        real, imaginary = a
        if real * imaginary > 0 or imaginary == 0:
            return mpz(gmpy2.sign(real)), mpz(0)
        return mpz(0), mpz(gmpy2.sign(imaginary))

    def canonical(self, a: Gaussian, /) -> Gaussian:
        real, imaginary = a
        while real < 0 or imaginary < 0 or (imaginary and not real):
            real, imaginary = -imaginary, real
        return real, imaginary

    def factor(self, a: Gaussian, /) -> list[tuple[Gaussian, int]]:
        content = gmpy2.gcd(*a)
        parts = (content, self.norm(a) // content**2)
        factors = []
        for rational_prime in sorted({prime for part in parts for prime, _ in ZZ.factor(part)}):
            for prime in self._primes_above(rational_prime):
                exponent = 0
                while (quotient := self.divide(a, prime)) is not None:
                    a, exponent = quotient, exponent + 1
                if exponent:
                    factors.append((prime, exponent))
        return factors

    def _primes_above(self, p: Any) -> list[Gaussian]:
        if p == 2:
            return [(mpz(1), mpz(1))]
        if p % 4 == 3:
            return [self.from_int(p)]
        non_square = next(n for n in range(2, p) if gmpy2.legendre(n, p) < 0)
        root_of_minus_one = gmpy2.powmod(non_square, p // 4, p)
        real, imaginary = self.gcd(self.from_int(p), (root_of_minus_one, mpz(1)))
        return [(real, imaginary), (imaginary, real)]

    def to_term(self, a: Gaussian, /) -> Term:
        return sum_term([ZZ.to_term(a[0]), product_term([ZZ.to_term(a[1]), graph.variable("I")])])

    def as_rational(self, a: Gaussian, /) -> Any:
        return None if a[1] else a[0]

    def to_data(self, a: Gaussian, /) -> tuple[int, int]:
        return int(a[0]), int(a[1])

    def from_data(self, data: tuple[int, int], /) -> Gaussian:
        return mpz(data[0]), mpz(data[1])

    def __repr__(self) -> str:
        return "ZZ_I"

    def __reduce__(self) -> str:
        return "ZZ_I"


ZZ_I: GaussianIntegers = GaussianIntegers()
