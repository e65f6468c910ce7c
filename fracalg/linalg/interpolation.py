"""Determinants, solutions and characteristic polynomials from their values on a grid, modulo primes.

All three are polynomials in the entries, so their degrees and coefficients have bounds. The grid and the
primes are enough for those bounds, which proves the result. A solution that needs fewer primes is checked.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import accumulate, chain, product, repeat
from operator import itemgetter, methodcaller, mul, sub
from typing import Any

from fracalg._flint import estimates, matrices
from fracalg._flint.admission import admit
from fracalg.linalg import samples
from fracalg.linalg.clearing import Cleared, Numerators
from fracalg.linalg.errors import LooksSingularError
from fracalg.linalg.grid import Grid, Monomial, Task
from fracalg.linalg.jobs import Jobs
from fracalg.linalg.race import Steps
from fracalg.linalg.rows import Lines, mapped, renumbered

_MARGIN = 8
# With more right-hand sides, another prime costs less than the products of a check.
_FEW_SIDES = 4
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
    norms = [] if direct else mapped(_norm, lines)
    bits = 0 if direct else _coefficient_bits(norms, size, task)
    primes = max(1, -(-bits // (samples.PRIME_BITS - 1)))
    estimates.admit_polynomial("a minor of this matrix", ring.raw_one, points, bits, 0)
    admit(
        "this interpolation",
        0,
        max(bits, ring.characteristic.bit_length()),
        points * outputs,
        _BYTES_PER_VALUE,
    )

    grid = Grid(lines, size, width, task, degrees, total)
    moduli = [ring.characteristic] if direct else _distinct_primes(primes)
    is_long = jobs.are_worth(primes * points * _least_seconds(size))
    images: list[Any] = jobs.elsewhere(grid, moduli, points) if is_long else []
    # The bound on the coefficients can be far too high, and a solution is quickly checked.
    checks_until = 2 * primes // 3 if task == "solution" and not ring.characteristic else 0
    growth = _growth(norms, size) if checks_until else 0
    margin = _MARGIN if width <= _FEW_SIDES else growth
    while None not in images and len(images) < len(moduli):
        if 0 < len(images) <= checks_until and _look_short(images, moduli, margin):
            found, largest = yield from _polynomials(ring, grid.monomials, images, moduli)
            # The equations hold modulo the primes, and so exactly if what is left is less than their product.
            is_exact = largest * growth < math.prod(moduli[: len(images)])
            if is_exact or (yield from _solves(ring, lines, found, width)):
                return found
            checks_until = 0
        images.append((yield from grid.image(moduli[len(images)], jobs.count)))
    if None in images:
        raise LooksSingularError
    return (yield from _polynomials(ring, grid.monomials, images, moduli))[0]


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


def _look_short(images: list[list[int]], primes: list[int], margin: int) -> bool:
    some = _combined(images, primes, slice(0, None, 1 + len(images[0]) // 100))
    return max(map(abs, some)) * margin < math.prod(primes[: len(images)])


def _polynomials(
    ring: Any, monomials: list[Monomial], images: list[list[int]], primes: list[int]
) -> Steps[tuple[list[Any], int]]:
    """With the size of their largest coefficient."""
    polynomials, largest, outputs = [], 0, len(images[0]) // len(monomials)
    for k in range(outputs):
        numbers = _combined(images, primes, slice(k, None, outputs))
        largest = max(largest, max(numbers), -min(numbers))
        if ring.characteristic:
            # FLINT would keep a term whose coefficient only becomes zero as it is reduced.
            numbers = [number % ring.characteristic for number in numbers]
        polynomials.append(ring.context.from_dict(dict(zip(monomials, numbers, strict=True))))
        yield None
    return polynomials, largest


def _norm(entry: Any) -> int:
    return sum(map(abs, map(int, entry.coeffs())))


def _growth(norms: Lines, size: int) -> int:
    """Put into an equation, polynomials leave coefficients at most so many times as large as their own."""
    return max(
        sum(norm for j, norm in line.items() if j < size)
        + max((norm for j, norm in line.items() if j >= size), default=0)
        for line in norms
    )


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


def _coefficient_bits(norms: Lines, size: int, task: Task) -> int:
    """Hadamard's bound on the unit circles bounds the coefficients (Goldstein and Graham). With a sign."""
    if task == "charpoly":
        norms = [line | {i: line.get(i, 0) + 1} for i, line in enumerate(norms)]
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
