"""Elimination over one finite field. A case stays open only at a point of that field with the right powers.

Any other point leads to a new fact that rules it out. In a small field that always succeeds, at worst by
trying each value. In a large one a case may stay undecided.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence

from fracalg.errors import LimitError
from fracalg.prover import inference
from fracalg.prover.inference import Fact
from fracalg.prover.search.elimination import Elimination, Move
from fracalg.prover.search.finite.characters import Characters, Product, factors_of
from fracalg.prover.search.finite.constants import Constant, foreign_constant, monomial_constant
from fracalg.prover.search.finite.fermat import Equality, Modulo, fermat, through
from fracalg.prover.search.finite.problem import FiniteProblem
from fracalg.prover.search.pivots import reduced
from fracalg.prover.search.points import Point
from fracalg.prover.search.polynomials import Polynomial, can_factor, variables_in
from fracalg.prover.search.system import System
from fracalg.prover.search.witnesses import ChainPoints
from fracalg.prover.values import lies_in
from fracalg.rings.extensions import finite_field
from fracalg.terms import Term
from fracalg.terms.graph import EQUAL, UNEQUAL
from fracalg.terms.integers import as_power
from fracalg.terms.printing import abbreviate

_TINY_FIELD = 20
_SMALL_FIELD = 2000
_FIRST_ATTEMPTS = 6
_LAST_ATTEMPTS = 200
_FEW_VALUES = 16


class FiniteElimination(Elimination):
    """Raises LimitError at its end, if it found no point and left a case undecided."""

    problem: FiniteProblem
    _gap = ""

    @property
    def finished(self) -> bool:
        return not self._stack or self.point is not None

    def advance(self) -> None:
        super().advance()
        if self.contradiction and self._gap:
            self.contradiction = None
            raise LimitError(f"over {self.problem.statement.over}, a case was left open: {self._gap}")

    def _triangularise(self, system: System) -> Move:
        degree = as_power(self.problem.order)[1]
        for entry in sorted(system.equations.values(), key=lambda entry: len(entry.fact.body)):
            body = entry.factors[0].body
            constant = can_factor(body) and monomial_constant(self.ring, body)
            if constant and degree % (len(constant.minimal) - 1):
                if len(entry.degrees) == 1:
                    system.learn([self.problem.rootless(body, *entry.degrees)])
                return (yield from self._without_constant(system, constant))
        # In a small field, every other rival tries each value of a variable in place of eliminating it.
        if self.seed % 4 == 1 and degree == 1 and self.problem.order <= _SMALL_FIELD and system.equations:
            first = min(min(entry.degrees) for entry in system.equations.values())
            system.order = list(range(self.ring.count))  # so that no equation is shortened by the new one
            system.learn([fermat(self.ring, first, self.problem.order)])
        else:
            yield from super()._triangularise(system)

    def _any_point(self, points: ChainPoints, exists: bool) -> Point | None:
        order, failures = self.problem.order, points.finder.failures
        before = failures.total()
        # The field grows as little as it can, since roots in a larger one cost far more.
        for extend in range(len(points.chain)):
            if point := points.at_random(finite_field(*as_power(order)), extend + 1):
                return point
            if failures.total() > before and order > _SMALL_FIELD:
                return None  # a non-zero that fails at a random point fails on a whole part
        return points.any(persist=exists, polish=False)

    def _at_point(self, system: System, points: ChainPoints, point: Point) -> Move:
        order = self.problem.order
        field = finite_field(*as_power(order))
        found = [point] if lies_in(point.field, order) else []
        for attempts in (_FIRST_ATTEMPTS, _LAST_ATTEMPTS * (order > _TINY_FIELD)):
            for _ in range(attempts):
                if not found or self._wrong_powers(found[-1]):
                    found += filter(None, [points.at_random(field)])
            if found and not self._wrong_powers(found[-1]):
                return (yield from super()._at_point(system, points, found[-1]))
            is_last = attempts != _FIRST_ATTEMPTS
            if found:
                move = self._settling_a_power(system, points, found, is_last)
            elif is_last:
                move = self._trying_each_value(system, points, point)
            else:
                move = self._ruling_out_a_constant(system, points, point)
            if move:
                return (yield from move)
        self._gap = "it has points in an extension, but none was found in the field itself, nor a reason"
        if found:
            power = abbreviate(self._wrong_powers(found[-1])[0])
            self._gap = f"no equation was found that settles {power}, and no point at which it fits"
        self._leave(system)

    def _wrong_powers(self, point: Point) -> list[Term]:
        """Those whose variable does not have the power's value, inner ones first."""
        values = dict(zip(self.problem.variables, map(point.values.get, itertools.count()), strict=False))
        powers = self.problem.powers.items()
        return [term for term, (base, e, *_) in powers if point.field.pow(values[base], e) != values[term]]

    def _settling_a_power(
        self, system: System, points: ChainPoints, found: Sequence[Point], is_last: bool
    ) -> Move | None:
        """By the value of a base that has few, or else by an equation among powers."""

        def count_values(power: Term) -> int:
            base = self.problem.variables.index(self.problem.powers[power].base)
            return len({tuple(_minimal(point, base)) for point in found})

        wrong = {power: point for point in found for power in self._wrong_powers(point)}
        power = min(wrong, key=count_values)
        most = (_SMALL_FIELD if self.problem.order <= _SMALL_FIELD else _FEW_VALUES) if is_last else 1
        if count_values(power) <= most and (is_last or len(found) > 1):
            return self._split_on_value(system, power, wrong[power])
        characters = Characters(self.problem, system, points.chain)
        product = next(filter(None, map(characters.broken_at, found[-_FIRST_ATTEMPTS:])), None)
        return self._by_characters(system, characters, product) if product else None

    def _ruling_out_a_constant(self, system: System, points: ChainPoints, foreign: Point) -> Move | None:
        order = self.problem.order
        if order <= _TINY_FIELD or not points.chain:
            return None
        constant = foreign_constant(self.ring, points.chain, foreign, as_power(order)[1])
        return constant and self._without_constant(system, constant)

    def _trying_each_value(self, system: System, points: ChainPoints, foreign: Point) -> Move | None:
        """Of a free variable, or else of one whose value at this point is not in the field."""
        order, bound = self.problem.order, [pivot.variable for pivot in points.chain]
        entries = (*system.equations.values(), *system.nonzeros.values())
        free = [variable for entry in entries for variable in entry.degrees if variable not in bound]
        outside = [v for v in bound if foreign.field.pow(foreign.values[v], order) != foreign.values[v]]

        def move() -> Move:
            system.learn([fermat(self.ring, [*free, *outside][0], order)])
            yield from ()

        return move() if order <= _SMALL_FIELD and (free or outside) else None

    def _without_constant(self, system: System, constant: Constant) -> Move:
        """No quotient in the field has that value, unless its divisor is zero."""
        is_number = constant.below.is_constant()
        nonzero = (
            inference.integer(constant.below) if is_number else inference.suppose(UNEQUAL, constant.below)
        )
        name = self.problem.name(constant.above, nonzero)
        denial = self.problem.rootless(self._polynomial(constant.minimal, name.variable), name.variable)
        facts = [nonzero, reduced(self.ring, denial, [name])]
        if is_number:
            system.learn(facts)
        else:
            system.learn([(yield from self._refute(system, nonzero, lambda case: case.learn(facts)))])

    def _by_characters(self, system: System, characters: Characters, product: Product) -> Move:
        doubtful = (system.doubtful_factor(factor.body) for factor in factors_of(product))
        if factor := next(filter(None, doubtful), None):
            system.learn([(yield from self._refute(system, inference.suppose(UNEQUAL, factor.body)))])
        else:
            system.add([characters.relation(product)])

    def _split_on_value(self, system: System, power: Term, point: Point) -> Move:
        """Where the base has its value at this point, or a conjugate one, the power can be worked out."""
        problem = self.problem
        base, exponent, *_ = problem.powers[power]
        x = problem.polynomial(base)
        (variable,) = variables_in(x)
        supposed = inference.suppose(EQUAL, self._polynomial(_minimal(point, variable), variable))
        raised = Modulo([supposed]).power(Equality(x, x), exponent)
        value = through(problem.definition(power), raised, problem.polynomial(power)).fact
        facts: list[Fact] = [supposed, *filter(None, [value])]
        system.add([(yield from self._refute(system, supposed, lambda case: case.add(facts)))])

    def _polynomial(self, coefficients: Sequence[int], variable: int) -> Polynomial:
        x = self.ring.variables[variable]
        return self.ring.raw_sum([x**exponent * c for exponent, c in enumerate(coefficients)])


def _minimal(point: Point, variable: int) -> list[int]:
    """The coefficients of the value's minimal polynomial over the prime field."""
    value = point.values[variable]
    return (
        list(map(int, point.field.minimal_polynomial(value))) if point.field.degree > 1 else [-int(value), 1]
    )
