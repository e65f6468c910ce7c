"""What the point finder is asked for: a point of a triangular system, or a guess at a counterexample."""

from __future__ import annotations

import itertools
import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from fracalg.errors import LimitError
from fracalg.prover.counterexample import Counterexample, counterexample_at
from fracalg.prover.search.pivots import Entry, Pivot
from fracalg.prover.search.points import (
    Point,
    PointFinder,
    solutions,
    sparse_terms,
    stages_of_chain,
    stages_of_guessing,
)
from fracalg.prover.search.problem import Problem
from fracalg.prover.search.system import System
from fracalg.prover.values import prime_field
from fracalg.rings.extensions import finite_field
from fracalg.terms import Statement, Term, graph

_SMALL_VALUES = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, 8, 9)
_GENERIC_ATTEMPTS = 3
_POLISHING_ATTEMPTS = 12
_WHOLE_GUESSES = 30


class ChainPoints:
    """Points of a System whose equations are this chain: small and in the prime field if they can be."""

    def __init__(self, system: System, chain: Sequence[Pivot]) -> None:
        self.system, self.chain = system, chain
        self.field = prime_field(system.ring.characteristic)
        self.draw = random.Random(0)
        solved = {pivot.variable for pivot in system.solved}
        others = (variable for variable in range(system.ring.count) if variable not in solved)
        self.finder = PointFinder(stages_of_chain(chain, others), system.nonzeros)

    def small(self) -> Point | None:
        return self._with_solved(self.finder.attempt(self.field, self._guesses(0), 6))

    def any(self, persist: bool, polish: bool) -> Point | None:
        """With `persist`, a point is known to exist. `polish` tries harder for one in the prime field."""
        prime, attempt, point = self.field.characteristic, self.finder.attempt, None
        everywhere = len(self.finder.stages)
        for number in itertools.count(1) if persist else range(1, _GENERIC_ATTEMPTS + 1):
            # A small prime field may have too few elements, and x^p - x is zero on all of a large one.
            degree = (number + 1) // 2 if prime < 1000 else number // 3
            start = finite_field(prime, degree) if prime and degree > 1 else self.field
            if point := attempt(start, self._guesses(number), 3, everywhere):
                break
        if point and polish and point.field is not self.field:
            simpler = (attempt(self.field, self._guesses(n), 40) for n in range(_POLISHING_ATTEMPTS))
            point = (
                next(filter(None, simpler), None)
                or attempt(self.field, self._guesses(0), 6, everywhere)
                or point
            )
        return self._with_solved(point)

    def at_random(self, field: Any, extend: int = 0) -> Point | None:
        """One attempt with guesses from all of a finite field. The first `extend` equations may extend it."""

        def guesses(larger: Any) -> Iterator[Any]:
            for _ in range(8):
                digits = [self.draw.randrange(field.characteristic) for _ in range(larger.degree)]
                yield _element(larger, digits[: field.degree])

        stages = [0, *(place for place, (_, terms) in enumerate(self.finder.stages, 1) if terms)][extend]
        return self._with_solved(self.finder.attempt(field, guesses, 6, stages, self.draw, extend > 0))

    def _guesses(self, attempt: int) -> Callable[[Any], Iterator[Any]]:
        def guesses(field: Any) -> Iterator[Any]:
            prime, reach = field.characteristic, 2 + attempt**2
            length = field.degree if prime and attempt else 1
            drawn = ([self.draw.randint(-reach, reach) for _ in range(length)] for _ in range(8))
            lists = drawn if attempt else ([value] for value in _SMALL_VALUES)
            for digits in dict.fromkeys(tuple(n % prime if prime else n for n in listed) for listed in lists):
                yield _element(field, digits)

        return guesses

    def _with_solved(self, point: Point | None) -> Point | None:
        for variable, equation, *_ in reversed(self.system.solved):
            point = point and next(solutions(point, variable, sparse_terms(equation.fact.body)))
        return point


def _element(field: Any, digits: Sequence[int]) -> Any:
    if len(digits) == 1:
        return field.from_int(digits[0])
    return field.from_coefficients(list(map(field.base.from_int, digits)))


def conflicting_calls(problem: Problem, point: Point) -> tuple[Term, Term] | None:
    """Two applications of a function to equal arguments that have different values."""
    seen: dict[tuple[object, ...], int] = {}
    for number, term in enumerate(problem.variables):
        if term.op == graph.CALL:
            arguments = (point.evaluate(sparse_terms(problem.polynomial(arg)))[0] for arg in term.args)
            first = seen.setdefault((term.value, *map(point.field.wrap, arguments)), number)
            if point.values[first] != point.values[number]:
                return problem.variables[first], term
    return None


def guessed_counterexample(
    statement: Statement,
    order: Sequence[Term],
    attempts: Iterable[int],
    frame: Statement | None = None,
    extend: bool = False,
) -> Counterexample | None:
    """Guesses the variables in this order, larger in later attempts, and solves the frame's equations."""
    problem = frame and Problem(frame, statement.characteristic)
    facts = problem.premises(with_goal=False) if problem else []
    terms = list(dict.fromkeys([*(problem.variables if problem else ()), *order]))
    numbers = {term: number for number, term in enumerate(terms)}
    equations = [Entry(fact) for fact in facts if fact.kind == graph.EQUAL and fact.body]
    stages = stages_of_guessing(equations, map(numbers.__getitem__, order))
    # Before the first guess, no other guess could avoid a root outside the prime field.
    extended = len(stages if extend else [*itertools.takewhile(lambda stage: stage[1], stages)])
    finder, draw = PointFinder(stages), random.Random(0)

    def guess(field: Any) -> list[Any]:
        reach = attempt % _WHOLE_GUESSES // 3 + 1
        value = field.from_int(draw.randint(-reach // 2, reach) if attempt > 1 else attempt)
        is_fraction = attempt > _WHOLE_GUESSES and attempt % 2 and not field.characteristic
        return [field.exact_div(value, field.from_int(draw.randint(1, reach))) if is_fraction else value]

    for attempt in attempts:  # noqa: B007
        try:
            point = finder.attempt(prime_field(statement.characteristic), guess, 1, extended, draw)
            values = point and {terms[number]: value for number, value in point.values.items()}
            if point and (found := counterexample_at(statement, point.field, values or {})) is not None:
                return found
        except LimitError:
            continue
    return None
