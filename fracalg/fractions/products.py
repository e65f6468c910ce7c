# cython: annotation_typing=False
"""Rational functions over ZZ or GF(p), kept as products of factors that only gcds have split.

The sum and the product are those of `algorithms`, with a gcd that works factor by factor. Nothing here
factorises, and a product is multiplied out only when a sum needs it. products.pxd gives the C types under
which this source is compiled.
"""

from __future__ import annotations

from marshal import dumps
from typing import Any

from flint import fmpq

from fracalg._division import trial_quotient
from fracalg.rings import guards
from fracalg.rings.scalars import require_integer_size

# Up to this many terms, looking at a whole polynomial costs less than a gcd with it.
_SHORT = 48
_MANY_PAIRS = 24
_UNIT = fmpq(1)  # the usual scalar, told by identity


class Factor:
    """A polynomial that is not constant: primitive with a positive leading coefficient, or monic modulo p."""

    __slots__ = ("degree", "key", "polynomial", "tame", "value")

    def __init__(self, polynomial: Any, degree: Any) -> None:
        self.polynomial = polynomial
        self.degree = degree  # a bound on the total degree
        self.tame = degree == 1 or _is_tame(polynomial, degree)
        self.value: Any = None
        # A linear factor is prime, so it is either equal or coprime to another: its key tells which.
        self.key: Any = _linear_key(polynomial) if degree == 1 else None


class Product:
    """An immutable product of powers, each a pair (factor, exponent). Linear ones are found by their key.

    An expansion passes on to the products that are derived from it: if `known` is not None, the product
    is `known` times the powers in `pending`, whose exponents may be negative.
    """

    __slots__ = ("degree", "known", "linear", "others", "pending")

    def __init__(self, linear: dict[bytes, Any], others: list[Any], degree: Any) -> None:
        self.degree = degree  # a bound on the total degree
        self.linear = linear
        self.others = others
        self.known: Any = None
        self.pending: Any = None


class Ratio:
    """scalar * above / below, with above coprime to below. The scalar is an fmpq or a residue."""

    __slots__ = ("above", "below", "scalar")

    def __init__(self, scalar: Any, above: Product, below: Product) -> None:
        self.scalar = scalar
        self.above = above
        self.below = below


_ONE = Product({}, [], 0)


def _linear_key(polynomial: Any) -> bytes:
    """Bytes keep their hash. The polynomial's text would do, but python-flint 0.9 never frees it."""
    numbers = [int(c) for c in polynomial.coeffs()]
    numbers += [1 if degree else 0 for degree in polynomial.degrees()]
    return dumps(numbers, 2)  # later versions of the format also record which objects are shared


def _is_tame(polynomial: Any, degree: Any) -> bool:
    """Whether gcds and quotients need no size check."""
    return bool(degree <= guards.LOW_DEGREE or degree <= min(len(polynomial), guards.MODERATE_DEGREE))


def powers_of(a: Product) -> list[Any]:
    return [*a.linear.values(), *a.others]


def _count(a: Product) -> int:
    return len(a.linear) + len(a.others)


def _single(polynomial: Any, degree: Any) -> Product:
    """The product of one normalised polynomial. `degree` bounds its total degree, or is None."""
    exact = degree == 1 and len(polynomial) > 1
    if degree is None or not (exact or (len(polynomial) > _SHORT and _is_tame(polynomial, degree))):
        degree = int(polynomial.total_degree())
    if degree == 0:
        return _ONE
    if degree > 1 and len(polynomial) == 1:
        context, degrees = polynomial.context(), polynomial.degrees()
        return from_powers([(Factor(context.gen(k), 1), int(e)) for k, e in enumerate(degrees) if e])
    factor = Factor(polynomial, degree)
    return Product({factor.key: (factor, 1)}, [], 1) if degree == 1 else Product({}, [(factor, 1)], degree)


def raised(a: Product, exponent: Any) -> Product:
    return _times(_ONE, powers_of(a), exponent)


def from_powers(powers: list[Any]) -> Product:
    return _times(_ONE, powers, 1)


