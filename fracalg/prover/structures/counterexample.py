"""Counterexamples in rings, semirings and monoids. Each is evaluated on the statement before it exists."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from fracalg.errors import InputError
from fracalg.prover.counterexample import Counterexample
from fracalg.prover.structures.models import Integers, Model, Naturals, Words
from fracalg.terms import graph
from fracalg.terms.evaluation import apply
from fracalg.terms.graph import Term
from fracalg.terms.integers import integer_to_text
from fracalg.terms.statement import Statement, missing_operation


@dataclass(frozen=True, eq=False, repr=False)
class Element:
    """A value in a counterexample's structure, with the operators that structures of the kind `over` have."""

    model: Model
    over: str | int
    data: Any

    def _operand(self, other: object) -> Any:
        if isinstance(other, Element):
            return other.data if other.model == self.model else None
        if not isinstance(other, int) or any(
            missing_operation(t, self.over) for t in graph.walk([graph.number(other)])
        ):
            return None
        return self.model.from_int(other)

    def _apply(self, op: str, *operands: object, value: int | None = None) -> Any:
        args = [self._operand(operand) for operand in operands]
        term = graph.node(op, (graph.number(1),) * len(args), value)
        if missing_operation(term, self.over) or any(arg is None for arg in args):
            return NotImplemented
        return Element(self.model, self.over, apply(self.model, term, args))

    def __add__(self, other: Element | int) -> Any:
        return self._apply(graph.SUM, self, other)

    def __mul__(self, other: Element | int) -> Any:
        return self._apply(graph.PRODUCT, self, other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Any:
        if self.over != "ring":
            raise InputError(f"a {self.over} has no subtraction")
        return self._apply(graph.NEGATION, self)

    def __sub__(self, other: Element | int) -> Any:
        return -(-self + other)

    def __rsub__(self, other: int) -> Any:
        return -self + other

    def __pow__(self, exponent: int) -> Any:
        return self._apply(graph.POWER, self, value=exponent) if isinstance(exponent, int) else NotImplemented

    def __eq__(self, other: object) -> bool:
        return bool(self.data == self._operand(other))

    def __hash__(self) -> int:
        return hash(self.data)

    def __int__(self) -> int:
        if not isinstance(self.model, Integers | Naturals):
            raise InputError(f"{self} is not an integer")
        return int(self.data)

    def __repr__(self) -> str:
        return self.model.text(self.data)


class ModelCounterexample(Counterexample):
    """Values are ints in the integers and the natural numbers, and Elements in any other `structure`."""

    def __init__(self, statement: Statement, model: Model, inputs: Mapping[Term, Any]) -> None:
        self._model = model
        self._refute(statement, model, {term: inputs[term] for term in statement.subterms if term in inputs})

    @property
    def _is_plain(self) -> bool:
        return self._model in (Integers(), Naturals())

    def _value(self, data: Any) -> Any:
        return data if self._is_plain else Element(self._model, self._statement.over, data)

    @property
    def structure(self) -> str:
        """Where the values lie, in words."""
        equations = f" with {', '.join(self.equations)}" if self.equations else ""
        return self._model.description() + equations

    @property
    def characteristic(self) -> int:
        return self._model.characteristic

    @property
    def equations(self) -> tuple[str, ...]:
        return self._model.equations

    @property
    def _over(self) -> str | int:
        return self._statement.over

    def __reduce__(self) -> tuple[Any, ...]:
        return ModelCounterexample, (self._statement, self._model, self._inputs)

    def to_json(self) -> dict[str, str]:
        """Each name with the text of its value, and the structure unless the values speak for themselves."""
        texts = {name: _text(value) for name, value in self.items()}
        return (
            texts
            if self._is_plain or isinstance(self._model, Words)
            else {**texts, "in the structure": self.structure}
        )

    def lines(self) -> list[str]:
        values = ", ".join(f"{name} = {_text(value)}" for name, value in self.items())
        return [f"counterexample: {values or 'no variables'}, in {self.structure}", *self._side_lines(_text)]


def _text(value: Element | int) -> str:
    return integer_to_text(value) if isinstance(value, int) else str(value)
