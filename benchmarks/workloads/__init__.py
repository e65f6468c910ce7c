"""Every row, by name. Sage's interpreter loads this too, so fracalg and the peers are imported on use."""

from benchmarks.workloads import (
    arithmetic,
    associativity,
    database,
    determinants,
    expansions,
    growth,
    matching,
    start,
)

ROWS = {
    row.name: row
    for module in (arithmetic, determinants, expansions, associativity, database, matching, start, growth)
    for row in module.ROWS
}
