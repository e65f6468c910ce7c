"""Makes a loop in one variable add as a balanced tree does, and not each short term to one long total.

Threads may share a running sum. At worst, two of them work out the same total.
"""

from __future__ import annotations

from typing import Any

from fracalg.fractions.factored import products, ratios
from fracalg.fractions.factored.ratios import Ratio

MANY = 8  # up to so many factors below, a sum is made at once


class RunningSum:
    """Addends that each have far more factors below than the next. They are joined when that is needed."""

    __slots__ = ("addends", "earlier", "found", "is_extended", "last")

    def __init__(self, addends: list[Ratio], earlier: list[Ratio], last: Ratio) -> None:
        self.addends = addends
        self.found: list[Ratio] = []  # the total, once it is known
        # The `found` of the sum without the last term. So partial sums read in turn cost a step each.
        self.earlier, self.last = earlier, last
        self.is_extended = False

    def total(self, ring: Any) -> Ratio:
        if not self.found:
            *rest, result = [self.earlier[0], self.last] if self.earlier else self.addends
            for addend in reversed(rest):
                result = ratios.add(ring, addend, result)
            self.found.append(result)
        return self.found[0]


def add(ring: Any, running: RunningSum | Ratio, term: Ratio) -> RunningSum | Ratio:
    earlier: list[Ratio] = []
    if isinstance(running, Ratio):
        addends = [running]
    elif running.is_extended:  # several sums build on it, and each would join its addends again
        addends = [running.total(ring)]
    else:
        addends, earlier, running.is_extended = running.addends.copy(), running.found, True
    top = term
    while addends and products.count(addends[-1].below) <= MANY + 2 * products.count(top.below):
        top = ratios.add(ring, addends.pop(), top)
    return RunningSum([*addends, top], earlier, term) if addends else top
