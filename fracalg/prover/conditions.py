"""What must not be zero for a statement's divisions to be defined."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from typing import Any

from fracalg import _clock
from fracalg.fractions.conditions import nonzero_factors
from fracalg.fractions.factored.field import FunctionField
from fracalg.kernel.certificate import check_proof
from fracalg.prover.inference import text_of
from fracalg.prover.search.characteristics import prime_factors, search
from fracalg.rings import GF, ZZ
from fracalg.terms import graph
from fracalg.terms.constants import require_room_for_powers
from fracalg.terms.evaluation import value_of
from fracalg.terms.graph import Term
from fracalg.terms.printing import abbreviate
from fracalg.terms.statement import Statement
from fracalg.terms.tokens import natural_order

# The expansion of a short divisor can be far longer than anyone could read.
_MOST_EXPONENTS = 1_000_000


class Functions:
    """Expressions as rational functions, and back. The variables of `field` stand for the `inputs`."""

    def __init__(self, inputs: Sequence[Term], characteristic: int) -> None:
        self.inputs = inputs
        names = [f"v{number + 1}" for number in range(max(len(inputs), 1))]
        _clock.allow(10 * len(names) ** 2)
        self.ring = (GF(characteristic) if characteristic else ZZ)[names]
        self.field = FunctionField(self.ring)
        self._values: dict[Term, Any] = {}

    @classmethod
    def of(cls, roots: Iterable[Term], characteristic: int) -> Functions:
        """For these expressions, in their variables and applications of functions."""
        subterms = graph.walk(roots)
        if not characteristic:
            require_room_for_powers(subterms)
        inputs = [term for term in subterms if term.op in (graph.VARIABLE, graph.CALL)]
        return cls(sorted(inputs, key=lambda term: natural_order(abbreviate(term))), characteristic)

    def value(self, root: Term) -> Any:
        self._values = self._values or dict(zip(self.inputs, self.field.gens, strict=False))
        return value_of(self.field, root, self._values)

    def term(self, polynomial: Any) -> Term:
        """Modulo p, with the coefficients of least magnitude."""
        p, terms = self.ring.characteristic, polynomial.raw
        _clock.allow(100 * len(terms) * len(self.inputs))
        return graph.polynomial(
            (zip(self.inputs, exponents, strict=False), int(c) - p if p and int(c) > p // 2 else int(c))
            for exponents, c in self.ring.terms(terms)
        )

    def in_order(self, factors: Iterable[Any]) -> list[Any]:
        """Short ones first."""
        found = list(factors)
        return (
            sorted(found, key=lambda factor: (len(factor.raw), text_of(factor.raw))) if found[1:] else found
        )


class Divisors:
    """The irreducible factors of the written divisors, none of which may be the zero function.

    The divisors that the time does not reach stand as they were written, and are counted in `unfactored`.
    """

    def __init__(self, statement: Statement) -> None:
        self.statement = statement
        self.factors = {divisor: [divisor] for divisor in statement.divisors}
        constants: list[int] = []
        self.unfactored = len(self.factors)
        with _clock.optional(0.25), suppress(ZeroDivisionError):
            functions = Functions.of(self.factors, statement.characteristic)
            for divisor in self.factors:
                # What cancels from a numerator is a factor of an inner divisor, so nothing is lost.
                value = functions.value(divisor)
                if not value or functions.field.size(value) * len(functions.inputs) > _MOST_EXPONENTS:
                    break
                found = nonzero_factors([value])
                self.factors[divisor] = list(map(functions.term, functions.in_order(found.factors)))
                constants += found.contents
                self.unfactored -= not found.unfactored
        # The characteristics in which a divisor is the zero function.
        self.vanishing = prime_factors(constants) if statement.over == "field" else set()

    def conditions(self, excluded: Collection[int]) -> tuple[tuple[Term, ...], set[int]]:
        """The factors that the hypotheses do not already make non-zero, and the hypotheses that served.

        A hypothesis counts only once its own divisors are settled, so that no argument is circular.
        """
        _clock.enter_phase("finding the conditions")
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
            used = self._support(factor, [part for _, part in usable], excluded) if usable else ()
            served.update(usable[number][0] for number in used)
            needed += [] if used else [factor]
            settled.add(factor)
        return tuple(needed), served

    def _factors_in(self, roots: Iterable[Term]) -> list[Term]:
        divisors = filter(None, map(graph.divisor_of, graph.walk(roots)))
        return [factor for divisor in divisors for factor in self.factors[divisor]]

    def _support(self, factor: Term, hypotheses: list[Term], excluded: Collection[int]) -> tuple[int, ...]:
        """The hypotheses that prove the factor non-zero; none if they do not."""
        with _clock.optional(0.25):
            claim = Statement(graph.unequal(factor, graph.number(0)), tuple(hypotheses), self.statement.over)
            if proof := search(claim, excluded=excluded).proof:
                theorem = check_proof(claim, proof)
                if set(theorem.excluded_characteristics) <= set(excluded):
                    return theorem.used_hypotheses
        return ()


def normalised_difference(statement: Statement) -> Term | None:
    """Left side minus right side of a goal that is one comparison, in lowest terms, if that is quick."""
    if statement.goal.op in graph.RELATIONS:
        with _clock.optional(0.25, 0.25):
            functions = Functions.of(statement.goal.args, statement.characteristic)
            value = functions.value(graph.subtract(*statement.goal.args))
            above, below = functions.term(value.numerator), functions.term(value.denominator)
            return above if below is graph.number(1) else graph.divide(above, below)
    return None
