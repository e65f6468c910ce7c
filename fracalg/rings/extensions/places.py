"""Maps from a tower of domains into finite fields, where FLINT computes and numbers cannot grow."""

from __future__ import annotations

import math
import random
from functools import lru_cache
from typing import Any

from gmpy2 import mpz, next_prime

from fracalg._flint import algebraic
from fracalg.rings.base import Map
from fracalg.rings.extensions.field import Extension, levels
from fracalg.rings.extensions.roots import adjoined_roots, horner
from fracalg.rings.extensions.simple import NumberField, finite_field
from fracalg.rings.gaussian import ZZ_I
from fracalg.rings.integers import ZZ
from fracalg.rings.polynomials import PolynomialRing
from fracalg.rings.prime_fields import PrimeField

# In a field with this many bits, values at a random point seldom meet by chance.
_ENOUGH_BITS = 14


@lru_cache(maxsize=4096)
def place(domain: Any, index: int) -> tuple[Any, Map] | None:
    """A finite field and a homomorphism into it, which raises ZeroDivisionError at its poles.

    Variables get random values, and each generator a simple root. None if this index gives no such root.
    """
    if prime := domain.characteristic:
        degree = math.prod(level.degree for level in levels(domain))
        target = finite_field(prime, degree * math.ceil(_ENOUGH_BITS / (degree * math.log2(prime))))
    else:
        target = PrimeField(int(next_prime((1 << 62) + (index << 16))))
    try:
        return target, _homomorphism(domain, target, random.Random(index))
    except ZeroDivisionError:
        return None


def random_value(field: Any, rng: random.Random) -> Any:
    """Of a finite field."""
    if isinstance(field, Extension):
        return field.from_coefficients([random_value(field.base, rng) for _ in range(field.degree)])
    return field.from_int(rng.randrange(field.characteristic))


def _homomorphism(domain: Any, target: Any, rng: random.Random) -> Map:
    if domain is ZZ or isinstance(domain, PrimeField):
        return lambda a: target.from_int(int(a))
    if domain is ZZ_I:
        i, prime = (
            mpz(int(_simple_root(target, list(map(target.from_int, (1, 0, 1)))))),
            mpz(target.characteristic),
        )
        return lambda a: target.raw_one * int((a[0] + a[1] * i) % prime)
    if not isinstance(domain, Extension | PolynomialRing):
        whole = _homomorphism(domain.ring, target, rng)
        return lambda a: target.exact_div(*map(whole, domain.parts(a)))
    below = _homomorphism(domain.base, target, rng)
    if isinstance(domain, Extension):
        root = _simple_root(target, list(map(below, domain.modulus)))
        if isinstance(domain, NumberField):
            return algebraic.residues_at(root)
        return lambda a: horner(target, list(map(below, domain.coefficients(a))), root)
    point = [random_value(target, rng) for _ in domain.names]
    return lambda a: target.raw_sum(
        [target.raw_product([below(c), *map(target.pow, point, m)]) for m, c in domain.terms(a)]
    )


def _simple_root(field: Any, values: list[Any]) -> Any:
    """At a simple root the values without a pole factor uniquely, so a divisor's image divides the image."""
    slopes = [field.mul(field.from_int(k), value) for k, value in enumerate(values)][1:]
    for *_, root in adjoined_roots(field, values, False):
        if not field.is_zero(horner(field, slopes, root)):
            return root
    raise ZeroDivisionError
