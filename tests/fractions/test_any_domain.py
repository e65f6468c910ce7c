"""Fraction(R) gains features with R."""

import fractions

import pytest

from fracalg import GF, QQ, ZZ, EuclideanDomain, Field, Fraction, GCDDomain, IntegralDomain, Prefraction
from fracalg.rings import ZZ_I, MissingAbilityError


class Quadratic(IntegralDomain):
    """Z[w] with w^2 = d."""

    def __init__(self, d):
        self.d = d

    def from_int(self, n):
        return n, 0

    def generators(self):
        return {"w": (0, 1)}

    def to_text(self, a):
        return f"{a[0]} + {a[1]}*w"

    def add(self, a, b):
        return a[0] + b[0], a[1] + b[1]

    def neg(self, a):
        return -a[0], -a[1]

    def mul(self, a, b):
        return a[0] * b[0] + self.d * a[1] * b[1], a[0] * b[1] + a[1] * b[0]


class WithGcd(GCDDomain):
    def from_int(self, n):
        return n

    def gcd(self, a, b):
        return -abs(a) if b == 0 else self.gcd(b, a % b)

    def divide(self, a, b):
        return None if a % b else a // b

    def canonical_unit(self, a):
        return -1 if a < 0 else 1


class Ordered(EuclideanDomain):
    def from_int(self, n):
        return n

    def divmod(self, a, b):
        return divmod(a, b)

    def canonical_unit(self, a):
        return self.sign(a)

    def sign(self, a):
        return (a > 0) - (a < 0)

    def factor(self, a):
        raise AssertionError("arithmetic must not factorise")


class Rationals(Field):
    def from_int(self, n):
        return fractions.Fraction(n)

    def inverse(self, a):
        return 1 / a


def test_a_bare_domain_compares_by_cross_multiplication():
    ring = Quadratic(-5)
    (w,) = ring.gens
    assert Fraction(ring) is Prefraction(Quadratic(-5))
    assert 2 / (1 + w) == (1 - w) / 3 != (1 + w) / 3
    assert str(2 * w / 4 - 1) == "(-4 + 2*w)/4"
    assert Fraction(ring)(str(1 / w)) == -w / 5
    assert hash(w * w) == hash(-5) and w * w == -5
    assert Fraction(ring["x"])("(x^2 + 5)/(x + w)") == ring["x"]("x - w")


@pytest.mark.parametrize(
    ("ring", "job", "ability"),
    [
        (Quadratic(-5), hash, "gcd"),
        (Quadratic(-5), lambda f: Fraction(f.parent.base, arithmetic="optimised"), "gcd"),
        (Quadratic(-5), lambda f: f.numerator.gcd(2), "gcd"),
        (Quadratic(-5), lambda f: f.numerator.exact_div(2), "exact division"),
        (WithGcd(), lambda f: f.factor(), "unique factorisation"),
        (WithGcd(), lambda f: f.apart(), "Euclidean division"),
        (WithGcd(), lambda f: f.whole_part(), "Euclidean division"),
        (WithGcd(), lambda f: f.numerator // 2, "Euclidean division"),
        (ZZ_I, lambda f: f < 1, "an order"),
        (ZZ["x"], abs, "an order"),
    ],
)
def test_a_missing_ability_is_named(ring, job, ability):
    with pytest.raises(MissingAbilityError, match=ability):
        job(Fraction(ring)(1, 3))


def test_a_gcd_gives_lowest_terms_and_hashes():
    value = Fraction(WithGcd())(6, -4) + QQ(1, 6)
    assert (value.numerator.raw, value.denominator.raw) == (-4, 3)
    assert value == QQ(-4, 3) and hash(value) == hash(fractions.Fraction(-4, 3))


def test_an_order_and_euclidean_division_without_factorising():
    field = Fraction(Ordered())
    total = field.sum(field(1, k) for k in range(1, 11))
    assert total == QQ(7381, 2520) and 2 < total < 3 and abs(-total) == total
    assert total.whole_part() == 2 and float(total) == 7381 / 2520
    assert Prefraction(Ordered())(1, -2) < 0


def test_a_prefraction_never_cancels():
    half = Prefraction(ZZ)(2, 4)
    assert ((half + half).numerator, (half + half).denominator) == (16, 16)
    assert half == QQ(1, 2) and hash(half) == hash(QQ(1, 2))


def test_the_fractions_of_a_field_are_the_field():
    assert Fraction(QQ) is QQ is Fraction(ZZ) and Fraction(GF(5)) is GF(5)
    assert Fraction(Rationals()) is Rationals()
    assert Rationals()(1) + QQ(1, 2) == QQ(3, 2) and hash(Rationals()(3, 2)) == hash(QQ(3, 2))


@pytest.mark.parametrize("ground", [ZZ_I, WithGcd(), Rationals()], ids=str)
def test_equal_values_of_different_domains_have_equal_hashes(ground):
    text = "(x^2 - 3y)/(2y - 4x)"
    fields = [
        Fraction(ZZ["x, y"]),
        Fraction(ground["x, y"]),
        Fraction(ground["y, x"]),
        Fraction(Fraction(ground["y"])["x"]),
    ]
    values = [field(text) for field in fields]
    assert all(a == b for a in values for b in values)
    assert len(set(values)) == 1
    assert len({ZZ["x"]("x + 1"), ground["x, y"]("x + 1"), fields[3]("x + 1")}) == 1


def test_gaussian_fractions():
    (i,) = ZZ_I.gens
    value = (3 + i) / 40
    assert value.denominator == value.denominator.canonical()
    assert value.factor().expand() == value == sum(value.apart())
    field = Fraction(ZZ_I["x, y"])
    assert field("(x^2 + y^2)/(2x + 2 I y)") == field("(x - I y)/2")
    assert len({field("I x/(1 + I)"), Fraction(ZZ_I["y, x"])("(1 + I) x/2")}) == 1
    assert field("I/x").subs(x=i) == 1 and field("I/x").diff("x") == field("-I/x^2")
