"""A proof by cases or by contradiction, as numbered facts. They are the kernel's own, from its replay."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from fracalg.kernel.equations import EquationReplay
from fracalg.kernel.horner import Arithmetic
from fracalg.kernel.rules import Fact, Replay
from fracalg.prover.steps.lines import Room, Step, Wording, remark
from fracalg.prover.structures.free import FreePolynomials, word_term
from fracalg.terms import graph
from fracalg.terms.graph import ONE, ZERO, Term
from fracalg.terms.statement import Statement

_DEGREE_BITS = 64

# The braces stand for the facts that a step cites.
_WORDING = {
    "goal": "suppose that the goal fails",
    "divisor": "a divisor is not 0",
    "definition": "by definition",
    "suppose": "suppose so",
    "integer": "the characteristic does not divide it",
    "reflexive": "each term equals itself",
    "fermat": "Fermat's little theorem",
    "name": "the new letter names a quotient",
    "part": "part of {0}",
    "option": "a case of {0}",
    "discharge": "since {0} led to the contradiction {1}",
    "factor": "a factor of {0}",
    "cancel": "{0}, divided by {1}",
}


class Derivation:
    """`names` says what the reader calls each hypothesis."""

    def __init__(self, claim: Statement, names: Sequence[str], proof: dict[str, Any]) -> None:
        self.claim = claim
        self.names = names
        self.proof = proof
        arithmetic = Arithmetic(claim.characteristic)
        rules = EquationReplay if claim.over in ("semiring", "monoid") else Replay
        self.replay = rules(claim, proof["variables"], arithmetic)
        fresh = map(graph.variable, claim.unused_names("n"))
        self.variables = [
            next(fresh) if isinstance(place, list) else self.replay.subterms[place]
            for place in proof["variables"]
        ]
        bits = _DEGREE_BITS + 3 * claim.order.bit_length()
        self.free = FreePolynomials(tuple(self.variables), arithmetic, bits)

    def lines(self, room: Room, definitions: Sequence[tuple[str, Term]]) -> list[Step]:
        steps = self.proof["steps"]
        room.require(3 * len(steps))
        self.replay.run(steps)
        lines = self._name_quotients(room, definitions)
        for number, (step, fact) in enumerate(zip(steps, self.replay.facts, strict=True)):
            wording = self._wording(*step)
            if fact.kind == graph.UNEQUAL and not fact.body:
                wording += (": a contradiction",)
            for piece in wording:
                room.take(piece if isinstance(piece, Term) else ONE)
            lines.append(Step(room.take(self._formula(fact)), wording, _cite(number)))
        lines.append(remark("So the goal holds."))
        if primes := self.proof.get("primes"):
            lines.append(remark(f"Characteristic {', '.join(primes)} has a proof of its own."))
        return lines

    def _name_quotients(self, room: Room, definitions: Sequence[tuple[str, Term]]) -> list[Step]:
        """The proof treats each as a variable, and it reads better as one."""
        given = {term: name for name, term in definitions}
        fresh = (name for name in self.claim.unused_names("q") if name not in given.values())
        lines = []
        for place, term in enumerate(self.variables):
            if term.op not in (graph.VARIABLE, graph.CALL):
                self.variables[place] = graph.variable(given.get(term) or next(fresh))
                lines.append(remark("Write ", self.variables[place], " for ", room.take(term), "."))
        return lines

    def _formula(self, fact: Fact) -> Term:
        if fact.kind not in graph.RELATIONS:
            formula: Term = fact.body
            return formula
        if not fact.body:
            return graph.node(fact.kind, (ONE, ONE) if self.claim.over == "monoid" else (ZERO, ZERO))
        sides = map(self._term, fact.body) if isinstance(fact.body, tuple) else (self._term(fact.body), ZERO)
        return graph.node(fact.kind, tuple(sides))

    def _term(self, form: Any) -> Term:
        if isinstance(form, tuple):
            return word_term(form, self.variables)
        return self.free.term(self.free.of_form(form), self.variables)

    def _wording(self, rule: str, *args: Any) -> Wording:
        if rule in _WORDING:
            return (_WORDING[rule].format(*(_cite(arg) for arg in args if isinstance(arg, int))),)
        if rule == "hypothesis":
            return (self.names[args[0]],)
        if rule == "combine":
            return self._combination(*args)
        if rule == "cases":
            return (f"each case of {_cite(args[0])} fails, by {_cite_all(args[1])}",)
        if rule == "product":
            return (f"a product of {_cite_all(place for place, _ in args[0])}",)
        if rule == "congruence":
            return (f"equal arguments, by {_cite_all(args[2])}",)
        if rule == "rewrite":
            return (f"{_cite(args[0])}, rewritten by {_cite_all(move[0] for move in args[2])}",)
        return (f"the kernel's rule {rule}",)

    def _combination(self, start: int | None, multiples: list[list[Any]]) -> Wording:
        wording: list[str | Term] = [] if start is None else [_cite(start)]
        for text, place in multiples:
            cofactor = self._term(self.replay.translation.read(text))
            negative = cofactor.op == graph.NEGATION
            cofactor = cofactor.args[0] if negative else cofactor
            wording += [
                (" minus " if negative else " plus ") if wording else "minus " * negative,
                _cite(place),
            ]
            if cofactor is not ONE:
                wording += [" times (", cofactor, ")"] if cofactor.op == graph.SUM else [" times ", cofactor]
        return tuple(filter(None, wording)) or ("both sides have one normal form",)


def _cite(place: int) -> str:
    return f"({place + 1})"


def _cite_all(places: Iterable[int]) -> str:
    return ", ".join(map(_cite, dict.fromkeys(places)))
