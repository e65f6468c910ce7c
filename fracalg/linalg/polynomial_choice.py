"""Chooses the determinant method for a block of FLINT's polynomials or of their fractions."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from itertools import chain
from math import factorial
from typing import Any

from fracalg.linalg import costs, sampling
from fracalg.linalg.factored import Reduction
from fracalg.linalg.methods import METHODS, RING_METHODS, are_numbers, of_cleared
from fracalg.linalg.minors import Plan
from fracalg.linalg.rows import Domain, Rows, is_odd, transposed
from fracalg.rings.flint_polynomials import FlintPolynomialRing

_FEW_MINORS = 128
_FEW_TERMS = 2000
_FEW_STEPS = 4
# Microseconds for an entry: below this a look for dependent rows costs too large a share.
_WORTH_SAMPLING = 100


class Block:
    def __init__(
        self,
        domain: Domain,
        ring: FlintPolynomialRing,
        rows: Rows,
        masks: list[int],
        parts: tuple[Rows, Rows],
    ) -> None:
        self.domain = domain
        self.ring = ring
        self.rows = rows
        self.masks = masks
        self.numerators, self.denominators = parts

    def determinant(self) -> Any:
        whole = are_numbers(self.ring, self.denominators)
        if whole and are_numbers(self.ring, self.numerators):
            return self._by("flint")
        if not whole and len(self.rows) <= _FEW_STEPS:
            return Reduction(self.domain, self.numerators, self.denominators).finish()
        few_minors = whole and self._has_few_minors()
        if few_minors and self._has_short_expansion():
            return self._by("minors")
        if (not whole or self._corner_splits()) and (value := self._while_splitting()) is not None:
            return value
        return self._by("minors") if few_minors else self._by_estimates()

    def _by_estimates(self) -> Any:
        time, name = self._estimates.cheapest()
        order, flip = self._estimates.simplest_first, False
        if time > _WORTH_SAMPLING * len(order) ** 2 and (found := self._dependent_lines()):
            lines, flip = found
            order = lines + [i for i in range(len(order)) if i not in lines]
            name = self._estimates.cheapest(depth=len(lines))[1]

        def arranged(rows: Rows) -> Rows:
            rows = transposed(rows) if flip else rows
            rows = [rows[i] for i in order]
            # Minors are built row by row, but an elimination goes column by column.
            return transposed(rows) if name == "bareiss" and not self._estimates.divisor_degree else rows

        value = self._by(name, arranged)
        return self.domain.neg(value) if is_odd(order) else value

    def _by(self, name: str, arranged: Callable[[Rows], Rows] = lambda rows: rows) -> Any:
        if name in RING_METHODS and all(d.is_one() for d in chain(*self.denominators)):
            return of_cleared(name, self.domain, arranged(self.numerators), [])
        return METHODS[name](self.domain, arranged(self.rows))

    @cached_property
    def _estimates(self) -> costs.Costs:
        return costs.Costs(self.ring, self.numerators, self.denominators)

    def _has_few_minors(self) -> bool:
        """Then estimates would cost more than they can save."""
        size = len(self.rows)
        return 2**size <= _FEW_MINORS or sum(Plan(self.masks).set_counts()) <= _FEW_MINORS + size**2 // 4

    def _has_short_expansion(self) -> bool:
        size = len(self.rows)
        return (
            2**size <= _FEW_MINORS
            and factorial(size) * _terms_per_entry(self.numerators) ** size < _FEW_TERMS
        )

    def _corner_splits(self) -> bool:
        """Whether neighbouring 2×2 minors have a common factor with several terms."""
        ring, (top, second, third) = self.ring, self.numerators[:3]
        if not all(chain(top[:3], second[:3], third[:3])):
            return False
        first, beside, under = (
            ring.sub(ring.mul(top[0], row[j]), ring.mul(row[0], top[j]))
            for row, j in ((second, 1), (second, 2), (third, 1))
        )
        return not first or any(len(ring.gcd(first, other)) > 1 for other in (beside, under))

    def _while_splitting(self) -> Any:
        """Eliminate while the entries stay small or common factors turn up. None if that leads nowhere."""
        if self._step_time(self.numerators, self.denominators, self.ring, 0) is None:
            return None
        work = Reduction(self.domain, self.numerators, self.denominators)
        limit, spent = _terms_per_entry(work.numerators), 0.0
        while len(work.numerators) > 2:
            known = work.contents
            work.step()
            if len(work.numerators) <= 2 or _terms_per_entry(work.numerators) <= limit:
                continue
            time = self._step_time(work.numerators, work.denominators, work.ring, spent)
            if time is None or 2 * (work.contents - known) < len(work.numerators):
                return self._finish_otherwise(work)
            spent += time
        return work.finish()

    def _step_time(self, numerators: Rows, denominators: Rows, ring: Any, spent: float) -> float | None:
        """None if one more step would use up too much of the time that another method needs."""
        time = costs.factored_step(numerators, denominators, max(map(ring.total_degree, chain(*numerators))))
        cheap = time < costs.SMALL_STEP * len(numerators) ** 2
        return time if cheap or 2 * (spent + time) < self._estimates.cheapest()[0] else None

    def _finish_otherwise(self, work: Reduction) -> Any:
        time, name = self._estimates.cheapest()
        if name == "factored":
            return work.finish()
        if 2 * work.contents < len(self.rows) and len(work.numerators) + 1 == len(self.rows):
            return None
        rest_time, name = costs.Costs(self.ring, *work.remaining_parts()).cheapest()
        return work.times(METHODS[name](self.domain, work.remainder())) if rest_time < time else None

    def _dependent_lines(self) -> tuple[list[int], bool] | None:
        """A few rows or columns that look dependent, and whether they are columns.

        With those first, a method soon finds only zeros. If they are independent after all, it just goes on.
        """
        at_a_point = sampling.sample(self.ring, self.numerators, self.denominators)
        if at_a_point is None or at_a_point.determinant() != 0:
            return None
        columns, lines = map(sampling.dependent_columns, (at_a_point, at_a_point.transposed()))
        return (columns, True) if len(columns) < len(lines) else (lines, False)


def _terms_per_entry(rows: Rows) -> float:
    return sum(map(len, chain(*rows))) / len(rows) ** 2
