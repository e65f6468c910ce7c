"""Matrices over ZZ, QQ and GF(p), on FLINT's matrix types."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import chain
from typing import Any

from gmpy2 import mpq

from fracalg._flint.matrices import NumberMatrix
from fracalg._flint.numbers import fmpq
from fracalg._workers.timed import run_within
from fracalg.fractions import QQ
from fracalg.fractions.rational import from_mpq
from fracalg.linalg import cancelling
from fracalg.linalg.race import Steps
from fracalg.linalg.rows import Domain, Echelon, Lines, field_of, renumbered, require_places, used_columns
from fracalg.rings import GF, ZZ, MissingAbilityError, PrimeField
from fracalg.rings.towers import is_flat

# FLINT ignores Ctrl-C, so a call that is longer than this runs in a process that can be killed.
_LONGEST_CALL = 1.0
_LONG_RESULT_BITS = 1 << 24
_SMALL = 30


def supports(domain: Domain) -> bool:
    return domain is ZZ or domain is QQ or isinstance(domain, PrimeField)


def is_dense(rows: int, columns: int, entries: int) -> bool:
    """Whether so many entries that are not zero do better in FLINT's form than as lines."""
    return 0 < rows * columns <= max(_SMALL**2, 8 * entries)


class FlintMatrix:
    """FLINT's form of a matrix. What is computed from it stays in that form."""

    def __init__(self, domain: Domain, numbers: NumberMatrix) -> None:
        self.domain, self.numbers = domain, numbers

    @classmethod
    def of(cls, domain: Domain, lines: Lines, columns: int) -> FlintMatrix:
        require_places(len(lines), columns)
        is_whole = domain is not QQ or all(e.denominator == 1 for line in lines for e in line.values())
        entries: list[Any] = [0 if is_whole else (0, 1)] * (len(lines) * columns)
        for start, line in zip(range(0, len(entries), columns), lines, strict=True):
            for j, entry in line.items():
                entries[start + j] = int(entry) if is_whole else (entry.numerator, entry.denominator)
        return cls(domain, NumberMatrix.of(len(lines), columns, entries, domain.characteristic))

    @property
    def _raw(self) -> Callable[[Any], Any]:
        if self.domain.characteristic:
            return lambda residue: residue
        return _rational if self.domain is QQ else lambda number: ZZ.from_int(int(number))

    def lines(self) -> Lines:
        raw = self._raw
        return [{j: raw(c) for j, c in enumerate(row) if c} for row in self.numbers.matrix.tolist()]

    def _run(self, operation: str, *others: FlintMatrix, result_bits: int = 0) -> Any:
        method, operands = getattr(NumberMatrix, operation), [other.numbers for other in others]
        if self.numbers.admit(operation, *operands, result_bits=result_bits) < _LONGEST_CALL:
            return method(self.numbers, *operands)
        return run_within(math.inf, method, self.numbers, *operands, try_here=False)

    def determinant(self) -> Any:
        return self._raw(self._run("determinant").matrix[0, 0])

    def quickest_determinant(self) -> Any:
        if (
            self.numbers.has_denominators
            and (value := cancelling.determinant(self.numbers.matrix)) is not None
        ):
            return QQ(value)
        return self.determinant()

    def rank(self) -> int:
        return int(self._run("rank"))

    def reduced(self) -> tuple[FlintMatrix, tuple[int, ...]]:
        """The reduced row echelon form, over the fraction field, and the columns of its pivots."""
        numbers = self._run("reduced")
        return FlintMatrix(field_of(self.domain), numbers), numbers.pivots()

    def solve(self, sides: FlintMatrix) -> FlintMatrix | None:
        """For a square matrix. None if it is singular."""
        numbers = self._run("solve", sides)
        return numbers and FlintMatrix(field_of(self.domain), numbers)

    def inverse(self) -> FlintMatrix | None:
        size, bits = self.numbers.shape[0], self.numbers.minor_bits()
        if not self.numbers.prime and size**2 * bits > _LONG_RESULT_BITS:
            # Minors that cancel keep an inverse far below the bound. One solution shows how far.
            side = NumberMatrix.of(size, 1, [k * k % 251 + 1 for k in range(size)])
            if not (solution := self.solve(FlintMatrix(self.domain, side))):
                return None
            bits = min(bits, 2 * solution.numbers.longest_entry())
        numbers = self._run("inverse", result_bits=bits)
        return numbers and FlintMatrix(field_of(self.domain), numbers)

    def characteristic_coefficients(self) -> list[Any]:
        """The constant first."""
        return list(map(self._raw, self._run("characteristic_coefficients").matrix.entries()))

    def times(self, other: FlintMatrix) -> FlintMatrix:
        return FlintMatrix(self.domain, self._run("times", other))

    def scaled(self, raw: Any) -> FlintMatrix:
        pair = (raw.numerator, raw.denominator) if self.domain is QQ else (int(raw), 1)
        return FlintMatrix(self.domain, self.numbers.scaled(*pair))


def _rational(number: Any) -> Any:
    return from_mpq(mpq(int(number.p), int(number.q))) if type(number) is fmpq else QQ(int(number))


def _compact(field: Domain, lines: Lines) -> tuple[FlintMatrix, list[int]]:
    columns = used_columns(lines)
    return FlintMatrix.of(field, renumbered(lines, columns), len(columns)), columns


def rank(field: Domain, lines: Lines) -> int:
    return _compact(field, lines)[0].rank()


def echelon(field: Domain, lines: Lines) -> Echelon:
    if not any(lines):
        return {}
    matrix, columns = _compact(field, lines)
    reduced, pivots = matrix.reduced()
    numbers, raw, free = reduced.numbers.matrix, reduced._raw, sorted(set(range(len(columns))) - set(pivots))
    return {
        columns[pivot]: {columns[j]: raw(number) for j in free if (number := numbers[i, j])}
        for i, pivot in enumerate(pivots)
    }


def regular_block(field: Domain, lines: Lines) -> list[tuple[int, int]]:
    """The first independent rows, and the first independent columns."""
    matrix, columns = _compact(field, lines)
    rows = FlintMatrix(field, matrix.numbers.transposed()).reduced()[1]
    return [(i, columns[j]) for i, j in zip(rows, matrix.reduced()[1], strict=True)]


def seconds_to_eliminate(domain: Domain, size: int) -> float:
    """With the way to FLINT's form."""
    return 5e-7 * size**2 + (4e-10 if domain.characteristic else 4e-9) * size**3


def solution(field: Domain, lines: Lines, size: int) -> Steps[Echelon]:
    yield seconds_to_eliminate(field, size)
    return echelon(field, lines)


def determinant(domain: Domain, lines: Lines) -> Steps[Any]:
    """Also for constants of a domain with variables."""
    yield seconds_to_eliminate(domain, len(lines))
    if supports(domain):
        return FlintMatrix.of(domain, lines, len(lines)).determinant()
    numbers = [{j: domain.as_rational(entry) for j, entry in line.items()} for line in lines]
    if not is_flat(domain) or None in chain(*(line.values() for line in numbers)):
        raise MissingAbilityError(
            f"the method 'flint' takes only numbers in ZZ, QQ or GF(p), not these values of {domain}"
        )
    field = GF(domain.characteristic) if domain.characteristic else QQ
    raws = [{j: field.unwrap(number) for j, number in line.items()} for line in numbers]
    return domain.unwrap(field.wrap(FlintMatrix.of(field, raws, len(lines)).determinant()))
