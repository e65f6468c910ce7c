"""The named determinant methods, and the race among those that suit a matrix."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import chain
from typing import Any

from fracalg.fractions.factored.field import FunctionField
from fracalg.linalg import (
    berkowitz,
    dense,
    factored,
    interpolation,
    minors,
    numeric,
    sparse_methods,
    sparsity,
)
from fracalg.linalg.clearing import Cleared
from fracalg.linalg.costs import SET_UP, Costs
from fracalg.linalg.flat import flat_field, gains_by_flattening, unflattened
from fracalg.linalg.jobs import Jobs
from fracalg.linalg.race import Entrant, Steps, finish, race
from fracalg.linalg.rows import (
    Domain,
    Lines,
    converted,
    field_of,
    is_odd,
    lowered,
    never_cancels,
    operator_field,
    renumbered,
)
from fracalg.linalg.solver import Solver
from fracalg.rings import Field, MissingAbilityError
from fracalg.rings.errors import missing

DETERMINANT_METHODS = (
    "gauss",
    "bareiss",
    "minors",
    "berkowitz",
    "flint",
    "factored",
    "sparse",
    "interpolation",
)
# Minors that take less, in seconds, do not repay the estimates of the other methods.
_SOON_OVER = 2e-3


def determinant(domain: Domain, lines: Lines, method: str | None = None, jobs: Jobs | None = None) -> Any:
    """The raw determinant of square lines."""
    return finish(determinant_in_steps(domain, lines, method, jobs or Jobs()))


def determinant_in_steps(domain: Domain, lines: Lines, method: str | None, jobs: Jobs) -> Steps[Any]:
    if not lines:
        return domain.raw_one
    by_flint = isinstance(field_of(domain), FunctionField) or gains_by_flattening(domain)
    if (method == "interpolation" or (by_flint and not method)) and (flat := flat_field(domain)) not in (
        None,
        domain,
    ):
        value = yield from determinant_in_steps(flat, converted(lines, domain, flat), method, jobs)
        return lowered(unflattened(value, field_of(domain)), domain)
    if method:
        return (yield from _by(method, Cleared(domain, lines, len(lines)), jobs))
    blocks = sparsity.blocks(lines)
    if blocks is None:
        return domain.raw_zero
    if len(blocks) == 1:
        return (yield from _of_block(domain, lines, jobs))
    factors = []
    for rows, columns in sorted(blocks, key=lambda block: len(block.rows)):
        factors.append((yield from _of_block(domain, renumbered([lines[i] for i in rows], columns), jobs)))
        if domain.is_zero(factors[-1]):
            return domain.raw_zero
    rows, columns = (list(chain(*side)) for side in zip(*blocks, strict=True))
    value = domain.raw_product(factors)
    return domain.neg(value) if is_odd(rows) != is_odd(columns) else value


def _of_block(domain: Domain, lines: Lines, jobs: Jobs) -> Steps[Any]:
    if len(lines) == 1:
        return lines[0][0]
    if len(lines) == 2:  # with no zero, since it is one block
        return domain.sub(domain.mul(lines[0][0], lines[1][1]), domain.mul(lines[0][1], lines[1][0]))
    return (yield from race(_entrants(Cleared(domain, lines, len(lines)), jobs)))


def _entrants(system: Cleared, jobs: Jobs) -> Iterator[Entrant]:
    """The default: the methods that suit one diagonal block."""
    domain, lines, size = system.domain, system.source, system.size
    entries = sum(map(len, lines))
    is_sparse = 3 * entries < size**2

    def by(method: str) -> Steps[Any]:
        return _by(method, system, jobs)

    if numeric.supports(domain):
        yield from (Entrant(by("flint")), Entrant(by("sparse"), handicap=2))
        return
    if not isinstance(domain, FunctionField):
        divides = system.ring.offers("divide")
        yield Entrant(by("bareiss" if divides else "berkowitz"))
        yield Entrant(by("minors"), handicap=0.2 if size < 6 else 2 if is_sparse or domain.variables else 20)
        if divides and not never_cancels(domain) and (is_sparse or isinstance(domain, Field)):
            yield Entrant(by("sparse"), handicap=0.3)
        return
    # The first three are quick where the minors share factors, are sparse or vanish; the rest are steady.
    set_up, wait = SET_UP * entries, 0.0
    if shares := not is_sparse and factored.may_share_factors(domain, lines, size):
        yield Entrant(by("factored"), handicap=8)
        wait = set_up * size
    # On a dense matrix, Gauss is left for entries that exist only in factored form.
    yield Entrant(by("sparse"), handicap=3, wait=0 if is_sparse else math.inf)
    yield Entrant(_zero_by_rank(domain, lines), handicap=4, wait=wait + 2 * set_up)
    costs, wait = Costs(system), wait + 1e-6 * size**2 * is_sparse
    yield costs.entrant(costs.minors, by("minors"), wait, is_rough=not shares)
    wait = max(wait, _SOON_OVER)
    yield costs.entrant(costs.bareiss, by("bareiss"), wait)
    yield costs.entrant(lambda: costs.interpolation(1), by("interpolation"), wait)


def _zero_by_rank(field: FunctionField, lines: Lines) -> Steps[Any]:
    return field.raw_zero if (yield from Solver(field).rank(lines)) < len(lines) else None


def _by(method: str, system: Cleared, jobs: Jobs) -> Steps[Any]:
    domain, lines = system.domain, system.source
    if method in ("gauss", "sparse"):
        field = operator_field(domain)
        if not (isinstance(domain, Field) or domain.offers("divide")):
            raise missing(domain, "divide", f"the method {method!r} outside a field")
        by = dense.gauss_determinant if method == "gauss" else sparse_methods.determinant
        value = yield from by(field, converted(lines, domain, field))
        return lowered(field_of(domain).unwrap(field.wrap(value)), domain)
    if method == "interpolation":
        if not isinstance(domain, FunctionField):
            raise MissingAbilityError(
                f"the method 'interpolation' takes only the built-in domains, not {domain}"
            )
        return (yield from interpolation.determinant(system, jobs))
    if method == "flint":
        return (yield from numeric.determinant(domain, lines))
    if method == "factored":
        return (yield from factored.determinant(domain, lines))
    if method == "bareiss" and not system.ring.offers("divide"):
        raise missing(system.ring, "divide", "the method 'bareiss'")
    yield from system.prepare()
    ring, whole, outward = system.for_loops()
    in_ring = {"bareiss": dense, "minors": minors, "berkowitz": berkowitz}[method].determinant
    return system.determinant(outward((yield from in_ring(ring, whole))))
