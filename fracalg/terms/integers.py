"""Integers of any length. CPython refuses to convert long ones to and from text; GMP does not."""

from __future__ import annotations

from functools import lru_cache
from itertools import count

# Below the least value that sys.set_int_max_str_digits accepts.
_SHORT_DIGITS = 600
_SHORT_BITS = 1900


def integer_to_text(value: int) -> str:
    if value.bit_length() < _SHORT_BITS:
        return str(value)
    import gmpy2

    return str(gmpy2.mpz(value))


def integer_from_text(digits: str) -> int:
    if len(digits) < _SHORT_DIGITS:
        return int(digits)
    import gmpy2

    return int(gmpy2.mpz(digits, 10))


@lru_cache(maxsize=64)
def is_prime(value: int) -> bool:
    """The Baillie-PSW test: exact below 2^64, and with no known exception above."""
    if value < 4:
        return value > 1
    import gmpy2

    return bool(gmpy2.is_bpsw_prp(value))


@lru_cache(maxsize=64)
def as_power(value: int) -> tuple[int, int]:
    """The least base of which a natural number is a power, and the exponent."""
    import gmpy2

    root, degree = gmpy2.mpz(value), 1
    while root > 1 and gmpy2.is_power(root):
        exponent = next(k for k in count(2) if gmpy2.iroot(root, k)[1])
        root, degree = gmpy2.iroot(root, exponent)[0], degree * exponent
    return int(root), degree


def least_residue(value: int, modulus: int) -> int:
    """The remainder of least magnitude."""
    return (value + modulus // 2) % modulus - modulus // 2
