"""Every method, and the dispatcher, against determinants of numbers computed with fractions.Fraction."""

import fractions
import itertools
import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fracalg import GF, QQ, ZZ, Fraction, Matrix, Prefraction, limits
from fracalg.errors import InputError, LimitError
from fracalg.linalg import DETERMINANT_METHODS
from fracalg.rings import ZZ_I, MissingAbilityError

GENERAL_METHODS = [None, *(name for name in DETERMINANT_METHODS if name != "flint")]
BIG_PRIME = 2**255 - 19


def leibniz(rows, zero=0):
    total = zero
    for columns in itertools.permutations(range(len(rows))):
        inversions = sum(a > b for a, b in itertools.combinations(columns, 2))
        total += math.prod((row[j] for row, j in zip(rows, columns, strict=True)), start=(-1) ** inversions)
    return total


def by_schoolbook(rows):
    rows, result = [list(map(fractions.Fraction, row)) for row in rows], fractions.Fraction(1)
    while rows:
        index = next((i for i, row in enumerate(rows) if row[0]), None)
        if index is None:
            return 0
        pivot = rows.pop(index)
        result *= (-1) ** index * pivot[0]
        rows = [
            [a - row[0] / pivot[0] * b for a, b in zip(row[1:], pivot[1:], strict=True)]
            if row[0]
            else row[1:]
            for row in rows
        ]
    return result


def squares(entries, largest):
    return st.integers(0, largest).flatmap(
        lambda n: st.lists(st.lists(entries, min_size=n, max_size=n), min_size=n, max_size=n)
    )


@pytest.mark.parametrize(
    "domain",
    [ZZ, QQ, GF(2), GF(7), GF(BIG_PRIME), Prefraction(ZZ), Fraction(ZZ, "optimised"), Fraction(ZZ["x"])],
    ids=str,
)
@settings(max_examples=25)
@given(squares(st.sampled_from([0, 0, 1, -1, 2, 3, -7, 2**64]), 5))
def test_integer_entries(domain, rows):
    for method in (None, *DETERMINANT_METHODS):
        assert Matrix(domain, rows).det(method) == domain(leibniz(rows))
    assert Matrix(domain, [map(domain, row) for row in rows]).det() == domain(leibniz(rows))


@pytest.mark.parametrize("domain", [QQ, Prefraction(ZZ), Fraction(ZZ, "cancel-afterwards")], ids=str)
@settings(max_examples=30)
@given(squares(st.fractions(-5, 5, max_denominator=6), 4))
def test_rational_entries(domain, rows):
    for method in (None, *DETERMINANT_METHODS):
        assert Matrix(domain, rows).det(method) == domain(leibniz(rows))


POLYNOMIALS = ["0", "0", "1", "-2", "x", "y", "x + y", "x - 1", "x*y", "2*x + 2", "x^2 - y^2", "x^70 + 1"]
QUOTIENTS = [*POLYNOMIALS[:-1], "1/x", "-1/3", "1/(x + y)", "(x - 1)/(y + 1)", "y/(1 - x)^2", "(x + y)/(3*x)"]


@pytest.mark.parametrize(
    ("domain", "texts"),
    [
        (ZZ["x, y"], POLYNOMIALS),
        (QQ["x, y"], [*POLYNOMIALS[:-1], "x/2"]),
        (GF(2)["x, y"], POLYNOMIALS),
        (ZZ["x"]["y"], POLYNOMIALS[:-1]),
        (ZZ_I["x, y"], POLYNOMIALS[:8]),
        (Fraction(ZZ["x, y"]), QUOTIENTS),
        (Fraction(GF(5)["x, y"]), QUOTIENTS),
        (Fraction(GF(BIG_PRIME)["x, y"]), QUOTIENTS),
        (Fraction(Fraction(ZZ["x"])["y"]), QUOTIENTS),
        (Fraction(ZZ["x, y"], "optimised"), QUOTIENTS),
    ],
    ids=lambda value: "" if isinstance(value, list) else str(value)[:40],
)
def test_symbolic_entries_against_the_sum_over_permutations(domain, texts):
    generator, values = random.Random(1), list(map(domain, texts))
    for size in (1, 2, 3, 3, 3, 4, 4, 4):
        rows = [generator.choices(values, k=size) for _ in range(size)]
        expected = leibniz(rows, domain.zero)
        for method in GENERAL_METHODS:
            result = Matrix(domain, rows).det(method)
            assert result == expected, (method, rows)
            assert result.parent is domain


