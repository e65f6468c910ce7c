"""fracalg against itself, on ten times the input."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from benchmarks.model import FRACALG, Entrant, Job, Role, Row, Section, Size, adjustable
from benchmarks.workloads import generators
from benchmarks.workloads.fields import Fracalg, Standard
from benchmarks.workloads.tasks import OUR_LIMIT

_MOST_GROWTH = 15
_PRIME = 2**61 - 1


def _long_sum(n: int) -> str:
    return " + ".join(f"{k}*x{k % 50}^2/(y - {k})" for k in range(2, n + 2))


def _addends(text: str) -> str:
    n = text.count(" + ") + 1
    return f"{n} in all" if text == _long_sum(n) else "another sum"


def _parse(n: int) -> Job:
    from fracalg.terms import parse_expression

    text = _long_sum(n)
    return Job(lambda: parse_expression(text), lambda term: _addends(str(term)))


def _print(n: int) -> Job:
    from fracalg.terms import parse_expression

    term = parse_expression(_long_sum(n))
    return Job(lambda: str(term), _addends)


def _long_fraction(n: int) -> str:
    return f"({' + '.join(f'{k}*x^{k}*y^{k % 7 + 2}' for k in range(n + 1, 1, -1))})/(y - 1)"


def _terms_above(text: str) -> str:
    return f"{text.count('x^')} in all"


def _read_fraction(n: int) -> Job:
    field, text = Fracalg(["x", "y"]).field, _long_fraction(n)
    return Job(lambda: field(text), lambda value: _terms_above(str(value)))


def _write_fraction(n: int) -> Job:
    value = Fracalg(["x", "y"]).field(_long_fraction(n))
    return Job(lambda: str(value), _terms_above)


def _goals(n: int) -> list[str]:
    return [f"1/(x + {k}) - 1/(x + {k + 1}) = 1/(x^2 + {2 * k + 1} x + {k * k + k})" for k in range(n)]


def _check(n: int) -> Job:
    """One theorem, so that the cost of a step may not grow with the steps before it."""
    import json

    from fracalg import check
    from fracalg._workers.timed import run_within

    text = json.dumps(run_within(3600, certificate_of_identities, n, try_here=False))
    return Job(lambda: check(text), lambda theorems: f"{len(theorems[0].statement.goal.args)} in all")


def certificate_of_identities(n: int) -> object:
    from fracalg import prove

    return prove(" and ".join(_goals(n)), timeout=None, explain=False).certificate


def _batch(n: int) -> Job:
    from fracalg.prover.batch import prove_all

    goals = _goals(n)
    return Job(lambda: prove_all(goals), lambda results: f"{sum(map(bool, results))} in all")


def _distinct_fractions(n: int) -> Job:
    system = Fracalg(["x", "y"])
    x, y = system.gens

    def run() -> object:
        for k in range(1, n + 1):
            value = (x + k) / (y + k)
        return value

    return Job(run, lambda value: system.digest([value]))


def _last_fraction(n: int) -> str:
    system = Standard(["x", "y"])
    x, y = system.point
    return system.digest([Fraction(x + n, y + n)])


def _both_sizes(prepare: Callable[[int], Job], n: int) -> tuple[Size, list[Entrant]]:
    return Size(10 * n, 20), [
        Entrant(FRACALG, "at 10 n", prepare, Role.SUBJECT),
        Entrant(FRACALG, "at n", prepare, size=Size(n, 2)),
    ]


def _row(name: str, title: str, prepare: Callable[[int], Job], n: int) -> Row:
    return Row(
        f"growth-{name}",
        Section.GROWTH,
        title,
        *_both_sizes(prepare, n),
        target=1 / _MOST_GROWTH,
        expected=lambda size: f"{size} in all",
        memory_target=_MOST_GROWTH,
        traces_memory=True,
    )


def _residue(value: Any) -> int:
    return int(value.numerator) * pow(int(value.denominator), -1, _PRIME)


def _sparse_solve(field: Any, system: generators.LinearSystem, residue: Callable[[Any], int]) -> Job:
    from fracalg import Matrix

    entries, right = system
    matrix = Matrix(field, entries, shape=(len(right), len(right)))

    def equations_that_hold(solution: list[Any]) -> str:
        """Modulo the prime, in plain integers."""
        unknowns, rests = list(map(residue, solution)), list(map(residue, right))
        for (i, j), entry in entries.items():
            rests[i] -= residue(entry) * unknowns[j]
        return f"{sum(rest % _PRIME == 0 for rest in rests)} in all"

    return Job(lambda: matrix.solve(right), equations_that_hold)


def _sparse_row(name: str, title: str, prepare: Callable[[int], Job], n: int, traces_memory: bool) -> Row:
    size, entrants = _both_sizes(prepare, n)
    return Row(
        name,
        Section.GROWTH,
        title,
        size,
        [replace(entrant, limit=OUR_LIMIT) for entrant in entrants],
        expected=lambda size: f"{size} in all",
        memory_target=_MOST_GROWTH,
        traces_memory=traces_memory,
    )


def numeric_markov(name: str, *, size: int = 2000, back: int = 0, seed: int = 5) -> Row:
    """The answers themselves have n² digits, so only the resident size is held to the bound."""

    def prepare(n: int) -> Job:
        from fracalg import QQ

        return _sparse_solve(QQ, generators.markov_chain(n, [QQ(1, 3)], back, seed), _residue)

    title = f"solve {'a' if back else 'an acyclic'} Markov chain of n states at p = 1/3"
    return _sparse_row(name, title, prepare, size, traces_memory=False)


def modular_tridiagonal(name: str, *, size: int = 2000, seed: int = 15) -> Row:
    def prepare(n: int) -> Job:
        from fracalg import GF

        return _sparse_solve(GF(_PRIME), generators.tridiagonal(n, _PRIME, seed), int)

    return _sparse_row(
        name, "solve n tridiagonal equations modulo 2⁶¹ - 1", prepare, size, traces_memory=True
    )


ROWS = [
    _row("parse", "parse a sum of n quotients", _parse, 2000),
    _row("print", "print that sum", _print, 2000),
    _row("read", "read a rational function of n terms", _read_fraction, 1000),
    _row("write", "print that function", _write_fraction, 1000),
    _row("check", "check the certificate of one theorem of n identities", _check, 30),
    _row("batch", "prove a batch of n identities", _batch, 100),
    Row(
        "growth-caches",
        Section.GROWTH,
        "make and drop n distinct rational functions",
        *_both_sizes(_distinct_fractions, 100_000),
        expected=_last_fraction,
        memory_target=1.1,
    ),
    adjustable(numeric_markov, "growth-markov"),
    adjustable(modular_tridiagonal, "growth-tridiagonal"),
]
