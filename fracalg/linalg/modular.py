"""Elimination at random points, whose solutions are reconstructed and then checked exactly."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache, partial
from itertools import chain, islice
from typing import Any

from fracalg._flint.admission import admit
from fracalg._flint.residues import Residues
from fracalg.fractions.factored.field import FunctionField
from fracalg.linalg import numeric, samples, sparse_methods
from fracalg.linalg.clearing import Cleared
from fracalg.linalg.errors import LooksSingularError
from fracalg.linalg.flat import flat_field
from fracalg.linalg.jobs import Jobs
from fracalg.linalg.race import Steps, finish
from fracalg.linalg.reconstruction.lifting import reconstruction
from fracalg.linalg.rows import (
    Domain,
    Echelon,
    Line,
    Lines,
    converted,
    mapped,
    operator_field,
    renumbered,
    used_columns,
)
from fracalg.linalg.sparse import Pivot, Sparse, substituted
from fracalg.rings import GF

_TRIES = 3
_BYTES_PER_RESIDUE = 64

_prime_field = lru_cache(maxsize=4)(GF)


class _Sampled:
    """Lines of rational functions, at points."""

    def __init__(self, field: FunctionField, lines: Lines) -> None:
        self.pattern = [list(line) for line in lines]
        self.values = samples.Values(field, chain.from_iterable(line.values() for line in lines))

    def at(self, field: Residues, point: list[int]) -> Sparse:
        values, is_zero = iter(self.values.at(field, list(map(field.decode, point)))), field.is_zero
        lines = [
            {j: v for j, v in zip(columns, values, strict=False) if not is_zero(v)}
            for columns in self.pattern
        ]
        return Sparse(lines, is_zero)


def _eliminate(field: Residues, work: Sparse, pivots: Iterable[Pivot]) -> Steps[Echelon]:
    """Gives the reduced form of the rows that were left to FLINT."""
    yield from work.eliminate(pivots, leave_dense_rest=field.degree == 1)
    rest = list(work.waiting.values())
    return numeric.echelon(_prime_field(field.prime), rest) if rest and field.degree == 1 else {}


def regular_block(domain: Domain, lines: Lines) -> Steps[list[Pivot] | None]:
    """Rows and columns with a minor that is not zero: but for bad luck a largest, in the leftmost columns.

    That is proved only over a field of rational functions. None if there is no way to a sample.
    """
    flat = flat_field(domain)
    if flat is None:
        return None
    sampled = _Sampled(flat, converted(lines, domain, flat))
    yield None
    for _ in range(_TRIES):
        field = samples.field_to_sample(flat.characteristic)
        try:
            work = sampled.at(field, samples.random_point(field, len(flat.variables)))
        except ZeroDivisionError:
            continue
        yield from work.eliminate(work.leftmost_pivots(), leave_dense_rest=field.degree == 1)
        if not work.waiting:
            return work.pivots
        numbers = sorted(work.waiting, key=lambda i: len(lines[i]))
        rest = numeric.regular_block(_prime_field(field.prime), [work.waiting[i] for i in numbers])
        return work.pivots + [(numbers[i], j) for i, j in rest]
    return None


def is_regular_at_a_point(field: Domain, lines: Lines, size: int) -> Steps[bool]:
    """Proves a square block over an extension regular, by its exact rank for one value of each variable."""
    constants = field.constants if field.variables else field
    point = {name: constants.from_int(samples.chance.randrange(1000)) for name in field.variables}
    target = operator_field(constants)
    block: Lines = renumbered(lines, range(size))
    try:
        if point:
            block = converted(
                mapped(lambda entry: field.substitute(entry, constants, point), block), constants, target
            )
    except ZeroDivisionError:
        return False
    return (yield from sparse_methods.rank(target, block, size)) == size


class _Probe:
    """The solution at a point. The pivots are chosen once, and used again."""

    def __init__(self, field: FunctionField, lines: Lines, size: int) -> None:
        self.sampled, self.size = _Sampled(field, lines), size
        self.sides = [j for j in used_columns(lines) if j >= size]
        self.pivots: list[Pivot] = []
        admit("this solution", 0, 0, size * len(self.sides), _BYTES_PER_RESIDUE)

    def steps(self, field: Residues, point: list[int]) -> Steps[list[int] | None]:
        try:
            work = self.sampled.at(field, point)
        except ZeroDivisionError:
            return None
        order = work.while_usable(self.pivots, self.size)
        solved = yield from work.substitute_back((yield from _eliminate(field, work, order)))
        if len(solved) < self.size or max(solved) >= self.size:
            return None
        self.pivots = self.pivots or work.pivots
        encode, zero = field.encode, field.zero
        return [encode(solved[i].get(j, zero)) for i in range(self.size) for j in self.sides]

    def __call__(self, field: Residues, point: list[int]) -> list[int] | None:
        return finish(self.steps(field, point))


def solution(system: Cleared, jobs: Jobs) -> Steps[Echelon]:
    """For a square block in the first columns."""
    field, lines, size = system.domain, system.source, system.size
    assert isinstance(field, FunctionField)
    probe, variables = _Probe(field, lines, size), len(field.variables)
    draw_field = partial(samples.field_to_sample, field.characteristic)
    # One regular sample proves that the solution is unique.
    for _ in range(_TRIES):
        residues = draw_field()
        if (yield from probe.steps(residues, samples.random_point(residues, variables))) is not None:
            break
    else:
        raise LooksSingularError

    def echelon(values: list[Any]) -> Echelon:
        each = iter(values)
        rows = (zip(probe.sides, islice(each, len(probe.sides)), strict=True) for _ in range(size))
        return {i: {j: value for j, value in row if value} for i, row in enumerate(rows)}

    found = yield from reconstruction(
        field, variables, probe, lambda values: spans(field, echelon(values), lines), draw_field, jobs
    )
    if found is None:
        raise LooksSingularError
    return echelon(found)


def spans(field: Domain, echelon: Echelon, lines: Iterable[Line]) -> Steps[bool]:
    """Whether each line is exactly a combination of the reduced rows. Entries have Python's operators."""
    for line in lines:
        if substituted(line, echelon, field.raw_sum):
            return False
        yield None
    return True
