"""All matches of x + f(x) + y in a1 + ... + an + f(a1) + ... + f(an), with + associative and commutative."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Mapping
from importlib import import_module

from benchmarks.model import FRACALG, Entrant, Job, Role, Row, Section, Size
from benchmarks.workloads.programs import maude


def _atoms(n: int) -> list[str]:
    return [f"a{index}" for index in range(1, n + 1)]


def _operands(n: int) -> list[str]:
    return [*_atoms(n), *(f"f({atom})" for atom in _atoms(n))]


def _digest(matches: Iterable[Mapping[str, object]]) -> str:
    plain = sorted(
        (str(each["x"]), sorted(re.findall(r"f\(a\d+\)|a\d+", str(each["y"])))) for each in matches
    )
    return f"{len(plain)} matches, {hashlib.sha256(str(plain).encode()).hexdigest()[:16]}"


def _expected(n: int) -> str:
    return _digest({"x": atom, "y": set(_operands(n)) - {atom, f"f({atom})"}} for atom in _atoms(n))


def _by_fracalg(n: int) -> Job:
    from fracalg.ac import Theory

    subject = " + ".join(_operands(n))
    return Job(
        lambda: list(Theory(ac={"+": None}).match("x + f(x) + y", subject, variables=["x", "y"])), _digest
    )


def _by_matchpy(n: int) -> Job:
    matchpy = import_module("matchpy")
    laws = {"associative": True, "commutative": True, "one_identity": True}
    plus = matchpy.Operation.new("+", matchpy.Arity.variadic, "Plus", infix=True, **laws)
    f = matchpy.Operation.new("f", matchpy.Arity.unary)
    x, y = map(matchpy.Wildcard.dot, "xy")
    atoms = [matchpy.Symbol(name) for name in _atoms(n)]
    subject, pattern = plus(*atoms, *map(f, atoms)), matchpy.Pattern(plus(x, f(x), y))
    return Job(lambda: list(matchpy.match(subject, pattern)), _digest)


def _by_maude(n: int) -> Job:
    # In prefix form, since Maude's parser is slow on a long infix sum.
    script = f"""fmod SUMS is sort S .
      op _+_ : S S -> S [assoc comm] . op f : S -> S . ops {" ".join(_atoms(n))} : -> S . vars x y : S .
    endfm
    match x + f(x) + y <=? _+_({", ".join(_operands(n))}) ."""
    found = re.compile(r"^x --> (?P<x>.*)\ny --> (?P<y>.*)$", re.MULTILINE)
    return maude(script, lambda output: _digest(match.groupdict() for match in found.finditer(output)))


_SUBJECT = Entrant(FRACALG, "", _by_fracalg, Role.SUBJECT)

ROWS = [
    Row(
        "matching",
        Section.PROOFS,
        "all matches of x + f(x) + y in a1+..+an + f(a1)+..+f(an), n = 200",
        Size(200, 4),
        [_SUBJECT, Entrant("matchpy", "at n = 6", _by_matchpy, size=Size(6, 3))],
        1,
        _expected,
    ),
    Row(
        "matching-maude",
        Section.PROOFS,
        "the same, against Maude at the same n",
        Size(200, 4),
        [_SUBJECT, Entrant("Maude", "", _by_maude)],
        expected=_expected,
    ),
]