def _times(a: Product, powers: list[Any], scale: Any) -> Product:
    """a times each power to the `scale`. A factor that is taken out must be there."""
    if not powers:
        return a
    linear, others, degree = a.linear.copy(), a.others.copy(), a.degree
    for factor, exponent in powers:
        exponent = exponent * scale
        if factor.key is None:
            degree += exponent * _include(others, factor, exponent).degree
            continue
        degree += exponent
        entry = linear.get(factor.key)
        if entry is not None:
            exponent = exponent + entry[1]
        if exponent:
            linear[factor.key] = (factor, exponent)
        else:
            del linear[factor.key]
    if not linear and not others:
        return _ONE
    result = Product(linear, others, degree)
    if a.known is not None and len(a.pending) + len(powers) <= 2 + _count(result) // 2:
        result.known, result.pending = a.known, a.pending.copy()
        for factor, exponent in powers:
            _include(result.pending, factor, exponent * scale)
    return result


def _include(powers: list[Any], factor: Factor, exponent: Any) -> Any:
    """Add a power to a list. Gives the factor under which it is listed."""
    for index in range(len(powers)):
        other, own = powers[index]
        if other is factor or other.polynomial == factor.polynomial:
            if own + exponent:
                powers[index] = (other, own + exponent)
            else:
                del powers[index]
            return other
    powers.append((factor, exponent))
    return factor


def _multiply(a: Product, b: Product) -> Product:
    if _count(a) < _count(b):
        a, b = b, a
    result = _times(a, powers_of(b), 1)
    if a.known is not None and b.known is not None and _count(b) > 3:
        result.known, result.pending = a.known, [*a.pending, *b.pending, (Factor(b.known, 2), 1)]
    return result


def expand(ring: Any, a: Product) -> Any:
    """The product as one polynomial."""
    if a is _ONE:
        return ring.raw_one
    known, pending = a.known, a.pending
    if known is not None and not pending:
        return known
    polynomials = [] if known is None else [known]
    divisors: list[Any] = []
    for factor, exponent in powers_of(a) if known is None else pending:
        size = abs(exponent)
        polynomial = factor.polynomial
        if size != 1:
            polynomial = polynomial**size if len(polynomial) == 1 else ring.pow(polynomial, size)
        (polynomials if exponent > 0 else divisors).append(polynomial)
    if len(polynomials) == 2:
        known = guards.checked_product(polynomials[0], polynomials[1])
    else:
        known = polynomials[0] if len(polynomials) == 1 else ring.raw_product(polynomials)
    for polynomial in divisors:
        known = known / polynomial
    if _count(a) > 1 or known is not powers_of(a)[0][0].polynomial:
        a.pending, a.known = [], known
    return known


def split_common(ring: Any, a: Product, b: Product, cheaply: bool) -> tuple[Product, Product, Product]:
    """g, a/g and b/g for the gcd g; `cheaply`, for a common divisor that takes little work to find."""
    if a is _ONE or b is _ONE:
        return _ONE, a, b
    if a is b:
        return a, _ONE, _ONE
    shared = _same_powers(a, b) if _count(a) < _count(b) else _same_powers(b, a)
    if shared:
        a, b = _times(a, shared, -1), _times(b, shared, -1)
    if (
        (a.others or b.others)
        and a is not _ONE
        and b is not _ONE
        and not _coprime_at_once(ring, a, b, cheaply)
    ):
        a, b = _split_pairwise(ring, a, b, shared, cheaply)
    return from_powers(shared), a, b


def _same_powers(a: Product, b: Product) -> list[Any]:
    shared = []
    for factor, exponent in a.linear.values():
        entry = b.linear.get(factor.key)
        if entry is not None:
            shared.append((factor, min(exponent, entry[1])))
    for factor, exponent in a.others:
        for other, own in b.others:
            if other is factor or other.polynomial == factor.polynomial:
                shared.append((factor, min(exponent, own)))
    return shared


def _coprime_at_once(ring: Any, a: Product, b: Product, cheaply: bool) -> bool:
    """One gcd in place of many, where the expansions are at hand or in one variable."""
    if cheaply or len(a.others) * len(b.others) < _MANY_PAIRS:
        return False
    for side in (a, b):
        if side.known is None and _count(side) > 1 and len(ring.names) > 1:
            return False
        if side.degree > guards.LOW_DEGREE * _count(side):
            return False
    return bool(ring.gcd(expand(ring, a), expand(ring, b)).is_one())


