"""The polynomials of one search, with what elimination needs: known factors, and pseudo-division."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from contextlib import suppress
from functools import reduce
from operator import neg
from typing import Any, NamedTuple

from fracalg import _clock, limits
from fracalg._flint import polynomials as guarded
from fracalg.errors import LimitError

Polynomial = Any

# FLINT factors densely, so memory grows with the degree.
_LARGEST_FACTORED_DEGREE = 2_000


class Factor(NamedTuple):
    """A factor in canonical form; its key identifies it."""

    key: Hashable
    body: Polynomial
    exponent: int


class Polynomials:
    """An algebra in v1..vn over the integers or modulo a prime. Variables are numbered from 0."""

    raw_sum = staticmethod(guarded.total)
    multiply = staticmethod(guarded.product)
    pow = staticmethod(guarded.power)
    neg = staticmethod(neg)

    def __init__(self, count: int, characteristic: int) -> None:
        self.count = max(count, 1)
        self.characteristic = characteristic
        self.context = guarded.context(self.count, characteristic)
        _clock.allow(self.count**2)
        self.variables = self.context.gens()
        self.zero, self.one = self.from_int(0), self.from_int(1)
        self._factorisations: dict[Hashable, tuple[int, list[Factor]]] = {}

    def from_int(self, n: int, /) -> Polynomial:
        return guarded.constant(self.context, n)

    def raw_product(self, factors: Iterable[Polynomial], /) -> Polynomial:
        return reduce(self.multiply, factors, self.one)

    def factor(self, polynomial: Polynomial) -> tuple[int, list[Factor]]:
        """The constant and the factors of a non-zero polynomial; irreducible unless it is past a limit."""
        if polynomial.is_constant():
            return int(polynomial.leading_coefficient()), []
        key = guarded.key(polynomial)
        if key not in self._factorisations:
            constant, found = _factors(polynomial)
            factors = [
                Factor(key if body is polynomial else guarded.key(body), body, exponent)
                for body, exponent in found
            ]
            self._factorisations[key] = int(constant), factors
        return self._factorisations[key]

    def initial(self, polynomial: Polynomial, variable: int, degree: int) -> Polynomial:
        """The coefficient of the highest power of a variable."""
        return polynomial // self.variables[variable] ** degree

    def pseudo_divide(
        self, dividend: Polynomial, divisor: Polynomial, variable: int
    ) -> tuple[int, Polynomial, Polynomial]:
        """k, q and r of lower degree in the variable, with initial^k dividend = q divisor + r."""
        x, low = self.variables[variable], int(divisor.degrees()[variable])
        initial, tail = divmod(divisor, x**low)
        if tail.is_zero() and initial.is_one():
            return 0, dividend // divisor, dividend % divisor
        count, quotient = 0, self.zero
        while (degree := int(dividend.degrees()[variable])) >= low:
            limits.require("terms", (degree - low) // low, "the size of a quotient of polynomials")
            _clock.allow(len(dividend) * len(initial))
            lead, rest = divmod(dividend, x**degree)
            part = exact_quotient(lead, initial)
            if part is None:
                count += 1
                part, rest, quotient = lead, self.multiply(rest, initial), self.multiply(quotient, initial)
            part = part * x ** (degree - low)
            quotient = quotient + part
            dividend = rest - self.multiply(part, tail)
        return count, quotient, dividend


def _factors(polynomial: Polynomial) -> tuple[Any, list[tuple[Polynomial, int]]]:
    if can_factor(polynomial) or can_factor(polynomial / polynomial.term_content()):
        with suppress(LimitError):
            return guarded.factor(polynomial)
    constant, variables = guarded.factor(monomial := polynomial.term_content())
    return constant, [*variables, (polynomial / monomial, 1)]


def can_factor(polynomial: Polynomial) -> bool:
    return int(polynomial.total_degree()) <= _LARGEST_FACTORED_DEGREE


def exact_quotient(dividend: Polynomial, divisor: Polynomial) -> Polynomial | None:
    """None also where the degree is too high to try."""
    return guarded.quotient(dividend, divisor) if len(divisor) == 1 or can_factor(dividend) else None


def variables_in(polynomial: Polynomial) -> list[int]:
    return [number for number, degree in enumerate(polynomial.degrees()) if degree > 0]
