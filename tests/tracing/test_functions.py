import contextlib
import copy
import dataclasses
import fractions
import functools
import itertools
import math
import random
import sys
from decimal import Decimal

import pytest
from flint import fmpq, fmpz
from gmpy2 import mpq, mpz

from fracalg import GF, QQ, ZZ, FracalgError, check, limits, prove

P = 2**255 - 19


def verdict(function, **options):
    result = prove(function, **options)
    if result:
        assert [theorem.statement.goal for theorem in check(result.certificate)] == [result.statement.goal]
    return result.verdict


def conditions(function, **options):
    result = prove(function, **options)
    assert result.verdict == "proved"
    return sorted(map(str, result.conditions))


def test_straight_code_gives_the_statement_that_text_gives():
    result = prove(lambda x, y: (x + y) ** 2 == x * x + 2 * x * y + y * y)
    assert result
    assert result.statement == prove("(x + y)^2 = x x + 2 x y + y y").statement


def test_a_false_function_is_refuted_at_a_point_where_it_returns_false():
    def claim(x, y):
        return (x + y) ** 2 == x**2 + y**2

    found = prove(claim).counterexample
    assert claim(*(fractions.Fraction(str(found[name])) for name in "xy")) is False


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (lambda x, y: x * y != 0 or x == 0 or y == 0, "proved"),
        (lambda x, y: x * y != 0 or x == 0, "refuted"),
        (lambda x: (x * x == x) == (x in [0, 1]), "proved"),
        (lambda x: (x * x == x) == (x in [0]), "refuted"),
        (lambda x: bool(x) == (x != 0), "proved"),
        (lambda x: bool(x), "refuted"),
        (lambda x: not x, "refuted"),
        (lambda x: (x == 0) * x == 0, "proved"),
        (lambda x: int(x == 1) + int(x == 0) < 2, "proved"),
        (lambda x, y: (x == y) is True, "refuted"),
        (lambda x, y: (x == 0) & (y == 0), "refuted"),
        (lambda x, y: (x, y) != (y, x) or x - y == 0, "proved"),
        (lambda x: sum([x, x]) == math.prod([2, x]), "proved"),
        (lambda x: x is not None and x != "x", "proved"),
        (lambda x: x == x, "proved"),
        (lambda: False, "refuted"),
        (lambda x, /, *, y, n=3: (x * y) ** n == x**n * y**n, "proved"),
        (lambda x: x * fractions.Fraction(3, 4) == QQ(1, 4) * x + x * Decimal("0.5"), "proved"),
    ],
)
def test_verdicts(function, expected):
    assert verdict(function) == expected


@pytest.mark.parametrize(
    "three", [QQ(3), ZZ(3), fractions.Fraction(3), Decimal(3), mpz(3), mpq(3), fmpz(3), fmpq(3)]
)
def test_a_constant_on_the_left_does_not_answer_for_the_symbol(three):
    assert prove(lambda x: three != x).counterexample["x"] == 3
    assert verdict(lambda x: three * x - three == 3 * x - 3) == "proved"


def test_classes_and_copies():
    @dataclasses.dataclass
    class Complex:
        re: object
        im: object

        def __mul__(self, other):
            return Complex(self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re)

    assert (
        verdict(lambda a, b, c: Complex(a, b) * Complex(c, a) == copy.deepcopy(Complex(c, a) * Complex(a, b)))
        == "proved"
    )
    assert verdict(lambda a, b: Complex(a, b) * Complex(a, b) != Complex(0, 2)) == "refuted"


def test_assumptions_and_structures():
    assert verdict(lambda x, y, z: x == z, assume=["x y = 1", "y z = 1"]) == "proved"
    assert verdict(lambda x, y: x == 0 or y == -1, assume="x(y + 1) = 0") == "proved"
    assert verdict(lambda x: x == 5, assume=["x = 0", "x = 1"]) == "vacuous"
    assert verdict(lambda x, y: (x + y) ** 5 == x**5 + y**5, over=5) == "proved"
    assert verdict(lambda x: GF(5)(3) * x == -2 * x, over=5) == "proved"
    assert verdict(lambda x: GF(5)(3) != x, over=5) == "refuted"
    assert verdict(lambda x: x**5 == x, over=5) == "refuted"
    assert verdict(lambda x, y: x * y != 0 or x == 0 or y == 0, over="ring") != "proved"


@pytest.mark.parametrize("over", ["ring", "semiring", "monoid"])
def test_other_structures_get_the_statement_as_it_is_written(over):
    result, written = prove(lambda x, y: x * y == y * x, over=over), prove("x y = y x", over=over)
    assert (result.statement, result.verdict) == (written.statement, written.verdict)


def test_a_path_that_is_wrongly_dropped_is_not_proved(monkeypatch):
    monkeypatch.setattr(
        "fracalg.prover.tracing.paths.are_contradictory", lambda facts, *_: facts[-1].op == "="
    )
    assert verdict(lambda x, y: x != 0 or y == 1) == "unknown"


