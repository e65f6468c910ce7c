"""The free structures in which the search computes: polynomials with integer coefficients, and words.

They are plain Python, so a deadline interrupts them anywhere, and no FLINT is loaded.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from fracalg import limits
from fracalg.errors import LimitError
from fracalg.kernel.equations import Words
from fracalg.kernel.horner import RANK_BITS, RANK_MASK, Arithmetic, Form
from fracalg.kernel.translation import Translation
from fracalg.prover.inference import polynomial_text
from fracalg.terms import graph
from fracalg.terms.graph import Term

Polynomial = dict[int, int]

_SPARE_DEGREE_BITS = 14


class Written:
    """An argument of a step, which becomes text only if the proof keeps that step."""

    __slots__ = ("free", "value")

    def __init__(self, free: FreePolynomials | FreeWords, value: Any) -> None:
        self.free = free
        self.value = value

    def __call__(self) -> str:
        return self.free.text(self.value)


class FreePolynomials:
    """A polynomial maps monomials to coefficients.

    A monomial is one integer: its degree, less its exponents packed below that. So a product of
    monomials is a sum, and integers compare as monomials do in the graded reverse lexicographic order.
    """

    def __init__(self, variables: Sequence[Term], arithmetic: Arithmetic, degree_bits: int) -> None:
        self.variables = variables
        self.arithmetic = arithmetic
        self._translation = Translation(variables, arithmetic)
        self._width = degree_bits + _SPARE_DEGREE_BITS
        self._shift = self._width * len(variables)
        self._length = 1 + (self._shift >> 9)
        arithmetic.spend(self._length)
        # The top bit of each exponent, which a subtraction sets if it has to borrow.
        self.borrows = ((1 << self._shift) - 1) // ((1 << self._width) - 1) << (self._width - 1)

    def value(self, term: Term) -> Polynomial:
        return self.of_form(self._translation.form(term))

    def of_form(self, whole: Form) -> Polynomial:
        polynomial: Polynomial = {}
        stack = [(0, whole)]
        while stack:
            monomial, form = stack.pop()
            self.arithmetic.spend(len(form) * self._length)
            require_room(self.arithmetic, (len(polynomial) + len(stack) + len(form)) * self._length)
            for key, part in form.items():
                place = len(self.variables) - (key & RANK_MASK)
                product = self._bounded(monomial + self._power(place, key >> RANK_BITS))
                if isinstance(part, int):
                    polynomial[product] = part
                else:
                    stack.append((product, part))
        return polynomial

    def _power(self, place: int, exponent: int) -> int:
        if place == len(self.variables):
            return 0
        return (exponent << self._shift) - (exponent << place * self._width)

    def _bounded(self, monomial: int) -> int:
        if self.degree(monomial) >> self._width - 1:
            raise LimitError("a degree has grown far past those of the statement")
        return monomial

    def degree(self, monomial: int) -> int:
        return -(-monomial >> self._shift)

    def exponents(self, monomial: int) -> dict[int, int]:
        """The exponents that are not zero, by the variable's place."""
        packed, found = -monomial & ((1 << self._shift) - 1), {}
        while packed:
            place = (packed.bit_length() - 1) // self._width
            found[place] = packed >> place * self._width
            packed -= found[place] << place * self._width
        return dict(reversed(found.items()))

    def support(self, polynomial: Polynomial) -> int:
        packed = 0
        for monomial in polynomial:
            packed |= -monomial
        return sum(1 << place for place in self.exponents(-packed))

    def is_bare(self, polynomial: Polynomial) -> bool:
        return list(polynomial.values()) == [1]

    def divides(self, divisor: int, monomial: int) -> bool:
        return not (divisor - monomial) & self.borrows

    def lcm(self, left: int, right: int) -> int:
        has = self.exponents(left)
        self.arithmetic.spend(4 + len(has) * self._length)
        for place, exponent in self.exponents(right).items():
            left += self._power(place, max(exponent - has.get(place, 0), 0))
        return self._bounded(left)

    def weight(self, polynomial: Polynomial) -> int:
        """The number of terms, with long ones counted as several."""
        longest = max(map(int.bit_length, polynomial.values()), default=0)
        return len(polynomial) * (self._length + (longest >> 9))

    def combine(self, start: Polynomial, pairs: Sequence[tuple[Polynomial, Polynomial]]) -> Polynomial:
        """The start plus the products of the pairs."""
        total = dict(start)
        for left, right in pairs:
            self._bounded(max(left, default=0) + max(right, default=0))
            work = 1 + self.weight(right) * self.weight(left) // (len(left) * self._length or 1)
            for monomial, coefficient in left.items():
                self.arithmetic.spend(work)
                require_room(self.arithmetic, len(total) * self._length + work)
                for other, factor in right.items():
                    total[monomial + other] = total.get(monomial + other, 0) + coefficient * factor
        self.arithmetic.spend(len(total))
        return {monomial: coefficient for monomial, coefficient in total.items() if coefficient}

    def text(self, polynomial: Polynomial) -> str:
        self.arithmetic.spend(self.weight(polynomial))
        return polynomial_text((self.exponents(monomial).items(), c) for monomial, c in polynomial.items())

    def term(self, polynomial: Polynomial, variables: Sequence[Term] = ()) -> Term:
        """Highest monomials first."""
        self.arithmetic.spend(20 * self.weight(polynomial))
        bases = variables or self.variables
        return graph.polynomial(
            (((bases[place], exponent) for place, exponent in self.exponents(monomial).items()), coefficient)
            for monomial, coefficient in self.rank(polynomial)
        )

    def rank(self, polynomial: Polynomial) -> tuple[tuple[int, int], ...]:
        """With natural coefficients, a well-order that sums and products respect."""
        return tuple(sorted(polynomial.items(), reverse=True))

    def size(self, polynomial: Polynomial) -> int:
        return sum(self.degree(monomial) + count.bit_length() for monomial, count in polynomial.items())

    # Rewriting without subtraction. A context is a factor and an addend.

    def surround(self, factor: Polynomial, middle: Polynomial, addend: Polynomial) -> Polynomial:
        return self.combine(addend, [(factor, middle)])

    def match(self, pattern: Polynomial, polynomial: Polynomial) -> tuple[Polynomial, Polynomial] | None:
        """A context with as many copies of the pattern as one pass finds."""
        lead, borrows = max(pattern), self.borrows
        self.arithmetic.spend(1 + len(pattern) + len(polynomial))
        if not (multiples := [monomial for monomial in polynomial if not (lead - monomial) & borrows]):
            return None
        rest, factor = dict(polynomial), {}
        for monomial in sorted(multiples, reverse=True):
            shift = monomial - lead
            self.arithmetic.spend(len(pattern) * self._length)
            if copies := min(rest.get(part + shift, 0) // count for part, count in pattern.items()):
                factor[shift] = copies
                for part, count in pattern.items():
                    rest[part + shift] -= copies * count
        return (factor, {monomial: count for monomial, count in rest.items() if count}) if factor else None

    def overlaps(self, first: Polynomial, second: Polynomial) -> Iterator[tuple[Any, Any]]:
        """The least contexts in which the two share a monomial and become one polynomial."""
        shifts = set()
        for one, other in itertools.product(first, second):
            common = self.lcm(one, other)
            if (common - one, common - other) not in shifts:
                shifts.add((common - one, common - other))
                factors = {common - one: 1}, {common - other: 1}
                left, right = self.surround(factors[0], first, {}), self.surround(factors[1], second, {})
                yield (factors[0], _excess(right, left)), (factors[1], _excess(left, right))


class FreeWords:
    """A word is a string with one character for each letter. A context is a prefix and a suffix."""

    def __init__(self, variables: Sequence[Term], arithmetic: Arithmetic) -> None:
        self.variables = variables
        self.arithmetic = arithmetic
        self._words = Words(variables, arithmetic)

    def value(self, term: Term) -> str:
        runs = self._words.form(term)
        limits.require("terms", sum(exponent for _, exponent in runs), "the length of a word")
        return "".join(chr(place) * exponent for place, exponent in runs)

    def text(self, word: str) -> str:
        self.arithmetic.spend(len(word))
        return polynomial_text([(runs_of(word), 1)])

    def term(self, word: str, variables: Sequence[Term] = ()) -> Term:
        self.arithmetic.spend(len(word))
        return word_term(runs_of(word), variables or self.variables)

    def rank(self, word: str) -> tuple[int, str]:
        return len(word), word

    def support(self, word: str) -> int:
        return sum(1 << ord(letter) for letter in set(word))

    def is_bare(self, word: str) -> bool:
        return True

    def size(self, word: str) -> int:
        return len(word)

    def weight(self, word: str) -> int:
        return 1 + (len(word) >> 4)

    def surround(self, prefix: str, middle: str, suffix: str) -> str:
        return prefix + middle + suffix

    def match(self, pattern: str, word: str) -> tuple[str, str] | None:
        self.arithmetic.spend(self.weight(word))
        prefix, found, suffix = word.partition(pattern)
        return (prefix, suffix) if found else None

    def overlaps(self, first: str, second: str) -> Iterator[tuple[Any, Any]]:
        """The contexts in which the end of one is the start of the other. Neither holds the other."""
        for length in range(1, min(len(first), len(second))):
            self.arithmetic.spend(1 + (length >> 6))
            if first.endswith(second[:length]):
                yield ("", second[length:]), (first[:-length], "")
            if first != second and second.endswith(first[:length]):
                yield (second[:-length], ""), ("", first[length:])


def runs_of(word: str) -> list[tuple[int, int]]:
    """The place of each letter, and how often it repeats."""
    return [(ord(letter), len(list(run))) for letter, run in itertools.groupby(word)]


def word_term(runs: Iterable[tuple[int, int]], letters: Sequence[Term]) -> Term:
    return graph.polynomial([(((letters[place], exponent) for place, exponent in runs), 1)])


def degree_bits(subterms: Sequence[Term]) -> int:
    """Enough bits for the degree of each of these terms, whose arguments come first."""
    degrees: dict[Term, int] = {}
    for term in subterms:
        args = [degrees[arg] for arg in term.args]
        if term.op == graph.POWER:
            degrees[term] = args[0] * abs(term.value)
            limits.require("exponent_bits", degrees[term].bit_length(), "a degree")
        else:
            degrees[term] = sum(args) if term.op == graph.PRODUCT else max([1, *args])
    return max(degrees.values(), default=1).bit_length()


def require_room(arithmetic: Arithmetic, terms: int) -> None:
    """Call with the size of a value while it grows."""
    if 2 * terms > arithmetic.room_left:
        raise limits.exceeded("result_bytes", "the memory for this search")


def _excess(left: Polynomial, right: Polynomial) -> Polynomial:
    return {m: count - right.get(m, 0) for m, count in left.items() if count > right.get(m, 0)}
