"""The hash of a function is its value at a fixed point.

That does not depend on the ring, on the order of its variables, or on how the function is factored.
"""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

_PRIME = (1 << 61) - 1


def coordinate(name: str) -> int:
    """The integer at which a variable is evaluated."""
    return pow(3, zlib.crc32(name.encode()) + 64, _PRIME)


def hash_of_rational_value(number: Any) -> int:
    """The hash of a non-constant function of characteristic 0 with this value at the point."""
    below = int(number.denominator % _PRIME)
    return int(number.numerator) * pow(below, -1, _PRIME) % _PRIME if below else 0


def hash_of_product(ring: Any, above: Iterable[tuple[Any, int]], below: Iterable[tuple[Any, int]]) -> int:
    """The hash of a non-constant quotient of products of powers of FLINT's polynomials."""
    field = _field(ring.characteristic)
    point = [_element(field, ring.characteristic, coordinate(name)) for name in ring.names]
    values = [field(1), field(1)]
    for side, powers in enumerate((above, below)):
        for polynomial, exponent in powers:
            values[side] *= _value(field, polynomial.to_dict(), point) ** exponent
    if values[1].is_zero():
        return 0
    digits = [int(digit) for digit in (values[0] / values[1]).to_list()]
    return hash(tuple(digits)) if ring.characteristic else digits[0]


def _value(field: Any, terms: Mapping[tuple[Any, ...], Any], point: list[Any]) -> Any:
    total = field(0)
    powers: dict[tuple[int, Any], Any] = {}
    for monomial, coefficient in terms.items():
        value = field(int(coefficient))
        for key in enumerate(monomial):
            if key[1]:
                if key not in powers:
                    powers[key] = point[key[0]] ** key[1]
                value *= powers[key]
        total += value
    return total


@lru_cache(maxsize=32)
def _field(characteristic: int) -> Any:
    """A finite field in which the coefficients have images, large enough to keep values apart."""
    from fracalg._flint import numbers  # FLINT is loaded only when it is needed

    prime = characteristic or _PRIME
    return numbers.finite_field(prime, max(1, 40 // prime.bit_length()))


def _element(field: Any, characteristic: int, number: int) -> Any:
    if field.degree() == 1:
        return field(number)
    return field([number // characteristic**place % characteristic for place in range(field.degree())])
