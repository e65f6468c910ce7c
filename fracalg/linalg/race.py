"""Lets several methods take turns, since no look at a matrix tells how far its entries will swell or cancel.

A method is a generator. After each short step it says how much it expects to be left, and the method with
the least time in all goes on. A poor forecast costs time, never correctness.
"""

from __future__ import annotations

import math
from collections.abc import Generator
from dataclasses import dataclass
from time import thread_time
from typing import Any, NamedTuple, TypeAlias, TypeVar

from fracalg import _clock
from fracalg.errors import LimitError

T = TypeVar("T")

# One slow step must not rule a method out, so each that has begun gets this share of the leader's time.
_LEAST_SHARE = 1 / 40
# Once a method has met a limit, the others may take so many times as long as all have taken so far.
_PATIENCE = 10


class Left(NamedTuple):
    """A forecast: so many steps like the last one, and so many seconds besides."""

    steps: float = 0
    seconds: float = 0


Steps: TypeAlias = Generator[Left, None, T]


@dataclass(slots=True)
class _Entrant:
    steps: Steps[Any]
    spent: float = 0
    forecast: float = 0


def finish(steps: Steps[T]) -> T:
    try:
        while True:
            next(steps)
            _clock.allow()
    except StopIteration as end:
        return end.value  # type: ignore[no-any-return]


def delayed(seconds: float, steps: Steps[T]) -> Steps[T]:
    """For a method that is not worth setting up while another promises to end within this time."""
    yield Left(seconds=seconds)
    return (yield from steps)


def race(*methods: Steps[T | None]) -> Steps[T]:
    """The first result. A method drops out by returning None, or by meeting a limit."""
    entrants = list(map(_Entrant, methods))
    refusal, allowed, total = None, math.inf, 0.0
    while entrants:
        leader = min(entrants, key=lambda entrant: entrant.forecast)
        if refusal and leader.forecast > allowed:
            break
        start = thread_time()
        try:
            left = next(leader.steps)
        except StopIteration as end:
            if end.value is not None:
                return end.value  # type: ignore[no-any-return]
            entrants.remove(leader)
            continue
        except LimitError as error:
            entrants.remove(leader)
            if refusal is None:
                refusal, allowed = error, 1 + _PATIENCE * total
            continue
        last = thread_time() - start
        total += last
        leader.spent += last
        leader.forecast = left.seconds + min(leader.spent + left.steps * last, leader.spent / _LEAST_SHARE)
        yield Left(seconds=min(entrant.forecast - entrant.spent for entrant in entrants))
    assert refusal, "some method must be one that never drops out of its own accord"
    raise refusal
