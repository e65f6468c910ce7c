"""Text for the data types of the checker in logic.v."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from fracalg.terms.integers import integer_to_text

_LONGEST_LIST = 100
_LARGEST_DECIMAL = 1 << 40


def numeral(value: int) -> str:
    """Coq reads long numbers much sooner in hexadecimal."""
    text = integer_to_text(value) if abs(value) < _LARGEST_DECIMAL else hex(value)
    return f"({text})" if value < 0 else text


def boolean(value: object) -> str:
    return "true" if value else "false"


def listing(items: Iterable[object], separator: str = "; ") -> str:
    """A long list is written as a tree of short ones, to spare Coq's stack."""
    texts = [str(item) for item in items]
    starts = range(0, len(texts) or 1, _LONGEST_LIST)
    return balanced("app", [f"[{separator.join(texts[start : start + _LONGEST_LIST])}]" for start in starts])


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
