"""Chooses a determinant method by size, sparsity, degrees and number of variables."""

from __future__ import annotations

from typing import Any

from fracalg.errors import InputError, LimitError
from fracalg.linalg import costs, numeric, sampling, sparsity
from fracalg.linalg.factored import Reduction
from fracalg.linalg.methods import DETERMINANT_METHODS, METHODS, Method, are_numbers
from fracalg.linalg.rows import (
    Domain,
    Rows,
    converted,
    field_of,
    is_odd,
    lowered,
    parts,
    ring_of,
    submatrix,
    transposed,
)
from fracalg.rings import PolynomialRing
from fracalg.rings.flint_polynomials import FlintPolynomialRing

# Microseconds: below this a look for dependent rows costs too large a share.
_WORTH_SAMPLING = 150


def determinant(
    domain: Domain, rows: Rows, method: str | None = None, copy: numeric.FlintMatrix | None = None
) -> Any:
    """The raw determinant of square rows. `copy` is FLINT's copy of them, if there is one already."""
    if method is not None and method not in DETERMINANT_METHODS:
        raise InputError(f"there is no determinant method {method!r:.60}; choose from {', '.join(METHODS)}")
    if not rows:
        return domain.raw_one
    if copy is not None and (method == "flint" or (method is None and not _looks_sparse(domain, rows))):
        return copy.determinant()
    if method is not None:
        return METHODS[method](domain, rows)
    return _by_blocks(domain, rows)


def _looks_sparse(domain: Domain, rows: Rows) -> bool:
    """Whether, by a few of its rows, a matrix of numbers is so large and empty that FLINT may lose."""
    size = len(rows)
    return size >= 60 and all(
        4 * mask.bit_count() < size for mask in sparsity.pattern(domain, rows[:: size // 3])
    )


def _by_blocks(domain: Domain, rows: Rows) -> Any:
    """The product over the diagonal blocks of the block triangular form."""
    masks = sparsity.pattern(domain, rows)
    order = sparsity.matching(masks)
    if order is None:
        return domain.raw_zero
    blocks = sparsity.blocks([masks[row] for row in order])
    if len(blocks) == 1:
        return _of_block(domain, rows, masks)
    factors = []
    for block in sorted(blocks, key=len):
        part = submatrix(rows, (order[i] for i in block), block)
        factors.append(_of_block(domain, part, sparsity.pattern(domain, part)))
        if domain.is_zero(factors[-1]):
            return domain.raw_zero
    result = domain.raw_product(factors)
    return domain.neg(result) if is_odd(order) else result


def _of_block(domain: Domain, rows: Rows, masks: list[int]) -> Any:
    ring, size = ring_of(domain), len(rows)
    if size == 1:
        return rows[0][0]
    if size == 2:
        return domain.sub(domain.mul(rows[0][0], rows[1][1]), domain.mul(rows[0][1], rows[1][0]))
    if isinstance(ring, PolynomialRing):
        return _of_polynomials(domain, ring, rows)
    return METHODS[costs.best_for_scalars(domain, masks)](domain, rows)


def _of_polynomials(domain: Domain, ring: PolynomialRing, rows: Rows) -> Any:
    field = field_of(domain)
    if not isinstance(ring, FlintPolynomialRing):
        if isinstance(ring_of(field), FlintPolynomialRing):
            return lowered(determinant(field, converted(rows, domain, field)), domain)
        return _cheapest(domain, costs.Costs(ring, *parts(domain, rows)))[1](domain, rows)
    try:
        numerators, denominators = parts(domain, rows)
    except LimitError:
        # Entries that exist only in factored form.
        return METHODS["gauss"](domain, rows)
    if are_numbers(ring, numerators) and are_numbers(ring, denominators):
        return METHODS["flint"](domain, rows)
    estimates, odd = costs.Costs(ring, numerators, denominators), False
    time, method = _cheapest(domain, estimates)
    if time > _WORTH_SAMPLING * len(rows) ** 2 and (found := _dependent_first(domain, rows)):
        estimates.depth, rows, odd = found
        method = _cheapest(domain, estimates)[1]
        value = method(domain, rows if method is METHODS["minors"] else transposed(rows))
        return domain.neg(value) if odd else value
    value = _while_splitting(domain, ring, numerators, denominators, time)
    return method(domain, rows) if value is None else value


def _cheapest(domain: Domain, estimates: costs.Costs) -> tuple[float, Method]:
    ring = ring_of(domain)
    times = {"minors": estimates.minors(), "berkowitz": estimates.berkowitz()}
    if ring.offers("divide"):
        times["bareiss"] = estimates.bareiss()
    if estimates.divisor_degree and isinstance(ring, FlintPolynomialRing):
        times["factored"] = estimates.factored()
    name = min(times, key=times.__getitem__)
    return times[name], METHODS[name]


def _dependent_first(domain: Domain, rows: Rows) -> tuple[int, Rows, bool] | None:
    """If some rows or columns look dependent: their number, the matrix with them as first rows, and its sign."""
    at_a_point = sampling.sample(domain, rows)
    if at_a_point is None or at_a_point.det() != 0:
        return None
    columns, lines = (
        sampling.dependent_columns(at_a_point),
        sampling.dependent_columns(at_a_point.transpose()),
    )
    if len(columns) < len(lines):
        lines, rows = columns, transposed(rows)
    if len(lines) == len(rows):
        return None
    order = lines + [i for i in range(len(rows)) if i not in lines]
    return len(lines), [rows[i] for i in order], is_odd(order)


def _while_splitting(
    domain: Domain, ring: PolynomialRing, numerators: Rows, denominators: Rows, time: float
) -> Any:
    """Eliminate for as long as common factors turn up. None if the method that takes `time` looks better."""
    budget = time / 2 - costs.factored_step(ring, numerators, denominators)
    if budget < 0:
        return None
    work = Reduction(domain, numerators, denominators)
    while len(work.numerators) > 1:
        work.step()
        if not work.numerators:
            break
        budget -= costs.factored_step(ring, work.numerators, work.denominators)
        if len(work.numerators) > 2 and not (work.splitting and budget > 0):
            if work.contents < len(numerators) // 2:
                return None
            rest_time, method = _cheapest(domain, costs.Costs(ring, work.numerators, work.denominators))
            return work.times(method(domain, work.remainder())) if rest_time < time else None
    return work.finish()
