import re
import shutil
import subprocess

import pytest

from fracalg import prove
from fracalg.prover.certificates import join
from fracalg.prover.coq import to_coq
from fracalg.terms import parse_theorems


@pytest.fixture(scope="session")
def certify():
    """The certificate of all theorems of a .frac text."""

    def run(text):
        results = [prove(statement) for statement in parse_theorems(text)]
        assert [str(result) for result in results if not result] == []
        return join(result.certificate for result in results)

    return run


@pytest.fixture
def coqc(tmp_path):
    """Compiles a text, and gives the finished process."""
    if not shutil.which("coqc"):
        pytest.skip("needs coqc, from Debian's package coq")

    def run(text):
        (tmp_path / "Exported.v").write_text(text, "utf-8")
        command = ["coqc", "-q", "-noglob", "Exported.v"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=600)

    return run


@pytest.fixture
def accepted(coqc):
    """Asserts that Coq takes a certificate's export and the text after it, with no warning or assumption."""

    def run(certificate, after=""):
        text = to_coq(certificate)
        names = re.findall(r"(?m)^Theorem (\S+) :$", text.partition("End Fracalg.")[2])
        assert len(set(names)) == len(certificate["proofs"])
        together = "".join(f"let _ := @{name} in " for name in names)
        process = coqc(
            f"{text}\nDefinition together := {together} Set.\nPrint Assumptions together.\n{after}"
        )
        assert (process.returncode, process.stderr) == (0, ""), process.stderr
        assert process.stdout == "Closed under the global context\n"
        return text

    return run
