"""All the paths of a function: it is called again for each outcome of each comparison."""

from __future__ import annotations

import itertools
import random
import time
import traceback
from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from fracalg import _clock, limits
from fracalg._workers.rehearsal import rehearse
from fracalg._workers.timed import time_limit
from fracalg.errors import FracalgError, InputError, LimitError, OperandError, TimeLimitError
from fracalg.prover.fields import are_contradictory
from fracalg.prover.tracing.run import UNREPEATABLE, Run, Step, Stop, Style, is_users, place_of
from fracalg.prover.tracing.watch import Watch, endless_recursion, overdue
from fracalg.terms import Statement, Term, graph
from fracalg.terms.statement import characteristic_of

T = TypeVar("T")

RETURNS = "returns"
RAISES = "raises"
DIVIDES_BY_ZERO = "divides by zero"
IMPOSSIBLE = "is impossible"

_SECONDS_TO_PRUNE = 0.5


@dataclass(frozen=True)
class Path(Generic[T]):
    """One way through a function. That it is IMPOSSIBLE is the search's claim, which still needs a proof."""

    steps: tuple[Step, ...]
    quotients: tuple[Term, ...]
    outcome: str
    value: T | None = None
    error: str = ""
    undefined: Term | None = None  # the quotient that DIVIDES_BY_ZERO

    @property
    def facts(self) -> list[Term]:
        return [step.fact for step in self.steps]

    def __str__(self) -> str:
        stages = itertools.groupby((step for step in self.steps if step.is_shown), lambda step: step.stage)
        return "; ".join(
            f"in {stage}: " * bool(stage) + ", ".join(step.text for step in steps) for stage, steps in stages
        )

    @property
    def ends_at_its_division(self) -> bool:
        """Whether all that went wrong is that a divisor, which no test had looked at, is zero."""
        return bool(self.undefined and self.steps and self.steps[-1].quotient is self.undefined)

    def statement(self, goal: Term | None, given: Sequence[Term], over: str | int, name: str) -> Statement:
        """That the goal holds on this path; with no goal, that no input takes it."""
        steps, quotients = self.steps, self.quotients
        if goal is None and steps:
            # The last decision is the one to deny, so nothing that was computed after it may be assumed.
            *earlier, last = steps
            steps, goal = tuple(earlier), graph.opposite(last.fact)
            quotients = tuple(step.quotient for step in steps if step.quotient and not step.is_shown)
        facts = [step.fact for step in steps if step.is_shown]
        return with_quotients(Statement(goal or graph.any_of(), (*given, *facts), over, name), quotients)


def with_quotients(statement: Statement, quotients: Iterable[Term]) -> Statement:
    """Write down the quotients that the statement lacks: a division counts even if its value is unused."""
    written = set(statement.subterms)
    unused = [quotient for quotient in dict.fromkeys(quotients) if quotient not in written]
    if not unused:
        return statement
    names = fresh_names("unused", len(unused), [*statement.roots, *unused])
    return replace(statement, definitions=tuple(zip(names, unused, strict=True)))


def fresh_names(stem: str, count: int, roots: Iterable[Term]) -> list[str]:
    taken = graph.variable_names(roots)
    while any(name.startswith(stem) and name[len(stem) :].isdecimal() for name in taken):
        stem += "_"
    return [f"{stem}{index}" for index in range(1, count + 1)]


def explore(
    function: Callable[[Run], T],
    given: Sequence[Term] = (),
    over: str | int = "field",
    timeout: float | None = None,
    *,
    trusted: bool = False,
    style: Style | None = None,
    prune: Callable[[Sequence[Term], str | int, float | None], bool] | None = None,
) -> list[Path[T]]:
    """The leaves of the function's tree of decisions, from left (equal) to right (unequal).

    The function makes its symbols in the run that it gets, and returns plain data that compares by ==.
    A `trusted` function is known to end and to repeat itself, so it is neither watched nor pruned.
    Explorations of one function on different inputs share a `style`.
    Raises LimitError or TimeLimitError for a path with no end, and another error for what cannot be traced.
    """
    explorer = _Explorer(function, given, over, trusted, style or Style())
    explorer.prune = prune or are_contradictory
    with time_limit(timeout):
        if not trusted:
            _clock.enter_phase("running the function")
            # The function may be caught in one long call, where no clock is looked at.
            explorer.impossible = rehearse(explorer.prunings) or {}
        return explorer.paths()


