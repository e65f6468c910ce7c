"""Each rule in a proof written out here, and in changed proofs that the kernel must reject."""

import pytest

from fracalg.errors import CertificateError
from fracalg.kernel.certificate import check_proof
from fracalg.kernel.translation import numbered_subterms
from fracalg.terms import parse_expression, parse_statement


def run(goal, assume, variables, steps, over="field", **extra):
    """In `steps`, a set stands for the number of the one subterm whose text it holds."""
    statement = parse_statement(goal, assume, over, functions="f g".split())  # noqa: SIM905
    numbers = numbered_subterms(statement)

    def number(text):
        return numbers.index(parse_expression(text, functions=["f", "g"]))

    steps = [[number(*arg) if isinstance(arg, set) else arg for arg in step] for step in steps]
    proof = {"variables": [number(text) for text in variables.split()], "steps": steps, **extra}
    return check_proof(statement, proof)


SUBTRACT = [["hypothesis", 0], ["goal"], ["combine", 1, [["-1", 0]]]]
CANCEL = [["hypothesis", 0], ["hypothesis", 1], ["cancel", 1, 0, "v2"], ["goal"], ["combine", 3, [["-1", 2]]]]
HALVE = [["integer", "2"], ["hypothesis", 0], ["cancel", 1, 0, "v1"], ["goal"], ["combine", 3, [["-1", 2]]]]
PRODUCT = [["hypothesis", 0], ["product", [[0, 2]]], ["goal"], ["combine", 1, [["-1", 2]]]]
FACTOR = [["hypothesis", 0], ["factor", 0, "v1", "v2"], ["goal"], ["combine", 1, [["-1", 2]]]]
PART = [["hypothesis", 0], ["part", 0, 1], ["goal"], ["combine", 2, [["-1", 1]]]]
CASES = [
    *(["hypothesis", 0], ["goal"]),
    *(["option", 0, 0], ["combine", 1, [["-v2", 2]]]),
    *(["option", 0, 1], ["combine", 1, [["-v1", 4]]]),
    ["cases", 0, [3, 5]],
]
SPLIT = [
    *(["hypothesis", 0], ["suppose", "=", "v1"], ["combine", 0, [["-v2", 1]]], ["discharge", 1, 2]),
    *(["goal"], ["combine", 3, [["-1", 4]]]),
]
CONGRUENCE = [
    ["hypothesis", 0],
    ["congruence", {"f(x)"}, {"f(y)"}, [0]],
    ["goal"],
    ["combine", 2, [["-1", 1]]],
]
DIVISOR = [["divisor", {"y/x"}], ["goal"], ["combine", 0, [["-1", 1]]]]
DEFINITION = [["definition", {"y/x"}], ["goal"], ["combine", 1, [["-1", 0]]]]
INVERSE = [["definition", {"x^-2"}], ["goal"], ["combine", 1, [["-1", 0]]]]
NAMED = [["definition", {"x+y"}], ["goal"], ["combine", 1, [["-1", 0]]]]

# The rule; a true statement with its proof; and false statements that the same steps must not prove.
CASES_BY_RULE = {
    "goal": ("x + y = y + x", [], "x y", [["goal"]], [("x + y = y - x", []), ("x + y != y + x", [])]),
    "hypothesis": ("x = y", ["x = y"], "x y", SUBTRACT, [("x = y", ["x != y"]), ("x = y", [])]),
    "combine": ("x = y", ["x - y = 0"], "x y", SUBTRACT, [("x = y", ["x + y = 0"]), ("x != y", ["x = y"])]),
    "cancel": (
        *("y = 0", ["x != 0", "x y = 0"], "x y", CANCEL),
        [("y = 0", ["x = 0", "x y = 0"]), ("y = 0", ["x != 0", "x y = 1"]), ("y = 0", ["x != 1", "x y = 0"])],
    ),
    "product": ("x^2 != 0", ["x != 0"], "x", PRODUCT, [("x^2 != 0", ["x = 0"]), ("x^2 != 1", ["x != 1"])]),
    "factor": ("x != 0", ["x y != 0"], "x y", FACTOR, [("x != 0", ["x + y != 0"]), ("x != 0", ["x y = 0"])]),
    "part": ("y = 0", ["x = 0 and y = 0"], "x y", PART, [("y = 0", ["x = 0 or y = 0"])]),
    "cases": (
        *("x y = 0", ["x = 0 or y = 0"], "x y", CASES),
        [("x y = 0", ["x = 0 or y = 0 or x = 1"]), ("x y = 0", ["x = 0 or y = 1"])],
    ),
    "discharge": ("x != 0", ["x y != 0"], "x y", SPLIT, [("x != 0", ["x y != 1"]), ("x = 0", ["x y != 0"])]),
    "congruence": (
        *("f(x) = f(y)", ["x = y"], "x y f(x) f(y)", CONGRUENCE),
        [("f(x) = f(y)", ["x = -y"]), ("f(x) = f(y)", ["x != y"])],
    ),
    "divisor": ("x != 0", ["y/x = 1"], "x y y/x", DIVISOR, [("y != 0", ["y/x = 1 or x = x"])]),
    "definition": ("y/x * x = y", [], "x y y/x", DEFINITION, [("y/x * y = x", [])]),
    "negative power": ("x^-2 x^2 = 1", [], "x x^-2", INVERSE, [("x^-2 x = 1", [])]),
    "named subterm": ("x + y = y + x", [], "x y x+y", NAMED, [("x + y = y - x", [])]),
}


