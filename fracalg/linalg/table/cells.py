"""Cuts the text of a table into rows and cells, which remember their places."""

from __future__ import annotations

import re
from typing import NamedTuple

from fracalg.errors import InputError, ParseError
from fracalg.terms.parser import error_at

Span = tuple[int, int]

MARKS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|"}
DELIMITERS = (*MARKS, "space", "aligned")

_QUOTED = r"\"(?:[^\"]|\"\")*\"|“[^“”]*”|'[^']*'"
_BLANK = r"[\s\u200b\ufeff]"
_CELLS_BETWEEN_BLANKS = {
    "space": re.compile(rf"(?P<quoted>{_QUOTED})(?!\S)|\S+(?: (?:[-−+*/^·×]|\*\*) \S+)*"),
    "aligned": re.compile(rf"(?P<quoted>{_QUOTED})(?!\S)|\S+(?:[^\S\t]\S+)*"),
}
_CELLS_BETWEEN_MARKS = {
    name: re.compile(rf"[^\S{mark}]*+(?P<quoted>{_QUOTED})[^\S{mark}]*+(?![^{mark}])|[^{mark}]*")
    for name, mark in MARKS.items()
}
# Blank lines, comments (but not a spreadsheet's #REF!), code fences and rules such as |---|---|.
_NO_ROW = re.compile(rf"{_BLANK}*+(?:$|#(?![A-Z/0]+[!?]|N/A)|```|~~~|(?=.*(?:--|==|──))[-=─+|:\s]+$)")
_DECLARATION = re.compile(r"\s*\"?sep=([,;\t|])\"? *", re.IGNORECASE)
_BRACKETED_ROW = re.compile(r"\[([^\[\]\0]*)\]")
_AROUND_BRACKETED_ROWS = re.compile(
    r"\s*+(?:(?:[\w.]++\(\s*+)?\[(?:\s*+\0\s*+,?)++\s*+\]\s*+\)?|(?:\0[^\S\n]*+,?[^\S\n]*+(?:\n\s*+|\Z))++)\s*"
)


class Cell(NamedTuple):
    text: str
    start: int


Row = list[Cell]


class Sheet:
    """The text of a table, with the spans that may be rows."""

    def __init__(self, text: str, source: str | None, skip_lines: int) -> None:
        self.text = text
        self.source = source
        self.declared_delimiter: str | None = None
        lines = [match.span() for match in re.finditer(r"^.*$", text, re.MULTILINE)][skip_lines:]
        lines = [span for span in lines if not _NO_ROW.match(text, *span)]
        if lines and (declaration := _DECLARATION.fullmatch(text, *lines[0])):
            self.declared_delimiter = next(name for name, mark in MARKS.items() if mark == declaration[1])
            del lines[0]
        if not lines:
            raise self.no_table()
        self.lines = self._bracketed_rows(lines[0][0], lines[-1][1]) or lines

    def _bracketed_rows(self, start: int, end: int) -> list[Span]:
        """The rows of a matrix as Python, NumPy, SymPy, Sage or fracalg print it."""
        if not _AROUND_BRACKETED_ROWS.fullmatch(_BRACKETED_ROW.sub("\0", self.text[start:end])):
            return []
        return [match.span(1) for match in _BRACKETED_ROW.finditer(self.text, start, end)]

    def error(self, reason: str, cell: Cell) -> ParseError:
        return error_at(reason, self.text, cell.start, self.source)

    def no_table(self) -> InputError:
        return InputError(f"{self.source or 'the text'} holds no table: it has no row of entries")

    def likely_delimiters(self) -> tuple[str, ...]:
        """The delimiters worth trying. Titles stand at the top, so only the lower half has a say."""
        if self.declared_delimiter:
            return (self.declared_delimiter,)
        lines = [self.text[start:end] for start, end in self.lines[len(self.lines) // 2 :]]
        sample = re.sub(r'"[^"\n]*"', "q", "\n".join(lines))
        for name in ("semicolon", "bar"):
            if MARKS[name] in sample:
                return (name,)
        bare_comma = re.search(r"(?<!\d),|,(?!\d)", sample)
        inner_tab = any("\t" in line.strip() for line in sample.split("\n"))
        if inner_tab and not bare_comma:
            return ("tab",)
        if "," not in sample:
            return ("space", "aligned")
        may_be_decimal = not bare_comma and re.search(r"\S +\S", sample)
        return ("comma", "space", "aligned") if may_be_decimal else ("comma",)

    def rows(self, delimiter: str) -> list[Row]:
        rows = [self._split(span, delimiter) for span in self.lines]
        if delimiter == "bar" and all(len(row) > 2 and not row[0].text + row[-1].text for row in rows[-2:]):
            return [row if row[0].text or row[-1].text else row[1:-1] or row for row in rows]
        if delimiter == "tab" and len({len(row) for row in rows}) > 1:
            # Runs of tabs that only line the columns up.
            filled = [[cell for cell in row if cell.text] for row in rows]
            if all(len(row) == len(rows) for row in filled):
                return filled
        return rows

    def _split(self, span: Span, delimiter: str) -> Row:
        start, end = span
        if delimiter not in MARKS:
            matches = _CELLS_BETWEEN_BLANKS[delimiter].finditer(self.text, start, end)
            return [_cell(match) for match in matches] or [Cell("", start)]
        row = []
        while start <= end and (match := _CELLS_BETWEEN_MARKS[delimiter].match(self.text, start, end)):
            row.append(_cell(match))
            start = match.end() + 1
        return row


def _cell(match: re.Match[str]) -> Cell:
    quoted = match["quoted"]
    text, start = (quoted[1:-1], match.start("quoted") + 1) if quoted else (match[0], match.start())
    trimmed = text.lstrip()
    return Cell(trimmed.rstrip(), start + len(text) - len(trimmed))
