"""FLINT's dense polynomials over a prime field, which hold the values of number fields and finite fields.

A prime of 0 stands for the rationals. Lists of coefficients begin with the constant one.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import flint

from fracalg._flint.admission import admit
from fracalg._flint.numbers import WORD_MODULI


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


def integer_factors(a: Any) -> list[tuple[int, ...]]:
    """The primitive irreducible factors of a polynomial over the rationals, the simplest first."""
    _allow_factoring(a.degree(), rational_bits(a))
    found = [tuple(map(int, factor.coeffs())) for factor, _ in a.numer().factor()[1]]
    return sorted(found, key=lambda factor: (len(factor), sum(map(abs, factor)), factor))


def residue_factors(values: Sequence[Any], prime: int) -> list[tuple[int, ...]]:
    """The monic irreducible factors modulo a prime, lowest degree first."""
    _allow_factoring(len(values) - 1, prime.bit_length())
    found = [tuple(map(int, factor.coeffs())) for factor, _ in dense_polynomials(prime)(values).factor()[1]]
    return sorted(found, key=lambda factor: (len(factor), [-c for c in factor]))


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


def shifted_norm(values: Sequence[Any], modulus: Any, shift: int) -> tuple[Any, list[Any]]:
    """For f over the number field of a: the norm of f(t - shift a), and its coefficients by powers of a."""
    bits = max(map(rational_bits, values)) + len(values) * rational_bits(modulus)
    _allow_factoring((len(values) - 1) * modulus.degree(), bits)
    context = flint.fmpq_mpoly_ctx.get(("v", 2), "lex")
    a, t = context.gens()
    terms = {(i, j): c for j, value in enumerate(values) for i, c in enumerate(value.coeffs())}
    shifted = context.from_dict(terms).compose(a, t - shift * a)
    relation = context.from_dict({(i, 0): c for i, c in enumerate(modulus.coeffs())})
    return _columns(relation.resultant(shifted, 0))[0], _columns(shifted)


def _columns(polynomial: Any) -> list[Any]:
    rows, width = polynomial.degrees()
    table = [[0] * int(width + 1) for _ in range(rows + 1)]
    for (i, j), coefficient in polynomial.terms():
        table[i][j] = coefficient
    return [flint.fmpq_poly(row) for row in table]
