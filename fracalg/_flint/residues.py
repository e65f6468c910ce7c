"""Finite fields to sample in, with FLINT's scalars, dense polynomials and matrices over them."""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import flint

from fracalg._flint import numbers


class Residues:
    """The field of prime^degree elements. Each has a code below `order`, which is how it travels."""

    def __init__(self, prime: int, degree: int = 1) -> None:
        self.prime, self.degree, self.order = prime, degree, prime**degree
        self.scalar: Callable[[Any], Any]
        self.polynomial: Callable[[list[Any]], Any]
        self.is_zero: Callable[[Any], bool] = operator.not_
        if degree > 1:
            self.scalar = numbers.finite_field(prime, degree)
            self.polynomial = flint.fq_default_poly_ctx(self.scalar)
            self.is_zero = flint.fq_default.is_zero  # its zero counts as true
        else:
            self.scalar = numbers.residues(prime)
            is_word = prime < numbers.WORD_MODULI
            self.polynomial = partial(_word_polynomial, prime) if is_word else flint.fmpz_mod_poly_ctx(prime)
        self.zero, self.one = self.scalar(0), self.scalar(1)

    def decode(self, code: int) -> Any:
        if self.degree == 1:
            return self.scalar(code)
        return self.scalar([code // self.prime**k % self.prime for k in range(self.degree)])

    def encode(self, value: Any) -> int:
        if self.degree == 1:
            return int(value)
        return sum(int(digit) * self.prime**k for k, digit in enumerate(value.to_list()) if digit)

    def matrix(self, rows: int, columns: int, entries: list[int]) -> Any:
        """For a prime field."""
        if self.prime < numbers.WORD_MODULI:
            return flint.nmod_mat(flint.fmpz_mat(rows, columns, entries), self.prime)
        return flint.fmpz_mod_mat(rows, columns, entries, self.scalar)

    def __reduce__(self) -> tuple[Any, ...]:
        return residues, (self.prime, self.degree)


@lru_cache(maxsize=16)
def residues(prime: int, degree: int = 1) -> Residues:
    return Residues(prime, degree)


def _word_polynomial(prime: int, coefficients: list[Any]) -> Any:
    return flint.nmod_poly(coefficients, prime)
