"""Arithmetic of rational functions whose operands come expanded, as they do from a file or another system."""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial, reduce
from importlib import import_module
from operator import add, truediv
from typing import Any

from benchmarks.model import FLINT_C, FRACALG, Entrant, Job, Role, Row, Section, Size, adjustable
from benchmarks.workloads.fields import Fracalg, Pari, Standard, System, Table, sum_of_terms, variable_names
from benchmarks.workloads.flint_c import FMPZ_MPOLY_Q, FMPZ_POLY_Q
from benchmarks.workloads.generators import dense, nonzero
from benchmarks.workloads.tasks import OUR_LIMIT, PEER_LIMIT, Task, expand

RIGHT, WRONG = "the known value", "another value"

_EVALUATORS: dict[str, Callable[[Any, Table], Sequence[Any]]] = {
    "a call at a time": lambda f, points: [f(*point) for point in points],
    "in bulk": lambda f, points: f.values_at(points),
}


def _row(name: str, title: str, size: Size, task: Task, target: float) -> Row:
    way = FMPZ_POLY_Q if len(task.names) == 1 else FMPZ_MPOLY_Q
    entrants = task.entrants([way], ["Sage", "PARI"])
    return Row(name, Section.ARITHMETIC, title, size, entrants, target, task.reference)


def _multiplied_out(*factors: Any) -> Any:
    """A sum makes fracalg forget the factors, which the peers do not know either."""
    return (math.prod(factors) + 1) - 1


def multiply_add(
    name: str, *, size: int = 5000, variables: int = 2, degree: int = 1, operands: int = 1000, seed: int = 10
) -> Row:
    def inputs(system: System, n: int) -> list[Table]:
        draw = random.Random(seed)
        part = partial(dense, draw, system.gens)
        pool = [part(degree) / part(degree + 1) for _ in range(min(operands, 3 * n))]
        return [[draw.choices(pool, k=3) for _ in range(n)]]

    task = Task("multiply-add", inputs, variable_names(variables))
    title = f"{size:,} times a·b + c, dense of degree {degree} over {degree + 1} in {', '.join(task.names)}"
    return _row(name, title, Size(size, 3), task, 0.6)


