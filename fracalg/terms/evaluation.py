"""The value of a term in any algebra: a domain, residues, polynomials, or a structure of the user's."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import Any, Protocol, TypeVar

from fracalg import _clock
from fracalg.errors import DivisionByZeroError, InputError
from fracalg.terms import graph
from fracalg.terms.graph import Term
from fracalg.terms.printing import abbreviate

T = TypeVar("T")


class Algebra(Protocol):
    """The operations on values, by the names that domains give them. Values compare with ==.

    Only those are asked for that the terms use. Negation and division are `neg` and `exact_div`, and the
    latter raises ZeroDivisionError.
    """

    def from_int(self, n: int, /) -> Any: ...

    def raw_sum(self, values: Sequence[Any], /) -> Any: ...

    def raw_product(self, values: Sequence[Any], /) -> Any: ...

    def pow(self, a: Any, exponent: int, /) -> Any: ...


class Rationals:
    """Python's integers and fractions. `check` hears the bits of each value, and may raise to refuse it."""

    def __init__(self, check: Callable[[int], object]) -> None:
        self.check = check

    def from_int(self, n: Any) -> Any:
        self.check(max(n.numerator.bit_length(), n.denominator.bit_length()))
        return n

    def raw_sum(self, values: Sequence[Any]) -> Any:
        return reduce(lambda a, b: self.from_int(a + b), values)

    def neg(self, a: Any) -> Any:
        return -a

    def raw_product(self, values: Sequence[Any]) -> Any:
        return reduce(lambda a, b: self.from_int(a * b), values)

    def pow(self, a: Any, exponent: int) -> Any:
        self.check((max(abs(a.numerator), a.denominator).bit_length() - 1) * exponent)
        return self.from_int(a**exponent)

    def exact_div(self, a: Any, b: Any) -> Any:
        from fractions import Fraction  # slow to load, and seldom needed

        return self.from_int(Fraction(a, b))


class ZeroDivisorError(DivisionByZeroError):
    """Within the package, `divisor` tells which subterm was zero."""

    divisor: Term


def apply(algebra: Algebra, term: Term, args: Sequence[Any]) -> Any:
    """The value or truth of one node, from those of its arguments."""
    op = term.op
    if op == graph.PRODUCT:
        return algebra.raw_product(args)
    if op == graph.SUM:
        return algebra.raw_sum(args)
    if op == graph.NUMBER:
        return algebra.from_int(term.value)
    if op == graph.POWER and term.value >= 0:
        return algebra.pow(args[0], term.value)
    if op in graph.RELATIONS:
        return bool(args[0] == args[1]) == (op == graph.EQUAL)
    if op in graph.FORMULAS:
        return all(args) if op == graph.AND else any(args)
    return _in_a_field(algebra, term, args)


def _in_a_field(field: Any, term: Term, args: Sequence[Any]) -> Any:
    if term.op == graph.NEGATION:
        return field.neg(args[0])
    if (divisor := graph.divisor_of(term)) is None:
        raise InputError(f"{abbreviate(term)} has no value here")
    try:
        if term.op == graph.QUOTIENT:
            return field.exact_div(*args)
        return field.pow(field.exact_div(field.from_int(1), args[0]), -term.value)
    except ZeroDivisionError:
        reason = "" if divisor is graph.number(0) else f": {abbreviate(divisor)} is zero in {field}"
        error = ZeroDivisorError(f"division by zero{reason}")
        error.divisor = divisor
        raise error from None


def evaluate(algebra: Algebra, subterms: Iterable[Term], values: dict[Term, Any]) -> dict[Term, Any]:
    """Add each subterm to `values`, which has the variables. Arguments come before their holders."""
    for count, term in enumerate(subterms):
        if term not in values:
            if not count & 63:
                _clock.allow()
            values[term] = apply(algebra, term, [values[arg] for arg in term.args])
    return values


def value_of(algebra: Algebra, root: Term, values: dict[Term, Any]) -> Any:
    """Evaluates only what `values` lacks, and keeps it there for the next call."""
    if root not in values:
        evaluate(algebra, graph.walk([root], lambda term: term not in values), values)
    return values[root]


def power(
    base: T, exponent: int, multiply: Callable[[T, T], T], check: Callable[..., object] | None = None
) -> T:
    """Square and multiply, for a positive exponent.

    Before each squaring, `check(value, squarings left)` may raise to refuse what is coming.
    """
    result, bits = base, bin(exponent)[3:]
    for done, bit in enumerate(bits):
        if check:
            check(result, len(bits) - done)
        result = multiply(result, result)
        if bit == "1":
            result = multiply(result, base)
    return result
