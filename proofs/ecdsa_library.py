"""Decides the point arithmetic of the ecdsa package, as it is installed. Needs fracalg[curve-libraries].

Its affine doubling takes a horizontal tangent for a vertical one, which matters where the curve has one.
Its Edwards code takes each point with x = 0 or y = 0 for the neutral element.

    python proofs/ecdsa_library.py [PART-OF-A-NAME]
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial
from typing import Any

from ecdsa import Ed448, Ed25519, NIST256p, NIST384p, SECP256k1
from ecdsa.ellipticcurve import INFINITY, Point, PointEdwards, PointJacobi

from fracalg import GF
from fracalg.curves import (
    Coordinates,
    CurveResult,
    TwistedEdwards,
    Weierstrass,
    verify_addition,
    verify_doubling,
)

EXTENDED = Coordinates("X Y Z T", x="X/Z", y="Y/Z", valid="X Y = Z T")


def weierstrass(curve: Any) -> Weierstrass:
    return Weierstrass(a4=curve.a(), a6=curve.b(), field=GF(curve.p()))


def jacobian(curve: Any) -> tuple[Any, ...]:
    """The addition, the doubling, the curve and its coordinates."""

    def coordinates(point: Any) -> Any:
        return (1, 1, 0) if point is INFINITY else point._PointJacobi__coords

    def add(P: Any, Q: Any) -> Any:
        return coordinates(PointJacobi(curve, *P) + PointJacobi(curve, *Q))

    def double(P: Any) -> Any:
        return coordinates(PointJacobi(curve, *P).double())

    return add, double, weierstrass(curve), "jacobian"


def affine(curve: Any) -> tuple[Any, ...]:
    def coordinates(point: Any) -> Any:
        return None if point is INFINITY else (point.x(), point.y())

    def add(P: Any, Q: Any) -> Any:
        return coordinates((Point(curve, *P) if P else INFINITY) + (Point(curve, *Q) if Q else INFINITY))

    def double(P: Any) -> Any:
        return coordinates((Point(curve, *P) if P else INFINITY).double())

    return add, double, weierstrass(curve), "affine"


def edwards(curve: Any) -> tuple[Any, ...]:
    def coordinates(point: Any) -> Any:
        return (0, 1, 1, 0) if point is INFINITY else point._PointEdwards__coords

    def add(P: Any, Q: Any) -> Any:
        return coordinates(PointEdwards(curve, *P) + PointEdwards(curve, *Q))

    def double(P: Any) -> Any:
        return coordinates(PointEdwards(curve, *P).double())

    return add, double, TwistedEdwards(a=curve.a(), d=curve.d(), field=GF(curve.p())), EXTENDED


def addition(adapter: Callable[[Any], tuple[Any, ...]], named: Any) -> CurveResult:
    add, _, curve, coordinates = adapter(named.curve)
    return verify_addition(add, curve, coordinates)


def doubling(adapter: Callable[[Any], tuple[Any, ...]], named: Any) -> CurveResult:
    _, double, curve, coordinates = adapter(named.curve)
    return verify_doubling(double, curve, coordinates)


CHECKS = {
    f"{adapter.__name__}-{named.name}-{check.__name__}".lower(): (verdict, partial(check, adapter, named))
    for adapter, named, verdict in [
        (jacobian, SECP256k1, "proved"),
        (jacobian, NIST256p, "proved"),
        (affine, SECP256k1, "proved"),
        (affine, NIST256p, "proved"),
        (affine, NIST384p, "refuted"),
        (edwards, Ed25519, "refuted"),
        (edwards, Ed448, "refuted"),
    ]
    for check in (addition, doubling)
}


def main(part: str = "") -> int:
    agree = []
    for name, (verdict, run) in CHECKS.items():
        if part in name:
            print(f"{name}: {(result := run())}\n", flush=True)
            agree.append(result.verdict == verdict)
    if not agree:
        sys.exit(f"there is no check {part}; there are {', '.join(CHECKS)}")
    return 0 if all(agree) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:2]))
