"""ZZ, on GMP."""

from __future__ import annotations

import operator
from typing import Any

import gmpy2
from gmpy2 import mpz

from fracalg import _upward, limits
from fracalg.rings.base import IntegralDomain, Map
from fracalg.rings.ladder import EuclideanDomain
from fracalg.rings.scalars import require_power_size
from fracalg.terms import Term, graph

# Below this many bits a product is not worth a look at the limits.
UNCHECKED_BITS = 1 << 16


class IntegerRing(EuclideanDomain[Any]):
    """Raw values are gmpy2.mpz."""

    def from_int(self, n: int, /) -> Any:
        return mpz(n)

    sub = staticmethod(operator.sub)
    is_zero = staticmethod(operator.not_)

    def mul(self, a: Any, b: Any, /) -> Any:
        bits = a.bit_length() + b.bit_length()
        if bits > UNCHECKED_BITS:
            limits.require("integer_bits", bits, "the size of this product")
        return a * b

    def pow(self, a: Any, exponent: int, /) -> Any:
        if abs(a) <= 1:
            return a ** min(exponent, 2 + exponent % 2)
        require_power_size(abs(a), exponent)
        return a**exponent

    def divmod(self, a: Any, b: Any, /) -> tuple[Any, Any]:
        return divmod(a, b)  # type: ignore[no-any-return]

    def exact_div(self, a: Any, b: Any, /) -> Any:
        if b == 1:
            return a
        if b:
            quotient, remainder = divmod(a, b)
            if not remainder:
                return quotient
        return super().exact_div(a, b)  # for its errors

    def gcd(self, a: Any, b: Any, /) -> Any:
        return gmpy2.gcd(a, b)

    def xgcd(self, a: Any, b: Any, /) -> tuple[Any, Any, Any]:
        return gmpy2.gcdext(a, b)  # type: ignore[no-any-return]

    def canonical_unit(self, a: Any, /) -> Any:
        return mpz(-1 if a < 0 else 1)

    def sign(self, a: Any, /) -> int:
        return int(gmpy2.sign(a))

    def norm(self, a: Any, /) -> int:
        return int(abs(a))

    def size(self, a: Any, /) -> int:
        return int(a.bit_length())

    def factor(self, a: Any, /) -> list[tuple[Any, int]]:
        from fracalg._flint import numbers  # FLINT is loaded only when it is needed

        return [(mpz(prime), exponent) for prime, exponent in numbers.factor_integer(int(a))]

    def to_term(self, a: Any, /) -> Term:
        return graph.number(int(a))

    def as_rational(self, a: Any, /) -> Any:
        return a

    def to_data(self, a: Any, /) -> int:
        return int(a)

    from_data = from_int

    def _map_into(self, target: IntegralDomain[Any]) -> Map:
        return lambda a: target.from_int(int(a))

    def wrap(self, a: Any, /) -> Any:
        return _upward.Integer(self, a)

    def __repr__(self) -> str:
        return "ZZ"

    def __reduce__(self) -> str:
        return "ZZ"


ZZ: IntegerRing = IntegerRing()
