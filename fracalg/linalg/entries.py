"""Reads what a user gives as the entries of a matrix: rows, or a mapping from positions."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping, Set
from typing import Any

from fracalg import limits
from fracalg.errors import FracalgError, OperandError, ParseError
from fracalg.linalg.errors import PositionError, ShapeError
from fracalg.linalg.rows import Domain, Line, Lines

_BYTES_PER_LINE = 72


def items(values: Any, what: str) -> list[Any]:
    if isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        advice = "; read_matrix reads a table from text" if isinstance(values, str) else ""
        raise OperandError(f"{what} must be a list, not {type(values).__name__}{advice}")
    return list(values)


def checked_shape(shape: Any) -> tuple[int, int]:
    counts = list(shape) if isinstance(shape, tuple | list) else []
    if len(counts) != 2 or not all(hasattr(count, "__index__") and count >= 0 for count in counts):
        raise ShapeError("the numbers of rows and columns must be two integers, 0 or more")
    rows, columns = map(operator.index, counts)
    limits.require("result_bytes", max(rows, columns) * _BYTES_PER_LINE, "the size of this matrix")
    return rows, columns


def table(rows: Any, shape: Any) -> tuple[list[list[Any]], tuple[int, int]]:
    listed = rows.tolist() if hasattr(rows, "tolist") else rows
    entries = [items(row, f"row {n}") for n, row in enumerate(items(listed, "the rows of a matrix"), 1)]
    columns = len(entries[0]) if entries else 0
    for number, row in enumerate(entries, 1):
        if len(row) != columns:
            raise ShapeError(f"row {number} has length {len(row)}, but row 1 has length {columns}")
    if shape is not None and checked_shape(shape) != (len(entries), columns):
        raise ShapeError(f"these rows make a {len(entries)}×{columns} matrix, not one of the shape {shape}")
    return entries, (len(entries), columns)


def lines_of_table(domain: Domain, rows: list[list[Any]]) -> Lines:
    return [_line(domain, i, enumerate(row)) for i, row in enumerate(rows)]


def lines_of_mapping(domain: Domain, entries: Mapping[Any, Any], shape: Any) -> tuple[Lines, tuple[int, int]]:
    """Without a shape, the matrix is the smallest that has these positions."""
    given: dict[int, Line] = {}
    for position, entry in entries.items():
        if not (
            isinstance(position, tuple)
            and len(position) == 2
            and all(hasattr(k, "__index__") for k in position)
        ):
            raise OperandError(f"a position is a pair of integers (row, column), not {position!r:.60}")
        given.setdefault(operator.index(position[0]), {})[operator.index(position[1])] = entry
    if shape is None:
        shape = 1 + max(given, default=-1), 1 + max(map(max, given.values()), default=-1)
    rows, columns = checked_shape(shape)
    lines: list[Line] = [{}] * rows
    for i, line in given.items():
        for j in (min(line), max(line)):
            if not (0 <= i < rows and 0 <= j < columns):
                raise PositionError(
                    f"a {rows}×{columns} matrix has no position ({i}, {j}): they count from 0"
                )
        lines[i] = _line(domain, i, line.items())
    return lines, (rows, columns)


def _line(domain: Domain, row: int, entries: Iterable[tuple[int, Any]]) -> Line:
    line, unwrap, is_zero = {}, domain.unwrap, domain._unchecked.is_zero
    try:
        for column, entry in entries:
            if (type(entry) is not int or entry) and not is_zero(raw := unwrap(entry)):
                line[column] = raw
    except FracalgError as error:
        place = f"the entry in row {row + 1}, column {column + 1}"
        if isinstance(error, ParseError):
            raise ParseError(error.reason, error.line, error.column, error.text, place) from None
        error.args = (f"{place}: {error}",)
        raise
    return line


def positions(index: Any, count: int, what: str) -> range:
    if isinstance(index, slice):
        try:
            return range(count)[index]
        except (TypeError, ValueError):
            raise OperandError(f"a slice of {what}s takes integers, and a step that is not zero") from None
    if not hasattr(index, "__index__"):
        raise OperandError(f"a {what} is chosen by an integer or a slice, not by {type(index).__name__}")
    if not -count <= operator.index(index) < count:
        raise PositionError(f"the {what} index is out of range: the matrix has {count}, counted from 0")
    start = operator.index(index) % count
    return range(start, start + 1)
