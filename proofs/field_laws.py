"""The field laws of fracalg's own fractions, from running `fracalg.fractions.algorithms` on symbols.

Run: python proofs/field_laws.py [CERTIFICATE]

R is any integral domain. It lies in a field, so what is proved for all fields holds in R. A gcd is a new
symbol with the equations that define it. That a result is coprime is proved prime by prime, which needs
unique factorisation: modulo a prime, R is again a domain, its equations still hold and its inequations need
not, and "a and b are coprime" reads "a != 0 or b != 0".
"""

import json
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from fracalg import Result, check, prove
from fracalg.fractions import algorithms
from fracalg.prover.certificates import join
from fracalg.prover.tracing.coverage import coverage_certificate
from fracalg.prover.tracing.paths import explore
from fracalg.prover.tracing.run import ZERO, Run
from fracalg.terms import Statement, Term, graph

Pair = tuple[Term, Term]
ONE = graph.number(1)


class Symbols:
    """A GCD domain whose values are terms, as far as the algorithms use one."""

    raw_zero, raw_one = ZERO, ONE
    add = staticmethod(graph.add)
    neg = staticmethod(graph.negate)
    mul = staticmethod(graph.multiply)

    def __init__(self, run: Run) -> None:
        self.run = run
        self.equations: list[Term] = []
        self.nonzero: list[Term] = []  # in R, and not modulo a prime
        self.coprime: list[Term] = []
        self.needs: list[Term] = []  # what the domain's methods ask of their arguments
        self._cofactors: dict[Pair, Term] = {}
        self._inverses: dict[Term, Term] = {}
        self._count = 0

    def equal(self, a: Term, b: Term) -> bool:
        return self.run.decide(graph.equal(a, b))

    def is_zero(self, a: Term) -> bool:
        return self.equal(a, ZERO)

    def gcd(self, a: Term, b: Term) -> Term:
        g, first, second = self._fresh("g", "a", "b")
        self.equations += [graph.equal(a, self.mul(g, first)), graph.equal(b, self.mul(g, second))]
        self.coprime.append(are_coprime((first, second)))
        self._cofactors |= {(a, g): first, (b, g): second}
        return g

    def canonical_unit(self, a: Term) -> Term:
        unit, inverse = self._fresh("u", "v")
        self.needs.append(graph.unequal(a, ZERO))
        self.equations.append(graph.equal(self.mul(unit, inverse), ONE))
        self._inverses[unit] = inverse
        return unit

    def exact_div(self, a: Term, b: Term) -> Term:
        self.needs.append(graph.unequal(b, ZERO))
        if b in self._inverses:
            return self.mul(a, self._inverses[b])
        if (a, b) not in self._cofactors:
            raise ArithmeticError(f"{b} is not known to divide {a}")
        return self._cofactors[a, b]

    def fraction(self, number: int) -> Pair:
        """Any fraction in lowest terms; only the laws about coprimality use that it is."""
        n, d = graph.variable(f"n{number}"), graph.variable(f"d{number}")
        self.nonzero.append(graph.unequal(d, ZERO))
        self.coprime.append(are_coprime((n, d)))
        return n, d

    def _fresh(self, *stems: str) -> list[Term]:
        self._count += 1
        return [graph.variable(f"{stem}{self._count}") for stem in stems]


def are_coprime(a: Pair) -> Term:
    return graph.any_of(*(graph.unequal(part, ZERO) for part in a))


def cross_equality(a: Pair, b: Pair) -> Term:
    """The shipped equality of prefractions, as a formula."""
    domain: Any = Symbols
    paths = explore(lambda run: algorithms.cross_equal(domain(run), a, b), trusted=True)
    return graph.any_of(*(graph.all_of(*path.facts) for path in paths if path.value))


