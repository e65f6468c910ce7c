"""Functions on FLINT's multivariate polynomials over ZZ, QQ and GF(p). Variables go by position, from 0."""

from __future__ import annotations

import math
import os
import re
import sys
import threading
from collections.abc import Mapping, Sequence
from functools import cache, reduce
from typing import Any

import flint
from flint.utils.flint_exceptions import DomainError

from fracalg import _clock, limits
from fracalg._flint import cofactors, dense, estimates
from fracalg._flint.admission import foresee_numbers, free_memory
from fracalg._flint.estimates import FEW_COPIES, LOW_DEGREE, admit_polynomial, coefficient_bits, multisets
from fracalg._flint.numbers import WORD_MODULI
from fracalg._flint.unsorted_factors import flint_factors
from fracalg.errors import LimitError

Polynomial = Any

# Fewer products of terms do not repay starting the threads.
MANY_PRODUCTS = 4_000_000
_MOST_THREADS = 4
# Each thread reserves addresses for a stack and a heap, and has its own part of the result.
_MEMORY_FOR_THREADS = 4 << 30
_FEW_TERMS = LONG_SUM = 100_000
_MANY_VARIABLES = 40
_SHORT_BITS = 4096
# From so many terms in divisor and quotient, a dense division repays the conversions.
_DENSE_DIVISION = 48


def context(count: int, characteristic: int, rational: bool = False) -> Any:
    """In lex order. The names are positions, as FLINT takes only ASCII and keeps every context."""
    limits.require("result_bytes", count**2, "the memory for so many variables")
    if not characteristic:
        return (flint.fmpq_mpoly_ctx if rational else flint.fmpz_mpoly_ctx).get(("v", count), "lex")
    if characteristic < WORD_MODULI:
        return flint.nmod_mpoly_ctx.get(("v", count), ordering="lex", modulus=characteristic)
    return _context_of_long_prime(count, characteristic)


