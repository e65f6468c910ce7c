"""Estimates that stop a FLINT call before it runs out of memory, which would abort the process."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import flint

from fracalg import limits
from fracalg._division import multisets
from fracalg.rings.scalars import require_integer_size, require_power_size
from fracalg.rings.threads import MANY_PRODUCTS, threaded_product

# Up to this many products of terms, only the coefficients can be large.
_FEW_PRODUCTS = 1024
# A product copies each coefficient once for each term of the other side. So many copies need no check.
FEW_COPIES = 32
SHORT_COEFFICIENT_BITS = 1 << 16
# Up to this degree, dense algorithms are safe on sparse operands.
LOW_DEGREE = 64
# Up to this one, they are safe on dense operands.
MODERATE_DEGREE = 5000


def checked_product(a: Any, b: Any) -> Any:
    m, n = len(a), len(b)
    if m * n > _FEW_PRODUCTS or ((m > FEW_COPIES or n > FEW_COPIES) and _is_tall(a if m < n else b)):
        return large_product(a, b)
    return a * b


def large_product(a: Any, b: Any) -> Any:
    require_product_fits(a, b)
    return threaded_product(a, b) if len(a) * len(b) > MANY_PRODUCTS else a * b


def _is_tall(a: Any) -> bool:
    return _coefficient_bits(a) > SHORT_COEFFICIENT_BITS


def require_sum_fits(a: Any, b: Any) -> None:
    """Over QQ, where all coefficients are stored over one denominator."""
    short, long = sorted((a, b), key=len)
    bits = _coefficient_bits(short) if len(short) <= FEW_COPIES else _sampled_bits(short)
    if (bits := bits + _sampled_bits(long)) > SHORT_COEFFICIENT_BITS and _denominator(a) != _denominator(b):
        _require_room(a, len(a) + len(b), bits, "this sum")


def _denominator(a: Any) -> int:
    return math.lcm(*(int(c.denominator) for c in a.coeffs()))


def checked_multiple(a: Any, scale: Any) -> Any:
    """The product with an fmpz, or with a residue."""
    if len(a) > 4 and hasattr(scale, "bit_length") and len(a) * scale.bit_length() > 1 << 24:
        _require_room(a, len(a), scale.bit_length(), "this product")
    return a * scale


def require_product_fits(a: Any, b: Any) -> None:
    terms, bits = len(a) * len(b), _copied_bits(a, len(b)) + _copied_bits(b, len(a))
    if terms > limits.get("terms") or terms * _term_bytes(a, bits) > limits.get("result_bytes"):
        degrees = [int(m + n) for m, n in zip(a.degrees(), b.degrees(), strict=True)]
        terms = min(terms, dense_terms(degrees, int(a.total_degree() + b.total_degree())))
        _require_room(a, terms, bits, "this product")
    require_integer_size(bits, "a coefficient of this product")


def require_power_fits(a: Any, exponent: int, modulus: int) -> None:
    if exponent < 2 or not a:
        return
    degree = int(a.total_degree()) * exponent
    limits.require("exponent_bits", degree.bit_length(), "the degree of this power")
    if modulus:
        bits = modulus.bit_length()
    else:
        magnitude = _magnitude(a)
        require_power_size(magnitude, exponent)
        bits = (magnitude - 1).bit_length() * exponent
    if len(a) > 1:
        terms = terms_of_power(len(a), a.degrees(), degree // exponent, exponent)
        _require_room(a, terms, bits, "this power")


def terms_of_power(terms: int, degrees: Iterable[Any], total_degree: int, exponent: int) -> int:
    """A bound on the number of terms of a polynomial's power."""
    dense = dense_terms([int(degree) * exponent for degree in degrees], total_degree * exponent)
    return min(dense, multisets(exponent, terms - 1))


