"""The short cuts of the factored arithmetic against the generic algorithms, which have none."""

import operator
import pickle
import random
from itertools import accumulate

import pytest

from fracalg import GF, QQ, ZZ, Fraction

GROUNDS = [ZZ, QQ, GF(3), GF(2**61 - 1), GF(2**127 - 1)]


def short(ground):
    return str(ground)[:8]


def dense(draw, x, degree, height=9):
    total = x.parent.one
    for _ in range(degree):
        total = total * x + draw.randint(-height, height)
    return total


def assert_same(value, expected):
    assert (value.numerator, value.denominator) == (expected.numerator, expected.denominator)


@pytest.mark.parametrize("names", ["x", "x, y", "x, y, z"])
def test_a_common_factor_is_found_however_small_its_value_at_the_probe(names):
    ring = ZZ[names]
    field, x, y = Fraction(ring), ring.gens[0], ring.gens[-1]
    u, v = int(ring.probe[0]), int(ring.probe[-1])
    crowd = field.product(x * y + k for k in range(10, 20))
    for offset in (0, 1, -1, 2, 1000, 2**30):
        for common in (
            x - u + offset,
            x * y - u * v + offset,
            v * x - u * y + offset * y**2 + x - u,
            x + offset,
        ):
            above, below = field(common * (y + 2)), field(common * (x + 3))
            assert (above / below).denominator == x + 3
            assert (crowd * above / below).denominator == x + 3
            assert (crowd * common / below).denominator == x + 3


@pytest.mark.parametrize("ground", GROUNDS, ids=short)
@pytest.mark.parametrize(("names", "count"), [("x", 40), ("x, y", 14)])
def test_a_loop_over_small_fractions_that_now_and_then_share_a_factor(ground, names, count):
    ring, draw = ground[names], random.Random(names)
    fast, plain = Fraction(ring), Fraction(ring, arithmetic="optimised")
    x, y = ring.gens[0], ring.gens[-1]
    total, expected = fast.zero, plain.zero
    for _ in range(count):
        above = draw.randint(-3, 3) * y + draw.randint(1, 4)
        below = (draw.choice((1, 2, -4)) * x + draw.randint(0, 9)) * (y + draw.randint(-12, 12))
        total, expected = total - fast(above) / fast(below), expected - plain(above) / plain(below)
        assert_same(total, expected)
    assert_same(total**2 * 6, expected**2 * 6)


@pytest.mark.parametrize("ground", GROUNDS, ids=short)
@pytest.mark.parametrize(("names", "step"), [("x", 1), ("w, x, y", 1), ("x", 3)])
def test_long_quotients_in_one_variable(ground, names, step):
    ring, draw = ground[names], random.Random(1)
    x = ring("x") ** step
    a, b = dense(draw, x, 70), dense(draw, x, 60, 2**70) * 2
    assert (a * b).exact_div(b) == a
    # The second rest vanishes at the point where a failure is foretold.
    assert not b.divides(a * b + 1) and not b.divides(a * b + x - 16**step)
    assert b.divides(a * b.exact_div(2)) == (ground is not ZZ)
    if names == "x" and ground is not ZZ:
        assert divmod(a * b + x**5 - 1, b) == (a, x**5 - 1)


@pytest.mark.parametrize("ground", [ZZ, GF(101)], ids=short)
def test_running_sums_read_in_any_order(ground):
    ring, draw = ground["x"], random.Random(2)
    fast, plain, x = Fraction(ring), Fraction(ring, arithmetic="optimised"), ring("x")
    pairs = [(x + draw.randint(-3, 3), (x**2 + draw.randint(1, 30)) * (x + k % 40)) for k in range(45)]
    steps = [(operator.add, pair) for pair in pairs] + [(operator.sub, pair) for pair in pairs]

    def partial_sums(field):
        return list(
            accumulate(steps, lambda total, step: step[0](total, field(*step[1])), initial=field.zero)
        )

    expected = partial_sums(plain)
    for order in (range(91), draw.sample(range(91), 91)):
        sums = partial_sums(fast)
        branches = [sums[30] + fast(k, x) for k in range(3)]
        for k in order:
            assert_same(sums[k], expected[k])
        assert branches == [expected[30] + plain(k, x) for k in range(3)]
    sums = partial_sums(fast)
    assert not sums[-1] and pickle.loads(pickle.dumps(sums[20])) == expected[20]
    assert hash(sums[21]) == hash(expected[21]) and 2 - sums[22] == 2 - expected[22]
