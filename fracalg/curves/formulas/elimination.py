"""The search for proofs: Wu's method, with multipliers that the statement already makes non-zero.

The hypotheses are solved once for a setting, each for one variable. A goal is supposed false, and
pseudo-divided by them until nothing is left. Nothing here is trusted.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from fracalg.curves.formulas import basis
from fracalg.curves.formulas.claims import Claim, Setting
from fracalg.curves.formulas.derivation import Step
from fracalg.curves.formulas.polynomials import (
    Polynomial,
    Ring,
    atoms,
    leading_coefficient,
    pseudo_divide,
    variables_in,
)
from fracalg.terms import Term, graph


@dataclass(frozen=True, eq=False)
class Rule:
    """An equation, solved for one variable. `unit` shows that its leading coefficient is not zero."""

    equation: Step
    variable: int
    lead: Polynomial
    unit: Step | None

    def divide(self, dividend: Polynomial) -> tuple[int, Polynomial, Polynomial]:
        return pseudo_divide(dividend, self.equation.body, self.variable, self.lead)


class Solution:
    """A setting's hypotheses in triangular form. No rule brings back the variable of an earlier one.

    `substitutions` are linear, `relations` are the rest, and `unsolved` is what fits neither.
    """

    def __init__(self, setting: Setting, size: int) -> None:
        self.setting = setting
        ranks = {term: rank for rank, term in enumerate(setting.unknowns)}
        found = atoms(setting.roots)
        quotients = [term for term in found if term.args]
        # Parameters come first, so that conditions print as d*X1*X2.
        names = sorted((term for term in found if not term.args), key=ranks.__getitem__, reverse=True)
        self.ring = Ring([*names, *quotients], size)
        self._nonzero: dict[str, Step] = {}
        self.quotients = {term: quotient_rule(self.ring, term) for term in reversed(quotients)}
        for rule in self.quotients.values():
            assert rule.unit is not None
            self._learn(rule.unit)
        equations = {}
        for number, hypothesis in enumerate(setting.hypotheses):
            step = Step(self.ring.form(hypothesis), "hypothesis", number)
            if hypothesis.op == graph.EQUAL:
                equations[hypothesis] = step
            else:
                self._learn(step)
        left = self._substitute(equations)
        self.relations: list[Rule] = []
        self.unsolved = [step for step in map(self._reduced, left) if step.body]
        while rule := self._next_relation():
            self.relations.append(rule)
            self.unsolved.remove(rule.equation)

    @cached_property
    def basis(self) -> list[Step]:
        """For the equations that pseudo-division cannot use."""
        return basis.completed([rule.equation for rule in self.relations if not rule.unit] + self.unsolved)

    def _learn(self, nonzero: Step) -> None:
        self._nonzero.setdefault(str(nonzero.body), nonzero)
        for index in variables_in(nonzero.body.term_content()):
            variable = self.ring.context.gen(index)
            step = Step(variable, "factor", nonzero, variable, nonzero.body / variable)
            self._nonzero.setdefault(str(variable), step)

    def _unit(self, polynomial: Polynomial) -> Step | None:
        """A step which shows that the polynomial is not zero, if that is plain to see."""
        if known := self._nonzero.get(str(polynomial)):
            return known
        if known := self._nonzero.get(str(-polynomial)):
            return Step(polynomial, "factor", known, polynomial, "-1")
        if len(polynomial) != 1:
            return None
        ((exponents, coefficient),) = polynomial.terms()
        powers = [
            [self._nonzero.get(f"v{index + 1}"), int(exponents[index])] for index in variables_in(polynomial)
        ]
        if not all(step for step, _ in powers):
            return None
        if coefficient != 1:
            powers.append([Step(coefficient, "integer", coefficient), 1])
        step = self._nonzero[str(polynomial)] = Step(polynomial, "product", powers)
        return step

    def _rule(self, equation: Step, variable: int) -> Rule:
        lead = leading_coefficient(equation.body, variable)
        return Rule(equation, variable, lead, self._unit(lead))

    def _substitute(self, equations: dict[Term, Step]) -> list[Step]:
        """Solve the linear equations, and return the others."""
        law = set(atoms(term for point in self.setting.points.values() for term in point))
        own = [rule for term, rule in self.quotients.items() if term not in law]
        solved = {rule.variable: rule for rule in self.quotients.values()}
        left = []
        for hypothesis, given in equations.items():
            equation = _zero_remainder(given, own)
            if hypothesis not in self.setting.curves and (rule := self._linear_rule(equation, solved)):
                solved[rule.variable] = rule
            else:
                left.append(equation)
        order = dict.fromkeys(index for start in solved for index in _reached([start], solved))
        self.substitutions = [solved[index] for index in reversed(order) if index in solved]
        return left

    def _linear_rule(self, equation: Step, solved: dict[int, Rule]) -> Rule | None:
        present, degrees = variables_in(equation.body), equation.body.degrees()
        for variable in reversed(present):
            others = [index for index in present if index != variable]
            if degrees[variable] == 1 and variable not in solved and variable not in _reached(others, solved):
                rule = self._rule(equation, variable)
                if rule.unit:
                    return rule
        return None

    def _reduced(self, equation: Step) -> Step:
        equation = _zero_remainder(equation, self.substitutions)
        if equation.body:
            content = equation.body.term_content()
            content /= content.leading_coefficient()
            if not content.is_one() and (unit := self._unit(content)):
                return Step(equation.body / content, "cancel", equation, unit, equation.body / content)
        return equation

    def _next_relation(self) -> Rule | None:
        """A rule for a variable that only one of the unsolved equations has."""
        owners: dict[int, list[Step]] = {}
        for equation in self.unsolved:
            for variable in variables_in(equation.body):
                owners.setdefault(variable, []).append(equation)
        rules = [self._rule(found[0], variable) for variable, found in owners.items() if len(found) == 1]
        return min(
            rules,
            key=lambda rule: (not rule.unit, rule.equation.body.degrees()[rule.variable], -rule.variable),
            default=None,
        )


def _reached(starts: Iterable[int], solved: dict[int, Rule]) -> dict[int, None]:
    """The variables that these depend on, each after all that it depends on."""
    order: dict[int, None] = {}
    stack = [(start, False) for start in starts]
    while stack:
        index, ready = stack.pop()
        if ready or index not in solved:
            order[index] = None
        elif index not in order:
            stack.append((index, True))
            stack += [(other, False) for other in variables_in(solved[index].equation.body) if other != index]
    return order


def quotient_rule(ring: Ring, quotient: Term) -> Rule:
    numerator, divisor = ring.quotient_parts(quotient)
    unit = Step(ring.form(quotient.args[-1]), "divisor", quotient)
    if quotient.op == graph.POWER:
        unit = Step(divisor, "product", [[unit, -quotient.value]])
    equation = Step(ring.form(quotient) * divisor - numerator, "definition", quotient)
    return Rule(equation, ring.index[quotient], divisor, unit)


def _zero_remainder(equation: Step, rules: Iterable[Rule]) -> Step:
    for rule in rules:
        count, quotient, rest = rule.divide(equation.body)
        if quotient:
            equation = Step(rest, "combine", None, [[rule.lead**count, equation], [-quotient, rule.equation]])
    return equation


def _nonzero_remainder(nonzero: Step, rules: Iterable[Rule]) -> Step:
    for rule in rules:
        count, quotient, rest = rule.divide(nonzero.body)
        if quotient and (rule.unit or not count):
            if count:
                nonzero = Step(None, "product", [[nonzero, 1], [rule.unit, count]])
            nonzero = Step(rest, "combine", nonzero, [[-quotient, rule.equation]])
    return nonzero


@lru_cache(maxsize=256)
def solve(setting: Setting, size: int) -> Solution:
    return Solution(setting, size)


class Search:
    """One claim, on top of the solution of its setting."""

    def __init__(self, claim: Claim) -> None:
        self.claim = claim
        found = [
            term for term in claim.statement.subterms if term.op == graph.VARIABLE or graph.divisor_of(term)
        ]
        self.solution = solve(claim.setting, 32 * (len(found) // 32 + 1))
        self.ring = self.solution.ring.extended(found)
        self.quotients = [
            quotient_rule(self.ring, term)
            for term in reversed(found)
            if term.args and term not in self.solution.quotients
        ]

    def contradiction(self) -> Step | None:
        """The last step of a proof, if division alone finds one."""
        goal = self.claim.statement.goal
        if goal.op != graph.AND:
            return self._refute(Step(self.ring.form(goal), "goal"))
        failing = Step(None, "goal")
        cases = []
        for number, part in enumerate(goal.args):
            cases.append(self._refute(Step(self.ring.form(part), "option", failing, number)))
        return Step(None, "cases", failing, cases) if all(cases) else None

    def _refute(self, difference: Step) -> Step | None:
        # The right answer is brought to lowest form first, while the output is still one variable.
        solution = self.solution
        rules = [*solution.substitutions, *self.quotients, *solution.substitutions, *solution.relations]
        rest = _nonzero_remainder(difference, rules)
        if rest.body:
            rest = basis.remainder(rest, solution.basis)
        return None if rest.body else rest
