"""The time that a search may take."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from fracalg.errors import TimeLimitError

# One operation of this cost, in products of small terms in FLINT, ends within a few tenths of a second.
_LARGEST_UNINTERRUPTED = 5_000_000
_COST_OF_A_SECOND = 20_000_000
_KERNEL_SLOWDOWN = 15


class NeedsWorkerError(Exception):
    """The next operation cannot be interrupted and may be long, so only a killable process may run it."""


class TurnOverError(Exception):
    """The next operation does not fit into the current turn."""


class Budget:
    """A deadline. `killable` says that a parent process enforces it too."""

    def __init__(self, seconds: float | None, killable: bool = False) -> None:
        self.seconds = math.inf if seconds is None else seconds
        self.deadline = time.monotonic() + self.seconds
        self.killable = killable or self.seconds == math.inf
        self._turn_end = self._largest_in_turn = math.inf

    @property
    def remaining(self) -> float:
        return self.deadline - time.monotonic()

    def share(self, fraction: float, most_seconds: float = math.inf) -> Budget:
        """A part of what is left, for work whose failure must not lose the result so far."""
        return Budget(min(self.remaining * fraction, most_seconds), self.killable)

    @contextmanager
    def turn(self, seconds: float, interrupt: bool) -> Iterator[Callable[[], bool]]:
        """Refuse operations longer than a turn; with `interrupt`, all after it. Gives a test for its end."""
        # By the processor's time, so that a busy machine gets the same turns as an idle one.
        end = time.thread_time() + seconds
        self._turn_end, self._largest_in_turn = end if interrupt else math.inf, seconds * _COST_OF_A_SECOND
        try:
            yield lambda: time.thread_time() > end
        finally:
            self._turn_end = self._largest_in_turn = math.inf

    def allow(self, cost: float = 0) -> None:
        """Call before each operation."""
        if time.monotonic() > self.deadline:
            raise self.expired()
        if cost > self._largest_in_turn or (
            self._turn_end < math.inf and time.thread_time() > self._turn_end
        ):
            raise TurnOverError
        self.foresee(cost)

    def foresee(self, cost: float) -> None:
        """Work of this cost may follow without a look at the clock."""
        if cost > _LARGEST_UNINTERRUPTED and not self.killable:
            raise NeedsWorkerError

    def expired(self) -> TimeLimitError:
        return TimeLimitError(f"the time limit of {self.seconds:.3g} s ran out")

    def watch_kernel(self, work: int) -> None:
        self.allow(work * _KERNEL_SLOWDOWN)
