"""A claim as the checker sees it: premises and a goal about a list of values, and why each premise holds."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from fracalg.kernel.translation import must_be_variable
from fracalg.prover.coq import data
from fracalg.prover.coq.scope import Scope
from fracalg.terms import graph
from fracalg.terms.graph import Term
from fracalg.terms.statement import Statement

_CONSTRUCTORS = {
    graph.SUM: "Add",
    graph.PRODUCT: "Mul",
    graph.EQUAL: "Equal",
    graph.UNEQUAL: "Unequal",
    graph.AND: "And",
    graph.OR: "Or",
}
_OPERATIONS = {"Num": "integer", "Add": "add", "Mul": "mul", "Pow": "power"}
_OPERATOR = re.compile(r"\((Num|Add|Mul|Pow) ")
_VARIABLE = re.compile(r"\(Var ([0-9]+)\)")


class Evidence(NamedTuple):
    """The Coq term `proof` shows that the conditions imply the conclusion."""

    proof: str
    conclusion: Term
    conditions: Sequence[Term] = ()


class Problem:
    """A `named` subterm is a variable of the checker. Values and premises are listed on demand."""

    def __init__(self, claim: Statement, scope: Scope, nonzero: Mapping[Term, str], named: Iterable[Term]):
        self.claim = claim
        self.scope = scope
        self.values: dict[Term, int] = {}
        self.premises: dict[str, int] = {}
        self.proofs: list[str] = []
        self._nonzero = nonzero
        self._quotients: dict[Term, tuple[str, str]] = {}
        self.named = {*named, *scope.lets, *filter(must_be_variable, claim.subterms)}
        for term in claim.subterms:
            # The kernel cancels a term against itself without expanding it, and so must the checker.
            if term.op == graph.CALL or (term.op in graph.RELATIONS and term.args[0] is term.args[1]):
                self.named.update(term.args)

    def variable(self, term: Term) -> str:
        return f"(Var {self.values.setdefault(term, len(self.values) + 1)})"

    def value(self, term: Term) -> str:
        """The Coq text for what a variable of the checker stands for."""
        if term not in self._quotients:
            return self.scope.text(term)
        return " / ".join(map(self._evaluated, self._quotients[term]))

    def _evaluated(self, expression: str) -> str:
        terms = list(self.values)
        text = _OPERATOR.sub(
            lambda found: f"(Fracalg.{_OPERATIONS[found[1]]} {self.scope.structure} ", expression
        )
        return _VARIABLE.sub(lambda found: f"({self.value(terms[int(found[1]) - 1])})", text)

    def name(self, term: Term, above: str, below: str) -> int:
        """The premise that makes the variable of this term a quotient of two expressions of the checker."""
        self._quotients[term] = above, below
        operands = " ".join([self.scope.structure, *map(self._evaluated, (above, below))])
        formula = f"(Equal (Mul {below} (Mul {self.variable(term)} {below})) (Mul {below} {above}))"
        return self._premise(formula, f"(Fracalg.named {operands})")

    def fermat(self, term: Term, hypothesis: str) -> int:
        variable = self.variable(term)
        formula = f"(Equal {data.raised(variable, self.claim.order)} {variable})"
        return self._premise(formula, f"({hypothesis} ({self.value(term)}))")

    def quote(self, root: Term) -> str:
        """An expression or a formula of the checker."""
        texts: dict[Term, str] = {}
        for term in graph.walk([root], lambda term: term not in self.named):
            is_named = term in self.named
            texts[term] = self.variable(term) if is_named else _node(term, [texts[arg] for arg in term.args])
        return texts[root]

    def given(self, evidence: Evidence) -> int:
        parts = [*evidence.conditions, evidence.conclusion]
        return self._premise(data.from_right("Implies", [*map(self.quote, parts)]), evidence.proof)

    def nonzero(self, divisor: Term) -> int:
        return self._premise(f"(Unequal {self.quote(divisor)} (Num 0))", self._nonzero[divisor])

    def definition(self, term: Term) -> int:
        """The premise that says what a named subterm is."""
        value, args = self.variable(term), [*map(self.quote, term.args)]
        divisor = graph.divisor_of(term)
        scope, unfolding = self.scope, self.scope.unfolding(term)
        if divisor is None:
            return self._premise(f"(Equal {value} {_node(term, args)})", unfolding)
        operands = [scope.structure, *map(scope.argument, [term, *term.args])]
        if term.op == graph.QUOTIENT:
            lemma, (numerator, denominator) = "quotient", args
        else:
            lemma, numerator, denominator = "reciprocal", "(Num 1)", data.raised(args[0], -term.value)
            operands.append(data.readable(-term.value))
        proof = f"(Fracalg.{lemma} {' '.join(operands)} {unfolding} {self._nonzero[divisor]})"
        return self._premise(f"(Equal (Mul {value} {denominator}) {numerator})", proof)

    def congruence(self, left: Term, right: Term) -> int:
        equations = [*map(graph.equal, left.args, right.args)]
        names = [self.scope.names.fresh(f"E{len(self.proofs)}_{place}") for place in range(len(equations))]
        binders = (f"({name} : {self.scope.text(equations[place])})" for place, name in enumerate(names))
        function = f"(Fracalg.same {self.scope.symbols[left.value, len(left.args)]})"
        applied = data.from_left("Fracalg.congruent", [function, *names])
        unfoldings = " ".join(map(self.scope.unfolding, (left, right)))
        proof = f"(fun {' '.join(binders)} => Fracalg.renamed {unfoldings} {applied})"
        return self.given(Evidence(proof, graph.equal(left, right), equations))

    def _premise(self, formula: str, proof: str) -> int:
        if formula not in self.premises:
            self.proofs.append(proof)
            self.premises[formula] = len(self.proofs)
        return self.premises[formula]


def _node(term: Term, args: Sequence[str]) -> str:
    if term.op == graph.NUMBER:
        return f"(Num {data.numeral(term.value)})"
    if term.op == graph.NEGATION:
        return f"(Opp {args[0]})"
    if term.op == graph.POWER:
        return data.raised(args[0], term.value)
    operator = _CONSTRUCTORS[term.op]
    if term.is_formula:
        return data.from_right(operator, args)
    return data.from_left(operator, [data.from_left(operator, run) for run in data.runs(args)])
