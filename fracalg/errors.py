"""Every error subclasses FracalgError and the built-in that a Python user would catch."""

from __future__ import annotations

__all__ = [
    "CertificateError",
    "DivisionByZeroError",
    "FracalgError",
    "InputError",
    "LimitError",
    "OperandError",
    "ParseError",
    "TimeLimitError",
    "WorkerError",
]


class FracalgError(Exception):
    """The base of all errors that fracalg raises."""


class InputError(FracalgError, ValueError):
    """A value, option or file that makes no sense for the job."""


class OperandError(FracalgError, TypeError):
    """A value of a type that cannot be used here."""


class DivisionByZeroError(FracalgError, ZeroDivisionError):
    """A divisor is zero."""


class LimitError(FracalgError, OverflowError):
    """An input or a result is past one of `fracalg.limits`."""


class TimeLimitError(FracalgError, TimeoutError):
    """The time allowed for a job ran out."""


class WorkerError(FracalgError, RuntimeError):
    """A worker process died, or could not take its job or send back the result."""


class CertificateError(FracalgError, ValueError):
    """The kernel rejected a certificate."""


class ParseError(InputError):
    """Text that cannot be read. Lines and columns count from 1."""

    def __init__(
        self, reason: str, line: int = 1, column: int = 1, text: str = "", source: str | None = None
    ) -> None:
        super().__init__(reason, line, column, text, source)
        self.reason = reason
        self.line = line
        self.column = column
        self.text = text
        self.source = source

    def __str__(self) -> str:
        place = f"line {self.line}, column {self.column}"
        heading = f"{self.source}: {place}" if self.source else place
        if not self.text.strip():
            return f"{heading}: {self.reason}"
        start = max(0, self.column - 60)
        excerpt = "".join(c if c.isprintable() else " " for c in self.text[start : start + 100])
        return f"{heading}: {self.reason}\n  {excerpt}\n  {' ' * (self.column - 1 - start)}^"
