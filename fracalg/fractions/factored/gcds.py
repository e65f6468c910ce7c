# cython: annotation_typing=False, freethreading_compatible=True
"""What two products have in common. Each split gives that part, and what is left of either product."""

from __future__ import annotations

from typing import Any

from fracalg._flint import estimates, polynomials
from fracalg.fractions.factored import probes, products
from fracalg.fractions.factored.products import Factor, Product

_MANY_PAIRS = 24


def split_gcd(ring: Any, a: Product, b: Product) -> tuple[Product, Product, Product]:
    """g, a/g and b/g for the gcd g."""
    equal, a, b = split = split_equal_factors(a, b)
    if _are_plainly_coprime(a, b) or _have_coprime_expansions(ring, a, b):
        return split
    common, a, b = _split_pairwise(ring, a, b)
    return products.multiply(equal, common), a, b


def split_cheap_divisor(ring: Any, a: Product, b: Product) -> tuple[Product, Product, Product]:
    """The same for a common divisor that takes little work: large factors count only if they are equal."""
    equal, a, b = split = split_equal_factors(a, b)
    if _are_plainly_coprime(a, b):
        return split
    large_a, large_b = _large_powers(a), _large_powers(b)
    if len(large_a) == products.count(a) or len(large_b) == products.count(b):
        return split
    a, b = products.times_powers(a, large_a, -1), products.times_powers(b, large_b, -1)
    common, a, b = _split_pairwise(ring, a, b)
    if common is products.ONE:
        return split
    a, b = products.times_powers(a, large_a, 1), products.times_powers(b, large_b, 1)
    return products.multiply(equal, common), a, b


def _large_powers(a: Product) -> list[Any]:
    return [
        (f, e) for f, e in a.others if len(f.polynomial) > products.SHORT or f.degree > estimates.LOW_DEGREE
    ]


def split_equal_factors(a: Product, b: Product) -> tuple[Product, Product, Product]:
    if a is products.ONE or b is products.ONE:
        return products.ONE, a, b
    if a is b:
        return a, products.ONE, products.ONE
    few, many = (a, b) if products.count(a) < products.count(b) else (b, a)
    shared = []
    for factor, exponent in few.linear.values():
        if (entry := many.linear.get(factor.key)) is not None:
            shared.append((factor, min(exponent, entry[1])))
    for factor, exponent in few.others:
        for other, own in many.others:
            if other is factor or other.polynomial == factor.polynomial:
                shared.append((factor, min(exponent, own)))
    a, b = products.times_powers(a, shared, -1), products.times_powers(b, shared, -1)
    return products.from_powers(shared), a, b


def _are_plainly_coprime(a: Product, b: Product) -> bool:
    """For products without equal factors."""
    return a is products.ONE or b is products.ONE or not (a.others or b.others)


def _have_coprime_expansions(ring: Any, a: Product, b: Product) -> bool:
    """One gcd in place of many. It is tried where the expansions are at hand, or in one variable."""
    if len(a.others) * len(b.others) < _MANY_PAIRS:
        return False
    for side in (a, b):
        if side.partial_expansion is None and products.count(side) > 1 and len(ring.names) > 1:
            return False
        if side.degree > estimates.LOW_DEGREE * products.count(side):
            return False
    return bool(polynomials.gcd(products.expand(ring, a), products.expand(ring, b)).is_one())


def _split_pairwise(ring: Any, a: Product, b: Product) -> tuple[Product, Product, Product]:
    """Each power of a meets those of b. Two that share something give way to their pieces, which meet again.

    The linear factors that a and b began with are coprime. They lead both lists, and skip each other.
    """
    left, right = products.powers_of(a), products.powers_of(b)
    left_linear, right_linear = len(a.linear), len(b.linear)
    shared: list[Any] = []
    settled = []
    while left:
        factor, exponent = power = left.pop()
        first = right_linear if len(left) < left_linear else 0
        left_linear = min(left_linear, len(left))
        for index in range(first, len(right)):
            other, own = right[index]
            if probes.show_coprime(ring, factor, other, len(left) + len(right)):
                continue
            if (found := _split_factors(factor, other)) is not None:
                common, least = found[0], min(exponent, own)
                del right[index]
                right_linear -= index < right_linear
                shared += _scaled_powers(common, least)
                left += _scaled_powers(common, exponent - least) + _scaled_powers(found[1], exponent)
                right += _scaled_powers(common, own - least) + _scaled_powers(found[2], own)
                break
        else:
            settled.append(power)
    if not shared:
        return products.ONE, a, b
    return products.from_powers(shared), products.from_powers(settled), products.from_powers(right)


def _scaled_powers(a: Product, scale: Any) -> list[Any]:
    return [(factor, exponent * scale) for factor, exponent in products.powers_of(a)] if scale else []


def _split_factors(f: Factor, h: Factor) -> Any:
    """The split of two factors; None if they are coprime."""
    if f.key is not None and h.key is not None:
        return (products.from_powers([(f, 1)]), products.ONE, products.ONE) if f.key == h.key else None
    if f.key is not None:
        found = _split_factors(h, f)
        return None if found is None else (found[0], found[2], found[1])
    if _is_likely_multiple(f, h):
        rest = polynomials.quotient(f.polynomial, h.polynomial, f.degree)
        if rest is not None:
            return products.from_powers([(h, 1)]), products.from_normalised(rest, f.degree - 1), products.ONE
        if h.key is not None:
            return None
    common = polynomials.gcd(f.polynomial, h.polynomial, max(f.degree, h.degree))
    if common.is_one():
        return None
    return products.from_normalised(common, None), _cofactor(f, common), _cofactor(h, common)


def _is_likely_multiple(f: Factor, h: Factor) -> bool:
    """Then a trial division comes first, as it costs far less than a gcd."""
    if h.key is not None and h.probe_value is not None and f.probe_value is not None:
        return True
    # A long sum is often a multiple of a known factor.
    is_long = len(f.polynomial) > 8 * max(len(h.polynomial), products.SHORT)
    return bool(is_long and f.degree <= estimates.LOW_DEGREE)


def _cofactor(f: Factor, divisor: Any) -> Product:
    if f.polynomial == divisor:
        return products.ONE
    return products.from_normalised(polynomials.quotient(f.polynomial, divisor, f.degree), f.degree - 1)
