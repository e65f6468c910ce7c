"""FLINT's matrices of numbers, and the inner loops' operations on entries that are polynomials."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from itertools import starmap
from typing import Any

import flint
from gmpy2 import lcm

from fracalg import _clock
from fracalg._flint import polynomials
from fracalg._flint.admission import admit
from fracalg._flint.estimates import multiplication_work
from fracalg._flint.numbers import WORD_MODULI
from fracalg._flint.residues import residues


class NumberMatrix:
    """One of FLINT's matrices of integers, rationals or residues. Call `admit` before an operation."""

    def __init__(self, matrix: Any) -> None:
        self.matrix, self.shape = matrix, (matrix.nrows(), matrix.ncols())
        self.prime = int(matrix.modulus()) if hasattr(matrix, "modulus") else 0
        self.has_denominators = type(matrix) is flint.fmpq_mat

    @classmethod
    def of(cls, rows: int, columns: int, entries: list[Any], prime: int = 0) -> NumberMatrix:
        """From integers, or from rationals as pairs."""
        if entries and type(entries[0]) is tuple:
            result = cls(flint.fmpq_mat(rows, columns, list(starmap(flint.fmpq, entries))))
        else:
            result = cls(
                residues(prime).matrix(rows, columns, entries)
                if prime
                else flint.fmpz_mat(rows, columns, entries)
            )
        result.bits = prime.bit_length() or _bits_when_cleared(entries, columns)
        return result

    def _plain(self, entries: list[Any]) -> list[Any]:
        return [(int(c.p), int(c.q)) for c in entries] if self.has_denominators else list(map(int, entries))

    def __reduce__(self) -> tuple[Any, ...]:
        return NumberMatrix.of, (*self.shape, self._plain(self.matrix.entries()), self.prime)

    @cached_property
    def bits(self) -> int:
        """For a result, from three of its rows: reading all would take as long as the next operation."""
        rows, columns = self.shape
        some = [self.matrix[i, j] for i in {0, rows // 2, rows - 1} if rows for j in range(columns)]
        return self.prime.bit_length() or _bits_when_cleared(self._plain(some), columns)

    def minor_bits(self) -> int:
        """By Hadamard's bound."""
        size = min(self.shape)
        return self.bits if self.prime else size * (self.bits + size.bit_length() // 2)

    def longest_entry(self) -> int:
        """In bits, for integers or rationals."""
        return int(max(entry.height_bits() for entry in self.matrix.entries()))

    def admit(self, operation: str, *others: NumberMatrix, result_bits: int = 0) -> float:
        """Raise unless there is room for the result. Gives the usual time, in seconds."""
        other = others[0] if others else None
        (size, length), other_bits = sorted(self.shape), other.bits if other else 0
        if max(length, *(other or self).shape) < 8 and self.bits + other_bits < 1000:
            return 0
        sides = other.shape[1] if other else size if operation == "inverse" else max(1, self.shape[1] - size)
        if operation == "times":
            bits = self.bits + other_bits
            return self._admit(
                self.shape[0] * self.shape[1] * sides * (1 + bits // 64), self.shape[0] * sides, bits, 0
            )
        # FLINT eliminates modulo one word prime, and lifts or takes further primes.
        bits = result_bits or self.minor_bits() + (0 if self.prime else other_bits)
        count = {"determinant": 1, "rank": 1, "characteristic_coefficients": size}.get(
            operation, size * sides
        )
        words = 0 if self.prime or operation == "rank" else bits // 64
        for_a_word = (
            size if operation == "characteristic_coefficients" else 12 * sides * (1 + self.bits // 64)
        )
        return self._admit(size**2 * (length + 2 * sides + words * for_a_word), count, bits, 10 * bool(words))

    def _admit(self, products: int, count: int, bits: int, gcds: int) -> float:
        slowness = 30 * multiplication_work(self.bits, self.bits) if self.prime >= WORD_MODULI else 1
        work = products * slowness // 100 + gcds * count * multiplication_work(bits, bits)
        admit("this result", work, bits, count, scratch=3 * self._bytes())
        return float(work) / _clock.WORK_PER_SECOND

    def _bytes(self) -> int:
        """Of a copy that FLINT works on. Only a bound, if a few entries are much longer than the rest."""
        return int(self.shape[0] * self.shape[1] * (8 + min(self.bits, 1024) // 8))

    def _row(self, entries: list[Any]) -> NumberMatrix:
        if self.prime:
            return NumberMatrix.of(1, len(entries), list(map(int, entries)), self.prime)
        return NumberMatrix(type(self.matrix)(1, len(entries), entries))

    def _over_field(self) -> Any:
        return flint.fmpq_mat(self.matrix) if type(self.matrix) is flint.fmpz_mat else self.matrix

    def transposed(self) -> NumberMatrix:
        return NumberMatrix(self.matrix.transpose())

    def determinant(self) -> NumberMatrix:
        """As a matrix of one entry, which can be pickled."""
        return self._row([self.matrix.det()])

    def rank(self) -> int:
        return int(self.matrix.rank())

    def reduced(self) -> NumberMatrix:
        """The reduced row echelon form, over a field."""
        return NumberMatrix(self._over_field().rref()[0])

    def pivots(self) -> tuple[int, ...]:
        """For an echelon form."""
        found: list[int] = []
        for column in range(self.shape[1]):
            if len(found) < self.shape[0] and self.matrix[len(found), column]:
                found.append(column)
        return tuple(found)

    def solve(self, sides: NumberMatrix) -> NumberMatrix | None:
        with suppress(ZeroDivisionError):
            return NumberMatrix(self._over_field().solve(sides._over_field()))
        return None

    def inverse(self) -> NumberMatrix | None:
        with suppress(ZeroDivisionError):
            return NumberMatrix(self.matrix.inv())
        return None

    def characteristic_coefficients(self) -> NumberMatrix:
        """In one row, the constant first."""
        return self._row(self.matrix.charpoly().coeffs())

    def times(self, other: NumberMatrix) -> NumberMatrix:
        return NumberMatrix(self.matrix * other.matrix)

    def plus(self, other: NumberMatrix) -> NumberMatrix:
        same = self.has_denominators == other.has_denominators
        return NumberMatrix(self.matrix + other.matrix if same else self._over_field() + other._over_field())

    def scaled(self, above: int, below: int) -> NumberMatrix:
        admit(
            "this product",
            0,
            self.bits + above.bit_length() + below.bit_length(),
            self.shape[0] * self.shape[1],
        )
        return NumberMatrix(self.matrix * (above if below == 1 else flint.fmpq(above, below)))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, NumberMatrix)
            and self.shape == other.shape
            and bool(self._over_field() == other._over_field())
        )

    def negated(self) -> NumberMatrix:
        return NumberMatrix(-self.matrix)


def _bits_when_cleared(entries: list[Any], columns: int) -> int:
    """A bound on the entries, once FLINT has multiplied each row by its denominators."""
    if not entries or type(entries[0]) is not tuple:
        return int(max(max(entries, default=0), -min(entries, default=0)).bit_length())
    above, below = zip(*entries, strict=True)
    multipliers = (lcm(*set(below[start : start + columns])) for start in range(0, len(below), columns))
    return int(max(max(above), -min(above)).bit_length() + max(multipliers).bit_length())


# For entries of low degree with short coefficients, where only the number of terms can explode. With at most
# two variables, or four terms in the divisor, a division cannot make it do so.


def low_product(a: Any, b: Any) -> Any:
    return a * b if len(a) * len(b) < 50_000 else polynomials.product(a, b)


def low_quotient(a: Any, b: Any) -> Any:
    is_safe = (len(b) <= 4 and len(a) < 1000) or a.context().nvars() <= 2
    return polynomials.plain_quotient(a, b) if is_safe else polynomials.quotient(a, b)


def low_gcd(a: Any, b: Any) -> Any:
    return a.gcd(b) if len(a) + len(b) <= 32 or a.context().nvars() <= 2 else polynomials.gcd(a, b)


def dense_bytes(a: Any) -> int:
    return len(a) * (16 + a.height_bits() // 8 if type(a) is flint.fmpz_poly else 8)
