"""Which variable to eliminate next. These choices affect only the speed of a search."""

from __future__ import annotations

import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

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
    # For each variable, the terms of all the polynomials that have each degree in it.
    loads: dict[int, Counter[int]] = defaultdict(Counter)
    for entry in (*system.equations.values(), *system.nonzeros.values()):
        for variable, degree in entry.degrees.items():
            loads[variable][degree] += len(entry.fact.body)
    candidates = []
    for entry in system.equations.values():
        length = len(entry.fact.body)
        for variable, degree in entry.degrees.items():
            if degree == 1 and len(entry.factors) == 1:
                initial = system.initial(entry, variable)
                spread = max(length - 1, 1)
                growth = sum(
                    terms * (math.comb(spread + min(power, 50) - 1, spread - 1) - 1)
                    for power, terms in loads[variable].items()
                )
                cost = math.log(growth - length * (spread - 1) + 3) + math.log(bias[variable])
                candidates.append(((not initial.is_constant(), cost, length), entry, variable))
    candidates.sort(key=lambda candidate: candidate[0])
    for _, entry, variable in candidates:
        if with_split or not system.doubtful_factor(system.initial(entry, variable)):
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
                degrees,
                key=lambda v: (len(degrees[v]) * bias[v] ** 0.3, min(degrees[v]), max(degrees[v]), -v),
            )
        )
        remaining = [entry for entry in remaining if order[-1] not in entry.degrees]
    return order + sorted(set(range(system.ring.count)) - set(order))
