"""What the commands print: results in their order, errors, the progress bar and the closing summary."""

from __future__ import annotations

import json
import os
import sys
import time
from collections import Counter
from collections.abc import Sequence
from contextlib import nullcontext
from typing import Any, NamedTuple, TextIO

from fracalg.errors import CertificateError, FracalgError, TimeLimitError

EXIT_CODES = {"proved": 0, "done": 0, "refuted": 1, "vacuous": 1, "rejected": 1, "error": 2, "unknown": 3}
INTERNAL_FAULT, INTERRUPTED, PIPE_CLOSED = 70, 130, 141
_PRECEDENCE = (2, 1, 3)
_COLOURS = {0: "32", 1: "31", 2: "31", 3: "33"}


class Entry(NamedTuple):
    """One result: its JSON object if --json is given, else its text. `notes` go to standard error."""

    verdict: str
    content: str | dict[str, Any]
    notes: Sequence[str] = ()
    fails_strictly: bool = False


def verdict_of(error: FracalgError) -> str:
    if isinstance(error, TimeLimitError | RuntimeError):  # a dead worker says nothing about the input
        return "unknown"
    return "rejected" if isinstance(error, CertificateError) else "error"


def failure(name: str, error: FracalgError, as_json: bool, **blanks: Any) -> Entry:
    """The entry for an item that raised an error. `blanks` are the other keys of the command's objects."""
    verdict = verdict_of(error)
    if as_json:
        return Entry(verdict, {"name": name, "verdict": verdict, **blanks, "message": str(error)})
    return Entry(verdict, str(error) if verdict == "error" else f"{name}: {verdict}\n  {error}")


def complain(message: str) -> None:
    print(f"{_paint('error', 'error', sys.stderr)}: {message}", file=sys.stderr)


def remark(message: str) -> None:
    print(message, file=sys.stderr)


def _is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty() and os.environ.get("TERM") != "dumb"


def _paint(text: str, verdict: str, stream: TextIO) -> str:
    if not _is_terminal(stream) or os.environ.get("NO_COLOR"):
        return text
    return f"\x1b[1;{_COLOURS[EXIT_CODES[verdict]]}m{text}\x1b[0m"


class Report:
    """Prints the entries of `total` items in the items' order, each as soon as those before it are in.

    Leaving the `with` block, also by Ctrl-C, prints all that has come in, and the summary.
    """

    def __init__(self, total: int, stream: TextIO | None = None) -> None:
        self._total = total
        self._stream = stream or sys.stdout
        self._waiting: dict[int, Sequence[Entry]] = {}
        self._next = 0
        self._verdicts: Counter[str] = Counter()
        self._codes: set[int] = set()
        self._start = time.perf_counter()
        self._bar: Any = None

    def __enter__(self) -> Report:
        if self._total > 1 and _is_terminal(sys.stderr):
            from tqdm import tqdm

            self._bar = tqdm(total=self._total, leave=False, unit="item", miniters=1, dynamic_ncols=True)
        return self

    def add(self, position: int, *entries: Entry) -> None:
        self._waiting[position] = entries
        if self._bar is not None:
            self._bar.update()
        while self._next in self._waiting:
            self._next += 1
            self._print(self._waiting.pop(self._next - 1))

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None
        if isinstance(error, Exception):
            return
        for position in sorted(self._waiting):
            self._print(self._waiting[position])
        counts = [f"{self._verdicts[verdict]} {verdict}" for verdict in EXIT_CODES if self._verdicts[verdict]]
        if error:
            counts.append(f"{self._total - self._next - len(self._waiting)} interrupted")
        proofs = self._verdicts["proved"]
        if error or proofs or self._verdicts.total() > 1:
            checked = f"; the kernel checked {proofs} certificate{'s' * (proofs > 1)}" if proofs else ""
            remark(f"{', '.join(counts)} in {time.perf_counter() - self._start:.2f} s{checked}")

    @property
    def exit_code(self) -> int:
        return next((code for code in _PRECEDENCE if code in self._codes), 0)

    def _print(self, entries: Sequence[Entry]) -> None:
        with nullcontext() if self._bar is None else self._bar.external_write_mode():
            for verdict, content, notes, fails_strictly in entries:
                self._verdicts[verdict] += 1
                self._codes.add(1 if fails_strictly else EXIT_CODES[verdict])
                if not isinstance(content, str):
                    print(json.dumps(content), file=self._stream, flush=True)
                elif verdict == "error":
                    complain(content)
                else:
                    coloured = ": " + _paint(verdict, verdict, self._stream)
                    print(content.replace(f": {verdict}", coloured, 1), file=self._stream, flush=True)
                for note in notes:
                    remark(note)
