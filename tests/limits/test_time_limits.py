"""Each case would run for minutes or for ever if its limit did not hold; the watchdog then fails it."""

import random
import subprocess
import sys
import time

import gmpy2
import pytest

from fracalg import prove
from fracalg.prover.batch import prove_all

LIMIT = 0.4
MERSENNE = 2**2203 - 1
POWER_SUMS = [f"a^{k} + b^{k} + c^{k} + d^{k} = {k}" for k in range(1, 5)]


@pytest.fixture(autouse=True)
def watchdog():
    start = time.monotonic()
    yield
    assert time.monotonic() - start < 40, "a time limit did not hold"


def dense(draw, names, degree):
    monomials = (" ".join(draw.choices(names, k=draw.randint(1, degree))) for _ in range(12))
    return " + ".join(f"{draw.randint(1, 99)} {monomial}" for monomial in monomials)


def dense_system(draw):
    names = "abcdefg"[: draw.randint(5, 7)]
    return "a = b", [f"{dense(draw, names, 4)} = 1" for _ in names], draw.choice(["field", 32003, "ring"])


def long_powers(draw):
    sign, over = draw.choice("+*"), draw.choice([MERSENNE, "ring"])
    return sign.join(f"(x + {k})^(2^4000)" for k in range(draw.randint(200, 400))) + " = 1", [], over


def wide_powers(draw):
    n = draw.randint(40, 90)
    return "x = 0", [f"(x + y + z + w + 1)^{n} = (x - y - z + 2w)^{n} + 1"], "field"


def high_degrees(draw):
    n = draw.randint(900, 1900)
    return "x = y", [f"x^{n} + 3 x y^7 + y^{n - 1} = 5", f"x^{n - 3} y + y^{n} = x + 2"], "field"


def sums_in_a_small_field(draw):
    names = [f"a{k}" for k in range(draw.randint(5, 9))]
    return "a0 = a1", [" + ".join(f"{a}^{99 + 2 * k}" for a in names) + " = 1" for k in range(5)], 2


def many_divisors(draw):
    parts = [f"1/({dense(draw, 'xyzw', 9)})" for _ in range(40)]
    return f"({' + '.join(parts)})^2 = ({' + '.join(parts[::-1])}) ({' + '.join(sorted(parts))} + x)", [], 3


def hard_integer(draw):
    return "x = 0", [f"{(2**521 - 1) * (2**607 - 1) * draw.randint(2, 99)} x = 0"], "field"


def long_prime(draw):
    return "x = 0", ["x^2 = 3"], int(gmpy2.next_prime(draw.getrandbits(draw.randint(2000, 2500))))


def long_text(draw):
    return " + ".join(f"x{draw.randrange(50)}^{k}/(y + {k})" for k in range(60_000)) + " = 0", [], "field"


def endless_completion(draw):
    return "a b = b a", ["a b a = b a b", f"a c^{draw.randint(2, 5)} = c a"], "monoid"


KINDS = [
    dense_system,
    long_powers,
    wide_powers,
    high_degrees,
    sums_in_a_small_field,
    many_divisors,
    hard_integer,
    long_prime,
    long_text,
    endless_completion,
]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", KINDS)
def test_a_hard_statement_returns(kind, seed):
    result = prove(*kind(random.Random(seed)), timeout=LIMIT)
    assert result.verdict in ("unknown", "refuted")
    assert result.verdict == "refuted" or "limit" in result.reason or "in time" in result.reason
    if "time limit" in result.reason:
        assert f"the time limit of {LIMIT} s ran out while " in result.reason


def test_a_goal_that_repeats_a_hypothesis_is_proved():
    assert prove("a + b + c + d = 1", ["a + b + c + d = 1", *POWER_SUMS[1:]], timeout=3)


def test_each_goal_of_a_batch_names_the_users_figure():
    hard = prove(*wide_powers(random.Random(0)), timeout=0.1).statement
    for result in prove_all([hard, hard], timeout=LIMIT):
        assert f"the time limit of {LIMIT} s ran out while " in result.reason


@pytest.mark.parametrize("wait", ["time.sleep(600)", "sum(range(10**15))"])
def test_a_traced_function_that_hears_no_signal_is_stopped(wait):
    program = f"""
import time, fracalg
def stuck(x):
    {wait}
    return x == x
print(fracalg.prove(stuck, timeout={LIMIT}).reason)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=30)
    assert f"the time limit of {LIMIT} s ran out" in done.stdout