def test_a_path_that_exists_in_one_characteristic_excludes_it():
    assert prove(lambda x: x + x != 0 or x == 0).excluded_characteristics == (2,)
    assert prove(lambda x: x == 0 or x / 3 * 3 == x).excluded_characteristics == (3,)


def test_a_division_counts_even_if_its_value_is_unused():
    assert conditions(lambda x: [1 / x, True][1]) == ["x"]
    assert conditions(lambda x, y: x == 0 or [y**-2, True][1]) == ["y"]
    assert conditions(lambda x, y: x / x == 1 and y / y == 1) == ["x", "y"]


def test_divisions_do_not_count_as_depth():
    with limits.using(trace_depth=3):
        found = conditions(
            lambda x: sum(1 / (x + k) - 1 / (x + k + 1) for k in range(9)) == 1 / x - 1 / (x + 9)
        )
    assert len(found) == 10


def test_a_refutation_shows_the_failing_path_alone():
    result = prove(lambda x, y: x == 0 or 1 / (x - y) == 1 / (y - x))
    assert (sorted(result.counterexample), len(result.counterexample.sides)) == (["x", "y"], 1)
    assert result.rechecked().verdict == "refuted"


def test_a_guarded_division_needs_no_condition_and_hides_no_path():
    assert conditions(lambda x: x == 0 or 1 / x * x == 1) == []
    assert conditions(lambda x, y: x * y == 0 or 1 / x * x == 1) == []
    assert prove(lambda x: x != 0 and 1 / x * x == 1).counterexample["x"] == 0
    assert verdict(lambda x, y: x != 0 and 1 / (x * y) != 0) == "refuted"


def test_a_division_that_is_always_by_zero():
    assert verdict(lambda x: 1 / (x - x) == 0) == "vacuous"
    assert verdict(lambda x: 1 / (0 * x) == 0) == "vacuous"
    for function in (lambda x: x != 0 or 1 / x == 7, lambda x, y: x != 0 or 1 / (x * y) != 0):
        result = prove(function)
        assert result.verdict == "refuted"
        assert "ZeroDivisionError" in result.reason


def test_a_caught_division_is_a_branch():
    def inverse(x):
        try:
            return 1 / x
        except ZeroDivisionError:
            return 0

    assert conditions(lambda x: x * inverse(x) * x == x) == []
    assert prove(lambda x: x * inverse(x) == 1).counterexample["x"] == 0


@pytest.mark.parametrize("error", [ValueError("no"), AssertionError(), SystemExit(0), StopIteration()])
def test_a_path_that_raises_is_refuted_unless_it_is_impossible(error):
    def claim(x):
        if x == 3:
            raise error
        return True

    result = prove(claim)
    assert (result.verdict, result.counterexample["x"]) == ("refuted", 3)
    assert type(error).__name__ in result.reason
    assert f"x = 3 (test_functions.py, line {claim.__code__.co_firstlineno + 1})" in result.reason
    assert verdict(claim, assume="x^2 = 3 x + 1") == "proved"


