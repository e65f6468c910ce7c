import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

from fracalg import check, limits, prove
from fracalg.errors import CertificateError, InputError
from fracalg.prover import Result
from fracalg.terms import parse_statement

STORED = Path(__file__).parents[1] / "stored"
P, R, V = "proved", "refuted", "vacuous"

# The verdicts over monoid, semiring and ring. None where the structure lacks an operation.
ROWS = [
    ("", "(x y) z 1 = x (y z)", P, P, P),
    ("", "x y = y x", R, P, P),
    ("", "(x y)^2 = x^2 y^2", R, P, P),
    ("", "(x y)^3 x = x (y x)^3", P, P, P),
    ("", "x^0 = 1", P, P, P),
    ("", "x^2 = x^3", R, R, R),
    ("", "x^(10^30) x = x^(10^30 + 1)", P, P, P),
    ("", "x^(10^30) = x^(10^30 + 1)", R, R, R),
    ("", "x != y", R, R, R),
    ("", "(x + y)^2 = x^2 + 2 x y + y^2", None, P, P),
    ("", "(x + y)^2 = x^2 + y^2", None, R, R),
    ("", "0 x = 0", None, P, P),
    ("", "1 != 0", None, R, R),
    ("", "2305843009213693951 x = 0", None, R, R),
    ("", "(x - y)(x + y) = x^2 - y^2", None, None, P),
    ("x y = 1; y z = 1", "x = z", P, P, P),
    ("x y = 1", "y x = 1", R, P, P),
    ("x z = y z", "x = y", R, R, R),
    ("x z = y z; z != 0", "x = y", None, R, R),
    ("x^2 = 1; y^2 = 1; (x y)^2 = 1", "x y = y x", P, P, P),
    ("x^2 = 1; y^3 = 1; (x y)^5 = 1", "x y = y x", R, P, P),
    ("x y x = y x y", "(x y)^3 x = x (x y)^3", P, P, P),
    ("x y x = y x y", "x = y", R, R, R),
    ("x^2 = x", "x^200 = x", P, P, P),
    ("x^2 = x; x^2 != 1", "x != 1", P, P, P),
    ("x = y; x z != y z", "z = 1", V, V, V),
    ("x = 1 or y = 1", "x y = y x", P, P, P),
    ("x = 1 or y = 1", "x = 1", R, R, R),
    ("x + z = y + z", "x = y", None, R, P),
    ("x + 1 = 1", "x + x = x", None, R, P),
    ("x + y = 0; x + z = 0", "y = z", None, P, P),
    ("2x = 2y", "x = y", None, R, R),
    ("2x = 2y; 3x = 3y", "x = y", None, R, P),
    ("6x = 0; 10x = 0; 15x = 0", "x = 0", None, P, P),
    ("1009x = 0", "x = 0", None, R, R),
    ("x^2 = 0", "x = 0", None, R, R),
    ("x^2 = 0; y^2 = 0", "(x + y)^3 = 0", None, P, P),
    ("x^2 = 0; y^2 = 0; x y != 0", "x = y", None, R, R),
    ("x y = 0", "x = 0 or y = 0", None, R, R),
    ("x^2 = x", "x = 0 or x = 1", None, R, R),
    ("1 = 0", "x = y", None, P, P),
    ("1 = 0; x != y", "x = 1", None, V, V),
    ("2x = 1; 3x = 1", "1 = 0", None, R, P),
    ("", "f(x 1) = f(x)", P, P, P),
    ("", "f(x y) = f(y x)", R, P, P),
    ("", "f(x) f(y) = f(x y)", R, R, R),
    ("f(x) = y; f(y) = x", "f(f(x)) = x", P, P, P),
    ("f(f(f(x))) = x; f(f(f(f(f(x))))) = x", "f(x) = x", P, P, P),
    ("f(x) = f(y)", "x = y", R, R, R),
    ("x y = 1; y z = 1; f(x) != f(z)", "y = 1", V, V, V),
    ("1009x = 1009y", "f(x) = f(y)", None, R, R),
]
CASES = [
    (over, [text for text in assume.split(";") if text], goal, verdict)
    for assume, goal, *verdicts in ROWS
    for over, verdict in zip(("monoid", "semiring", "ring"), verdicts, strict=True)
    if verdict
]


@pytest.mark.parametrize(("over", "assume", "goal", "verdict"), CASES)
def test_verdict(over, assume, goal, verdict):
    result = prove(goal, assume, over, functions="f")
    assert result.verdict == verdict
    if result:
        (theorem,) = check(json.dumps(result.certificate))
        assert theorem.statement == result.statement and not theorem.vacuous
    assert pickle.loads(pickle.dumps(result)).rechecked().to_json() == result.to_json()


