"""The examples of Braibant and Pous, the known pitfalls, and the options of rewriting."""

import itertools
import pickle
from pathlib import Path

import pytest

from fracalg.ac import Theory

T = Theory(ac={"+": "0", "max": "0"}, associative={"*": "1"})
SEMIRING = Theory(ac={"+": "0"}, associative={"*": "1"})


def matches(pattern, term, variables="x y", theory=T):
    found = theory.match(pattern, term, variables)
    return sorted(tuple(map(str, match.values())) for match in found)


@pytest.mark.parametrize(
    ("left", "right", "verdict"),
    [
        ("a + max(0, b*1)", "b + a", True),
        ("max(a, max(b, c))", "max(c, b, a)", True),
        ("(a + b)*1 + c", "a + (c + b)", True),
        ("max(0, 0)", "0 + 0", True),
        ("a - b", "-b + a", True),
        ("f(a + b, c)^2", "f(b + a, c*1)^2", True),
        ("a*b", "b*a", False),
        ("a + a", "a", False),
        ("a*0", "a", False),
        ("a + 1", "a", False),
        ("a + b", "max(a, b)", False),
        ("f(a, b)", "f(b, a)", False),
        ("a*(b + c)", "a*b + a*c", False),
        ("1 + 1", "2", False),
        ("a^2", "a^3", False),
    ],
)
def test_equality(left, right, verdict):
    assert T.equal(left, right) is T.equal(f"{left} = {right}") is verdict


def test_an_operator_that_is_not_listed_is_binary_and_groups_to_the_left():
    assert Theory().equal("a + b + c", "(a + b) + c")
    assert not Theory().equal("a + b + c", "a + (b + c)")
    assert matches("x*y", "a*b*c", theory=Theory()) == [("a*b", "c")]


def test_matching():
    assert matches("x + f(x) + y", "a + f(b) + b + c") == [("b", "a + c")]
    assert matches("a*x*b", "a*b") == [("1",)]
    assert matches("x + x", "a + b + a + b") == [("a + b",)]
    assert matches("a + b", "b + a") == [()]
    assert matches("x + y", "a", theory=Theory(ac={"+": None})) == []


def test_a_constant_may_have_the_name_of_a_variable():
    assert matches("f(x, y)", "f(y, x)") == [("y", "x")]
    assert matches("f(x, x)", "f(x, a)") == []
    assert str(T.rewrite("forall x y: f(x, y) = g(x)", "x + f(y, x)")) == "x + g(y)"


def test_cancelling_in_part_of_a_sum():
    assert str(T.rewrite("forall x: x + -x = 0", "a+b+c+-(c+a)")) == "b"
    assert str(T.rewrite("forall x: x + neg(x) = 0", "f(a + b + c + neg(c + a))")) == "f(b)"
    ring = Theory(ac={"+": "0", "*": "1"})
    assert str(ring.rewrite("forall x: x + -x = 0", "-(b*a) + a*b")) == "0"


def test_the_max_plus_proof():
    goal = "max(a + c, max(c, b + c)) = max(a, b) + c"
    goal = T.rewrite("forall x y z: max(x + y, x + z) = x + max(y, z)", goal)
    assert T.equal(goal, "max(c + max(a, b), c) = max(a, b) + c")
    assert not T.equal(goal)
    assert T.equal(T.rewrite("forall x y: max(x, x + y) = x + y", goal))


def test_the_kleene_star_rule():
    regular = Theory(ac={"+": "empty"}, associative={"*": "ε"})
    rule = "forall x y: x*star(y*x) = star(x*y)*x"
    term = "(a*(b + a))*star(c*((a + b)*ε))"
    result = regular.rewrite(rule, term)
    assert regular.equal(result, "a*star((a + b)*c)*(a + b)")
    assert regular.equal(regular.rewrite(rule, result, reverse=True), term)


def test_subterms_modulo_ac():
    rule = "forall x: x + x = x"
    assert str(T.rewrite(rule, "f(a + a)")) == "f(a)"
    assert str(T.rewrite(rule, "(a + c)*(a + (b + a))")) == "(a + c)*(a + b)"


