"""Systems (s E - A) X = B with a diagonal E, as in control and in RC networks, on matrices of numbers.

By Cayley and Hamilton, the adjugate of t - N is a polynomial in N, with the characteristic coefficients.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from fracalg._flint import dense
from fracalg.linalg.clearing import Cleared, Numerators
from fracalg.linalg.numeric import FlintMatrix
from fracalg.linalg.race import Steps
from fracalg.linalg.room import require_room
from fracalg.linalg.rows import Echelon, Line, Lines, renumbered


def solution(system: Cleared) -> Steps[Numerators | None]:
    """None for a system of another form."""
    yield from system.prepare()
    ring, size, sides = system.ring, system.size, system.sides
    rows = _by_diagonal(system.lines, size)
    variable = dense.sole_variable(*(line[j] for j, line in rows.items())) if rows and sides else None
    if variable is None:
        return None

    # With t = multiple * s, each row is scaled to have t on the diagonal.
    prime, origin = ring.characteristic, (0,) * len(ring.names)
    leads = [int(rows[j][j].leading_coefficient()) for j in range(size)]
    multiple = 1 if prime else math.lcm(*leads)
    scales = [pow(lead, -1, prime) if prime else multiple // lead for lead in leads]
    lines = [
        {k: int(entry[origin]) * scale for k, entry in rows[j].items()} for j, scale in enumerate(scales)
    ]
    bits = max(multiple, *(abs(c) for line in lines for c in line.values())).bit_length()
    words = 1 + (prime.bit_length() ** 2 // 500 if prime else size * (bits + 3) // 60)
    yield size**3 * words * (2e-9 + 3e-9 * len(sides)) + 2e-6 * size**2 * len(sides)

    left = FlintMatrix.of(ring.ground, renumbered(lines, range(size)), size).scaled(-1)
    right = FlintMatrix.of(ring.ground, renumbered(lines, sides), len(sides))
    coefficients, parts = left.characteristic_coefficients(), [right.numbers]
    require_room(ring.ground, coefficients, size**2 * len(sides))
    for coefficient in coefficients[-2:0:-1]:
        parts.append(left.numbers.times(parts[-1]).plus(right.numbers.scaled(int(coefficient), 1)))
        yield None

    monomials = [(*origin[:variable], k, *origin[variable + 1 :]) for k in range(size + 1)]
    powers = [multiple**k for k in range(size + 1)]

    def polynomial(numbers: Iterable[Any]) -> Any:
        terms = zip(monomials, map(int, numbers), powers, strict=False)
        return ring.context.from_dict({monomial: c * power for monomial, c, power in terms if c})

    above: Echelon = {}
    for i in range(size):
        above[i] = {j: polynomial(part.matrix[i, k] for part in parts[::-1]) for k, j in enumerate(sides)}
        yield None
    return Numerators(polynomial(coefficients), above)


def _by_diagonal(lines: Lines, size: int) -> dict[int, Line]:
    """Each line by the column of its one entry that is no constant, if that is linear and they all differ."""
    rows = {}
    for line in lines:
        varying = [j for j, entry in line.items() if not entry.is_constant()]
        if len(varying) != 1 or (j := varying[0]) >= size or j in rows or line[j].total_degree() > 1:
            return {}
        rows[j] = line
    return rows
