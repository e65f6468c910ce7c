"""Point additions as implementers write them: three that are right, and two that only look so.

Run: python proofs/additions.py
"""

import sys
from collections.abc import Iterator
from typing import Any

from fracalg.curves import CurveResult, Weierstrass, verify_addition, verify_doubling

Affine = tuple[Any, Any] | None
Jacobian = tuple[Any, Any, Any]

SHORT = Weierstrass(a4="a", a6="b")
SECP256K1 = Weierstrass(a6=7, characteristic=2**256 - 2**32 - 977)


def jacobian_double(P: Jacobian, a: Any) -> Jacobian:
    """Infinity and the points of order 2 need no branch: both give Z = 0."""
    X, Y, Z = P
    S = 4 * X * Y**2
    M = 3 * X**2 + a * Z**4
    X3 = M**2 - 2 * S
    return X3, M * (S - X3) - 8 * Y**4, 2 * Y * Z


def jacobian_add(P: Jacobian, Q: Jacobian, a: Any) -> Jacobian:
    X1, Y1, Z1 = P
    X2, Y2, Z2 = Q
    if Z1 == 0:
        return Q
    if Z2 == 0:
        return P
    U1, U2 = X1 * Z2**2, X2 * Z1**2
    S1, S2 = Y1 * Z2**3, Y2 * Z1**3
    if U1 == U2:
        return jacobian_double(P, a) if S1 == S2 else (1, 1, 0)
    H, R = U2 - U1, S2 - S1
    X3 = R**2 - H**3 - 2 * U1 * H**2
    return X3, R * (U1 * H**2 - X3) - S1 * H**3, H * Z1 * Z2


def select(flag: bool, if_set: Any, otherwise: Any) -> Any:
    """A conditional move: both values are computed, whatever the flag is."""
    return flag * if_set + (1 - flag) * otherwise


def unified_add(P: Jacobian, Q: Jacobian) -> Jacobian:
    """For y^2 = x^3 + b, with no branch: the same operations run for all points.

    The slope (x1^2 + x1 x2 + x2^2) / (y1 + y2) serves for chords and for tangents. Where y1 + y2 = 0, the
    chord's own slope takes its place; its denominator is then zero only for opposite points.
    """
    X1, Y1, Z1 = P
    X2, Y2, Z2 = Q
    U1, U2 = X1 * Z2**2, X2 * Z1**2
    S1, S2 = Y1 * Z2**3, Y2 * Z1**3
    degenerate = S1 + S2 == 0
    rise = select(degenerate, S1 - S2, U1**2 + U1 * U2 + U2**2)
    run = select(degenerate, U1 - U2, S1 + S2)
    X3 = rise**2 - (U1 + U2) * run**2
    total = (X3, rise * (U1 * run**2 - X3) - S1 * run**3, run * Z1 * Z2)
    first_is_infinity, second_is_infinity = Z1 == 0, Z2 == 0
    X, Y, Z = (
        select(first_is_infinity, q, select(second_is_infinity, p, sum_))
        for p, q, sum_ in zip(P, Q, total, strict=True)
    )
    return X, Y, Z


def negative_of_the_first(P: Affine, Q: Affine) -> Affine:
    """Wrong, though -P is on the curve, and its mirror image lies on a line with P and Q."""
    if P is None or Q is None:
        return P or Q
    return P[0], -P[1]


def one_slope_only(P: Affine, Q: Affine) -> Affine:
    """Wrong: y1 + y2 = 0 also holds where x2 is x1 times a cube root of 1."""
    if P is None or Q is None:
        return P or Q
    (x1, y1), (x2, y2) = P, Q
    if y1 + y2 == 0:
        return None
    slope = (x1**2 + x1 * x2 + x2**2) / (y1 + y2)
    x3 = slope**2 - x1 - x2
    return x3, slope * (x1 - x3) - y1


def results() -> Iterator[tuple[str, str, CurveResult]]:
    """The name of each check, the verdict that it must have, and its result."""
    yield "jacobian_double", "proved", verify_doubling(jacobian_double, SHORT, "jacobian")
    yield "jacobian_add", "proved", verify_addition(jacobian_add, SHORT, "jacobian")
    yield "unified_add", "proved", verify_addition(unified_add, SECP256K1, "jacobian")
    yield "negative_of_the_first", "refuted", verify_addition(negative_of_the_first, SECP256K1)
    yield "one_slope_only", "refuted", verify_addition(one_slope_only, Weierstrass(a6=7, characteristic=43))
    yield "one_slope_only", "refuted", verify_addition(one_slope_only, SECP256K1)


def main() -> int:
    failures = 0
    for name, verdict, result in results():
        print(f"{name}: {result}\n", flush=True)
        failures += result.verdict != verdict
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
