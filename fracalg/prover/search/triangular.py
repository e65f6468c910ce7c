"""Solves hypotheses, each for one variable, with no cases: it divides only by what cannot be zero."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Sequence

from fracalg._flint.polynomials import key
from fracalg.kernel.translation import must_be_variable
from fracalg.prover import inference
from fracalg.prover.inference import Fact
from fracalg.prover.search.pivots import Entry, Pivot, reduced
from fracalg.prover.search.polynomials import Polynomial, variables_in
from fracalg.prover.search.problem import Problem
from fracalg.terms import Statement, Term, graph


class Triangular:
    """The solved hypotheses of `frame`, for all statements that have them and up to `count` variables.

    An equation is solved for its last variable in `order`; those that are `kept` are not substituted.
    No pivot brings back the variable of an earlier one. `substitutions` are linear, `relations` are the
    rest, and `unsolved` is what fits neither. `implied` are the variables that the equations keep non-zero.
    """

    def __init__(
        self, frame: Statement, count: int, order: Sequence[Term] = (), kept: Collection[Term] = ()
    ) -> None:
        defined = [term for _, term in frame.definitions]
        found = dict.fromkeys(filter(must_be_variable, graph.walk([*frame.hypotheses, *defined])))
        self.variables = list(dict.fromkeys([*(term for term in order if term in found), *found]))
        problem = Problem(frame, frame.characteristic, self.variables, count)
        self.ring = problem.ring
        self._nonzero: dict[Hashable, Fact] = {}
        self.implied: set[int] = set()
        quotients = {term: problem.quotient(term) for term in reversed(found) if graph.divisor_of(term)}
        facts = {term: problem.hypothesis(number) for number, term in enumerate(frame.hypotheses)}
        stated = [fact for fact in facts.values() if fact.kind == graph.UNEQUAL]
        for nonzero in filter(None, [*(pivot.nonzero for pivot in quotients.values()), *stated]):
            self._learn(nonzero)

        solved = {pivot.variable: pivot for pivot in quotients.values()}
        named = set(graph.walk(defined))
        unnamed = [pivot for term, pivot in quotients.items() if term not in named]
        others = {}
        for hypothesis, fact in facts.items():
            if fact.kind == graph.EQUAL:
                equation = reduced(self.ring, fact, unnamed)
                if hypothesis not in kept and (pivot := self._linear_pivot(equation, solved)):
                    solved[pivot.variable] = pivot
                else:
                    others[hypothesis] = equation
        self.substitutions = [solved[v] for v in reversed(_reached(solved, solved)) if v in solved]

        left = {term: reduced(self.ring, equation, self.substitutions) for term, equation in others.items()}
        for equation in left.values():
            self._learn_from(self._primitive(equation))
        # What is left of each hypothesis that was not substituted.
        self.left = {term: self._primitive(equation) for term, equation in left.items() if equation.body}
        self.unsolved = list({_up_to_sign(fact.body): fact for fact in self.left.values()}.values())
        self.relations: list[Pivot] = []
        while pivot := self._next_relation():
            self.relations.append(pivot)
            self.unsolved.remove(pivot.equation.fact)

    def _learn(self, nonzero: Fact) -> None:
        self._nonzero.setdefault(key(nonzero.body), nonzero)
        for number in variables_in(nonzero.body.term_content()):
            variable = self.ring.variables[number]
            self._nonzero.setdefault(key(variable), inference.factor(nonzero, variable))

    def _learn_from(self, equation: Fact) -> None:
        """If v p + m = 0 and the monomial m is not zero, then v is not."""
        for number in variables_in(equation.body):
            variable = self.ring.variables[number]
            rest = equation.body % variable
            plain = len(rest) == 1 and abs(int(rest.leading_coefficient())) == 1
            if plain and key(variable) not in self._nonzero and (nonzero := self._plainly_nonzero(rest)):
                multiple = inference.combine(nonzero, [("-1", equation)], rest - equation.body)
                self._nonzero[key(variable)] = inference.factor(multiple, variable)
                self.implied.add(number)

    def _plainly_nonzero(self, polynomial: Polynomial) -> Fact | None:
        if known := self._nonzero.get(key(polynomial)) or self._nonzero.get(key(-polynomial)):
            return inference.factor(known, polynomial)
        if len(polynomial) != 1:
            return None
        powers = []
        for variable, exponent in zip(self.ring.variables, polynomial.monomial(0), strict=True):
            if exponent:
                if not (known := self._nonzero.get(key(variable))):
                    return None
                powers.append((known, int(exponent)))
        if (coefficient := int(polynomial.leading_coefficient())) != 1:
            powers.append((inference.integer(self.ring.from_int(coefficient)), 1))
        return self._nonzero.setdefault(key(polynomial), inference.product(powers, polynomial))

    def _pivot(self, equation: Entry, variable: int) -> Pivot:
        initial = equation.initial(self.ring, variable)
        return Pivot(variable, equation, initial, self._plainly_nonzero(initial))

    def _linear_pivot(self, fact: Fact, solved: dict[int, Pivot]) -> Pivot | None:
        equation = Entry(fact)
        for variable, degree in reversed(equation.degrees.items()):
            others = equation.degrees.keys() - {variable}
            if degree == 1 and variable not in solved and variable not in _reached(others, solved):
                pivot = self._pivot(equation, variable)
                if pivot.nonzero:
                    return pivot
        return None

    def _primitive(self, equation: Fact) -> Fact:
        """Without the variables that divide it and are not zero."""
        content = self.ring.one
        for variable, exponent in zip(
            self.ring.variables, equation.body.term_content().degrees(), strict=True
        ):
            if exponent > 0 and key(variable) in self._nonzero:
                content *= variable**exponent
        nonzero = None if content.is_one() else self._plainly_nonzero(content)
        return inference.cancel(equation, nonzero, equation.body / content) if nonzero else equation

    def _next_relation(self) -> Pivot | None:
        """A pivot for a variable that only one of the unsolved equations has."""
        owners: dict[int, list[Entry]] = {}
        for equation in map(Entry, self.unsolved):
            for variable in equation.degrees:
                owners.setdefault(variable, []).append(equation)
        return min(
            (self._pivot(found[0], variable) for variable, found in owners.items() if len(found) == 1),
            key=lambda pivot: (not pivot.nonzero, pivot.equation.degrees[pivot.variable], -pivot.variable),
            default=None,
        )


def _reached(starts: Iterable[int], solved: dict[int, Pivot]) -> dict[int, None]:
    """These variables and those that they depend on, each after all that it depends on."""
    order: dict[int, None] = {}
    stack = [(start, False) for start in starts]
    while stack:
        variable, ready = stack.pop()
        if ready or variable not in solved:
            order[variable] = None
        elif variable not in order:
            stack.append((variable, True))
            stack += [(other, False) for other in solved[variable].equation.degrees if other != variable]
    return order


def _up_to_sign(polynomial: Polynomial) -> Hashable:
    return key(polynomial if int(polynomial.leading_coefficient()) > 0 else -polynomial)
