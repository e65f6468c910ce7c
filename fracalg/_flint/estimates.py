"""The size and the work of each operation on polynomials, as measured on FLINT 3.6."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import flint

from fracalg import limits
from fracalg._flint.admission import admit

# A product copies each coefficient once for each term of the other side. For so many, a sample will do.
FEW_COPIES = 32
SHORT_COEFFICIENT_BITS = 1 << 16
# Up to this degree, dense algorithms are safe on sparse operands.
LOW_DEGREE = 64
# Up to this one, they are safe on dense operands.
MODERATE_DEGREE = 5000


def admit_polynomial(what: str, like: Any, terms: int, bits: int, work: float, scratch: float = 0) -> None:
    if terms > limits.get("terms"):
        raise limits.exceeded("terms", f"the estimated number of terms of {what}")
    variables = like.context().nvars()
    admit(what, work * (1 + variables // 32), bits, terms, 16 + variables, scratch)


def admit_product(a: Any, b: Any) -> None:
    m, n = len(a), len(b)
    left, right = coefficient_bits(a, n > FEW_COPIES), coefficient_bits(b, m > FEW_COPIES)
    terms, bits, scratch = m * n, left + right, 0
    work = terms * multiplication_work(left, right)
    if work > 100_000 or terms > limits.get("terms"):
        degrees = [int(i + j) for i, j in zip(a.degrees(), b.degrees(), strict=True)]
        terms = min(terms, dense_terms(degrees, int(a.total_degree() + b.total_degree())))
        if (box := math.prod(degree + 1 for degree in degrees)) < m * n // 32:
            # FLINT packs each side into one integer, with room for every monomial of the box.
            scratch = box * (40 + bits + min(m, n).bit_length())
            work = min(work, scratch // 8) if box < m * n // 128 else work
        else:
            scratch = terms * len(degrees) * (max(degrees).bit_length() // 8) * 3
    admit_polynomial("this product", a, terms, bits, work + terms, scratch)


def admit_power(a: Any, exponent: int) -> None:
    degree = int(a.total_degree())
    limits.require("exponent_bits", (degree * exponent).bit_length(), "the degree of this power")
    terms = terms_of_power(len(a), a.degrees(), degree, exponent) if len(a) > 1 else 1
    if prime := characteristic(a):
        # FLINT multiplies by the base again and again.
        bits = prime.bit_length()
        work = (terms * len(a) * exponent if len(a) > 1 else 1) * multiplication_work(bits, bits)
    else:
        bits = math.ceil(math.log2(magnitude(a)) * 64) * exponent // 64
        limits.require("integer_bits", bits, "the size of this power")
        work = terms * len(a) * multiplication_work(bits, bits // exponent if len(a) > 1 else bits)
    admit_polynomial("this power", a, terms, bits, work)


def admit_dense_form(a: Any, what: str, work: float) -> None:
    """For gcds and factorisation, which can fill the box that a sparse polynomial spans."""
    cells = len(a)
    if has_high_degree(a):
        lengths = [int(i - j) + 1 for i, j in zip(a.degrees(), a.term_content().degrees(), strict=True)]
        cells = max(*lengths, math.prod(length for length in lengths if length > LOW_DEGREE) // 8)
    admit_polynomial(f"the dense form in {what}", a, cells, coefficient_bits(a), work)


def gcd_work(a: Any) -> int:
    """What one operand adds to a gcd."""
    degrees = [int(degree) for degree in a.degrees() if degree > 0]
    bits = coefficient_bits(a)
    return (len(a) * (20 + sum(degrees)) + 30 * sum(degrees)) * multiplication_work(bits, bits)


def factoring_work(a: Any) -> int:
    """The work of `factor`."""
    if len(a) < 2:
        return 0
    degrees = [int(i - j) for i, j in zip(a.degrees(), a.term_content().degrees(), strict=True) if i > j]
    degree, bits = max(degrees), coefficient_bits(a)
    return gcd_work(a) + (len(a) * 20 + degree**2 * len(degrees)) * degree * (1 + bits // 64)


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
    degree = int(a.total_degree())
    return degree > LOW_DEGREE and (8 * degree > len(a) or degree > MODERATE_DEGREE)


def characteristic(a: Any) -> int:
    return 0 if type(a) is flint.fmpz_mpoly or type(a) is flint.fmpq_mpoly else int(a.context().modulus())


def coefficient_bits(a: Any, exactly: bool = False) -> int:
    """The length of the longest coefficient, or of the first, the middle and the last."""
    if prime := characteristic(a):
        return prime.bit_length()
    count = len(a)
    some = a.coeffs() if exactly or count < 4 else map(a.coefficient, (0, count // 2, count - 1))
    return max(
        map(flint.fmpz.bit_length if type(a) is flint.fmpz_mpoly else flint.fmpq.height_bits, some), default=0
    )


def denominator(a: Any) -> int:
    return math.lcm(*(int(c.q) for c in a.coeffs())) if type(a) is flint.fmpq_mpoly else 1


def magnitude(a: Any) -> int:
    """A number whose n-th power bounds the coefficients of the n-th power of a."""
    below = denominator(a)
    return int(sum(map(abs, a.coeffs())) * below) * below
