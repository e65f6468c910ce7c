"""Many statements at once. The prover is imported late, since it uses this package's workers."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from fracalg._workers.batches import Interrupted, Outcome, hard_limit, run_batch, worker_count
from fracalg.errors import CertificateError, FracalgError, OperandError
from fracalg.terms import Statement, parse_statement

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from fracalg.prover import Result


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
    from fracalg.prover import Result, prove

    if isinstance(goals, str) or not isinstance(goals, Iterable):
        raise OperandError("prove_all takes a list of goals; for one goal, call prove")
    statements = [goal if isinstance(goal, Statement) else parse_statement(goal) for goal in goals]
    deadline, jobs = hard_limit(timeout), worker_count(jobs)
    attempt = partial(prove, timeout=timeout, explain=explain)
    results: dict[int, Result] = {}

    def add(outcome: Outcome) -> None:
        position, result, error, seconds = outcome
        if error:
            result = Result(statements[position], "unknown", reason=str(error), seconds=seconds)
        results[position] = result
        if on_result:
            on_result(position, result)

    try:
        if len(statements) == 1 and executor is None:
            add(_attempt_here(attempt, statements[0]))
        else:
            run_batch(
                attempt,
                statements,
                timeout=deadline,
                jobs=jobs,
                executor=executor,
                verify=rechecked,
                on_outcome=add,
            )
    except KeyboardInterrupt:
        raise Interrupted([results[position] for position in sorted(results)]) from None
    return [results[position] for position in range(len(statements))]


def _attempt_here(attempt: Callable[[Statement], Result], statement: Statement) -> Outcome:
    """A lone goal has no others to protect, and `prove` starts a worker if it needs one."""
    try:
        return Outcome(0, attempt(statement), None, 0.0)
    except FracalgError as error:
        return Outcome(0, None, error, 0.0)


def rechecked(statement: Statement, result: Result) -> Result:
    """A result from another machine, once the kernel has checked it here against what was sent."""
    from fracalg.prover import Result

    if type(result) is not Result or result.statement != statement:
        raise CertificateError("the result that came back is not about the statement that was sent")
    return result.rechecked()