def _split_pairwise(
    ring: Any, a: Product, b: Product, shared: list[Any], cheaply: bool
) -> tuple[Product, Product]:
    """Move to `shared` what the factors have in common. Linear factors that were equal are gone already."""
    before = len(shared)
    right = powers_of(b)
    linear = len(b.linear)  # so many at the start of `right` are coprime to the linear factors of a
    settled, waiting = [], powers_of(a)
    untouched = len(a.linear)
    while waiting:
        factor, exponent = power = waiting.pop()
        first = linear if len(waiting) < untouched else 0
        untouched = min(untouched, len(waiting))
        for index in range(first, len(right)):
            other, own = right[index]
            found = _split_factors(ring, factor, other, cheaply, len(right) + len(waiting) > 3)
            if found is not None:
                common, least = powers_of(found[0]), min(exponent, own)
                del right[index]
                linear -= index < linear
                shared += _scaled(common, least)
                waiting += _scaled(common, exponent - least) + _scaled(powers_of(found[1]), exponent)
                right += _scaled(common, own - least) + _scaled(powers_of(found[2]), own)
                break
        else:
            settled.append(power)
    return (a, b) if len(shared) == before else (from_powers(settled), from_powers(right))


def _scaled(powers: list[Any], scale: Any) -> list[Any]:
    return [(factor, exponent * scale) for factor, exponent in powers] if scale else []


def _split_factors(ring: Any, f: Factor, h: Factor, cheaply: bool, often: bool) -> Any:
    """The gcd of two factors and both cofactors, as products; None if they are coprime."""
    if f.key is not None:
        if h.key is not None:
            return (from_powers([(f, 1)]), _ONE, _ONE) if f.key == h.key else None
        found = _split_factors(ring, h, f, cheaply, often)
        return None if found is None else (found[0], found[2], found[1])
    short, tame = len(f.polynomial) <= _SHORT, f.tame and h.tame
    if cheaply and not (short and tame and len(h.polynomial) <= _SHORT):
        return None
    if h.key is not None and tame and (short or often) and not ring.characteristic:
        # h is primitive, so if it divides f, its value at an integer point divides that of f.
        if _value(ring, h) and _value(ring, f) % _value(ring, h):
            return None
        rest = ring.divide(f.polynomial, h.polynomial)
        return None if rest is None else (from_powers([(h, 1)]), _single(rest, f.degree - 1), _ONE)
    if not short and f.degree <= guards.LOW_DEGREE and len(f.polynomial) > 8 * max(len(h.polynomial), _SHORT):
        # A long sum is often a multiple of a known factor, and a trial division costs far less than a gcd.
        rest = trial_quotient(f.polynomial, h.polynomial)
        if rest is not None:
            return from_powers([(h, 1)]), _single(rest, f.degree - 1), _ONE
    common = f.polynomial.gcd(h.polynomial) if tame else ring.gcd(f.polynomial, h.polynomial)
    if common.is_one():
        return None
    return _single(common, None), _cofactor(ring, f, common), _cofactor(ring, h, common)


def _cofactor(ring: Any, f: Factor, divisor: Any) -> Product:
    if f.polynomial == divisor:
        return _ONE
    return _single(f.polynomial / divisor if f.tame else ring.divide(f.polynomial, divisor), f.degree - 1)


def _value(ring: Any, f: Factor) -> Any:
    if f.value is None:
        f.value = f.polynomial(*ring.probe)
    return f.value


def constant(scalar: Any) -> Ratio:
    return Ratio(scalar, _ONE, _ONE)


def integer(ring: Any, n: Any) -> Ratio:
    return constant(ring.base.from_int(n) if ring.characteristic else _UNIT if n == 1 else fmpq(n))


def has_unit_scalar(a: Ratio) -> bool:
    """A quick test, which may miss a scalar 1."""
    return a.scalar is _UNIT


