"""Rows in which each system does one named operation on the same input, and ends with expanded fractions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from operator import add
from typing import Any

from benchmarks.model import FLINT_C, FRACALG, Entrant, Job, Role
from benchmarks.workloads.fields import SYSTEMS, Flint, Fracalg, System
from benchmarks.workloads.flint_c import FlintC

OUR_LIMIT, PEER_LIMIT = 18, 5

# Each takes a system and the inputs.
_ON_ELEMENTS: dict[str, Callable[..., list[Any]]] = {
    "multiply-add": lambda system, triples: [a * b + c for a, b, c in triples],
    "sum and product": lambda system, pairs: [value for a, b in pairs for value in (a + b, a * b)],
    "sum": lambda system, rows: [reduce(add, rows[0])],
    "read": lambda system, text: [system.field(text)],
    "apart": lambda system, f: system.partial_fractions(f[0][0]),
}
# Each takes matrices, and gives a list of matrices or of other values that `System.entries` takes apart.
_ON_MATRICES: dict[str, Callable[..., list[Any]]] = {
    "solve": lambda system, a, b: [system.solve(a, b)],
    "inv": lambda system, a: [a.inv()],
    "rref": lambda system, a: [a.rref()[0]],
    "det": lambda system, a: [a.det()],
    "charpoly": lambda system, a: [a.charpoly()],
    "transfer": lambda system, a, b, c: [system.product(c, system.solve(a, b))],
    "inv and product": lambda system, a: [inverse := a.inv(), system.product(a, inverse)],
}


class _AtThePoint(Flint):
    """The reference for matrices: each variable is its value at the sample point."""

    def __init__(self, names: Sequence[str] = ()) -> None:
        super().__init__(names)
        self.gens = [self.rational(value) for value in self.point]


def expand(values: Sequence[Any]) -> list[tuple[Any, Any]]:
    """fracalg keeps rational functions factored until it is asked for their parts. Zero has none."""
    return [(value.numerator, value.denominator) for value in values if value]


@dataclass(frozen=True)
class Task:
    """`inputs` takes a system and a size, and gives the operands: tables, or one text."""

    operation: str
    inputs: Callable[[Any, int], Sequence[Any]]
    names: Sequence[str] = ()

    def job(self, kind: type[System], size: int) -> Job:
        system = kind(self.names)
        inputs = self.inputs(system, size)
        on_matrices = self.operation in _ON_MATRICES
        operands = list(map(system.matrix, inputs)) if on_matrices else inputs
        call = partial((_ON_MATRICES | _ON_ELEMENTS)[self.operation], system, *operands)

        def entries(results: list[Any]) -> list[Any]:
            return [entry for each in results for entry in system.entries(each)] if on_matrices else results

        if kind is not Fracalg or not self.names:
            return Job(call, lambda results: self._digest(system, entries(results)))

        def run() -> tuple[list[Any], object]:
            values = entries(call())
            return values, expand(values)

        return Job(run, lambda pair: self._digest(system, pair[0]))

    def _digest(self, system: System, values: Sequence[Any]) -> str:
        if self.operation == "apart":  # the terms come in any order
            return " ".join(sorted(system.digest([value]) for value in values))
        return system.digest(values)

    def job_in_c(self, way: str, size: int) -> Job:
        system = FlintC(self.names)
        return Job(system.call(way, self.operation, self.inputs(system, size)), partial(self._digest, system))

    def ours(self, method: str = "", **options: Any) -> Entrant:
        options = {"role": Role.SUBJECT, "limit": OUR_LIMIT, **options}
        return Entrant(FRACALG, method, partial(self.job, Fracalg), **options)

    def entrants(self, ways: Sequence[str], peers: Sequence[str] = ()) -> list[Entrant]:
        """fracalg, FLINT's C in each of these ways, and the other peers."""
        return [
            self.ours(),
            *(Entrant(FLINT_C, way, partial(self.job_in_c, way), limit=PEER_LIMIT) for way in ways),
            *(Entrant(peer, "", partial(self.job, SYSTEMS[peer]), limit=PEER_LIMIT) for peer in peers),
        ]

    def reference(self, size: int) -> str:
        """The answer, from the same operation on rationals at the sample point."""
        job = self.job(_AtThePoint, size)
        return job.answer(job.run())
