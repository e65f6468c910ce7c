"""Finds exact points over a field: it guesses some variables, and solves an equation for each other one."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from fracalg import _clock, limits
from fracalg.prover.search.pivots import Entry, Pivot
from fracalg.prover.search.polynomials import Polynomial
from fracalg.prover.values import Bounded
from fracalg.rings import Field
from fracalg.rings.extensions import adjoined_roots

Terms = list[tuple[int, list[tuple[int, int]]]]
# A variable, with the equation to solve for it, or with None if it is guessed.
Stage = tuple[int, Entry | None]


class Point(NamedTuple):
    """Raw values, by the number of their variable."""

    field: Any
    values: dict[int, Any]

    def evaluate(self, terms: Terms, variable: int = -1) -> dict[int, Any]:
        """The coefficient of each power of one variable, with the others at their values."""
        _clock.allow(100 * len(terms))
        field, power = self.field, Bounded(self.field).pow
        coefficients = {0: field.raw_zero}
        for coefficient, powers in terms:
            value, degree = field.from_int(coefficient), 0
            for other, exponent in powers:
                if other == variable:
                    degree = exponent
                else:
                    value = field.mul(value, power(self.values[other], exponent))
            coefficients[degree] = field.add(coefficients[degree], value) if degree in coefficients else value
        return coefficients


class PointFinder:
    """Goes through the stages depth first. `failures` counts how often each of `nonzeros` was zero."""

    def __init__(self, stages: Sequence[Stage], nonzeros: Mapping[Hashable, Entry] | None = None) -> None:
        self.stages = [(variable, entry and sparse_terms(entry.fact.body)) for variable, entry in stages]
        self.failures: Counter[Hashable] = Counter()
        places = {variable: place for place, (variable, _) in enumerate(stages)}
        self._checks: list[list[tuple[Hashable, Terms]]] = [[] for _ in stages]
        for key, entry in sorted((nonzeros or {}).items(), key=lambda item: len(item[1].fact.body)):
            self._checks[max(map(places.__getitem__, entry.degrees))].append(
                (key, sparse_terms(entry.fact.body))
            )

    def attempt(
        self,
        field: Field[Any],
        guesses: Callable[[Field[Any]], Iterable[Any]],
        effort: int,
        extend: int = 0,
        shuffle: random.Random | None = None,
        is_general: bool = False,
    ) -> Point | None:
        """Gives up after `effort` values for each variable; if the guesses are general, at the first zero.

        In the first `extend` stages, the field grows by the roots that it lacks.
        """
        stack: list[Iterator[Point]] = [iter([Point(field, {})])]
        for _ in range(effort * (len(self.stages) + 2)):
            _clock.allow()
            done, point = len(stack) - 1, next(stack[-1], None)
            if point is None:
                stack.pop()
                if not stack:
                    break
            elif not done or self._passes(point, done - 1):
                if done == len(self.stages):
                    return point
                variable, terms = self.stages[done]
                if terms:
                    stack.append(solutions(point, variable, terms, done < extend, shuffle))
                else:
                    stack.append(_guessed(point, variable, guesses(point.field)))
            elif is_general:
                break
        return None

    def _passes(self, point: Point, place: int) -> bool:
        for key, terms in self._checks[place]:
            if point.field.is_zero(point.evaluate(terms)[0]):
                self.failures[key] += 1
                return False
        return True


def solutions(
    point: Point, variable: int, terms: Terms, extend: bool = False, shuffle: random.Random | None = None
) -> Iterator[Point]:
    """The point with each value of the variable that solves an equation, those in its own field first."""
    by_power = point.evaluate(terms, variable)
    limits.require("terms", max(by_power) ** 2, "the degree of an equation to solve")
    dense = [by_power.get(power, point.field.raw_zero) for power in range(max(by_power) + 1)]
    roots = adjoined_roots(point.field, dense, extend)
    if shuffle:
        roots = iter(sorted(roots, key=lambda root: (root[0].degree, shuffle.random())))
    for field, embed, root in roots:
        values = point.values if field is point.field else {v: embed(x) for v, x in point.values.items()}
        yield Point(field, {**values, variable: root})


def _guessed(point: Point, variable: int, values: Iterable[Any]) -> Iterator[Point]:
    return (Point(point.field, {**point.values, variable: value}) for value in values)


def stages_of_chain(chain: Sequence[Pivot], variables: Iterable[int]) -> list[Stage]:
    """Free variables come just before the equation that needs them, so that a retry is local."""
    equations = {pivot.variable: pivot.equation for pivot in chain}
    needed = [v for pivot in chain for v in sorted(pivot.equation.degrees, key=pivot.variable.__eq__)]
    return [(variable, equations.get(variable)) for variable in dict.fromkeys([*needed, *variables])]


def stages_of_guessing(equations: Sequence[Entry], order: Iterable[int]) -> list[Stage]:
    """Guess in this order, and solve each equation as soon as it has a single unknown."""
    stages: dict[int, Entry | None] = {}
    for guessed in (None, *order):
        if guessed is not None:
            stages.setdefault(guessed)
        while ready := next((entry for entry in equations if len(entry.degrees.keys() - stages) == 1), None):
            stages[min(ready.degrees.keys() - stages)] = ready
    return list(stages.items())


def sparse_terms(polynomial: Polynomial) -> Terms:
    return [
        (int(coefficient), [(variable, int(power)) for variable, power in enumerate(exponents) if power])
        for exponents, coefficient in zip(polynomial.monoms(), polynomial.coeffs(), strict=True)
    ]
