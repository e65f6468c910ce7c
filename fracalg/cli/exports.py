"""--certificate and --coq: what was proved, written to files at the end of a run."""

from __future__ import annotations

import json
import os
import re
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from fracalg._workers.timed import run_within
from fracalg.cli.console import remark
from fracalg.cli.files import require_writable, write_whole
from fracalg.errors import InputError
from fracalg.prover.certificates import join


class Exports:
    """Refuses bad paths before the work is done, and collects the certificates."""

    def __init__(self, options: Namespace, inputs: list[str]) -> None:
        self._options = options
        self._paths: list[str] = [path for path in (options.certificate, options.coq) if path is not None]
        self._certificates: dict[int, dict[str, Any]] = {}
        self.report_stream = sys.stderr if "-" in self._paths else sys.stdout
        if self._paths.count("-") + options.json > 1:
            raise InputError("standard output can take only one thing: name a file in place of -")
        for index, path in enumerate(self._paths):
            require_writable(path, [*inputs, *self._paths[:index]])

    def add(self, position: int, certificate: dict[str, Any] | None) -> None:
        if self._paths and certificate is not None:
            self._certificates[position] = certificate

    @contextmanager
    def written_afterwards(self, total: int) -> Iterator[None]:
        """Write the files after the block, also if Ctrl-C ends it."""
        try:
            yield
        except KeyboardInterrupt:
            self._write(total)
            raise
        self._write(total)

    def _write(self, total: int) -> None:
        names, proved = " and ".join(self._paths), len(self._certificates)
        if not proved:
            if names:
                remark(f"{names}: not written, since nothing was proved")
            return
        certificate = join(self._certificates[position] for position in sorted(self._certificates))
        if (path := self._options.certificate) is not None:
            write_whole(path, json.dumps(certificate, separators=(",", ":")) + "\n")
        if (path := self._options.coq) is not None:
            from fracalg.prover.coq import to_coq

            write_whole(path, run_within(self._options.timeout * proved, to_coq, certificate))
            if path != "-" and not re.fullmatch(r"[^\W\d]\w*\.v", os.path.basename(path)):
                remark(f"{path}: coqc needs a name of letters, digits and _ that ends in .v")
        if proved < total:
            remark(f"{names}: only the {proved} proved of {total} were written")
