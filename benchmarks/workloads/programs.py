"""Jobs for the peers that are programs. Each is also run with nothing to do, and that time is subtracted."""

from __future__ import annotations

import subprocess
from collections.abc import Callable, Sequence
from pathlib import Path

from benchmarks.model import Job

PROVED, NOT_PROVED = "proved", "not proved"


def output_of(command: Sequence[str], text: str = "", folder: Path | None = None) -> str:
    done = subprocess.run(command, input=text, capture_output=True, text=True, cwd=folder)
    if done.returncode:
        raise RuntimeError(f"{command[0]}: {' '.join((done.stderr or done.stdout).split())[:250]}")
    return done.stdout


def _interpreted(command: Sequence[str], script: str, end: str, answer: Callable[[str], str]) -> Job:
    return Job(lambda: output_of(command, f"{script}\n{end}"), answer, True, lambda: output_of(command, end))


def singular(script: str, answer: Callable[[str], str]) -> Job:
    return _interpreted(["Singular", "-q", "--no-rc"], script, "quit;\n", answer)


def maude(script: str, answer: Callable[[str], str]) -> Job:
    return _interpreted(
        ["maude", "-no-banner", "-no-prelude", "-no-wrap", "-batch"], script, "quit\n", answer
    )


def coq(imports: str, script: str) -> Job:
    """Writes to the current folder. coqc fails unless its kernel accepts every Qed."""

    def compile_text(text: str) -> str:
        Path("workload.v").write_text(text)
        output_of(["coqc", "-q", "-noglob", "workload.v"])
        return PROVED

    return Job(lambda: compile_text(f"{imports}\n{script}\n"), str, True, lambda: compile_text(imports))
