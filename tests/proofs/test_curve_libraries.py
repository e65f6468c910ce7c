"""The scripts on ecdsa and py_ecc. Each refutation is run again here, against the textbook's sum."""

import pytest

REASON = "needs fracalg[curve-libraries]"
LAWS = ["addition", "doubling"]


def script(package):
    pytest.importorskip(package, reason=REASON)
    return pytest.importorskip(f"proofs.{package}_library", reason=REASON)


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize(
    ("package", "name"),
    [
        *(("ecdsa", name) for name in ["jacobian-nist256p", "affine-secp256k1"]),
        *(("py_ecc", f"secp256k1-{name}") for name in ["jacobian", "affine"]),
        *(("py_ecc", f"{name}-{group}") for name in ["bn128", "bls12-381"] for group in ["g1", "g2"]),
    ],
)
def test_right_code_is_proved(package, name, law, capsys):
    module = script(package)
    assert module.main(f"{name}-{law}") == 0
    assert capsys.readouterr().out.splitlines()[0].endswith(": proved")


def test_ecdsa_doubles_a_point_with_a_horizontal_tangent_to_infinity():
    module = script("ecdsa")
    curve = module.NIST384p.curve
    for law in LAWS:
        x, y = module.CHECKS[f"affine-nist384p-{law}"][1]().counterexample.points[0]
        assert curve.contains_point(x, y) and y != 0 and (3 * x * x + curve.a()) % curve.p() == 0
        assert module.Point(curve, x, y) + module.Point(curve, x, y) is module.INFINITY


@pytest.mark.parametrize("law", LAWS)
def test_ecdsa_takes_edwards_points_of_small_order_for_neutral(law):
    module = script("ecdsa")
    curve, result = module.Ed25519.curve, module.CHECKS[f"edwards-ed25519-{law}"][1]()
    p, (add, double, *_) = int(curve.p()), module.edwards(curve)
    (x1, y1), (x2, y2) = (result.counterexample.affine_points[end] for end in (0, -1))
    assert curve.contains_point(x1, y1) and curve.contains_point(x2, y2)
    cross = curve.d() * x1 * x2 * y1 * y2
    right = (x1 * y2 + x2 * y1) * pow(1 + cross, -1, p) % p, (y1 * y2 + x1 * x2) * pow(1 - cross, -1, p) % p
    X, Y, Z, _ = eval(result.reproduction, {"add": add, "double": double})
    assert Z == 0 or (X * pow(Z, -1, p) % p, Y * pow(Z, -1, p) % p) != right


def test_py_ecc_is_refuted_on_another_curve():
    module = script("py_ecc")
    add, _, _, coordinates = module.secp256k1_jacobian()
    other = module.Weierstrass(a4=1, a6=7, field=module.SECP256K1.field)
    assert module.verify_addition(add, other, coordinates).verdict == "refuted"
