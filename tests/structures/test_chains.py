import json
import pickle
from pathlib import Path

import pytest

from fracalg import check, limits, prove
from fracalg.errors import InputError, LimitError, OperandError
from fracalg.prover import Chain
from fracalg.terms import Unreadable, parse_formula, parse_theorems, read_theorems

INVERSES = {"left": "x y = 1", "right": "y z = 1"}
LIBRARY = """
theorem half
  assume 2a = 2b
  show a = b
theorem cancel
  let i = 1/a
  assume a b = 0
  show b = 0
theorem inverses
  over monoid
  assume x y = 1
  assume y z = 1
  show x = z
theorem wrong
  show a^2 = a
theorem unreadable
  show a =
"""


def last(body):
    return read_theorems(f"{LIBRARY}theorem main\n{body}")[-1]


def stands_alone(result):
    (theorem,) = check(json.dumps(result.certificate))
    assert theorem.statement.goal is result.statement.goal
    assert theorem.statement.hypotheses == result.statement.hypotheses
    assert theorem.excluded_characteristics == result.excluded_characteristics
    return pickle.loads(pickle.dumps(result)).rechecked()


@pytest.mark.parametrize("over", ["field", 7, "ring", "semiring", "monoid"])
def test_text_files_and_python_state_one_chain(over):
    text = prove("x = x (y z) using right = (x y) z using nothing = z using left", INVERSES, over)
    chain = Chain("x", INVERSES, over).equals("x (y z)", "right").equals("(x y) z", []).equals("z", ["left"])
    (read,) = parse_theorems(f"""theorem goal
      over {over}
      show x = x (y z)   using right
             = (x y) z
                 using nothing
             = z         using 1
      assume left: x y = 1
      assume right: y z = 1""")
    assert text.statement == chain.statement == read
    assert stands_alone(text) and chain.prove()


@pytest.mark.parametrize("over", ["field", "ring", "semiring"])
@pytest.mark.parametrize("reason", ["", "using nothing"])
def test_the_wrong_link_is_pointed_out(over, reason):
    result = prove(f"(a + b)^2 = (a + b)(a + b) {reason} = a^2 + b^2 = b^2 + a^2", over=over)
    assert (result.verdict, result.reason) == ("refuted", "link 2 of 3 is wrong: (a + b)*(a + b) = a^2 + b^2")


def test_two_slips_that_cancel_are_still_wrong():
    assert prove("x = x + 1 using nothing = x").verdict == "refuted"


def test_a_link_gets_only_the_hypotheses_that_it_names():
    result = prove("x = x y z using left = z using left", INVERSES, "monoid")
    assert result.verdict == "unknown" and result.certificate is None
    assert "link 1 of 2, x = x*y*z, was not proved from hypothesis left" in result.reason
    assert "itself is true" in result.reason


def test_conditions_vacuity_and_unused_hypotheses_are_those_of_the_whole():
    result = prove("y = x y/x using nothing = 0/x using h = 0", {"h": "x y = 0", "idle": "w = 1"})
    assert stands_alone(result) and ([*map(str, result.conditions)], result.unused_hypotheses) == (
        ["x"],
        (1,),
    )
    assert stands_alone(prove("y = 0 using 1 = 0/x", ["x y = 0"]))
    assert prove("x = 1 using 1", ["x = 1", "x != 1"]).verdict == "vacuous"


def test_only_characteristics_that_fail_are_excluded():
    assert stands_alone(prove("x = y using 1", ["2x = 2y"])).excluded_characteristics == (2,)
    assert stands_alone(prove("x = y using 1", ["2x = 2y", "3x = 3y"])).excluded_characteristics == ()


def test_a_used_theorem_brings_its_conditions_and_characteristics():
    body = """
      assume h: 2x = 2y^2
      assume k: (x + 1) z = 0
      let w = x + 1
      use half(a = x, b = y^2)
      use c: cancel(a = w,
                    b = z)
      show x + z = y^2 + z   using h, half
                 = y^2       using k, c
    """
    result = stands_alone(prove(last(body)))
    assert ([*map(str, result.conditions)], result.excluded_characteristics) == (["x + 1"], (2,))
    assert not prove(last(body + "\n  assume x != -1")).conditions
    again = last(f"{body}\ntheorem again\n assume 2x = 2y^2 and x z = -z\n use main\n show x + z = y^2")
    assert [*map(str, stands_alone(prove(again)).conditions)] == ["x + 1"]


def test_a_used_theorem_does_the_work():
    # The instance expands to millions of terms, and is never expanded.
    lemma = "theorem t\n over ring\n show (a + b)^2 = a^2 + 2 a b + b^2\n"
    big = "(p + q + r + s + t + u)^60"
    user = f"theorem u\n let a = {big}\n use t(b = 1)\n show (a + 1)^2 = a^2 + 2 a 1 + 1^2"
    result = prove(parse_theorems(lemma + user)[-1], timeout=20)
    assert stands_alone(result)


def test_arguments_are_replaced_all_at_once():
    assert stands_alone(prove(last("assume z y = 1 and y x = 1\n use inverses(x = z, z = x)\n show z = x")))


