"""Statements over one finite field. Python's own integers are the judge."""

import itertools
import json
import pickle
import random
import re
from pathlib import Path

import pytest

from fracalg import GF, QQ, check, prove
from fracalg.errors import CertificateError, InputError, OperandError
from fracalg.prover import Counterexample
from fracalg.terms import graph, parse_statement, parse_theorems
from tests.prover import oracle

SECP256K1 = 2**256 - 2**32 - 977
ED25519 = 2**255 - 19
STORED = Path(__file__).parents[1] / "stored" / "finite-field-1.json"


def decided(goal, assume, p):
    """P in the texts stands for the prime."""
    goal, *assume = (text.replace("P", str(p)) for text in [goal, *assume])
    result = prove(goal, assume, over=GF(p))
    if result:
        assert check(json.dumps(result.certificate))[0].statement.over == f"GF({p})"
    elif result.verdict == "refuted":
        assert result.counterexample.field is GF(p)
    return result


# For primes that are 3 modulo 4. Each fails in some extension.
TRUE = [
    ("x^P = x", []),
    ("x^(P^2) = x", []),
    ("(x + y + 1)^P = x + y + 1", []),
    ("x = 0 or x^(P - 1) = 1", []),
    ("x^2 != -1", []),
    ("x = 0", ["x^2 + y^2 = 0"]),
    ("x y = z", ["(x y - z)^2 + (x + z)^2 = 0"]),
    ("(x + y) (x + y)^(P - 2) = 1", ["x + y != 0"]),
    ("(x^3 + 7)^((P - 1)/2) != -1", ["y^2 = x^3 + 7"]),
    ("((x^3 + 7)^((P + 1)/4))^2 = y^2", ["y^2 = x^3 + 7"]),
    ("(x^((P + 1)/4))^2 = x", ["x^((P - 1)/2) = 1"]),
    ("(x^((P + 1)/4))^2 = x or ((-x)^((P + 1)/4))^2 = -x", []),
]
FALSE = [
    ("x^(P - 1) = 1", []),
    ("x^(P + 1) = x", []),
    ("x = 0", ["x^2 - y^2 = 0"]),
    ("x x^(P - 2) = 1", []),
    ("(x^3 + 2)^((P - 1)/2) != -1", []),
    ("(x^((P + 1)/4))^2 = x", []),
    ("(y^2)^((P + 1)/4) = y", []),
    ("(x + y)^((P - 1)/2) = x^((P - 1)/2)", ["x != 0", "y != 0", "x + y != 0"]),
]


@pytest.mark.parametrize("p", [11, 43, 2**31 - 1, SECP256K1])
def test_what_holds_only_in_the_prime_field(p):
    assert [goal for goal, assume in TRUE if not decided(goal, assume, p)] == []
    assert [goal for goal, assume in FALSE if decided(goal, assume, p).verdict != "refuted"] == []


def test_a_bare_prime_keeps_its_meaning():
    assert prove("x^43 = x", over=43).counterexample.equations


def test_characters_multiply():
    assert decided("(x y)^((P - 1)/2) = x^((P - 1)/2) y^((P - 1)/2)", [], 2**31 - 1)


def test_an_inverse_by_a_chain_of_products():
    lines = ["let t0 = x + y", *(f"let t{k + 1} = t{k} t{k} t0" for k in range(28))]
    text = "theorem chain\nover GF(2^31 - 1)\n{}\nassume x + y != 0\nshow (t28 t28 t28 t28 t0) t0^{} = 1"
    assert [prove(parse_theorems(text.format("\n".join(lines), k))[0]).verdict for k in (1, 2)] == [
        "proved",
        "refuted",
    ]


@pytest.mark.parametrize(("d", "verdict"), [("-121665/121666", "proved"), ("4", "refuted")])
def test_the_denominator_of_an_edwards_sum(d, verdict):
    curve = [f"y{k}^2 - x{k}^2 = 1 + d x{k}^2 y{k}^2" for k in "12"]
    assert decided("d x1 x2 y1 y2 != 1", [f"d = {d}", *curve], ED25519).verdict == verdict