def shared_factor(name: str, *, size: int = 4000, variables: int = 1, height: int = 9, seed: int = 11) -> Row:
    def inputs(system: System, n: int) -> list[Table]:
        part = partial(dense, random.Random(seed), system.gens, height=height)
        shared = part(n // 2)
        return [[[part(n) / _multiplied_out(shared, part(n - n // 2)) for _ in range(2)]]]

    task = Task("sum and product", inputs, variable_names(variables))
    title = f"a + b and a·b, dense of degree {size:,} in {', '.join(task.names)}, with a shared factor below"
    return _row(name, title, Size(size, 6), task, 0.9)


def quadratic_poles(name: str, *, size: int = 300) -> Row:
    def inputs(system: System, n: int) -> list[Table]:
        (x,) = system.gens
        return [[[(x + k) / (x**2 + k * x + k * k + 1) for k in range(1, n + 1)]]]

    title = f"sum of (x+k)/(x²+kx+k²+1), k = 1..{size}"
    return _row(name, title, Size(size, 4), Task("sum", inputs, "x"), 0.9)


def evaluation(
    name: str,
    how: str,
    target: float,
    *,
    size: int = 10_000,
    variables: int = 3,
    degree: int = 6,
    seed: int = 12,
) -> Row:
    names = variable_names(variables)

    def parts(gens: Sequence[Any]) -> list[Any]:
        draw = random.Random(seed)
        return [dense(draw, gens, degree) for _ in range(2)]

    def points(n: int) -> Table:
        draw = random.Random(seed + 1)
        return [[nonzero(draw, 1000) for _ in names] for _ in range(n)]

    def inputs(system: System, n: int) -> list[Table]:
        return [[[truediv(*parts(system.gens))]], points(n)]

    def expected(n: int) -> str:
        above, below = parts(import_module("flint").fmpz_mpoly_ctx.get(tuple(names)).gens())
        return Standard().digest(Fraction(int(above(*point)), int(below(*point))) for point in points(n))

    def ours(n: int) -> Job:
        f, places = truediv(*parts(Fracalg(names).gens)), points(n)
        return Job(lambda: _EVALUATORS[how](f, places), Standard().digest)

    in_c = partial(Task("evaluate", inputs, names).job_in_c, FMPZ_MPOLY_Q)
    entrants = [
        Entrant(FRACALG, "", ours, Role.SUBJECT, limit=OUR_LIMIT),
        Entrant(FLINT_C, FMPZ_MPOLY_Q, in_c, limit=PEER_LIMIT),
    ]
    title = f"a dense ratio of degree {degree} in {', '.join(names)} at {size:,} integer points, {how}"
    return Row(name, Section.ARITHMETIC, title, Size(size, 3), entrants, target, expected)


def reading(name: str, *, size: int = 20_000, variables: int = 3, degree: int = 40, seed: int = 13) -> Row:
    names = variable_names(variables)

    def sums(n: int) -> list[list[tuple[list[int], int]]]:
        draw = random.Random(seed)
        return [
            [([draw.randint(0, degree) for _ in names], nonzero(draw, 10**7)) for _ in range(n)]
            for _ in range(2)
        ]

    def written(powers: list[int], coefficient: int) -> str:
        factors = (f"{x}^{k}" if k > 1 else x for x, k in zip(names, powers, strict=True) if k)
        return "*".join([str(coefficient), *factors])

    def inputs(system: System, n: int) -> list[str]:
        parts = (" + ".join(itertools.starmap(written, terms)).replace("+ -", "- ") for terms in sums(n))
        return ["({})/({})".format(*parts)]

    def expected(n: int) -> str:
        system = Standard(names)
        return system.digest([Fraction(*(sum_of_terms(terms, system.point) for terms in sums(n)))])

    entrants = Task("read", inputs, names).entrants([FMPZ_MPOLY_Q])
    title = f"read a quotient of two sums of {size:,} monomials in {', '.join(names)}"
    return Row(name, Section.ARITHMETIC, title, Size(size, 5), entrants, 0.6, expected)


def apart(name: str, *, size: int = 60, factors: int = 3, height: int = 9, seed: int = 14) -> Row:
    def inputs(system: System, n: int) -> list[Table]:
        draw = random.Random(seed)
        return [[[1 / _multiplied_out(*(dense(draw, system.gens, n, height) for _ in range(factors)))]]]

    entrants = Task("apart", inputs, "x").entrants([FMPZ_POLY_Q], ["Sage"])
    title = f"apart of 1 over the product of {factors} dense polynomials of degree {size}"
    return Row(name, Section.ARITHMETIC, title, Size(size, 4), entrants, 1.5)


def _verdict(is_right: bool) -> str:
    return RIGHT if is_right else WRONG


def _over_poles(n: int) -> tuple[Fracalg, Any]:
    system = Fracalg(["s", *(f"a{k}" for k in range(1, n + 1))])
    s, *poles = system.gens
    return system, 1 / math.prod(s + a for a in poles)


def _apart_at_poles(n: int) -> Job:
    system, f = _over_poles(n)
    s, *poles = system.point
    known = sorted(Fraction(1, (s + a) * math.prod(b - a for b in poles if b != a)) for a in poles)
    return Job(
        lambda: list(f.apart(system.gens[0])),
        lambda terms: _verdict(sorted(Fraction(*map(int, system.evaluate(each))) for each in terms) == known),
    )


def _substitutions(n: int) -> Job:
    system, f = _over_poles(n)
    last = Fraction(1, math.prod(1000 + a for a in system.point[1:]))
    return Job(
        lambda: [f.subs(s=k) for k in range(1, 1001)],
        lambda values: _verdict(system.digest(values[-1:]) == Standard().digest([last])),
    )


def symbolic_poles(name: str, *, size: int = 30) -> Row:
    entrants = [
        Entrant(FRACALG, "", _apart_at_poles, Role.SUBJECT, limit=OUR_LIMIT),
        Entrant(FRACALG, "1,000 subs", _substitutions, limit=OUR_LIMIT),
    ]
    title = f"apart in s of 1/((s+a1)...(s+a{size})), left factored, against 1,000 `subs` for s"
    return Row(name, Section.ARITHMETIC, title, Size(size, 3), entrants, 1, lambda n: RIGHT)


def _algebraic_sum(x: Any, root: Any, square: int, n: int, finish: Callable[[Any], object]) -> Job:
    """The sum is checked at a point, where 1/(u + v root) is (u - v root)/(u² - square v²)."""
    terms = [1 / (x + k + k * k * root) for k in range(1, n + 1)]

    def run() -> tuple[Any, object]:
        total = reduce(add, terms)
        return total, finish(total)

    def answer(result: tuple[Any, object]) -> str:
        (point,) = Standard("x").point
        norms = {k: (point + k) ** 2 - square * k**4 for k in range(1, n + 1)}
        below = math.prod(norms.values())
        above = sum((point + k - k * k * root) * (below // norm) for k, norm in norms.items())
        return _verdict(result[0](point) * below == above)

    return Job(run, answer)


def _algebraic_by_fracalg(square: int, n: int) -> Job:
    from fracalg import QQ, Fraction
    from fracalg.rings import ZZ_I

    base: Any = ZZ_I if square == -1 else QQ.extension(f"r^2 - ({square})")
    return _algebraic_sum(Fraction(base["x"]).gens[0], base.gens[0], square, n, lambda f: expand([f]))


def _algebraic_by_pari(root: str, square: int, n: int) -> Job:
    system = Pari("x")
    return _algebraic_sum(system.gens[0], system.pari(root), square, n, lambda f: None)


def algebraic_poles(name: str, *, square: int, size: int = 40) -> Row:
    roots = {"quadgen": f"quadgen({4 * square})", "Mod": f"Mod(y, y^2 - ({square}))"}
    roots |= {"I": "I"} if square == -1 else {}
    entrants = [
        Entrant(FRACALG, "", partial(_algebraic_by_fracalg, square), Role.SUBJECT, limit=OUR_LIMIT),
        *(
            Entrant("PARI", f"with {method}", partial(_algebraic_by_pari, root, square), limit=PEER_LIMIT)
            for method, root in roots.items()
        ),
    ]
    root, ring = ("i", "Z[i]") if square == -1 else (f"√{square}", f"Q(√{square})")
    title = f"sum of 1/(x+k+k²{root}), k = 1..{size}, over {ring}"
    return Row(name, Section.ARITHMETIC, title, Size(size, 3), entrants, 0.5, lambda n: RIGHT)


ROWS = [
    adjustable(multiply_add, "multiply-add"),
    adjustable(shared_factor, "shared-factor"),
    adjustable(quadratic_poles, "quadratic-poles"),
    adjustable(evaluation, "evaluate", "a call at a time", 0.6),
    adjustable(evaluation, "evaluate-bulk", "in bulk", 1),
    adjustable(reading, "read"),
    adjustable(apart, "apart"),
    adjustable(symbolic_poles, "apart-symbolic"),
    adjustable(algebraic_poles, "gaussian-poles", square=-1),
    adjustable(algebraic_poles, "algebraic-poles", square=2),
]
