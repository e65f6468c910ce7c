"""Determinants, solutions and characteristic polynomials from their values on a grid, modulo primes.

All three are polynomials in the entries, so their degrees and coefficients have bounds. The grid and the
primes are enough for those bounds, which proves the result. A solution that needs fewer primes is checked.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import accumulate, chain, product, repeat
from operator import add, itemgetter, methodcaller, mul, sub
from typing import Any, Literal

from fracalg._flint import estimates, matrices
from fracalg._flint.admission import admit
from fracalg._flint.residues import Residues, residues
from fracalg.linalg import samples
from fracalg.linalg.clearing import Cleared, Numerators
from fracalg.linalg.errors import LooksSingularError
from fracalg.linalg.jobs import Jobs
from fracalg.linalg.race import Steps, finish
from fracalg.linalg.rows import Lines, mapped, renumbered

Task = Literal["determinant", "solution", "charpoly"]
Monomial = tuple[int, ...]

_TRIES = 3
_SPARE_BITS = 3
_BYTES_PER_VALUE = 100
_HIGHEST_DEGREE = 100_000


def determinant(system: Cleared, jobs: Jobs) -> Steps[Any]:
    (value,) = yield from _interpolated(system, "determinant", jobs)
    return system.determinant(value)


def characteristic_coefficients(system: Cleared, jobs: Jobs) -> Steps[list[Any]]:
    """Those of the cleared lines, the constant first."""
    return (yield from _interpolated(system, "charpoly", jobs))


def solution(system: Cleared, jobs: Jobs) -> Steps[Numerators]:
    """By Cramer's rule, the determinant times an unknown is a minor."""
    values = yield from _interpolated(system, "solution", jobs)
    if not values[-1]:
        raise LooksSingularError
    rows = [
        dict(zip(system.sides, values[i * len(system.sides) :], strict=False)) for i in range(system.size)
    ]
    return Numerators(values[-1], dict(enumerate(rows)))