@pytest.mark.parametrize("k", [3, 5, 17, 19])
def test_a_power_is_injective_if_its_exponent_is_prime_to_the_order(k):
    assert decided("x = y", [f"x^{k} = y^{k}"], ED25519).verdict == (
        "proved" if (ED25519 - 1) % k else "refuted"
    )


def test_the_root_of_a_quotient_on_ed448():
    p, goal = 2**448 - 2**224 - 1, "v (u^3 v (u^5 v^3)^((P - 3)/4))^2 = u"
    assert decided(goal, ["u = v x^2"], p)
    assert decided(goal, ["u = -v x^2"], p).verdict == "refuted"


def test_contradictory_only_in_this_field():
    assert decided("y = 1", ["x^2 + 1 = 0"], SECP256K1).verdict == "vacuous"


def test_what_is_not_decided_is_unknown():
    result = prove(f"x^{2**100 + 12345} != 5", over=GF(SECP256K1), timeout=5)
    assert result.verdict == "unknown" and result.reason


@pytest.mark.parametrize("p", [2, 3, 5, 7])
def test_random_statements_against_enumeration(p):
    draw = random.Random(p)
    for _ in range(30):
        goal, hypotheses = oracle.statement(draw)
        outcomes = oracle.outcomes_modulo(p, goal, hypotheses)
        expected = "refuted" if False in outcomes else "proved" if True in outcomes else "vacuous"
        assert prove(goal, hypotheses, over=GF(p)).verdict == expected, (goal, hypotheses)


