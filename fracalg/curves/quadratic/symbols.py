"""What a traced function gets for a coordinate over GF(p^2), unless it asks for a tuple."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import Any

from fracalg.curves.quadratic.pairs import Pair
from fracalg.prover.tracing.run import ZERO, Run
from fracalg.prover.tracing.symbols import (
    Compound,
    Opaque,
    argument,
    has_known_arithmetic,
    is_reduced,
    read_exponent,
    refusal,
    term_of,
)

_PARTS = "a coordinate is an element of the field or a tuple of two values, and cannot be both"


def _operators(name: str) -> tuple[Callable[..., Any], Callable[..., Any]]:
    compute = getattr(operator, name)

    def apply(self: PairSymbol, other: Any, order: int) -> Any:
        if (operand := self._operand(other)) is None:
            return self._leave_to(other, f"__r{name}__" * (order > 0), name)
        return self._made(compute(*(self._pair, operand)[::order]))

    return lambda self, other: apply(self, other, 1), lambda self, other: apply(self, other, -1)


class PairSymbol(Compound):
    """An element of the field. Whatever looks for its parts makes the trace start again, on tuples."""

    __slots__ = ("_pair",)

    def __init__(self, run: Run, pair: Pair) -> None:
        self._run, self._term, self._pair = run, ZERO, pair

    @property
    def _parts(self) -> tuple[Any, ...]:
        return tuple(self._pair)

    def _made(self, pair: Pair) -> PairSymbol:
        run = self._run
        re, im = (argument(term_of(part, run) or self._reject(part), run) for part in pair)
        return PairSymbol(run, Pair(re, im, pair.modulus))

    def _operand(self, other: Any) -> Pair | None:
        if self._is_symbol(other):
            return other._pair if isinstance(other, PairSymbol) else None
        if isinstance(other, tuple | list):
            self._run.refuse(_PARTS, True)
        is_number = has_known_arithmetic(other) and hasattr(type(other), "__truediv__")
        return self._pair.like(other) if is_number and not isinstance(other, float | complex) else None

    __add__, __radd__ = _operators("add")
    __sub__, __rsub__ = _operators("sub")
    __mul__, __rmul__ = _operators("mul")
    __truediv__, __rtruediv__ = _operators("truediv")

    def __neg__(self) -> PairSymbol:
        return self._made(-self._pair)

    def __pos__(self) -> PairSymbol:
        return self

    def __pow__(self, exponent: Any, modulus: object = None) -> PairSymbol:
        if modulus is not None:
            self % modulus
        return self._made(self._pair ** read_exponent(exponent, self._run))

    def __eq__(self, other: object) -> Any:
        if (operand := self._operand(other)) is None:
            return self._leave_to(other, "__eq__")
        self._run.reading.reduces_constants |= not is_reduced(other, self._run)
        return self._pair == operand

    def __repr__(self) -> str:
        return repr(self._pair)

    def __bool__(self) -> bool:
        return bool(self._pair)

    __hash__ = Opaque.__hash__
    __iter__ = __len__ = __getitem__ = __contains__ = refusal(_PARTS, True)


Sequence.register(PairSymbol)  # so that a pattern asks for its length
