"""How a matrix holds, gives out and shows its entries."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from importlib import import_module
from itertools import chain
from typing import Any, NoReturn, Self

from fracalg._flint.matrices import NumberMatrix
from fracalg.errors import OperandError
from fracalg.linalg import display, entries, numeric, products
from fracalg.linalg.inference import inferred_domain
from fracalg.linalg.numeric import FlintMatrix
from fracalg.linalg.rows import Domain, Lines, columns_of, converted, field_of, mapped, renumbered, to_rows
from fracalg.rings import IntegralDomain

Entries = Iterable[Iterable[Any]] | Mapping[tuple[int, int], Any]

# Past this many places, the zeros of a matrix are neither written out nor each given to a function.
_MANY_PLACES = 1_000_000


class StoredMatrix:
    """The part of Matrix that does no algebra."""

    __slots__ = ("_domain", "_flint", "_known_lines", "_shape")
    __array_ufunc__ = None  # makes a NumPy operand defer to the reflected operators

    _domain: Domain
    _flint: (
        FlintMatrix | None
    )  # for a dense matrix of numbers, whose lines are made only when they are needed
    _known_lines: Lines | None
    _shape: tuple[int, int]

    def __init__(
        self,
        domain: Domain | Entries,
        rows: Entries | None = None,
        shape: tuple[int, int] | None = None,
    ) -> None:
        if isinstance(domain, IntegralDomain) == (rows is None):
            raise OperandError(
                "a matrix needs rows, and may have a domain first: Matrix(QQ, [[1, 2], [3, 4]])"
            )
        if not isinstance(domain, IntegralDomain):
            rows = domain if isinstance(domain, Mapping) else entries.table(domain, shape)[0]
            domain = inferred_domain(rows.values() if isinstance(rows, Mapping) else chain(*rows))
        if isinstance(rows, Mapping):
            self._fill(domain, *entries.lines_of_mapping(domain, rows, shape))
            return
        table, shape = entries.table(rows, shape)
        numbers = list(chain(*table)) if numeric.supports(domain) else []
        if set(map(type, numbers)) == {int} and numeric.is_dense(*shape, len(numbers) - numbers.count(0)):
            self._hold(FlintMatrix(domain, NumberMatrix.of(*shape, numbers, domain.characteristic)))
        else:
            self._fill(domain, entries.lines_of_table(domain, table), shape)

    def _fill(self, domain: Domain, lines: Lines, shape: tuple[int, int]) -> None:
        self._domain, self._shape, self._known_lines = domain, shape, lines
        is_dense = numeric.supports(domain) and numeric.is_dense(*shape, sum(map(len, lines)))
        self._flint = FlintMatrix.of(domain, lines, shape[1]) if is_dense else None

    def _hold(self, flint: FlintMatrix) -> None:
        self._domain, self._shape, self._known_lines, self._flint = (
            flint.domain,
            flint.numbers.shape,
            None,
            flint,
        )

    @property
    def _lines(self) -> Lines:
        if self._known_lines is None:
            assert self._flint is not None
            self._known_lines = self._flint.lines()
        return self._known_lines

    @classmethod
    def _of(cls, domain: Domain, lines: Lines, columns: int) -> Self:
        matrix = cls.__new__(cls)
        matrix._fill(domain, lines, (len(lines), columns))
        return matrix

    @classmethod
    def _of_flint(cls, flint: FlintMatrix) -> Self:
        matrix = cls.__new__(cls)
        matrix._hold(flint)
        return matrix

    @classmethod
    def zeros(cls, domain: Domain, rows: int, columns: int | None = None) -> Self:
        return cls(domain, {}, (rows, rows if columns is None else columns))

    @classmethod
    def identity(cls, domain: Domain, size: int) -> Self:
        return cls._of(domain, products.identity(cls.zeros(domain, size).domain, size), size)

    @property
    def domain(self) -> Domain:
        return self._domain

    @property
    def shape(self) -> tuple[int, int]:
        return self._shape

    @property
    def T(self) -> Self:
        return self.transpose()

    def transpose(self) -> Self:
        if self._flint:
            return self._of_flint(FlintMatrix(self._domain, self._flint.numbers.transposed()))
        return self._of(self._domain, columns_of(self._lines, self._shape[1]), self._shape[0])

    def tolist(self) -> list[list[Any]]:
        return self._listed(self._lines, self._shape[1])

    def todok(self) -> dict[tuple[int, int], Any]:
        """The entries that are not zero, by their positions."""
        wrap = self._domain.wrap
        return {(i, j): wrap(line[j]) for i, line in enumerate(self._lines) for j in sorted(line)}

    def _listed(self, lines: Lines, columns: int) -> list[list[Any]]:
        return to_rows(mapped(self._domain.wrap, lines), columns, self._domain.zero)

    def __iter__(self) -> Iterator[list[Any]]:
        return (self._listed([line], self._shape[1])[0] for line in self._lines)

    def __getitem__(self, key: int | slice | tuple[int | slice, int | slice]) -> Any:
        """`M[i, j]` is an entry, `M[i]` a row as a list, and a slice gives a matrix."""
        i, j = key if isinstance(key, tuple) and len(key) == 2 else (key, slice(None))
        rows = entries.positions(i, self._shape[0], "row")
        columns = entries.positions(j, self._shape[1], "column")
        if isinstance(i, slice) or (isinstance(key, tuple) and isinstance(j, slice)):
            return self._of(self._domain, renumbered([self._lines[k] for k in rows], columns), len(columns))
        line = self._lines[rows[0]]
        if isinstance(key, tuple):
            return self._domain.wrap(line.get(columns[0], self._domain.raw_zero))
        return self._listed([line], len(columns))[0]

    def __setitem__(self, key: object, value: object) -> NoReturn:
        raise OperandError("a Matrix is immutable: change the rows of M.tolist(), and build a new one")

    def applyfunc(self, function: Callable[[Any], Any], domain: Domain | None = None) -> Self:
        """The matrix of function(entry), over the same domain unless another is given."""
        domain = self._domain if domain is None else domain
        if math.prod(self._shape) > _MANY_PLACES and not type(self)(domain, [[function(self._domain.zero)]]):
            return self._without_zeros(function, domain)
        lines = type(self)(domain, [list(map(function, row)) for row in self.tolist()])._lines
        return self._of(domain, lines, self._shape[1])

    def _without_zeros(self, function: Callable[[Any], Any], domain: Domain) -> Self:
        """For a function that takes zero to zero."""
        return type(self)(
            domain, {position: function(entry) for position, entry in self.todok().items()}, self._shape
        )

    def to_sympy(self) -> Any:
        """The SymPy matrix. Matrix(domain, it) comes back."""
        values = [entry.to_sympy() for row in self.tolist() for entry in row]
        return import_module("sympy").Matrix(*self._shape, values)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, StoredMatrix):
            return NotImplemented
        if self._flint and other._flint and self._domain is other._domain:
            return self._flint.numbers == other._flint.numbers
        return self._shape == other._shape and self.todok() == other.todok()

    def __hash__(self) -> int:
        return hash((self._shape, *self.todok().items()))

    def __bool__(self) -> bool:
        return any(self._lines)

    def latex(self) -> str:
        return display.latex(self.tolist())

    def _repr_latex_(self) -> str | None:
        return None if display.is_large(self._shape) else display.notebook_latex(self.tolist())

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        summary = f"{self._size} matrix over {self._domain}; print() shows its entries"
        printer.text(summary if display.is_large(self._shape) else str(self))

    def __str__(self) -> str:
        if self._is_mostly_zeros():
            return repr(self)
        return display.aligned(self.tolist()) if all(self._shape) else f"[] ({self._size})"

    def __repr__(self) -> str:
        if self._is_mostly_zeros():
            return f"Matrix({self._domain!r}, {display.by_positions(self.todok())}, shape={self._shape})"
        if not self._shape[0] and self._shape[1]:
            return f"Matrix.zeros({self._domain!r}, 0, {self._shape[1]})"
        return f"Matrix({self._domain!r}, {display.nested_lists(self.tolist())})"

    def _is_mostly_zeros(self) -> bool:
        return math.prod(self._shape) > _MANY_PLACES and not numeric.is_dense(
            *self._shape, sum(map(len, self._lines))
        )

    @property
    def _size(self) -> str:
        return "{}×{}".format(*self._shape)

    def _over(self, domain: Domain) -> Self:
        if domain is self._domain:
            return self
        if self._flint and domain is field_of(self._domain):
            return self._of_flint(FlintMatrix(domain, self._flint.numbers))
        return self._of(domain, converted(self._lines, self._domain, domain), self._shape[1])
