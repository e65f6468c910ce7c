"""Which variable to eliminate next. These choices affect only the speed of a search."""

from __future__ import annotations

import math
import random
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cache

from fracalg.prover.search.pivots import Entry
from fracalg.prover.search.system import System


def bias(count: int, seed: int) -> list[float]:
    """For each variable, a factor on the estimated cost of eliminating it."""
    draw = random.Random(seed)
    return [30 ** draw.random() if seed else 1 for _ in range(count)]


def linear_pivot(system: System, bias: Sequence[float], with_split: bool) -> tuple[Entry, int] | None:
    """The linear variable whose removal is likely to leave the smallest polynomials.

    Without `with_split`, only one whose initial is known not to be zero.
    """
    candidates = [
        (entry, variable)
        for entry in system.equations.values()
        for variable, degree in entry.degrees.items()
        if degree == 1 and len(entry.factors) == 1 and variable in _unknowns(system, entry.degrees)
    ]
    # With a constant initial nothing is split or scaled, so the others need no closer look.
    plain = [candidate for candidate in candidates if system.initial(*candidate).is_constant()]
    # For each variable, the degree in it and the length of each polynomial that has it.
    loads: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for entry in (*system.equations.values(), *system.nonzeros.values()) if candidates else ():
        for variable, degree in entry.degrees.items():
            loads[variable].append((degree, len(entry.fact.body)))

    @cache
    def cost(variable: int, length: int) -> tuple[float, int]:
        spread = max(length - 1, 1)
        growth = sum(
            terms * (math.comb(spread + min(degree, 50) - 1, spread - 1) - 1)
            for degree, terms in loads[variable]
        )
        return math.log(growth - length * (spread - 1) + 3) + math.log(bias[variable]), length

    for entry, variable in sorted(plain or candidates, key=lambda c: cost(c[1], len(c[0].fact.body))):
        if with_split or plain or not system.doubtful_factor(system.initial(entry, variable)):
            return entry, variable
    return None


def variable_order(system: System, bias: Sequence[float]) -> list[int]:
    """All variables, highest first, so that the equations are as near to triangular as may be."""
    remaining: Iterable[Entry] = system.equations.values()
    order: list[int] = []
    while remaining:
        degrees: dict[int, list[int]] = {}
        for entry in remaining:
            for variable, degree in entry.degrees.items():
                degrees.setdefault(variable, []).append(degree)
        order.append(
            min(
                _unknowns(system, degrees),
                key=lambda v: (len(degrees[v]) * bias[v] ** 0.3, min(degrees[v]), max(degrees[v]), -v),
            )
        )
        remaining = [entry for entry in remaining if order[-1] not in entry.degrees]
    return order + sorted(set(range(system.ring.count)) - set(order))


def _unknowns(system: System, variables: Collection[int]) -> Collection[int]:
    """Without the constants, if others remain: to solve for one would raise the degree in those others."""
    constants = system.problem.constants
    return (constants and [variable for variable in variables if variable not in constants]) or variables
