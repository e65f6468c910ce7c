"""Matrices over ZZ, QQ and GF(p), on FLINT's matrix types."""

from __future__ import annotations

from itertools import chain
from typing import Any

from fracalg._flint.matrices import NumberMatrix
from fracalg._flint.numbers import fmpq
from fracalg.fractions import QQ
from fracalg.linalg.rows import Domain, Rows
from fracalg.rings import ZZ, PrimeField

_LARGE = 80


def supports(domain: Domain) -> bool:
    return domain is ZZ or domain is QQ or isinstance(domain, PrimeField)


class FlintMatrix:
    """FLINT's copy of a matrix."""

    def __init__(self, domain: Domain, rows: Rows, columns: int, *, integers: bool = False) -> None:
        """`integers` says that the rows hold Python's integers rather than raw values."""
        self.domain = domain
        entries = list(chain(*rows))
        if domain is QQ and not integers:
            pairs = [(entry.numerator, entry.denominator) for entry in entries]
            entries = pairs if any(d != 1 for _, d in pairs) else [n for n, _ in pairs]
        elif not integers:
            entries = list(map(int, entries))
        self.numbers = NumberMatrix(len(rows), columns, entries, domain.characteristic)

    def rows(self) -> Rows:
        return _rows(self.domain, self.numbers.matrix)

    def looks_sparse(self) -> bool:
        """Whether the matrix is large, and its first or last row mostly zero."""
        matrix, size = self.numbers.matrix, self.numbers.shape[0]
        # Modulo p, FLINT is quick on any matrix.
        return (
            size >= _LARGE
            and not self.domain.characteristic
            and any(sum(matrix[i, j] != 0 for j in range(0, size, 4)) < size // 16 for i in (0, size - 1))
        )

    def determinant(self) -> Any:
        return _raw(self.domain, self.numbers.determinant())

    def reduced(self) -> Rows:
        """The reduced row echelon form, over the fraction field."""
        return _rows(self.domain.fraction_field(), self.numbers.reduced())

    def characteristic_coefficients(self) -> list[Any]:
        """The highest first."""
        return [_raw(self.domain, c) for c in reversed(self.numbers.characteristic_coefficients())]

    def times(self, other: FlintMatrix) -> Rows:
        return _rows(self.domain, self.numbers.times(other.numbers))


def _raw(domain: Domain, number: Any) -> Any:
    if isinstance(number, fmpq):
        return QQ(int(number.p), int(number.q))
    return domain.from_int(int(number))


def _rows(domain: Domain, matrix: Any) -> Rows:
    zero = domain.raw_zero
    return [[_raw(domain, number) if number else zero for number in row] for row in matrix.tolist()]
