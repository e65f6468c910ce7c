"""Decide theorems. "proved" means that the kernel accepted a certificate."""

from __future__ import annotations

import os
import re
import time
from argparse import Namespace
from collections.abc import Iterator

from fracalg import _clock
from fracalg._workers.timed import time_limit
from fracalg.cli.console import Entry, Report, failure
from fracalg.cli.exports import Exports
from fracalg.cli.files import display_name
from fracalg.cli.hints import product_hints
from fracalg.cli.options import Parser, executor_of
from fracalg.errors import FracalgError, InputError
from fracalg.prover import Result
from fracalg.prover.batch import prove_all
from fracalg.terms import Statement, Unreadable, parse_statement, read_text
from fracalg.terms.theorem_file import each_theorem

EXAMPLES = """\
  fracalg prove "x = z" --assume "x y = 1" --assume "y z = 1"
  fracalg prove "(x + y)^7 = x^7 + y^7" --over 7
  fracalg prove theorems.frac --jobs 2 --certificate theorems.json
"""
_BLANKS = {"conditions": (), "excluded_characteristics": (), "counterexample": None, "seconds": 0.0}


def add_options(parser: Parser) -> None:
    add = parser.add_argument
    add("inputs", nargs="+", metavar="GOAL|FILE", help="a goal, a .frac file, a folder of them, or -")
    add(
        "--assume", action="append", default=[], metavar="H", help="a hypothesis of the goal; may be repeated"
    )
    add("--over", metavar="S", help="field (the default), a prime, GF(p), ring, semiring or monoid")
    add("--function", action="append", default=[], metavar="NAME", help="declare an uninterpreted function")
    add("--strict", action="store_true", help="exit with 1 if a proof leaves a non-zero condition")
    add("--steps", action="store_true", help="show each proof as steps that a person can follow")
    add("--latex", action="store_true", help="with --steps: write the steps as LaTeX")
    parser.add_exports()
    parser.add_timeout("each theorem", 60)
    parser.add_jobs()
    parser.add_scheduler()


def run(options: Namespace) -> int:
    files = [path for word in options.inputs if not _is_goal(word) for path in _theorem_files(word)]
    _require_sensible(options, files)
    exports = Exports(options, files)
    items, seconds = _read_within(options)
    statements = {position: item for position, item in enumerate(items) if isinstance(item, Statement)}
    positions = list(statements)

    def add(index: int, result: Result) -> None:
        exports.add(index, result.certificate if result else None)
        report.add(positions[index], _entry(result, options))

    with (
        executor_of(options) as executor,
        exports.written_afterwards(len(items)),
        Report(len(items), exports.report_stream) as report,
        time_limit(options.timeout if len(items) == 1 else None, spent=seconds),
    ):
        for position, item in enumerate(items):
            if isinstance(item, Unreadable):
                report.add(position, failure(item.name, item.error, options.json, **_BLANKS))
        prove_all(
            statements.values(), timeout=options.timeout, jobs=options.jobs, executor=executor, on_result=add
        )
    return report.exit_code


def _is_goal(word: str) -> bool:
    """Text that is no file is a goal, unless it looks like the name of a file that is missing."""
    if word == "-" or os.path.exists(word):
        return False
    return not (word.lower().endswith(".frac") or re.fullmatch(r"[\w.~/\\:-]+", word))


def _theorem_files(path: str) -> list[str]:
    if path == "-" or not os.path.isdir(path):
        return [path]
    found = [
        os.path.join(folder, name)
        for folder, _, names in os.walk(path)
        for name in names
        if name.lower().endswith(".frac") and not name.startswith(".")
    ]
    return sorted(found) or [path]


def _require_sensible(options: Namespace, files: list[str]) -> None:
    if any(word in ("=", "==", "!=") for word in options.inputs):
        raise InputError('put the goal in quotes: fracalg prove "x + y = y + x"')
    if options.latex and not options.steps:
        raise InputError("--latex is the form of the steps: add --steps")
    if files and (options.assume or options.function or options.over is not None):
        raise InputError(
            f'--assume, --over and --function go with a goal such as "x = y", but {display_name(files[0])} '
            "is taken as a file, whose theorems state their own"
        )


def _read_within(options: Namespace) -> tuple[list[Statement | Unreadable], float]:
    """Each theorem is read within the time limit. Also gives the time that the parser took."""
    items: list[Statement | Unreadable] = []
    seconds = 0.0
    for source in [source for word in options.inputs for source in _sources(word, options)]:
        while True:
            start = time.monotonic()
            with time_limit(options.timeout):
                _clock.enter_phase("reading the statement")
                item = next(source, None)
            seconds += time.monotonic() - start
            if item is None:
                break
            items.append(item)
    return items, seconds


def _sources(word: str, options: Namespace) -> Iterator[Iterator[Statement | Unreadable]]:
    if _is_goal(word):
        name = "goal" if len(options.inputs) == 1 else f"goal{options.inputs.index(word) + 1}"
        yield _or_unreadable(name, _goal(word, name, options))
        return
    for path in _theorem_files(word):
        name = display_name(path)
        try:
            if path != "-" and os.path.isdir(path):
                raise InputError(f"{path}: this folder holds no .frac file")
            yield _or_unreadable(name, each_theorem(read_text(path, options.encoding), name))
        except FracalgError as error:
            yield iter([Unreadable(name, error)])


def _goal(text: str, name: str, options: Namespace) -> Iterator[Statement]:
    functions = [name for names in options.function for name in names.replace(",", " ").split()]
    over = "field" if options.over is None else options.over
    yield parse_statement(text, options.assume, over, functions=functions, name=name)


def _or_unreadable(name: str, items: Iterator[Statement | Unreadable]) -> Iterator[Statement | Unreadable]:
    try:
        yield from items
    except FracalgError as error:
        yield Unreadable(name, error)


def _entry(result: Result, options: Namespace) -> Entry:
    notes = product_hints(result.statement.variables) if result.verdict == "refuted" else []
    fails_strictly = bool(options.strict and result and result.conditions)
    if fails_strictly:
        notes.append(f"{result.name}: fails --strict, since conditions are left; assume them")
    try:
        steps = result.steps(timeout=options.timeout) if options.steps and result else None
        latex = steps.latex() if steps is not None and options.latex else None
        if options.json:
            data = result.to_json() | ({} if steps is None else {"steps": latex or steps.to_json()})
            return Entry(result.verdict, data, notes, fails_strictly)
        text = str(result) + ("" if steps is None else f"\n{latex or steps}".replace("\n", "\n  "))
        return Entry(result.verdict, text, notes, fails_strictly)
    except FracalgError as error:
        return failure(result.name, error, options.json, **_BLANKS)
