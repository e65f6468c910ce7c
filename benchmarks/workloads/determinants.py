"""Determinants. Each peer enters with its own det and with a Gauss loop, and the faster one counts."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from functools import partial

from benchmarks.model import FRACALG, Role, Row, Section, Size
from benchmarks.workloads.computations import Computation, gauss
from benchmarks.workloads.fields import FUNCTION_PEERS, System, Table

_Entries = Callable[[System, int], Table]
_Names = Callable[[int], Sequence[str]]


def digits(system: System, n: int) -> Table:
    generator = random.Random(3)
    return [[system.rational(generator.randint(1, 9)) for _ in range(n)] for _ in range(n)]


def _hilbert(system: System, n: int) -> Table:
    return [[system.rational(1, i + j + 1) for j in range(n)] for i in range(n)]


def _cauchy(system: System, n: int) -> Table:
    return [[1 / (x + y) for y in system.gens[n:]] for x in system.gens[:n]]


def _vandermonde(system: System, n: int) -> Table:
    return [[x**j for j in range(n)] for x in system.gens]


def _generic(system: System, n: int) -> Table:
    return [list(system.gens[i * n : (i + 1) * n]) for i in range(n)]


def _toeplitz(system: System, n: int) -> Table:
    return [[system.gens[abs(i - j)] for j in range(n)] for i in range(n)]


def _shifted_hilbert(system: System, n: int) -> Table:
    return [[1 / (system.gens[0] + (i + j)) for j in range(n)] for i in range(n)]


def _random_ratios(system: System, n: int) -> Table:
    x, y = system.gens
    digit = partial(random.Random(4).randint, 1, 9)
    forms = [digit() * x + digit() * y + digit() for _ in range(2 * n * n)]
    return [[forms.pop() / forms.pop() for _ in range(n)] for _ in range(n)]


def _numbered(stems: str, n: int) -> list[str]:
    return [f"{stem}{index}" for stem in stems for index in range(n)]


def _methods(entries: _Entries, names: _Names) -> dict[str, Computation]:
    return {
        "det": Computation(lambda system, n: system.determinant(entries(system, n)), names),
        "Gauss loop": Computation(lambda system, n: partial(gauss, entries(system, n)), names),
    }


def _numeric_row(name: str, title: str, n: int, entries: _Entries) -> Row:
    methods = _methods(entries, lambda n: ())
    entrants = [
        *(methods["det"].entrant(peer, "det") for peer in [FRACALG, "FLINT", *FUNCTION_PEERS]),
        *(methods["Gauss loop"].entrant(peer, "Gauss loop") for peer in ["gmpy2", "FLINT", "Sage", "PARI"]),
    ]
    return Row(f"{name}{n}", Section.DETERMINANTS, title, Size(n, 3), entrants, 0.9)


def _symbolic_row(
    name: str, title: str, n: int, entries: _Entries, names: _Names, target: float, in_lex: str = ""
) -> Row:
    """`in_lex` is the method that Sage also tries in lex order."""
    methods = _methods(entries, names)
    entrants = [
        methods["det"].entrant(FRACALG, "det"),
        *(way.entrant(peer, method) for peer in FUNCTION_PEERS for method, way in methods.items()),
        methods["det"].expanded(),
    ]
    if in_lex:
        entrants.append(methods[in_lex].sage_in_lex_order(in_lex))
    reference = methods["Gauss loop"].reference
    return Row(f"{name}{n}", Section.DETERMINANTS, title, Size(n, 2), entrants, target, reference)


def _large_cauchy_row() -> Row:
    methods = _methods(_cauchy, partial(_numbered, "xy"))
    entrants = [
        methods["det"].entrant(FRACALG, "det"),
        *(way.entrant("Sage", f"{method}, 5×5", size=Size(5, 2)) for method, way in methods.items()),
        *(methods["Gauss loop"].entrant(peer, "Gauss loop", role=Role.CONTEXT) for peer in ["Sage", "PARI"]),
    ]
    title = "the same, left factored, against Sage on 5×5"
    return Row(
        "cauchy10", Section.DETERMINANTS, title, Size(10, 3), entrants, 1, methods["Gauss loop"].reference
    )


ROWS = [
    _numeric_row("digits", "random 1..9", 200, digits),
    _numeric_row("hilbert", "1/(i+j+1)", 100, _hilbert),
    _symbolic_row("cauchy", "1/(xi+yj)", 5, _cauchy, partial(_numbered, "xy"), 30),
    _large_cauchy_row(),
    _symbolic_row("vandermonde", "xi^j", 8, _vandermonde, partial(_numbered, "x"), 4, "Gauss loop"),
    _symbolic_row("generic", "aij", 7, _generic, lambda n: _numbered("a", n * n), 1.5, "det"),
    _symbolic_row("toeplitz", "t(abs(i-j))", 10, _toeplitz, partial(_numbered, "t"), 2.5, "det"),
    _symbolic_row("shifted-hilbert", "1/(x+i+j)", 20, _shifted_hilbert, lambda n: ["x"], 1.5),
    _symbolic_row(
        "random-ratios", "(ax+by+c)/(dx+ey+f), random digits", 7, _random_ratios, lambda n: "xy", 4
    ),
]
