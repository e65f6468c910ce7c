"""The complete strategy: decides whether facts can hold in a field, by triangular decomposition.

The search ends, because each move does one of three things. It uses up a disjunction, or a pair
of applications of a function. Or it solves for a variable, which never comes back. Or, with the
order of variables fixed, it replaces an equation or a non-zero by polynomials of lower rank.
When no move is left, each equation has its own highest variable and a non-zero initial, and the
non-zeros follow from ones in the other variables: then almost any values of those extend to a point.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from typing import NoReturn

from fracalg import _clock
from fracalg._flint.polynomials import bezout, key
from fracalg.prover import inference
from fracalg.prover.inference import Fact
from fracalg.prover.search import differences, ordering
from fracalg.prover.search.pivots import Entry, Pivot
from fracalg.prover.search.points import Point
from fracalg.prover.search.polynomials import Factor, can_factor
from fracalg.prover.search.problem import Problem
from fracalg.prover.search.system import ClosedError, System
from fracalg.prover.search.witnesses import ChainPoints, conflicting_calls
from fracalg.terms.graph import CALL, EQUAL, UNEQUAL, Term

# A move asks for cases to be explored, and is sent the contradiction of each.
_Case = tuple[System, Callable[[System], None]]
Move = Generator[_Case, Fact, None]

_CASES_TRIED_FOR_A_RATIONAL_POINT = 12
_SEED_THAT_CLEARS = 3


class Elimination:
    """Ends with a `contradiction` or a `point`. With `build_point`, it prefers one over the prime field.

    Without, a point that is known to exist may have no values.
    A `seed` other than 0 varies the order of elimination.
    """

    def __init__(self, problem: Problem, facts: Sequence[Fact], build_point: bool, seed: int = 0) -> None:
        self.problem = problem
        self.ring = problem.ring
        self.build_point = build_point
        self.seed = seed
        self.bias = ordering.bias(self.ring.count, seed)
        self.point: Point | None = None
        self.contradiction: Fact | None = None
        self.has_met_a_point = False
        self._points_found = 0
        # Quotients stay small as variables, but that pays only where hypotheses speak of them.
        clear = seed == (_SEED_THAT_CLEARS if problem.statement.hypotheses else 0)
        enter = System.add_clearing_denominators if clear else System.add
        self._stack = [self._explore(System(problem), lambda system: enter(system, facts))]
        self._closed: Fact | None = None

    @property
    def finished(self) -> bool:
        enough = self._points_found >= (_CASES_TRIED_FOR_A_RATIONAL_POINT if self.build_point else 1)
        return enough or not self._stack or (self.point is not None and self.point.field.degree == 1)

    def advance(self) -> None:
        """Make one move, enter a case, or leave one."""
        closed, self._closed = self._closed, None
        try:
            case = self._stack[-1].send(closed) if closed else next(self._stack[-1])
        except StopIteration as end:
            self._stack.pop()
            self._closed = end.value
            if not (self._stack or self.point):
                self.contradiction = end.value
        else:
            self._stack += [self._explore(*case)] if case else []

    def _explore(
        self, system: System, enter: Callable[[System], None]
    ) -> Generator[_Case | None, Fact, Fact]:
        try:
            enter(system)
            while True:
                _clock.allow()
                yield from self._move(system)
                yield None
        except ClosedError as closed:
            return closed.contradiction

    def _move(self, system: System) -> Move:
        products = [entry for entry in system.equations.values() if len(entry.factors) > 1]
        if not system.order and differences.shorten(system):
            return
        if linear := ordering.linear_pivot(system, self.bias, with_split=False):
            system.solve(system.pivot(*linear))
        elif products:
            factor = min(products, key=lambda entry: len(entry.fact.body)).factors[0]
            system.learn([(yield from self._refute(system, inference.suppose(EQUAL, factor.body)))])
        elif system.disjunctions:
            yield from self._split_disjunction(system)
        elif linear := ordering.linear_pivot(system, self.bias, with_split=True):
            yield from self._settle_initial(system, *linear)
        else:
            yield from self._triangularise(system)

    def _refute(
        self, system: System, supposition: Fact, enter: Callable[[System], None] | None = None
    ) -> Generator[_Case, Fact, Fact]:
        """Explore a supposition, and give its opposite."""
        case = system.copy()
        case.suppositions |= supposition.needs
        contradiction = yield case, enter or (lambda case: _enter(case, supposition))
        if supposition not in contradiction.needs:
            raise ClosedError(contradiction)
        return inference.discharge(supposition, contradiction)

    def _split_disjunction(self, system: System) -> Move:
        disjunction = min(system.disjunctions, key=lambda fact: len(fact.body.args))
        system.disjunctions.remove(disjunction)
        closed = []
        for number in range(len(disjunction.body.args)):
            option = self.problem.option(disjunction, number)
            contradiction = yield system.copy(), _adding(option)
            if option not in contradiction.needs:
                raise ClosedError(contradiction)
            closed.append((option, contradiction))
        raise ClosedError(inference.cases(disjunction, closed))

    def _settle_initial(self, system: System, entry: Entry, variable: int) -> Generator[_Case, Fact, bool]:
        """Whether the initial is known not to be zero. If not, split on a factor of it."""
        initial = system.initial(entry, variable)
        factor: Factor | None = system.doubtful_factor(initial)
        if factor is None:
            return True
        zero = yield from self._refute(system, inference.suppose(UNEQUAL, factor.body))
        lead = initial * self.ring.variables[variable] ** entry.degrees[variable]
        system.retire(entry)
        system.learn(
            [zero, inference.combine(entry.fact, [(-lead / factor.body, zero)], entry.fact.body - lead)]
        )
        return False

    def _triangularise(self, system: System) -> Move:
        system.order = system.order or ordering.variable_order(system, self.bias)
        groups: dict[int, list[Entry]] = {variable: [] for variable in system.order}
        for entry in system.equations.values():
            groups[_highest(system, entry)].append(entry)
        chain = []
        for variable, group in reversed(groups.items()):
            if not group:
                continue
            group.sort(key=lambda entry: (entry.degrees[variable], len(entry.fact.body)))
            if not (yield from self._settle_initial(system, group[0], variable)):
                return
            chain.append(system.pivot(group[0], variable))
            if len(group) > 1:
                system.retire(group[1])
                if self.ring.characteristic or not all(map(self._is_small_and_univariate, group[:2])):
                    system.learn([system.reduced(group[1].fact, chain[::-1])])
                else:
                    system.retire(group[0])
                    system.learn([self._common_factor(group[0].fact, group[1].fact, variable)])
                return
        yield from self._finish(system, chain)

    def _is_small_and_univariate(self, entry: Entry) -> bool:
        return len(entry.degrees) == 1 and can_factor(entry.fact.body)

    def _common_factor(self, first: Fact, second: Fact, variable: int) -> Fact:
        """In one step, since Euclid's remainders would cancel long integers that nobody can factor."""
        s, t = bezout(first.body, second.body, variable)
        body = self.ring.multiply(s, first.body) + self.ring.multiply(t, second.body)
        return inference.combine(None, [(s, first), (t, second)], body)

    def _finish(self, system: System, chain: list[Pivot]) -> Move:
        """With triangular equations, find a point or a non-zero that may stand in its way."""
        bound = {pivot.variable: pivot for pivot in chain}
        doubtful = {
            name: entry
            for name, entry in system.nonzeros.items()
            if name not in system.implied and not bound.keys().isdisjoint(entry.degrees)
        }
        by_length = sorted(doubtful, key=lambda name: len(doubtful[name].fact.body))
        remainders = {name: system.reduced(doubtful[name].fact, chain[::-1]) for name in by_length}
        points = ChainPoints(system, chain)
        if point := points.small() or self._any_point(points, exists=not doubtful):
            self.has_met_a_point = True
            yield from self._at_point(system, points, point)
        else:
            name = max(by_length, key=lambda name: points.finder.failures[name])
            yield from self._lower_nonzero(system, doubtful[name], remainders[name], bound)

    def _any_point(self, points: ChainPoints, exists: bool) -> Point | None:
        if exists and not (self.build_point or any(term.op == CALL for term in self.problem.variables)):
            return Point(points.field, {})
        return points.any(persist=exists, polish=self.build_point)

    def _at_point(self, system: System, points: ChainPoints, point: Point) -> Move:
        if calls := conflicting_calls(self.problem, point):
            yield from self._split_arguments(system, *calls)
        else:
            self._points_found += 1
            if self.point is None or point.field.degree < self.point.field.degree:
                self.point = point
            self._leave(system)

    def _leave(self, system: System) -> NoReturn:
        """Leave this case as if it were closed. No proof may be written after that."""
        left = Fact(UNEQUAL, self.ring.zero, ())
        left.needs = system.suppositions
        raise ClosedError(left)

    def _lower_nonzero(self, system: System, entry: Entry, remainder: Fact, bound: dict[int, Pivot]) -> Move:
        """One step of Euclid's algorithm between a non-zero h and the equation g of a variable in it."""
        if remainder is not entry.fact:
            system.retire(entry)
            system.learn([remainder])
            return
        variable = next(
            variable for variable in system.order if variable in bound and variable in entry.degrees
        )
        if not (yield from self._settle_initial(system, entry, variable)):
            return
        g, h = bound[variable].equation, entry.fact
        count, quotient, rest = self.ring.pseudo_divide(g.fact.body, h.body, variable)
        scale = self.ring.pow(system.initial(entry, variable), count)
        # scale g = quotient h + rest. So the quotient and the rest are both zero, or neither is.
        nonzero = inference.suppose(UNEQUAL, quotient)

        def enter(case: System) -> None:
            case.retire(entry)
            both = inference.product([(nonzero, 1), (h, 1)], None)
            case.learn([inference.combine(both, [(-scale, g.fact)], -rest)])

        zero = yield from self._refute(system, nonzero, enter)
        system.retire(g)
        system.learn([zero, inference.combine(None, [(scale, g.fact), (-h.body, zero)], rest)])

    def _split_arguments(self, system: System, left: Term, right: Term) -> Move:
        equations = []
        for one, other in zip(left.args, right.args, strict=True):
            differ = inference.suppose(UNEQUAL, self.problem.difference(one, other))
            equations.append((yield from self._refute(system, differ, _adding(differ))))
        system.add([*equations, self.problem.congruence(left, right, equations)])


def _adding(fact: Fact) -> Callable[[System], None]:
    return lambda system: system.add([fact])


def _enter(system: System, supposition: Fact) -> None:
    """Learn a supposition about a factor. If that is zero, so are the products that hold it."""
    if supposition.kind == EQUAL:
        name = key(supposition.body)
        for entry in list(system.equations.values()):
            if any(factor.key == name for factor in entry.factors):
                system.retire(entry)
    system.learn([supposition])


def _highest(system: System, entry: Entry) -> int:
    return next(variable for variable in system.order if variable in entry.degrees)
