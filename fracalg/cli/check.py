"""Replay certificates with the kernel alone, and print the statements that were checked."""

from __future__ import annotations

import time
from argparse import Namespace
from functools import partial

from fracalg.cli.console import Entry, Report, failure
from fracalg.cli.files import display_name
from fracalg.cli.options import Parser
from fracalg.errors import FracalgError, InputError, LimitError
from fracalg.kernel import Theorem, check
from fracalg.terms import read_text, to_text
from fracalg.terms.integers import integer_to_text

EXAMPLES = """\
  fracalg prove "1/(1/x) = x" --certificate inverse.json
  fracalg check inverse.json
"""


def add_options(parser: Parser) -> None:
    parser.add_argument("files", nargs="+", metavar="CERTIFICATE", help="a file, or - for standard input")
    parser.add_timeout("each certificate")
    parser.add_jobs()


def run(options: Namespace) -> int:
    with Report(len(options.files)) as report:
        if options.timeout is None and options.jobs == 1:
            for position, path in enumerate(options.files):
                report.add(position, *_check_file(options, path))
        else:
            _check_in_workers(options, report)
    return report.exit_code


def _check_in_workers(options: Namespace, report: Report) -> None:
    from fracalg.prover.batch import Outcome, run_batch

    def add(outcome: Outcome) -> None:
        name = display_name(options.files[outcome.position])
        entries = [failure(name, outcome.error, options.json)] if outcome.error else outcome.value
        report.add(outcome.position, *entries)

    piped = read_text("-", options.encoding) if "-" in options.files else None
    job = partial(_check_file, Namespace(json=options.json, encoding=options.encoding), piped=piped)
    run_batch(job, options.files, timeout=options.timeout, jobs=options.jobs, on_outcome=add)


def _check_file(options: Namespace, path: str, piped: str | None = None) -> list[Entry]:
    """`piped` is the text of standard input, which a worker cannot read itself."""
    start, name = time.perf_counter(), display_name(path)
    try:
        text = piped if path == "-" and piped is not None else read_text(path, options.encoding)
        try:
            theorems = check(text)
        except (InputError, LimitError) as error:
            raise InputError(f"{name}: {error}") from None
        seconds = (time.perf_counter() - start) / len(theorems)
        return [_entry(theorem, name, seconds, options.json) for theorem in theorems]
    except FracalgError as error:
        return [failure(name, error, options.json)]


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
