"""Fractions over any domain, by the generic algorithms: the three arithmetics."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from gmpy2 import mpq

from fracalg import _upward
from fracalg.fractions import algorithms
from fracalg.fractions.element import FractionElement
from fracalg.fractions.field import FractionField
from fracalg.rings import GCDDomain
from fracalg.rings.errors import missing
from fracalg.rings.towers import hash_in_tower
from fracalg.terms.graph import variable_names


class PairFraction(FractionElement):
    """Its `_raw` is the pair of numerator and denominator."""

    __slots__ = ()


class PrefractionField(FractionField):
    """Never cancels, and compares by cross-multiplication."""

    _sum: Any = staticmethod(algorithms.plain_sum)
    _product: Any = staticmethod(algorithms.plain_product)
    _inverse: Any = staticmethod(algorithms.plain_inverse)
    _equal: Any = staticmethod(algorithms.cross_equal)

    @cached_property
    def _pair_arithmetic(self) -> Any:
        return self.ring._unchecked

    def parts(self, a: PairFraction, /) -> Any:
        return a._raw

    def from_coprime(self, above: Any, below: Any, /) -> PairFraction:
        self._require_divisor(below)
        return PairFraction(self, (above, below))

    def add(self, a: PairFraction, b: PairFraction, /) -> PairFraction:
        return PairFraction(self, self._sum(self._pair_arithmetic, a._raw, b._raw))

    def mul(self, a: PairFraction, b: PairFraction, /) -> PairFraction:
        return PairFraction(self, self._product(self._pair_arithmetic, a._raw, b._raw))

    def neg(self, a: PairFraction, /) -> PairFraction:
        return PairFraction(self, algorithms.negation(self._pair_arithmetic, a._raw))

    def inverse(self, a: PairFraction, /) -> PairFraction:
        return PairFraction(self, self._inverse(self._pair_arithmetic, a._raw))

    def equal(self, a: PairFraction, b: PairFraction, /) -> bool:
        return bool(self._equal(self._pair_arithmetic, a._raw, b._raw))

    def is_zero(self, a: PairFraction, /) -> bool:
        return bool(self._pair_arithmetic.is_zero(a._raw[0]))

    def pow(self, a: PairFraction, exponent: int, /) -> PairFraction:
        return self.from_coprime(*(self.ring.pow(part, exponent) for part in self.parts(a)))

    def _reduced(self, a: PairFraction) -> Any:
        return (
            algorithms.cancelled(self.ring._unchecked, a._raw) if isinstance(self.ring, GCDDomain) else a._raw
        )

    def as_rational(self, a: PairFraction, /) -> Any:
        ring, pair = self.ring, self._reduced(a)
        above, below = map(ring.as_rational, pair)
        if above is None or below is None:
            return None
        number, prime = mpq(above) / below, ring.characteristic
        return number.numerator * pow(number.denominator, -1, prime) % prime if prime else number

    def hash_of(self, a: PairFraction, /) -> int:
        ring = self.ring
        if not isinstance(ring, GCDDomain):
            raise missing(ring, "gcd", "hashing a fraction")
        if (number := self.as_rational(a)) is not None:
            return hash(number)
        above, below = self._reduced(a)
        if ring.equal(below, ring.raw_one):
            return ring.hash_of(above)
        if not set(self.variables).isdisjoint(variable_names(map(ring.to_term, (above, below)))):
            return hash_in_tower(self, a)
        return hash((ring.hash_of(above), ring.hash_of(below)))

    def __repr__(self) -> str:
        return f"Prefraction({self.base})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _upward.Prefraction, (self.base,)


class CancellingField(PrefractionField):
    """Computes as a prefraction does, then cancels by the gcd."""

    arithmetic = "cancel-afterwards"
    _sum, _product = staticmethod(algorithms.cancelled_sum), staticmethod(algorithms.cancelled_product)
    _inverse, _equal = staticmethod(algorithms.coprime_inverse), staticmethod(algorithms.coprime_equal)

    def from_coprime(self, above: Any, below: Any, /) -> PairFraction:
        self._require_divisor(below)
        return PairFraction(self, algorithms.normalized(self.ring._unchecked, (above, below)))

    def _reduced(self, a: PairFraction) -> Any:
        return self.parts(a)

    def __repr__(self) -> str:
        chosen = "" if self is self.base.fraction_field() else f', arithmetic="{self.arithmetic}"'
        return f"Fraction({self.base}{chosen})"

    def __reduce__(self) -> tuple[Any, ...]:
        chosen = () if self is self.base.fraction_field() else (self.arithmetic,)
        return _upward.Fraction, (self.base, *chosen)


class OptimisedField(CancellingField):
    """Cancels before it multiplies."""

    arithmetic = "optimised"
    _sum, _product = staticmethod(algorithms.coprime_sum), staticmethod(algorithms.coprime_product)
