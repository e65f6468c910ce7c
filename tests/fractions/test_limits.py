"""Results that are too large to hold, in a process whose memory is capped."""

import subprocess
import sys

import pytest

from fracalg import GF, ZZ, Fraction, limits
from fracalg.errors import LimitError
from fracalg.fractions import simplify

pytest.importorskip("resource")

SCRIPT = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (3 << 30, 3 << 30))
from fracalg import *
from fracalg import rings
from fracalg.errors import LimitError
from fracalg.fractions import simplify
R, S = {ground}["x, y, z"], {ground}[list("abcdefghij")]
K, L = Fraction(R), Fraction(S)
above, below = (S.product(v**k - 1 for v in S.gens) for k in (6, 1))
try:
    {statement}
except LimitError:
    print("refused")
"""
LONG = "(x^4000-1)(1+y+z)^300 + x - 1"


@pytest.mark.parametrize("ground", ["ZZ", "GF(1000003)"])
@pytest.mark.parametrize(
    "statement",
    [
        f'simplify("({LONG})/(x-1)", R.characteristic)',
        f'R("{LONG}").exact_div(R("x - 1"))',
        f'K("{LONG}") / K("(x - 1)(x + 2)").numerator',
        "L(above) / L(below)",
        "L(above) / L.product(v - 1 for v in L.gens)",
        "(L.product(v**6 - 1 for v in L.gens) / L(below)).numerator",
    ],
)
def test_a_huge_quotient_is_refused(ground, statement):
    assert_refused(ground, statement)


@pytest.mark.parametrize("ground", ["QQ", 'QQ.extension("r^2 - 2")', "GF(25)", "rings.ZZ_I"])
def test_a_huge_quotient_is_refused_over_other_coefficients(ground):
    assert_refused(ground, "above.exact_div(below)")


@pytest.mark.parametrize("ground", ["ZZ", "QQ", "GF(1000003)"])
@pytest.mark.parametrize(
    "statement",
    [
        'R("x + 3") ** 10**8',
        'R("1 + x + y + z") ** 3000',
        'R("x^3000 + y").subs(x=R("1 + x + y + z"))',
        'R("x^1000000000 - 1").gcd(R("x^999999993 - 2x + 1"))',
        "Matrix(S, [[above, below], [below + 1, above * (above + 1) * (above + 2)]]).det()",
    ],
)
def test_other_huge_results_are_refused(ground, statement):
    assert_refused(ground, statement)


def test_coefficients_that_double_in_short_fractions_are_refused():
    x, y = Fraction(ZZ["x, y"]).gens
    f = 3 * x + 1
    with limits.using(integer_bits=200_000), pytest.raises(LimitError, match="integer_bits"):
        for _ in range(22):
            c = f.numerator.leading_coefficient()
            f = (c * x + 1) * (c * y + 1) + 1


def test_a_long_quotient_over_an_extension():
    ring = GF(25)["x, y, z"]
    above, below = (ring.product(v**k - 1 for v in ring.gens) for k in (6, 1))
    assert above.exact_div(below) == ring.product(sum(v**k for k in range(6)) for v in ring.gens)


def test_a_high_power_in_one_variable_modulo_a_prime():
    prime = 1000003
    power = GF(prime)["x, y"]("y + 3") ** 20001
    assert power.degrees() == (0, 20001) and power(1, 5) == pow(8, 20001, prime)


def assert_refused(ground, statement):
    script = SCRIPT.format(ground=ground, statement=statement)
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=100)
    assert done.stdout == "refused\n", done.stderr


@pytest.mark.parametrize("characteristic", [0, 2**61 - 1])
@pytest.mark.parametrize("divisor", ["x^10000 + x + 1", "x^3000*y^3000 + x^2 + y^2 + 1"])
def test_a_divisor_that_is_slow_to_factor_is_left_whole(divisor, characteristic):
    simplified = simplify(f"1/({divisor})", characteristic)
    assert simplified.value * simplified.value.parent(divisor) == 1
    assert (list(map(str, simplified.conditions)), simplified.unfactored) == ([divisor], 1)
