"""A built-in domain's methods, on whatever a user gives them, against the operators on elements."""

import itertools
import operator

import pytest

from fracalg import GF, QQ, ZZ, FracalgError, Fraction, IntegralDomain, Prefraction
from fracalg.rings import ZZ_I, InexactDivisionError

K = Fraction(ZZ["x, y"])
DOMAINS = [
    *(ZZ, QQ, GF(7), GF(2**127 - 1), ZZ_I),
    *(ZZ["x, y"], QQ["x"], GF(7)["x"], ZZ_I["x"], K["t"]),
    *(GF(9), QQ.extension("r^2 - 2"), QQ.extension("r^2 - 2")["x"], Fraction(ZZ["x"]).extension("y^2 - x")),
    *(K, Fraction(GF(7)["x"]), Fraction(ZZ_I), Fraction(ZZ, "cancel-afterwards"), Prefraction(ZZ["x"])),
]


def quotient_and_remainder(a, b):
    return (a / b, 0) if a.parent is QQ else divmod(a, b)


def in_ring(method):
    """Rational numbers have the methods of Python's numbers, so they are compared in a generic field."""
    return lambda a, *more: getattr(a if a.parent is not QQ else Fraction(ZZ, "optimised")(a), method)(*more)


exact_div = in_ring("exact_div")
ON_ELEMENTS = {
    "add": (2, operator.add),
    "sub": (2, operator.sub),
    "mul": (2, operator.mul),
    "equal": (2, operator.eq),
    "gcd": (2, in_ring("gcd")),
    "lcm": (2, in_ring("lcm")),
    "xgcd": (2, in_ring("xgcd")),
    "exact_div": (2, exact_div),
    "divide": (2, lambda a, b: exact_div(a, b) if not b or in_ring("divides")(b, a) else None),
    "divmod": (2, quotient_and_remainder),
    "neg": (1, operator.neg),
    "is_zero": (1, operator.not_),
    "inverse": (1, lambda a: 1 / a),
    "is_unit": (1, in_ring("is_unit")),
    "canonical": (1, in_ring("canonical")),
    "sign": (1, lambda a: (a > 0) - (a < 0)),
    "to_text": (1, str),
}


def outcome(function, *args):
    try:
        return function(*args)
    except FracalgError as error:
        return type(error)


def forms(domain):
    """Each sample as an element, and as something else that a user may give for it."""
    samples = [(domain(n), given) for n in (0, -1, 6) for given in (n, ZZ(n))]
    samples += [(domain(4), domain(4)), (domain(5), "5")]
    return samples + [(2 * g + 2, 2 * g + 2) for g in domain.gens[:1]]


@pytest.mark.parametrize("domain", DOMAINS, ids=str)
def test_methods_agree_with_the_operators(domain):
    for name, (count, on_elements) in ON_ELEMENTS.items():
        if not hasattr(domain, name):
            continue
        for chosen in itertools.product(forms(domain), repeat=count):
            elements, given = zip(*chosen, strict=True)
            expected = outcome(on_elements, *elements)
            assert outcome(getattr(domain, name), *given) == expected, (name, given)
            raw = outcome(getattr(domain, name), *(a.raw for a in elements))
            if hasattr(expected, "raw"):
                assert type(raw) is type(domain.raw_one) and domain.wrap(raw) == expected, (name, given)
            elif isinstance(expected, type):
                assert raw is expected, (name, given)


@pytest.mark.parametrize("domain", DOMAINS, ids=str)
def test_powers(domain):
    for (element, given), n in itertools.product(forms(domain), (-2, -1, 0, 3, ZZ(2))):
        expected = outcome(exact_div, domain.one, element**-n) if n < 0 else element**n
        assert outcome(domain.pow, given, n) == expected
        raw = outcome(domain.pow, element.raw, n)
        assert (raw if isinstance(raw, type) else domain.wrap(raw)) == expected


@pytest.mark.parametrize("domain", [d for d in DOMAINS if d.offers("factor")], ids=str)
def test_factors(domain):
    for element, given in forms(domain):
        if not element:
            with pytest.raises(ValueError, match="zero has no factorisation"):
                domain.factor(given)
        else:
            rest = exact_div(element, domain.product(p**e for p, e in domain.factor(given)))
            assert rest.is_unit() or rest.degree() == 0


def test_the_usual_slips():
    x, y = K.gens
    assert K.pow(x + 1, -1) == 1 / (x + 1)
    assert GF(7).add(5, 6) == 4
    assert ZZ.gcd(ZZ(4), ZZ(6)) == 2
    assert K.sub(y, Fraction(ZZ["y"]).gens[0]) == 0
    assert K.derivative("x^2 y", x) == 2 * x * y
    assert ZZ.modular_power(ZZ(3), -1, 7) == 5
    with pytest.raises(InexactDivisionError, match="2 does not divide 1 in ZZ"):
        ZZ.pow(2, -1)
    with pytest.raises(TypeError, match="not exact"):
        QQ.add(0.5, 1)
    with pytest.raises(TypeError, match="exponent must be an integer"):
        ZZ.pow(4, 0.5)


def test_a_subclass_keeps_its_methods():
    class Halves(IntegralDomain):
        def from_int(self, n):
            return 2 * n

        def mul(self, a, b):
            return a * b // 2

    assert Halves().mul(6, 4) == 12 and Halves().mul.__func__ is Halves.mul
