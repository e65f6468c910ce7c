"""The size and the work of each operation on polynomials, as measured on FLINT 3.6.

The time of a gcd or a factorisation varies a thousandfold among operands that look alike. So the clock is
asked to allow the usual work, and to foresee the worst.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import flint

from fracalg import _clock, limits
from fracalg._flint.admission import admit
from fracalg.errors import LimitError

# A product copies each coefficient once for each term of the other side. For so many, a sample will do.
FEW_COPIES = 32
SHORT_COEFFICIENT_BITS = 1 << 16
# Up to this degree, dense algorithms are safe on sparse operands.
LOW_DEGREE = 64
# Up to this one, they are safe on dense operands.
MODERATE_DEGREE = 5000
_FEW_TERMS = 8


def admit_polynomial(what: str, like: Any, terms: int, bits: int, work: float, scratch: float = 0) -> None:
    if terms > limits.get("terms"):
        raise limits.exceeded("terms", f"the estimated number of terms of {what}")
    variables = like.context().nvars()
    admit(what, work * (1 + variables // 32), bits, terms, 16 + variables, scratch)


def admit_product(a: Any, b: Any, is_low: bool = False) -> None:
    m, n = len(a), len(b)
    left, right = coefficient_bits(a, n > FEW_COPIES), coefficient_bits(b, m > FEW_COPIES)
    terms, bits, scratch = m * n, left + right, 0
    work = terms * multiplication_work(left, right)
    if work > 100_000 or terms > limits.get("terms"):
        if min(m, n) <= _FEW_TERMS:
            # The coarse bound is near enough, and finding the total degree would take as long as the product.
            wide = 0 if is_low else _exponent_bytes(_product_degrees(a, b))
            with suppress(LimitError):
                return admit_polynomial("this product", a, terms, bits, work + 3 * terms, terms * wide)
        degrees = _product_degrees(a, b)
        terms = min(terms, dense_terms(degrees, int(a.total_degree() + b.total_degree())))
        box = math.prod(degree + 1 for degree in degrees)
        by_array = (
            1 < len(degrees) < 8
            and box < min(50_000_000, m * n)
            and max(degrees) < 1 << 64 // len(degrees) - 1
            and type(a) is not flint.fmpz_mod_mpoly
        )
        if box <= m * n // (128 if by_array else 32):
            # FLINT packs each side into one integer, with room for every monomial of the box.
            scratch = box * (40 + bits + min(m, n).bit_length())
            work = scratch // 8
        else:
            scratch = terms * _exponent_bytes(degrees)
            work //= 4 if by_array and bits < 128 else 1
    return admit_polynomial("this product", a, terms, bits, work + terms * (3 if bits < 63 else 8), scratch)


def _product_degrees(a: Any, b: Any) -> list[int]:
    return [int(i + j) for i, j in zip(a.degrees(), b.degrees(), strict=True)]


def _exponent_bytes(degrees: list[int]) -> int:
    """What a term takes in a product, beyond one byte for each exponent."""
    return 3 * len(degrees) * (max(degrees).bit_length() // 8)


def admit_power(a: Any, exponent: int) -> None:
    degree = int(a.total_degree())
    limits.require("exponent_bits", (degree * exponent).bit_length(), "the degree of this power")
    if exponent <= 16 and len(a) <= 3 and coefficient_bits(a) < 64:
        return
    terms = terms_of_power(len(a), a.degrees(), degree, exponent) if len(a) > 1 else 1
    if prime := characteristic(a):
        # FLINT multiplies by the base again and again.
        bits = prime.bit_length()
        work = (terms * len(a) * (1 + exponent // 4) if len(a) > 1 else 1) * multiplication_work(bits, bits)
    else:
        bits = math.ceil(math.log2(magnitude(a)) * 64) * exponent // 64
        limits.require("integer_bits", bits, "the size of this power")
        work = terms * (4 + len(a)) * multiplication_work(bits, bits // exponent if len(a) > 1 else bits)
    admit_polynomial("this power", a, terms, bits, work)


def admit_dense_form(a: Any, what: str, work: int, worst: int) -> None:
    """For gcds and factorisation, which can fill the box that a sparse polynomial spans."""
    cells = filled = len(a)
    if has_high_degree(a):
        lengths = [degree + 1 for degree in _spans(a)]
        cells = max(*lengths, math.prod(length for length in lengths if length > LOW_DEGREE) // 8)
        # In more variables FLINT has sparse methods.
        filled = cells if len(lengths) < 3 else max(lengths)
    bits = coefficient_bits(a)
    admit_polynomial(f"the dense form in {what}", a, cells, bits, work, filled * (64 + bits // 2))
    _clock.foresee(worst)


def gcd_work(a: Any) -> tuple[int, int]:
    """The usual and the worst work of a gcd of two such polynomials."""
    degrees = [int(degree) for degree in a.degrees() if degree > 0]
    count, highest, unit = len(degrees), max(degrees), _coefficient_work(a)
    usual = (len(a) * (10 + 2 * count) + 40 * sum(degrees)) * unit
    lifting = highest**2 * sum(degrees) // 4 if count > 1 else 0
    interpolation = min(len(a) ** 2 * count // 8, math.prod(degree + 1 for degree in degrees) * 8)
    return usual, 2 * usual + (lifting + interpolation) * unit


def factoring_work(a: Any) -> tuple[int, int]:
    """The usual and the worst work of `factor`, for more than one term."""
    degrees, prime, unit = _spans(a), characteristic(a), _coefficient_work(a)
    usual_gcd, worst_gcd = gcd_work(a)
    splitting = 0 if 1 in degrees else max(degrees) ** 2 * (2 + (prime.bit_length() or 64) // 4)
    usual = 4 * usual_gcd + splitting * len(degrees) * (1 if 0 < prime < 1 << 16 else unit)
    # Hensel lifting can fill the box, and over ZZ the factors modulo a prime must be recombined.
    filling = dense_terms(degrees, int(a.total_degree())) * sum(degrees) * 4 if len(degrees) > 1 else 0
    recombining = 0 if prime else 2 * max(degrees) ** 3
    return usual, 2 * usual + worst_gcd + (filling + recombining) * unit


def _spans(a: Any) -> list[int]:
    """The degrees that are left once a monomial is taken out."""
    return [int(i - j) for i, j in zip(a.degrees(), a.term_content().degrees(), strict=True) if i > j]


def _coefficient_work(a: Any) -> int:
    """Against a word prime. Small primes need extension fields, and integers need many primes."""
    words = coefficient_bits(a) // 64
    if not (prime := characteristic(a)):
        return 1 + words + words**2 // 256
    return 8 if prime < 1 << 16 else 1 if type(a) is flint.nmod_mpoly else 8 + words + words**2 // 8


def multiplication_work(bits: int, other_bits: int) -> int:
    """For two numbers: by the schoolbook at first, and nearly linear in the end."""
    short, long = (bits, other_bits) if bits < other_bits else (other_bits, bits)
    return 1 + (long >> 6) * min(8 + (short >> 6), 500) // 32


def terms_of_quotient(a: Any, b: Any, spans: list[int]) -> int:
    """A bound for an exact quotient with these degrees. It can be dense, as that of x^n - 1 by x - 1 is."""
    degree = int(a.total_degree() - b.total_degree())
    filled = dense_terms([span for span, shared in zip(spans, b.degrees(), strict=True) if shared], degree)
    return min(len(a) * min(filled, multisets(degree, len(b) - 1)), dense_terms(spans, degree))


def terms_of_power(terms: int, degrees: Iterable[Any], total_degree: int, exponent: int) -> int:
    dense = dense_terms([int(degree) * exponent for degree in degrees], total_degree * exponent)
    return min(dense, multisets(exponent, terms - 1))


def dense_terms(degrees: list[int], total_degree: int) -> int:
    used = [degree + 1 for degree in degrees if degree > 0]
    return min(math.prod(used), multisets(total_degree, len(used)))


def multisets(m: int, n: int) -> int:
    """The binomial coefficient (m + n choose n), or a number past any limit if it is."""
    return math.comb(m + n, min(m, n, 64))


def has_high_degree(a: Any) -> bool:
    """Whether the dense form may be far larger than the polynomial itself."""
    most = max(LOW_DEGREE, min(len(a) // 8, MODERATE_DEGREE))
    return bool(sum(a.degrees()) > most and a.total_degree() > most)  # the first is far quicker to find


def characteristic(a: Any) -> int:
    return 0 if type(a) is flint.fmpz_mpoly or type(a) is flint.fmpq_mpoly else int(a.context().modulus())


def coefficient_bits(a: Any, exactly: bool = False) -> int:
    """The length of the longest coefficient, or of the first, the middle and the last."""
    kind, count = type(a), len(a)
    if kind is not flint.fmpz_mpoly and kind is not flint.fmpq_mpoly:
        return characteristic(a).bit_length()
    if exactly or count < 4:
        return max(
            map(flint.fmpz.bit_length if kind is flint.fmpz_mpoly else flint.fmpq.height_bits, a.coeffs()),
            default=0,
        )
    at = a.coefficient
    return max(at(0).height_bits(), at(count // 2).height_bits(), at(count - 1).height_bits())  # type: ignore[no-any-return]


def denominator(a: Any) -> int:
    return math.lcm(*(int(c.q) for c in a.coeffs())) if type(a) is flint.fmpq_mpoly else 1


def magnitude(a: Any) -> int:
    """A number whose n-th power bounds the coefficients of the n-th power of a."""
    below = denominator(a)
    return int(sum(map(abs, a.coeffs())) * below) * below
