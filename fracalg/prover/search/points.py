"""Finds an exact point of a triangular system: small and in the prime field if it can."""

from __future__ import annotations

import itertools
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fracalg.prover.numbers import NumberField, Value, bounded_power
from fracalg.prover.search.extensions import finite_field, roots
from fracalg.prover.search.polynomials import Polynomial
from fracalg.prover.search.problem import Problem
from fracalg.prover.search.system import Pivot, System
from fracalg.terms.graph import CALL, Term

_Terms = list[tuple[int, list[tuple[int, int]]]]

_SMALL_VALUES = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, 8, 9)
_GENERIC_ATTEMPTS = 3
_POLISHING_ATTEMPTS = 12


class Point(NamedTuple):
    field: NumberField
    values: dict[int, Value]

    def evaluate(self, terms: _Terms, variable: int = -1) -> dict[int, Value]:
        """The coefficient of each power of one variable, with the others at their values."""
        coefficients: dict[int, Value] = {0: self.field(0)}
        for coefficient, powers in terms:
            value, degree = self.field(coefficient), 0
            for other, exponent in powers:
                if other == variable:
                    degree = exponent
                else:
                    value = value * bounded_power(self.values[other], exponent)
            coefficients[degree] = coefficients[degree] + value if degree in coefficients else value
        return coefficients

    def conflicting_calls(self, problem: Problem) -> tuple[Term, Term] | None:
        """Two applications of a function to equal arguments that have different values."""
        seen: dict[tuple[object, ...], tuple[Term, Value]] = {}
        for number, term in enumerate(problem.variables):
            if term.op == CALL:
                arguments = [self.evaluate(sparse_terms(problem.polynomial(arg)))[0] for arg in term.args]
                first, value = seen.setdefault((term.value, *arguments), (term, self.values[number]))
                if value != self.values[number]:
                    return first, term
        return None


class PointFinder:
    """`failures` counts how often each non-zero of the system was zero at a root of the chain."""

    def __init__(self, system: System, chain: Sequence[Pivot]) -> None:
        self.system = system
        self.budget = system.ring.budget
        self.characteristic = system.ring.characteristic
        self.failures: Counter[str] = Counter()
        self.random = random.Random(0)
        self.equations = {pivot.variable: sparse_terms(pivot.equation.fact.body) for pivot in chain}
        solved = {pivot.variable for pivot in system.solved}
        # Free variables come just before the equation that needs them, so that a retry is local.
        needed = [
            variable
            for pivot in chain
            for variable in sorted(pivot.equation.degrees, key=lambda other: other == pivot.variable)
        ]
        self.order = [v for v in dict.fromkeys([*needed, *range(system.ring.count)]) if v not in solved]
        places = {variable: place for place, variable in enumerate(self.order)}
        self.checks: dict[int, list[tuple[str, _Terms]]] = {variable: [] for variable in self.order}
        for text in sorted(system.nonzeros, key=len):
            entry = system.nonzeros[text]
            self.checks[max(entry.degrees, key=places.__getitem__)].append(
                (text, sparse_terms(entry.fact.body))
            )

    def find(self, persist: bool, polish: bool) -> Point | None:
        """With `persist`, a point is known to exist."""
        prime_field = NumberField(self.characteristic)
        point = self._attempt(prime_field, 0, extend=False, effort=6)
        for attempt in itertools.count(1) if persist else range(1, _GENERIC_ATTEMPTS + 1):
            if point:
                break
            # A small prime field may have too few elements, and x^p - x is zero on all of a large one.
            degree = (attempt + 1) // 2 if self.characteristic < 1000 else attempt // 3
            extended = self.characteristic and degree > 1
            start = finite_field(self.characteristic, degree) if extended else prime_field
            point = self._attempt(start, attempt, extend=True, effort=3)
        if point and polish and point.field.degree > 1:
            simpler = (
                self._attempt(prime_field, n, extend=False, effort=40) for n in range(_POLISHING_ATTEMPTS)
            )
            point = next(filter(None, simpler), None) or self._attempt(prime_field, 0, True, 6) or point
        return point and self._with_solved(point)

    def _attempt(self, field: NumberField, number: int, extend: bool, effort: int) -> Point | None:
        """A depth-first search that gives up after `effort` values for each variable."""
        stack: list[Iterator[Point]] = [iter([Point(field, {})])]
        for _ in range(effort * (len(self.order) + 2)):
            self.budget.allow()
            point = next(stack[-1], None)
            if point is None:
                stack.pop()
                if not stack:
                    break
            elif len(stack) == 1 or self._passes(point, self.order[len(stack) - 2]):
                if len(stack) > len(self.order):
                    return point
                stack.append(self._candidates(point, self.order[len(stack) - 1], number, extend))
        return None

    def _candidates(self, point: Point, variable: int, attempt: int, extend: bool) -> Iterator[Point]:
        if variable in self.equations:
            coefficients = point.evaluate(self.equations[variable], variable)
            for field, embed, root in roots(point.field, coefficients, extend, self.budget):
                yield Point(field, {**{v: embed(value) for v, value in point.values.items()}, variable: root})
            return
        field, reach = point.field, 2 + attempt**2
        if attempt == 0:
            values = [field(value) for value in _SMALL_VALUES]
        else:
            length = field.degree if self.characteristic else 1
            draws = ([self.random.randint(-reach, reach) for _ in range(length)] for _ in range(8))
            values = [field(*coefficients) for coefficients in draws]
        for value in dict.fromkeys(values):
            yield Point(field, {**point.values, variable: value})

    def _passes(self, point: Point, variable: int) -> bool:
        for text, terms in self.checks[variable]:
            self.budget.allow(len(terms) * 100)
            if not point.evaluate(terms)[0]:
                self.failures[text] += 1
                return False
        return True

    def _with_solved(self, point: Point) -> Point:
        for variable, equation, _ in reversed(self.system.solved):
            self.budget.allow(len(equation.fact.body) * 100)
            coefficients = point.evaluate(sparse_terms(equation.fact.body), variable)
            point.values[variable] = -coefficients[0] / coefficients[1]
        return point


def sparse_terms(polynomial: Polynomial) -> _Terms:
    return [
        (
            int(coefficient),
            [(variable, int(exponent)) for variable, exponent in enumerate(exponents) if exponent],
        )
        for exponents, coefficient in polynomial.terms()
    ]
