"""The rules of proof over semirings and monoids. docs/trust.md says why each is sound.

Nothing can be subtracted or cancelled there, so a fact keeps its two sides apart, and the only
way forward is to replace equals by equals. The rules of logic are those of fields.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from fracalg import limits
from fracalg.errors import CertificateError
from fracalg.kernel.horner import Arithmetic, Form
from fracalg.kernel.rules import COMMON_RULES, Fact, Replay, listed, pick, require
from fracalg.kernel.translation import Translation
from fracalg.terms import graph
from fracalg.terms.graph import EQUAL, UNEQUAL, Term
from fracalg.terms.statement import Statement

# Pairs of a variable's place and a positive exponent. Neighbours have different variables.
Word = tuple[tuple[int, int], ...]

_RULES = (*COMMON_RULES, "reflexive", "rewrite")
_LETTER = re.compile(r"v([1-9][0-9]{0,8})(?:\^([1-9][0-9]{0,99}))?")


class NaturalPolynomials(Translation):
    """The free commutative semiring. Its statements hold no minus sign, and nor may its proofs."""

    def read(self, text: object) -> Form:
        require(type(text) is str and "-" not in text, "expected a polynomial without subtraction")
        return super().read(text)

    def surround(self, before: Form, middle: Form, after: Form) -> Form:
        return self.arithmetic.add([self.arithmetic.multiply(before, middle), after])

    def keep(self, form: Form) -> Form:
        return self.arithmetic.keep(form)


class Words:
    """The free monoid."""

    def __init__(self, variables: Sequence[Term], arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic
        self._count = len(variables)
        self._words: dict[Term, Word] = {term: ((place, 1),) for place, term in enumerate(variables)}

    def form(self, root: Term) -> Word:
        words = self._words
        for term in graph.walk([root], lambda term: term not in words):
            if term not in words:
                words[term] = self.keep(self._flatten(term, [words[arg] for arg in term.args]))
        return words[root]

    def read(self, text: Any) -> Word:
        """A word written out, such as v2*v1^3*v2, or 1."""
        require(type(text) is str, "a word must be text")
        letters = []
        for factor in text.split("*") if text != "1" else ():
            found = _LETTER.fullmatch(factor)
            if not found or int(found[1]) > self._count:
                raise CertificateError(f"{factor[:40]!r} is no power of one of the proof's variables")
            letters.append(((int(found[1]) - 1, int(found[2] or 1)),))
        return self._join(letters)

    def surround(self, before: Word, middle: Word, after: Word) -> Word:
        return self._join([before, middle, after])

    def keep(self, word: Word) -> Word:
        self.arithmetic.spend(len(word))
        self.arithmetic.room_left -= sum(1 + (exponent.bit_length() >> 9) for _, exponent in word)
        self.arithmetic.keep({})
        return word

    def _flatten(self, term: Term, args: list[Word]) -> Word:
        if term.op == graph.PRODUCT or (term.op == graph.NUMBER and term.value == 1):
            return self._join(args)
        require(term.op == graph.POWER and term.value >= 0, "a subterm is no word in the proof's variables")
        if len(args[0]) > 1 or not term.value:
            limits.require("terms", len(args[0]) * term.value, "the length of a word")
            return self._join(args * term.value)
        return tuple((letter, exponent * term.value) for letter, exponent in args[0])

    def _join(self, words: Sequence[Word]) -> Word:
        length = sum(map(len, words))
        limits.require("terms", length, "the length of a word")
        self.arithmetic.spend(len(words) + length)
        joined: list[tuple[int, int]] = []
        for word in filter(None, words):
            if joined and joined[-1][0] == word[0][0]:
                joined[-1] = word[0][0], joined[-1][1] + word[0][1]
                self.arithmetic.work_left -= joined[-1][1].bit_length() >> 9
                word = word[1:]
            joined += word
        return tuple(joined)


class EquationReplay(Replay):
    """The body of a relation is the pair of its sides. That of a contradiction, s != s, is empty."""

    def __init__(self, statement: Statement, variables: Any, arithmetic: Arithmetic) -> None:
        super().__init__(statement, variables, arithmetic)
        free = Words if statement.over == "monoid" else NaturalPolynomials
        self.free: Any = free([self._expression(place) for place in variables], arithmetic)

    def _rule(self, name: Any) -> Any:
        require(name in _RULES, f"a {self.statement.over} has no such rule")
        return getattr(self, name)

    def _relation(self, kind: str, sides: Iterable[Any], needs: Iterable[Hashable]) -> Fact:
        left, right = map(self.free.keep, sides)
        return Fact(kind, () if kind == UNEQUAL and left == right else (left, right), frozenset(needs))

    def _formula(self, formula: Term, needs: Iterable[Hashable]) -> Fact:
        if formula.op not in graph.RELATIONS:
            return Fact(formula.op, formula, frozenset(needs))
        if formula.op == UNEQUAL and formula.args[0] is formula.args[1]:
            return Fact(UNEQUAL, (), frozenset(needs))
        return self._relation(formula.op, map(self.free.form, formula.args), needs)

    def reflexive(self, text: Any) -> Fact:
        return self._relation(EQUAL, [self.free.read(text)] * 2, ())

    def rewrite(self, relation: Any, side: Any, moves: Any) -> Fact:
        premises = [self._fact(relation, EQUAL, UNEQUAL)]
        sides = list(premises[0].body)
        current = pick(sides, side, "side")
        for move in listed(moves):
            equation, source, *context = listed(move, 4)
            premises.append(self._fact(equation, EQUAL))
            old, new = pick(premises[-1].body, source, "side"), premises[-1].body[1 - source]
            before, after = map(self.free.read, context)
            require(self.free.surround(before, old, after) == current, "the equation does not match here")
            sides[side] = current = self.free.surround(before, new, after)
        return self._relation(premises[0].kind, sides, self._derived(EQUAL, {}, premises).needs)

    def congruence(self, left: Any, right: Any, equations: Any) -> Fact:
        first, second = self._expression(left), self._expression(right)
        require(first.op == second.op == graph.CALL and first.value == second.value, "expected one function")
        premises = [self._fact(place, EQUAL) for place in listed(equations, len(first.args))]
        for one, other, premise in zip(first.args, second.args, premises, strict=True):
            shown = self._formula(graph.equal(one, other), ()).body
            require(shown == premise.body, "the arguments are not shown equal")
        return self._formula(graph.equal(first, second), self._derived(EQUAL, {}, premises).needs)
