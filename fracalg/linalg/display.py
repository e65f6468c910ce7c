"""A matrix as text and as LaTeX."""

from __future__ import annotations

from collections.abc import Mapping

from fracalg.linalg.rows import Rows

# Past these a notebook's typesetter takes longer than anyone waits.
_MOST_SHOWN_LINES = 30
_MOST_SHOWN_CHARACTERS = 20_000


def aligned(rows: Rows) -> str:
    """Columns two spaces apart, which `read_matrix` reads back."""
    texts = [[str(entry) for entry in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    return "\n".join(f"[{'  '.join(map(str.rjust, row, widths))}]" for row in texts)


def nested_lists(rows: Rows) -> str:
    return "[" + ", ".join(f"[{', '.join(_literal(str(entry)) for entry in row)}]" for row in rows) + "]"


def by_positions(entries: Mapping[tuple[int, int], object]) -> str:
    return "{" + ", ".join(f"{position}: {_literal(str(entry))}" for position, entry in entries.items()) + "}"


def _literal(text: str) -> str:
    is_short_integer = len(text) < 100 and text.removeprefix("-").isdecimal()
    return text if is_short_integer else repr(text)


def latex(rows: Rows) -> str:
    body = r" \\ ".join(" & ".join(entry.latex() for entry in row) for row in rows)
    # The array environment, unlike pmatrix, takes more than ten columns.
    columns = "c" * max(1, len(rows[0]) if rows else 0)
    return rf"\left(\begin{{array}}{{{columns}}}{body}\end{{array}}\right)"


def is_large(shape: tuple[int, int]) -> bool:
    return max(shape) > _MOST_SHOWN_LINES


def notebook_latex(rows: Rows) -> str | None:
    text = latex(rows)
    return rf"$\displaystyle {text}$" if len(text) <= _MOST_SHOWN_CHARACTERS else None
