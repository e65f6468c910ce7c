"""Entrants for a computation that is written once, against any system."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from benchmarks.model import FRACALG, Entrant, Job, Role
from benchmarks.workloads.fields import SYSTEMS, SageInLexOrder, Standard, System, Table


@dataclass(frozen=True)
class Computation:
    """`build` takes a system and a size, and gives the call to time. That returns a value, or a list."""

    build: Callable[[Any, int], Callable[[], Any]]
    names: Callable[[int], Sequence[str]] = lambda size: ()

    def job(self, kind: type[System], size: int) -> Job:
        system = kind(self.names(size))
        return Job(self.build(system, size), lambda value: system.digest(_listed(value)))

    def entrant(self, peer: str, method: str = "", **options: Any) -> Entrant:
        role = Role.SUBJECT if peer == FRACALG else Role.BASELINE
        return Entrant(peer, method, partial(self.job, SYSTEMS[peer]), **{"role": role, **options})

    def sage_in_lex_order(self, method: str = "") -> Entrant:
        """For the rows on which this order may beat Sage's default."""
        return Entrant("Sage", f"{method} in lex order".strip(), partial(self.job, SageInLexOrder))

    def expanded(self) -> Entrant:
        """fracalg keeps rational functions factored. This entrant also multiplies the result out."""

        def prepare(size: int) -> Job:
            job = self.job(SYSTEMS[FRACALG], size)

            def run() -> tuple[Any, Any]:
                result = job.run()
                return result, [(value.numerator, value.denominator) for value in _listed(result)]

            return Job(run, lambda pair: job.answer(pair[0]))

        return Entrant(FRACALG, "with the result expanded", prepare, Role.CONTEXT)

    def reference(self, size: int) -> str:
        """The answer, from the standard library's fractions at the sample point."""
        job = self.job(Standard, size)
        return job.answer(job.run())


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def gauss(table: Table) -> Any:
    """The determinant by the schoolbook loop, on any system's operators."""
    rows = [list(row) for row in table]
    determinant: Any = 1
    while rows:
        place = next((index for index, row in enumerate(rows) if row[0] != 0), None)
        if place is None:
            return rows[0][0]
        pivot, *tail = rows.pop(place)
        determinant = determinant * (-pivot if place % 2 else pivot)
        for index, (first, *rest) in enumerate(rows):
            factor = first / pivot
            rows[index] = [entry - factor * above for entry, above in zip(rest, tail, strict=True)]
    return determinant
