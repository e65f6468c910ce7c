"""Size checks for a whole elimination, in place of one for each of its many small operations."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from itertools import chain
from typing import Any

from flint.utils.flint_exceptions import DomainError

from fracalg import limits
from fracalg.linalg.rows import Domain, Rows, ring_of
from fracalg.rings import ZZ, PolynomialRing, PrimeField, guards
from fracalg.rings.flint_polynomials import FlintPolynomialRing

_SHORT_COEFFICIENT = 1 << 1024
_FEW_PRODUCTS = 50_000


class _SmallOperands(FlintPolynomialRing):
    """The same raw values, for minors of entries with low degrees and short coefficients.

    In a minor, degrees and lengths of coefficients only add up: just the number of terms can explode.
    """

    add = staticmethod(operator.add)
    sub = staticmethod(operator.sub)
    neg = staticmethod(operator.neg)
    equal = staticmethod(operator.eq)
    is_zero = staticmethod(operator.not_)
    size = staticmethod(len)

    def mul(self, a: Any, b: Any, /) -> Any:
        return a * b if len(a) * len(b) < _FEW_PRODUCTS else guards.checked_product(a, b)

    def divide(self, a: Any, b: Any, /) -> Any:
        try:
            return a / b
        except DomainError:
            return None

    def exact_div(self, a: Any, b: Any, /) -> Any:
        return a / b

    def gcd(self, a: Any, b: Any, /) -> Any:
        return a.gcd(b)

    def is_unit(self, a: Any, /) -> bool:
        if self.base is ZZ:
            return bool(a.is_one() or (a.is_constant() and (-a).is_one()))
        return bool(a and a.is_constant())


def quick_ring(ring: Domain, *matrices: Rows) -> Domain:
    """The ring, or one that computes the same without checks that these entries make needless."""
    if not (isinstance(ring, FlintPolynomialRing) and (ring.base is ZZ or isinstance(ring.base, PrimeField))):
        return ring
    entries = list(filter(None, chain.from_iterable(chain(*matrices))))
    if any(entry.total_degree() > guards.LOW_DEGREE for entry in entries):
        return ring
    if ring.base is ZZ and any(abs(c) > _SHORT_COEFFICIENT for entry in entries for c in entry.coeffs()):
        return ring
    return _SmallOperands(ring.base, ring.names)


def bytes_per_size(domain: Domain) -> float:
    """The memory behind one unit of `domain.size`: a term, or a bit."""
    ring = ring_of(domain)
    return 16 + len(ring.names) if isinstance(ring, PolynomialRing) else 1 / 8


def require_room(domain: Domain, sample: Iterable[Any], count: int) -> None:
    """Refuse to go on if `count` values as large as the largest of the sample do not fit together."""
    largest = max(map(domain.size, sample), default=0)
    limits.require("result_bytes", count * largest * bytes_per_size(domain), "the size of this elimination")
