"""Runs fracalg beside each peer that is installed, and checks that their answers agree."""

from __future__ import annotations

import argparse
import math
import os
import shutil
import signal
import sys
import tempfile
from fnmatch import fnmatchcase
from importlib.util import find_spec
from pathlib import Path

from benchmarks import chart, tables
from benchmarks.model import FRACALG, ROOT, Row
from benchmarks.peers import DATABASE_VARIABLE, FLINT_VARIABLE, PEERS, SAGE_VARIABLE, hardware
from benchmarks.results import Results, RowResult
from benchmarks.runner import Settings, run_row
from benchmarks.worker import CLOCKS
from benchmarks.workloads import ROWS

_CHART = "benchmarks.svg"
_LEAST_VALUES = {"seed": 0, "back": 0, "more_columns": 0, "square": -math.inf}


class _UsageError(Exception):
    pass


def _peer(name: str) -> str:
    for peer in PEERS:
        if peer.lower() == name.lower():
            return peer
    raise argparse.ArgumentTypeError(f"there is no peer {name!r}; choose from {', '.join(PEERS)}")


def _limit(text: str) -> tuple[str, float]:
    name, _, seconds = text.partition("=")
    if not seconds.replace(".", "", 1).isdecimal() or not 0 < float(seconds) < 1e6:
        raise argparse.ArgumentTypeError(f"expected a peer and its seconds, such as Coq=30, not {text!r}")
    return _peer(name), float(seconds)


def _setting(text: str) -> tuple[str, int]:
    name, _, value = text.partition("=")
    if not value.removeprefix("-").isdecimal():
        raise argparse.ArgumentTypeError(f"expected a parameter and an integer, such as seed=3, not {text!r}")
    if int(value) < (least := _LEAST_VALUES.get(name, 1)):
        raise argparse.ArgumentTypeError(f"{name} must be at least {least}")
    return name, int(value)


