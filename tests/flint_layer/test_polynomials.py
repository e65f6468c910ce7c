import math
import random

import flint
import pytest

from fracalg._flint import numbers, polynomials

GROUNDS = {"ZZ": (0,), "QQ": (0, True), "2": (2,), "7": (7,), "word": (2**61 - 1,), "long": (2**255 - 19,)}
over_each_ground = pytest.mark.parametrize("ground", GROUNDS.values(), ids=GROUNDS.keys())


def some(ring, generator, terms, degree):
    used = ring.gens()[-4:]
    monomials = (math.prod(x ** generator.randrange(degree + 1) for x in used) for _ in range(terms))
    return sum(generator.randrange(-9, 10) * monomial for monomial in monomials) + used[0] ** (degree + 1)


@over_each_ground
@pytest.mark.parametrize("count", [1, 4, 50])
def test_operations_agree_with_unguarded_flint(ground, count):
    ring, generator = polynomials.context(count, *ground), random.Random(count)
    for terms, degree in [(1, 1), (3, 1), (4, 3), (40, 4), (5, 30)]:
        a, b, c = (some(ring, generator, terms, degree) for _ in range(3))
        assert polynomials.total([a, b, c]) == a + b + c
        assert polynomials.product(a, b) == a * b
        assert polynomials.power(a, 3) == a * a * a
        assert polynomials.multiple(a, 3**2000) == a * 3**2000
        assert polynomials.quotient(a * b, b) == a
        assert polynomials.quotient(a * b + 1, b) is None
        assert polynomials.gcd(a * c, b * c) == (a * c).gcd(b * c)
        assert polynomials.substitute(a, {count - 1: 1}) == a.subs({count - 1: 1})
        assert len({polynomials.key(value) for value in (a * b, b * a, a * b + 1, a - a)}) == 3
        if degree < 4:
            scale, factors = polynomials.factor(-3 * a * b * b)
            assert math.prod(part**exponent for part, exponent in factors) * scale == -3 * a * b * b
            assert all([e for _, e in part.factor()[1]] == [1] for part, _ in factors)


@over_each_ground
def test_factors_that_begin_alike_and_have_large_coefficients(ground):
    x, y = polynomials.context(2, *ground).gens()
    product = -(2**60 + 1) * (x + 2**40 * y + 1) * (x + y) * (x - 3**50 * y + 5) ** 2
    constant, factors = polynomials.factor(product)
    assert sorted(exponent for _, exponent in factors) == [1, 1, 2]
    assert math.prod(factor**exponent for factor, exponent in factors) * constant == product


@over_each_ground
def test_a_division_fails_before_it_fills_the_memory(ground):
    first, *others = variables = polynomials.context(10, *ground).gens()
    divisor, powers = first - sum(others) + 1, sum(x**60 for x in variables) + 1
    assert polynomials.quotient(powers, divisor) is None
    assert polynomials.quotient(powers * divisor, divisor) == powers


@over_each_ground
def test_bezout_and_division(ground):
    y = polynomials.context(3, *ground).gen(1)
    a, b = (y**15 + 3 * y + 1) * (y + 1), (y**2 + y) * (y + 1)
    s, t = polynomials.bezout(a, b, 1)
    assert polynomials.quotient(s * a + t * b, y + 1).total_degree() == 0
    whole, rest = polynomials.division(a, b)
    assert whole * b + rest == a
    assert rest.total_degree() < 3


def test_a_power_modulo_a_small_prime_stays_sparse():
    x, y = polynomials.context(2, 3).gens()
    assert polynomials.power(x + y, 3**40 + 1) == (x ** (3**40) + y ** (3**40)) * (x + y)


@pytest.mark.parametrize("setting", [1, 3])
def test_a_large_product_is_right_and_leaves_flint_as_it_was(setting, monkeypatch):
    monkeypatch.setattr(polynomials, "_spare_processors", lambda: 2)
    monkeypatch.setattr(flint.ctx, "threads", setting)
    a = (1 + sum(polynomials.context(4, 0).gens())) ** 13
    assert len(a) ** 2 > polynomials.MANY_PRODUCTS
    assert polynomials.product(a, a + 1)(2, 3, 5, 7) == 18**13 * (18**13 + 1)
    assert flint.ctx.threads == setting


def test_numbers():
    p, q = 2**61 - 1, 2**31 - 1
    assert numbers.factor_integer(-12 * p * q**2) == [(2, 2), (3, 1), (q, 2), (p, 1)]
    assert numbers.factor_integer(-1) == []
    assert numbers.smooth_factors(4 * p * (2**89 - 1), 15) == [(2, 2, True), (p * (2**89 - 1), 1, False)]
    for prime in (7, 2**255 - 19):
        assert int(1 / numbers.residues(prime)(2)) == (prime + 1) // 2
