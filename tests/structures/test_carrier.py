import math
import operator
import random
from fractions import Fraction

import pytest

from fracalg.errors import InputError, OperandError
from fracalg.kernel import HornerForm
from fracalg.prover import Carrier

TROPICAL = Carrier(lambda n: 0 if n else math.inf, min, operator.add)


def test_values_agree_with_the_expression_as_written():
    draw = random.Random(0)

    def expression(depth):
        if not depth:
            return draw.choice("wxyz023")
        left, right = expression(depth - 1), expression(draw.randrange(depth))
        return draw.choice([f"({left} + {right})", f"({left} - {right})", f"{left}*{right}", f"({left})**2"])

    for _ in range(150):
        text, point = expression(4), {name: Fraction(draw.randint(-9, 9), 7) for name in "wxyz"}
        assert Carrier(Fraction, over="ring").evaluate(text, point) == eval(text, {}, point)


def test_a_semiring_without_subtraction():
    assert TROPICAL.evaluate("(x + y)^2 z + 3 y", {"x": 1, "y": 20, "z": 5}) == min(2 * min(1, 20) + 5, 20)
    assert TROPICAL.evaluate("0 x", {}) == math.inf
    assert TROPICAL.evaluate(HornerForm("x^(10^20)"), {"x": 3}) == 3 * 10**20


@pytest.mark.parametrize(
    ("is_zero", "left"),
    [
        (lambda c: c == 0, "x^4 + y^4"),
        (lambda c: None, "x^4 + 4*x^3*y + 6*x^2*y^2 + 4*x*y^3 + y^4"),
        (lambda c: False, "x^4 + 4*x^3*y + 6*x^2*y^2 + 4*x*y^3 + y^4"),
    ],
)
def test_the_zero_test_changes_the_form_and_never_the_value(is_zero, left):
    bits = Carrier(lambda n: n % 2, operator.xor, operator.and_, is_zero)
    assert str(bits.normal_form("(x + y)^4")) == left
    assert [bits.evaluate("(x + y)^4", {"x": x, "y": y}) for x in (0, 1) for y in (0, 1)] == [0, 1, 1, 0]


def test_words_keep_their_order():
    texts = Carrier(lambda one: "", multiply=operator.add, over="monoid")
    assert str(texts.normal_form("(x y)^2 y 1")) == "x*y*x*y^2"
    assert texts.evaluate("(x y)^2 y 1", {"x": "a", "y": "bc"}) == "abcabcbc"
    assert texts.evaluate("x^0", {}) == ""


def test_a_long_sum_is_not_deep():
    names = {f"x{number}": number for number in range(2000)}
    assert Carrier(int).evaluate(" + ".join(names), names) == sum(range(2000))


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: TROPICAL.evaluate("x - y", {}), InputError, "no subtraction"),
        (lambda: TROPICAL.evaluate(HornerForm("x - y"), {}), InputError, "no subtraction"),
        (lambda: TROPICAL.evaluate("x + y", {"x": 1}), InputError, "y needs a value"),
        (lambda: TROPICAL.evaluate("x", [1]), OperandError, "mapping"),
        (lambda: TROPICAL.evaluate(3, {}), OperandError, "expected text"),
        (lambda: Carrier(0), OperandError, "functions"),
        (lambda: Carrier(int, over="field"), InputError, "ring, a semiring or a monoid"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()
