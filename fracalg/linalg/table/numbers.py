"""Decimal commas, thousands marks, and what spreadsheets write in place of a number."""

from __future__ import annotations

import re

from fracalg.linalg.table.cells import Cell, Sheet

DECIMALS = ("point", "comma")

_MARKED_NUMBER = re.compile(r"(?<![\w.,])\d*+(?:[.,]\d++)++")
_VALID = {
    "point": re.compile(r"\d*\.\d+|[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?"),
    "comma": re.compile(r"\d+,\d+|[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?"),
}
_THOUSANDS_MARK = {"point": ",", "comma": "."}
_MONTH = "(?:jan|feb|mar|mär|mrz|apr|may|mai|jun|jul|aug|sep|oct|okt|nov|dec|dez)"
_DATE = re.compile(
    rf"\d\d?[-. ]+{_MONTH}(?:-\d+)?|{_MONTH}[- ]\d+|\d{{4}}([-/])\d\d\1\d\d|\d\d?([-/.])\d\d?\2(?:19|20)\d\d",
    re.IGNORECASE,
)
_BRACKETED_NUMBER = re.compile(r"\((\d[\d.,]{0,40})\)")
_REMARK = re.compile(r"[^\W\d_]{3,} \d[\d.,]*")
_MISSING = re.compile(r"NA|N/A|n/a|NaN|nan|NULL|null|None|-?[Ii]nf|TRUE|FALSE")


def refuse_non_numbers(sheet: Sheet, cell: Cell) -> None:
    """Refuse cells that would parse, but as something that nobody meant."""
    if match := _BRACKETED_NUMBER.fullmatch(cell.text):
        raise sheet.error(f"{cell.text} is negative in accounts: write -{match[1]} or {match[1]}", cell)
    if _REMARK.fullmatch(cell.text):
        kind = "a number with a remark"
    elif _DATE.fullmatch(cell.text):
        kind = "a date, as a spreadsheet makes of a fraction"
    elif _MISSING.fullmatch(cell.text):
        kind = "a mark for a value that is no number"
    else:
        return
    raise sheet.error(f"{cell.text} looks like {kind}; if it is an expression, write ({cell.text})", cell)


def with_decimal_points(sheet: Sheet, cells: list[Cell], delimiter: str, decimal: str | None) -> str:
    """The sheet's text with the numbers of these cells in plain form, and every cell in its old place."""
    numbers = [
        Cell(match[0], cell.start + match.start())
        for cell in cells
        for match in _MARKED_NUMBER.finditer(cell.text)
    ]
    decimal = decimal or _detect(sheet, numbers, delimiter)
    pieces, done = [], 0
    for number in numbers:
        if not _VALID[decimal].fullmatch(number.text):
            raise sheet.error(
                f"{number.text[:40]} is not a number with a decimal {decimal}; see --decimal", number
            )
        plain = number.text.replace(_THOUSANDS_MARK[decimal], "").replace(",", ".")
        pieces += [sheet.text[done : number.start], plain.rjust(len(number.text))]
        done = number.start + len(number.text)
    return "".join([*pieces, sheet.text[done:]])


def _detect(sheet: Sheet, numbers: list[Cell], delimiter: str) -> str:
    doubtful, certain = [], []
    for number in numbers:
        readings = [name for name in DECIMALS if _VALID[name].fullmatch(number.text)]
        if len(readings) == 2:
            doubtful.append(number)
        elif readings:
            certain.append((readings[0], number))
    decimal = certain[0][0] if certain else "comma" if delimiter == "semicolon" else "point"
    # A mark is taken to group thousands only where some number shows beyond doubt that it does.
    mark = _THOUSANDS_MARK[decimal]
    if not any(mark in number.text for _, number in certain):
        for number in doubtful:
            if mark in number.text:
                whole, fraction = number.text.replace(mark, ""), number.text.replace(",", ".")
                raise sheet.error(
                    f"{number.text} could be the decimal {fraction} or the integer {whole}: "
                    "pass --decimal point or --decimal comma",
                    number,
                )
    return decimal
