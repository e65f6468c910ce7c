"""Coq text for numbers, lists and the data of the checker in logic.v."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")

_LONGEST_RUN = 200
_DECIMAL_BITS = 40
_READABLE_BITS = 1024


def numeral(value: int) -> str:
    """Coq reads long numbers much sooner in hexadecimal."""
    text = str(value) if value.bit_length() <= _DECIMAL_BITS else hex(value)
    return f"({text})" if value < 0 else text


def readable(value: int) -> str:
    """A natural number of a statement: decimal for as long as Coq reads that in good time."""
    return str(value) if value.bit_length() <= _READABLE_BITS else hex(value)


def boolean(value: object) -> str:
    return "true" if value else "false"


def runs(items: Sequence[T]) -> list[Sequence[T]]:
    """A long list, sum or product is written as several short ones, to spare Coq's stack."""
    return [items[start : start + _LONGEST_RUN] for start in range(0, len(items) or 1, _LONGEST_RUN)]


def listing(items: Iterable[object], separator: str = "; ") -> str:
    return balanced("app", [f"[{separator.join(run)}]" for run in runs([*map(str, items)])])


def balanced(operator: str, operands: Sequence[str]) -> str:
    if len(operands) == 1:
        return operands[0]
    middle = len(operands) // 2
    return f"({operator} {balanced(operator, operands[:middle])} {balanced(operator, operands[middle:])})"


def from_left(operator: str, operands: Sequence[str]) -> str:
    first, *rest = operands
    return f"({operator} " * len(rest) + first + "".join(f" {operand})" for operand in rest)


def from_right(operator: str, operands: Sequence[str]) -> str:
    *rest, last = operands
    return "".join(f"({operator} {operand} " for operand in rest) + last + ")" * len(rest)


def raised(base: str, exponent: int) -> str:
    return f"(Pow {base} {numeral(exponent)})"