class _Explorer(Generic[T]):
    prune: Callable[[Sequence[Term], str | int, float | None], bool]

    def __init__(
        self,
        function: Callable[[Run], T],
        given: Sequence[Term],
        over: str | int,
        trusted: bool,
        style: Style,
    ) -> None:
        self.function = function
        self.given = given
        self.over = over
        self.trusted = trusted
        self.style = style
        self.too_hard: set[Term] = set()
        self.impossible: dict[tuple[Term, ...], bool] = {}

    def paths(self) -> list[Path[T]]:
        paths: list[Path[T]] = []
        pending: list[tuple[Step, ...] | Path[T]] = [()]
        while pending:
            item = pending.pop()
            if isinstance(item, Path):
                paths.append(item)
                continue
            steps, found = self.follow(item)
            count = len(paths) + len(pending) + len(steps) - len(item)
            limits.require("trace_paths", count + 1, "a loop may not end: the number of paths")
            pending += [(*steps, found.opposite()), (*steps, found)] if isinstance(found, Step) else [found]
            pending += [(*steps[:at], steps[at].opposite()) for at in reversed(range(len(item), len(steps)))]
        self.style.require_one()
        return paths

    def prunings(self) -> dict[tuple[Term, ...], bool]:
        self.paths()
        return self.impossible

    def follow(self, script: tuple[Step, ...]) -> tuple[tuple[Step, ...], Path[T] | Step]:
        """These decisions and the divisions after them; then the path's end, or its next comparison."""
        if script and not self.trusted and _clock.remaining() < 0:
            raise overdue(script[-1].place)
        steps, found = self._call(script)
        if isinstance(found, Path):
            if not (self.trusted or found.undefined) and self._call(steps) != (steps, found):
                raise InputError(UNREPEATABLE)
            return steps, found
        if not self.trusted and (script or isinstance(found, FracalgError)) and self._is_impossible(script):
            return script, Path(script, (), IMPOSSIBLE)
        if isinstance(found, FracalgError):
            raise found
        depth = sum(step.is_shown for step in steps) + 1
        limits.require("trace_depth", depth, f"{found.place}: a loop may not end: the length of a path")
        return steps, found

    def _is_impossible(self, script: tuple[Step, ...]) -> bool:
        facts = tuple(step.fact for step in script)
        started = time.monotonic()
        is_field = self.over == "field" or characteristic_of(self.over)
        if facts not in self.impossible and is_field and self.too_hard.isdisjoint(facts):
            self.impossible[facts] = self.prune([*self.given, *facts], self.over, _SECONDS_TO_PRUNE)
            if time.monotonic() - started > _SECONDS_TO_PRUNE:
                self.too_hard.update(facts[-1:])
        return self.impossible.setdefault(facts, False)

    def _call(self, script: tuple[Step, ...]) -> tuple[tuple[Step, ...], Path[T] | Step | FracalgError]:
        run = Run(script, self.given, characteristic_of(self.over), self.style)
        chance = None if self.trusted else random.getstate()
        value, outcome, message, undefined = None, RETURNS, "", None
        try:
            with nullcontext() if self.trusted else Watch(run):
                value = self.function(run)
        except Stop:
            if run.ending is None:
                raise
        except RecursionError as error:
            run.ending = run.ending or endless_recursion(_origin(error))
        except (InputError, OperandError, LimitError, TimeLimitError) as error:
            run.ending = run.ending or error
        except (Exception, SystemExit) as error:
            undefined = next((quotient for raised, quotient in run.zero_divisions if raised is error), None)
            outcome = DIVIDES_BY_ZERO if undefined else RAISES
            message = f"{type(error).__name__}{f': {error}' if str(error) else ''} ({_origin(error)})"
        finally:
            run.finished = True
        if chance and chance != random.getstate():
            raise InputError("the function draws random numbers; make each of them an argument")
        if run.unplayed:
            raise run.ending if isinstance(run.ending, FracalgError) else InputError(UNREPEATABLE)
        steps = tuple(run.steps)
        return steps, run.ending or Path(steps, tuple(run.quotients), outcome, value, message, undefined)


def _origin(error: BaseException) -> str:
    frames = list(traceback.walk_tb(error.__traceback__))
    return place_of(*next((entry for entry in reversed(frames) if is_users(entry[0])), frames[-1]))
