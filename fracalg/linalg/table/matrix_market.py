"""Reads the Matrix Market exchange format (Boisvert, Pozo and Remington, NIST, 1996). Decimals are exact."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from fracalg.errors import ParseError
from fracalg.linalg.entries import checked_shape
from fracalg.linalg.table.cells import Cell
from fracalg.terms.parser import error_at

_BANNER = re.compile(r"\s*\"?%%? ?MatrixMarket\b(.*)", re.IGNORECASE)
_KINDS = (
    ("matrix",),
    ("coordinate", "array"),
    ("real", "integer", "pattern", "complex", "double"),
    ("general", "symmetric", "skew-symmetric", "hermitian"),
)
_DATA_LINE = re.compile(r"(?m)^[^\S\n]*+[^%#\s].*")
_WORD = re.compile(r"\S+")
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?|[-+]?\d+/\d+")

# Each entry is a text for the grammar, in which I is the imaginary unit, with the place that it came from.
Entries = list[tuple[tuple[int, int], Cell]]


def is_matrix_market(text: str) -> bool:
    return bool(_BANNER.match(text))


class MatrixMarket:
    def __init__(self, text: str, source: str | None) -> None:
        self.text, self.source = text, source
        banner = _BANNER.match(text)
        assert banner
        words = re.findall(r"[\w-]+", banner[1].lower())
        for k, choices in enumerate(_KINDS):
            if words[k : k + 1] not in ([choice] for choice in choices):
                raise self.error(
                    f"word {k + 2} of the banner must be {' or '.join(choices)}", banner.start(1)
                )
        _, self.layout, self.kind, self.symmetry = words[:4]
        self._lines = (
            [Cell(word[0], word.start()) for word in _WORD.finditer(text, *line.span())]
            for line in _DATA_LINE.finditer(text, banner.end())
        )
        sizes = next(self._lines, [Cell("", len(text))])
        wanted = "rows, columns and entries" if self.layout == "coordinate" else "rows and columns"
        if len(sizes) != 2 + (self.layout == "coordinate"):
            raise self.error(f"expected the numbers of {wanted}", sizes[0].start)
        self._sizes, self._start = list(map(self._count, sizes)), sizes[0].start
        self.shape = checked_shape(self._sizes[:2])
        if self.symmetry != "general" and len(set(self.shape)) > 1:
            raise self.error(f"a {self.symmetry} matrix must be square", self._start)

    def error(self, reason: str, offset: int) -> ParseError:
        return error_at(reason, self.text, offset, self.source)

    def _count(self, cell: Cell) -> int:
        if not re.fullmatch("[0-9]{1,18}", cell.text):
            raise self.error("expected a whole number", cell.start)
        return int(cell.text)

    def entries(self) -> Entries:
        """Those that the symmetry implies too. Several at one position are meant to be added."""
        found: Entries = []
        sides = set()
        for (i, j), cells, start in self._coordinates() if self.layout == "coordinate" else self._columns():
            found.append(((i, j), Cell(value := self._value(cells, start), start)))
            if self.symmetry == "skew-symmetric" and i == j and re.search("[1-9]", re.sub("e.*", "", value)):
                raise self.error("a skew-symmetric matrix has zeros on its diagonal", start)
            if self.symmetry != "general" and i != j:
                if (j, i) in sides:
                    raise self.error(f"a {self.symmetry} file gives only one of two mirrored entries", start)
                sides.add((i, j))
                mirrored = {"skew-symmetric": f"-({value})", "hermitian": value.replace("I", "(-I)")}
                found.append(((j, i), Cell(mirrored.get(self.symmetry, value), start)))
        return found

    def _value(self, cells: list[Cell], start: int) -> str:
        count = {"pattern": 0, "complex": 2}.get(self.kind, 1)
        if len(cells) != count:
            raise self.error(f"an entry of a {self.kind} matrix has {count} values, not {len(cells)}", start)
        for cell in cells:
            if not _NUMBER.fullmatch(cell.text):
                raise self.error(f"{cell.text[:40]} is not a number", cell.start)
        texts = [cell.text.lower().replace("d", "e") for cell in cells] or ["1"]
        return "({}) + ({})*I".format(*texts) if count == 2 else texts[0]

    def _counted(self, expected: int) -> Iterator[list[Cell]]:
        lines = list(islice(self._lines, expected + 1))
        if len(lines) > expected:
            raise self.error(f"the file was to have only {expected} entries", lines[-1][0].start)
        if len(lines) < expected:
            raise self.error(
                f"this line promises {expected} entries, but only {len(lines)} follow", self._start
            )
        return iter(lines)

    def _coordinates(self) -> Iterator[tuple[tuple[int, int], list[Cell], int]]:
        for cells in self._counted(self._sizes[2]):
            if len(cells) < 2:
                raise self.error("expected a row and a column", cells[0].start)
            for cell, count, what in zip(cells, self.shape, ("rows", "columns"), strict=False):
                if not 1 <= self._count(cell) <= count:
                    raise self.error(f"the {what} count from 1 to {count}", cell.start)
            yield (int(cells[0].text) - 1, int(cells[1].text) - 1), cells[2:], cells[0].start

    def _columns(self) -> Iterator[tuple[tuple[int, int], list[Cell], int]]:
        """One column after another; with a symmetry, only their parts from the diagonal down, or below it."""
        rows, columns = self.shape
        skipped = {"general": None, "skew-symmetric": 1}.get(self.symmetry, 0)
        count = rows * columns if skipped is None else rows * (rows + 1 - 2 * skipped) // 2
        positions = (
            (i, j) for j in range(columns) for i in range(0 if skipped is None else j + skipped, rows)
        )
        for cells, position in zip(self._counted(count), positions, strict=True):
            yield position, cells, cells[0].start
