"""Replay certificates with the kernel alone, and print the statements that were checked."""

from __future__ import annotations

import math
import time
from argparse import Namespace
from functools import partial

from fracalg import _clock
from fracalg._workers.batches import run_batch
from fracalg.cli.console import Entry, Report, failure
from fracalg.cli.files import display_name
from fracalg.cli.options import Parser
from fracalg.errors import FracalgError, InputError, LimitError
from fracalg.kernel import Theorem, check
from fracalg.terms import read_text, to_text
from fracalg.terms.integers import integer_to_text

_File = tuple[str, str | FracalgError]  # its name, and its text or why there is none

EXAMPLES = """\
  fracalg prove "1/(1/x) = x" --certificate inverse.json
  fracalg check inverse.json
"""


def add_options(parser: Parser) -> None:
    parser.add_argument("files", nargs="+", metavar="CERTIFICATE", help="a file, or - for standard input")
    parser.add_timeout("each certificate")
    parser.add_jobs()


def run(options: Namespace) -> int:
    def failed(item: _File, error: FracalgError, seconds: float) -> list[Entry]:
        return [failure(item[0], error, options.json)]

    with Report(len(options.files)) as report:
        run_batch(
            partial(_check_file, options.json),
            [_read(path, options.encoding) for path in options.files],
            failed,
            timeout=options.timeout or math.inf,
            jobs=options.jobs,
            on_result=lambda position, entries: report.add(position, *entries),
        )
    return report.exit_code


def _read(path: str, encoding: str | None) -> _File:
    """Here, since a worker has neither standard input nor the shell's pipes."""
    try:
        return display_name(path), read_text(path, encoding)
    except FracalgError as error:
        return display_name(path), error


def _check_file(as_json: bool, file: _File) -> list[Entry]:
    start, (name, text) = time.perf_counter(), file
    if isinstance(text, FracalgError):
        raise text
    _clock.enter_phase("checking the certificate")
    try:
        theorems = check(text)
    except (InputError, LimitError) as error:
        raise InputError(f"{name}: {error}") from None
    seconds = (time.perf_counter() - start) / len(theorems)
    return [_entry(theorem, name, seconds, as_json) for theorem in theorems]


def _entry(theorem: Theorem, file: str, seconds: float, as_json: bool) -> Entry:
    statement, excluded = theorem.statement, theorem.excluded_characteristics
    verdict = "vacuous" if theorem.vacuous else "proved"
    names = statement.shared_names()
    divisors = [names.get(divisor) or to_text(divisor, names) for divisor in statement.divisors]
    if as_json:
        data = {
            "name": statement.name,
            "file": file,
            "verdict": verdict,
            "statement": str(statement),
            "divisors": divisors,
            "excluded_characteristics": list(excluded),
            "seconds": seconds,
        }
        return Entry(verdict, data)
    lines = [f"{file}: {verdict}", str(statement)]
    if theorem.vacuous:
        lines.append("  # no assignment satisfies the hypotheses with the divisors non-zero")
    if divisors:
        lines.append(f"  # wherever these divisors are non-zero: {', '.join(divisors)}")
    if excluded:
        lines.append(f"  # except in characteristic {', '.join(map(integer_to_text, excluded))}")
    return Entry(verdict, "\n".join(lines))
