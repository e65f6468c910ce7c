"""The group laws of the three curve models, and of three standard curves.

Run: python proofs/group_laws.py [NAME...]
"""

import sys

from fracalg.curves import Montgomery, TwistedEdwards, Weierstrass, verify_group_law

CURVES = {
    "weierstrass": Weierstrass(a1="a1", a2="a2", a3="a3", a4="a4", a6="a6"),
    "montgomery": Montgomery(a="a", b="b"),
    "twisted-edwards": TwistedEdwards(a="a", d="d"),
    "curve25519": Montgomery(a=486662, b=1, characteristic=2**255 - 19),
    "secp256k1": Weierstrass(a6=7, characteristic=2**256 - 2**32 - 977),
    "p-256": Weierstrass(
        a4=-3,
        a6=0x5AC635D8AA3A93E7B3EBBD55769886BC651D06B0CC53B0F63BCE3C3E27D2604B,
        characteristic=2**256 - 2**224 + 2**192 + 2**96 - 1,
    ),
}


def main(names: list[str]) -> int:
    if unknown := [name for name in names if name not in CURVES]:
        print(f"there is no curve {unknown[0]}; choose from {', '.join(CURVES)}", file=sys.stderr)
        return 2
    failures = 0
    for name in names or CURVES:
        result = verify_group_law(CURVES[name], jobs=0)
        print(f"{name}: {result}\n", flush=True)
        failures += not result or bool(result.excluded_characteristics)
    if not names:
        print("Without non-singularity, associativity must fail.")
        result = verify_group_law(
            Weierstrass(a4="a", a6="b"), laws="associativity", nonsingular=False, jobs=0
        )
        print(result)
        failures += result.verdict != "refuted"
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
