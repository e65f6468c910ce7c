"""Facts that remember their derivation. Only those that a refutation uses are ever written out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import compress, count, repeat, starmap
from operator import itemgetter
from typing import Any

from fracalg import _clock
from fracalg.terms.graph import EQUAL, UNEQUAL, Term
from fracalg.terms.integers import integer_to_text

_NOTHING: frozenset[Fact] = frozenset()


class Fact:
    """`body` = 0, `body` != 0, or a formula, by the kernel's rule `step[0]` from the arguments `step[1:]`.

    `needs` are the suppositions that it rests on. An argument may be a function that gives it.
    """

    __slots__ = ("body", "kind", "needs", "step", "texts")

    def __init__(self, kind: str, body: Any, step: tuple[Any, ...], premises: Iterable[Fact] = ()) -> None:
        self.kind = kind
        self.body = body
        self.step = step
        self.texts: dict[int, str] = {}  # of its step's polynomials, by id: many proofs may share a fact
        self.needs: frozenset[Fact] = _NOTHING.union(*[premise.needs for premise in premises])


def supposed(fact: Fact) -> Fact:
    fact.needs = frozenset([fact])
    return fact


def suppose(kind: str, polynomial: Any) -> Fact:
    return supposed(Fact(kind, polynomial, ("suppose", kind, polynomial)))


def discharge(supposition: Fact, contradiction: Fact) -> Fact:
    kind = UNEQUAL if supposition.kind == EQUAL else EQUAL
    fact = Fact(kind, supposition.body, ("discharge", supposition, contradiction))
    fact.needs = contradiction.needs - supposition.needs
    return fact


def cases(disjunction: Fact, closed: Sequence[tuple[Fact, Fact]]) -> Fact:
    """The contradiction that follows from one for each option."""
    fact = Fact(UNEQUAL, closed[0][1].body, ("cases", disjunction, [end for _, end in closed]))
    fact.needs = disjunction.needs.union(*[end.needs - option.needs for option, end in closed])
    return fact


def combine(start: Fact | None, multiples: Sequence[tuple[Any, Fact]], body: Any) -> Fact:
    """`body` is the start plus each cofactor times its zero."""
    premises = [zero for _, zero in multiples] + ([start] if start else [])
    return Fact(start.kind if start else EQUAL, body, ("combine", start, multiples), premises)


def product(powers: Sequence[tuple[Fact, int]], body: Any) -> Fact:
    if len(powers) == 1 and powers[0][1] == 1:
        return powers[0][0]
    return Fact(UNEQUAL, body, ("product", powers), [factor for factor, _ in powers])


def factor(nonzero: Fact, body: Any) -> Fact:
    if body == nonzero.body:
        return nonzero
    return Fact(UNEQUAL, body, ("factor", nonzero, body, lambda: nonzero.body / body), [nonzero])


def cancel(zero: Fact, nonzero: Fact, quotient: Any) -> Fact:
    return Fact(EQUAL, quotient, ("cancel", zero, nonzero, quotient), [zero, nonzero])


def integer(constant: Any) -> Fact:
    return Fact(UNEQUAL, constant, ("integer", constant))


def clash(zero: Fact, nonzero: Fact) -> Fact:
    """The contradiction between two facts about one polynomial."""
    return combine(nonzero, [("-1", zero)], zero.body * 0)


def write(contradiction: Fact, subterm_numbers: Mapping[Term, int]) -> list[list[Any]]:
    """The steps of a certificate."""
    places: dict[Fact, int] = {}
    steps: list[list[Any]] = []

    def plain(argument: Any) -> Any:
        if isinstance(argument, Fact):
            return places[argument]
        if isinstance(argument, list | tuple):
            return [plain(item) for item in argument]
        if isinstance(argument, Term):
            return subterm_numbers[argument]
        if argument is None or isinstance(argument, int | str):
            return argument
        if id(argument) not in fact.texts:
            # FLINT's polynomials can be called too.
            found = argument if hasattr(argument, "context") else argument()
            fact.texts[id(argument)] = found if isinstance(found, str) else text_of(found)
        return fact.texts[id(argument)]

    stack = [contradiction]
    while stack:
        fact = stack[-1]
        if fact in places:
            stack.pop()
        elif missing := [premise for premise in _premises(fact.step) if premise not in places]:
            stack += reversed(missing)
        else:
            places[fact] = len(steps)
            steps.append(plain(fact.step))
    return steps


def text_of(polynomial: Any) -> str:
    """For one of FLINT's polynomials, whose own text is never freed. Most variables are absent from it."""
    _clock.allow(100 * len(polynomial))
    monomials = polynomial.monoms()
    columns = [
        map(_power_text, repeat(k), map(int, map(itemgetter(k), monomials)))
        for k in compress(count(), polynomial.degrees())
    ]
    texts = map("".join, zip(repeat(""), *columns))
    return _joined(zip(texts, map(int, polynomial.coeffs()), strict=False))


@lru_cache(maxsize=4096)
def _power_text(variable: int, exponent: int) -> str:
    if exponent < 2:
        return f"*v{variable + 1}" * exponent
    return f"*v{variable + 1}^{integer_to_text(exponent)}"


def polynomial_text(terms: Iterable[tuple[Iterable[tuple[int, int]], int]]) -> str:
    """As a certificate has it, from each term's (variable, exponent) pairs and its coefficient."""
    return _joined(("".join(starmap(_power_text, powers)), coefficient) for powers, coefficient in terms)


def _joined(terms: Iterable[tuple[str, int]]) -> str:
    text = "".join([f" {'+-'[c < 0]} {integer_to_text(abs(c))}{powers}" for powers, c in terms])
    text = text.replace(" 1*", " ") or " + 0"
    return text[3:] if text[1] == "+" else "-" + text[3:]


def _premises(arguments: Iterable[Any]) -> Iterator[Fact]:
    for argument in arguments:
        if isinstance(argument, Fact):
            yield argument
        elif isinstance(argument, list | tuple):
            yield from _premises(argument)
