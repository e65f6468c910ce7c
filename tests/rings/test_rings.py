import gc
import math
import weakref

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fracalg import GF, QQ, ZZ, EuclideanDomain, Fraction, GCDDomain, UniqueFactorizationDomain
from fracalg.rings import ZZ_I, parent_of
from fracalg.rings.generic_polynomials import GCDPolynomials
from fracalg.rings.subresultants import subresultant_gcd

small = st.integers(-9, 9)
gaussians = st.builds(lambda a, b: a + b * ZZ_I.gens[0], st.integers(-999, 999), st.integers(-999, 999))
term_tables = st.dictionaries(st.tuples(st.integers(0, 2), st.integers(0, 2)), small, max_size=4)


def build(ring, table):
    return ring.from_terms({monomial: ring.base.from_int(c) for monomial, c in table.items()})


@given(term_tables, term_tables, term_tables)
@settings(max_examples=60)
def test_the_subresultant_gcd_equals_flints(a, b, c):
    generic, flint = GCDPolynomials(ZZ, ("x", "y")), ZZ["x, y"]
    results = []
    for ring, gcd in ((generic, lambda p, q: subresultant_gcd(generic, p, q)), (flint, flint.gcd)):
        p, q = (ring.mul(build(ring, table), build(ring, c)) for table in (a, b))
        results.append([ring.terms(raw) for raw in (p, ring.sub(p, q), ring.canonical(gcd(p, q)))])
    assert results[0] == results[1]


def test_a_subresultant_sequence_with_gaps():
    ring = ZZ_I["x"]
    a, b = ring("x^8 + x^6 - 3x^4 - 3x^3 + 8x^2 + 2x - 5"), ring("3x^6 + 5x^4 - 4x^2 - 9x + 21")
    common = ring("(1 + I) x^2 + 3")
    assert a.gcd(b) == 1
    assert (2 * a * common).gcd(ring("1 + I") * b * common) == (ring("1 + I") * common).canonical()


@given(gaussians, gaussians)
def test_gaussian_division_and_factors(a, b):
    if b:
        quotient, remainder = divmod(a, b)
        assert quotient * b + remainder == a and 2 * ZZ_I.norm(remainder.raw) <= ZZ_I.norm(b.raw)
        assert len({(b * ZZ_I.gens[0] ** k).canonical() for k in range(4)}) == 1
        factors = b.factor()
        assert factors.expand() == b and factors.unit.is_unit()
        for prime, _ in factors:
            ((p, exponent),) = ZZ(ZZ_I.norm(prime.raw)).factor()
            assert exponent == (2 if p % 4 == 3 else 1)
    g, s, t = map(ZZ_I.wrap, ZZ_I.xgcd(a.raw, b.raw))
    assert g == s * a + t * b == a.gcd(b) and g.divides(a) and g.divides(b)


@pytest.mark.parametrize("p", [2, 7, 2**63 - 25, 2**64 - 59, 2**255 - 19])
@given(st.integers(), st.integers())
@settings(max_examples=15)
def test_prime_fields(p, a, b):
    field = GF(p)
    assert int(field(a) * b - a) == (a * b - a) % p
    assert int(field(a) ** (2**70)) == pow(a, 2**70, p)
    assert field["u"](f"{a} u + {b}")(3) == (3 * a + b) % p
    if b % p:
        assert int(field(a) / b) == a * pow(b, -1, p) % p


def test_a_residue_equals_only_the_integer_whose_hash_it_has():
    assert GF(7)(10) == 3 == GF(7)["u"](3) and hash(GF(7)(10)) == hash(3)
    assert GF(7)(3) != 10 and GF(7)(3) != GF(5)(3)


def test_polynomial_rings_stand_on_the_rung_that_their_base_gives():
    inner = Fraction(ZZ["a"])
    assert all(isinstance(base["x"], EuclideanDomain) for base in (QQ, GF(5), inner))
    for ring in (ZZ["x"], QQ["x, y"], ZZ_I["x"], ZZ["x"]["y"]):
        assert isinstance(ring, UniqueFactorizationDomain | GCDDomain) and not isinstance(
            ring, EuclideanDomain
        )
    assert divmod(inner["x"]("x^2"), inner["x"]("a x + 1")) == (inner["x"]("x/a - 1/a^2"), inner("1/a^2"))
    assert divmod(QQ["x"]("x^3 + 1"), QQ["x"]("2x^2")) == (QQ["x"]("x/2"), 1)


