import fractions
import random

import pytest

from fracalg import GF, QQ, ZZ, Fraction, Matrix, solve
from fracalg.errors import InputError, OperandError, ParseError
from fracalg.linalg import NonLinearError, NoSolutionError, read_matrix

K = Fraction(ZZ["a, b, c, p, q"])
a, b, c, p, q = K.gens
ANSWER = {"a": (q + 1) / (p + 1), "b": (1 - p * q) / (p + 1)}


@pytest.mark.parametrize(
    ("equations", "unknowns"),
    [
        (["p a + b = 1", "a - b = q"], ["a", "b"]),
        (["p*a + b == 1", "a - b - q"], "a, b"),
        ("# two lines\r\np a + b = 1,\r\n\r\n  a = b + q;  # the second", "a b"),
        ("p a + b = 1 and (a + 1)^2 - a^2 = 1 + 2(b + q)", ("a", "b")),
        ([p * a + b - 1, (a - b - q) / p], [a, b]),
        (iter([p * a + b - 1, "a = b + q", "2a = 2b + 2q", 0]), [a, "b"]),
    ],
)
def test_ways_to_write_a_system(equations, unknowns):
    assert solve(equations, unknowns) == ANSWER


def test_sympy_equations():
    sympy = pytest.importorskip("sympy")
    a, b, p, q = sympy.symbols("a b p q")
    assert solve([sympy.Eq(p * a + b, 1), a - b - q, sympy.Eq(a, a)], [a, b]) == ANSWER
    left, right = sympy.Matrix([[p, 1], [1, -1]]) * (vector := sympy.Matrix([a, b])), sympy.Matrix([1, q])
    assert solve(left - right, vector) == solve(sympy.Eq(left, right), {a, b}) == ANSWER
    assert str(solve(sympy.I * a - p, a)["a"]) == "-I*p"
    with pytest.raises(NoSolutionError):
        solve([sympy.Eq(a, a + 1)], a)


def test_values_lie_in_the_field_of_the_equations():
    assert solve(2 * a - 1, a)["a"].parent is K
    assert solve("2a = 1")["a"].parent is QQ
    assert solve("2a = 1", modulus=7) == {"a": GF(7)(4)}
    field = Fraction(QQ.extension("r^2 - 2")["u, k"])
    assert solve([field("r u - k")], ["u"]) == {"u": field("r k/2")}


def test_free_unknowns_stand_for_themselves():
    assert solve(["a + p b = 1"], ["a", "b", "c"]) == {"a": 1 - p * b, "b": b, "c": c}
    assert solve([], ["a"]) == {"a": a}


def test_conditions_include_divisors_that_cancel():
    values, conditions = solve(["a (p^2 - 1)/(p - 1) = 1/q"], "a", conditions=True)
    assert values == {"a": 1 / (q * (p + 1))}
    assert list(map(str, conditions)) == ["q", "p - 1", "p + 1"]
    assert list(map(str, solve("(a + 1)^2 - a^2 = p/p", "a", conditions=True)[1])) == ["p"]


def test_many_unknowns():
    size = 1500
    values = solve(
        [f"u{k} = u{k + 1} + 1" for k in range(size)] + [f"u{size} = p"], [f"u{k}" for k in range(size + 1)]
    )
    assert values["u0"] == p + size


@pytest.mark.parametrize(
    ("equations", "unknowns", "error", "message"),
    [
        (["a = 1", "a = p"], "a", NoSolutionError, "general values of p: its equations are inconsistent"),
        (["a = 1", "a b = 1"], "a, b", NonLinearError, r"equation 2 is not linear.*a\*b"),
        (["a^2 = 1"], "a", NonLinearError, r"a\^2"),
        (["a/a = b"], "a, b", NonLinearError, "divides by an unknown"),
        (["a^2/a = 1"], "a", NonLinearError, "divides by an unknown"),
        ([1 / a - 1], "a", NonLinearError, "divides by an unknown"),
        (["p a = 1"], None, NonLinearError, "name the unknowns"),
        (["a = 1/(p - p)"], "a", ZeroDivisionError, "equation 1"),
        (["a = 1", "b = )"], "a, b", ParseError, "equation 2"),
        (["a != 1"], "a", InputError, "not an equation"),
        (["a = 1"], "a, a", InputError, "named twice"),
        (["a = 1"], [a + 1], InputError, "must be a name"),
        ([a == 1], "a", OperandError, "== compares at once"),
        ([0.5], "a", OperandError, "float"),
    ],
)
def test_refusals(equations, unknowns, error, message):
    with pytest.raises(error, match=message):
        solve(equations, unknowns)


def market(kind, *lines):
    return "\n".join([f"%%MatrixMarket matrix {kind}", "% a comment", "", *lines, ""])


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (market("coordinate integer general", "2 2 2", "1 1 5", "2 2 7"), [[5, 0], [0, 7]]),
        (market("Coordinate Real General", "1 2 3", "1 1 1.5D-01", " 1\t2 -.5e+1", "1 2 1."), [["3/20", -4]]),
        (market("coordinate pattern symmetric", "2 2 2", "2 1", "2 2"), [[0, 1], [1, 1]]),
        (market("coordinate real skew-symmetric", "2 2 1", "2 1 -3"), [[0, 3], [-3, 0]]),
        (
            market("coordinate complex hermitian", "2 2 2", "1 1 1 0", "2 1 2 -3"),
            [[1, "2 + 3I"], ["2 - 3I", 0]],
        ),
        (market("array real general", "2 3", *"123456").replace("\n", "\r\n"), [[1, 3, 5], [2, 4, 6]]),
        (market("array integer symmetric", "2 2", *"123"), [[1, 2], [2, 3]]),
        (market("array integer skew-symmetric", "3 3", *"123"), [[0, -1, -2], [1, 0, -3], [2, 3, 0]]),
    ],
)
def test_matrix_market(text, rows):
    matrix = read_matrix("\ufeff" + text)
    assert matrix == Matrix(matrix.domain, rows)


def test_a_large_matrix_market_file_stays_sparse():
    draw = random.Random(0)
    values = [draw.randint(1, 99) for _ in range(20_000)]
    lines = [f"{k} {k} 0.{value:02}" for k, value in enumerate(values, 1)]
    matrix = read_matrix(market("coordinate real general", "20000 20000 20000", *lines))
    assert matrix.trace() == fractions.Fraction(sum(values), 100)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (market("coordinate real"), "word 5 of the banner"),
        (market("coordinate real general"), "numbers of rows, columns and entries"),
        (market("coordinate real general", "2 2 2", "1 1 5"), "line 4.*promises 2 entries, but only 1"),
        (market("coordinate real general", "2 2 1", "1 1 5", "2 2 7"), "line 6.*only 1 entries"),
        (market("coordinate real general", "2 2 1", "0 1 5"), "rows count from 1 to 2"),
        (market("coordinate real general", "2 2 1", "1 1 nan"), "nan is not a number"),
        (market("coordinate real general", "2 2 1", "1 1 1,5"), "1,5 is not a number"),
        (market("coordinate real general", "2 2 1", "1 1 1 2"), "has 1 values, not 2"),
        (market("coordinate real general", "2 2 1", "1 1 1e999999999999"), "line 5.*limit"),
        (market("coordinate real symmetric", "2 2 2", "1 2 1", "2 1 1"), "only one of two mirrored"),
        (market("array real symmetric", "2 3"), "must be square"),
    ],
)
def test_faulty_matrix_market_files(text, message):
    with pytest.raises(ParseError, match=message):
        read_matrix(text)
