"""What follows from an echelon form: nullspaces, solutions, inverses, and their conditions."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from fracalg.errors import InputError
from fracalg.fractions.conditions import nonzero_factors
from fracalg.linalg import numeric, sparse_methods
from fracalg.linalg.determinant import determinant
from fracalg.linalg.errors import LooksSingularError, NoSolutionError, SingularMatrixError
from fracalg.linalg.flat import flat_field
from fracalg.linalg.jobs import Jobs
from fracalg.linalg.race import finish
from fracalg.linalg.rows import (
    Domain,
    Echelon,
    Line,
    Lines,
    columns_of,
    converted,
    field_of,
    is_whole,
    operator_field,
    renumbered,
    ring_of,
    weight_in,
)
from fracalg.linalg.solver import BY_SAMPLES, SOLVE_METHODS, Solver
from fracalg.rings import MissingAbilityError
from fracalg.rings.errors import missing


def require_method(method: Any, choices: tuple[str, ...], kind: str) -> None:
    if method is not None and not (isinstance(method, str) and method in choices):
        shown = repr(method) if isinstance(method, str) else f"of type {type(method).__name__}"
        raise InputError(f"there is no {kind} {shown:.60}; choose from {', '.join(choices)}")


class System:
    """Lines over a domain. What is found lies in its fraction field."""

    def __init__(
        self, domain: Domain, lines: Lines, columns: int, method: str | None = None, jobs: Jobs | None = None
    ) -> None:
        require_method(method, SOLVE_METHODS, "method")
        if method == "flint" and not numeric.supports(domain):
            raise MissingAbilityError(f"the method 'flint' takes only ZZ, QQ or GF(p), not {domain}")
        if method in BY_SAMPLES and flat_field(domain) is None:
            raise MissingAbilityError(f"the method {method!r} takes only the built-in domains, not {domain}")
        self.domain, self.columns = domain, columns
        self.field = operator_field(domain)
        if method == "bareiss" and not ring_of(self.field).offers("divide"):
            raise missing(ring_of(self.field), "divide", "the method 'bareiss'")
        self.lines = converted(lines, domain, self.field)
        self._solver = Solver(self.field, method, jobs)

    def _raw(self, lines: Lines) -> Lines:
        return converted(lines, self.field, field_of(self.domain))

    def rank(self) -> int:
        return finish(self._solver.rank(self.lines))

    def reduced(self) -> tuple[Lines, tuple[int, ...]]:
        """The rows of the reduced echelon form that are not zero, and the columns of their pivots."""
        solved, one = finish(self._solver.echelon(self.lines)), self.field.raw_one
        pivots = tuple(sorted(solved))
        return self._raw([{pivot: one, **solved[pivot]} for pivot in pivots]), pivots

    def nullspace(self) -> Lines:
        solved = finish(self._solver.echelon(self.lines))
        basis = {j: {j: self.field.raw_one} for j in range(self.columns) if j not in solved}
        for pivot, line in solved.items():
            for j, value in line.items():
                basis[j][pivot] = -value
        return self._raw(list(basis.values()))

    def echelon_beside(self, sides: Lines) -> Echelon:
        """That of the lines with right-hand sides, over the same domain, in further columns."""
        lines = self._beside(converted(sides, self.domain, self.field))
        if len(lines) == self.columns:
            with suppress(LooksSingularError):
                return finish(self._solver.regular(lines, self.columns))
        return finish(self._solver.echelon(lines))

    def _beside(self, sides: Lines) -> Lines:
        shifted = ({self.columns + j: value for j, value in line.items()} for line in sides)
        return [left | right for left, right in zip(self.lines, shifted, strict=True)]

    def solve(self, sides: Lines) -> Lines:
        solved = self.echelon_beside(sides)
        if max(solved, default=-1) >= self.columns:
            raise no_solution(self.domain)
        return self._unknowns(solved)

    def _unknowns(self, solved: Echelon) -> Lines:
        size = self.columns
        return self._raw(
            [{j - size: v for j, v in solved.get(i, {}).items() if j >= size} for i in range(size)]
        )

    def inverse(self) -> Lines:
        size = self.columns
        lines = self._beside([{i: self.field.raw_one} for i in range(size)])
        with suppress(LooksSingularError):
            return self._unknowns(finish(self._solver.regular(lines, size)))
        if finish(Solver(self.field).rank(self.lines)) < size:
            raise singular()
        return self._unknowns(finish(self._solver.echelon(lines)))

    def conditions(
        self, sides: Lines = (), simple_columns_first: bool = False, divisors: Sequence[Any] = ()
    ) -> tuple[Any, ...]:
        """Where the entries are defined and one largest regular block stays regular, Cramer's rule holds.

        So the pivots on the way, which another order would have avoided, are no conditions.
        """
        if not self.domain.variables:
            return ()
        field, lines = self.field, self.lines
        if not len(lines) == self.columns == self.rank():
            if simple_columns_first:
                # Their minors need the fewest conditions.
                weight = weight_in(field)
                least = [
                    min(map(weight, c.values()), default=(0, 0)) for c in columns_of(lines, self.columns)
                ]
                lines = renumbered(lines, sorted(range(self.columns), key=least.__getitem__))
            pivots = finish(sparse_methods.simplest_pivots(field, lines))
            lines = renumbered([lines[i] for i, _ in pivots], [j for _, j in pivots])
        entries: list[Line] = [*self.lines, *converted(sides, self.domain, field)]
        below = [1 / value for line in entries for value in line.values() if not is_whole(field, value)]
        # In a tower, the variables further down would otherwise count as units.
        values = map(field_of(ring_of(field)), [determinant(field, lines), *divisors, *below])
        factors = nonzero_factors(values).factors
        return tuple(sorted(factors, key=lambda f: (len(str(f)), str(f).replace("-", "!"))))


def no_solution(domain: Domain) -> NoSolutionError:
    where = " for general values of its variables" if domain.variables else ""
    return NoSolutionError(
        f"the system has no solution{where}: the right-hand side is no combination of the columns"
    )


def singular() -> SingularMatrixError:
    return SingularMatrixError("the matrix is singular: its determinant is 0, so it has no inverse")
