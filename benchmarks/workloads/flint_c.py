"""FLINT's C types, through flint_driver.c, which is compiled on first use."""

from __future__ import annotations

import ctypes
import functools
import hashlib
import os
import shlex
import subprocess
import sys
from collections.abc import Callable, Sequence
from ctypes import c_char_p, c_int, c_long, c_void_p
from pathlib import Path
from typing import Any

from benchmarks.model import ROOT
from benchmarks.peers import FLINT_VARIABLE
from benchmarks.workloads.fields import System, Table

# In the order of the driver's `Type`.
FMPQ, FMPZ_POLY_Q, FMPZ_MPOLY_Q, FMPZ_POLY, FMPZ_MPOLY = WAYS = (
    "fmpq_mat",
    "fmpz_poly_q",
    "fmpz_mpoly_q",
    "fmpz_poly_mat",
    "fmpz_mpoly, fraction-free",
)

_SOURCE = ROOT / "benchmarks" / "flint_driver.c"
_SIGNATURES: dict[str, list[Any]] = {
    "version": [c_char_p],
    "new_job": [c_void_p, c_int, c_int, c_void_p, c_char_p],
    "add_input": [c_int, c_void_p, c_long, c_long, c_void_p],
    "run": [c_int, c_void_p, c_char_p],
    "result_count": [c_long, c_void_p],
    "result_at": [c_char_p, c_void_p, c_long, c_void_p],
}


def _prefix() -> Path:
    named = os.environ.get(FLINT_VARIABLE)
    usual = [os.environ.get("CONDA_PREFIX"), sys.prefix, "/usr/local", "/opt/homebrew", "/usr"]
    folders = [named] if named else [folder for folder in usual if folder]
    for folder in folders:
        if Path(folder, "include", "flint", "gr_mat.h").exists():
            return Path(folder).resolve()
    raise OSError(f"the headers of FLINT 3 are not under {' or '.join(folders)}")


def _compiled() -> Path:
    prefix = _prefix()
    command = [*shlex.split(os.environ.get("CC", "cc")), "-O2", "-shared", "-fPIC", str(_SOURCE)]
    command += [f"-I{prefix}/include", f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib", "-lflint", "-lgmp"]
    inputs = str(command).encode() + _SOURCE.read_bytes() + (prefix / "include/flint/flint.h").read_bytes()
    library = ROOT / "build" / "flint-driver" / f"{hashlib.sha256(inputs).hexdigest()[:16]}.so"
    if not library.exists():
        library.parent.mkdir(parents=True, exist_ok=True)
        unfinished = library.with_suffix(f".{os.getpid()}")
        done = subprocess.run([*command, "-o", str(unfinished)], capture_output=True, text=True)
        if done.returncode:
            errors = (line for line in done.stderr.splitlines() if "error" in line)
            raise OSError(f"{command[0]} cannot build the driver: {next(errors, 'it gives no reason')}")
        unfinished.replace(library)
    return library


@functools.cache
def driver() -> Any:
    """Raises OSError, with the reason, where it cannot be built."""
    library = ctypes.CDLL(str(_compiled()))
    for name, (result, *arguments) in _SIGNATURES.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


def _operator(template: str) -> Callable[[object, object], _Text]:
    return lambda a, b: _Text(template.format(a, b))


class _Text(str):
    """Arithmetic that only writes itself down, for FLINT to read."""

    __add__, __radd__ = _operator("{0}+({1})"), _operator("{1}+({0})")
    __sub__, __rsub__ = _operator("{0}-({1})"), _operator("{1}-({0})")
    __mul__, __rmul__ = _operator("({0})*({1})"), _operator("({1})*({0})")
    __truediv__, __rtruediv__ = _operator("({0})/({1})"), _operator("({1})/({0})")
    __pow__ = _operator("({0})^{1}")


def _strings(values: Sequence[object]) -> Any:
    return (c_char_p * len(values))(*(str(value).encode() for value in values))


def _require(status: int, task: str) -> None:
    if status:
        raise RuntimeError(f"FLINT could not {task}")


class FlintC(System):
    """One job of the driver. Its results stay there, and a value here is the index of one."""

    def __init__(self, names: Sequence[str] = ()) -> None:
        super().__init__(names)
        self.gens = [_Text(name) for name in names]

    def rational(self, numerator: int, denominator: int = 1) -> Any:
        return _Text(f"{numerator}/{denominator}")

    def call(self, way: str, operation: str, inputs: Sequence[Table | str]) -> Callable[[], range]:
        library = driver()
        # The driver keeps pointers to these two.
        self._names = _strings(self.names)
        self._text = "".join(each for each in inputs if isinstance(each, str)).encode()
        self._job = library.new_job(WAYS.index(way), len(self.names), self._names, self._text)
        for table in inputs:
            if not isinstance(table, str):
                entries = _strings([entry for row in table for entry in row])
                _require(library.add_input(self._job, len(table), len(table[0]), entries), f"read as {way}")

        def run() -> range:
            _require(library.run(self._job, operation.encode()), f"do {operation}")
            return range(library.result_count(self._job))

        return run

    def evaluate(self, value: Any) -> tuple[Any, Any]:
        text = driver().result_at(self._job, value, (c_long * len(self.point))(*self.point))
        _require(text is None, "give a result in lowest terms")
        numerator, _, denominator = text.partition(b"/")
        return int(numerator, 16), int(denominator or "1", 16)