@pytest.mark.parametrize("rule", CASES_BY_RULE)
def test_a_rule_proves_its_statement_and_no_changed_one(rule):
    goal, assume, variables, steps, false_statements = CASES_BY_RULE[rule]
    theorem = run(goal, assume, variables, steps)
    assert not theorem.vacuous
    assert theorem.excluded_characteristics == ()
    for false_goal, false_assume in false_statements:
        with pytest.raises(CertificateError):
            run(false_goal, false_assume, variables, steps)


@pytest.mark.parametrize(
    ("goal", "assume", "variables", "steps", "fault"),
    [
        ("x = 1", [], "x", [], "no such earlier step"),
        ("x = 1", [], "x", [["goal"]], "no contradiction"),
        ("x = 1", [], "x", [["combine", None, []]], "no fact of the kind"),
        ("x = 1", [], "x", [["suppose", "!=", "0"]], "left open"),
        ("x = 1", [], "x", [["goal"], ["combine", 0, [["-1", 0]]]], "no fact of the kind"),
        ("x = 1", [], "x", [["goal"], ["combine", 0, [["-1", 1]]]], "no such earlier step"),
        ("x = 1", [], "x", [["goal"], ["product", [[-1, 1]]]], "no such earlier step"),
        ("x = 1", [], "x", [["goal"], ["product", [[0, -1]]]], "bad exponent"),
        ("x = 1", [], "x", [["integer", "0"]], "not zero"),
        ("x != 0", [], "x", [["integer", "v1"], ["goal"], ["combine", 0, [["-1", 1]]]], "an integer"),
        ("x = 1", [], "x", [["goal"], ["suppose", "!=", "0"], ["discharge", 0, 1]], "supposes nothing"),
        ("x = 1", [], "x", [["suppose", "=", "v1 - 1"], ["goal"], ["discharge", 0, 1]], "no contradiction"),
        ("x = 1", [], "x", [["suppose", "or", "v1"]], "expected = or !="),
        ("x = 1", [], "x", [["suppose", "=", "v2"]], "no power of"),
        ("x = 1", [], "x", [["suppose", "=", "v1^0"]], "no power of"),
        ("x = y", [], "x y", [["suppose", "=", "v2*v1"]], "rising"),
        ("x = y", [], "x x", [["goal"]], "twice"),
        ("x = y", [], "x", [["goal"]], "y is no polynomial"),
        ("x/y = x", [], "x y", [["goal"]], "x/y is no polynomial"),
        ("x != 0", ["x^2 = y"], "x y", [["divisor", {"x^2"}]], "divides by nothing"),
        ("x = 1", [], "x", [["definition", {"x"}]], "no polynomial"),
        ("x = 1", [], "x", [["run", []]], "no such rule"),
        ("x = 1", [], "x", [["goal", 1]], "other arguments"),
        ("y = 0", ["x = 0 or y = 0"], "x y", [["hypothesis", 0], ["option", 0, 1], *PART[2:]], "left open"),
        ("x y = 0", ["x = 0 or y = 0"], "x y", [*CASES[:-1], ["cases", 0, [5, 3]]], "left open"),
        ("x y = 0", ["x = 0 or y = 0"], "x y", [*CASES[:-1], ["cases", 0, [3, 3]]], "left open"),
        (
            "f(x) = g(x)",
            [],
            "x f(x) g(x)",
            [["combine", None, []], ["congruence", {"f(x)"}, {"g(x)"}, [0]]],
            "one",
        ),
        ("f(x) = f(y)", [], "x y f(x) f(y)", [["congruence", {"f(x)"}, {"f(y)"}, []]], "right length"),
    ],
)
def test_a_wrong_step_is_rejected(goal, assume, variables, steps, fault):
    with pytest.raises(CertificateError, match=fault):
        run(goal, assume, variables, steps)


def test_a_cancelled_prime_must_be_excluded_or_proved():
    halving = ("x = 0", ["2x = 0"], "x", HALVE)
    assert run(*halving, excluded=["2"]).excluded_characteristics == (2,)
    assert run(*halving, over=3).excluded_characteristics == ()
    same_again = {"variables": [1], "steps": HALVE}
    for extra, fault in [
        ({}, "neither proved nor excluded"),
        ({"excluded": ["3"]}, "neither proved nor excluded"),
        ({"excluded": ["4"]}, "not prime"),
        ({"excluded": ["0"]}, "not prime"),
        ({"primes": {"2": same_again}}, "in characteristic 2: step 0"),
        ({"primes": {"3": same_again}}, "neither proved nor excluded"),
        ({"over": 2}, "not zero"),
        ({"over": 3, "excluded": ["3"]}, "only `over field`"),
    ]:
        with pytest.raises(CertificateError, match=fault):
            run(*halving, **extra)


@pytest.mark.parametrize("rule", ["cancel", "product"])
def test_a_ring_has_no_rules_of_fields(rule):
    with pytest.raises(CertificateError, match="fails in some rings"):
        run(*CASES_BY_RULE[rule][:4], over="ring")
    with pytest.raises(CertificateError, match="fails in some rings"):
        run("x = 0", ["2x = 0"], "x", HALVE, over="ring")


def test_a_semiring_has_no_subtraction_of_hypotheses():
    with pytest.raises(CertificateError):
        run("x = y", ["x + z = y + z"], "x y z", SUBTRACT, over="semiring")


def test_a_proof_without_the_goal_is_vacuous():
    theorem = run("x = 7", ["x = x", "x != x"], "x", [["hypothesis", 1]])
    assert (theorem.vacuous, theorem.used_hypotheses) == (True, (1,))
