import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

from fracalg import FracalgError, check
from fracalg.curves import Montgomery, TwistedEdwards, Weierstrass, group_law_statements, verify_group_law

SHORT = Weierstrass(a4="a", a6="b")


def chord_and_tangent(P, Q, a):
    if P is None or Q is None:
        return P or Q
    (x1, y1), (x2, y2) = P, Q
    if x1 == x2 and y1 == -y2:
        return None
    slope = (3 * x1**2 + a) / (2 * y1) if x1 == x2 else (y2 - y1) / (x2 - x1)
    x3 = slope**2 - x1 - x2
    return x3, slope * (x1 - x3) - y1


def test_the_certificate_holds_every_path_and_their_coverage():
    result = verify_group_law(SHORT, chord_and_tangent, laws=["closure", "inverse", "commutativity"], jobs=2)
    assert result.laws == dict.fromkeys(["closure", "inverse", "commutativity"], "proved")
    checked = {theorem.statement.name: theorem.statement for theorem in check(json.dumps(result.certificate))}
    for path in result.paths:
        assert checked[path.statement.name].goal is path.statement.goal
        assert checked[path.statement.name].hypotheses == path.statement.hypotheses
    assert "commutativity, coverage 1" in checked
    assert str(pickle.loads(pickle.dumps(result))) == str(result)
    assert json.loads(json.dumps(result.to_json()))["verdict"] == "proved"


def test_an_executor_of_the_users():
    with ThreadPoolExecutor(2) as executor:
        assert verify_group_law(Montgomery(a="a", b="b"), laws="commutativity", executor=executor)


def test_associativity_fails_on_a_singular_curve():
    result = verify_group_law(SHORT, laws="associativity", nonsingular=False)
    found = result.counterexample
    assert (result.verdict, result.certificate) == ("refuted", None)
    assert 4 * found["a"] ** 3 + 27 * found["b"] ** 2 == 0
    P, Q, R = found.points

    def add(P, Q):
        return chord_and_tangent(P, Q, found["a"])

    assert (add(add(P, Q), R), add(P, add(Q, R))) == (found.result, found.expected)
    assert found.result != found.expected


def unreflected(P, Q, a):
    total = chord_and_tangent(P, Q, a)
    return (total[0], -total[1]) if P and Q and total else total


def wrong_tangent(P, Q, a):
    return chord_and_tangent(P, Q, a + 1)


@pytest.mark.parametrize(
    ("add", "law"),
    [
        (wrong_tangent, "closure"),
        (lambda P, Q: P, "identity"),
        (lambda P, Q: P or Q, "inverse"),
        (lambda P, Q: P or Q, "commutativity"),
        (unreflected, "associativity"),
    ],
)
def test_each_law_can_fail(add, law):
    curve = Weierstrass(a4="a", a6=1, characteristic=101)
    result = verify_group_law(curve, add, laws=law, timeout=5)
    assert (result.verdict, result.counterexample.law) == ("refuted", law)


def test_on_an_edwards_curve_only_its_own_denominators_are_taken_as_non_zero():
    curve = TwistedEdwards(a="a", d="d")
    result = verify_group_law(curve, laws="closure")
    assert [str(term) for term in result.conditions] == ["1 + d*x1*x2*y1*y2", "1 - d*x1*x2*y1*y2"]

    def careless(P, Q):
        x, y = curve.add(P, Q)
        return x * P[0] / P[0], y

    assert "ZeroDivisionError" in verify_group_law(curve, careless, laws="closure").counterexample.error


def test_a_path_that_runs_out_of_time_is_not_proved():
    curve = Weierstrass(a1="a1", a2="a2", a3="a3", a4="a4", a6="a6")
    result = verify_group_law(curve, laws="closure", timeout=1e-6)
    assert (result.verdict, result.certificate) == ("unknown", None)
    assert "undecided" in str(result)


def test_statements_alone():
    statements = group_law_statements(SHORT, laws="closure")
    assert [len(statement.divisors) for statement in statements].count(1) == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"curve": "y^2 = x^3 + 7"}, "expected a curve"),
        ({"curve": SHORT, "laws": "assoc"}, "associativity"),
        ({"curve": SHORT, "laws": []}, "associativity"),
        ({"curve": SHORT, "jobs": -1}, "jobs"),
        ({"curve": SHORT, "timeout": "long"}, "time"),
        ({"curve": Weierstrass(a6="x1")}, "x1 is the name"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(FracalgError, match=message):
        verify_group_law(**arguments)
