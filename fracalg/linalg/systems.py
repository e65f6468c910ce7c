"""Echelon forms and what follows from them: rank, nullspace, solutions and inverses."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from fracalg.fractions.conditions import nonzero_factors
from fracalg.linalg import numeric, sampling
from fracalg.linalg.determinant import determinant
from fracalg.linalg.elimination import Bareiss, Elimination, Gauss
from fracalg.linalg.errors import NoSolutionError, SingularMatrixError
from fracalg.linalg.products import identity
from fracalg.linalg.quick import QuickRing, quick_ring
from fracalg.linalg.rows import (
    Domain,
    Rows,
    cleared,
    converted,
    distinct,
    field_of,
    parts,
    raised,
    ring_of,
    submatrix,
    weight_in,
)
from fracalg.rings import Field
from fracalg.rings.flint_polynomials import FlintPolynomialRing

# With more denominators in a row, clearing them swells the entries more than Gauss's gcds cost.
_FEW_DENOMINATORS = 2


def _elimination(domain: Domain, rows: Rows) -> Elimination:
    ring = ring_of(domain)
    fraction_free = ring.offers("divide") and not isinstance(ring, Field)
    if fraction_free and isinstance(ring, FlintPolynomialRing):
        fraction_free = all(
            len(distinct(ring, (d for d in row if not d.is_constant()))) <= _FEW_DENOMINATORS
            for row in parts(domain, rows)[1]
        )
    if fraction_free:
        rows = cleared(domain, rows)[0]
        quick = quick_ring(ring, rows)
        return Bareiss(quick, quick.inward(rows)) if quick else Bareiss(ring, rows)
    return Gauss(field_of(domain), converted(rows, domain, field_of(domain)))


def reduced(domain: Domain, rows: Rows, columns: int) -> tuple[Rows, list[int]]:
    """The reduced row echelon form over the fraction field, and the columns of its pivots."""
    field = field_of(domain)
    if rows and columns and numeric.supports(domain):
        rows = numeric.FlintMatrix(domain, rows, columns).reduced()
        leads = (next((j for j, entry in enumerate(row) if not field.is_zero(entry)), None) for row in rows)
        return rows, [j for j in leads if j is not None]
    work = _elimination(domain, rows).run(columns, above=True)
    result = [[field.raw_zero] * columns for _ in rows]
    for target, row, column in zip(result, work.rows, work.pivots, strict=False):
        if isinstance(work.domain, QuickRing):
            row = list(map(work.domain.outward, row))
        if isinstance(work, Bareiss):
            row = [field.unwrap(raised(domain, entry)) for entry in row]
        target[:] = [field.exact_div(entry, row[column]) for entry in row]
        target[column] = field.raw_one
    return result, work.pivots


def rank(domain: Domain, rows: Rows, columns: int) -> int:
    if rows and columns and numeric.supports(domain):
        return numeric.FlintMatrix(domain, rows, columns).numbers.rank()
    most = min(len(rows), columns)
    if sampling.rank_at_a_point(domain, rows) == most:
        return most
    return len(_elimination(domain, rows).run(columns).pivots)


def nullspace(domain: Domain, rows: Rows, columns: int) -> Rows:
    field = field_of(domain)
    if len(rows) >= columns and sampling.rank_at_a_point(domain, rows) == columns:
        return []
    echelon, pivots = reduced(domain, rows, columns)
    basis = []
    for free in sorted(set(range(columns)) - set(pivots)):
        vector = [field.raw_zero] * columns
        vector[free] = field.raw_one
        for row, pivot in zip(echelon, pivots, strict=False):
            vector[pivot] = field.neg(row[free])
        basis.append(vector)
    return basis


def solve(domain: Domain, left: Rows, right: Rows, unknowns: int, sides: int) -> Rows:
    augmented = [[*a, *b] for a, b in zip(left, right, strict=True)]
    echelon, pivots = reduced(domain, augmented, unknowns + sides)
    if pivots and pivots[-1] >= unknowns:
        where = " for general values of its variables" if domain.variables else ""
        raise NoSolutionError(
            f"the system has no solution{where}: the right-hand side is no combination of the columns"
        )
    solution = [[field_of(domain).raw_zero] * sides] * unknowns
    for row, pivot in zip(echelon, pivots, strict=False):
        solution[pivot] = list(row[unknowns:])
    return solution


def inverse(domain: Domain, rows: Rows) -> Rows:
    size = len(rows)
    # With variables, the determinant is far quicker to turn out zero, or too large.
    if not (domain.variables and domain.is_zero(determinant(domain, rows))):
        with suppress(NoSolutionError):
            return solve(domain, rows, identity(domain, size), size, size)
    raise SingularMatrixError("the matrix is singular: its determinant is 0, so it has no inverse")


def rank_and_conditions(domain: Domain, rows: Rows, columns: int) -> tuple[int, tuple[Any, ...]]:
    found = rank(domain, rows, columns)
    if domain.variables:
        # In a tower, sizes speak only of the top variables.
        field = field_of(domain)
        domain, rows = field, converted(rows, domain, field)
    if not domain.variables or found == len(rows) == columns:
        return found, _conditions(domain, rows, rows)
    # Simple columns first: their minors need the fewest conditions.
    weight = weight_in(domain)
    order = sorted(
        range(columns),
        key=lambda j: min((weight(row[j]) for row in rows if not domain.is_zero(row[j])), default=(0, 0)),
    )
    return found, _conditions(
        domain, _pivot_block(domain, submatrix(rows, range(len(rows)), order), columns), rows
    )


def solution_conditions(domain: Domain, left: Rows, right: Rows, unknowns: int) -> tuple[Any, ...]:
    if not domain.variables:
        return ()
    return _conditions(domain, _pivot_block(domain, left, unknowns), [*left, *right])


def _pivot_block(domain: Domain, rows: Rows, columns: int) -> Rows:
    work = _elimination(domain, rows).run(columns)
    return submatrix(rows, work.origins[: len(work.pivots)], work.pivots)


def _conditions(domain: Domain, block: Rows, entries: Rows) -> tuple[Any, ...]:
    """Where the entries are defined and this largest regular block stays regular, Cramer's rule holds.

    So the pivots on the way, which another order would have avoided, are no conditions.
    """
    if not domain.variables:
        return ()
    field = field_of(domain)
    ring = ring_of(field)
    divisors = distinct(ring, (d for row in parts(field, converted(entries, domain, field))[1] for d in row))
    # In a tower, the variables further down would otherwise count as units.
    values = map(field_of(ring), [domain.wrap(determinant(domain, block)), *map(ring.wrap, divisors)])
    return tuple(
        sorted(nonzero_factors(values).factors, key=lambda f: (len(str(f)), str(f).replace("-", "!")))
    )