def families(generator):
    """Entries as functions of the position and the variables, which may be symbols or numbers."""
    c = [[[generator.randint(1, 9) for _ in range(4)] for _ in range(30)] for _ in range(30)]

    def linear(i, j, v):
        return c[i][j][0] * v[0] + c[i][j][1] * v[-1] - c[i][j][2]

    return {
        "cauchy": (6, 12, lambda i, j, v: 1 / (v[i] + v[6 + j])),
        "scaled cauchy": (5, 10, lambda i, j, v: (i + 2) * (v[i] + 1) / ((v[5 + j] + 3) * (v[5 + j] - v[i]))),
        "nearly cauchy": (5, 2, lambda i, j, v: 1 / (v[0] + i * v[1] + j) + (i == j == 4)),
        "singular cauchy": (6, 12, lambda i, j, v: 1 / (v[i % 5] + v[6 + j])),
        "vandermonde": (9, 9, lambda i, j, v: v[i] ** j),
        "vandermonde with gaps": (7, 7, lambda i, j, v: v[i] ** [0, 1, 2, 3, 5, 9, 14][j]),
        "generic": (5, 25, lambda i, j, v: v[5 * i + j]),
        "toeplitz": (8, 8, lambda i, j, v: v[abs(i - j)]),
        "hilbert": (9, 1, lambda i, j, v: 1 / (v[0] + i + j)),
        "ratios": (5, 2, lambda i, j, v: linear(i, j, v) / linear(i + 9, j, v)),
        "ratios in one variable": (7, 1, lambda i, j, v: linear(i, j, v) / (v[0] ** 2 + c[i][j][3])),
        "sparse ratios": (
            9,
            1,
            lambda i, j, v: (c[i][j][3] < 5 or i == j) * c[i][j][0] / (c[i][j][1] - v[0]),
        ),
        "dense": (10, 2, linear),
        "dense in one variable": (10, 1, lambda i, j, v: linear(i, j, v) + v[0] ** (c[i][j][3] // 3)),
        "banded": (20, 2, lambda i, j, v: (abs(i - j) < 2) * linear(i, j, v)),
        "sparse": (16, 2, lambda i, j, v: (c[i][j][3] < 2 or i == j) * linear(i, j, v)),
        "block triangular": (9, 3, lambda i, j, v: (i // 3 <= j // 3) * linear(i, j, v)),
        "equal rows": (9, 72, lambda i, j, v: v[9 * (i % 8) + j]),
        "equal columns": (9, 72, lambda i, j, v: v[9 * (j % 8) + i]),
        "low rank": (10, 10, lambda i, j, v: (v[i] - v[j]) ** 2),
        "constant but for the diagonal": (12, 2, lambda i, j, v: v[i == j]),
    }


@pytest.mark.parametrize("name", families(random.Random(0)))
@pytest.mark.parametrize("prime", [0, 1_000_003])
def test_the_dispatcher_on_permuted_families_at_a_point(name, prime):
    generator = random.Random(name)
    size, count, entry = families(generator)[name]
    ground = GF(prime) if prime else ZZ
    field = Fraction(ground[[f"v{k}" for k in range(count)]])
    point = list(map(fractions.Fraction, generator.sample(range(100, 10_000), count)))
    order = [generator.sample(range(size), size) for _ in "ij"]
    symbols = field.gens
    result = Matrix(field, [[entry(i, j, symbols) for j in order[1]] for i in order[0]]).det()
    expected = by_schoolbook([[entry(i, j, point) for j in order[1]] for i in order[0]])
    assert result.subs(dict(zip(symbols, map(int, point), strict=True))) == field(expected)


@pytest.mark.parametrize("prime", [0, 7])
def test_the_methods_agree_in_one_variable(prime):
    field = Fraction((GF(prime) if prime else ZZ)["x"])
    generator = random.Random(2)
    texts = ["0", "x^3", "x^2 - 1", "2 - x", "3", "1/(x + 1)", "x/2"]
    matrix = Matrix(field, [generator.choices(texts, k=7) for _ in range(7)])
    assert len({matrix.det(method) for method in GENERAL_METHODS}) == 1
    assert matrix.det()


def test_rows_that_only_look_dependent_at_the_sampled_point():
    """Modulo 2, x^2 + x vanishes at every point."""
    ring = GF(2)["x, y, z"]
    generator = random.Random(3)
    texts = ["x^2*y + z^3 + 1", "y^3 + x", "z + x + y", "1 + y*z"]
    rows = [list(map(ring, generator.choices(texts, k=8))) for _ in range(8)]
    rows[5] = [entry * ring("x^2 + x") for entry in rows[5]]
    matrix = Matrix(ring, rows)
    assert matrix.det() == matrix.det("bareiss") != 0
    assert matrix.rank() == 8


@pytest.mark.parametrize("domain", [ZZ, QQ], ids=str)
@pytest.mark.parametrize(
    "is_filled", [lambda i, j: abs(i - j) < 2, lambda i, j: i + j < 90], ids=["banded", "triangular"]
)
def test_large_sparse_numbers(domain, is_filled):
    generator = random.Random(4)
    rows = [[generator.randint(1, 9) * is_filled(i, j) for j in range(90)] for i in range(90)]
    assert Matrix(domain, rows).det() == Matrix(domain, rows).det("flint") != 0


def test_a_large_cauchy_determinant_stays_factored():
    field = Fraction(ZZ[[f"{letter}{k}" for letter in "xy" for k in range(10)]])
    xs, ys = field.gens[:10], field.gens[10:]
    result = Matrix(field, [[1 / (x + y) for y in ys] for x in xs]).det()
    above = field.product(a - b for side in (xs, ys) for a, b in itertools.combinations(side, 2))
    assert result == above / field.product(x + y for x in xs for y in ys)
    assert field(str(result)) == result


@pytest.mark.parametrize("method", GENERAL_METHODS)
def test_a_disguised_zero_is_no_pivot(method):
    field = Fraction(ZZ["x"])
    rows = [["(x+1)^2 - x^2 - 2x - 1", 1, 0, 0], [1, "x", 1, 0], [0, 1, "x", 1], [0, 0, 1, "x"]]
    assert Matrix(field, rows).det(method) == field("1 - x^2")


def test_huge_sparse_exponents():
    field = Fraction(ZZ["u"])
    u = field.gens[0] ** 2**200
    assert Matrix(field, [[u, 1, 1], [1, u, 1], [1, 1, u]]).det() == u**3 - 3 * u + 2


def test_refusals():
    with pytest.raises(InputError, match="choose from gauss"):
        Matrix(QQ, [[1]]).det("laplace")
    with pytest.raises(MissingAbilityError, match="takes only numbers"):
        Matrix(ZZ["x"], [["x"]]).det("flint")


@pytest.mark.parametrize("method", [None, "minors", "bareiss", "berkowitz", "factored", "gauss"])
def test_an_oversized_determinant_is_refused(method):
    field = Fraction(ZZ[[f"a{k}" for k in range(144)]])
    gens = field.gens
    matrix = Matrix(field, [gens[12 * i : 12 * i + 12] for i in range(12)])
    with limits.using(result_bytes=300_000), pytest.raises(LimitError, match="result_bytes"):
        matrix.det(method)


def test_too_many_minors_are_refused():
    matrix = Matrix(ZZ, [[i * j % 7 + (i == j) + 1 for j in range(40)] for i in range(40)])
    with limits.using(result_bytes=1_000_000), pytest.raises(LimitError, match="table of minors"):
        matrix.det("minors")


@pytest.mark.parametrize("method", ["gauss", "bareiss"])
@settings(max_examples=25)
@given(squares(st.integers(-2, 2), 4))
def test_steps_lead_to_the_determinant(method, rows):
    record = Matrix(ZZ, rows).det_steps(method)
    assert record.determinant == leibniz(rows)
    if rows and record.determinant:
        last = record.steps[-1].matrix
        assert not any(last[i, j] for i in range(len(rows)) for j in range(i))
        found = math.prod(last[i, i] for i in range(len(rows))) if method == "gauss" else last[-1, -1]
        assert record.determinant == (-found if "minus" in record.conclusion else found)


def test_the_text_of_steps():
    matrix = Matrix(Fraction(ZZ["x"]), [["x + 1", 2], [1, "x"]])
    assert str(matrix.det_steps()).split("\n\n") == [
        "Start with the matrix.\n  [x + 1  2]\n  [    1  x]",
        "Swap rows 1 and 2, which changes the sign.\n  [    1  x]\n  [x + 1  2]",
        "Clear column 1 below the pivot:\n  R2 <- R2 - (x + 1)*R1\n  [1             x]\n  [0  -x^2 - x + 2]",
        "The determinant is minus the product of the diagonal.\ndet = x^2 + x - 2",
    ]
    with pytest.raises(InputError, match="gauss and bareiss"):
        matrix.det_steps("minors")


def _generic(size):
    field = Fraction(ZZ[[f"a{k}" for k in range(size * size)]])
    return Matrix(field, [field.gens[size * i : size * i + size] for i in range(size)])


@pytest.mark.parametrize("method", ["gauss", "bareiss"])
def test_a_step_that_cannot_fit_is_refused_from_one_corner(method):
    with limits.using(terms=100_000), pytest.raises(LimitError, match="terms") as caught:
        _generic(9).det(method)
    assert "_look_ahead" in [entry.name for entry in caught.traceback]


def test_gauss_divides_long_minors_by_the_previous_pivot():
    matrix = _generic(6)
    assert matrix.det("gauss") == leibniz(matrix.tolist())
