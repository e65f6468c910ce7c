"""Quotients that are too large to hold, in a process whose memory is capped."""

import subprocess
import sys

import pytest

from fracalg.fractions import simplify

pytest.importorskip("resource")

SCRIPT = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (3 << 30, 3 << 30))
from fracalg import *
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
    script = SCRIPT.format(ground=ground, statement=statement)
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=100)
    assert done.stdout == "refused\n", done.stderr


@pytest.mark.parametrize("characteristic", [0, 2**61 - 1])
@pytest.mark.parametrize("divisor", ["x^10000 + x + 1", "x^3000*y^3000 + x^2 + y^2 + 1"])
def test_a_divisor_that_is_slow_to_factor_is_left_whole(divisor, characteristic):
    simplified = simplify(f"1/({divisor})", characteristic)
    assert simplified.value * simplified.value.parent(divisor) == 1
    assert (list(map(str, simplified.conditions)), simplified.unfactored) == ([divisor], 1)
