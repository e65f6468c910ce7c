"""Random inputs modulo large primes.

One at which no divisor is zero shows that a claim is about something: its assumptions can be met, and its
output is not always invalid. One at which the goal fails saves the search for a proof.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import NamedTuple

import flint

from fracalg import limits
from fracalg.curves.formulas.elimination import Search
from fracalg.curves.formulas.ring import Rule
from fracalg.prover.sampling import residues
from fracalg.terms import Term, graph

# Each is 1 modulo 840, so the roots of unity and square roots that formulas like to assume exist.
_PRIMES = tuple(
    2**61 - gap for gap in (3151, 18271, 19951, 21631, 30871, 53551, 61111, 66151, 67831, 77071, 86311, 93871)
)
_ATTEMPTS = 200


class Sample(NamedTuple):
    """Values of a setting's variables that meet its hypotheses and leave its divisors non-zero."""

    prime: int
    values: dict[Term, int]
    singular: bool

    def evaluate(self, subterms: Sequence[Term]) -> tuple[dict[Term, int], Term | None]:
        """The values of the subterms, up to the first divisor that is zero, and that divisor."""
        values = self.values
        try:
            return residues(subterms, values, self.prime), None
        except ValueError:
            pass
        # Bisect for the first subterm that has no value.
        low, high = 0, len(subterms)
        while high - low > 1:
            middle = (low + high) // 2
            try:
                values = residues(subterms[low:middle], values, self.prime)
                low = middle
            except ValueError:
                high = middle
        return values, graph.divisor_of(subterms[low])


def sample(search: Search, number: int) -> Sample | None:
    """The setting's sample of this number. None suggests that the setting has no generic point."""
    known = search.shared.samples
    if number not in known:
        draw = random.Random(number)
        attempts = (
            _attempt(search, _PRIMES[(number + n // 8) % len(_PRIMES)], draw) for n in range(_ATTEMPTS)
        )
        known[number] = next(filter(None, attempts), None)
    found: Sample | None = known[number]
    return found


def _attempt(search: Search, prime: int, draw: random.Random) -> Sample | None:
    solution, setting = search.solution, search.claim.setting
    point = [draw.randrange(prime) for _ in range(search.ring.count)]
    for rule in reversed([*solution.substitutions, *solution.relations]):
        if not (found := _roots(search, rule, point, prime)):
            return None
        point[rule.variable] = draw.choice(found)
    values = {term: draw.randrange(prime) for term in setting.parameters}
    values.update((term, value) for term, value in zip(solution.terms, point, strict=False) if not term.args)
    candidate = Sample(prime, values, singular=False)
    truth, zero = candidate.evaluate(setting.subterms)
    if zero or not all(truth[hypothesis] for hypothesis in setting.hypotheses):
        return None
    if discriminant := setting.system.shape.discriminant:
        truth, zero = candidate.evaluate(graph.walk([discriminant]))
        return Sample(prime, values, bool(zero) or not truth[discriminant])
    return candidate


def _roots(search: Search, rule: Rule, point: list[int], prime: int) -> list[int]:
    body = rule.equation.body
    degree, total = int(body.degrees()[rule.variable]), int(body.total_degree())
    search.budget.allow(len(body) * total**2 + 100 * degree**2)
    limits.require("terms", total**2, "the square of an assumption's degree")
    coefficients = []
    for _ in range(degree + 1):
        body, coefficient = divmod(body, search.ring.variables[rule.variable])
        coefficients.append(int(coefficient(*point) % prime))
    if not coefficients[-1]:
        return []
    if degree == 1:
        return [-coefficients[0] * pow(coefficients[1], -1, prime) % prime]
    return sorted(int(root) for root, _ in flint.nmod_poly(coefficients, prime).roots())
