"""Tries the likely readings of a table, and builds the matrix of the only one that makes sense."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from fracalg import limits
from fracalg.errors import DivisionByZeroError, FracalgError, InputError, LimitError, OperandError, ParseError
from fracalg.fractions import QQ, Fraction
from fracalg.linalg.matrix import Matrix
from fracalg.linalg.rows import Domain
from fracalg.linalg.table import layout, numbers
from fracalg.linalg.table.cells import DELIMITERS, MARKS, Cell, Row, Sheet
from fracalg.linalg.table.matrix_market import MatrixMarket, is_matrix_market
from fracalg.rings import GF, ZZ, ZZ_I
from fracalg.terms import Term, walk
from fracalg.terms.constants import require_room_for_powers
from fracalg.terms.parser import Parser
from fracalg.terms.source import unify_line_ends
from fracalg.terms.tokens import natural_order

_SIGNED_NEIGHBOUR = re.compile(r"[\w)]\s[-−+]\S")
_SPACED_OPERATOR = re.compile(r"\S [-−+*/^·×] \S")


class _Options(NamedTuple):
    decimal: str | None
    header: bool | None
    row_labels: bool | None
    empty: str | None
    sides: int


class _Reading(NamedTuple):
    delimiter: str
    rows: list[Row]
    terms: dict[str, Term]
    names: set[str]
    header: Row


def read_matrix(
    text: str,
    *,
    source: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    row_labels: bool | None = None,
    empty: str | int | None = None,
    skip_lines: int = 0,
    modulus: int | None = None,
) -> Matrix:
    """The matrix in a table of expressions, over the rationals or the rational functions in its names.

    An option left at None is detected; if the table can be read in two ways, the error says which
    option settles it. `source` names the table in messages. A Matrix Market file is known by its banner.
    """
    return read_table(text, source, modulus, delimiter, decimal, header, row_labels, empty, skip_lines)[0]


def read_table(
    text: str,
    source: str | None,
    modulus: int | None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    row_labels: bool | None = None,
    empty: str | int | None = None,
    skip_lines: int = 0,
    sides: int = 0,
) -> tuple[Matrix, list[str]]:
    """The matrix, of which `sides` columns are right-hand sides, and the texts of its header."""
    if not isinstance(text, str):
        raise OperandError(f"read_matrix takes the text of a table, not {type(text).__name__}")
    limits.require("input_bytes", len(text), "the length of the table")
    limits.require("tokens", _most_cells(text), "the number of cells in the table")
    delimiter = next((name for name, mark in MARKS.items() if mark == delimiter), delimiter)
    _require_choice("delimiter", delimiter, DELIMITERS)
    _require_choice("decimal mark", decimal, numbers.DECIMALS)
    if not isinstance(skip_lines, int) or skip_lines < 0:
        raise InputError("the number of lines to skip must be an integer, 0 or more")
    coefficients: Domain = ZZ if modulus is None else GF(modulus)
    text = unify_line_ends(text.removeprefix("\ufeff"))
    if is_matrix_market(text):
        return _of_matrix_market(MatrixMarket(text, source), modulus), []
    sheet = Sheet(_without_dividing_bar(text) if sides and delimiter != "bar" else text, source, skip_lines)
    options = _Options(decimal, header, row_labels, None if empty is None else str(empty), sides)
    delimiters = (delimiter,) if delimiter else sheet.likely_delimiters()
    if delimiter is None and decimal == "comma" and len(delimiters) == 3:
        delimiters = delimiters[1:]
    reading = _only_reading(sheet, delimiters, options)
    if modulus is None:
        require_room_for_powers(walk(reading.terms.values()))
    if reading.names:
        field: Domain = Fraction(coefficients[", ".join(sorted(reading.names, key=natural_order))])
    else:
        field = QQ if modulus is None else coefficients
    values: dict[str, Any] = {}
    for row in reading.rows:
        for cell in row:
            if cell.text not in values:
                values[cell.text] = _value(sheet, cell, reading.terms[cell.text], field)
    return Matrix(field, [[values[cell.text] for cell in row] for row in reading.rows]), [
        cell.text for cell in reading.header
    ]


def _of_matrix_market(file: MatrixMarket, modulus: int | None) -> Matrix:
    if file.kind == "complex" and modulus:
        raise file.error("a complex matrix cannot be read modulo a prime", 0)
    field: Domain = Fraction(ZZ_I) if file.kind == "complex" else QQ if modulus is None else GF(modulus)
    values: dict[str, Any] = {}
    entries: dict[tuple[int, int], Any] = {}
    for position, cell in file.entries():
        try:
            if cell.text not in values:
                values[cell.text] = field(cell.text)
        except FracalgError as error:
            raise file.error(getattr(error, "reason", str(error)), cell.start) from None
        entries[position] = (
            entries[position] + values[cell.text] if position in entries else values[cell.text]
        )
    return Matrix(field, entries, file.shape)


def _without_dividing_bar(text: str) -> str:
    """A lone bar before the right side, as in `1 2 | 3`, becomes whatever separates the other cells."""
    lines = text.split("\n")
    if max(line.count("|") for line in lines) != 1:
        return text
    return "\n".join(
        line.replace("|", next((mark for mark in ";\t," if mark in line), " ")) for line in lines
    )


def _most_cells(text: str) -> int:
    """A bound that is quick to find. Runs of blanks count once."""
    marks = sum(map(text.count, (*MARKS.values(), "\n", "\r")))
    return marks + text.count(" ") - text.count("  ") - text.count(", ")


def _require_choice(what: str, value: str | None, choices: Iterable[str]) -> None:
    if value is not None and value not in choices:
        raise InputError(f"there is no {what} {value!r}; choose from {', '.join(choices)}")


def _value(sheet: Sheet, cell: Cell, term: Term, field: Domain) -> Any:
    try:
        return field(term)
    except (DivisionByZeroError, LimitError) as error:
        raise type(error)(str(sheet.error(str(error), cell))) from None


def _only_reading(sheet: Sheet, delimiters: tuple[str, ...], options: _Options) -> _Reading:
    readings, faults = [], []
    for delimiter, rows in _different_cuts(sheet, delimiters, options.sides):
        try:
            readings.append(_read(sheet, delimiter, rows, options))
        except ParseError as fault:
            faults.append(fault)
    if not readings:
        raise faults[0]
    first = readings[0]
    for other in readings[1:]:
        if _texts(other.rows) != _texts(first.rows):
            raise sheet.error(
                f"the cells of this table can be cut in two ways: pass --delimiter {first.delimiter} "
                f"or --delimiter {other.delimiter}",
                first.rows[0][0],
            )
    # A doubt about the header of the likeliest reading is not settled by an unlikely reading that parses.
    if faults and len(first.rows) + options.sides != len(first.rows[0]):
        raise faults[0]
    return first


def _different_cuts(sheet: Sheet, delimiters: tuple[str, ...], sides: int) -> list[tuple[str, list[Row]]]:
    """The rows under each delimiter, the likeliest first."""
    cuts = {delimiter: sheet.rows(delimiter) for delimiter in delimiters}
    if len(cuts) > 1:
        lower = [cell.text for row in cuts["aligned"][len(sheet.lines) // 2 :] for cell in row]
        one_column = len(cuts["aligned"][-1]) == 1
        only_blanks = len(sheet.lines) > 1 and (one_column or any(map(_SIGNED_NEIGHBOUR.search, lower)))
        square = len(cuts["aligned"][-1]) == len(cuts["aligned"]) + sides
        if only_blanks or cuts["aligned"] == cuts["space"]:
            del cuts["aligned"]
        elif square and any(map(_SPACED_OPERATOR.search, lower)):
            del cuts["space"]
    return sorted(cuts.items(), key=lambda cut: abs(len(cut[1][-1]) - len(cut[1]) - sides))


def _texts(rows: list[Row]) -> list[list[str]]:
    return [[cell.text for cell in row] for row in rows]


def _read(sheet: Sheet, delimiter: str, rows: list[Row], options: _Options) -> _Reading:
    rows, header = layout.entries(
        sheet, rows, options.header, options.row_labels, options.empty is not None, options.sides
    )
    first_seen: dict[str, Cell] = {}
    for row in rows:
        for cell in row:
            first_seen.setdefault(cell.text, cell)
    parser = Parser(source="the value for empty cells")
    terms = {"": parser.expression(options.empty or "")} if first_seen.pop("", None) else {}
    parser.source = sheet.source
    cells = list(first_seen.values())
    for cell in cells:
        numbers.refuse_non_numbers(sheet, cell)
    text = numbers.with_decimal_points(sheet, cells, delimiter, options.decimal)
    for cell in cells:
        try:
            terms[cell.text] = parser.expression(text, cell.start, cell.start + len(cell.text))
        except ParseError as fault:
            may_be_header = cell in rows[0] and len(rows) > len(rows[0])
            advice = "; if this row is a header, pass --header" if may_be_header else ""
            line = sheet.text.split("\n")[fault.line - 1]
            raise ParseError(fault.reason + advice, fault.line, fault.column, line, sheet.source) from None
    parser.finish()
    return _Reading(delimiter, rows, terms, parser.variables, header)
