"""Elements of every domain behave as Python's numbers do."""

import fractions
import math
import operator
from decimal import Decimal

import pytest

from fracalg import GF, QQ, ZZ, Fraction, Matrix, Prefraction
from fracalg.errors import DivisionByZeroError, InputError, OperandError
from fracalg.rings import ZZ_I, MissingAbilityError

LONG = 10**30 + 1
FIELDS = [Fraction(ZZ["x"]), QQ["x"], Prefraction(ZZ), Fraction(ZZ, arithmetic="optimised"), Fraction(ZZ_I)]


@pytest.mark.parametrize("domain", [ZZ, ZZ_I, ZZ["x"], *FIELDS], ids=str)
@pytest.mark.parametrize("rounding", [math.floor, math.ceil, math.trunc, round, lambda a: round(a, -1)])
def test_rounding_is_exact(domain, rounding):
    for above in (LONG, -LONG, 25, 10**400 + 5):
        for below in (1, 2, 3) if domain in FIELDS else (1,):
            assert rounding(domain(above, below)) == rounding(fractions.Fraction(above, below))


def test_only_numbers_are_rounded():
    with pytest.raises(OperandError, match="not a rational number"):
        math.floor(ZZ["x"]("x"))


@pytest.mark.parametrize("compare", [operator.lt, operator.le, operator.gt, operator.ge])
@pytest.mark.parametrize("other", [2.5, 3.0, 1e30, math.inf, -math.inf, math.nan, Decimal("Infinity")])
def test_comparison_with_a_float_uses_its_exact_value(compare, other):
    for domain in (ZZ, Prefraction(ZZ)):
        for n in (3, LONG):
            assert compare(domain(n), other) == compare(n, other)
            assert compare(other, domain(n)) == compare(other, n)
    with pytest.raises(MissingAbilityError):
        compare(ZZ_I(1), other)


def test_an_integer_of_ours_is_an_exponent():
    assert 2 ** ZZ(70) == 2**70
    assert 2 ** ZZ(-2) == QQ(1, 4)
    for exponent in (ZZ["x"]("x"), GF(7)(2), Prefraction(ZZ)(1, 2)):
        with pytest.raises(OperandError, match="exponent"):
            2**exponent


def test_powers_modulo_an_element():
    for exponent in (0, 1, -5, 10**30):
        for modulus in (1, 7, 1000):
            assert pow(ZZ(3), exponent, modulus) == pow(3, exponent, modulus)
    (t,) = QQ["t"].gens
    assert pow(t, 10**30 + 3, t**2 + 1) == pow(t, -1, t**2 + 1) == -t
    for exponent, modulus in ((-1, t**2), (2, 0)):
        with pytest.raises(DivisionByZeroError):
            pow(t, exponent, modulus)


def test_xgcd_and_coefficients():
    (t,) = QQ["t"].gens
    g, r, s = (t**2 - 1).xgcd(t**3 - 1)
    assert g == t - 1 == r * (t**2 - 1) + s * (t**3 - 1)
    x, y = ZZ["x, y"].gens
    assert [((x + y) ** 2 + x).coeff(x, k) for k in range(4)] == [y**2, 2 * y + 1, 1, 0]


def test_mixed_derivatives():
    x, y = Fraction(ZZ["x, y"]).gens
    assert (x**3 / y).diff(x, y) == -3 * x**2 / y**2
    assert (x**3 / y).diff(x, 2, "y", 2) == 12 * x / y**3
    with pytest.raises(InputError, match="none was given"):
        x.diff()


@pytest.mark.parametrize("arithmetic", ["optimised", "cancel-afterwards"])
def test_constants_of_a_tower_modulo_p_hash_as_integers(arithmetic):
    field = Fraction(Fraction(GF(7)["x"])["y"], arithmetic=arithmetic)
    assert hash(field(1, 2)) == hash(4)


def test_a_long_number_in_the_wrong_place_gets_an_error_of_ours():
    (x,), long = ZZ["x"].gens, 11**7000
    with pytest.raises(InputError, match="expected a variable"):
        x.subs({long: 1})
    with pytest.raises(OperandError, match="exponent"):
        x ** fractions.Fraction(long, 2)
    with pytest.raises(InputError, match="no determinant method"):
        Matrix(ZZ, [[1]]).det(long)
