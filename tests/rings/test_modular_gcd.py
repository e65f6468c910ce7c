"""Gcds from images modulo primes, against subresultants."""

import pickle
import random

import pytest

from fracalg import QQ, Fraction
from fracalg.fractions import quadratic
from fracalg.rings import ZZ_I
from fracalg.rings.generic_polynomials import FactorialPolynomials
from fracalg.rings.subresultants import subresultant_gcd

GROUNDS = [ZZ_I, QQ.extension("r^2 - 2"), QQ.extension("3 r^3 + r + 1")]


def random_polynomial(draw, ring, terms, height):
    root = ring(ring.base.gens[0])
    return ring.sum(
        (draw.randint(1, height) + draw.randint(-height, height) * root)
        * ring.product(draw.choices(ring.gens, k=draw.randint(0, 3)))
        for _ in range(terms)
    )


@pytest.mark.parametrize("ground", GROUNDS, ids=range(len(GROUNDS)))
@pytest.mark.parametrize("names", ["x", "x, y"])
def test_random_products(ground, names):
    ring, draw = ground[names], random.Random(4)
    plain, root = FactorialPolynomials(ground, ring.names), ground.gens[0]
    for _ in range(15):
        a, b, c = (
            random_polynomial(draw, ring, draw.randint(1, 4), draw.choice((3, 10**12))) for _ in range(3)
        )
        a, b = a * c * (1 + root) * 5, draw.choice((b, b * c, c)) * draw.choice((2, 2 + root, 1))
        expected = plain.canonical(subresultant_gcd(plain, *(dict(ring.terms(p.raw)) for p in (a, b))))
        assert ring.terms(a.gcd(b).raw) == plain.terms(expected)


def test_gaussian_integers_against_euclid():
    draw = random.Random(5)
    for _ in range(200):
        a, b, c = (ZZ_I(f"{draw.randint(-9, 9)} + {draw.randint(-9, 9)} I") for _ in range(3))
        assert ZZ_I.gcd(a * c, b * c) == (a * c).xgcd(b * c)[0]


def test_a_ladder_of_four_sections_at_an_imaginary_frequency():
    field = Fraction(ZZ_I[["w", *(f"{part}{k}" for k in range(4) for part in "RLC")]])

    def admittance(w, *parts):
        total = 0
        for R, L, C in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
            total = 1 / (R + ZZ_I("I") * w * L + 1 / (total + ZZ_I("I") * w * C))
        return total

    point = list(map(Fraction(ZZ_I), range(2, 15)))
    assert admittance(*field.gens)(*point) == admittance(*point)


@pytest.mark.parametrize("ground", [ZZ_I, GROUNDS[1], QQ.extension("3 r^2 + r + 1")], ids=range(3))
@pytest.mark.parametrize("names", ["x", "x, y"])
def test_fractions_over_a_quadratic_ring_against_the_generic_ones(ground, names, monkeypatch):
    monkeypatch.setattr(quadratic, "_SHORT_DIVISOR", 2)
    ring, draw = ground[names], random.Random(6)
    fast, plain = Fraction(ring), Fraction(ring, arithmetic="optimised")
    pool = [random_polynomial(draw, ring, terms, 4) for terms in (1, 1, 2, 2, 3)] + [ring(2), ring("x") + 1]
    # Its leading term vanishes modulo the prime, so the images of its multiples look coprime.
    pool.append(fast._pair_arithmetic._root.modulus() * ring("x") + 1)
    for _ in range(25):
        parts = [
            (ring.product(draw.choices(pool, k=2)), ring.product(draw.choices(pool, k=2))) for _ in range(3)
        ]
        results = []
        for field in (fast, plain):
            a, b, c = (field(*pair) for pair in parts)
            results.append([a * b - c, (a + b) / c, (a + b) - b, a - a, a**-2, 1 / a + 3])
        for value, expected in zip(*results, strict=True):
            assert (value.numerator, value.denominator) == (expected.numerator, expected.denominator)
        value, expected = results[0][0], results[1][0]
        assert value == expected == pickle.loads(pickle.dumps(value)) and hash(value) == hash(expected)
