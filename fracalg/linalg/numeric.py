"""Matrices over ZZ, QQ and GF(p), on FLINT's matrix types."""

from __future__ import annotations

from itertools import chain, starmap
from typing import Any

import flint

from fracalg import limits
from fracalg.fractions import QQ
from fracalg.linalg.rows import Domain, Rows
from fracalg.rings import ZZ, PrimeField
from fracalg.rings.prime_fields import WORD_MODULI

_LARGE = 80


def supports(domain: Domain) -> bool:
    return domain is ZZ or domain is QQ or isinstance(domain, PrimeField)


class FlintMatrix:
    """FLINT's copy of a matrix. Its operations first bound their results, as FLINT aborts without memory."""

    def __init__(self, domain: Domain, rows: Rows, columns: int, *, integers: bool = False) -> None:
        """`integers` says that the rows hold Python's integers rather than raw values."""
        self.domain = domain
        prime, shape = domain.characteristic, (len(rows), columns)
        entries = list(chain(*rows))
        if domain is QQ and not integers:
            pairs = [(entry.numerator, entry.denominator) for entry in entries]
            if any(d != 1 for _, d in pairs):
                self.matrix = flint.fmpq_mat(*shape, list(starmap(flint.fmpq, pairs)))
                self._entry_bits = max(n.bit_length() for n, _ in pairs) + max(
                    sum(d.bit_length() for d in {d for _, d in pairs[start : start + columns]})
                    for start in range(0, len(pairs), columns)
                )
                return
            entries = [n for n, _ in pairs]
        elif not integers:
            entries = list(map(int, entries))
        if not prime:
            self.matrix = flint.fmpz_mat(*shape, entries)
        elif prime < WORD_MODULI:
            self.matrix = flint.nmod_mat(*shape, entries, prime)
        else:
            self.matrix = flint.fmpz_mod_mat(*shape, entries, flint.fmpz_mod_ctx(prime))
        self._entry_bits = (prime or max(max(entries, default=0), -min(entries, default=0))).bit_length()

    def rows(self) -> Rows:
        return _rows(self.domain, self.matrix)

    @property
    def has_denominators(self) -> bool:
        return isinstance(self.matrix, flint.fmpq_mat)

    def looks_sparse(self) -> bool:
        """Whether the matrix is large, and its first or last row mostly zero."""
        size = self.matrix.nrows()
        # Modulo p, FLINT is quick on any matrix.
        return (
            size >= _LARGE
            and not self.domain.characteristic
            and any(
                sum(self.matrix[i, j] != 0 for j in range(0, size, 4)) < size // 16 for i in (0, size - 1)
            )
        )

    def determinant(self) -> Any:
        self._require_room(1)
        return _raw(self.domain, self.matrix.det())

    def rank(self) -> int:
        self._require_room(1)
        return int(self.matrix.rank())

    def reduced(self) -> Rows:
        """The reduced row echelon form, over the fraction field."""
        rows, columns = self.matrix.nrows(), self.matrix.ncols()
        self._require_room(min(rows, columns) * max(1, columns - rows))
        matrix = self.matrix if self.domain.characteristic else flint.fmpq_mat(self.matrix)
        return _rows(self.domain.fraction_field(), matrix.rref()[0])

    def characteristic_coefficients(self) -> list[Any]:
        """The highest first."""
        self._require_room(self.matrix.nrows())
        return [_raw(self.domain, c) for c in reversed(self.matrix.charpoly().coeffs())]

    def times(self, other: FlintMatrix) -> Rows:
        _require_room(self._entry_bits + other._entry_bits, self.matrix.nrows() * other.matrix.ncols())
        return _rows(self.domain, self.matrix * other.matrix)

    def _require_room(self, count: int) -> None:
        """For `count` minors, by Hadamard's bound on the rows times their denominators."""
        size = 1 if self.domain.characteristic else min(self.matrix.nrows(), self.matrix.ncols())
        _require_room(size * (self._entry_bits + size.bit_length() // 2), count)


def _require_room(bits: int, count: int) -> None:
    limits.require("integer_bits", bits, "the estimated size of a number in this result")
    limits.require("result_bytes", count * bits // 8, "the estimated size of this result")


def _raw(domain: Domain, number: Any) -> Any:
    if isinstance(number, flint.fmpq):
        return QQ(int(number.p), int(number.q))
    return domain.from_int(int(number))


def _rows(domain: Domain, matrix: Any) -> Rows:
    zero = domain.raw_zero
    return [[_raw(domain, number) if number else zero for number in row] for row in matrix.tolist()]
