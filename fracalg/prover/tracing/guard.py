"""Calls the untouched function on real numbers, and compares that with what was traced.

Nothing here is a symbol, and no call or operand is replaced. So this notices a function that treats numbers
differently from symbols, however it tells them apart.
"""

from __future__ import annotations

import contextlib
import gc
import inspect
import io
import itertools
import operator
import sys
from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from types import CodeType, FrameType
from typing import Any

from fracalg import _clock, limits
from fracalg.errors import LimitError
from fracalg.prover.counterexample import Counterexample
from fracalg.prover.tracing.paths import COVERED, IMPOSSIBLE, Path, describe_error
from fracalg.prover.tracing.run import ANSWERS, Call, Reading, Stop, library_of, name_of
from fracalg.prover.tracing.samples import Decide, Sample, Sampler, decide_plainly
from fracalg.prover.tracing.understood import code_behind
from fracalg.prover.values import Value, as_value
from fracalg.rings.extensions import Extension
from fracalg.terms import Term, graph
from fracalg.terms.integers import integer_to_text

UNCONFIRMED = (
    "the function may fail after a test that no equation describes, but no input was found that shows it"
)

_REPLAYS_OF_A_PATH = 4
_VARIANTS = 16
_PATHS_IN_PAIRS = 4
_UNRECORDED = ("logging", "importlib", "warnings")
_RATIONALS = {"fracalg": "QQ", "gmpy2": "mpq", "flint": "fmpq", "sympy": "Rational"}


@dataclass(frozen=True)
class Replay:
    """The function ran on this sample, and did what this path says. `line` is Python that does it again."""

    sample: Sample
    path: Path[Any]
    line: str
    error: str


class DifferenceError(Exception):
    """On numbers, the function does not do what was traced."""


def not_replayed(count: int) -> str:
    return f"paths that were proved but not replayed, since no input was found for them: {count}"


