import pytest

from fracalg import GF, QQ, ZZ, Fraction, IntegralDomain, Prefraction, limits
from fracalg.fractions import simplify
from fracalg.fractions.conditions import nonzero_factors
from fracalg.rings import ZZ_I


def found(domain, *texts):
    factors, contents, unfactored = nonzero_factors(map(domain, texts))
    return [str(factor) for factor in factors], contents, unfactored


@pytest.mark.parametrize(
    "domain", [Fraction(ZZ["x, y"]), Fraction(QQ["x, y"]), Fraction(ZZ["x, y"], "optimised")], ids=str
)
def test_factors_come_once_and_in_order(domain):
    texts = "6 (y - x)/(x + 7)", "y^2", "x^2 - y^2", "-10", "1/x"
    assert found(domain, *texts) == (["x - y", "y", "x + y"], (6, 10), 0)


def test_other_domains():
    assert found(ZZ["x"], "2 x^2 - 2", "0") == (["x - 1", "x + 1"], (0, 2), 0)
    assert found(QQ, "-6/5", "1/3") == ([], (6,), 0)
    assert found(GF(7), "3") == ([], (), 0)
    assert found(GF(5)["x"], "3 x^2 + 3") == (["x + 2", "x - 2"], (), 0)
    assert found(Fraction(ZZ_I["x"]), "(x^2 + 1)/x") == (["x - I", "x + I"], (), 0)
    assert found(Fraction(ZZ["a"])["x"], "a x") == (["a", "x"], (), 0)


def test_a_ring_without_factor_keeps_its_numerators():
    class Integers(IntegralDomain):
        def from_int(self, n):
            return n

    assert found(Prefraction(Integers()["x"]), "(x^2 - 1)/x", "3") == (["x^2 - 1"], (3,), 0)


def test_a_product_is_not_expanded():
    K = Fraction(ZZ[[f"v{k}" for k in range(60)]])
    assert nonzero_factors([K.product(v + 1 for v in K.gens)]).factors == tuple(v + 1 for v in K.gens)


def test_a_factor_past_a_limit_is_left_whole():
    with limits.using(terms=1000):
        assert found(Fraction(ZZ["x"]), "x^5000 + x + 1", "x^2 - 1") == (
            ["x^5000 + x + 1", "x - 1", "x + 1"],
            (),
            1,
        )


def test_simplify_counts_what_it_left_whole():
    simplified = simplify("1/(x^1000000000 + x + 1) + 0/x")
    assert ([str(c) for c in simplified.conditions], simplified.unfactored) == (
        ["x", "x^1000000000 + x + 1"],
        1,
    )
