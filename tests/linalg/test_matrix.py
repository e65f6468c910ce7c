import fractions
import pickle
import random
import subprocess
import sys
from pathlib import Path

import pytest

from fracalg import GF, QQ, ZZ, FracalgError, Fraction, Matrix, Prefraction
from fracalg.errors import LimitError, ParseError
from fracalg.linalg import ShapeError, read_matrix

K = Fraction(ZZ["x, y"])
x, y = K.gens
M = Matrix(K, [[x, 1], ["1/y", 2]])
TESTS = Path(__file__).parents[1]
STORED = [
    M,
    Matrix(QQ, [[1, "2/3"]]),
    Matrix(ZZ, [[1, 2], [3, 4]]),
    Matrix(GF(7), [[9]]),
    Matrix.zeros(ZZ, 0, 3),
]


def test_arithmetic():
    assert M + M == 2 * M == M * 2 == M / QQ(1, 2) == M - -M
    assert M * M == M @ M == M**2 == Matrix(K, [["x^2 + 1/y", "x + 2"], ["(x + 2)/y", "1/y + 4"]])
    assert M @ [1, y] == [x + y, 1 / y + 2 * y]
    assert [1, y] @ M == [x + 1, 1 + 2 * y]
    assert (M.trace(), M**0, M.subs(x=y)[0, 0]) == (x + 2, Matrix.identity(K, 2), y)


@pytest.mark.parametrize("domain", [ZZ, QQ, GF(7), GF(2**127 - 1)], ids=str)
def test_large_products_against_the_schoolbook(domain):
    generator = random.Random(0)
    a, b = ([[generator.randint(-9, 9) for _ in range(n)] for _ in range(m)] for m, n in ((8, 9), (9, 10)))
    expected = [[sum(a[i][k] * b[k][j] for k in range(9)) for j in range(10)] for i in range(8)]
    assert Matrix(domain, a) @ Matrix(domain, b) == Matrix(domain, expected)
    if domain is QQ:
        assert Matrix(QQ, a) @ (Matrix(QQ, b) / 7) == Matrix(QQ, expected) / 7


def test_domains_mix_along_embeddings_only():
    integers = Matrix(ZZ, [[1, 2], [3, 4]])
    assert (integers + M).domain is (x * integers).domain is K
    assert (
        (fractions.Fraction(1, 2) * integers).domain is (integers / 2).domain is integers.inv().domain is QQ
    )
    assert integers == Matrix(K, integers)
    assert hash(integers) == hash(Matrix(K, integers))
    with pytest.raises(TypeError, match="do not mix"):
        Matrix(GF(5), [[1]]) + Matrix(GF(7), [[1]])


def test_indexing():
    matrix = Matrix(ZZ, [[1, 2, 3], [4, 5, 6]])
    assert (matrix[1, -1], matrix[0], matrix.shape) == (6, [1, 2, 3], (2, 3))
    assert matrix[:, 1] == Matrix(ZZ, [[2], [5]])
    assert matrix[1:, ::2] == Matrix(ZZ, [[4, 6]])


def test_a_matrix_does_not_share_its_rows():
    rows = [[1, 2], [3, 4]]
    matrix = Matrix(ZZ, rows)
    rows[0][0] = matrix.tolist()[0][0] = 9
    assert (matrix[0, 0], matrix.det()) == (1, -2)


def test_numpy_integers_do_not_overflow():
    numpy = pytest.importorskip("numpy")
    matrix = Matrix(QQ, numpy.array([[2**62, 0], [0, 2**62]]))
    assert (numpy.int64(2**62) * matrix).det() == 2**248


@pytest.mark.parametrize(
    ("job", "kind", "message"),
    [
        (lambda: Matrix(QQ, [[1, 2], [3]]), ShapeError, "row 2 has length 1"),
        (lambda: Matrix(QQ), TypeError, "needs rows"),
        (lambda: Matrix([[1]], QQ), TypeError, "domain first"),
        (lambda: Matrix([[1, 0.5]]), TypeError, "row 1, column 2"),
        (lambda: Matrix([[1, "x +"]]), ParseError, "row 1, column 2"),
        (lambda: Matrix([[GF(5)(1), GF(7)(1)]]), TypeError, "mix values of GF"),
        (lambda: Matrix(QQ, [1, 2]), TypeError, "row 1 must be a list"),
        (lambda: Matrix(QQ, ["12", "34"]), TypeError, "row 1 must be a list"),
        (lambda: Matrix(QQ, [[1, 0.5]]), TypeError, "row 1, column 2"),
        (lambda: Matrix(QQ, [[1], [None]]), TypeError, "row 2, column 1"),
        (lambda: Matrix(K, [[1, "x +"]]), ParseError, "row 1, column 2"),
        (lambda: Matrix(K, [["1/(x - x)"]]), ZeroDivisionError, "row 1, column 1"),
        (lambda: Matrix(ZZ, [["1/2"]]), ArithmeticError, "row 1, column 1"),
        (lambda: M + M[:1], ShapeError, "2×2 and 1×2"),
        (lambda: M @ M[:1], ShapeError, "2×2 matrix by a 1×2"),
        (lambda: M[:1].det(), ShapeError, "square"),
        (lambda: M[:1].inv(), ShapeError, "square"),
        (lambda: M[2, 0], IndexError, "out of range"),
        (lambda: M["a"], TypeError, "integer or a slice"),
        (lambda: M * 0.5, TypeError, "float"),
        (lambda: M / 0, ZeroDivisionError, "zero"),
        (lambda: M**0.5, TypeError, "integer"),
        (lambda: M ^ 2, TypeError, r"\*\*"),
        (lambda: M.__setitem__((0, 0), 1), TypeError, "immutable"),
        (lambda: Matrix.zeros(QQ, -1), ShapeError, "0 or more"),
        (lambda: Matrix.identity(QQ, 10**9), LimitError, "result_bytes"),
        (lambda: Matrix(ZZ, [[1, 1], [1, 0]]) ** 2**40, LimitError, "this power"),
        (lambda: Matrix(QQ, [["5/3"]]) ** 2**40, LimitError, "this power"),
        (lambda: M**10**9, LimitError, "this power"),
    ],
)
def test_bad_input(job, kind, message):
    with pytest.raises(kind, match=message) as caught:
        job()
    assert isinstance(caught.value, FracalgError)


