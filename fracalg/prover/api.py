"""`prove`: from what the user wrote to a result, within a hard time limit."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from fracalg.errors import InputError, OperandError, TimeLimitError
from fracalg.prover.budget import Budget, NeedsWorkerError
from fracalg.prover.decide import decide
from fracalg.prover.result import UNKNOWN, Result
from fracalg.terms.statement import Statement, parse_statement

# Time for a worker to report that its own deadline has passed.
_GRACE_SECONDS = 0.25


def prove(
    goal: str | Statement | Callable[..., Any],
    assume: Any = (),
    over: str | int = "field",
    timeout: float | None = 60,
    *,
    functions: Iterable[str] = (),
    name: str = "goal",
    explain: bool = True,
) -> Result:
    """Decide a goal, given as text, a Statement or a Python function, under the hypotheses `assume`.

    `assume` is a list, or a mapping that names them. `functions` declares uninterpreted functions.
    `explain=False` skips the conditions and the test for vacuity, which many machine-made
    statements do not need; contradictory hypotheses may then give "proved".
    """
    start = time.perf_counter()
    if timeout is not None and not (isinstance(timeout, int | float) and timeout > 0):
        raise InputError(f"timeout must be a positive number of seconds or None, not {timeout!r}")
    if isinstance(goal, Statement):
        if assume or functions or over not in ("field", goal.over):
            raise InputError("a Statement brings its own hypotheses, functions and `over`")
        result = _decide_in_time(goal, timeout, explain)
    elif isinstance(goal, str):
        statement = parse_statement(goal, assume, over, functions=functions, name=name)
        result = _decide_in_time(statement, timeout, explain)
    elif callable(goal) and not hasattr(goal, "parent"):  # a polynomial can be called too
        from fracalg.prover.tracing.functions import prove_function

        result = prove_function(goal, assume, over, timeout, name)
    else:
        advice = ", which Python has already evaluated; quote it" if isinstance(goal, bool) else ""
        raise OperandError(f"a goal is text, a Statement or a function, not {type(goal).__name__}{advice}")
    return replace(result, seconds=time.perf_counter() - start)


def _decide_in_time(statement: Statement, timeout: float | None, explain: bool) -> Result:
    # A worker has loaded the batch package; anyone else should not pay for that.
    batch = sys.modules.get("fracalg.prover.batch")
    budget = Budget(timeout, killable=batch is not None and batch.in_worker())
    try:
        return decide(statement, budget, explain)
    except NeedsWorkerError:
        from fracalg.prover.batch import WorkerError, run_isolated

    left = max(budget.remaining, 0.001)
    try:
        arguments = (statement, budget.seconds, time.time() + left, explain)
        return run_isolated(_decide_in_worker, arguments, left + _GRACE_SECONDS)
    except TimeLimitError:
        return Result(statement, UNKNOWN, str(budget.expired()))
    except WorkerError as error:
        return Result(statement, UNKNOWN, str(error))


def _decide_in_worker(statement: Statement, seconds: float, end: float, explain: bool) -> Result:
    budget = Budget(seconds, killable=True)
    budget.deadline = time.monotonic() + end - time.time()
    return decide(statement, budget, explain)
