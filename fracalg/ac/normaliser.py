"""Normal forms modulo associativity, commutativity and units: the trusted part of this package."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

from fracalg import limits
from fracalg.ac.errors import RejectedMatchError
from fracalg.terms import graph
from fracalg.terms.graph import CALL, NEGATION, NUMBER, POWER, PRODUCT, QUOTIENT, SUM, VARIABLE, Term
from fracalg.terms.printing import abbreviate

Head = tuple[str, Any]

_KIND_ORDER = (VARIABLE, CALL, POWER, PRODUCT, QUOTIENT, SUM, NUMBER, NEGATION, *sorted(graph.FORMULAS))
_KIND_LETTERS = dict(zip(_KIND_ORDER, "abcdefghijkl", strict=True))
_LONGEST_KEY = 96


def head(term: Term) -> Head:
    return term.op, term.value


@dataclass(frozen=True, slots=True, eq=False)
class Operator:
    """An associative operator."""

    head: Head
    commutative: bool
    unit: Term | None

    def operands(self, term: Term) -> tuple[Term, ...]:
        """A normal form, seen as this operator applied to any number of operands."""
        if term is self.unit:
            return ()
        return term.args if head(term) == self.head else (term,)


class Normaliser:
    """Flattens operators, drops their units and sorts commutative operands.

    Two terms are equal in the theory exactly when their normal forms are the same object.
    """

    def __init__(self, operators: Iterable[Operator]) -> None:
        self.operators = {operator.head: operator for operator in operators}
        # The sort key of each living normal form. Only `_record` adds to it.
        self._keys: WeakKeyDictionary[Term, str] = WeakKeyDictionary()

    def normalise(self, root: Term) -> Term:
        forms: dict[Term, Term] = {}
        opened: dict[Term, Sequence[Term]] = {}
        stack = [root]
        size = 0
        while stack:
            term = stack.pop()
            if term in opened:
                args = [forms[arg] for arg in opened.pop(term)]
                forms[term] = form = self._apply(head(term), args)
                size += len(form.args)
                limits.require("terms", size, "the size of this normal form")
            elif term in self._keys:
                forms[term] = term
            elif term not in forms:
                opened[term] = self._arguments(term)
                stack += (term, *opened[term])
        return forms[root]

    def instantiate(self, pattern: Term, bindings: Mapping[Term, Term]) -> Term:
        return bindings.get(pattern) or self.normalise(graph.substitute(pattern, bindings))

    def confirm(self, claimed: Term, subject: Term) -> None:
        """Refuse an answer of the search unless it is equal to the normal form `subject`."""
        if self.normalise(claimed) is not subject:
            raise RejectedMatchError(
                f"the search took {abbreviate(claimed)} for {abbreviate(subject)}, but they differ; "
                "this is a bug in fracalg"
            )

    def join(self, operator: Operator, forms: Iterable[Term]) -> Term:
        """The normal form of an operator applied to normal forms."""
        (op, value), unit = operator.head, operator.unit
        flat: list[Term] = []
        for form in forms:
            if form.op == op and form.value == value:
                flat += form.args
                limits.require("terms", len(flat), "the number of operands")
            elif form is not unit:
                flat.append(form)
        if not flat and unit is not None:
            return self.normalise(unit)
        if len(flat) == 1:
            return flat[0]
        if operator.commutative:
            flat.sort(key=self._keys.__getitem__)
        return self._record(operator.head, flat)

    def _arguments(self, term: Term) -> Sequence[Term]:
        """Looks through nested uses of one operator, which would be quadratic to flatten one by one."""
        own = head(term)
        if own not in self.operators:
            return term.args
        found: list[Term] = []
        stack = [term]
        while stack:
            inner = stack.pop()
            if head(inner) == own and inner not in self._keys:
                stack += reversed(inner.args)
                limits.require("terms", len(found), "the number of operands")
            else:
                found.append(inner)
        return found

    def _apply(self, symbol: Head, forms: list[Term]) -> Term:
        if symbol in self.operators:
            return self.join(self.operators[symbol], forms)
        if symbol[0] not in (SUM, PRODUCT):
            return self._record(symbol, forms)
        # A + or * that the theory does not list is binary, and groups to the left.
        left = forms[0]
        for right in forms[1:]:
            left = self._record(symbol, [left, right])
        return left

    def _record(self, symbol: Head, forms: list[Term]) -> Term:
        op, value = symbol
        term = graph.node(op, tuple(forms), value)
        if term not in self._keys:
            label = f"{value.bit_length():9}{value:x}" if isinstance(value, int) else value or ""
            key = f"{_KIND_LETTERS[op]}{label}({','.join(map(self._keys.__getitem__, forms))})"
            # Keys only order operands, so a clash of digests could lose an equality but never make one.
            if len(key) > _LONGEST_KEY:
                key = key[: _LONGEST_KEY - 32] + hashlib.blake2b(key.encode(), digest_size=16).hexdigest()
            self._keys[term] = key
        return term
