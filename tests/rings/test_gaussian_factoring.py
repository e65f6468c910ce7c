from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fracalg import Fraction
from fracalg.rings import ZZ_I

PRIMES = [
    "x + I",
    "x - I",
    "x",
    "x + I y",
    "x - I y",
    "2x + 1 + 2I",
    "x^2 + I",
    "x^2 - I",
    "x^2 + 2",
    "y + I x^2",
]


@pytest.mark.parametrize("ring", [ZZ_I["x, y"], ZZ_I["y"]["x"], Fraction(ZZ_I)["x, y"]], ids=str)
@settings(max_examples=12, deadline=None)
@given(st.lists(st.sampled_from(PRIMES), max_size=4))
def test_a_product_of_known_primes_is_taken_apart(ring, texts):
    value = ring.product(["3 + I", *texts])
    factors = value.factor()
    assert dict(iter(factors)) == Counter(ring(text).canonical() for text in texts)
    assert factors.expand() == value


def test_what_is_irreducible_over_the_integers_may_split():
    ring = ZZ_I["x, y"]
    assert [len(ring(text).factor()) for text in ("x^2 + y^2", "x^4 + 1", "x^2 + y^2 + 1", "x^8 - 1")] == [
        2,
        2,
        1,
        6,
    ]


def test_factors_among_the_coefficients_of_a_tower_are_units():
    ring = Fraction(ZZ_I["y"])["x"]
    assert {prime for prime, _ in ring("y x^2 + 1/y").factor()} == {ring("x + I/y"), ring("x - I/y")}


def test_partial_fractions_over_the_gaussian_rationals():
    field = Fraction(ZZ_I["x"])
    parts = field("x^3/(x^2 + 1)").apart()
    assert set(parts) == set(map(field, ["x", "-1/(2 (x + I))", "-1/(2 (x - I))"]))
    assert field(str(parts)) == field("x^3/(x^2 + 1)")
