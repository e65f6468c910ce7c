"""Chains written in Python."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator
from typing import Any

from fracalg.errors import InputError, OperandError
from fracalg.prover.api import read_and_decide
from fracalg.prover.decide import decide_within
from fracalg.prover.result import Result
from fracalg.terms import graph
from fracalg.terms.lemmas import completed, with_uses
from fracalg.terms.links import Reasons
from fracalg.terms.parser import Parser
from fracalg.terms.statement import Statement, Use, read_hypotheses

_Cited = str | int


class Chain:
    """A calculation that starts at an expression. `equals` and `use` each give a longer one."""

    def __init__(
        self,
        start: str,
        assume: Any = (),
        over: str | int = "field",
        *,
        functions: Iterable[str] = (),
        name: str = "goal",
    ) -> None:
        self._start = start
        self._assume = tuple(assume) if isinstance(assume, Iterator) else assume
        self._over = over
        self._functions = (functions,) if isinstance(functions, str) else tuple(functions)
        self._name = name
        self._links: tuple[tuple[str, tuple[_Cited, ...] | None], ...] = ()
        self._uses: tuple[tuple[str, Statement, dict[str, str]], ...] = ()

    def equals(self, expression: str, using: _Cited | Iterable[_Cited] | None = None) -> Chain:
        """One more link. `using` has names or numbers of hypotheses, and labels of uses; None is all."""
        if using is not None and (isinstance(using, str) or not isinstance(using, Iterable)):
            using = [using]
        longer = copy.copy(self)
        longer._links = (*self._links, (expression, None if using is None else tuple(using)))
        return longer

    def use(
        self, theorem: Result | Statement | Chain, label: str | None = None, /, **arguments: str
    ) -> Chain:
        """Let links rely on a theorem at these values of its variables. Its label is its name by default."""
        if not isinstance(theorem, Result | Statement | Chain):
            raise OperandError(f"use takes a Result, a Statement or a Chain, not {type(theorem).__name__}")
        lemma = theorem if isinstance(theorem, Statement) else theorem.statement
        longer = copy.copy(self)
        longer._uses = (*self._uses, (label or lemma.name, lemma, arguments))
        return longer

    @property
    def statement(self) -> Statement:
        if not self._links:
            raise InputError("a chain needs a link: add one with .equals(...)")
        parser = Parser(functions=self._functions)
        hypotheses, labels = read_hypotheses(parser, self._assume)

        def read(text: str, source: str) -> graph.Term:
            parser.source = source
            return parser.expression(text)

        sides = [read(self._start, "the start of the chain")]
        sides += [read(text, f"link {number}") for number, (text, _) in enumerate(self._links, 1)]
        uses = [
            Use(
                label,
                tuple((name, read(text, f"{label}, {name}")) for name, text in arguments.items()),
                lemma,
            )
            for label, lemma, arguments in self._uses
        ]
        parser.finish()
        goal = graph.all_of(*map(graph.equal, sides, sides[1:]))
        statement = Statement(goal, hypotheses, self._over, self._name, labels=labels)
        reasons = Reasons(statement.labels, [use.label for use in uses])
        using = tuple(
            None if cited is None else tuple(sorted({p for name in cited for p in reasons.places(str(name))}))
            for _, cited in self._links
        )
        named = any(places is not None for places in using)
        return with_uses(statement, [completed(use, statement) for use in uses], using if named else ())

    def prove(self, timeout: float | None = 60) -> Result:
        return read_and_decide(lambda: decide_within(self.statement), timeout, self._over, self._name)
