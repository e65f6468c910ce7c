import pytest

from fracalg import GF, QQ, ZZ, FracalgError, Fraction, Prefraction, limits
from fracalg.errors import LimitError
from fracalg.rings import ZZ_I, InexactDivisionError

K = Fraction(ZZ["x, y, z"])
x, y, z = K.gens
X, Y, Z = K.base.gens
NAMES = dict(globals())
ZERO = "((x+1)^2 - x^2 - 2x - 1)"


@pytest.mark.parametrize(
    ("code", "error", "message"),
    [
        ("Fraction(1, 2)", TypeError, r"QQ\(1, 2\)"),
        ("Prefraction(1, 2)", TypeError, r"QQ\(1, 2\)"),
        ("Fraction(ZZ, arithmetic='fast')", ValueError, "optimised"),
        ("1/2 * x", TypeError, r"QQ\(1, 2\)"),
        ("QQ(1) + 0.1234567891", TypeError, r'QQ\("0.1234567891"\)'),
        ("QQ(0.5)", TypeError, "not exact"),
        ("X + 1e400", TypeError, "not exact"),
        ("x ** 0.5", TypeError, "integer"),
        ("QQ(4) ** QQ(1, 2)", TypeError, "integer"),
        ("x ** y", TypeError, "integer"),
        ("x ^ 2", TypeError, r"\*\*"),
        ("2 ^ QQ(2)", TypeError, r"\*\*"),
        ("K(None)", TypeError, "NoneType"),
        ("K.sum(3)", TypeError, "collection"),
        ("x + Fraction(ZZ['t']).one", TypeError, "do not mix"),
        ("x + GF(7)(1)", TypeError, "do not mix"),
        ("GF(5)(1) + GF(7)(1)", TypeError, "do not mix"),
        ("GF(5)(1) + QQ(1, 2)", TypeError, "do not mix"),
        ("X * GF(5)['x, y, z'].one", TypeError, "do not mix"),
        ("GF(5)(GF(7)(1))", TypeError, "characteristics"),
        ("QQ(1, 0)", ZeroDivisionError, "zero"),
        ("QQ(2**70) / (QQ(2**70) - 2**70)", ZeroDivisionError, "zero"),
        ("QQ(0) ** -1", ZeroDivisionError, "zero"),
        ("QQ(1) % 0", ZeroDivisionError, "zero"),
        ("1 / (x - x)", ZeroDivisionError, "zero"),
        ("X / 0", ZeroDivisionError, "zero"),
        ("K.zero ** -1", ZeroDivisionError, "zero"),
        (f"K('{ZERO}/{ZERO}')", ZeroDivisionError, "is zero"),
        ("GF(7)('1/14')", ZeroDivisionError, "14 is zero"),
        ("Fraction(GF(7)['u'])(QQ(1, 7))", ZeroDivisionError, "zero"),
        ("Prefraction(ZZ)(1, 0)", ZeroDivisionError, "zero"),
        ("X.exact_div(Y)", InexactDivisionError, "y does not divide x"),
        ("ZZ(QQ(1, 2))", InexactDivisionError, "2 does not divide 1"),
        ("K.base(1 / x)", InexactDivisionError, "does not divide"),
        ("GF(15)", ValueError, "divisible by 3"),
        ("GF(1)", ValueError, "at least 2"),
        ("GF(-7)", ValueError, "at least 2"),
        ("GF((2**61 - 1) * (2**89 - 1))", ValueError, "composite"),
        ("GF(7.0)", TypeError, "prime integer"),
        ("ZZ['']", ValueError, "needs a variable"),
        ("ZZ['x, x']", ValueError, "twice"),
        ("K['x']", ValueError, "twice"),
        ("ZZ['2x']", ValueError, "not a name"),
        ("ZZ[3]", TypeError, "in text"),
        ("K('t')", ValueError, "t is not a name"),
        ("K('len(\"abc\") + x')", ValueError, "column 5"),
        ("x.subs(t=1)", ValueError, "expected a variable"),
        ("x.subs(x)", TypeError, "subs"),
        ("x.subs(x=0.5)", TypeError, "not exact"),
        ("x.subs({x: 1}, x=2)", ValueError, "two values"),
        ("x(1)", ValueError, "a value for each"),
        ("x.diff(x + 1)", ValueError, "expected a variable"),
        ("x.apart()", ValueError, "expected a variable"),
        ("K.zero.factor()", ValueError, "zero"),
        ("float(x)", TypeError, "not a rational"),
        ("format(x, '.2f')", ValueError, "format"),
        ("QQ(5, 3) ** 2**40", OverflowError, "integer_bits"),
        ("ZZ(3) ** 2**40", OverflowError, "integer_bits"),
        ("ZZ_I('1 + I') ** 2**40", OverflowError, "integer_bits"),
        ("(2 * x) ** 2**40", OverflowError, "integer_bits"),
        ("(x + y + z) ** 10**9", OverflowError, "limit"),
        ("(X + Y + Z) ** 10**9", OverflowError, "limit"),
        ("(X + Y + Z) ** 10**4", OverflowError, "limit"),
        ("GF(7)['u, v']('u + v + 1') ** 10**9", OverflowError, "limit"),
        ("ZZ_I['u']('u + I') ** 10**9", OverflowError, "limit"),
        ("K('9^9^9^9')", OverflowError, "limit"),
        ("(x ** 2**40).subs(x=3)", OverflowError, "limit"),
        ("(x ** 2**200 + 1) / (x + 1)", OverflowError, "limit"),
        ("(X ** 10**12 - 1).exact_div(X - 1)", OverflowError, "limit"),
        ("(X ** 10**12 + X + 1).factor()", OverflowError, "limit"),
        ("divmod(QQ['t']('t^1000000'), QQ['t']('t - 3'))", OverflowError, "limit"),
        ("round(QQ(1, 3), 10**12)", OverflowError, "limit"),
        ("ZZ[[f'v{k}' for k in range(20_000)]]", OverflowError, "limit"),
    ],
)
def test_bad_input_raises_an_error_of_ours(code, error, message):
    with pytest.raises(error, match=message) as caught:
        eval(code, NAMES)
    assert isinstance(caught.value, FracalgError)


