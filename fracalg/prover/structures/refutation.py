"""Looks for a contradiction among a statement's premises, one case of its `or`s at a time.

No other split is needed: equations in these structures imply `a = b or c = d` only if they imply one.
"""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Generator, Sequence
from typing import Any

from fracalg.kernel.horner import Arithmetic
from fracalg.kernel.translation import must_be_variable, numbered_subterms
from fracalg.prover import inference
from fracalg.prover.inference import Fact
from fracalg.prover.structures.completion import Completion
from fracalg.prover.structures.free import FreePolynomials, FreeWords, degree_bits
from fracalg.prover.structures.groebner import Groebner
from fracalg.prover.structures.rewriting import Rewriting
from fracalg.terms import graph
from fracalg.terms.graph import AND, EQUAL, OR, UNEQUAL, Term
from fracalg.terms.statement import Statement

_Case = tuple[Completion, list[Fact]]


class ConsistentError(Exception):
    """The premises all hold in the structure that these complete rules present."""

    def __init__(self, rules: Completion) -> None:
        self.rules = rules


def no_rules(
    over: str | int, variables: Sequence[Term], arithmetic: Arithmetic, bits: int, shortcuts: bool = True
) -> Completion:
    """`bits` hold any degree of the terms that will be given."""
    if over == "monoid":
        return Rewriting(FreeWords(variables, arithmetic))
    free = FreePolynomials(variables, arithmetic, bits)
    return Rewriting(free) if over == "semiring" else Groebner(free, shortcuts)


class Refutation:
    def __init__(self, statement: Statement, arithmetic: Arithmetic) -> None:
        self.statement = statement
        self.arithmetic = arithmetic
        self.numbers = {term: number for number, term in enumerate(numbered_subterms(statement))}
        self.variables = [term for term in self.numbers if must_be_variable(term)]
        self.start = no_rules(statement.over, self.variables, arithmetic, degree_bits(statement.subterms))
        counts = Counter(term.value for term in self.variables if term.op == graph.CALL)
        self.calls = [term for term in self.variables if term.op == graph.CALL and counts[term.value] > 1]

    def run(self, with_goal: bool = True) -> Fact:
        """The contradiction. Raises ConsistentError if there is none."""
        rules, statement = self.start, self.statement
        facts = [
            rules.formula(term, ("hypothesis", number)) for number, term in enumerate(statement.hypotheses)
        ]
        facts += [rules.formula(graph.opposite(statement.goal), ("goal",))] if with_goal else []
        for term in self.variables:
            if term.op == graph.QUOTIENT:
                cleared = graph.equal(graph.multiply(term, term.args[1]), term.args[0])
                facts.append(rules.formula(cleared, ("definition", term)))
        stack = [self._explore(rules, facts)]
        contradiction: Any = None
        while stack:
            try:
                case = stack[-1].send(contradiction)
            except StopIteration as finished:
                stack.pop()
                contradiction = finished.value
            else:
                stack.append(self._explore(*case))
                contradiction = None
        assert isinstance(contradiction, Fact)
        return contradiction

    def write(self, contradiction: Fact) -> dict[str, Any]:
        """The proof, as it stands in a certificate."""
        variables = [self.numbers[term] for term in self.variables]
        return {"variables": variables, "steps": inference.write(contradiction, self.numbers)}

    def _explore(self, rules: Completion, facts: list[Fact]) -> Generator[_Case, Fact, Fact]:
        known = self._by_kind(facts)
        if known[EQUAL]:
            # A case that adds no equation shares its rules, and so the work on them, with its siblings.
            rules = rules.copy()
            rules.equations += reversed(known[EQUAL])
        if contradiction := self._contradiction(rules, known[UNEQUAL], complete=not known[OR]):
            return contradiction
        if not known[OR]:
            raise ConsistentError(rules)
        disjunction, *others = sorted(known[OR], key=lambda fact: len(fact.body.args))
        closed = []
        for number, formula in enumerate(disjunction.body.args):
            option = inference.supposed(rules.formula(formula, ("option", disjunction, number)))
            contradiction = yield rules, [option, *known[UNEQUAL], *others]
            if option not in contradiction.needs:
                return contradiction
            rules.hold(20 + len(contradiction.needs))
            closed.append((option, contradiction))
        return inference.cases(disjunction, closed)

    def _by_kind(self, facts: list[Fact]) -> dict[str, list[Fact]]:
        known: dict[str, list[Fact]] = {EQUAL: [], UNEQUAL: [], OR: []}
        stack = facts[::-1]
        while stack:
            fact = stack.pop()
            self.arithmetic.spend(10)
            if fact.kind == AND:
                parts = enumerate(fact.body.args)
                stack += [self.start.formula(part, ("part", fact, n), [fact]) for n, part in parts][::-1]
            else:
                known[fact.kind].append(fact)
        return known

    def _contradiction(self, rules: Completion, differences: list[Fact], complete: bool) -> Fact | None:
        """Unless `complete`, no overlap is resolved. The differences are left reduced."""
        for count in itertools.count(1):
            for place, fact in enumerate(differences):
                differences[place] = fact if rules.is_trivial(fact) else rules.reduced(fact)
                if rules.is_trivial(differences[place]):
                    return differences[place]
            if count.bit_count() == 1 and not rules.equations:
                self._identify_calls(rules)
            if not (complete or rules.equations):
                break
            if not rules.advance() and not self._identify_calls(rules):
                break
        return None

    def _identify_calls(self, rules: Completion) -> bool:
        """Equate the applications of a function to equal arguments. False if that is nothing new."""

        def normal(term: Term) -> Any:
            return rules.free.rank(rules.normal(rules.free.value(term)))

        firsts: dict[tuple[Any, ...], Term] = {}
        for call in self.calls:
            first = firsts.setdefault((call.value, *map(normal, call.args)), call)
            if first is not call and normal(first) != normal(call):
                equations = [rules.equality(*pair) for pair in zip(first.args, call.args, strict=True)]
                step = ("congruence", first, call, equations)
                rules.equations.append(rules.formula(graph.equal(first, call), step, equations))
        return bool(rules.equations)
