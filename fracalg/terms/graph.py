"""Expression graphs. Equal terms are one object, so a shared subterm is stored and visited once."""

from __future__ import annotations

import threading
import weakref
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NoReturn, TypeVar

from fracalg import _clock, _upward

T = TypeVar("T")

NUMBER = "number"  # value: a natural number
VARIABLE = "variable"  # value: the name
CALL = "call"  # value: the function's name
SUM = "+"  # two or more arguments; a - b is a + (-b)
NEGATION = "-"
PRODUCT = "*"  # two or more arguments
QUOTIENT = "/"
POWER = "^"  # value: the exponent, any integer
EQUAL = "="
UNEQUAL = "!="
AND = "and"
OR = "or"

RELATIONS = frozenset({EQUAL, UNEQUAL})
FORMULAS = frozenset({EQUAL, UNEQUAL, AND, OR})


class Term:
    """An immutable node: an expression, or a formula about expressions. Compare with `is` or `==`."""

    __slots__ = ("__weakref__", "args", "op", "value")

    op: str
    args: tuple[Term, ...]
    value: Any

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Term is immutable")

    def __reduce__(self) -> tuple[Any, ...]:
        return term_from_rows, (to_rows([self])[0],)

    def __str__(self) -> str:
        return str(_upward.to_text(self))

    def __repr__(self) -> str:
        return f"<Term {_upward.abbreviate(self)}>"

    @property
    def is_formula(self) -> bool:
        return self.op in FORMULAS


_living: weakref.WeakValueDictionary[tuple[str, tuple[Term, ...], Any], Term] = weakref.WeakValueDictionary()
_creating = threading.RLock()
_set = object.__setattr__


def node(op: str, args: tuple[Term, ...] = (), value: Any = None) -> Term:
    """The one term with this operator, arguments and value."""
    key = (op, args, value)
    with _creating:
        term = _living.get(key)
        if term is None:
            term = Term()
            _set(term, "op", op)
            _set(term, "args", args)
            _set(term, "value", value)
            _living[key] = term
    return term


def number(value: int) -> Term:
    return negate(number(-value)) if value < 0 else node(NUMBER, (), int(value))


ZERO, ONE = number(0), number(1)


def rational(numerator: int, denominator: int) -> Term:
    if numerator < 0:
        return negate(rational(-numerator, denominator))
    return number(numerator) if denominator == 1 else divide(number(numerator), number(denominator))


def variable(name: str) -> Term:
    return node(VARIABLE, (), name)


def call(name: str, *args: Term) -> Term:
    return node(CALL, args, name)


def add(*args: Term) -> Term:
    return _joined(SUM, args) if args else number(0)


def negate(term: Term) -> Term:
    return node(NEGATION, (term,))


def subtract(left: Term, right: Term) -> Term:
    return node(SUM, (left, negate(right)))


def multiply(*args: Term) -> Term:
    return _joined(PRODUCT, args) if args else number(1)


def divide(numerator: Term, denominator: Term) -> Term:
    return node(QUOTIENT, (numerator, denominator))


def power(base: Term, exponent: int) -> Term:
    return node(POWER, (base,), int(exponent))


def polynomial(monomials: Iterable[tuple[Iterable[tuple[Term, int]], int]]) -> Term:
    """The sum of monomials, each given as its (base, exponent) pairs and its coefficient."""
    addends = []
    for powers, coefficient in monomials:
        factors = [base if exponent == 1 else power(base, exponent) for base, exponent in powers if exponent]
        if abs(coefficient) != 1:
            factors.insert(0, number(abs(coefficient)))
        addends.append(negate(multiply(*factors)) if coefficient < 0 else multiply(*factors))
    return add(*addends)


def equal(left: Term, right: Term) -> Term:
    return node(EQUAL, (left, right))


def unequal(left: Term, right: Term) -> Term:
    return node(UNEQUAL, (left, right))


def all_of(*formulas: Term) -> Term:
    return _joined(AND, formulas) if formulas else equal(number(0), number(0))


def any_of(*formulas: Term) -> Term:
    return _joined(OR, formulas) if formulas else unequal(number(0), number(0))


def _joined(op: str, args: tuple[Term, ...]) -> Term:
    return args[0] if len(args) == 1 else node(op, args)


def walk(roots: Iterable[Term], descend: Callable[[Term], bool] | None = None) -> list[Term]:
    """Each distinct subterm once, left to right, arguments before the term that holds them."""
    order: list[Term] = []
    seen: set[Term] = set()
    holders: list[Term] = []
    stack = [iter(roots)]
    while stack:
        for term in stack[-1]:
            if term not in seen:
                seen.add(term)
                if term.args and (descend is None or descend(term)):
                    holders.append(term)
                    stack.append(iter(term.args))
                    break
                order.append(term)
        else:
            stack.pop()
            if stack:
                order.append(holders.pop())
    if len(order) > 1000:  # every pass over a large term starts here
        _clock.allow()
    return order


def fold(root: Term, visit: Callable[[Term, list[T]], T]) -> T:
    """Compute `visit(term, values of its arguments)` from the leaves up, without recursion."""
    order = walk([root])
    last_user = {arg: term for term in order for arg in term.args}
    values: dict[Term, T] = {}
    for term in order:
        values[term] = visit(term, [values[arg] for arg in term.args])
        for arg in term.args:
            if last_user[arg] is term:
                values.pop(arg, None)
    return values[root]


def variable_names(roots: Iterable[Term]) -> list[str]:
    """The variables, in order of first appearance."""
    return [term.value for term in walk(roots) if term.op == VARIABLE]


def divisor_of(term: Term) -> Term | None:
    """What this very node divides by: a denominator, or the base of a negative power."""
    if term.op == QUOTIENT:
        return term.args[1]
    return term.args[0] if term.op == POWER and term.value < 0 else None


def substitute(root: Term, replacements: Mapping[Term, Term]) -> Term:
    """Replace subterms, all at once."""
    return fold(root, lambda term, args: replacements.get(term) or node(term.op, tuple(args), term.value))


_OPPOSITES = {EQUAL: UNEQUAL, UNEQUAL: EQUAL, AND: OR, OR: AND}


def opposite(formula: Term) -> Term:
    """The formula that holds exactly where this one does not."""
    opposites: dict[Term, Term] = {}
    for term in walk([formula], lambda term: term.op not in RELATIONS):
        args = term.args if term.op in RELATIONS else tuple(opposites[arg] for arg in term.args)
        opposites[term] = node(_OPPOSITES[term.op], args)
    return opposites[formula]


Row = tuple[str, tuple[int, ...], Any]


def to_rows(roots: Sequence[Term]) -> tuple[list[Row], list[int]]:
    """A flat table of the graph and the places of the roots in it, for pickling at any depth."""
    order = walk(roots)
    place = {term: index for index, term in enumerate(order)}
    rows = [(term.op, tuple(place[arg] for arg in term.args), term.value) for term in _clock.paced(order)]
    return rows, [place[root] for root in roots]


def from_rows(rows: Sequence[Row]) -> list[Term]:
    terms: list[Term] = []
    for op, args, value in _clock.paced(rows):
        terms.append(node(op, tuple(terms[index] for index in args), value))
    return terms


def term_from_rows(rows: Sequence[Row]) -> Term:
    return from_rows(rows)[-1]