def test_only_the_six_places_that_invent_no_second_unit():
    found = SEMIRING.instances("forall x: x + x = h", "a*(b*c)")
    expected = ["a*b*c + h", "(a + h)*b*c", "a*(b*c + h)", "a*(b + h)*c", "a*b*(c + h)", "(a*b + h)*c"]
    assert len(found) == 6
    assert {instance.result for instance in found} == set(map(SEMIRING.normalize, expected))
    assert not SEMIRING.instances("forall x: x + x = h", "a*(b*c)", units=False)


def test_either_side_of_a_goal():
    rule, goal = "forall x: g(x) + x = 7", "b + 7 = a + b + g(a)"
    assert str(T.rewrite(rule, goal)) == "b + 7 = b + 7"
    assert str(T.rewrite(rule, "a + b + g(a) = b + 7")) == "b + 7 = b + 7"
    assert str(T.rewrite(rule, goal, reverse=True, given={"x": "a"})) == "a + b + g(a) = a + b + g(a)"
    assert str(T.rewrite("f(a) = b", "f(a) = f(a)", side="right")) == "f(a) = b"
    assert str(T.rewrite("f(a) = b", "f(a) != f(a)", side="left")) == "b != f(a)"


def test_a_variable_never_stands_for_a_comparison():
    found = Theory().instances("forall x: x = f(x)", "a = b or c = d")
    assert [str(instance.matched) for instance in found] == list("abcd")


@pytest.mark.parametrize("theory", [T, Theory(ac={"+": "0", "*": "1"}), Theory({"+": None}, {"*": 1})])
def test_a_variable_that_must_become_the_unit_of_an_inner_operator(theory):
    [instance] = theory.instances("forall x y: g(x*y + x) = y", "g(a + a)")
    assert str(instance.result) == str(theory.rewrite("forall x y: g(x*y + x) = y", "g(a + a)")) == "1"


def test_choosing_an_instance():
    rule, term = "∀ x, y: f(x)*f(y) = g(x, y)", "f(a)*f(b)*f(c)"
    found = T.instances(rule, term)
    assert [str(instance.context) for instance in found] == ["[]*f(c)", "f(a)*[]"]
    assert [T.rewrite(rule, term, index) for index in (0, 1)] == [instance.result for instance in found]
    assert T.rewrite(rule, term, given={"y": "c"}) is found[-1].result is T.normalize("f(a)*g(b, c)")


def test_instances_that_change_nothing_are_passed_over():
    assert str(T.rewrite("forall x y: f(x, y) = f(y, x)", "f(a, a)*f(a, b)")) == "f(a, a)*f(b, a)"
    assert str(T.rewrite("forall x y: f(x, y) = f(y, x)", "f(a, a)")) == "f(a, a)"
    long = "+".join(f"a{i}" for i in range(50))
    assert T.equal(T.rewrite("forall x y: x + y = y + x", long), long)


def test_repeated_rewriting():
    rules = ["forall x: neg(neg(x)) = x", "forall x: x + neg(x) = 0"]
    assert str(T.rewrite_all(rules, "neg(neg(a)) + b + neg(a) + c + neg(b)", max_steps=3)) == "c"
    assert str(T.rewrite_all("forall x: x + x = x", "a + b + a + a + b")) == "a + b"
    expanded = T.rewrite_all("forall x y z: x*(y + z) = x*y + x*z", "a*(b + c*(d + e))")
    assert T.equal(expanded, "a*b + a*c*d + a*c*e")
    assert str(T.rewrite_all("forall x y: g(x*y + x) = y", "g(a + a)", units=True)) == "1"


def test_answers_come_lazily():
    term = " + ".join(f"a{i}" for i in range(100))
    assert len({match["x"] for match in itertools.islice(T.match("x + y", term, "x y"), 50)}) == 50
    found = T.instances("forall x y: x + y = f(x, y)", term)
    assert found
    assert found[30] == found[:40][30]
    assert repr(found).endswith("\n...")


def test_pickles():
    theory = Theory({"+": 0, "max": "-inf"}, {"*": None}, functions={"f": 1}, max_branches=500)
    instances = theory.instances("forall x: f(x) = x", "a + f(b)")
    stored = (Path(__file__).parents[1] / "stored" / "ac-theory.pickle").read_bytes()
    for data in (stored, pickle.dumps((theory, instances))):
        loaded, loaded_instances = pickle.loads(data)
        assert repr(loaded) == repr(theory)
        assert loaded.equal("max(a, -inf) + 0", "a")
        assert loaded_instances == list(instances)