@pytest.mark.parametrize("value", [x, X, QQ(1, 2), GF(7)(1), ZZ_I.one, Prefraction(ZZ).one], ids=str)
def test_foreign_operands_and_mutation(value):
    assert value != "x" and value != None  # noqa: E711
    for other in (None, "x", [1]):
        with pytest.raises(TypeError):
            value + other
    with pytest.raises(AttributeError):
        value.numerator = 3


@pytest.mark.parametrize("domain", [ZZ["x, y"], QQ["x, y"], Fraction(ZZ["x, y"])], ids=str)
@pytest.mark.parametrize("terms", [5, 100])
def test_one_giant_coefficient_is_seen_wherever_it_stands(domain, terms):
    x, y = domain.gens
    tall = domain.sum(x**k for k in range(terms)) + 2**1_000_000 * x
    long = domain.sum(y**k for k in range(100))
    with limits.using(result_bytes=5_000_000), pytest.raises(LimitError):
        tall * long + 1


def test_a_giant_denominator_is_not_spread_over_a_long_sum():
    ring = QQ["x"]
    long, small = ring.sum(ring.gens[0] ** k for k in range(100)), QQ(1, 2**1_000_000)
    assert (long + small - long) == small
    with limits.using(result_bytes=5_000_000), pytest.raises(LimitError):
        long - small


@pytest.mark.parametrize("ground", [ZZ, QQ, GF(7)], ids=str)
def test_a_division_in_many_variables_fails_before_it_fills_the_memory(ground):
    ring = ground[[f"a{k}" for k in range(20)]]
    first, *others = ring.gens
    divisor, powers = first - sum(others), sum(gen**60 for gen in ring.gens)
    assert not divisor.divides(powers)
    assert (powers * divisor).exact_div(divisor) == powers
