"""Every method of solving against the schoolbook's Gauss-Jordan on fractions, also at unlucky points."""

import itertools
import random

import pytest

from fracalg import GF, QQ, ZZ, Fraction, Matrix, limits
from fracalg.errors import InputError, LimitError
from fracalg.linalg import (
    SOLVE_METHODS,
    NoSolutionError,
    SingularMatrixError,
    interpolation,
    resolvent,
    samples,
    sparsity,
)
from fracalg.linalg.clearing import Cleared
from fracalg.linalg.jobs import Jobs
from fracalg.linalg.race import finish
from fracalg.rings import ZZ_I, MissingAbilityError

NUMBERS = ["1", "-1", "2", "5", "3^50"]
POLYNOMIALS = [*NUMBERS, "x", "x + y", "y - 1", "x^2 + x", "2 x y + 3"]
QUOTIENTS = [*POLYNOMIALS, "1/x", "1/(x + y)", "y/(x - 1)"]
ONE_VARIABLE = [text.replace("y", "x^2") for text in QUOTIENTS]
ROOT = QQ.extension("r^2 - 2")
K = Fraction(ZZ["x, y"])
x, y = K.gens

DOMAINS = [
    (ZZ, NUMBERS),
    (QQ, [*NUMBERS, "2/3"]),
    (GF(2), NUMBERS),
    (GF(2**61 - 1), NUMBERS),
    (GF(2**255 - 19), NUMBERS),
    (GF(9), [*NUMBERS, "α", "α + 1"]),
    (ROOT, [*NUMBERS, "r", "1/(r + 1)"]),
    (ZZ["x, y"], POLYNOMIALS),
    (K, QUOTIENTS),
    (Fraction(ZZ["x"]), ONE_VARIABLE),
    (Fraction(GF(2)["x, y"]), QUOTIENTS),
    (Fraction(GF(101)["x"]), ONE_VARIABLE),
    (Fraction(GF(2**61 - 1)["x, y"]), QUOTIENTS),
    (Fraction(GF(2**127 - 1)["x"]), ONE_VARIABLE),
    (Fraction(ZZ_I["x"]), ["1", "I", "x", "x + I", "1/(x - I)"]),
    (Fraction(ROOT["x"]), ["1", "r", "2", "x", "x - r", "r x"]),
    (Fraction(GF(4)["x"]), ["1", "α", "α + 1", "x", "x + α"]),
    (Fraction(ZZ["x"]).extension("y^2 - x^3 - 7"), ["1", "x", "y", "x^3 + 7"]),
]


def gauss_jordan(rows):
    rows, pivots = [list(row) for row in rows], []
    for j in range(len(rows[0])):
        top = len(pivots)
        i = next((i for i in range(top, len(rows)) if rows[i][j] != 0), None)
        if i is not None:
            rows[top], rows[i] = rows[i], rows[top]
            rows[top] = [entry / rows[top][j] for entry in rows[top]]
            for k in set(range(len(rows))) - {top}:
                rows[k] = [a - rows[k][j] * b for a, b in zip(rows[k], rows[top], strict=True)]
            pivots.append(j)
    return rows, tuple(pivots)


def methods_for(domain):
    is_numeric = domain in (ZZ, QQ) or (domain.characteristic and not domain.generators())
    return [None, *(name for name in SOLVE_METHODS if name != "flint" or is_numeric)]


def assert_agrees(matrix, side, methods):
    field, (height, width) = matrix.domain.fraction_field(), matrix.shape
    rows = [list(map(field, row)) for row in matrix]
    echelon, pivots = gauss_jordan(rows)
    augmented, leads = gauss_jordan([[*row, field(b)] for row, b in zip(rows, side, strict=True)])
    values = dict(zip(leads, (row[-1] for row in augmented), strict=False))
    assert matrix.rank() == len(pivots)
    for method in methods:
        assert matrix.rref(method) == (Matrix(field, echelon), pivots), method
        basis = matrix.nullspace(method)
        assert len(basis) == width - len(pivots) and not any(any(matrix @ v) for v in basis), method
        if width in leads:
            with pytest.raises(NoSolutionError):
                matrix.solve(side, method=method)
        else:
            assert matrix.solve(side, method=method) == [values.get(j, 0) for j in range(width)], method
        if height == width == len(pivots):
            assert matrix @ matrix.inv(method) == Matrix.identity(field, width), method
        elif height == width:
            with pytest.raises(SingularMatrixError):
                matrix.inv(method)


