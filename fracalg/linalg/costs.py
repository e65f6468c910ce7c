"""Rough running times of the determinant methods on polynomial matrices, in microseconds.

All of them rest on one estimate: the number of terms of a k×k minor. It comes from the size, the
sparsity, the degrees and the number of variables. A poor estimate costs time, never correctness.
"""

from __future__ import annotations

from functools import cached_property
from itertools import chain
from math import comb, factorial, prod

from fracalg._flint.numbers import WORD_MODULI
from fracalg.fractions import QQ
from fracalg.linalg import numeric
from fracalg.linalg.minors import Plan
from fracalg.linalg.rows import Domain, Rows, distinct, ring_of
from fracalg.linalg.sparsity import pattern
from fracalg.rings import Field, PolynomialRing
from fracalg.rings.flint_polynomials import FlintPolynomialRing

_CALL = 0.7
_ZERO_TEST = 0.1
_TERM_PRODUCT = 0.012
_TERM_SUM = 0.015
# FLINT multiplies dense operands in nearly linear time: this many term products for a term of the result.
_DENSE_PRODUCT = 60
_GCD_CALL = 8.0
_GCD_SHARE = 1.3
# For each entry, the time of a step of the factored elimination that is always worth trying.
SMALL_STEP = 50
_HUGE = 10**15


