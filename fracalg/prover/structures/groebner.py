"""Rings: a strong Gröbner basis over the integers (Kandri-Rody and Kapur), with a proof of each member.

An equation follows from others in every commutative ring exactly if it lies in their ideal in
Z[variables], and this completion always ends. Nothing is ever divided, by a polynomial or an integer.
"""

from __future__ import annotations

import bisect
import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from fracalg.prover import inference
from fracalg.prover.inference import Fact
from fracalg.prover.structures.completion import Completion, Rule
from fracalg.prover.structures.free import FreePolynomials, Polynomial, Written, require_room
from fracalg.terms import graph
from fracalg.terms.graph import Term

_Multiples = Sequence[tuple[Polynomial, Fact]]

_GCD, _CANCELLATION = 0, 1


class Groebner(Completion):
    """A fact's body is the difference of its sides. A rule's left side is a term with a positive coefficient.

    Without `shortcuts` it also resolves the overlaps that Buchberger's chain criterion would skip.
    """

    free: FreePolynomials

    def __init__(self, free: FreePolynomials, shortcuts: bool = True) -> None:
        super().__init__(free)
        self._shortcuts = shortcuts
        self._resolved: set[frozenset[Rule]] = set()
        # Each rule with its left side, least coefficients first.
        self._divisors: list[tuple[int, int, Rule]] = []

    def install(self, new: Rule) -> None:
        super().install(new)
        if len(self._divisors) >= len(self.rules):
            kept = set(self.rules)
            self._divisors = [divisor for divisor in self._divisors if divisor[2] in kept]
        bisect.insort(self._divisors, (*_lead(new), new), key=lambda item: (item[1], len(item[2].right)))

    def relation(self, left: Term, right: Term) -> Polynomial:
        return {} if left is right else self.free.value(graph.subtract(left, right))

    def is_trivial(self, fact: Fact) -> bool:
        return not fact.body

    def normal(self, value: Polynomial) -> Polynomial:
        return self._divide(value)[1]

    def reduced(self, fact: Fact) -> Fact:
        multiples, remainder = self._divide(fact.body)
        if not multiples:
            return fact
        if remainder:
            self.hold(sum(self.free.weight(cofactor) + 5 for cofactor, _ in multiples))
        return self._combination(fact, multiples, remainder)

    def equality(self, left: Term, right: Term) -> Fact:
        return self._combination(
            None, self._divide(self.relation(right, left))[0], self.relation(left, right)
        )

    def _combination(self, start: Fact | None, multiples: _Multiples, body: Polynomial) -> Fact:
        return inference.combine(
            start, [(Written(self.free, cofactor), zero) for cofactor, zero in multiples], body
        )

    def _divide(self, dividend: Polynomial) -> tuple[_Multiples, Polynomial]:
        """The remainder, which is the dividend plus the multiples. Its coefficients are least in size."""
        arithmetic, borrows = self.free.arithmetic, self.free.borrows
        divisors = self._divisors
        rest = dict(dividend)
        remainder: Polynomial = {}
        cofactors: dict[Rule, Polynomial] = defaultdict(dict)
        waiting = sorted(-monomial for monomial in rest)
        weights: dict[Rule, int] = {}
        made = 0
        arithmetic.spend(len(rest) * (1 + (len(divisors) >> 2)))
        while waiting:
            monomial = -heapq.heappop(waiting)
            coefficient = rest.pop(monomial)
            for lead, modulus, rule in divisors if coefficient else ():
                if (lead - monomial) & borrows:
                    continue
                if quotient := (coefficient + (modulus - 1) // 2) // modulus:
                    words, shift = 1 + (quotient.bit_length() >> 9), monomial - lead
                    weight = weights.get(rule) or weights.setdefault(rule, self.free.weight(rule.fact.body))
                    arithmetic.spend(weight * words + (len(divisors) >> 2))
                    made += words + weight // len(rule.fact.body)
                    require_room(arithmetic, made + (len(rest) + len(remainder)) * words)
                    coefficient -= quotient * modulus
                    cofactors[rule][shift] = -quotient * _sign(rule)
                    for other, factor in rule.right.items():
                        if (other := other + shift) in rest:
                            rest[other] += quotient * factor
                        else:
                            rest[other] = quotient * factor
                            heapq.heappush(waiting, -other)
                break
            if coefficient:
                remainder[monomial] = coefficient
        return [(cofactor, rule.fact) for rule, cofactor in cofactors.items()], remainder

    def oriented(self, fact: Fact) -> Rule:
        self.hold(2 * self.free.weight(fact.body) + 10)
        lead = max(fact.body)
        sign = 1 if fact.body[lead] > 0 else -1
        right = {monomial: -sign * count for monomial, count in fact.body.items() if monomial != lead}
        left = {lead: sign * fact.body[lead]}
        return Rule(fact, left, right, self.free.support(left), self.free.is_bare(left))

    def reduces(self, new: Rule, old: Rule) -> bool:
        (lead, coefficient), (old_lead, old_coefficient) = _lead(new), _lead(old)
        return coefficient <= old_coefficient and self.free.divides(lead, old_lead)

    def overlaps(self, first: Rule, second: Rule) -> Iterator[tuple[Any, Any]]:
        if first is not second:
            (one, a), (other, b) = _lead(first), _lead(second)
            common = self.free.lcm(one, other)
            for kind in (_GCD, _CANCELLATION) if a % b and b % a else (_CANCELLATION,):
                yield (common, kind), (common, kind)

    def resolve(self, first: Rule, second: Rule, place: Any) -> Fact | None:
        (one, a), (other, b), (common, kind) = _lead(first), _lead(second), place
        self.free.arithmetic.spend((1 + (a.bit_length() >> 6)) * (1 + (b.bit_length() >> 6)))
        divisor = math.gcd(a, b)
        if kind == _GCD:
            u = pow(a // divisor, -1, b // divisor)
            v = (divisor - u * a) // b
        else:
            u, v = b // divisor, -a // divisor
            coprime = divisor == 1 and common == one + other
            self._resolved.add(frozenset((first, second)))
            if coprime or (self._shortcuts and self._is_bridged(first, second, common, a * u)):
                return None
        multiples = [
            ({common - one: u * _sign(first)}, first.fact),
            ({common - other: v * _sign(second)}, second.fact),
        ]
        body = self.free.combine({}, [(cofactor, zero.body) for cofactor, zero in multiples])
        return self._combination(None, multiples, body)

    def _is_resolved(self, first: Rule, second: Rule) -> bool:
        return self.are_independent(first, second) or frozenset((first, second)) in self._resolved

    def _is_bridged(self, first: Rule, second: Rule, common: int, coefficient: int) -> bool:
        """Whether a third rule applies to the overlap, and has been resolved with both."""
        self.free.arithmetic.spend(len(self.rules))
        return any(
            self.free.divides(lead, common)
            and coefficient % modulus == 0
            and all(self._is_resolved(end, rule) for end in (first, second))
            for rule in self.rules
            for lead, modulus in rule.left.items()
        )


def _lead(rule: Rule) -> tuple[int, int]:
    ((monomial, coefficient),) = rule.left.items()
    return monomial, coefficient


def _sign(rule: Rule) -> int:
    """The rule's fact is this times left - right."""
    return 1 if rule.fact.body[_lead(rule)[0]] > 0 else -1
