"""Curves over GF(p) and GF(p^2), and ladder steps. Small curves are compared with all their points."""

import itertools
import pickle
import random

import pytest

from fracalg import GF, QQ, check
from fracalg.curves import (
    Coordinates,
    Montgomery,
    TwistedEdwards,
    Weierstrass,
    verify_addition,
    verify_doubling,
    verify_group_law,
    verify_ladder_step,
)
from fracalg.curves.quadratic.lifting import Lifting
from fracalg.errors import InputError, OperandError
from fracalg.prover import Counterexample
from fracalg.terms import Statement, graph, parse_formula
from proofs.prime_fields import chord_and_tangent, complete_add, edwards_add, x25519_step

GAUSSIAN = GF(7).extension("i^2 + 1")


def test_even_order_is_what_refutes():
    seen = set()
    for p, a, b in [(11, 1, 6), (43, 0, 7), (47, 3, 5), (101, -3, 18)]:
        curve = Weierstrass(a4=a, a6=b, field=GF(p))
        is_odd = all((x**3 + a * x + b) % p for x in range(p))
        for result in (
            verify_addition(chord_and_tangent, curve),
            verify_addition(complete_add, curve, "projective"),
        ):
            assert result.verdict == ("proved" if is_odd else "refuted") and f"over GF({p})" in result.name
            assert check(result.certificate) if is_odd else not result.counterexample.equations
        seen.add(is_odd)
    assert len(seen) == 2


@pytest.mark.parametrize(
    ("p", "a", "d"), [(13, 1, 2), (13, 1, 4), (43, 1, 2), (43, 2, 3), (43, 2, 4), (37, -1, 5)]
)
def test_edwards_sums_exist_where_enumeration_says_so(p, a, d):
    points = [
        (x, y) for x in range(p) for y in range(p) if (a * x * x + y * y - 1 - d * x * x * y * y) % p == 0
    ]
    fails = any(
        (d * x * y * u * v) % p in (1, p - 1) for (x, y), (u, v) in itertools.product(points, repeat=2)
    )
    curve = TwistedEdwards(a, d, field=GF(p))
    for result in verify_addition(edwards_add, curve), verify_group_law(curve, laws="closure"):
        assert result.verdict == ("refuted" if fails else "proved")
        assert not result.conditions and "denominators" not in str(result.assumptions)
        if fails:
            (x, y), (u, v) = result.counterexample.points
            assert (d * x * y * u * v) ** 2 == 1


def test_a_law_without_closure_still_assumes_its_sums():
    result = verify_group_law(TwistedEdwards(1, 4, field=GF(13)), laws="commutativity")
    assert result and "denominators" in str(result.assumptions)


@pytest.mark.parametrize(
    "curve", [Weierstrass(a6=7, field=GF(43)), Weierstrass(a6="1/(1 + i)", field=GAUSSIAN)]
)
def test_a_curve_keeps_its_field(curve):
    assert pickle.loads(pickle.dumps(curve)) == curve == eval(repr(curve))
    assert curve != Weierstrass(a6=7, characteristic=43)
    assert verify_group_law(curve, laws=["closure", "commutativity"])


@pytest.mark.parametrize(
    ("arguments", "fault"),
    [
        ({"field": 43}, "field must be"),
        ({"field": QQ}, "field must be"),
        ({"field": GF(27)}, "field must be"),
        ({"field": GF(43), "characteristic": 41}, "does not have the characteristic"),
        ({"field": GAUSSIAN, "a4": "t"}, "no parameters"),
        ({"field": GF(7).extension("x^2 + 1")}, "name of a coordinate"),
        ({"field": GAUSSIAN, "a6": "i^2 + 1"}, "singular"),
        ({"field": GF(7).extension("t + 1").extension("i^2 + 1")}, "field must be"),
        ({"field": GF(7), "a6": GAUSSIAN.gens[0]}, "does not lie in"),
        ({"field": GAUSSIAN, "a6": GF(7).extension("i^2 + 2").gens[0]}, "does not lie in"),
    ],
)
def test_bad_fields(arguments, fault):
    with pytest.raises((InputError, OperandError), match=fault):
        Weierstrass(**{"a6": 1} | arguments)


