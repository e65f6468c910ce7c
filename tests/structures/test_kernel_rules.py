"""Handwritten certificates: each rule must accept its own case and refuse its neighbours."""

import pytest

from fracalg import check, limits, prove
from fracalg.errors import CertificateError, LimitError
from fracalg.kernel.translation import must_be_variable, numbered_subterms
from fracalg.terms import parse_expression, parse_statement, parse_theorems


def replay(over, assume, goal, steps):
    """The variables are numbered as they appear. In a step, a tuple holds the text of a subterm."""
    statement = parse_statement(goal, assume, over, functions=["f", "g"])
    subterms = numbered_subterms(statement)
    steps = [
        [
            subterms.index(parse_expression(*part, functions="fg")) if type(part) is tuple else part
            for part in step
        ]
        for step in steps
    ]
    proof = {"variables": [n for n, term in enumerate(subterms) if must_be_variable(term)], "steps": steps}
    return check({"format": 1, "statement": str(statement), "proofs": [proof]})[0]


START = [["hypothesis", 0], ["goal"]]


def rewriting(*move, side=0):
    return [*START, ["rewrite", 1, side, [list(move)]]]


def congruence(left, right, equations, before="1", after="0"):
    return [*START, ["congruence", (left,), (right,), equations], ["rewrite", 1, 0, [[2, 0, before, after]]]]


ACCEPTED = [
    ("semiring", ["x = y"], "2x + z = 2y + z", rewriting(0, 0, "2", "v3")),
    ("semiring", ["x = y"], "2x + z = 2y + z", rewriting(0, 1, "2", "v3", side=1)),
    ("monoid", ["x = y"], "z x z^2 = z y z^2", rewriting(0, 0, "v3", "v3^2")),
    ("monoid", ["x^2 = x"], "x^5 = x^4", rewriting(0, 0, "v1^2", "v1")),
    ("semiring", ["x = y"], "f(x) = f(y)", congruence("f(x)", "f(y)", [0])),
    ("monoid", ["x = y"], "f(x) = f(y)", congruence("f(x)", "f(y)", [0], after="1")),
    ("monoid", [], "x 1 = x", [["reflexive", "v1"], ["goal"]]),
]
CASES = [["hypothesis", 0], ["goal"], ["option", 0, 0], ["rewrite", 1, 0, [[2, 0, "1", "1"]]]]
REFUSED = [
    ("monoid", [], "x y = y x", [["goal"]], "no contradiction"),
    ("monoid", [], "(x y)^2 = x^2 y^2", [["goal"]], "no contradiction"),
    ("semiring", [], "x + x = x", [["goal"]], "no contradiction"),
    ("semiring", [], "x = y", [["reflexive", "v1"]], "no fact of the kind"),
    ("semiring", [], "x = y", [["reflexive", "v1 - v2"]], "without subtraction"),
    ("monoid", [], "x = y", [["reflexive", "v1 + v2"]], "no power"),
    ("monoid", [], "x = y", [["reflexive", "v3"]], "no power"),
    ("monoid", [], "x = y", [["reflexive", "v1^0"]], "no power"),
    ("monoid", [], "x = y", [["reflexive", "v1^-1"]], "no power"),
    ("monoid", [], "x = y", [["reflexive", 1]], "must be text"),
    ("semiring", ["x + z = y + z"], "x = y", rewriting(0, 0, "1", "-v2"), "without subtraction"),
    ("semiring", ["x + z = y + z"], "x = y", rewriting(0, 0, "1", "0"), "does not match"),
    ("semiring", ["x + z = y + z"], "x = y", [*START, ["combine", 1, [["-1", 0]]]], "no such rule"),
    ("semiring", ["2x = 2y"], "x = y", [["integer", "2"]], "no such rule"),
    ("semiring", [], "x = y", [["suppose", "!=", "0"]], "no such rule"),
    ("semiring", [], "x = y", [["run", []]], "no such rule"),
    ("semiring", [], "x = y", [[["goal"]]], "no such rule"),
    ("semiring", ["x != y"], "x = y", rewriting(0, 0, "1", "0"), "no fact of the kind"),
    ("semiring", ["x = y"], "x = y", rewriting(0, -1, "1", "0"), "no such side"),
    ("semiring", ["x = y"], "x = y", rewriting(0, 0, "1", "0", side=2), "no such side"),
    ("semiring", ["x = y"], "x = y", rewriting(2, 0, "1", "0"), "no such earlier step"),
    ("semiring", ["x = y"], "x = y", rewriting(0, 0, "1"), "right length"),
    ("monoid", ["x = y"], "x z = z y", rewriting(0, 0, "v3", "1"), "does not match"),
    ("monoid", ["x = y"], "x z = z y", rewriting(0, 0, "1", "v3"), "no contradiction"),
    ("monoid", ["x z = y z"], "x = y", rewriting(0, 0, "1", "1"), "does not match"),
    ("monoid", ["x = y or x = z"], "x = y", CASES, "left open"),
    ("monoid", ["x = y or x = z"], "x = y", [*CASES, ["cases", 0, [3, 3]]], "left open"),
    ("semiring", ["x = y"], "f(x) = g(y)", congruence("f(x)", "g(y)", [0]), "one function"),
    ("semiring", ["x = y"], "f(x) = f(z)", congruence("f(x)", "f(z)", [0]), "not shown equal"),
    ("semiring", ["x + z = y + z"], "f(x) = f(y)", congruence("f(x)", "f(y)", [0]), "not shown equal"),
    ("semiring", ["x != y"], "f(x) = f(y)", congruence("f(x)", "f(y)", [0]), "no fact of the kind"),
    ("semiring", ["x = y"], "f(x, x) = f(y, z)", congruence("f(x, x)", "f(y, z)", [0]), "right length"),
    ("ring", ["x = y"], "x = y", rewriting(0, 0, "1", "0"), "no such rule"),
]


