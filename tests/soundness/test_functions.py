"""Python functions that are wrong on numbers, and once looked right on symbols."""

import numbers
import pickle
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import pytest

from fracalg import ZZ, check, prove
from fracalg.curves import (
    Coordinates,
    TwistedEdwards,
    Weierstrass,
    verify_addition,
    verify_doubling,
    verify_group_law,
)
from fracalg.errors import InputError, OperandError

P = 43
CURVE = Weierstrass(a6=7, characteristic=P)
INTEGERS = (int, numbers.Integral)


@pytest.mark.parametrize(
    "claim",
    [lambda x: x * Fraction(1, 2) % 7 == x * 4 % 7, lambda x: (x + Decimal("0.5")) % 7 == (x + 4) % 7],
)
def test_a_fraction_is_no_inverse_among_integers(claim):
    assert not claim(1)
    with pytest.raises(OperandError, match="needs pow"):
        prove(claim, over=7)


@pytest.mark.parametrize("over", ["ring", "semiring"])
@pytest.mark.parametrize("claim", [lambda x: x == 0 or x * (1 / x) == 1, lambda x: x == 0 or x**-1 * x == 1])
def test_a_guard_brings_no_division_into_a_ring(claim, over):
    with pytest.raises(InputError, match="no division"):
        prove(claim, over=over)


def by_pattern(x):
    match x:
        case int():
            return False
    return True


@pytest.mark.parametrize(
    "claim",
    [
        lambda x: not isinstance(x, int),
        lambda x: not isinstance(x + 1, float | int),
        lambda x: not isinstance(x, numbers.Number),
        lambda x: not isinstance(x, INTEGERS),
        lambda x: type(x) is not int,
        lambda x: str(x) != "0",
        lambda x: f"{x}" not in ("0", "1"),
        by_pattern,
    ],
)
def test_a_symbol_does_not_pass_for_something_other_than_a_number(claim):
    assert not claim(0)
    with pytest.raises(OperandError, match="line"):
        prove(claim)


def test_a_symbol_may_be_printed_and_told_from_a_container(capsys):
    assert prove(lambda x: print(x) is None and not isinstance(x, list | tuple) and x * Fraction(2) == x + x)
    assert capsys.readouterr().out.startswith("x\n")


class Pair(NamedTuple):
    x: object
    curve: object = CURVE


@dataclass
class Point:
    x: object
    curve: object = CURVE

    @property
    def abscissa(self):
        return self.x

    @property
    def model(self):
        return self.curve

    def __getitem__(self, place):
        return (self.x, self.curve)[place]


@dataclass(slots=True)
class Slotted:
    x: object
    curve: object = CURVE


@pytest.mark.parametrize(
    ("make", "same"),
    [
        (lambda x: (x,), lambda p, q: p[0] is q[0]),
        (lambda x: [[1, x]], lambda p, q, at=-1: p[0][at] is q[0][at]),
        (lambda x: {"x": x}, lambda p, q: p["x"] is q["x"]),
        (lambda x: (x,), lambda p, q: id(p[0]) == id(q[0])),
        (lambda x: (x,), lambda p, q: type(p[0]) is int),
        (lambda x: x, lambda p, q: 1 + p + 1 is 2 - -q),
        *((make, lambda p, q: p.x is q.x) for make in (Pair, Point, Slotted)),
        (Point, lambda p, q: p.abscissa is q.abscissa),
        (Point, lambda p, q: p[0] is q[0]),
        (Point, lambda p, q: p.__getitem__(0) is q.__getitem__(0)),
    ],
)
def test_coordinates_are_not_compared_as_objects(make, same):
    assert same(make(1), make(1))
    with pytest.raises(OperandError, match=r"`is`|its type"):
        prove(lambda x, y: not same(make(x), make(y)))


@pytest.mark.parametrize(
    ("make", "holds"),
    [
        *((make, lambda p, q: p.curve is q.curve and p.x is not None) for make in (Pair, Point, Slotted)),
        (Point, lambda p, q: p.model is q.model and p.abscissa is not None and p.x is not CURVE),
        (Point, lambda p, q: p[1] is q[1] and type(p) is type(q) and p is not q),
        (Pair, lambda p, q: p[1] is q[1] and p[0] is not q[1]),
    ],
)
def test_other_objects_may_be_compared_as_objects(make, holds):
    assert prove(lambda x, y: holds(make(x), make(y)))