class Costs:
    def __init__(self, ring: PolynomialRing, numerators: Rows, denominators: Rows) -> None:
        self.ring = ring
        self.size = size = len(numerators)
        self.masks = pattern(ring, numerators)
        count = max(1, sum(mask.bit_count() for mask in self.masks))
        self.per_row = count / size
        self.entry_terms = max(1.0, sum(ring.size(n) for row in numerators for n in row) / count)
        divisors = [distinct(ring, (d for d in row if not ring.is_constant(d))) for row in denominators]
        self.divisor_degree = sum(ring.total_degree(d) for row in divisors for d in row) / size
        self.divisor_growth = sum(min(_HUGE, prod(map(ring.size, row))) for row in divisors) / size
        # Doubling keeps neighbours such as x and -x from hiding each other.
        sums = [ring.raw_sum([*row, *row[::2]]) for row in numerators]
        self.degree = sum(min(_HUGE, max(0, ring.total_degree(row))) for row in sums) / size
        self.monomials = max(1, ring.size(ring.raw_sum([*sums, *sums[::3]])))
        # Rows with few different monomials keep the early minors short.
        dense = self.per_row == size
        self.simplest_first = sorted(range(size), key=lambda i: ring.size(sums[i]) if dense else 0)
        row_degrees = [ring.degrees(row) for row in sums]
        for index, row in enumerate(divisors):
            if row:
                row_degrees[index] = tuple(
                    map(sum, zip(row_degrees[index], *map(ring.degrees, row), strict=True))
                )
        self.degrees = [
            (max(column), sum(d for d in column if d > 0))
            for column in zip(*row_degrees, strict=True)
            if max(column) > 0
        ]

    def cheapest(self, depth: int | None = None) -> tuple[float, str]:
        """A time and its method. `depth` is the size from which on all minors are expected to be zero."""
        depth = depth or self.size
        times = {"minors": self._minors(depth), "berkowitz": self._berkowitz}
        if self.ring.offers("divide"):
            times["bareiss"] = self._elimination(self._cleared_terms, depth, 0)
        if self.divisor_degree and isinstance(self.ring, FlintPolynomialRing):
            times["factored"] = _GCD_SHARE * self._elimination(self._uncleared_terms, depth, _GCD_CALL)
        return min((time, name) for name, time in times.items())

    def terms(self, k: int, width: int) -> float:
        """Of a k×k minor whose rows were multiplied by their denominators in `width` columns."""
        share = width / self.size
        degree = round(k * (self.degree + self.divisor_degree * (width - 1) / self.size))
        bounds = [
            comb(degree + len(self.degrees), min(degree, len(self.degrees), 64)),
            prod(min(k * highest, total) + 1 for highest, total in self.degrees),
        ]
        if not self.divisor_degree:
            bounds.append(comb(self.monomials + k - 1, k))
        bound = float(min(*bounds, _HUGE))
        choices = min(factorial(min(k, 20)) ** (1 / min(k, 20)), 0.6 + 0.4 * self.per_row) if k else 1
        growth = choices * self.entry_terms * self.divisor_growth**share
        return bound if growth >= bound ** (1 / max(k, 1)) else float(growth**k)

    @cached_property
    def _cleared_terms(self) -> list[float]:
        return [self.terms(k, self.size) for k in range(self.size + 1)]

    @cached_property
    def _uncleared_terms(self) -> list[float]:
        return [self.terms(k, k) for k in range(self.size + 1)]

    @cached_property
    def _set_counts(self) -> list[int]:
        plan = Plan(self.masks)
        sparse = 3 * self.per_row < self.size
        return (sparse and plan.exact_set_counts(self.size**3)) or plan.set_counts()

    def _minors(self, depth: int) -> float:
        terms, total, before = self._cleared_terms, 0.0, 1
        for k, count in enumerate(self._set_counts[:depth], 1):
            products = min(before, _HUGE) * min(self.per_row, self.size - k + 1)
            total += products * (_product(terms[k - 1], terms[1], terms[k]) + _CALL + _TERM_SUM * terms[k])
            before = count
        return total

    @cached_property
    def _berkowitz(self) -> float:
        terms, size = self._cleared_terms, self.size
        total = 0.0
        for k in range(1, size):
            # The k-th power of a block reaches more monomials than its minors do.
            products = (size**3 - k**3) / 3 * self.per_row / size
            total += products * (
                _product(2 * terms[k], terms[1], terms[k + 1]) + _CALL + _TERM_SUM * terms[k + 1]
            )
            total += (size - k) * k * _product(terms[k // 2 + 1], terms[(k + 1) // 2], terms[k + 1])
        # With many variables real minors often stay far below the bound, but these powers reach it.
        return total * max(1, len(self.degrees) / 3) + size**4 / 4 * _ZERO_TEST

    def _elimination(self, terms: list[float], depth: int, overhead: float) -> float:
        total = 0.0
        for k in range(1, depth):
            left = self.size - k
            entries = left * min(left, 2 * self.per_row)
            # What is divided has about the terms of a minor twice the size.
            swollen = min(terms[k] ** 2, terms[k] * 2 ** min(len(self.degrees), 40))
            quotient = 2 * _product(terms[k + 1], terms[k - 1], swollen)
            total += entries * (2 * _product(terms[k], terms[k], swollen) + quotient + _CALL + overhead)
        return total


def best_for_scalars(domain: Domain, masks: list[int]) -> str:
    """The method for a ring without variables, by the number of its operations."""
    ring, size = ring_of(domain), len(masks)
    per_row = sum(mask.bit_count() for mask in masks) / size
    clearing = size**2 if ring is not domain else 0
    operations = {"berkowitz": clearing + size**3 * per_row / 4}
    if numeric.supports(ring):
        operations["flint"] = size**3 / (2000 if 0 < ring.characteristic < WORD_MODULI else 200)
    if isinstance(ring, Field) or domain is QQ:
        operations["gauss"] = size**2 / 10 + _gauss_updates(masks)
    elif ring.offers("divide"):
        operations["bareiss"] = clearing + size**2 * per_row / 2 + 2 * _gauss_updates(masks)
    if min(operations.values()) > clearing + size**2 / 8:
        operations["minors"] = clearing + per_row * min(_HUGE, sum(Plan(masks).set_counts())) / 2
    return min(operations, key=operations.__getitem__)


def _gauss_updates(masks: list[int]) -> int:
    """The entries that an elimination changes, with those that it fills in."""
    waiting, updates = list(masks), 0
    for column in range(len(masks)):
        if met := [i for i, mask in enumerate(waiting) if mask >> column & 1]:
            pivot_row = waiting[met[0]]
            updates += (len(met) - 1) * (pivot_row >> column).bit_count()
            for i in met:
                waiting[i] |= pivot_row
            del waiting[met[0]]
    return updates


def factored_step(numerators: Rows, denominators: Rows, degree: int) -> float:
    """The time of the next step of the factored elimination, from the entries as they are."""
    count = len(numerators) ** 2
    above, below = (sum(map(len, chain(*rows))) / count for rows in (numerators, denominators))
    # A binomial of high degree can leave a long quotient.
    terms = above * below + min(degree, _HUGE)
    return count * (_GCD_CALL + 8 * _TERM_PRODUCT * terms**2)


def _product(left: float, right: float, result: float) -> float:
    return _CALL + _TERM_PRODUCT * min(left * right, _DENSE_PRODUCT * result)
