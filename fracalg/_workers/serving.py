"""The worker's side of the pipe: read a call, make it, send back its value or its exception."""

from __future__ import annotations

import gc
import os
import sys
import time
from contextlib import suppress
from typing import IO

from fracalg import _clock, limits
from fracalg.errors import FracalgError

# A reply is a pickled (kind, content). STARTED comes once the call's modules are imported; PHASEs follow.
STARTED, PHASE, RETURNED, RAISED, FAILED = "started", "phase", "returned", "raised", "failed"
# Time for a job to report by itself that its deadline has passed.
GRACE_SECONDS = 0.15
_GREETING = b"\0fracalg's worker is ready\0"


def await_greeting(pipe: IO[bytes]) -> None:
    """Pass over what Python's start-up has printed, as a sitecustomize.py may."""
    heard = _read(pipe, len(_GREETING))
    while heard != _GREETING:
        heard = heard[1:] + _read(pipe, 1)


def send(pipe: IO[bytes], message: bytes) -> None:
    remaining = memoryview(len(message).to_bytes(8) + message)
    while remaining:
        remaining = remaining[pipe.write(remaining) :]


def receive(pipe: IO[bytes]) -> bytes:
    return _read(pipe, int.from_bytes(_read(pipe, 8)))


def _read(pipe: IO[bytes], size: int) -> bytes:
    pieces = []
    while size:
        piece = pipe.read(min(size, 1 << 16))
        if not piece:
            raise EOFError
        pieces.append(piece)
        size -= len(piece)
    return b"".join(pieces)


def serve(lifeline: int) -> None:
    """Answer calls until the parent closes the pipe."""
    sys.stdout.flush()
    die_with_parent(lifeline)
    gc.set_threshold(50_000)  # proofs make many small containers, and few of them are in cycles
    with open(os.dup(0), "rb", 0) as calls, open(os.dup(1), "wb", 0) as replies:
        # What a job reads or prints must not touch the pipes.
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        with suppress(EOFError, BrokenPipeError):
            replies.write(_GREETING)
            while True:
                reply = _answer(receive(calls), replies)
                sys.stdout.flush()
                send(replies, reply)


def die_with_parent(lifeline: int) -> None:
    # When the pipe's other end closes, Linux sends SIGIO, which ends us even inside a call to FLINT.
    if sys.platform == "linux":
        import fcntl
        import select

        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
        watch = select.poll()
        watch.register(lifeline)
        if watch.poll(0):
            sys.exit()


def _answer(message: bytes, replies: IO[bytes]) -> bytes:
    import pickle

    try:
        path, folder, bounds, call, seconds, deadline = pickle.loads(message)
        # The standard library comes first, so that a user's own fractions.py does not replace it.
        sys.path[:] = [os.path.dirname(os.__file__), *path]
        with suppress(OSError):
            os.chdir(folder)
        limits.configure(**bounds)
        function, args = pickle.loads(call)
    except Exception as error:
        return pickle.dumps((FAILED, f"the worker cannot load its job: {error!r}"))
    send(replies, pickle.dumps((STARTED, None)))
    progress = _clock.Progress(seconds, lambda phase: send(replies, pickle.dumps((PHASE, phase))))
    try:
        with _clock.enforcing(
            _clock.Limit(progress, deadline or time.monotonic() + seconds, is_enforced=True)
        ):
            reply = RETURNED, function(*args)
    except Exception as error:
        if not isinstance(error, FracalgError | MemoryError):
            import traceback

            error.add_note("In the worker:\n" + "".join(traceback.format_tb(error.__traceback__)))
        reply = RAISED, error.with_traceback(None)
    try:
        return pickle.dumps(reply)
    except Exception as error:
        return pickle.dumps((FAILED, f"the worker cannot send back what its job {reply[0]}: {error!r}"))