@pytest.mark.parametrize(
    ("domain", "texts"), DOMAINS, ids=lambda v: "" if isinstance(v, list) else str(v)[:40]
)
def test_each_method_equals_gauss(domain, texts):
    draw, values = random.Random(str(domain)), list(map(domain, texts))

    def matrix(height, width, density):
        rows = [
            [draw.choice(values) * (draw.random() < density) for _ in range(width)] for _ in range(height)
        ]
        return Matrix(domain, rows)

    cases = [matrix(3, 3, 1), matrix(2, 4, 0.8), matrix(4, 2, 0.8), matrix(3, 2, 1) @ matrix(2, 3, 1)]
    for case in [*cases, matrix(5, 5, 0.25) + Matrix.identity(domain, 5)]:
        assert_agrees(case, draw.choices(values, k=case.shape[0]), methods_for(domain))


@pytest.mark.parametrize("domain", [QQ, GF(3), GF(1_000_003)], ids=str)
@pytest.mark.parametrize("shape", [(70, 70), (60, 75), (75, 60)])
def test_sparse_numbers_that_fill_in(domain, shape):
    draw = random.Random(1)
    entries = {(i, j): draw.randint(1, 9) for i in range(shape[0]) for j in draw.sample(range(shape[1]), 6)}
    matrix = Matrix(domain, entries, shape)
    assert matrix._flint is None
    side = matrix @ list(range(shape[1]))
    for method in (None, "sparse", "flint"):
        assert matrix.rref(method) == matrix.rref("gauss")
        assert matrix.solve(side, method=method) == matrix.solve(side, method="gauss")
    assert matrix.rank() == len(matrix.rref("gauss")[1])
    if shape[0] == shape[1]:
        assert matrix.det() == matrix.det("sparse") == matrix.det("flint")


@pytest.mark.parametrize("ground", [ZZ, GF(5)], ids=str)
@pytest.mark.parametrize("method", [None, "sparse", "modular"])
def test_a_chain_with_cycles(ground, method):
    field, draw, size = Fraction(ground["p, q"]), random.Random(2), 18
    entries = {(i, i): field.one for i in range(size)}
    for i in range(size):
        p = draw.choice(field.gens)
        entries |= {
            (i, j): -w
            for j, w in ((i + draw.randint(1, 2), p), (i - draw.randint(1, 3), 1 - p))
            if 0 <= j < size
        }
    matrix, side = Matrix(field, entries), [0] * (size - 1) + [1]
    expected = gauss_jordan([[*row, field(b)] for row, b in zip(matrix, side, strict=True)])[0]
    assert matrix.solve(side, method=method) == [row[-1] for row in expected]


@pytest.mark.parametrize("ground", [ZZ, GF(3), GF(2**127 - 1)], ids=str)
def test_a_small_solution_behind_minors_that_would_not_fit(ground):
    field, draw, size = Fraction(ground["a, b, c"]), random.Random(3), 40
    a, b, c = field.gens
    entries = {
        (i, j): draw.randint(1, 2) * a + draw.randint(1, 9) * b**2 + c + draw.randint(1, 9)
        for i in range(size)
        for j in (i, *draw.sample(range(size), 4))
    }
    matrix, wanted = Matrix(field, entries), [(a + 7**40 * k) / (b + c + k % 2) for k in range(size)]
    with limits.using(result_bytes=3_000_000):
        assert matrix.solve(matrix @ wanted) == wanted


