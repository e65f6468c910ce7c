"""The answer for one formula file."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from fracalg import _upward
from fracalg.curves.formulas.cost import Cost
from fracalg.prover.result import BaseResult

if TYPE_CHECKING:
    from fracalg.prover.counterexample import Counterexample

ERROR = "error"

_WIDTH = 160


@dataclass(frozen=True, repr=False)
class FormulaResult(BaseResult):
    """True only when proved. `name` is the file's path.

    The proof holds where no polynomial of `conditions` is zero. Of those, `exceptional` make the formula
    divide by zero or give an invalid point; the others belong to the inputs or to the shape's affine law.
    `doubles` is None unless the formula is an addition and the question was decided.
    """

    name: str
    verdict: str
    message: str = ""
    operation: str | None = None
    assumptions: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()
    exceptional: tuple[str, ...] = ()
    excluded_characteristics: tuple[int, ...] = ()
    counterexample: Counterexample | None = field(default=None, hash=False)
    doubles: bool | None = None
    cost: Cost | None = None
    warnings: tuple[str, ...] = ()
    certificate: dict[str, Any] | None = field(default=None, hash=False)
    encoding: str | None = None
    seconds: float = field(default=0.0, compare=False)

    def rechecked(self) -> FormulaResult:
        """This result, once the kernel here has accepted its certificate for the file as it is here.

        Raises CertificateError.
        """
        checked: FormulaResult = _upward.formula_job(self.name, self.encoding).recheck(self) if self else self
        return checked

    def lines(self) -> list[str]:
        lines = self.message.splitlines()
        if self.counterexample is not None:
            lines += self.counterexample.lines()[:1]
        others = [text for text in self.conditions if text not in self.exceptional]
        parts = {
            "assuming": self.assumptions,
            "exceptional where": [f"{_shortened(text)} = 0" for text in self.exceptional],
            "the inputs and the affine law need": [f"{_shortened(text)} != 0" for text in others],
        }
        for heading, texts in parts.items():
            if texts:
                lines.append(f"{heading} {(' or ' if heading == 'exceptional where' else ', ').join(texts)}")
        lines += self._exceptions()
        if self.doubles is not None:
            lines.append("it also doubles" if self.doubles else "it does not double")
        if self.cost is not None:
            lines.append(f"cost: {self.cost}")
        return lines + [f"warning: {warning}" for warning in self.warnings]

    def to_json(self) -> dict[str, Any]:
        data = super().to_json() | {
            "operation": self.operation,
            "assumptions": list(self.assumptions),
            "exceptional": list(self.exceptional),
            "cost": None if self.cost is None else str(self.cost),
            "warnings": list(self.warnings),
        }
        if self.operation == "addition":
            data["doubles"] = self.doubles
        if self.message:
            data["message"] = self.message
        return data


def _shortened(text: str) -> str:
    return text if len(text) <= _WIDTH else text[: _WIDTH - 3] + "..."
