"""FLINT's polynomials without a size check on each small operation, for the inner loops.

In a minor, degrees and lengths of coefficients only add up. So if the entries are low and short, all
that can explode is the number of terms.
"""

from __future__ import annotations

import operator
from itertools import chain
from typing import Any

from fracalg._flint import dense, matrices, polynomials
from fracalg._flint.estimates import LOW_DEGREE
from fracalg._flint.numbers import WORD_MODULI
from fracalg.linalg.rows import Domain, Rows
from fracalg.rings import ZZ, GCDDomain
from fracalg.rings.flint_polynomials import FlintPolynomialRing

_SHORT_COEFFICIENT = 1 << 1024
# Smaller matrices do not repay the conversion to one variable and back.
_WORTH_CONVERTING = 6


class QuickRing(GCDDomain[Any]):
    """Stands in for a FLINT ring over ZZ or GF(p), with the same raw values."""

    add = staticmethod(operator.add)
    sub = staticmethod(operator.sub)
    neg = staticmethod(operator.neg)
    equal = staticmethod(operator.eq)
    is_zero = staticmethod(operator.not_)
    size = staticmethod(len)
    mul = staticmethod(matrices.low_product)
    divide = staticmethod(matrices.low_quotient)
    gcd = staticmethod(matrices.low_gcd)
    bytes_of = staticmethod(polynomials.bytes_of)
    exact_div = staticmethod(operator.floordiv)  # which does not check that nothing is left

    def __init__(self, ring: FlintPolynomialRing) -> None:
        self.ring = ring
        self.characteristic = ring.characteristic

    @property
    def variables(self) -> tuple[str, ...]:
        return self.ring.names

    def inward(self, a: Any) -> Any:
        return a

    def outward(self, a: Any) -> Any:
        return a

    def from_int(self, n: int, /) -> Any:
        return self.inward(self.ring.from_int(n))

    def canonical_unit(self, a: Any, /) -> Any:
        return self.inward(self.ring.canonical_unit(self.outward(a)))

    def is_unit(self, a: Any, /) -> bool:
        if self.characteristic:
            return bool(a and a.is_constant())
        return bool(a.is_one() or (a.is_constant() and (-a).is_one()))

    def total_degree(self, a: Any, /) -> int:
        return int(a.total_degree())

    def key(self, a: Any) -> Any:
        """Tells most short values apart."""
        return (*map(bool, a.degrees()), *map(int, a.coeffs()))


class _OneVariable(QuickRing):
    """Raw values are FLINT's dense polynomials, which are several times as quick."""

    mul = staticmethod(operator.mul)  # type: ignore[assignment]
    divide = staticmethod(polynomials.plain_quotient)
    bytes_of = staticmethod(matrices.dense_bytes)

    def gcd(self, a: Any, b: Any, /) -> Any:
        return a.gcd(b)

    def inward(self, a: Any) -> Any:
        return dense.to_dense(a, 0)

    def outward(self, a: Any) -> Any:
        return dense.from_dense(a, self.ring.context, 0)

    def total_degree(self, a: Any, /) -> int:
        return len(a) - 1

    def key(self, a: Any) -> Any:
        return tuple(map(int, a.coeffs()))


def quick_ring(ring: Domain, *tables: Rows) -> QuickRing | None:
    """None unless the ring is FLINT's and these entries are low and short."""
    if not (isinstance(ring, FlintPolynomialRing) and ring.base is ring.ground):
        return None
    entries = list(filter(None, chain.from_iterable(chain(*tables))))
    if max([entry.total_degree() for entry in entries], default=0) > LOW_DEGREE:
        return None
    if ring.base is ZZ:
        coefficients = [0, *chain.from_iterable([entry.coeffs() for entry in entries])]
        if max(max(coefficients), -min(coefficients)) > _SHORT_COEFFICIENT:
            return None
    is_dense = (
        len(ring.names) == 1 and ring.characteristic < WORD_MODULI and len(tables[0]) >= _WORTH_CONVERTING
    )
    return _OneVariable(ring) if is_dense else QuickRing(ring)
