"""What the polynomials of a proof mean: from subterms, and from a certificate's text, to forms."""

from __future__ import annotations

import re
from collections.abc import Sequence

from fracalg import limits
from fracalg.errors import CertificateError
from fracalg.kernel import horner
from fracalg.kernel.horner import Arithmetic, Form
from fracalg.terms import graph
from fracalg.terms.graph import Term
from fracalg.terms.integers import integer_from_text
from fracalg.terms.printing import abbreviate
from fracalg.terms.statement import Statement

_POWER = re.compile(r"v([1-9][0-9]{0,8})(?:\^([1-9][0-9]*))?")


def numbered_subterms(statement: Statement) -> list[Term]:
    """The subterms in the order by which a certificate numbers them, from 0."""
    if not statement.definitions:
        return statement.subterms
    return graph.walk([*statement.hypotheses, statement.goal, *statement.outer_definitions])


def must_be_variable(term: Term) -> bool:
    """Whether this node is no polynomial in its arguments."""
    return term.op in (graph.VARIABLE, graph.CALL) or graph.divisor_of(term) is not None


class Translation:
    """The variable v1 stands for the value of the first of `variables`, v2 for the second, and so on."""

    def __init__(self, variables: Sequence[Term], arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic
        self._count = len(variables)
        self._forms = {term: horner.variable(self._count - place) for place, term in enumerate(variables)}
        self._keys: dict[str, int] = {}

    def form(self, root: Term) -> Form:
        """The polynomial that has the value of an expression."""
        forms = self._forms
        if root not in forms:
            for term in graph.walk([root], lambda term: term not in forms):
                if term not in forms:
                    forms[term] = self.arithmetic.keep(self._expand(term))
        return forms[root]

    def difference(self, left: Term, right: Term) -> Form:
        return {} if left is right else self.arithmetic.subtract(self.form(left), self.form(right))

    def definition(self, term: Term) -> Form:
        """A polynomial that is zero by what the term means. This is where denominators are cleared."""
        arithmetic, value = self.arithmetic, self.form(term)
        if term.op == graph.QUOTIENT:
            numerator, divisor = map(self.form, term.args)
        elif term.op == graph.POWER and term.value < 0:
            numerator, divisor = (
                arithmetic.constant(1),
                arithmetic.power(self.form(term.args[0]), -term.value),
            )
        else:
            return arithmetic.subtract(value, self._expand(term))
        return arithmetic.subtract(arithmetic.multiply(value, divisor), numerator)

    def _expand(self, term: Term) -> Form:
        if must_be_variable(term) or term.is_formula:
            raise CertificateError(f"{abbreviate(term)} is no polynomial in the proof's variables")
        arithmetic, args = self.arithmetic, [self.form(arg) for arg in term.args]
        if term.op == graph.NUMBER:
            return arithmetic.constant(term.value)
        if term.op == graph.SUM:
            return arithmetic.add(args)
        if term.op == graph.NEGATION:
            return arithmetic.negate(args[0])
        if term.op == graph.PRODUCT:
            return arithmetic.product(args)
        if term.op == graph.POWER:
            return arithmetic.power(args[0], term.value)
        raise CertificateError(f"the operator {term.op!r} is unknown")

    def read(self, text: object) -> Form:
        """A polynomial written out, such as 3*v1^2*v4 - 5, with rising numbers in each monomial."""
        if not isinstance(text, str):
            raise CertificateError("a polynomial must be text")
        self.arithmetic.spend(len(text) >> 3)
        total: Form = {}
        for monomial in text.replace(" ", "").replace("-", "+-").removeprefix("+").split("+"):
            factors = monomial.removeprefix("-").split("*")
            if len(factors) > self.arithmetic.most_variables:
                raise limits.exceeded("monomial_variables", "the number of variables in a product")
            coefficient = 1
            if factors[0].isascii() and factors[0].isdecimal():
                coefficient = integer_from_text(factors.pop(0))
            node, rank = total, horner.RANK_MASK + 1
            for factor in factors:
                key = self._keys.get(factor) or self._key(factor)
                if key & horner.RANK_MASK >= rank:
                    raise CertificateError("the variables of a monomial must have rising numbers")
                node, rank = node.setdefault(key, {}), key & horner.RANK_MASK
            node[0] = node.get(0, 0) + (-coefficient if monomial[0] == "-" else coefficient)
        return self.arithmetic.normal(total)

    def _key(self, factor: str) -> int:
        found = _POWER.fullmatch(factor)
        if not found or int(found[1]) > self._count:
            raise CertificateError(f"{factor[:40]!r} is no power of one of the proof's variables")
        key = horner.power_key(self._count + 1 - int(found[1]), integer_from_text(found[2] or "1"))
        self._keys[factor] = key
        return key
