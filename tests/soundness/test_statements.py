import time

import pytest

from fracalg import _clock, check, prove
from fracalg.errors import ParseError
from fracalg.prover.decide import decide
from fracalg.terms import parse_statement


@pytest.mark.parametrize("p", [1_000_003, 2**255 - 19])
@pytest.mark.parametrize(
    ("goal", "assume"),
    [("x^{p} = x", []), ("x x^({p} - 2) = 1", ["x != 0"]), ("(x + 1)^{p} = x + 1", [])],
)
def test_what_holds_only_in_the_prime_field_is_refuted(goal, assume, p):
    result = prove(goal.format(p=p), assume, p)
    assert result.verdict == "refuted"
    assert result.counterexample.equations


def test_powers_past_the_characteristic_go_by_digits():
    goal = "(x + y + 1)^(2^70 + 2) = (x^(2^70) + y^(2^70) + 1) (z^2 + y^2 + 1)"
    assert prove(goal, ["x = z"], 2)
    assert prove(goal, ["x = z + 1"], 2).verdict == "refuted"


def test_the_inverse_of_a_variable_named_like_a_function_reads_back():
    assert check(prove("sin⁻¹ = (sin)^-1").certificate)
    with pytest.raises(ParseError, match="ambiguous"):
        prove("sin^-1 x = x")


def test_a_high_power_of_a_variable_hides_no_factors():
    result = prove("1/(2 x^3002 - 2 x^3000) != 0")
    assert sorted(map(str, result.conditions)) == ["x", "x + 1", "x - 1"]
    assert (result.excluded_characteristics, result.reason) == ((2,), "")


def test_a_condition_that_was_not_factored_is_reported():
    assert "too large to factor" in prove("1/(x^100000 - 1) != 0").reason


@pytest.mark.parametrize(
    ("goal", "assume", "over"),
    [
        ("(x + 1)^20000 = y", ["y != 0"], 1_000_003),
        ("1/(x^100 + 3^100000 x + 7^100000) != 0", [], "field"),
        ("x = 1", ["x^40 = 3^100001 x + 1"], "field"),
    ],
    ids=["modular power", "factors", "roots"],
)
def test_long_operations_run_only_where_they_can_be_stopped(goal, assume, over):
    # The work may stay for as long as it likes, so only an estimate can move it.
    later = time.monotonic() + 600
    with (
        pytest.raises(_clock.NeedsWorker),
        _clock.enforcing(_clock.Limit(_clock.Progress(600), later, True, later)),
    ):
        decide(parse_statement(goal, assume, over))
