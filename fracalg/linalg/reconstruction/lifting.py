"""From images modulo primes to functions with rational coefficients."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import Any

from gmpy2 import invert, mpq, mpz

from fracalg import limits
from fracalg._flint.residues import Residues
from fracalg.fractions.factored.field import FunctionField
from fracalg.linalg.jobs import Jobs
from fracalg.linalg.race import Steps
from fracalg.linalg.reconstruction.images import Function, Image, Monomial, Probe, UnluckyError

# A fraction is taken for a residue once it is so many bits shorter than the modulus.
_SPARE_BITS = 16
_MOST_FAILURES = 30
# A wrong candidate mostly needs more primes; but one wrong image would spoil all remainders for good.
_FAILURES_BEFORE_A_FRESH_START = 4

Shape = tuple[tuple[Monomial, ...], ...]


def reconstruction(
    field: FunctionField,
    variables: int,
    probe: Probe,
    is_right: Callable[[list[Any]], Steps[bool]],
    draw_field: Callable[[], Residues],
    jobs: Jobs,
) -> Steps[list[Any] | None]:
    """The first candidate that is right; None if the luck stays bad. Only the first `variables` occur."""
    # An unlucky prime shows in other monomials, and so does not spoil what the others have found.
    by_shape: dict[Shape, _Remainders] = {}
    failures = samples = primes = 0
    # Each prime that agrees with an earlier one earns one more try.
    while failures <= _MOST_FAILURES + sum(known.primes - 1 for known in by_shape.values()):
        primes += 1
        limits.require(
            "samples", primes, "the number of primes for these coefficients, if they are rational,"
        )
        image = Image(draw_field(), variables, probe, jobs, samples)
        try:
            functions = yield from image.functions()
            numbers: list[Any] | None = (codes := _codes(image.field, functions))
        except UnluckyError:
            failures += 1
            continue
        finally:
            samples += image.samples
        shape = tuple(map(tuple, chain(*functions)))
        if not field.characteristic:
            failures += bool(by_shape) and shape not in by_shape
            numbers = yield from by_shape.setdefault(shape, _Remainders()).fractions(image.field.prime, codes)
        if numbers is not None:
            candidate = yield from _built(field, shape, iter(numbers))
            if (yield from is_right(candidate)):
                return candidate
            failures += 1
            if not failures % _FAILURES_BEFORE_A_FRESH_START:
                by_shape.pop(shape, None)
    return None


def _codes(field: Residues, functions: list[Function]) -> list[int]:
    """The coefficients, which must lie in the prime field."""
    codes = [field.encode(c) for side in chain(*functions) for c in side.values()]
    if max(codes, default=0) >= field.prime:
        raise UnluckyError
    return codes


class _Remainders:
    """Numbers that are known modulo a growing product of primes."""

    def __init__(self) -> None:
        self.primes, self._next_look = 0, 1
        self._modulus = mpz(1)
        self._residues: list[Any] = []

    def fractions(self, prime: int, residues: list[int]) -> Steps[list[Any] | None]:
        """Take in one more prime, and give short fractions with all these remainders, if there are such."""
        modulus = self._modulus
        if modulus % prime == 0:
            return None
        inverse, known = invert(modulus, prime), self._residues or [0] * len(residues)
        self._residues = [
            a + (b - a) * inverse % prime * modulus for a, b in zip(known, residues, strict=True)
        ]
        self._modulus = modulus = modulus * prime
        self.primes += 1
        if self.primes < self._next_look:
            return None
        self._next_look += 1 + self.primes // 5
        found, below = [], mpz(1)
        for residue in self._residues:
            # Neighbours mostly share their denominator, and then need no Euclid.
            above = (residue * below + modulus // 2) % modulus - modulus // 2
            if above.bit_length() + below.bit_length() + _SPARE_BITS > modulus.bit_length():
                if (number := _short_fraction(residue, modulus)) is None:
                    return None
                above, below = number.numerator, number.denominator
                yield None
            found.append(mpq(above, below))
        return found


def _short_fraction(residue: Any, modulus: Any) -> Any:
    """Euclid's algorithm meets it just before a long quotient (Monagan's form of Wang's method)."""
    spare = _SPARE_BITS + modulus.bit_length().bit_length()
    before, above, below_before, below = modulus, residue, mpz(0), mpz(1)
    while before.bit_length() - above.bit_length() <= spare:
        if not above:
            return None
        quotient, rest = divmod(before, above)
        before, above, below_before, below = above, rest, below, below_before - quotient * below
    return mpq(above, below)


def _built(field: FunctionField, shape: Shape, numbers: Iterator[Any]) -> Steps[list[Any]]:
    context, sides = field.ring.context, []
    built: dict[Any, Any] = {}
    for monomials in shape:
        coefficients = tuple(islice(numbers, len(monomials)))
        if (monomials, coefficients) not in built:
            scale = math.lcm(*(c.denominator for c in coefficients))
            terms = {m or (0,): int(c * scale) for m, c in zip(monomials, coefficients, strict=True)}
            built[monomials, coefficients] = field.from_polynomial(context.from_dict(terms)) / scale
            yield None
        sides.append(built[monomials, coefficients])
    return [above / below for above, below in zip(sides[::2], sides[1::2], strict=True)]
