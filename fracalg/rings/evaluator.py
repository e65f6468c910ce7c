# cython: annotation_typing=False, freethreading_compatible=True
"""The values of one function on FLINT at many points, with all that does not depend on the point done once.

Threads may share an evaluator. What it remembers later is one ordinary attribute, stored in one step.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, cast

from fracalg._flint import dense, estimates, polynomials
from fracalg._flint.numbers import fmpq
from fracalg.rings import horner
from fracalg.rings.conversion import locate
from fracalg.rings.integers import UNCHECKED_BITS, ZZ

# A Horner scheme costs as much to build as this many values do without it.
_FEW_POINTS = 30
_MOST_NODES = 100_000
# Past this, Python's integers do most of the work in a scheme, and FLINT's are quicker.
_MOST_SCHEME_BITS = 400
_WORD_BITS = horner.WORD_BITS


class _Power:
    """Of a polynomial over ZZ or GF(p). A divisor has a negative exponent."""

    scheme = cast(Any, None)  # remembered
    over_rationals = cast(Any, None)  # remembered

    def __init__(self, polynomial: Any, exponent: int) -> None:
        self.exponent = exponent
        self.degree = max(int(polynomial.total_degree()), 0)
        self.bits = estimates.coefficient_bits(polynomial, True) + len(polynomial).bit_length()
        self.polynomial = polynomial


class Evaluator:
    """Of above/below times a product of powers of polynomials. Values lie in `target` if they can."""

    def __init__(
        self, target: Any, count: int, above: int, below: int, powers: list[tuple[Any, int]]
    ) -> None:
        self.target, self.field, self.prime = target, target.fraction_field(), target.characteristic
        self.count, self.above, self.below = count, above, below
        self.powers = [_Power(polynomial, exponent) for polynomial, exponent in powers]
        self.degree = sum([power.degree * abs(power.exponent) for power in self.powers])
        self.bits = sum([power.bits * abs(power.exponent) for power in self.powers])
        self.points_seen = 0

    def at(self, point: Sequence[Any]) -> Any:
        """None unless the point is one of numbers, is no pole, and gives a value too short for any limit."""
        if len(point) != self.count:
            return None
        largest = 1
        for number in point:
            if type(number) is not int:
                return self._at_other_numbers(point)
            largest |= abs(number)
        if self.prime:
            return self._residue(point)
        point_bits = largest.bit_length()
        if self.bits + self.degree * point_bits > UNCHECKED_BITS:
            return None
        has_schemes = self.points_seen == _FEW_POINTS
        self.points_seen = min(self.points_seen + 1, _FEW_POINTS)
        words = horner.point_of(point) if has_schemes and point_bits <= _WORD_BITS else None
        above, below = self.above, self.below
        for power in self.powers:
            value = _integer_value(power, point, words, point_bits)
            if power.exponent > 0:
                above *= value if power.exponent == 1 else value**power.exponent
            else:
                below *= value if power.exponent == -1 else value**-power.exponent
        if self.target is ZZ:
            return ZZ(above)
        return self.field(above, below) if below else None

    def _at_other_numbers(self, point: Sequence[Any]) -> Any:
        numbers, target = [], self.target
        for found in map(locate, point):
            if found is None or not (found[0] is ZZ or found[0] is self.field):
                return None
            numbers.append(found[0].as_rational(found[1]))
            target = target if found[0] is ZZ else self.field
        if all(number.denominator == 1 for number in numbers):
            value = self.at([int(number) for number in numbers])
            return None if value is None else target(value)
        return self._at_rationals([fmpq(int(q.numerator), int(q.denominator)) for q in numbers])

    def _at_rationals(self, point: list[Any]) -> Any:
        if self.bits + self.degree * sum([q.height_bits() for q in point]) > UNCHECKED_BITS:
            return None
        total = fmpq(self.above, self.below)
        for power in self.powers:
            if power.over_rationals is None:
                power.over_rationals = polynomials.over_rationals(power.polynomial)
            value = dense.evaluate(power.over_rationals, point)
            if not value and power.exponent < 0:
                return None
            total *= value**power.exponent
        return self.field(int(total.p), int(total.q))

    def _residue(self, point: Sequence[int]) -> Any:
        prime, total = self.prime, self.above
        if self.degree > UNCHECKED_BITS:
            return None
        point = [number % prime for number in point]
        for power in self.powers:
            value = int(power.polynomial(*point))
            if not value and power.exponent < 0:
                return None
            total = total * pow(value, power.exponent, prime) % prime
        return self.field.wrap(self.field.from_int(total))


def _integer_value(power: _Power, point: Sequence[int], words: Any, point_bits: int) -> Any:
    if words is not None and power.bits + power.degree * point_bits <= _MOST_SCHEME_BITS:
        scheme = power.scheme
        if scheme is None:
            power.scheme = scheme = _scheme(power.polynomial)
        if scheme is not False:
            return horner.value(scheme, words, point_bits)
    return int(dense.evaluate(power.polynomial, point))


def _scheme(polynomial: Any) -> Any:
    """False where there should be none."""
    degrees = polynomial.degrees()
    is_small = 0 < len(polynomial) * (len(degrees) + sum(degrees) // 8) <= _MOST_NODES
    if not (horner.COMPILED and is_small and len(degrees) <= estimates.LOW_DEGREE):
        return False
    return horner.Scheme([(tuple(map(int, monomial)), int(c)) for monomial, c in polynomial.terms()])
