"""FLINT's dense polynomials over a prime field, which hold the values of number fields and finite fields.

A prime of 0 stands for the rationals. Lists of coefficients begin with the constant one.
"""

from __future__ import annotations

import itertools
import math
import operator
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import flint

from fracalg._flint import estimates
from fracalg._flint.admission import admit
from fracalg._flint.numbers import WORD_MODULI

Monomial = tuple[int, ...]
# For each key, the integers by which to multiply a basis, and the one by which to divide the sum.
Solutions = dict[Monomial, tuple[list[int], int]]


@lru_cache(maxsize=64)
def dense_polynomials(prime: int) -> Callable[[Sequence[Any]], Any]:
    """What makes a polynomial of a list of rationals, or of residues."""
    if not prime:
        return lambda values: flint.fmpq_poly([flint.fmpq(c.numerator, c.denominator) for c in values])
    if prime < WORD_MODULI:
        return lambda values: flint.nmod_poly(list(values), prime)
    context = flint.fmpz_mod_poly_ctx(prime)
    return lambda values: context(list(map(int, values)))


def rational_bits(a: Any) -> int:
    """The length of the longest coefficient, with the common denominator."""
    return int(a.numer().height_bits() + a.denom().bit_length()) - 1


def residues_at(root: Any) -> Callable[[Any], Any]:
    """What evaluates a polynomial over the rationals at a residue modulo a word prime."""
    prime = root.modulus()

    def residue(a: Any) -> Any:
        value, below = flint.nmod_poly(a.numer(), prime)(root), a.denom()
        return value if below == 1 else value / below

    return residue


