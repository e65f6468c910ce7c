"""Random points of finite fields, and the values of rational functions there."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Sequence
from itertools import compress, count
from operator import mul
from typing import Any

from gmpy2 import next_prime

from fracalg._flint.residues import Residues, residues
from fracalg.fractions.factored.field import FunctionField

# FLINT's matrices are twice as quick modulo these primes as modulo those of a full word.
PRIME_BITS = 60
# In a smaller field, unlucky points would be common.
LEAST_ORDER = 1 << 30

# Not seeded, so that no input can be made to be unlucky every time.
chance = random.Random()


def random_prime() -> int:
    return int(next_prime((1 << PRIME_BITS - 1) + chance.getrandbits(PRIME_BITS - 2)))


def field_to_sample(characteristic: int) -> Residues:
    """Modulo a fresh prime; or in a given characteristic, extended until there are points enough."""
    prime = characteristic or random_prime()
    return residues(prime, next(degree for degree in count(1) if prime**degree >= LEAST_ORDER))


def random_point(field: Residues, variables: int) -> list[int]:
    """The codes of coordinates that are not zero."""
    return [chance.randrange(1, field.order) for _ in range(variables)]


class Values:
    """Evaluates some rational functions together, each of their monomials and factors once."""

    def __init__(self, field: FunctionField, functions: Iterable[Any]) -> None:
        monomials: dict[tuple[Any, ...], int] = {}
        factors: dict[tuple[Any, ...], int] = {}
        products: dict[tuple[Any, ...], int] = {}

        def number(polynomial: Any) -> int:
            places = tuple([monomials.setdefault(m, len(monomials)) for m in polynomial.monoms()])
            return factors.setdefault((places, tuple(map(int, polynomial.coeffs()))), len(factors))

        self._places = []
        for function in functions:
            scalar, above, below = field.factored_parts(function)
            powers = [(number(p), e) for p, e in above] + [(number(p), -e) for p, e in below]
            self._places.append(products.setdefault((field.scalar_parts(scalar), *powers), len(products)))
        self._monomials = [[(k, int(m[k])) for k in compress(count(), m)] for m in monomials]
        self._factors, self._products = list(factors), list(products)
        self._reduced: tuple[Any, ...] = (None,)

    def at(self, field: Residues, point: Sequence[Any]) -> list[Any]:
        """Raises ZeroDivisionError at a pole."""
        one, zero = field.one, field.zero
        if (reduced := self._reduced)[0] is not field:
            scalar = field.scalar
            coefficients = [(places, list(map(scalar, numbers))) for places, numbers in self._factors]
            scalars = [(_quotient(field, scalar(n), scalar(d)), powers) for (n, d), *powers in self._products]
            self._reduced = reduced = field, coefficients, scalars
        monomial = [math.prod([point[k] ** e for k, e in m], start=one) for m in self._monomials].__getitem__
        factors = [sum(map(mul, numbers, map(monomial, places)), zero) for places, numbers in reduced[1]]
        products = []
        for value, powers in reduced[2]:
            for k, exponent in powers:
                if exponent > 0:
                    value *= factors[k] if exponent == 1 else factors[k] ** exponent
                else:
                    value = _quotient(field, value, factors[k] ** -exponent)
            products.append(value)
        return [products[place] for place in self._places]

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_reduced": (None,)}


def _quotient(field: Residues, a: Any, b: Any) -> Any:
    if field.is_zero(b):
        raise ZeroDivisionError
    return a / b
