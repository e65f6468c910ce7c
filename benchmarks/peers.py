"""The peers: how to find each one, and how to install it."""

from __future__ import annotations

import os
import platform
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from benchmarks.model import FLINT_C, FRACALG, ROOT

SAGE_VARIABLE = "FRACALG_BENCH_SAGE"
FLINT_VARIABLE = "FRACALG_BENCH_FLINT"
DATABASE_VARIABLE = "FRACALG_BENCH_DATABASE"

_USUAL_LIMIT = 3
_INSTALL_SAGE = (
    "python3 -m venv SAGE && SAGE/bin/pip install passagemath-singular passagemath-flint "
    "passagemath-modules passagemath-pari; then pass --sage SAGE/bin/python"
)

# The checkout goes last on the path: an installed, compiled fracalg must win over the source beside us.
_BOOTSTRAP = (
    "import sys; sys.path.insert(0, sys.argv[1]); import benchmarks; sys.path.append(sys.path.pop(0))"
)


@dataclass(frozen=True)
class Peer:
    """`probe` prints the version: it is Python code, or a program and its arguments."""

    install: str
    probe: str | tuple[str, ...]
    in_sage: bool = False
    limit: float = _USUAL_LIMIT

    def python(self, code: str) -> list[str]:
        interpreter = os.environ.get(SAGE_VARIABLE) if self.in_sage else None
        return [interpreter or sys.executable, "-P", "-c", f"{_BOOTSTRAP}; {code}", str(ROOT)]

    def version(self) -> str:
        """Raises OSError, with the reason, if the peer is absent."""
        is_code = isinstance(self.probe, str)
        command = self.python(str(self.probe)) if is_code else list(self.probe)
        try:
            printed = subprocess.run(
                command,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
                timeout=120,
                check=True,
                cwd=tempfile.gettempdir(),
            ).stdout
        except subprocess.SubprocessError as error:
            last_line = str(getattr(error, "stderr", "") or error).strip().rpartition("\n")[2]
            raise OSError(last_line.partition("Error: ")[2] or last_line) from None
        number = re.search(r"\d+(\.\d+)+", printed)
        return number[0] if number and not is_code else printed.strip()


def _version_of(distribution: str) -> str:
    return f"from importlib.metadata import version; print(version({distribution!r}))"


def _package(distribution: str, limit: float = _USUAL_LIMIT) -> Peer:
    return Peer(f"pip install {distribution}", _version_of(distribution), limit=limit)


PEERS = {
    FRACALG: Peer(
        "pip install .",
        "import fracalg.fractions; "
        "print(fracalg.__version__, 'compiled' if fracalg.fractions.COMPILED else 'pure')",
        limit=120,
    ),
    "fractions": Peer("it comes with Python", "import platform; print(platform.python_version())"),
    "gmpy2": _package("gmpy2"),
    "FLINT": _package("python-flint"),
    FLINT_C: Peer(
        "micromamba create -p FLINT --override-channels -c conda-forge libflint; then pass --flint FLINT",
        "from benchmarks.workloads.flint_c import driver; print(driver().version().decode())",
    ),
    "quicktions": _package("quicktions"),
    "SymPy": _package("sympy"),
    "matchpy": _package("matchpy", limit=30),
    "Sage": Peer(_INSTALL_SAGE, _version_of("passagemath-singular"), in_sage=True),
    "PARI": Peer(_INSTALL_SAGE, "import cypari2; print(*cypari2.Pari().version(), sep='.')", in_sage=True),
    "Coq": Peer("apt-get install coq", ("coqc", "--version"), limit=60),
    "Singular": Peer("apt-get install singular", ("Singular", "--dump-versiontuple"), limit=60),
    "Maude": Peer("apt-get install maude", ("maude", "--version"), limit=30),
}


def physical_memory() -> int:
    return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


def hardware() -> str:
    description = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", description.read_text()) if description.exists() else None
    return (
        f"{named[1] if named else platform.processor()}, {os.cpu_count()} cores, "
        f"{physical_memory() / 2**30:.0f} GB, {platform.system()} {platform.machine()}, "
        f"{platform.python_implementation()} {platform.python_version()}"
    )
