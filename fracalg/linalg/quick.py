"""FLINT's polynomials without a size check on each small operation, for the inner loops.

In a minor, degrees and lengths of coefficients only add up. So if the entries are low and short, all
that can explode is the number of terms.
"""

from __future__ import annotations

import operator
from itertools import chain
from typing import Any

import flint
from flint.utils.flint_exceptions import DomainError

from fracalg._division import trial_quotient
from fracalg.linalg.rows import Domain, Rows
from fracalg.rings import ZZ, GCDDomain, guards
from fracalg.rings.flint_polynomials import FlintPolynomialRing
from fracalg.rings.prime_fields import WORD_MODULI

_SHORT_COEFFICIENT = 1 << 1024
_FEW_PRODUCTS = 50_000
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
    divide = staticmethod(trial_quotient)
    exact_div = staticmethod(operator.truediv)

    def __init__(self, ring: FlintPolynomialRing) -> None:
        self.ring = ring
        self.characteristic = ring.characteristic

    @property
    def variables(self) -> tuple[str, ...]:
        return self.ring.names

    def inward(self, rows: Rows) -> Rows:
        return rows

    def outward(self, a: Any) -> Any:
        return a

    def from_int(self, n: int, /) -> Any:
        return self.inward([[self.ring.from_int(n)]])[0][0]

    def mul(self, a: Any, b: Any, /) -> Any:
        return a * b if len(a) * len(b) < _FEW_PRODUCTS else guards.checked_product(a, b)

    def gcd(self, a: Any, b: Any, /) -> Any:
        return a.gcd(b)

    def canonical_unit(self, a: Any, /) -> Any:
        return self.inward([[self.ring.canonical_unit(self.outward(a))]])[0][0]

    def is_unit(self, a: Any, /) -> bool:
        if self.characteristic:
            return bool(a and a.is_constant())
        return bool(a.is_one() or (a.is_constant() and (-a).is_one()))

    def total_degree(self, a: Any, /) -> int:
        return int(a.total_degree())

    def key(self, a: Any) -> Any:
        """Tells most short values apart. Their text would do, but python-flint 0.9 never frees it."""
        return (*map(bool, a.degrees()), *map(int, a.coeffs()))


class _OneVariable(QuickRing):
    """Raw values are FLINT's dense polynomials, which are several times as quick."""

    mul = staticmethod(operator.mul)

    def divide(self, a: Any, b: Any, /) -> Any:
        try:
            return a / b
        except DomainError:
            return None

    def inward(self, rows: Rows) -> Rows:
        zero = self._dense([])
        return [[self._from_sparse(entry) if entry else zero for entry in row] for row in rows]

    def outward(self, a: Any) -> Any:
        return self.ring.context.from_dict({(power,): int(c) for power, c in enumerate(a.coeffs()) if c})

    def total_degree(self, a: Any, /) -> int:
        return len(a) - 1

    def key(self, a: Any) -> Any:
        return tuple(map(int, a.coeffs()))

    def _from_sparse(self, a: Any) -> Any:
        coefficients = a.coeffs()
        if len(coefficients) <= a.total_degree():
            by_power = a.to_dict()
            coefficients = [by_power.get((power,), 0) for power in range(a.total_degree(), -1, -1)]
        return self._dense(coefficients[::-1])

    def _dense(self, coefficients: list[Any]) -> Any:
        prime = self.characteristic
        return flint.nmod_poly(coefficients, prime) if prime else flint.fmpz_poly(coefficients)


def quick_ring(ring: Domain, *matrices: Rows) -> QuickRing | None:
    """None unless the ring is FLINT's and these entries are low and short."""
    if not (isinstance(ring, FlintPolynomialRing) and ring.base is ring.ground):
        return None
    entries = list(filter(None, chain.from_iterable(chain(*matrices))))
    if max([entry.total_degree() for entry in entries], default=0) > guards.LOW_DEGREE:
        return None
    if ring.base is ZZ:
        coefficients = [0, *chain.from_iterable([entry.coeffs() for entry in entries])]
        if max(max(coefficients), -min(coefficients)) > _SHORT_COEFFICIENT:
            return None
    dense = (
        len(ring.names) == 1 and ring.characteristic < WORD_MODULI and len(matrices[0]) >= _WORTH_CONVERTING
    )
    return _OneVariable(ring) if dense else QuickRing(ring)
