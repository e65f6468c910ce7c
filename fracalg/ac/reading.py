"""Operators, terms, patterns and rules from the user's text, with the checks on them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from fracalg.ac.normaliser import Normaliser, Operator, head
from fracalg.ac.pattern import is_placeholder, placeholder
from fracalg.errors import InputError, OperandError
from fracalg.terms import graph
from fracalg.terms.graph import CALL, NEGATION, PRODUCT, SUM, VARIABLE, Term
from fracalg.terms.parser import Parser, error_at
from fracalg.terms.printing import abbreviate
from fracalg.terms.tokens import END, NAME, tokenize

Text = str | int | Term

_QUANTIFIER = re.compile(r"\s*(?:forall(?=[\s:])|∀)")
_RELATION = re.compile("[=≠＝]")


@dataclass(frozen=True, slots=True)
class Rule:
    """An equation to be used from left to right. Its sides are normal forms with placeholders."""

    shown: str
    variables: Mapping[str, Term]
    left: Term
    right: Term


def require_mapping(value: object, name: str, example: str) -> None:
    if value is not None and not isinstance(value, Mapping):
        raise OperandError(f"{name} must be a dictionary such as {example}, not {type(value).__name__}")


def read_name(text: object, what: str) -> str:
    kind, spelling = _only_token(text, what)
    if kind != NAME:
        raise InputError(f"{what} must be a name, not {text!r}")
    return spelling


def read_operator(symbol: object, unit: Text | None, commutative: bool) -> Operator:
    kind, spelling = _only_token(symbol, "an operator")
    if kind not in (SUM, PRODUCT, NAME):
        raise InputError(f"an operator must be +, * or a name such as max, not {symbol!r}")
    constant = None if unit is None else _parse(unit)
    if constant is not None and (constant.args[0] if constant.op == NEGATION else constant).args:
        raise InputError(f"the unit of {spelling} must be a name or an integer, not {abbreviate(constant)}")
    return Operator((CALL, spelling) if kind == NAME else (kind, None), commutative, constant)


class Reader:
    """Reads the inputs of one call, in which each name has one arity."""

    def __init__(self, normaliser: Normaliser, arities: Mapping[str, int]) -> None:
        self._normaliser = normaliser
        self._declared = arities
        self._first_uses: dict[str, Term] = {}
        units = [operator.unit for operator in normaliser.operators.values() if operator.unit is not None]
        self._units = {term.value for term in graph.walk(units) if term.op == VARIABLE}
        for unit in units:
            self._check(unit, {})

    def goal(self, text: Text, variables: Mapping[str, Term] | None = None) -> Term:
        """The normal form of an expression or a formula."""
        term = _parse(text)
        self._check(term, variables or {})
        if variables:
            term = graph.substitute(term, {graph.variable(name): mark for name, mark in variables.items()})
        return self._normaliser.normalise(term)

    def expression(self, text: Text, variables: Mapping[str, Term] | None = None) -> Term:
        term = self.goal(text, variables)
        if term.is_formula:
            raise InputError(f"expected an expression, but {abbreviate(_parse(text))} is a comparison")
        return term

    def variables(self, names: str | Iterable[str]) -> dict[str, Term]:
        """A placeholder for each name."""
        if isinstance(names, str):
            names = names.replace(",", " ").split()
        if not isinstance(names, Iterable):
            raise OperandError(f'variables must be names such as ["x", "y"], not {type(names).__name__}')
        variables = {}
        for text in names:
            name = read_name(text, "a variable")
            if name in self._units:
                raise InputError(f"{name} is a unit of this theory, so it cannot be a variable")
            if (CALL, name) in self._normaliser.operators or self._declared.get(name):
                raise InputError(f"{name} is a function of this theory, so it cannot be a variable")
            variables[name] = placeholder(name)
        return variables

    def rule(self, text: str | Term, reverse: bool, given: Mapping[str, Text] | None) -> Rule:
        names, equation = _parse_rule(text)
        variables = self.variables(names)
        shown = f"forall {' '.join(variables)}: " if variables else ""
        shown += abbreviate(equation) + (" (right to left)" if reverse else "")
        if equation.op != graph.EQUAL:
            raise InputError(f"a rule is one equation, such as forall x: x + neg(x) = 0, not {shown}")
        require_mapping(given, "given", '{"x": "a + b"}')
        values = {}
        for key, value in (given or {}).items():
            name = read_name(key, "a key of given")
            if name not in variables:
                raise InputError(f"{name} is given a value, but is not a variable of the rule {shown}")
            values[name] = self.expression(value)
        variables |= values
        sides = [self.expression(side, variables) for side in equation.args]
        left, right = reversed(sides) if reverse else sides
        loose = set(filter(is_placeholder, graph.walk([right]))).difference(graph.walk([left]))
        if unbound := [name for name, mark in variables.items() if mark in loose]:
            matched, written = ("right", "left") if reverse else ("left", "right")
            raise InputError(
                f"the variable {unbound[0]} is unbound in the rule {shown}: it stands on the {written} side "
                f"but not on the {matched}; choose its value with given={{{unbound[0]!r}: ...}}"
            )
        return Rule(shown, variables, left, right)

    def _check(self, root: Term, variables: Mapping[str, Term]) -> None:
        for term in graph.walk([root]):
            if term.op not in (VARIABLE, CALL):
                continue
            if is_placeholder(term):
                raise InputError(f"{term.value!r} is not a name")
            if term.value not in variables:
                self._check_arity(term)
            elif term.op == CALL:
                raise InputError(f"the variable {term.value} is used as a function in {abbreviate(term)}")

    def _check_arity(self, term: Term) -> None:
        name, count = term.value, len(term.args)
        if (CALL, name) in self._normaliser.operators:
            if count >= 2:
                return
            expected = "an operator takes two or more"
        elif name in self._declared:
            if count == self._declared[name]:
                return
            expected = f"it is declared with {self._declared[name]}"
        else:
            first = self._first_uses.setdefault(name, term)
            if head(first) == head(term) and count == len(first.args):
                return
            expected = f"{len(first.args)} in {abbreviate(first)}"
        arguments = "1 argument" if count == 1 else f"{count} arguments"
        raise InputError(f"wrong arity: {name} has {arguments} in {abbreviate(term)}, but {expected}")


def _only_token(text: object, what: str) -> tuple[str, str]:
    """The kind and plain spelling of a text of one token; the kind is END for any other text."""
    if not isinstance(text, str):
        raise OperandError(f"{what} must be text, not {type(text).__name__}")
    tokens = list(tokenize(text))
    return tokens[0 if len(tokens) == 2 else -1][:2]


def _parse(text: object) -> Term:
    if isinstance(text, Term):
        return text
    if isinstance(text, int) and not isinstance(text, bool):
        return graph.number(text)
    if not isinstance(text, str):
        raise OperandError(f"expected text, an integer or a Term, not {type(text).__name__}")
    parser = Parser(applications=True)
    return parser.formula(text) if _RELATION.search(text) else parser.expression(text)


def _parse_rule(text: object) -> tuple[list[str], Term]:
    if not isinstance(text, str) or not (quantifier := _QUANTIFIER.match(text)):
        return [], _parse(text)
    colon = text.find(":")
    if colon < 0:
        raise error_at("the variables must end with a colon: write forall x y: ...", text, quantifier.end())
    names = []
    for kind, spelling, start, _ in tokenize(text, quantifier.end(), colon):
        if kind == NAME:
            names.append(spelling)
        elif kind not in (",", END):
            raise error_at(f"expected the name of a variable, but found {spelling[:30]!r}", text, start)
    return names, Parser(applications=True).formula(text, colon + 1)
