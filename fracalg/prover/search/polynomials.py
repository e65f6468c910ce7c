"""FLINT's polynomials, with a check of size and time before each call that could be long or abort."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import flint

from fracalg import limits
from fracalg._division import trial_quotient
from fracalg._factoring import flint_factor
from fracalg.prover.budget import Budget
from fracalg.terms import graph
from fracalg.terms.graph import Term

Polynomial = Any

_SMALL_PRODUCT = 2_000
_MANY_VARIABLES = 40
_COST_OF_A_BIT = 200
# FLINT factors densely, so memory grows with the degree.
_LARGEST_FACTORED_DEGREE = 2_000


class Factor(NamedTuple):
    """A factor in canonical form; its text identifies it."""

    text: str
    body: Polynomial
    exponent: int


class Polynomials:
    """Polynomials in v1..vn over the integers or modulo a prime. Variables are numbered from 0."""

    def __init__(self, count: int, characteristic: int, budget: Budget) -> None:
        self.count = max(count, 1)
        self.characteristic = characteristic
        self.budget = budget
        limits.require("result_bytes", self.count**2, "the memory for so many variables")
        self.context = self._context(range(self.count))
        self.variables = self.context.gens()
        self.zero, self.one = self.constant(0), self.constant(1)
        self._factorisations: dict[str, tuple[int, list[Factor]]] = {}

    def _context(self, variables: Iterable[int]) -> Any:
        names = tuple(f"v{number + 1}" for number in variables)
        if not self.characteristic:
            return flint.fmpz_mpoly_ctx.get(names, "lex")
        kind = flint.nmod_mpoly_ctx if self.characteristic < 2**62 else flint.fmpz_mod_mpoly_ctx
        return kind.get(names, modulus=self.characteristic)

    def constant(self, value: int) -> Polynomial:
        self._foresee_coefficients(value.bit_length())
        return self.context.constant(value % self.characteristic if self.characteristic else value)

    def add(self, addends: Sequence[Polynomial]) -> Polynomial:
        self._allow(sum(map(len, addends)), 0, 0)
        while len(addends) > 1:
            addends = [*(a + b for a, b in zip(addends[::2], addends[1::2], strict=False))] + (
                [addends[-1]] if len(addends) % 2 else []
            )
        return addends[0]

    def multiply(self, left: Polynomial, right: Polynomial) -> Polynomial:
        work = len(left) * len(right)
        if work > _SMALL_PRODUCT or (work and self._leading_bits(left) > 1000):
            dense = math.prod(int(a + b + 1) for a, b in zip(left.degrees(), right.degrees(), strict=True))
            self._allow(min(work, dense), self._leading_bits(left) + self._leading_bits(right), work)
        return left * right

    def product(self, factors: Iterable[Polynomial]) -> Polynomial:
        result = self.one
        for factor in factors:
            result = self.multiply(result, factor)
        return result

    def power(self, base: Polynomial, exponent: int) -> Polynomial:
        if exponent < 2 or base.is_zero():
            return base if exponent else self.one
        if 0 < self.characteristic <= exponent and len(base) > 1:
            return self.product(self._powers_by_digits(base, exponent))
        norm = 1 if self.characteristic else int(sum(map(abs, base.coeffs())))
        terms = passes = 1
        if len(base) > 1:
            # Modulo a prime, FLINT multiplies by the base again and again.
            passes = exponent if self.characteristic else 1
            limits.require("terms", exponent, "the size of this power")
            dense = math.prod(int(degree) * exponent + 1 for degree in base.degrees())
            terms = min(dense, math.comb(exponent + len(base) - 1, min(exponent, len(base) - 1, 200)))
        self._allow(terms, (norm - 1).bit_length() * exponent, passes * terms * len(base))
        return base**exponent

    def _powers_by_digits(self, base: Polynomial, exponent: int) -> Iterator[Polynomial]:
        """Modulo a prime p, (a + b)^p = a^p + b^p."""
        place = 1
        while exponent:
            exponent, digit = divmod(exponent, self.characteristic)
            yield self.power(base, digit).inflate([place] * self.count)
            place *= self.characteristic

    def bytes_of(self, polynomial: Polynomial) -> int:
        """An estimate from the coefficient of the middle term, which is seldom among the shortest."""
        bits = int(polynomial.coefficient(len(polynomial) // 2)).bit_length()
        return len(polynomial) * (self.count + 16 + bits // 8)

    def _leading_bits(self, polynomial: Polynomial) -> int:
        return 0 if self.characteristic else int(polynomial.leading_coefficient().bit_length())

    def _allow(self, terms: int, bits: int, work: int) -> None:
        limits.require("terms", terms, "the size of a polynomial")
        limits.require("integer_bits", bits, "the size of a coefficient")
        self._foresee_coefficients(bits)
        bits += self.characteristic.bit_length()
        limits.require("result_bytes", terms * (self.count + 16 + bits // 8), "the memory for a polynomial")
        self.budget.allow(max(work, terms) * (1 + bits // 128 + self.count // 32))

    def _foresee_coefficients(self, bits: int) -> None:
        """The estimates see only leading coefficients, and a long one may stand anywhere."""
        self.budget.foresee(bits * _COST_OF_A_BIT)

    def expand(self, term: Term, args: Sequence[Polynomial]) -> Polynomial:
        """The polynomial of a number, sum, negation, product or natural power, from its arguments'."""
        self.budget.allow()
        if term.op == graph.NUMBER:
            return self.constant(term.value)
        if term.op == graph.SUM:
            return self.add(args)
        if term.op == graph.NEGATION:
            return -args[0]
        return self.product(args) if term.op == graph.PRODUCT else self.power(args[0], term.value)

    def to_term(self, polynomial: Polynomial, variables: Sequence[Term]) -> Term:
        """Modulo p, with the coefficients of least magnitude."""
        p = self.characteristic
        return graph.polynomial(
            (zip(variables, map(int, exponents), strict=False), c - p if p and c > p // 2 else c)
            for exponents, c in zip(polynomial.monoms(), map(int, polynomial.coeffs()), strict=True)
        )

    def factor(self, polynomial: Polynomial) -> tuple[int, list[Factor]]:
        """The constant and the factors of a non-zero polynomial; irreducible unless the degree is huge."""
        if polynomial.is_constant():
            return int(polynomial.leading_coefficient()), []
        text = str(polynomial)
        if text not in self._factorisations:
            if not self.can_factor(polynomial):
                constant, found = self._split_off_monomial(polynomial)
            else:
                self.allow_gcd(polynomial)
                constant, found = self._irreducible_factors(polynomial)
            factors = [Factor(str(body), body, int(exponent)) for body, exponent in found]
            factors.sort(key=lambda factor: (len(factor.body), factor.text))
            self._factorisations[text] = int(constant), factors
        return self._factorisations[text]

    @staticmethod
    def can_factor(polynomial: Polynomial) -> bool:
        return int(polynomial.total_degree()) <= _LARGEST_FACTORED_DEGREE

    def allow_gcd(self, polynomial: Polynomial) -> None:
        """Call before a gcd or a factorisation."""
        degree = int(polynomial.total_degree()) if len(polynomial) > 1 else 0
        limits.require("terms", degree, "the degree of a polynomial")
        lifts = 1 + min(self.count, _MANY_VARIABLES) // 4
        words = 1 + (self._leading_bits(polynomial) + self.characteristic.bit_length()) // 64
        self.budget.allow((len(polynomial) * 20 + degree * degree * lifts) * degree * words)

    def _irreducible_factors(self, polynomial: Polynomial) -> tuple[Any, list[tuple[Polynomial, int]]]:
        degrees = polynomial.degrees()
        if 1 in degrees:
            return self._factor_linear(
                polynomial, [x for d, x in zip(degrees, self.variables, strict=True) if d == 1]
            )
        if self.count <= _MANY_VARIABLES:
            return flint_factor(polynomial)
        # FLINT's time grows with the square of the number of variables, used or not.
        used = [number for number, degree in enumerate(degrees) if degree]
        back = dict(enumerate(used))
        small = polynomial.project_to_context(self._context(back), {old: new for new, old in back.items()})
        constant, found = flint_factor(small)
        return constant, [(body.project_to_context(self.context, back), power) for body, power in found]

    def _factor_linear(
        self, polynomial: Polynomial, linear: list[Polynomial]
    ) -> tuple[Any, list[tuple[Polynomial, int]]]:
        """a x + b is irreducible once gcd(a, b) is taken out, and most equations of a search are linear."""
        for x in linear:
            initial = polynomial // x
            if initial.is_constant():
                break
        common = self.one if initial.is_constant() else initial.gcd(polynomial % x)
        rest = polynomial if common.is_one() else polynomial / common
        scale = rest.leading_coefficient()
        if not self.characteristic:
            scale = rest.content() * (1 if scale > 0 else -1)
        constant, factors = self.factor(common)
        return scale * constant, [(rest / scale, 1), *((factor.body, factor.exponent) for factor in factors)]

    def _split_off_monomial(self, polynomial: Polynomial) -> tuple[Any, list[tuple[Polynomial, int]]]:
        monomial = polynomial.term_content()
        found = [(x, power) for x, power in zip(self.variables, monomial.degrees(), strict=True) if power]
        constant, rest = monomial.leading_coefficient(), polynomial / monomial
        if self.can_factor(rest):
            unit, factors = self.factor(rest)
            return constant * unit, [*found, *((factor.body, factor.exponent) for factor in factors)]
        return constant, [*found, (rest, 1)]

    def initial(self, polynomial: Polynomial, variable: int, degree: int) -> Polynomial:
        """The coefficient of the highest power of a variable."""
        return polynomial // self.variables[variable] ** degree

    def pseudo_divide(
        self, dividend: Polynomial, divisor: Polynomial, variable: int
    ) -> tuple[int, Polynomial, Polynomial]:
        """k, q and r of lower degree in the variable, with initial^k dividend = q divisor + r."""
        x, low = self.variables[variable], int(divisor.degrees()[variable])
        initial, tail = divmod(divisor, x**low)
        if tail.is_zero() and initial.is_one():
            return 0, dividend // divisor, dividend % divisor
        count, quotient = 0, self.zero
        while (degree := int(dividend.degrees()[variable])) >= low:
            limits.require("terms", (degree - low) // low, "the size of a quotient of polynomials")
            self.budget.allow(len(dividend) * len(initial))
            lead, rest = divmod(dividend, x**degree)
            part = self.exact_quotient(lead, initial)
            if part is None:
                count += 1
                part, rest, quotient = lead, self.multiply(rest, initial), self.multiply(quotient, initial)
            part = part * x ** (degree - low)
            quotient = quotient + part
            dividend = rest - self.multiply(part, tail)
        return count, quotient, dividend

    def bezout(self, first: Polynomial, second: Polynomial, variable: int) -> tuple[Polynomial, Polynomial]:
        """s and t for which s first + t second is an integer times their gcd. Both are in one variable."""
        dense = []
        for polynomial in (first, second):
            self.allow_gcd(polynomial)
            by_degree = {exponents[variable]: c for exponents, c in polynomial.terms()}
            dense.append(flint.fmpq_poly([by_degree.get(power, 0) for power in range(max(by_degree) + 1)]))
        _, s, t = dense[0].xgcd(dense[1])
        scale, x = s.denom().lcm(t.denom()), self.variables[variable]
        first, second = (
            self.add([self.zero, *(c * x**power for power, c in enumerate((part * scale).numer().coeffs()))])
            for part in (s, t)
        )
        return first, second

    def exact_quotient(self, dividend: Polynomial, divisor: Polynomial) -> Polynomial | None:
        if len(divisor) > 1:
            if dividend.total_degree() > _LARGEST_FACTORED_DEGREE:
                return None
            self.budget.allow(len(dividend) * len(divisor))
        return trial_quotient(dividend, divisor)
