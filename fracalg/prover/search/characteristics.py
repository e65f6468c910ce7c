"""The entry to the search: it runs once, and then again modulo each prime that its proof cancelled."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field

from fracalg import _clock
from fracalg._flint.numbers import factor_integer, smooth_factors
from fracalg.errors import TimeLimitError
from fracalg.prover.search.division import Division
from fracalg.prover.search.finite.problem import FiniteProblem, OutOfNamesError, large_powers
from fracalg.prover.search.points import Point
from fracalg.prover.search.problem import Problem
from fracalg.prover.search.strategies import Proof, by_reduction, settle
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
    proof: Proof | None
    point: Point | None = None
    # Primes that the proof excludes although the statement was not found to fail there.
    unproved: list[int] = field(default_factory=list)


def search(
    statement: Statement,
    with_goal: bool = True,
    build_point: bool = False,
    excluded: Collection[int] = (),
    first: Division | None = None,
) -> Finding:
    """A search whose proof is complete: it proves or excludes each prime that it cancels.

    Without `build_point`, a point that is known to exist may come with no values.
    `first` is a strategy that the caller has prepared, and expects to succeed.
    """
    if statement.characteristic > _WORD and with_goal and not large_powers(statement):
        # A proof over the integers holds modulo p too, and its coefficients are far shorter.
        with _clock.optional(0.2, 2):
            finding = _search_once(statement, 0, with_goal)
            if finding.proof and all(c % statement.characteristic for c in _cancelled(finding.proof)):
                return finding
    if first and (proof := first.proof()):
        finding = Finding(first.problem, proof)
    else:
        finding = _search_once(statement, statement.characteristic, with_goal, build_point)
    if finding.proof is not None and statement.over == "field":
        finding.proof = _with_easy_integers(statement, finding.proof, with_goal)
        finding.unproved = cover_primes(statement, finding.proof, with_goal, excluded)
    return finding


def _search_once(
    statement: Statement, characteristic: int, with_goal: bool, build_point: bool = False, seed: int = 0
) -> Finding:
    is_finite = statement.order and characteristic
    problem = FiniteProblem(statement) if is_finite else Problem(statement, characteristic)
    while True:
        try:
            outcome = settle(problem, with_goal, build_point, seed)
        except OutOfNamesError:
            problem = FiniteProblem(statement, 3 * problem.ring.count)
        else:
            return (
                Finding(problem, None, outcome) if isinstance(outcome, Point) else Finding(problem, outcome)
            )


def _with_easy_integers(statement: Statement, proof: Proof, with_goal: bool) -> Proof:
    """Another search cancels other integers, or none, where this proof's are too hard to factor."""
    hardest = _hardest_part(proof)
    if hardest > _EASILY_FACTORED_BITS:
        with _clock.optional(0.1, 2):
            if other := by_reduction(Problem(statement, 0), with_goal):
                return other
    for seed in _OTHER_SEEDS:
        if hardest > _EASILY_FACTORED_BITS:
            with _clock.optional(0.1):
                other = _search_once(statement, 0, with_goal, seed=seed).proof
                if other and (length := _hardest_part(other)) < hardest:
                    proof, hardest = other, length
    return proof


def cover_primes(statement: Statement, proof: Proof, with_goal: bool, excluded: Collection[int]) -> list[int]:
    """Add "primes" and "excluded" to a proof. Gives the primes on which the time ran out."""
    failing, unproved, by_prime = set(excluded), [], {}
    for prime in sorted(prime_factors(_cancelled(proof)) - failing):
        finding = None
        with _clock.optional(0.5):
            finding = _search_once(statement, prime, with_goal)
        if finding and finding.proof:
            by_prime[integer_to_text(prime)] = finding.proof
        else:
            failing.add(prime)
            unproved += [] if finding else [prime]
    if by_prime:
        proof["primes"] = by_prime
    if failing:
        proof["excluded"] = [integer_to_text(prime) for prime in sorted(failing)]
    return unproved


def _cancelled(proof: Proof) -> set[int]:
    return {integer_from_text(step[1].lstrip("-")) for step in proof["steps"] if step[0] == "integer"}


def _hardest_part(proof: Proof) -> int:
    """The length in bits of the longest composite that trial division leaves of the cancelled integers."""
    long = [integer for integer in _cancelled(proof) if integer.bit_length() > _EASILY_FACTORED_BITS]
    parts = (part for integer in long for part in smooth_factors(integer, _TRIAL_DIVISION_BITS))
    return max((part.bit_length() for part, _, is_prime in parts if not is_prime), default=0)


def prime_factors(integers: Iterable[int]) -> set[int]:
    primes: set[int] = set()
    for integer in sorted({abs(integer) for integer in integers} - {1}):
        for prime in primes:
            while integer % prime == 0:
                integer //= prime
        for part, _, is_prime in smooth_factors(integer, _TRIAL_DIVISION_BITS):
            primes.update([part] if is_prime else _large_factors(part))
    return primes


def _large_factors(composite: int) -> Iterator[int]:
    for part, _, is_prime in smooth_factors(composite, _ELLIPTIC_CURVE_BITS):
        # The sieve's time doubles with every ten bits, and is well over a second at 190.
        if not is_prime and 2 ** min((part.bit_length() - 190) / 10, 64) > _clock.remaining():
            raise TimeLimitError(
                "the characteristics in which this may fail divide an integer of "
                f"{len(integer_to_text(part))} digits, which is too long to factor in time"
            )
        yield from (prime for prime, _ in factor_integer(part))
