import os
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fracalg import FracalgError
from fracalg.curves.formulas import formula_files, verify_formula
from fracalg.curves.formulas.formula import read_formula
from fracalg.curves.formulas.sources import FormulaSources, Source, load

SHAPE = "weierstrass/coordinates"
SYSTEM = "weierstrass/weighted/variables"
CHORD = "weierstrass/weighted/addition/chord"
FLIP = "weierstrass/weighted/negation/flip-w"


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "reason"),
    [
        (FLIP, "-W1", "-W2", 3, "W2 is not defined"),
        (FLIP, "= V1", "= y1", 2, "y1 is not defined"),
        (FLIP, "= V1", "= V3", 2, "V3 is not defined"),
        (FLIP, "= V1", "= pV1", 2, "write p V1"),
        (FLIP, "= V1", "= v1", 2, "did you mean V1"),
        (FLIP, "= V1", "= sqrt(V1)", 2, "sqrt is not defined"),
        (FLIP, "= V1", "= V1/2 p", 2, "ambiguous"),
        (FLIP, "compute V3 = V1", "compute E = V1\ncompute V3 = 2E+1", 3, "ambiguous"),
        (FLIP, "= V1", "= (V1", 2, "never closed"),
        (FLIP, "V3 =", "V3", 2, "compute NAME = EXPRESSION"),
        (FLIP, "compute V3", "V3", 2, "starts with one of"),
        (FLIP, "compute V3 = V1\n", "", 2, "the output coordinate V3 is never computed"),
        (FLIP, "compute U3", "parameter p\ncompute U3", 1, "already in use"),
        (FLIP, "compute U3", "parameter j, k\ncompute U3", 1, "one name a line"),
        (FLIP, "compute U3", "assume W1 = 1 or W1 = 2\ncompute U3", 1, "a file for each case"),
        (FLIP, "compute U3", "assume k = 1\ncompute U3", 1, "k is not defined"),
        (FLIP, "compute U3", "unified no\ncompute U3", 1, "stands alone"),
        (SYSTEM, "U/WW", "U/ZZ", 6, "ZZ is not defined"),
        (SYSTEM, "satisfying y ==", "satisfying Y ==", 3, "ties the variable V"),
        (SYSTEM, "x == U", "x != U", 6, "takes an equation"),
        (SHAPE, "negation y = -y1\n", "", 17, "negation y = ..."),
        (SHAPE, "negation y = -y1", "negation x = -y1", 12, "one `negation` line for each"),
        (SHAPE, "satisfying", "satisfies", 6, "starts with one of"),
    ],
)
def test_a_fault_is_reported_with_its_file_and_line(tree, edited, name, old, new, line, reason):
    faulty = edited(name, old, new)
    result = verify_formula(tree / FLIP)
    assert result.verdict == "error" and not result
    assert f"{faulty}: line {line}," in result.message
    assert reason in result.to_json()["message"]


@pytest.mark.parametrize("name", [SYSTEM, SHAPE])
def test_a_missing_description_is_named(tree, name):
    (tree / name).unlink()
    message = verify_formula(tree / FLIP).message
    assert message.startswith(f"{tree / FLIP}: line 1") and f"{tree / name}" in message


@pytest.mark.parametrize("content", [b"", b"source nothing more\n", b"\0\1\2\3" * 5, b"\xff\xfe\x00"])
def test_a_file_without_a_formula_is_an_error(tree, content):
    (tree / FLIP).write_bytes(content)
    assert verify_formula(tree / FLIP).verdict == "error"


def test_paths_that_are_no_formula(tree, edited):
    assert "cannot be read" in verify_formula(tree / "absent").message
    assert "standard input" in verify_formula("-").message
    assert "folder" in verify_formula(tree).message
    misspelt = edited("weierstrass/weighted/additon/new", last="compute U3 = 1")
    assert str(misspelt) in formula_files(tree)
    assert "names no operation" in verify_formula(misspelt).message
    with pytest.raises(FracalgError):
        verify_formula(3)
    with pytest.raises(FracalgError):
        verify_formula(tree / FLIP, timeout=-1)


def test_listing_leaves_out_other_files_and_keeps_empty_paths(tree, edited):
    before = formula_files(tree)
    for name in ("verdicts.tsv", f"{FLIP}.op3", f"{FLIP}~", "weierstrass/weighted/negation/.hidden"):
        edited(name, last="not a formula")
    (tree / "weierstrass/loop").symlink_to(tree)
    (tree / "empty").mkdir()
    assert formula_files([tree, tree / FLIP]) == before
    assert formula_files([tree / "empty", tree / "absent"]) == [str(tree / "empty"), str(tree / "absent")]


