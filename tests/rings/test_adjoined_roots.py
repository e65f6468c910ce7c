import itertools
import random

import pytest

from fracalg import GF, QQ
from fracalg.rings.extensions import adjoined_roots, finite_field, simple_extension


def raw(field, values):
    return list(map(field.unwrap, values))


@pytest.mark.parametrize("field", [QQ, GF(2), GF(7), GF(2**89 - 1)], ids=lambda field: str(field)[:9])
def test_each_root_solves_its_equation_in_one_simple_extension(field):
    rng, prime_field = random.Random(1), field
    for _ in range(30):
        if getattr(field, "degree", 1) > 4:
            field = prime_field
        generator = sum(field.gens, field.zero)
        values = [rng.randint(-2, 2) + rng.randint(0, 1) * generator for _ in range(rng.randint(1, 3))]
        values = raw(field, [*values, 1, 0])
        found = list(adjoined_roots(field, values, True))
        for larger, embed, root in found:
            assert larger is field or (larger.base, larger.generator) == (prime_field, "α")
            assert not sum(larger.wrap(embed(c)) * larger.wrap(root) ** k for k, c in enumerate(values))
            assert embed(field.mul(values[0], values[1])) == larger.mul(embed(values[0]), embed(values[1]))
        field = found[-1][0]


def test_the_roots_within_a_small_field_are_those_found_by_trying_all():
    field = finite_field(3, 2)
    everything = [a + b * field.gens[0] for a in range(3) for b in range(3)]
    for b, c in itertools.product(everything, repeat=2):
        found = [field.wrap(root) for *_, root in adjoined_roots(field, raw(field, [c, b, 0, 1]), False)]
        assert sorted(map(str, found)) == sorted(str(x) for x in everything if not x**3 + b * x + c)


def test_minimal_polynomials():
    field = simple_extension(QQ, raw(QQ, [1, 0, -10, 0, 1]), "a")  # a is the sum of the roots of 2 and 3
    found = [field.minimal_polynomial(field.unwrap(text)) for text in ("(a^3 - 9a)/2", "a^2", "1/3")]
    assert found == [[-2, 0, 1], [1, -10, 1], [QQ(-1, 3), 1]]
    field = finite_field(2, 4)
    assert field.minimal_polynomial(field.unwrap("α^5")) == raw(GF(2), [1, 1, 1])
