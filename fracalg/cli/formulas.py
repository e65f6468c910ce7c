"""Verify point formulas in the form of the Explicit-Formulas Database, file by file or by the folder."""

from __future__ import annotations

from argparse import Namespace

from fracalg.cli.console import Entry, Report
from fracalg.cli.exports import Exports
from fracalg.cli.options import Parser, executor_of
from fracalg.curves.formulas import FormulaResult, formula_files, verify_formulas

EXAMPLES = """\
  fracalg formulas efd/shortw/jacobian/addition/add-2007-bl
  fracalg formulas efd --jobs 0 --json
"""


def add_options(parser: Parser) -> None:
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a formula's file in its tree, or a folder")
    parser.add_exports()
    parser.add_timeout("each formula", 60)
    parser.add_jobs()
    parser.add_scheduler()


def run(options: Namespace) -> int:
    def add(position: int, result: FormulaResult) -> None:
        exports.add(position, result.certificate if result else None)
        text = result.message if result.verdict == "error" else result
        report.add(position, Entry(result.verdict, result.to_json() if options.json else str(text)))

    files = formula_files(options.paths)
    exports = Exports(options, files)
    with (
        executor_of(options) as executor,
        exports.written_afterwards(len(files)),
        Report(len(files), exports.report_stream) as report,
    ):
        settings = {"timeout": options.timeout, "encoding": options.encoding, "jobs": options.jobs}
        verify_formulas(files, executor=executor, on_result=add, **settings)
    return report.exit_code
