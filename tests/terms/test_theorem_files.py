import codecs

import pytest

from fracalg import limits
from fracalg.errors import InputError, LimitError, ParseError
from fracalg.terms import Unreadable, parse_formula, parse_statement, parse_theorems, read_text, read_theorems

TEXT = """\
# Doubling, à la Weierstraß.
theorem doubling
  over field
  assume curve: y² = x³ + a·x + b
  let l = (3x^2 + a) / (2y)   # the slope
  let X = l^2 - 2x
  show (l (x - X) - y)^2
     = X^3 + a X + b

theorem second
  over 2^5 - 1
  function f
  show f(x + y) = f(y + x)
"""


def test_every_clause_is_read():
    first, second = parse_theorems(TEXT)
    slope = "((3x^2 + a)/(2y))"
    X = f"({slope}^2 - 2x)"
    assert first.goal is parse_formula(f"({slope} (x - {X}) - y)^2 = {X}^3 + a {X} + b")
    assert first.hypotheses == (parse_formula("y^2 = x^3 + a x + b"),)
    assert (first.name, first.over, first.labels) == ("doubling", "field", ("curve",))
    assert (second.over, second.functions, second.variables) == (31, ["f"], ["x", "y"])


SAVED = {
    **{
        name: TEXT.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "marked big-endian": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "windows lines": TEXT.replace("\n", "\r\n").encode(),
    "converted twice": TEXT.replace("\n", "\r\r\n").encode(),
    "old mac lines": TEXT.replace("\n", "\r").encode(),
    "tabs": TEXT.replace(" ", "\t").encode(),
    "no-break spaces": TEXT.replace(" ", "\u00a0").encode(),
    "blank rows": TEXT.replace("\n", " \n\n").encode(),
    "capitals": TEXT.replace("theorem", "THEOREM").replace("show", "Show").replace("field", "Field").encode(),
    "indented": TEXT.replace("\n", "\n    ").encode(),
    "end-of-file mark": TEXT.rstrip().encode() + b"\x1a",
    "joined with a mark inside": TEXT.replace("theorem second", "\ufefftheorem second").encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_files_as_people_save_them(form, tmp_path):
    (tmp_path / "a.frac").write_bytes(SAVED[form])
    assert parse_theorems(read_text(tmp_path / "a.frac")) == parse_theorems(TEXT)


def test_another_code_page_can_be_named(tmp_path):
    (tmp_path / "a").write_bytes("α + β".encode("cp1253"))
    assert read_text(tmp_path / "a", "cp1253") == "α + β"
    with pytest.raises(InputError, match="--encoding"):
        read_text(tmp_path / "a", "utf-8")
    with pytest.raises(InputError, match="no text encoding"):
        read_text(tmp_path / "a", "klingon")


def test_files_that_cannot_be_read(tmp_path):
    (tmp_path / "binary").write_bytes(b"PK\x03\x04\x00 and more")
    for path in (tmp_path, tmp_path / "missing", tmp_path / "binary"):
        with pytest.raises(InputError, match=path.name):
            read_text(path)
    with limits.using(input_bytes=3), pytest.raises(LimitError, match="input_bytes"):
        read_text(tmp_path / "binary")


def test_a_limit_may_be_raised_past_all_memory(tmp_path):
    (tmp_path / "a").write_text("x" * 3_000_000)
    with limits.using(input_bytes=10**30):
        assert len(read_text(tmp_path / "a")) == 3_000_000


@pytest.mark.parametrize("text", ["", "\n \n", "# theorem a\n#  show x = x"])
def test_a_file_without_a_theorem_is_an_error(text):
    with pytest.raises(ParseError, match="no theorem"):
        read_theorems(text)


@pytest.mark.parametrize(
    ("body", "line", "words"),
    [
        (" assume x = 1", 3, "no `show`"),
        (" show x = 1\n show x = 2", 5, "one `show`"),
        (" over 15\n show x = x", 4, "not prime"),
        (" over ring\n over field\n show x = x", 5, "one `over`"),
        (" over ring\n show 1/x = 1", 3, "no division"),
        (" assume x = 1\n let x = 2\n show x = 2", 5, "already in use"),
        (" let x = x + 1\n show x = 2", 4, "already in use"),
        (" let 2 = x\n show x = 2", 4, "not a name"),
        (" show x = 1\nasume x = 1", 5, "expected one of"),
        (" function f\n show f(x) = f(x, x)", 5, "2 arguments"),
        (" show x =\n   1 + * 2", 5, "expected a number"),
    ],
)
def test_a_bad_theorem_spoils_no_other(body, line, words):
    good = "theorem good\n show x = x\n"
    before, bad, after = read_theorems(f"{good}theorem bad\n{body}\n{good}", "a.frac")
    assert before == after == parse_statement("x = x", name="good")
    assert isinstance(bad, Unreadable)
    assert (bad.name, bad.error.source, bad.error.line) == ("bad", "a.frac", line)
    assert words in bad.error.reason


@pytest.mark.parametrize("line", ["asume y = 1", "given y = 1", "ovr ring", "y = 1", "(y + 1) = 2"])
def test_a_misspelt_keyword_is_not_read_as_a_factor(line):
    (item,) = read_theorems(f"theorem a\n  assume x = 2\n  {line}\n  show x y = 2")
    assert isinstance(item, Unreadable)


def test_a_product_may_run_over_lines():
    (read,) = parse_theorems("theorem a\n show (a + b)\n  (a - b) c = c\n  (a^2 - b^2)\n  = 0")
    assert read.goal is parse_formula("(a + b)(a - b) c = c (a^2 - b^2) = 0")


def test_a_theorems_name_cannot_add_a_line():
    with pytest.raises(InputError):
        parse_statement("x = 1", name="a\n assume x = 1")
