"""Bring an expression to lowest terms, and list what must be non-zero for it to be defined."""

from __future__ import annotations

import time
from argparse import Namespace

from fracalg import _clock
from fracalg.cli.computing import proviso_lines, report_computation, value_text
from fracalg.cli.console import Entry
from fracalg.cli.hints import product_hints
from fracalg.cli.options import Parser, modulus_of
from fracalg.terms import read_text

EXAMPLES = """\
  fracalg simplify "(x^2 - 16)/(x - 4)"
  fracalg simplify "1/(x - y) + x/(x^2 - y^2)" --factor --latex
"""


def add_options(parser: Parser) -> None:
    parser.add_argument("expression", metavar="EXPR", help="an expression, or - for standard input")
    parser.add_algebra_options()
    parser.add_timeout("the computation")


def run(options: Namespace) -> int:
    def read() -> str:
        return read_text("-", options.encoding) if options.expression == "-" else str(options.expression)

    name = options.expression if options.json else "expression"
    return report_computation(name, options, read, _simplify)


def _simplify(text: str, options: Namespace) -> Entry:
    from fracalg.fractions import simplify

    start = time.perf_counter()
    _clock.enter_phase("simplifying")
    simplified = simplify(text, modulus_of(options))
    value = value_text(simplified.value, options)
    conditions = [
        condition.latex() if options.latex else str(condition) for condition in simplified.conditions
    ]
    hints = product_hints(getattr(simplified.value.parent.base, "names", ()))
    if options.json:
        seconds = time.perf_counter() - start
        return Entry("done", {"value": value, "conditions": conditions, "seconds": seconds}, hints)
    return Entry("done", "\n".join([value, *proviso_lines(simplified.conditions, options)]), hints)