@pytest.mark.parametrize(("over", "assume", "goal", "steps"), ACCEPTED)
def test_accepted(over, assume, goal, steps):
    assert replay(over, assume, goal, steps).used_hypotheses == tuple(range(len(assume)))


@pytest.mark.parametrize(("over", "assume", "goal", "steps", "words"), REFUSED)
def test_refused(over, assume, goal, steps, words):
    with pytest.raises(CertificateError, match=words):
        replay(over, assume, goal, steps)


def test_words_are_bounded():
    with pytest.raises(LimitError, match="terms"):
        replay("monoid", [], "(x y)^(10^30) = 1", [["goal"]])
    with limits.using(kernel_work=10_000), pytest.raises(LimitError, match="kernel_work"):
        replay("monoid", ["x = x"], "x (y z)^500 = 1", [*START, *[["rewrite", 1, 0, []]] * 100])
    with limits.using(result_bytes=1_000_000), pytest.raises(LimitError, match="result_bytes"):
        replay("monoid", [], "(y z)^500 = 1", [["goal"]] * 100)


def by_lemma(lemma, theorem, arguments, instance, **extra):
    """A certificate that claims `theorem` from `lemma`. `instance` is the link's honest statement."""
    lemma, theorem, instance = (
        parse_theorems(f"theorem t\n{text}")[0] for text in (lemma, theorem, instance)
    )
    link = {"hypotheses": [*range(len(theorem.hypotheses))], "uses": [[0, arguments]], "divisors": []}
    link["proof"] = prove(instance, explain=False).certificate["proofs"][0]
    lemmas = [[str(lemma), prove(lemma).certificate["proofs"][0]]]
    return {"format": 1, "statement": str(theorem), "proofs": [{"lemmas": lemmas, "links": [link], **extra}]}


def test_a_lemma_keeps_its_divisors():
    lemma = "let i = 1/a\nassume a b = 0\nshow b = 0"
    link = "assume x y = 0\nassume x y != 0 or y = 0\nshow y = 0"
    arguments = {"a": "x", "b": "y"}
    assert check(by_lemma(lemma, "let j = 1/x\nassume x y = 0\nshow y = 0", arguments, link))
    with pytest.raises(CertificateError, match="divisor of the lemma"):
        check(by_lemma(lemma, "assume x y = 0\nshow y = 0", arguments, link))


def test_a_lemma_keeps_its_hypotheses():
    certificate = by_lemma(
        "assume a = 1\nshow a^2 = 1", "show x^2 = 1", {"a": "x"}, "assume x^2 = 1\nshow x^2 = 1"
    )
    with pytest.raises(CertificateError, match="no fact of the kind"):
        check(certificate)


