"""Linear algebra: sparse systems from practice, dense polynomial matrices, and rational ones."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from benchmarks.model import Role, Row, Section, Size, adjustable
from benchmarks.workloads import generators
from benchmarks.workloads.fields import System, Table, variable_names
from benchmarks.workloads.flint_c import FMPQ, FMPZ_MPOLY, FMPZ_MPOLY_Q, FMPZ_POLY, FMPZ_POLY_Q
from benchmarks.workloads.tasks import Task


def _row(name: str, title: str, size: Size, task: Task, target: float, peers: Sequence[str] = ()) -> Row:
    """FLINT enters with LU on fractions and fraction-free, on its types for that number of variables."""
    ways = {0: [FMPQ], 1: [FMPZ_POLY_Q, FMPZ_POLY]}.get(len(task.names), [FMPZ_MPOLY_Q, FMPZ_MPOLY])
    if task.operation == "charpoly":  # Berkowitz's method does not divide
        ways = ways[-1:]
    return Row(name, Section.LINEAR, title, size, task.entrants(ways, peers), target, task.reference)


def _solving(make: Callable[[Any, int], generators.LinearSystem], names: Sequence[str]) -> Task:
    def inputs(system: System, n: int) -> list[Table]:
        entries, right = make(system.gens, n)
        return [[[entries.get((i, j), 0) for j in range(n)] for i in range(n)], [[each] for each in right]]

    return Task("solve", inputs, names)


def markov(name: str, target: float, *, size: int, variables: int, back: int, seed: int = 5) -> Row:
    task = _solving(lambda gens, n: generators.markov_chain(n, gens, back, seed), variable_names(variables))
    title = f"solve a Markov chain of {size} states in {', '.join(task.names)}, "
    title += f"with steps of up to {back} back" if back else "with no cycle"
    return _row(name, title, Size(size, 8), task, target, ["PARI"])


def _small_solution_task(variables: int, seed: int) -> Task:
    return _solving(lambda gens, n: generators.small_solution(n, gens, seed), variable_names(variables))


def small_solution(name: str, *, size: int = 40, variables: int = 2, seed: int = 6) -> Row:
    title = f"solve {size} sparse equations whose solution is small"
    return _row(name, title, Size(size, 4), _small_solution_task(variables, seed), 50, ["PARI"])


def larger_small_solution(name: str, *, size: int = 200, variables: int = 2, seed: int = 6) -> Row:
    task = _small_solution_task(variables, seed)
    entrants = [task.ours(), task.ours(f"on {size // 5}", role=Role.BASELINE, size=Size(size // 5, 3))]
    title = f"the same with {size} equations, against fracalg on {size // 5}"
    return Row(name, Section.LINEAR, title, Size(size, 4), entrants, 0.1, task.reference)


def bubble(name: str, *, size: int = 14) -> Row:
    task = Task("rref", lambda system, n: [generators.bubble_identities(n, *system.gens)], "ds")
    return _row(name, f"rref of the one-loop bubble's identities, to order {size}", Size(size, 2), task, 3)


def ladder(name: str, *, size: int = 30) -> Row:
    task = _solving(lambda gens, n: generators.rc_ladder(n, *gens), "sghc")
    return _row(name, f"solve an RC ladder of {size} nodes in s, g, h, c", Size(size, 4), task, 30)


def dense(
    name: str,
    operation: str,
    target: float,
    *,
    size: int,
    degree: int,
    variables: int,
    height: int = 9,
    more_columns: int = 0,
    seed: int = 7,
) -> Row:
    def inputs(system: System, n: int) -> list[Table]:
        matrix = generators.dense_matrix(system.gens, n, n + more_columns, degree, height, seed)
        right = generators.dense_matrix(system.gens, n, 1, degree, height, seed + 1)
        return [matrix, right] if operation == "solve" else [matrix]

    if more_columns and operation != "rref":
        raise ValueError(f"{operation} needs a square matrix")
    task = Task(operation, inputs, variable_names(variables))
    title = f"{operation} {size}×{size + more_columns}, dense of degree {degree} in {', '.join(task.names)}"
    title += f", coefficients of {height.bit_length()} bits" * (height > 9)
    return _row(name, title, Size(size, 3), task, target)


def transfer(name: str, *, size: int = 40, ports: int = 2, seed: int = 8) -> Row:
    def inputs(system: System, n: int) -> list[Table]:
        (s,) = system.gens
        digit = partial(generators.nonzero, random.Random(seed))
        a = [[s - digit() if i == j else -digit() for j in range(n)] for i in range(n)]
        b = [[digit() for _ in range(ports)] for _ in range(n)]
        return [a, b, [[digit() for _ in range(n)] for _ in range(ports)]]

    title = f"C (sI - A)⁻¹ B, {size} states, {ports} inputs and outputs, random digits"
    return _row(name, title, Size(size, 3), Task("transfer", inputs, "s"), 1)


def hilbert_inverse(name: str, *, size: int = 70) -> Row:
    def inputs(system: System, n: int) -> list[Table]:
        return [[[system.rational(1, i + j + 1) for j in range(n)] for i in range(n)]]

    title = f"inverse of the {size}×{size} Hilbert matrix, and the product with it"
    return _row(name, title, Size(size, 3), Task("inv and product", inputs), 0.9, ["FLINT"])


def rational_system(name: str, *, size: int = 300, height: int = 99, seed: int = 9) -> Row:
    def inputs(system: System, n: int) -> list[Table]:
        draw = random.Random(seed)

        def entry() -> Any:
            return system.rational(generators.nonzero(draw, height), draw.randint(1, 9))

        return [[[entry() for _ in range(columns)] for _ in range(n)] for columns in (n, 1)]

    title = f"solve {size}×{size}, entries ±(1..{height})/(1..9)"
    return _row(name, title, Size(size, 3), Task("solve", inputs), 0.9, ["FLINT"])


ROWS = [
    adjustable(markov, "markov", 1, size=100, variables=2, back=6),
    adjustable(markov, "markov-univariate", 1, size=300, variables=1, back=6),
    adjustable(markov, "markov-acyclic", 0.7, size=150, variables=2, back=0),
    adjustable(small_solution, "small-solution"),
    adjustable(larger_small_solution, "small-solution-larger"),
    adjustable(bubble, "bubble"),
    adjustable(ladder, "rc-ladder"),
    adjustable(dense, "dense-solve-x", "solve", 1.5, size=40, degree=3, variables=1),
    adjustable(dense, "dense-solve-xy", "solve", 5, size=15, degree=2, variables=2, height=2**20 - 1),
    adjustable(dense, "dense-solve-xyz", "solve", 1.5, size=10, degree=2, variables=3),
    adjustable(dense, "dense-inv", "inv", 1, size=12, degree=2, variables=2),
    adjustable(dense, "dense-rref", "rref", 1, size=10, degree=2, variables=2, more_columns=5),
    adjustable(dense, "dense-det", "det", 1, size=40, degree=3, variables=1),
    adjustable(dense, "dense-charpoly", "charpoly", 1.5, size=15, degree=2, variables=2),
    adjustable(transfer, "transfer"),
    adjustable(hilbert_inverse, "hilbert-inverse"),
    adjustable(rational_system, "rational-solve"),
]
