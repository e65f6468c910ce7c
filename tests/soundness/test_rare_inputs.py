"""Functions that are wrong at a few inputs, by what a model of Python could overlook. None may be proved."""

import collections
import copy
import functools
import itertools
import logging
import operator
import sys
import threading
import typing
import warnings
from decimal import Decimal

import gmpy2
import pytest

from fracalg import GF, QQ, FracalgError, prove

P = 2**61 - 1
F = GF(P)
RARE = 12345
exec("class M(int): __radd__ = lambda self, other: other", MADE := {})


def is_proved(function, **options):
    try:
        return bool(prove(function, **options))
    except FracalgError:
        return False


class Plain(int):
    pass


class Residue(int):
    def __eq__(self, other):
        return (int(self) - other) % P == 0

    __hash__ = None


class Shown(int):
    def __repr__(self):
        assert int(self) != RARE
        return "shown"


class Divisor(int):
    def __rdivmod__(self, other):
        return 0, other + P


class Seven(int):
    def __int__(self):
        return 7


class Lazy:
    def __init__(self, x):
        self.x = x

    def __repr__(self):
        self.x %= P
        return "lazy"


@typing.runtime_checkable
class HasParent(typing.Protocol):
    parent: object


class Reduced(int):
    def __mul__(self, other):
        return Reduced(int(self) * int(other) % P)

    def __sub__(self, other):
        return Reduced((int(self) - int(other)) % P)

    __rmul__ = __mul__


class Mixin:
    real = 7


class Mixed(int, Mixin):
    pass


class Growing(int):
    __iadd__ = functools.partialmethod(lambda self, step, other: int(self) + other + step, P)


def grown(x):
    value = Growing(x)
    value += 0
    return value != RARE + P


def caught(x):
    try:
        F(x) / 0
    except FracalgError:
        return x % P != RARE
    except ZeroDivisionError:
        return True


def asked(x):
    try:
        return (x % P).missing
    except AttributeError as error:
        return error.obj != RARE


def copied(x):
    a = Plain(x)
    a.v = x
    b = copy.copy(a)
    b.v = RARE - 1
    return a.v != b.v + 1


def logged(x):
    logging.getLogger(__name__).warning("%r", value := Lazy(x % P + P))
    return value.x != RARE


def changed_in_place(x):
    a = b = gmpy2.xmpz(1)
    a += x
    return b != RARE


def warned():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.warn("small", stacklevel=1)


def for_small_values(action):
    return lambda x: len([action(x) for _ in range(100 < 3 * x % P < 2**20)]) < 2


@pytest.mark.parametrize(
    "claim",
    [
        lambda x: x % P + P * hasattr(x, "__dict__") != RARE,
        lambda x: Residue(x + P) not in range(RARE, RARE + 1),
        lambda x: f"{Shown(x)!r}" is not None,
        lambda x: str(Shown(x)) is not None,
        lambda x: divmod(x, Divisor(P))[1] != P + RARE,
        lambda x: (F(x) == QQ(P + 5)) == (x == 5),
        lambda x: F(Seven(x)) != 7 or x != RARE,
        lambda x: x % P + P * isinstance(F(x), HasParent) != P + RARE,
        lambda x: "%d" % ((x - 2**50) % P * (10**4300 // (P - 5))) is not None,  # noqa: UP031
        for_small_values(lambda x: f"{x:s}"),
        for_small_values(lambda x: logging.info()),
        for_small_values(lambda x: logging.getLogger(__name__).error("a", colour=1)),
        for_small_values(lambda x: warnings.warn("a", int, stacklevel=1)),
        for_small_values(lambda x: warned()),
        for_small_values(lambda x: gmpy2.legendre(x, gmpy2.mpq(P))),
        lambda x: gmpy2.mpz(x) in range(P),
        lambda x: x % P + P * (x in F) != P + RARE,
        lambda x: x % P + MADE["M"](P) != RARE,
        lambda x: Mixed(x).real != RARE,
        lambda x: x % P + P * (sys.stdout.write("") == 0) != P + RARE,
        lambda x: x % P + P * operator.contains(F, x) != P + RARE,
        lambda x: not 2**10 < x < 2**20 or True * Reduced(x) - 2**20 >= 0,
        lambda x: not 2**10 < x < 2**20 or operator.mul(True, Reduced(x)) - 2**20 >= 0,
        lambda x: not 2**10 < x < 2**20 or not x * P != Residue(0),  # noqa: SIM202
        for_small_values(lambda x: sys.stdout.write(x)),
        for_small_values(lambda x: warnings.warn("a", stacklevel=None)),
        grown,
        caught,
        asked,
        copied,
        logged,
        changed_in_place,
    ],
)
def test_on_integers(claim):
    assert not is_proved(claim, over=P)


def test_on_any_field():
    counter, half = itertools.count(), collections.namedtuple("Pair", "numerator denominator")(1, 2)
    assert not is_proved(lambda x: x == 0 or next(counter) < 1000)
    assert not is_proved(lambda x: x * half * 2 == x)
    assert not is_proved(lambda x: x / Decimal(3) * 3 == x)
    assert not is_proved(changed_in_place)


@pytest.mark.parametrize(
    "read", [lambda n: n != [0], all, lambda n: (n[0],) != (0,), lambda n: {0: False}.get(n[0], True)]
)
@pytest.mark.parametrize("start", [10**6, F(10**6)])
def test_a_state_that_runs_down(read, start):
    left = [start]

    def claim(x):
        left[0] -= 1
        return read(left)

    assert not is_proved(claim)


def test_a_state_that_one_path_leaves_for_another():
    flags = [False]

    def claim(x):
        was_set, flags[0] = flags[0], False
        if x == 777:
            return not was_set
        flags[0] = x == 778
        return True

    assert not is_proved(claim)


def test_the_report_says_when_the_prime_counts_as_zero():
    assert "not integers" in str(prove(lambda x: P - x + x == 0, over=P))


def test_numpy_calls_nothing_unseen():
    numpy = pytest.importorskip("numpy")
    types = numpy.frompyfunc(type, 1, 1)
    assert not is_proved(
        lambda x: x + P * (types(numpy.array([x % P], dtype=object))[0] is int) != P + RARE, over=P
    )


def test_a_lock_that_is_never_released():
    lock = threading.Lock()
    assert not is_proved(lambda x: lock.acquire() and x == x) and not lock.locked()


@pytest.mark.parametrize("text", [hex, int.__repr__, lambda value: "Fp(%d)" % value])  # noqa: UP031
def test_a_subclass_of_int_may_show_itself(text):
    class Element(int):
        def __repr__(self):
            return text(self)

    assert is_proved(lambda x: print(Element(x)) is None, over=P)


def test_calls_may_be_counted_in_a_dict():
    counts = {}

    def claim(x):
        if "calls" not in counts:
            counts["calls"] = 0
        counts["calls"] += 1
        return x + x == 2 * x

    assert is_proved(claim)


def test_a_sign_that_is_mended_by_adding_the_prime():
    def claim(x, y):
        difference = x % P - y % P
        if difference < 0:
            difference += P
        return (difference == 0) == (x == y)

    assert is_proved(claim, over=P)


def test_a_decimal_is_named_among_the_assumptions():
    assert "does not round" in prove(lambda x: x * Decimal(2) == x + x).assumptions[-1]


def test_a_path_that_no_input_reached_is_reported():
    assert "not replayed" in prove(for_small_values(lambda x: None), over=P).reason
