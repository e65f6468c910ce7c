"""FLINT polynomials for terms, read as the kernel reads them: each quotient is a variable."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import flint

from fracalg import limits
from fracalg.errors import TimeLimitError
from fracalg.kernel.translation import must_be_variable
from fracalg.terms import Term, graph

Polynomial = Any

# FLINT cannot be interrupted. Below these sizes, one of its calls takes well under a second.
_SMALL = {"products": 200_000, "degree": 200, "bits": 20_000, "factored terms": 1_000, "factored bits": 100}

_allowance: ContextVar[tuple[float, bool]] = ContextVar("allowance", default=(math.inf, True))


class NeedsWorkerError(Exception):
    """The next step may take long, so it must run where it can be killed."""


@contextmanager
def allowing(seconds: float | None, *, large: bool) -> Iterator[None]:
    token = _allowance.set((math.inf if seconds is None else time.monotonic() + seconds, large))
    try:
        yield
    finally:
        _allowance.reset(token)


def seconds_left() -> float:
    left = _allowance.get()[0] - time.monotonic()
    if left <= 0:
        raise TimeLimitError("the time ran out")
    return left


def about_to(measure: str, size: int) -> None:
    if size > _SMALL[measure] and not _allowance.get()[1]:
        raise NeedsWorkerError


def multiply(left: Polynomial, right: Polynomial) -> Polynomial:
    products = len(left) * len(right)
    if products > 1000:
        seconds_left()
        about_to("products", products)
        limits.require("terms", products, "the size of a product of polynomials")
    return left * right


def pseudo_divide(
    dividend: Polynomial, divisor: Polynomial, variable: int, lead: Polynomial
) -> tuple[int, Polynomial, Polynomial]:
    """A small k, with q and r such that lead^k dividend = q divisor + r, r of lower degree than the divisor."""
    context = dividend.context()
    main, low = context.gen(variable), divisor.degrees()[variable]
    count, quotient, rest = 0, context.constant(0), dividend
    while (degree := rest.degrees()[variable]) >= low:
        top = rest // main**degree
        part, left_over = divmod(top, lead)
        if left_over:
            count, part, quotient, rest = count + 1, top, multiply(quotient, lead), multiply(rest, lead)
        part *= main ** (degree - low)
        quotient, rest = quotient + part, rest - multiply(part, divisor)
    return count, quotient, rest


def leading_coefficient(polynomial: Polynomial, variable: int) -> Polynomial:
    return polynomial // polynomial.context().gen(variable) ** polynomial.degrees()[variable]


def variables_in(polynomial: Polynomial) -> list[int]:
    return [index for index, degree in enumerate(polynomial.degrees()) if degree > 0]


def atoms(roots: Iterable[Term]) -> list[Term]:
    """The variables and the quotients, inner ones first."""
    return list(filter(must_be_variable, graph.walk(roots)))


class Ring:
    """Polynomials in the atoms, which print as a certificate's v1, v2, ... `size` leaves room for more."""

    def __init__(self, variables: Sequence[Term], size: int) -> None:
        self.context = flint.fmpz_mpoly_ctx.get(tuple(f"v{index + 1}" for index in range(size)), "lex")
        self.variables = list(variables)
        self.index = {term: index for index, term in enumerate(variables)}
        self._forms: dict[Term, Polynomial] = dict(zip(variables, self.context.gens(), strict=False))
        # Upper bounds on each form's degree and on the bits of the sum of its coefficients.
        self._bounds = dict.fromkeys(variables, (1, 0))

    def extended(self, variables: Iterable[Term]) -> Ring:
        ring = Ring(list(dict.fromkeys([*self.variables, *variables])), self.context.nvars())
        ring._forms.update(self._forms)
        ring._bounds.update(self._bounds)
        return ring

    def form(self, root: Term) -> Polynomial:
        """The polynomial of an expression; for a comparison, that of the difference of its sides."""
        forms = self._forms
        if root not in forms:
            for term in graph.walk([root], lambda term: term not in forms):
                if term not in forms:
                    self._bounds[term] = self._bound(term)
                    forms[term] = self._expand(term, [forms[arg] for arg in term.args])
        return forms[root]

    def quotient_parts(self, term: Term) -> tuple[Polynomial, Polynomial]:
        if term.op == graph.QUOTIENT:
            return self.form(term.args[0]), self.form(term.args[1])
        return self.context.constant(1), self.form(graph.power(term.args[0], -term.value))

    def to_term(self, polynomial: Polynomial) -> Term:
        return graph.polynomial(
            (zip(self.variables, map(int, exponents), strict=False), int(coefficient))
            for exponents, coefficient in polynomial.terms()
        )

    def _bound(self, term: Term) -> tuple[int, int]:
        if term.op == graph.NUMBER:
            degree, bits = 0, (term.value - 1).bit_length()
        else:
            degrees, sizes = zip(*[self._bounds[arg] for arg in term.args], strict=True)
            if term.op == graph.POWER:
                degree, bits = degrees[0] * term.value, sizes[0] * term.value
            elif term.op == graph.PRODUCT:
                degree, bits = sum(degrees), sum(sizes)
            else:
                degree, bits = max(degrees), max(sizes) + (len(sizes) - 1).bit_length()
        if max(degree, bits) > _SMALL["degree"]:
            about_to("degree", degree)
            about_to("bits", bits)
            limits.require("terms", degree, "the degree of a polynomial")
            limits.require("integer_bits", bits, "the size of a coefficient")
        return degree, bits

    def _expand(self, term: Term, args: list[Polynomial]) -> Polynomial:
        if term.op == graph.NUMBER:
            return self.context.constant(term.value)
        first, *others = args
        if term.op == graph.NEGATION:
            return -first
        if term.op == graph.SUM:
            return sum(others, first)
        if term.op in graph.RELATIONS:
            return first - others[0]
        if term.op == graph.POWER:
            if len(first) < 2 or term.value == 0:
                return first**term.value
            others = [first] * (term.value - 1)
        for other in others:
            first = multiply(first, other)
        return first
