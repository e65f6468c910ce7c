"""A whole command, from the start of the interpreter to its end."""

from __future__ import annotations

import shutil
import sys
from pathlib import Path

from benchmarks.model import FRACALG, ROOT, Entrant, Job, Role, Row, Section, Size
from benchmarks.workloads.programs import output_of

_SUCCESS = "exit code 0"


def _command(*words: str) -> Job:
    output_of(words, folder=ROOT)  # so that its files are compiled, and in the disk's cache
    return Job(lambda: output_of(words, folder=ROOT), lambda output: _SUCCESS, external=True)


def _prove(size: int) -> Job:
    installed = shutil.which("fracalg", path=Path(sys.executable).parent)
    return _command(*([installed] if installed else [sys.executable, "-m", "fracalg"]), "prove", "x = x")


ROWS = [
    Row(
        "start",
        Section.START,
        '`fracalg prove "x = x"` against `python -c "import sympy"`',
        Size(1, 1),
        [
            Entrant(FRACALG, "", _prove, Role.SUBJECT),
            Entrant("SymPy", "import", lambda size: _command(sys.executable, "-c", "import sympy")),
        ],
        2,
        lambda size: _SUCCESS,
    )
]
