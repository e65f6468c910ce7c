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

# Once a method has met a limit, the others' seconds may count so many times as long as its own.
_PATIENCE = 5


@dataclass(slots=True)
class Entrant:
    """Its seconds count `handicap` times. It is not even set up until the others' count as `wait`.

    The time that it expects counts as at most `doubt` times the time that it has spent.
    """

    steps: Steps[Any]
    handicap: float = 1
    wait: float = 0
    doubt: float = math.inf
    expected: float = 0
    spent: float = 0

    def seconds(self) -> float:
        return self.handicap * max(min(self.expected, self.doubt * (self.spent or 1)), self.spent)

    def standing(self) -> float:
        return max(self.wait, self.seconds())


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
    refusal, allowed = None, math.inf
    while entrants := [entrant for entrant in entrants if entrant.seconds() <= allowed]:
        leader, *others = sorted(entrants, key=Entrant.standing)
        lead = others[0].standing() if others else math.inf
        try:
            while leader.standing() <= lead and leader.seconds() <= allowed:
                start = thread_time()
                leader.expected = next(leader.steps) or leader.expected
                leader.spent += thread_time() - start
                yield leader.expected if leader.standing() <= lead else None
        except StopIteration as end:
            if end.value is not None:
                return end.value
            entrants = others
        except LimitError as error:
            entrants = others
            if refusal is None:
                refusal, allowed = error, 1 + _PATIENCE * max(leader.standing(), thread_time() - start)
    assert refusal, "some method must be one that never drops out of its own accord"
    raise refusal
