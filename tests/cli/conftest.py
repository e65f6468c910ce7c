import io
import json
import os
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

import fracalg as package
from fracalg.cli import main


class Run(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def objects(self):
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def verdicts(self):
        return [item["verdict"] for item in self.objects]


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def fracalg(capsys, monkeypatch):
    """Runs a command line in this process."""

    def run(*arguments, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        result = Run(main(arguments), *capsys.readouterr())
        assert "Traceback" not in result.err, result.err
        return result

    return run


@pytest.fixture
def command(monkeypatch):
    """The start of a command line for a process of its own."""
    monkeypatch.setenv("PYTHONPATH", str(Path(package.__file__).parents[1]), prepend=os.pathsep)
    return [sys.executable, "-m", "fracalg"]
