"""Decides the point arithmetic of the py_ecc package, as it is installed. Needs fracalg[curve-libraries].

python proofs/py_ecc_library.py [PART-OF-A-NAME]
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial
from typing import Any

from py_ecc import bn128, optimized_bls12_381
from py_ecc.secp256k1 import secp256k1
from py_ecc.utils import prime_field_inv

from fracalg import GF
from fracalg.curves import Coordinates, CurveResult, Weierstrass, verify_addition, verify_doubling

TRUST: dict[Callable[..., Any], str] = {secp256k1.inv: "inverse", prime_field_inv: "inverse"}
SECP256K1 = Weierstrass(a6=7, field=GF(secp256k1.P))
PROJECTIVE = Coordinates("X Y Z", x="X/Z", y="Y/Z", infinity="Z = 0")


def secp256k1_jacobian() -> tuple[Any, ...]:
    """The addition, the doubling, the curve and its coordinates."""
    coordinates = Coordinates("X Y Z", x="X/Z^2", y="Y/Z^3", infinity="Y = 0")
    return secp256k1.jacobian_add, secp256k1.jacobian_double, SECP256K1, coordinates


def secp256k1_affine() -> tuple[Any, ...]:
    def add(P: Any, Q: Any) -> Any:
        total = secp256k1.add(P or (0, 0), Q or (0, 0))
        return None if total == (0, 0) else total

    return add, lambda P: add(P, P), SECP256K1, "affine"


def g1(module: Any, coordinates: Any) -> tuple[Any, ...]:
    curve = Weierstrass(a6=int(module.b), field=GF(module.field_modulus))
    return *_on_numbers(module, module.FQ, int), curve, coordinates


def g2(module: Any, coordinates: Any) -> tuple[Any, ...]:
    def numbers(value: Any) -> tuple[int, ...]:
        return tuple(map(int, value.coeffs))

    field = GF(module.field_modulus).extension("i^2 + 1")
    curve = Weierstrass(a6="{} + {} i".format(*numbers(module.b2)), field=field)
    return *_on_numbers(module, module.FQ2, numbers), curve, coordinates


def _on_numbers(module: Any, element: Any, numbers: Any) -> tuple[Any, Any]:
    def add(P: Any, Q: Any) -> Any:
        total = module.add(P and tuple(map(element, P)), Q and tuple(map(element, Q)))
        return total and tuple(map(numbers, total))

    def double(P: Any) -> Any:
        total = module.double(P and tuple(map(element, P)))
        return total and tuple(map(numbers, total))

    return add, double


def addition(adapter: Callable[[], tuple[Any, ...]]) -> CurveResult:
    add, _, curve, coordinates = adapter()
    return verify_addition(add, curve, coordinates, trust=TRUST)


def doubling(adapter: Callable[[], tuple[Any, ...]]) -> CurveResult:
    _, double, curve, coordinates = adapter()
    return verify_doubling(double, curve, coordinates, trust=TRUST)


_ADAPTERS: dict[str, Callable[[], tuple[Any, ...]]] = {
    "secp256k1-jacobian": secp256k1_jacobian,
    "secp256k1-affine": secp256k1_affine,
    "bn128-g1": partial(g1, bn128, "affine"),
    "bn128-g2": partial(g2, bn128, "affine"),
    "bls12-381-g1": partial(g1, optimized_bls12_381, PROJECTIVE),
    "bls12-381-g2": partial(g2, optimized_bls12_381, PROJECTIVE),
}
CHECKS = {
    f"{name}-{check.__name__}": ("proved", partial(check, adapter))
    for name, adapter in _ADAPTERS.items()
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
