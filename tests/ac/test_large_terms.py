"""Terms on which blind splitting or recursion would fail. The search is bounded in branches, not in time."""

import pytest

from fracalg.ac import NoMatchError, Theory
from fracalg.terms import graph

T = Theory(ac={"+": "0", "max": "0"}, associative={"*": "1"}, max_branches=400)
DEPTH = 3000


def series(template, count=60, sign=" + "):
    return sign.join(template.format(i) for i in range(count))


SUM, WORD = series("a{}"), series("a{}", sign="*")


@pytest.mark.parametrize(
    ("pattern", "term", "count"),
    [
        ("x + f(x) + y", f"{series('a{}', 200)} + {series('f(a{})', 200)}", 200),
        ("x + x + y", f"{SUM} + a1 + a2", 4),
        ("x + x + y + y", f"{SUM} + {SUM} + b", 0),
        ("x + x + y + y + y", f"{SUM} + {SUM} + {series('b{0} + b{0} + b{0}')}", 1),
        ("x + y + f(z)", SUM, 0),
        ("g(x + y, x)", f"g({SUM}, a1 + a2)", 1),
        ("g(x + y, x + z)", f"g({SUM}, a1 + a2 + {series('b{}')})", 4),
        ("g(x + y, max(x, z))", f"g({SUM}, max(a1 + a2, {series('b{}', sign=', ')}))", 2),
        ("g(x + y, x*z)", f"g({SUM}, (a1 + a2)*b)", 1),
        ("x*y + x", f"{SUM} + {SUM}", 1),
        ("f(x) + f(y) + f(z) + f(h(w))", series("f(a{})", 4), 0),
        ("f(x) + f(y) + f(z) + f(h(w)) + v", series("f(a{})"), 0),
        ("x*y*z*f(w)*v", WORD, 0),
        ("x*f(x)*y", f"{WORD}*f({WORD})*{WORD}", 1),
        ("x*x*x", f"{WORD}*{WORD}*{WORD}", 1),
    ],
    ids=lambda value: str(value)[:30],
)
def test_look_ahead(pattern, term, count):
    assert sum(1 for _ in T.match(pattern, term, "x y z v w")) == count


def test_more_rigid_elements_than_operands_with_their_head():
    pattern = series("f(x{})", 12) + " + y"
    assert not list(T.match(pattern, f"{series('f(a{})', 11)} + {SUM}", series("x{}", 12, " ") + " y"))


def test_the_same_matches_as_matchpy():
    matchpy = pytest.importorskip("matchpy", reason="needs matchpy")
    plus = matchpy.Operation.new(
        "plus", matchpy.Arity.variadic, associative=True, commutative=True, one_identity=True
    )
    f = matchpy.Operation.new("f", matchpy.Arity.unary)
    x, y = matchpy.Wildcard.dot("x"), matchpy.Wildcard.dot("y")
    theory = Theory(ac={"plus": None})
    for n in range(1, 5):
        atoms = [matchpy.Symbol(f"a{i}") for i in range(n)]
        subject = plus(*atoms, *map(f, atoms), f(plus(*atoms)))
        expected = {
            (theory.normalize(str(match["x"])), theory.normalize(str(match["y"])))
            for match in matchpy.match(subject, matchpy.Pattern(plus(x, f(x), y)))
        }
        found = theory.match("plus(x, f(x), y)", str(subject), "x y")
        assert {(match["x"], match["y"]) for match in found} == expected != set()


def test_deep_terms_and_patterns():
    def nest(inner, opening="f(a + "):
        return opening * DEPTH + inner + ")" * DEPTH

    assert T.equal(nest("b + c"), nest("c + b"))
    assert not T.equal(f"{nest('b')} + {nest('c')}", f"{nest('b')} + {nest('b')}")
    assert T.equal(nest("b", "max(a, "), f"max(b, {series('a', DEPTH, ', ')})")
    assert [str(match["x"]) for match in Theory(ac={"+": "0"}).match(nest("x"), nest("b*c"), "x")] == ["b*c"]
    assert T.equal(T.rewrite("forall x: x + neg(x) = 0", nest("b + neg(a)")), nest("b").replace("a + b", "b"))
    assert "..." in repr(T.instances("b = c", nest("b")))


@pytest.mark.parametrize("sign", "+*")
def test_more_open_goals_than_are_compared_at_once(sign):
    theory = Theory(ac={"+": None}, associative={"*": None})

    def nest(template):
        return series(template, 100, "") + "b" + ")" * 100

    pattern, term = nest(f"f(x{sign}y{{0}}{sign}"), nest(f"f(c{sign}a{{0}}{sign}")
    [match] = theory.match(pattern, term, "x " + series("y{}", 100, " "))
    assert list(map(str, match.values())) == ["c", *series("a{}", 100, " ").split()]
    assert not list(theory.match(pattern, term.replace("c", "d", 1), "x " + series("y{}", 100, " ")))


def test_long_terms_and_patterns():
    long = series("a{}", 10_000)
    assert T.equal(
        T.rewrite("forall x: x + neg(x) = 0", f"{long} + neg(a7 + b) + b"), long.replace(" a7 +", "")
    )
    theory = Theory(ac={"+": None}, associative={"*": None})
    for sign in "+*":
        pattern, term = series("f(x{})", 1100, sign), series("f(a{})", 1100, sign)
        assert len(next(theory.match(pattern, term, series("x{}", 1100, " ")))) == 1100


def test_a_shared_subterm_is_searched_once():
    term = graph.variable("a")
    for _ in range(200):
        term = graph.call("g", term, term)
    assert T.equal(
        T.rewrite("forall x: f(x) = x", graph.call("h", term, graph.call("f", term))),
        graph.call("h", term, term),
    )
    with pytest.raises(NoMatchError):
        T.rewrite("b = c", term)
