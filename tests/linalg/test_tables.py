import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fracalg import GF, QQ, ZZ, FracalgError, Fraction, Matrix, limits
from fracalg.errors import LimitError, ParseError
from fracalg.linalg import read_matrix

K = Fraction(ZZ["x, y"])
EXPECTED = Matrix(K, [["x + 1", "3/2"], [-2, "2 x y"]])


@pytest.mark.parametrize(
    "text",
    [
        "x+1,1.5\n-2,2x y",
        "\ufeffx + 1, 1.5\r\n\r\n  \r-2, 2 x y\r\n",
        '"x+1","1,5"\n "-2" , "2 x y"\n',
        "“x+1”,1.5\n−2,2·x·y",
        "x+1;1,5\n-2;2xy".replace("xy", "x y"),
        "x+1;1.5\n-2;2x y",
        "x + 1\t1,5\n-2\t2 x y\t\n",
        "x + 1\t1.5\n-2\t\t2 x y",
        "x+1,\t1.5\n-2,\t2x*y",
        "x+1 1.5\n-2 2x*y",
        "x+1 1,5\n-2 2x*y",
        "x+1\u00a01.5\n-2\u00a02x*y",
        "x + 1    1.5\n   -2  2 x y",
        '"x + 1" 1.5\n-2 "2 x y"',
        "x+1,1.5,\n-2,2x y,\n,,\n,,\n",
        ",x+1,1.5\n,-2,2x y",
        "Stiffness matrix\nx+1,1.5\n-2,2x y",
        "Stiffness matrix, 2nd draft (final), rev. 3\n\nx+1,1.5\n-2,2x y",
        "Table 1;\n;\nx+1;1,5\n-2;2x y",
        "Exported by:,somebody\nDate:,2024-01-05\nx+1,1.5\n-2,2x y",
        "The matrix of the system\nx+1 1.5\n-2 2x*y",
        "The matrix, as measured\nx + 1   1.5\n-2      2 x y",
        "A =\nx+1 1.5\n-2 2x*y",
        "# a comment; with marks, too\nx+1,1.5\n-2,2x y",
        "sep=;\nx+1;1,5\n-2;2x y",
        "```csv\nx+1,1.5\n-2,2x y\n```",
        "| x + 1 | 1.5 |\n|---|--:|\n| -2 | 2 x y |",
        "[[x + 1, 1.5], [-2, 2*x*y]]",
        "Matrix([\n[x + 1,   3/2],\n[   -2, 2*x*y]])",
        "[['x + 1', 1.5], [-2, '2*x*y']]",
        "[x + 1   3/2]\n[   -2 2*x*y]",
    ],
)
def test_forms_of_one_table(text):
    assert read_matrix(text) == EXPECTED


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("5", [[5]]),
        ("x + 1", [["x + 1"]]),
        ("x,y\n1,2", [["x", "y"], [1, 2]]),
        ("1,2,3\n4,5,6", [[1, 2, 3], [4, 5, 6]]),
        ("1,2\n3,4\n5,6", [[1, 2], [3, 4], [5, 6]]),
        ("[[ 1  2 -3]\n [ 4  5 -6]\n [ 7  8 -9]]", [[1, 2, -3], [4, 5, -6], [7, 8, -9]]),
        ("x -1\n2 -y", [["x", -1], [2, "-y"]]),
        ("1.234,5;1.000\n2;1,125", [["2469/2", 1000], [2, "9/8"]]),
        ('"1,234.5",1e-3\n2,1.125', [["2469/2", "1/1000"], [2, "9/8"]]),
    ],
)
def test_other_tables(text, rows):
    assert read_matrix(text) == Matrix(K, rows)


