"""Matrices over ZZ, QQ and GF(p), on FLINT's matrix types."""

from __future__ import annotations

from typing import Any

import flint

from fracalg import limits
from fracalg.fractions import QQ
from fracalg.linalg.rows import Domain, Rows
from fracalg.rings import ZZ, PrimeField
from fracalg.rings.prime_fields import WORD_MODULI


def supports(domain: Domain) -> bool:
    return domain is ZZ or domain is QQ or isinstance(domain, PrimeField)


class FlintMatrix:
    """FLINT's copy of a matrix. Its operations first bound their results, as FLINT aborts without memory."""

    def __init__(self, domain: Domain, rows: Rows, columns: int) -> None:
        self.domain = domain
        prime, shape = domain.characteristic, (len(rows), columns)
        if prime:
            entries = [int(entry) for row in rows for entry in row]
            if prime < WORD_MODULI:
                self.matrix = flint.nmod_mat(*shape, entries, prime)
            else:
                self.matrix = flint.fmpz_mod_mat(*shape, entries, flint.fmpz_mod_ctx(prime))
            self.minor_bits = prime.bit_length()
            return
        pairs = [[(entry, 1) for entry in row] if domain is ZZ else list(map(QQ.parts, row)) for row in rows]
        denominators = [{d for _, d in row} for row in pairs]
        if all(row <= {1} for row in denominators):
            self.matrix = flint.fmpz_mat(*shape, [int(n) for row in pairs for n, _ in row])
        else:
            self.matrix = flint.fmpq_mat(
                *shape, [flint.fmpq(int(n), int(d)) for row in pairs for n, d in row]
            )
        # Hadamard's bound, for the rows times their denominators.
        row_bits = [
            max((n.bit_length() for n, _ in row), default=0) + sum(d.bit_length() - 1 for d in below)
            for row, below in zip(pairs, denominators, strict=True)
        ]
        self.minor_bits = sum(bits + columns.bit_length() // 2 for bits in sorted(row_bits)[-columns:])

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
        rows, inner, columns = self.matrix.nrows(), self.matrix.ncols(), other.matrix.ncols()
        bits = self.minor_bits // min(rows, inner) + other.minor_bits // min(inner, columns)
        _require_room(bits, rows * columns)
        return _rows(self.domain, self.matrix * other.matrix)

    def _require_room(self, count: int) -> None:
        _require_room(self.minor_bits, count)


def _require_room(bits: int, count: int) -> None:
    limits.require("integer_bits", bits, "the estimated size of a number in this result")
    limits.require("result_bytes", count * bits // 8, "the estimated size of this result")


def _raw(domain: Domain, number: Any) -> Any:
    if isinstance(number, flint.fmpq):
        return QQ(int(number.p), int(number.q))
    return domain.from_int(int(number))


def _rows(domain: Domain, matrix: Any) -> Rows:
    return [[_raw(domain, number) for number in row] for row in matrix.tolist()]
