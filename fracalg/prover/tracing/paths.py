"""All the paths of a function: it is called again for each outcome of each comparison."""

from __future__ import annotations

import itertools
import random
import time
import traceback
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

from fracalg import _clock, limits
from fracalg._workers.rehearsal import rehearse
from fracalg._workers.timed import time_limit
from fracalg.errors import (
    DivisionByZeroError,
    FracalgError,
    InputError,
    LimitError,
    OperandError,
    TimeLimitError,
)
from fracalg.prover.fields import are_contradictory
from fracalg.prover.sampling import Residues
from fracalg.prover.tracing.run import (
    UNREPEATABLE,
    Call,
    NeedsIntegersError,
    Reading,
    Run,
    Step,
    Stop,
    is_users,
    place_of,
)
from fracalg.prover.tracing.watch import endless_recursion, overdue
from fracalg.terms import Statement, Term, graph
from fracalg.terms.evaluation import value_of
from fracalg.terms.statement import characteristic_of

T = TypeVar("T")

RETURNS = "returns"
RAISES = "raises"
DIVIDES_BY_ZERO = "divides by zero"
IMPOSSIBLE = "is impossible"
COVERED = "is covered"  # its choices do not go together, and other paths have all its inputs

Contradicts = Callable[[Sequence[Term], str | int, float], bool]

_SECONDS_TO_PRUNE = 0.5
# What is not understood is refused unless its path is impossible, so that is worth a longer search.
_SECONDS_TO_EXCUSE = 5.0
_BITS_FOR_A_RANDOM_POINT = 60


@dataclass(frozen=True)
class Path(Generic[T]):
    """One way through a function. That it is IMPOSSIBLE is the search's claim, which still needs a proof."""

    steps: tuple[Step, ...]
    quotients: tuple[Term, ...]
    outcome: str
    value: T | None = None
    error: str = ""
    undefined: Term | None = None  # the quotient that DIVIDES_BY_ZERO
    calls: tuple[Call, ...] = field(default=(), compare=False)
    doubt: FracalgError | None = field(default=None, compare=False)  # to raise unless numbers fail here too

    @property
    def facts(self) -> list[Term]:
        return [step.fact for step in self.steps]

    @property
    def conditions(self) -> list[Term]:
        """The facts that speak of the inputs."""
        return [step.fact for step in self.steps if not step.is_choice]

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
        steps, quotients = tuple(step for step in self.steps if not step.is_choice), self.quotients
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
    reading: Reading | None = None,
    contradicts: Contradicts | None = None,
) -> list[Path[T]]:
    """The leaves of the function's tree of decisions, from left (equal) to right (unequal).

    The function makes its symbols in the run that it gets, and returns plain data that compares by ==.
    It calls a user's code through `call_watched`, which understands it by the `reading`.
    A `trusted` function is known to end and to repeat itself. Of any other, `contradicts` prunes the paths.
    Raises LimitError or TimeLimitError for a path with no end, and another error for what cannot be traced.
    """
    explorer = _Explorer(
        function, given, over, trusted, reading or Reading(), contradicts or are_contradictory
    )
    with time_limit(timeout):
        if trusted:
            return explorer.paths()
        _clock.enter_phase("running the function")
        # The function may be caught in one long call, where no clock is looked at.
        return explorer.paths(rehearse(explorer.leaves))


