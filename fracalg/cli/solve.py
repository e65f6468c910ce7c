"""Solve linear equations, given one a line, or as a table whose last column is the right side."""

from __future__ import annotations

import re
import time
from argparse import Namespace
from itertools import count, islice
from typing import Any

from fracalg import _clock
from fracalg.cli.computing import proviso_lines, report_computation, value_text
from fracalg.cli.console import Entry
from fracalg.cli.files import display_name
from fracalg.cli.hints import product_hints
from fracalg.cli.options import Parser, executor_of, modulus_of
from fracalg.cli.tables import add_table_options, table_options
from fracalg.errors import InputError
from fracalg.linalg import SOLVE_METHODS, NoSolutionError
from fracalg.linalg.equations import read_equations, solve_equations, solve_system, unknown_names
from fracalg.linalg.jobs import Jobs
from fracalg.linalg.table.matrix_market import is_matrix_market
from fracalg.linalg.table.reader import read_table
from fracalg.rings import GF, ZZ
from fracalg.terms import graph, parser, read_text, to_latex

EXAMPLES = """\
  printf 'p a + b = 1\\na - b = q\\n' | fracalg solve - --for a,b
  fracalg solve augmented.csv
  fracalg solve matrix.mtx --right-side b.mtx --modulus 65537
"""
# An equals sign with something on both sides, but for a spreadsheet's sep= and the A = [...] of a matrix.
_EQUATION = re.compile(
    r"(?im)^(?![^\S\n]*\"?sep=.\"? *$)[^#\n=]*[^#\s=][^\S\n]*=+[^\S\n]*(?!\[\[|\w+\(\[)[^=\s]"
)


def add_options(parser: Parser) -> None:
    parser.add_argument("file", metavar="FILE", help="equations or a table, or - for standard input")
    about = "the unknowns, as in a,b (default: all names, or for a table its header or x1, x2, ...)"
    parser.add_argument("--for", dest="unknowns", metavar="NAMES", help=about)
    parser.add_argument("--right-side", metavar="FILE", help="a table of one column, if FILE lacks it")
    parser.add_argument("--no-conditions", action="store_true", help="do not find what must not be zero")
    parser.add_argument("--method", choices=SOLVE_METHODS, help="default: whichever turns out quickest")
    parser.add_argument("--progress", action="store_true", help="count the samples of a modular method")
    parser.add_jobs("take samples in N processes")
    parser.add_scheduler("take samples on a Dask cluster")
    parser.add_algebra_options()
    parser.add_timeout("the computation")
    add_table_options(parser)


def run(options: Namespace) -> int:
    def read() -> str:
        options.right_text = options.right_side and read_text(options.right_side, options.encoding)
        return read_text(options.file, options.encoding)

    return report_computation(options.file, options, read, _solve)


def _solve(text: str, options: Namespace) -> Entry:
    start, name = time.perf_counter(), display_name(options.file)
    names = None if options.unknowns is None else unknown_names(options.unknowns)
    is_table = options.right_side or is_matrix_market(text) or not _EQUATION.search(text)
    _clock.enter_phase("solving")
    try:
        with executor_of(options) as executor, Jobs(options.jobs, executor, options.progress) as jobs:
            values, conditions = (_of_table if is_table else _of_equations)(text, names, options, jobs)
    except NoSolutionError as error:
        data: dict[str, Any] = {"name": name, "solution": None, "message": str(error)}
        return Entry("done", data if options.json else str(error), fails_strictly=True)
    texts = {unknown: value_text(value, options) for unknown, value in values.items()}
    variables = next((value.parent.variables for value in values.values()), ())
    free = [unknown for unknown in values if unknown in variables]
    hints = product_hints([*values, *variables]) if len(values) < 100 else []
    if options.json:
        provisos = [condition.latex() if options.latex else str(condition) for condition in conditions]
        data = {"name": name, "solution": texts, "free": free, "conditions": provisos}
        return Entry("done", {**data, "seconds": time.perf_counter() - start}, hints)
    lines = [
        f"{to_latex(graph.variable(unknown)) if options.latex else unknown} = {text}"
        for unknown, text in texts.items()
        if unknown not in free
    ]
    lines += [f"{'% ' * options.latex}for any {', '.join(free)}"] * bool(free)
    return Entry("done", "\n".join([*lines, *proviso_lines(conditions, options)]), hints)


def _of_equations(text: str, names: list[str] | None, options: Namespace, jobs: Jobs) -> tuple[Any, Any]:
    reader, prime = parser.Parser(names or (), source=display_name(options.file)), modulus_of(options)
    equations = list(read_equations(text, reader))
    reader.finish()
    return solve_equations(
        equations, names, GF(prime) if prime else ZZ, not options.no_conditions, options.method, jobs
    )


def _of_table(text: str, names: list[str] | None, options: Namespace, jobs: Jobs) -> tuple[Any, Any]:
    source, has_side = display_name(options.file), not options.right_side
    matrix, header = read_table(text, source=source, sides=int(has_side), **table_options(options))
    size = matrix.shape[1] - has_side
    if has_side:
        left, right = matrix[:, :size], matrix[:, size:]
    else:
        right, _ = read_table(
            options.right_text, source=display_name(options.right_side), modulus=modulus_of(options) or None
        )
        right = right.T if right.shape[0] == 1 else right
        if right.shape != (matrix.shape[0], 1):
            raise InputError(
                f"{options.right_side}: the right side must be one column of {matrix.shape[0]} entries"
            )
        variables = sorted({*matrix.domain.variables, *right.domain.variables})
        domain = (
            matrix.domain.ground[variables].fraction_field()
            if variables
            else (matrix * right.domain.one).domain
        )
        left, right = matrix._over(domain), right._over(domain)
    if not size:
        raise InputError(
            f"{source}: holds neither equations, each with =, nor a table with two columns or more"
        )
    if names is None:
        unused = (f"x{k}" for k in count(1) if f"x{k}" not in left.domain.variables)
        names = unknown_names(header[:size]) if header else list(islice(unused, size))
    if len(names) != size:
        raise InputError(f"{source}: the table has {size} columns of unknowns, but --for names {len(names)}")
    return solve_system(
        left._system(options.method, jobs), right._lines, names, None if options.no_conditions else []
    )