def _interpolated(system: Cleared, task: Task, jobs: Jobs) -> Steps[list[Any]]:
    size, ring = system.size, system.ring
    yield from system.prepare()
    lines = renumbered(system.lines, [*range(size), *system.sides])
    width = max(1, len(system.sides))
    outputs = {"determinant": 1, "solution": (size + 1) * width, "charpoly": size + 1}[task]

    *degrees, total = _degree_bounds(lines, size, len(ring.names))
    points = _grid_size(degrees, total)
    # A prime with too few points, or with many singular ones, gives way to the integers that reduce to it.
    direct = ring.characteristic > (8 * points if task == "solution" else total)
    bits = 0 if direct else _coefficient_bits(lines, size, task)
    primes = max(1, -(-bits // (samples.PRIME_BITS - 1)))
    estimates.admit_polynomial("a minor of this matrix", ring.raw_one, points, bits, 0)
    admit(
        "this interpolation",
        0,
        max(bits, ring.characteristic.bit_length()),
        points * outputs,
        _BYTES_PER_VALUE,
    )

    grid = _Grid(lines, size, width, task, degrees, total)
    moduli = [ring.characteristic] if direct else _distinct_primes(primes)
    is_long = jobs.are_worth(primes * points * _least_seconds(size))
    images: list[Any] = jobs.elsewhere(grid, moduli, points) if is_long else []
    # The bound on the coefficients can be far too high, and a solution is quickly checked.
    checks_until = 2 * primes // 3 if task == "solution" and not ring.characteristic else 0
    while None not in images and len(images) < len(moduli):
        if 0 < len(images) <= checks_until and _look_short(images, moduli):
            found, checks_until = (yield from _polynomials(ring, grid.monomials, images, moduli)), 0
            if (yield from _solves(ring, lines, found, width)):
                return found
        images.append((yield from grid.image(moduli[len(images)], jobs.count)))
    if None in images:
        raise LooksSingularError
    return (yield from _polynomials(ring, grid.monomials, images, moduli))


def _combined(images: list[list[int]], primes: list[int], places: slice) -> list[int]:
    """The numbers nearest to zero with these remainders."""
    modulus = math.prod(primes[: len(images)])
    half, sums = modulus // 2, images[0][places]
    if len(images) > 1:
        weights = [modulus // p * pow(modulus // p, -1, p) for p in primes[: len(images)]]
        sums = [
            sum(map(mul, weights, some)) for some in zip(*(image[places] for image in images), strict=True)
        ]
    return [(number + half) % modulus - half for number in sums]


def _look_short(images: list[list[int]], primes: list[int]) -> bool:
    some = _combined(images, primes, slice(0, None, 1 + len(images[0]) // 100))
    return max(map(abs, some)) << _SPARE_BITS < math.prod(primes[: len(images)])


def _polynomials(
    ring: Any, monomials: list[Monomial], images: list[list[int]], primes: list[int]
) -> Steps[list[Any]]:
    polynomials, outputs = [], len(images[0]) // len(monomials)
    for k in range(outputs):
        numbers = _combined(images, primes, slice(k, None, outputs))
        if ring.characteristic:
            # FLINT would keep a term whose coefficient only becomes zero as it is reduced.
            numbers = [number % ring.characteristic for number in numbers]
        polynomials.append(ring.context.from_dict(dict(zip(monomials, numbers, strict=True))))
        yield None
    return polynomials


def _solves(ring: Any, lines: Lines, found: list[Any], width: int) -> Steps[bool]:
    """Whether these are the numerators of a solution, over the last of them."""
    size, below, mul = len(lines), -found[-1], matrices.low_product
    for line, side in product(lines, range(width)):
        left = [mul(entry, found[j * width + side]) for j, entry in line.items() if j < size]
        if sum(left, mul(line.get(size + side, ring.raw_zero), below)):
            return False
        yield None
    return True


def _least_seconds(size: int) -> float:
    return 1e-5 + 5e-10 * size**3


def _distinct_primes(count: int) -> list[int]:
    primes: set[int] = set()
    while len(primes) < count:
        primes.add(samples.random_prime())
    return list(primes)


def _minor_bound(weights: Lines, size: int, of_line: Callable[[Sequence[Any]], Any]) -> Any:
    """For a bound that adds up over the rows, or the columns, of a minor with one right-hand side at most."""
    columns: dict[int, list[Any]] = {j: [] for j in range(size)}
    by_rows = 0
    for line in weights:
        sides = [weight for j, weight in line.items() if j >= size]
        by_rows += of_line([weight for j, weight in line.items() if j < size] + [max(sides, default=0)])
        for j, weight in line.items():
            columns.setdefault(j, []).append(weight)
    bounds = [of_line([0, *column]) for column in columns.values()]
    return min(by_rows, sum(bounds[:size]) + max(0, max(bounds[size:], default=0) - min(bounds[:size])))


def _degree_bounds(lines: Lines, size: int, variables: int) -> list[int]:
    """In each variable, and last in total."""
    table = mapped(methodcaller("degrees"), lines)
    bounds = [int(_minor_bound(mapped(itemgetter(k), table), size, max)) for k in range(variables)]
    if sum(map(bool, bounds)) < 2:
        return [*bounds, sum(bounds)]
    return [*bounds, int(_minor_bound(mapped(methodcaller("total_degree"), lines), size, max))]


def _coefficient_bits(lines: Lines, size: int, task: Task) -> int:
    """Hadamard's bound on the unit circles bounds the coefficients (Goldstein and Graham). With a sign."""
    norms = mapped(lambda entry: sum(map(abs, map(int, entry.coeffs()))), lines)
    for i, line in enumerate(norms if task == "charpoly" else ()):
        line[i] = line.get(i, 0) + 1
    squared = _minor_bound(norms, size, lambda line: math.log2(sum(map(mul, line, line)) or 1))
    return int(squared / 2 * (1 + 1e-9)) + 3


def _grid_size(degrees: list[int], total: int) -> int:
    """The number of monomials within these bounds, or a bound for it."""
    if total > _HIGHEST_DEGREE:
        return min(estimates.dense_terms(degrees, total), 1 << 80)
    counts = [1] + [0] * total
    for degree in filter(None, degrees):
        sums = list(accumulate(counts))
        counts = list(map(sub, sums, chain(repeat(0, degree + 1), sums)))
    return min(sum(counts), 1 << 80)


def _monomials(degrees: list[int], total: int) -> list[Monomial]:
    found: list[Monomial] = [()]
    for degree in degrees:
        found = [(*m, e) for m in found for e in range(min(degree, total - sum(m)) + 1)]
    return found


def _values_along(terms: list[tuple[int, Any]], start: Any, count: int) -> Iterator[Any]:
    """Of a polynomial whose coefficients are matrices, at `start`, one more, and so on."""
    degree, differences = terms[-1][0], list[Any]()
    for step in range(count):
        if len(differences) > degree:
            differences[:] = accumulate(differences)
        else:
            x = start + step
            value = reduce(add, [part * x**exponent if exponent else part for exponent, part in terms])
            # The backward differences, the highest first, soon give each value by sums alone.
            is_dense = degree < min(2 * len(terms), count // 3)
            differences = (
                list(accumulate(differences[::-1], sub, initial=value))[::-1] if is_dense else [value]
            )
        yield differences[-1]


class _Grid:
    """Has a point for each monomial that a result can have: a random offset plus its exponents."""

    def __init__(
        self, lines: Lines, size: int, width: int, task: Task, degrees: list[int], total: int
    ) -> None:
        self.task, self.degrees, self.total = task, degrees, total
        self.monomials = _monomials(degrees, total)
        # With one more unknown, which is 1, a solution times the determinant holds the determinant too.
        self.size = rows = size + (task == "solution")
        self.width, constant = width, (0,) * len(degrees)
        left = self._table(lines, 0, size, rows)
        right = self._table(lines, size, size + width, width)
        if task == "solution":
            left[constant][-1] = 1
            right[constant][-width:] = [1] * width
        self.tables = left, right

    def _table(self, lines: Lines, start: int, end: int, width: int) -> dict[Monomial, list[Any]]:
        """For each monomial, its coefficients in these columns, one row after another."""
        table: dict[Any, list[Any]] = {}
        known: list[Any] = []
        parts: list[list[Any]] = []

        def part(monomial: Any) -> list[Any]:
            if (key := tuple(map(int, monomial))) not in table:
                admit("this interpolation", 0, 0, (len(table) + 1) * self.size * width)
                table[key] = [0] * (self.size * width)
            return table[key]

        part((0,) * len(self.degrees))
        for i, line in enumerate(lines):
            for j, entry in line.items():
                if start <= j < end:
                    if (monomials := entry.monoms()) != known:
                        known, parts = monomials, list(map(part, monomials))
                    for coefficients, c in zip(parts, entry.coeffs(), strict=True):
                        coefficients[i * width + j - start] = c
        return table

    def __call__(self, prime: int) -> list[int] | None:
        return finish(self.image(prime, lambda samples: None))

    def image(self, prime: int, report: Callable[[int], None]) -> Steps[list[int] | None]:
        """For each monomial, its coefficient in each result. None if every grid has a singular point."""
        field = residues(prime)
        left, right = (
            {m: field.matrix(self.size, columns, part) for m, part in table.items()}
            for table, columns in zip(self.tables, (self.size, self.width), strict=True)
        )
        yield None
        count = len(self.monomials)
        for _ in range(_TRIES):
            offsets, values = list(map(field.scalar, samples.random_point(field, len(self.degrees)))), []
            sides = self._on_grid(right, offsets, self.total)
            for matrix in self._on_grid(left, offsets, self.total):
                if self.task == "solution":
                    if not (scale := matrix.det()):
                        break
                    values.append(matrix.solve(next(sides)) * scale)
                else:
                    values.append(matrix.charpoly() if self.task == "charpoly" else matrix.det())
                if not len(values) % 16:
                    report(16)
                    yield None
            else:
                report(count % 16)
                yield from self._to_coefficients(field, values, offsets)
                return self._numbers(values)
        return None

    def _on_grid(self, table: dict[Monomial, Any], offsets: list[Any], total: int) -> Iterator[Any]:
        """The values of a matrix of polynomials in the last variables, in the order of the monomials."""
        count = min(self.degrees[-len(offsets)], total) + 1
        groups: dict[Monomial, list[tuple[int, Any]]] = {}
        for monomial in sorted(table):
            groups.setdefault(monomial[1:], []).append((monomial[0], table[monomial]))
        along = [_values_along(terms, offsets[0], count) for terms in groups.values()]
        if len(offsets) == 1:
            yield from along[0]
            return
        for step, values in enumerate(zip(*along, strict=True)):
            yield from self._on_grid(dict(zip(groups, values, strict=True)), offsets[1:], total - step)

    def _to_coefficients(self, field: Residues, values: list[Any], offsets: list[Any]) -> Steps[None]:
        """Newton's divided differences along each axis, and then from his basis to powers along each.

        Both are triangular, which is why the grid need not fill a box.
        """
        steps = range(1, max(self.degrees) + 1)
        inverse_factorials = list(accumulate([field.one, *(1 / field.scalar(k) for k in steps)], mul))
        axes: list[dict[Monomial, list[int]]] = [{} for _ in offsets]
        for k, axis in enumerate(axes):
            for place, m in enumerate(self.monomials if self.degrees[k] else ()):
                axis.setdefault(m[:k] + m[k + 1 :], []).append(place)
        for to_powers in (False, True):
            for axis, offset in zip(axes, offsets, strict=True):
                for places in axis.values():
                    line = [values[place] for place in places]
                    for k in range(len(line) - 2, -1, -1) if to_powers else range(len(line) - 1):
                        if to_powers:
                            line[k:-1] = map(sub, line[k:], map(mul, line[k + 1 :], repeat(offset + k)))
                        else:
                            line[k + 1 :] = map(sub, line[k + 1 :], line[k:])
                        if k % 64 == 63:
                            yield None
                    scaled = line if to_powers else map(mul, line, inverse_factorials)
                    for place, value in zip(places, scaled, strict=True):
                        values[place] = value
                    if len(places) > 8:
                        yield None

    def _numbers(self, values: list[Any]) -> list[int]:
        if self.task == "solution":
            values = list(chain.from_iterable(value.entries() for value in values))
        elif self.task == "charpoly":
            values = [value[k] for value in values for k in range(self.size + 1)]
        return list(map(int, values))
