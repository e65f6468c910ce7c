"""The time limit in force. Whatever can be long calls `allow` first, so no limit is passed around.

Work is counted in products of two small terms in FLINT. `_workers.run_within` sets the limit, and has a
process killed where looking at the clock is not enough.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import NamedTuple, TypeVar

from fracalg.errors import LimitError, TimeLimitError

T = TypeVar("T")

WORK_PER_SECOND = 20_000_000
# A call that cannot be interrupted may stay in the caller's process up to this much work.
_SHORT_CALL = WORK_PER_SECOND // 10


class NeedsWorker(BaseException):
    """The work has turned out long, so it must start again in a process that can be killed."""


class TurnOverError(Exception):
    """The next operation does not fit into the current turn."""


class Progress:
    """What a report says when the time runs out: the user's own figure, and the phase."""

    def __init__(self, seconds: float, announce: Callable[[str], object] | None = None) -> None:
        self.seconds = seconds
        self.phase = ""
        self.announce = announce

    def expired(self) -> TimeLimitError:
        during = f" while {self.phase}" if self.phase else ""
        return TimeLimitError(f"the time limit of {self.seconds:.10g} s ran out{during}")


class Limit(NamedTuple):
    progress: Progress
    deadline: float  # by time.monotonic
    is_enforced: bool = False  # whether the work is in a worker, or will be moved to one
    moves_at: float = math.inf  # when the work must have left this process, if it can leave
    is_optional: bool = False
    turn_end: float = math.inf  # by time.thread_time
    largest_in_turn: float = math.inf


NO_LIMIT = Limit(Progress(math.inf), math.inf)
_in_force: ContextVar[Limit] = ContextVar("time limit", default=NO_LIMIT)
current = _in_force.get


def allow(work: float = 0) -> None:
    """Call before an operation that cannot be interrupted, with an estimate of its work."""
    limit = current()
    if limit is NO_LIMIT:
        return
    progress, deadline, _, moves_at, is_optional, turn_end, largest_in_turn = limit
    now = time.monotonic()
    if now > deadline or (is_optional and work > (deadline - now) * WORK_PER_SECOND):
        raise progress.expired()
    if work > largest_in_turn or (turn_end < math.inf and time.thread_time() > turn_end):
        raise TurnOverError
    if now > moves_at or (work > _SHORT_CALL and moves_at < math.inf):
        raise NeedsWorker


def paced(items: Iterable[T]) -> Iterator[T]:
    """The items of a long loop of short steps, with a look at the clock now and then."""
    for count, item in enumerate(items, 1):
        if not count & 255:
            allow()
        yield item


def foresee(work: float) -> None:
    """Later operations may take this much work without an estimate that shows it."""
    is_long = work > _SHORT_CALL and current().moves_at < math.inf
    # Far from the deadline, even a call that takes a second cannot overrun it.
    if is_long and work > min(remaining() / 20, 1) * WORK_PER_SECOND:
        raise NeedsWorker


def remaining() -> float:
    return current().deadline - time.monotonic()


def enter_phase(phase: str) -> None:
    """Name what is being done, as in "checking the proof". Optional work keeps the phase that it is in."""
    progress = (limit := current()).progress
    if progress is not NO_LIMIT.progress and not limit.is_optional and phase != progress.phase:
        progress.phase = phase
        if progress.announce:
            progress.announce(phase)


@contextmanager
def enforcing(limit: Limit) -> Iterator[None]:
    token = _in_force.set(limit)
    try:
        yield
    finally:
        _in_force.reset(token)


@contextmanager
def optional(fraction: float = 1, most_seconds: float = math.inf) -> Iterator[None]:
    """Work that may be left undone. The block ends quietly at a limit, or after its share of the time.

    An operation whose estimate does not fit into the share is not begun.
    """
    deadline = time.monotonic() + min(remaining() * fraction, most_seconds)
    with (
        suppress(TimeLimitError, LimitError),
        enforcing(current()._replace(deadline=deadline, is_optional=True)),
    ):
        yield


@contextmanager
def turn(seconds: float, interrupt: bool, longest: float = 0) -> Iterator[Callable[[], bool]]:
    """Refuse operations longer than both a turn and `longest`; with `interrupt`, all after it.

    Gives a test for its end.
    """
    # By the processor's time, so that a busy machine gets the same turns as an idle one.
    end = time.thread_time() + seconds
    turn_end = end if interrupt else math.inf
    largest = max(seconds, longest) * WORK_PER_SECOND
    with enforcing(current()._replace(turn_end=turn_end, largest_in_turn=largest)):
        yield lambda: time.thread_time() > end
