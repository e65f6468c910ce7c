"""The Matrix class: operators and linear algebra. The algorithms are in the files beside it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, Literal, NoReturn, Unpack, overload

from fracalg.errors import OperandError
from fracalg.linalg import charpoly, entries, products, systems
from fracalg.linalg.determinant import DETERMINANT_METHODS, determinant
from fracalg.linalg.errors import ShapeError
from fracalg.linalg.jobs import Jobs, Sampling
from fracalg.linalg.numeric import FlintMatrix
from fracalg.linalg.rows import Domain, Lines, field_of, mapped, to_rows
from fracalg.linalg.storage import StoredMatrix
from fracalg.linalg.systems import System
from fracalg.linalg.worked_determinant import DeterminantSteps, determinant_steps
from fracalg.rings import parent_of
from fracalg.rings.scalars import integer_exponent


class Matrix(StoredMatrix):
    """An immutable matrix over a domain: `Matrix(K, [[x, 1], ["1/y", 2]])`.

    `Matrix(K, {(0, 0): x, (7, 3): 1}, shape=(9000, 9000))` gives only the entries that are not zero. An entry
    is anything that the domain converts. Without a domain, the entries settle it. Inverses, solutions and
    echelon forms of a matrix over a ring lie in the ring's fraction field.
    """

    __slots__ = ()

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

    def __reduce__(self) -> tuple[Any, ...]:
        return Matrix, (self._domain, self.todok(), self._shape)

    def __neg__(self) -> Matrix:
        if self._flint:
            return self._of_flint(FlintMatrix(self._domain, self._flint.numbers.negated()))
        return self._of(self._domain, mapped(self._domain._unchecked.neg, self._lines), self._shape[1])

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
        return System(
            self._domain, self._lines, self._shape[1], method or ("flint" if self._flint else None), jobs
        )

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

    def _square(self, what: str) -> int:
        if self._shape[0] != self._shape[1]:
            raise ShapeError(f"only a square matrix has {what}, and this one is {self._size}")
        return self._shape[0]

    def _with(self, other: Matrix) -> tuple[Domain, Matrix, Matrix]:
        """The domain that holds both, and each over it."""
        domain = _joined(self._domain, other._domain.zero)
        return domain, self._over(domain), other._over(domain)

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
