import functools
import itertools
import pickle
import random
from pathlib import Path

import pytest

from fracalg import FracalgError, check, limits
from fracalg.curves import (
    Coordinates,
    Montgomery,
    TwistedEdwards,
    Weierstrass,
    verify_addition,
    verify_doubling,
    verify_group_law,
)
from proofs.additions import SECP256K1, SHORT, jacobian_add, jacobian_double, one_slope_only

SMALL = Weierstrass(a6=7, characteristic=43)
PRIME = SECP256K1.characteristic


def chord(P, Q):
    (x1, y1), (x2, y2) = P, Q
    slope = (y2 - y1) / (x2 - x1)
    x3 = slope**2 - x1 - x2
    return x3, slope * (x1 - x3) - y1


def tangent(P):
    if P is None:
        return None
    x, y = P
    slope = 3 * x**2 / (2 * y)
    x3 = slope**2 - 2 * x
    return x3, slope * (x - x3) - y


def refutation(result):
    assert (result.verdict, result.certificate, bool(result)) == ("refuted", None, False)
    return result.counterexample


@pytest.mark.parametrize("curve", [SMALL, SECP256K1], ids=["small", "secp256k1"])
def test_a_missed_branch_is_shown_on_points_of_the_prime_field(curve):
    found = refutation(verify_addition(one_slope_only, curve))
    P, Q = (tuple(curve.field(str(value)) for value in point) for point in found.points)
    assert one_slope_only(P, Q) is found.result is None
    assert tuple(map(str, curve.add(P, Q))) == tuple(map(str, found.expected))
    assert not found.equations
    assert "y1 + y2 = 0 (additions.py, line" in str(found)


def test_a_fault_that_only_an_extension_has():
    # secp256k1 has no point of order 2.
    found = refutation(verify_doubling(tangent, SECP256K1))
    assert found.only_in_extension and found.equations
    assert "ZeroDivisionError" in found.error
    assert "only an extension" in str(found)
    assert not refutation(verify_doubling(tangent, Weierstrass(a6=-8, characteristic=101))).equations
    assert not refutation(verify_doubling(tangent, Weierstrass(a6=-8))).equations


def test_assumptions_are_used_and_repeated():
    result = verify_doubling(tangent, SECP256K1, assume="y != 0")
    assert result
    assert "assuming y != 0" in str(result)
    result = verify_addition(chord, SHORT, assume=["x1 != x2"])
    assert result
    assert "assuming Q is finite" in str(result)
    assert verify_addition(chord, SHORT, assume=["x1 = x2", "y1^2 != y2^2"]).verdict == "vacuous"
    assert verify_addition(chord, SHORT, assume=["4 a^3 + 27 b^2 = 0"]).verdict == "vacuous"


def test_a_mixed_addition_needs_its_assumption():
    def mixed(P, Q, a):
        return jacobian_add(P, (Q[0], Q[1], Q[2] ** 0), a)

    result = verify_addition(mixed, SHORT, "jacobian", assume="Z2 = 1")
    assert result
    assert len(check(result.certificate)) > len(result.paths)
    assert refutation(verify_addition(mixed, SHORT, "jacobian")).points[1][2] != 1


@pytest.mark.parametrize("curve", [SHORT, Montgomery(a="a", b="b"), TwistedEdwards(a="a", d="d")], ids=repr)
def test_each_model_is_a_reference(curve):
    assert verify_addition(curve.add, curve)
    assert refutation(verify_addition(lambda P, Q: curve.add(P, Q and curve.negate(Q)), curve))


def test_forgetting_infinity_is_refuted():
    found = refutation(verify_doubling(lambda P: SMALL.add((P[0], P[1]), P), SMALL))
    assert found.points == (None,)
    assert "TypeError" in found.error


def test_jacobian_infinity_has_any_x_and_y():
    def trusting(P, a):
        return jacobian_double(P, a) if P[2] != 0 or P[0] ** 3 == P[1] ** 2 else (1, 1, 1)

    assert refutation(verify_doubling(trusting, SHORT, "jacobian")).affine_points == (None,)


def test_a_branch_on_the_representation_is_refuted():
    def compares_tuples(P, Q, a):
        if P[2] != 0 and Q[2] != 0 and P != Q and P[0] * Q[2] ** 2 == Q[0] * P[2] ** 2:
            return 1, 1, 0
        return jacobian_add(P, Q, a)

    found = refutation(verify_addition(compares_tuples, SHORT, "jacobian"))
    assert found.affine_points[0] == found.affine_points[1]
    assert found.points[0] != found.points[1]


