import csv
import fractions
import json
import pickle
from dataclasses import replace
from pathlib import Path

import pytest

from fracalg import check, limits, prove
from fracalg.errors import CertificateError, InputError, OperandError, TimeLimitError
from fracalg.kernel import HornerForm
from fracalg.prover.search import characteristics
from fracalg.terms import parse_theorems, read_text

HERE = Path(__file__).parent
ROWS = list(csv.DictReader((HERE / "statements.tsv").read_text("utf-8").splitlines(), delimiter="\t"))
P = 2**255 - 19


def items(cell):
    return [item.strip() for item in cell.split(";") if item.strip()]


def up_to_sign(polynomials, result):
    forms = [
        HornerForm(text, result.statement.variables, result.statement.characteristic) for text in polynomials
    ]
    return sorted(min(str(form), str(-form)) for form in forms)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["goal"])
def test_the_table_of_statements(row):
    result = prove(row["goal"], items(row["assume"]), row["over"])
    assert result.verdict == row["verdict"]
    assert bool(result) == (result.certificate is not None) == (row["verdict"] == "proved")
    assert up_to_sign(result.conditions, result) == up_to_sign(items(row["conditions"]), result)
    assert result.excluded_characteristics == tuple(map(int, items(row["fails in characteristic"])))
    assert pickle.loads(pickle.dumps(result)).rechecked().to_json() == json.loads(
        json.dumps(result.to_json())
    )


@pytest.mark.parametrize(
    ("goal", "assume", "conditions", "excluded"),
    [
        ("x/(x^2 - y^2) = x/((x - y)(x + y))", [], ["x - y", "x + y"], ()),
        ("1/(1 + 1/x) = x/(x + 1)", [], ["x", "x + 1"], ()),
        ("x^-2 x^3 = x", [], ["x"], ()),
        ("(1/x)^0 = 1", [], ["x"], ()),
        ("x/x = 1", ["x y = 1"], [], ()),
        ("x y/(x y) = 1", ["x != 0"], ["y"], ()),
        ("x/x = 1", ["x = 1 or x = -1"], [], ()),
        ("x/x = 1", ["x = 3"], ["x"], ()),
        ("x/(3x) = 1/3", ["x = 3"], [], (3,)),
        ("y = 1/x", ["1/y = x"], ["y"], ()),
        ("1/(x/6 + 1) = 6/(x + 6)", [], ["x + 6"], (2, 3)),
        ("x = 0", ["2x = 0", "3x = 0"], [], ()),
        ("x = 0", ["2305843009213693951 * 12 x = 0"], [], (2, 3, 2305843009213693951)),
        ("x = 0", ["x + y = 0", "x - y = 0"], [], (2,)),
        ("x != 1", ["x^2 + x + 1 = 0"], [], (3,)),
        ("x = 1 or x = -1", ["x^2 = 1"], [], ()),
        ("x = y or x = -y", ["x^2 = z^3 + 5", "y^2 = z^3 + 5"], [], ()),
        ("x^4 - 10x^2 + 1 = 0", ["a^2 = 2", "b^2 = 3", "x = a + b"], [], ()),
        ("c = a b or c = -a b", ["a^2 = 2", "b^2 = 3", "c^2 = 6"], [], ()),
        (
            "x^4 + y^4 + z^4 = 25/6",
            ["x + y + z = 1", "x^2 + y^2 + z^2 = 2", "x^3 + y^3 + z^3 = 3"],
            [],
            (2, 3),
        ),
        ("(x + 2^40 y)/(x^2 + (2^40 + 1) x y + 2^40 y^2) = 1/(x + y)", [], ["x + y", "x + 2^40 y"], ()),
        ("u^(2^200) * u = u^(2^200 + 1)", [], [], ()),
        ("u = 0", ["u^(2^200) = 0"], [], ()),
        (
            "x^17 + 9 != 0",
            ["(x + 1)^17 + 9 = 0"],
            [],
            (8936582237915716659950962253358945635793453256935559,),
        ),
    ],
)
def test_conditions_and_characteristics(goal, assume, conditions, excluded):
    result = prove(goal, assume)
    assert result.verdict == "proved"
    assert up_to_sign(result.conditions, result) == up_to_sign(conditions, result)
    assert (
        result.excluded_characteristics == check(result.certificate)[0].excluded_characteristics == excluded
    )


