"""The lemmas of Russinoff's note as properties, against evaluation and his top-down definition."""

import itertools
import math
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fracalg.errors import InputError, LimitError, OperandError
from fracalg.kernel import HornerForm

NAMES = ("x", "y", "z", "w")

texts = st.recursive(
    st.sampled_from(NAMES) | st.integers(0, 5).map(str) | st.just(str(2**70)),
    lambda inner: st.one_of(
        st.tuples(inner, st.sampled_from("+-*"), inner).map(lambda t: f"({t[0]} {t[1]} {t[2]})"),
        st.tuples(inner, st.integers(0, 4)).map(lambda t: f"({t[0]}**{t[1]})"),
        inner.map("(-{})".format),
    ),
    max_leaves=10,
)
points = st.tuples(*[st.integers(-9, 9)] * len(NAMES))
moduli = st.sampled_from([0, 0, 2, 3, 7, 2**255 - 19])


def python_value(text, point, modulus=0):
    value = eval(text, dict(zip(NAMES, point, strict=True)))
    return value % modulus if modulus else value


def evalh(tree, values):
    """Definition 5."""
    if isinstance(tree, int):
        return tree
    if tree[0] == "POP":
        return evalh(tree[2], values[tree[1] :])
    return values[0] ** tree[1] * evalh(tree[2], values) + evalh(tree[3], values[1:])


def top_down(monomials):
    """The normal form of {exponents: coefficient}, by the note's first, impractical procedure."""
    if not any(any(exponents) for exponents in monomials):
        return sum(monomials.values())
    first = min(place for exponents in monomials for place, exponent in enumerate(exponents) if exponent)
    if first:
        return ("POP", first, top_down({e[first:]: c for e, c in monomials.items()}))
    least = min(e[0] for e in monomials if e[0])
    divisible = {(e[0] - least, *e[1:]): c for e, c in monomials.items() if e[0]}
    return ("POW", least, top_down(divisible), top_down({e[1:]: c for e, c in monomials.items() if not e[0]}))


def test_the_worked_example():
    form = HornerForm("4 x^4 y^2 + 3 x^3 + 2 z^4 + 5", "x, y, z")
    assert form.show() == "(POW 3 (POW 1 (POP 1 (POW 2 4 0)) 3) (POP 1 (POW 4 2 5)))"
    # The note gives 207 for this value, but 16 + 3 + 162 + 5 is 186.
    assert form.evaluate((1, 2, 3)) == evalh(form.tree(), (1, 2, 3)) == 4 * 2**2 + 3 + 2 * 3**4 + 5 == 186


@given(texts, points, moduli)
def test_normalising_keeps_the_value_and_gives_a_normal_form(text, point, modulus):
    form = HornerForm(text, NAMES, modulus)
    assert form.evaluate(point) == python_value(text, point, modulus)
    value = evalh(form.tree(), point)
    assert (value % modulus if modulus else value) == form.evaluate(point)
    assert HornerForm.is_normal(form.tree())
    assert HornerForm(str(form), NAMES, modulus) == form == pickle.loads(pickle.dumps(form))


@given(st.dictionaries(st.tuples(*[st.integers(0, 3)] * 4), st.integers(-5, 5).filter(bool), max_size=8))
def test_the_form_is_that_of_the_top_down_definition(monomials):
    text = "".join(f"({c}) x^{e[0]} y^{e[1]} z^{e[2]} w^{e[3]} + " for e, c in monomials.items()) + "0"
    assert HornerForm(text, NAMES).tree() == top_down(monomials)


@given(texts, texts, st.integers(0, 3), points, moduli)
def test_each_operation_commutes_with_evaluation(first, second, exponent, point, modulus):
    a, b = HornerForm(first, NAMES, modulus), HornerForm(second, NAMES, modulus)
    before = a.tree(), b.tree()
    for form, text in [
        (a + b, f"{first} + {second}"),
        (a - b, f"{first} - {second}"),
        (-a, f"-{first}"),
        (a * b, f"{first} * {second}"),
        (a**exponent, f"{first} ** {exponent}"),
        (3 - 2 * a, f"3 - 2 * {first}"),
    ]:
        assert HornerForm.is_normal(form.tree())
        assert form.evaluate(point) == python_value(text, point, modulus)
    assert (a.tree(), b.tree()) == before


@given(texts, texts, texts, moduli)
def test_equal_polynomials_have_one_form(first, second, third, modulus):
    a, b, c = (HornerForm(text, NAMES, modulus) for text in (first, second, third))
    assert a * (b + c) == c * a + b * a
    assert hash(a * (b + c)) == hash(c * a + b * a)
    assert not (a + b) - b - a
    assert (not a + b) == (a == -b)


@given(texts)
def test_a_nonzero_form_has_a_nonzero_point(text):
    if form := HornerForm(text, NAMES):
        assert python_value(text, form.nonzero_point()) != 0


@given(texts, st.sampled_from([2, 3]))
def test_modulo_a_prime_a_point_is_found_if_there_is_one(text, p):
    form = HornerForm(text, NAMES, p)
    if any(python_value(text, point, p) for point in itertools.product(range(p), repeat=len(NAMES))):
        assert python_value(text, form.nonzero_point(), p) != 0
    else:
        with pytest.raises(InputError, match="zero at every"):
            form.nonzero_point()


def test_a_point_is_found_past_many_roots():
    form = HornerForm("y x (x - 1)(x - 2)(x - 3)(y - 1)(y - x)", "x y")
    assert form.evaluate(form.nonzero_point()) != 0


@pytest.mark.parametrize(
    "tree",
    [
        ("POP", 0, ("POW", 1, 1, 0)),
        ("POP", 1, 5),
        ("POP", 1, ("POP", 1, ("POW", 1, 1, 0))),
        ("POW", 0, 1, 0),
        ("POW", 1, 0, 3),
        ("POW", 1, ("POW", 2, 1, 0), 3),
        ("POW", 1, 1, ("POP", 2, 7)),
        ("POW", 1, 1),
        "x",
    ],
)
def test_a_broken_invariant_is_seen(tree):
    assert not HornerForm.is_normal(tree)


@pytest.mark.parametrize(("p", "exponent"), [(2, 13), (3, 17), (5, 25), (7, 20)])
def test_powers_modulo_a_prime_follow_the_binomial_theorem(p, exponent):
    expansion = " + ".join(
        f"{math.comb(exponent, k) * 2**k} x^{k} y^{exponent - k}" for k in range(exponent + 1)
    )
    assert HornerForm(f"(2x + y)^{exponent}", "x y", p) == HornerForm(expansion, "x y", p)


def test_sparse_forms_take_huge_exponents():
    u = HornerForm("u")
    assert u ** (2**200) * u == HornerForm("u^(2^200 + 1)") != u ** (2**200)


@pytest.mark.parametrize("text", ["(x + y + z)^(10^9)", "(3x)^(2^40)", "(x + y + z + w)^2000"])
def test_an_oversized_power_is_refused(text):
    with pytest.raises(LimitError):
        HornerForm(text)


def test_bad_input():
    with pytest.raises(InputError, match="no polynomial"):
        HornerForm("1/x")
    with pytest.raises(InputError, match="y is no polynomial in the given variables"):
        HornerForm("x + y", ["x"])
    with pytest.raises(InputError, match="not prime"):
        HornerForm("x", modulus=15)
    with pytest.raises(InputError, match="y needs an integer"):
        HornerForm("x + y").evaluate([1])
    with pytest.raises(OperandError, match="different variables"):
        HornerForm("x") + HornerForm("y")
