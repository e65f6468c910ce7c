"""Factors polynomials over the Gaussian integers through their norms, which FLINT factors (after Trager)."""

from __future__ import annotations

from itertools import count
from typing import Any

from fracalg.rings.gaussian import ZZ_I
from fracalg.rings.integers import ZZ


def gaussian_factors(polynomial: Any) -> list[tuple[Any, int]]:
    """The primes that are not constant, with their exponents, of an element of ZZ_I[...]."""
    ring, rest, found = polynomial.parent, polynomial.raw, []
    for rational_prime, _ in _norm(polynomial).factor():
        for prime in _split(ring(rational_prime)):
            exponent = 0
            while (quotient := ring.divide(rest, prime.raw)) is not None:
                rest, exponent = quotient, exponent + 1
            if exponent:
                found.append((prime, exponent))
    return found


def _norm(polynomial: Any) -> Any:
    """The product with the conjugate, as a polynomial over ZZ."""
    ring, terms = ZZ[polynomial.parent.names], polynomial.parent.terms(polynomial.raw)
    real, imaginary = (ring.wrap(ring.from_terms({m: c[k] for m, c in terms})) for k in (0, 1))
    return real * real + imaginary * imaginary


def _split(prime: Any) -> list[Any]:
    """A prime over ZZ stays one, or is the product of two conjugate primes."""
    degrees = prime.degrees()
    if any(degree % 2 for degree in degrees):
        return [prime]
    variable, (i,) = prime.parent.gens[degrees.index(max(degrees))], ZZ_I.gens
    # All but finitely many shifts give a norm without a square, whose primes then tell the factors apart.
    norms = ((k, _norm(prime.subs({variable: variable + k * i})).factor()) for k in count(1))
    shift, factors = next((k, found) for k, found in norms if all(exponent == 1 for _, exponent in found))
    if len(factors) == 1:
        return [prime]
    half = prime.gcd(prime.parent(factors[0][0]).subs({variable: variable - shift * i}))
    return [half, prime.exact_div(half)]
