import fractions
import itertools
import pickle
import random
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import strategies as st

from fracalg import GF, QQ, ZZ, Fraction, Matrix, Prefraction
from fracalg.conformance import check_domain
from fracalg.errors import InputError, LimitError, OperandError
from fracalg.rings import ZZ_I, Field, MissingAbilityError

BLS = 0x1A0111EA397FE69A4B1BA7B6434BACD764774B84F38512BF6730D2A0F6B0F6241EABFFFEB153FFFFB9FEFFFFFFFFAAAB
STORED = Path(__file__).resolve().parents[1] / "stored" / "extensions-2.pickle"
E = QQ.extension("r^2 - 2")
X = Fraction(ZZ["x"])
FIELDS = {
    "quadratic": E,
    "not monic": QQ.extension("3r^5 - r - 1"),
    "linear": QQ.extension("2r - 3"),
    "tower": QQ.extension("w^2 - 3").extension("r^2 - w - 1"),
    "gaussian": Fraction(ZZ_I).extension("r^2 - I"),
    "four": GF(2).extension("r^2 + r + 1"),
    "finite tower": GF(4).extension("r^2 + r + α"),
    "large prime": GF(BLS).extension("r^2 + 1"),
    "curve": X.extension("r^2 - x^3 - 7"),
    "curve modulo 3": Fraction(GF(3)["x"]).extension("r^2 - x^3 - x"),
    "inseparable": Fraction(GF(2)["x"]).extension("r^2 - x"),
}
every_field = pytest.mark.parametrize("field", FIELDS.values(), ids=FIELDS)


class Plain(Field):
    """The rationals, with raw values that have no hash."""

    def from_int(self, n):
        return [fractions.Fraction(n)]

    def add(self, a, b):
        return [a[0] + b[0]]

    def neg(self, a):
        return [-a[0]]

    def mul(self, a, b):
        return [a[0] * b[0]]

    def inverse(self, a):
        return [1 / a[0]]

    def to_text(self, a):
        return str(a[0])


def combinations(domain):
    parts = [domain.one, *map(domain, domain.generators())]
    scales = st.lists(st.integers(-2, 2), min_size=len(parts), max_size=len(parts))
    return scales.map(lambda drawn: sum(n * part for n, part in zip(drawn, parts, strict=True)))


@every_field
def test_the_field_and_its_polynomials_keep_the_laws(field):
    assert "a times its inverse is 1" in check_domain(field, combinations(field), examples=12)
    ring = field["s, t"]
    assert "no factor is a unit" in check_domain(ring, combinations(ring), examples=5)


def test_values_agree_with_pari():
    assert FIELDS["not monic"]("1/(r^2 + r + 3)") == FIELDS["not monic"](
        "1/370*r^4 + 23/370*r^3 - 13/185*r^2 - 43/370*r + 181/555"
    )
    cubic = QQ.extension("y^3 - 2")
    assert str(cubic("y + 1") ** 20) == "2535462*y^2 + 3194478*y + 4024809"
    found = {str(prime) for prime, _ in cubic["x"]("x^6 - 4").factor()}
    assert found == {"x - y", "x + y", "x^2 - y*x + y^2", "x^2 + y*x + y^2"}


def test_the_field_of_aes():
    field = GF(2).extension("a^8 + a^4 + a^3 + a + 1")

    def byte(n):
        return field.sum(field("a") ** k for k in range(8) if n >> k & 1)

    assert byte(0x57) * byte(0x83) == byte(0xC1)
    assert 1 / byte(0x53) == byte(0xCA) == byte(0x53) ** (255 * 10**40 - 1)
    assert len({byte(3) ** k for k in range(255)}) == 255


def test_a_large_prime_squared():
    field = GF(BLS**2)
    a = field.gens[0] + 5
    assert (field.degree, field.base) == (2, GF(BLS))
    assert a**BLS != a == (a**BLS) ** BLS


@pytest.mark.parametrize("field", [GF(4), GF(9), FIELDS["finite tower"]], ids=["4", "9", "16"])
def test_a_quadratic_is_refused_exactly_if_it_has_a_root(field):
    everything = {field.one, *map(field, field.generators())}
    for _ in range(3):
        everything |= {a * b + c for a in everything for b in everything for c in (0, 1, a)}
    (u,) = field["u"].gens
    assert len(everything) in (4, 9, 16)
    for b, c in itertools.product(everything, repeat=2):
        if any(not x * x + b * x + c for x in everything):
            with pytest.raises(InputError, match="has the factor u"):
                field.extension(u * u + b * u + c)
        else:
            assert field.extension(u * u + b * u + c).degree == 2


