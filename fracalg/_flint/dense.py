"""FLINT's dense types, for its multivariate polynomials in which only one variable occurs.

The multivariate type multiplies and finds gcds densely by itself. But it divides and evaluates term by term,
and has no extended gcd. Converting takes linear time, so values keep the one type.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import flint

from fracalg._flint import estimates
from fracalg._flint.algebraic import dense_polynomials


def sole_variable(*sides: Any) -> int | None:
    """The place of the only variable in these polynomials, if they fill a good part of their dense form."""
    degrees = [side.degrees() for side in sides]
    used = [k for k, column in enumerate(zip(*degrees, strict=True)) if max(column) > 0]
    if len(used) != 1 or max(map(max, degrees)) > estimates.LOW_DEGREE + 8 * max(map(len, sides)):
        return None
    return used[0]


def to_dense(a: Any, variable: int) -> Any:
    values = a.coeffs()[::-1]
    if len(values) <= (degree := int(a.degrees()[variable])):
        values = [0] * (degree + 1)
        for exponents, coefficient in a.terms():
            values[exponents[variable]] = coefficient
    if prime := estimates.characteristic(a):
        return dense_polynomials(prime)(values)
    return flint.fmpz_poly(values) if type(a) is flint.fmpz_mpoly else flint.fmpq_poly(values)


def evaluate(a: Any, point: Sequence[Any]) -> Any:
    """The value at a point, with no estimate."""
    if len(point) == 1 and len(a) > 16 and sole_variable(a) is not None:
        return to_dense(a, 0)(point[0])
    return a(*point)


def from_dense(a: Any, context: Any, variable: int) -> Any:
    before, after = (0,) * variable, (0,) * (context.nvars() - variable - 1)
    values = map(int, a.coeffs()) if hasattr(context, "modulus") else a.coeffs()
    return context.from_dict({(*before, k, *after): c for k, c in enumerate(values) if c})
