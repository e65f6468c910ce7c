"""Readings of a clock, so that a function may time itself. A comparison of one is a choice."""

from __future__ import annotations

import operator
import time
from collections.abc import Callable
from typing import Any

from fracalg.prover.tracing.run import ZERO, Run
from fracalg.prover.tracing.symbols import Opaque

CLOCKS = [
    getattr(time, name + unit)
    for name in ("time", "perf_counter", "monotonic", "process_time")
    for unit in ("", "_ns")
]
_TIME = "a time can be stored, shown and compared, but no value may depend on it"


def _operators(plain: Callable[[Any, Any], Any]) -> tuple[Callable[..., Any], Callable[..., Any]]:
    def apply(self: TimeSymbol, other: Any, order: int) -> Any:
        run = other._run if self._run.finished and type(other) is TimeSymbol else self._run
        number = other._value if type(other) is TimeSymbol else other
        if not run.finished and type(number) not in (int, float):
            run.refuse(_TIME)
        value = plain(*(self._value, number)[::order])
        if run.finished:
            return value
        return (
            run.choose("a time passes a test", "a time fails a test")
            if type(value) is bool
            else TimeSymbol(run, value)
        )

    return lambda self, other: apply(self, other, 1), lambda self, other: apply(self, other, -1)


class TimeSymbol(Opaque):
    """One that the function keeps, as in a total, gives plain numbers once the run is over."""

    __slots__ = ("_kind", "_value")

    def __init__(self, run: Run, value: float) -> None:
        self._run, self._term, self._kind, self._value = run, ZERO, type(value), value

    __add__, __radd__ = _operators(operator.add)
    __sub__, __rsub__ = _operators(operator.sub)
    __mul__, __rmul__ = _operators(operator.mul)
    __lt__, __gt__ = _operators(operator.lt)
    __le__, __ge__ = _operators(operator.le)

    def __truediv__(self, other: Any) -> Any:
        """Only by a plain number, since a time can be zero."""
        return (
            self * (1 / other)
            if type(other) in (int, float) or self._run.finished
            else self._run.refuse(_TIME)
        )

    def __round__(self, digits: Any = None) -> Any:
        return (
            round(self._value, digits)
            if self._run.finished
            else TimeSymbol(self._run, round(self._value, digits))
        )

    def __float__(self) -> float:
        if not (self._run.finished or self._run.is_formatting):
            self._run.refuse(_TIME)
        self._run.has_loose_text = True
        return float(self._value)

    def __format__(self, spec: str) -> str:
        self._run.has_loose_text = True
        return format(self._value, spec)

    def __repr__(self) -> str:
        return format(self)