@pytest.mark.parametrize(
    ("body", "verdict", "words"),
    [
        ("use half(a = x, b = y)\n show x = y", "refuted", ""),
        ("over 2\n assume 2x = 2y\n use half(a = x, b = y)\n show x = y", "refuted", ""),
        ("over 2\n assume x = y\n use half(a = x, b = y)\n show x = y", "unknown", "characteristic 2"),
        ("use cancel(a = 0, b = y)\n show y = 0", "vacuous", "always zero"),
        ("use wrong(a = x)\n show x^2 = x", "refuted", ""),
        ("use wrong(a = 1)\n show 1^2 = 1", "unknown", "theorem wrong"),
        ("assume 2x = 2y\n use half(a = x, b = y)\n show x = y using half", "unknown", "link 1"),
    ],
)
def test_what_a_used_theorem_does_not_give(body, verdict, words):
    result = prove(last(body))
    assert result.verdict == verdict and words in result.reason


@pytest.mark.parametrize(
    ("body", "line", "words"),
    [
        ("show x = x\nuse halve(a = x)", 2, "no earlier theorem is called halve"),
        ("use main\nshow x = x", 1, "no earlier theorem"),
        ("use unreadable\nshow x = x", 1, "could not be read"),
        ("use half(a = x, c = x)\nshow x = x", 1, "has no variable c; it has a, b"),
        ("use half(a = x)\nshow x = x", 1, "give a value for b"),
        ("use half(a = x, a = x, b = x)\nshow x = x", 1, "two values"),
        ("use half(x, x)\nshow x = x", 1, "NAME = EXPRESSION"),
        ("use half(a = x, b = x,)\nshow x = x", 1, "NAME = EXPRESSION"),
        ("use half(a = x, b = x\nshow x = x", 1, "the ) that ends"),
        ("use half(\nshow x = x", 1, "the ) that ends"),
        ("use half at a = x\nshow x = x", 1, "use THEOREM("),
        ("use half(a = x +, b = x)\nshow x = x", 1, "expected a number"),
        ("over ring\nuse half(a = x, b = x)\nshow x = x", 2, "cannot be used over ring"),
        ("over monoid\nuse inverses(y = x + x, z = x)\nshow x = x", 2, "monoid has no addition"),
        ("assume h: x = 1\nshow x = 1\n  = x using k", 3, "is called k; there are h"),
        ("show x = x using 1", 1, "is called 1; there are none"),
        ("assume h: x = 1\nshow x using h = 1", 2, "after a link"),
        ("assume h: x = 1\nshow x = 1 using h h", 2, "names with commas"),
        ("assume h: x = 1\nshow x = 1 using h,", 2, "names with commas"),
        ("assume h: x = 1\nshow x = 2 or x = 1 using h", 2, "one chain"),
    ],
)
def test_faults_are_named_and_placed(body, line, words):
    item = last(body)
    assert isinstance(item, Unreadable)
    assert words in item.error.reason and item.error.line == LIBRARY.count("\n") + 1 + line


def test_a_name_of_two_theorems_cannot_be_used():
    assert "more than one" in str(
        last("show x = x\ntheorem main\nshow y = y\ntheorem u\nuse main\nshow x = x").error
    )


def test_the_new_words_are_still_variables():
    read = last("show 2 by + using*x +\n  use*y +\n  use = x using")
    assert read.goal is parse_formula("2*by + using*x + use*y + use = x*using") and not read.using


def test_long_and_shared_lines_of_lemmas():
    text = "theorem t0\n show x = x\ntheorem t1\n show x = x\n" + "".join(
        f"theorem t{n}\n use t{n - 1}\n use t{n - 2}\n show x = x\n" for n in range(2, 400)
    )
    statement = pickle.loads(pickle.dumps(parse_theorems(text)[-1]))
    assert len(statement.lemmas) == 399 and check(prove(statement).certificate)


def test_uses_that_double_in_size_meet_a_limit():
    text = "theorem t0\n show 1/x = 1/x\n" + "".join(
        f"theorem t{n + 1}\n use t{n}(x = x + 1)\n use t{n}(x = 2x)\n show x = x\n" for n in range(60)
    )
    with limits.using(result_bytes=1_000_000), pytest.raises(LimitError, match="result_bytes"):
        parse_theorems(text)


def test_python_chains_use_results_and_do_not_change():
    half = prove("a = b", ["2a = 2b"], name="half")
    start = Chain("x^2", iter(["2x = 2y"])).use(half, a="x", b="y")
    assert stands_alone(start.equals("y^2", [1, "half"]).prove()).excluded_characteristics == (2,)
    assert start.equals("y").prove().verdict == "refuted"
    with pytest.raises(InputError, match="needs a link"):
        start.prove()
    with pytest.raises(InputError, match="link 2: line 1, column 4"):
        start.equals("x").equals("y +").prove()
    with pytest.raises(InputError, match="is called h"):
        start.equals("x", "h").prove()
    with pytest.raises(OperandError, match="Result"):
        start.use("half")
    with pytest.raises(OperandError, match="expected text"):
        start.equals(2).prove()


def test_the_stored_file_with_used_theorems_still_says_the_same():
    stored = Path(__file__).parents[1] / "stored"
    statements = parse_theorems((stored / "lemmas-1.frac").read_text("utf-8"))
    theorems = check((stored / "lemmas-1.json").read_text("utf-8"))
    assert [theorem.excluded_characteristics for theorem in theorems] == [(), (), (2,), (2,)]
    assert [len(statement.uses) for statement in statements] == [0, 1, 0, 1]
    for statement, theorem in zip(statements, theorems, strict=True):
        assert str(statement.plain()) == str(theorem.statement)
        result = prove(statement)
        assert result and result.excluded_characteristics == theorem.excluded_characteristics
