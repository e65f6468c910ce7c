"""Reconstruction in one variable, and the sums of geometric sequences, over a finite field."""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul
from typing import Any

from fracalg._flint.residues import Residues


class Nodes:
    """Distinct points n of a field, and the product M of all x - n."""

    def __init__(self, field: Residues, points: Sequence[Any]) -> None:
        self.field, self.points = field, points
        level = [field.polynomial([-point, field.one]) for point in points]
        self._tree = []
        while len(level) > 1:
            self._tree.append(level)
            level = [*map(mul, level[::2], level[1::2]), *level[len(level) & ~1 :]]
        (self._product,) = level
        slope = self._product.derivative()
        self._weights = [1 / slope(point) for point in points]

    def _partial_fractions(self, residues: Sequence[Any]) -> Any:
        """M times the sum of each residue over its x - n."""
        parts = list(residues)
        for level in self._tree:
            pairs = range(0, len(level) - 1, 2)
            sums = [level[k + 1] * parts[k] + level[k] * parts[k + 1] for k in pairs]
            parts = sums + parts[2 * len(sums) :]
        return parts[0] if self._tree else self.field.polynomial(parts)

    def rational_function(self, values: Sequence[Any], spare: int) -> tuple[Any, Any] | None:
        """The coprime numerator and denominator with these values, if `spare` fewer would determine them.

        Euclid's algorithm on M and the interpolating polynomial meets them just before a long quotient.
        """
        before, above = self._product, self._partial_fractions(list(map(mul, values, self._weights)))
        below_before, below = self.field.polynomial([]), self.field.polynomial([self.field.one])
        while before.degree() - above.degree() <= spare:
            if above.is_zero():
                return None
            quotient, rest = divmod(before, above)
            before, above, below_before, below = above, rest, below, below_before - quotient * below
        # A wrong value at a node only puts its x - n into both.
        common = above.gcd(below)
        return (above, below) if common.is_one() else (above // common, below // common)

    def sequence(self, coefficients: Sequence[Any], length: int) -> list[Any]:
        """For j from 1 on, the sum of each coefficient over the j-th power of its node."""
        inverse = self._product.inverse_series_trunc(length)
        series = self._partial_fractions(coefficients).mul_low(inverse, length)
        return [-series[j] for j in range(length)]

    def coefficients(self, sequence: list[Any]) -> list[Any]:
        """The inverse of `sequence`."""
        above = -self.field.polynomial(sequence).mul_low(self._product, len(self.points))
        return list(map(mul, map(above, self.points), self._weights))