def test_huge_powers_with_small_results():
    assert Matrix(ZZ, [[1, 1], [0, 1]]) ** 2**200 == Matrix(ZZ, [[1, 2**200], [0, 1]])
    assert Matrix(GF(7), [[1, 1], [1, 0]]) ** (16 * 10**50) == Matrix.identity(GF(7), 2)


def test_text_reads_back():
    matrix = Matrix(K, [["x - y", -1, "1/(2x)"], ["-x", 7**6000, "x y"], [0, "-1/2", "(x + 1)^2"]])
    assert read_matrix(str(matrix)) == matrix
    assert repr(M) == """Matrix(Fraction(ZZ["x, y"]), [['x', 1], ['1/y', 2]])"""
    assert eval(repr(matrix)) == matrix


def test_notebook_display():
    assert M.latex() == r"\left(\begin{array}{cc}x & 1 \\ \frac{1}{y} & 2\end{array}\right)"
    assert M._repr_latex_() == rf"$\displaystyle {M.latex()}$"
    assert Matrix.identity(ZZ, 100)._repr_latex_() is None


def test_pickles_mix_with_the_values_of_a_new_process():
    script = (
        "import pickle, sys; from fracalg import *; m, p = pickle.load(sys.stdin.buffer);"
        "K = Fraction(ZZ['x, y']); assert m.domain is K and p.domain is Prefraction(ZZ);"
        "pickle.dump((m * K.gens[1], p), sys.stdout.buffer)"
    )
    plain = Matrix(Prefraction(ZZ), [["2/4"]])
    done = subprocess.run(
        [sys.executable, "-c", script],
        input=pickle.dumps((M, plain)),
        capture_output=True,
        check=True,
        cwd=TESTS.parent,
    )
    assert pickle.loads(done.stdout) == (M * y, plain)


@pytest.mark.parametrize(
    ("entries", "domain"),
    [
        ([[1, 2]], ZZ),
        ([[1, QQ(1, 2)]], QQ),
        ([["1/2", 3]], QQ),
        ([[ZZ["x"]("x"), QQ(1, 2)]], Fraction(ZZ["x"])),
        ([[ZZ["y"]("y"), "x10/x2"]], Fraction(ZZ["y, x2, x10"])),
        ({(3, 1): GF(7)(2), (0, 0): "t"}, Fraction(GF(7)["t"])),
    ],
)
def test_the_entries_settle_the_domain(entries, domain):
    assert Matrix(entries).domain is domain and Matrix(entries) == Matrix(domain, entries)


def test_the_domain_of_other_libraries_matrices():
    sympy, numpy = pytest.importorskip("sympy"), pytest.importorskip("numpy")
    s = sympy.Symbol("s")
    assert str(Matrix(sympy.Matrix([[1 / s, sympy.I], [sympy.I, s]])).det()) == "2"
    assert Matrix(numpy.array([[1, 2], [3, 4]])) == Matrix(ZZ, [[1, 2], [3, 4]])


@pytest.mark.parametrize("name", ["matrices.pickle", "matrices-2.pickle"])
def test_stored_pickles_open(name):
    loaded = pickle.loads((TESTS / "stored" / name).read_bytes())
    assert loaded == STORED
    assert [matrix.domain for matrix in loaded] == [matrix.domain for matrix in STORED]


def test_substitution_widens_the_domain_as_it_does_for_an_entry():
    matrix = Matrix(ZZ["x"], [["x", 1], [0, "x^2"]])
    assert matrix.subs(x=QQ(1, 2)) == matrix.subs("x", QQ(1, 2)) == Matrix(QQ, [["1/2", 1], [0, "1/4"]])
    assert matrix.diff("x") == Matrix(ZZ["x"], [[1, 0], [0, "2x"]])
    with pytest.raises(TypeError, match="no variables"):
        Matrix(QQ, [[1]]).subs(x=1)


@pytest.mark.parametrize("size", [1, 2, 3, 4])
def test_the_adjugate_holds_the_cofactors(size):
    rows = [[f"x^{i * j % 3} + {i * j * j}" for j in range(size)] for i in range(size)]
    adjugate = Matrix(ZZ["x"], rows).adjugate()
    for i in range(size):
        for j in range(size):
            minor = [row[:j] + row[j + 1 :] for row in rows[:i] + rows[i + 1 :]]
            assert adjugate[j, i] == (-1) ** (i + j) * Matrix(ZZ["x"], minor).det()


def test_to_sympy_and_back():
    sympy = pytest.importorskip("sympy")
    matrix = Matrix(Fraction(ZZ["x"]), [["1/x", 2, "1/3"]])
    assert matrix.to_sympy() == sympy.Matrix([[1 / sympy.Symbol("x"), 2, sympy.Rational(1, 3)]])
    assert Matrix(matrix.domain, matrix.to_sympy()) == matrix