REFUSED = [
    (lambda x: x < 1, "no order"),
    (lambda x: max(x, 1) == 1, "no order"),
    (lambda x: abs(x) == x, "no order"),
    (lambda x: 0.5 * x == x / 2, "float"),
    (lambda x: x != 0.5, "float"),
    (lambda x: math.sqrt(x) == 1, "float"),
    (lambda x: x**0.5 == 1, "exponent"),
    (lambda x: 2**x == 1, "exponent"),
    (lambda x: x ^ 2 == 1, r"\*\*"),
    (lambda x: int(x) == 0, "integer value"),
    (lambda x: len(range(x)) == 0, "integer value"),
    (lambda x: x not in {0, 1}, "key"),
    (lambda x, y: len({x, y}) == 2, "key"),
    (lambda x: functools.cache(bool)(x), "key"),
    (lambda x: x // 2 == 0, "remainder"),
    (lambda x: x % 2 == 0, "remainder"),
    (lambda x: not hasattr(x, "numerator"), "numerator"),
    # From Python 3.14 on, Fraction asks its argument for a ratio.
    (lambda x: fractions.Fraction(x) == 0, "(cannot run on symbols|no .as_integer_ratio)"),
    (lambda x: x != GF(7)(1), "not an exact number"),
    (lambda x, y: x is not y, "`is`"),
    (lambda x, y: x + 0 is not y, "`is`"),
    (lambda x, y: id(x) != id(y), "`is`"),
]


@pytest.mark.parametrize(("function", "message"), REFUSED)
def test_what_has_no_meaning_is_refused_even_if_the_function_catches_it(function, message):
    def swallowing(x, y):
        with contextlib.suppress(BaseException):
            function(*(x, y)[: function.__code__.co_argcount])
        return True

    for claim in (function, swallowing):
        with pytest.raises(TypeError, match=rf"\.py, line \d+: .*{message}") as raised:
            prove(claim)
        assert isinstance(raised.value, FracalgError)


def test_an_impossible_path_may_do_anything():
    assert verdict(lambda x: (x + 1) - x == 1 or x < 0.5) == "proved"


def test_catching_everything_does_not_hide_a_branch():
    def claim(x):
        while True:
            try:
                return x != 7
            except BaseException:
                pass

    assert prove(claim).counterexample["x"] == 7


def spins(x):
    while True:
        pass


def spins_on_one_line(x):
    while True: pass  # fmt: skip  # noqa: E701


def divides(x):
    while True:
        x = 1 / (x + 1)


def grows(x):
    while True:
        x = x + 1


def counts_down(x):
    while x != 0:
        x = x - 1
    return True


def resists(x):
    while True:
        try:
            spins(x)
        except BaseException:
            continue


def recurses(x):
    return recurses(x)


@pytest.mark.parametrize(
    "function", [spins, spins_on_one_line, grows, divides, counts_down, resists, recurses]
)
def test_a_loop_with_no_end_is_reported(function):
    tracer = sys.gettrace()
    with limits.using(trace_lines=20_000, trace_depth=20):
        result = prove(function)
    assert result.verdict == "unknown"
    assert "may not end" in result.reason
    assert "test_functions.py, line" in result.reason
    assert sys.gettrace() is tracer


def test_the_timeout_stops_a_loop():
    with limits.using(trace_lines=10**12):
        assert "time limit of 0.05 s ran out while running the function" in prove(spins, timeout=0.05).reason


def test_pruning_ends_a_loop_that_the_assumptions_bound():
    assert verdict(counts_down, assume="x (x - 1) (x - 2) = 0") == "proved"
    assert verdict(counts_down, assume="x^3 = x", over=3) == "proved"


def test_a_function_that_does_not_repeat_itself_is_refused():
    counter, answers, kept = itertools.count(), itertools.cycle([True, False]), []

    def remembers(x):
        kept.append(x)
        return kept[0] == x

    for function in (
        lambda x: x * next(counter) == 0,
        lambda x: next(answers),
        lambda x: random.random() < 2,
        remembers,
    ):
        with pytest.raises(FracalgError, match=r"same each time|random|kept"):
            prove(function)


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda x: x + 1, "returned x \\+ 1"),
        (lambda x: None, "returned None"),
        (lambda x: [x == 0], r"returned \[True\]"),
        (lambda *xs: True, r"\*xs"),
    ],
)
def test_a_function_of_the_wrong_shape(function, message):
    with pytest.raises(FracalgError, match=message):
        prove(function)


def test_code_on_integers_modulo_the_characteristic():
    assert conditions(lambda x: x * pow(x, -1, P) % P == 1, over=P) == ["x"]
    assert verdict(lambda x: x == 0 or x * pow(x, P - 2, P) % P == 1, over=P) == "proved"
    assert verdict(lambda x: x * pow(x, P - 2, P) % P == 1, over=P) == "refuted"
    # On integers this is False for most x, although both sides are one element of the field.
    assert int(prove(lambda x: 2 * x % P == 2 * x, over=P).counterexample["x"]) > P // 2
    with pytest.raises(TypeError, match="characteristic"):
        prove(lambda x: x % 7 == x, over=P)


def random_program(rng, depth):
    def expression(size):
        if size == 0:
            return rng.choice(["x", "y", "x", "y", "(x - x + 1)"])
        return f"({expression(size - 1)} {rng.choice('++-**/')} {expression(rng.randrange(size))})"

    if depth == 0:
        return rng.choice(["True"] * 5 + ["False"])
    test = f"{expression(rng.randrange(3))} == {rng.choice(['0', '1', 'y'])}"
    return f"({random_program(rng, depth - 1)} if {test} else {random_program(rng, rng.randrange(depth))})"


@pytest.mark.parametrize("seed", range(60))
def test_random_programs_against_running_them_on_a_small_field(seed):
    rng = random.Random(seed)
    prime = rng.choice([2, 3, 5])
    function, field = eval(f"lambda x, y: {random_program(rng, 3)}"), GF(prime)
    result = prove(function, over=prime)

    def outcome(x, y):
        try:
            return function(x, y)
        except ZeroDivisionError:
            return None

    if result.verdict == "refuted":
        zero = result.counterexample.evaluate(prove("0 = 0").statement.goal.args[0])
        assert not outcome(*(result.counterexample.get(name, zero) for name in "xy"))
        return
    assert result.verdict in ("proved", "vacuous")
    for x, y in itertools.product(map(field, range(prime)), repeat=2):
        values = [
            eval(str(condition).replace("^", "**"), {"x": x, "y": y}) for condition in result.conditions
        ]
        if result.verdict == "vacuous":
            assert outcome(x, y) is None
        elif all(value != 0 for value in values):
            assert outcome(x, y) is True