def test_a_false_identity_fails_in_the_most_familiar_structure():
    for over in ("ring", "semiring"):
        x, y = prove("(x + y)^2 = x^2 + y^2", over=over).counterexample.values()
        assert type(x) is type(y) is int and (x + y) ** 2 != x**2 + y**2
    assert prove("x y = y x", over="monoid").counterexample.to_json() == {"x": "a", "y": "b"}
    assert prove("a b = b a", over="monoid").counterexample.to_json() == {"a": "c", "b": "d"}
    many = " ".join(f"x{number}" for number in range(60))
    assert prove(f"{many} = 0", over="semiring").counterexample.structure == "the natural numbers"
    assert "words" in prove(f"{many} y z = {many} z y", over="monoid").counterexample.structure


def test_integers_are_not_cancelled_and_nilpotents_are_not_zero():
    point = prove("x = y", ["2x = 2y"], "ring").counterexample
    n, x, y = point.characteristic, int(point["x"]), int(point["y"])
    assert (2 * x - 2 * y) % n == 0 and (x - y) % n
    point = prove("x = 0", ["x^2 = 0"], "ring").counterexample
    assert (
        point["x"] ** 2 == 0 and point["x"] != 0 and point.to_json()["in the structure"].endswith("modulo 4")
    )
    assert "zero ring" in prove("1 != 0", over="ring").counterexample.structure


def test_a_quotient_comes_with_its_equations():
    point = prove("x = 0", ["1009 x = 0", "y = x + 1"], "ring").counterexample
    assert len(point.equations) == 1 and 1009 * point["x"] == 0 and 1008 * point["x"] != 0
    assert point.evaluate("y - x") == 1 == point["y"] - point["x"]
    point = prove("y x = 1", ["x y = 1"], "monoid").counterexample
    assert point.equations == ("a*b = 1",) and str(point["y"] * point["x"]) == "b*a"
    with pytest.raises(InputError, match="no addition"):
        point.evaluate("x + y")
    with pytest.raises(TypeError):
        point["x"] + point["y"]


def test_a_counterexample_refutes_only_what_it_refutes():
    point = prove("x = y", ["x + z = y + z"], "semiring").counterexample
    for other in (
        parse_statement("x = y", ["x + z = y + z"], "ring"),
        parse_statement("x = x", over="semiring"),
    ):
        with pytest.raises(CertificateError):
            Result(other, "refuted", counterexample=point).rechecked()


@pytest.mark.parametrize("over", ["monoid", "semiring", "ring"])
def test_reports_name_unused_and_conflicting_hypotheses(over):
    assert prove("x = z", ["x y = 1", "w^2 = w", "y z = 1"], over).unused_hypotheses == (1,)
    assert prove("w = 1", ["x = y", "w^2 = w", "x^2 != y x"], over).conflict == (0, 2)


@pytest.mark.parametrize(
    ("over", "goal", "words"),
    [
        ("semiring", "x - y = z", "semiring has no subtraction"),
        ("semiring", "x/2 = z", "semiring has no division"),
        ("ring", "x^-1 = z", "ring has no division"),
        ("ring", "0.5 x = z", "ring has no division"),
        ("monoid", "x + y = z", "monoid has no addition"),
        ("monoid", "2 x = z", "no number other than 1"),
        ("monoid", "f(x) = f(x, y)", "2 arguments"),
    ],
)
def test_what_the_structure_lacks_is_named(over, goal, words):
    with pytest.raises(InputError, match=words):
        prove(goal, over=over, functions="f")


@pytest.mark.parametrize("over", ["monoid", "semiring", "ring"])
def test_a_search_without_end_gives_unknown(over):
    goal, assume = "(x y)^(10^6) = x y", ["x y x y = x y"]
    assert "time limit" in prove(goal, assume, over, timeout=0.05).reason
    with limits.using(kernel_work=50_000):
        result = prove(goal, assume, over, timeout=None)
    assert result.verdict == "unknown" and "kernel_work" in result.reason
    with limits.using(result_bytes=1_000_000):
        assert "result_bytes" in prove(goal, assume, over, timeout=None).reason


@pytest.mark.parametrize("over", ["monoid", "semiring", "ring"])
def test_deep_statements(over):
    deep = "(" * 3000 + "x" + " 1)" * 3000
    assert prove(f"{deep} = y", ["x = y"], over)
    cases = "x = y"
    for number in range(600):
        cases = f"x = y or (z{number % 3} = 1 and ({cases}))"
    assert prove("x x = y x", [cases], over)


def test_an_identity_needs_no_flint():
    code = (
        "import sys, fracalg\n"
        "assert all(fracalg.prove('(x y)^2 = x y x y', over=s) for s in ('ring', 'semiring', 'monoid'))\n"
        "assert fracalg.prove('x = z', ['x y = 1', 'y z = 1'], 'ring') and 'flint' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True, cwd=STORED.parents[1])


def test_stored_results_and_certificates_still_open():
    results = pickle.loads((STORED / "structures.pickle").read_bytes())
    assert [result.rechecked().verdict for result in results] == [R] * 7 + [P]
    assert len({result.counterexample.structure for result in results[:-1]}) == 7
    theorems = check((STORED / "structures-certificate.json").read_text("utf-8"))
    assert [theorem.statement.over for theorem in theorems] == ["monoid", "semiring", "ring", "field"]
    assert theorems[-1].excluded_characteristics == (2,)