def test_a_lemma_keeps_its_characteristics():
    lemma, theorem = "assume 2a = 0\nshow a = 0", "assume 2a = 0\nshow a = 0"
    link = "assume 2a = 0\nassume 2a != 0 or a = 0\nshow a = 0"
    assert check(by_lemma(lemma, theorem, {}, link, excluded=["2"]))[0].excluded_characteristics == (2,)
    with pytest.raises(CertificateError, match="neither proved nor excluded"):
        check(by_lemma(lemma, theorem, {}, link))
    with pytest.raises(CertificateError, match="in this characteristic"):
        check(by_lemma(lemma, f"over 2\n{theorem}", {}, f"over 2\n{link}"))
    certificate = by_lemma(lemma, theorem, {}, link)
    certificate["proofs"][0]["primes"] = {"2": dict(certificate["proofs"][0])}
    with pytest.raises(CertificateError, match="characteristic 2"):
        check(certificate)


@pytest.mark.parametrize(
    ("source", "target", "claim"),
    [
        ("ring", "monoid", "a b = b a"),
        ("semiring", "monoid", "a b = b a"),
        ("2", "field", "2a = 0"),
        ("2", "3", "2a = 0"),
        ("field", "ring", "1 != 0"),
        ("field", "semiring", "1 != 0"),
    ],
)
def test_a_lemma_keeps_its_structures(source, target, claim):
    theorem = f"over {target}\nshow {claim}"
    with pytest.raises(CertificateError, match="other structures"):
        check(by_lemma(f"over {source}\nshow {claim}", theorem, {}, f"assume {claim}\n{theorem}"))


def test_an_argument_brings_no_divisor():
    link = "assume 1/x = 1/x\nshow x != 0"
    with pytest.raises(CertificateError, match="not the statement's"):
        check(by_lemma("show a = a", "show x != 0", {"a": "1/x"}, link))


def test_a_link_is_generalised_only_by_new_variables():
    def attempt(goal, general, claim):
        proof = prove(claim).certificate["proofs"][0]
        link = {"hypotheses": [], "uses": [], "divisors": [], "general": general, "proof": proof}
        return check({"format": 1, "statement": f"theorem t\nshow {goal}", "proofs": [{"links": [link]}]})

    assert attempt("(x + y)^(10^9) 1 = (x + y)^(10^9)", [3], "t 1 = t")
    for goal, general in [("(x + y) 1 = t1", [2]), ("x 1 = y", [0, 3]), ("x 1 = y", [4]), ("x 1 = y", [5])]:
        with pytest.raises(CertificateError):
            attempt(goal, general, "t 1 = t")


def test_links_prove_the_whole_goal_from_what_is_given():
    def attempt(goal, links, **extra):
        return check(
            {"format": 1, "statement": f"theorem t\nshow {goal}", "proofs": [{"links": links, **extra}]}
        )

    def link(claim, assume=(), **parts):
        proof = prove(claim, assume).certificate["proofs"][0]
        return {"hypotheses": [], "uses": [], "divisors": [], "proof": proof} | parts

    true = link("x = x")
    assert attempt("x = x = x", [true, true])
    itself = ["theorem t\nshow x = y", {"links": [link("x = y", ["x = y"], uses=[[0, {}]])]}]
    for goal, links, extra in [
        ("x = x = y", [true], {}),
        ("x = x = y", [true, true], {}),
        ("x = y", [], {}),
        ("x != 0", [link("x != 0", ["x != 0"], divisors=["x"])], {}),
        ("x = y", [link("x = y", ["x = y"], hypotheses=[0])], {}),
        ("x = y", itself[1]["links"], {"lemmas": [itself]}),
        ("x = y", itself[1]["links"], {"lemmas": [[itself[0], true["proof"]]]}),
        ("x = x", [true], {"lemmas": [["no theorem", {}]]}),
        ("x = x", [true | {"proof": {"links": [true]}}], {}),
        ("x = x", [true | {"divisors": ["x +"]}], {}),
        ("x = x", [true | {"uses": None}], {}),
        ("x = x", [None], {}),
    ]:
        with pytest.raises(CertificateError):
            attempt(goal, links, **extra)
