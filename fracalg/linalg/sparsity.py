"""What the places of the zeros say about a determinant. A set of rows or columns is a bit mask."""

from __future__ import annotations

from collections.abc import Iterator

from fracalg.linalg.rows import Domain, Rows


def members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def pattern(domain: Domain, rows: Rows) -> list[int]:
    """For each row, the columns in which it is not zero."""
    is_zero = domain._unchecked.is_zero
    return [sum([1 << j for j, entry in enumerate(row) if not is_zero(entry)]) for row in rows]


def matching(masks: list[int]) -> list[int] | None:
    """For each column its own row with an entry there; None if the zeros force a singular matrix."""
    owners: dict[int, int] = {}
    columns: dict[int, int] = {}
    free = (1 << len(masks)) - 1
    for start in range(len(masks)):
        queue, seen, reached_from = [start], 0, {}
        for row in queue:
            if masks[row] & free:
                break
            for column in members(masks[row] & ~seen):
                reached_from[column] = row
                queue.append(owners[column])
            seen |= masks[row]
        else:
            return None
        column = next(members(masks[row] & free))
        free ^= 1 << column
        while row != start:
            owners[column] = row
            columns[row], column = column, columns[row]
            row = reached_from[column]
        owners[column], columns[row] = row, column
    return [owners[column] for column in range(len(masks))]


def blocks(masks: list[int]) -> list[list[int]]:
    """The diagonal blocks of the block triangular form of a matrix with no zero on its diagonal."""
    reverse = [0] * len(masks)
    for row, mask in enumerate(masks):
        for column in members(mask):
            reverse[column] |= 1 << row
    found, left = [], (1 << len(masks)) - 1
    while left:
        start = left & -left
        block = _reachable(reverse, start, _reachable(masks, start, left))
        found.append(list(members(block)))
        left ^= block
    return found


def _reachable(masks: list[int], start: int, allowed: int) -> int:
    reached = fresh = start
    while fresh and reached != allowed:
        neighbours = 0
        for row in members(fresh):
            neighbours |= masks[row]
        fresh = neighbours & allowed & ~reached
        reached |= fresh
    return reached
