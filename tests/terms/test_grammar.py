import re
from fractions import Fraction

import pytest

from fracalg import limits
from fracalg.errors import LimitError, OperandError, ParseError
from fracalg.terms import fold, graph, parse_expression, parse_formula, to_latex, to_text

a, b, x, y = Fraction(3, 7), Fraction(-5, 2), Fraction(11, 3), Fraction(13, 5)
POINT = {"a": a, "b": b, "x": x, "y": y, "x0": a, "x1": x, "x2": y, "X1": a, "X2": b, "Z1": y, "e": b}


def value_of(term):
    def visit(node, args):
        if node.op == graph.NUMBER:
            return Fraction(node.value)
        if node.op == graph.VARIABLE:
            return POINT[node.value]
        if node.op == graph.POWER:
            return args[0] ** node.value
        if node.op == graph.NEGATION:
            return -args[0]
        return eval(node.op.join(f"args[{index}]" for index in range(len(args))))

    return fold(term, visit)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a - b - x", (a - b) - x),
        ("a/b/x", (a / b) / x),
        ("a/b*x", (a / b) * x),
        ("a/-b*x", (a / -b) * x),
        ("a - -b", a + b),
        ("+a + +b", a + b),
        ("-x^2", -(x**2)),
        ("(-x)^2", x**2),
        ("2^3", 8),
        ("2^3^2", 512),
        ("2**3**2", 512),
        ("x^-2", 1 / x**2),
        ("x^-2 y", y / x**2),
        ("x^(6/3 - 5)", x**-3),
        ("2x", 2 * x),
        ("4 a b", 4 * a * b),
        ("3x^2y", 3 * x**2 * y),
        ("(a+b)(a-b)", a * a - b * b),
        ("Z1(X2-X1) + Z1", y * (b - a) + y),
        ("2[a + b]{x}", 2 * (a + b) * x),
        ("a b/x", a * b / x),
        ("0.125", Fraction(1, 8)),
        ("1e-3", Fraction(1, 1000)),
        ("2.5E+2x", 250 * x),
        ("-.5 + 007", Fraction(13, 2)),
        ("3e2000 * 5e-2000", 15),
        ("2e + 1", 2 * b + 1),
        ("x² − y⁻¹", x**2 - 1 / y),
        ("x₁x₂ · a × b", x * y * a * b),
        ("a\u00a0+\u202fb\t÷\n2", a + b / 2),
        ("𝑥 + 𝑦", x + y),
        ("１２．５ｘ１＋１", Fraction(25, 2) * x + 1),
        ("0x0+1x1", x),
        ("0x1 + x1", x),
    ],
)
def test_values_agree_with_python(text, expected):
    assert value_of(parse_expression(text)) == expected


@pytest.mark.parametrize("name", ["I", "E", "S", "gamma", "lambda", "xy", "x_1", "x'", "α", "sin", "None"])
def test_no_name_is_reserved(name):
    assert parse_expression(f"{name}*{name}") is graph.multiply(*[graph.variable(name)] * 2)


def test_the_micro_sign_is_mu():
    assert parse_expression("\u00b5 + 1") is parse_expression("\u03bc + 1")


def test_relations_and_connectives():
    zero, u, v = graph.number(0), graph.variable("u"), graph.variable("v")
    both = graph.all_of(graph.unequal(v, zero), graph.equal(u, v))
    assert parse_formula("u == 0 OR v ≠ 0 and u = v") is graph.any_of(graph.equal(u, zero), both)
    assert parse_formula("u = v = 0") is parse_formula("u = v and v = 0")