@pytest.mark.parametrize("unlucky", [1, 2, 5, 9])
def test_unlucky_points(monkeypatch, unlucky):
    """At (2, 2) a pivot vanishes, the rank drops, or there is a pole."""
    lucky = samples.random_point
    cases = [
        [[x - 2, 1, y, 1], [x - y, x, 1, 2], [y - 2, 3, x, y], [x - 2, y, 1, 0]],
        [[x - 2, 1, y, 1, x], [y - 2, x, 1, 2, 1], [0, 3, x, y, y]],
        [[1 / (x - 2), 1, y, x], [1, x, 1, 2], [y, 3, 1 / (x - y), y], [1, 1, 1, x]],
        [[x, y, 1, 1], [y, x, 1, 1], [x + y, x + y, 2, 2], [2, 2, 1, x - 1]],
    ]
    for rows, method in itertools.product(cases, [None, "modular", "interpolation", "sparse"]):
        calls = itertools.count()
        monkeypatch.setattr(
            samples,
            "random_point",
            lambda f, n, c=calls: [2] * n if next(c) % 12 < unlucky and n != 1 else lucky(f, n),
        )
        assert_agrees(Matrix(K, rows), [1, x, y, 0][: len(rows)], [method])


def test_unlucky_primes(monkeypatch):
    bad = [2**59 + 131, 2**61 - 1]
    rows = [[bad[0] * x, 1, y, 1], [bad[0], x, bad[1] * y, 2], [0, QQ(1, bad[1]), x, y], [bad[0], 1, 1, x]]
    lucky = samples.random_prime
    for method in ("modular", "interpolation"):
        primes = itertools.cycle([*bad, 0, 0, 0])
        monkeypatch.setattr(samples, "random_prime", lambda p=primes: next(p) or lucky())
        assert_agrees(Matrix(K, rows), [1, x, y, 0], [method])


def test_a_solution_that_is_short_modulo_the_first_prime_is_not_taken(monkeypatch):
    prime, lucky = 2**61 - 1, samples.random_prime
    primes = itertools.chain([prime], iter(lucky, 0))
    monkeypatch.setattr(interpolation, "_distinct_primes", lambda n: list(itertools.islice(primes, n)))
    system = Cleared(K, [{0: (prime + 1) * x, 1: K.one, 2: y}, {0: y, 1: x + prime, 2: K.one}], 2)
    solved = finish(system.echelon(finish(interpolation.solution(system, Jobs()))))
    assert (prime + 1) * x * solved[0][2] + solved[1][2] == y
    assert y * solved[0][2] + (x + prime) * solved[1][2] == 1


def test_a_solution_from_too_few_primes_fails_its_check(monkeypatch):
    monkeypatch.setattr(interpolation, "_look_short", lambda *images: True)
    assert_agrees(
        Matrix(K, [[3**90 * x, 1, y], [5**70, x, y], [1, 7**50, x + y]]), [1, x, y], ["interpolation"]
    )


@pytest.mark.parametrize("ground", [ZZ, GF(2), GF(101), GF(2**127 - 1)], ids=str)
def test_a_resolvent(ground):
    field, draw = Fraction(ground["s, t"]), random.Random(6)
    for size, variable in itertools.product([1, 2, 3, 6], field.gens):
        rows = [
            [field(draw.randint(-9, 9)) / draw.choice([1, 1, 3]) for _ in range(size + 2)]
            for _ in range(size)
        ]
        for row, j in zip(rows, draw.sample(range(size), size), strict=True):
            row[j] += draw.choice([1, -1, 3, 5]) * variable
            row[-1] = field.one
        reduced = Matrix(field, rows).rref("gauss")[0]
        system = Cleared(field, [{j: e for j, e in enumerate(row) if e} for row in rows], size)
        for i, line in finish(system.echelon(finish(resolvent.solution(system)))).items():
            assert [line.get(j, 0) for j in (size, size + 1)] == [reduced[i, size], reduced[i, size + 1]]


