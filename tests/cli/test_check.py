import json
import os
import subprocess
from pathlib import Path

import pytest

from fracalg import prove
from fracalg.terms import parse_statement, parse_theorems

GOAL = "x/(2y) + x/(2y) = x/y"


@pytest.fixture(autouse=True)
def certificates(empty_folder):
    text = json.dumps(prove(GOAL).certificate)
    Path("good.json").write_text(text)
    Path("changed.json").write_text(text.replace("= x/y", "= 3*x/y"))
    Path("cut.json").write_text(text[:-9])


def test_the_statement_is_printed_with_its_small_print(fracalg):
    run = fracalg("check", "good.json")
    verdict, text = run.out.split("\n", 1)
    assert (run.code, verdict) == (0, "good.json: proved")
    assert parse_theorems(text) == [parse_statement(GOAL)]
    assert "non-zero: 2*y, y" in text and "except in characteristic 2" in text


@pytest.mark.parametrize("options", [[], ["--jobs", "2"], ["--timeout", "60"]])
def test_each_certificate_has_its_own_verdict(fracalg, options):
    files = ["changed.json", "cut.json", "-", "missing.json", "good.json"]
    run = fracalg("check", *files, "--json", *options, stdin=Path("good.json").read_text())
    assert (run.verdicts, run.code) == (["rejected", "error", "proved", "error", "proved"], 2)


def test_a_changed_statement_is_rejected(fracalg):
    run = fracalg("check", "changed.json")
    assert run.code == 1 and "rejected" in run.out and ": proved" not in run.out


def test_contradictory_hypotheses_are_no_success(fracalg):
    proof = {"variables": [], "steps": [["hypothesis", 0]]}
    certificate = {"format": 1, "statement": "theorem t\n assume 1 != 1\n show 1 = 2", "proofs": [proof]}
    Path("vacuous.json").write_text(json.dumps(certificate))
    run = fracalg("check", "vacuous.json", "--json")
    assert (run.verdicts, run.code) == (["vacuous"], 1)


def test_the_kernels_work_is_bounded(fracalg):
    run = fracalg("check", "good.json", "--limit", "kernel_work=1")
    assert run.code == 2 and "kernel_work" in run.err


@pytest.mark.parametrize("options", [[], ["--timeout", "60"]])
def test_it_runs_where_flint_cannot_be_imported(command, monkeypatch, options):
    Path("blocked").mkdir()
    Path("blocked/flint.py").write_text("raise ImportError('no FLINT here')")
    monkeypatch.setenv("PYTHONPATH", os.path.abspath("blocked"), prepend=os.pathsep)
    assert subprocess.run([*command, "check", "good.json", *options], capture_output=True).returncode == 0
    assert b"no FLINT here" in subprocess.run([*command, "simplify", "x/x"], capture_output=True).stderr
