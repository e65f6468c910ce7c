"""The lines of an explanation, as text, LaTeX, HTML and JSON."""

from __future__ import annotations

import html
from dataclasses import dataclass, field
from typing import Any

from fracalg.terms import graph
from fracalg.terms.graph import Term
from fracalg.terms.printing import escape_latex, to_latex, to_text

# Words, with formulas among them.
Wording = tuple[str | Term, ...]

_WIDEST_ALIGNED = 64


class TooLongError(Exception):
    """The explanation is past its size."""


@dataclass(frozen=True)
class Step:
    """A term with the law that gives it, or without a term a remark.

    `label` is "=" if the term equals the one above, or a number such as "(3)" by which later lines cite it.
    """

    term: Term | None
    wording: Wording = ()
    label: str = ""

    @property
    def law(self) -> str:
        return "".join(piece if isinstance(piece, str) else to_text(piece) for piece in self.wording)

    @property
    def text(self) -> str:
        return "" if self.term is None else to_text(self.term)


@dataclass(frozen=True, repr=False)
class Steps:
    """`certificate` proves every line, and `fracalg.check` accepts it."""

    lines: tuple[Step, ...]
    certificate: dict[str, Any] = field(compare=False)
    is_outline: bool = False

    def __str__(self) -> str:
        margin = max(len(step.label) for step in self.lines)
        heads = [f"{step.label:>{margin}} {step.text}" if margin else step.text for step in self.lines]
        width = max((len(head) for head in heads if len(head) <= _WIDEST_ALIGNED), default=0)
        return "\n".join(
            step.law if step.term is None else f"{head:<{width}}   [{step.law}]" if step.wording else head
            for head, step in zip(heads, self.lines, strict=True)
        )

    __repr__ = __str__

    def latex(self) -> str:
        """An `align*` environment, which needs amsmath."""
        rows = []
        for step in self.lines:
            law = "".join(
                rf"\text{{{escape_latex(piece)}}}" if isinstance(piece, str) else to_latex(piece)
                for piece in step.wording
            )
            if step.term is None:
                rows.append(f"& {law}")
            else:
                start = "&=" if step.label == "=" else rf"{step.label} &\quad"
                rows.append(f"{start} {to_latex(step.term)}{f' && {law}' if law else ''}".lstrip())
        return "\\begin{align*}\n" + " \\\\\n".join(rows) + "\n\\end{align*}"

    def _repr_latex_(self) -> str:
        return self.latex()

    def _repr_html_(self) -> str:
        cell = '<td style="text-align:left"'
        rows = (
            f'<tr>{cell} colspan="3"><em>{html.escape(step.law)}</em></td></tr>'
            if step.term is None
            else f"<tr><td>{html.escape(step.label)}</td>{cell}><code>{html.escape(step.text)}</code></td>"
            f"{cell}>{html.escape(step.law)}</td></tr>"
            for step in self.lines
        )
        return f"<table>{''.join(rows)}</table>"

    def to_json(self) -> list[dict[str, str]]:
        return [{"label": step.label, "text": step.text, "law": step.law} for step in self.lines]


def remark(*wording: str | Term) -> Step:
    return Step(None, wording)


def symbols(term: Term) -> int:
    """How many numbers, names and operators its text has. A long number counts as several."""

    def count(part: Term, args: list[int]) -> int:
        digits = part.value.bit_length() >> 4 if isinstance(part.value, int) else 0
        return max(len(args) - 1, 1) + digits + sum(args)

    return graph.fold(term, count)


class Room:
    """Counts symbols."""

    def __init__(self, size: int) -> None:
        self.left = size

    def require(self, count: int) -> None:
        if count > self.left:
            raise TooLongError

    def take(self, term: Term) -> Term:
        self.left -= symbols(term)
        self.require(0)
        return term
