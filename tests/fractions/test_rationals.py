"""QQ against fractions.Fraction, above all where words fall over to GMP."""

import fractions
import math
import numbers
import operator
import sys
from decimal import Decimal

import flint
import gmpy2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fracalg import QQ, ZZ, FracalgError, Fraction, limits
from fracalg.errors import LimitError

F = fractions.Fraction
EDGES = [2**bits + step for bits in (15, 31, 32, 62, 63, 64, 126, 127, 128) for step in (-2, -1, 0, 1)]
magnitudes = st.sampled_from([1, 2, 3, 6, *EDGES]) | st.integers(1, 2**64) | st.integers(1, 50)
integers = st.builds(operator.mul, st.sampled_from([-1, 0, 1, 1, -1]), magnitudes)
references = st.builds(F, integers, magnitudes)
OPERATIONS = [operator.add, operator.sub, operator.mul, operator.truediv]
COMPARISONS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]


def agree(value, reference):
    assert type(value) is type(QQ.one)
    assert value.as_integer_ratio() == reference.as_integer_ratio()
    assert hash(value) == hash(reference)
    assert str(value) == str(reference)
    assert bool(value) == bool(reference)


@settings(max_examples=250)
@given(references, st.lists(st.tuples(st.sampled_from(OPERATIONS), references | integers), max_size=5))
def test_chains_of_operations_across_the_word_boundaries(reference, steps):
    value = QQ(reference.numerator, reference.denominator)
    for operation, operand in steps:
        ours = QQ(operand) if isinstance(operand, F) else operand
        for compare in COMPARISONS:
            assert compare(value, ours) is compare(reference, operand)
            assert compare(ours, value) is compare(operand, reference)
        if reference or operation is not operator.truediv:
            agree(operation(ours, value), operation(operand, reference))
        if operand or operation is not operator.truediv:
            value, reference = operation(value, ours), operation(reference, operand)
        agree(value, reference)
        agree(-value, -reference)


def test_every_pair_of_extreme_words():
    parts = [1, 2**31, 2**62, 2**63 - 2, 2**63 - 1, 2**63]
    values = [(sign * n, d) for sign in (1, -1) for n in parts for d in parts]
    for a in values:
        for b in values:
            for operation in OPERATIONS:
                assert (
                    operation(QQ(*a), QQ(*b)).as_integer_ratio() == operation(F(*a), F(*b)).as_integer_ratio()
                )
            assert (QQ(*a) < QQ(*b)) == (F(*a) < F(*b))


@given(references, references)
def test_the_word_path_equals_the_generic_algorithm(a, b):
    generic = Fraction(ZZ, arithmetic="optimised")
    for operation in OPERATIONS[: 4 if b else 3]:
        assert QQ.parts(operation(QQ(a), QQ(b))) == generic.parts(operation(generic(a), generic(b)))


@given(st.lists(references, max_size=20))
def test_sum_and_product(values):
    agree(QQ.sum(iter(values)), sum(values, F(0)))
    agree(QQ.product(values), math.prod(values, start=F(1)))


@given(references, references, st.integers(-3, 3), st.integers(1, 10**4))
def test_what_the_standard_fraction_offers(a, b, digits, bound):
    value = QQ(a)
    for function in (int, math.floor, math.ceil, math.trunc, round, float, complex):
        assert function(value) == function(a)
        assert type(function(value)) is type(function(a))
    agree(round(value, digits), round(a, digits))
    agree(abs(value), abs(a))
    agree(value.limit_denominator(bound), a.limit_denominator(bound))
    if b:
        assert (value // QQ(b), value % QQ(b), divmod(value, b)) == (a // b, a % b, divmod(a, b))
        agree(QQ(b) ** digits, b**digits)


def test_it_is_a_rational_number():
    assert isinstance(QQ(1, 2), numbers.Rational)
    assert F(QQ(-3, 6)) == F(-1, 2)
    assert [round(QQ(n, 2)) for n in (-3, -1, 1, 3, 5)] == [-2, 0, 0, 2, 2]
    assert QQ(1, 2) == 0.5 and QQ(1, 10) != 0.1 and QQ(1, 3) < 0.5 < math.inf > QQ(10**400)
    assert QQ(1) != math.nan and not QQ(1) < math.nan
    assert 2 ** QQ(-2) == QQ(1, 4)
    assert QQ(-1) ** (2**200 + 1) == -1


@pytest.mark.parametrize(
    "spec",
    [
        ".3f",
        "+.0f",
        "#.0f",
        "12.2e",
        "E",
        "g",
        ".3g",
        "#.3G",
        ".1%",
        "012,.2f",
        "*^12.1f",
        "=+9.1f",
        "z.1f",
        "08_.0f",
    ],
)
@given(st.integers(-(2**30), 2**30), st.integers(-20, 45))
@settings(max_examples=25)
def test_formats_agree_with_floats_that_are_exact(spec, n, shift):
    value = n / 2**shift
    assert format(QQ(F(value)), spec) == format(value, spec)


def test_formats_round_the_exact_value():
    assert f"{QQ(1, 3):.30f}" == "0." + "3" * 30
    assert f"{QQ(-22, 7)}|{QQ(22, 7):>6}|{QQ(3):#}|{QQ(10**4, 3):,}" == "-22/7|  22/7|3/1|10,000/3"
    assert f"{QQ(-1, 2):latex}" == r"-\frac{1}{2}"
    with pytest.raises(FracalgError, match="not a format"):
        format(QQ(1), "d!")


@pytest.mark.parametrize("other", [F(2, 3), gmpy2.mpq(2, 3), flint.fmpq(2, 3)], ids=type)
def test_other_libraries_rationals_mix_from_either_side(other):
    assert QQ(2, 3) == other and other == QQ(2, 3)
    agree(QQ(1, 3) + other, F(1))
    agree(other + QQ(1, 3), F(1))
    agree(other / QQ(1, 3), F(2))


def test_exact_conversions():
    assert [QQ(6, -4), QQ("22/7"), QQ("0.125"), QQ(Decimal("-1.25e-1"))] == [
        F(-3, 2),
        F(22, 7),
        F(1, 8),
        F(-1, 8),
    ]
    assert QQ(gmpy2.mpz(3), flint.fmpz(6)) == QQ(ZZ(1), "2") == QQ(True, 2) == Decimal("0.5")
    assert Decimal("0.1") + QQ(1) == QQ(11, 10)


def test_numpy_integers_do_not_overflow():
    numpy = pytest.importorskip("numpy")
    big = numpy.int64(2**62)
    (x,) = Fraction(ZZ["x"]).gens
    assert big * QQ(8) == QQ(8) * big == 2**65
    assert list(numpy.array([1, 2]) * x) == [x, 2 * x]
    assert big * (8 * x) == 2**65 * x
    with pytest.raises(TypeError, match="not exact"):
        QQ(1) + numpy.float32(0.5)


def test_long_numbers_print_and_read_back():
    value = QQ(1, 7**6000)
    assert len(str(value)) > sys.get_int_max_str_digits()
    assert QQ(str(value)) == value
    assert value.latex().startswith(r"\frac{1}{")


def test_factors_and_partial_fractions():
    assert str(QQ(-17, 60).factor()) == "-17/(2^2*3*5)"
    assert list(QQ(17, 60).apart()) == [-1, F(1, 2), F(1, 4), F(1, 3), F(1, 5)]


def test_repeated_squaring_ends_in_an_error():
    value = QQ(5, 3)
    with limits.using(integer_bits=2**21), pytest.raises(LimitError):
        for _ in range(25):
            value *= value
