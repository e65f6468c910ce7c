"""What `is` may answer on the arguments of a traced function."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from typing import Any

from fracalg.prover.tracing.run import Run, Traced, is_symbol
from fracalg.prover.tracing.symbols import TYPE, Compound, TextSymbol, constant_term, leaves
from fracalg.rings import Element

IDENTITY = "`is` and id() look at objects, not values; write == or !="


def is_class_of_symbols(value: Any) -> bool:
    """The function holds one only if compiled code has called type() unseen."""
    return type(value) is type and issubclass(value, Traced)


class Identities:
    """The points of one call, and which of them are taken to be one object."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.points: dict[int, tuple[Any, ...]] = {}  # the values of each point that it was given, by its id
        self.aliases: dict[int, tuple[object, str]] = {}
        self._apart: list[tuple[object, object]] = []

    def is_input(self, value: object) -> bool:
        return is_symbol(value) or id(value) in self.points

    def are_identical(self, a: Any, b: Any, name: Callable[[object], str] = lambda _: "") -> bool:
        """`a is b`. A caller can pass one point twice, or a constant of the function itself."""
        if is_symbol(a) or is_symbol(b):
            kinds = (Traced, numbers.Number, Element, *[str] * (TextSymbol in (type(a), type(b))))
            if all(isinstance(value, kinds) and type(value) is not bool for value in (a, b)):
                self.run.refuse(IDENTITY, isinstance(a, Compound) or isinstance(b, Compound))
            return False
        if is_class_of_symbols(a) or is_class_of_symbols(b):
            self.run.suspect(TYPE, True)
        a, b = self._meant(a), self._meant(b)
        point, other = (a, b) if id(a) in self.points else (b, a)
        if a is b or id(point) not in self.points or not self._may_be(point, other):
            return a is b
        if any(point is first and other is second for first, second in self._apart):
            return False
        text = name(other) or "the other"
        if not self.run.choose(
            f"{name(point) or 'a point'} is {text}", f"{name(point) or 'a point'} is not {text}"
        ):
            self._apart += [(point, other), (other, point)]
            return False
        if self.points[id(point)] != tuple(leaves(other)):
            self.run.stop("")
        self.aliases[id(point)] = other, name(other)
        return True

    def _meant(self, value: object) -> Any:
        while id(value) in self.aliases:
            value = self.aliases[id(value)][0]
        return value

    def _may_be(self, point: Any, other: Any) -> bool:
        values = leaves(other) if isinstance(other, tuple | list) else []
        if any(
            isinstance(value, Element) and value.parent is self.run.reading.pair_field for value in values
        ):
            self.run.refuse(IDENTITY)
        is_constant = all(constant_term(value, self.run.characteristic) for value in values)
        return len(values) == len(self.points[id(point)]) and (is_constant or id(other) in self.points)