class _Explorer(Generic[T]):
    def __init__(
        self,
        function: Callable[[Run], T],
        given: Sequence[Term],
        over: str | int,
        trusted: bool,
        reading: Reading,
        contradicts: Contradicts,
    ) -> None:
        self.function = function
        self.given = given
        self.over = over
        self.trusted = trusted
        self.reading = reading
        self.repeats = not trusted
        self.repeated: set[object] = set()
        self.contradicts = contradicts
        self.at_random: dict[Term, Any] = {}
        self.too_hard: set[Term] = set()
        self.impossible: dict[tuple[Term, ...], bool] = {}

    def paths(self, leaves: Sequence[tuple[Step, ...] | Path[T]] | None = None) -> list[Path[T]]:
        """`leaves` saves the calls that only find a comparison."""
        paths: list[Path[T]] = []
        pending = list(reversed(leaves or [()]))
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
        return paths

    def leaves(self) -> list[tuple[Step, ...] | Path[T]]:
        self.repeats = False
        return [path if path.outcome == IMPOSSIBLE else path.steps for path in self.paths()]

    def follow(self, script: tuple[Step, ...]) -> tuple[tuple[Step, ...], Path[T] | Step]:
        """These decisions and the divisions after them; then the path's end, or its next comparison."""
        if script and not self.trusted and _clock.remaining() < 0:
            raise overdue(script[-1].place)
        run, found = self._call(script)
        steps = tuple(run.steps)
        if isinstance(found, Path):
            is_whole = self.repeats and not found.undefined and found.outcome != COVERED
            is_new = not self.repeated.issuperset(_actions_of(run, found)) or not found.calls
            return steps, self._repeated(run, found) if is_whole and is_new else found
        is_refused = isinstance(found, FracalgError)
        is_doubtful = script or (is_refused and not isinstance(found, NeedsIntegersError))
        if not self.trusted and is_doubtful and self._is_impossible(script, is_refused):
            return script, Path(script, (), IMPOSSIBLE)
        if isinstance(found, FracalgError):
            raise found
        depth = sum(step.is_shown for step in steps) + 1
        limits.require("trace_depth", depth, f"{found.place}: a loop may not end: the length of a path")
        return steps, found

    def _repeated(self, run: Run, path: Path[T]) -> Path[T]:
        """The path, from a call that looks at just what the one before did. The first may fill a cache."""
        for _ in range(2):
            earlier, (run, again) = run, self._call(path.steps)
            if not isinstance(again, Path) or (again.steps, again.outcome, again.value) != (
                path.steps,
                path.outcome,
                path.value,
            ):
                break
            if run.seen == earlier.seen and set(map(id, run.iterators)).isdisjoint(
                map(id, earlier.iterators)
            ):
                self.repeated.update(_actions_of(run, again))
                return again
        raise InputError(UNREPEATABLE)

    def _is_impossible(self, script: tuple[Step, ...], is_refused: bool) -> bool:
        facts = tuple(step.fact for step in script if not step.is_choice)
        if facts and self._denies_an_identity(facts[-1]):
            return True
        seconds, started = _SECONDS_TO_EXCUSE if is_refused else _SECONDS_TO_PRUNE, time.monotonic()
        is_field = self.over == "field" or characteristic_of(self.over)
        if is_field and (is_refused or (facts not in self.impossible and self.too_hard.isdisjoint(facts))):
            if not self.impossible.get(facts):
                self.impossible[facts] = self.contradicts([*self.given, *facts], self.over, seconds)
            if time.monotonic() - started > _SECONDS_TO_PRUNE:
                self.too_hard.update(facts[-1:])
        return self.impossible.setdefault(facts, False)

    def _denies_an_identity(self, fact: Term) -> bool:
        """Seen at a random point, so that Euclid's algorithm on polynomials ends without a search."""
        prime = characteristic_of(self.over)
        if fact.op != graph.UNEQUAL or prime.bit_length() < _BITS_FOR_A_RANDOM_POINT:
            return False
        for term in graph.walk([fact], lambda term: term not in self.at_random):
            if term.op == graph.CALL or (
                term.op == graph.POWER and abs(term.value) > _BITS_FOR_A_RANDOM_POINT
            ):
                return False
            if term.op == graph.VARIABLE:
                self.at_random.setdefault(term, random.Random(term.value).randrange(prime))
        try:
            return not value_of(Residues(prime), fact, self.at_random)
        except (ZeroDivisionError, ValueError):
            return False

    def _call(self, script: tuple[Step, ...]) -> tuple[Run, Path[T] | Step | FracalgError]:
        run = Run(script, self.given, characteristic_of(self.over), self.reading)
        value, outcome, failure, undefined = None, RETURNS, None, None
        try:
            value = self.function(run)
        except Stop:
            if run.ending is None:
                raise
        except RecursionError as error:
            run.ending = endless_recursion(_origin(error)) if run.ending is None else run.ending
        except (InputError, OperandError, LimitError, TimeLimitError) as error:
            run.ending = (run.doubt or error) if run.ending is None else run.ending
        except (Exception, SystemExit) as error:
            undefined = next((quotient for raised, quotient in run.zero_divisions if raised is error), None)
            outcome, failure = DIVIDES_BY_ZERO if undefined else RAISES, error
        finally:
            run.finished = True
        if run.unplayed:
            raise run.ending if isinstance(run.ending, FracalgError) else InputError(UNREPEATABLE)
        steps, ending = tuple(run.steps), run.ending
        if isinstance(ending, str):
            return run, Path(steps, (), COVERED)
        if ending is None and outcome != RAISES:
            ending = run.doubt
        error_text = "" if failure is None else describe_error(failure)
        path = Path(
            steps, tuple(run.quotients), outcome, value, error_text, undefined, tuple(run.calls), run.doubt
        )
        return run, ending or path


def _actions_of(run: Run, path: Path[Any]) -> set[object]:
    """Its lines, and what it looks at. A state that changes shows as a value that no call has seen twice."""
    lines = {(id(code), line) for call in path.calls for code, line in call.lines}
    return {*lines, *run.places, *run.seen}


def describe_error(error: BaseException) -> str:
    try:
        message = str(error)
    except Exception:
        message = ""
    kind = ZeroDivisionError if isinstance(error, DivisionByZeroError) else type(error)
    return f"{kind.__name__}{f': {message}' if message else ''} ({_origin(error)})"


def _origin(error: BaseException) -> str:
    frames = list(traceback.walk_tb(error.__traceback__))
    return place_of(*next((entry for entry in reversed(frames) if is_users(entry[0])), frames[-1]))