@pytest.mark.parametrize(
    ("goal", "assume", "over", "verdict"),
    [
        ("(u^2 - v^2)/(u + v) = u - v", [], P, "proved"),
        ("x = y or x = -y", ["x^2 = y^2"], P, "proved"),
        ("(x + y)^(2^255 - 19) = x^(2^255 - 19) + y^(2^255 - 19)", [], P, "proved"),
        ("x = y", ["x^2 = y^2"], 2, "proved"),
        ("x = 0", ["(2^255 - 19) x = 0"], P, "refuted"),
        ("x = 0", ["(2^255 - 18) x = (2^255 - 19) y"], P, "proved"),
        ("x = y", ["x^2 = y^2"], P, "refuted"),
        ("x = 1", ["x^2 = 2"], P, "refuted"),
        ("x^4 = x or y^4 = y", [], 2, "refuted"),
        ("x = 0", ["x^2 + x + 1 = 0", "y^2 + y = x"], 2, "refuted"),
        ("x^(2^200) = x", [], "field", "refuted"),
        ("(x + y + z)^(10^9) = x", [], "field", "refuted"),
        ("c = a b", ["a^2 = 2", "b^2 = 3", "c^2 = 6"], "field", "refuted"),
        ("1 = 2", [], "field", "refuted"),
        ("x = x", ["1 = 2"], "field", "vacuous"),
        ("x = x", ["x = 1", "x = 3"], "field", "vacuous"),
        ("0 * (1/0) = 0", [], "field", "vacuous"),
        ("f(x + y) - f(y + x) = 0", [], "field", "proved"),
        ("f(f(x)) = x", ["f(x) = x"], "field", "proved"),
        ("f(x/x) = f(1)", [], "field", "proved"),
        ("x != y", ["f(x) != f(y)"], "field", "proved"),
        ("x = y", ["f(x) = f(y)"], "field", "refuted"),
        ("f(x) + f(y) = f(x + y)", [], "field", "refuted"),
        ("1/(f(x + y) - f(y + x)) = 1", [], "field", "vacuous"),
    ],
)
def test_verdicts(goal, assume, over, verdict):
    assert prove(goal, assume, over, functions=["f"]).rechecked().verdict == verdict


@pytest.mark.parametrize(
    "path", sorted(HERE.parents[1].glob("proofs/associativity*.frac")), ids=lambda p: p.stem
)
def test_generic_associativity_is_proved_and_needs_the_curve(path):
    (statement,) = parse_theorems(read_text(path))
    result = prove(statement).rechecked()
    assert (result.verdict, len(result.conditions), result.excluded_characteristics) == ("proved", 4, ())
    assert result.unused_hypotheses == ()
    off_the_curve = replace(statement, hypotheses=statement.hypotheses[:2], labels=())
    assert prove(off_the_curve).verdict == "refuted"


def test_dense_non_linear_hypotheses_are_used_by_reduction():
    names = "abcde" * 2
    cyclic = [" + ".join(" ".join(names[i : i + k]) for i in range(5)) + " = 0" for k in range(1, 5)]
    goal = "(a^5 - 1)(a^10 + 123 a^5 + 1) = 0"
    assert prove(goal, [*cyclic, "a b c d e = 1"], explain=False).rechecked().verdict == "proved"


def test_a_counterexample_is_rational_where_some_case_has_one():
    result = prove("x = 1", ["x^2 = 2 or 2x = 3"])
    assert dict(result.counterexample) == {"x": fractions.Fraction(3, 2)}
    assert result.counterexample.sides == (("x = 1", fractions.Fraction(3, 2), 1),)
    assert str(result.difference) == "x - 1"


def test_an_algebraic_counterexample_comes_with_its_equation():
    found = prove("α = b", ["α^2 = 2", "b^2 = 3"]).counterexample
    assert (found["α"] ** 2, found.evaluate("b^2")) == (2, 3)
    assert found.field.degree == 4
    assert found.to_json()["β"] == f"a root of {found.equations[0]}"


def test_the_report_names_conflicting_and_unused_hypotheses():
    assert prove("x = 7", ["x = 1", "y = 2", "x^2 = 2"]).conflict == (0, 2)
    result = prove("x = z", {"first": "x = y", "spare": "w = 1", "last": "y = z"})
    assert str(result) == "goal: proved\n  not used: hypothesis spare, w = 1"
    assert prove("x/x = 1", ["x != 0"]).unused_hypotheses == ()


