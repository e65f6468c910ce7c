"""Runs one function on many items, so that an item's failure costs only that item."""

from __future__ import annotations

import math
import os
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from fracalg import limits
from fracalg._clock import Progress
from fracalg._workers.timed import require_seconds, run_within
from fracalg.errors import FracalgError, InputError, OperandError, WorkerError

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


def run_batch(
    function: Callable[[Item], Value],
    items: Iterable[Item],
    failed: Callable[[Item, FracalgError, float], Value],
    *,
    timeout: float | None = None,
    jobs: int = 1,
    executor: Executor | None = None,
    verify: Callable[[Item, Value], Value] | None = None,
    on_result: Callable[[int, Value], object] | None = None,
) -> list[Value]:
    """`function(item)` within `timeout` for each item, in order, or else `failed(item, error, seconds)`.

    `jobs` calls run at once (0: one for each core), unless an `executor` decides where they run. What comes
    back through an executor may come from another machine, so it passes through `verify(item, value)` here.
    `on_result(position, value)` is called in this thread as each item ends; if it raises, the batch stops.
    """
    require_seconds(timeout)
    require_executor(executor)
    workers, sent = worker_count(jobs), list(items)
    if len(sent) == 1 and executor is None:
        # A lone item has no others to protect.
        outcomes = (_outcome(0, run_within, timeout, function, item) for item in sent)
    else:
        outcomes = _in_workers(function, sent, timeout or math.inf, workers, executor)
    results: dict[int, Value] = {}
    try:
        with closing(outcomes):
            for position, value, error, seconds in outcomes:
                if verify and executor is not None and error is None:
                    _, value, error, _ = _outcome(
                        position, run_within, timeout, verify, sent[position], value
                    )
                results[position] = value if error is None else failed(sent[position], error, seconds)
                if on_result:
                    on_result(position, results[position])
    except KeyboardInterrupt:
        raise Interrupted([results[position] for position in sorted(results)]) from None
    return [results[position] for position in range(len(sent))]


def _in_workers(
    function: Callable[[Item], Any],
    items: list[Item],
    seconds: float,
    workers: int,
    executor: Executor | None,
) -> Generator[Outcome, None, None]:
    """The outcomes as they come. Closing this early kills the batch's workers."""
    from concurrent.futures import ThreadPoolExecutor

    from fracalg._workers.processes import pack, run_packed, stop_workers

    bounds, batch = limits.current(), os.urandom(12).hex()
    running = ThreadPoolExecutor(workers) if executor is None else executor
    positions: dict[Future[Outcome], int] = {}
    try:
        for position, item in enumerate(items):
            # The executor leaves the job to a worker, whose death then cannot break the executor.
            job = (run_packed, pack(function, [item]), bounds, Progress(seconds), None, batch)
            positions[_submit(running, (position, *job))] = position
        for future in as_completed(list(positions)):
            try:
                outcome = Outcome(positions[future], *future.result()[1:])
            except Exception as failure:
                lost = WorkerError(f"the executor lost this item: {failure!r}")
                outcome = Outcome(positions[future], None, lost, 0.0)
            yield outcome
    except BaseException:
        for future in positions:
            future.cancel()
        stop_workers(batch)
        raise
    finally:
        if executor is None:
            running.shutdown()


def require_executor(executor: Executor | None) -> None:
    if executor is not None and not hasattr(executor, "submit"):
        raise OperandError(f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}")


def worker_count(jobs: int) -> int:
    if not isinstance(jobs, int) or jobs < 0:
        raise InputError(f"jobs must be a number of processes, or 0 for one on each core, not {jobs!r}")
    return jobs or (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)


def _submit(executor: Executor, job: tuple[Any, ...]) -> Future[Outcome]:
    from concurrent.futures import Future

    try:
        return executor.submit(_outcome, *job)
    except RuntimeError as error:  # broken, or shut down
        refused: Future[Outcome] = Future()
        refused.set_exception(error)
        return refused


def as_completed(futures: list[Future[Value]]) -> Iterator[Future[Value]]:
    """Waits in short spells: a Ctrl-C that comes just before an endless wait is not noticed."""
    from queue import Empty, SimpleQueue

    done: SimpleQueue[Future[Value]] = SimpleQueue()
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


def _outcome(position: int, function: Callable[..., Any], *args: Any) -> Outcome:
    start = time.perf_counter()
    value, failure = None, None
    try:
        value = function(*args)
    except FracalgError as error:
        failure = error.with_traceback(None)
    except Exception as error:
        failure = WorkerError(f"the job failed with {error!r}")
        failure.__cause__ = error
    return Outcome(position, value, failure, time.perf_counter() - start)
