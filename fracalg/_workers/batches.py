"""Runs one function on many items, so that an item's failure costs only that item."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from fracalg import limits
from fracalg._workers.processes import WorkerError, pack, require_seconds, run_packed, stop_workers
from fracalg.errors import FracalgError, InputError, OperandError

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Item = TypeVar("Item")
Value = TypeVar("Value")


class Outcome(NamedTuple):
    """What became of the item at `position`: a value, or else an error."""

    position: int
    value: Any
    error: FracalgError | None
    seconds: float


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a batch. `results` holds what was finished, in the items' order."""

    def __init__(self, results: list[Any]) -> None:
        super().__init__()
        self.results = results


def hard_limit(timeout: float | None) -> float | None:
    """When to kill a job that watches the clock itself: late enough for it to say how far it came."""
    require_seconds(timeout)
    return None if timeout is None else timeout + min(0.5 + timeout / 10, 5)


def run_batch(
    function: Callable[[Item], Value],
    items: Iterable[Item],
    *,
    timeout: float | None = None,
    jobs: int = 1,
    executor: Executor | None = None,
    verify: Callable[[Item, Value], Value] | None = None,
    on_outcome: Callable[[Outcome], object] | None = None,
) -> list[Outcome]:
    """The outcomes of `function(item)`, in the items' order. Each call is killed after `timeout` seconds.

    `jobs` calls run at once (0: one for each core), unless an `executor` decides where they run. What comes
    back through an executor may come from another machine, so it passes through `verify(item, value)` here.
    `on_outcome` is called in this thread as each item ends; if it raises, the batch stops.
    """
    from concurrent.futures import ThreadPoolExecutor

    require_seconds(timeout)
    if executor is not None and not hasattr(executor, "submit"):
        raise OperandError(f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}")
    workers = worker_count(jobs)
    sent, bounds, batch = list(items), limits.current(), os.urandom(12).hex()
    running = ThreadPoolExecutor(workers) if executor is None else executor
    positions: dict[Future[Outcome], int] = {}
    outcomes: dict[int, Outcome] = {}
    try:
        for position, item in enumerate(sent):
            job = (position, pack(function, [item]), timeout, bounds, batch)
            positions[_submit(running, job)] = position
        for future in _as_completed(list(positions)):
            position = positions[future]
            check = None if executor is None else verify
            outcomes[position] = outcome = _collect(future, position, sent[position], check)
            if on_outcome:
                on_outcome(outcome)
    except BaseException as error:
        for future in positions:
            future.cancel()
        stop_workers(batch)
        if isinstance(error, KeyboardInterrupt):
            raise Interrupted([outcomes[position] for position in sorted(outcomes)]) from None
        raise
    finally:
        if executor is None:
            running.shutdown()
    return [outcomes[position] for position in range(len(sent))]


def worker_count(jobs: int) -> int:
    if not isinstance(jobs, int) or jobs < 0:
        raise InputError(f"jobs must be a number of processes, or 0 for one on each core, not {jobs!r}")
    return jobs or (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)


def _submit(executor: Executor, job: tuple[Any, ...]) -> Future[Outcome]:
    from concurrent.futures import Future

    try:
        return executor.submit(_attempt, *job)
    except RuntimeError as error:  # broken, or shut down
        refused: Future[Outcome] = Future()
        refused.set_exception(error)
        return refused


def _as_completed(futures: list[Future[Outcome]]) -> Iterator[Future[Outcome]]:
    """Waits in short spells: a Ctrl-C that comes just before an endless wait is not noticed."""
    from queue import Empty, SimpleQueue

    done: SimpleQueue[Future[Outcome]] = SimpleQueue()
    for future in futures:
        future.add_done_callback(done.put)
    remaining = len(futures)
    while remaining:
        try:
            future = done.get(timeout=0.1)
        except Empty:
            continue
        remaining -= 1
        yield future


def _attempt(
    position: int, call: bytes, timeout: float | None, bounds: Mapping[str, int], batch: str
) -> Outcome:
    """Runs in the executor, and leaves the job to a worker, whose death then cannot break the executor."""
    start = time.perf_counter()
    value, failure = None, None
    try:
        value = run_packed(call, timeout, bounds, batch)
    except FracalgError as error:
        failure = error.with_traceback(None)
    except Exception as error:
        failure = WorkerError(f"the job failed with {error!r}")
        failure.__cause__ = error
    return Outcome(position, value, failure, time.perf_counter() - start)


def _collect(
    future: Future[Outcome], position: int, item: Item, verify: Callable[[Item, Value], Value] | None
) -> Outcome:
    try:
        _, value, error, seconds = future.result()
    except Exception as failure:
        return Outcome(position, None, WorkerError(f"the executor lost this item: {failure!r}"), 0.0)
    if verify and error is None:
        try:
            value = verify(item, value)
        except FracalgError as rejection:
            value, error = None, rejection
    return Outcome(position, value, error, seconds)
