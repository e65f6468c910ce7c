"""QQ, the field of rational numbers."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import Any

from gmpy2 import mpq, mpz

from fracalg.fractions.field import FractionField
from fracalg.fractions.rational import Rational, balanced_sum, construct, from_mpq, to_mpq
from fracalg.rings import ZZ
from fracalg.rings.base import collection
from fracalg.rings.scalars import require_power_size


class RationalField(FractionField):
    degree = 1
    __call__ = construct

    def sum(self, terms: Iterable[Any]) -> Any:
        return balanced_sum(self, collection(terms))

    def unwrap(self, value: Any, /) -> Any:
        return value if type(value) is Rational else super().unwrap(value)

    def parts(self, a: Rational, /) -> tuple[Any, Any]:
        big = to_mpq(a)
        return big.numerator, big.denominator

    def from_coprime(self, above: Any, below: Any, /) -> Rational:
        self._require_divisor(below)
        return from_mpq(mpq(above, below))

    from_parts = from_coprime

    def from_int(self, n: int, /) -> Any:
        return construct(self, int(n))

    sub = staticmethod(operator.sub)
    divide = staticmethod(operator.truediv)
    is_zero = staticmethod(operator.not_)

    def inverse(self, a: Rational, /) -> Any:
        return 1 / a

    def pow(self, a: Rational, exponent: int, /) -> Rational:
        above, below = self.parts(a)
        if below == 1:
            return from_mpq(mpq(ZZ.pow(above, exponent)))
        require_power_size(max(abs(above), below), exponent)
        return from_mpq(to_mpq(a) ** mpz(exponent))

    def as_rational(self, a: Rational, /) -> Any:
        return to_mpq(a)

    def __repr__(self) -> str:
        return "QQ"


QQ: RationalField = RationalField(ZZ)
