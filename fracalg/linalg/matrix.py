"""The Matrix class: shapes, conversions and operators. The algorithms are in the files beside it."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from importlib import import_module
from itertools import chain
from typing import Any, Literal, NoReturn, overload

from fracalg import limits
from fracalg.errors import FracalgError, OperandError, ParseError
from fracalg.linalg import charpoly, determinant, display, numeric, products, systems
from fracalg.linalg.errors import PositionError, ShapeError
from fracalg.linalg.rows import Domain, Rows, converted, field_of, submatrix
from fracalg.linalg.worked_determinant import DeterminantSteps, determinant_steps
from fracalg.rings import IntegralDomain, parent_of
from fracalg.rings.scalars import integer_exponent

_BYTES_PER_ENTRY = 24


class Matrix:
    """An immutable matrix over a domain: `Matrix(K, [[x, 1], ["1/y", 2]])`.

    An entry is anything that the domain converts. Inverses, solutions and echelon forms of a matrix
    over a ring lie in the ring's fraction field.
    """

    __slots__ = ("_domain", "_flint", "_raws", "_shape")
    __array_ufunc__ = None  # makes a NumPy operand defer to the reflected operators

    _domain: Domain
    _flint: numeric.FlintMatrix | None
    _raws: Rows | None
    _shape: tuple[int, int]

    def __init__(self, domain: Domain, rows: Iterable[Iterable[Any]] | None = None) -> None:
        if not isinstance(domain, IntegralDomain) or rows is None:
            raise OperandError("a matrix needs a domain and rows: write Matrix(QQ, [[1, 2], [3, 4]])")
        listed = rows.tolist() if hasattr(rows, "tolist") else rows
        entries = [_items(row, f"row {n}") for n, row in enumerate(_items(listed, "the rows of a matrix"), 1)]
        size = len(entries)
        columns = len(entries[0]) if entries else 0
        for number, row in enumerate(entries, 1):
            if len(row) != columns:
                raise ShapeError(f"row {number} has length {len(row)}, but row 1 has length {columns}")
        if size == columns and numeric.supports(domain) and set(map(type, chain(*entries))) == {int}:
            # A determinant then needs no value of ours for each entry.
            self._domain, self._shape, self._raws = domain, (size, size), None
            self._flint = numeric.FlintMatrix(domain, entries, size, integers=True)
        else:
            self._fill(domain, [_raw_row(domain, row, n) for n, row in enumerate(entries, 1)], columns)

    def _fill(self, domain: Domain, rows: Rows, columns: int) -> None:
        self._domain, self._shape, self._raws = domain, (len(rows), columns), rows
        square_numbers = len(rows) == columns > 0 and numeric.supports(domain)
        self._flint = numeric.FlintMatrix(domain, rows, columns) if square_numbers else None

    @property
    def _rows(self) -> Rows:
        if self._raws is None:
            assert self._flint is not None
            self._raws = self._flint.rows()
        return self._raws

    @classmethod
    def _of(cls, domain: Domain, rows: Rows, columns: int) -> Matrix:
        matrix = cls.__new__(cls)
        matrix._fill(domain, rows, columns)
        return matrix

    @classmethod
    def zeros(cls, domain: Domain, rows: int, columns: int | None = None) -> Matrix:
        columns = rows if columns is None else columns
        _require_size(rows, columns)
        return cls._of(domain, [(cls(domain, []).domain.raw_zero,) * columns] * rows, columns)

    @classmethod
    def identity(cls, domain: Domain, size: int) -> Matrix:
        _require_size(size, size)
        return cls._of(domain, products.identity(cls(domain, []).domain, size), size)

    @property
    def domain(self) -> Domain:
        return self._domain

    @property
    def shape(self) -> tuple[int, int]:
        return self._shape

    @property
    def T(self) -> Matrix:
        return self.transpose()

    def transpose(self) -> Matrix:
        rows, columns = self._shape
        return self._of(self._domain, [[row[j] for row in self._rows] for j in range(columns)], rows)

    def tolist(self) -> list[list[Any]]:
        return list(self)

    def __iter__(self) -> Iterator[list[Any]]:
        return (list(map(self._domain.wrap, row)) for row in self._rows)

    def __getitem__(self, key: int | slice | tuple[int | slice, int | slice]) -> Any:
        """`M[i, j]` is an entry, `M[i]` a row as a list, and a slice gives a matrix."""
        i, j = key if isinstance(key, tuple) and len(key) == 2 else (key, slice(None))
        rows, columns = _positions(i, self._shape[0], "row"), _positions(j, self._shape[1], "column")
        part = submatrix(self._rows, rows, columns)
        if isinstance(i, slice) or (isinstance(key, tuple) and isinstance(j, slice)):
            return self._of(self._domain, part, len(columns))
        entries = list(map(self._domain.wrap, part[0]))
        return entries[0] if isinstance(key, tuple) else entries

    def __setitem__(self, key: object, value: object) -> NoReturn:
        raise OperandError("a Matrix is immutable: change the rows of M.tolist(), and build a new one")

    def applyfunc(self, function: Callable[[Any], Any], domain: Domain | None = None) -> Matrix:
        """The matrix of function(entry), over the same domain unless another is given."""
        domain = self._domain if domain is None else domain
        rows = Matrix(domain, [[function(entry) for entry in row] for row in self])._rows
        return self._of(domain, rows, self._shape[1])

    def subs(self, values: Any = None, value: Any = None, /, **named: Any) -> Matrix:
        """Substitute in every entry, as `f.subs` does."""
        values = list(values) if isinstance(values, Iterator) else values
        domain = self._zero_function().subs(values, value, **named).parent
        return self.applyfunc(lambda entry: entry.subs(values, value, **named), domain)

    def diff(self, *variables: Any) -> Matrix:
        """The derivative of every entry, as `f.diff` takes it."""
        self._zero_function()
        return self.applyfunc(lambda entry: entry.diff(*variables))

    def _zero_function(self) -> Any:
        if not self._domain.variables:
            raise OperandError(f"a matrix over {self._domain} has no variables")
        return self._domain.zero

    def to_sympy(self) -> Any:
        """The SymPy matrix. Matrix(domain, it) comes back."""
        entries = [entry.to_sympy() for row in self for entry in row]
        return import_module("sympy").Matrix(*self._shape, entries)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        return self._shape == other._shape and self.tolist() == other.tolist()

    def __hash__(self) -> int:
        return hash((self._shape, *map(tuple, self)))

    def __bool__(self) -> bool:
        return not all(self._domain.is_zero(entry) for row in self._rows for entry in row)

    def __reduce__(self) -> tuple[Any, ...]:
        return matrix_from_lists, (self._domain, self.tolist(), self._shape[1])

    def __neg__(self) -> Matrix:
        return self.applyfunc(operator.neg)

    def __pos__(self) -> Matrix:
        return self

    def __add__(self, other: Matrix) -> Matrix:
        return self._entrywise(other, "add") if isinstance(other, Matrix) else NotImplemented

    def __sub__(self, other: Matrix) -> Matrix:
        return self._entrywise(-other, "subtract") if isinstance(other, Matrix) else NotImplemented

    def _entrywise(self, other: Matrix, verb: str) -> Matrix:
        if self._shape != other._shape:
            raise ShapeError(f"cannot {verb} matrices of different shapes: {self._size} and {other._size}")
        domain, left, right = self._with(other)
        rows = [list(map(domain.add, a, b)) for a, b in zip(left, right, strict=True)]
        return self._of(domain, rows, self._shape[1])

    def __mul__(self, other: Any) -> Any:
        """The product with a scalar; with a matrix or a list, the same as `@`."""
        if isinstance(other, Matrix | list | tuple):
            return self @ other
        return self.applyfunc(lambda entry: entry * other, _joined(self._domain, other))

    def __rmul__(self, other: Any) -> Any:
        return other @ self if isinstance(other, list | tuple) else self * other

    def __truediv__(self, other: Any) -> Matrix:
        field = field_of(_joined(self._domain, other))
        quotient: Matrix = self * (1 / field(other))
        return quotient

    @overload
    def __matmul__(self, other: Matrix) -> Matrix: ...
    @overload
    def __matmul__(self, other: list[Any] | tuple[Any, ...]) -> list[Any]: ...
    def __matmul__(self, other: Any) -> Any:
        if isinstance(other, list | tuple):
            return [entry for (entry,) in self @ self._column(other, self._domain)]
        if not isinstance(other, Matrix):
            return NotImplemented
        if self._shape[1] != other._shape[0]:
            raise ShapeError(f"cannot multiply a {self._size} matrix by a {other._size} matrix")
        columns = other._shape[1]
        _require_size(self._shape[0], columns)
        domain, left, right = self._with(other)
        return self._of(domain, products.multiply(domain, left, right, columns), columns)

    def __rmatmul__(self, other: list[Any] | tuple[Any, ...]) -> list[Any]:
        return (
            (self._column(other, self._domain).T @ self).tolist()[0]
            if isinstance(other, list | tuple)
            else NotImplemented
        )

    def __pow__(self, exponent: int) -> Matrix:
        size = self._square("a power")
        exponent = integer_exponent(exponent)
        base = self.inv() if exponent < 0 else self
        return self._of(base._domain, products.power(base._domain, base._rows, abs(exponent)), size)

    def __xor__(self, other: object) -> NoReturn:
        raise OperandError("^ is not a power in Python: write M ** k")

    def trace(self) -> Any:
        return self._domain.sum(self._domain.wrap(self._rows[i][i]) for i in range(self._square("a trace")))

    def det(self, method: str | None = None) -> Any:
        """The determinant, by one of `DETERMINANT_METHODS` or by the one that promises to be quickest."""
        self._square("a determinant")
        if self._flint is None or method not in (None, "flint"):
            return self._domain.wrap(determinant.determinant(self._domain, self._rows, method))
        copy = self._flint
        return self._domain.wrap(
            copy.determinant() if method else determinant.of_numbers(copy, lambda: self._rows)
        )

    def det_steps(self, method: str | None = None) -> DeterminantSteps:
        """The determinant with each step of its elimination, by "gauss" (the default) or "bareiss"."""
        self._square("a determinant")
        return determinant_steps(self, method or "gauss")

    def charpoly(self, name: str | None = None) -> Any:
        """det(t - M) as a member of `M.domain[name]`. The name is t unless the domain uses that."""
        self._square("a characteristic polynomial")
        return charpoly.characteristic_polynomial(self._domain, self._rows, name)

    def inv(self) -> Matrix:
        size = self._square("an inverse")
        return self._of(field_of(self._domain), systems.inverse(self._domain, self._rows), size)

    def adjugate(self) -> Matrix:
        """The transposed matrix of cofactors. By Cayley and Hamilton it is a polynomial in the matrix."""
        size = self._square("an adjugate")
        coefficients = {power: c for (power,), c in self.charpoly().terms()}
        identity, total = self.identity(self._domain, size), self.zeros(self._domain, size)
        for power in range(size, 0, -1):
            total = total @ self + identity * coefficients.get(power, 0)
        return total if size % 2 else -total

    def rref(self) -> tuple[Matrix, tuple[int, ...]]:
        """The reduced row echelon form, and the columns of its pivots."""
        rows, pivots = systems.reduced(self._domain, self._rows, self._shape[1])
        return self._of(field_of(self._domain), rows, self._shape[1]), tuple(pivots)

    def nullspace(self) -> list[list[Any]]:
        """A basis of the vectors v with M @ v zero, one for each column without a pivot."""
        wrap = field_of(self._domain).wrap
        return [list(map(wrap, v)) for v in systems.nullspace(self._domain, self._rows, self._shape[1])]

    @overload
    def rank(self, *, conditions: Literal[False] = False) -> int: ...
    @overload
    def rank(self, *, conditions: Literal[True]) -> tuple[int, tuple[Any, ...]]: ...
    def rank(self, *, conditions: bool = False) -> Any:
        """The rank. With `conditions`, also polynomials such that it holds wherever none of them is zero."""
        if conditions:
            return systems.rank_and_conditions(self._domain, self._rows, self._shape[1])
        return systems.rank(self._domain, self._rows, self._shape[1])

    def solve(self, b: Matrix | Iterable[Any], *, conditions: bool = False) -> Any:
        """An x with M @ x == b: a matrix if b is one, else a list. Unknowns that are free are set to zero.

        With `conditions`, also polynomials such that x is a solution wherever none of them is zero.
        """
        sides = (
            b
            if isinstance(b, Matrix)
            else self._column(_items(b, "the right-hand side"), field_of(self._domain))
        )
        if sides._shape[0] != self._shape[0]:
            raise ShapeError(f"a {self._size} system cannot have a right-hand side of shape {sides._size}")
        domain, left, right = self._with(sides)
        unknowns, columns = self._shape[1], sides._shape[1]
        solution = self._of(field_of(domain), systems.solve(domain, left, right, unknowns, columns), columns)
        x = solution if isinstance(b, Matrix) else [entry for (entry,) in solution]
        return (x, systems.solution_conditions(domain, left, right, unknowns)) if conditions else x

    def latex(self) -> str:
        return display.latex(self.tolist())

    def _repr_latex_(self) -> str | None:
        return display.notebook_latex(self._domain, self._rows)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(display.summary(self._domain, self._rows, self._size) or str(self))

    def __str__(self) -> str:
        return display.aligned(self.tolist()) if all(self._shape) else f"[] ({self._size})"

    def __repr__(self) -> str:
        if not self._rows and self._shape[1]:
            return f"Matrix.zeros({self._domain!r}, 0, {self._shape[1]})"
        return f"Matrix({self._domain!r}, {display.nested_lists(self.tolist())})"

    @property
    def _size(self) -> str:
        return "{}×{}".format(*self._shape)

    def _square(self, what: str) -> int:
        if self._shape[0] != self._shape[1]:
            raise ShapeError(f"only a square matrix has {what}, and this one is {self._size}")
        return self._shape[0]

    def _with(self, other: Matrix) -> tuple[Domain, Rows, Rows]:
        """The domain that holds both, and the rows of each in it."""
        domain = _joined(self._domain, other._domain.zero)
        left, right = (converted(m._rows, m._domain, domain) for m in (self, other))
        return domain, left, right

    def _column(self, entries: Iterable[Any], domain: Domain) -> Matrix:
        for entry in entries:
            if parent_of(entry) not in (None, domain):
                domain = _joined(domain, entry)
        return self._of(domain, Matrix(domain, [[entry] for entry in entries])._rows, 1)


def matrix_from_lists(domain: Domain, rows: list[list[Any]], columns: int) -> Matrix:
    """Stored pickles call this by name."""
    return Matrix(domain, rows) if rows else Matrix.zeros(domain, 0, columns)


def _joined(domain: Domain, scalar: Any) -> Domain:
    """The domain of a sum with this scalar. The elements' own operators know what mixes."""
    joined = parent_of(domain.zero + scalar) if not isinstance(scalar, Matrix) else None
    if joined is None:
        raise OperandError(f"expected a scalar, not {type(scalar).__name__}")
    return joined


