"""The rules of proof over fields and rings. docs/trust.md says why each is sound.

A proof assumes the hypotheses and the opposite of the goal, and derives the fact 0 != 0.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

from fracalg.errors import CertificateError
from fracalg.kernel.horner import RANK_MASK, Arithmetic, Form
from fracalg.kernel.translation import Translation, numbered_subterms
from fracalg.terms import graph
from fracalg.terms.graph import AND, EQUAL, OR, UNEQUAL, Term
from fracalg.terms.statement import Statement

T = TypeVar("T")

GOAL = "goal"

COMMON_RULES = ("hypothesis", "goal", "part", "option", "cases", "congruence")
_FIELD_RULES = ("integer", "product", "cancel")
_FINITE_RULES = ("fermat", "name")
_RING_RULES = ("divisor", "definition", "suppose", "discharge", "combine", "factor")
_RULES = (*COMMON_RULES, *_RING_RULES, *_FIELD_RULES, *_FINITE_RULES)


class Fact(NamedTuple):
    """`body` = 0 or `body` != 0 for a form; for AND and OR, `body` is a formula that holds.

    It holds wherever its `needs` do: hypotheses by number, GOAL, and what was supposed.
    """

    kind: str
    body: Any
    needs: frozenset[Hashable]


def require(condition: object, fault: str) -> None:
    if not condition:
        raise CertificateError(fault)


def listed(value: Any, length: int | None = None) -> list[Any]:
    require(type(value) is list and length in (None, len(value)), "expected a list of the right length")
    return list(value)


def pick(items: Sequence[T], place: Any, what: str) -> T:
    require(type(place) is int and 0 <= place < len(items), f"there is no such {what}")
    return items[int(place)]


class Replay:
    """Checks one list of steps, in one characteristic, or with modulus 0 in all at once."""

    def __init__(self, statement: Statement, variables: Any, arithmetic: Arithmetic) -> None:
        self.statement = statement
        self.arithmetic = arithmetic
        self.subterms = numbered_subterms(statement)
        arithmetic.spend(statement.size)
        # Over a finite field, a variable may be the name of a quotient of polynomials, and no subterm.
        self.names = {k: v for k, v in enumerate(listed(variables), 1) if statement.order and type(v) is list}
        chosen = [
            graph.variable(f"#{k}") if k in self.names else self._expression(place)
            for k, place in enumerate(variables, 1)
        ]
        require(len(set(chosen)) == len(chosen), "a subterm is listed twice as a variable")
        self.translation = Translation(chosen, arithmetic)
        self.facts: list[Fact] = []
        self.cancelled: set[int] = set()

    def run(self, steps: Any) -> frozenset[Hashable]:
        """The premises that the steps show to be contradictory, if no cancelled integer is zero."""
        for number, step in enumerate(listed(steps)):
            try:
                name, *arguments = listed(step) or [None]
                rule = self._rule(name)
                require(len(arguments) == rule.__code__.co_argcount - 1, f"{name} has other arguments")
                fact = rule(*arguments)
            except CertificateError as error:
                raise CertificateError(f"step {number}: {error}") from None
            self.arithmetic.spend(1 + len(fact.needs))
            self.arithmetic.room_left -= len(fact.needs) >> 1
            self.arithmetic.keep(fact.body if isinstance(fact.body, dict) else {})
            self.facts.append(fact)
        needs = self._contradiction(len(self.facts) - 1).needs
        require(all(type(need) is int or need == GOAL for need in needs), "a case was left open")
        return needs

    def _rule(self, name: Any) -> Any:
        require(name in _RULES, "there is no such rule")
        require(self.statement.over != "ring" or name not in _FIELD_RULES, f"{name} fails in some rings")
        require(name not in _FINITE_RULES or self.statement.order, f"{name} needs one finite field")
        return getattr(self, name)

    def _expression(self, place: Any) -> Term:
        term = pick(self.subterms, place, "subterm")
        require(not term.is_formula, "expected an expression, not a comparison")
        return term

    def _fact(self, place: Any, *kinds: str) -> Fact:
        fact = pick(self.facts, place, "earlier step")
        require(fact.kind in kinds, f"step {place} is no fact of the kind {' or '.join(kinds)}")
        return fact

    def _contradiction(self, place: Any) -> Fact:
        fact = self._fact(place, UNEQUAL)
        require(not fact.body, f"step {place} is no contradiction")
        return fact

    def _formula(self, formula: Term, needs: Iterable[Hashable]) -> Fact:
        body = self.translation.difference(*formula.args) if formula.op in graph.RELATIONS else formula
        return Fact(formula.op, body, frozenset(needs))

    def _derived(self, kind: str, body: Form, premises: Iterable[Fact]) -> Fact:
        needs: set[Hashable] = set()
        for premise in premises:
            self.arithmetic.spend(len(premise.needs))
            needs |= premise.needs
        return Fact(kind, body, frozenset(needs))

    # What the statement gives.

    def hypothesis(self, number: Any) -> Fact:
        return self._formula(pick(self.statement.hypotheses, number, "hypothesis"), [number])

    def goal(self) -> Fact:
        self.arithmetic.spend(self.statement.size)
        return self._formula(graph.opposite(self.statement.goal), [GOAL])

    def divisor(self, subterm: Any) -> Fact:
        divisor = graph.divisor_of(self._expression(subterm))
        if divisor is None:
            raise CertificateError("this subterm divides by nothing")
        return Fact(UNEQUAL, self.translation.form(divisor), frozenset())

    def definition(self, subterm: Any) -> Fact:
        return Fact(EQUAL, self.translation.definition(self._expression(subterm)), frozenset())

    # Logic.

    def part(self, conjunction: Any, number: Any) -> Fact:
        fact = self._fact(conjunction, AND)
        return self._formula(pick(fact.body.args, number, "part"), fact.needs)

    def option(self, disjunction: Any, number: Any) -> Fact:
        supposed = pick(self._fact(disjunction, OR).body.args, number, "option")
        return self._formula(supposed, [supposed])

    def cases(self, disjunction: Any, contradictions: Any) -> Fact:
        fact = self._fact(disjunction, OR)
        closed = map(self._contradiction, listed(contradictions, len(fact.body.args)))
        rest = (
            case._replace(needs=case.needs - {supposed})
            for supposed, case in zip(fact.body.args, closed, strict=True)
        )
        return self._derived(UNEQUAL, {}, [fact, self._derived(UNEQUAL, {}, rest)])

    def suppose(self, relation: Any, polynomial: Any) -> Fact:
        require(relation in (EQUAL, UNEQUAL), "expected = or !=")
        return Fact(relation, self.translation.read(polynomial), frozenset([("step", len(self.facts))]))

    def discharge(self, supposition: Any, contradiction: Any) -> Fact:
        supposed, mark = self._fact(supposition, EQUAL, UNEQUAL), ("step", supposition)
        require(mark in supposed.needs, f"step {supposition} supposes nothing")
        needs = self._contradiction(contradiction).needs - {mark}
        return Fact(UNEQUAL if supposed.kind == EQUAL else EQUAL, supposed.body, needs)

    # Algebra in any commutative ring.

    def combine(self, start: Any, multiples: Any) -> Fact:
        first = Fact(EQUAL, {}, frozenset()) if start is None else self._fact(start, EQUAL, UNEQUAL)
        pairs = [listed(pair, 2) for pair in listed(multiples)]
        zeros = [self._fact(place, EQUAL) for _, place in pairs]
        read = self.translation.read
        added = self.arithmetic.combine((read(text), self.facts[place].body) for text, place in pairs)
        body = self.arithmetic.add([first.body, added]) if first.body else added
        return self._derived(first.kind, body, [first, *zeros])

    def factor(self, nonzero: Any, factor: Any, cofactor: Any) -> Fact:
        fact, body = self._fact(nonzero, UNEQUAL), self.translation.read(factor)
        product = self.arithmetic.multiply(body, self.translation.read(cofactor))
        require(product == fact.body, "the factors do not give the polynomial")
        return Fact(UNEQUAL, body, fact.needs)

    def congruence(self, left: Any, right: Any, equations: Any) -> Fact:
        first, second = self._expression(left), self._expression(right)
        require(first.op == second.op == graph.CALL and first.value == second.value, "expected one function")
        zeros = [self._fact(place, EQUAL) for place in listed(equations, len(first.args))]
        for one, other, zero in zip(first.args, second.args, zeros, strict=True):
            require(self.translation.difference(one, other) == zero.body, "the arguments are not shown equal")
        return self._derived(EQUAL, self.translation.difference(first, second), zeros)

    # Algebra in fields.

    def integer(self, text: Any) -> Fact:
        body = self.translation.read(text)
        require(list(body) == [0], "expected an integer that is not zero")
        if not self.arithmetic.modulus:
            self.cancelled.add(abs(body[0]))
        return Fact(UNEQUAL, body, frozenset())

    def product(self, powers: Any) -> Fact:
        pairs = [listed(pair, 2) for pair in listed(powers)]
        require(all(type(exponent) is int and exponent > 0 for _, exponent in pairs), "a bad exponent")
        factors = [self._fact(place, UNEQUAL) for place, _ in pairs]
        raised = (self.arithmetic.power(self.facts[place].body, exponent) for place, exponent in pairs)
        return self._derived(UNEQUAL, self.arithmetic.product(raised), factors)

    def cancel(self, zero: Any, nonzero: Any, quotient: Any) -> Fact:
        whole, known = self._fact(zero, EQUAL), self._fact(nonzero, UNEQUAL)
        body = self.translation.read(quotient)
        require(self.arithmetic.multiply(known.body, body) == whole.body, "the quotient is wrong")
        return self._derived(EQUAL, body, [whole, known])

    # Algebra in one finite field.

    def fermat(self, number: Any) -> Fact:
        value = self._variable(number)
        raised = self.arithmetic.power(value, self.statement.order)
        return Fact(EQUAL, self.arithmetic.subtract(raised, value), frozenset())

    def name(self, number: Any) -> Fact:
        value, arithmetic = self._variable(number), self.arithmetic
        require(number in self.names, "this variable is no name")
        above, below = map(self.translation.read, texts := listed(self.names[number], 2))
        mentioned = re.findall(r"v([0-9]+)", "+".join(texts).replace(" ", ""))
        require(all(int(other) < number for other in mentioned), "a name may use only earlier variables")
        error = arithmetic.subtract(arithmetic.multiply(value, below), above)
        return Fact(EQUAL, arithmetic.multiply(below, error), frozenset())

    def _variable(self, number: Any) -> Form:
        require(type(number) is int and 0 < number <= RANK_MASK, "expected the number of a variable")
        return self.translation.read(f"v{number}")