def test_a_prime_on_which_the_budget_runs_out_is_listed_as_such(monkeypatch):
    search = characteristics._search_once

    def out_of_time_modulo_a_prime(statement, characteristic, *args):
        if characteristic:
            raise TimeLimitError
        return search(statement, characteristic, *args)

    monkeypatch.setattr(characteristics, "_search_once", out_of_time_modulo_a_prime)
    result = prove("x = 0", ["2x = 0", "3x = 0"])
    assert result.excluded_characteristics == result.unproved_characteristics != ()
    assert "the budget ran out on characteristic" in str(result)


def test_a_wrong_proof_from_the_search_is_not_believed(monkeypatch):
    wrong = characteristics.Finding(None, {"variables": [0, 1], "steps": [["goal"]]}, None)
    monkeypatch.setattr("fracalg.prover.fields.search", lambda *args, **options: wrong)
    result = prove("x = y", ["x^2 = y^2"], explain=False)
    assert result.verdict == "unknown"
    assert "the kernel rejected" in result.reason


def test_a_result_is_rechecked_against_its_own_statement():
    true, false = prove("x = x"), prove("x = 1")
    for forged in (replace(true, statement=false.statement), replace(false, statement=true.statement)):
        with pytest.raises(CertificateError):
            forged.rechecked()


def test_an_integer_that_cannot_be_factored_gives_unknown():
    result = prove("x = 0", ["(2^127 - 1)(2^521 - 1) x = 0"])
    assert result.verdict == "unknown"
    assert "196 digits, which is too long to factor" in result.reason


def test_the_time_limit_holds_inside_flint():
    result = prove("x = 0", ["(x + y + z + 1)^100 = (x - y - z)^100 + 1"], timeout=1)
    assert (result.verdict, result.reason) == (
        "unknown",
        "the time limit of 1 s ran out while searching for a proof",
    )


def test_an_oversized_statement_is_unknown():
    result = prove("(x + y + z)^(10^9) = (z + y + x)^(10^9)")
    assert result.verdict == "unknown"
    assert "past the limit" in result.reason


def test_a_long_sum_of_fractions_is_cleared_at_once():
    telescope = " + ".join(f"1/((x + {k})(x + {k + 1}))" for k in range(30))
    assert prove(f"{telescope} = 1/x - 1/(x + 30)").rechecked().verdict == "proved"
    assert prove(f"y = 1/x - 1/(x + 30) or y != {telescope}").rechecked().verdict == "proved"
    assert prove(f"{telescope} = 1/x - 1/(x + 31)").verdict == "refuted"
    with limits.using(result_bytes=100_000):
        assert "result_bytes" in prove(f"{telescope} = 1/x - 1/(x + 30)").reason


def test_a_long_sum_and_deep_fractions():
    names = [f"x{number}" for number in range(100_000)]
    assert prove(" + ".join(names) + " = " + " + ".join(reversed(names)))
    nested = "1/(1 + " * 500 + "x" + ")" * 500
    a, b = 0, 1
    for _ in range(499):
        a, b = b, a + b
    result = prove(f"{nested} = ({a} x + {b})/({b} x + {a + b})")
    assert (result.verdict, len(result.conditions)) == ("proved", 500)


def test_the_stored_results_open():
    results = pickle.loads((HERE.parent / "stored" / "results-1.pickle").read_bytes())
    assert [result.rechecked().verdict for result in results] == ["proved", "refuted", "refuted", "vacuous"]
    assert results[0].to_json()["conditions"] == ["x"]
    assert results[1].counterexample["x"] ** 2 == 2


def test_bad_arguments():
    with pytest.raises(OperandError, match="quote it"):
        prove(1 == 1)
    with pytest.raises(InputError, match="timeout must be"):
        prove("x = x", timeout=0)
    with pytest.raises(InputError, match="15 is not prime"):
        prove("x = x", over=15)


def test_a_root_is_not_named_after_a_function():
    assert prove("α(x) = 0", ["α(x)^2 = 2"], functions=["α"]).counterexample.equations == ("β^2 - 2 = 0",)
