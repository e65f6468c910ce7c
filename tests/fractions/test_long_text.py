"""The quick way for long text against the parser alone: the same value, or the same error."""

import random

import pytest

from fracalg import GF, QQ, ZZ, FracalgError, Fraction, limits
from fracalg.errors import LimitError
from fracalg.rings import reading
from fracalg.terms import parse_expression

NAMES = ["x", "x1", "x10", "v0", "e", "α'"]
DOMAINS = [ZZ[NAMES], QQ[NAMES], Fraction(ZZ[NAMES]), Fraction(GF(7)[NAMES]), GF(2**127 - 1)[NAMES]]
DOMAINS += [Fraction(QQ[NAMES[:2]])[NAMES[2:]]]
ODD = [
    "2e1",
    "2e+3",
    "0x1",
    "2 3",
    "x2",
    "x^2^2",
    "2^3",
    "x^-1",
    "x/2/3",
    "1/2 x",
    "1/0",
    "x/7",
    "1/x",
    "* *",
]
ODD += [
    "007*x^02",
    "--x",
    "x*-e",
    "0.5",
    "x^0",
    "0^0",
    "x\ny",
    "x\ne",
    "x x1",
    "1_0",
    "x^1234567",
    "(",
    "3/2^2",
]


def random_sum(draw, count):
    times, power = draw.choice(["*", "*", " * ", " "]), draw.choice(["^", "^", "**", " ^ "])
    signs, divides = draw.choice([(" + ", " - "), ("+", "-"), (" +\n", " + -")]), draw.random() < 0.3
    text = draw.choice(["", "-", "+", " "])
    for index in range(count):
        factors = [f"{name}{power}{draw.randint(0, 3)}" for name in draw.choices(NAMES, k=draw.randint(0, 2))]
        factors = [str(draw.randint(1, 10 ** draw.choice((1, 30)))), *factors, draw.choice(NAMES)]
        text += (draw.choice(signs) if index else "") + times.join(factors[draw.random() < 0.3 :])
        text += f"/{draw.randint(1, 6)}" if divides else ""
    return text


def outcome(read):
    try:
        return read()
    except FracalgError as error:
        return type(error), str(error)


@pytest.mark.parametrize("domain", DOMAINS, ids=range(len(DOMAINS)))
def test_long_text_is_read_as_the_parser_reads_it(domain, monkeypatch):
    monkeypatch.setattr(reading, "_LONG_TEXT", 10)
    draw = random.Random(1)
    shapes = ["{}", "({})/({})", "x({}) - ({})^2", "-({})({}) + 1", "x^(0*({}))", "{} + ({})", "({}) + {}"]
    texts = [draw.choice(shapes).format(random_sum(draw, 5), random_sum(draw, 4)) for _ in range(50)]
    texts += [f"(-x^2 + 3*x1*x10 - 4*v0*e^3 + {odd})" for odd in ODD]
    for text in texts:
        assert outcome(lambda: domain(text)) == outcome(lambda: domain(parse_expression(text, NAMES)))  # noqa: B023


def test_a_printed_value_never_meets_the_parser_whole(monkeypatch):
    lengths = []
    monkeypatch.setattr(
        reading,
        "parse_expression",
        lambda text, names: lengths.append(len(text)) or parse_expression(text, names),
    )
    p = QQ["x, y"]("(x/2 - y + 3)^12")
    f = p / (p + 1)
    assert p.parent(str(p)) == p and f.parent(str(f)) == f and max(lengths) < 30


@pytest.mark.parametrize("limit", ["tokens", "terms", "input_bytes", "integer_bits"])
def test_the_limits_hold(limit):
    text = " + ".join(f"x^{k}/{k}" for k in range(1, 2000))
    with limits.using(**{limit: 1000}), pytest.raises(LimitError, match=limit):
        QQ["x"](text)
