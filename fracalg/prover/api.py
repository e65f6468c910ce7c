"""`prove`: from what the user wrote to a result, within a hard time limit."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from fracalg import _clock
from fracalg._workers.timed import time_limit
from fracalg.errors import InputError, OperandError, TimeLimitError
from fracalg.prover.decide import decide_within
from fracalg.prover.result import UNKNOWN, Result
from fracalg.terms import graph
from fracalg.terms.statement import Statement, parse_statement, read_over


def prove(
    goal: str | Statement | Callable[..., Any],
    assume: Any = (),
    over: Any = "field",
    timeout: float | None = 60,
    *,
    functions: Iterable[str] = (),
    name: str = "goal",
    explain: bool = True,
    trust: Mapping[Callable[..., Any], str] | None = None,
) -> Result:
    """Decide a goal, given as text, a Statement or a Python function, under the hypotheses `assume`.

    `assume` is a list, or a mapping that names them. `functions` declares uninterpreted functions.
    `explain=False` skips the conditions and the test for vacuity, which many machine-made
    statements do not need; contradictory hypotheses may then give "proved".
    `trust={inv: "inverse"}` takes a function that the goal calls as the inverse modulo p, without tracing it.
    """

    def work() -> Result:
        if trust and not callable(goal):
            raise InputError("trust speaks of what a function calls, but the goal is no function")
        if isinstance(goal, Statement):
            if assume or functions or read_over(over) not in ("field", goal.over):
                raise InputError("a Statement brings its own hypotheses, functions and `over`")
            return decide_within(goal, explain=explain)
        if isinstance(goal, str):
            statement = parse_statement(goal, assume, over, functions=functions, name=name)
            return decide_within(statement, explain=explain)
        if callable(goal) and not hasattr(goal, "parent"):  # a polynomial can be called too
            from fracalg.prover.tracing.functions import prove_function

            return prove_function(goal, assume, over, name, {} if trust is None else trust)
        advice = ", which Python has already evaluated; quote it" * isinstance(goal, bool)
        raise OperandError(f"a goal is text, a Statement or a function, not {type(goal).__name__}{advice}")

    return read_and_decide(work, timeout, over, name)


def read_and_decide(work: Callable[[], Result], timeout: float | None, over: str | int, name: str) -> Result:
    """One time limit for reading a statement and deciding it."""
    start = time.perf_counter()
    try:
        with time_limit(timeout):
            _clock.enter_phase("reading the statement")
            result = work()
    except TimeLimitError as error:
        # There is no statement yet, so one that is false stands in its place.
        result = Result(Statement(graph.any_of(), (), over, name), UNKNOWN, str(error))
    return replace(result, seconds=time.perf_counter() - start)
