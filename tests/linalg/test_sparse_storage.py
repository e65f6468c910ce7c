import fractions
import pickle
import random
import tracemalloc

import pytest

from fracalg import GF, QQ, ZZ, Fraction, Matrix
from fracalg.errors import LimitError, OperandError
from fracalg.linalg import ShapeError, numeric

K = Fraction(ZZ["x"])
(x,) = K.gens


def test_a_mapping_gives_the_matrix_of_its_rows():
    matrix = Matrix(K, {(0, 1): "x", (1, 0): 2, (1, 2): 0}, shape=(2, 3))
    assert matrix == Matrix(K, [[0, x, 0], [2, 0, 0]]) == Matrix(K, {(0, 1): x, (1, 0): 2, (1, 2): 0})
    assert hash(matrix) == hash(Matrix(K, matrix.tolist()))
    assert matrix.todok() == {(0, 1): x, (1, 0): 2}


@pytest.mark.parametrize(
    ("entries", "shape", "error", "message"),
    [
        ({(2, 0): 1}, (2, 2), IndexError, r"no position \(2, 0\)"),
        ({(0, -1): 1}, (2, 2), IndexError, r"no position \(0, -1\)"),
        ({0: 1}, (2, 2), OperandError, "pair of integers"),
        ({(1, 0): 0.5}, (2, 2), OperandError, "row 2, column 1"),
        ({}, (2, -1), ShapeError, "two integers"),
        ([[1, 2]], (2, 1), ShapeError, "1×2"),
        ({}, (10**12, 1), LimitError, "result_bytes"),
    ],
)
def test_refusals(entries, shape, error, message):
    with pytest.raises(error, match=message):
        Matrix(K, entries, shape=shape)


def test_everything_works_on_a_matrix_too_large_to_write_out():
    size = 5000
    one = Matrix.identity(K, size)
    matrix = one + Matrix(K, {(0, 0): x, (7, 3): 1, (3, 7): x}, shape=(size, size))
    assert (matrix[7, 3], matrix.T[7, 3], matrix[3:8, 3:8].shape, matrix.trace()) == (1, x, (5, 5), size + x)
    assert (matrix.det(), matrix.rank(), matrix.subs(x=1).rank()) == (1 - x**2, size, size - 1)
    assert matrix.inv() @ matrix == one == matrix.rref()[0]
    assert matrix.solve(matrix @ list(range(size))) == list(range(size))
    assert [v[:8] for v in matrix.subs(x=1).nullspace()] == [[0, 0, 0, -1, 0, 0, 0, 1]]
    assert (matrix**2 - 2 * matrix).diff(x) == matrix.diff(x) @ (matrix - one) + (matrix - one) @ matrix.diff(
        x
    )
    assert matrix.applyfunc(lambda entry: entry**2)[3, 7] == x**2
    assert pickle.loads(pickle.dumps(matrix)) == matrix
    assert eval(repr(matrix - one), {"Matrix": Matrix, "Fraction": Fraction, "ZZ": ZZ}) == matrix - one
    with pytest.raises(LimitError):
        matrix.tolist()


def test_memory_follows_the_entries():
    field, peaks = GF(1_000_003), []
    for size in (500, 4000):
        entries = {(i, j): 3 + i + 2 * j for i in range(size) for j in (i - 1, i, i + 1) if 0 <= j < size}
        tracemalloc.start()
        matrix = Matrix(field, entries)
        solution, determinant = matrix.solve([1] * size), matrix.det()
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert matrix @ solution == [1] * size and determinant
    assert peaks[1] < 12 * peaks[0]


@pytest.mark.parametrize("domain", [ZZ, QQ, GF(101), GF(2**89 - 1)], ids=str)
@pytest.mark.parametrize("in_a_worker", [False, True])
def test_numbers_stay_in_flints_form(domain, in_a_worker, monkeypatch):
    if in_a_worker:
        monkeypatch.setattr(numeric, "_LONGEST_CALL", -1)
    draw = random.Random(1)
    below = 1 if domain is ZZ else 7
    rows = [
        [fractions.Fraction(draw.randint(-9, 9), draw.randint(1, below)) for _ in range(5)] for _ in range(5)
    ]
    matrix = Matrix(domain, rows)
    inverse = matrix.inv()
    result = (inverse @ matrix + matrix.T * 3 - matrix / 2).solve(inverse)
    assert result._known_lines is inverse._known_lines is None
    left = [[(i == j) + 3 * rows[j][i] - rows[i][j] / 2 for j in range(5)] for i in range(5)]
    assert result == Matrix(inverse.domain, left).inv("gauss") @ matrix.inv("gauss")
    assert (matrix.det(), matrix.rank(), matrix.rref()) == (matrix.det("minors"), 5, matrix.rref("gauss"))
    assert matrix.charpoly().subs(t=0) == -matrix.det()