@cache
def _context_of_long_prime(count: int, prime: int) -> Any:
    # python-flint proves the modulus prime, which takes two seconds at 1,024 bits.
    _clock.allow(prime.bit_length() ** 4 // 20_000)
    return flint.fmpz_mod_mpoly_ctx.get(("v", count), ordering="lex", modulus=prime)


def constant(ring: Any, value: int) -> Polynomial:
    """An integer in a context."""
    foresee_numbers(value.bit_length())
    return ring.constant(value % int(ring.modulus()) if hasattr(ring, "modulus") else value)


def over_rationals(a: Polynomial, ring: Any = None) -> Polynomial:
    """`ring` is the context of the result, if that is at hand."""
    return flint.fmpq_mpoly(a, ring or context(a.context().nvars(), 0, rational=True))


def cleared(a: Polynomial) -> tuple[Polynomial, int]:
    """A polynomial over ZZ or GF(p), and the integer by which to divide it to get a."""
    if type(a) is not flint.fmpq_mpoly:
        return a, 1
    below = estimates.denominator(a)
    return context(a.context().nvars(), 0).from_dict({m: c.p for m, c in (a * below).terms()}), below


def read_sum(text: str, names: Sequence[str], ring: Any) -> Polynomial | None:
    """Of monomials in these names, with no spaces and no brackets. Only numbers divide, one in each term.

    None if the context has no such quotient.
    """
    divisors = set(re.findall("/([0-9]+)", text)) if "/" in text else ()
    if divisors and type(ring) is not flint.fmpq_mpoly_ctx:
        return None
    terms = 1 + text.count("+") + text.count("-")
    # All coefficients are stored over one denominator.
    bits = int(reduce(flint.fmpz.lcm, map(flint.fmpz, divisors), flint.fmpz(1)).bit_length())
    admit_polynomial("this sum", ring.constant(1), terms, bits, len(text), len(text) + 4 * terms * len(names))
    # The longest first, since a name may be part of another. No name has a control character.
    mark = "\v" if any("v" in name for name in names) else "v"
    for k in sorted(range(len(names)), key=lambda k: -len(names[k])):
        text = text.replace(names[k], f"{mark}{k}")
    return type(ring.constant(1))(text.replace("\v", "v"), ring)


class key:
    """A hashable that is equal exactly for equal polynomials. Text would do, but python-flint leaks it."""

    __slots__ = ("_hash", "polynomial")

    def __init__(self, a: Polynomial) -> None:
        self.polynomial = a
        self._hash = hash((*a.coeffs(), *a.degrees(), *(a.monomial(len(a) // 2) if len(a) > 8 else ())))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, key) and bool(self.polynomial == other.polynomial)


def bytes_of(a: Polynomial) -> int:
    return len(a) * (int(a.context().nvars()) + 16 + coefficient_bits(a) // 8)


def total(addends: Sequence[Polynomial]) -> Polynomial:
    """The sum of one or more."""
    if len(addends) < 2:
        return addends[0]
    half = len(addends) // 2
    a, b = addends if len(addends) == 2 else (total(addends[:half]), total(addends[half:]))
    if len(a) + len(b) > (2 * FEW_COPIES if type(a) is flint.fmpq_mpoly else LONG_SUM):
        admit_sum(a, b)
    return a + b


def admit_sum(a: Polynomial, b: Polynomial) -> None:
    terms = len(a) + len(b)
    bits = sum(coefficient_bits(side, len(side) <= FEW_COPIES) for side in (a, b))
    # Over QQ all coefficients are stored over one denominator, so one long one lengthens all.
    if bits > estimates.SHORT_COEFFICIENT_BITS and estimates.denominator(a) != estimates.denominator(b):
        admit_polynomial("this sum", a, terms, bits, terms * (1 + bits // 512))
    elif terms > LONG_SUM:
        longer = max(a, b, key=len)
        admit_polynomial("this sum", a, len(longer), coefficient_bits(longer), terms)


def product(a: Polynomial, b: Polynomial, is_low: bool = False) -> Polynomial:
    """`is_low` says that the degree of the result is known to be low, which saves looking."""
    m, n = len(a), len(b)
    if m + n <= 2 * FEW_COPIES and _are_short(a, b):
        return a * b
    # Each coefficient of the shorter side is copied once for each term of the longer.
    if (count := m * n) <= 1024 and coefficient_bits(a if m < n else b, True) < _SHORT_BITS:
        return a * b
    estimates.admit_product(a, b, is_low)
    if count < MANY_PRODUCTS or flint.ctx.threads != 1:
        return a * b
    # No thread outlives the product, so forking stays safe and `flint.ctx` is as it was.
    try:
        flint.ctx.threads = min(_spare_processors(), _MOST_THREADS)
        return a * b
    finally:
        flint.ctx.threads = 1


def _are_short(a: Polynomial, b: Polynomial) -> bool:
    """Whether the leading coefficients are."""
    if type(a) is flint.nmod_mpoly:
        return True
    return bool(a.leading_coefficient().height_bits() + b.leading_coefficient().height_bits() < _SHORT_BITS)


def _spare_processors() -> int:
    """Only one where the program is parallel already. FLINT's pool is also shared by all threads."""
    processes = sys.modules.get("multiprocessing")
    is_parallel = threading.active_count() > 1 or (processes and processes.parent_process())
    if is_parallel or free_memory() < _MEMORY_FOR_THREADS:
        return 1
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def multiple(a: Polynomial, scalar: Any) -> Polynomial:
    """The product with an integer, an fmpq or a residue."""
    if len(a) > _FEW_TERMS or (hasattr(scalar, "bit_length") and len(a) * scalar.bit_length() > 1 << 16):
        estimates.admit_product(a, a.context().constant(1) * scalar)
    return a * scalar


def power(a: Polynomial, exponent: int) -> Polynomial:
    if exponent < 2 or not a:
        return a**exponent
    prime = estimates.characteristic(a)
    if 0 < prime <= exponent and len(a) > 1:
        limits.require(
            "exponent_bits", (a.total_degree() * exponent).bit_length(), "the degree of this power"
        )
        # Modulo a prime p, (a + b)^p = a^p + b^p.
        parts, place = [], 1
        while exponent:
            exponent, digit = divmod(exponent, prime)
            parts.append(power(a, digit).inflate([place] * a.context().nvars()))
            place *= prime
        return reduce(product, parts)
    if exponent == 2 and len(a) > 1:
        return product(a, a)
    if prime and exponent > LOW_DEGREE and len(a) > 1 and sum(map(bool, a.degrees())) == 1:
        # FLINT would multiply by the base again and again, where squaring takes nearly linear time.
        return product(power(power(a, exponent // 2), 2), a ** (exponent % 2))
    estimates.admit_power(a, exponent)
    return a**exponent


def substitute(a: Polynomial, numbers: Mapping[int, Any]) -> Polynomial:
    """With numbers of the ground ring (int, fmpz or fmpq) in the places of some variables."""
    degrees, bits = a.degrees(), coefficient_bits(a, exactly=True)
    if not estimates.characteristic(a):
        for k, number in numbers.items():
            bits += int(degrees[k]) * (max(abs(number.numerator), number.denominator) - 1).bit_length()
    left = math.prod(int(degree) + 1 for k, degree in enumerate(degrees) if k not in numbers)
    work = len(a) * len(numbers) * (4 + estimates.multiplication_work(bits, bits) // 16)
    admit_polynomial("this value", a, min(len(a), left), bits, work)
    only = dense.sole_variable(a) if len(a) > LOW_DEGREE and not estimates.characteristic(a) else None
    if only is not None and only in numbers:
        return a.context().constant(dense.to_dense(a, only)(numbers[only]))
    return a.subs(numbers)


def quotient(a: Polynomial, b: Polynomial, degree: int | None = None) -> Polynomial | None:
    """a/b, or None if b does not divide a. A bound on the total degree of a saves working that out."""
    if len(b) > 1 and a:
        steps = int((degree or a.total_degree()) - b.total_degree())
        if steps < 0:
            return None
        if (steps > 2 or len(a) * len(b) > _FEW_TERMS) and not _admit_quotient(a, b, steps):
            return None
        is_long = min(steps, len(b)) >= _DENSE_DIVISION and not estimates.characteristic(a)
        if is_long and (variable := dense.sole_variable(a, b)) is not None:
            return _dense_quotient(a, b, variable)
    return plain_quotient(a, b)


def _dense_quotient(a: Polynomial, b: Polynomial, variable: int) -> Polynomial | None:
    above, below = dense.to_dense(a, variable), dense.to_dense(b, variable)
    # A division that fails builds far longer coefficients, and the values at a point foretell most failures.
    up, down = (side.numer() if type(a) is flint.fmpq_mpoly else side for side in (above, below))
    if (value := down(16) // down.content()) and up(16) % value:
        return None
    found = plain_quotient(above, below)
    return None if found is None else dense.from_dense(found, a.context(), variable)


def plain_quotient(a: Any, b: Any) -> Any:
    """The same with no estimate, for dense polynomials too."""
    try:
        return a / b
    except DomainError:
        return None


def _admit_quotient(a: Polynomial, b: Polynomial, steps: int) -> bool:
    """False if it turns out that there is no quotient."""
    variables = a.context().nvars()
    cells = multisets(steps, variables)
    # Each step of a division that fails can lengthen the coefficients.
    if cells * len(b) < _FEW_TERMS and (steps <= 16 or cells * steps * coefficient_bits(b, True) < 1 << 24):
        return True
    spans = [int(i - j) for i, j in zip(a.degrees(), b.degrees(), strict=True)]
    if min(spans) < 0:
        return False
    # A division can build a huge quotient before it fails, as that of x^60 + 1 by x - y - z - ... does.
    bits, divisor_bits = coefficient_bits(a), coefficient_bits(b)
    astray = multisets(max(spans), min(len(b) - 1, variables))
    has_many_terms = astray > 10 * _FEW_TERMS and (variables > 4 or steps > LOW_DEGREE)
    may_stray = has_many_terms or astray * steps * divisor_bits > 1 << 31 or estimates.has_high_degree(a)
    if may_stray and gcd(a, b).degrees() != b.degrees():
        return False
    terms = estimates.terms_of_quotient(a, b, spans)
    if terms > max(len(a), 1000):
        terms = min(terms, cofactors.cofactor_terms(a, b))
    # The quotient often has far fewer terms than the dividend.
    worst = terms * len(b) * estimates.multiplication_work(bits, divisor_bits)
    admit_polynomial("this quotient", a, terms, bits, len(a) + worst // 4)
    _clock.foresee(worst)
    return True


def division(a: Polynomial, b: Polynomial) -> tuple[Polynomial, Polynomial]:
    """`divmod`, for a divisor that is a monomial, or for polynomials in one variable."""
    steps = int(a.total_degree() - b.total_degree()) + 1
    if len(b) > 1 and (steps > 8 or (steps > 0 and (len(b) > LOW_DEGREE or not _are_short(a, b)))):
        bits = coefficient_bits(a, exactly=True)
        if not estimates.characteristic(a):
            # Each step can lengthen the coefficients.
            monic = b / b.leading_coefficient() if type(b) is flint.fmpq_mpoly else b
            bits += steps * (estimates.magnitude(monic) - 2).bit_length()
        work = steps * len(b) * estimates.multiplication_work(bits, coefficient_bits(b))
        admit_polynomial("this quotient", a, steps, bits, work)
        if min(steps, len(b)) >= _DENSE_DIVISION // 4 and (variable := dense.sole_variable(a, b)) is not None:
            whole, rest = divmod(dense.to_dense(a, variable), dense.to_dense(b, variable))
            return dense.from_dense(whole, a.context(), variable), dense.from_dense(
                rest, a.context(), variable
            )
    return divmod(a, b)  # type: ignore[no-any-return]


def gcd(a: Polynomial, b: Polynomial, degree: int | None = None) -> Polynomial:
    """A bound on the total degrees saves working them out, which can take longer than the gcd."""
    if len(a) < 2 or len(b) < 2 or (degree and _needs_no_estimate(a, b, degree)):
        return a.gcd(b)
    degree = int(max(a.total_degree(), b.total_degree()))
    if _needs_no_estimate(a, b, degree):
        return a.gcd(b)
    try:
        for side in (a, b):
            estimates.admit_dense_form(side, "this gcd", *estimates.gcd_work(side))
    except LimitError:
        if degree > 10 * estimates.MODERATE_DEGREE or not _coprime_in_each_variable(a, b):
            raise
        return a.term_content().gcd(b.term_content())
    # FLINT finds the cofactors too.
    for side, other in ((a, b), (b, a)):
        if (terms := cofactors.cofactor_terms(side, other)) > len(side):
            admit_polynomial("a cofactor in this gcd", a, terms, coefficient_bits(side), terms * len(other))
    return a.gcd(b)


def _needs_no_estimate(a: Polynomial, b: Polynomial, degree: int) -> bool:
    """Whether a gcd is tiny; or no clock runs, and even dense polynomials of this degree would be small."""
    if degree <= 16 and len(a) + len(b) < 128 and _are_short(a, b):
        return True
    if _clock.current() is not _clock.NO_LIMIT:
        return False
    cells = multisets(degree, a.context().nvars())
    if cells > min(_FEW_TERMS, limits.get("terms")):
        return False
    filled = len(a) + len(b) if degree <= LOW_DEGREE else cells
    return filled * (64 + coefficient_bits(a) + coefficient_bits(b)) < 1 << 24


def _coprime_in_each_variable(a: Polynomial, b: Polynomial) -> bool:
    """Proves that only a constant divides both, from gcds in each variable alone."""
    shared = [k for k, degrees in enumerate(zip(a.degrees(), b.degrees(), strict=True)) if min(degrees) > 0]
    if sum(map(bool, a.degrees())) < 2 and sum(map(bool, b.degrees())) < 2:
        return not shared
    return all((images := cofactors.at_a_point(a, b, k)) and gcd(*images).is_constant() for k in shared)


def factor(a: Polynomial) -> tuple[Any, list[tuple[Polynomial, int]]]:
    """The constant and the irreducible factors of a non-zero polynomial, short ones first.

    Factors are monic over a field, and primitive with a positive leading coefficient over ZZ.
    """
    factors = [
        (part if (unit := _unit(part)) == 1 else part / unit, int(exponent))
        for part, exponent in _irreducible_factors(a)
    ]
    if len(factors) > 1:
        factors.sort(key=lambda pair: (len(pair[0]), [-d for d in pair[0].degrees()], pair[0].coeffs()))
    return _unit(a), factors


def _unit(a: Polynomial) -> Any:
    """The constant by which to divide for the canonical form."""
    lead = a.leading_coefficient()
    return a.content() * (1 if lead > 0 else -1) if type(a) is flint.fmpz_mpoly else lead


def _irreducible_factors(a: Polynomial) -> list[tuple[Polynomial, int]]:
    """Up to constants."""
    ring = a.context()
    if a.is_constant():
        return []
    if len(a) < FEW_COPIES and a.total_degree() == 1:
        return [(a, 1)]
    if not (monomial := a.term_content()).is_constant():
        found = [(ring.gen(k), exponent) for k, exponent in enumerate(monomial.degrees()) if exponent]
        return found + _irreducible_factors(a / monomial)
    degrees = a.degrees()
    if 1 in degrees:
        # c x + d is irreducible once gcd(c, d) is taken out.
        for x in (ring.gen(k) for k, degree in enumerate(degrees) if degree == 1):
            if len(a // x) == 1:
                return [(a, 1)]
        common = gcd(*divmod(a, x))
        return [(a if common.is_constant() else quotient(a, common), 1), *_irreducible_factors(common)]
    if len(degrees) > _MANY_VARIABLES and 0 in degrees:
        # FLINT's time grows with the square of the number of variables, used or not.
        back = dict(enumerate(k for k, degree in enumerate(degrees) if degree))
        narrow = context(len(back), estimates.characteristic(a), type(a) is flint.fmpq_mpoly)
        found = _irreducible_factors(a.project_to_context(narrow, {old: new for new, old in back.items()}))
        return [(part.project_to_context(ring, back), exponent) for part, exponent in found]
    estimates.admit_dense_form(a, "this factorisation", *estimates.factoring_work(a))
    admit_polynomial("a factor of this polynomial", a, cofactors.factor_terms(a), coefficient_bits(a), 0)
    return flint_factors(a)


def bezout(a: Polynomial, b: Polynomial, variable: int) -> tuple[Polynomial, Polynomial]:
    """s and t for which s a + t b is a constant times the gcd. Both are non-zero, in this variable only."""
    ring, prime = a.context(), estimates.characteristic(a)
    m, n = int(a.total_degree()), int(b.total_degree())
    bits = prime.bit_length()
    work = 3000 * (m + n) * estimates.multiplication_work(bits, bits)
    if not prime:
        # The coefficients are minors of Sylvester's matrix, which FLINT finds one word prime at a time.
        bits = n * estimates.magnitude(a).bit_length() + m * estimates.magnitude(b).bit_length()
        work = (m + n) * (1 + bits // 64) * (20 + min(m, n) // 4 + bits // 256)
    admit_polynomial("this extended gcd", a, m + n, bits, work)
    first, second = (dense.to_dense(side, variable) for side in (a, b))
    if prime:
        _, s, t = first.xgcd(second)
    else:
        _, s, t = flint.fmpq_poly(first).xgcd(flint.fmpq_poly(second))
        scale = s.denom().lcm(t.denom())
        s, t = (s * scale).numer(), (t * scale).numer()
    return dense.from_dense(s, ring, variable), dense.from_dense(t, ring, variable)
