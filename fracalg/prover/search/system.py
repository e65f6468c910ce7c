"""What is known in one case of a search: equations, non-zero factors, and disjunctions still to split."""

from __future__ import annotations

import copy
from collections.abc import Hashable, Iterable, Sequence

from fracalg import limits
from fracalg._flint.polynomials import bytes_of, key
from fracalg.prover import inference
from fracalg.prover.inference import Fact
from fracalg.prover.search.pivots import Entry, Pivot, reduced, scaled
from fracalg.prover.search.polynomials import Factor, Polynomial, exact_quotient
from fracalg.prover.search.problem import Problem
from fracalg.terms.graph import AND, EQUAL, OR, UNEQUAL

# A longer non-zero polynomial is most often the goal, and factoring it after each step would not pay.
_LONGEST_FACTORED_NONZERO = 60
_MANY_ADDENDS = 8


class ClosedError(Exception):
    """The case is contradictory."""

    def __init__(self, contradiction: Fact) -> None:
        self.contradiction = contradiction


class System:
    """An entry is found by the key of its polynomial. Whatever learns something may raise ClosedError."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.ring = problem.ring
        self.equations: dict[Hashable, Entry] = {}
        self.nonzeros: dict[Hashable, Entry] = {}
        # Non-zeros that follow from the others and the equations.
        self.implied: set[Hashable] = set()
        self.disjunctions: list[Fact] = []
        # Linear equations, whose variables occur in no later one and in no entry.
        self.solved: list[Pivot] = []
        # Variables from highest to lowest. It is fixed until one is solved for, so that the search ends.
        self.order: list[int] = []
        self.suppositions: frozenset[Fact] = frozenset()
        self._bytes_held = 0

    def copy(self) -> System:
        twin = copy.copy(self)
        for name in ("equations", "nonzeros", "implied", "disjunctions", "solved"):
            setattr(twin, name, getattr(self, name).copy())
        return twin

    def add(self, facts: Iterable[Fact]) -> None:
        """Learn facts about the statement's own variables, solved ones included."""
        stack, relations = list(facts)[::-1], []
        while stack:
            fact = stack.pop()
            self.suppositions |= fact.needs
            if fact.kind == AND:
                stack += [self.problem.part(fact, number) for number in range(len(fact.body.args))][::-1]
            elif fact.kind == OR:
                self.disjunctions.append(fact)
            else:
                relations.append(self.reduced(self._with_addends_replaced(fact), self.solved))
        self.learn(relations)

    def add_clearing_denominators(self, facts: Sequence[Fact]) -> None:
        """Like `add`, but first solve for each quotient, inner ones first."""
        divisors = {fact.step[1]: fact for fact in facts if fact.step[0] == "divisor"}
        numbers = {term: number for number, term in enumerate(self.problem.variables)}
        others = []
        for fact in facts:
            if fact.step[0] == "definition" and fact.step[1] in divisors:
                self.add([divisors.pop(fact.step[1]), fact])
                variable = numbers[fact.step[1]]
                for entry in list(self.equations.values()):
                    if variable in entry.degrees and not self.doubtful_factor(self.initial(entry, variable)):
                        self.solve(self.pivot(entry, variable))
            elif fact.step[0] != "divisor":
                others.append(fact)
        self.add([*divisors.values(), *others])

    def learn(self, facts: Sequence[Fact]) -> None:
        """Learn relations that hold no solved variable."""
        for fact in facts:
            if fact.kind == UNEQUAL:
                self._learn_nonzero(fact)
        for name, entry in list(self.equations.items()):
            if any(factor.key in self.nonzeros for factor in entry.factors):
                del self.equations[name]
                self._learn_zero(entry.fact)
        for fact in facts:
            if fact.kind == EQUAL:
                self._learn_zero(fact)

    def retire(self, entry: Entry) -> None:
        """Set aside an entry that will follow from what is learnt next."""
        if entry.fact.kind == EQUAL:
            self.equations = {name: other for name, other in self.equations.items() if other is not entry}
        else:
            self.implied.add(key(entry.fact.body))

    def solve(self, pivot: Pivot) -> None:
        """Remove a variable from everything by a linear equation."""
        self.retire(pivot.equation)
        self.solved.append(pivot)
        self.order = []
        self.implied = set()
        changed = []
        for entries in (self.nonzeros, self.equations):
            for name, entry in list(entries.items()):
                if pivot.variable in entry.degrees:
                    changed.append(self.reduced(entries.pop(name).fact, [pivot]))
        self.learn(changed)

    def reduced(self, fact: Fact, pivots: Iterable[Pivot]) -> Fact:
        """The same relation for the pseudo-remainder by each pivot in turn."""
        return _unless_closing(reduced(self.ring, fact, pivots, self._hold))

    def _with_addends_replaced(self, fact: Fact) -> Fact:
        """Remove at once the solved variables that occur as mere addends. One by one takes cubic time."""
        if len(self.solved) < _MANY_ADDENDS:
            return fact
        ring, degrees = self.ring, fact.body.degrees()
        solved = [pivot.variable for pivot in self.solved]
        addends = []
        for pivot in self.solved:
            if degrees[pivot.variable] == 1:
                coefficient = ring.initial(fact.body, pivot.variable, 1)
                if not any(map(coefficient.degrees().__getitem__, solved)):
                    addends.append((coefficient, pivot))
        if len(addends) < _MANY_ADDENDS:
            return fact
        initials = {key(pivot.initial): pivot for _, pivot in addends}.values()
        scale = ring.raw_product(pivot.initial for pivot in initials)
        multiples, rest = [], fact.body
        parts = []
        for coefficient, (variable, equation, initial, _) in addends:
            cofactor = ring.multiply(-coefficient, scale / initial)
            self._hold(cofactor)
            multiples.append((cofactor, equation.fact))
            parts.append(ring.multiply(cofactor, equation.fact.body % ring.variables[variable]))
            rest = rest % ring.variables[variable]
        self._hold(remainder := ring.raw_sum([ring.multiply(scale, rest), *parts]))
        return scaled(ring, fact, [(pivot, 1) for pivot in initials], multiples, remainder)

    def _hold(self, polynomial: Polynomial) -> None:
        """Count a polynomial that the derivation keeps in memory, with about as much again in cofactors."""
        if len(polynomial) > _LONGEST_FACTORED_NONZERO:
            self._bytes_held += 2 * bytes_of(polynomial)
            limits.require("result_bytes", self._bytes_held, "the memory for the steps of a proof")

    def initial(self, entry: Entry, variable: int) -> Polynomial:
        return entry.initial(self.ring, variable)

    def doubtful_factor(self, polynomial: Polynomial) -> Factor | None:
        """A factor that is not known to be non-zero."""
        return next((factor for factor in self.ring.factor(polynomial)[1] if not self._known(factor)), None)

    def pivot(self, entry: Entry, variable: int) -> Pivot:
        """The initial must have no doubtful factor."""
        initial = self.initial(entry, variable)
        return Pivot(variable, entry, initial, self._nonzero_product(*self.ring.factor(initial), initial))

    def _known(self, factor: Factor) -> bool:
        if factor.key in self.nonzeros:
            return True
        for entry in self.nonzeros.values():
            whole = entry.fact.body
            if len(whole) > _LONGEST_FACTORED_NONZERO and exact_quotient(whole, factor.body):
                self.nonzeros[factor.key] = Entry(inference.factor(entry.fact, factor.body))
                return True
        return False

    def _nonzero_product(self, constant: int, factors: Sequence[Factor], body: Polynomial) -> Fact:
        powers = [(self.nonzeros[factor.key].fact, factor.exponent) for factor in factors]
        if constant != 1 or not powers:
            powers.insert(0, (inference.integer(self.ring.from_int(constant)), 1))
        return inference.product(powers, body)

    def _learn_nonzero(self, fact: Fact) -> None:
        if fact.body.is_zero():
            raise ClosedError(fact)
        if len(fact.body) > _LONGEST_FACTORED_NONZERO:
            self.nonzeros.setdefault(key(fact.body), Entry(fact))
            return
        for factor in self.ring.factor(fact.body)[1]:
            if factor.key not in self.nonzeros:
                self.nonzeros[factor.key] = Entry(inference.factor(fact, factor.body))

    def _learn_zero(self, fact: Fact) -> None:
        if fact.body.is_zero():
            return
        ring = self.ring
        constant, factors = ring.factor(fact.body)
        known = [factor for factor in factors if self._known(factor)]
        unknown = [factor for factor in factors if factor.key not in self.nonzeros]
        if not unknown:
            raise ClosedError(inference.clash(fact, self._nonzero_product(constant, known, fact.body)))
        if len(unknown) == 1 and unknown[0].exponent > 1:
            # A power is zero only if its base is.
            base = inference.suppose(UNEQUAL, unknown[0].body)
            rest = self._nonzero_product(constant, known, None)
            whole = inference.product([(rest, 1), (base, unknown[0].exponent)], fact.body)
            fact, unknown = (
                inference.discharge(base, inference.clash(fact, whole)),
                [unknown[0]._replace(exponent=1)],
            )
        elif known or not (ring.characteristic or abs(constant) == 1):
            quotient = ring.raw_product(ring.pow(factor.body, factor.exponent) for factor in unknown)
            fact = inference.cancel(fact, self._nonzero_product(constant, known, None), quotient)
        self.equations.setdefault(tuple(factor.key for factor in unknown), Entry(fact, unknown))


def _unless_closing(fact: Fact) -> Fact:
    if fact.kind == UNEQUAL and fact.body.is_zero():
        raise ClosedError(fact)
    return fact
