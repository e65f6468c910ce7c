"""Runs the search, and then again modulo each prime that its proof cancelled."""

from __future__ import annotations

import contextlib
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import flint

from fracalg.errors import LimitError, TimeLimitError
from fracalg.prover.budget import Budget, NeedsWorkerError
from fracalg.prover.search.points import Point
from fracalg.prover.search.problem import Problem
from fracalg.prover.search.reduction import by_reduction
from fracalg.prover.search.turns import settle
from fracalg.terms.integers import integer_from_text, integer_to_text
from fracalg.terms.statement import Statement

_WORD = 2**64
_TRIAL_DIVISION_BITS = 16
_ELLIPTIC_CURVE_BITS = 44
_EASILY_FACTORED_BITS = 110
_OTHER_SEEDS = range(100, 1300, 100)


@dataclass
class Finding:
    """A proof that the kernel has yet to check, or a point at which the premises hold."""

    problem: Problem
    proof: dict[str, Any] | None
    point: Point | None
    # Primes that the proof excludes although the statement was not found to fail there.
    unproved: list[int] = field(default_factory=list)


def search(
    statement: Statement,
    characteristic: int,
    budget: Budget,
    with_goal: bool = True,
    polish: bool = False,
    seed: int = 0,
) -> Finding:
    """One search. In characteristic 0 its proof may cancel integers."""
    problem = Problem(statement, characteristic, budget)
    outcome = settle(problem, with_goal, polish, seed)
    if isinstance(outcome, Point):
        return Finding(problem, None, outcome)
    return Finding(problem, problem.write(outcome), None)


def search_everywhere(
    statement: Statement,
    budget: Budget,
    with_goal: bool = True,
    polish: bool = False,
    excluded: Collection[int] = (),
) -> Finding:
    """A search whose proof is complete: it proves or excludes each prime that it cancels."""
    if statement.characteristic > _WORD and with_goal:
        # A proof over the integers holds modulo p too, and its coefficients are far shorter.
        with contextlib.suppress(TimeLimitError, LimitError, NeedsWorkerError):
            finding = search(statement, 0, Budget(min(budget.remaining / 5, 2)))
            if finding.proof and all(c % statement.characteristic for c in _cancelled(finding.proof)):
                return finding
    finding = search(statement, statement.characteristic, budget, with_goal, polish)
    if finding.proof is not None and statement.over == "field":
        finding.proof = _with_easy_integers(finding.problem, finding.proof, with_goal, budget)
        finding.unproved = cover_primes(statement, finding.proof, budget, with_goal, excluded)
    return finding


def _with_easy_integers(
    problem: Problem, proof: dict[str, Any], with_goal: bool, budget: Budget
) -> dict[str, Any]:
    """Another search cancels other integers, or none, where this proof's are too hard to factor."""
    hardest = _hardest_part(proof, budget)
    if hardest > _EASILY_FACTORED_BITS:
        with contextlib.suppress(TimeLimitError):
            if contradiction := by_reduction(problem.statement, with_goal, budget.share(0.1, 2)):
                return problem.write(contradiction)
    for seed in _OTHER_SEEDS:
        if hardest > _EASILY_FACTORED_BITS:
            with contextlib.suppress(TimeLimitError, LimitError):
                other = search(problem.statement, 0, budget.share(0.1), with_goal, seed=seed).proof
                if other and (length := _hardest_part(other, budget)) < hardest:
                    proof, hardest = other, length
    return proof


def cover_primes(
    statement: Statement, proof: dict[str, Any], budget: Budget, with_goal: bool, excluded: Collection[int]
) -> list[int]:
    """Add "primes" and "excluded" to a proof. Gives the primes on which the budget ran out."""
    failing, unproved, by_prime = set(excluded), [], {}
    for prime in sorted(prime_factors(_cancelled(proof), budget) - failing):
        try:
            modular_proof = search(statement, prime, budget.share(0.5), with_goal).proof
        except (TimeLimitError, LimitError):
            unproved.append(prime)
            modular_proof = None
        if modular_proof is None:
            failing.add(prime)
        else:
            by_prime[integer_to_text(prime)] = modular_proof
    if by_prime:
        proof["primes"] = by_prime
    if failing:
        proof["excluded"] = [integer_to_text(prime) for prime in sorted(failing)]
    return unproved


def _cancelled(proof: dict[str, Any]) -> set[int]:
    return {integer_from_text(step[1].lstrip("-")) for step in proof["steps"] if step[0] == "integer"}


def _hardest_part(proof: dict[str, Any], budget: Budget) -> int:
    """The length in bits of the longest composite that trial division leaves of the cancelled integers."""
    lengths = [0]
    for integer in _cancelled(proof):
        if integer.bit_length() > _EASILY_FACTORED_BITS:
            parts = _trial_division(integer, budget)
            lengths += [part.bit_length() for part in parts if not part.is_probable_prime()]
    return max(lengths)


def _trial_division(integer: int, budget: Budget) -> list[Any]:
    budget.allow(integer.bit_length() ** 2)
    return [part for part, _ in flint.fmpz(integer).factor_smooth(_TRIAL_DIVISION_BITS)]


def prime_factors(integers: Iterable[int], budget: Budget) -> set[int]:
    primes: set[int] = set()
    for integer in sorted({abs(integer) for integer in integers}):
        for prime in primes:
            while integer % prime == 0:
                integer //= prime
        for part in _trial_division(integer, budget):
            primes.update([int(part)] if part.is_probable_prime() else _large_factors(part, budget))
    return primes


def _large_factors(composite: Any, budget: Budget) -> Iterator[int]:
    budget.allow(2 ** min(composite.bit_length() // 5, 64))
    for part, _ in composite.factor_smooth(_ELLIPTIC_CURVE_BITS):
        # The sieve's time doubles with every ten bits, and is well over a second at 190.
        if not part.is_probable_prime() and 2 ** min((part.bit_length() - 190) / 10, 64) > budget.remaining:
            raise TimeLimitError(
                "the characteristics in which this may fail divide an integer of "
                f"{len(str(part))} digits, which is too long to factor in time"
            )
        yield from (int(prime) for prime, _ in part.factor())
