import itertools
import json
import pickle
import random
import shutil
import subprocess
from fractions import Fraction

import pytest

from fracalg import check, prove
from fracalg.errors import InputError
from fracalg.prover.steps import laws
from fracalg.terms import graph, parse_expression, parse_theorems


def explained(*args, **keywords):
    steps = prove(*args, **keywords).steps()
    assert not steps.is_outline
    proved = {theorem.statement.goal for theorem in check(json.dumps(steps.certificate))}
    for above, line in itertools.pairwise(steps.lines):
        assert line.label != "=" or (line.law and graph.equal(above.term, line.term) in proved)
    return steps


def laws_of(steps):
    return [line.law for line in steps.lines]


def test_the_example_of_the_paper():
    assert str(explained("x + y*1 + 3 = 2 + 1 + y + x", over="semiring")) == (
        "  x + y*1 + 3\n"
        "= x + y + 3       [1 is the identity of *]\n"
        "= 2 + 1 + y + x   [commutativity of +, arithmetic]"
    )


def test_fractions_show_conditions_and_the_common_denominator():
    assert str(explained("1/x - 1/(x + 1) = 1/(x (x + 1))")) == (
        "Provided x != 0.\n"
        "Provided x + 1 != 0.\n"
        "  1/x - 1/(x + 1)\n"
        "= (x + 1)/(x*(x + 1)) - x/(x*(x + 1))   [common denominator x*(x + 1)]\n"
        "= (x + 1 - x)/(x*(x + 1))               [sum of fractions with one denominator]\n"
        "= 1/(x*(x + 1))                         [like terms]"
    )
    assert "common factor x - 1" in laws_of(explained("(x^2 - 1)/(x - 1) = x + 1"))
    assert "The characteristic is not 2 or 3." in laws_of(explained("x/2 + x/3 = 5x/6"))


@pytest.mark.parametrize(
    ("goal", "assume", "over"),
    [
        *(("x = z", ["x y = 1", "y z = 1"], over) for over in ("field", 5, "ring", "semiring", "monoid")),
        ("x y = y x", ["x^2 = 1", "y^2 = 1", "(x y)^2 = 1"], "monoid"),
        ("y = z", ["x + y = 0", "x + z = 0"], "semiring"),
        ("x = 0", ["6x = 0", "10x = 0", "15x = 0"], "ring"),
        ("x^3 + y^3 = s^3 - 3 s p", ["s = x + y", "p = x y"], "field"),
        ("1/x + 1/y = 1", ["x + y = x y"], "field"),
        ("(a + b)/b = (c + d)/d", ["a/b = c/d"], "field"),
        ("x = y", ["2x = 2y"], "field"),
        ("x = 3y", ["2x = y"], 5),
        ("f(x) + 1 = 1 + f(y)", ["x = y"], "ring"),
    ],
)
def test_each_use_of_a_hypothesis_is_a_line(goal, assume, over):
    steps = explained(goal, assume, over, functions="f")
    for number in range(1, len(assume) + 1):
        assert any(line.label == "=" and line.law.startswith(f"hypothesis {number}") for line in steps.lines)


@pytest.mark.parametrize(
    ("goal", "assume", "over"),
    [
        ("x = 1 or x = -1", ["x^2 = 1"], "field"),
        ("x = 0", ["x^2 = 0"], 7),
        ("1/x != 0 or y = 1", ["y != 1"], "field"),
        ("x^2 = x", ["x = 0 or x = 1"], "ring"),
        ("x^2 = x", ["x = 0 or x = 1"], "semiring"),
        ("x y = y x", ["x = 1 or y = 1"], "monoid"),
        ("f(x) = f(y)", ["x + 1 = y + 1"], "field"),
        ("f(x) = f(z)", ["x y = 1", "y z = 1"], "monoid"),
    ],
)
def test_other_proofs_are_numbered_facts(goal, assume, over):
    lines = [line for line in explained(goal, assume, over, functions="f").lines if line.term]
    assert [line.label for line in lines] == [f"({number + 1})" for number in range(len(lines))]
    assert lines[-1].law.endswith("a contradiction") and "kernel's rule" not in str(lines)


def test_chains_are_explained_link_by_link():
    found = laws_of(explained("x = x y z using b = z using a", {"a": "x y = 1", "b": "y z = 1"}, "monoid"))
    assert found.index("hypothesis b") < found.index("Link 2: x*y*z = z") < found.index("hypothesis a")
    text = "theorem t\n show (a + b)^2 = a^2 + 2 a b + b^2\ntheorem u\n use t(a = x, b = 1)\n"
    assert "theorem t" in laws_of(explained(parse_theorems(f"{text} show (x + 1)^2 = x^2 + 2x + 1")[1]))
    text = (
        "theorem half\n assume 2a = 2b\n show a = b\ntheorem u\n assume h: 2x = 2y\n use half(a = x, b = y)\n"
    )
    assert "theorem half, with hypothesis h" in laws_of(
        explained(parse_theorems(f"{text} show x^2 = y^2")[1])
    )
    assert "Link 2: y*x = x*y*1" in laws_of(explained("x y = y x = x y 1"))


