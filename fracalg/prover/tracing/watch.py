"""Runs the user's function and stops before each instruction that could tell a symbol from a number.

Symbols hear only of operators. Calls, `is`, attributes and texts are seen here, with their operands.
"""

from __future__ import annotations

import gc
import operator
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from types import CodeType, FrameType, FunctionType
from typing import Any

from gmpy2 import mpz

from fracalg import _clock, limits
from fracalg.errors import FracalgError, LimitError, OperandError, TimeLimitError
from fracalg.prover.tracing import understood
from fracalg.prover.tracing.calls import Calls, note
from fracalg.prover.tracing.identity import is_class_of_symbols
from fracalg.prover.tracing.instructions import plan_of
from fracalg.prover.tracing.integers import IntegerSymbol, constant, residue
from fracalg.prover.tracing.run import ANSWERS, Call, Run, Stop, caller, is_symbol, library_of, place_of
from fracalg.prover.tracing.stack import Stack, require_known_interpreter
from fracalg.prover.tracing.subclasses import SubclassSymbol
from fracalg.prover.tracing.symbols import (
    TEXT,
    Symbol,
    TextSymbol,
    has_known_arithmetic,
    invoke,
    leaves,
    opened,
    term_of,
)
from fracalg.terms import graph

_LINES_TO_UNWIND = 10_000
_LINES_OF_A_TERM = 5  # so that the limit also bounds the memory of the terms
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "%": operator.mod}
_ARITHMETIC |= {f"{sign}=": function for sign, function in _ARITHMETIC.items()}
_INTEGERS = {(IntegerSymbol, IntegerSymbol), (IntegerSymbol, int), (int, IntegerSymbol)}
_COMMON = frozenset(map(id, [enumerate, hasattr, int, isinstance, len, list, range, tuple, type, zip]))
_FAILS_FOR_SOME_VALUES = re.compile(r"%(\([^)]*\))?[^a-zA-Z%]*([hlL]?c|\*)")


def call_watched(
    run: Run,
    function: Callable[..., Any],
    args: tuple[Any, ...],
    kwargs: dict[str, Any],
    pack: Callable[[Any], Any] = tuple,
) -> Any:
    """Call it on symbols, or on points of them, and keep what the guard needs to call it on numbers.

    `pack` makes what the function gets for each innermost tuple.
    """
    require_known_interpreter()
    watch = _Watch(run)
    terms: dict[int, Any] = {}  # of each argument, by its id
    points: dict[int, Any] = {}  # so that a point that is given twice stays one object

    def give(value: Any) -> Any:
        if is_symbol(value):
            run.reserved.append(term := value._term)
            given: Any = residue(term, run) if run.reading.on_integers else value
            terms[id(given)] = term
        elif isinstance(value, tuple):
            if id(value) not in points:
                values = tuple(map(give, value))
                points[id(value)] = point = values if isinstance(value[0], tuple) else pack(values)
                terms[id(point)] = tuple(terms[id(item)] for item in values)
                watch.calls.identities.points[id(point)] = tuple(leaves(values))
            given = points[id(value)]
        else:
            given = terms[id(value)] = value
        return given

    given, named = tuple(map(give, args)), {name: give(value) for name, value in kwargs.items()}
    call = Call(function, tuple(terms[id(a)] for a in given), {k: terms[id(v)] for k, v in named.items()})
    call.lines, call.computed = watch.lines, run.computed
    run.calls.append(call)
    run.is_in_call = True
    try:
        with watch.watching():
            result = watch.calls.call(function, given, named)
        call.result = _as_terms(result, run)
        return result
    except (Exception, SystemExit) as error:
        call.error = type(error)
        raise
    finally:
        run.is_in_call = False
        watch.calls.release_locks()
        for point, (other, name) in watch.calls.identities.aliases.items():
            call.aliases[id(terms[point])] = terms.get(id(other), other), name


def _as_terms(value: Any, run: Run) -> Any:
    if isinstance(value := opened(value), tuple | list):
        return tuple(_as_terms(item, run) for item in value)
    return value if value is None or type(value) is bool else term_of(value, run) or value


