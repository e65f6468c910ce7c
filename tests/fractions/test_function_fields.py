"""The factored arithmetic against the generic algorithms, and against evaluation at points."""

import fractions
import gc
import itertools
import operator
import pickle
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fracalg import GF, QQ, ZZ, Fraction, Prefraction, limits
from fracalg.errors import LimitError
from fracalg.fractions import simplify
from fracalg.rings import PoleError

K = Fraction(ZZ["x, y, z"])
x, y, z = K.gens
GROUNDS = [ZZ, GF(2), GF(7), GF(2**255 - 19)]
# Many of these share factors that only a gcd shows.
ATOMS = ["0", "1", "-1", "2", "6", "x", "y", "x*y", "x^2", "x+1", "x-1", "2*x+2", "x+y", "y-x", "x^2-1"]
ATOMS += ["x^2-y^2", "x^2+2*x+1", "x*y+x", "x*y+3", "x^2+y^2", "x^3-y^3", "x^4-1"]
OPERATIONS = [operator.add, operator.sub, operator.mul, operator.mul, operator.truediv, operator.truediv]
programs = st.tuples(
    st.lists(st.sampled_from(ATOMS), min_size=4, max_size=6),
    st.lists(
        st.tuples(st.sampled_from([*OPERATIONS, pow]), st.integers(1, 3), st.integers(1, 6)),
        min_size=5,
        max_size=9,
    ),
)


def run(field, program):
    """The values of a program, each step of which combines two earlier values."""
    values = [field(field.base(atom)) for atom in program[0]]
    for operation, first, second in program[1]:
        a, b = values[-first], values[-second % len(values)]
        if sum(a.degrees() + b.degrees()) < 24 and (b or operation is not operator.truediv):
            values.append(a**2 if operation is pow else operation(a, b))
    return values


@pytest.mark.parametrize("ground", GROUNDS, ids=lambda ground: str(ground)[:8])
@given(programs)
@settings(max_examples=60)
def test_the_factored_arithmetic_equals_the_generic_one(ground, program):
    ring = ground["x, y"]
    fast, generic = Fraction(ring), Fraction(ring, arithmetic="optimised")
    values, expected = run(fast, program), run(generic, program)
    assert [fast.parts(value) for value in values] == [generic.parts(value) for value in expected]
    assert fast.parts(fast.sum(values)) == generic.parts(generic.sum(expected))
    for (a, plain_a), (b, plain_b) in itertools.combinations(zip(values, expected, strict=True), 2):
        assert (a == b) == (plain_a == plain_b)
    last, expanded = values[-1], fast.from_coprime(*generic.parts(expected[-1]))
    assert last == expanded == fast(str(last)) == pickle.loads(pickle.dumps(last)) == expected[-1]
    assert hash(last) == hash(expanded) == hash(expected[-1])
    assert fast.parts(last.diff("x")) == generic.parts(expected[-1].diff("x"))
    if last:
        assert last.factor().expand() == last


@given(programs)
@settings(max_examples=30)
def test_the_three_arithmetics_agree(program):
    ring = ZZ["x, y"]
    optimised, afterwards = (Fraction(ring, arithmetic=name) for name in ("optimised", "cancel-afterwards"))
    assert optimised.parts(run(optimised, program)[-1]) == afterwards.parts(run(afterwards, program)[-1])
    a, b, c, *_ = (Prefraction(ring)(atom) / ring("x + 2") for atom in program[0])
    assert (a + b) * c == optimised(a) * optimised(c) + optimised(b) * optimised(c)


@pytest.mark.parametrize(
    "denominator", ["x + {k}", "(2x + {k})^2", "x^2 + {k}", "(x + {k})(x + {k} + 1)", "3"]
)
def test_long_sums_at_a_point(denominator):
    field = Fraction(QQ["x"])
    terms = [field(f"({k} x - 1)/({k % 3 + 1}*({denominator.format(k=k)}))") for k in range(1, 60)]
    point = fractions.Fraction(3, 7)
    total = field.sum(terms)
    assert total(point) == sum(fractions.Fraction(term(point)) for term in terms)
    assert field.parts(total) == field.parts(sum(terms))
    assert total.numerator.gcd(total.denominator) == 1
    assert total - field.sum(terms[1:]) == terms[0]