class Prefractions:
    """Each method is a law, and returns whether it holds. Every operation in it is the shipped one."""

    def __init__(self, R: Any) -> None:
        self.R = R
        self.add, self.mul, self.neg, self.inverse, self.equal = (
            partial(getattr(algorithms, name), R)
            for name in ("plain_sum", "plain_product", "negation", "plain_inverse", "cross_equal")
        )

    def equality_is_reflexive(self, a: Pair) -> bool:
        return bool(self.equal(a, a))

    def equality_is_symmetric(self, a: Pair, b: Pair) -> bool:
        return not self.equal(a, b) or self.equal(b, a)

    def equality_is_transitive(self, a: Pair, b: Pair, c: Pair) -> bool:
        return not (self.equal(a, b) and self.equal(b, c)) or self.equal(a, c)

    def equality_extends_that_of_the_domain(self, a: Pair, b: Pair) -> bool:
        return bool(self.equal((a[0], ONE), (b[0], ONE)) == self.R.equal(a[0], b[0]))

    def operations_extend_those_of_the_domain(self, a: Pair, b: Pair) -> bool:
        x, y = (a[0], ONE), (b[0], ONE)
        sum_, product = (self.R.add(a[0], b[0]), ONE), (self.R.mul(a[0], b[0]), ONE)
        return bool(self.equal(self.add(x, y), sum_) and self.equal(self.mul(x, y), product))

    def denominators_are_not_zero(self, a: Pair, b: Pair) -> bool:
        inverses = [] if self.R.is_zero(a[0]) else [self.inverse(a)]
        return not any(self.R.is_zero(c[1]) for c in [self.add(a, b), self.mul(a, b), self.neg(a), *inverses])

    def sum_respects_equality(self, a: Pair, b: Pair, c: Pair, d: Pair) -> bool:
        return not (self.equal(a, b) and self.equal(c, d)) or self.equal(self.add(a, c), self.add(b, d))

    def product_respects_equality(self, a: Pair, b: Pair, c: Pair, d: Pair) -> bool:
        return not (self.equal(a, b) and self.equal(c, d)) or self.equal(self.mul(a, c), self.mul(b, d))

    def inverses_respect_equality(self, a: Pair, b: Pair) -> bool:
        if not self.equal(a, b):
            return True
        negations_agree = self.equal(self.neg(a), self.neg(b))
        return bool(
            negations_agree and (self.R.is_zero(a[0]) or self.equal(self.inverse(a), self.inverse(b)))
        )

    def sum_is_associative(self, a: Pair, b: Pair, c: Pair) -> bool:
        return bool(self.equal(self.add(self.add(a, b), c), self.add(a, self.add(b, c))))

    def product_is_associative(self, a: Pair, b: Pair, c: Pair) -> bool:
        return bool(self.equal(self.mul(self.mul(a, b), c), self.mul(a, self.mul(b, c))))

    def sum_is_commutative(self, a: Pair, b: Pair) -> bool:
        return bool(self.equal(self.add(a, b), self.add(b, a)))

    def product_is_commutative(self, a: Pair, b: Pair) -> bool:
        return bool(self.equal(self.mul(a, b), self.mul(b, a)))

    def product_distributes(self, a: Pair, b: Pair, c: Pair) -> bool:
        return bool(self.equal(self.mul(a, self.add(b, c)), self.add(self.mul(a, b), self.mul(a, c))))

    def zero_is_neutral(self, a: Pair) -> bool:
        return bool(self.equal(self.add(a, (ZERO, ONE)), a))

    def one_is_neutral(self, a: Pair) -> bool:
        return bool(self.equal(self.mul(a, (ONE, ONE)), a))

    def one_is_not_zero(self) -> bool:
        return not self.equal((ONE, ONE), (ZERO, ONE))

    def negation_is_an_inverse(self, a: Pair) -> bool:
        return bool(self.equal(self.add(a, self.neg(a)), (ZERO, ONE)))

    def all_but_zero_have_inverses(self, a: Pair) -> bool:
        return bool(self.equal(a, (ZERO, ONE)) or self.equal(self.mul(a, self.inverse(a)), (ONE, ONE)))


@dataclass(frozen=True)
class Claim:
    """On a path, the facts give the goal. With no goal, the path is never taken."""

    name: str
    facts: tuple[Term, ...]
    goal: Term | None
    modulo_a_prime: bool = False


Law = Callable[[Symbols], list[Claim]]