def step(P, Q, R, a):
    (X1, Z1), (X2, Z2), (X3, Z3) = P, Q, R
    doubled = (X1**2 - Z1**2) ** 2, 4 * X1 * Z1 * (X1**2 + a * X1 * Z1 + Z1**2)
    return doubled, (Z3 * (X1 * X2 - Z1 * Z2) ** 2, X3 * (X1 * Z2 - X2 * Z1) ** 2)


def test_a_ladder_step_on_every_montgomery_curve():
    result = verify_ladder_step(step, Montgomery("a", "b"))
    assert result.laws == {"doubling": "proved", "addition": "proved"} and check(result.certificate)


def test_wrong_ladder_steps():
    curve = Montgomery(486662, field=GF(1019))
    assert verify_ladder_step(x25519_step, curve, assume="Z3 = 1")
    assert verify_ladder_step(x25519_step, curve).laws == {"doubling": "proved", "addition": "refuted"}
    assert verify_ladder_step(lambda P, Q, R, a: step(Q, P, R, a), curve).laws["doubling"] == "refuted"

    def wrong_at_the_start(P, Q, R, a):
        return (P, P) if P[1] == 0 else step(P, Q, R, a)

    found = verify_ladder_step(wrong_at_the_start, curve).counterexample
    assert found.law == "addition" and found.affine_points[0] is None
    assert verify_ladder_step(step, curve, assume="X3 = 0").verdict == "vacuous"
    with pytest.raises(OperandError, match="two points"):
        verify_ladder_step(lambda P, Q, R: None, curve)


def on_integers(p, fault=""):
    """Affine addition on y^2 = x^3 + b over GF(p)[i], with i^2 = -1."""

    def times(u, v):
        return (u[0] * v[0] - u[1] * v[1]) % p, (u[0] * v[1] + u[1] * v[0]) % p

    def minus(u, v):
        return (u[0] - v[0]) % p, (u[1] - v[1]) % p

    def over(u, v):
        scale = pow(v[0] * v[0] + v[1] * v[1], -1, p)
        return times(u, (v[0] * scale, v[1] * scale * (1 if fault == "inverse" else -1)))

    def same(u, v):
        return u[0] == v[0] and (fault == "equality" or u[1] == v[1])

    def add(P, Q):
        if P is None or Q is None:
            return P or Q
        (x1, y1), (x2, y2) = P, Q
        if same(x1, x2) and not same(y1, y2):
            return None
        if same(x1, x2):
            slope = over(times((3, 0), times(x1, x1)), times((2, 0), y1))
        else:
            slope = over(minus(y2, y1), minus(x2, x1))
        x3 = minus(minus(times(slope, slope), x1), x2)
        y3 = minus(times(slope, minus(x1, x3)), y1)
        return (x3, y1) if fault == "rare" and x1[1] == 3 and y2[0] == 0 else (x3, y3)

    return add


@pytest.mark.parametrize(
    ("b", "fault"), [("2", ""), ("6", ""), ("2", "inverse"), ("2", "equality"), ("2", "rare")]
)
def test_code_on_pairs_against_enumeration(b, fault):
    curve, add, i = Weierstrass(a6=b, field=GAUSSIAN), on_integers(7, fault), GAUSSIAN.gens[0]

    def meaning(P):
        return P and tuple(int(re) + int(im) * i for re, im in P)

    def is_right(P, Q):
        try:
            return meaning(add(P, Q)) == curve.add(meaning(P), meaning(Q))
        except ValueError:
            return False

    values = list(itertools.product(range(7), repeat=2))
    points = [P for P in itertools.product(values, repeat=2) if meaning(P) in curve]
    result = verify_addition(add, curve)
    assert bool(result) == ((b, fault) == ("2", ""))
    if result:
        assert all(itertools.starmap(is_right, itertools.product(points, repeat=2)))
        assert check(result.certificate)
    else:
        P, Q = (tuple(tuple(map(int, value)) for value in P) for P in result.counterexample.points)
        assert P in points and Q in points and not is_right(P, Q)


