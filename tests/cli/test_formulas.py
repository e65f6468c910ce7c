import shutil
from pathlib import Path

import pytest

CHORD = "tree/weighted/addition/chord"


@pytest.fixture(autouse=True)
def tree(empty_folder):
    shutil.copytree(Path(__file__).resolve().parents[1] / "formulas/database/weierstrass", "tree")


def test_a_folder_in_parallel(fracalg):
    run = fracalg("formulas", "tree", "--jobs", "2", "--json")
    files = sorted(str(path) for path in Path("tree").glob("*/*/*"))
    assert ([item["name"] for item in run.objects], set(run.verdicts), run.code) == (files, {"proved"}, 0)
    assert [item["doubles"] for item in run.objects if item["name"] == CHORD] == [False]
    assert f"{len(files)} proved" in run.err


def test_a_bad_file_is_reported_and_the_rest_still_run(fracalg):
    Path("tree/weighted/addition/broken").write_text("compute q = undefined\n")
    run = fracalg("formulas", "tree/weighted/addition", "missing")
    assert run.code == 2 and run.out.startswith(f"{CHORD}: proved")
    assert "broken: line 1" in run.err and "missing" in run.err


def test_a_doubling_is_no_tripling(fracalg):
    shutil.copy("tree/weighted/doubling/tangent", "tree/weighted/tripling")
    run = fracalg("formulas", "tree/weighted/tripling/tangent", "--json")
    assert (run.verdicts, run.code) == (["refuted"], 1)
    assert run.objects[0]["counterexample"]


def test_a_scheduler(fracalg, local_scheduler):
    assert fracalg("formulas", CHORD, "--scheduler", local_scheduler, "--json").verdicts == ["proved"]


def test_the_certificate_of_a_folder_passes_check(fracalg):
    assert fracalg("formulas", "tree/line", "--certificate", "out.json").code == 0
    assert fracalg("check", "out.json", "--json").verdicts == ["proved", "proved"]
