"""The formulas of the Explicit-Formulas Database. The ratio depends on what Singular is charged for."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Sequence
from typing import Any

from benchmarks.model import FRACALG, Entrant, Job, Role, Row, Section, Size
from benchmarks.peers import DATABASE_VARIABLE
from benchmarks.workloads.programs import singular


def _paths(count: int) -> list[str]:
    from fracalg.curves.formulas import formula_files

    return formula_files(os.environ[DATABASE_VARIABLE])[:count]


def _digest(output: str) -> str:
    """Of one word for each formula, as `membership.session` prints them."""
    words = output.split()
    right = sum(word.startswith("1") for word in words)
    return f"{right} of {len(words)} right, {hashlib.sha256(str(words).encode()).hexdigest()[:16]}"


def by_fracalg(count: int) -> Job:
    from fracalg.curves.formulas import verify_formulas

    def answer(results: Sequence[Any]) -> str:
        doubling = {None: "", False: "0", True: "1"}
        return _digest(" ".join(f"{bool(result):d}{doubling[result.doubles]}" for result in results))

    paths = _paths(count)
    return Job(lambda: verify_formulas(paths), answer)


def from_prepared_text(count: int) -> Job:
    from benchmarks.workloads.membership import session

    return singular(session(_paths(count)), _digest)


def _from_files(count: int) -> Job:
    from benchmarks.workloads.membership import session

    paths = _paths(count)
    return Job(lambda: singular(session(paths), _digest).run(), _digest, True, singular("", str).run)


def _row(name: str, title: str, peer: Entrant) -> Row:
    entrants = [Entrant(FRACALG, "", by_fracalg, Role.SUBJECT), peer]
    return Row(name, Section.PROOFS, title, Size(265, 3), entrants, 1 / 3, needs_database=True)


ROWS = [
    _row(
        "database",
        "the 265 formulas of the database, from the files",
        Entrant("Singular", "with our reader and translation", _from_files),
    ),
    _row(
        "database-prepared",
        "the same, against Singular's algebra alone",
        Entrant("Singular", "on prepared text", from_prepared_text),
    ),
]