def require_values_fit(a: Any, numbers: dict[int, Any]) -> None:
    """For putting rational numbers in the places of some variables."""
    degrees = a.degrees()
    bits = sum(
        int(degrees[k]) * (max(abs(q.numerator), q.denominator) - 1).bit_length() for k, q in numbers.items()
    )
    left = math.prod(int(degree) + 1 for k, degree in enumerate(degrees) if k not in numbers)
    _require_room(a, min(len(a), left), bits + _coefficient_bits(a), "this value")


def has_high_degree(a: Any) -> bool:
    """Whether a gcd or a quotient may be far larger than the polynomial itself."""
    degree = int(a.total_degree())
    return degree > LOW_DEGREE and (8 * degree > len(a) or degree > MODERATE_DEGREE)


def require_dense_fits(a: Any, what: str) -> None:
    """For gcds and factorisation, whose cofactors can fill the box that a sparse polynomial spans."""
    if len(a) > 1 and has_high_degree(a):
        spans = [
            int(high - low) + 1 for high, low in zip(a.degrees(), a.term_content().degrees(), strict=True)
        ]
        cells = max(max(spans), math.prod(span for span in spans if span > LOW_DEGREE) // 8)
        _require_room(a, cells, _coefficient_bits(a), f"the dense form in {what}")


def require_quotient_fits(a: Any, b: Any) -> None:
    """A sparse polynomial of high degree can have a dense quotient, as x^n - 1 has by x - 1."""
    degree = int(a.total_degree())
    spans = [(max(int(m - n), 0), n > 0) for m, n in zip(a.degrees(), b.degrees(), strict=True)]
    filled = len(a) * dense_terms([span for span, shared in spans if shared], degree)
    chained = len(a) * multisets(degree, len(b) - 1)
    terms = min(filled, chained, dense_terms([span for span, _ in spans], degree))
    _require_room(a, terms, _coefficient_bits(a), "this quotient")


def require_division_fits(a: Any, b: Any, modulus: int) -> None:
    """With a remainder, in one variable: each step can lengthen the coefficients."""
    steps = int(a.total_degree() - b.total_degree())
    if steps > LOW_DEGREE and len(b) > 1:
        growth = 0 if modulus else (_magnitude(b / b.leading_coefficient()) - 2).bit_length()
        _require_room(a, steps, _coefficient_bits(a) + steps * growth, "this quotient")


def _magnitude(a: Any) -> int:
    """A number whose n-th power bounds the coefficients of the n-th power of a."""
    below = _denominator(a)
    return int(sum(map(abs, a.coeffs())) * below) * below


def _require_room(a: Any, terms: int, bits: int, what: str) -> None:
    require_integer_size(bits, f"a coefficient of {what}")
    limits.require("terms", terms, f"the estimated number of terms of {what}")
    limits.require("result_bytes", terms * _term_bytes(a, bits), f"the estimated size of {what}")


def _term_bytes(a: Any, bits: int) -> int:
    return 16 + int(a.context().nvars()) + bits // 8


def _copied_bits(a: Any, copies: int) -> int:
    """A look at every term would cost more than a product with a short polynomial does."""
    return _coefficient_bits(a) if copies > FEW_COPIES else _sampled_bits(a)


def _coefficient_bits(a: Any) -> int:
    if type(a) is flint.fmpz_mpoly:
        return max(map(flint.fmpz.bit_length, a.coeffs()), default=0)
    if type(a) is flint.fmpq_mpoly:
        return max(map(flint.fmpq.height_bits, a.coeffs()), default=0)
    return _sampled_bits(a)


def _sampled_bits(a: Any) -> int:
    count = len(a)
    sample = [a.coefficient(index) for index in {0, count // 2, count - 1}] if count else []
    return max((c.height_bits() if hasattr(c, "height_bits") else 64 for c in sample), default=0)


def dense_terms(degrees: list[int], total_degree: int) -> int:
    used = [degree + 1 for degree in degrees if degree > 0]
    return min(math.prod(used), multisets(total_degree, len(used)))
