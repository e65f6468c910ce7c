"""Inputs of the kinds that users bring. Each takes the generators of any system, so all get the same input.

A linear system is its entries by their places, and its right side.
"""

from __future__ import annotations

import itertools
import math
import random
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from benchmarks.workloads.fields import Table

Entries = dict[tuple[int, int], Any]
LinearSystem = tuple[Entries, list[Any]]


def nonzero(draw: random.Random, height: int = 9) -> int:
    return draw.choice((-1, 1)) * draw.randint(1, height)


def dense(draw: random.Random, gens: Sequence[Any], degree: int, height: int = 9) -> Any:
    """Every monomial up to the total degree, with a random non-zero coefficient."""
    exponents = (e for e in itertools.product(range(degree + 1), repeat=len(gens)) if sum(e) <= degree)
    return sum(nonzero(draw, height) * math.prod(map(pow, gens, e)) for e in exponents)


def dense_matrix(gens: Sequence[Any], rows: int, columns: int, degree: int, height: int, seed: int) -> Table:
    draw = random.Random(seed)
    return [[dense(draw, gens, degree, height) for _ in range(columns)] for _ in range(rows)]


def markov_chain(states: int, parameters: Sequence[Any], back: int, seed: int) -> LinearSystem:
    """The probabilities of reaching the goal. With back = 0 the chain has no cycle."""
    draw = random.Random(seed)
    entries: Entries = defaultdict(int, {(i, i): 1 for i in range(states)})
    right = [0] * states
    for i in range(states):
        p = draw.choice(parameters)
        jumps = draw.randint(1, 3), draw.choice([k for k in range(-back, 7) if k])
        for jump, weight in zip(jumps, (p, 1 - p), strict=True):
            if 0 <= i + jump < states:
                entries[i, i + jump] -= weight
            elif i + jump >= states and (i + jump) % 2 == 0:
                right[i] += weight
    return dict(entries), right


def small_solution(size: int, gens: Sequence[Any], seed: int) -> LinearSystem:
    """Four entries a row. Elimination swells, though each unknown is a linear form over x + y + 1."""
    draw = random.Random(seed)
    numerators = [dense(draw, gens, 1) for _ in range(size)]
    entries, right = {}, [0] * size
    for i in range(size):
        for j in sorted({i, *draw.sample(range(size), 3)}):
            entry = dense(draw, gens, 1)
            entries[i, j] = entry * (sum(gens) + 1)
            right[i] += entry * numerators[j]
    return entries, right


def rc_ladder(nodes: int, s: Any, g: Any, h: Any, c: Any) -> LinearSystem:
    """Nodal analysis, driven at node 0."""
    entries: Entries = defaultdict(int, {(i, i): s * c if i % 3 else s for i in range(nodes)})
    for i in range(nodes - 1):
        for a, b, sign in ((i, i, 1), (i + 1, i + 1, 1), (i, i + 1, -1), (i + 1, i, -1)):
            entries[a, b] += sign * (g, h)[i % 2]
    entries[0, 0] += 1
    return dict(entries), [1] + [0] * (nodes - 1)


def tridiagonal(size: int, modulus: int, seed: int) -> LinearSystem:
    draw = random.Random(seed)
    places = ((i, j) for i in range(size) for j in (i - 1, i, i + 1) if 0 <= j < size)
    entries = {place: draw.randrange(1, modulus) for place in places}
    return entries, [draw.randrange(modulus) for _ in range(size)]


def bubble_identities(order: int, d: Any, s: Any) -> Table:
    """Integration by parts for the equal-mass one-loop bubble: rows for rref, hardest integral first."""

    def hardness(k: tuple[int, ...]) -> tuple[object, ...]:
        return sum(i > 0 for i in k), sum(map(abs, k)), -min(k), k

    equations = []
    for a, b, flip in itertools.product(range(order + 1), range(order + 1), (False, True)):
        if 1 <= a + b <= order:
            u, v = (b, a) if flip else (a, b)
            terms = [
                ((u, v), 1, d - 2 * u - v),
                ((u + 1, v), u, -2 * u),
                ((u - 1, v + 1), v, -v),
                ((u, v + 1), v, v * (s - 2)),
            ]
            equations.append({(k[::-1] if flip else k): c for k, there, c in terms if there and max(k) > 0})
    columns = sorted({k for equation in equations for k in equation}, key=hardness, reverse=True)
    return [[equation.get(k, 0) for k in columns] for equation in equations]
