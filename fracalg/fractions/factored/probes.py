# cython: annotation_typing=False, freethreading_compatible=True
"""Shows factors over ZZ to be coprime from their values at one large integer point, the ring's `probe`.

The value of a common divisor divides the gcd of the values. So there is none if that gcd is less than the
value of any divisor can be. False means only that nothing was shown.
"""

from __future__ import annotations

from typing import Any

from fracalg._flint import estimates
from fracalg.fractions.factored import products
from fracalg.fractions.factored.products import Factor
from fracalg.rings.flint_polynomials import PROBE_BITS

_LOW_DEGREE = 6


def show_coprime(ring: Any, f: Factor, h: Factor, factors_in_play: int) -> bool:
    if ring.characteristic:
        return False
    if f.degree < h.degree:
        f, h = h, f
    if f.key is not None or not _is_small(h):
        return False
    # The value of a long polynomial repays its cost only over several tests.
    if not _is_small(f) and (h.key is None or not _is_worth_a_value(f, factors_in_play)):
        return False
    value, own = _value(ring, f), _value(ring, h)
    if h.key is not None:  # it is prime
        return bool(own and value % own)
    return bool(own and own.gcd(value).bit_length() <= _floor(ring, h))


def _is_small(f: Factor) -> bool:
    return bool(f.key is not None or (f.degree <= _LOW_DEGREE and len(f.polynomial) <= products.TINY))


def _is_worth_a_value(f: Factor, factors_in_play: int) -> bool:
    terms = len(f.polynomial)
    if terms > products.SHORT and factors_in_play <= 3:
        return False
    return bool(f.degree <= estimates.LOW_DEGREE or f.degree <= terms <= estimates.MODERATE_DEGREE)


def _value(ring: Any, f: Factor) -> Any:
    value = f.probe_value
    if value is None:
        f.probe_value = value = f.polynomial(*ring.probe)
    return value


def _floor(ring: Any, f: Factor) -> Any:
    """A number b such that each divisor of f but a constant has a value of at least 2^b.

    If f = g c with g not constant, then c has a degree d below that of f. In n variables, the sum of the
    absolute coefficients of c is at most (n + 1)^d times its Mahler measure, which is at most that of f, and
    that at most the same sum for f. This bounds the value of c from above, and so that of g from below.
    """
    floor = f.probe_floor
    if floor is None:
        height = 0
        for coefficient in f.polynomial.coeffs():
            height = max(height, coefficient.bit_length())
        step = PROBE_BITS + len(ring.probe).bit_length()
        cofactor = height + len(f.polynomial).bit_length() + (f.degree - 1) * step
        f.probe_floor = floor = _value(ring, f).bit_length() - 1 - cofactor
    return floor