@every_field
def test_a_product_of_known_primes_is_taken_apart(field):
    ring, rng = field["s, t"], random.Random(2)
    primes = ["s + r", "s - r + 1", "t", "s t + r", "s^2 + r t + 1", "s^2 + s + t", "s^2 + t^3", "t + r s^2"]
    for _ in range(4):
        texts = rng.choices(primes, k=3)
        assert dict(iter(ring.product(texts).factor())) == Counter(ring(t).canonical() for t in texts)


def test_what_is_irreducible_over_the_base_may_split():
    assert len(GF(16)["x, y"]("x^15 - y^15").factor()) == 15
    assert len(FIELDS["finite tower"]["x"]("x^16 - x").factor()) == 16
    assert len(QQ.extension("(z^7 - 1)/(z - 1)")["x"]("x^7 - 1").factor()) == 7
    assert len(Fraction(E["x"])["y"]("x^2 - 2y^2").factor()) == 2
    ring = FIELDS["inseparable"]["s"]
    assert list(ring("s^4 + x^2").factor()) == [(ring("s + r"), 4)]
    assert list(ring("s^4 + x").factor()) == [(ring("s^2 + r"), 2)]


@every_field
def test_a_planted_gcd_is_found(field):
    ring = field["s, t"]
    a, b = ring("(s + r t + 1)(s t + r)"), ring("(s^2 + t + r)(t + 1)")
    for common in map(
        ring, ["1", "s + t^2 + r", "7 s^2 t + (10^40 + 1) r s + (r + 1)^9 t + 1/11", "t^2 + r"]
    ):
        assert (a * common).gcd(b * common) == common.canonical()


@pytest.mark.parametrize("name", ["quadratic", "not monic", "large prime"])
def test_long_sums_and_inverse_matrices_agree_with_their_values_at_a_point(name):
    base = FIELDS[name]
    field, r, rng = Fraction(base["s, t"]), base("r"), random.Random(3)
    s, t = field.gens
    total = sum(1 / (s + k + k * k * r) for k in range(40))
    assert total(5, 0) == sum(1 / (5 + k + k * k * r) for k in range(40))
    assert (total - 1 / (s + 7 + 49 * r)).degree() == 39
    rows = [
        [rng.randint(-3, 3) * s + (i * j + r) * t + rng.randint(0, 9) * r for j in range(4)] for i in range(4)
    ]
    inverse, plain = Matrix(field, rows).inv(), Matrix(base, [[f(2, 5) for f in row] for row in rows]).inv()
    assert all(inverse[i, j](2, 5) == plain[i, j] for i in range(4) for j in range(4))


def test_calculus_and_partial_fractions():
    field = Fraction(E["x"])
    f = field("4 r/(x^2 - 2)")
    assert set(f.apart()) == {field("2/(x - r)"), field("-2/(x + r)")}
    assert f.diff() == field("2/(x + r)^2 - 2/(x - r)^2")
    assert f.subs(x="2r") == E("2r/3") and X("1/(x^2 + 1)").subs(x=E("r")) == QQ(1, 3)


def test_equal_arguments_give_one_domain():
    for polynomial in ("r^2/2 - 1", ZZ["q, r"]("3r^2 - 6"), QQ["r"]("r^2 - 2")):
        assert QQ.extension(polynomial) is E
    assert X.extension(Fraction(ZZ["r, x"])("r^2/x - x^2 - 7/x")) is FIELDS["curve"]
    assert QQ.extension("s^2 - 2") is not E


@every_field
def test_a_value_of_the_base_keeps_its_equality_and_hash(field):
    base = field.base
    constant = base.sum([5, *base.generators()]) / 7
    texts = [f"s^2 + ({constant}) t", f"(s + {constant})/(t + 1)", str(constant)]
    for low in [constant, base.zero, *map(Fraction(base["s, t"]), texts)]:
        for larger in [Fraction(field["u, t, s"]), Fraction(Fraction(field["s"])["t"])]:
            assert larger(low) == low and hash(larger(low)) == hash(low)
    assert field(constant) == constant and hash(field(constant)) == hash(constant)
    assert hash(field["s, t"]("r s + t")) == hash(Fraction(field["t, u, s"])("r s + t"))


@every_field
def test_text_and_pickles_read_back(field):
    for domain, text in [(field, "(r^3 + 5)/r"), (Fraction(field["s, t"]), "(s r + t)/(r t + 1)")]:
        value = domain(text)
        assert domain(str(value)) == value == pickle.loads(pickle.dumps(value))
        assert pickle.loads(pickle.dumps(domain)) is domain


def test_latex():
    assert E("1/r + 1").latex() == r"\frac{1}{2} r + 1"


def test_sympy():
    sympy = pytest.importorskip("sympy")
    assert QQ.extension(sympy.Symbol("r") ** 2 - 2) is E
    gaussian = QQ.extension("I^2 + 1")
    assert gaussian(1 / (1 + sympy.I)).to_sympy() == (1 - sympy.I) / 2


