"""Rough times, in seconds, of the methods whose work follows from the sizes of the minors."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

from fracalg import limits
from fracalg._flint import estimates
from fracalg.linalg.clearing import Cleared
from fracalg.linalg.minors import Plan
from fracalg.linalg.race import Entrant, Steps
from fracalg.linalg.room import MANY_VARIABLES
from fracalg.linalg.samples import PRIME_BITS

# For each entry: a method is set up once the leader's time counts as so much, so that setting up is cheap.
SET_UP = 2e-4
# A method that has begun keeps the lead until it has taken so many times its estimate.
_OVERRUN = 4
_DOUBT = 8 * _OVERRUN
_SOME_VARIABLES = 8
_CALL = 1e-6
_TERM_PRODUCT = 5e-9
_ENTRY_PRODUCT = 4e-10  # in FLINT's matrices modulo a word prime
_HUGE = 1e18
_TO_REFUSE = 1.0


class Costs:
    """For a system of FLINT's polynomials. Its sizes are read once its denominators are cleared."""

    def __init__(self, system: Cleared) -> None:
        self.system, self.size, self.sides = system, system.size, len(system.sides)

    def entrant(
        self, seconds: Callable[[], float], steps: Steps[Any], wait: float = 0, is_rough: bool = False
    ) -> Entrant:
        """A rough estimate can be far too high in many variables. The method then gets some time anyway."""

        def when_due() -> Steps[Any]:
            yield from self.system.prepare()
            yield _OVERRUN * seconds()
            return (yield from steps)

        is_doubted = is_rough and len(self.system.domain.variables) >= _SOME_VARIABLES
        return Entrant(when_due(), 1 / _OVERRUN, wait, _DOUBT if is_doubted else math.inf)

    @cached_property
    def _sizes(self) -> tuple[float, float, list[int], list[int]]:
        """The terms and bits of an entry, the rows' total degrees, and their sum in each variable."""
        ring, size = self.system.ring, self.size
        rows = [[entry for j, entry in line.items() if j < size] for line in self.system.lines]
        terms = sum(len(entry) for row in rows for entry in row) / max(1, sum(map(len, rows))) or 1
        # Doubling keeps neighbours such as x and -x from hiding each other.
        sums = [sum(row[::2], sum(row)) or ring.raw_one for row in rows]
        if sides := [entry for line in self.system.lines for j, entry in line.items() if j >= size]:
            sums.append(max(sides, key=len))
        degrees = [int(sum(column)) for column in zip(*(row.degrees() for row in sums), strict=True)]
        bits = sum(map(estimates.coefficient_bits, sums)) / size + math.log2(terms)
        return terms, bits, sorted(int(row.total_degree()) for row in sums), list(filter(None, degrees))

    def _points(self, k: int) -> float:
        """The number of monomials that a k×k minor can have."""
        _, _, totals, degrees = self._sizes
        share = [-(-degree * k // self.size) for degree in degrees]
        return min(_HUGE, estimates.dense_terms(share, sum(totals[-k - bool(self.sides) :]) if k else 0))

    @cached_property
    def _terms(self) -> list[float]:
        per_row = sum(map(len, self.system.lines)) / self.size
        terms = [1.0]
        for k in range(1, self.size + 1):
            terms.append(
                min(terms[-1] * min(k, per_row) * self._sizes[0], max(self._sizes[0], self._points(k)))
            )
        return terms

    def _product(self, k: int, other: int) -> float:
        """Of two minors. In one variable, or densely enough in more, FLINT's time is nearly linear."""
        a, b, (_, bits, _, degrees) = self._terms[k], self._terms[other], self._sizes
        words = 1 if self.system.ring.characteristic else 1 + bits * (k + other) / 64
        return (
            _CALL
            + _TERM_PRODUCT * words * min(a * b, 8 * (a + b) * 4 ** min(len(degrees) - 1, 20))
            + 2e-8 * (a + b)
        )

    def _quotient(self, k: int, divisor: int) -> float:
        """In several variables, FLINT divides term by term."""
        words = 1 if self.system.ring.characteristic else 1 + self._sizes[1] * k / 64
        by_terms = _TERM_PRODUCT * words**2 * self._terms[k] * self._terms[divisor] / 2
        return max(self._product(k, divisor), by_terms * (len(self._sizes[3]) > 1))

    def bareiss(self) -> float:
        size, sides = self.size, self.sides
        forward = sum(
            (size - k) * (size - k + sides) * (2 * self._product(k, k) + self._quotient(k + 1, k - 1))
            for k in range(1, size)
        )
        return forward + sides * sum((size - k + 1) * self._product(k, size) for k in range(1, size))

    def bareiss_or_refusal(self) -> float:
        """In many variables Bareiss looks ahead, and so is the first to see that an answer cannot fit."""
        is_hopeless = self._terms[self.size] > limits.get("terms") and len(self._sizes[3]) >= MANY_VARIABLES
        return _TO_REFUSE if is_hopeless else self.bareiss()

    def minors(self) -> float:
        size, lines = self.size, self.system.lines
        if self.sides:
            counts = [self.sides * math.comb(size + 1, min(k, size + 1 - k, 64)) for k in range(1, size)]
        else:
            counts = Plan(lines, 0).set_counts()[:-1]
        per_row = sum(map(len, lines)) / size
        return sum(
            min(_HUGE, count) * min(per_row, size - k + 1) * self._product(k, 1)
            for k, count in enumerate(counts, 1)
        )

    def interpolation(self, outputs: int) -> float:
        size, (_, bits, totals, _), prime = self.size, self._sizes, self.system.ring.characteristic
        points = self._points(size)
        primes = 1 + size * bits // PRIME_BITS if prime < points else 1 if prime < 1 << 63 else 8
        at_a_point = 5 * _CALL + _ENTRY_PRODUCT * size**2 * (size + 30) * (2 if outputs > 1 else 1)
        at_a_point += _CALL * (0.7 * outputs + min(_HUGE, sum(totals)) * (0.4 if outputs > 1 else 0.1) + 4)
        return 1e-3 + size**2 * 1e-5 + points * (primes * at_a_point + outputs * _CALL)