def statement_with_powers(draw, p):
    """In x and y, with norms and large powers, which are what tells GF(p) from its extensions."""

    def small():
        return (
            "("
            + " + ".join(draw.sample(["x", "y", "x*y", "x*x", "y*y", "1", "2", "3*x"], draw.randint(1, 2)))
            + ")"
        )

    def side():
        exponent = draw.choice(
            [p, p - 1, p - 2, (p - 1) // 2, (p + 1) // 4, (p + 3) // 8, (p - 1) // 3, 2, 3]
        )
        norm = f"{small()}**2 + {draw.randrange(1, p)}*{small()}**2"
        return draw.choice([f"{small()}**{exponent}", norm, small(), draw.choice(["0", "1", "-1"])])

    goal, *hypotheses = (
        f"{side()} {draw.choice(['==', '==', '!='])} {side()}" for _ in range(draw.randint(2, 3))
    )
    return goal, hypotheses


def enumerated(goal, hypotheses, p):
    tests = [re.sub(r"(.*) (.=) (.*)", rf"(\1 - (\3)) % {p} \2 0", text) for text in [goal, *hypotheses]]
    outcome = eval(f"lambda x, y: {tests[0]} if {' and '.join(tests[1:])} else None")
    outcomes = set(itertools.starmap(outcome, itertools.product(range(p), repeat=2)))
    return "refuted" if False in outcomes else "proved" if True in outcomes else "vacuous"


@pytest.mark.parametrize("p", [13, 37, 43])
def test_random_powers_against_enumeration(p):
    draw = random.Random(p)
    for _ in range(20):
        goal, hypotheses = statement_with_powers(draw, p)
        assert prove(goal, hypotheses, over=GF(p)).verdict == enumerated(goal, hypotheses, p), (
            goal,
            hypotheses,
        )


def test_a_field_of_higher_degree():
    assert prove("x^49 = x", over=GF(49)) and prove("x^3 != 2", over="GF(7^2)")
    assert prove("x^7 = x", over=GF(49)).counterexample.field.degree == 2
    assert prove("x^2 != 2 + i", ["i^2 = -1"], over=GF(SECP256K1).extension("i^2 + 1"))


def test_text_reports_and_pickles():
    (statement,) = parse_theorems("theorem t\n over gf (2^5 - 1)\n show x^31 = x")
    assert (statement.over, statement.characteristic, statement.order) == ("GF(31)", 31, 31)
    result = pickle.loads(pickle.dumps(prove(statement, over=GF(31))))
    assert str(result.rechecked()) == "t: proved\n  over GF(31)"
    assert "Fermat" in str(result.steps())
    assert "over GF(31)" in str(prove("x = 1", over=GF(31)).rechecked())


@pytest.mark.parametrize(
    "over",
    ["GF(6)", "GF(1)", "GF(0)", "GF(-7)", "GF()", "GF(x)", "GF(7) (7)x", "GF(7) + (4)", QQ, GF(7)["x"]],
)
def test_what_is_no_finite_field(over):
    with pytest.raises((InputError, OperandError), match="over must be"):
        prove("x = x", over=over)


def test_a_value_outside_the_field_is_no_counterexample():
    found = prove("x^7 = x", over=7).counterexample
    statement = parse_statement("x^7 = x", over=GF(7))
    assert not found.refutes(statement)
    with pytest.raises(InputError, match="not in GF"):
        Counterexample(statement, QQ, {graph.variable("x"): QQ(2)})


LEMMAS = """
theorem any_field
  over {}
  assume a^2 + b^2 = 0
  show (a + b)^2 = 2 a b
theorem user
  over {}
  assume h: x^2 + y^2 = 0
  use any_field(a = x, b = y)
  show (x + y)^2 = 2 x y
"""


def test_lemmas_go_only_towards_the_one_field():
    for source in ("field", "7", "GF(7)"):
        assert prove(parse_theorems(LEMMAS.format(source, "GF(7)"))[1])
    for target in ("field", "7", "GF(49)", "GF(11)", "ring"):
        with pytest.raises(InputError, match="cannot be used"):
            parse_theorems(LEMMAS.format("GF(7)", target))


@pytest.mark.parametrize("over", ["43", "field", "ring", "GF(41)", "GF(1849)"])
def test_a_proof_does_not_move_to_another_field(over):
    for goal, assume in (("x^43 = x", []), ("x = 0", ["x^2 + y^2 = 0"])):
        certificate = prove(goal, assume, over=GF(43)).certificate
        with pytest.raises(CertificateError):
            check(certificate | {"statement": certificate["statement"].replace("GF(43)", over)})


@pytest.mark.parametrize(
    ("names", "steps"),
    [
        ([["v2 + 1", "1"]], [["name", 2]]),  # v2 = v2 + 1
        ([["v 3", "1"], ["v2 + 1", "1"]], [["name", 2], ["name", 3], ["combine", 0, [["1", 1]]]]),
        ([["1", "0"]], [["name", 2]]),  # 0 v2 = 1
        ([], [["name", 1]]),
        ([["1", "1"]], [["name", True]]),
        ([["1"]], [["name", 2]]),
        ([], [["fermat", 0]]),
        ([], [["fermat", "1"]]),
        ([], [["fermat", 2]]),
    ],
)
def test_names_prove_nothing_false(names, steps):
    last = len(steps)
    proof = {
        "variables": [0, *names],
        "steps": [*steps, ["integer", "1"], ["combine", last, [["1", last - 1]]]],
    }
    with pytest.raises(CertificateError):
        check({"format": 1, "statement": "theorem t\n over GF(7)\n show x = 1", "proofs": [proof]})


def test_a_stored_certificate_still_checks():
    assert [theorem.statement.over for theorem in check(STORED.read_text("utf-8"))] == ["GF(43)"] * 2 + [
        "GF(49)"
    ]


@pytest.mark.parametrize("over", [7, "GF(7)", "GF(49)"])
@pytest.mark.parametrize("goal", ["x/7 = 1", "1/(x - x) = 1", "x/(7 y) = (14 y)^-2"])
def test_a_divisor_that_is_always_zero(goal, over):
    assert prove(goal, over=over).verdict == "vacuous"
    assert check(prove(goal, over=over, explain=False).certificate)
