"""Where the samples of a modular method are computed, and who hears of them."""

from __future__ import annotations

import math
import pickle
import time
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import chain
from typing import TYPE_CHECKING, Any, NoReturn, TypedDict

from fracalg._workers.batches import as_completed, require_executor, run_batch, worker_count
from fracalg.errors import FracalgError, OperandError
from fracalg.linalg.race import Steps

if TYPE_CHECKING:
    from concurrent.futures import Executor

Progress = bool | Callable[[int], object]

# Work that is over sooner repays neither the start of the workers nor, after that, the way to them.
_SECONDS_TO_START = 0.3
_SECONDS_TO_SEND = 0.02
_PARTS_FOR_AN_EXECUTOR = 16


class Sampling(TypedDict, total=False):
    """The keywords of whatever may sample for long."""

    jobs: int
    executor: Executor | None
    progress: Progress


class Jobs:
    """With `progress=True`, a counter runs on standard error for the length of a `with` block."""

    def __init__(self, jobs: int = 1, executor: Executor | None = None, progress: Progress = False) -> None:
        require_executor(executor)
        if progress and not (progress is True or callable(progress)):
            raise OperandError(f"progress must be True, False or a function, not {type(progress).__name__}")
        self.workers, self.executor, self._progress = worker_count(jobs), executor, progress
        self._samples, self._seconds, self._seconds_each = 0, 0.0, 0.0
        self._bar: Any = None

    def __enter__(self) -> Jobs:
        if self._progress is True:
            from tqdm import tqdm

            self._bar = tqdm(desc="sampling", unit=" samples")
        return self

    def __exit__(self, *error: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def count(self, samples: int) -> None:
        self._samples += samples
        if self._bar is not None:
            self._bar.update(samples)
        elif callable(self._progress):
            self._progress(self._samples)

    def are_worth(self, seconds: float) -> bool:
        """Whether work of this length goes to the executor or to other processes."""
        is_long = seconds > _SECONDS_TO_SEND and self._seconds + seconds > _SECONDS_TO_START
        return self.executor is not None or (self.workers > 1 and is_long)

    def map(self, function: Callable[[Any], Any], items: Sequence[Any], to_come: float) -> Steps[list[Any]]:
        """One sample for each item. `to_come` is the number of samples that are expected after these."""
        if len(items) > 1 and self.are_worth(self._seconds_each * len(items)):
            return self.elsewhere(function, items)
        results, least = list[Any](), math.inf
        for item in items:
            yield self._seconds + self._seconds_each * (to_come + len(items) - len(results))
            start = time.thread_time()
            results.append(function(item))
            seconds = time.thread_time() - start
            self._seconds += seconds
            self._seconds_each = least = min(least, seconds)
            self.count(1)
        return results

    def elsewhere(self, function: Callable[[Any], Any], items: Sequence[Any], samples: int = 1) -> list[Any]:
        """The results for items of so many samples each."""
        length = -(-len(items) // (self.workers if self.executor is None else _PARTS_FOR_AN_EXECUTOR))
        parts = [items[start : start + length] for start in range(0, len(items), length)]
        if self.executor is None:
            results = run_batch(
                partial(_each_by_packed, _packed(function)),
                parts,
                _fail,
                jobs=self.workers,
                on_result=lambda _, done: self.count(len(done) * samples),
            )
            return list(chain(*results))
        futures = [self.executor.submit(_each, function, part) for part in parts]
        try:
            for future in as_completed(futures):
                self.count(len(future.result()) * samples)
        except BaseException:
            for future in futures:
                future.cancel()
            raise
        return [result for future in futures for result in future.result()]


def _packed(function: Callable[[Any], Any]) -> bytes:
    """By value if need be, since a user's probe mostly stands in a script or a notebook."""
    import cloudpickle  # type: ignore[import-untyped]

    try:
        return cloudpickle.dumps(function)  # type: ignore[no-any-return]
    except (pickle.PicklingError, TypeError) as error:
        raise OperandError(f"the probe cannot be sent to a worker: {error}") from None


_unpacked = lru_cache(maxsize=1)(pickle.loads)


def _each_by_packed(function: bytes, items: Sequence[Any]) -> list[Any]:
    return _each(_unpacked(function), items)


def _each(function: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
    return list(map(function, items))


def _fail(items: object, error: FracalgError, seconds: float) -> NoReturn:
    raise error