@pytest.mark.parametrize(
    "rows",
    [
        [[x, 1, 1], [1, y, 1]],
        [[x, 1, 1], [x, 2, 1]],
        [[x * x, 1, 1], [1, x, 1]],
        [[x, 1, x], [1, x, 1]],
        [[x + y, 1, 1], [1, x + y, 1]],
        [[x, 1, 1], [1, 1, x]],
    ],
)
def test_what_is_no_resolvent(rows):
    assert finish(resolvent.solution(Cleared(K, [dict(enumerate(map(K, row))) for row in rows], 2))) is None


def test_a_root_that_makes_a_regular_matrix_singular():
    field = Fraction(ROOT["x"])
    rows = [["r", 2, "x", 1], [1, "r", "x/r", "r/2"], [0, 1, 1, "x"], ["x", 0, 1, 1]]
    assert Matrix(field, rows).det() == 0
    assert_agrees(Matrix(field, rows), [field("r"), 1, 0, 0], methods_for(field))


@pytest.mark.parametrize("ground", [ZZ, GF(3), GF(65537), GF(2**127 - 1)], ids=str)
def test_interpolation_on_a_wide_and_uneven_grid(ground):
    field, draw = Fraction(ground["x, y, z"]), random.Random(7)
    terms = ["1", "x", "x^4", "x y", "y^2", "y^3 z", "z"]
    rows = [
        [" + ".join(f"{draw.randint(1, 99)}*{t}" for t in draw.sample(terms, 4)) for _ in range(5)]
        for _ in range(5)
    ]
    assert Matrix(field, rows).det("interpolation") == Matrix(field, rows).det("gauss")


def test_interpolation_reaches_its_bounds():
    """Hadamard's matrix has the largest determinant, and x^7 on the diagonal the highest degree."""
    signs = [[(-1) ** (i & j).bit_count() for j in range(8)] for i in range(8)]
    for bits in range(1, 24):
        scale = 2**bits - 1
        assert (
            Matrix(K, [[s * scale * x**7 for s in row] for row in signs]).det("interpolation")
            == 8**4 * scale**8 * x**56
        )


@pytest.mark.parametrize("ground", [ZZ, GF(2), GF(101), GF(2**127 - 1)], ids=str)
@pytest.mark.parametrize("texts", [POLYNOMIALS, QUOTIENTS], ids=["polynomials", "quotients"])
def test_the_characteristic_polynomial_is_a_determinant(ground, texts):
    field, draw = Fraction(ground["x, y"]), random.Random(4)
    matrix = Matrix(field, [draw.choices(["0", *texts], k=5) for _ in range(5)])
    larger = Fraction(ground["t, x, y"])
    assert larger(matrix.charpoly()) == (larger("t") * Matrix.identity(larger, 5) - matrix).det("gauss")


def test_the_blocks_are_triangular_and_cannot_be_split():
    draw = random.Random(5)
    for _ in range(300):
        size = draw.randint(1, 6)
        pattern = [{j for j in range(size) if draw.random() < 0.4} for _ in range(size)]
        matchings = [
            p for p in itertools.permutations(range(size)) if all(j in pattern[i] for i, j in enumerate(p))
        ]
        blocks = sparsity.blocks(pattern)
        assert (blocks is None) == (not matchings)
        seen = set()
        for rows, columns in blocks or ():
            seen |= set(columns)
            assert all(pattern[i] <= seen for i in rows)
            assert all({p[i] for p in matchings} == pattern[i] & set(columns) for i in rows)


def test_refusals():
    matrix = Matrix(K, [[x, 1], [1, y]])
    with pytest.raises(InputError, match="choose from gauss, sparse"):
        matrix.solve([1, 1], method="lu")
    with pytest.raises(MissingAbilityError, match="takes only ZZ"):
        matrix.inv("flint")


@pytest.mark.parametrize("method", [None, *(name for name in SOLVE_METHODS if name != "flint")])
def test_an_oversized_solution_is_refused(method):
    field = Fraction(ZZ[[f"a{k}" for k in range(144)]])
    matrix = Matrix(field, [field.gens[12 * i : 12 * i + 12] for i in range(12)])
    with limits.using(result_bytes=50_000), pytest.raises(LimitError, match=r"result_bytes|terms"):
        matrix.solve([1] * 12, method=method)
