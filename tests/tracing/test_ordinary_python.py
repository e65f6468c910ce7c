"""Right claims, written with what a Python programmer has at hand."""

import collections
import contextlib
import dataclasses
import functools
import logging
import operator
import sys
import threading
import types
import typing
import warnings

import pytest

from fracalg import prove

T = typing.TypeVar("T")
LOCK = threading.Lock()


@dataclasses.dataclass(frozen=True, slots=True)
class Vector:
    x: object
    y: object


class Box(typing.Generic[T]):
    def __init__(self, value):
        super().__init__()
        self.value = value

    @functools.cached_property
    def square(self):
        return self.value**2


@functools.singledispatch
def doubled(value):
    return value + value


@doubled.register
def _(value: Vector):
    return Vector(doubled(value.x), doubled(value.y))


def by_pattern(x):
    match x, Vector(x, 1):
        case Vector() | [_], _:
            return False
        case _, Vector(first, 1):
            return first == x


def by_text(x):
    exec("y = x * x", scope := {"x": x})
    return scope["y"] == eval("x**2")


def talkative(x):
    with LOCK, contextlib.suppress(ZeroDivisionError), warnings.catch_warnings(action="ignore"):
        warnings.warn(f"at {x}", stacklevel=1)
        logging.getLogger(__name__).error("at %s", x)
        sys.stdout.write(f"at {x}\n")
        return x / x == 1
    return x == 0


@pytest.mark.parametrize("over", ["field", 43])
@pytest.mark.parametrize(
    "claim",
    [
        by_pattern,
        by_text,
        talkative,
        lambda x: Box[int](x).square == x * x,
        lambda x: doubled(Vector(x, 1)) == Vector(2 * x, 2),
        lambda x: dataclasses.astuple(dataclasses.replace(Vector(x, 1), y=x)) == (x, x),
        lambda x: collections.ChainMap({0: x})[0] == collections.UserList([x])[0] == x,
        lambda x: types.MappingProxyType({0: x})[0] == x and not hasattr(x, "__len__"),
        lambda x: operator.methodcaller("pop", 0)([x, 1]) == x + 0,
        lambda x: type("Kind", (Box,), {})(x).value == x,
    ],
)
def test_ordinary_code_is_proved(claim, over):
    assert prove(claim, over=over).verdict == "proved"


def test_an_array_of_objects_keeps_its_elements():
    numpy = pytest.importorskip("numpy")

    def corner(x, y, kind):
        matrix = numpy.array([[x, y], [y, x]], dtype=kind)
        return (matrix @ matrix)[0, 0]

    assert prove(lambda x, y: corner(x, y, object) == x * x + y * y)
    with pytest.raises(TypeError, match="array cannot run on symbols"):
        prove(lambda x, y: corner(x, y, None) == x * x + y * y)


def test_sympy_may_compute_a_constant():
    sympy = pytest.importorskip("sympy")
    assert prove(lambda x: (x + 1) ** 9 == sum(x**k * sympy.binomial(9, k) for k in range(10)))
    with pytest.raises((TypeError, ValueError)):
        prove(lambda x: x * sympy.randprime(2, 10**6) != x + x or x == 0)
