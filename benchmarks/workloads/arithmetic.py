"""Operators in a loop, and the three arithmetics of Meshveliani's paper on fractions."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from benchmarks.model import FRACALG, Entrant, Job, Role, Row, Section, Size
from benchmarks.workloads.computations import Computation, gauss
from benchmarks.workloads.determinants import digits
from benchmarks.workloads.fields import FUNCTION_PEERS, RATIONAL_PEERS, Fracalg, System

_PAIRS = 1000
_Pairs = list[tuple[Any, Any]]

# Spelled out, since a call through the operator module would cost as much as the operation.
_WORD_LOOPS: dict[str, tuple[str, Callable[[_Pairs], list[Any]]]] = {
    "add": ("a + b", lambda pairs: [a + b for a, b in pairs]),
    "subtract": ("a - b", lambda pairs: [a - b for a, b in pairs]),
    "multiply": ("a · b", lambda pairs: [a * b for a, b in pairs]),
    "divide": ("a / b", lambda pairs: [a / b for a, b in pairs]),
    "equal": ("a == b", lambda pairs: [a == b for a, b in pairs]),
}


def _word_loop(operation: str, widest: int, system: System, rounds: int) -> Callable[[], Any]:
    """Parts have 4 to `widest` bits. Half of the pairs that are compared are equal."""
    generator = random.Random(2)

    def parts() -> tuple[int, int]:
        bound = 2 ** generator.randint(4, widest)
        return generator.choice([-1, 1]) * generator.randrange(1, bound), generator.randrange(1, bound)

    pairs = []
    for _ in range(_PAIRS):
        a, b = parts(), parts()
        is_copy = operation == "equal" and generator.random() < 0.5
        pairs.append((system.rational(*a), system.rational(*(a if is_copy else b))))
    loop = _WORD_LOOPS[operation][1]

    def run() -> list[Any]:
        for _ in range(rounds):
            values = loop(pairs)
        return [system.rational(int(value)) for value in values] if operation == "equal" else values

    return run


def _harmonic(system: System, n: int) -> Iterator[Any]:
    one = system.rational(1)
    return (one / k for k in range(1, n + 1))


def _poles(system: System, n: int) -> Iterator[Any]:
    (x,) = system.gens
    return (1 / (x + k) for k in range(1, n + 1))


def _three_variables(system: System, n: int) -> Iterator[Any]:
    x, y, z = system.gens
    yield x / (x + y)
    for k in range(1, n + 1):
        yield (x + k * z) / ((x + k * y + z) * (x + (k + 1) * y + z) * (y + k))


def _small_functions(system: System, rounds: int) -> Callable[[], Any]:
    x, y = system.gens
    a, b = (x + 1) / (y + 2), (x - y) / (x * y + 3)

    def run() -> Any:
        for _ in range(rounds):
            value = (a + b) * a / b
        return value

    return run


def _one_by_one(terms: Iterable[Any]) -> Any:
    total, *rest = terms
    for term in rest:
        total = total + term
    return total


def _pairwise(terms: Iterable[Any]) -> Any:
    level = list(terms)
    while len(level) > 1:
        level = [a + b for a, b in zip(level[::2], level[1::2], strict=False)] + level[len(level) & ~1 :]
    return level[0]


_Terms = Callable[[System, int], Iterable[Any]]


def _summed(
    terms: _Terms, names: str, add: Callable[[Iterable[Any]], Any] | None = _one_by_one
) -> Computation:
    """Without `add`, by fracalg's own sum."""

    def build(system: Any, n: int) -> Callable[[], Any]:
        def run() -> Any:
            total = (add or system.field.sum)(terms(system, n))
            bool(total)  # fracalg puts off the last steps of a long sum until it is used
            return total

        return run

    return Computation(build, lambda size: names.split())


