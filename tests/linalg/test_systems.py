import itertools
import random

import pytest

from fracalg import GF, QQ, ZZ, Fraction, Matrix, Prefraction
from fracalg.errors import InputError
from fracalg.linalg import NoSolutionError, ShapeError, SingularMatrixError
from fracalg.rings import ZZ_I

NUMBERS = ["0", "0", "1", "-1", "2", "5"]
POLYNOMIALS = [*NUMBERS, "x", "x + y", "y - 1"]
QUOTIENTS = [*POLYNOMIALS, "1/x", "1/(x + y)", "y/(x - 1)", "1/(y + 2)"]
K = Fraction(ZZ["a, x"])

each_domain = pytest.mark.parametrize(
    ("domain", "texts"),
    [
        (ZZ, NUMBERS),
        (QQ, [*NUMBERS, "2/3"]),
        (GF(3), NUMBERS),
        (GF(2**255 - 19), NUMBERS),
        (ZZ_I, NUMBERS),
        (Prefraction(ZZ), [*NUMBERS, "2/3"]),
        (ZZ["x, y"], POLYNOMIALS),
        (QQ["x, y"], POLYNOMIALS),
        (Fraction(ZZ["x"])["y"], POLYNOMIALS),
        (Fraction(ZZ["x, y"]), QUOTIENTS),
        (Fraction(GF(2)["x, y"]), QUOTIENTS),
        (Fraction(Fraction(ZZ["x"])["y"]), QUOTIENTS),
    ],
    ids=lambda value: "" if isinstance(value, list) else str(value)[:40],
)


def samples(domain, texts, shapes):
    generator, values = random.Random(5), list(map(domain, texts))

    def draw(rows, columns):
        return Matrix(domain, [generator.choices(values, k=columns) for _ in range(rows)])

    for rows, columns in shapes:
        yield draw(rows, columns)
        yield draw(rows, 2) @ draw(2, columns)


def rank_by_minors(matrix):
    rows, (height, width) = matrix.tolist(), matrix.shape
    for size in range(min(height, width), 0, -1):
        for lines, columns in itertools.product(
            *(itertools.combinations(range(n), size) for n in (height, width))
        ):
            if Matrix(matrix.domain, [[rows[i][j] for j in columns] for i in lines]).det("minors"):
                return size
    return 0


@each_domain
def test_echelon_form_rank_nullspace_and_solutions(domain, texts):
    for matrix in samples(domain, texts, [(1, 1), (2, 4), (4, 2), (3, 3), (3, 4)]):
        rank, width = rank_by_minors(matrix), matrix.shape[1]
        echelon, pivots = matrix.rref()
        assert matrix.rank() == matrix.rank(conditions=True)[0] == len(pivots) == rank
        assert not echelon[rank:]
        for i, pivot in enumerate(pivots):
            assert echelon.T[pivot] == [int(k == i) for k in range(matrix.shape[0])]
            assert not any(echelon[i][:pivot])
        basis = matrix.nullspace()
        assert len(basis) == width - rank
        assert not any(any(matrix @ vector) or any(echelon @ vector) for vector in basis)
        assert not basis or rank_by_minors(Matrix(echelon.domain, basis)) == len(basis)
        b = matrix @ list(range(1, width + 1))
        assert matrix @ matrix.solve(b) == b


@each_domain
def test_inverse_and_characteristic_polynomial(domain, texts):
    for matrix in samples(domain, texts, [(1, 1), (2, 2), (3, 3)]):
        one = Matrix.identity(domain, matrix.shape[0])
        if matrix.det():
            assert matrix @ matrix.inv() == one == matrix**-2 @ matrix**2
        else:
            with pytest.raises(SingularMatrixError):
                matrix.inv()
        polynomial = matrix.charpoly()
        assert polynomial.parent is domain["t"]
        assert polynomial.degree("t") == matrix.shape[0]
        assert polynomial.leading_coefficient() == 1
        total = 0 * one
        for (power,), coefficient in polynomial.terms():
            total += coefficient * matrix**power
        assert not total


