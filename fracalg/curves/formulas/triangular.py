"""Solves the hypotheses of a setting, each for one variable, dividing only by what cannot be zero."""

from __future__ import annotations

from collections.abc import Iterable

from fracalg.curves.formulas.claims import Setting
from fracalg.curves.formulas.ring import Ring, Rule, variables_in
from fracalg.kernel.translation import must_be_variable
from fracalg.prover import facts as steps
from fracalg.prover.budget import Budget
from fracalg.prover.facts import Fact
from fracalg.prover.search.polynomials import Polynomial
from fracalg.terms import Term, graph


class Solution:
    """No rule brings back the variable of an earlier one.

    `substitutions` are linear, `relations` are the rest, and `unsolved` is what fits neither.
    `implied` are the variables that the equations keep from being zero.
    `has_branches` says that the inputs may fall into several families, as with Z1^2 = 1.
    """

    def __init__(self, setting: Setting, count: int, budget: Budget) -> None:
        self.setting = setting
        found = dict.fromkeys(filter(must_be_variable, setting.subterms))
        quotients = [term for term in found if term.args]
        self.terms = [*(term for term in setting.unknowns if term in found), *quotients]
        self._ring = ring = Ring(self.terms, count, budget)
        self._nonzero: dict[str, Fact] = {}
        self.implied: set[int] = set()
        self.quotients = {term: ring.quotient_rule(term) for term in reversed(quotients)}
        self.hypotheses = {
            term: Fact(term.op, ring.form(term), ("hypothesis", number))
            for number, term in enumerate(setting.hypotheses)
        }
        stated = [fact for fact in self.hypotheses.values() if fact.kind == graph.UNEQUAL]
        for nonzero in filter(None, [*(rule.unit for rule in self.quotients.values()), *stated]):
            self._learn(nonzero)
        self.substitutions, others = self._substitute()
        left = [ring.remainder(equation, self.substitutions) for equation in others.values()]
        for equation in left:
            self._learn_from(self._primitive(equation))
        distinct = {_up_to_sign(fact.body): fact for fact in map(self._primitive, left) if fact.body}
        self.unsolved = list(distinct.values())
        self.has_branches = any(
            fact.body and (term in setting.assumptions or len(ring.factor(self._primitive(fact).body)[1]) > 1)
            for term, fact in zip(others, left, strict=True)
        )
        self.relations: list[Rule] = []
        while rule := self._next_relation():
            self.relations.append(rule)
            self.unsolved.remove(rule.equation)

    def _learn(self, nonzero: Fact) -> None:
        self._nonzero.setdefault(str(nonzero.body), nonzero)
        for index in variables_in(nonzero.body.term_content()):
            variable = self._ring.variables[index]
            self._nonzero.setdefault(str(variable), steps.factor(nonzero, variable))

    def _learn_from(self, equation: Fact) -> None:
        """If v p + m = 0 and the monomial m is not zero, then v is not."""
        for index in variables_in(equation.body):
            variable = self._ring.variables[index]
            rest = equation.body % variable
            plain = len(rest) == 1 and abs(rest.leading_coefficient()) == 1
            if plain and str(variable) not in self._nonzero and (unit := self._unit(rest)):
                multiple = steps.combine(unit, [("-1", equation)], rest - equation.body)
                self._nonzero[str(variable)] = steps.factor(multiple, variable)
                self.implied.add(index)

    def _unit(self, polynomial: Polynomial) -> Fact | None:
        """The fact that the polynomial is not zero, if that is plain to see."""
        if known := self._nonzero.get(str(polynomial)) or self._nonzero.get(str(-polynomial)):
            return steps.factor(known, polynomial)
        if len(polynomial) != 1:
            return None
        powers = []
        for index, exponent in enumerate(polynomial.monomial(0)):
            if exponent:
                if not (known := self._nonzero.get(str(self._ring.variables[index]))):
                    return None
                powers.append((known, int(exponent)))
        if (coefficient := polynomial.leading_coefficient()) != 1:
            powers.append((steps.integer(self._ring.constant(coefficient)), 1))
        return self._nonzero.setdefault(str(polynomial), steps.product(powers, polynomial))

    def _rule(self, equation: Fact, variable: int) -> Rule:
        lead = self._ring.initial(equation.body, variable, equation.body.degrees()[variable])
        return Rule(equation, variable, lead, self._unit(lead))

    def _substitute(self) -> tuple[list[Rule], dict[Term, Fact]]:
        """The rules for the linear equations, and the other equations."""
        law = set(graph.walk(term for _, term in self.setting.named_points))
        own = [rule for term, rule in self.quotients.items() if term not in law]
        solved = {rule.variable: rule for rule in self.quotients.values()}
        left = {}
        for hypothesis, given in self.hypotheses.items():
            if given.kind == graph.EQUAL:
                equation = self._ring.remainder(given, own)
                if hypothesis not in self.setting.curves and (rule := self._linear_rule(equation, solved)):
                    solved[rule.variable] = rule
                else:
                    left[hypothesis] = equation
        return [solved[index] for index in reversed(_reached(solved, solved)) if index in solved], left

    def _linear_rule(self, equation: Fact, solved: dict[int, Rule]) -> Rule | None:
        present, degrees = variables_in(equation.body), equation.body.degrees()
        for variable in reversed(present):
            others = [index for index in present if index != variable]
            if degrees[variable] == 1 and variable not in solved and variable not in _reached(others, solved):
                rule = self._rule(equation, variable)
                if rule.unit:
                    return rule
        return None

    def _primitive(self, equation: Fact) -> Fact:
        """Without the variables that divide it and are not zero."""
        content = self._ring.one
        for index, exponent in enumerate(equation.body.term_content().degrees()):
            if exponent > 0 and str(variable := self._ring.variables[index]) in self._nonzero:
                content *= variable**exponent
        unit = None if content.is_one() else self._unit(content)
        return steps.cancel(equation, unit, equation.body / content) if unit else equation

    def _next_relation(self) -> Rule | None:
        """A rule for a variable that only one of the unsolved equations has."""
        owners: dict[int, list[Fact]] = {}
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
    """These variables and those that they depend on, each after all that it depends on."""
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


def _up_to_sign(polynomial: Polynomial) -> str:
    return str(polynomial if polynomial.leading_coefficient() > 0 else -polynomial)