def test_random_fractions_have_one_value_on_every_line_and_no_loop():
    draw, point = random.Random(0), {"x": Fraction(17, 5), "y": Fraction(-29, 11)}

    def pair(depth):
        """Two spellings of one expression."""
        if not depth:
            return (draw.choice("xyxy123"),) * 2
        (a, b), (c, d) = pair(depth - 1), pair(draw.randrange(depth))
        return draw.choice(
            [
                (f"({a} + {c})", f"({d} + {b})"),
                (f"({a} - {c})", f"(-({d} - {b}))"),
                (f"({a}*({c} + 1))", f"({b} + {d}*{b})"),
                (f"({a}/{c} + 1)", f"(({b} + {d})*{d}^-1)"),
                (f"({a}^2)", f"(({b} + 1)*({b} - 1) + 1)"),
            ]
        )

    def value(term):
        operations = {"+": sum, "-": lambda a: -a[0], "/": lambda a: a[0] / a[1]}
        operations["*"] = lambda a: a[0] * operations["*"](a[1:]) if a else 1
        return graph.fold(
            term,
            lambda t, args: (
                Fraction(point.get(t.value, t.value))
                if not args
                else (args[0] ** t.value if t.op == "^" else operations[t.op](args))
            ),
        )

    for goal in filter(prove, (" = ".join(pair(2)) for _ in range(50))):
        terms = [line.term for line in explained(goal).lines if line.term]
        assert len(set(map(value, terms))) == 1
        assert len(set(terms)) == len(terms) or len(terms) == 2
        assert graph.equal(terms[0], terms[-1]) is prove(goal).statement.goal


def test_a_wrong_law_is_never_shown(monkeypatch):
    goal = "(x + y)^2 = x^2 + 2 x y + y^2 + 0"
    assert any(line.label == "=" for line in prove(goal).steps().lines)
    wrong = parse_expression("x^2 + y^2")
    monkeypatch.setattr(
        laws, "power_of_a_sum", lambda term, room: wrong if str(term) == "(x + y)^2" else None
    )
    monkeypatch.setattr(laws, "adding_zero", lambda term: wrong if laws.ZERO in term.args else None)
    assert not any(line.label == "=" for line in prove(goal).steps().lines)


def test_a_line_may_not_divide_by_what_can_be_zero(monkeypatch):
    x = graph.variable("x")
    detour = graph.divide(graph.call("f", x), graph.call("f", x))
    sides = prove("x - x + 1 = y - y + 1").statement.goal.args
    monkeypatch.setattr(laws, "times_zero", lambda term: detour if term in sides else None)
    assert "f(x)" not in str(prove("x - x + 1 = y - y + 1").steps())


def test_past_the_size_or_the_time_there_is_an_outline():
    result = prove("(a + b + c + d + e)^8 (x + 1)/y = (a + b + c + d + e)^8 z/y", ["x - z = -1"])
    small = prove("(a + b)(a - b) = a^2 - b^2")
    for steps in (result.steps(size=40), small.steps(size=20), small.steps(timeout=1e-9)):
        assert steps.is_outline and check(steps.certificate) and str(steps).startswith("An outline")
    assert {"Provided y != 0.", "Use hypothesis 1: x - z = -1."} < set(laws_of(result.steps(size=40)))


def test_huge_and_deep_goals():
    doubling = "".join(f"let t{n + 1} = t{n} + t{n}\n" for n in range(200))
    assert prove(parse_theorems(f"theorem t\n{doubling}show t200 = 2^200 t0")[0]).steps().is_outline
    assert prove("(" * 5000 + "x" + " + 0)" * 5000 + " = x").steps().is_outline
    assert laws_of(explained("x^(10^50) x = x^(10^50 + 1)")) == ["", "laws of powers"]
    assert prove("2^100000 x = 4^50000 x").steps().is_outline


def test_only_proved_results_have_steps():
    with pytest.raises(InputError, match="refuted"):
        prove("x = y").steps()
    for keywords in ({"size": 0}, {"size": "big"}, {"timeout": -1}):
        with pytest.raises(InputError, match=next(iter(keywords))):
            prove("x = x").steps(**keywords)


def marked_up():
    text = "theorem a<b>&_$\n show a b = b a\ntheorem u\n assume h_1: x_1 = 2\n use a<b>&_$(a = x_1, b = y)\n"
    return explained(parse_theorems(f"{text} show x_1 y/z = y x_1/z = 2y/z")[1])


def test_every_form_keeps_text_as_text():
    steps = marked_up()
    assert "<b>" not in steps._repr_html_() and "&lt;b&gt;&amp;_$" in steps._repr_html_()
    assert r"\text{hypothesis h\_1}" in steps.latex() and r"\&\_\$" in steps._repr_latex_()
    assert json.loads(json.dumps(steps.to_json()))[-1] == {
        "label": "=",
        "text": "2*y/z",
        "law": steps.lines[-1].law,
    }
    assert pickle.loads(pickle.dumps(steps)) == steps


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles(tmp_path):
    body = marked_up().latex() + explained("x = 1 or x = -1", ["x^2 = 1"]).latex()
    body += explained("αβ + x_λ + ς + Α = Ω + x_λ + ς + Α", {"θ": "αβ = Ω"}).latex()
    source = rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "steps.tex").write_text(source, "utf-8")
    subprocess.run(["pdflatex", "-halt-on-error", "steps.tex"], cwd=tmp_path, check=True, capture_output=True)
