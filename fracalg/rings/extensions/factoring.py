"""Factors polynomials over an extension through their norms, which lie over its base (after Trager)."""

from __future__ import annotations

import random
from collections.abc import Iterator
from typing import Any

from fracalg import _clock, limits
from fracalg._flint import algebraic
from fracalg.errors import LimitError
from fracalg.rings.errors import MissingAbilityError
from fracalg.rings.extensions.field import from_dense, to_dense
from fracalg.rings.extensions.lifting import lifted_ring, lifted_terms
from fracalg.rings.extensions.simple import FiniteField, simple_extension
from fracalg.rings.subresultants import resultant
from fracalg.rings.towers import is_flat

_MOST_SHIFTS = 200


def factor_over_extension(ring: Any, a: Any) -> list[tuple[Any, int]]:
    """The primes of a raw polynomial whose coefficients lie in an extension, with their exponents."""
    field, degrees = ring.base, ring.degrees(a)
    if not any(degrees):
        return []
    if isinstance(field, FiniteField) and sum(degrees) == max(degrees):
        limits.require("terms", max(degrees), "the degree in this factorisation")
        monomials = [tuple(k if degree else 0 for degree in degrees) for k in range(max(degrees) + 1)]
        found = field.dense.factors([a.get(monomial, field.raw_zero) for monomial in monomials])
        return [(ring.from_terms(dict(zip(monomials, prime, strict=False))), e) for prime, e in found]
    own = field.polynomials
    if own.is_zero(own.derivative(from_dense(own, field.modulus), field.generator)):
        return _over_inseparable(ring, a)
    factors = []
    for prime in _primes(ring, a, 0):
        exponent = 0
        while (quotient := ring.divide(a, prime)) is not None:
            a, exponent = quotient, exponent + 1
        factors.append((prime, exponent))
    return factors


def _primes(ring: Any, a: Any, attempt: int) -> Iterator[Any]:
    """Each prime that occurs once in the norm belongs to one prime of a. Most shifts make all occur once."""
    _clock.allow()
    if ring.total_degree(a) == 1:
        yield a
        return
    if attempt > _MOST_SHIFTS:
        raise LimitError(
            f"{_MOST_SHIFTS} changes of variable did not factor this polynomial over {ring.base}"
        )
    name = min((degree, name) for degree, name in zip(ring.degrees(a), ring.names, strict=True) if degree)[1]
    shift, kept = _shift(ring, name, attempt), ring.generators()

    def moved(p: Any, by: Any) -> Any:
        return ring.substitute(p, ring, {**kept, name: ring.add(kept[name], by)}) if attempt else p

    shifted = moved(a, shift)
    found = _primes_of_norm(ring, shifted)
    for prime, exponent in found:
        part = a if attempt and len(found) == 1 else moved(ring.gcd(shifted, prime), ring.neg(shift))
        yield from [part] if exponent == 1 else _primes(ring, part, attempt + 1)


def _shift(ring: Any, name: str, attempt: int) -> Any:
    """A small field has too few numbers, so there the shifts are ever longer sums in the other names."""
    root = ring.generators()[ring.base.generator]
    if not ring.characteristic or attempt < 2:
        return ring.mul(ring.from_int(attempt), root)
    rng, others = random.Random(attempt), [raw for other, raw in ring.generators().items() if other != name]
    terms = [
        [ring.from_int(rng.randint(1, attempt)), *rng.choices(others, k=rng.randint(1, 2 + attempt // 4))]
        for _ in range(attempt)
    ]
    return ring.raw_sum(list(map(ring.raw_product, terms)))


def _primes_of_norm(ring: Any, a: Any) -> list[tuple[Any, int]]:
    """The norm is the product of the conjugates. Its primes are given as raw values of `ring`."""
    field = ring.base
    both, below = lifted_ring(ring), field.base[ring.names]
    norm = both.from_terms(lifted_terms(ring, a))
    copies = field.degree
    if both.degrees(norm)[0]:
        modulus = both.from_terms({(k, *(0 for _ in ring.names)): c for k, c in enumerate(field.modulus)})
        norm, copies = _eliminated(both, modulus, norm), 1
    found = below.factor(below.from_terms({monomial[1:]: c for monomial, c in both.terms(norm)}))
    return [(ring.embedding(below)(prime), exponent * copies) for prime, exponent in found]


def _eliminated(ring: Any, a: Any, b: Any) -> Any:
    """The resultant in the first variable, up to a unit."""
    if not is_flat(ring):
        return resultant(ring, a, b, 0)
    fractions = ring.fraction_field()
    a, b = (fractions.parts(fractions(ring.wrap(p)))[0] for p in (a, b))
    return ring.unwrap(fractions.ring.wrap(algebraic.resultant(a, b, 0)))


def _over_inseparable(ring: Any, a: Any) -> list[tuple[Any, int]]:
    """Here no norm is free of squares. So the generator changes places with a variable of the base."""
    field = ring.base
    names, ground = (field.generator, *field.base.variables), field.base.ground
    flat = ground[names].fraction_field()
    relation = flat(field.polynomials.wrap(from_dense(field.polynomials, field.modulus))).numerator
    for name in filter(relation.diff, field.base.variables):
        base = ground[[other for other in names if other != name]].fraction_field()
        twin = simple_extension(base, to_dense(base[(name,)], base[(name,)].unwrap(relation)), name)[
            ring.names
        ]
        found = twin.factor(twin.unwrap(ring.to_term(a)))
        return [(ring.unwrap(twin.to_term(prime)), exponent) for prime, exponent in found]
    raise MissingAbilityError(f"polynomials cannot be factored over the inseparable extension {field}")