def test_the_certificate_excludes_what_a_division_on_a_branch_excludes():
    result = prove(lambda x: x == 0 or 1 / (6 * x) != 0)
    assert result.excluded_characteristics == (2, 3)
    assert result.rechecked() == result
    assert check(result.certificate)[0].excluded_characteristics == (2, 3)


def test_a_symbol_is_not_pickled():
    with pytest.raises(OperandError, match="dumps cannot run on symbols"):
        prove(lambda x: pickle.loads(pickle.dumps(x)) == x)


def addition(after_infinity=lambda x, y: (x, y), of_one_object=None):
    def add(first, second):
        if first is None or second is None:
            return first or (second and after_infinity(*second))
        if of_one_object and first is second:
            return of_one_object
        (x1, y1), (x2, y2) = first, second
        if x1 == x2 and (y1 + y2) % P == 0:
            return None
        slope = 3 * x1 * x1 * pow(2 * y1, -1, P) if x1 == x2 else (y2 - y1) * pow(x2 - x1, -1, P)
        x3 = (slope * slope - x1 - x2) % P
        return x3, (slope * (x1 - x3) - y1) % P

    return add


def test_code_on_integers_does_not_divide():
    assert verify_addition(addition(), CURVE)
    with pytest.raises(OperandError, match="integers modulo p"):
        verify_addition(addition(lambda x, y: (x, y * 3 / 3)), CURVE)


def test_an_unreduced_result_is_reported_and_is_no_argument_again():
    unreduced = addition(lambda x, y: (x, y + P))
    assert "outside range(p)" in str(result := verify_addition(unreduced, CURVE)) and result
    assert "outside range(p)" not in str(verify_addition(addition(), CURVE))
    with pytest.raises(OperandError, match="needs % p"):
        verify_group_law(CURVE, unreduced, laws="closure")


def test_the_group_law_covers_one_object_given_twice():
    assert verify_group_law(CURVE, addition(), laws="closure")
    assert verify_group_law(CURVE, addition(of_one_object=(2, 12)), laws="closure").verdict == "refuted"


@pytest.mark.parametrize("texts", [{"infinity": "Z = 0", "valid": "Z = 0"}, {"infinity": "0 = 0"}])
def test_coordinates_with_no_finite_point_prove_nothing(texts):
    coordinates = Coordinates("X Y Z", x="X/Z", y="Y/Z", **texts)
    assert verify_doubling(lambda point: point, CURVE, coordinates).verdict == "vacuous"


def test_assumptions_under_which_no_sum_exists():
    assume = "1 + (((d x1) x2) y1) y2 = 0"
    assert (
        verify_addition(lambda first, _: first, TwistedEdwards("a", "d"), assume=assume).verdict == "vacuous"
    )


@pytest.mark.parametrize("claim", [lambda x, y: x == y, lambda x, y: 1 / x == 1 / y if x == y else False])
def test_a_hypothesis_that_answers_a_comparison_is_not_called_unused(claim):
    assert prove(claim, ["x - y = 0", "z = 1"]).unused_hypotheses == (1,)
    assert prove(claim, ["z = 1"]).verdict == "refuted"


def test_a_wrong_shape_is_not_blamed_on_the_symbols():
    with pytest.raises(OperandError, match=r"^the function must return \(X, Y, Z\), but returned 3$"):
        verify_addition(lambda first, second: 3, CURVE, "jacobian")


def test_a_polynomial_is_no_function_to_prove():
    with pytest.raises(OperandError, match="a goal is text"):
        prove(ZZ["x"]("x"))


def test_a_hypothesis_that_settles_a_divisor_on_a_branch_is_not_called_unused():
    result = prove(lambda x, y, z: z == 0 or x / x == 1, ["x y = 1", "w = 1"])
    assert result and not result.conditions and result.unused_hypotheses == (1,)