def test_one_object_passed_twice():
    assert refutation(verify_addition(lambda P, Q: P if P is Q else SMALL.add(P, Q), SMALL))
    assert verify_addition(lambda P, Q: SMALL.add(P, P) if P is Q else SMALL.add(P, Q), SMALL)


def projective(infinity):
    def add(P, Q):
        total = SHORT.add(*(None if Z == 0 else (X / Z, Y / Z) for X, Y, Z in (P, Q)))
        return infinity if total is None else (2 * total[0], 2 * total[1], 2)

    return add


def test_projective_infinity_is_not_just_any_z_of_zero():
    assert verify_addition(projective((0, 5, 0)), SHORT, "projective").excluded_characteristics == (5,)
    for wrong in [(0, 0, 0), (1, 1, 0)]:
        assert refutation(verify_addition(projective(wrong), SHORT, "projective")).expected is None


@pytest.mark.parametrize("coordinates", ["projective", "jacobian"])
def test_all_zeros_is_no_finite_point(coordinates):
    assert refutation(verify_addition(lambda P, Q: (0, 0, 0), SMALL, coordinates)).result == (0, 0, 0)


def test_an_unused_division_refutes():
    def add(P, Q):
        if P:
            1 / P[0]
        return SHORT.add(P, Q)

    assert refutation(verify_addition(add, SHORT))["x1"] == 0


def integer_add(P, Q, opposite=lambda y1, y2: (y1 + y2) % PRIME == 0, reduce=lambda y: y % PRIME):
    if P is None or Q is None:
        return P or Q
    (x1, y1), (x2, y2) = P, Q
    if x1 == x2 and opposite(y1, y2):
        return None
    slope = 3 * x1 * x1 * pow(2 * y1, PRIME - 2, PRIME) if P == Q else (y2 - y1) * pow(x2 - x1, -1, PRIME)
    x3 = (slope * slope - x1 - x2) % PRIME
    return x3, reduce(slope * (x1 - x3) - y1)


def test_code_on_integers():
    assert verify_addition(integer_add, SECP256K1)
    assert verify_group_law(SECP256K1, integer_add, laws=["identity", "inverse"])
    careless = functools.partial(integer_add, opposite=lambda y1, y2: y1 == -y2)
    found = refutation(verify_addition(careless, SECP256K1))
    with pytest.raises(ValueError, match="not invertible"):
        eval(found.reproduction, {"function": careless})
    assert verify_addition(functools.partial(integer_add, opposite=lambda a, b: a == PRIME - b), SECP256K1)
    assert verify_addition(functools.partial(integer_add, reduce=lambda y: y), SECP256K1)


def test_complete_formulas_fail_only_where_the_difference_has_order_two():
    def complete(P, Q, a6):
        (X1, Y1, Z1), (X2, Y2, Z2) = P, Q
        xy, xz, yz = X1 * Y2 + X2 * Y1, X1 * Z2 + X2 * Z1, Y1 * Z2 + Y2 * Z1
        minus, plus = Y1 * Y2 - 3 * a6 * Z1 * Z2, Y1 * Y2 + 3 * a6 * Z1 * Z2
        return (
            xy * minus - 3 * a6 * yz * xz,
            plus * minus + 9 * a6 * X1 * X2 * xz,
            yz * plus + 3 * X1 * X2 * xy,
        )

    assert refutation(verify_addition(complete, SMALL, "projective")).only_in_extension
    assert not refutation(
        verify_addition(complete, Weierstrass(a6=1, characteristic=43), "projective")
    ).equations


def test_a_path_that_is_wrongly_dropped_is_not_proved(monkeypatch):
    monkeypatch.setattr(
        "fracalg.prover.tracing.paths.are_contradictory", lambda facts, *_: facts[-1].op == "="
    )
    assert (
        verify_doubling(
            lambda P: SMALL.add(P, P) if P is None or P[0] != 2 or P[1] == 1 else P, SMALL
        ).verdict
        == "unknown"
    )


