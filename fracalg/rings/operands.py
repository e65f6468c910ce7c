"""Lets the methods of a built-in domain take whatever the domain converts, and not only its raw values."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial, wraps
from types import SimpleNamespace
from typing import Any

from gmpy2 import mpz

from fracalg.errors import InputError, OperandError
from fracalg.rings.errors import division_by_zero
from fracalg.rings.scalars import integer_exponent

Method = Callable[..., Any]

# A letter for each operand: v is a value, d one that is not zero, n an exponent, x the name of a variable.
_GIVE_VALUES = {
    "vv": "add sub mul gcd lcm xgcd exact_div",
    "vd": "divide divmod",
    "v": "neg canonical",
    "d": "inverse canonical_unit factor",
    "vn": "pow",
    "vnv": "modular_power",
    "vx": "derivative",
}
_GIVE_FACTS = {
    "vv": "equal",
    "v": "is_zero is_unit sign size norm as_rational hash_of to_text to_term to_data "
    "parts terms degrees total_degree leading_coefficient is_constant",
}


def accept_any_operands(domain: Any, faster: Mapping[Any, Method]) -> None:
    """Put a check before each method. It goes on the object, so the classes and `super()` have none.

    `faster` has built-in functions that do just what some methods do, which saves the cost of the check.
    """
    unchecked = {}
    for table in (_GIVE_VALUES, _GIVE_FACTS):
        for letters, names in table.items():
            for name in filter(partial(hasattr, type(domain)), names.split()):
                method = getattr(domain, name)
                unchecked[name] = faster.get(getattr(type(domain), name), method)
                general = _converting(domain, name, letters, table is _GIVE_VALUES)
                setattr(
                    domain, name, wraps(method)(_with_shortcut(domain, unchecked[name], letters, general))
                )
    domain._unchecked = SimpleNamespace(**unchecked)


def _with_shortcut(domain: Any, method: Method, letters: str, general: Method) -> Method:
    """Raw operands cost one test of their type; a fraction, being its own raw value, also of its field."""
    raw, is_zero = type(domain.raw_one), domain.is_zero
    plain = not hasattr(domain.raw_one, "_parent")
    any_last = letters[-1] == "v"

    def unary(a: Any, /) -> Any:
        if type(a) is raw and (plain or a._parent is domain) and (any_last or not is_zero(a)):
            return method(a)
        return general(a)

    def binary(a: Any, b: Any, /) -> Any:
        if type(a) is raw is type(b) and (plain or a._parent is domain is b._parent):  # noqa: SIM102
            if any_last or not is_zero(b):
                return method(a, b)
        return general(a, b)

    def power(a: Any, n: Any, /) -> Any:
        if type(a) is raw and (plain or a._parent is domain) and type(n) is int and n >= 0:
            return method(a, n)
        return general(a, n)

    shortcuts: dict[str, Method] = {"v": unary, "d": unary, "vv": binary, "vd": binary, "vn": power}
    return shortcuts.get(letters, general)


def _converting(domain: Any, name: str, letters: str, gives_values: bool) -> Method:
    """Raw values give raw values, also beside numbers. All other operands give elements."""
    raw, method = type(domain.raw_one), getattr(domain, name)
    raw_types = () if hasattr(domain.raw_one, "parent") else (mpz, int) if raw is mpz else (raw,)

    def read(letter: str, given: Any) -> Any:
        if letter == "n":
            return given if type(given) is int else integer_exponent(given)
        if letter == "x":
            if domain.variables and str(given) not in domain.variables:
                raise InputError(f"{given!s:.60} is not a variable of {domain}")
            return str(given)
        value = given if type(given) is raw and raw_types else domain.unwrap(given)
        if letter == "d" and domain.is_zero(value):
            raise (InputError("zero has no factorisation") if name == "factor" else division_by_zero())
        return value

    def general(*given: Any) -> Any:
        if len(given) != len(letters):
            raise OperandError(f"{name}() takes {len(letters)} operands, not {len(given)}")
        operands = list(map(read, letters, given))
        if letters == "vn" and operands[1] < 0:
            operands = [domain.exact_div(domain.raw_one, operands[0]), -operands[1]]
        result = method(*operands)
        values = [value for letter, value in zip(letters, given, strict=True) if letter in "vd"]
        stays_raw = any(type(v) in raw_types for v in values) and not any(hasattr(v, "raw") for v in values)
        if stays_raw or result is None or not gives_values:
            return result
        if name == "factor":
            return [(domain.wrap(prime), exponent) for prime, exponent in result]
        return tuple(map(domain.wrap, result)) if name in ("divmod", "xgcd") else domain.wrap(result)

    return general
