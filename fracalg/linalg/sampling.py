"""The rank of a polynomial matrix at one point, modulo a prime: a cheap lower bound on its true rank."""

from __future__ import annotations

import random

from fracalg._flint.matrices import NumberMatrix
from fracalg.linalg.rows import Domain, Rows, parts, ring_of
from fracalg.rings.flint_polynomials import FlintPolynomialRing

_PRIME = (1 << 61) - 1
_HIGHEST_DEGREE = 2000


def rank_at_a_point(domain: Domain, rows: Rows) -> int:
    """A lower bound on the rank."""
    ring = ring_of(domain)
    if not (isinstance(ring, FlintPolynomialRing) and rows and rows[0]):
        return 0
    matrix = sample(ring, *parts(domain, rows))
    return 0 if matrix is None else matrix.rank()


def sample(ring: FlintPolynomialRing, numerators: Rows, denominators: Rows) -> NumberMatrix | None:
    """The matrix of the values at a fixed point, or None if that is a pole or not cheap."""
    if ring.base is not ring.ground:
        return None
    prime = ring.characteristic or _PRIME
    generator = random.Random(0)
    point = [generator.randrange(min(prime, 1 << 20)) for _ in ring.names]
    values = []
    for above, below in zip(numerators, denominators, strict=True):
        for n, d in zip(above, below, strict=True):
            if max(n.total_degree(), d.total_degree()) > _HIGHEST_DEGREE:
                return None
            divisor = 1 if d.is_one() else int(d(*point)) % prime
            if not divisor:
                return None
            values.append(int(n(*point)) * pow(divisor, -1, prime) % prime if n else 0)
    return NumberMatrix(len(numerators), len(numerators[0]), values, prime)


def dependent_columns(matrix: NumberMatrix) -> list[int]:
    """A small set of columns that are dependent, or none if all are independent."""
    rows = [row for row in matrix.reduced().tolist() if any(entry != 0 for entry in row)]
    pivots = [next(j for j, entry in enumerate(row) if entry != 0) for row in rows]
    circuits = [
        [*(pivot for pivot, row in zip(pivots, rows, strict=True) if row[j] != 0), j]
        for j in range(matrix.shape[1])
        if j not in pivots
    ]
    return min(circuits, key=len, default=[])
