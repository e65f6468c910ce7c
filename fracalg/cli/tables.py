"""The options that say how a table is read."""

from __future__ import annotations

from argparse import BooleanOptionalAction, Namespace
from typing import Any

from fracalg.cli.options import Parser, count, modulus_of
from fracalg.linalg.table import DELIMITERS


def add_table_options(parser: Parser) -> None:
    table = parser.add_argument_group("the table's form, where it cannot be detected")
    table.add_argument("--delimiter", choices=DELIMITERS, help="what separates the cells")
    table.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark")
    table.add_argument("--header", action=BooleanOptionalAction, help="the first row holds names")
    table.add_argument("--row-labels", action=BooleanOptionalAction, help="the first column holds names")
    table.add_argument("--empty", metavar="EXPR", help="what an empty cell stands for, usually 0")
    table.add_argument("--skip-lines", type=count, default=0, metavar="N", help="drop N lines at the top")


def table_options(options: Namespace) -> dict[str, Any]:
    names = ("delimiter", "decimal", "header", "row_labels", "empty", "skip_lines")
    return {name: getattr(options, name) for name in names} | {"modulus": modulus_of(options) or None}
