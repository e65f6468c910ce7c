"""Measurements, what follows from them, and their JSON form."""

from __future__ import annotations

import json
import statistics
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from benchmarks.model import FRACALG, Role

DONE, ABSENT, TIMED_OUT, FAILED = "done", "absent", "over the limit", "failed"
MET, MISSED, NO_TARGET, NO_PEER, WRONG = "met", "missed", "no target", "no peer", "answers differ"

MEMORY_BOUND = 500_000_000


@dataclass
class Measurement:
    """All runs of one entrant."""

    peer: str
    label: str
    role: str
    size: int
    limit: float
    state: str = DONE
    message: str = ""
    seconds: list[float] = field(default_factory=list)
    peak_bytes: int = 0
    allocated_bytes: int = 0
    answers: list[str] = field(default_factory=list)
    expected: str | None = None

    @property
    def is_done(self) -> bool:
        return self.state == DONE and bool(self.seconds)

    @property
    def median(self) -> float:
        """For an entrant that never finished, its limit: a lower bound."""
        return statistics.median(self.seconds or [self.limit])

    @property
    def spread(self) -> float | None:
        """The range of the runs, as a part of their median."""
        return (max(self.seconds) - min(self.seconds)) / self.median if len(self.seconds) > 1 else None

    def to_json(self) -> dict[str, Any]:
        return {**asdict(self), "median": self.median if self.seconds else None, "spread": self.spread}


@dataclass
class RowResult:
    name: str
    section: str
    title: str
    target: float | None
    memory_target: float | None = None
    measurements: list[Measurement] = field(default_factory=list)

    @property
    def subject(self) -> Measurement:
        return next(found for found in self.measurements if found.role == Role.SUBJECT)

    @property
    def baseline(self) -> Measurement | None:
        """The fastest one. If it was over its limit, the ratio is only a lower bound."""
        tried = [
            found
            for found in self.measurements
            if found.role == Role.BASELINE and (found.is_done or found.state == TIMED_OUT)
        ]
        return min(tried, key=lambda found: found.median, default=None)

    @property
    def ratio(self) -> float | None:
        """How many times faster the subject is."""
        return self.baseline.median / self.subject.median if self.baseline and self.subject.is_done else None

    @property
    def memory_ratio(self) -> float | None:
        """The subject's memory as a multiple of the baseline's: the worse of resident and allocated."""
        large, small = self.subject, self.baseline
        if not (small and small.is_done and large.is_done):
            return None
        allocated = large.allocated_bytes / small.allocated_bytes if small.allocated_bytes else 0
        return max(large.peak_bytes / small.peak_bytes, allocated)

    @property
    def answers_agree(self) -> bool:
        by_size: dict[int, set[str]] = {}
        for found in self.measurements:
            known = [] if found.expected is None else [found.expected]
            by_size.setdefault(found.size, set()).update(found.answers, known)
        return all(len(answers) <= 1 for answers in by_size.values())

    @property
    def verdict(self) -> str:
        if not self.answers_agree:
            return WRONG
        if self.faults:  # a peer that failed may have been the fastest
            return FAILED
        if self.subject.peak_bytes >= MEMORY_BOUND:
            return MISSED
        if self.target is None and self.memory_target is None:
            return NO_TARGET
        if self.ratio is None:
            return NO_PEER
        if self.memory_target is not None and (self.memory_ratio or float("inf")) > self.memory_target:
            return MISSED
        return MET if self.ratio >= (self.target or 0) else MISSED

    @property
    def faults(self) -> list[str]:
        """What makes the run itself bad, whatever the times are."""
        faults = [
            f"{self.name}: {found.label}: {found.message or found.state}"
            for found in self.measurements
            if found.state == FAILED or (found.state == TIMED_OUT and found.peer == FRACALG)
        ]
        if not self.answers_agree:
            answers = {found.label: found.answers for found in self.measurements if found.answers}
            expected = f"; expected {self.subject.expected}" if self.subject.expected else ""
            faults.append(f"{self.name}: {WRONG}: {answers}{expected}")
        return faults

    def to_json(self) -> dict[str, Any]:
        return {
            **asdict(self),
            "verdict": self.verdict,
            "baseline": self.baseline and self.baseline.label,
            "ratio": self.ratio,
            "memory_ratio": self.memory_ratio,
            "measurements": [found.to_json() for found in self.measurements],
        }


@dataclass
class Results:
    hardware: str
    clock: str
    smoke: bool
    versions: dict[str, str | None]
    rows: list[RowResult] = field(default_factory=list)

    def is_comparable_with(self, other: Results) -> bool:
        mine, theirs = ((run.hardware, run.clock, run.smoke, run.versions[FRACALG]) for run in (self, other))
        return mine == theirs

    def to_text(self) -> str:
        data = {**asdict(self), "rows": [row.to_json() for row in self.rows]}
        return json.dumps(data, indent=1, ensure_ascii=False) + "\n"

    @classmethod
    def from_text(cls, text: str) -> Results:
        data = json.loads(text)
        for row in data["rows"]:
            row["measurements"] = [
                Measurement(**_stored(Measurement, found)) for found in row["measurements"]
            ]
        return cls(**{**data, "rows": [RowResult(**_stored(RowResult, row)) for row in data["rows"]]})


def _stored(kind: type[Any], data: dict[str, Any]) -> dict[str, Any]:
    return {each.name: data[each.name] for each in fields(kind)}
