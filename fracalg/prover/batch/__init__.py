"""Many statements at once, in parallel or on a cluster."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from fracalg._workers.batches import Interrupted, run_batch
from fracalg._workers.cluster import dask_executor
from fracalg.errors import CertificateError, FracalgError, OperandError, WorkerError
from fracalg.prover.decide import decide
from fracalg.prover.result import UNKNOWN, Result
from fracalg.terms import Statement, parse_statement

if TYPE_CHECKING:
    from concurrent.futures import Executor

__all__ = ["Interrupted", "WorkerError", "dask_executor", "prove_all"]


def prove_all(
    goals: Iterable[Statement | str],
    *,
    timeout: float | None = 60,
    jobs: int = 1,
    executor: Executor | None = None,
    explain: bool = True,
    on_result: Callable[[int, Result], object] | None = None,
) -> list[Result]:
    """A result for each goal, in order. `timeout` is for each; a goal whose worker dies is "unknown".

    `jobs` goals are tried at once (0: one for each core), unless an `executor` decides where they run.
    `on_result(position, result)` is called as each ends. Ctrl-C raises Interrupted, with the results so far.
    """
    if isinstance(goals, str) or not isinstance(goals, Iterable):
        raise OperandError("prove_all takes a list of goals; for one goal, call prove")
    return run_batch(
        partial(decide, explain=explain),
        [goal if isinstance(goal, Statement) else parse_statement(goal) for goal in goals],
        _unknown,
        timeout=timeout,
        jobs=jobs,
        executor=executor,
        verify=_rechecked,
        on_result=on_result,
    )


def _unknown(statement: Statement, error: FracalgError, seconds: float) -> Result:
    return Result(statement, UNKNOWN, str(error), seconds=seconds)


def _rechecked(statement: Statement, result: Result) -> Result:
    """A result from another machine, once the kernel has checked it here against what was sent."""
    if type(result) is not Result or result.statement != statement:
        raise CertificateError("the result that came back is not about the statement that was sent")
    return result.rechecked()
