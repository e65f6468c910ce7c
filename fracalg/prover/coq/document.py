"""Puts one Coq file together: the checker, the proofs as its data, and the theorems."""

from __future__ import annotations

import json
from collections.abc import Sequence
from importlib import resources
from typing import Any

from fracalg import _clock
from fracalg.errors import FracalgError
from fracalg.kernel import Theorem, check
from fracalg.prover.coq.names import Names, comment
from fracalg.prover.coq.parts import Exported, Part, excluded_by, parts_of
from fracalg.prover.coq.scope import Scope, is_too_large_for_let
from fracalg.prover.coq.theorem import TheoremWriter
from fracalg.terms.statement import Statement
from fracalg.terms.theorem_file import parse_theorems

_OPENING = """\
(* Written by fracalg. The theorems stand at the end, after a checker, its soundness proof, and its data. *)

From Coq Require Import BinInt BinNat Znat Nnat Pnat PeanoNat Zbool List Bool Ring Ring_polynom InitialRing.
Import ListNotations.
"""
_AFTER_CHECKER = """\
Import Fracalg.
Local Open Scope N_scope.
"""
_BEFORE_THEOREMS = """\
Local Open Scope Z_scope.
Declare Scope fracalg_scope.
Local Open Scope fracalg_scope.
Local Set Warnings "-notation-overridden,-uniform-inheritance".
Local Coercion Fracalg.integer : Z >-> Fracalg.carrier.
Local Coercion Fracalg.natural : Z >-> Fracalg.semiring_carrier.
"""
_RING = {"x + y": "add", "x - y": "sub", "- x": "opp", "x * y": "mul", "x ^ n": "power"}
_NOTATIONS = {
    "Field": {**_RING, "x / y": "div"},
    "Ring": _RING,
    "Semiring": {"x + y": "semiring_add", "x * y": "semiring_mul", "x ^ n": "semiring_power"},
    "Monoid": {"1": "monoid_one", "x * y": "monoid_mul", "x ^ n": "monoid_power"},
}


def to_coq(certificate: dict[str, Any] | str | bytes) -> str:
    """The text of a Coq file that proves every theorem of a certificate, which the kernel checks first."""
    _clock.enter_phase("checking the certificate")
    theorems = check(certificate)
    _clock.enter_phase("writing the Coq file")
    proofs = (certificate if isinstance(certificate, dict) else json.loads(certificate))["proofs"]
    document = _Document([theorem.statement for theorem in theorems])
    for theorem, proof in zip(theorems, proofs, strict=True):
        try:
            document.add(theorem, proof)
        except FracalgError as error:
            raise type(error)(f"theorem {theorem.statement.name}: {error}") from None
    return str(document)


class _Document:
    def __init__(self, statements: Sequence[Statement]) -> None:
        self._names = Names((statement.name for statement in statements), ["Fracalg"])
        users = {name for statement in statements for name in (statement.name, *_names_in(statement))}
        self._structure = self._names.keep(Names(users).fresh("K"))
        self._section = self._names.fresh("Theorems")
        self._kinds: list[str] = []
        self._in_section: set[str] = set()
        self._modules: list[str] = []
        self._lines: list[str] = []
        self._exported: dict[tuple[str, tuple[int, ...]], Exported] = {}

    def __str__(self) -> str:
        files = ["structures", "logic"]
        if {"Ring", "Field"} & set(self._kinds):
            files += ["algebra", "polynomials", "rings"]
        if {"Semiring", "Monoid"} & set(self._kinds):
            files.append("equations")
        checker = [(resources.files(__package__) / f"{name}.v").read_text("utf-8") for name in files]
        heading = [_OPENING, "Module Fracalg.\n", *checker, "End Fracalg.", _AFTER_CHECKER]
        return "\n".join(
            [*heading, *self._modules, _BEFORE_THEOREMS, *self._lines, f"End {self._section}.\n"]
        )

    def add(self, theorem: Theorem, proof: dict[str, Any]) -> None:
        statement, lemmas = theorem.statement, list[Exported]()
        for text, lemma_proof in proof.get("lemmas", []) if "links" in proof else ():
            (lemma,) = parse_theorems(text)
            parts = parts_of(lemma, lemma_proof, lemmas)
            excluded = excluded_by(parts)
            known = self._exported.get((str(lemma), excluded))
            lemmas.append(known or self._write("Lemma", lemma, excluded, parts, {}))
        parts = parts_of(statement, proof, lemmas)
        self._write("Theorem", statement, theorem.excluded_characteristics, parts, proof.get("primes", {}))

    def _write(
        self,
        keyword: str,
        statement: Statement,
        excluded: tuple[int, ...],
        parts: Sequence[Part],
        by_prime: dict[str, Any],
    ) -> Exported:
        name = (self._names.fresh if keyword == "Lemma" else self._names.keep)(statement.name)
        # An instance of a lemma is matched by unfolding names, which only `let` allows.
        by_equations = is_too_large_for_let(statement) and not any(part.sources for part in parts)
        theorem = self._exported[str(statement), excluded] = Exported(name, statement, excluded, by_equations)
        cited = (lemma.name for part in parts for lemma, _ in part.sources.values())
        self._enter("Field" if statement.characteristic else str(statement.over).capitalize())
        names = Names(_names_in(statement), [self._structure, *cited])
        writer = TheoremWriter(
            theorem, Scope(statement, self._structure, names, by_equations), self._store, self._cite
        )
        if name != statement.name:
            self._lines.append(comment(statement.name))
        self._lines += [*writer.lines(keyword, parts, by_prime), ""]
        self._in_section.add(name)
        return theorem

    def _enter(self, kind: str) -> None:
        """Start a section with the notations of this kind of structure, unless one is open."""
        if self._kinds[-1:] == [kind]:
            return
        if self._kinds:
            self._lines.append(f"End {self._section}.\n")
        self._kinds.append(kind)
        self._in_section.clear()
        structure = self._structure
        self._lines += [f"Section {self._section}.", f"Variable {structure} : Fracalg.{kind}."]
        for notation, operation in _NOTATIONS[kind].items():
            operands = [f"{word}%N" if word == "n" else word for word in notation.split() if word.isalpha()]
            meaning = " ".join([f"Fracalg.{operation}", structure, *operands])
            self._lines.append(f'Local Notation "{notation}" := ({meaning}) : fracalg_scope.')
        cons = f"@Datatypes.cons {structure}"
        self._lines += [
            f'Local Notation "x = y" := (@Logic.eq {structure} x y) : type_scope.',
            'Local Notation "x <> y" := (~ x = y) : type_scope.',
            f'Local Notation "[| x ; .. ; y |]" := ({cons} x .. ({cons} y (@Datatypes.nil {structure})) ..).',
            "",
        ]

    def _store(self, lines: list[str]) -> str:
        name = self._names.fresh(f"Certificate{len(self._modules) + 1}")
        self._modules.append("\n  ".join([f"Module {name}.", *lines]) + f"\nEnd {name}.\n")
        return name

    def _cite(self, lemma: Exported) -> str:
        return lemma.name if lemma.name in self._in_section else f"{lemma.name} {self._structure}"


def _names_in(statement: Statement) -> list[str]:
    return [*statement.variables, *statement.functions, *statement.shared_names().values()]
