import math
import runpy
from pathlib import Path

import pytest
from hypothesis import strategies as st

from fracalg import GF, QQ, ZZ, FracalgError, Fraction, GCDDomain, IntegralDomain, Matrix, Prefraction
from fracalg.conformance import BrokenLawError, check_domain
from fracalg.rings import ZZ_I, MissingAbilityError

FOLDER = Path(__file__).parents[2] / "domains"
SqrtMinusFive = runpy.run_path(str(FOLDER / "sqrt_minus_five.py"))["SqrtMinusFive"]
Eisenstein = runpy.run_path(str(FOLDER / "eisenstein.py"))["Eisenstein"]
IntegerConstantTerm = runpy.run_path(str(FOLDER / "integer_constant_term.py"))["IntegerConstantTerm"]

small = st.integers(-6, 6)


def combinations(domain, *texts):
    """Small integer combinations of 1 and these values."""
    basis = [domain.one, *map(domain, texts)]
    return st.tuples(*[small] * len(basis)).map(
        lambda cs: domain.sum(c * b for c, b in zip(cs, basis, strict=True))
    )


(I,) = ZZ_I.generators()
SHIPPED = [
    (ZZ, ["2^64"], "sign"),
    (QQ, ["1/6", "1/2^64"], "inverse"),
    (GF(2), [], "inverse"),
    (GF(2**255 - 19), ["1/3"], "inverse"),
    (ZZ_I, [I], "factors"),
    (ZZ["x, y"], ["x", "x*y"], "factors"),
    (QQ["x"], ["x/2", "x^2"], "remainder"),
    (GF(5)["x, y"], ["x", "y"], "factors"),
    (ZZ_I["x"], [I, "x"], "gcd"),
    (Fraction(ZZ["x"])["t"], ["t", "t/x"], "remainder"),
    (Fraction(ZZ["x, y"]), ["1/x", "y/(x + 1)"], "inverse"),
    (Fraction(GF(3)["x"]), ["1/x", "x"], "inverse"),
    (Prefraction(ZZ), ["1/6"], "inverse"),
    (SqrtMinusFive(), ["r"], "divided"),
    (IntegerConstantTerm(), ["x/2", "x^2/3"], "gcd"),
    (Eisenstein(), ["w"], "remainder"),
]


@pytest.mark.parametrize(("domain", "texts", "word"), SHIPPED, ids=[str(row[0])[:30] for row in SHIPPED])
def test_shipped_domains_conform(domain, texts, word):
    laws = check_domain(domain, combinations(domain, *texts), examples=20)
    assert any(word in law for law in laws)
    assert "fractions distribute" in laws


class ModuloSix(IntegralDomain):
    characteristic = 6

    def from_int(self, n):
        return n

    def equal(self, a, b):
        return (a - b) % 6 == 0


class Integers(GCDDomain):
    def from_int(self, n):
        return n

    def gcd(self, a, b):
        return math.gcd(a, b)

    def divide(self, a, b):
        return None if a % b else a // b

    def canonical_unit(self, a):
        return -1 if a < 0 else 1


class TimidGcd(Integers):
    def gcd(self, a, b):
        common = math.gcd(a, b)
        return 2 if common == 4 else common


class NoCanonicalSign(Integers):
    def canonical_unit(self, a):
        return 1


class OnlySigns(Eisenstein):
    def canonical_unit(self, x):
        return (1, 0) if x > (0, 0) else (-1, 0)


class FloorDivision(Integers):
    def divide(self, a, b):
        return a // b


class LargeRemainders(Eisenstein):
    def divmod(self, x, y):
        return (0, 0), x


class Crashing(Integers):
    def mul(self, a, b):
        return a * b + 0 // (a * b - 6)


@pytest.mark.parametrize(
    ("domain", "law"),
    [
        (ModuloSix(), "no zero divisors"),
        (TimidGcd(), "the gcd is greatest"),
        (NoCanonicalSign(), "same canonical associate"),
        (OnlySigns(), "same canonical associate"),
        (FloorDivision(), "divide gives is exact"),
        (LargeRemainders(), "leaves no remainder"),
        (Crashing(), "raises ZeroDivisionError"),
    ],
    ids=str,
)
def test_a_broken_law_is_named_with_a_small_example(domain, law):
    with pytest.raises(BrokenLawError, match=law) as caught:
        check_domain(domain, combinations(domain, "w") if domain.gens else small)
    assert caught.value.example
    assert all(len(str(value)) <= 2 for value in caught.value.example.values())


def test_bad_arguments():
    with pytest.raises(FracalgError, match="strategy"):
        check_domain(ZZ, [1, 2])


class Bare(IntegralDomain):
    def from_int(self, n):
        return n


def test_matrices_over_a_ring_without_division():
    rows = [[(3 * i + j * j) % 7 + 5 * (i == j) for j in range(9)] for i in range(9)]
    matrix = Matrix(Bare(), rows)
    assert matrix.det() == matrix.det("minors") == matrix.det("berkowitz") == Matrix(ZZ, rows).det()
    assert matrix[:3, :3].inv() == Matrix(ZZ, rows)[:3, :3].inv().applyfunc(str, Fraction(Bare()))
    for method, ability in (("gauss", "division"), ("bareiss", "division"), ("factored", "gcd")):
        with pytest.raises(MissingAbilityError, match=ability):
            matrix.det(method)


@pytest.mark.parametrize("ring", [Eisenstein(), IntegerConstantTerm(), SqrtMinusFive()], ids=str)
def test_the_methods_agree_over_user_rings(ring):
    (g,) = ring.gens
    methods = ["gauss", "bareiss", "minors", "berkowitz"] + ["factored"] * isinstance(ring, GCDDomain)
    rows = [[g, 1, 0], [2, g + 1, 3], [g * g, 1, g]]
    expected = g * (g * (g + 1) - 3) - (2 * g - 3 * g * g)
    for domain, scale in ((ring, 1), (Fraction(ring), 1 / (g + 2)), (ring["t"], ring["t"]("t + 1"))):
        matrix = scale * Matrix(domain, rows)
        assert all(matrix.det(method) == expected * scale**3 for method in (None, *methods))
        assert matrix.rank(conditions=True)[0] == 3