def add_integer(ring: Any, a: Ratio, n: Any) -> Ratio:
    if n and a.scalar is _UNIT and a.below is _ONE:
        return from_polynomial(ring, expand(ring, a.above) + n, a.above.degree)
    return add(ring, a, integer(ring, n), False)


def from_polynomial(ring: Any, polynomial: Any, degree: Any) -> Ratio:
    if not polynomial:
        return constant(ring.base.raw_zero if ring.characteristic else fmpq())
    if ring.characteristic:
        scalar = ring.leading_coefficient(polynomial)
        return Ratio(scalar, _single(polynomial if scalar == 1 else polynomial * (1 / scalar), degree), _ONE)
    content = -polynomial.content() if polynomial.leading_coefficient() < 0 else polynomial.content()
    if content == 1:
        return Ratio(_UNIT, _single(polynomial, degree), _ONE)
    return Ratio(fmpq(content), _single(-polynomial if content == -1 else polynomial / content, degree), _ONE)


def add(ring: Any, a: Ratio, b: Ratio, subtract: bool) -> Ratio:
    scalar = -b.scalar if subtract else b.scalar
    if not a.scalar or not scalar:
        return Ratio(scalar, b.above, b.below) if scalar else a
    shared, below_a, below_b = split_common(ring, a.below, b.below, False)
    # Common factors of the numerators stay out of the sum, which keeps products such as minors factored.
    outside, above_a, above_b = split_common(ring, a.above, b.above, True)
    if above_a is above_b is below_a is below_b:
        scalar = _checked(a.scalar + scalar)
        return Ratio(scalar, a.above, a.below) if scalar else constant(scalar)
    p, q = a.scalar / scalar, 1
    if not ring.characteristic:
        p, q = p.p, p.q
        scalar = scalar if q == 1 else scalar / q
    right = _scaled_expansion(ring, above_b, below_a, q)
    if p == -1:
        total = right - _scaled_expansion(ring, above_a, below_b, 1)
    else:
        total = right + _scaled_expansion(ring, above_a, below_b, p)
    degree = max(above_a.degree + below_b.degree, above_b.degree + below_a.degree)
    inside = from_polynomial(ring, total, degree)
    if not total:
        return inside
    cancelled, above, rest = split_common(ring, inside.above, shared, False)
    if cancelled is _ONE and (shared is _ONE or _count(below_a) < 3):
        below = _multiply(b.below, below_a)
    else:
        below = _multiply(_multiply(below_a, below_b), rest)
    return Ratio(_checked(_scalar_product(scalar, inside.scalar)), _multiply(outside, above), below)


def _scaled_expansion(ring: Any, a: Product, b: Product, scale: Any) -> Any:
    """scale * a * b, multiplied out; the bare scale if it is all."""
    if a is _ONE or b is _ONE:
        if a is b:
            return scale
        polynomial = expand(ring, b if a is _ONE else a)
        return polynomial if scale == 1 else guards.checked_multiple(polynomial, scale)
    short, long = expand(ring, a), expand(ring, b)
    if len(short) > len(long):
        short, long = long, short
    return guards.checked_product(short if scale == 1 else guards.checked_multiple(short, scale), long)


def multiply(ring: Any, a: Ratio, b: Ratio, divide: bool) -> Ratio:
    """a*b or a/b; b is not zero for the latter."""
    scalar = a.scalar / b.scalar if divide and b.scalar is not _UNIT else _scalar_product(a.scalar, b.scalar)
    if not scalar:
        return constant(scalar)
    _, above_a, below_b = split_common(ring, a.above, b.above if divide else b.below, False)
    _, above_b, below_a = split_common(ring, b.below if divide else b.above, a.below, False)
    return Ratio(_checked(scalar), _multiply(above_a, above_b), _multiply(below_a, below_b))


def _scalar_product(a: Any, b: Any) -> Any:
    return a if b is _UNIT else b if a is _UNIT else a * b


def _checked(scalar: Any) -> Any:
    if scalar is not _UNIT and type(scalar) is fmpq and scalar.height_bits() > guards.SHORT_COEFFICIENT_BITS:
        require_integer_size(scalar.height_bits(), "a coefficient of this result")
    return scalar
