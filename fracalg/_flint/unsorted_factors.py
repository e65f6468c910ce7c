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

from gmpy2 import mpq

# Room for any of FLINT's structures, which are only ever handled by its own functions.
_STRUCTURE_WORDS = 128
_LEX = 0


def flint_factors(polynomial: Any) -> list[tuple[Any, int]]:
    """The irreducible factors with their exponents, in no defined order."""
    try:
        return polynomial.factor()[1]  # type: ignore[no-any-return]
    except OverflowError:
        return _unsorted_factors(polynomial)


def _unsorted_factors(polynomial: Any) -> list[tuple[Any, int]]:
    """The polynomials pass as text, so that no memory layout is relied on."""
    import ctypes
    from ctypes import c_size_t, c_ssize_t, c_void_p

    kind, context = type(polynomial), polynomial.context()
    library = _library(kind.__module__)
    modulus = hasattr(context, "modulus")
    names = (ctypes.c_char_p * context.nvars())(*map(str.encode, context.names()))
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
        call("ctx_init", ring, c_ssize_t(len(names)), _LEX, *([prime] if modulus else []))
        cleanup.callback(call, "ctx_clear", ring)
        for value, prefix in ((whole, ""), (part, ""), (found, "factor_")):
            call(f"{prefix}init", value, ring)
            cleanup.callback(call, f"{prefix}clear", value, ring)
        if call("set_str_pretty", whole, _text(polynomial), names, ring) or not call(
            "factor", found, whole, ring
        ):
            raise OverflowError("FLINT cannot factor this polynomial")
        factors = []
        for index in map(c_ssize_t, range(call("factor_length", found, ring, gives=c_ssize_t))):
            call("factor_get_base", part, found, index, ring)
            written = c_void_p(call("get_str_pretty", part, names, ring, gives=c_void_p))
            cleanup.callback(library.flint_free, written)
            factor = kind(ctypes.string_at(written).decode(), context)
            exponent = call("factor_get_exp_si", found, index, ring, gives=c_ssize_t)
            factors.append((factor, exponent))
    return factors


def _text(polynomial: Any) -> bytes:
    """Written here, as python-flint never frees the text that it makes."""
    names = polynomial.context().names()
    return "+".join(
        f"({mpq(int(c.numerator), int(c.denominator))})"
        + "".join(f"*{name}^{int(e)}" for name, e in zip(names, exponents, strict=True) if e)
        for exponents, c in polynomial.terms()
    ).encode()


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
