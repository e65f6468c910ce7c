"""Idioms of real curve code. Each right one is proved, and each wrong one is refuted by a call that fails."""

import functools
import math
from dataclasses import dataclass

import gmpy2
import pytest
from gmpy2 import mpz

from fracalg import GF, prove
from fracalg.curves import Weierstrass, verify_addition

P = 2**256 - 2**32 - 977
CURVE = Weierstrass(a6=7, field=GF(P))


def cswap(flag, a, b, width=256):
    difference = ((1 << width) - 1) * flag & (a ^ b)
    return a ^ difference, b ^ difference


def cmov(a, b, flag):
    mask = -int(flag)
    return (a & ~mask) | (b & mask)


def reduce_once(total):
    mask = (total - P) >> 257
    return (total & mask) | (total - P & ~mask)


def fold(value, excess=2**32 + 977):
    return ((value & (2**256 - 1)) + excess * (value >> 256)) % P


def lift_x(x, parity):
    square = (pow(x, 3, P) + 7) % P
    y = pow(square, (P + 1) // 4, P)
    if y * y % P != square:
        raise ValueError(f"{x:#x} is the x of no point")
    return y if y & 1 == parity else P - y


def by_squaring(base, exponent):
    result = 1
    for bit in bin(exponent)[2:]:
        result = result * result * (base if bit == "1" else 1) % P
    return result


def on_curve(x, y):
    return (y * y - x**3 - 7) % P == 0


def larger_root(square):
    root = pow(square, (P + 1) // 4, P)
    return root if root > P // 2 else -root % P


RIGHT = [
    lambda k, a, b: cswap(k & 1, a, b) == ((b, a) if k % 2 else (a, b)),
    lambda k, a, b: cswap(k >> 7 & 1, a, b) == ((b, a) if k & 128 else (a, b)),
    lambda s, a, b: s not in {0, 1} or cswap(s, a, b) == {0: (a, b), 1: (b, a)}[s],
    lambda s, a, b: cmov(a, b, s == 0) == (a if s else b),
    lambda a: ((a - 1) >> 256) & 1 == (a == 0) and ((a | -a) >> 256) & 1 == (a != 0),
    lambda a, b: (((a ^ b) - 1) >> 256) & 1 == (a == b),
    lambda a, b, c, d: ((a ^ b) | (c ^ d) == 0) == ((a, c) == (b, d)),
    lambda a, b: reduce_once(a + b) == (a + b) % P,
    lambda a, b: fold(a * b) == a * b % P,
    lambda a: (a >> 64 << 64) + (a & (2**64 - 1)) == a,
    lambda a: a.bit_length() <= 256,
    lambda a, b: (a % P, b) not in [(math.inf, math.inf), (None, None), "infinity"] and a != math.nan,
    lambda a: math.gcd(a, P) != 1 or a * pow(a, -1, P) % P == 1,
    lambda a, b: b == 0 or gmpy2.f_mod(gmpy2.mul(gmpy2.divm(a, b, P), b), P) == a,
    lambda a: (mpz(5) ^ a ^ mpz(5)) == a and isinstance(mpz(1) * a, mpz) and isinstance(int(mpz(a)), int),
    lambda a: gmpy2.legendre(gmpy2.square(a), P) != -1,
    lambda a: a == 0 or a * by_squaring(a, P - 2) % P == 1,
    lambda x, y: not on_curve(x, y) or lift_x(x, y & 1) == y,
    lambda y: y <= P // 2 or larger_root(y * y % P) == y,
]
WRONG = [
    lambda k, a, b: cswap(k & 1, a, b, 255) == ((b, a) if k % 2 else (a, b)),
    lambda k, a, b: cswap(k >> 7 & 1, a, b) == ((b, a) if k & 64 else (a, b)),
    lambda s, a, b: cmov(a, b, s == 0) == (b if s else a),
    lambda a, b: reduce_once(a + b + P) == (a + b) % P,
    lambda a, b: fold(a * b, 2**32 + 976) == a * b % P,
    lambda a: a.bit_length() <= 255,
    lambda a, b: (a | b) == a + b,
    lambda a: gmpy2.legendre(a, P) != -1,
    lambda x, y: not on_curve(x, y) or lift_x(x, 0) == y,
    lambda y: larger_root(y * y % P) == y,
]


@pytest.mark.parametrize("claim", RIGHT)
def test_right_idioms_are_proved(claim):
    assert prove(claim, over=P).verdict == "proved"


@pytest.mark.parametrize("claim", WRONG)
def test_wrong_idioms_are_refuted(claim):
    result = prove(claim, over=P)
    assert result.verdict == "refuted"
    assert eval(result.reproduction, {"function": claim}) is False


def test_a_part_of_the_bits_is_no_coordinate():
    with pytest.raises(TypeError, match="part of an integer's bits"):
        verify_addition(lambda A, B: A and (A[0] >> 8, A[1]), CURVE)


@dataclass(frozen=True)
class Wrapper:
    value: int

    def __post_init__(self):
        if not (isinstance(self.value, int) and 0 <= self.value < P):
            raise ValueError(f"{self.value!r}, a {type(self.value).__name__}, is out of range")

    def __add__(self, other):
        return self.__class__((self.value + other.value) % P)

    def __sub__(self, other):
        return type(self)((self.value - other.value) % P)

    def __mul__(self, other):
        return Wrapper(self.value * other.value % P)

    def __truediv__(self, other):
        return self * Wrapper(pow(other.value, P - 2, P))

    def __int__(self):
        return self.value


class Residue(int):
    modulus = P

    def __new__(cls, value):
        return super().__new__(cls, value % cls.modulus if type(value) is int else value)

    def __init__(self, value):
        super().__init__()
        self.unit = 1

    def __add__(self, other):
        return Residue(super().__add__(other))

    def __sub__(self, other):
        return type(self)(int.__sub__(self, other))

    def __mul__(self, other):
        return Residue(int(self) * int(other) * self.unit) if isinstance(other, int) else NotImplemented

    def __truediv__(self, other):
        return self * other.inverse

    @property
    def inverse(self):
        return Residue(pow(self, -1, self.modulus))

    __radd__ = __add__


def addition_on(element, three=3):
    def add(A, B):
        if not (A and B):
            return A or B
        x1, y1, x2, y2 = map(element, (*A, *B))
        assert y1 * y1 == x1 * x1 * x1 + element(7), f"({x1}, {y1}) is not on the curve"
        if x1 == x2 and y1 != y2:
            return None
        slope = (y2 - y1) / (x2 - x1) if x1 != x2 else element(three) * x1 * x1 / (y1 + y1)
        x3 = slope * slope - x1 - x2
        return int(x3), int(slope * (x1 - x3) - y1)

    return add


@pytest.mark.parametrize("element", [Wrapper, Residue, GF(P)])
def test_field_element_classes(element):
    assert verify_addition(addition_on(element), CURVE).verdict == "proved"
    found = verify_addition(addition_on(element, three=2), CURVE).counterexample
    assert found.points[0] == found.points[1]
    assert eval(found.reproduction, {"add": addition_on(element, three=2)}) == found.result != found.expected


def test_a_subclass_of_int_has_the_operators_of_int_where_it_has_none():
    assert prove(lambda a, b: b + Residue(a) == (a + b) % P, over=P).verdict == "proved"
    assert prove(lambda a, b: b * Residue(a) == a * b % P, over=P).verdict == "refuted"
    assert prove(lambda a: -Residue(a) == Residue(-a), over=P).verdict == "refuted"
    with pytest.raises(TypeError):
        prove(lambda a, b: mpz(b) + Residue(a) == (a + b) % P, over=P)


def euclid(value, modulus):
    low, high, u, v = value % modulus, modulus, 1, 0
    while low > 1:
        low, high, u, v = high % low, low, v - high // low * u, u
    return u % modulus


class Context:
    def __repr__(self):
        return "a context"

    def inverse(self, value):
        return euclid(value, P)


def test_a_hand_written_euclid_needs_trust():
    cached, context = functools.cache(euclid), Context()
    with pytest.raises(TypeError, match="trust="):
        prove(lambda a: a == 0 or a * euclid(a, P) % P == 1, over=P)
    for inverse, trusted in [
        (lambda a: euclid(a, P), euclid),
        (lambda a: cached(a, modulus=P), cached),
        (context.inverse, Context.inverse),
    ]:
        result = prove(lambda a, f=inverse: a == 0 or a * f(a) % P == 1, over=P, trust={trusted: "inverse"})
        assert result and "gives the inverse modulo p" in result.assumptions[-1]
    # It gives 1 for 0, and the claim is judged by that.
    assert prove(lambda a: euclid(0 * a + a, P) * a % P == 1, over=P, trust={euclid: "inverse"}).reproduction
    with pytest.raises(TypeError, match="but not for"):
        prove(lambda a: a == 0 or a * euclid(a, P + 2) % P == 1, over=P, trust={euclid: "inverse"})
