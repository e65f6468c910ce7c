import fractions
import math
import random

import flint
import pytest

from fracalg import QQ, Matrix
from fracalg.linalg import cancelling

SIZE = 80


def cauchy(xs, ys):
    rows = [[fractions.Fraction(1, x + y) for y in ys] for x in xs]
    above = math.prod((xs[j] - xs[i]) * (ys[j] - ys[i]) for j in range(SIZE) for i in range(j))
    return rows, fractions.Fraction(above, math.prod(x + y for x in xs for y in ys))


def by_cancelling(rows):
    entries = [flint.fmpq(entry.numerator, entry.denominator) for row in rows for entry in row]
    return cancelling.determinant(flint.fmpq_mat(SIZE, SIZE, entries))


@pytest.mark.parametrize("step", [1, 2], ids=["symmetric", "not symmetric"])
def test_it_agrees_with_cauchys_formula(step):
    rows, value = cauchy(range(1, SIZE + 1), range(0, step * SIZE, step))
    assert by_cancelling(rows) == value == Matrix(QQ, rows).det()


def test_it_gives_way_where_the_pivots_grow_or_vanish():
    draw = random.Random(0)
    noise = [
        [fractions.Fraction(draw.randint(1, 9), draw.randint(1, 99)) for _ in range(SIZE)]
        for _ in range(SIZE)
    ]
    rows, value = cauchy(range(1, SIZE + 1), range(SIZE))
    assert by_cancelling(noise) is None
    assert by_cancelling(rows[:20] + noise[20:]) is None
    singular = [*rows[:30], rows[0], *rows[31:]]
    assert by_cancelling(singular) is None
    assert Matrix(QQ, singular).det() == 0 != value
