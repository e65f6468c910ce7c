import pytest

MARKET = "%%MatrixMarket matrix coordinate integer general\n2 {} {}\n1 1 5\n2 2 7\n"


@pytest.mark.parametrize(
    ("text", "arguments", "printed"),
    [
        (
            "p a + b = 1\na - b = q\n",
            ["--for", "a,b"],
            "a = (q + 1)/(p + 1)\nb = (-p*q + 1)/(p + 1)\nwhere p + 1 != 0\n",
        ),
        ('# mixing\n"x + y = 3"\n\nx - y == 1;\n', [], "x = 2\ny = 1\n"),
        ("x + 2y = 3\n", [], "x = -2*y + 3\nfor any y\n"),
        ("2x = 1\n", ["--modulus", "7", "--method", "modular"], "x = 4\n"),
        ("k x = 1\n", ["--for", "x", "--latex"], "x = \\frac{1}{k}\n% where k \\neq 0\n"),
        ("k x = 1\n", ["--for", "x", "--no-conditions"], "x = 1/k\n"),
        ("1,1,3\n1,-1,1\n", [], "x1 = 2\nx2 = 1\n"),
        ("sep=;\nMixing\n1;1;1,5\n1;-1;0,5\n", ["--for", "u, v"], "u = 1\nv = 1/2\n"),
        ("1 1 | 3\n1 -1 | 1\n", [], "x1 = 2\nx2 = 1\n"),
        ("u,v,sum\n1,1,3\n1,-1,1\n", ["--header"], "u = 2\nv = 1\n"),
        ("x1 1\n", [], "x2 = 1/x1\nwhere x1 != 0\n"),
        (MARKET.format(3, 3) + "2 3 1\n", [], "x1 = 0\nx2 = 1/7\n"),
    ],
)
def test_solutions(fracalg, text, arguments, printed):
    assert fracalg("solve", "-", *arguments, stdin=text) == (0, printed, "")


def test_a_right_side_of_its_own(fracalg, tmp_path):
    (side := tmp_path / "b.csv").write_text("10\nt\n")
    (result,) = fracalg("solve", "-", "--right-side", str(side), "--json", stdin=MARKET.format(2, 2)).objects
    assert (result["solution"], result["free"], result["conditions"]) == ({"x1": "2", "x2": "t/7"}, [], [])
    assert fracalg("det", "-", stdin=MARKET.format(2, 2)) == (0, "35\n", "")


def test_an_inconsistent_system(fracalg):
    code, printed, _ = fracalg("solve", "-", stdin="x + y = 1\n2x + 2y = 3\n")
    assert (code, printed) == (1, "the system has no solution: its equations are inconsistent\n")


@pytest.mark.parametrize(
    ("text", "arguments", "words"),
    [
        (
            "x = 1\n\nx y = 2\n",
            [],
            "line 3 is not linear in the unknowns: it has the term x*y; name the unknowns",
        ),
        ("My equations\nx = 1\n", [], "line 1, column 13: expected ="),
        ("u,v,sum\n1,1,3\n1,-1,1\n", [], "--header"),
        ("u,v,w,sum\n1,1,1,3\n", [], "--header"),
        ("u,v,sum\n1,2,\n4,5,\n", [], "column 5: this column has no entries"),
        ("u,v,b\n3,2,\n4,5,\n", ["--header"], "column 5: this column has no entries"),
        ("1,1,3\n1,-1,1\n", ["--for", "a"], "2 columns of unknowns"),
        ("a,1,3\n1,-1,1\n", ["--for", "a,b"], "a cannot be an unknown"),
        ("x + 1\n", [], "neither equations"),
        ("", [], "no table"),
    ],
)
def test_refusals(fracalg, text, arguments, words):
    code, printed, complaint = fracalg("solve", "-", *arguments, stdin=text)
    assert (code, printed) == (2, "") and words in complaint
