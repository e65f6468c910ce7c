"""What the verification of a curve's function gives, and its report."""

from __future__ import annotations

import html
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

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
class CurveResult:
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

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def __str__(self) -> str:
        lines = [f"{self.name}: {self.verdict}"]
        lines += [f"  assuming {assumption}" for assumption in self.assumptions]
        if self.conditions:
            lines.append(f"  non-zero: {', '.join(map(str, self.conditions))}")
        if self.excluded_characteristics:
            lines.append(f"  except in characteristic {', '.join(map(str, self.excluded_characteristics))}")
        if self.summarised:
            for law, verdict in self.laws.items():
                count = sum(path.law == law for path in self.paths)
                lines.append(f"  {verdict:8}{law} ({count} path{'s' * (count != 1)})")
        else:
            lines += [f"  {path}" for path in self.paths]
        lines += [
            f"  {line}"
            for text in (self.reason, self.counterexample)
            if text
            for line in str(text).split("\n")
        ]
        return "\n".join(lines)

    __repr__ = __str__

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"

    def to_json(self) -> dict[str, Any]:
        found = self.counterexample
        return {
            "name": self.name,
            "verdict": self.verdict,
            "conditions": [str(condition) for condition in self.conditions],
            "excluded_characteristics": list(self.excluded_characteristics),
            "counterexample": found and {name: str(value) for name, value in found.items()},
            "seconds": self.seconds,
            "assumptions": list(self.assumptions),
            "laws": dict(self.laws),
            "paths": [
                {"law": path.law, "path": path.description, "verdict": path.verdict} for path in self.paths
            ],
            "reason": self.reason,
        }