def test_stored_values_open():
    stored = pickle.loads(STORED.read_bytes())
    assert stored == {
        name: (field("(r^3 + 5)/r"), Fraction(field["s"])("r/(s + r)")) for name, field in FIELDS.items()
    }


@pytest.mark.parametrize(
    ("field", "polynomial", "message"),
    [
        (QQ, "r^4 + 4", r"reducible over QQ.* factor r\^2 \+ 2\*r \+ 2"),
        (QQ, "(r - 1)^2", "factor r - 1"),
        (E, "s^2 - 8", r"factor s \+ 2\*r"),
        (X, "y^2 - x^2", r"factor y \+ x"),
        (Fraction(ZZ_I), "y^2 + 1", r"factor y \+ I"),
        (FIELDS["curve"], "s^2 - x^5 - 7x^2", r"factor s \+ x\*r"),
        (FIELDS["inseparable"], "s^2 - x", r"factor s \+ r"),
        (Plain(), "r^2 - 4", r"factor r [+-] 2"),
        (QQ, "5", "has none"),
        (E, "r^2 - 3", "has none. The names of .* are r"),
        (QQ, "a^2 - b", "has 2: a, b"),
        (GF(2), "2r + 1", "the constant 1"),
        (QQ, "1/r - 2", "needs a polynomial in r"),
    ],
)
def test_what_defines_no_field_is_refused(field, polynomial, message):
    with pytest.raises(InputError, match=message):
        field.extension(polynomial)


def test_wrong_types_are_refused():
    with pytest.raises(OperandError, match=r"extend Fraction\(ZZ\)"):
        ZZ.extension("r^2 - 2")
    with pytest.raises(OperandError, match="needs a polynomial"):
        QQ.extension([1, 0, 1])
    with pytest.raises(OperandError, match="cannot convert"):
        E(QQ)


def built_on(domain):
    return [domain, domain["t"], Fraction(domain["t"]), Prefraction(domain["t"]), Fraction(domain["t"])["u"]]


@pytest.mark.parametrize(
    ("source", "target", "name"),
    [
        (GF(4), GF(16), "α"),
        (E, QQ.extension("r^2 - 3"), "r"),
        (ZZ_I, QQ.extension("I^2 - 2"), "I"),
        (QQ.extension("I^2 - 2"), ZZ_I, "I"),
        (E.extension("s^2 - r"), QQ.extension("r^2 - 3").extension("s^2 - r"), "r"),
    ],
)
def test_a_name_does_not_carry_a_root_of_another_polynomial(source, target, name):
    for home in built_on(source):
        for other in built_on(target):
            with pytest.raises(OperandError, match=f"{name} is not the same number"):
                other(home(source.gens[0]))
            assert other(home(1)) == other.one


def test_a_name_carries_a_root_of_the_same_polynomial():
    for home in built_on(QQ.extension("I^2 + 1")):
        for other in built_on(ZZ_I):
            assert other(home("I + 1")) ** 2 == other("2I")
    assert X.extension("r^2 - 2")(E("r + 1")) ** 2 == X.extension("r^2 - 2")("2r + 3")


def test_over_a_field_of_the_users_a_zero_divisor_names_its_factor():
    field = Plain().extension("r^2 - 2")
    assert field is Plain().extension("2r^2 - 4") and field("1/(1 + r)") == field("r - 1")
    assert Fraction(field["x"])("(x^2 - 2)/(x - r)") == field["x"]("x + r")
    with pytest.raises(MissingAbilityError):
        field["x"]("x^2 - 2").factor()
    unchecked = field.extension("s^2 - 8")
    for text in ("1/(s - 2r)", "(s - 2r)(s + 2r)"):
        with pytest.raises(InputError, match=r"reducible.* factor s - 2\*r"):
            unchecked(text)


@pytest.mark.parametrize("name", ["quadratic", "linear", "tower", "curve", "curve modulo 3"])
def test_a_huge_power_is_refused(name):
    with pytest.raises(LimitError):
        FIELDS[name]("r + 1") ** 10**12


def test_a_root_of_unity_has_all_powers():
    field = QQ.extension("z^4 + z^3 + z^2 + z + 1")
    assert field("z") ** (10**30 + 2) == field("z^2")


def test_methods_take_numbers_and_elements():
    r = E("r")
    assert (E.add(1, 2), E.pow(r, -2), E.mul(r, "r + 1")) == (3, QQ(1, 2), r + 2)
    assert GF(9).add(2, 2) == 1 and FIELDS["tower"].inverse("w") == FIELDS["tower"]("w/3")
    with pytest.raises(ZeroDivisionError):
        E.inverse(0)