def test_a_linked_formula_is_read_for_the_system_that_links_it(tree, edited):
    edited(
        "weierstrass/plain/variables",
        last="variable U\nvariable V\nvariable W\nsatisfying x = U/W\nsatisfying y = V/W",
    )
    (tree / "weierstrass/plain/negation").symlink_to(edited(FLIP, first="appliesto weighted\n").parent)
    result = verify_formula(tree / "weierstrass/plain/negation/flip-w")
    assert result.verdict == "refuted"
    assert "meant for weighted" in result.warnings[0]


def test_a_bare_file_name_finds_its_tree(tree, monkeypatch):
    monkeypatch.chdir((tree / FLIP).parent)
    assert verify_formula("flip-w")
    assert formula_files(".") == [os.path.join(".", "flip-w")]


def pasted(text):
    text = re.sub(r"\b([UVWxy])([123])\b", lambda found: found[1] + "₁₂₃"[int(found[2]) - 1], text)
    return text.replace("^2", "²").replace("^3", "³").replace("-", "−").replace("*", "·").replace(" ", "\xa0")


SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "code page": lambda text: text.replace("^2", "²").replace("source", "source Çà –").encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs and blank rows": lambda text: text.replace(" ", "\t").replace("\n", " \n\t\n  ").encode(),
    "capitals": lambda text: re.sub(r"(?m)^\w+", lambda found: found[0].upper(), text).encode(),
    "comments": lambda text: ("# mine\n" + text.replace("\n", "  # why\n")).encode(),
    "pasted": lambda text: pasted(text).encode(),
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_files_as_people_save_them(tree, save):
    plain = verify_formula(tree / CHORD)
    for name in (SHAPE, SYSTEM, CHORD):
        (tree / name).write_bytes(save((tree / name).read_text()))
    assert plain and verify_formula(tree / CHORD) == plain


def test_an_encoding_can_be_named(tree):
    (tree / FLIP).write_bytes(
        "compute λ = -W1\ncompute U3 = U1\ncompute V3 = V1\ncompute W3 = λ".encode("cp1253")
    )
    result = verify_formula(tree / FLIP, encoding="cp1253")
    assert "λ" in result.rechecked().certificate["statement"]


@pytest.mark.parametrize(
    ("expression", "cost"),
    [
        ("U1", "0M"),
        ("U1 V1 W1 + U1^2", "2M + 1S + 1add"),
        ("(U1 + V1)(U1 + V1)", "1M + 2add"),
        ("-U1 + V1 - W1", "2add"),
        ("-U1 - V1", "2add"),
        ("U1 + p + 2 q", "1add"),
        ("3 p U1^4", "1^4 + 1*p + 1*3"),
        ("(p + q^2) U1/2", "1*(p + q^2) + 1/2"),
        ("1/U1 + V1/W1", "2I + 1M + 1add"),
        ("p q\ncompute k = k U1\ncompute k = k U1", "1M + 1*k"),
    ],
)
def test_operations_are_counted_as_written(edited, expression, cost):
    path = edited(FLIP, "-W1", "W1", first=f"compute k = {expression}\n")
    assert str(read_formula(load(str(path), None)).cost) == cost


def test_the_cost_can_be_looked_up(database):
    cost = verify_formula(database / CHORD).cost
    assert (cost["M"], cost["S"], cost["I"]) == (10, 5, 0)


WORDS = ["compute", "assume", "parameter", "variable", "satisfying", "a0", "U1", "U3", "W", "x", "p", "\n"]


@settings(max_examples=100)
@given(
    st.lists(st.sampled_from([*WORDS, *"=-/^()02#²"]) | st.text("ab'_ ≠·.", max_size=2)), st.integers(0, 2)
)
def test_any_added_text_gives_a_formula_or_our_error(database, words, place):
    texts = [(database / name).read_text() for name in (SHAPE, SYSTEM, FLIP)]
    texts[place] += " ".join(words)
    try:
        formula = read_formula(
            FormulaSources(*(Source("file", text) for text in texts), "weighted", "negation")
        )
    except FracalgError as error:
        assert str(error).startswith("file: ")
    else:
        assert list(formula.outputs) == [3]
