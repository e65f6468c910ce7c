"""An elimination, recorded step by step."""

from __future__ import annotations

from dataclasses import dataclass
from textwrap import indent
from typing import TYPE_CHECKING, Any

from fracalg import limits
from fracalg.errors import InputError
from fracalg.linalg.dense import Bareiss, Elimination, Gauss
from fracalg.linalg.race import finish
from fracalg.linalg.rows import field_of, is_odd

if TYPE_CHECKING:
    from fracalg.linalg.matrix import Matrix

_BYTES_PER_RECORDED_ENTRY = 100


@dataclass(frozen=True)
class Step:
    """What was done, and the matrix after it."""

    description: str
    matrix: Matrix


@dataclass(frozen=True)
class DeterminantSteps:
    steps: tuple[Step, ...]
    conclusion: str
    determinant: Any

    def __str__(self) -> str:
        parts = [f"{step.description}\n{indent(str(step.matrix), '  ')}" for step in self.steps]
        return "\n\n".join([*parts, f"{self.conclusion}\ndet = {self.determinant}"])

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def determinant_steps(matrix: Matrix, method: str) -> DeterminantSteps:
    if method not in ("gauss", "bareiss"):
        raise InputError(f"only the methods gauss and bareiss have steps to show, not {method!r}")
    size = matrix.shape[0]
    limits.require("result_bytes", size**3 * _BYTES_PER_RECORDED_ENTRY, "the record of this elimination")
    field = field_of(matrix.domain)
    rows = [list(map(field.unwrap, row)) for row in matrix]
    work = Gauss(field, rows) if method == "gauss" else Bareiss(field, rows)
    steps = [Step("Start with the matrix.", matrix)]

    def record(description: str) -> None:
        steps.append(Step(description, type(matrix)(field, [map(field.wrap, row) for row in work.rows])))

    for column in range(size):
        row = work.find_pivot(column)
        if row is None:
            conclusion = f"Column {column + 1} has no pivot, so the matrix is singular."
            return DeterminantSteps(tuple(steps), conclusion, matrix.domain.zero)
        if row != column:
            work.bring_up(row)
            record(f"Swap rows {column + 1} and {row + 1}, which changes the sign.")
        operations = _operations(work, column)
        finish(work.clear(column))
        if operations:
            record("\n".join([f"Clear column {column + 1} below the pivot:", *operations]))
    found = "the product of the diagonal" if method == "gauss" else "the last pivot"
    conclusion = f"The determinant is {'minus ' * is_odd(work.origins)}{found}."
    return DeterminantSteps(tuple(steps), conclusion, matrix.det())


def _operations(work: Elimination, column: int) -> list[str]:
    wrap, top = work.domain.wrap, f"R{column + 1}"
    pivot = wrap(work.rows[column][column])
    lines = []
    for number, row in enumerate(work.rows[column + 1 :], column + 2):
        lead = wrap(row[column])
        if isinstance(work, Bareiss):
            previous = wrap(work.rows[column - 1][column - 1]) if column else 1
            result = f"{_factor(pivot)}*R{number} - {_factor(lead)}*{top}"
            lines.append(
                f"  R{number} <- " + (result if previous == 1 else f"({result})/{_factor(previous)}")
            )
        elif lead:
            lines.append(f"  R{number} <- R{number} - {_factor(lead / pivot)}*{top}")
    return lines


def _factor(value: Any) -> str:
    text = str(value)
    return text if text.isalnum() else f"({text})"
