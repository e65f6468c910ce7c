"""What the places of the zeros say about a square matrix: its block triangular form."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

Pattern = Sequence[Collection[int]]


class Block(NamedTuple):
    rows: list[int]
    columns: list[int]


def blocks(pattern: Pattern) -> list[Block] | None:
    """The diagonal blocks, whose rows reach only into earlier ones; None if the zeros make it singular.

    `pattern` has for each row the columns in which it is not zero.
    """
    size = len(pattern)
    if size and all(len(columns) == size for columns in pattern):
        return [Block(list(range(size)), list(range(size)))]
    owners = _matching(pattern)
    if owners is None:
        return None
    parts = map(sorted, _components([pattern[owners[column]] for column in range(size)]))
    return [Block([owners[column] for column in columns], columns) for columns in parts]


def _matching(pattern: Pattern) -> dict[int, int] | None:
    """For each column its own row with an entry there. The diagonal is kept where it can be."""
    owners = {row: row for row, columns in enumerate(pattern) if row in columns}
    owned = dict(owners)
    # Short rows have the fewest choices, so they choose first.
    for start in sorted(set(range(len(pattern))) - set(owned), key=lambda row: len(pattern[row])):
        queue, reached_from = [start], {}
        for row in queue:
            if (column := next((j for j in pattern[row] if j not in owners), None)) is not None:
                break
            for j in pattern[row]:
                if j not in reached_from:
                    reached_from[j] = row
                    queue.append(owners[j])
        else:
            return None
        while row != start:
            owners[column] = row
            owned[row], column = column, owned[row]
            row = reached_from[column]
        owners[column], owned[row] = row, column
    return owners


def _components(edges: Pattern) -> list[list[int]]:
    """Tarjan's strongly connected components, each after all those that it reaches."""
    size, found = len(edges), []
    low = [-1] * size  # -1 until a node is seen, and `size` once it has a component
    open_nodes: list[int] = []
    path = [(-1, -1, iter(range(size)))]
    while path:
        node, depth, targets = path[-1]
        for target in targets:
            if low[target] < 0:
                low[target] = len(open_nodes)
                path.append((target, len(open_nodes), iter(edges[target])))
                open_nodes.append(target)
                break
            if node >= 0:
                low[node] = min(low[node], low[target])
        else:
            path.pop()
            if node >= 0 and low[node] == depth:
                found.append(open_nodes[depth:])
                del open_nodes[depth:]
                for member in found[-1]:
                    low[member] = size
            elif node >= 0:
                low[path[-1][0]] = min(low[path[-1][0]], low[node])
    return found
