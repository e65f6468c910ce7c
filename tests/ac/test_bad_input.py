import re

import pytest

from fracalg import limits
from fracalg.ac import NoMatchError, RejectedMatchError, Theory, bags
from fracalg.errors import InputError, LimitError, OperandError, ParseError

T = Theory(ac={"+": "0", "max": "bottom"}, associative={"*": "1"}, functions={"neg": 1})
CANCEL = "forall x: x + neg(x) = 0"


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: Theory(ac=["+"]), OperandError, "ac must be a dictionary"),
        (lambda: Theory(ac={"-": "0"}), InputError, "must be +, * or a name"),
        (lambda: Theory(ac={"": "0"}), InputError, "must be +, * or a name"),
        (lambda: Theory(ac={"+": "a + b"}), InputError, "the unit of + must be a name or an integer"),
        (lambda: Theory(ac={"+": 0.0}), OperandError, "not float"),
        (lambda: Theory(ac={"max": "max"}), InputError, "wrong arity: max has 0 arguments"),
        (lambda: Theory({"*": "1"}, {"·": "1"}), InputError, "declared twice"),
        (lambda: Theory({"max": None}, functions={"max": 2}), InputError, "both as an operator"),
        (lambda: Theory(functions={"f": -1}), InputError, "the arity of f must not be negative"),
        (lambda: T.equal("f(a)", "f(a, b)"), InputError, "f has 2 arguments in f(a, b), but 1 in f(a)"),
        (lambda: T.equal("f(a)", "f"), InputError, "f has 0 arguments"),
        (lambda: T.equal("max(a)", "a"), InputError, "an operator takes two or more"),
        (lambda: T.equal("neg(a, b)", "a"), InputError, "declared with 1"),
        (lambda: T.equal("bottom(a)", "a"), InputError, "wrong arity: bottom"),
        (lambda: T.equal("a b", "a"), ParseError, "column 3: expected an operator"),
        (lambda: T.equal("a"), InputError, "two terms or an equation"),
        (lambda: T.equal("a != a"), InputError, "two terms or an equation"),
        (lambda: T.equal(None, "a"), OperandError, "not NoneType"),
        (lambda: T.match("x(a)", "a", ["x"]), InputError, "x is used as a function"),
        (lambda: T.match("x", "a", ["bottom"]), InputError, "bottom is a unit"),
        (lambda: T.match("x", "a", ["max"]), InputError, "max is a function"),
        (lambda: T.match("x", "a", ["x + y"]), InputError, "must be a name"),
        (lambda: T.match("x", "a", None), OperandError, "variables must be names"),
        (lambda: T.match("x", "a = b", ["x"]), InputError, "a = b is a comparison"),
        (lambda: T.instances("forall x: f(x) = x", "f(a, b)"), InputError, "wrong arity"),
        (lambda: T.instances("forall x y: f(x) = y", "f(a)"), InputError, "y is unbound"),
        (lambda: T.rewrite(CANCEL, "0", reverse=True), InputError, "x is unbound"),
        (lambda: T.rewrite("forall x, f(x) = x", "a"), ParseError, "end with a colon"),
        (lambda: T.rewrite("forall x 1: f(x) = x", "a"), ParseError, "column 10: expected the name"),
        (lambda: T.rewrite("forall x: f(x)", "a"), ParseError, "expected = or !="),
        (lambda: T.rewrite("a != b", "a"), InputError, "a rule is one equation"),
        (lambda: T.rewrite("a + b", "a"), InputError, "a rule is one equation"),
        (lambda: T.rewrite(CANCEL, "a", given={"y": "a"}), InputError, "not a variable of the rule"),
        (lambda: T.rewrite(CANCEL, "a", side="left"), InputError, "needs one comparison"),
        (lambda: T.instances(CANCEL, "a = b", side="lhs"), InputError, 'must be "left" or "right"'),
        (lambda: T.rewrite(CANCEL, "a + b"), NoMatchError, "match a + b, in which neg does not occur"),
        (lambda: T.rewrite(CANCEL, "a + neg(b)", 0), NoMatchError, "no subterm, and no part of one"),
        (lambda: T.rewrite(CANCEL, "a = neg(0)", side="left"), NoMatchError, "does not match a,"),
        (lambda: T.rewrite("f(x) = x", "f(a)"), NoMatchError, "a name is a constant unless it is listed"),
        (lambda: T.rewrite("forall x: x + x = x", "a*b"), NoMatchError, "a unit that is not written"),
        (lambda: T.rewrite(CANCEL, "a + neg(a)", 1), NoMatchError, "numbered 0 to 0"),
        (lambda: T.rewrite(CANCEL, "a + neg(a)", "0"), OperandError, "instance must be an integer"),
        (lambda: T.rewrite_all(["a = b", "b = a"], "a"), LimitError, "max_steps = 1,000 steps: the rule a"),
        (lambda: T.rewrite_all("a = f(a)", "a", max_steps=5), LimitError, "changes f(f(f(f(f(a)))))"),
        (lambda: T.rewrite_all(None, "a"), OperandError, "not NoneType"),
    ],
)
def test_the_message_names_the_cause(call, error, message):
    with pytest.raises(error, match=re.escape(message)):
        call()


def test_a_term_that_doubles_meets_the_size_limit():
    with limits.using(terms=1000), pytest.raises(LimitError, match="terms = 1,000"):
        T.rewrite_all("forall x: f(x) = f(x + x)", "f(a)")


def test_instances_that_change_nothing_count_against_the_search():
    theory = Theory(ac={"+": "0"}, associative={"*": "1"}, max_branches=10_000)
    with pytest.raises(LimitError, match="max_branches"):
        theory.rewrite_all("forall x y z: x*(y + z) = x*y + x*z", "a*(b + c)", units=True)


def test_a_search_that_ran_out_never_passes_for_a_finished_one():
    theory = Theory(ac={"+": None}, max_branches=50)
    edges = " + ".join(f"e(a{i}, b{i})" for i in range(60))
    found = theory.instances("forall x y: e(x, y) + e(y, x) = x", edges)
    for _ in range(2):
        with pytest.raises(LimitError, match="max_branches = 50"):
            len(found)
    assert len(list(theory.match("e(x, y) + z", edges, "x y z"))) == 60


def test_a_wrong_answer_of_the_search_is_rejected(monkeypatch):
    def give_away_nothing(goal, bindings):
        yield [(*goal.elements, T.normalize("wrong"))], ()

    monkeypatch.setattr(bags.BagGoal, "_take_all", give_away_nothing)
    with pytest.raises(RejectedMatchError):
        next(T.match("a + x", "a + b", ["x"]))
    with pytest.raises(RejectedMatchError):
        T.rewrite("forall x: f(a + x) = x", "g(f(a + b))")