@pytest.mark.parametrize("seed", range(12))
def test_random_shortcuts_against_all_points_of_a_small_curve(seed):
    rng = random.Random(seed)
    prime = rng.choice([5, 7, 13])
    curve = Weierstrass(a4=rng.choice([1, 2]), characteristic=prime)
    sides = ["x1", "x2", "y1", "y2", "-y2", "0", "1", "x1 * x2", "x1 + x2", "y1 * y1", "x2 * x2 + 2"]
    test = " and ".join(" == ".join(rng.sample(sides, 2)) for _ in range(rng.choice([1, 2, 3])))
    answer = rng.choice(["None", "(x1, -y1)", "(x2, y2)", "(1 / x1, y1)"])
    applies, shortcut = (eval(f"lambda x1, y1, x2, y2: {text}") for text in (test, answer))

    def add(P, Q):
        return shortcut(*P, *Q) if P and Q and applies(*P, *Q) else curve.add(P, Q)

    def is_right(P, Q):
        try:
            return add(P, Q) == curve.add(P, Q)
        except ZeroDivisionError:
            return False

    points = [P for P in itertools.product(map(curve.field, range(prime)), repeat=2) if P in curve]
    found = verify_addition(add, curve).counterexample
    if all(itertools.starmap(is_right, itertools.product(points, repeat=2))):
        assert found is None or found.equations
    else:
        assert not is_right(*(tuple(curve.field(int(value)) for value in point) for point in found.points))


EXTENDED = Coordinates("X Y Z T", x="X/Z", y="Y/Z", valid="X Y = Z T")


def extended_add(P, Q, a, d):
    (X1, Y1, Z1, T1), (X2, Y2, Z2, T2) = P, Q
    E, H = X1 * Y2 + Y1 * X2, Y1 * Y2 - a * X1 * X2
    F, G = Z1 * Z2 - d * T1 * T2, Z1 * Z2 + d * T1 * T2
    return E * F, G * H, F * G, E * H


def test_coordinates_of_the_users():
    curve = TwistedEdwards(a="a", d="d")
    assert verify_addition(extended_add, curve, pickle.loads(pickle.dumps(EXTENDED)))
    found = refutation(
        verify_addition(lambda P, Q, a, d: (*extended_add(P, Q, a, d)[:3], 0), curve, EXTENDED)
    )
    assert "no point" in str(found)


def test_coordinates_without_y():
    line = Coordinates("x z", x="x/z", infinity="z = 0 and x != 0")

    def double(P, a):
        x, z = P
        return (x**2 - z**2) ** 2, 4 * x * z * (x**2 + a * x * z + z**2)

    assert verify_doubling(double, Montgomery(a="a", b="b"), line)
    assert refutation(verify_doubling(lambda P, a: double(P, -a), Montgomery(a="a", b="b"), line))


def test_coordinates_that_cannot_be_solved_for():
    shifted = Coordinates("U V W", x="U/W + 1", y="V W^-1")

    def double(P):
        total = P and SMALL.multiply(2, (P[0] / P[2] + 1, P[1] / P[2]))
        return total and (3 * total[0] - 3, 3 * total[1], 3)

    assert verify_doubling(double, SMALL, shifted)
    assert refutation(verify_doubling(lambda P: P, SMALL, shifted))


def test_a_loop_with_no_end_is_unknown():
    def stuck(P, Q):
        while P == Q:
            pass
        return SMALL.add(P, Q)

    with limits.using(trace_lines=10_000):
        result = verify_addition(stuck, SMALL)
    assert (result.verdict, result.certificate) == ("unknown", None)
    assert "may not end" in str(result)


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        (lambda P, Q: (1, 2, 3), {}, r"\(x, y\) or None, but returned \(1, 2, 3\)"),
        (
            lambda P, Q: P[:2],
            {"coordinates": "jacobian"},
            r"\(X, Y, Z\), but returned \(x1\*Z1\^2, y1\*Z1\^3\)",
        ),
        (lambda P, Q: None, {"coordinates": "jacobian"}, "returned None"),
        (lambda P, Q: ("x", "y"), {}, r"returned \('x', 'y'\)"),
        (lambda P, Q: (0.5, 1), {}, "float"),
        (lambda P, Q: P and {P}, {}, "key"),
        (lambda P: P, {}, "two points"),
        (lambda P, Q, c: P, {}, "two points"),
        ("add", {}, "Python function"),
        (chord, {"coordinates": "polar"}, "affine, projective, jacobian"),
        (chord, {"assume": "Z2 = 1"}, "speaks of Z2"),
        (chord, {"coordinates": Coordinates("X Y", x="X/W", y="Y")}, "W is neither"),
    ],
)
def test_bad_input(function, options, message):
    with pytest.raises(FracalgError, match=message):
        verify_addition(function, SMALL, **options)


def test_a_stored_result_opens():
    curve, coordinates, result = pickle.loads(
        (Path(__file__).parents[1] / "stored/curves-1.pickle").read_bytes()
    )
    assert (curve, repr(coordinates)) == (SMALL, repr(EXTENDED))
    P, Q = (tuple(curve.field(str(value)) for value in point) for point in refutation(result).points)
    assert one_slope_only(P, Q) != curve.add(P, Q)
    assert "refuted" in str(result)
