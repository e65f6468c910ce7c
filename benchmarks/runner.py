"""Runs the entrants of a row in turn, each time in a fresh process that can be killed."""

from __future__ import annotations

import contextlib
import json
import os
import select
import signal
import subprocess
import tempfile
from dataclasses import dataclass, field
from typing import Any

from benchmarks.model import FRACALG, Entrant, Role, Row
from benchmarks.peers import PEERS
from benchmarks.results import ABSENT, FAILED, TIMED_OUT, Measurement, RowResult

_UNTIMED_STAGE_SECONDS = 180
_SLOW_SECONDS = 3
# A peer that is this many times slower than the best is not repeated: no spread would make it the best.
_FAR_BEHIND = 2


@dataclass(frozen=True)
class Settings:
    versions: dict[str, str | None]  # None for a peer that is absent
    repeats: int = 5
    smoke: bool = False
    clock: str = "wall"
    limits: dict[str, float] = field(default_factory=dict)

    def limit(self, entrant: Entrant) -> float:
        usual = _UNTIMED_STAGE_SECONDS if self.smoke else entrant.limit or PEERS[entrant.peer].limit
        return self.limits.get(entrant.peer, usual)


class _WorkerError(Exception):
    pass


def _ask_worker(peer: str, request: dict[str, object], limit: float) -> dict[str, Any] | None:
    """The worker's replies, or None if the timed stage took longer than `limit`."""
    command = [*PEERS[peer].python("from benchmarks.worker import main; main()"), json.dumps(request)]
    facts: dict[str, Any] = {}
    with (
        tempfile.TemporaryDirectory() as folder,
        tempfile.TemporaryFile("w+", errors="replace") as log,
        subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=log,
            bufsize=0,
            cwd=folder,
            start_new_session=True,
        ) as worker,
    ):
        assert worker.stdout
        try:
            for stage in ("preparing", "running", "answering"):
                seconds = limit if stage == "running" else _UNTIMED_STAGE_SECONDS
                if not select.select([worker.stdout], [], [], seconds)[0]:
                    if stage == "running":
                        return None
                    raise _WorkerError(f"still {stage} after {seconds} s")
                if not (line := worker.stdout.readline()):
                    log.seek(0)
                    raise _WorkerError(log.read().strip().rpartition("\n")[2][:300] or f"died while {stage}")
                facts |= json.loads(line)
        finally:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(worker.pid, signal.SIGKILL)
    return facts


def _sample(row: Row, entrant: Entrant, found: Measurement, settings: Settings, trace: bool = False) -> None:
    request = {"row": row.name, "entrant": entrant.label, "smoke": settings.smoke, "clock": settings.clock}
    request["parameters"] = row.parameters
    # Evaluating a peer's expanded result can take far longer than computing it.
    needs_answer = entrant.peer == FRACALG or not found.answers
    try:
        facts = _ask_worker(entrant.peer, {**request, "trace": trace, "answer": needs_answer}, found.limit)
    except _WorkerError as error:
        found.state, found.message = FAILED, str(error)
        return
    if facts is None:
        found.state = TIMED_OUT
        return
    if needs_answer and facts["answer"] not in found.answers:
        found.answers.append(facts["answer"])
    if trace:
        found.allocated_bytes = facts["allocated_bytes"]
    else:
        found.seconds.append(facts["seconds"])
        found.peak_bytes = max(found.peak_bytes, facts["peak_bytes"])


def _is_worth_repeating(found: Measurement, result: RowResult) -> bool:
    if not found.is_done or found.median > _SLOW_SECONDS:
        return False
    if found.peer == FRACALG or found.role != Role.BASELINE:
        return True
    return result.baseline is not None and found.median <= _FAR_BEHIND * result.baseline.median


def run_row(row: Row, settings: Settings) -> RowResult:
    result = RowResult(row.name, row.section, row.title, row.target, row.memory_target)
    for entrant in row.entrants:
        size = row.size_for(entrant, settings.smoke)
        found = Measurement(entrant.peer, entrant.label, entrant.role, size, settings.limit(entrant))
        if settings.versions[entrant.peer] is None:
            found.state = ABSENT
        result.measurements.append(found)
    pairs = list(zip(row.entrants, result.measurements, strict=True))
    # Rounds, so that a slow spell of the machine falls on all entrants alike.
    for round_number in range(settings.repeats):
        for entrant, found in pairs:
            if _is_worth_repeating(found, result) if round_number else found.state != ABSENT:
                _sample(row, entrant, found, settings)
    for entrant, found in pairs:
        if row.traces_memory and found.is_done:
            _sample(row, entrant, found, settings, trace=True)
    if row.expected:
        sizes = {found.size for found in result.measurements}
        expected = {size: row.expected(size) for size in sizes}
        for found in result.measurements:
            found.expected = expected[found.size]
    return result
