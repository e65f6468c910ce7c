import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from fracalg import check, prove

TRUE = "theorem square\n  show (x + 1)^2 = x^2 + 2x + 1\n"
FALSE = "theorem wrong\n  show x^2 = x\n"
BROKEN = "theorem broken\n  show x = 1/2y\n"
HUGE = "theorem huge\n  show (a + b + c + d + e + f)^400 = (f + e + d + c + b + a + 1 - 1)^400\n"
KEYS = {"name", "verdict", "conditions", "excluded_characteristics", "counterexample", "seconds"}


@pytest.mark.parametrize(
    ("arguments", "verdict", "code"),
    [
        (["x = z", "--assume", "x y = 1", "--assume", "y z = 1"], "proved", 0),
        (["x = z", "--assume", "x y = 1"], "refuted", 1),
        (["x = 2", "--assume", "x = x + 1"], "vacuous", 1),
        (["(x + y)^7 = x^7 + y^7", "--over", "7"], "proved", 0),
        (["x^7 = x", "--over", "GF(7)"], "proved", 0),
        (["x^7 = x", "--over", "7"], "refuted", 1),
        (["(x + y)^7 = x^7 + y^7"], "refuted", 1),
        (["f(x + y) = f(y + x)", "--function", "f"], "proved", 0),
        (["-x=-x"], "proved", 0),
        (["--assume", "-x=1", "-x^2=-1"], "proved", 0),
        (["x = x", "--over", "15"], "error", 2),
        (["x + 1"], "error", 2),
        (["missing.frac"], "error", 2),
        (["."], "error", 2),
        (["x^(2^5000) = 1"], "error", 2),
    ],
)
def test_verdicts_and_exit_codes(fracalg, arguments, verdict, code):
    run = fracalg("prove", *arguments, "--json")
    assert (run.verdicts, run.code) == ([verdict], code)
    assert set(run.objects[0]) >= KEYS | ({"message"} if verdict == "error" else set())


def test_the_json_object(fracalg):
    (proved,) = fracalg("prove", "x/(2x) + x/(2x) = 1", "--json").objects
    assert (proved["conditions"], proved["excluded_characteristics"]) == (["x"], [2])
    (refuted,) = fracalg("prove", "x = 1", "--assume", "x^2 = 1", "--json").objects
    assert refuted["counterexample"] == {"x": "-1"}


@pytest.mark.parametrize(
    ("theorems", "verdicts", "code"),
    [
        ([TRUE, TRUE], ["proved", "proved"], 0),
        ([HUGE, TRUE], ["unknown", "proved"], 3),
        ([HUGE, FALSE], ["unknown", "refuted"], 1),
        ([FALSE, BROKEN, TRUE], ["refuted", "error", "proved"], 2),
    ],
)
def test_mixed_results_keep_their_order_and_the_worst_code_wins(fracalg, theorems, verdicts, code):
    run = fracalg("prove", "-", "--json", "--jobs", "2", "--timeout", "1", stdin="".join(theorems))
    assert (run.verdicts, run.code) == (verdicts, code)
    assert f"{verdicts.count(verdicts[0])} {verdicts[0]}" in run.err


def test_files_and_folders_with_options_between_them(fracalg):
    Path("more/deep").mkdir(parents=True)
    Path("a.frac").write_text(TRUE, "utf-16")
    Path("more/deep/b.FRAC").write_text(FALSE)
    Path("more/notes.txt").write_text("no theorem")
    Path("empty.frac").touch()
    assert fracalg("prove", "a.frac", "--json", "more", "empty.frac").verdicts == [
        "proved",
        "refuted",
        "error",
    ]


def test_a_syntax_error_has_its_file_line_and_caret(fracalg):
    Path("a.frac").write_text(TRUE + BROKEN)
    run = fracalg("prove", "a.frac")
    assert "a.frac: line 4, column 15" in run.err
    assert "\n    show x = 1/2y\n" + " " * 16 + "^\n" in run.err
    assert run.out.startswith("square: proved")


def test_an_encoding_can_be_named(fracalg):
    Path("a.frac").write_text("theorem t\n show 1/(1/α) = α", "cp1253")
    assert fracalg("prove", "a.frac", "--encoding", "cp1253", "--json").objects[0]["conditions"] == ["α"]


def test_the_summary_counts_only_the_certificates_that_were_checked(fracalg):
    assert fracalg("prove", "x = x", "x = 1").err.endswith("; the kernel checked 1 certificate\n")
    assert "certificate" not in fracalg("prove", "x = 2", "x = 1").err