def test_a_declared_function_is_applied():
    expected = graph.call("f", graph.variable("x"), graph.number(2))
    assert parse_expression("f(x, 2)", functions=["f"]) is expected
    assert parse_expression("f(x)", variables=["f"]) is parse_expression("f*x")


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        ("1/2x", 4, "1/(2*x) or (1/2)*x"),
        ("a/b^2 x", 7, "a/(b^2*x) or (a/b^2)*x"),
        ("sin(x)", 1, "function sin"),
        ("1 + sqrt(2)", 5, "sqrt*(...)"),
        ("sin^2 x", 1, "ambiguous"),
        ("f(x)", 1, "f*(...)"),
        ("f[x]", 1, "f*(...)"),
        ("x[1] + x", 2, "x_1 for one variable"),
        ("x_{i}", 3, "x_i for one variable"),
        ("1 + 0xff", 5, "0*xff"),
        ("0x10 + 0x10", 1, "in decimal"),
        ("0b101", 1, "in decimal"),
        ("1_000", 1, "without _"),
        ("1 000", 3, "1*000 or 1000"),
        ("x2.5", 3, "'.'"),
        ("2e-1 + e", 1, "2*e-1 or 2*10^-1"),
        ("x²^3", 3, "(a^m)^n"),
        ("x^y", 2, "constant integer"),
        ("x^(1/2)", 2, "must be an integer"),
        ("x^(1/0)", 2, "divides by zero"),
        ('len("abc") + x', 5, "unexpected character"),
        ("2½", 2, "unexpected character"),
        ("x < 1", 3, "no order"),
        ("(x + 1", 1, "never closed"),
        ("(x]", 3, "or )"),
        ("x +", 4, "end of the text"),
        ("", 1, "end of the text"),
        ("x = 1", 3, "expected an expression"),
    ],
)
def test_refusals_name_the_place_and_the_cure(text, column, words):
    with pytest.raises(ParseError) as caught:
        parse_expression(text)
    assert (caught.value.line, caught.value.column) == (1, column)
    assert words in caught.value.reason


@pytest.mark.parametrize("text", ["x + 1", "x != y != z", "x and y", "(x = 1) + 2 = 3", "x = 1 or"])
def test_what_is_no_formula_is_refused(text):
    with pytest.raises(ParseError):
        parse_formula(text)


def test_an_error_shows_its_line_with_a_caret():
    with pytest.raises(ParseError) as caught:
        parse_expression("a +\nb * * c")
    assert str(caught.value).startswith("line 2, column 5: ")
    assert str(caught.value).endswith("\n  b * * c\n      ^")


def test_only_text_is_read():
    with pytest.raises(OperandError):
        parse_expression(b"x")


@pytest.mark.parametrize(
    ("text", "limit"),
    [("9^9^9^9", "exponent_bits"), ("1e999999999999", "integer_bits"), ("(" * 30_000, "nesting")],
    ids=lambda text: text[:20],
)
def test_a_refusal_names_its_limit(text, limit):
    with pytest.raises(LimitError, match=limit):
        parse_expression(text)


def test_tokens_are_counted_before_they_are_stored():
    with limits.using(tokens=3):
        assert str(parse_expression("left + right ")) == "left + right"
        with pytest.raises(LimitError, match="tokens = 3"):
            parse_expression("-a + b")


def test_a_limit_can_be_raised():
    with limits.using(nesting=40_000):
        assert parse_expression("(" * 30_000 + "x" + ")" * 30_000) is graph.variable("x")


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("-(a - b)^2/(2x)", r"-\frac{\left(a - b\right)^{2}}{2 x}"),
        ("alpha x_1 * 2", r"\alpha x_{1} \cdot 2"),
        ("a_b_c", r"\text{a\_b\_c}"),
    ],
)
def test_latex(text, latex):
    assert to_latex(parse_expression(text)) == latex


@pytest.mark.parametrize("text", ["a/(1/b)", "-(a - b)^2", "1/(2*x)", "a - (b - x)", "(x^2)^3", "(-x)^-1"])
def test_printing_keeps_the_brackets_that_matter(text):
    assert to_text(parse_expression(text)) == text


def test_constant_exponents_agree_with_python():
    for text in ("(2/3)^-2 * 4", "1/2 + 1/3 + 1/6", "-(2^3) / -4", "(-1)^(10^30 + 1)", "0^0", "6/(1 - 1/4)"):
        expected = eval(re.sub(r"\d+", r"Fraction(\g<0>)", text).replace("^", "**"), {"Fraction": Fraction})
        assert parse_expression(f"x^({text})").value == expected