def test_larger_systems_in_one_variable():
    field = Fraction(ZZ["x"])
    generator = random.Random(6)
    matrix = Matrix(field, [generator.choices(["x", "x^2 - 2", "3", "0", "1/x"], k=6) for _ in range(6)])
    assert matrix.inv() @ matrix == Matrix.identity(field, 6)


def test_the_name_of_the_characteristic_variable():
    matrix = Matrix(ZZ["t"], [["t", 1], [1, 0]])
    assert matrix.charpoly() == ZZ["t"]["t1"]("t1^2 - t t1 - 1")
    assert matrix.charpoly("λ").parent.names == ("λ",)
    for name in ("t", "u, v"):
        with pytest.raises(InputError):
            matrix.charpoly(name)


def test_a_hidden_dependency():
    matrix = Matrix(K, [["x + 1", "x^2 - 1"], [1, "x - 1"]])
    assert matrix.rank() == 1
    with pytest.raises(ZeroDivisionError, match="singular"):
        matrix.inv()
    with pytest.raises(NoSolutionError, match="no solution"):
        matrix.solve((1, 0))


@pytest.mark.parametrize(
    "domain", [K, ZZ["a, x"], QQ["a, x"], Fraction(Fraction(ZZ["a"])["x"]), Fraction(ZZ["a"])["x"]], ids=str
)
@pytest.mark.parametrize(
    ("rows", "rank", "conditions"),
    [
        ([[1, "a"], ["a", 9]], 2, ["a - 3", "a + 3"]),
        ([["a", "x"], ["x", "a"]], 2, ["a - x", "a + x"]),
        ([["a", 1]], 1, []),
        ([["a^2", "a^3"], ["2a^2", "2a^3"]], 1, ["a"]),
        ([[2, 0], [0, 3]], 2, []),
        ([[0]], 0, []),
    ],
)
def test_the_conditions_of_a_rank(domain, rows, rank, conditions):
    found, polynomials = Matrix(domain, rows).rank(conditions=True)
    assert found == rank
    assert {K(p) ** 2 for p in polynomials} == {K(text) ** 2 for text in conditions}


def test_the_conditions_of_a_solution_survive_cancellation():
    x, conditions = Matrix(K, [["a", 0], [0, "1/x"]]).solve(["a", "1/(x + 1)"], conditions=True)
    assert x == [1, K("x/(x + 1)")]
    assert list(map(str, conditions)) == ["a", "x", "x + 1"]


def test_the_rank_holds_wherever_the_conditions_do():
    for matrix in samples(K, ["0", "1", "a", "x", "a - x", "x + 1", "a*x"], [(2, 3), (3, 2), (3, 3), (3, 4)]):
        rank, conditions = matrix.rank(conditions=True)
        for a, x in itertools.product(range(-1, 2), repeat=2):
            if all(condition.subs(a=a, x=x) for condition in conditions):
                assert matrix.subs(a=a, x=x).rank() == rank


def test_right_hand_sides():
    matrix = Matrix(ZZ, [[2, 0], [0, 4]])
    assert matrix.solve([1, QQ(1, 3)]) == [QQ(1, 2), QQ(1, 12)]
    assert matrix.solve(K.gens) == [K("a/2"), K("x/4")]
    assert matrix.solve(["1/2", 1]) == [QQ(1, 4), QQ(1, 4)]
    assert matrix.solve(Matrix.identity(ZZ, 2)) == matrix.inv()
    with pytest.raises(ShapeError):
        matrix.solve([1, 2, 3])


@pytest.mark.parametrize("domain", [QQ, K], ids=str)
def test_matrices_without_entries(domain):
    wide, tall, empty = Matrix.zeros(domain, 0, 2), Matrix.zeros(domain, 2, 0), Matrix(domain, [])
    assert (wide.rank(), tall.rank(), empty.det(), empty.inv(), empty.charpoly()) == (0, 0, 1, empty, 1)
    assert wide.nullspace() == [[1, 0], [0, 1]]
    assert tall @ wide == Matrix.zeros(domain, 2)
    assert (wide.solve([]), tall.solve([0, 0]), wide.T) == ([0, 0], [], tall)
