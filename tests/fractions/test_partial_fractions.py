"""Partial fractions are unique, so it is enough to check their form and their sum."""

import fractions
import math
import random

import pytest

from fracalg import GF, QQ, ZZ, Fraction, Prefraction
from fracalg.rings import ZZ_I

FIELDS = [Fraction(ground["s, a"]) for ground in (ZZ, QQ, GF(2), GF(2**61 - 1), ZZ_I)]
FIELDS += [Fraction(ground["s"]) for ground in (ZZ, QQ, GF(3), GF(2**127 - 1), QQ.extension("r^2 - 2"))]
FIELDS += [Fraction(Fraction(ZZ["s"])["a"]), Fraction(ZZ["a, s"], arithmetic="optimised")]


def assert_is_split(f, parts):
    assert sum(parts, f.parent.zero) == f and parts.whole == f.whole_part("s")
    flat, poles = Fraction(f.parent.ground[f.parent.variables]), []
    assert flat(parts.whole).degrees("s")[1] == 0
    for term in map(flat, parts.fractions):
        ((prime, exponent),) = [(p, e) for p, e in term.denominator.factor() if p.degree("s")]
        assert term.degrees("s")[0] < prime.degree("s")
        poles.append((prime, exponent))
    assert len(set(poles)) == len(poles)
    assert f.parent(str(parts)) == f


@pytest.mark.parametrize("field", FIELDS, ids=range(len(FIELDS)))
def test_random_functions(field):
    draw, s = random.Random(2), field("s")
    a = field("a") if "a" in field.variables else field(5)
    pool = [
        s,
        s + 1,
        3 * s - a,
        a * s + 1,
        s**2 + a * s + 1,
        s**2 - 1,
        5 * s**3 + s**2 - 7 * s + 1,
        a + 2 * s,
    ]
    for _ in range(8):
        above, below = (field.product(draw.choices(pool, k=draw.randint(0, 4))) for _ in range(2))
        for f in (above / below / 7, (above + s) / field(below.numerator)):
            assert_is_split(f, f.apart("s"))
    assert list(field.zero.apart("s")) == []


def test_a_fraction_that_is_not_in_lowest_terms():
    field = Prefraction(ZZ["s"])
    assert list(field("(s + 1)/(s^3 + 2 s^2 + s)").apart()) == [field("1/s"), field("-1/(s + 1)")]


def test_repeated_and_quadratic_symbolic_poles():
    field = Fraction(ZZ["s, a, b, c, d, e, f"])
    f = field("1/((s+a)^2 (s+b)^2 (s+c) (s^2+d s+e)^2 (s+f))")
    parts, point = f.apart("s"), (2, 3, 5, 7, 11, 13, 17)
    assert len(parts) == 8 and sum(term(*point) for term in parts) == f(*point)


@pytest.mark.parametrize("count", [10, 24])
def test_many_symbolic_poles_stay_factored(count):
    field = Fraction(ZZ[["s", *(f"a{k}" for k in range(count))]])
    s, *poles = field.gens
    parts = (s**count / field.product(s + a for a in poles)).apart(s)
    at, *roots = point = [k * k + 1 for k in range(count + 1)]
    known = [
        fractions.Fraction((-a) ** count, (at + a) * math.prod(b - a for b in roots if b != a)) for a in roots
    ]
    assert parts.whole == 1 and sorted(term(*point) for term in parts.fractions) == sorted(known)
    assert len(str(parts)) < 20 * count**2


@pytest.mark.parametrize("ground", [QQ, GF(5), GF(2**127 - 1)], ids=lambda ground: str(ground)[:8])
def test_the_dense_extended_gcd(ground):
    ring, draw = ground["x"], random.Random(3)
    for _ in range(10):
        a, b, c = (
            sum(draw.randint(1, 4) * ring("x") ** k for k in range(draw.randint(2, 9))) for _ in range(3)
        )
        g, s, t = (a * c / 3).xgcd(b * c)
        assert g == (a * c).gcd(b * c) == s * a * c / 3 + t * b * c and s.degree() < b.degree()
