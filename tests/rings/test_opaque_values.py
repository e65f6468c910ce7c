"""A user's raw values may be another library's, or elements of ours."""

import fractions

import flint
import pytest

from domains.eisenstein import Eisenstein
from domains.integer_constant_term import IntegerConstantTerm
from fracalg import Fraction, IntegralDomain, limits
from fracalg.errors import LimitError


class OnFlint(IntegralDomain):
    def from_int(self, n):
        return flint.fmpz_poly([n])

    def generators(self):
        return {"x": flint.fmpz_poly([0, 1])}


def test_numbers_are_found_inside():
    assert {fractions.Fraction(-1, 2): "found"}[Fraction(IntegerConstantTerm())(3, -6)] == "found"
    assert int(IntegerConstantTerm()(7)) == int(OnFlint()(7)) == 7
    assert hash(OnFlint()(7)) == hash(7)


@pytest.mark.parametrize("ring", [Eisenstein(), IntegerConstantTerm(), OnFlint()], ids=str)
def test_an_oversized_power_is_refused_while_it_is_still_small(ring, monkeypatch):
    products, multiply = [], ring.mul
    base = ring.gens[0] + 3
    monkeypatch.setitem(vars(ring), "mul", lambda a, b: products.append(1) or multiply(a, b))
    with pytest.raises(LimitError):
        base**2**40
    assert len(products) < 18


def test_a_power_that_fits_is_not_refused():
    (w,) = Eisenstein().gens
    assert w ** (3 * 10**30) == 1
    with limits.using(integer_bits=700_000):
        assert (w + 3) ** 200_000 == ((w + 3) ** 50) ** 4000
