from pathlib import Path

import pytest

from fracalg import ZZ, Fraction
from fracalg.linalg import DETERMINANT_METHODS

K = Fraction(ZZ["x, y"])


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        (["(x^2 - 16)/(x - 4)"], "x + 4\nwhere x - 4 != 0\n"),
        (["1/(1/x)"], "x\nwhere x != 0\n"),
        (["-6/4"], "-3/2\n"),
        (["-h^2"], "-h^2\n"),
        (["--", "-h"], "-h\n"),
        (["x - x", "--factor"], "0\n"),
        (["(x + 1)^7", "--modulus", "2^3-1", "--factor"], "(x + 1)^7\n"),
        (["2/6", "--latex", "--timeout", "60"], "\\frac{1}{3}\n"),
    ],
)
def test_simplify(fracalg, arguments, printed):
    assert fracalg("simplify", *arguments) == (0, printed, "")


def test_simplify_factors_standard_input_as_json(fracalg):
    (result,) = fracalg("simplify", "-", "--factor", "--json", stdin="(x^2 - y^2)\n/y\n").objects
    assert K(result["value"]) == K("(x^2 - y^2)/y") and "^2" not in result["value"]
    assert result["conditions"] == ["y"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["1/(x - x)"], "zero"),
        (["1/2x"], "^"),
        (["9^9^9^9"], "exponent_bits"),
        (["(5/3)^(2^40)"], "integer_bits"),
        (["x", "--modulus", "15"], "prime"),
        (["((((x))))", "--limit", "nesting=3"], "nesting = 3"),
        (["((((x))))", "--limit", "nesting=3", "--timeout", "60"], "nesting = 3"),
    ],
)
def test_simplify_refuses(fracalg, arguments, words):
    run = fracalg("simplify", *arguments)
    assert (run.code, run.out) == (2, "")
    assert words in run.err
    assert fracalg("simplify", *arguments, "--json").verdicts == ["error"]


def test_simplify_has_a_hard_time_limit(fracalg):
    run = fracalg(
        "simplify", "x^5000 + x^77 y^3000 + y^4999 + x y + 1 + (x + y)^700", "--factor", "--timeout", "0.01"
    )
    assert run.code == 3 and "time limit" in run.out


@pytest.mark.parametrize("method", [None, "gauss", "bareiss", "minors"])
def test_det(fracalg, method):
    assert method is None or method in DETERMINANT_METHODS
    Path("m.csv").write_text("x,1\n1/y,2\n", "utf-16")
    run = fracalg("det", "m.csv", *(["--method", method] if method else []))
    assert K(run.out) == K("2x - 1/y")


@pytest.mark.parametrize(
    ("table", "options", "printed"),
    [
        ("1,5;2\n3;0,5\n", [], "-21/4"),
        ("a,b\n1,2\n3,4\n", ["--header"], "-2"),
        ("2,\n3,4\n", ["--empty", "0"], "8"),
        ("2,\n3,4\n", ["--empty", "-1"], "11"),
        ("1 2\n3 4\n", ["--modulus", "7"], "5"),
        ("7 7\n1 2\n3 4\n", ["--skip-lines", "1", "--delimiter", "space", "--timeout", "60"], "-2"),
    ],
)
def test_flags_settle_a_tables_form(fracalg, table, options, printed):
    assert fracalg("det", "-", *options, stdin=table) == (0, printed + "\n", "")


def test_det_shows_its_steps(fracalg):
    assert fracalg("det", "-", "--steps", stdin="0 2\n3 4\n").out.endswith("\ndet = -6\n")
    (result,) = fracalg("det", "-", "--steps", "--json", stdin="1 2\n3 4\n").objects
    assert (result["determinant"], result["steps"][-1]["matrix"]) == ("-2", [["1", "2"], ["0", "-2"]])


@pytest.mark.parametrize(
    ("table", "words"),
    [("1,2,3\n4,5,6\n", "square"), ("1,,2\n1,2,3\n4,5,6\n", "--empty"), ("", "standard input")],
)
def test_det_refuses(fracalg, table, words):
    run = fracalg("det", "-", stdin=table)
    assert run.code == 2 and words in run.err
