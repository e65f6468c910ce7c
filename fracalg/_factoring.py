"""Factors FLINT's multivariate polynomials, around a fault of python-flint 0.9.

It sorts the factors that FLINT found, and its comparison overflows a C int when two of them
begin alike and have large coefficients, as x - y and x + y do modulo a large prime. The comparison
cannot be replaced (on Python 3.13 its type is immutable), so FLINT's own function is then called directly.
"""

from __future__ import annotations

import os
import sys
from contextlib import ExitStack
from functools import cache
from typing import Any

# Room for any of FLINT's structures, which are only ever handled by its own functions.
_STRUCTURE_WORDS = 128


def flint_factor(polynomial: Any) -> tuple[Any, list[tuple[Any, int]]]:
    """`polynomial.factor()`. The order of the factors is not defined."""
    try:
        constant, factors = polynomial.factor()
    except OverflowError:
        factors = _unsorted_factors(polynomial)
        constant = polynomial.leading_coefficient()
        for factor, exponent in factors:
            constant /= factor.leading_coefficient() ** exponent
    return constant, factors


def _unsorted_factors(polynomial: Any) -> list[tuple[Any, int]]:
    """The polynomials pass as text in FLINT's default names, so that no memory layout is relied on."""
    import ctypes
    from ctypes import c_size_t, c_ssize_t, c_void_p

    kind, context = type(polynomial), polynomial.context()
    library = _library(kind.__module__)
    modulus = {"modulus": context.modulus()} if hasattr(context, "modulus") else {}
    names = tuple(f"x{index + 1}" for index in range(context.nvars()))
    plain = type(context).get(names, ordering=context.ordering(), **modulus)
    ring, whole, part, found, prime = ((c_size_t * _STRUCTURE_WORDS)() for _ in range(5))

    def call(name: str, *args: Any, gives: Any = ctypes.c_int) -> Any:
        function = library[f"{kind.__name__}_{name}"]
        function.restype = gives
        return function(*args)

    with ExitStack() as cleanup:
        if kind.__name__ == "fmpz_mod_mpoly":
            cleanup.callback(library.fmpz_clear, prime)
            library.fmpz_set_str(prime, str(context.modulus()).encode(), 10)
        elif modulus:
            prime = c_size_t(context.modulus())  # type: ignore[assignment]
        order = ("lex", "deglex", "degrevlex").index(context.ordering().value)
        call("ctx_init", ring, c_ssize_t(len(names)), order, *([prime] if modulus else []))
        cleanup.callback(call, "ctx_clear", ring)
        for value, prefix in ((whole, ""), (part, ""), (found, "factor_")):
            call(f"{prefix}init", value, ring)
            cleanup.callback(call, f"{prefix}clear", value, ring)
        text = str(plain.from_dict(polynomial.to_dict())).encode()
        if call("set_str_pretty", whole, text, None, ring) or not call("factor", found, whole, ring):
            raise OverflowError("FLINT cannot factor this polynomial")
        factors = []
        for index in map(c_ssize_t, range(call("factor_length", found, ring, gives=c_ssize_t))):
            call("factor_get_base", part, found, index, ring)
            written = c_void_p(call("get_str_pretty", part, None, ring, gives=c_void_p))
            cleanup.callback(library.flint_free, written)
            factor = kind(ctypes.string_at(written).decode(), plain)
            exponent = call("factor_get_exp_si", found, index, ring, gives=c_ssize_t)
            factors.append((context.from_dict(factor.to_dict()), exponent))
    return factors


@cache
def _library(module: str) -> Any:
    """The FLINT that python-flint has loaded. Except on Windows, its modules lead to it."""
    import ctypes
    import glob

    path = str(sys.modules[module].__file__)
    if os.name == "nt":
        path = glob.glob(
            os.path.join(glob.escape(path), *[os.pardir] * 3, "python_flint.libs", "*flint*.dll")
        )[0]
    return ctypes.PyDLL(path)
