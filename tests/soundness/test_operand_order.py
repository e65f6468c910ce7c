"""Python's rules for which operand answers, and for what a conversion may return."""

import enum
import math
import operator
import typing
import warnings
from contextlib import suppress
from fractions import Fraction

import pytest
from gmpy2 import mpq, mpz

import fracalg
from fracalg import GF, QQ, ZZ, FracalgError, prove

P = 2**255 - 19
F = GF(P)
RARE, LARGE = 2**200 + 5, 2**60


class Fp(int):
    def __new__(cls, value):
        return super().__new__(cls, value % P)

    def __mul__(self, other):
        return Fp(int(self) * int(other))

    def __add__(self, other):
        return Fp(int(self) + int(other))

    __rmul__, __radd__ = __mul__, __add__


class Unreduced(Fp):
    def __rmul__(self, other):
        return int(self) * int(other)


class Residue(int):
    def __eq__(self, other):
        return (int(self) - int(other)) % P == 0

    def __ne__(self, other):
        return not self == other


class HalfOrdered(int):
    def __lt__(self, other):
        return int(self) % P < int(other) % P


class Returning(int):
    def __init__(self, value):
        return self


class Wrapper:
    def __init__(self, value):
        self.value = mpz(value)

    def __int__(self):
        return self.value

    __index__ = __mpz__ = __int__

    def __rmul__(self, other):
        return self.value * other % P


class Constant(enum.IntEnum):
    ZERO = 0
    BIG = LARGE


def has_no_index(value):
    match value:
        case typing.SupportsIndex():
            return False
    return True


@pytest.mark.parametrize(
    "claim",
    [
        lambda x: Constant.BIG * Fp(x) < P,
        lambda x: Fraction(LARGE) * Fp(x) < P,
        lambda x: mpq(LARGE) * Fp(x) < P,
        lambda x: 2.0 * Fp(x) == 2 * x,
        lambda x: 1j * Fp(x) == 0,
        lambda x: F(2) * Fp(x) < P,
        lambda x: math.prod([mpz(LARGE), Fp(x)]) < P,
        lambda x: sum([Fp(x), Fp(-1)], mpz(0)) < P,
        lambda x: operator.mul(Fp(LARGE), Unreduced(x)) < P,
        lambda x: operator.eq(Constant.ZERO, Residue(x * P)),
        lambda x: operator.eq(False, Residue(x * P)),
        lambda x: Residue(x * P) in (False, True),
        lambda x: not HalfOrdered(P) > HalfOrdered(x),
        lambda x: not mpz(x) * P != Residue(0),  # noqa: SIM202
        lambda x: mpz(x) * Wrapper(LARGE) < P,
        lambda x: int(Wrapper(x)) == x,
        lambda x: operator.index(Wrapper(x)) == x,
        lambda x: Returning(x) == x,
        lambda x: F(x) * Fraction(1, 2) * 2 == x,
        lambda x: F(x) * QQ(2) == 2 * x % P,
        lambda x: F(number=x) == x,
        lambda x: pow(x, ZZ(2), P) == x * x % P,
        lambda x: int.__pow__(x, 2, mpz(P)) == x * x % P,
        lambda x: int.__repr__(mpz(x)) is not None,
        lambda x: getattr(x, "real", 0, 0) == x,
        lambda x: warnings.warn("far", stacklevel=2**70) is None,
        has_no_index,
    ],
)
def test_what_fails_on_a_number_is_not_proved_where_no_sample_falls(claim):
    with suppress(TypeError, OverflowError):
        assert claim(RARE) is False
    with suppress(FracalgError):
        assert not prove(lambda x: not 2**200 < x < 2**201 or claim(x), over=P)


def test_an_int_on_the_left_leaves_the_answer_to_the_subclass():
    assert prove(lambda x: LARGE * Fp(x) < P and 0 == Residue(x * P), over=P)  # noqa: SIM300


@pytest.mark.parametrize("claim", [lambda x: x + 1 != 0 or x == -1, lambda x: x * Fraction(1, 2) * 2 == x])
def test_the_report_says_when_a_constant_counts_as_its_residue(claim):
    assert "for its residue" in prove(claim, over=P).assumptions[0]
    assert not prove(claim).assumptions


def test_the_reproduction_passes_an_element_that_takes_a_constant_for_its_residue():
    def claim(x):
        return x != -1

    assert eval(prove(claim, over=P).reproduction, {"claim": claim, "fracalg": fracalg, "GF": GF}) is False