def _items(values: Any, what: str) -> list[Any]:
    if isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        advice = "; read_matrix reads a table from text" if isinstance(values, str) else ""
        raise OperandError(f"{what} must be a list, not {type(values).__name__}{advice}")
    return list(values)


def _raw_row(domain: Domain, entries: list[Any], number: int) -> list[Any]:
    raws: list[Any] = []
    try:
        for entry in entries:
            raws.append(domain.unwrap(entry))
    except FracalgError as error:
        place = f"the entry in row {number}, column {len(raws) + 1}"
        if isinstance(error, ParseError):
            raise ParseError(error.reason, error.line, error.column, error.text, place) from None
        error.args = (f"{place}: {error}",)
        raise
    return raws


def _positions(index: Any, count: int, what: str) -> range:
    if isinstance(index, slice):
        try:
            return range(count)[index]
        except (TypeError, ValueError):
            raise OperandError(f"a slice of {what}s takes integers, and a step that is not zero") from None
    if not hasattr(index, "__index__"):
        raise OperandError(f"a {what} is chosen by an integer or a slice, not by {type(index).__name__}")
    if not -count <= operator.index(index) < count:
        raise PositionError(f"the {what} index is out of range: the matrix has {count}, counted from 0")
    start = operator.index(index) % count
    return range(start, start + 1)


def _require_size(rows: int, columns: int) -> None:
    if not all(isinstance(count, int) and count >= 0 for count in (rows, columns)):
        raise ShapeError("the numbers of rows and columns must be integers, 0 or more")
    limits.require("result_bytes", (rows + 1) * (columns + 1) * _BYTES_PER_ENTRY, "the size of this matrix")
