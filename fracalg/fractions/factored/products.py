# cython: annotation_typing=False, freethreading_compatible=True
"""Products of powers of polynomials. A power is a pair (factor, exponent).

Threads may share them. What is remembered later is one ordinary attribute, which Python stores in one step;
so it is no C field in products.pxd.
"""

from __future__ import annotations

from marshal import dumps
from typing import Any, cast

from fracalg._flint import estimates, polynomials

# Up to this many terms, looking at a whole polynomial costs less than a gcd with it.
SHORT = 48
TINY = 10  # and up to this many, so does its value at a point
_FEW_PRODUCTS = 4 * estimates.FEW_COPIES


class Factor:
    """A polynomial that is not constant: primitive with a positive leading coefficient, or monic modulo p."""

    probe_value = cast(Any, None)  # remembered: its value at the ring's `probe`
    probe_floor = cast(Any, None)  # remembered: a bound on the values of its divisors there

    def __init__(self, polynomial: Any, degree: Any) -> None:
        self.polynomial = polynomial
        self.degree = degree  # a bound on the total degree
        # A linear factor is prime, so it is either equal or coprime to another: its key tells which.
        self.key: Any = _linear_key(polynomial) if degree == 1 else None


class Product:
    """The powers of linear factors, by their keys, and a list of the other powers. Neither changes."""

    # Remembered: a polynomial, and the powers that it still lacks to be this product, with negative exponents
    # for those that it has in excess. So a product that differs little from an expanded one expands cheaply.
    partial_expansion = cast(Any, None)

    def __init__(self, linear: dict[bytes, Any], others: list[Any], degree: Any) -> None:
        self.linear = linear
        self.others = others
        self.degree = degree  # a bound on the total degree


ONE = Product({}, [], 0)  # the only empty product


def _linear_key(polynomial: Any) -> bytes:
    """Bytes keep their hash, and compare without a call to Python."""
    numbers = [int(c) for c in polynomial.coeffs()]
    numbers += [1 if degree else 0 for degree in polynomial.degrees()]
    return dumps(numbers, 2)  # later versions of the format also record which objects are shared


def has_modest_degree(polynomial: Any, degree: Any) -> bool:
    """Whether the degree is low, or at least no higher than the number of terms."""
    return bool(degree <= estimates.LOW_DEGREE or degree <= min(len(polynomial), estimates.MODERATE_DEGREE))


def powers_of(a: Product) -> list[Any]:
    """A new list."""
    powers = []
    for power in a.linear.values():
        powers.append(power)
    powers += a.others
    return powers


def count(a: Product) -> int:
    return len(a.linear) + len(a.others)


def from_normalised(polynomial: Any, degree: Any) -> Product:
    """For 1, or a polynomial that is normalised as a factor is. `degree` bounds its degree, or is None."""
    terms = len(polynomial)
    if degree is None or not (
        (degree == 1 and terms > 1) or (terms > TINY and has_modest_degree(polynomial, degree))
    ):
        degree = int(polynomial.total_degree())
    if degree == 0:
        return ONE
    if degree > 1 and terms == 1:
        context, degrees = polynomial.context(), polynomial.degrees()
        return from_powers([(Factor(context.gen(k), 1), int(e)) for k, e in enumerate(degrees) if e])
    factor = Factor(polynomial, degree)
    if degree == 1:
        return Product({factor.key: (factor, 1)}, ONE.others, 1)
    return Product(ONE.linear, [(factor, 1)], degree)


def from_powers(powers: list[Any]) -> Product:
    return times_powers(ONE, powers, 1)


def raised(a: Product, exponent: Any) -> Product:
    return times_powers(ONE, powers_of(a), exponent)


def times_powers(a: Product, powers: list[Any], scale: Any) -> Product:
    """a times each power to the `scale`. A factor that is taken out must be there."""
    if not powers:
        return a
    linear, others, degree = a.linear, a.others, a.degree
    for factor, exponent in powers:
        exponent = exponent * scale
        if factor.key is None:
            others = others.copy() if others is a.others else others
            degree += exponent * _include(others, factor, exponent).degree
            continue
        degree += exponent
        linear = linear.copy() if linear is a.linear else linear
        entry = linear.get(factor.key)
        if entry is not None:
            exponent = exponent + entry[1]
        if exponent:
            linear[factor.key] = (factor, exponent)
        else:
            del linear[factor.key]
    if not linear and not others:
        return ONE
    result = Product(linear, others, degree)
    partial = None if a is ONE else a.partial_expansion
    if partial is not None and len(partial[1]) + len(powers) <= 2 + count(result) // 2:
        lacking = list(partial[1])
        for factor, exponent in powers:
            _include(lacking, factor, exponent * scale)
        result.partial_expansion = partial[0], lacking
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


def multiply(a: Product, b: Product) -> Product:
    if count(a) < count(b):
        a, b = b, a
    if b is ONE:
        return a
    result = times_powers(a, powers_of(b), 1)
    if count(b) > 3:
        left, right = a.partial_expansion, b.partial_expansion
        if left is not None and right is not None:
            result.partial_expansion = left[0], [*left[1], *right[1], (Factor(right[0], b.degree), 1)]
    return result


def times(a: Any, b: Any) -> Any:
    """Of two polynomials. Their coefficients were looked at when they became factors."""
    return a * b if len(a) * len(b) <= _FEW_PRODUCTS else polynomials.product(a, b)


def expand(ring: Any, a: Product) -> Any:
    """The product as one polynomial."""
    if a is ONE:
        return ring.raw_one
    if count(a) == 1:
        factor, exponent = (a.others or powers_of(a))[0]
        if exponent == 1:
            return factor.polynomial
    partial = a.partial_expansion
    if partial is not None and not partial[1]:
        return partial[0]
    multipliers = [] if partial is None else [partial[0]]
    divisors: list[Any] = []
    degree = a.degree
    for factor, exponent in powers_of(a) if partial is None else partial[1]:
        power, size = factor.polynomial, abs(exponent)
        if size != 1:
            power = power**size if len(power) == 1 else polynomials.power(power, size)
        (multipliers if exponent > 0 else divisors).append(power)
        degree += 0 if exponent > 0 else size * factor.degree
    if len(multipliers) == 2:
        expansion = times(multipliers[0], multipliers[1])
    else:
        expansion = multipliers[0] if len(multipliers) == 1 else ring.raw_product(multipliers)
    for divisor in divisors:
        expansion = polynomials.quotient(expansion, divisor, degree)
    a.partial_expansion = expansion, ()
    return expansion
