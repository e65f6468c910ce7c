"""The Matrix class: shapes, conversions and operators. The algorithms are in the files beside it."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from importlib import import_module
from itertools import chain
from typing import Any, Literal, NoReturn, Unpack, overload

from fracalg._flint.matrices import NumberMatrix
from fracalg.errors import OperandError
from fracalg.linalg import charpoly, display, entries, numeric, products, systems
from fracalg.linalg.determinant import DETERMINANT_METHODS, determinant
from fracalg.linalg.errors import ShapeError
from fracalg.linalg.jobs import Jobs, Sampling
from fracalg.linalg.numeric import FlintMatrix
from fracalg.linalg.rows import Domain, Lines, columns_of, converted, field_of, mapped, renumbered, to_rows
from fracalg.linalg.systems import System
from fracalg.linalg.worked_determinant import DeterminantSteps, determinant_steps
from fracalg.rings import IntegralDomain, parent_of
from fracalg.rings.scalars import integer_exponent

# Past this many places, the zeros of a matrix are neither written out nor each given to a function.
_MANY_PLACES = 1_000_000


class Matrix:
    """An immutable matrix over a domain: `Matrix(K, [[x, 1], ["1/y", 2]])`.

    `Matrix(K, {(0, 0): x, (7, 3): 1}, shape=(9000, 9000))` gives only the entries that are not zero. An entry
    is anything that the domain converts. Inverses, solutions and echelon forms of a matrix over a ring lie in
    the ring's fraction field.
    """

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
        domain: Domain,
        rows: Iterable[Iterable[Any]] | Mapping[tuple[int, int], Any] | None = None,
        shape: tuple[int, int] | None = None,
    ) -> None:
        if not isinstance(domain, IntegralDomain) or rows is None:
            raise OperandError("a matrix needs a domain and rows: write Matrix(QQ, [[1, 2], [3, 4]])")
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
    def _of(cls, domain: Domain, lines: Lines, columns: int) -> Matrix:
        matrix = cls.__new__(cls)
        matrix._fill(domain, lines, (len(lines), columns))
        return matrix

    @classmethod
    def _of_flint(cls, flint: FlintMatrix) -> Matrix:
        matrix = cls.__new__(cls)
        matrix._hold(flint)
        return matrix

    @classmethod
    def zeros(cls, domain: Domain, rows: int, columns: int | None = None) -> Matrix:
        return cls(domain, {}, (rows, rows if columns is None else columns))

    @classmethod
    def identity(cls, domain: Domain, size: int) -> Matrix:
        return cls._of(domain, products.identity(cls.zeros(domain, size).domain, size), size)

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
        part = renumbered([self._lines[k] for k in rows], columns)
        if isinstance(i, slice) or (isinstance(key, tuple) and isinstance(j, slice)):
            return self._of(self._domain, part, len(columns))
        (row,) = self._listed(part, len(columns))
        return row[0] if isinstance(key, tuple) else row

    def __setitem__(self, key: object, value: object) -> NoReturn:
        raise OperandError("a Matrix is immutable: change the rows of M.tolist(), and build a new one")

    def applyfunc(self, function: Callable[[Any], Any], domain: Domain | None = None) -> Matrix:
        """The matrix of function(entry), over the same domain unless another is given."""
        domain = self._domain if domain is None else domain
        if math.prod(self._shape) > _MANY_PLACES and not Matrix(domain, [[function(self._domain.zero)]]):
            return self._without_zeros(function, domain)
        lines = Matrix(domain, [list(map(function, row)) for row in self.tolist()])._lines
        return self._of(domain, lines, self._shape[1])

    def _without_zeros(self, function: Callable[[Any], Any], domain: Domain) -> Matrix:
        """For a function that takes zero to zero."""
        return Matrix(
            domain, {position: function(entry) for position, entry in self.todok().items()}, self._shape
        )

    def subs(self, values: Any = None, value: Any = None, /, **named: Any) -> Matrix:
        """Substitute in every entry, as `f.subs` does."""
        values = list(values) if isinstance(values, Iterator) else values
        domain = self._zero_function().subs(values, value, **named).parent
        return self._without_zeros(lambda entry: entry.subs(values, value, **named), domain)

    def diff(self, *variables: Any) -> Matrix:
        """The derivative of every entry, as `f.diff` takes it."""
        self._zero_function().diff(*variables)
        return self._without_zeros(lambda entry: entry.diff(*variables), self._domain)

    def _zero_function(self) -> Any:
        if not self._domain.variables:
            raise OperandError(f"a matrix over {self._domain} has no variables")
        return self._domain.zero

    def to_sympy(self) -> Any:
        """The SymPy matrix. Matrix(domain, it) comes back."""
        values = [entry.to_sympy() for row in self.tolist() for entry in row]
        return import_module("sympy").Matrix(*self._shape, values)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        if self._flint and other._flint and self._domain is other._domain:
            return self._flint.numbers == other._flint.numbers
        return self._shape == other._shape and self.todok() == other.todok()

    def __hash__(self) -> int:
        return hash((self._shape, *self.todok().items()))

    def __bool__(self) -> bool:
        return any(self._lines)

    def __reduce__(self) -> tuple[Any, ...]:
        return Matrix, (self._domain, self.todok(), self._shape)

    def __neg__(self) -> Matrix:
        if self._flint:
            return self._of_flint(FlintMatrix(self._domain, self._flint.numbers.negated()))
        return self._without_zeros(operator.neg, self._domain)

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
        if left._flint and right._flint:
            return self._of_flint(FlintMatrix(domain, left._flint.numbers.plus(right._flint.numbers)))
        return self._of(domain, products.add(domain, left._lines, right._lines), self._shape[1])

    def __mul__(self, other: Any) -> Any:
        """The product with a scalar; with a matrix or a list, the same as `@`."""
        if isinstance(other, Matrix | list | tuple):
            return self @ other
        domain = _joined(self._domain, other)
        if (flint := self._over(domain)._flint) is not None:
            return self._of_flint(flint.scaled(domain.unwrap(other)))
        return self._without_zeros(lambda entry: entry * other, domain)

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
        (domain, left, right), columns = self._with(other), other._shape[1]
        if left._flint and right._flint:
            return self._of_flint(left._flint.times(right._flint))
        return self._of(domain, products.multiply(domain, left._lines, right._lines, columns), columns)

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
        return self._of(base._domain, products.power(base._domain, base._lines, abs(exponent)), size)

    def __xor__(self, other: object) -> NoReturn:
        raise OperandError("^ is not a power in Python: write M ** k")

    def trace(self) -> Any:
        return self._domain.sum(self[i, i] for i in range(self._square("a trace")))

    def det(self, method: str | None = None, **sampling: Unpack[Sampling]) -> Any:
        """The determinant, by one of `DETERMINANT_METHODS` or by the one that turns out quickest."""
        self._square("a determinant")
        systems.require_method(method, DETERMINANT_METHODS, "determinant method")
        with Jobs(**sampling) as jobs:
            if self._flint and method in (None, "flint"):
                return self._domain.wrap(
                    self._flint.determinant() if method else self._flint.quickest_determinant()
                )
            return self._domain.wrap(determinant(self._domain, self._lines, method, jobs))

    def det_steps(self, method: str | None = None) -> DeterminantSteps:
        """The determinant with each step of its elimination, by "gauss" (the default) or "bareiss"."""
        self._square("a determinant")
        return determinant_steps(self, method or "gauss")

    def charpoly(self, name: str | None = None, **sampling: Unpack[Sampling]) -> Any:
        """det(t - M) as a member of `M.domain[name]`. The name is t unless the domain uses that."""
        self._square("a characteristic polynomial")
        ring = charpoly.polynomial_ring(self._domain, name)
        with Jobs(**sampling) as jobs:
            if self._flint:
                return charpoly.from_coefficients(ring, self._flint.characteristic_coefficients())
            return charpoly.characteristic_polynomial(ring, self._lines, jobs)

    def inv(self, method: str | None = None, **sampling: Unpack[Sampling]) -> Matrix:
        """The inverse, by one of `SOLVE_METHODS` or by the one that turns out quickest."""
        size = self._square("an inverse")
        with Jobs(**sampling) as jobs:
            if not (self._flint and method in (None, "flint")):
                return self._of(field_of(self._domain), self._system(method, jobs).inverse(), size)
            if inverse := self._flint.inverse():
                return self._of_flint(inverse)
        raise systems.singular()

    def _system(self, method: str | None = None, jobs: Jobs | None = None) -> System:
        return System(self._domain, self._lines, self._shape[1], method or (self._flint and "flint"), jobs)

    def adjugate(self) -> Matrix:
        """The transposed matrix of cofactors. By Cayley and Hamilton it is a polynomial in the matrix."""
        size = self._square("an adjugate")
        coefficients = {power: c for (power,), c in self.charpoly().terms()}
        identity, total = self.identity(self._domain, size), self.zeros(self._domain, size)
        for power in range(size, 0, -1):
            total = total @ self + identity * coefficients.get(power, 0)
        return total if size % 2 else -total

    def rref(self, method: str | None = None, **sampling: Unpack[Sampling]) -> tuple[Matrix, tuple[int, ...]]:
        """The reduced row echelon form, and the columns of its pivots."""
        with Jobs(**sampling) as jobs:
            if self._flint and method in (None, "flint"):
                reduced, pivots = self._flint.reduced()
                return self._of_flint(reduced), pivots
            lines, pivots = self._system(method, jobs).reduced()
        return self._of(
            field_of(self._domain), [*lines, *[{}] * (self._shape[0] - len(lines))], self._shape[1]
        ), pivots

    def nullspace(self, method: str | None = None, **sampling: Unpack[Sampling]) -> list[list[Any]]:
        """A basis of the vectors v with M @ v zero, one for each column without a pivot."""
        with Jobs(**sampling) as jobs:
            basis, field = self._system(method, jobs).nullspace(), field_of(self._domain)
        return to_rows(mapped(field.wrap, basis), self._shape[1], field.zero)

    @overload
    def rank(self, *, conditions: Literal[False] = False) -> int: ...
    @overload
    def rank(self, *, conditions: Literal[True]) -> tuple[int, tuple[Any, ...]]: ...
    def rank(self, *, conditions: bool = False) -> Any:
        """The rank. With `conditions`, also polynomials such that it holds wherever none of them is zero."""
        found = self._flint.rank() if self._flint else self._system().rank()
        return (found, self._conditions((), simple_columns_first=True)) if conditions else found

    def _conditions(self, sides: Lines, simple_columns_first: bool = False) -> tuple[Any, ...]:
        return self._system().conditions(sides, simple_columns_first) if self._domain.variables else ()

    def solve(
        self,
        b: Matrix | Iterable[Any],
        *,
        conditions: bool = False,
        method: str | None = None,
        **sampling: Unpack[Sampling],
    ) -> Any:
        """An x with M @ x == b: a matrix if b is one, else a list. Unknowns that are free are set to zero.

        With `conditions`, also polynomials such that x is a solution wherever none of them is zero.
        """
        sides = (
            b
            if isinstance(b, Matrix)
            else self._column(entries.items(b, "the right-hand side"), field_of(self._domain))
        )
        if sides._shape[0] != self._shape[0]:
            raise ShapeError(f"a {self._size} system cannot have a right-hand side of shape {sides._size}")
        domain, left, right = self._with(sides)
        solution = None
        with Jobs(**sampling) as jobs:
            if left._flint and right._flint and method in (None, "flint") and len(set(self._shape)) == 1:
                solution = left._flint.solve(right._flint)
            if solution:
                x = self._of_flint(solution)
            else:
                x = self._of(
                    field_of(domain), left._system(method, jobs).solve(right._lines), sides._shape[1]
                )
        shown = x if isinstance(b, Matrix) else [entry for (entry,) in x.tolist()]
        return (shown, left._conditions(right._lines)) if conditions else shown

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

    def _square(self, what: str) -> int:
        if self._shape[0] != self._shape[1]:
            raise ShapeError(f"only a square matrix has {what}, and this one is {self._size}")
        return self._shape[0]

    def _with(self, other: Matrix) -> tuple[Domain, Matrix, Matrix]:
        """The domain that holds both, and each over it."""
        domain = _joined(self._domain, other._domain.zero)
        return domain, self._over(domain), other._over(domain)

    def _over(self, domain: Domain) -> Matrix:
        if domain is self._domain:
            return self
        if self._flint and domain is field_of(self._domain):
            return self._of_flint(FlintMatrix(domain, self._flint.numbers))
        return self._of(domain, converted(self._lines, self._domain, domain), self._shape[1])

    def _column(self, values: Iterable[Any], domain: Domain) -> Matrix:
        for value in values:
            if type(value) is not int and parent_of(value) not in (None, domain):
                domain = _joined(domain, value)
        return self._of(domain, entries.lines_of_table(domain, [[value] for value in values]), 1)


def matrix_from_lists(domain: Domain, rows: list[list[Any]], columns: int) -> Matrix:
    """Stored pickles call this by name."""
    return Matrix(domain, rows) if rows else Matrix.zeros(domain, 0, columns)


def _joined(domain: Domain, scalar: Any) -> Domain:
    """The domain of a sum with this scalar. The elements' own operators know what mixes."""
    joined = parent_of(domain.zero + scalar) if not isinstance(scalar, Matrix) else None
    if joined is None:
        raise OperandError(f"expected a scalar, not {type(scalar).__name__}")
    return joined
