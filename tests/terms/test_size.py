"""Long and deep input. Work is counted in calls, which do not depend on the machine's load."""

import cProfile
import pickle
import tracemalloc

import pytest

from fracalg.errors import LimitError
from fracalg.terms import graph, parse_expression, parse_theorems, read_theorems, to_latex, to_text

EXPRESSIONS = {
    "sum": lambda n: "+".join(f"{i}x{i}" for i in range(n)),
    "brackets": lambda n: "(" * n + "x" + ")" * n,
    "fractions": lambda n: "1/(1+" * n + "x" + ")" * n,
    "signs": lambda n: "a*" + "-" * n + "x" + " y" * n,
    "quotients": lambda n: "x" + "/y*z" * n,
    "tower": lambda n: "x" + "^1" * n,
}
FILES = {
    "theorems": lambda n: "theorem a\n show x = x\n" * n,
    "errors": lambda n: "theorem a\n show x = )\n" * n,
    "definitions": lambda n: (
        "theorem a\n let a0 = 1\n"
        + "".join(f" let a{i + 1} = a{i} a{i}\n assume x^a{i} = 1\n" for i in range(n))
        + " show x = 1"
    ),
}


def calls(function, text):
    with cProfile.Profile() as profile:
        function(text)
    return sum(entry.callcount for entry in profile.getstats())


def round_trip(text):
    term = parse_expression(text)
    assert parse_expression(to_text(term)) is term
    assert pickle.loads(pickle.dumps(term)) is term
    assert to_latex(term) and len(repr(term)) < 100


@pytest.mark.parametrize("shape", EXPRESSIONS)
def test_work_on_an_expression_is_linear(shape):
    assert calls(round_trip, EXPRESSIONS[shape](1200)) < 11 * calls(round_trip, EXPRESSIONS[shape](120))


@pytest.mark.parametrize("shape", FILES)
def test_work_on_a_file_is_linear(shape):
    def read_and_print(text):
        return [str(item) for item in read_theorems(text)]

    assert calls(read_and_print, FILES[shape](500)) < 11 * calls(read_and_print, FILES[shape](50))


def test_a_sum_of_100000_terms():
    text = " + ".join(f"x{i}" for i in range(100_000))
    term = parse_expression(text)
    assert len(term.args) == 100_000
    assert to_text(term) == text


def test_9000_nested_brackets_of_sums():
    round_trip("(1 + " * 9000 + "x" + ")" * 9000)


def test_numbers_past_4300_digits():
    term = graph.rational(1, 7**6000)
    assert parse_expression(to_text(term)) is term
    assert parse_expression("0." + "0" * 4999 + "5") is graph.rational(1, 2 * 10**4999)


def test_short_literals_take_little_memory():
    tracemalloc.start()
    parse_expression(" + ".join(f"{k}e20000000" for k in range(1, 20)))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10**6


def test_definitions_are_never_expanded_into_a_tree():
    lines = "".join(f" let a{i + 1} = a{i} a{i} + 1\n" for i in range(200))
    (statement,) = parse_theorems(f"theorem doubling\n let a0 = x + 1\n{lines} show a200 = 0")
    assert len(statement.subterms) < 500
    assert parse_theorems(str(statement)) == [statement]


def test_a_text_that_would_be_endless_is_refused(monkeypatch):
    monkeypatch.setattr("fracalg.limits._values", {"input_bytes": 10_000})
    term = graph.variable("x")
    for _ in range(200):
        term = graph.multiply(term, term)
    with pytest.raises(LimitError, match="input_bytes"):
        to_text(term)
