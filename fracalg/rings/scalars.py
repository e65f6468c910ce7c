"""Numbers of other libraries, read exactly, and the advice for what is not exact."""

from __future__ import annotations

import math
import numbers
import operator
import sys
from typing import Any

from gmpy2 import mpq, mpz

from fracalg import limits
from fracalg.errors import InputError, OperandError


def exact_number(value: Any) -> Any:
    """An mpz for a value of an integer type, an mpq for one of a rational type, else None."""
    kind = type(value)
    if kind is int or kind is mpz:
        return mpz(value)
    if isinstance(value, numbers.Integral):
        return mpz(int(value))
    if isinstance(value, numbers.Rational):
        return mpq(int(value.numerator), int(value.denominator))
    if _is_instance(value, "flint", "fmpz"):
        return mpz(int(value))
    if _is_instance(value, "flint", "fmpq"):
        return mpq(int(value.p), int(value.q))
    if _is_instance(value, "decimal", "Decimal"):
        return _from_decimal(value)
    return None


def comparable_number(value: Any) -> Any:
    """For comparisons alone: floats count at their exact value, and what is not finite as a float."""
    if _is_instance(value, "decimal", "Decimal") and not value.is_finite():
        return math.nan if value.is_nan() else float(value)
    if isinstance(value, complex) and value.imag == 0:
        value = value.real
    if isinstance(value, float):
        return mpq(*value.as_integer_ratio()) if math.isfinite(value) else value
    return exact_number(value)


def _is_instance(value: object, module: str, name: str) -> bool:
    # No value can come from a library that was never imported.
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _from_decimal(value: Any) -> Any:
    if not value.is_finite():
        raise InputError(f"the Decimal {value} is not a rational number")
    negative, digits, exponent = value.as_tuple()
    limits.require("integer_bits", abs(exponent) * 10 // 3, "the size of this Decimal")
    return mpz("".join(map(str, digits))) * mpq(10) ** exponent * (-1 if negative else 1)


def refuse_float(value: Any) -> None:
    """Raise, with advice, if the value is of a floating-point type."""
    if not isinstance(value, numbers.Complex) or isinstance(value, numbers.Rational):
        return
    advice = "write the fraction, as in QQ(1, 2)"
    if isinstance(value, float) and math.isfinite(value):
        from fractions import Fraction

        near = Fraction(value).limit_denominator(10**6)
        advice = f'write QQ("{float(value)!r}")'
        if float(near) == value and abs(value) < 1e18:
            advice = f"write QQ({near.numerator}, {near.denominator})"
    raise OperandError(
        f"the {type(value).__name__} {value} is not exact: {advice}. "
        "In Python 1/2 is a float, so write x/2 for 1/2 * x"
    )


def caret_error() -> OperandError:
    return OperandError("^ is exclusive or in Python: write ** for a power, as in x**2")


def integer_exponent(value: Any) -> int:
    if type(value) is not int:
        number = exact_number(value)
        if number is None and hasattr(value, "__index__"):
            number = operator.index(value)
        if number is None or number.denominator != 1:
            shown = value if isinstance(value, numbers.Number) else f"a {type(value).__name__}"
            raise OperandError(f"an exponent must be an integer, not {number or shown!s:.60}")
        value = int(number)
    if value.bit_length() > 64:
        limits.require("exponent_bits", value.bit_length(), "this exponent")
    return int(value)


def require_power_size(magnitude: Any, exponent: int) -> None:
    """Refuse a power of an integer of this magnitude before GMP aborts on it."""
    if magnitude > 1:
        bits = magnitude.bit_length()
        logarithm = math.log2(int(magnitude)) if bits < 64 else bits
        size = math.ceil(logarithm * 64) * abs(exponent) // 64
        limits.require("integer_bits", size, "the size of this power")