@pytest.mark.parametrize(
    ("text", "flag", "options", "rows"),
    [
        ("x,y\n1,2\n3,4", "--header", {"header": True}, [[1, 2], [3, 4]]),
        ("x,y\n1,2\n3,4", "--no-header", {"header": False}, [["x", "y"], [1, 2], [3, 4]]),
        ("Some title\nfirst,second\n1,2\n3,4", "--header", {"header": True}, [[1, 2], [3, 4]]),
        ("0,1\n5,6\n7,8", "--header", {"header": True}, [[5, 6], [7, 8]]),
        ("a %,b %\n5,6\n7,8", "--header", {"header": True}, [[5, 6], [7, 8]]),
        ("r,1,2\ns,3,4", "--row-labels", {"row_labels": True}, [[1, 2], [3, 4]]),
        (
            ",0,1\n0,5,6\n1,7,8",
            "--header --row-labels",
            {"header": True, "row_labels": True},
            [[5, 6], [7, 8]],
        ),
        (
            "n,a,b\nr,5,6\ns,7,8",
            "--header --row-labels",
            {"header": True, "row_labels": True},
            [[5, 6], [7, 8]],
        ),
        ("1,\n,4", "--empty 0", {"empty": "0"}, [[1, 0], [0, 4]]),
        ("1,\n3,", "--empty 0", {"empty": 0}, [[1, 0], [3, 0]]),
        ("1,2,\n3,4,\n,,", "--empty 0", {"empty": "0"}, [[1, 2, 0], [3, 4, 0], [0, 0, 0]]),
        ("1\t\t2\n3\t4\t5\n6\t7\t8", "--empty 0", {"empty": "x"}, [[1, "x", 2], [3, 4, 5], [6, 7, 8]]),
        ("1.234;2\n3;4", "--decimal", {"decimal": "comma"}, [[1234, 2], [3, 4]]),
        ("1,234\t2\n3\t4", "--decimal", {"decimal": "comma"}, [["1.234", 2], [3, 4]]),
        ("1,234\t0.5\n3\t4", "--decimal", {"decimal": "point"}, [[1234, "1/2"], [3, 4]]),
        ("1,5 -2\n3,5 -4", "--delimiter space", {"delimiter": "space"}, [["3/2", -2], ["7/2", -4]]),
        ("1,5 -2\n3,5 -4", "--delimiter comma", {"delimiter": ","}, [[1, 3], [3, 1]]),
        ("2 x  y\n3 x  y", "--delimiter aligned", {"delimiter": "aligned"}, [["2x", "y"], ["3x", "y"]]),
        ("2\n1 2\n3 4", "--skip-lines 1", {"skip_lines": 1}, [[1, 2], [3, 4]]),
    ],
)
def test_what_is_ambiguous_names_the_flag_that_settles_it(text, flag, options, rows):
    with pytest.raises(ParseError, match=flag):
        read_matrix(text)
    assert read_matrix(text, **options) == Matrix(K, rows)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no table"),
        ("\n,,\n# nothing\n", "holds no table"),
        ("1,2\n\n3,x +* 2", "m.csv: line 3, column 6"),
        ("1,5;2\n3;1,5 +* 2", "line 2, column 8"),
        ("1,2,3\n4,5\n6,7,8", "line 2.*has 2 cells, but others have 3"),
        ("alpha +,1\n2,3", "line 1, column 8"),
        ("alpha,,\n1,2,3\n4,5,6", "empty"),
        ("1,2\n3,1/0", "line 2, column 3.*zero"),
        ("1,2\n3,9^9^9^9", "limit"),
        ("1,2-Jan\n3,4", "a date"),
        ("1,01/02/2024\n3,4", "a date"),
        ("1,(2.5)\n3,4", "write -2.5 or 2.5"),
        ("1,about 2\n3,4", "remark"),
        ("1,NaN\n3,4", "no number"),
        ("#REF!,1\n3,4", "unexpected character '#'"),
        ("1,5;2.5\n3;4", "decimal comma"),
        ("1,sin(x)\n3,4", "ambiguous"),
    ],
)
def test_faults_name_cause_and_place(text, message):
    with pytest.raises(FracalgError, match=message):
        read_matrix(text, source="m.csv")


@pytest.mark.parametrize("heading", ["a,b", "first (kg) %,second"])
def test_a_header_takes_no_row_of_entries_with_it(heading):
    assert read_matrix(f"{heading}\n5,6\n3,4\n7,8", header=True).shape == (3, 2)


def test_a_title_alone_is_no_table():
    with pytest.raises(FracalgError, match="holds no table"):
        read_matrix("A=", row_labels=True)


def test_domains():
    assert read_matrix("1,2\n3,4").domain is QQ
    assert read_matrix("x10,x2\nb,1").domain is Fraction(ZZ["b, x2, x10"])
    assert read_matrix("1/2,2\n3,4", modulus=7) == Matrix(GF(7), [[4, 2], [3, 4]])
    assert read_matrix("7x + 1", modulus=7) == Matrix(Fraction(GF(7)["x"]), [[1]])


def test_too_many_cells_are_refused():
    with limits.using(tokens=1000), pytest.raises(LimitError, match="cells"):
        read_matrix("1 " * 2000)


@settings(max_examples=400)
@given(
    st.lists(st.sampled_from([*',;\t |\n\n"[]().-/#12x', "abc", "sep=", "1,234"]), max_size=16).map("".join),
    st.fixed_dictionaries(
        {},
        optional={
            "header": st.booleans(),
            "row_labels": st.booleans(),
            "empty": st.sampled_from(["0", ""]),
            "decimal": st.sampled_from(["point", "comma"]),
            "delimiter": st.sampled_from(["comma", "tab", "bar", "space", "aligned"]),
        },
    ),
)
def test_any_text_gives_a_matrix_or_our_error(text, options):
    with contextlib.suppress(FracalgError):
        assert all(read_matrix(text, **options).shape)