class Guard:
    """For the paths of one exploration, under the facts that it was given."""

    def __init__(
        self,
        paths: Sequence[Path[Any]],
        given: Sequence[Term],
        over: str | int,
        reading: Reading,
        decide: Decide = decide_plainly,
    ) -> None:
        self.paths = [path for path in paths if path.outcome not in (IMPOSSIBLE, COVERED)]
        self.reading = reading
        calls = [call for path in self.paths for call in path.calls]
        roots = [
            term for call in calls for term in _terms_in((call.args, *call.kwargs.values(), call.result))
        ]
        roots += [fact for path in self.paths for fact in path.conditions]
        self.sampler = Sampler(given, roots, over, reading, decide)
        self._codes = {id(code): code for call in calls for code, _ in call.lines}
        trusted = [getattr(function, "func", function) for function in reading.trust]
        trusted += [
            code for function in trusted for code in (inspect.unwrap(function), *code_behind(function))
        ]
        self._trusted = {id(getattr(function, "__code__", None)) for function in trusted}

    def check(self, impossible: Container[int] = ()) -> int:
        """Replay each path on small and on full-size values. Gives the number for which none were found.

        `impossible` has the ids of paths that are known to have none. Raises DifferenceError.
        """
        replays: Counter[int] = Counter()  # by the paths' conditions; their choices may lead elsewhere
        reached: dict[int, Replay] = {}

        def replay(sample: Sample, likely: Path[Any] | None = None) -> None:
            taken = self._taken(sample)
            if likely or any(replays[id(path)] < _REPLAYS_OF_A_PATH for path in taken):
                replays.update(map(id, taken))
                if done := self.replay(sample, likely):
                    reached.setdefault(id(done.path), done)

        for sample in self.sampler.plain():
            replay(sample)
        possible = {id(path) for path in self.paths if path.calls and id(path) not in impossible}
        for path in self.paths:
            if id(path) in possible and replays[id(path)] < _REPLAYS_OF_A_PATH:
                if (found := self.sampler.satisfying(path.conditions)) == []:
                    possible.remove(id(path))
                for sample in found or ():
                    replay(sample, path)
                    for variant in self.sampler.variants(sample, _VARIANTS):
                        replay(variant)
        # One path may leave a state behind that another reads.
        for pair in itertools.permutations([*reached.values()][:_PATHS_IN_PAIRS], 2):
            for done in pair:
                self.replay(done.sample, done.path)
        return len(possible - reached.keys())

    def fault(
        self,
        path: Path[Any],
        goal: Term | None,
        found: Counterexample | None,
        fails: Callable[[Replay], bool],
        tries: int = 300,
    ) -> Replay | None:
        """An input on which the real function fails, looked for where this path misses its goal.

        On a path with no choice, the prover's counterexample is one. Raises DifferenceError.
        """
        facts = [*path.conditions, *([graph.opposite(goal)] if goal else [])]

        def samples() -> Iterator[Sample]:
            first = [] if found is None else [self.sampler.of(found)]
            yield from first
            yield from (more := self.sampler.satisfying(facts, 8) or [])
            for sample in (first + more)[-1:]:
                yield from self.sampler.variants(sample, tries)

        replays = (self.replay(sample, path) for sample in samples())
        return next((replay for replay in replays if replay and fails(replay)), None)

    def replay(self, sample: Sample, likely: Path[Any] | None = None) -> Replay | None:
        """None if these numbers cannot be tried. Choices leave several paths open, of which one must fit."""
        line = ""
        for path in sorted(self._taken(sample), key=lambda path: path is not likely):
            for kind in self._kinds(path):
                try:
                    sample.require_modest([term for call in path.calls[-1:] for term in call.computed])
                    outcomes = [self._call(call, path, sample, kind) for call in path.calls]
                except LimitError:
                    return None
                line = "; ".join(outcome[1] for outcome in outcomes)
                if all(outcome[0] for outcome in outcomes):
                    return Replay(sample, path, line, outcomes[-1][2] if outcomes else "")
            if path.doubt and not any(step.is_choice for step in path.steps):
                raise path.doubt
            if any(call.needs_own_field for call in path.calls) and path.facts == path.conditions:
                return Replay(sample, path, "", path.error)
        if line:
            raise DifferenceError(f"on numbers, the function does not do what was traced: {line}")
        return None

    def _kinds(self, path: Path[Any]) -> list[Any]:
        """The types of number to try. None is that of the sample, which may not go with the constants."""
        if self.reading.on_integers:
            return [int]
        packages = sorted({package for call in path.calls for package in call.packages})
        rationals = [getattr(sys.modules[name], _RATIONALS[name]) for name in packages if name in _RATIONALS]
        return [None, *rationals, *[int] * bool(packages)]

    def _taken(self, sample: Sample) -> list[Path[Any]]:
        return [path for path in self.paths if sample.satisfies(path.conditions)]

    def _call(self, call: Call, path: Path[Any], sample: Sample, kind: Any) -> tuple[bool, str, str]:
        """Whether the call does what was traced, its text, and what it raises."""
        arguments = _Arguments(call, sample, kind, self.reading)
        args, kwargs = (
            list(map(arguments.value, call.args)),
            {k: arguments.value(v) for k, v in call.kwargs.items()},
        )
        texts = [
            *map(arguments.text, call.args),
            *(f"{k}={arguments.text(v)}" for k, v in call.kwargs.items()),
        ]
        line, recorder = (
            f"{name_of(call.function)}({', '.join(texts)})",
            _Recorder(self._codes, self._trusted),
        )
        if any(not name and not _terms_in(other) for other, name in call.aliases.values()):
            line += "  # with the very object that the function compares a point with"
        try:
            with contextlib.redirect_stdout(io.StringIO()), recorder:
                result = call.function(*args, **kwargs)
        except Stop:
            _clock.allow()
            return False, line, ""
        except (Exception, SystemExit) as error:
            names = [kind.__name__ for kind in type(error).__mro__]
            is_same = bool(
                call.error and (path.doubt or (call.error.__name__ in names and recorder.has_run(call.lines)))
            )
            return is_same, line, describe_error(error)
        return (
            not call.error and recorder.has_run(call.lines) and _is_value(result, call.result, sample),
            line,
            "",
        )


class _Arguments:
    """The real arguments of a call, and their texts. What was one object in the trace is one here."""

    def __init__(self, call: Call, sample: Sample, kind: Any, reading: Reading) -> None:
        self.aliases, self.sample, self.kind, self.reading = call.aliases, sample, kind, reading
        self.points: dict[int, Any] = {}
        self.uses: Counter[int] = Counter()
        self.names: dict[int, str] = {}
        self._count([*call.args, *call.kwargs.values()])

    def _count(self, items: Iterable[Any]) -> None:
        for given, _ in map(self._meant, items):
            self.uses[id(given)] += 1
            if isinstance(given, tuple) and self.uses[id(given)] == 1:
                self._count(given)

    def _meant(self, given: Any) -> tuple[Any, str]:
        name = ""
        while id(given) in self.aliases:
            given, name = self.aliases[id(given)]
        return given, name

    def _is_element(self, given: tuple[Any, ...]) -> bool:
        return bool(self.reading.pair_field) and not self.reading.on_tuples and isinstance(given[0], Term)

    def value(self, given: Any) -> Any:
        given, _ = self._meant(given)
        if isinstance(given, Term):
            value = self.sample.value(given)
            if self.kind is int:
                is_whole = getattr(value, "denominator", 1) == 1
                return int(value) if is_whole and not isinstance(self.sample.field, Extension) else value
            is_converted = self.kind and isinstance(value, Fraction)
            return self.kind(value.numerator, value.denominator) if is_converted else value
        if _terms_in(given) and id(given) not in self.points:
            parts = tuple(map(self.value, given))
            self.points[id(given)] = (
                _element(self.reading.pair_field, parts) if self._is_element(given) else parts
            )
        return self.points.get(id(given), given)

    def text(self, given: Any) -> str:
        given, name = self._meant(given)
        if not _terms_in(given):
            return name or repr(given)
        if isinstance(given, Term) or self._is_element(given):
            text = _number_text(value := self.value(given))
            is_lenient = isinstance(value, Value) and self.reading.reduces_constants
            return f"fracalg.prover.values.as_value({text})" if is_lenient else text
        if id(given) in self.names:
            return self.names[id(given)]
        text = f"({', '.join(map(self.text, given))}{',' * (len(given) == 1)})"
        if self.uses[id(given)] < 2:
            return text
        self.names[id(given)] = name = "P" + "_" * len(self.names)
        return f"{name} := {text}"


