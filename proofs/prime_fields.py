"""Formulas that are right only over the prime field itself, and curves on which they fail.

The complete addition is that of Renes, Costello and Batina (2016). The ladder step is Montgomery's, with the
constants of RFC 7748. The two maps to a curve are the simplified one of Shallue, van de Woestijne and Ulas,
and Elligator 2 of Bernstein, Hamburg, Krasnova and Lange, with the constants of RFC 9380.

    python proofs/prime_fields.py [NAME ...]
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from fracalg import GF, prove
from fracalg.curves import Montgomery, TwistedEdwards, Weierstrass, verify_addition, verify_ladder_step
from fracalg.terms import parse_theorems

Point = Any

P256 = 2**256 - 2**224 + 2**192 + 2**96 - 1
P256_B = 0x5AC635D8AA3A93E7B3EBBD55769886BC651D06B0CC53B0F63BCE3C3E27D2604B
SECP256K1 = 2**256 - 2**32 - 977
P25519 = 2**255 - 19
BN254 = 21888242871839275222246405745257275088696311157297823662689037894645226208583


def chord_and_tangent(P: Point, Q: Point, a4: Any) -> Point:
    """It has no test for y = 0, so the curve must have no point of order 2."""
    if P is None or Q is None:
        return P or Q
    (x1, y1), (x2, y2) = P, Q
    if x1 == x2 and y1 != y2:
        return None
    slope = (3 * x1**2 + a4) / (2 * y1) if x1 == x2 else (y2 - y1) / (x2 - x1)
    x3 = slope**2 - x1 - x2
    return x3, slope * (x1 - x3) - y1


def complete_add(P: Point, Q: Point, a4: Any, a6: Any) -> Point:
    """One formula for all pairs of points, unless P - Q has order 2."""
    (X1, Y1, Z1), (X2, Y2, Z2) = P, Q
    xx, yy, zz = X1 * X2, Y1 * Y2, Z1 * Z2
    xy, yz, xz = X1 * Y2 + X2 * Y1, Y1 * Z2 + Y2 * Z1, X1 * Z2 + X2 * Z1
    shift = a4 * xz + 3 * a6 * zz
    mixed = a4 * xx + 3 * a6 * xz - a4 * a4 * zz
    tangent = 3 * xx + a4 * zz
    below, above = yy - shift, yy + shift
    return xy * below - yz * mixed, tangent * mixed + above * below, yz * above + xy * tangent


def edwards_add(P: Point, Q: Point, a: Any, d: Any) -> Point:
    """It never divides by zero, if a is a square and d is none."""
    (x1, y1), (x2, y2) = P, Q
    cross = d * x1 * x2 * y1 * y2
    return (x1 * y2 + x2 * y1) / (1 + cross), (y1 * y2 - a * x1 * x2) / (1 - cross)


def x25519_step(P: Point, Q: Point, difference: Point) -> Point:
    """It does not read the Z of the difference, which must be 1."""
    (X1, Z1), (X2, Z2), (u, _) = P, Q, difference
    plus, minus = X1 + Z1, X1 - Z1
    gap = plus**2 - minus**2
    first, second = (X2 - Z2) * plus, (X2 + Z2) * minus
    doubled = plus**2 * minus**2, gap * (plus**2 + 121665 * gap)
    return doubled, ((first + second) ** 2, u * (first - second) ** 2)


def simplified_swu(z: int) -> Any:
    """On P-256. The map takes x1 if g1 is a square, and else x2; the sign of y does not matter here."""
    p, b = P256, P256_B
    text = f"""
    theorem simplified SWU lands on P-256
      over GF({p})
      let w = {z} u^2
      let t = (w^2 + w)^{p - 2}
      assume first: (t = 0 and x1 = {b}/(-3 ({z}))) or (t != 0 and x1 = ({b}/3) (1 + t))
      let x2 = w x1
      let g1 = x1^3 - 3 x1 + {b}
      let g2 = x2^3 - 3 x2 + {b}
      let symbol = g1^{(p - 1) // 2}
      assume choice: (symbol != -1 and x = x1 and y = g1^{(p + 1) // 4})
        or (symbol = -1 and x = x2 and y = g2^{(p + 1) // 4})
      show y^2 = x^3 - 3 x + {b}
    """
    return prove(parse_theorems(text)[0])


def elligator_2(z: int) -> Any:
    """On Curve25519. As p is 5 modulo 8, a root is a power, times a root of -1 if its square is off."""
    p, a = P25519, 486662
    text = f"""
    theorem Elligator 2 lands on Curve25519
      over GF({p})
      let t = -{a} (1 + {z} u^2)^{p - 2}
      assume first: (t = 0 and x1 = -{a}) or (t != 0 and x1 = t)
      let x2 = -x1 - {a}
      let symbol = (x1^3 + {a} x1^2 + x1)^{(p - 1) // 2}
      assume choice: (symbol != -1 and x = x1) or (symbol = -1 and x = x2)
      let g = x^3 + {a} x^2 + x
      let r = g^{(p + 3) // 8}
      assume root: (r^2 = g and y = r) or (r^2 != g and y = 2^{(p - 1) // 4} r)
      show y^2 = g
    """
    return prove(parse_theorems(text)[0])


def _addition(add: Callable[..., Point], coordinates: str, p: int, a4: int, a6: int) -> Any:
    return verify_addition(add, Weierstrass(a4=a4, a6=a6, field=GF(p)), coordinates)


def _edwards(d: object) -> Any:
    return verify_addition(edwards_add, TwistedEdwards(-1, d, field=GF(P25519)))


def _ladder(a: int, b: int) -> Any:
    return verify_ladder_step(x25519_step, Montgomery(a, b, field=GF(P25519)), assume="Z3 = 1")


def _twist(a6: str) -> Any:
    return verify_addition(chord_and_tangent, Weierstrass(a6=a6, field=GF(BN254).extension("i^2 + 1")))


# Each check, with the verdict that it must have. x^3 + 8 has the root -2, and x^3 - 3x + 18 has -3.
CHECKS: dict[str, tuple[str, Callable[[], Any]]] = {
    "affine-secp256k1": ("proved", partial(_addition, chord_and_tangent, "affine", SECP256K1, 0, 7)),
    "affine-even-order": ("refuted", partial(_addition, chord_and_tangent, "affine", SECP256K1, 0, 8)),
    "affine-bn254-g2": ("proved", partial(_twist, "3/(9 + i)")),
    "affine-g2-even-order": ("refuted", partial(_twist, "(9 + i)^3")),
    "complete-p256": ("proved", partial(_addition, complete_add, "projective", P256, -3, P256_B)),
    "complete-secp256k1": ("proved", partial(_addition, complete_add, "projective", SECP256K1, 0, 7)),
    "complete-even-order": ("refuted", partial(_addition, complete_add, "projective", P256, -3, 18)),
    "ed25519": ("proved", partial(_edwards, "-121665/121666")),
    "edwards-square-d": ("refuted", partial(_edwards, 4)),
    "x25519": ("proved", partial(_ladder, 486662, 1)),
    "x25519-twist": ("proved", partial(_ladder, 486662, 2)),
    "x25519-another-a": ("refuted", partial(_ladder, 486666, 1)),
    "swu": ("proved", partial(simplified_swu, -10)),
    "swu-square-z": ("refuted", partial(simplified_swu, 4)),
    "elligator": ("proved", partial(elligator_2, 2)),
    "elligator-square-z": ("refuted", partial(elligator_2, 4)),
}


def main(names: Sequence[str] = ()) -> int:
    if unknown := [name for name in names if name not in CHECKS]:
        print(f"there is no check {unknown[0]}; there are {', '.join(CHECKS)}", file=sys.stderr)
        return 2
    failures = 0
    for name in names or CHECKS:
        verdict, run = CHECKS[name]
        print(f"{name}: {(result := run())}\n", flush=True)
        failures += result.verdict != verdict
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
