"""FLINT's integers, rationals, residues and finite fields."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import flint
from flint import fmpq as fmpq
from flint import fmpz as fmpz

from fracalg._flint.admission import admit

WORD_MODULI = 1 << 63


def residues(prime: int) -> Callable[[int], Any]:
    """Makes residues of integers. FLINT aborts on an inverse if the modulus is not prime."""
    if prime < WORD_MODULI:
        return lambda n: flint.nmod(n, prime)
    return flint.fmpz_mod_ctx(prime)  # type: ignore[no-any-return]


def finite_field(prime: int, degree: int) -> Any:
    return flint.fq_default_ctx(prime, degree, check_prime=False)


def smooth_factors(n: int, bits: int) -> list[tuple[int, int, bool]]:
    """Factors of |n| with their exponents, and whether each is prime. Finds primes of up to `bits` bits."""
    length = n.bit_length()
    admit("this factorisation", length**2 * (1 + length // 8192) // 4 + length * 2 ** (bits // 3), length)
    parts = fmpz(n).factor_smooth(bits)
    return [(int(part), int(exponent), bool(part.is_probable_prime())) for part, exponent in parts]


def factor_integer(n: int) -> list[tuple[int, int]]:
    """The primes of a non-zero integer with their exponents, in rising order."""
    found: dict[int, int] = {}
    for part, exponent, is_prime in smooth_factors(n, 15) if n.bit_length() > 64 else [(n, 1, False)]:
        if not is_prime and (length := part.bit_length()) > 64:
            # The quadratic sieve takes twice as long for every ten bits.
            admit("this factorisation", 200 << length // 10, length)
        for prime, times in [(part, 1)] if is_prime else fmpz(part).factor():
            found[int(prime)] = found.get(int(prime), 0) + int(times) * exponent
    return sorted(found.items())
