"""The characteristic polynomial."""

from __future__ import annotations

from itertools import chain, count
from typing import Any

from fracalg.errors import InputError
from fracalg.fractions.factored.field import FunctionField
from fracalg.linalg import berkowitz, interpolation, numeric
from fracalg.linalg.clearing import Cleared
from fracalg.linalg.costs import Costs
from fracalg.linalg.determinant import determinant_in_steps
from fracalg.linalg.jobs import Jobs
from fracalg.linalg.race import Entrant, Steps, finish, race
from fracalg.linalg.rows import Domain, Lines, converted, field_of, is_whole, lowered


def polynomial_ring(domain: Domain, name: str | None) -> Any:
    if name is None:
        names = chain(["t"], (f"t{number}" for number in count(1)))
        name = next(name for name in names if name not in domain.generators())
    ring = domain[name]
    if len(ring.names) != 1:
        raise InputError(f"a characteristic polynomial has one variable, not {len(ring.names)}")
    return ring


def from_coefficients(ring: Any, coefficients: list[Any]) -> Any:
    return ring.wrap(ring.from_terms({(power,): c for power, c in enumerate(coefficients)}))


def characteristic_polynomial(ring: Any, lines: Lines, jobs: Jobs) -> Any:
    domain = ring.base
    field = field_of(domain)
    if lines and numeric.supports(domain):
        return from_coefficients(
            ring, numeric.FlintMatrix.of(domain, lines, len(lines)).characteristic_coefficients()
        )
    if not (lines and isinstance(field, FunctionField)):
        return from_coefficients(ring, finish(berkowitz.characteristic_coefficients(domain, lines)))
    lines = converted(lines, domain, field)
    entrants = (
        Entrant(_by_interpolation(ring, field, lines, jobs), handicap=1 / 4),
        Entrant(_as_determinant(ring, lines, jobs), handicap=3, wait=1e-3 * sum(map(len, lines))),
    )
    return finish(race(entrants))


def _by_interpolation(ring: Any, field: FunctionField, lines: Lines, jobs: Jobs) -> Steps[Any]:
    """The coefficient of t^k for d M is d^(n - k) times that for M."""
    size, fractions = len(lines), [e for line in lines for e in line.values() if not is_whole(field, e)]
    as_one_row = Cleared(field, [dict(enumerate(fractions))], len(fractions))
    yield from as_one_row.prepare()
    scale = as_one_row.determinant(field.ring.raw_one)
    whole = lines if scale == 1 else [{j: entry / scale for j, entry in line.items()} for line in lines]
    costs = Costs(Cleared(field, whole, size))
    steps = interpolation.characteristic_coefficients(costs.system, jobs)
    found = yield from costs.entrant(lambda: costs.interpolation(size), steps).steps
    coefficients = [field.from_polynomial(c) * scale ** (size - k) for k, c in enumerate(found)]
    return from_coefficients(ring, [lowered(c, ring.base) for c in coefficients])


def _as_determinant(ring: Any, lines: Lines, jobs: Jobs) -> Steps[Any]:
    """Berkowitz's sums of rational functions would each need a gcd; a determinant needs few."""
    field = field_of(ring)
    variable = field(ring.gens[0])
    shifted = [{j: -field(entry) for j, entry in line.items()} for line in lines]
    for i, line in enumerate(shifted):
        line[i] = line.get(i, 0) + variable
    result = yield from determinant_in_steps(field, shifted, None, jobs)
    return result.numerator.exact_div(result.denominator)