def _element(field: Any, parts: Sequence[Any]) -> Any:
    return as_value(int(parts[0]) + int(parts[1]) * field.gens[0])


def _number_text(value: Any) -> str:
    if isinstance(value, int):
        return integer_to_text(value)
    if (package := type(value).__module__.partition(".")[0]) == "fracalg":
        return f'{value.parent!r}("{value}")'
    parts = [int(value.numerator), int(value.denominator)][: 1 + (value.denominator != 1)]
    return f"{package}.{_RATIONALS.get(package, 'Fraction')}({', '.join(map(integer_to_text, parts))})"


class _Recorder:
    """Notes the lines of the user's code, except beneath what the trace does not enter."""

    def __init__(self, codes: dict[int, CodeType], trusted: set[int]) -> None:
        self.codes, self.trusted = codes, trusted
        self.lines: list[tuple[CodeType, int]] = []
        self._lines_left = limits.get("trace_lines")
        self._skipped: FrameType | None = None

    def __enter__(self) -> None:
        self._before, self._collects = sys.gettrace(), gc.isenabled()
        gc.disable()  # as in the trace
        sys.settrace(self._on_call)

    def __exit__(self, *_: object) -> None:
        sys.settrace(self._before)
        if self._collects:
            gc.enable()

    def has_run(self, lines: list[tuple[CodeType, int]]) -> bool:
        """How often Python reports one line in a row depends on what else is traced."""
        first, second = ([line for line, _ in itertools.groupby(each)] for each in (self.lines, lines))
        return first == second

    def _on_call(self, frame: FrameType, event: str, arg: Any) -> Any:
        library = library_of(frame.f_globals)
        if not self._skipped and (id(frame.f_code) in self.trusted or library in _UNRECORDED):
            self._skipped = frame
        if not library and id(code := frame.f_code) not in self.codes and code in self.codes.values():
            self.codes[id(code)] = code  # eval compiles its text anew each time
        return None if library and frame is not self._skipped else self._on_event

    def _on_event(self, frame: FrameType, event: str, arg: Any) -> Any:
        if event == "line":
            self._lines_left -= 1
            if self._lines_left < 0 or _clock.remaining() < 0:
                raise Stop
            if not self._skipped and (id(frame.f_code) in self.codes or not _is_of_sympy(frame)):
                self.lines.append((frame.f_code, frame.f_lineno))
        elif event == "return" and frame is self._skipped:
            self._skipped = None
        elif event == "return" and type(arg) is bool and not self._skipped and id(frame.f_code) in self.codes:
            self.lines.append((frame.f_code, ANSWERS[arg]))
        return self._on_event


def _is_of_sympy(frame: FrameType) -> bool:
    return str(frame.f_globals.get("__name__")).startswith(("sympy.", "mpmath."))


def _terms_in(value: Any) -> list[Term]:
    if isinstance(value, tuple):
        return [term for item in value for term in _terms_in(item)]
    return [value] if isinstance(value, Term) else []


def _is_value(real: Any, traced: Any, sample: Sample) -> bool:
    if isinstance(traced, tuple):
        field, is_pair = getattr(real, "parent", None), [*map(type, traced)] == [Term, Term]
        if is_pair and isinstance(field, Extension) and not isinstance(sample.field, Extension):
            return bool(real == _element(field, [*map(sample.value, traced)]))
        is_alike = isinstance(real, tuple | list) and len([*real]) == len(traced)
        return is_alike and all(_is_value(*pair, sample) for pair in zip(real, traced, strict=True))
    if not isinstance(traced, Term):
        return real is traced or (traced is not None and bool(real == traced))
    with contextlib.suppress(TypeError, AttributeError):
        if not hasattr(real, "parent"):
            real = Fraction(operator.index(real.numerator), operator.index(real.denominator))
            real = real.numerator if real.denominator == 1 else real
    return bool(sample.value(traced) == real)