def test_many_quadratic_factors_cancel():
    (t,) = Fraction(ZZ["t"]).gens
    above = t.parent.product(t**2 - k**2 for k in range(1, 30))
    below = t.parent.product(t**2 + 2 * k * t + k**2 for k in range(20, 50))
    assert (above / below).degrees() == (48, 50)


def cauchy_by_elimination(field, size):
    xs, ys = field.gens[:size], field.gens[size:]
    rows = [[1 / (a + b) for b in ys] for a in xs]
    for k, i in itertools.combinations(range(size), 2):
        scale = rows[i][k] / rows[k][k]
        rows[i] = [entry - scale * above for entry, above in zip(rows[i], rows[k], strict=True)]
    return field.product(rows[k][k] for k in range(size))


def test_a_large_cauchy_determinant_is_never_expanded():
    field = Fraction(ZZ[[f"{letter}{k}" for letter in "xy" for k in range(10)]])
    xs, ys = field.gens[:10], field.gens[10:]
    differences = (a - b for side in (xs, ys) for a, b in itertools.combinations(side, 2))
    formula = field.product(differences) / field.product(a + b for a in xs for b in ys)
    value = cauchy_by_elimination(field, 10)
    assert value == formula == field(str(value)) == pickle.loads(pickle.dumps(value))
    assert value != formula * (xs[0] + 1) / (xs[0] + 2)
    assert hash(value) == hash(formula)
    assert len(value.factor()) == 190
    assert value.degrees() == (90, 100)
    assert value(*range(10), *range(1, 11)) == QQ(1, 46206893947914691316295628839036278726983680000000000)


def test_one_canonical_form():
    t, u = Fraction(QQ["t"]).gens[0], Fraction(GF(7)["u"]).gens[0]
    for a, b in [
        ((3 - t) ** -1, 1 / (3 - t)),
        (3 * u / (3 * u + 3), u / (u + 1)),
        (K(5), 5),
        (K("1/2"), QQ(1, 2)),
    ]:
        assert a == b
        assert hash(a) == hash(b)
    field = Fraction(QQ["x, y"])
    assert {field("(x+1)/y"): 1}[field("(5x+5)/(5y)")] == 1


@pytest.mark.parametrize("ground", [ZZ, QQ])
def test_lowest_terms(ground):
    r = Fraction(ground["x, y"])("(6x+6y)/(4 x y)")
    assert str(r**5 * (1 / r) ** 4) == "(3*x + 3*y)/(2*x*y)"
    assert str(r.denominator) == ("2*x*y" if ground is ZZ else "x*y")
    assert r.numerator.parent is ground["x, y"]


def test_towers():
    inner = Fraction(ZZ["x, y"])
    field = Fraction(inner["T"])
    value = field("(T^2-x^2)/(x T+x^2)")
    assert str(value) == "(T - x)/x"
    assert field.ring is ZZ["T, x, y"]
    assert field.gens == (field("T"),)
    assert value.denominator == 1 and value.numerator.leading_coefficient() == inner("1/x")
    assert value + inner.gens[0] == field("(T - x + x^2)/x")
    assert hash(value) == hash(value.numerator) == hash(Fraction(QQ["x, T"])(value))
    assert value.degree() == 1


def test_many_variables():
    ring = ZZ[[f"v{k}" for k in range(24)]]
    s = ring.sum(ring.gens)
    value = (s + 1) * (s + 2) / ((s + 1) * (s + 3))
    assert (value.numerator, value.denominator) == (s + 2, s + 3)


def test_large_primes():
    field = Fraction(GF(2**255 - 19)["u, v"])
    assert str(field("(u^2-v^2)/(u+v)")) == "u - v"
    assert str(field("u^2-v^2").factor()) == "(u + v)*(u - v)"


