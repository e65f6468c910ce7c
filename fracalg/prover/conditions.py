"""What must not be zero for a statement's divisions to be defined."""

from __future__ import annotations

import contextlib
from collections.abc import Collection, Iterable

from fracalg.errors import LimitError, TimeLimitError
from fracalg.kernel.certificate import check_proof
from fracalg.prover.budget import Budget
from fracalg.prover.characteristics import prime_factors, search_everywhere
from fracalg.prover.search.polynomials import Polynomial, Polynomials
from fracalg.terms import graph
from fracalg.terms.constants import require_room_for_powers
from fracalg.terms.graph import Term
from fracalg.terms.printing import abbreviate
from fracalg.terms.statement import Statement
from fracalg.terms.tokens import natural_order

_Ratio = tuple[Polynomial, Polynomial]

# The expansion of a short divisor can be far longer than anyone could read.
_MOST_EXPONENTS = 1_000_000


class RationalFunctions:
    """A statement's expressions in lowest terms, in its variables and applications of functions."""

    def __init__(self, statement: Statement, budget: Budget) -> None:
        if not statement.characteristic:
            require_room_for_powers(statement.subterms)
        inputs = [term for term in statement.subterms if term.op in (graph.VARIABLE, graph.CALL)]
        self.inputs = sorted(inputs, key=lambda term: natural_order(abbreviate(term)))
        self.ring = Polynomials(len(inputs), statement.characteristic, budget)
        self._ratios = {
            term: (x, self.ring.one) for term, x in zip(self.inputs, self.ring.variables, strict=False)
        }

    def ratio(self, root: Term) -> _Ratio:
        known = self._ratios
        for term in graph.walk([root], lambda term: term not in known):
            if term not in known:
                known[term] = self._combine(term, [known[arg] for arg in term.args])
        return known[root]

    def term(self, polynomial: Polynomial) -> Term:
        return self.ring.to_term(polynomial, self.inputs)

    def _combine(self, term: Term, args: list[_Ratio]) -> _Ratio:
        ring = self.ring
        if graph.divisor_of(term):
            args[-1] = args[-1][::-1]
        elif all(denominator.is_one() for _, denominator in args):
            return ring.expand(term, [numerator for numerator, _ in args]), ring.one
        n, d = args[0]
        if term.op == graph.NEGATION:
            return -n, d
        if term.op == graph.POWER:
            return ring.power(n, abs(term.value)), ring.power(d, abs(term.value))
        for m, e in args[1:]:
            n = ring.multiply(n, e) + ring.multiply(m, d) if term.op == graph.SUM else ring.multiply(n, m)
            d = ring.multiply(d, e)
            if len(n) > 1 and len(d) > 1:
                ring.allow_gcd(n)
                ring.allow_gcd(d)
            common = n.gcd(d)
            n, d = n / common, d / common
        return n, d


class Divisors:
    """The irreducible factors of the written divisors, none of which may be the zero function.

    The divisors that the budget does not reach stand as they were written, and are counted in `unfactored`.
    """

    def __init__(self, statement: Statement, budget: Budget) -> None:
        self.statement = statement
        self.factors = {divisor: [divisor] for divisor in statement.divisors}
        constants = []
        self.unfactored = len(self.factors)
        with contextlib.suppress(TimeLimitError, LimitError):
            functions = RationalFunctions(statement, budget.share(0.25))
            for divisor in self.factors:
                # What cancels from a numerator is a factor of an inner divisor, so nothing is lost.
                numerator = functions.ratio(divisor)[0]
                if len(numerator) * functions.ring.count > _MOST_EXPONENTS:
                    break
                constant, factors = functions.ring.factor(numerator)
                self.factors[divisor] = [functions.term(factor.body) for factor in factors]
                constants.append(constant)
                self.unfactored -= all(functions.ring.can_factor(factor.body) for factor in factors)
        # The characteristics in which a divisor is the zero function.
        self.vanishing = prime_factors(constants, budget) if statement.over == "field" else set()

    def conditions(self, excluded: Collection[int], budget: Budget) -> tuple[tuple[Term, ...], set[int]]:
        """The factors that the hypotheses do not already make non-zero, and the hypotheses that served.

        A hypothesis counts only once its own divisors are settled, so that no argument is circular.
        """
        parts = [
            (place, part, set(self._factors_in([part])))
            for place, hypothesis in enumerate(self.statement.hypotheses)
            for part in graph.walk([hypothesis], lambda term: term.op == graph.AND)
            if part.op != graph.AND
        ]
        settled: set[Term] = set()
        needed: list[Term] = []
        served: set[int] = set()
        for factor in dict.fromkeys(self._factors_in([*self.statement.hypotheses, *self.statement.roots])):
            usable = [(place, part) for place, part, factors in parts if factors <= settled]
            used = self._support(factor, [part for _, part in usable], excluded, budget.share(0.25))
            served.update(usable[number][0] for number in used)
            needed += [] if used else [factor]
            settled.add(factor)
        return tuple(needed), served

    def _factors_in(self, roots: Iterable[Term]) -> list[Term]:
        divisors = filter(None, map(graph.divisor_of, graph.walk(roots)))
        return [factor for divisor in divisors for factor in self.factors[divisor]]

    def _support(
        self, factor: Term, hypotheses: list[Term], excluded: Collection[int], budget: Budget
    ) -> tuple[int, ...]:
        """The hypotheses that prove the factor non-zero; none if they do not."""
        if not hypotheses:
            return ()
        claim = Statement(graph.unequal(factor, graph.number(0)), tuple(hypotheses), self.statement.over)
        try:
            proof = search_everywhere(claim, budget, excluded=excluded).proof
            if proof is None:
                return ()
            theorem = check_proof(claim, proof, budget.watch_kernel)
        except (TimeLimitError, LimitError):
            return ()
        return theorem.used_hypotheses if set(theorem.excluded_characteristics) <= set(excluded) else ()


def normalised_difference(statement: Statement, budget: Budget) -> Term | None:
    """Left side minus right side of a goal that is one comparison, in lowest terms."""
    if statement.goal.op not in graph.RELATIONS:
        return None
    try:
        functions = RationalFunctions(statement, budget)
        numerator, denominator = functions.ratio(graph.subtract(*statement.goal.args))
    except (TimeLimitError, LimitError):
        return None
    if not statement.characteristic and denominator.leading_coefficient() < 0:
        numerator, denominator = -numerator, -denominator
    above = functions.term(numerator)
    return above if denominator.is_one() else graph.divide(above, functions.term(denominator))
