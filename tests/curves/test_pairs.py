"""A coordinate over GF(p^2) is a tuple or an element of the field."""

import pytest

from fracalg import GF
from fracalg.curves import Weierstrass, verify_addition, verify_doubling

p = 2**31 - 1
FIELD = GF(p).extension("i^2 + 1")
CURVE = Weierstrass(a6="2 + i", field=FIELD)


def minus(a, b):
    return (a[0] - b[0]) % p, (a[1] - b[1]) % p


def times(a, b):
    return (a[0] * b[0] - a[1] * b[1]) % p, (a[0] * b[1] + a[1] * b[0]) % p


def over(a, b):
    scale = pow(b[0] * b[0] + b[1] * b[1], -1, p)
    return times(a, (b[0] * scale, -b[1] * scale))


def addition(negate):
    def add(P, Q):
        if P is None or Q is None:
            return P or Q
        (x1, y1), (x2, y2) = P, Q
        if x1 == x2 and y1 == negate(y2):
            return None
        if x1 == x2:
            slope = over(times((3, 0), times(x1, x1)), times((2, 0), y1))
        else:
            slope = over(minus(y2, y1), minus(x2, x1))
        x3 = minus(minus(times(slope, slope), x1), x2)
        return x3, minus(times(slope, minus(x1, x3)), y1)

    return add


def test_code_on_tuples():
    result = verify_addition(addition(lambda a: minus((0, 0), a)), CURVE)
    assert result and "a tuple" in result.assumptions[-1]


def test_an_unreduced_tuple_equals_no_coordinate():
    add = addition(lambda a: (-a[0], -a[1]))
    result = verify_addition(add, CURVE)
    assert result.verdict == "refuted" and result.counterexample.expected is None
    assert eval(result.reproduction, {"add": add}) is not None


@pytest.mark.parametrize("factor", [3, 2])
def test_code_on_elements_is_reported_and_reproduced_on_elements(factor):
    def double(P):
        if P is None or not P[1]:
            return None
        x, y = P
        slope = factor * x * x / (2 * y)
        return slope * slope - 2 * x, slope * (3 * x - slope * slope) - y

    result = verify_doubling(double, CURVE)
    assert "an element" in result.assumptions[-1]
    assert result.verdict == ("proved" if factor == 3 else "refuted")
    if not result:
        (given,) = eval(result.reproduction, {"double": lambda *given: given, "GF": GF})
        assert double(given) != CURVE.add(given, given)


add_on_tuples = addition(lambda a: minus((0, 0), a))


def double_on_tuples(P):
    return add_on_tuples(P, P)


def by_pattern(P):
    match P:
        case (_, (0, _)):
            return None
    return double_on_tuples(P)


def by_type(P):
    return None if P and isinstance(P[1], tuple) and P[1][0] == 0 else double_on_tuples(P)


@pytest.mark.parametrize("double", [by_pattern, by_type])
def test_a_coordinate_is_a_real_tuple(double):
    result = verify_doubling(double, CURVE)
    assert result.verdict == "refuted" and eval(result.reproduction) is None
    assert result.counterexample.expected is not None


def test_two_points_may_share_a_coordinate():
    def add(P, Q):
        return double_on_tuples(P) if P and Q and P[0] is Q[0] else add_on_tuples(P, Q)

    result = verify_addition(add, CURVE)
    assert result.verdict == "refuted" and result.counterexample.expected is None
    assert eval(result.reproduction, {"add": add}) is not None


@pytest.mark.parametrize(("expected", "verdict"), [((p - 3, 0), "proved"), ((-3, 0), "refuted")])
def test_a_coefficient_is_a_tuple_of_residues(expected, verdict):
    def double(P, a6):
        return double_on_tuples(P) if a6 == expected and len(2 * a6) == 4 else P

    assert verify_doubling(double, Weierstrass(a6=-3, field=FIELD)).verdict == verdict


def test_a_coordinate_is_not_a_tuple_and_an_element_at_once():
    def double(P):
        return P and (P[0] * P[0], P[1][0])

    with pytest.raises(TypeError, match="cannot be both"):
        verify_doubling(double, CURVE)


def double_after(prepare):
    def double(P):
        if P is None or not P[1]:
            return None
        x, y = map(prepare, P)
        slope = 3 * x * x / (2 * y)
        return slope * slope - 2 * x, slope * (3 * x - slope * slope) - y

    return double


def test_an_element_is_no_integer():
    assert verify_doubling(double_after(lambda v: FIELD(v) if isinstance(v, int | str) else v), CURVE)


def test_code_for_elements_is_not_refuted_on_tuples():
    with pytest.raises(TypeError, match=r"has no \.parent"):
        verify_doubling(double_after(lambda v: v if v.parent is FIELD else None), CURVE)