def inverse_modulo(a: Any, modulus: Any, bits: int) -> Any:
    """`bits` bounds the coefficients of the result."""
    admit("this inverse", modulus.degree() * (1 + bits // 64) ** 2, bits, modulus.degree())
    return a.xgcd(modulus)[1]


def power_modulo(a: Any, exponent: int, modulus: Any, prime: int) -> Any:
    order = prime ** modulus.degree() - 1 if exponent > prime else exponent
    exponent = (exponent - 1) % order + 1
    bits, degree = prime.bit_length(), modulus.degree()
    admit("this power", exponent.bit_length() * degree * (1 + bits // 32), bits, degree)
    return a.pow_mod(exponent, modulus)


def minimal_polynomial(a: Any, modulus: Any, prime: int) -> Any:
    """That of the matrix of multiplication by a."""
    degree, rows = modulus.degree(), []
    bits = prime.bit_length() or degree * (rational_bits(a) + rational_bits(modulus))
    admit("this minimal polynomial", degree**3 * (1 + bits // 64), bits, degree**2)
    for _ in range(degree):
        rows.append([a[k] for k in range(degree)])
        a = a.left_shift(1) % modulus
    if not prime:
        return flint.fmpq_mat(rows).minpoly()
    return flint.fmpz_mod_mat([list(map(int, row)) for row in rows], flint.fmpz_mod_ctx(prime)).minpoly()


def _allow_factoring(degree: int, bits: int) -> None:
    admit("this factorisation", degree**3 * (30 + bits), bits, degree * math.isqrt(degree))


def dense_factors(a: Any, prime: int) -> list[tuple[int, ...]]:
    """The irreducible factors, the simplest first: monic modulo a prime, and else primitive."""
    _allow_factoring(a.degree(), prime.bit_length() or rational_bits(a))
    found = [tuple(map(int, factor.coeffs())) for factor, _ in (a if prime else a.numer()).factor()[1]]
    return sorted(found, key=lambda f: (len(f), [-c for c in f] if prime else [sum(map(abs, f)), *f]))


def default_modulus(prime: int, degree: int) -> list[int]:
    """Conway's polynomial where FLINT knows it, and else a sparse irreducible one."""
    _allow_factoring(degree, prime.bit_length())
    context = flint.fq_default_ctx(prime, degree, fq_type=_finite_type(prime), check_prime=False)
    return [int(c) for c in context.modulus().coeffs()]


def _finite_type(prime: int) -> str:
    # Left to itself, FLINT first builds tables of logarithms for a small field.
    return "FQ_NMOD" if prime < WORD_MODULI else "FQ"


class FinitePolynomials:
    """Dense polynomials over a finite field. Coefficients come and go as polynomials over the prime field."""

    def __init__(self, prime: int, modulus: Any) -> None:
        self.prime, self.degree = prime, int(modulus.degree())
        self.field = flint.fq_default_ctx(
            modulus=flint.fmpz_mod_poly_ctx(prime)([int(c) for c in modulus.coeffs()]),
            fq_type=_finite_type(prime),
            check_prime=False,
            check_modulus=False,
        )
        self.ring = flint.fq_default_poly_ctx(self.field)

    def polynomial(self, values: Sequence[Any]) -> Any:
        return self.ring([self.field([int(c) for c in value.coeffs()]) for value in values])

    def coefficients(self, a: Any) -> list[Any]:
        make = dense_polynomials(self.prime)
        return [make(list(map(int, c.to_list()))) for c in a.coeffs()]

    def factors(self, values: Sequence[Any]) -> list[tuple[list[Any], int]]:
        """The monic irreducible factors with their exponents, lowest degree first."""
        _allow_factoring((len(values) - 1) * self.degree, self.prime.bit_length())
        found = self.polynomial(values).factor()[1]
        found.sort(key=lambda f: (f[0].degree(), [[-int(c) for c in v.to_list()] for v in f[0].coeffs()]))
        return [(self.coefficients(factor), int(exponent)) for factor, exponent in found]

    def on_curve(self, terms: Mapping[Monomial, Any], weights: Sequence[int], point: Sequence[Any]) -> Any:
        """The polynomial in x that comes of putting x^weight + value for each variable; 0 stands for no x."""
        lines = [self._line(weight, value) for weight, value in zip(weights, point, strict=True)]
        degree = max(sum(map(operator.mul, monomial, weights)) for monomial in terms)
        admit(
            "this gcd",
            50 * self.degree * (degree + 1) * len(terms),
            self.prime.bit_length(),
            degree * self.degree,
        )
        parts = {monomial: self.polynomial([c]) for monomial, c in terms.items()}
        for line in reversed(lines):
            groups: dict[Monomial, dict[int, Any]] = {}
            for monomial, part in parts.items():
                groups.setdefault(monomial[:-1], {})[monomial[-1]] = part
            parts = {monomial: _horner(group, line) for monomial, group in groups.items()}
        return parts[()]

    def _line(self, weight: int, value: Any) -> Any:
        return self.polynomial([value]) + (self.ring.one().left_shift(weight) if weight else 0)

    def gcd(
        self, pair: Sequence[Mapping[Monomial, Any]], degrees: Sequence[int], point: Sequence[Any]
    ) -> dict[Monomial, Any]:
        """A guess at the monic gcd in many variables, given its degrees, from that on a curve (Kronecker)."""
        weights = [
            math.prod(d + 1 for d in degrees[k + 1 :]) if degrees[k] else 0 for k in range(len(degrees))
        ]
        a, b = (self.on_curve(terms, weights, point) for terms in pair)
        parts: dict[Monomial, Any] = {(): a.gcd(b)}
        for weight, value in zip(weights, point, strict=True):
            line, digits = self._line(weight, value), {}
            for monomial, rest in parts.items():
                for exponent in range(rest.degree() // weight + 1 if weight else 1):
                    rest, digits[*monomial, exponent] = divmod(rest, line) if weight else (0, rest)
            parts = digits
        return {monomial: self.coefficients(part)[0] for monomial, part in parts.items() if part != 0}


def _horner(coefficients: Mapping[int, Any], point: Any) -> Any:
    exponents = sorted(coefficients, reverse=True)
    total = 0
    for exponent, following in zip(exponents, [*exponents[1:], 0], strict=True):
        total = (coefficients[exponent] + total) * point ** (exponent - following)
    return total


def coordinates(basis: Sequence[Any], values: Mapping[Monomial, Any], prime: int) -> Solutions | None:
    """Values of a finite field as combinations of independent ones. None if one is no such combination."""
    columns = [
        list(map(int, v.coeffs())) if hasattr(v, "coeffs") else [int(v)] for v in (*basis, *values.values())
    ]
    rows = [list(row) for row in itertools.zip_longest(*columns, fillvalue=0)]
    admit("this gcd", len(rows) ** 2 * len(columns), prime.bit_length(), len(rows) * len(columns))
    reduced, rank = flint.fmpz_mod_mat(rows, flint.fmpz_mod_ctx(prime)).rref()
    if rank != len(basis):
        return None
    return {key: ([int(reduced[i, j]) for i in range(rank)], 1) for j, key in enumerate(values, rank)}


class Congruences:
    """Finds algebraic numbers from their residues at many primes, given the residues of a basis."""

    def __init__(self, size: int) -> None:
        self.modulus, self.primes = 1, 0
        self.basis = [0] * size
        self.values: dict[Monomial, int] = {}

    def add(self, prime: int, basis: Sequence[Any], values: Mapping[Monomial, Any]) -> None:
        scale = self.modulus * pow(self.modulus, -1, prime)
        self.modulus, self.primes = self.modulus * prime, self.primes + 1

        def joined(old: int, new: Any) -> int:
            return (old + (int(new) - old) * scale) % self.modulus

        self.basis = list(map(joined, self.basis, basis))
        self.values = {
            key: joined(self.values.get(key, 0), values.get(key, 0)) for key in {*self.values, *values}
        }

    def small_solutions(self) -> Solutions | None:
        """The shortest ones, by lattice reduction. None while they are as long as chance makes them."""
        if self.primes.bit_count() > 1:  # trying after each doubling costs little more than the last try
            return None
        size, bits, found = len(self.basis), self.modulus.bit_length(), {}
        rows = [[self.modulus] + [0] * size]
        rows += [[-self.basis[i], *(int(i == j) for j in range(1, size + 1))] for i in range(1, size)]
        admit("this gcd", size**3 * bits * (1 + bits // 512), bits, size**2)
        rows, below = flint.fmpz_mat(rows).lll().tolist(), 1
        for key in sorted(self.values):
            admit("this gcd", size**3 * bits * (1 + bits // 512), bits, size**2)
            # The denominators so far are likely to serve again.
            last = [self.values[key] * below % self.modulus, *[0] * (size - 1), 1]
            shortest = list(map(int, flint.fmpz_mat([*rows, last]).lll().tolist()[0]))
            if not shortest[-1] or max(map(abs, shortest)).bit_length() > bits / (size + 1) - 4:
                return None
            below *= shortest[-1]
            found[key] = shortest[:-1], below
        return found


def resultant(a: Any, b: Any, variable: int) -> Any:
    """Of two of FLINT's polynomials in many variables."""
    m, n = int(a.degrees()[variable]), int(b.degrees()[variable])
    degrees = [
        int(n * i + m * j)
        for k, (i, j) in enumerate(zip(a.degrees(), b.degrees(), strict=True))
        if k != variable
    ]
    terms = min(
        estimates.dense_terms(degrees, sum(degrees)),
        estimates.multisets(n, len(a) - 1) * estimates.multisets(m, len(b) - 1),
    )
    bits = estimates.characteristic(a).bit_length() or sum(
        copies * estimates.magnitude(p).bit_length() for copies, p in ((n, a), (m, b))
    )
    estimates.admit_polynomial(
        "this resultant", a, terms, bits, (m * n + 1) * terms * len(b) * (1 + bits // 64)
    )
    return a.resultant(b, variable)


def shifted_norm(values: Sequence[Any], modulus: Any, shift: int) -> tuple[Any, list[Any]]:
    """For f over the number field of a: the norm of f(t - shift a), and its coefficients by powers of a."""
    bits = max(map(rational_bits, values)) + len(values) * rational_bits(modulus)
    _allow_factoring((len(values) - 1) * modulus.degree(), bits)
    context = flint.fmpq_mpoly_ctx.get(("v", 2), "lex")
    a, t = context.gens()
    terms = {(i, j): c for j, value in enumerate(values) for i, c in enumerate(value.coeffs())}
    shifted = context.from_dict(terms).compose(a, t - shift * a)
    relation = context.from_dict({(i, 0): c for i, c in enumerate(modulus.coeffs())})
    return _columns(resultant(relation, shifted, 0))[0], _columns(shifted)


def _columns(polynomial: Any) -> list[Any]:
    rows, width = polynomial.degrees()
    table = [[0] * int(width + 1) for _ in range(rows + 1)]
    for (i, j), coefficient in polynomial.terms():
        table[i][j] = coefficient
    return [flint.fmpq_poly(row) for row in table]
