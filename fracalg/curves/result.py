"""What the verification of a curve's function gives, and its report."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from fracalg.prover.result import BaseResult
from fracalg.terms import Statement, Term

Values = tuple[Any, ...] | None

_WORST_FIRST = ("refuted", "vacuous", "unknown", "proved")


def worst(verdicts: Iterable[str]) -> str:
    return min(verdicts, key=_WORST_FIRST.index)


@dataclass(frozen=True, eq=False)
class PointCounterexample(Mapping[str, Any]):
    """Points at which a function fails. As a mapping, it has the value of each coordinate and parameter."""

    law: str
    assignment: dict[str, Any]
    points: tuple[Values, ...]  # as the function gets them
    affine_points: tuple[Values, ...]
    path: tuple[str, ...]
    result: Values  # as the function returns it
    expected: Values  # affine
    error: str  # what the function raises, if it returns nothing
    characteristic: int
    equations: tuple[str, ...]  # that define the extension; none if the points are over the prime field
    only_in_extension: bool
    report: str = field(repr=False)
    reproduction: str = ""  # the call on which the real function was seen to fail

    def __getitem__(self, name: str) -> Any:
        return self.assignment[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.assignment)

    def __len__(self) -> int:
        return len(self.assignment)

    def __bool__(self) -> bool:
        return True

    def __str__(self) -> str:
        return self.report

    def to_json(self) -> dict[str, str]:
        return {name: str(value) for name, value in self.items()}


@dataclass(frozen=True)
class PathResult:
    """The verdict on one path: that its result is right, or that no input takes it."""

    law: str
    description: str
    verdict: str
    reason: str
    statement: Statement = field(repr=False)

    def __str__(self) -> str:
        return f"{self.verdict:8}{self.description}{f' ({self.reason})' if self.reason else ''}"


@dataclass(frozen=True, repr=False)
class CurveResult(BaseResult):
    """`laws` has the verdict of each law, and `paths` that of each path."""

    name: str
    verdict: str
    laws: dict[str, str]
    paths: tuple[PathResult, ...]
    assumptions: tuple[str, ...]
    conditions: tuple[Term, ...] = ()
    excluded_characteristics: tuple[int, ...] = ()
    counterexample: PointCounterexample | None = None
    certificate: dict[str, Any] | None = None
    reason: str = ""
    seconds: float = 0.0
    summarised: bool = False  # the report has a line for each law, not for each path
    left_out: tuple[str, ...] = ()  # the points that the assumptions keep from being infinity

    @property
    def reproduction(self) -> str:
        return "" if self.counterexample is None else self.counterexample.reproduction

    def __str__(self) -> str:
        scope = f", with infinity left out for {' and '.join(self.left_out)}" * bool(self and self.left_out)
        return "\n  ".join([f"{self.name}: {self.verdict}{scope}", *self.lines()])

    __repr__ = __str__

    def lines(self) -> list[str]:
        lines = [f"assuming {assumption}" for assumption in self.assumptions]
        if self.conditions:
            lines.append(f"non-zero: {', '.join(map(str, self.conditions))}")
        lines += self._exceptions()
        if self.summarised:
            for law, verdict in self.laws.items():
                count = sum(path.law == law for path in self.paths)
                lines.append(f"{verdict:8}{law} ({count} path{'s' * (count != 1)})")
        else:
            lines += map(str, self.paths)
        texts = filter(None, (self.reason, self.counterexample))
        return lines + [line for text in texts for line in str(text).split("\n")]

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {
            "assumptions": list(self.assumptions),
            "laws": dict(self.laws),
            "paths": [
                {"law": path.law, "path": path.description, "verdict": path.verdict} for path in self.paths
            ],
            "reason": self.reason,
            "reproduction": self.reproduction,
        }
