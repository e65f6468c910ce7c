"""Bounds on inputs and on the estimated size of results.

Raise one with `configure`, for a block with `using`, or with the variable FRACALG_LIMIT_<NAME>.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager

from fracalg.errors import InputError, LimitError

__all__ = ["configure", "current", "get", "using"]

_DEFAULTS = {
    "input_bytes": 50_000_000,  # one text, file or certificate
    "tokens": 4_000_000,  # names, numbers and signs in one expression
    "nesting": 20_000,  # brackets and operators that are open at once
    "exponent_bits": 4_096,  # the size of an exponent itself
    "integer_bits": 100_000_000,  # one integer in a result
    "terms": 5_000_000,  # one expanded polynomial
    "result_bytes": 500_000_000,  # the estimated memory of one result
    "samples": 10_000,  # points along one line, or primes, in a reconstruction
    "monomial_variables": 300,  # different variables in one monomial of a Horner form
    "kernel_work": 100_000_000,  # products of terms while checking one proof
    "trace_lines": 2_000_000,  # lines of Python that one traced call runs
    "trace_depth": 128,  # comparisons and divisions on one path of a traced function
    "trace_paths": 5_000,  # paths of one traced function
}

_values: dict[str, int] = {}


def get(name: str) -> int:
    """The limit that is in force."""
    if name not in _values:
        _require_known(name)
        variable = f"FRACALG_LIMIT_{name.upper()}"
        text = os.environ.get(variable, str(_DEFAULTS[name])).strip()
        if not (text.isdecimal() and len(text) < 100 and int(text) > 0):
            raise InputError(f"{variable} must be a positive integer, not {text!r}")
        _values[name] = int(text)
    return _values[name]


def current() -> dict[str, int]:
    """All limits that are in force, by name."""
    return {name: get(name) for name in _DEFAULTS}


def configure(**values: int) -> None:
    """Set limits for this process and for the workers that it starts."""
    for name, value in values.items():
        _require_known(name)
        if not isinstance(value, int) or value < 1:
            raise InputError(f"the limit {name} must be a positive integer, not {value!r}")
    _values.update(values)


@contextmanager
def using(**values: int) -> Iterator[None]:
    """Set limits for the length of a `with` block."""
    before = {name: get(name) for name in values}
    configure(**values)
    try:
        yield
    finally:
        configure(**before)


def require(name: str, amount: float, what: str) -> None:
    """Raise LimitError if `amount`, the size of `what`, is past the limit `name`."""
    if amount > get(name):
        raise exceeded(name, what)


def exceeded(name: str, what: str) -> LimitError:
    return LimitError(
        f"{what} is past the limit {name} = {get(name):,}; "
        f"raise it with fracalg.limits.configure({name}=...) or --limit {name}=..."
    )


def _require_known(name: str) -> None:
    if name not in _DEFAULTS:
        raise InputError(f"there is no limit {name!r}; the limits are {', '.join(_DEFAULTS)}")
