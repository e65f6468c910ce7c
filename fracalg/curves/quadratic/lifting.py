"""From a statement about coefficients modulo p to a far shorter one over GF(p^2) that implies it.

The variables re_u and im_u are the coefficients of u, so each is a combination of u and its conjugate. So is
each term made of them, in the sense of `Form`. Where code multiplies pairs rightly, the products of one value
with the conjugate of another cancel. A comparison in which they do not is left out of the premises.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import cache, reduce
from typing import Any

from fracalg import _clock
from fracalg.curves.quadratic.pairs import Modulus
from fracalg.terms import Statement, Term, graph
from fracalg.terms.graph import AND, EQUAL, OR, UNEQUAL, ZERO
from fracalg.terms.statement import read_over

# Atoms with exponents of either sign. The atom k > 0 is a term over GF(p^2), and -k is its conjugate.
Monomial = tuple[tuple[int, int], ...]
# A sum of monomials with coefficients in GF(p^2). Its value lies in GF(p).
Form = dict[Monomial, Any]

GENERATOR = graph.variable("i")
PARTS = ("re_", "im_")
_TRUE = graph.all_of()
_MOST_MIXED = 16
_HIGHEST_POWER = 16


class Lifting:
    def __init__(self, field: Any) -> None:
        self.field, self.modulus = field, Modulus.of(field)
        self._atoms: list[Term] = [ZERO]
        self._numbers: dict[Term, int] = {}
        self._forms: dict[Term, Form | None] = {}
        # The statements of one function share nearly all their comparisons.
        self._difference = cache(self._find_difference)
        self._together = cache(self._solve)

    def statement(self, real: Statement) -> Statement:
        """A counterexample to the given statement would give one to this."""
        nonzero = [graph.unequal(divisor, ZERO) for divisor in real.divisors]
        premises = graph.node(AND, (*real.hypotheses, *nonzero, graph.opposite(real.goal)))
        definition = graph.equal(graph.power(GENERATOR, 2), self._number(self.field.gens[0] ** 2))
        *hypotheses, last = definition, *self._weakened(premises)
        return Statement(
            graph.opposite(last), tuple(hypotheses), read_over(self.field), "over the larger field"
        )

    def keeps(self, formula: Term) -> bool:
        """Whether each comparison in it has a form without mixed products, or is about a norm."""
        relations = (term for term in graph.walk([formula]) if term.op in graph.RELATIONS)
        forms = (self._difference(relation) for relation in relations)
        return all(form is not None and (len(form) == 1 or not any(map(_is_mixed, form))) for form in forms)

    # Formulas.

    def _weakened(self, junction: Term) -> list[Term]:
        """Parts whose `and`, or `or`, follows from this one."""
        parts = [t for t in graph.walk([junction], lambda t: t.op == junction.op) if t.op != junction.op]
        joint = EQUAL if junction.op == AND else UNEQUAL
        alike: dict[int, list[Term]] = {}
        for part in parts:
            if part.op == joint and (linear := self._linear(part)):
                alike.setdefault(linear[0], []).append(part)
        together = {
            part: both
            for group in alike.values()
            for part in group
            if (both := next(filter(None, (self._together(part, other) for other in group)), None))
        }
        weaker = dict.fromkeys(together.get(part) or self._alone(part) for part in parts)
        return [part for part in weaker if part is not _TRUE or junction.op == OR]

    def _solve(self, first: Term, second: Term) -> Term | None:
        """Two independent combinations of an atom and its conjugate are zero exactly at one value of it."""
        (atom, a, r), (_, b, s) = filter(None, map(self._linear, (first, second)))
        a_bar, b_bar = map(self._conjugate, (a, b))
        if not (determinant := a * b_bar - a_bar * b):
            return None
        return graph.node(first.op, (self._atoms[atom], self._number((a_bar * s - b_bar * r) / determinant)))

    def _alone(self, part: Term) -> Term:
        if part.op not in graph.RELATIONS:
            inner = self._weakened(part)
            if part.op == AND:
                return graph.all_of(*inner)
            return _TRUE if _TRUE in inner else graph.any_of(*inner)
        form = self._difference(part)
        if form is not None and len(form) < 2:
            # A value is zero exactly when its conjugate is.
            factors = {abs(atom) for monomial in form for atom, exponent in monomial if exponent > 0}
            product = graph.multiply(*map(self._atoms.__getitem__, sorted(factors))) if form else ZERO
            return graph.node(part.op, (product, ZERO))
        if part.op == UNEQUAL and (linear := self._linear(part)) and not linear[2]:
            return graph.unequal(self._atoms[linear[0]], ZERO)
        return _TRUE

    def _linear(self, relation: Term) -> tuple[int, Any, Any] | None:
        """The atom A, c and r, if the difference of the sides is c A, plus its conjugate, plus r."""
        form = self._difference(relation) or {}
        if any(map(_is_mixed, form)) or len(plain := list(filter(_is_plain, form))) != 1:
            return None
        return plain[0][0][0], form[plain[0]], form.get((), self.field(0))

    def _find_difference(self, relation: Term) -> Form | None:
        form = self._form(graph.subtract(*relation.args))
        return form and self._as_norm(self._short(form))

    # Expressions.

    def _form(self, root: Term) -> Form | None:
        forms = self._forms
        for term in graph.walk([root], lambda term: term not in forms):
            if term not in forms:
                _clock.allow()
                args = [form for arg in term.args if (form := forms[arg]) is not None]
                forms[term] = self._of_node(term, args) if len(args) == len(term.args) else None
        return forms[root]

    def _of_node(self, term: Term, args: list[Form]) -> Form | None:
        field = self.field
        if term.op == graph.NUMBER:
            return _total([((), field(term.value))])
        if term.op == graph.VARIABLE and term.value.startswith(PARTS):
            i, i_bar = field.gens[0], self._conjugate(field.gens[0])
            weight = (-i_bar if term.value.startswith(PARTS[0]) else field(1)) / (i - i_bar)
            return self._with_conjugate(graph.variable(term.value[3:]), weight)
        if term.op in (graph.SUM, graph.NEGATION):
            return _total((m, c if term.op == graph.SUM else -c) for form in args for m, c in form.items())
        if term.op in (graph.VARIABLE, graph.CALL) or abs(term.value or 0) > _HIGHEST_POWER:
            return None
        factors = list(map(self._short, args))
        if graph.divisor_of(term):
            if len(divisor := self._as_norm(factors[-1])) != 1:
                return None
            factors[-1] = {tuple((atom, -e) for atom, e in m): 1 / c for m, c in divisor.items()}
        if any(len(factor) > _MOST_MIXED for factor in factors):
            return None
        factors *= abs(term.value) if term.op == graph.POWER else 1
        return reduce(_product, factors or [_total([((), field(1))])])

    def _short(self, form: Form) -> Form:
        """Unless it has mixed products: the same value as one atom, its conjugate, and a constant."""
        if any(map(_is_mixed, form)) or not (plain := sorted(filter(_is_plain, form))):
            return form
        lead = form[plain[-1]]
        atom = graph.add(*(self._term(monomial, form[monomial] / lead) for monomial in reversed(plain)))
        return self._with_conjugate(atom, lead) | ({(): form[()]} if () in form else {})

    def _as_norm(self, form: Form) -> Form:
        """c (A + k) times its conjugate becomes one monomial."""
        atom = max((atom for monomial in form for atom, _ in monomial), default=0)
        norm, plain, mirrored = ((-atom, 1), (atom, 1)), ((atom, 1),), ((-atom, 1),)
        if (
            form.keys() == {norm, plain, mirrored, ()}
            and form[()] * form[norm] == form[plain] * form[mirrored]
        ):
            moved = self._atom(graph.add(self._atoms[atom], self._number(form[mirrored] / form[norm])))
            return {((-moved, 1), (moved, 1)): form[norm]}
        return form

    def _with_conjugate(self, term: Term, weight: Any) -> Form:
        atom = self._atom(term)
        return {((atom, 1),): weight, ((-atom, 1),): self._conjugate(weight)}

    def _atom(self, term: Term) -> int:
        if term not in self._numbers:
            self._numbers[term] = len(self._atoms)
            self._atoms.append(term)
        return self._numbers[term]

    def _term(self, monomial: Monomial, coefficient: Any) -> Term:
        atoms = self._atoms
        factors = [atoms[k] if exponent == 1 else graph.power(atoms[k], exponent) for k, exponent in monomial]
        return graph.multiply(*[self._number(coefficient)] * (coefficient != 1), *factors)

    def _number(self, value: Any) -> Term:
        digits = self.modulus.coefficients(value)
        return graph.polynomial(([(GENERATOR, k)], c) for k, c in enumerate(digits) if c)

    def _conjugate(self, value: Any) -> Any:
        re, im = self.modulus.coefficients(value)
        return self.field.wrap(self.field.from_coefficients([re + im * self.modulus.trace, -im]))


def _is_plain(monomial: Monomial) -> bool:
    return bool(monomial) and monomial[0][0] > 0


def _is_mixed(monomial: Monomial) -> bool:
    return bool(monomial) and monomial[0][0] < 0 < monomial[-1][0]


def _total(terms: Iterable[tuple[Monomial, Any]]) -> Form:
    total: Form = {}
    for monomial, coefficient in terms:
        total[monomial] = total[monomial] + coefficient if monomial in total else coefficient
    return {monomial: coefficient for monomial, coefficient in total.items() if coefficient}


def _product(a: Form, b: Form) -> Form:
    _clock.allow(100 * len(a) * len(b))
    return _total((_joined(m, n), c * d) for m, c in a.items() for n, d in b.items())


def _joined(first: Monomial, second: Monomial) -> Monomial:
    exponents = Counter(dict(first))
    exponents.update(dict(second))
    return tuple(sorted((atom, exponent) for atom, exponent in exponents.items() if exponent))
