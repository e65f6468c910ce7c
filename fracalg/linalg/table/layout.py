"""Tells the entries of a table from its titles, header, row labels and margins.

A line is dropped unasked only if it cannot be a row of the matrix. What could be either is refused.
"""

from __future__ import annotations

import re
from collections import Counter

from fracalg.errors import ParseError
from fracalg.linalg.table.cells import Cell, Row, Sheet
from fracalg.terms import parse_expression

_WORD = re.compile(r"[^\W\d_]{3}")
_TITLE = re.compile(r"[^\W\d_]{3}|^[^\W\d]\w*$")
_LABEL = re.compile(r"[^\W\d]\w*(?: \w+)*")
_NAME = re.compile(r"[^\W\d]\w*")


def entries(
    sheet: Sheet, rows: list[Row], header: bool | None, row_labels: bool | None, keep_empty: bool, sides: int
) -> tuple[list[Row], Row]:
    """The cells of the matrix, which is likely to be square but for `sides` columns, and its header."""
    filled = [row for row in rows if _filled(row)]
    if not filled and not keep_empty:
        raise sheet.no_table()
    grid = rows if keep_empty else _without_margins(filled)
    width = Counter(len(row) for row in reversed(grid)).most_common(1)[0][0]
    body = _without_titles(grid, width, width + bool(header) - bool(row_labels) - sides, bool(header))
    heading = body[0] if header else None
    body = body[bool(header) :]
    if not body or width == bool(row_labels):
        raise sheet.no_table()
    _require_rectangle(sheet, body, width)
    for row in grid[: -len(body)] if sides else ():
        # Dropped as a margin, an empty right side would give way to the last unknown's column.
        if width < _filled(row) <= len(filled[-1]) and _are_labels(row):
            raise sheet.error("this column has no entries: fill it in, or pass --empty 0 for zeros", row[-1])
    if header is None:
        _refuse_possible_header(sheet, body, row_labels, keep_empty, sides)
    if row_labels is None and width == len(body) + 1 + sides:
        _refuse_possible_labels(sheet, body, heading)
    body = [row[bool(row_labels) :] for row in body]
    if not keep_empty:
        # An empty row or column of a square grid may be one of zeros.
        margins_count = len(body) == len(filled) and all(len(row) == len(rows) for row in rows)
        _refuse_empty_cells(sheet, rows if margins_count and not row_labels else body)
    return body, heading[-len(body[0]) :] if heading else []


def _filled(row: Row) -> int:
    return sum(1 for cell in row if cell.text)


def _without_margins(rows: list[Row]) -> list[Row]:
    """Drop the empty columns at both sides."""
    used = [[index for index, cell in enumerate(row) if cell.text] for row in rows]
    first = min(indices[0] for indices in used)
    last = max(indices[-1] for indices in used[len(used) // 2 :])
    return [row[first : max(last, indices[-1]) + 1] for row, indices in zip(rows, used, strict=True)]


def _without_titles(rows: list[Row], width: int, needed: int, header: bool) -> list[Row]:
    """Drop leading lines of prose, as long as enough rows for a square matrix remain."""
    first = 0
    while len(rows) - first > max(needed, 1) and _is_title(rows[first], width):
        first += 1
    # What was dropped may have been the header itself, and then a row of entries would be lost in its place.
    names = [cell for cell in rows[first] if cell.text]
    return rows if header and not (_are_labels(names) or _are_counted(names)) else rows[first:]


def _is_title(row: Row, width: int) -> bool:
    texts = [cell.text for cell in row if cell.text]
    if texts and texts[-1][-1] in ":=":
        return True
    if not texts or not _TITLE.search(texts[0]):
        return False
    if len(texts) != width:
        return len(texts) == 1 or any(_WORD.search(text) for text in texts)
    return any(_WORD.search(text) and not _is_expression(text) for text in texts)


def _is_expression(text: str) -> bool:
    try:
        parse_expression(text.replace(",", "."), _NAME.findall(text))
    except ParseError:
        return False
    return True


def _require_rectangle(sheet: Sheet, rows: list[Row], width: int) -> None:
    for row in rows:
        if len(row) != width:
            reason = (
                f"this row has {len(row)} {'cell' if len(row) == 1 else 'cells'}, but others have {width}"
            )
            if row is rows[0]:
                line = sheet.text.count("\n", 0, row[0].start) + 1
                reason += f"; if it is a title or a header, pass --skip-lines {line}"
            raise sheet.error(f"{reason}; if the cells are cut wrongly, pass --delimiter", row[0])


def _are_labels(cells: list[Cell]) -> bool:
    return len({cell.text for cell in cells}) == len(cells) and all(_LABEL.fullmatch(c.text) for c in cells)


def _are_counted(cells: list[Cell]) -> bool:
    texts = [cell.text for cell in cells]
    return any(texts == [str(first + index) for index in range(len(cells))] for first in (0, 1))


def _refuse_possible_header(
    sheet: Sheet, rows: list[Row], row_labels: bool | None, keep_empty: bool, sides: int
) -> None:
    top, side = rows[0], [row[0] for row in rows[1:]]
    names = top[bool(row_labels) :]
    over_numbers = (
        sides and len(rows) > 1 and not any(_NAME.fullmatch(c.text) for row in rows[1:] for c in row)
    )
    if (len(rows) > len(names) - sides or over_numbers) and (
        _are_labels(names) or (_are_counted(names) and names[0].text == "0")
    ):
        raise sheet.error(
            "this row could be a header or a row of the matrix: pass --header or --no-header", top[0]
        )
    if row_labels is not None or len(rows) != len(top) - sides or len(rows) < 3:
        return
    if not top[0].text:
        if not keep_empty and all(_are_labels(cells) or _are_counted(cells) for cells in (top[1:], side)):
            raise sheet.error(
                "this cell is empty: pass --header --row-labels if the first row and column hold names, "
                "or --empty 0 if it stands for zero",
                top[0],
            )
    elif _are_labels(top) and _are_labels(side):
        border = {cell.text for cell in top + side}
        inside = {name for row in rows[1:] for cell in row[1:] for name in _NAME.findall(cell.text)}
        worded = any(map(_WORD.search, border)) and not any(map(_WORD.search, inside))
        if not inside or (worded and not border & inside):
            raise sheet.error(
                "the first row and column could hold names or variables: "
                "pass --header --row-labels, or --no-header",
                top[0],
            )


def _refuse_possible_labels(sheet: Sheet, rows: list[Row], heading: Row | None) -> None:
    side = [row[0] for row in rows]
    if (len(side) > 1 and _are_labels(side)) or (heading and _are_counted(side)):
        raise sheet.error(
            "the first column could hold row labels or entries: pass --row-labels or --no-row-labels", side[0]
        )


def _refuse_empty_cells(sheet: Sheet, rows: list[Row]) -> None:
    for row in rows:
        for number, cell in enumerate(row, 1):
            if not cell.text:
                raise sheet.error(
                    f"cell {number} of this row is empty: fill it in, or pass --empty 0 if it means zero",
                    cell,
                )