def test_gcd_and_factors_in_a_tower():
    ring = Fraction(ZZ["a"])["x"]
    assert ring("a x^2 - 1/a").gcd(ring("x + 1/a")) == ring("x + 1/a")
    assert [str(prime) for prime, _ in ring("a x^2 - 1/a").factor()] == ["x + 1/a", "x - 1/a"]
    assert ZZ["a"]["x"]("2a x + 2a").gcd(ZZ["a"]("4a^2")) == ZZ["a"]("2a")


def test_implicit_conversion_follows_embeddings():
    (x,), (y, wide_x) = ZZ["x"].gens, QQ["y, x"].gens
    assert x == wide_x and hash(x) == hash(wide_x)
    assert (x + y).parent is QQ["y, x"] is (y / 2).parent
    assert (x / 2).parent is Fraction(ZZ["x"]) is (x**-1).parent
    assert (ZZ(1) / 2).parent is QQ and (ZZ(1) + GF(5)(4)) == 0
    assert [parent_of(value) for value in (1, QQ(1), x, 0.5, "x")] == [ZZ, QQ, ZZ["x"], None, None]
    assert x in QQ["y, x"] and y not in ZZ["x"] and QQ(1, 2) not in ZZ


def test_explicit_conversion_goes_by_names():
    assert str(GF(5)["y, x"](ZZ["x"]("7x - 5"))) == "2*x"
    assert ZZ["x"](Fraction(QQ["x, y"])("(x^2 - 1)/(x - 1)")) == ZZ["x"]("x + 1")
    assert GF(7)(QQ(1, 2)) == 4


def test_polynomial_tools():
    f = ZZ["x, y"]("-6 x^3 y + 6 x y")
    assert (f.degree(), f.degree("y"), f.degrees(), f.leading_coefficient()) == (4, 1, (3, 1), -6)
    assert f.terms() == [((3, 1), -6), ((1, 1), 6)]
    assert str(f.factor()) == "-6*x*y*(x + 1)*(x - 1)"
    assert f(2, 1) == -36 and f(2, 1).parent is ZZ
    assert f.subs(x=QQ(1, 2)) == ZZ["y"]("9y") / 4
    assert f.diff("y").lcm(ZZ["x"]("4x^2")) == ZZ["x"]("12 x^4 - 12 x^2")


def test_domains_are_unique_while_they_live_and_no_longer():
    assert ZZ["x,y"] is ZZ["x y"] is ZZ["x", "y"] and ZZ["x₁"] is ZZ["x1"]
    ring = ZZ["short_lived"]
    Fraction(ring).gens[0] + ring.one
    gone = weakref.ref(ring)
    del ring
    for k in range(600):
        ZZ[f"other{k}"].embedding(ZZ)
    gc.collect()  # frees the field, whose entry in the table of living domains held the ring
    gc.collect()
    assert gone() is None


@pytest.mark.parametrize("ground", [ZZ, QQ, GF(7), GF(2**127 - 1)], ids=str)
def test_short_polynomials_factor_and_print(ground):
    ring = ground["x, y"]
    for text, unit, primes in [("-2*x + 2*y", -2, ["x - y"]), ("3*x^2*y - 3*y", 3, ["y", "x + 1", "x - 1"])]:
        found = ring(text).factor()
        assert (str(ring(text)), found.unit, [str(p) for p, _ in found]) == (text, ground(unit), primes)


def test_a_long_product_over_the_gaussian_integers():
    ring = ZZ_I["x, y"]
    f, g = ring("(1 + x + I y)^5"), ring("(1 + x - I y)^5")
    for other in (f, g, g + ring("I")):
        assert f * other == ring.sum(f * ring.wrap({m: c}) for m, c in other.raw.items())


def test_a_domain_below_the_factorial_rung_may_offer_factor():
    class Squarefree(GCDDomain):
        def from_int(self, n):
            return n

        def gcd(self, a, b):
            return math.gcd(a, b)

        def divide(self, a, b):
            return None if a % b else a // b

        def canonical_unit(self, a):
            return -1 if a < 0 else 1

        def factor(self, a):
            return [(prime, 1) for prime in (2, 3, 5) if a % prime == 0]

    assert str(Squarefree()(-30).factor()) == "-2*3*5"