def test_sparse_and_huge():
    n = 2**200
    assert x**n * x == x ** (n + 1)
    assert (x**n + 1) * (x**n - 1) == x ** (2 * n) - 1
    assert K(str((x**n + x) / x)) == x ** (n - 1) + 1
    assert (x**n).subs(x=-1) == 1
    assert hash(x**n * (x + 1)) == hash(x ** (n + 1) + x**n)


@pytest.mark.parametrize(
    "text",
    [
        "a/(1/b)",
        "-(a-b)^2",
        "1/(2x)",
        "-1/(2 x^2 b)",
        "I*I*R",
        "S/(S+N)",
        "lambda^2",
        "µ + 1",
        "(a+b+x+1)^40/(a-b)^90",
    ],
)
def test_text_reads_back(text):
    value = simplify(text).value
    assert value.parent(str(value)) == value == value.parent(text)


def test_long_text():
    assert K(" + ".join(f"{k} x" for k in range(5000))) == 12_497_500 * x
    nested, expected = "x", fractions.Fraction(2)
    for _ in range(500):
        nested, expected = f"1/(x + {nested})", 1 / (2 + expected)
    assert K(str(K(nested)))(2, 0, 0) == expected


def test_substitution_is_simultaneous():
    f = (x - 2 * y) / (x + y + z)
    assert f.subs({x: y, y: x}) == f.subs(x=y, y="x") == (y - 2 * x) / (x + y + z)
    assert f.subs(x, 1 / y) == (1 - 2 * y**2) / (1 + y**2 + y * z)
    assert f(1, 2, z=QQ(1, 2)) == QQ(-6, 7)
    assert f(1, 2, 3).parent is QQ and f.subs(x=1, y=2, z=3).parent is K
    (t,) = ZZ["t"].gens
    assert f(t, t**2, 0) == (1 - 2 * t) / (1 + t)
    assert f(*map(GF(7), (1, 2, 3))) == GF(7)(-3, 6)


def test_a_pole_is_an_error_even_where_the_numerator_vanishes():
    with pytest.raises(PoleError, match=r"x \+ y"):
        ((x - y) / (x + y)).subs(x=0, y=0)
    assert ((x**2 - 1) / (x - 1)).subs(x=1) == 2


def test_derivatives():
    assert (x / (x + y) ** 2).diff(x) == (y - x) / (x + y) ** 3
    assert (1 / x).diff("x", 3) == -6 / x**4
    assert Fraction(GF(3)["u"])("1/(u^3 + 1)").diff() == 0


@pytest.mark.parametrize("ground", [ZZ, QQ, GF(5)], ids=str)
def test_partial_fractions(ground):
    f = Fraction(ground["x, y"])("(x^7 + y)/(2 y (x - y)^2 (x^2 + y) (3x + 1))")
    parts = f.apart("x")
    assert sum(parts) == f == f.parent(str(parts))
    assert parts.whole == f.whole_part("x") and parts.whole.degrees("x") == (2, 0)
    assert sorted(part.degrees("x") for part in parts.fractions) == [(0, 1), (0, 1), (0, 2), (1, 2)]


def test_factorisation_and_display():
    f = K("(6x^2 - 6y^2)/(4 z^3 + 4 z^2)")
    assert str(f.factor()) == "3*(x + y)*(x - y)/(2*z^2*(z + 1))"
    assert f.factor().unit == QQ(3, 2)
    assert (x / (y + 1))._repr_latex_() == r"$\frac{x}{y + 1}$"
    assert f"{x / y:>5}|{x**2:latex}" == "  x/y|x^{2}"


def test_sympy_both_ways():
    sympy = pytest.importorskip("sympy")
    a, b = sympy.symbols("x y")
    assert K((a**2 - b**2) / (a + b) + sympy.Rational(1, 2)) == x - y + QQ(1, 2)
    assert (x / (y + 1)).to_sympy() == a / (b + 1)
    assert a + QQ(1, 3) == a + K(1, 3) == a + sympy.Rational(1, 3)
    for refused, error in [(sympy.sin(a), ValueError), (sympy.sqrt(a), ValueError), (0.5 * a, TypeError)]:
        with pytest.raises(error):
            K(refused)


