"""Equations among large powers that come from the factors of their bases, such as Euler's criterion.

Each factor f that is not zero has f^(q - 1) = 1. So a product of large powers is a small power of each
factor, if the exponents of that factor add up to nearly a multiple of q - 1.
"""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Any, NamedTuple

from fracalg import _clock
from fracalg._flint.polynomials import key
from fracalg.prover import inference
from fracalg.prover.inference import Fact
from fracalg.prover.search.finite.fermat import Equality, Modulo, fermat, through
from fracalg.prover.search.finite.problem import HIGHEST_RELATION, FiniteProblem
from fracalg.prover.search.pivots import Entry, Pivot, reduced
from fracalg.prover.search.points import Point, sparse_terms
from fracalg.prover.search.polynomials import Factor
from fracalg.prover.search.system import System
from fracalg.terms import Term
from fracalg.terms.integers import least_residue

_MOST_POWERS = 3
_MOST_PRODUCTS = 20_000


class Factored(NamedTuple):
    """A power's base times the factors `below` is the constant times those `above`.

    `fact` says so, up to the constant `scale`. It is None if the base is its own one factor.
    """

    power: Term
    constant: int
    above: list[Factor]
    below: list[Factor]
    fact: Fact | None = None
    scale: int = 1


# Powers, each with how often it is taken.
Product = Sequence[tuple[Factored, int]]


class Characters:
    """The relations in one case of a search."""

    def __init__(self, problem: FiniteProblem, system: System, chain: Sequence[Pivot]) -> None:
        self.problem, self.ring, self.system, self.chain = problem, problem.ring, system, chain

    def broken_at(self, point: Point) -> Product | None:
        """The simplest product that does not have its due value at this point."""
        field, period = point.field, self.problem.order - 1

        def value(polynomial: Any) -> Any:
            return point.evaluate(sparse_terms(polynomial))[0]

        ways = [
            [way for way in self._ways(term) if all(value(f.body) != 0 for f in (*way.above, *way.below))]
            for term in self.problem.powers
        ]
        bound, found = min(HIGHEST_RELATION, math.isqrt(period)), []
        for product in _clock.paced(itertools.islice(self._products(ways), _MOST_PRODUCTS)):
            rests = [abs(rest) for rest in self._rests(product).values()]
            if max(rests, default=0) <= bound:
                found.append((sum(rests) + sum(times for _, times in product), product))
        for _, product in sorted(found, key=lambda pair: pair[0]):
            given = due = field.raw_one
            for way, times in product:
                base, exponent, *_ = self.problem.powers[way.power]
                given = field.mul(given, field.pow(value(self.problem.polynomial(way.power)), times))
                due = field.mul(due, field.pow(value(self.problem.polynomial(base)), exponent * times))
            if given != due:
                return product
        return None

    def _products(self, ways: list[list[Factored]]) -> Iterator[Product]:
        choices = [
            [(way, n + 1) for way in own for n in range(self.problem.powers[way.power].times)] for own in ways
        ]
        for count in range(1, _MOST_POWERS + 1):
            for chosen in itertools.combinations(choices, count):
                yield from itertools.product(*chosen)

    def _rests(self, product: Product) -> dict[Any, int]:
        """The exponent of each factor, by its key."""
        total: Counter[Any] = Counter()
        for way, times in product:
            for sign, factors in ((1, way.above), (-1, way.below)):
                for factor in factors:
                    total[factor.key] += (
                        sign * factor.exponent * times * self.problem.powers[way.power].exponent
                    )
        return {name: least_residue(exponent, self.problem.order - 1) for name, exponent in total.items()}

    def _ways(self, power: Term) -> Iterator[Factored]:
        """The base in the unsolved variables, and its remainder by each equation in each variable."""
        ring, number = self.ring, self.problem.variables.index(self.problem.powers[power].base)
        base, solved = ring.variables[number], self.system.solved
        place = next((place for place, pivot in enumerate(solved) if pivot.variable == number), None)
        if place is None:
            yield Factored(power, 1, [Factor(key(base), base, 1)], [])
            return
        first = reduced(ring, solved[place].equation.fact, solved[place + 1 :])
        facts = [first]
        for equation in (pivot.equation for pivot in self.chain):
            pivots = (Pivot(v, equation, equation.initial(ring, v), None) for v in equation.degrees)
            facts += [reduced(ring, first, [pivot]) for pivot in pivots]
        for fact in dict.fromkeys(facts):
            below, above = divmod(fact.body, base)
            if below and above:
                (scale, under), (constant, over) = ring.factor(below), ring.factor(-above)
                constant = constant * pow(scale, -1, ring.characteristic)
                yield Factored(power, constant, over, under, fact, scale)

    def relation(self, product: Product) -> Fact:
        """What the product is. Each of its factors must be known not to be zero."""
        problem, ring, period = self.problem, self.ring, self.problem.order - 1
        names: dict[Any, Pivot] = {}
        units = []
        for factor in {factor.key: factor for factor in factors_of(product)}.values():
            name = names[factor.key] = problem.name(factor.body, inference.integer(ring.one))
            x = ring.variables[name.variable]
            nonzero = inference.combine(self.system.nonzeros[factor.key].fact, [("1", name.equation.fact)], x)
            units.append(inference.cancel(fermat(ring, name.variable, problem.order), nonzero, x**period - 1))
        modulo, values = Modulo(units), []
        for way, times in product:
            raised = modulo.power(self._in_names(way, names, units), problem.powers[way.power].exponent)
            value = through(problem.definition(way.power), raised, problem.polynomial(way.power))
            values.append(modulo.power(value, times))
        rests = self._rests(product).items()
        below = ring.raw_product(ring.variables[names[k].variable] ** -rest for k, rest in rests if rest < 0)
        fact = reduce(modulo.times, values, Equality(below, below)).fact
        assert fact is not None
        return reduced(ring, fact, names.values())

    def _in_names(self, way: Factored, names: dict[Any, Pivot], units: Sequence[Fact]) -> Equality:
        """The base as a monomial in the names of its factors."""
        ring, period = self.ring, self.problem.order - 1
        base = self.problem.polynomial(self.problem.powers[way.power].base)

        def monomial(factors: Sequence[Factor], sign: int) -> Any:
            powers = (
                (names[f.key].variable, sign * f.exponent % period if sign < 0 else f.exponent)
                for f in factors
            )
            return ring.raw_product(ring.variables[variable] ** exponent for variable, exponent in powers)

        def multiples(body: Any, zeros: Sequence[Pivot]) -> Iterator[tuple[Any, Fact]]:
            for variable, equation, *_ in zeros:
                _, quotient, body = ring.pseudo_divide(body, equation.fact.body, variable)
                yield quotient, equation.fact

        body = base * monomial(way.below, 1) - monomial(way.above, 1) * way.constant
        given = [(ring.from_int(pow(way.scale, -1, ring.characteristic)), way.fact)] if way.fact else []
        fact = inference.combine(None, [*given, *multiples(body, list(names.values()))], body)
        inverse = monomial(way.below, -1)
        pivots = [
            Pivot(name.variable, Entry(unit), ring.one, None)
            for name, unit in zip(names.values(), units, strict=True)
        ]
        fact = reduced(ring, inference.combine(None, [(inverse, fact)], inverse * body), pivots)
        return Equality(base, base - fact.body, fact)


def factors_of(product: Product) -> list[Factor]:
    return [factor for way, _ in product for factor in (*way.above, *way.below)]
