"""Values at points, against sums of monomials in the standard library's fractions."""

import fractions
import math
import pickle
import random

import pytest

from fracalg import GF, QQ, ZZ, Fraction, limits
from fracalg.errors import InputError, LimitError, OperandError
from fracalg.rings import ZZ_I, PoleError, horner

F = fractions.Fraction


def random_terms(draw, count, degree, bits):
    return {
        tuple(draw.randint(0, degree) for _ in range(count)): draw.choice((-1, 1)) * draw.randint(1, 2**bits)
        for _ in range(draw.randint(1, 30))
    }


def value_of(terms, point):
    return sum(c * math.prod(map(pow, point, monomial)) for monomial, c in terms.items())


@pytest.mark.parametrize(
    "ground", [ZZ, QQ, GF(1009), GF(2**61 - 1), GF(2**127 - 1)], ids=lambda g: str(g)[:8]
)
@pytest.mark.parametrize(("names", "degree"), [("x", 40), ("x, y", 3), ("x, y, z, w", 2)])
def test_a_function_at_many_points(ground, names, degree):
    ring, draw, prime = ground[names], random.Random(names), ground.characteristic
    field, count = Fraction(ring), len(ring.gens)
    for bits in (3, 62, 140):
        a, b, c = tables = [random_terms(draw, count, degree, bits) for _ in range(3)]
        p, q, r = (value_of(terms, ring.gens) + ring.zero for terms in tables)
        f = field(p) ** 2 * field(q) / field(r) ** 3 * 5 / 6
        sizes = [2 ** draw.choice((0, 3, 10, 31, 63, 64, 90)) for _ in range(70)]
        points = [[draw.randint(-size, size) for _ in range(count)] for size in sizes]
        points += [[F(n, draw.randint(1, 9)) for n in point] for point in points[:10] if not prime]
        points = [at for at in points if (value_of(c, at) % prime if prime else value_of(c, at))]
        exact = [F(5 * value_of(a, at) ** 2 * value_of(b, at), 6 * value_of(c, at) ** 3) for at in points]
        expected = [field.constants(v.numerator, v.denominator) for v in exact]
        assert f.values_at(points) == [f(*at) for at in points] == expected
        assert p.values_at(points) == [field.constants(value_of(a, at)) for at in points]
        assert f.subs(dict(zip(ring.gens, points[-1], strict=True))) == expected[-1]
        assert pickle.loads(pickle.dumps(f)) == f


def test_horner_at_the_edge_of_a_double_word():
    for degree in range(1, 6):
        for point_bits in range(1, horner.WORD_BITS + 1, 2):
            for bits in range(122, 130):
                size, at = 2 ** max(bits - degree * point_bits, 1) - 1, 2**point_bits - 1
                terms, point = {(degree, 0): size, (1, degree - 1 or 1): -size}, (-at, at)
                for table in (terms, {(degree, 0): size}, {(0, degree): -size}):
                    scheme = horner.Scheme(list(table.items()))
                    assert horner.value(scheme, horner.point_of(point), point_bits) == value_of(table, point)


def test_where_the_values_lie():
    ring = ZZ["x, y"]
    p, f = ring("x^2 + y"), Fraction(ring)("x/y")
    assert [p(*at).parent for at in ((1, 2), (ZZ(1), 2), (QQ(1), 2), (F(1, 2), 2))] == [ZZ, ZZ, QQ, QQ]
    assert [v.parent for v in (f(4, 2), f(x=4, y=2), QQ["x"]("x/2")(4))] == [QQ] * 3
    assert p.subs(x=1, y=2).parent is ring and p.subs(x=F(1, 2), y=2).parent is f.subs(x=1, y=2).parent
    assert ring.zero.values_at([(1, 2)] * 40) == f.parent.zero.values_at([(1, 2)] * 40) == [0] * 40
    assert p.values_at([(ZZ_I("I"), 3), ("y", 1)]) == [2, ring("y^2 + 1")]
    assert ZZ_I["x"]("x + I").values_at(range(2)) == [ZZ_I("I"), ZZ_I("1 + I")]
    assert GF(7)["x"]("x^2").values_at([GF(7)(3), -1]) == [2, 1]


def test_an_array_of_points():
    numpy = pytest.importorskip("numpy")
    assert ZZ["x, y"]("x^9 y").values_at(numpy.array([[1000, 2], [3, 0]])) == [2 * 10**27, 0]


@pytest.mark.parametrize(
    ("points", "error", "words"),
    [
        ([(1, 2)] * 50 + [(3, 3)], PoleError, r"x - y zero\nat points\[50\]"),
        ([(F(1, 2), F(1, 2))], PoleError, "pole"),
        ([(1, 2, 3)], InputError, "a value for each"),
        ([{"x": 1, "y": 2}], OperandError, r"points\[0\]"),
        ([(0.5, 1)], OperandError, "not exact"),
        (7, OperandError, "collection"),
    ],
)
def test_bad_points(points, error, words):
    with pytest.raises(error, match=words):
        Fraction(ZZ["x, y"])("1/(x - y)").values_at(points)


@pytest.mark.parametrize("number", [3, F(1, 3)])
def test_a_huge_value_is_refused(number):
    for f in (ZZ["x"]("x^1000000 + 1"), Fraction(ZZ["x"])("x") ** 1000000):
        with limits.using(integer_bits=500_000), pytest.raises(LimitError):
            f(number)