class _Watch:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.calls = Calls(run)
        self.lines: list[tuple[CodeType, int]] = []
        self._deadline = _clock.current().deadline
        self._lines_left = limits.get("trace_lines")
        self._home: FrameType | None = None
        self._libraries: dict[int, tuple[object, str]] = {}
        self._tracer = self._on_call
        self._has_given_a_symbol = False  # to compiled code: as an operand, or as the result of __hash__

    @contextmanager
    def watching(self) -> Iterator[None]:
        before, self._home = sys.gettrace(), sys._getframe(2)
        self._home.f_trace_opcodes = True  # 3.12 reports instructions only if a frame has asked beforehand
        collects = gc.isenabled()
        gc.disable()  # a collection runs finalisers, which are no part of the function
        sys.settrace(self._tracer)
        try:
            yield
        finally:
            was_dropped, self._home = sys.gettrace() is not self._tracer, None
            sys.settrace(before)
            if collects:
                gc.enable()
            if was_dropped and self.run.ending is None:  # as Python does at the limit of recursion
                self.run.ending = endless_recursion(place_of(caller()))

    def rearm(self, frame: FrameType | None) -> None:
        """Python drops a trace function that raises; the function may have caught what it raised."""
        frames = []
        while frame and frame is not self._home:
            frames.append(frame)
            frame = frame.f_back
        if frame:
            for frame in frames:
                frame.f_trace = self._on_call(frame, "call", None)
            sys.settrace(self._tracer)

    def _on_call(self, frame: FrameType, event: str, arg: Any) -> Any:
        namespace = frame.f_globals
        if id(namespace) not in self._libraries:
            self._libraries[id(namespace)] = namespace, library_of(namespace)
        library = self._libraries[id(namespace)][1]
        if library == "fracalg":
            self._lines_left -= _LINES_OF_A_TERM * (frame.f_code is graph.node.__code__)
            return None
        if self.calls.unwatched.depth:
            return None if library else self._count_only
        if library == "importlib" or understood.computes_a_constant(frame):
            self.calls.unwatched.depth += 1
            return self._until_it_returns
        back = frame.f_back
        if library in understood.UNWATCHED or (
            library
            and back
            and back.f_trace is None
            and back.f_code is not invoke.__code__
            and back.f_globals is not Calls.call.__globals__
        ):
            return None
        return self._watcher(frame, None if library else self.lines)

    def _until_it_returns(self, frame: FrameType, event: str, arg: Any) -> Any:
        self.calls.unwatched.depth -= event == "return"
        return self._until_it_returns

    def _count_only(self, frame: FrameType, event: str, arg: Any) -> Any:
        if time.monotonic() > self._deadline:
            self._count(frame)
        return self._count_only

    def _watcher(self, frame: FrameType, lines: list[tuple[CodeType, int]] | None) -> Any:
        run, code = self.run, frame.f_code
        variables, depth_at, actions = plan_of(code)
        earlier, run.has_loose_text, run.is_formatting = run.has_loose_text, False, False

        def on_event(frame: FrameType, event: str, arg: Any) -> Any:
            try:
                if event == "opcode":
                    run.is_formatting = self._has_given_a_symbol = False
                    if run.has_loose_text:
                        self._seal(Stack(frame, variables), depth_at[frame.f_lasti] - 1)
                    if (action := actions.get(frame.f_lasti)) and run.ending is None:
                        run.places.add(("instruction", id(code), frame.f_lasti))
                        _ACTIONS[action[0]](self, frame, Stack(frame, variables), action[1], action[2])
                    elif action and action[0] == "loop":
                        self._count(frame)
                elif event == "line":
                    if lines is not None:
                        lines.append((code, frame.f_lineno))
                    self._count(frame)
                elif event == "return":
                    run.has_loose_text |= earlier
                    self._has_given_a_symbol = is_symbol(arg)
                    if lines is not None and type(arg) is bool:
                        lines.append((code, ANSWERS[arg]))
                else:
                    self._on_error(frame, arg[1])
            except _Interruption:
                raise
            except (Stop, FracalgError) as error:
                run.ending = error if run.ending is None and isinstance(error, FracalgError) else run.ending
                raise _Interruption(self) from None
            return on_event

        frame.f_trace = on_event
        frame.f_trace_opcodes = True
        return on_event

    def _seal(self, stack: Stack, top: int) -> None:
        value = stack[top] if top >= 0 else None
        if (sealed := self.calls.sealed(value)) is not value:
            stack[top] = sealed

    def _count(self, frame: FrameType) -> None:
        if self.run.ending is not None:
            self._lines_left = min(self._lines_left, _LINES_TO_UNWIND)
        self._lines_left -= 1
        if self._lines_left < 0 or time.monotonic() > self._deadline:
            if self.run.ending is None:
                place, what = place_of(caller()), "a loop may not end: the number of lines run"
                is_long = self._lines_left < 0
                self.run.ending = (
                    limits.exceeded("trace_lines", f"{place}: {what}") if is_long else overdue(place)
                )
            raise _Interruption(self)

    def _on_error(self, frame: FrameType, error: BaseException) -> None:
        self.calls.sealed(None)
        if self.run.ending is not None:
            return
        if isinstance(error, RecursionError):
            self.run.ending = endless_recursion(place_of(frame))
        elif isinstance(error, OperandError | LimitError | TimeLimitError):
            self.run.ending = error
        elif (self._has_given_a_symbol and type(error) is TypeError) or any(
            type(part) is str and "Symbol" in part
            for part in BaseException.args.__get__(error)  # type: ignore[attr-defined]
        ):
            self.run.suspect(f"the function cannot run on symbols: {type(error).__name__}: {error.args[0]}")

    def _loop(self, frame: FrameType, stack: Stack, depth: int, _: Any) -> None:
        """`while True: pass` on one line never starts a new line."""
        self._count(frame)

    def _call(self, frame: FrameType, stack: Stack, base: int, count: int | None) -> None:
        """`count` is that of the arguments, if they follow the function and an empty slot as they are."""
        place = base + stack.is_empty(base)
        function = stack[place]
        if id(function) in _COMMON and count and (place > base or stack.is_empty(base + 1)):
            # Only for speed: these need no gate.
            first, last = stack[base + 2], stack[base + 1 + count]
            if function is int and count == 1 and type(first) is IntegerSymbol:
                stack[place] = _Computed(+first._as(int))
                return
            if function is isinstance and type(last) is type and is_symbol(first) and first._kind:
                stack[base + 2] = first._example()
                return
            if count <= 2 - (function is type) and not is_symbol(first):
                note(self.run, first)
                note(self.run, last)
                if function is not int or type(first) is int:
                    return
        if function is super:
            self._super(frame, stack, place, None)
        elif self.calls.needs_gate(function):
            stack[place] = self.calls.gate(function)

    def _super(self, frame: FrameType, stack: Stack, place: int, _: Any) -> None:
        """Python binds the methods of int only to a real one."""
        code = frame.f_code
        value = frame.f_locals.get(code.co_varnames[0]) if code.co_argcount else None
        if type(value) is SubclassSymbol and stack[place] is super:
            own = frame.f_locals.get("__class__")

            def parent(kind: Any = own, of: Any = value) -> Any:
                if type(of) is not SubclassSymbol:
                    return super(kind, of)
                return _Attributes(lambda name: of._inherited(name, kind))

            stack[place] = parent

    def _is(self, frame: FrameType, stack: Stack, depth: int, _: Any) -> None:
        def name(value: object) -> str:
            """For a constant, one that a caller can use."""
            is_point, free = id(value) in self.calls.identities.points, frame.f_code.co_freevars
            scope = {key: held for key, held in frame.f_locals.items() if is_point or key in free}
            scope = {**frame.f_globals, **scope}
            for key, kind in [item for item in scope.items() if type(item[1]) is type]:
                scope |= {f"{key}.{member}": held for member, held in vars(kind).items()}
            return next((key for key, held in scope.items() if held is value), "")

        a, b = stack[depth - 2], stack[depth - 1]
        if a is not None and b is not None:
            note(self.run, (a, b), 1)
        if self.calls.identities.are_identical(a, b, name) and a is not b:
            stack[depth - 1] = a

    def _attribute(self, frame: FrameType, stack: Stack, depth: int, _: Any) -> None:
        if is_symbol(value := stack[depth - 1]):
            stack[depth - 1] = _Attributes(lambda name: self.calls.attribute(value, name))
        elif is_class_of_symbols(value):
            note(self.run, value)

    def _match(self, frame: FrameType, stack: Stack, depth: int, _: Any) -> None:
        subject, kind, names = (stack[depth - place] for place in (3, 2, 1))
        if is_symbol(subject):
            if names or self.calls.is_instance(subject, kind) != isinstance(object(), kind):
                self.run.refuse("a pattern cannot test the type of a symbol; write isinstance")
            stack[depth - 3] = object()

    def _test(self, frame: FrameType, stack: Stack, depth: int, _: Any) -> None:
        note(self.run, stack[depth - 1])

    def _operator(self, frame: FrameType, stack: Stack, depth: int, sign: str) -> None:
        run, a, b = self.run, stack[depth - 2], stack[depth - 1]
        if sign not in ("+", "+=", "-", "-="):  # a count that only grows is no state that matters
            note(run, b)
            note(run, a if sign != "[]" else None)
        if sign in ("in", "[]"):
            self.calls.look_into(*((b, a) if sign == "in" else (a, b, "__getitem__")))
        self._has_given_a_symbol = is_symbol(b)
        if type(a) is bool and type(b) is SubclassSymbol and sign not in ("[]", "in"):
            stack[depth - 1] = b._value  # a bool answers first, as an int
        elif type(a) is mpz and is_symbol(b) and sign not in ("[]", "in"):
            # mpz raises where other types would leave the operator to the symbol.
            stack[depth - 2] = int(a) if type(b) is Symbol else constant(int(a), run, mpz)
        elif sign in _ARITHMETIC and (type(a), type(b)) in _INTEGERS:
            # Only for speed: within a trace function, Python does not report the symbol's own calls.
            with suppress(ZeroDivisionError):
                stack[depth - 2] = _Computed(_ARITHMETIC[sign](a, b))
            self._lines_left -= _LINES_OF_A_TERM
        elif sign in ("%", "%=") and type(a) is str:
            run.is_formatting = not _FAILS_FOR_SOME_VALUES.search(a)
        elif sign == "in" and type(b) is range and is_symbol(a) and b.step == 1:
            if a._kind not in (int, None):
                run.refuse("a range compares such a value with each of its members; write int(...)")
            stack[depth - 1] = (a,) if b.start <= a < b.stop else ()
        elif sign == "in" and type(a) is IntegerSymbol and type(b) in (set, frozenset, dict):
            if all(type(item) in (int, mpz, bool) for item in b):
                stack[depth - 1] = tuple(sorted(b))
        elif (is_symbol(a) or is_symbol(b)) and not _has_plain_operators(type(b if is_symbol(a) else a)):  # type: ignore[arg-type]
            run.refuse("an operator of this class is compiled code, which cannot run on symbols")

    def _open_texts(self, frame: FrameType, stack: Stack, depth: int, count: int) -> None:
        """Python itself needs a real str here. The next instruction seals what it makes of them."""
        for place in range(depth - count, depth):
            if type(text := stack[place]) is TextSymbol:
                stack[place] = repr(text)

    def _format(self, frame: FrameType, stack: Stack, depth: int, _: Any) -> None:
        if is_symbol(stack[depth - 1]):
            self.run.refuse(TEXT)