def _row(name: str, title: str, size: Size, loop: Computation, target: float | None) -> Row:
    is_symbolic = bool(loop.names(size.full))
    entrants = [
        loop.entrant(peer) for peer in [FRACALG, *(FUNCTION_PEERS if is_symbolic else RATIONAL_PEERS)]
    ]
    entrants += [loop.sage_in_lex_order()] * (len(loop.names(size.full)) > 1)
    entrants += [loop.expanded()] * is_symbolic
    return Row(name, Section.ARITHMETIC, title, size, entrants, target, loop.reference)


def _word_row(name: str, operation: str, widest: int, target: float | None) -> Row:
    loop = Computation(partial(_word_loop, operation, widest))
    title = f"200,000 times {_WORD_LOOPS[operation][0]}, parts of up to {widest} bits"
    entrants = [loop.entrant(peer) for peer in [FRACALG, *RATIONAL_PEERS]]
    return Row(
        name, Section.ARITHMETIC, title, Size(200, 1), entrants, target, lambda size: loop.reference(1)
    )


def _sum_rows(name: str, title: str, size: Size, terms: _Terms, names: str, target: float) -> list[Row]:
    """The loop, and then fracalg's sum against the peers' loops."""
    loop, whole, tree = (_summed(terms, names, add) for add in (_one_by_one, None, _pairwise))
    peers = FUNCTION_PEERS[:2] if names else RATIONAL_PEERS[:2]
    entrants = [
        whole.entrant(FRACALG),
        *(loop.entrant(peer) for peer in peers),
        *(tree.entrant(peer, "summed pairwise", role=Role.CONTEXT) for peer in peers),
        *[whole.expanded()] * bool(names),
    ]
    whole_title = f"the same by `{'K' if names else 'QQ'}.sum`, against the peers' loops"
    return [
        _row(name, title, size, loop, target),
        Row(f"{name}-sum", Section.ARITHMETIC, whole_title, size, entrants, 5, loop.reference),
    ]


def _in_arithmetic(arithmetic: str | None, work: Computation, size: int) -> Job:
    from fracalg import ZZ, Fraction, Prefraction

    system = Fracalg()
    system.field = Fraction(ZZ, arithmetic=arithmetic) if arithmetic else Prefraction(ZZ)
    return Job(work.build(system, size), lambda value: system.digest([value]))


def _cancelling_row(name: str, title: str, size: Size, work: Computation) -> Row:
    entrants = [
        Entrant(FRACALG, "never cancel", partial(_in_arithmetic, None, work), Role.CONTEXT),
        Entrant(FRACALG, "cancel afterwards", partial(_in_arithmetic, "cancel-afterwards", work)),
        Entrant(FRACALG, "optimised", partial(_in_arithmetic, "optimised", work), Role.SUBJECT),
        work.entrant(FRACALG, "`QQ`", role=Role.CONTEXT),
    ]
    return Row(name, Section.CANCELLING, title, size, entrants, expected=work.reference)


ROWS = [
    *(_word_row(f"word-{operation}", operation, 31, 1) for operation in _WORD_LOOPS),
    _word_row("word-overflow", "add", 63, None),
    *_sum_rows("harmonic", "sum of 1/k, k = 1..20,000", Size(20_000, 30), _harmonic, "", 0.9),
    *_sum_rows("poles", "sum of 1/(x+k), k = 1..400", Size(400, 5), _poles, "x", 1),
    _row(
        "three-variables",
        "x/(x+y) + sum of (x+kz)/((x+ky+z)(x+(k+1)y+z)(y+k)), k = 1..20",
        Size(20, 2),
        _summed(_three_variables, "x y z"),
        3,
    ),
    _row(
        "small-functions",
        "2,000 times (a+b)·a/b, a = (x+1)/(y+2), b = (x-y)/(xy+3)",
        Size(2000, 2),
        Computation(_small_functions, lambda size: ["x", "y"]),
        2,
    ),
    _cancelling_row(
        "cancelling-harmonic", "sum of 1/k, k = 1..20,000", Size(20_000, 30), _summed(_harmonic, "")
    ),
    _cancelling_row(
        "cancelling-gauss",
        "Gauss loop on 10×10 random digits",
        Size(10, 3),
        Computation(lambda system, n: partial(gauss, digits(system, n))),
    ),
]
