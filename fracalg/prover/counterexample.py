"""Counterexamples. Each is evaluated on the statement as written before it exists."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from fracalg.errors import InputError
from fracalg.prover.values import Bounded, NumberField, as_value, equation, lies_in, value_to_text
from fracalg.rings import Field
from fracalg.rings.extensions import Extension, simple_extension
from fracalg.terms import graph
from fracalg.terms.evaluation import Algebra, evaluate
from fracalg.terms.graph import Term
from fracalg.terms.integers import integer_to_text
from fracalg.terms.parser import parse_expression
from fracalg.terms.printing import abbreviate
from fracalg.terms.statement import Statement, missing_operation

_MOST_SIDES_SHOWN = 6


class Counterexample(Mapping[str, Any]):
    """Values in the domain `field`, by name, at which the hypotheses hold and the goal does not.

    An application of a function is named by its text. `sides` has the text of each comparison of
    the goal that fails, with the values of its two sides.
    """

    def __init__(
        self, statement: Statement, field: Field[Any] | NumberField, inputs: Mapping[Term, Any]
    ) -> None:
        self.field = field.domain if isinstance(field, NumberField) else field
        if statement.order and not lies_in(self.field, statement.order):
            raise InputError(f"this is no counterexample: its values are not in {statement.over}")
        raws = {term: self.field.unwrap(value) for term, value in inputs.items()}
        self._refute(statement, Bounded(self.field), raws)

    def _refute(self, statement: Statement, algebra: Algebra, inputs: dict[Term, Any]) -> None:
        self._statement, self._algebra, self._inputs = statement, algebra, inputs
        self._named = {abbreviate(term, 1000): self._value(raw) for term, raw in inputs.items()}
        try:
            values = self._evaluate(statement.subterms)
        except ZeroDivisionError:
            raise InputError("this is no counterexample: a divisor is zero") from None
        if values[statement.goal] or not all(values[hypothesis] for hypothesis in statement.hypotheses):
            raise InputError("this is no counterexample: the goal holds, or a hypothesis does not")
        failing = graph.walk(
            [statement.goal], lambda term: term.op not in graph.RELATIONS and not values[term]
        )
        self.sides = tuple(
            (abbreviate(term), self._value(values[term.args[0]]), self._value(values[term.args[1]]))
            for term in failing
            if term.op in graph.RELATIONS and not values[term]
        )

    def _value(self, raw: Any) -> Any:
        return as_value(self.field.wrap(raw))

    def _evaluate(self, subterms: Sequence[Term]) -> dict[Term, Any]:
        over = self._statement.over
        for term in subterms:
            if lacking := missing_operation(term, over):
                raise InputError(f"a {over} has no {lacking}, which {abbreviate(term)} uses")
        # Only variables and applications are given. All else is computed.
        given = {term: raw for term, raw in self._inputs.items() if term.op in (graph.VARIABLE, graph.CALL)}
        values = evaluate(self._algebra, subterms, given)
        applications: dict[tuple[Any, ...], Any] = {}
        for term in subterms:
            if term.op == graph.CALL:
                arguments = (self._value(values[arg]) for arg in term.args)
                if applications.setdefault((term.value, *arguments), values[term]) != values[term]:
                    raise InputError(f"{abbreviate(term)} has two values")
        return values

    @property
    def characteristic(self) -> int:
        return self.field.characteristic

    @property
    def equations(self) -> tuple[str, ...]:
        """What defines the algebraic number in the values. Empty if they lie in the prime field."""
        return (equation(self.field),) if isinstance(self.field, Extension) else ()

    def refutes(self, statement: Statement) -> bool:
        """Whether these values are a counterexample to that statement too."""
        kind, (_, *place) = self.__reduce__()
        try:
            kind(statement, *place)
        except InputError:
            return False
        return statement.over == self._over or bool(
            statement.order and self._over == statement.characteristic
        )

    @property
    def _over(self) -> str | int:
        return self.characteristic or "field"

    def evaluate(self, expression: Term | str) -> Any:
        """The value of an expression here, or the truth of a formula."""
        if isinstance(expression, str):
            expression = parse_expression(expression, self._named, self._statement.functions)
        found = self._evaluate(graph.walk([expression]))[expression]
        return found if expression.is_formula else self._value(found)

    def __getitem__(self, name: str) -> Any:
        return self._named[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._named)

    def __len__(self) -> int:
        return len(self._named)

    def __reduce__(self) -> tuple[Any, ...]:
        elements = {term: self.field.wrap(raw) for term, raw in self._inputs.items()}
        return Counterexample, (self._statement, self.field, elements)

    def to_json(self) -> dict[str, str]:
        """Each name with the text of its value. An algebraic number stands with its equation."""
        texts = {name: value_to_text(value) for name, value in self.items()}
        if isinstance(self.field, Extension):
            texts[self.field.generator] = f"a root of {equation(self.field)}"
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


def counterexample_at(statement: Statement, field: Any, values: Mapping[Term, Any]) -> Counterexample | None:
    """The counterexample with these raw values of the variables and applications, if it is one."""
    inputs = {term: values[term] for term in statement.subterms if term.op in (graph.VARIABLE, graph.CALL)}
    if isinstance(field, Extension):
        digits = {term: field.coefficients(raw) for term, raw in inputs.items()}
        if all(len(listed) < 2 for listed in digits.values()):
            field = field.base
            inputs = {term: listed[0] if listed else field.raw_zero for term, listed in digits.items()}
        else:
            names = itertools.chain("αβγθ", (f"α{number}" for number in itertools.count(1)))
            name = next(
                name for name in names if name not in {*statement.terms_by_name, *statement.functions}
            )
            field = simple_extension(field.base, field.modulus, name)
            inputs = {term: field.from_coefficients(listed) for term, listed in digits.items()}
    try:
        return Counterexample(statement, field, {term: field.wrap(raw) for term, raw in inputs.items()})
    except InputError:
        return None
