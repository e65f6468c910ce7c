"""Bounds work that cannot be sent to a worker, such as a user's closure, by trying it in a fork first."""

from __future__ import annotations

import math
import os
import sys
import threading
import time
import warnings
from collections.abc import Callable
from typing import TypeVar

from fracalg import _clock
from fracalg._workers import serving
from fracalg.errors import TimeLimitError

T = TypeVar("T")


def rehearse(work: Callable[[], T]) -> T | None:
    """Raise TimeLimitError unless the work ends in half of the time left, so that it can be done again here.

    Gives its value, or None if it failed or could not be tried: a fork has none of the other threads.
    """
    limit, start = _clock.current(), time.monotonic()
    if (
        limit.deadline > start + threading.TIMEOUT_MAX
        or sys.platform != "linux"
        or threading.active_count() > 1
    ):
        return None
    import pickle
    import select
    import signal

    (watched, lifeline), (replies, sent) = os.pipe(), os.pipe()
    with warnings.catch_warnings(action="ignore"):  # about the threads of libraries such as NumPy
        child = os.fork()
    if not child:
        os.close(lifeline)
        _perform(work, watched, sent)
    os.close(watched)
    os.close(sent)
    try:
        with open(replies, "rb") as reply:
            wait = select.poll()
            wait.register(reply)
            if not wait.poll(min(max(_clock.remaining() + serving.GRACE_SECONDS, 0), 1e6) * 1000):
                raise limit.progress.expired()
            data = reply.read()
    finally:
        os.close(lifeline)
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
    value: T | TimeLimitError | None = pickle.loads(data) if data else None
    if isinstance(value, TimeLimitError):
        raise value
    if time.monotonic() - start > _clock.remaining():
        raise limit.progress.expired()
    return value


def _perform(work: Callable[[], object], lifeline: int, sent: int) -> None:
    """Never returns, and prints nothing."""
    import pickle

    try:
        serving.die_with_parent(lifeline)
        sys.stdout = sys.stderr = open(os.devnull, "w")  # noqa: SIM115
        try:
            with _clock.enforcing(_clock.current()._replace(is_enforced=False, moves_at=math.inf)):
                value = work()
        except TimeLimitError as error:
            value = error
        with open(sent, "wb") as reply:
            pickle.dump(value, reply)
    finally:
        os._exit(0)