def _parser() -> argparse.ArgumentParser:
    installs = "\n".join(f"  {name}: {peer.install}" for name, peer in PEERS.items())
    parser = argparse.ArgumentParser(
        "python -m benchmarks",
        description=__doc__,
        epilog=f"to install the peers:\n{installs}\n\nThe exit code is 1 if answers differ or a run fails.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("rows", nargs="*", metavar="ROW", help="names, or patterns such as 'word-*' (default: all)")
    add("--list", action="store_true", help="show the rows, with their parameters, and stop")
    add("--set", type=_setting, action="append", default=[], metavar="NAME=N", help="a parameter of the rows")
    add("--repeats", type=int, default=5, metavar="N", help="runs of each entrant that is not slow (5)")
    add("--limit", type=_limit, action="append", default=[], metavar="PEER=SECONDS", help="for one run")
    add("--without", type=_peer, action="append", default=[], metavar="PEER", help="treat it as absent")
    add("--clock", choices=CLOCKS, default="wall", help="cpu is steadier on a busy machine (wall)")
    add("--sage", metavar="PYTHON", help=f"the interpreter that has Sage and cypari2 (${SAGE_VARIABLE})")
    add("--flint", metavar="FOLDER", help=f"the prefix of FLINT's headers and library (${FLINT_VARIABLE})")
    add("--database", metavar="FOLDER", help=f"the Explicit-Formulas Database (${DATABASE_VARIABLE})")
    add("--output", type=Path, metavar="FOLDER", help="for the JSON, tables and chart (build/benchmarks)")
    mode = parser.add_mutually_exclusive_group().add_argument
    mode("--publish", action="store_true", help="write benchmarks/results.json and docs/benchmarks.md")
    mode("--smoke", action="store_true", help="tiny inputs, once each; saves only with --output")
    return parser


def _select(patterns: list[str]) -> list[Row]:
    for pattern in patterns:
        if not any(fnmatchcase(name, pattern) for name in ROWS):
            raise _UsageError(f"no row matches {pattern!r}; --list shows them")
    return [row for row in ROWS.values() if any(fnmatchcase(row.name, each) for each in patterns or ["*"])]


def _adjust(rows: list[Row], changes: dict[str, int]) -> list[Row]:
    for name in changes:
        if not any(name in row.parameters for row in rows):
            raise _UsageError(f"none of these rows has the parameter {name!r}; --list shows them")
    try:
        return [row.with_parameters(changes) for row in rows]
    except ValueError as error:
        raise _UsageError(str(error)) from None


def _listing(row: Row) -> str:
    parameters = " ".join(f"{name}={value}" for name, value in row.parameters.items())
    return f"{row.name:25} {row.title}" + (f"  [{parameters}]" if parameters else "")


def _locate_outside_data(sage: str | None, database: str | None, flint: str | None) -> None:
    """Workers run in another folder, and find these in their environment."""
    if sage := sage or os.environ.get(SAGE_VARIABLE):
        if not (interpreter := shutil.which(sage)):
            raise _UsageError(f"there is no interpreter {sage}")
        os.environ[SAGE_VARIABLE] = os.path.abspath(interpreter)
    for variable, given in {DATABASE_VARIABLE: database, FLINT_VARIABLE: flint}.items():
        if folder := given or os.environ.get(variable):
            if not os.path.isdir(folder):
                raise _UsageError(f"there is no folder {folder}")
            os.environ[variable] = os.path.abspath(folder)


def _find_peers(rows: list[Row], without: list[str]) -> dict[str, str | None]:
    needed = {entrant.peer for row in rows for entrant in row.entrants}
    versions: dict[str, str | None] = {name: None for name in PEERS if name in needed}
    for name in versions:
        try:
            versions[name] = None if name in without else PEERS[name].version()
        except OSError as reason:
            _say(f"{name} is absent ({reason}): {PEERS[name].install}")
    if not versions[FRACALG]:
        raise _UsageError(f"fracalg is needed: {PEERS[FRACALG].install}")
    return versions


class _Store:
    """The three files of a run."""

    def __init__(self, folder: Path | None) -> None:
        """Without a folder, they are the published ones."""
        self.is_published = folder is None
        self.data = (folder or ROOT / "benchmarks") / "results.json"
        self.page = (folder or ROOT / "docs") / "benchmarks.md"
        self.data.parent.mkdir(parents=True, exist_ok=True)

    def add_earlier_rows(self, results: Results, is_whole_run: bool) -> None:
        if not self.data.exists():
            return
        try:
            earlier = Results.from_text(self.data.read_text("utf-8"))
        except (ValueError, KeyError, TypeError):
            raise _UsageError(f"{self.data} does not hold results; move it away") from None
        if earlier.is_comparable_with(results):
            results.rows = [row for row in earlier.rows if row.name in ROWS]
            results.versions = earlier.versions | {
                name: version or earlier.versions.get(name) for name, version in results.versions.items()
            }
        elif self.is_published and not is_whole_run:
            raise _UsageError("the published rows are of another machine, clock or build; run them all")

    def save(self, results: Results) -> None:
        text = tables.markdown(results, _CHART)
        if self.is_published:
            text = tables.with_results(self.page.read_text("utf-8"), text)
        files = {
            self.data: results.to_text(),
            self.page: text,
            self.page.with_name(_CHART): chart.svg(results),
        }
        for path, content in files.items():
            unfinished = path.with_name(f".{path.name}")
            unfinished.write_text(content, "utf-8")
            unfinished.replace(path)


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def _progress(row: RowResult, smoke: bool) -> str:
    if smoke:
        return f"{row.name}: {'FAULT' if row.faults else 'ok'}"
    against = f", {row.baseline.label} {tables.time_text(row.baseline)}" if row.baseline else ""
    return f"{row.name}: {tables.time_text(row.subject)}{against}: {tables.ratio_text(row)} {row.verdict}"


def _run(rows: list[Row], options: argparse.Namespace, store: _Store) -> int:
    versions = _find_peers(rows, options.without)
    repeats = 1 if options.smoke else options.repeats
    settings = Settings(versions, repeats, options.smoke, options.clock, dict(options.limit))
    results = Results(hardware(), options.clock, options.smoke, versions)
    store.add_earlier_rows(results, is_whole_run=not options.rows)
    _say(f"fracalg {versions[FRACALG]} on {results.hardware}")
    faults = []
    for row in rows:
        if row.needs_database and not os.environ.get(DATABASE_VARIABLE):
            _say(f"{row.name}: left out, since there is no --database")
            continue
        if row.needs_package and not find_spec(row.needs_package):
            _say(f"{row.name}: left out, since {row.needs_package} is not installed")
            continue
        result = run_row(row, settings)
        by_name = {each.name: each for each in [*results.rows, result]}
        results.rows = [by_name[name] for name in ROWS if name in by_name]
        store.save(results)
        faults += result.faults
        _say(_progress(result, options.smoke))
    if not options.smoke:
        print(tables.markdown(results, _CHART))
        _say(f"saved {store.data} and {store.page}")
    for fault in faults:
        _say(fault)
    return 1 if faults else 0


def main(arguments: list[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_intermixed_args(arguments)
    try:
        rows = _adjust(_select(options.rows), dict(options.set))
        if options.list:
            print("\n".join(map(_listing, rows)))
            return 0
        if options.repeats < 1:
            raise _UsageError("--repeats must be at least 1")
        if options.publish and options.output:
            raise _UsageError("--publish chooses its own files, and takes no --output")
        if options.publish and options.set:
            raise _UsageError("the published rows have their usual parameters, so --publish takes no --set")
        _locate_outside_data(options.sage, options.database, options.flint)
        with tempfile.TemporaryDirectory() as scratch:
            usual = Path(scratch) if options.smoke else ROOT / "build" / "benchmarks"
            return _run(rows, options, _Store(None if options.publish else options.output or usual))
    except (_UsageError, OSError) as error:
        parser.error(str(error))
    except KeyboardInterrupt:
        _say("interrupted; the rows that were finished are saved")
        return 130


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the running worker is stopped too
    sys.exit(main())