def test_strict_fails_on_a_leftover_condition(fracalg):
    assert fracalg("prove", "x/x = 1").code == 0
    assert fracalg("prove", "x/x = 1", "--strict").code == 1
    assert fracalg("prove", "x/x = 1", "--strict", "--assume", "x != 0").code == 0


def test_a_hint_for_a_name_that_looks_like_a_product(fracalg):
    assert "write x y" in fracalg("prove", "(x + y)^2 = x^2 + 2xy + y^2").err
    assert "write a x" in fracalg("prove", "x (x + 1) = x^2 + ax").err
    assert "hint" not in fracalg("prove", "mu + speed = u + e").err
    assert "hint" not in fracalg("prove", "xy + x + y = y + x + xy").err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["a.frac", "--assume", "x = 1"], "go with a goal"),
        (["a.frac", "--over", "ring"], "go with a goal"),
        (["x", "=", "x"], "in quotes"),
        (["a.frac", "--certificate", "./a.frac"], "overwritten"),
        (["--certificate", "a.frac", "x = x"], "theorem file"),
        (["a.frac", "--certificate", "nowhere/out.json"], "folder does not exist"),
        (["a.frac", "--certificate", "."], "is a folder"),
        (["a.frac", "--certificate", "-", "--json"], "only one thing"),
    ],
)
def test_senseless_requests_are_refused_before_any_work(fracalg, arguments, words):
    Path("a.frac").write_text(TRUE)
    run = fracalg("prove", *arguments)
    assert (run.code, run.out) == (2, "")
    assert words in run.err
    assert Path("a.frac").read_text() == TRUE


def test_the_certificate_holds_what_was_proved(fracalg):
    run = fracalg("prove", "-", "--certificate", "out.json", stdin=TRUE + FALSE + TRUE.replace("square", "b"))
    assert [theorem.statement.name for theorem in check(Path("out.json").read_text())] == ["square", "b"]
    assert "2 proved of 3" in run.err
    assert os.listdir() == ["out.json"]


def test_no_certificate_without_a_proof(fracalg):
    assert "not written" in fracalg("prove", "x = 1", "--certificate", "out.json").err
    assert os.listdir() == []


def test_a_certificate_on_standard_output(fracalg):
    assert json.loads(fracalg("prove", "x = x", "--certificate", "-").out)["format"] == 1


def test_a_full_disk_leaves_the_old_file(fracalg, monkeypatch):
    def fail(descriptor):
        raise OSError(28, "No space left on device")

    Path("out.json").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    run = fracalg("prove", "x = x", "--certificate", "out.json")
    assert (run.code, os.listdir(), Path("out.json").read_text()) == (2, ["out.json"], "old")
    assert "No space left" in run.err


def test_a_link_and_the_files_mode_are_kept(fracalg):
    Path("real.json").touch(0o600)
    Path("link.json").symlink_to("real.json")
    fracalg("prove", "x = x", "--certificate", "link.json")
    assert Path("link.json").is_symlink() and Path("real.json").stat().st_mode & 0o777 == 0o600
    assert check(Path("real.json").read_text())


def test_a_scheduler(fracalg, local_scheduler):
    run = fracalg("prove", "-", "--scheduler", local_scheduler, "--json", stdin=TRUE + FALSE)
    assert run.verdicts == ["proved", "refuted"]


def test_steps_are_shown_for_what_is_proved(fracalg):
    steps = prove("(x + 1)^2 = x^2 + 2x + 1").steps()
    assert str(steps).splitlines()[-1] in fracalg("prove", "-", "--steps", stdin=TRUE).out
    proved, refuted = fracalg("prove", "-", "--steps", "--json", stdin=TRUE + FALSE).objects
    assert proved["steps"] and "steps" not in refuted


def test_steps_as_latex(fracalg):
    goal = "(x + 1)^2 = x^2 + 2x + 1"
    latex = prove(goal).steps().latex()
    assert latex.replace("\n", "\n  ") in fracalg("prove", goal, "--steps", "--latex").out
    assert fracalg("prove", goal, "--steps", "--latex", "--json").objects[0]["steps"] == latex
    assert fracalg("prove", goal, "--latex").code == 2


@pytest.mark.skipif(not shutil.which("coqc"), reason="needs Debian's coq")
def test_coq_accepts_the_exported_file(fracalg):
    assert fracalg("prove", "-", "--coq", "out.v", stdin=TRUE + FALSE).code == 1
    assert "square" in Path("out.v").read_text("utf-8") and "wrong" not in Path("out.v").read_text("utf-8")
    subprocess.run(["coqc", "out.v"], check=True, capture_output=True)
    assert "coqc needs a name" in fracalg("prove", "x = x", "--coq", "my-proof.v").err
