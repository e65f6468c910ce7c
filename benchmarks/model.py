"""What a benchmark row is made of."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parents[1]
FRACALG, FLINT_C = "fracalg", "FLINT-C"


class Section(StrEnum):
    ARITHMETIC = "Arithmetic"
    DETERMINANTS = "Determinants"
    LINEAR = "Linear algebra"
    PROOFS = "Proofs and matching"
    START = "Start-up"
    CANCELLING = "The three arithmetics"
    GROWTH = "Growth"


class Role(StrEnum):
    SUBJECT = "subject"
    BASELINE = "baseline"  # the subject's ratio is to the fastest of these
    CONTEXT = "context"  # measured, checked and shown, but no part of the ratio


class Size(NamedTuple):
    full: int
    tiny: int

    def pick(self, smoke: bool) -> int:
        return self.tiny if smoke else self.full


@dataclass(frozen=True)
class Job:
    """`run` is timed. `answer` then turns its value into a text that every right entrant shares.

    An `external` job starts a program, whose memory is the one that counts.
    The time of `idle`, the same program with nothing to do, is subtracted.
    """

    run: Callable[[], Any]
    answer: Callable[[Any], str] = str
    external: bool = False
    idle: Callable[[], object] | None = None


@dataclass(frozen=True)
class Entrant:
    """One system's way to do a row. `prepare` builds the input of a size, and is not timed."""

    peer: str
    method: str
    prepare: Callable[[int], Job]
    role: Role = Role.BASELINE
    size: Size | None = None  # where it is not the row's
    limit: float | None = None  # seconds, where the usual limit is too short

    @property
    def label(self) -> str:
        return f"{self.peer} {self.method}".strip()


@dataclass(frozen=True)
class Row:
    """`target` is the least ratio of the baseline's time to the subject's.

    `memory_target` is the most that the subject's memory may be, as a multiple of the baseline's.
    `expected` gives the right answer for a size; without it, the entrants are compared with each other.
    `remake` makes the row again from other `parameters`.
    """

    name: str
    section: Section
    title: str
    size: Size
    entrants: list[Entrant]
    target: float | None = None
    expected: Callable[[int], str] | None = None
    memory_target: float | None = None
    traces_memory: bool = False
    needs_database: bool = False
    parameters: Mapping[str, int] = field(default_factory=dict)
    remake: Callable[..., Row] | None = None
    needs_package: str = ""

    def with_parameters(self, changes: Mapping[str, int]) -> Row:
        """Those that the row does not have are ignored."""
        own = {name: changes.get(name, value) for name, value in self.parameters.items()}
        changed = ", ".join(
            f"{name}={value}" for name, value in own.items() if value != self.parameters[name]
        )
        if not (self.remake and changed):
            return self
        row = self.remake(**own)
        return replace(row, title=f"{row.title} ({changed})")

    def size_for(self, entrant: Entrant, smoke: bool) -> int:
        return (entrant.size or self.size).pick(smoke)


def adjustable(constructor: Callable[..., Row], *fixed: object, **parameters: int) -> Row:
    """The constructor's row. `--set` can change each of its keyword-only arguments."""
    return replace(
        constructor(*fixed, **parameters),
        parameters=(constructor.__kwdefaults__ or {}) | parameters,
        remake=partial(adjustable, constructor, *fixed),
    )
