"""Compute the determinant of a matrix in a table of expressions or in a Matrix Market file."""

from __future__ import annotations

import time
from argparse import Namespace
from typing import Any

from fracalg import _clock
from fracalg.cli.computing import report_computation, value_text
from fracalg.cli.console import Entry
from fracalg.cli.files import display_name
from fracalg.cli.options import Parser
from fracalg.cli.tables import add_table_options, table_options
from fracalg.linalg import DETERMINANT_METHODS, read_matrix
from fracalg.terms import read_text

EXAMPLES = """\
  fracalg det matrix.csv --factor
  printf 'x, 1\\n1/y, 2\\n' | fracalg det - --method bareiss --steps
"""


def add_options(parser: Parser) -> None:
    parser.add_argument("file", metavar="FILE", help="a table, or - for standard input")
    parser.add_argument("--method", choices=DETERMINANT_METHODS, help="default: whichever turns out quickest")
    parser.add_argument("--steps", action="store_true", help="show each step of gauss or bareiss")
    parser.add_algebra_options()
    parser.add_timeout("the computation")
    add_table_options(parser)


def run(options: Namespace) -> int:
    return report_computation(
        options.file, options, lambda: read_text(options.file, options.encoding), _determinant
    )


def _determinant(text: str, options: Namespace) -> Entry:
    start, name = time.perf_counter(), display_name(options.file)
    _clock.enter_phase("reading the table")
    matrix = read_matrix(text, source=name, **table_options(options))
    _clock.enter_phase("computing the determinant")
    steps = matrix.det_steps(options.method) if options.steps else None
    value = value_text(matrix.det(options.method) if steps is None else steps.determinant, options)
    if options.json:
        data: dict[str, Any] = {"name": name, "determinant": value, "seconds": time.perf_counter() - start}
        if steps is not None:
            data["steps"] = [
                {
                    "description": step.description,
                    "matrix": [list(map(str, row)) for row in step.matrix.tolist()],
                }
                for step in steps.steps
            ]
        return Entry("done", data)
    if steps is None:
        return Entry("done", value)
    shown = [
        f"% {step.description}\n{step.matrix.latex()}"
        if options.latex
        else f"{step.description}\n{step.matrix}"
        for step in steps.steps
    ]
    return Entry("done", "\n\n".join([*shown, (r"\det = " if options.latex else "det = ") + value]))
