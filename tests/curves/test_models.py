import fractions
import itertools
import pickle

import pytest

from fracalg import GF, FracalgError
from fracalg.curves import Montgomery, TwistedEdwards, Weierstrass


def test_curve25519_gives_the_public_key_of_rfc_7748():
    curve = Montgomery(a=486662, b=1, characteristic=2**255 - 19)
    base = (9, 14781619447589544791020593568409986887264606134616475288964881837755586237401)
    secret = bytes.fromhex("77076d0a7318a57d3c16c17251b26645df4c2f87ebc0992ab177fba51db92c2a")
    clamped = int.from_bytes(secret, "little") & (2**255 - 8) | 2**254
    public = int(curve.multiply(clamped, base)[0]).to_bytes(32, "little")
    assert public.hex() == "8520f0098930a754748b7ddcb43ef75a0dbf3a0d26381af4eba4a98eaa9b4e6a"


def test_p256_gives_the_public_key_of_rfc_6979():
    curve = Weierstrass(
        a4=-3,
        a6=0x5AC635D8AA3A93E7B3EBBD55769886BC651D06B0CC53B0F63BCE3C3E27D2604B,
        characteristic="2^256 - 2^224 + 2^192 + 2^96 - 1",
    )
    base = (
        0x6B17D1F2E12C4247F8BCE6E563A440F277037D812DEB33A0F4A13945D898C296,
        0x4FE342E2FE1A7F9B8EE7EB4A7C0F9E162BCE33576B315ECECBB6406837BF51F5,
    )
    assert curve.multiply(0xC9AFA9D845BA75166B5C215767B1D6934E50C3DB36E89B127B8A622B120F6721, base) == (
        0x60FED4BA255A9D31C961EB74C6356D68C049B8923B61FA6CE669622E60F29FB6,
        0x7903FE1008B8BC99A41AE9E95628BC64F2F1B20C2D7E9F5177A3C294D4462299,
    )


@pytest.mark.parametrize(
    "curve",
    [
        Weierstrass(a1=1, a6=1, characteristic=2),
        Weierstrass(a1=1, a2=2, a3=3, a4=4, a6=5, characteristic=13),
        Montgomery(a=3, b=2, characteristic=11),
        TwistedEdwards(a=1, d=2, characteristic=13),
    ],
    ids=repr,
)
def test_the_number_of_points_kills_each_point(curve):
    points = [P for P in [None, *itertools.product(range(curve.characteristic), repeat=2)] if P in curve]
    assert len(points) > 3
    for P in points:
        assert curve.multiply(len(points), P) == curve.neutral
        assert curve.multiply(1 - len(points), P) == P


def test_rational_points_stay_exact():
    curve = Weierstrass(a6=-2)
    assert curve.add((3, 5), (3, 5)) == (fractions.Fraction(129, 100), fractions.Fraction(-383, 1000))


def test_points_with_parameters():
    curve = Weierstrass(a4=1, a6="t^2")
    double = curve.multiply(2, (0, "t"))
    assert double[0] == curve.field("1/(4 t^2)")
    assert double in curve


@pytest.mark.parametrize("prime", [2, 3])
def test_exactly_the_curves_with_a_singular_point_are_refused(prime):
    # The singular point of a cubic over a finite field is rational.
    for a1, a2, a3, a4, a6 in itertools.product(range(prime), repeat=5):
        singular = any(
            (y * y + a1 * x * y + a3 * y - x**3 - a2 * x * x - a4 * x - a6) % prime == 0
            and (2 * y + a1 * x + a3) % prime == (a1 * y - 3 * x * x - 2 * a2 * x - a4) % prime == 0
            for x, y in itertools.product(range(prime), repeat=2)
        )
        try:
            Weierstrass(a1=a1, a2=a2, a3=a3, a4=a4, a6=a6, characteristic=prime)
        except ValueError:
            assert singular
        else:
            assert not singular


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (Weierstrass, "singular"),
        (lambda: Weierstrass(a4="-3 t^2", a6="2 t^3"), "singular"),
        (lambda: Weierstrass(a6=7, characteristic=7), "singular"),
        (lambda: Weierstrass(a6="1/5", characteristic=5), "divides by zero"),
        (lambda: Montgomery(a=2), "singular"),
        (lambda: Montgomery(a="a", b=0), "singular"),
        (lambda: Montgomery(a="a", characteristic=2), "singular"),
        (lambda: TwistedEdwards(a="a", d="a"), "singular"),
        (lambda: Weierstrass(a6=7, characteristic=15), "0 or a prime"),
        (lambda: Weierstrass(a6=7, characteristic="ring"), "0 or a prime"),
        (lambda: Weierstrass(a6=7, characteristic=None), "0 or a prime"),
        (lambda: Weierstrass(a6=0.5), "exact number"),
        (lambda: Weierstrass(a6=GF(5)(1), characteristic=7), "exact number"),
        (lambda: Weierstrass(a6="b +"), "column"),
        (lambda: Weierstrass(a6=1).add((1, 1), None), "not on the curve"),
        (lambda: Weierstrass(a6=1).add((0, 1, 1), None), r"\(x, y\) or None"),
        (lambda: Weierstrass(a6=1).multiply(1.5, None), "integer"),
        (lambda: TwistedEdwards(d=2).add(None, (0, 1)), r"\(x, y\)"),
    ],
)
def test_bad_input(build, message):
    with pytest.raises(FracalgError, match=message):
        build()


@pytest.mark.parametrize("curve", [Weierstrass(a4=-3, a6="b"), Montgomery("1/2", 3, characteristic=11)])
def test_curves_pickle_and_read_back(curve):
    assert pickle.loads(pickle.dumps(curve)) == eval(repr(curve)) == curve
