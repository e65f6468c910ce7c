"""Lets several methods take turns, since no look at a matrix tells how far its entries will swell or cancel.

A method is a generator that pauses after each short step, and may then say how many seconds it expects to
take in all. The one whose time so far, or expected time, is least goes on. A poor guess costs time only.
"""

from __future__ import annotations

import math
from collections.abc import Generator, Iterable
from dataclasses import dataclass
from time import thread_time
from typing import Any, TypeAlias, TypeVar

from fracalg import _clock
from fracalg.errors import LimitError

T = TypeVar("T")
Steps: TypeAlias = Generator[float | None, None, T]

# Once a method has met a limit, the others may take so many times as long as all have taken so far.
_PATIENCE = 5


@dataclass(slots=True)
class Entrant:
    """Its seconds count `handicap` times. It is not even set up until the others' count as `wait`."""

    steps: Steps[Any]
    handicap: float = 1
    wait: float = 0
    expected: float = 0
    spent: float = 0

    def standing(self) -> float:
        return max(self.wait, self.handicap * max(self.expected, self.spent))


def finish(steps: Steps[T]) -> T:
    try:
        while True:
            next(steps)
            _clock.allow()
    except StopIteration as end:
        return end.value  # type: ignore[no-any-return]


def race(methods: Iterable[Entrant]) -> Steps[Any]:
    """The first result. A method drops out by returning None, or by meeting a limit."""
    entrants = list(methods)
    if len(entrants) == 1:
        return (yield from entrants[0].steps)
    refusal, allowed, total = None, math.inf, 0.0
    while entrants := [entrant for entrant in entrants if max(entrant.expected, entrant.spent) <= allowed]:
        leader, *others = sorted(entrants, key=Entrant.standing)
        lead = others[0].standing() if others else math.inf
        try:
            while leader.standing() <= lead and max(leader.expected, leader.spent) <= allowed:
                start = thread_time()
                leader.expected = next(leader.steps) or leader.expected
                step = thread_time() - start
                leader.spent, total = leader.spent + step, total + step
                yield leader.expected if leader.standing() <= lead else None
        except StopIteration as end:
            if end.value is not None:
                return end.value
            entrants = others
        except LimitError as error:
            entrants = others
            if refusal is None:
                refusal, allowed = error, 1 + _PATIENCE * total
    assert refusal, "some method must be one that never drops out of its own accord"
    raise refusal
