"""What a rational number offers beyond the four operations, as fractions.Fraction does."""

from __future__ import annotations

import fractions
import math
import re
from typing import Any

from gmpy2 import mpq, mpz

from fracalg.errors import InputError
from fracalg.rings import ZZ
from fracalg.rings.conversion import unify
from fracalg.rings.scalars import integer_exponent

_FORMAT = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ]?)(?P<no_negative_zero>z?)(?P<alternate>#?)"
    r"(?P<zeros>0?)(?P<width>[0-9]{0,6})(?P<group>[,_]?)"
    r"(?:(?:\.(?P<precision>[0-9]{1,7}))?(?P<style>[eEfFgG%]))?",
    re.DOTALL,
)


def floor_division(a: Any, b: Any, part: int | None) -> Any:
    """a // b, a % b, or both."""
    found = unify(a, b)
    if found is None or found[0] is not ZZ.fraction_field():
        return NotImplemented
    _, a, b = found
    whole = math.floor(a / b)
    both = whole, a - whole * b
    return both if part is None else both[part]


def rounded(value: Any, digits: int | None) -> Any:
    """Halves go to the even neighbour."""
    if digits is None:
        return int(round(mpq(*value.as_integer_ratio())))  # noqa: RUF046
    scale = value.parent(10) ** digits
    return round(value * scale) / scale


def closest(value: Any, max_denominator: int) -> Any:
    bound = integer_exponent(max_denominator) if type(max_denominator) is not int else max_denominator
    if bound < 1:
        raise InputError("max_denominator must be at least 1")
    return value.parent(fractions.Fraction(value).limit_denominator(bound))


def formatted(value: Any, spec: str) -> str:
    """The format specifications of fractions.Fraction, rounded exactly, and "latex"."""
    if spec == "latex":
        return str(value.latex())
    found = _FORMAT.fullmatch(spec)
    if found is None:
        raise InputError(f"{spec!r} is not a format for a rational number")
    if found["style"]:
        precision = int(found["precision"] or 6)
        whole, tail = _decimal(abs(value), found["style"], precision, bool(found["alternate"]))
    else:
        above, below = value.parent.parts(abs(value))
        whole = str(above)
        tail = f"/{_grouped(str(below), found['group'])}" if below > 1 or found["alternate"] else ""
    vanishes = found["no_negative_zero"] and not re.split("[eE]", whole + tail)[0].strip("0.%")
    sign = "-" if value < 0 and not vanishes else found["sign"].strip("-")
    width = int(found["width"] or 0)
    if found["zeros"] and not found["align"]:
        room = width - len(sign) - len(tail)
        whole = whole.zfill(room - (room - 1) // 4 if found["group"] else room)
    body, fill = _grouped(whole, found["group"]) + tail, found["fill"] or found["zeros"] or " "
    if found["align"] == "=":
        return sign + body.rjust(width - len(sign), fill)
    return format(sign + body, f"{fill}{found['align'] or '>'}{width or ''}")


def _grouped(digits: str, separator: str) -> str:
    first = len(digits) % 3 or 3
    return separator.join([digits[:first], *(digits[k : k + 3] for k in range(first, len(digits), 3))])


def _decimal(value: Any, style: str, precision: int, keep_point: bool) -> tuple[str, str]:
    """The digits before the point, and all that follows them."""
    ten, suffix = value.parent(10), ""
    if style == "%":
        value, suffix = value * 100, "%"
    elif style not in "fF":
        precision = max(precision, 1) - 1 if style in "gG" else precision
        exponent = _exponent(value, precision)
        if style in "gG" and -4 <= exponent <= precision:
            precision -= exponent
        else:
            value, suffix = value / ten**exponent, f"{'E' if style.isupper() else 'e'}{exponent:+03d}"
    digits = str(mpz(round(value * ten**precision))).zfill(precision + 1)
    whole, decimals = digits[: len(digits) - precision], digits[len(digits) - precision :]
    if style in "gG" and not keep_point:
        decimals = decimals.rstrip("0")
    return whole, ("." if decimals or keep_point else "") + decimals + suffix


def _exponent(value: Any, precision: int) -> int:
    """The power of ten of the first digit, after rounding to `precision` more digits."""
    if not value:
        return 0
    above, below = value.parent.parts(value)
    exponent = int(above.num_digits() - below.num_digits()) - 2
    ten = value.parent(10)
    while round(value * ten ** (precision - exponent)) >= ten ** (precision + 1):
        exponent += 1
    return exponent
