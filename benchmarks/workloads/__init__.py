"""Every row, by name. Sage's interpreter loads this too, so fracalg and the peers are imported on use."""

from benchmarks.workloads import (
    arithmetic,
    associativity,
    curve_libraries,
    database,
    determinants,
    expansions,
    functions,
    growth,
    linear,
    matching,
    prime_fields,
    start,
)

_ALGEBRA = (arithmetic, functions, determinants, linear)
_PROOFS = (expansions, associativity, database, prime_fields, curve_libraries, matching)

ROWS = {row.name: row for module in (*_ALGEBRA, *_PROOFS, start, growth) for row in module.ROWS}