_ACTIONS: dict[str, Callable[..., None]] = {name[1:]: method for name, method in vars(_Watch).items()}


class _Attributes:
    """Stands in for a symbol while an attribute is read."""

    def __init__(self, read: Callable[[str], Any]) -> None:
        self.read = read

    def __getattribute__(self, name: str) -> Any:
        return object.__getattribute__(self, "read")(name)


class _Computed:
    """Stands in for a function, or for the left operand of an operation, whose result is known."""

    def __init__(self, result: object) -> None:
        self.result = result

    def __add__(self, other: object) -> object:
        return self.result

    __sub__ = __mul__ = __mod__ = __call__ = __add__


class _Interruption(Stop):
    def __del__(self) -> None:
        self.args[0].rearm(sys._getframe().f_back)


@lru_cache(maxsize=256)
def _has_plain_operators(kind: type) -> bool:
    """Whether no class in Python has borrowed a compiled function, such as id, as a special method."""
    members = (member for base in kind.__mro__ for name, member in vars(base).items() if name[:2] == "__")
    functions = (getattr(member, "__func__", member) for member in members)
    return all(
        type(function) is FunctionType
        or not callable(function)
        or hasattr(function, "__objclass__")
        or isinstance(getattr(function, "__self__", None), type)
        for function in functions
    ) or (
        has_known_arithmetic(kind) and kind.__module__.partition(".")[0] in ("builtins", "fracalg", "flint")
    )


def overdue(place: str) -> FracalgError:
    return TimeLimitError(f"{place}: {_clock.current().progress.expired()}; a loop may not end")


def endless_recursion(place: str) -> FracalgError:
    return LimitError(f"{place}: a recursion may not end: it is past Python's limit")
