"""Calls in a worker process that can be killed.

FLINT and GMP ignore signals while they work, and abort on a failed allocation, so only another process
can bound them. A worker is a fresh interpreter that never imports the user's main module: it needs no
main guard, works from a notebook, and can be started by the daemonic processes of other pools.
"""

from __future__ import annotations

import atexit
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import fracalg
from fracalg import _clock
from fracalg._clock import Progress
from fracalg._workers import serving
from fracalg.errors import OperandError, WorkerError

_START_SECONDS = 120

# Loads the very copy of fracalg that the parent runs, wherever it lies.
_BOOTSTRAP = """\
import sys
from importlib.util import module_from_spec, spec_from_file_location
sys.path += sys.argv[3:]
spec = spec_from_file_location("fracalg", sys.argv[1])
sys.modules["fracalg"] = module_from_spec(spec)
spec.loader.exec_module(sys.modules["fracalg"])
from fracalg._workers.serving import serve
serve(int(sys.argv[2]))
"""


class _Worker:
    def __init__(self) -> None:
        _reserve_standard_streams()
        watched, held = os.pipe()
        self._lifeline = os.fdopen(held, "wb", 0)
        self._expired = self._is_ready = False
        try:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-c", _BOOTSTRAP, fracalg.__file__, str(watched), *_search_path()],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                bufsize=0,
                pass_fds=[watched] if os.name == "posix" else [],
                start_new_session=True,  # Ctrl-C goes to the parent alone, which decides
            )
        except OSError as error:
            self._lifeline.close()
            raise WorkerError(f"cannot start a worker process: {error}") from None
        finally:
            os.close(watched)
        assert self.process.stdin and self.process.stdout
        self._calls, self._replies = self.process.stdin, self.process.stdout

    def call(self, job: tuple[Any, ...], progress: Progress, deadline: float | None) -> tuple[str, Any]:
        """Without a deadline, the job's seconds count from when the worker has loaded it."""
        alarm = self._alarm(_START_SECONDS if deadline is None else deadline - time.monotonic())
        try:
            if not self._is_ready:
                serving.await_greeting(self._replies)
                self._is_ready = True
            serving.send(self._calls, pickle.dumps((*job, progress.seconds, deadline)))
            while (reply := _loaded(serving.receive(self._replies)))[0] in (serving.STARTED, serving.PHASE):
                if reply[0] == serving.PHASE:
                    progress.phase = reply[1]
                elif deadline is None:
                    alarm.cancel()
                    alarm = self._alarm(progress.seconds)
        except (EOFError, OSError):
            if not self._expired:
                raise WorkerError(f"the worker process died ({self._cause_of_death()})") from None
        finally:
            alarm.cancel()
            alarm.join()
        if self._expired:
            raise progress.expired()
        return reply

    def _alarm(self, seconds: float) -> threading.Timer:
        alarm = threading.Timer(min(seconds + serving.GRACE_SECONDS, threading.TIMEOUT_MAX), self._expire)
        alarm.daemon = True
        alarm.start()
        return alarm

    def _expire(self) -> None:
        self._expired = True
        self.process.kill()

    def _cause_of_death(self) -> str:
        try:
            status = self.process.wait(5)
        except subprocess.TimeoutExpired:
            return "it closed its pipe"
        return f"exit code {status}" if status >= 0 else f"signal {-status}: {signal.strsignal(-status)}"

    def close_pipes(self) -> None:
        for pipe in (self._calls, self._replies, self._lifeline):
            pipe.close()

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()


def _loaded(reply: bytes) -> tuple[str, Any]:
    try:
        with _clock.enforcing(_clock.NO_LIMIT):  # the work is done, and this is all that there is to show
            kind, content = pickle.loads(reply)
    except Exception as error:
        raise WorkerError(f"cannot load the worker's reply: {error!r}") from None
    return kind, content


def _reserve_standard_streams() -> None:
    """If one of them is closed, a pipe would get its number, and be taken for it."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)


def _search_path() -> list[str]:
    return [entry for entry in sys.path if isinstance(entry, str)]


class _Pool:
    """This process's workers. Idle ones are kept, since starting one costs more than most jobs."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.idle: list[_Worker] = []
        self.busy: dict[_Worker, str | None] = {}
        self.stopped_batches: set[str] = set()

    def take(self, batch: str | None) -> _Worker:
        with self.lock:
            if batch in self.stopped_batches:
                raise WorkerError("the batch was stopped")
            while self.idle and self.idle[-1].process.poll() is not None:
                self.idle.pop().close_pipes()
            taken = self.idle.pop() if self.idle else _Worker()
            self.busy[taken] = batch
            return taken

    def give_back(self, taken: _Worker, healthy: bool) -> None:
        with self.lock:
            stopped = self.busy.pop(taken) in self.stopped_batches
            if healthy and not stopped and len(self.idle) < (os.cpu_count() or 1):
                self.idle.append(taken)
            else:
                taken.kill()
                taken.close_pipes()


_pool = _Pool()


def stop_workers(batch: str | None = None) -> None:
    """Kill the idle workers, and those of `batch`, which can then start no more."""
    with _pool.lock:
        if batch is not None:
            _pool.stopped_batches.add(batch)
            for running, owner in _pool.busy.items():
                if owner == batch:
                    running.kill()
        while _pool.idle:
            idle = _pool.idle.pop()
            idle.kill()
            idle.close_pipes()


def _forget_workers() -> None:
    """A forked child must neither talk to its parent's workers nor keep them alive."""
    global _pool
    inherited, _pool = _pool, _Pool()
    for foreign in (*inherited.idle, *inherited.busy):
        foreign.close_pipes()
        foreign.process.poll()


atexit.register(stop_workers)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_workers)


def pack(function: Callable[..., Any], args: Sequence[Any]) -> bytes:
    """The call as a worker takes it."""
    if getattr(getattr(function, "func", function), "__module__", None) == "__main__":
        raise OperandError("a worker cannot import a function of the main script: move it to a module")
    try:
        return pickle.dumps((function, tuple(args)))
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise OperandError(f"this job cannot be sent to a worker: {error}") from None


def run_packed(
    call: bytes,
    bounds: Mapping[str, int],
    progress: Progress,
    deadline: float | None = None,
    batch: str | None = None,
) -> Any:
    """The value of a call under these limits, or its exception."""
    try:
        folder = os.getcwd()
    except OSError:
        folder = os.curdir
    taken, healthy = _pool.take(batch), False
    try:
        kind, content = taken.call((_search_path(), folder, bounds, call), progress, deadline)
        healthy = not isinstance(content, MemoryError)
    finally:
        _pool.give_back(taken, healthy)
    if not healthy:
        raise WorkerError("the worker process ran out of memory")
    if kind == serving.RETURNED:
        return content
    raise content if kind == serving.RAISED else WorkerError(content)
