"""Elimination that moves the common factor of every row and column out of the matrix after each step.

The determinant comes out as a product. Where minors share factors, as in matrices of the kinds named
after Cauchy and Vandermonde, the entries stay small. Elsewhere the common factor is the previous pivot,
and the work is about Bareiss's. Only gcds are used, never factorisation.
"""

from __future__ import annotations

from typing import Any

from fracalg.fractions import FractionField
from fracalg.linalg.rows import Domain, Rows, field_of, lowered, raised, ring_of, transposed
from fracalg.rings import GCDDomain
from fracalg.rings.errors import missing
from fracalg.rings.flint_polynomials import FlintPolynomialRing


class Reduction:
    """A determinant as a product of powers, times the determinant of numerators[i][j] / denominators[i][j]."""

    def __init__(self, domain: Domain, numerators: Rows, denominators: Rows) -> None:
        ring = ring_of(domain)
        if not isinstance(ring, GCDDomain):
            raise missing(ring, "gcd", "the method 'factored'")
        self.domain = domain
        self.ring = ring
        self.powers: list[tuple[Any, int]] = []
        self.splitting = True
        self.contents = 0  # how many common factors with several terms were found
        self._previous_pivot = ring.raw_one
        self.numerators = self._without_contents(numerators, 1)
        self.denominators = self._without_contents(denominators, -1)

    def step(self) -> None:
        """Take away one row and one column. `splitting` then tells whether the rest had new common factors."""
        ring, one = self.ring, self.ring.raw_one
        mul, sub, is_zero = ring.mul, ring.sub, ring.is_zero
        place = self._find_pivot()
        if place is None:
            self.powers, self.numerators, self.denominators = [(ring.raw_zero, 1)], [], []
            return
        if sum(place) % 2:
            self.powers.append((ring.neg(one), 1))
        pivot, tops, leads, rest = _split(self.numerators, *place)
        below, tops_below, leads_below, self.denominators = _split(self.denominators, *place)
        # In a - c*b/p, multiplying the row by (c's denominator * p's numerator) and the column by
        # b's denominator leaves the denominator of a as it was.
        scaled_rows = 0
        for row, row_below, lead, lead_below in zip(rest, self.denominators, leads, leads_below, strict=True):
            if is_zero(lead):
                row[:] = [mul(a, b) for a, b in zip(row, tops_below, strict=True)]
                continue
            scaled_rows += 1
            left, right = mul(lead_below, pivot), mul(lead, below)
            for j, (top, top_below) in enumerate(zip(tops, tops_below, strict=True)):
                kept = mul(row[j], self._times(left, top_below))
                row[j] = sub(kept, mul(right, self._times(top, row_below[j])))
        self._record(pivot, 1 - scaled_rows)
        for denominator in (below, *tops_below, *leads_below):
            self._record(denominator, -1)
        rest = [self._without_previous_pivot(row) for row in rest]
        known = self.contents
        self.numerators = self._without_contents(rest, 1)
        self.splitting = 2 * (self.contents - known) >= len(rest)
        self._previous_pivot = pivot
        self._cancel()

    def finish(self) -> Any:
        while self.numerators:
            self.step()
        return self.times(self.domain.raw_one)

    def remainder(self) -> Rows:
        """What is left of the matrix, over the domain."""
        if not isinstance(self.domain, FractionField):
            return self.numerators
        rows = zip(self.numerators, self.denominators, strict=True)
        return [list(map(self.domain.from_parts, above, below)) for above, below in rows]

    def times(self, rest: Any) -> Any:
        """The determinant, given that of what is left of the matrix."""
        field = field_of(self.domain)
        factors = [raised(self.domain, base) ** exponent for base, exponent in self.powers if exponent]
        return lowered(field.unwrap(field.product([*factors, self.domain.wrap(rest)])), self.domain)

    def _times(self, a: Any, b: Any) -> Any:
        return a if self.ring.equal(b, self.ring.raw_one) else self.ring.mul(a, b)

    def _record(self, base: Any, exponent: int) -> None:
        if not exponent or self.ring.equal(base, self.ring.raw_one):
            return
        # The field merges linear factors by look-up, but other equal factors only at the price of a gcd.
        if not (isinstance(self.ring, FlintPolynomialRing) and base.total_degree() <= 1):
            for index, (known, count) in enumerate(self.powers):
                if self.ring.equal(base, known):
                    self.powers[index] = base, count + exponent
                    return
        self.powers.append((base, exponent))

    def _weight(self, value: Any) -> tuple[int, int]:
        degree = value.total_degree() if isinstance(self.ring, FlintPolynomialRing) else 0
        return self.ring.size(value), degree

    def _find_pivot(self) -> tuple[int, int] | None:
        """The simplest entry of the first row and column, or None if they are zero."""
        rows, size = self.numerators, len(self.numerators)
        places = [(i, 0) for i in range(size)] + [(0, j) for j in range(1, size)]
        places = [(i, j) for i, j in places if not self.ring.is_zero(rows[i][j])]
        return min(places, key=lambda place: self._weight(rows[place[0]][place[1]]), default=None)

    def _without_previous_pivot(self, row: list[Any]) -> list[Any]:
        """Trial division is much cheaper than finding the same factor with a gcd."""
        if self.ring.is_unit(self._previous_pivot):
            return row
        quotients = self._quotients(row, self._previous_pivot)
        if len(quotients) < len(row):
            return row
        self._record(self._previous_pivot, 1)
        return quotients

    def _without_contents(self, rows: Rows, exponent: int) -> Rows:
        for _ in ("rows", "columns"):
            rows = transposed([self._without_content(list(row), exponent) for row in rows])
        return rows

    def _without_content(self, line: list[Any], exponent: int) -> list[Any]:
        ring = self.ring
        smallest = sorted((entry for entry in line if not ring.is_zero(entry)), key=ring.size)[:2]
        if not smallest:
            return line
        content = ring.gcd(*smallest) if len(smallest) == 2 else smallest[0]
        while not ring.is_unit(content):
            quotients = self._quotients(line, content)
            if len(quotients) == len(line):
                self._record(content, exponent)
                self.contents += ring.size(content) > 1
                return quotients
            content = ring.gcd(content, line[len(quotients)])
        return line

    def _quotients(self, line: list[Any], divisor: Any) -> list[Any]:
        """The quotients up to the first entry that is no multiple."""
        quotients = []
        for entry in line:
            if (quotient := self.ring.divide(entry, divisor)) is None:
                break
            quotients.append(quotient)
        return quotients

    def _cancel(self) -> None:
        ring, one = self.ring, self.ring.raw_one
        numerators, denominators = [list(r) for r in self.numerators], [list(r) for r in self.denominators]
        for above, below in zip(numerators, denominators, strict=True):
            for j, (n, d) in enumerate(zip(above, below, strict=True)):
                if not (ring.equal(d, one) or ring.is_unit(common := ring.gcd(n, d))):
                    above[j], below[j] = ring.exact_div(n, common), ring.exact_div(d, common)
        self.numerators, self.denominators = numerators, denominators


def _split(rows: Rows, i: int, j: int) -> tuple[Any, list[Any], list[Any], list[list[Any]]]:
    """The entry at (i, j), the rest of its row, the rest of its column, and everything else."""
    rest = [list(row) for row in rows]
    column = [row.pop(j) for row in rest]
    return column.pop(i), rest.pop(i), column, rest