def prefraction_law(law: Callable[..., bool], R: Symbols) -> list[Claim]:
    fractions = [R.fraction(number) for number in range(1, law.__code__.co_argcount)]
    return [] if law(Prefractions(R), *fractions) else [Claim("", tuple(R.nonzero), None)]


def lowest_terms_law(operation: str, reference: str, arity: int, domain: Symbols) -> list[Claim]:
    """An operation on coprime fractions equals that on prefractions, and its result is one again."""
    R: Any = domain
    fractions = [R.fraction(number + 1) for number in range(arity)]
    if reference == "plain_inverse" and R.is_zero(fractions[0][0]):
        return []
    result = getattr(algorithms, operation)(R, *fractions)
    plain = getattr(algorithms, reference)(R, *fractions)
    facts = (*R.nonzero, *R.equations)
    return [
        Claim("_equals_the_prefraction", facts, cross_equality(result, plain)),
        Claim("_has_a_nonzero_denominator", facts, graph.unequal(result[1], ZERO)),
        Claim("_never_divides_by_zero", facts, graph.all_of(*dict.fromkeys(R.needs))),
        Claim("_is_coprime", (*R.coprime, *R.equations), are_coprime(result), modulo_a_prime=True),
    ]


def equal_parts_law(R: Any) -> list[Claim]:
    a, b = R.fraction(1), R.fraction(2)
    holds = not algorithms.coprime_equal(R, a, b) or algorithms.cross_equal(R, a, b)
    return [] if holds else [Claim("", tuple(R.nonzero), None)]


LAWS: dict[str, Law] = {
    **{name: partial(prefraction_law, law) for name, law in vars(Prefractions).items() if name[0] != "_"},
    **{
        operation: partial(lowest_terms_law, operation, reference, arity)
        for operation, reference, arity in [
            ("coprime_sum", "plain_sum", 2),
            ("coprime_product", "plain_product", 2),
            ("coprime_inverse", "plain_inverse", 1),
            ("negation", "negation", 1),
            ("cancelled_sum", "plain_sum", 2),
            ("cancelled_product", "plain_product", 2),
        ]
    },
    "coprime_equal_is_sound": equal_parts_law,
}


def obligations(name: str) -> tuple[list[Statement], list[dict[str, Any]]]:
    """The statements of one law, and a certificate that their paths cover all cases, if it branches."""
    domains: list[Symbols] = []

    def traced(run: Run) -> list[Claim]:
        domains.append(Symbols(run))
        return LAWS[name](domains[-1])

    paths = explore(traced, trusted=True)
    found = []
    for number, path in enumerate(paths, 1):
        nonzero = tuple(dict.fromkeys(fact for domain in domains for fact in domain.nonzero))
        claims = [Claim("_never_raises", nonzero, None)] if path.value is None else path.value
        for claim in claims:
            title = f"{name}{claim.name}_{number}"
            if claim.modulo_a_prime:
                kept = [fact for fact in path.facts if fact.op == graph.EQUAL]
                found.append(Statement(claim.goal or graph.any_of(), (*claim.facts, *kept), name=title))
            else:
                found.append(path.statement(claim.goal, claim.facts, "field", title))
    facts = [path.facts for path in paths]
    return found, [coverage_certificate(facts, "field", f"{name}_coverage")] if len(paths) > 1 else []


def results(*names: str) -> Iterator[Result]:
    """The verdict on each statement of the named laws, or of all."""
    for name in names or LAWS:
        statements, coverage = obligations(name)
        for certificate in coverage:
            check(certificate)
        for statement in statements:
            yield prove(statement, explain=False)


def holds(result: Result) -> bool:
    return bool(result) and not result.excluded_characteristics


def main(arguments: list[str]) -> int:
    found = list(results())
    for result in found:
        print(result)
    if not all(map(holds, found)):
        return 1
    if arguments:
        coverage = [certificate for name in LAWS for certificate in obligations(name)[1]]
        certificate = join([*(result.certificate for result in found if result.certificate), *coverage])
        Path(arguments[0]).write_text(json.dumps(certificate), "utf-8")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
