"""Counterexamples over fields. Each is evaluated on the statement as written before it exists."""

from __future__ import annotations

import functools
import itertools
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from fracalg.errors import InputError
from fracalg.prover.numbers import (
    NumberField,
    Value,
    bounded_power,
    coefficients,
    require_modest,
    size_in_bits,
    value_to_text,
)
from fracalg.terms import graph
from fracalg.terms.graph import Term
from fracalg.terms.integers import integer_to_text
from fracalg.terms.parser import parse_expression
from fracalg.terms.printing import abbreviate
from fracalg.terms.statement import Statement

_MOST_SIDES_SHOWN = 6


class Counterexample(Mapping[str, Value]):
    """Values, by name, at which the hypotheses hold and the goal does not.

    An application of a function is named by its text. `sides` has the text of each comparison of
    the goal that fails, with the values of its two sides.
    """

    def __init__(self, statement: Statement, field: NumberField, inputs: Mapping[Term, Value]) -> None:
        self.field = field
        self._inputs = dict(inputs)
        self._named = {abbreviate(term, 1000): value for term, value in self._inputs.items()}
        self._statement = statement
        try:
            values = evaluate(statement.subterms, field, self._inputs)
        except ZeroDivisionError:
            raise InputError("this is no counterexample: a divisor is zero") from None
        self.sides = tuple(failing_sides(statement, values))

    @property
    def characteristic(self) -> int:
        return self.field.characteristic

    @property
    def equations(self) -> tuple[str, ...]:
        """What defines the algebraic number in the values. Empty if they lie in the prime field."""
        return (self.field.equation(),) if self.field.degree > 1 else ()

    def refutes(self, statement: Statement) -> bool:
        """Whether these values are a counterexample to that statement too."""
        try:
            Counterexample(statement, self.field, self._inputs)
        except InputError:
            return False
        return statement.over == (self.characteristic or "field")

    def evaluate(self, expression: Term | str) -> Value:
        """The value of an expression here, or the truth of a formula."""
        if isinstance(expression, str):
            expression = parse_expression(expression, self._named, self._statement.functions)
        return evaluate(graph.walk([expression]), self.field, self._inputs)[expression]

    def __getitem__(self, name: str) -> Value:
        return self._named[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._named)

    def __len__(self) -> int:
        return len(self._named)

    def __reduce__(self) -> tuple[Any, ...]:
        return Counterexample, (self._statement, self.field, self._inputs)

    def to_json(self) -> dict[str, str]:
        """Each name with the text of its value. An algebraic number stands with its equation."""
        texts = {name: value_to_text(value) for name, value in self.items()}
        if self.equations:
            texts[self.field.generator] = f"a root of {self.field.equation()}"
        return texts

    def lines(self) -> list[str]:
        """The part of a report that shows it."""
        values = ", ".join(f"{name} = {value_to_text(value)}" for name, value in self.items())
        where = "".join(f", where {equation}" for equation in self.equations)
        modulo = f" (modulo {integer_to_text(self.characteristic)})" if self.characteristic else ""
        return [
            f"counterexample: {values or 'no variables'}{where}{modulo}",
            *self._side_lines(value_to_text),
        ]

    def _side_lines(self, show: Callable[[Any], str]) -> list[str]:
        return [
            f"in {text}, the left side is {show(left)} and the right side is {show(right)}"
            for text, left, right in self.sides[:_MOST_SIDES_SHOWN]
        ]

    def __str__(self) -> str:
        return "\n".join(self.lines())

    def __repr__(self) -> str:
        return f"Counterexample({self.to_json()})"


def counterexample_at(
    statement: Statement, field: NumberField, values: Mapping[Term, Value]
) -> Counterexample | None:
    """The counterexample with these values of the variables and applications, if it is one."""
    inputs = {term: values[term] for term in statement.subterms if term.op in (graph.VARIABLE, graph.CALL)}
    if field.degree > 1:
        taken = set(statement.variables)
        names = itertools.chain("αβγθ", (f"α{number}" for number in itertools.count(1)))
        field = replace(field, generator=next(name for name in names if name not in taken))
        if all(len(coefficients(value)) == 1 for value in inputs.values()):
            field = NumberField(field.characteristic)
        inputs = {term: field(*coefficients(value)) for term, value in inputs.items()}
    try:
        return Counterexample(statement, field, inputs)
    except InputError:
        return None


def evaluate(subterms: Sequence[Term], field: NumberField, inputs: Mapping[Term, Value]) -> dict[Term, Any]:
    """The value or truth of each subterm; arguments must come before the terms that hold them."""
    values: dict[Term, Any] = {}
    applications: dict[tuple[Any, ...], Value] = {}
    for term in subterms:
        args = [values[arg] for arg in term.args]
        if term.op == graph.NUMBER:
            values[term] = field(term.value)
        elif term.op == graph.POWER:
            values[term] = bounded_power(args[0], term.value)
        elif term.op in _OPERATIONS:
            require_modest(sum(map(size_in_bits, args)) if term.op in (graph.PRODUCT, graph.QUOTIENT) else 0)
            values[term] = functools.reduce(_OPERATIONS[term.op], args)
        elif term.op == graph.NEGATION:
            values[term] = -args[0]
        else:
            values[term] = input_value(term, args, inputs, applications)
    return values


def input_value(
    term: Term, args: Sequence[Any], inputs: Mapping[Term, Any], applications: dict[tuple[Any, ...], Any]
) -> Any:
    """That of a variable or an application. `applications` sees to it that equal arguments give one value."""
    if term not in inputs:
        raise InputError(f"{abbreviate(term)} has no value here")
    value = applications.setdefault((term.value, *args), inputs[term])
    if value != inputs[term]:
        raise InputError(f"{abbreviate(term)} has two values")
    return value


def failing_sides(statement: Statement, values: Mapping[Term, Any]) -> list[tuple[str, Any, Any]]:
    """Each comparison that makes the goal fail, with its two sides. Refuses what is no counterexample."""
    if values[statement.goal] or not all(values[hypothesis] for hypothesis in statement.hypotheses):
        raise InputError("this is no counterexample: the goal holds, or a hypothesis does not")
    failing = graph.walk([statement.goal], lambda term: term.op not in graph.RELATIONS and not values[term])
    return [
        (abbreviate(term), values[term.args[0]], values[term.args[1]])
        for term in failing
        if term.op in graph.RELATIONS and not values[term]
    ]


def _bounded_sum(left: Value, right: Value) -> Value:
    total = left + right
    require_modest(size_in_bits(total))
    return total


_OPERATIONS = {
    graph.SUM: _bounded_sum,
    graph.PRODUCT: operator.mul,
    graph.QUOTIENT: operator.truediv,
    graph.EQUAL: operator.eq,
    graph.UNEQUAL: operator.ne,
    graph.AND: operator.and_,
    graph.OR: operator.or_,
}
