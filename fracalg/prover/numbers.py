"""Exact values for counterexamples: rationals, and elements of Q(t) or GF(p)(t) for an algebraic t."""

from __future__ import annotations

import fractions
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from fracalg import limits
from fracalg.errors import DivisionByZeroError
from fracalg.terms import graph
from fracalg.terms.graph import Term
from fracalg.terms.printing import to_text

Rational = int | fractions.Fraction
Value = Any  # a fractions.Fraction in the field of rationals, and a Number in any other


@dataclass(frozen=True)
class NumberField:
    """The prime field with a root, named `generator`, of the irreducible `modulus` (constant term first)."""

    characteristic: int = 0
    modulus: tuple[int, ...] = (0, 1)
    generator: str = "α"

    @property
    def degree(self) -> int:
        return len(self.modulus) - 1

    def __call__(self, *coefficients: Rational) -> Value:
        """The element with these coefficients of the powers of the generator."""
        if self.characteristic == 0 and self.degree == 1:
            return fractions.Fraction(*coefficients)
        return Number(self, self.polynomial(coefficients))

    def __reduce__(self) -> tuple[Any, ...]:
        return NumberField, (self.characteristic, self.modulus, self.generator)

    def polynomial(self, coefficients: Sequence[Rational]) -> Any:
        """FLINT's polynomial over the prime field."""
        return self._polynomials(coefficients)

    @cached_property
    def _polynomials(self) -> Callable[[Sequence[Rational]], Any]:
        import flint

        if not self.characteristic:
            return lambda values: flint.fmpq_poly([flint.fmpq(c.numerator, c.denominator) for c in values])
        p, ring = self.characteristic, flint.fmpz_mod_poly_ctx(self.characteristic)
        return lambda values: ring([c.numerator * pow(c.denominator, -1, p) for c in values])

    @cached_property
    def modulus_polynomial(self) -> Any:
        return self.polynomial(self.modulus)

    def equation(self) -> str:
        """What defines the generator."""
        return f"{to_text(_in_powers(self.modulus, self.generator))} = 0"


class Number:
    """An element of a NumberField other than the rationals."""

    __slots__ = ("field", "polynomial")

    def __init__(self, field: NumberField, polynomial: Any) -> None:
        self.field = field
        reduced = polynomial.degree() < field.degree
        self.polynomial = polynomial if reduced else polynomial % field.modulus_polynomial

    def _operand(self, other: Any) -> Any:
        if isinstance(other, Number):
            return other.polynomial if other.field is self.field or other.field == self.field else None
        return self.field.polynomial([other]) if isinstance(other, Rational) else None

    def _apply(self, other: Any, operation: Callable[[Any, Any], Any]) -> Any:
        operand = self._operand(other)
        return NotImplemented if operand is None else Number(self.field, operation(self.polynomial, operand))

    def _inverse(self, polynomial: Any) -> Any:
        common, inverse, _ = polynomial.xgcd(self.field.modulus_polynomial)
        if not common.is_one():
            raise DivisionByZeroError("division by zero")
        return inverse

    def __add__(self, other: Any) -> Any:
        return self._apply(other, lambda a, b: a + b)

    def __sub__(self, other: Any) -> Any:
        return self._apply(other, lambda a, b: a - b)

    def __rsub__(self, other: Any) -> Any:
        return self._apply(other, lambda a, b: b - a)

    def __mul__(self, other: Any) -> Any:
        return self._apply(other, lambda a, b: a * b)

    def __truediv__(self, other: Any) -> Any:
        return self._apply(other, lambda a, b: a * self._inverse(b))

    def __rtruediv__(self, other: Any) -> Any:
        return self._apply(other, lambda a, b: b * self._inverse(a))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Number:
        return Number(self.field, -self.polynomial)

    def __pow__(self, exponent: int) -> Number:
        base, result = self if exponent >= 0 else 1 / self, self.field(1)
        for bit in bin(abs(exponent))[2:]:
            require_modest(2 * size_in_bits(result))
            result = result * result * base if bit == "1" else result * result
        return Number(self.field, result.polynomial)

    def __bool__(self) -> bool:
        return not self.polynomial.is_zero()

    def __eq__(self, other: object) -> bool:
        operand = self._operand(other)
        return NotImplemented if operand is None else bool(operand == self.polynomial)

    def __hash__(self) -> int:
        found = coefficients(self)
        return hash(found[0] if len(found) == 1 else found)

    def __int__(self) -> int:
        first, *others = coefficients(self)
        if others or first.denominator != 1:
            raise ValueError(f"{self} is not an integer")
        return int(first)

    def __reduce__(self) -> tuple[Any, ...]:
        return self.field, coefficients(self)

    def __str__(self) -> str:
        return value_to_text(self)

    __repr__ = __str__


def coefficients(value: Value) -> tuple[Rational, ...]:
    """Those of the powers of the generator; at least the constant one."""
    if not isinstance(value, Number):
        return (value,)
    found = value.polynomial.coeffs()
    if value.field.characteristic:
        return tuple(map(int, found)) or (0,)
    return tuple(fractions.Fraction(int(c.p), int(c.q)) for c in found) or (0,)


def size_in_bits(value: Value) -> int:
    """About how much a product grows by this factor: nothing for 0, 1 and -1, or in a finite field."""
    if not isinstance(value, Number):
        return int(max(abs(value.numerator), value.denominator) - 1).bit_length()
    if value.field.characteristic:
        return 0
    bits = value.polynomial.numer().height_bits() + value.polynomial.denom().bit_length()
    return int(bits * value.field.degree)


def require_modest(bits: int) -> None:
    # Python's own fractions are slow long before GMP's are, and nobody reads a longer value.
    limits.require("integer_bits", bits * 200, "200 times the size of a counterexample's value")


def bounded_power(base: Value, exponent: int) -> Value:
    if exponent == 1:
        return base
    if not isinstance(base, Number):
        require_modest(size_in_bits(base) * abs(exponent))
    return base**exponent


def value_to_text(value: Value) -> str:
    generator = value.field.generator if isinstance(value, Number) else ""
    return to_text(_in_powers(coefficients(value), generator))


def _in_powers(values: Sequence[Rational], generator: str) -> Term:
    addends = []
    for exponent, value in reversed(list(enumerate(values))):
        if value:
            term = graph.polynomial([([(graph.variable(generator), exponent)], abs(value.numerator))])
            term = term if value.denominator == 1 else graph.divide(term, graph.number(value.denominator))
            addends.append(graph.negate(term) if value < 0 else term)
    return graph.add(*addends)
