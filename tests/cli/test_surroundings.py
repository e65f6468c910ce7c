"""Workers and time limits in a process whose start-up or streams are unusual."""

import os
import shlex
import subprocess
from pathlib import Path

import pytest

GOALS = ["prove", "x=x", "x+x=2x", "--timeout", "20"]
HARD = "(x + y + z + w + 1)^80 = (x - y - z + 2w)^80 + 1"


@pytest.mark.parametrize("noise", ["print('hello')", "import os; os.write(1, bytes(range(256)) * 999)"])
def test_a_start_up_file_that_prints(command, monkeypatch, tmp_path, noise):
    Path("sitecustomize.py").write_text(noise)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONUNBUFFERED", "1")
    done = subprocess.run([*command, *GOALS], capture_output=True, timeout=60)
    assert done.returncode == 0
    assert b"goal2: proved" in done.stdout


@pytest.mark.skipif(os.name != "posix", reason="needs a shell that closes streams")
@pytest.mark.parametrize("closing", ["<&-", ">&-", "2>&-", "<&- 2>&-", "<&- >&- 2>&-"])
def test_closed_standard_streams(command, closing):
    line = shlex.join([*command, *GOALS, "--certificate", "out.json"])
    assert subprocess.run(f"{line} {closing}", shell=True, capture_output=True, timeout=60).returncode == 0
    assert "goal2" in Path("out.json").read_text()


@pytest.mark.parametrize("goals", [["x = 0"], ["x = 0", "y = 0"]])
def test_the_report_names_the_users_figure_and_the_phase(fracalg, goals):
    run = fracalg("prove", *goals, "--assume", HARD, "--timeout", "0.3")
    assert run.code == 3
    assert run.out.count("the time limit of 0.3 s ran out while searching") == len(goals)


def test_reading_a_theorem_is_within_the_limit_and_costs_no_other(fracalg):
    long = " + ".join(f"x^{k}/(y + {k})" for k in range(100_000))
    text = f"theorem long\n  show {long} = 0\ntheorem short\n  show x = x\n"
    run = fracalg("prove", "-", "--json", "--timeout", "0.5", stdin=text)
    assert run.verdicts == ["unknown", "proved"]
    assert "0.5 s ran out while reading" in run.out
