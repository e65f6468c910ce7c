"""Chooses a determinant method by size, sparsity, degrees and number of variables."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from fracalg.errors import InputError, LimitError
from fracalg.fractions import QQ
from fracalg.linalg import cancelling, costs, numeric, sparsity
from fracalg.linalg.methods import DETERMINANT_METHODS, METHODS
from fracalg.linalg.polynomial_choice import Block
from fracalg.linalg.rows import Domain, Rows, converted, field_of, is_odd, lowered, parts, ring_of, submatrix
from fracalg.rings import PolynomialRing
from fracalg.rings.flint_polynomials import FlintPolynomialRing


def determinant(domain: Domain, rows: Rows, method: str | None = None) -> Any:
    """The raw determinant of square rows."""
    if method is not None and method not in DETERMINANT_METHODS:
        shown = repr(method) if isinstance(method, str) else f"of type {type(method).__name__}"
        raise InputError(f"there is no determinant method {shown:.60}; choose from {', '.join(METHODS)}")
    if not rows:
        return domain.raw_one
    return _by_blocks(domain, rows) if method is None else METHODS[method](domain, rows)


def of_numbers(copy: numeric.FlintMatrix, get_rows: Callable[[], Rows]) -> Any:
    """FLINT's determinant, unless the matrix is large, and so empty or cancels so well that a loop wins."""
    if copy.looks_sparse():
        rows = get_rows()
        method = costs.best_for_scalars(copy.domain, sparsity.pattern(copy.domain, rows))
        if method != "flint":
            return METHODS[method](copy.domain, rows)
    if copy.numbers.has_denominators and (value := cancelling.determinant(copy.numbers.matrix)) is not None:
        return QQ(value)
    return copy.determinant()


def _by_blocks(domain: Domain, rows: Rows) -> Any:
    """The product over the diagonal blocks of the block triangular form."""
    masks = sparsity.pattern(domain, rows)
    if min(masks) == (1 << len(rows)) - 1:
        return _of_block(domain, rows, masks)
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
        return _of_polynomials(domain, ring, rows, masks)
    return METHODS[costs.best_for_scalars(domain, masks)](domain, rows)


def _of_polynomials(domain: Domain, ring: PolynomialRing, rows: Rows, masks: list[int]) -> Any:
    field = field_of(domain)
    if not isinstance(ring, FlintPolynomialRing):
        if isinstance(ring_of(field), FlintPolynomialRing):
            return lowered(determinant(field, converted(rows, domain, field)), domain)
        return METHODS[costs.Costs(ring, *parts(domain, rows)).cheapest()[1]](domain, rows)
    try:
        both = parts(domain, rows)
    except LimitError:
        # Entries that exist only in factored form.
        return METHODS["gauss"](domain, rows)
    return Block(domain, ring, rows, masks, both).determinant()
