"""Systems on which the wrong method, or the wrong estimate, would meet a limit or never end."""

import math
import os
import subprocess
import sys

import pytest

from fracalg import QQ, ZZ, Fraction, Matrix, limits
from fracalg.rings import ZZ_I


def test_a_solution_that_is_short_only_as_a_product():
    size = 12
    field = Fraction(ZZ[[f"{letter}{k}" for letter in "xy" for k in range(size)]])
    xs, ys = field.gens[:size], field.gens[size:]
    with limits.using(terms=100_000):
        solution = Matrix(field, [[1 / (x + y) for y in ys] for x in xs]).solve([1] * size)
    assert solution == [
        math.prod(x + y for x in xs) / math.prod(y - other for other in ys if other is not y) for y in ys
    ]


def test_a_determinant_whose_minors_mostly_vanish():
    field = Fraction(ZZ[[f"x{k}" for k in range(14)]])
    shifts = [x - 1 for x in field.gens]
    matrix = Matrix(field, [[1 + shift * (shift is other) for other in shifts] for shift in shifts])
    assert matrix.det() == math.prod(shifts) * (1 + sum(1 / shift for shift in shifts))


def test_a_ladder_with_an_imaginary_frequency():
    field = Fraction(ZZ_I[["w", *(f"{letter}{k}" for k in range(4) for letter in "RLC")]])
    w, *parts = field.gens
    s, rows = field("I") * w, [[0] * 5 for _ in range(5)]
    for k in range(4):
        resistance, inductance, capacitance = parts[3 * k : 3 * k + 3]
        series = 1 / (resistance + s * inductance)
        rows[k][k] += series
        rows[k + 1][k + 1] += series + s * capacitance
        rows[k][k + 1] = rows[k + 1][k] = -series
    matrix = Matrix(field, [[1, 0, 0, 0, 0], *rows[1:]])
    point = dict(zip(field.variables, range(2, 15), strict=True))
    voltages = [voltage.subs(point) for voltage in matrix.solve([1, 0, 0, 0, 0])]
    assert matrix.subs(point) @ voltages == [1, 0, 0, 0, 0]


def test_an_inverse_far_below_hadamards_bound():
    size = 80
    with limits.using(result_bytes=3_000_000):
        inverse = Matrix(QQ, [[QQ(1, i + j + 1) for j in range(size)] for i in range(size)]).inv()
    assert inverse[0, 0] == sum(map(sum, inverse.tolist())) == size**2


LONG_SOLVE = """
import random, signal
from fracalg import *
signal.signal(signal.SIGALRM, signal.default_int_handler)
draw, K = random.Random(1), Fraction(ZZ["x, y, z"])
x, y, z = K.gens
matrix = Matrix({domain}, [[{entry} for _ in range({size})] for _ in range({size})])
print("ready", flush=True)
try:
    signal.setitimer(signal.ITIMER_REAL, 0.3)
    matrix.inv()
except KeyboardInterrupt:
    print("stopped", Matrix(K, [[x]]).det())
"""


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize(
    ("domain", "entry", "size"),
    [
        ("K", "sum(draw.randint(1, 9) * m for m in (1, x, y * y, z * x))", 30),
        ("ZZ", "draw.getrandbits(60)", 250),
    ],
    ids=["functions", "numbers"],
)
def test_an_interrupt_stops_a_solve_of_minutes(domain, entry, size):
    script = LONG_SOLVE.format(domain=domain, entry=entry, size=size)
    # A worker that was left behind would hold the output open.
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60)
    assert (done.stdout, done.stderr) == ("ready\nstopped x\n", "")
