"""Associativity of the addition on elliptic curves: the generic case, and the whole law."""

from __future__ import annotations

from benchmarks.model import FRACALG, ROOT, Entrant, Job, Role, Row, Section, Size
from benchmarks.workloads import cases, theorems
from benchmarks.workloads.expansions import verdict_of
from benchmarks.workloads.programs import PROVED

# The size of these rows is the curve's number of coefficients.
_FILES = {2: "associativity.frac", 5: "associativity_five_coefficients.frac"}
_UNCERTIFIED = "with no certificate"


def theorem_text(coefficients: int) -> str:
    return (ROOT / "proofs" / _FILES[coefficients]).read_text("utf-8")


def _generic_case(coefficients: int) -> Job:
    from fracalg import prove
    from fracalg.terms import parse_theorems

    text = theorem_text(coefficients)
    return Job(lambda: prove(parse_theorems(text)[0]), verdict_of)


def _whole_law(coefficients: int) -> Job:
    from fracalg.curves import Weierstrass, verify_group_law

    names = {name: name for name in ["a1", "a2", "a3", "a4", "a6"][-coefficients:]}
    return Job(lambda: verify_group_law(Weierstrass(**names), laws="associativity"), verdict_of)


def _row(name: str, title: str, coefficients: int, entrants: list[Entrant], target: float | None) -> Row:
    return Row(name, Section.PROOFS, title, Size(coefficients, 2), entrants, target, lambda size: PROVED)


def _coq(limit: float) -> Entrant:
    return Entrant("Coq", "field", lambda size: theorems.by_coq(theorem_text(size)), limit=limit)


def _sage(role: Role) -> Entrant:
    return Entrant("Sage", _UNCERTIFIED, lambda size: theorems.by_sage(theorem_text(size)), role, limit=60)


_GENERIC = Entrant(FRACALG, "", _generic_case, Role.SUBJECT)
_SINGULAR_GENERIC = Entrant("Singular", _UNCERTIFIED, lambda size: cases.by_singular(1, ()), Role.CONTEXT)

ROWS = [
    _row(
        "associativity",
        "generic associativity, y² = x³+ax+b",
        2,
        [_GENERIC, _coq(60), _sage(Role.CONTEXT)],
        50,
    ),
    _row(
        "associativity-five",
        "generic associativity, five coefficients",
        5,
        [_GENERIC, _sage(Role.BASELINE), _SINGULAR_GENERIC],
        20,
    ),
    _row("associativity-five-coq", "the same, against Coq", 5, [_GENERIC, _coq(420)], None),
    _row(
        "associativity-all",
        "all of associativity, five coefficients, every characteristic",
        5,
        [
            Entrant(FRACALG, "", _whole_law, Role.SUBJECT),
            Entrant("Singular", "on 45 prepared cases", lambda size: cases.by_singular(45)),
        ],
        1 / 5,
    ),
]
