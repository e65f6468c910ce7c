"""The one way to run work within a time limit.

Work starts in the caller's process, since most is over before a worker could start. It stays there while
it is young and each of its calls is estimated to be short; after that it starts again in a worker.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from fracalg import _clock, limits
from fracalg.errors import InputError

T = TypeVar("T")

_SECONDS_HERE = 0.5


def require_seconds(timeout: float | None) -> None:
    if timeout is not None and not (isinstance(timeout, int | float) and timeout > 0):
        raise InputError(f"timeout must be a positive number of seconds or None, not {timeout!r}")


@contextmanager
def time_limit(seconds: float | None, spent: float = 0) -> Iterator[None]:
    """One limit for all that a block does. None, or a longer one, leaves the limit in force as it is."""
    require_seconds(seconds)
    limit, start = _clock.current(), time.monotonic() - spent
    if seconds is not None and (deadline := start + min(seconds, 1e300)) < limit.deadline:
        limit = limit._replace(progress=_clock.Progress(seconds), deadline=deadline)
    with _clock.enforcing(limit):
        yield


def run_within(seconds: float | None, function: Callable[..., T], *args: Any, try_here: bool = True) -> T:
    """`function(*args)`, or TimeLimitError after these seconds, or WorkerError if its process died.

    With no limit at all, not even an infinite one, this is a plain call. Otherwise the function must be
    importable and its values must pickle. Work that does not look at the clock cannot be tried here.
    """
    with time_limit(seconds):
        limit = _clock.current()
        if limit.deadline == math.inf or limit.is_enforced:
            return function(*args)
        if try_here:
            trial = limit._replace(is_enforced=True, moves_at=time.monotonic() + _SECONDS_HERE)
            with suppress(_clock.NeedsWorker), _clock.enforcing(trial):
                return function(*args)
        from fracalg._workers import processes

        call = processes.pack(function, args)
        value: T = processes.run_packed(call, limits.current(), limit.progress, limit.deadline)
        return value
