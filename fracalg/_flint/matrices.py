"""FLINT's matrices of numbers, and the inner loops' operations on entries that are polynomials."""

from __future__ import annotations

from itertools import starmap
from typing import Any

import flint

from fracalg._flint import polynomials
from fracalg._flint.admission import admit
from fracalg._flint.estimates import multiplication_work
from fracalg._flint.numbers import WORD_MODULI


class NumberMatrix:
    """A matrix of integers, of residues, or of rationals given as pairs. Results are FLINT's values."""

    def __init__(self, rows: int, columns: int, entries: list[Any], prime: int = 0) -> None:
        self.prime, self.shape = prime, (rows, columns)
        self.has_denominators = bool(entries) and type(entries[0]) is tuple
        if self.has_denominators:
            self.matrix: Any = flint.fmpq_mat(rows, columns, list(starmap(flint.fmpq, entries)))
            # FLINT multiplies each row by its denominators.
            self._bits: int = max(n.bit_length() for n, _ in entries) + max(
                sum(d.bit_length() for d in {d for _, d in entries[start : start + columns]})
                for start in range(0, len(entries), columns)
            )
            return
        if not prime:
            self.matrix = flint.fmpz_mat(rows, columns, entries)
        elif prime < WORD_MODULI:
            self.matrix = flint.nmod_mat(rows, columns, entries, prime)
        else:
            self.matrix = flint.fmpz_mod_mat(rows, columns, entries, flint.fmpz_mod_ctx(prime))
        self._bits = (prime or max(max(entries, default=0), -min(entries, default=0))).bit_length()

    def transposed(self) -> NumberMatrix:
        """For a matrix without denominators."""
        entries = list(map(int, self.matrix.transpose().entries()))
        return NumberMatrix(self.shape[1], self.shape[0], entries, self.prime)

    def determinant(self) -> Any:
        self._admit_minors(1)
        return self.matrix.det()

    def rank(self) -> int:
        self._admit_minors(1)
        return int(self.matrix.rank())

    def reduced(self) -> Any:
        """The reduced row echelon form, over a field."""
        rows, columns = self.shape
        self._admit_minors(min(rows, columns) * max(1, columns - rows))
        return (self.matrix if self.prime else flint.fmpq_mat(self.matrix)).rref()[0]

    def characteristic_coefficients(self) -> list[Any]:
        """The constant first."""
        self._admit_minors(self.shape[0])
        return self.matrix.charpoly().coeffs()  # type: ignore[no-any-return]

    def times(self, other: NumberMatrix) -> Any:
        count, bits = self.shape[0] * other.shape[1], self._bits + other._bits
        work = count * (1 + self.shape[1] // 8) * multiplication_work(self._bits, other._bits)
        admit("this product", work, bits, count, scratch=self._bytes() + other._bytes())
        return self.matrix * other.matrix

    def _admit_minors(self, count: int) -> None:
        """By Hadamard's bound. FLINT eliminates modulo one word prime after another."""
        size = min(self.shape)
        if size < 8 and self._bits < 1000 and max(self.shape) < 1000:
            return
        bits = self._bits if self.prime else size * (self._bits + size.bit_length() // 2)
        passes = (1 + bits // 64) * (4 if self.prime >= WORD_MODULI else 1)
        work = passes * (size**2 * max(self.shape) // 64 + self._bytes() // 64)
        work += 100 * count * multiplication_work(bits, bits) * (bits > 64)
        admit("this result", work, bits, count, scratch=3 * self._bytes())

    def _bytes(self) -> int:
        """Of a copy that FLINT works on. Only a bound, if a few entries are much longer than the rest."""
        return self.shape[0] * self.shape[1] * (8 + min(self._bits, 1024) // 8)


# For entries of low degree with short coefficients, where only the number of terms can explode. With at most
# two variables, or four terms in the divisor, a division cannot make it do so.


def low_product(a: Any, b: Any) -> Any:
    return a * b if len(a) * len(b) < 50_000 else polynomials.product(a, b)


def low_quotient(a: Any, b: Any) -> Any:
    is_safe = (len(b) <= 4 and len(a) < 1000) or a.context().nvars() <= 2
    return polynomials.plain_quotient(a, b) if is_safe else polynomials.quotient(a, b)


def low_gcd(a: Any, b: Any) -> Any:
    return a.gcd(b) if len(a) + len(b) <= 32 or a.context().nvars() <= 2 else polynomials.gcd(a, b)


def to_dense(a: Any, prime: int) -> Any:
    """For a polynomial in one variable, over ZZ or modulo a word prime."""
    coefficients = a.coeffs()
    if len(coefficients) <= a.total_degree():
        by_power = a.to_dict()
        coefficients = [by_power.get((power,), 0) for power in range(a.total_degree(), -1, -1)]
    return flint.nmod_poly(coefficients[::-1], prime) if prime else flint.fmpz_poly(coefficients[::-1])


def from_dense(a: Any, context: Any) -> Any:
    return context.from_dict({(power,): int(c) for power, c in enumerate(a.coeffs()) if c})


def dense_bytes(a: Any) -> int:
    return len(a) * (16 + a.height_bits() // 8 if type(a) is flint.fmpz_poly else 8)
