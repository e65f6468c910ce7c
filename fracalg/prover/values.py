"""The values of counterexamples. They lie in QQ, in GF(p), or in a simple extension of one of those."""

from __future__ import annotations

import fractions
import math
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

from fracalg import _clock, limits
from fracalg.fractions import QQ
from fracalg.rings import GF, Element, Field
from fracalg.rings.extensions import Extension, simple_extension
from fracalg.terms import graph
from fracalg.terms.evaluation import power
from fracalg.terms.graph import Term
from fracalg.terms.integers import as_power
from fracalg.terms.printing import to_text


def prime_field(characteristic: int) -> Field[Any]:
    return GF(characteristic) if characteristic else QQ


def lies_in(field: Any, order: int) -> bool:
    """Whether this is a subfield of the field with so many elements."""
    prime, degree = as_power(order)
    base = field.base if isinstance(field, Extension) else field
    return base is GF(prime) and not degree % field.degree


def require_modest(bits: int) -> None:
    # Python's own fractions are slow long before GMP's are, and nobody reads a longer value.
    limits.require("integer_bits", bits * 200, "200 times the size of a counterexample's value")


class Bounded:
    """A field as an algebra that refuses to make values that are too long to show."""

    def __init__(self, field: Field[Any]) -> None:
        self.field = field
        self.from_int, self.neg = field.from_int, field.neg

    def raw_sum(self, values: Sequence[Any]) -> Any:
        return reduce(lambda a, b: self._modest(self.field.add(a, b)), values)

    def raw_product(self, values: Sequence[Any]) -> Any:
        return reduce(self._multiply, values)

    def exact_div(self, a: Any, b: Any) -> Any:
        return self._modest(self.field.exact_div(a, b))

    def pow(self, a: Any, exponent: int) -> Any:
        if self.field.characteristic or not exponent:
            _clock.allow(exponent.bit_length() * (1 + self.field.characteristic.bit_length() // 256) ** 2)
            return self.field.pow(a, exponent)
        return power(a, exponent, self._multiply)

    def _multiply(self, a: Any, b: Any) -> Any:
        return self._modest(self.field.mul(a, b))

    def _modest(self, a: Any) -> Any:
        if not self.field.characteristic and (bits := self.field.size(a)) > 1000:
            require_modest(bits)
            _clock.allow(bits)
        return a

    def __str__(self) -> str:
        return str(self.field)


def _taking_numbers(name: str) -> Callable[..., Any]:
    def operator(self: Value, *operands: Any) -> Any:
        field = self.parent
        if name != "__pow__":
            operands = tuple(field(x) if isinstance(x, int | fractions.Fraction) else x for x in operands)
        result = getattr(Element, name)(self, *operands)
        return Value(field, result.raw) if getattr(result, "parent", None) is field else result

    return operator


class Value(Element):
    """An element that takes any integer or fraction as its residue, so that `x == -1` holds modulo p."""

    __slots__ = ()

    __add__, __radd__, __mul__, __rmul__ = map(
        _taking_numbers, ["__add__", "__radd__", "__mul__", "__rmul__"]
    )
    __sub__, __rsub__, __neg__, __pow__ = map(_taking_numbers, ["__sub__", "__rsub__", "__neg__", "__pow__"])
    __truediv__, __rtruediv__, __eq__ = map(_taking_numbers, ["__truediv__", "__rtruediv__", "__eq__"])
    __hash__ = Element.__hash__
    field = Element.parent

    def to_term(self) -> Term:
        return _in_powers(coefficients(self.parent, self.raw), getattr(self.parent, "generator", ""))

    def __reduce__(self) -> tuple[Any, ...]:
        return as_value, (self.parent.wrap(self.raw),)


def as_value(element: Any) -> Any:
    """What a user gets: a fractions.Fraction for an element of QQ, and a Value for any other."""
    if element.parent is QQ:
        return fractions.Fraction(element.numerator, element.denominator)
    return Value(element.parent, element.raw)


def value_to_text(value: Any) -> str:
    return (
        str(value)
        if isinstance(value, Value)
        else to_text(graph.rational(value.numerator, value.denominator))
    )


def coefficients(field: Field[Any], raw: Any) -> list[Any]:
    """Those of the powers of the generator, as rational numbers."""
    if isinstance(field, Extension):
        return list(map(field.base.as_rational, field.coefficients(raw)))
    return [field.as_rational(raw)]


def whole_coefficients(field: Field[Any], polynomial: Sequence[Any]) -> list[int]:
    """Those of a monic polynomial over a prime field, with their denominators cleared."""
    numbers = list(map(field.as_rational, polynomial))
    scale = math.lcm(*(int(number.denominator) for number in numbers))
    return [int(number * scale) for number in numbers]


def equation(field: Extension) -> str:
    return f"{to_text(_in_powers(whole_coefficients(field.base, field.modulus), field.generator))} = 0"


def _in_powers(numbers: Sequence[Any], generator: str) -> Term:
    addends = []
    for exponent, number in reversed(list(enumerate(numbers))):
        if number:
            term = graph.polynomial([([(graph.variable(generator), exponent)], abs(int(number.numerator)))])
            term = (
                term if number.denominator == 1 else graph.divide(term, graph.number(int(number.denominator)))
            )
            addends.append(graph.negate(term) if number < 0 else term)
    return graph.add(*addends)


class NumberField:
    """How pickles of the first release name a field. They call it with the coefficients of a value."""

    def __init__(self, characteristic: int, modulus: Sequence[int], generator: str) -> None:
        base = prime_field(characteristic)
        polynomial = list(map(base.from_int, modulus))
        self.domain = simple_extension(base, polynomial, generator) if len(modulus) > 2 else base

    def __call__(self, *numbers: Any) -> Any:
        field = self.domain
        return as_value(field.sum(field(c) * field.gens[0] ** k if k else c for k, c in enumerate(numbers)))
