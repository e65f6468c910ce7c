"""The premises of a statement over one finite field, in which a large power is a variable."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, NamedTuple

from fracalg._flint.polynomials import key
from fracalg.kernel.translation import must_be_variable, numbered_subterms
from fracalg.prover import inference
from fracalg.prover.inference import Fact
from fracalg.prover.search.finite.fermat import Equality, Modulo, fermat, rootless, through
from fracalg.prover.search.pivots import Entry, Pivot
from fracalg.prover.search.polynomials import Polynomial
from fracalg.prover.search.problem import Problem
from fracalg.terms import Statement, Term, graph
from fracalg.terms.graph import EQUAL
from fracalg.terms.integers import least_residue

_LOW_DEGREE = 16
HIGHEST_RELATION = 64
_FIRST_NAMES = 6


class OutOfNamesError(Exception):
    """The search must start again in a ring with more variables."""


class Power(NamedTuple):
    """base^exponent. Where the base is not zero, its `times`-th power is base^`rest`, and both are small."""

    base: Term
    exponent: int
    times: int
    rest: int


class FiniteProblem(Problem):
    """The ring has `spare` more variables, for names of quotients."""

    def __init__(self, statement: Statement, spare: int = _FIRST_NAMES) -> None:
        self.order = statement.order
        self.powers = large_powers(statement)
        named = {*self.powers, *(power.base for power in self.powers.values())}
        variables = [term for term in numbered_subterms(statement) if must_be_variable(term) or term in named]
        super().__init__(statement, statement.characteristic, variables, len(variables) + spare)
        if self.order > statement.characteristic:
            used = (graph.variable_names([fact]) for fact in statement.hypotheses if fact.op == EQUAL)
            lone = {graph.variable(name) for names in used if len(names) == 1 for name in names}
            self.constants = frozenset(k for k, term in enumerate(variables) if term in lone)
        self._names: dict[Hashable, tuple[int, list[str]]] = {}
        self._rootless: dict[Hashable, Fact] = {}

    def premises(self, with_goal: bool = True) -> list[Fact]:
        """A large power enters only by equations of low degree, which do not always determine it."""
        facts = [
            f
            for f in super().premises(with_goal)
            if f.step[0] != "definition" or f.step[1] not in self.powers
        ]
        return [*(fact for term in self.powers for fact in self._relations(term)), *facts]

    def _relations(self, term: Term) -> list[Fact]:
        base, exponent, times, rest = self.powers[term]
        x = self.polynomial(base)
        modulo = Modulo([fermat(self.ring, self.variables.index(base), self.order)])
        raised = Equality(x**exponent, x**exponent)
        if exponent >= self.order:
            raised = modulo.power(Equality(x, x), exponent)
        value = through(self.definition(term), raised, self.polynomial(term))
        if rest > 0:
            return [_fact(modulo.power(value, times))]
        # This is 1, unless the base is 0.
        unit = modulo.times(modulo.power(value, times), Equality(x**-rest, x**-rest))
        keeps_value = _fact(modulo.times(unit, value))
        return [
            _fact(modulo.times(unit, Equality(x, x))),
            inference.combine(keeps_value, [("-1", _fact(value))], (unit.left - 1) * value.left),
        ]

    def name(self, above: Polynomial, below: Fact) -> Pivot:
        """The equation of a new variable that is a quotient by a non-zero."""
        both = key(above), key(below.body)
        if both not in self._names:
            number = len(self.variables) + len(self._names)
            if number == self.ring.count:
                raise OutOfNamesError
            self._names[both] = number, [inference.text_of(above), inference.text_of(below.body)]
        number = self._names[both][0]
        body = self.ring.variables[number] * below.body - above
        equation = inference.cancel(Fact(EQUAL, None, ("name", number + 1)), below, body)
        return Pivot(number, Entry(equation), below.body, below)

    def rootless(self, polynomial: Polynomial, variable: int) -> Fact:
        if (name := key(polynomial)) not in self._rootless:
            self._rootless[name] = rootless(self.ring, polynomial, variable, self.order)
        return self._rootless[name]

    def write(self, contradiction: Fact) -> dict[str, Any]:
        proof = super().write(contradiction)
        used = {step[1] - 1 for step in proof["steps"] if step[0] == "name"}
        names = [texts if number in used else ["0", "1"] for number, texts in self._names.values()]
        proof["variables"] += names[: max(used) + 1 - len(self.variables)] if used else []
        return proof


def _fact(equality: Equality) -> Fact:
    assert equality.fact is not None
    return equality.fact


def large_powers(statement: Statement) -> dict[Term, Power]:
    """Those with an equation of low degree over the statement's field. One may be a chain of products."""
    if not statement.order:
        return {}
    chains: dict[Term, tuple[Term, int]] = {}
    ends: set[Term] = set()
    varying: set[Term] = set()
    for term in statement.subterms:
        chains[term] = _as_power(term, chains)
        ends.update(term.args if chains[term][0] is term else ())
        if must_be_variable(term) or not varying.isdisjoint(term.args):
            varying.add(term)
    found = {}
    for term in statement.subterms:
        base, exponent = chains[term] = _as_power(term, chains)
        if exponent > _LOW_DEGREE and term in ends and base in varying:
            period = statement.order - 1
            relations = ((m, least_residue(m * exponent, period)) for m in range(1, HIGHEST_RELATION))
            times, rest = min(relations, key=lambda pair: pair[0] + abs(pair[1]))
            if times + abs(rest) <= min(exponent // 2, HIGHEST_RELATION):
                found[term], chains[term] = Power(base, exponent, times, rest), (term, 1)
    return found


def _as_power(term: Term, known: dict[Term, tuple[Term, int]]) -> tuple[Term, int]:
    if term.op == graph.PRODUCT or (term.op == graph.POWER and term.value > 0):
        bases, exponents = zip(*map(known.__getitem__, term.args), strict=True)
        if len(set(bases)) == 1:
            return bases[0], sum(exponents) * (term.value or 1)
    return term, 1
