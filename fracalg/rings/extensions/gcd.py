"""The gcd of polynomials over an extension or the Gaussian integers, from their images over finite fields.

Where the leading terms survive, the gcd of the images is a multiple of the image of the gcd. So a common
divisor that is as large as the gcd of the images is the gcd, however it was guessed.
"""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any

from fracalg import _clock
from fracalg._flint import algebraic, polynomials
from fracalg.rings.extensions.field import Extension
from fracalg.rings.extensions.places import place, random_value
from fracalg.rings.gaussian import ZZ_I
from fracalg.rings.polynomials import Monomial
from fracalg.rings.subresultants import content

Terms = dict[Monomial, Any]

# The number of places to try where some fields have no good one at all.
_PLACES = 60
# Past this many terms, a dense image costs more than subresultants of sparse polynomials do.
_MOST_DENSE_TERMS = 20_000
# Up to this length, a gcd in one variable needs no estimate.
_SHORT = 200


def modular_gcd(ring: Any, a: Terms, b: Terms) -> Terms | None:
    """A gcd of two polynomials, neither a monomial. None leaves it to subresultants."""
    base = ring.base
    for guess in _guesses(ring, a, b):
        is_constant = not any(max(guess))
        if base is ZZ_I and not is_constant:
            guess = ring.exact_div(guess, ring.constant(content(base, guess.values())))
        if is_constant or all(p is guess or ring.divide(p, guess) is not None for p in (a, b)):
            if base is ZZ_I and (common := content(base, [*b.values(), *a.values()])) != base.raw_one:
                return dict(ring.mul(guess, ring.constant(common)))
            return guess
    return None


def _guesses(ring: Any, a: Terms, b: Terms) -> Iterator[Terms]:
    """Each is at least as large as the gcd."""
    field, is_function_field = ring.base, bool(ring.base._parameters)
    lattice = None
    for index in range(_PLACES) if is_function_field or field.characteristic else itertools.count():
        _clock.allow()
        if not (found := _images(field, index, a, b)):
            continue
        target, image_of, images = found
        common = None if isinstance(target, Extension) else _prime_field_gcd(target, images)
        degrees = _degrees(common) if common else _degree_bounds(target, images, rng := random.Random(index))
        if not any(degrees):
            yield ring.raw_one
        yield from (p for p in (a, b) if _degrees(p) == degrees)
        if is_function_field or (not common and math.prod(d + 1 for d in degrees) > _MOST_DENSE_TERMS):
            return
        basis = _basis(field)
        try:
            basis_images = list(map(image_of, basis))
        except ZeroDivisionError:
            continue
        if field.characteristic:
            common = common or target.dense.gcd(images, degrees, [random_value(target, rng) for _ in degrees])
            rows = algebraic.coordinates(basis_images, common, field.characteristic)
        else:
            assert common
            if lattice is None or max(common) < max(lattice.values):
                lattice = algebraic.Congruences(len(basis))
            elif max(common) > max(lattice.values):
                continue
            if lattice.primes > max(_PLACES, len(a) * len(b)) or len(basis) > len(a) * len(b):
                return  # short polynomials with long numbers, or a large lattice: subresultants cost less
            lattice.add(target.characteristic, basis_images, common)
            rows = lattice.small_solutions()
        if rows and _degrees(rows) == degrees:
            # A guess counts only up to a constant, and the Gaussian integers cannot divide.
            multiple = math.lcm(*(divisor for _, divisor in rows.values()))
            yield ring.from_terms(
                {
                    m: _combination(field, [n * (multiple // divisor) for n in scales])
                    for m, (scales, divisor) in rows.items()
                }
            )


def _images(field: Any, index: int, a: Terms, b: Terms) -> tuple[Any, Any, list[Terms]] | None:
    """None at a place where a coefficient has a pole or a zero."""
    with suppress(ZeroDivisionError):
        if found := place(field, index):
            target, image_of = found
            images = [dict(zip(p, map(image_of, p.values()), strict=True)) for p in (a, b)]
            if all(all(image.values()) for image in images):
                return target, image_of, images
    return None


def _degrees(a: Terms) -> list[int]:
    return list(map(max, zip(*a, strict=True)))


def _prime_field_gcd(field: Any, images: list[Terms]) -> Terms:
    count, prime = len(max(images[0])), field.characteristic
    lengths = [max(image)[0] + 1 for image in images]
    if count == 1 and max(lengths) <= _SHORT:
        a, b = ([image.get((k,), 0) for k in range(n)] for image, n in zip(images, lengths, strict=True))
        make = algebraic.dense_polynomials(prime)
        return {(k,): c for k, c in enumerate(make(a).gcd(make(b)).coeffs()) if c}
    common = polynomials.gcd(*map(polynomials.context(count, prime).from_dict, images))
    return {tuple(map(int, monomial)): c for monomial, c in common.terms()}


def _degree_bounds(field: Any, images: list[Terms], rng: random.Random) -> list[int]:
    """For the gcd in each variable, with random values for the others."""
    bounds, highest = list(map(min, *map(_degrees, images))), _degrees(images[0])
    point = [random_value(field, rng) for _ in bounds]
    for k, bound in enumerate(bounds):
        if bound:
            a, b = (field.dense.on_curve(p, [int(j == k) for j in range(len(bounds))], point) for p in images)
            if a.degree() == highest[k]:
                bounds[k] = min(bound, int(a.gcd(b).degree()))
    return bounds


@lru_cache(maxsize=64)
def _basis(field: Any) -> list[Any]:
    """Over the prime field, of a tower without variables."""
    if not isinstance(field, Extension):
        return [field.raw_one, *field.generators().values()]
    root = field.generators()[field.generator]
    below = list(map(field.from_base, _basis(field.base)))
    return [field.mul(field.pow(root, k), value) for k in range(field.degree) for value in below]


def _combination(field: Any, scales: list[int]) -> Any:
    return field.raw_sum(
        [field.mul(field.from_int(n), v) for n, v in zip(scales, _basis(field), strict=True) if n]
    )
