"""The command and its worker processes, on tiny inputs."""

import json
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest

from benchmarks.__main__ import main
from benchmarks.model import ROOT
from benchmarks.peers import FLINT_VARIABLE
from benchmarks.runner import Settings, run_row
from benchmarks.workloads import ROWS

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the benchmarks need a POSIX system")

ONLY_GMPY2 = [f"--without={peer}" for peer in ["flint", "quicktions", "fractions", "sage", "pari", "sympy"]]


def only(name, *peers):
    row = ROWS[name]
    return replace(row, entrants=[entrant for entrant in row.entrants if entrant.peer in peers])


def test_rows_are_redone_in_place(tmp_path):
    def run(name):
        assert main([name, "--smoke", "--output", str(tmp_path), *ONLY_GMPY2]) == 0
        return json.loads((tmp_path / "results.json").read_text("utf-8"))["rows"]

    (first,) = run("harmonic")
    states = {found["peer"]: found["state"] for found in first["measurements"]}
    assert (states["fracalg"], states["gmpy2"], states["Sage"]) == ("done", "done", "absent")
    added, kept = run("word-a*")
    assert (added["name"], kept) == ("word-add", first)
    _, redone = run("harmonic")
    assert redone["measurements"][0]["seconds"] != first["measurements"][0]["seconds"]


def test_publishing_rewrites_the_page_and_never_mixes_machines(tmp_path):
    shutil.copytree(ROOT / "benchmarks", tmp_path / "benchmarks", ignore=shutil.ignore_patterns("*.json"))
    (tmp_path / "fracalg").symlink_to(ROOT / "fracalg")
    (tmp_path / "docs").mkdir()
    page, stored = tmp_path / "docs" / "benchmarks.md", tmp_path / "benchmarks" / "results.json"
    shutil.copy(ROOT / "docs" / "benchmarks.md", page)
    command = [
        sys.executable,
        "-m",
        "benchmarks",
        "matching",
        "--publish",
        "--repeats=1",
        "--without=matchpy",
    ]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    text = page.read_text("utf-8")
    assert "| matching | all matches" in text and "## Method" in text
    assert page.with_suffix(".svg").exists()
    stored.write_text(json.dumps(json.loads(stored.read_text("utf-8")) | {"hardware": "another"}))
    refused = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert refused.returncode == 2 and "another machine" in refused.stderr
    assert page.read_text("utf-8") == text


def test_a_wrong_answer_fails_the_run(monkeypatch, capsys):
    monkeypatch.setitem(ROWS, "harmonic", replace(only("harmonic", "fracalg"), expected=lambda size: "other"))
    assert main(["harmonic", "--smoke"]) == 1
    assert "answers differ" in capsys.readouterr().err


def test_a_parameter_reaches_the_worker_and_the_reference(tmp_path):
    def run(*options):
        arguments = ["dense-det", "--smoke", "--without=flint-c", "--output", str(tmp_path), *options]
        assert main(arguments) == 0
        (row,) = json.loads((tmp_path / "results.json").read_text("utf-8"))["rows"]
        return row["title"], row["measurements"][0]["answers"]

    (_, usual), (title, other) = run(), run("--set", "seed=1")
    assert title.endswith("(seed=1)") and other != usual


def test_flint_in_c_is_left_out_with_the_reason(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv(FLINT_VARIABLE, str(tmp_path))
    assert main(["dense-det", "--smoke"]) == 0
    assert f"FLINT-C is absent (the headers of FLINT 3 are not under {tmp_path})" in capsys.readouterr().err


def test_a_peer_is_stopped_at_its_limit():
    row = only("digits200", "gmpy2")
    (found,) = run_row(row, Settings({"gmpy2": "2"}, limits={"gmpy2": 0.001})).measurements
    assert (found.state, found.seconds) == ("over the limit", [])


def test_a_failing_worker_is_reported_with_its_error(monkeypatch):
    monkeypatch.delenv("FRACALG_BENCH_DATABASE", raising=False)
    result = run_row(only("database", "fracalg"), Settings({"fracalg": "1"}, smoke=True))
    assert result.faults == ["database: fracalg: KeyError: 'FRACALG_BENCH_DATABASE'"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["cauchy99"], "no row matches"),
        (["--limit", "Coq"], "such as Coq=30"),
        (["--limit", "Magma=3"], "there is no peer"),
        (["--repeats", "0"], "at least 1"),
        (["--sage", "no/such/python"], "there is no interpreter"),
        (["--database", "no/such/folder"], "there is no folder"),
        (["--flint", "no/such/folder"], "there is no folder"),
        (["markov", "--set", "seed"], "such as seed=3"),
        (["markov", "--set", "size=0"], "at least 1"),
        (["markov", "--set", "degree=2"], "none of these rows has the parameter"),
        (["dense-det", "--set", "more_columns=2"], "needs a square matrix"),
        (["markov", "--set", "seed=2", "--publish"], "takes no --set"),
        (["--smoke", "--publish"], "not allowed with"),
    ],
)
def test_bad_options_are_refused(arguments, message, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(arguments)
    assert message in capsys.readouterr().err
