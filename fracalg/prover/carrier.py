"""Evaluates normal forms in a semiring or a monoid of the user's own."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, Generic, TypeVar

from fracalg.errors import InputError, OperandError
from fracalg.kernel.equations import Words
from fracalg.kernel.horner import Arithmetic
from fracalg.prover.horner_form import HornerForm, Tree
from fracalg.prover.structures.free import word_term
from fracalg.terms import graph
from fracalg.terms.evaluation import power, value_of
from fracalg.terms.graph import Term
from fracalg.terms.parser import parse_expression
from fracalg.terms.statement import Statement, read_over

T = TypeVar("T")


@dataclass(frozen=True)
class Carrier(Generic[T]):
    """`coefficient` maps integers into it, and must respect 0, 1, + and *.

    `is_zero` answers True, False, or None for "don't know". A term is dropped only on True.
    A semiring is asked for natural coefficients alone, and a monoid only for 1.
    """

    coefficient: Callable[[int], T]
    add: Callable[[T, T], T] = operator.add
    multiply: Callable[[T, T], T] = operator.mul
    is_zero: Callable[[T], bool | None] = lambda value: None
    over: str = "semiring"

    def __post_init__(self) -> None:
        if not all(map(callable, (self.coefficient, self.add, self.multiply, self.is_zero))):
            raise OperandError("a carrier's coefficient, add, multiply and is_zero are functions")
        object.__setattr__(self, "over", read_over(self.over))
        if self.over not in ("ring", "semiring", "monoid"):
            raise InputError(f"a carrier is a ring, a semiring or a monoid, not over {self.over}")

    def normal_form(self, expression: str | Term | HornerForm) -> Term:
        """The flattened word, or the polynomial without the terms that are known to vanish here."""
        term = expression.to_term() if isinstance(expression, HornerForm) else expression
        term = term if isinstance(term, Term) else parse_expression(term)
        names = Statement(graph.equal(term, term), over=self.over).variables
        if self.over == "monoid":
            letters = [*map(graph.variable, names)]
            return word_term(Words(letters, Arithmetic()).form(term), letters)
        vanishes = functools.cache(lambda count: bool(self.is_zero(self.coefficient(count))))
        return graph.polynomial(
            (((graph.variable(name), exponent) for name, exponent in powers), count)
            for powers, count in HornerForm(term, names).terms()
            if not vanishes(count)
        )

    def evaluate(self, expression: str | Term | HornerForm, values: Mapping[str, T]) -> T:
        """The value of the normal form: by Horner's scheme, or for a word from left to right."""
        if not isinstance(values, Mapping):
            raise OperandError(f"values are given by name in a mapping, not in a {type(values).__name__}")
        term = self.normal_form(
            parse_expression(expression, values) if isinstance(expression, str) else expression
        )
        names = graph.variable_names([term])
        if missing := [name for name in names if name not in values]:
            raise InputError(f"the variable {missing[0]} needs a value")
        if self.over != "monoid":
            return self._horner(HornerForm(term, names).tree(), [values[name] for name in names])

        words = SimpleNamespace(
            from_int=self.coefficient,
            raw_product=functools.partial(functools.reduce, self.multiply),
            pow=self._power,
        )
        word: T = value_of(words, term, {graph.variable(name): values[name] for name in names})
        return word

    def _power(self, base: T, exponent: int) -> T:
        return power(base, exponent, self.multiply)

    def _horner(self, tree: Tree, values: list[T]) -> T:
        # A task is a subtree with the place of its first variable, or a node whose parts are done.
        tasks: list[tuple[Any, int, bool]] = [(tree, 0, False)]
        done: list[T] = []
        while tasks:
            node, place, ready = tasks.pop()
            if isinstance(node, int):
                done.append(self.coefficient(node))
            elif node[0] == "POP":
                tasks.append((node[2], place + node[1], False))
            elif not ready:
                tasks += [(node, place, True), (node[2], place, False)]
                tasks += [(node[3], place + 1, False)] if node[3] else []
            else:
                product = self.multiply(self._power(values[place], node[1]), done.pop())
                done.append(self.add(product, done.pop()) if node[3] else product)
        return done[0]
