"""Shortens equations by one another: the difference of two often has a known non-zero factor."""

from __future__ import annotations

import itertools
import math
from collections import Counter

from fracalg.prover import inference
from fracalg.prover.search.pivots import Entry
from fracalg.prover.search.polynomials import Polynomial, exact_quotient
from fracalg.prover.search.system import System

_LONGEST_COMPARED = 300
_MOST_COMPARED = 16


def shorten(system: System) -> bool:
    """Replace one equation by a smaller one, if a combination of two gives that."""
    entries = [entry for entry in system.equations.values() if len(entry.fact.body) <= _LONGEST_COMPARED]
    if len(entries) > _MOST_COMPARED:
        return False
    entries.sort(key=lambda entry: _size(entry.fact.body))
    for small, large in itertools.combinations(entries, 2):
        if small in large.compared:
            continue
        for a, b in _ratios(small, large, system.ring.characteristic):
            difference = large.fact.body * a - small.fact.body * b
            if _size(_without_nonzeros(system, difference)) < _size(large.fact.body):
                multiples = [(system.ring.from_int(a), large.fact), (system.ring.from_int(-b), small.fact)]
                system.retire(large)
                system.learn([inference.combine(None, multiples, difference)])
                return True
        large.compared.add(small)
    return False


def _size(polynomial: Polynomial) -> tuple[int, int]:
    return int(polynomial.total_degree()), len(polynomial)


def _ratios(first: Entry, second: Entry, characteristic: int) -> list[tuple[int, int]]:
    """The commonest ratios between the coefficients of the monomials that the two share."""
    ours, theirs = first.coefficients, second.coefficients
    if not (shared := ours.keys() & theirs.keys()):
        return []
    counts: Counter[tuple[int, int]] = Counter()
    for monomial in shared:
        a, b = int(ours[monomial]), int(theirs[monomial])
        if characteristic:
            counts[1, b * pow(a, -1, characteristic) % characteristic] += 1
        else:
            common = math.gcd(a, b) * (1 if a > 0 else -1)
            counts[a // common, b // common] += 1
    return sorted(counts, key=lambda ratio: (-counts[ratio], ratio))[:2]


def _without_nonzeros(system: System, polynomial: Polynomial) -> Polynomial:
    for entry in system.nonzeros.values():
        while len(polynomial) >= len(entry.fact.body) and (
            quotient := exact_quotient(polynomial, entry.fact.body)
        ):
            polynomial = quotient
    return polynomial