@pytest.mark.parametrize("field", [GAUSSIAN, GF(49), GF(2**61 - 1).extension("w^2 + 2 w + 5")])
def test_code_with_the_operators_of_a_field(field):
    def double(P, a4):
        X, Y, Z = P
        slope, four = 3 * X**2 + a4 * Z**4, 4 * X * Y**2
        X3 = slope**2 - 2 * four
        return X3, slope * (four - X3) - 8 * Y**4, 2 * Y * Z

    curve = Weierstrass(a4=field.gens[0], a6=1, field=field)
    assert verify_doubling(double, curve, "jacobian")
    weighted = Coordinates("X Y Z", x="X/Z^2", y="Y/Z^2", infinity="Z = 0")
    assert verify_doubling(double, curve, weighted).verdict == "refuted"


@pytest.mark.parametrize("modulus", ["i^2 + 1", "i^2 + i + 2", "i^2 + 2 i + 2"])
def test_a_counterexample_stays_one_when_it_is_lifted(modulus):
    """So a lifted statement that is proved had none."""
    field, draw = GF(3).extension(modulus), random.Random(modulus)
    lifting, (square, trace) = Lifting(field), (-int(c) for c in field.modulus[:2])
    names = [part + name for name in "uv" for part in ("re_", "im_")]

    def pair(depth):
        if not depth:
            return draw.choice([names[:2], names[2:], names[1:3], ["1", "2"]])
        (a, b), (c, d) = pair(depth - 1), pair(draw.randrange(depth))
        norm = f"({c}^2 + ({trace})*{c}*{d} - ({square})*{d}^2)"
        return draw.choice(
            [
                [f"({a} + {c})", f"({b} + {d})"],
                [f"({a}*{c} + ({square})*{b}*{d})", f"({a}*{d} + {b}*{c} + ({trace})*{b}*{d})"],
                [f"(({c} + ({trace})*{d})/{norm})", f"(-{d}/{norm})"],
                [norm, "0"],
            ]
        )

    def formula():
        parts = [
            f"{side} {draw.choice(['=', '!='])} {draw.choice('001')}" for side in pair(draw.randint(0, 2))
        ]
        return parse_formula(draw.choice([parts[0], " and ".join(parts), " or ".join(parts)]))

    lifted = 0
    for _ in range(150):
        statement = Statement(formula(), (formula(),), GF(3))
        larger = lifting.statement(statement)
        for _ in range(6):
            a, b, c, d = digits = [draw.randrange(3) for _ in names]
            try:
                Counterexample(statement, GF(3), dict(zip(map(graph.variable, names), digits, strict=True)))
            except InputError:
                continue
            values = {"i": (i := field.gens[0]), "u": a + b * i, "v": c + d * i}
            Counterexample(larger, field, {graph.variable(name): value for name, value in values.items()})
            lifted += bool(larger.hypotheses[1:])
    assert lifted > 10


@pytest.mark.parametrize("d", ["2 + i", "i"])
def test_edwards_sums_over_a_quadratic_field(d):
    is_square = GAUSSIAN(d) ** 24 == 1
    result = verify_addition(edwards_add, TwistedEdwards(-1, d, field=GAUSSIAN))
    assert result.verdict == ("refuted" if is_square else "proved")


@pytest.mark.parametrize("field", [GAUSSIAN, GF(7).extension("w^2 + w + 3"), GF(25)])
def test_points_with_no_sum_lie_in_the_field_of_the_curve(field):
    d = (field.gens[0] + 1) ** 2
    curve = TwistedEdwards(1, d, field=field)
    found = verify_group_law(curve, laws="closure").counterexample
    (x, y), (u, v) = P, Q = found.points
    assert P in curve and Q in curve and (d * x * y * u * v) ** 2 == 1
    assert not found.only_in_extension


def test_a_constant_of_another_field_is_not_read_as_one_of_the_curve():
    def doubling(i):
        def double(P):
            if P is None or P[1] == 0:
                return None
            x, y = P
            slope = 3 * x * x / (2 * y)
            x3 = slope * slope + 2 * x * i * i
            return x3, slope * (x - x3) - y

        return double

    curve = Weierstrass(a6=2, field=GAUSSIAN)
    assert verify_doubling(doubling(GAUSSIAN.gens[0]), curve)
    for other in GF(7).extension("i^2 + 2"), GF(11).extension("i^2 + 1"), QQ.extension("i^2 + 1"):
        with pytest.raises(OperandError, match="not the curve's field"):
            verify_doubling(doubling(other.gens[0]), curve)
