"""Watches a traced call for what symbols cannot notice: endless loops, `is`, and caught type errors."""

from __future__ import annotations

import dis
import numbers
import sys
import time
from functools import lru_cache
from types import CodeType, FrameType, ModuleType
from typing import Any, get_args

from fracalg import _clock, limits
from fracalg.errors import FracalgError, LimitError, OperandError, TimeLimitError
from fracalg.prover.tracing.identity import looks_at_a_symbol
from fracalg.prover.tracing.run import Run, Stop, Traced, caller, is_ours, is_users, module_of, place_of

_LINES_TO_UNWIND = 10_000


class Watch:
    """A context in which every line of the traced function is counted."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._deadline = _clock.current().deadline
        self._lines_left = limits.get("trace_lines")
        self._home: FrameType | None = None
        self._unwatched: dict[int, object] = {}

    def __enter__(self) -> None:
        self._before = sys.gettrace()
        self._home = sys._getframe(1)
        sys.settrace(self._on_call)

    def __exit__(self, *_: object) -> None:
        self._home = None
        sys.settrace(self._before)

    def rearm(self, frame: FrameType | None) -> None:
        """Python drops a trace function that raises; the function may have caught what it raised."""
        frames = []
        while frame and frame is not self._home:
            frames.append(frame)
            frame = frame.f_back
        if frame:
            sys.settrace(self._on_call)
            for frame in frames:
                frame.f_trace = self._on_call(frame, "call", None)

    def _on_call(self, frame: FrameType, event: str, arg: Any) -> Any:
        if id(frame.f_globals) in self._unwatched:
            self._lines_left -= 1  # so that the limit also bounds the memory of the terms
            return None
        if is_ours(frame) or module_of(frame) == "weakref":
            self._unwatched[id(frame.f_globals)] = frame.f_globals
            return None
        frame.f_trace_opcodes = _jumps_to_itself(frame.f_code)
        return self._on_event

    def _on_event(self, frame: FrameType, event: str, arg: Any) -> Any:
        if self._run.ending:
            self._lines_left = min(self._lines_left, _LINES_TO_UNWIND)
        elif is_users(frame):
            self._run.ending = _fault(frame, arg[1] if event == "exception" else None)
            if event == "return" and isinstance(arg, Traced) and frame.f_back and is_users(frame.f_back):
                self._run.ending = self._run.ending or _identity_fault(frame.f_back, arg)
        if event in ("line", "opcode"):
            self._lines_left -= 1
            if self._lines_left < 0 or time.monotonic() > self._deadline:
                self._run.ending = self._run.ending or self._overrun(place_of(caller()))
                raise _Interruption(self)
        return self._on_event

    def _overrun(self, place: str) -> FracalgError:
        if self._lines_left < 0:
            return limits.exceeded("trace_lines", f"{place}: a loop may not end: the number of lines run")
        return overdue(place)


class _Interruption(Stop):
    def __del__(self) -> None:
        self.args[0].rearm(sys._getframe().f_back)


def overdue(place: str) -> FracalgError:
    return TimeLimitError(f"{place}: {_clock.current().progress.expired()}; a loop may not end")


def endless_recursion(place: str) -> FracalgError:
    return LimitError(f"{place}: a recursion may not end: it is past Python's limit")


def _fault(frame: FrameType, error: BaseException | None) -> FracalgError | None:
    if isinstance(error, RecursionError):
        return endless_recursion(place_of(frame))
    if isinstance(error, OperandError) and module_of(frame).startswith("fracalg."):
        return error
    # A type error may come from the symbols alone, so it shows nothing about numbers, caught or not.
    if isinstance(error, TypeError) and "NoneType" not in str(error):
        reason = f"the function cannot run on symbols: {type(error).__name__}: {error}"
        return OperandError(f"{place_of(frame)}: {reason}")
    return _identity_fault(frame)


def _identity_fault(frame: FrameType, returned: Traced | None = None) -> FracalgError | None:
    if looks_at_a_symbol(frame, returned):
        reason = "`is`, id() and type() look at objects, not values; write == or !="
        return OperandError(f"{place_of(frame)}: {reason}")
    return None


def asks_for_a_number(frame: FrameType) -> bool:
    """Whether the function is at an isinstance, or a class pattern, that names a type of numbers."""
    if module_of(frame) == "abc" and frame.f_back:
        frame = frame.f_back
    if not is_users(frame):
        return False
    scope = {**frame.f_builtins, **frame.f_globals, **frame.f_locals}
    named: list[Any] = []
    for name, is_attribute in _names_in_class_test(frame.f_code, frame.f_lasti):
        holder = named[-1] if is_attribute and named else None
        named.append(vars(holder).get(name) if isinstance(holder, ModuleType) else scope.get(name))
    kinds = (kind for item in named for kind in (item if type(item) is tuple else get_args(item) or [item]))
    return any(type in type(kind).__mro__ and issubclass(kind, numbers.Number) for kind in kinds)


@lru_cache(maxsize=1024)
def _names_in_class_test(code: CodeType, offset: int) -> list[tuple[str, bool]]:
    """Those loaded within the source of the instruction at this offset, and whether each is an attribute."""

    def span(item: dis.Instruction) -> tuple[tuple[int, int], tuple[int, int]]:
        line, end_line, column, end_column = (part or 0 for part in item.positions or [0] * 4)
        return (line, column), (end_line, end_column)

    earlier = [item for item in dis.get_instructions(code) if item.offset <= offset]
    start, end = span(earlier[-1])
    inside = [item for item in earlier if start <= span(item)[0] and span(item)[1] <= end]
    if not any(item.opname == "MATCH_CLASS" or item.argval == "isinstance" for item in inside):
        return []
    return [(item.argval, item.opname == "LOAD_ATTR") for item in inside if isinstance(item.argval, str)]


@lru_cache(maxsize=1024)
def _jumps_to_itself(code: CodeType) -> bool:
    """As `while True: pass` on one line does, which never starts a new line."""
    return any("JUMP" in item.opname and item.argval == item.offset for item in dis.get_instructions(code))