@pytest.mark.parametrize(
    ("text", "value", "conditions"),
    [
        ("1/(1/x)", "x", ["x"]),
        ("0*(1/x)", "0", ["x"]),
        ("(x^2-1)/(2-2x^2) + y^-2 y^2", "1/2", ["y", "x + 1", "x - 1"]),
        ("x10 + x2", "x2 + x10", []),
        ("2^3/6", "4/3", []),
    ],
)
def test_simplify_keeps_the_conditions(text, value, conditions):
    result = simplify(text)
    assert (str(result.value), [str(condition) for condition in result.conditions]) == (value, conditions)


def test_an_expansion_past_the_limits_is_refused():
    field = Fraction(ZZ[[f"v{k}" for k in range(30)]])
    value = field.product(v + 1 for v in field.gens)
    with limits.using(terms=10_000), pytest.raises(LimitError):
        _ = value.numerator


@pytest.mark.parametrize("ground", [ZZ, QQ, GF(7), GF(2**89 - 1)], ids=str)
@pytest.mark.parametrize(
    "images", [("2/3", "y", "z"), ("2", "-1", "5/2"), ("y", "x", "3"), ("0", "1/z", "z")]
)
def test_substitution_in_long_polynomials(ground, images):
    field = Fraction(ground["x, y, z"])
    template = "(({0}) + 2*({1}) - ({2}) + 1)^4 + ({0})^9"
    values = dict(zip("xyz", map(field, images), strict=True))
    text = template.format(*"xyz")
    assert field.base(text).subs(values) == field(text).subs(values) == field(template.format(*images))


def test_a_sparse_long_polynomial_at_a_number():
    f = K.sum(x ** (2**100 + k) for k in range(9))
    assert f.subs(x=-1) == 1 and f.subs(x=0) == 0
    with pytest.raises(LimitError):
        f.subs(x=2)


def test_sparse_polynomials_of_high_degree():
    a, b = K.base("x^2000 + y^2000 + z^2000 + 1"), K.base("2x^1999 + 2y^2001 + 4 x z^1999")
    assert (6 * a).gcd(b) == 2
    with pytest.raises(LimitError):
        K.base("x^1000000 - y^1000000") / K.base("x - y")


def test_a_numerator_needs_no_expanded_denominator():
    field = Fraction(QQ[[f"v{k}" for k in range(30)]])
    assert (3 / field.product(2 * v + 1 for v in field.gens)).numerator == QQ(3, 2**30)


def test_constants_of_unrelated_fields_are_equal():
    assert K(2) == Fraction(ZZ["t"])(2) != K(3)
    assert x != Fraction(ZZ["t"]).gens[0]


def test_making_many_fractions_keeps_nothing():
    def churn(start):
        for k in range(start, start + 1000):
            value = (x + k) / (y * y + k) + QQ(1, k)
            hash(value), str(value)
        gc.collect()
        return sys.getallocatedblocks()

    assert churn(1) > churn(1001) - 300


def test_linear_factors_that_share_their_coefficients_stay_distinct():
    forms = [x + 2 * y, x + 2 * z, y + 2 * z, x + 2, y + 2, x + 2 * y + 1, x + 2 * y + z, x, y]
    for a, b in itertools.product(forms, repeat=2):
        assert (a / (b + 1 - 1) == 1) == (a is b)


@pytest.mark.skipif(sys.platform != "linux", reason="reads the resident size from /proc")
def test_making_distinct_fractions_leaks_no_memory():
    def resident_pages():
        with open("/proc/self/statm") as sizes:
            return int(sizes.read().split()[1])

    # What FLINT allocates for a polynomial's text grows with the number of variables: here 30 MB in all.
    first = Fraction(ZZ[", ".join(f"v{index}" for index in range(150))]).gens[0]
    before = resident_pages()
    for k in range(10_000):
        assert 1 / (first + k)
    assert resident_pages() - before < 1000
