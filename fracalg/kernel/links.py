"""Proofs in parts: one for each link of a goal, which may use instances of lemmas.

docs/trust.md says why this is sound.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from fracalg.errors import CertificateError, InputError
from fracalg.kernel.rules import GOAL, listed, pick, require
from fracalg.terms import graph
from fracalg.terms.graph import Term
from fracalg.terms.parser import Parser
from fracalg.terms.statement import Statement, carries_over
from fracalg.terms.theorem_file import parse_theorems

if TYPE_CHECKING:
    from fracalg.kernel.certificate import Theorem

_Spend = Callable[[int], None]
_Check = Callable[[Statement, Any, _Spend], "Theorem"]
# The premises that a proof needs, and the characteristics that it leaves out.
_Outcome = tuple[frozenset[Hashable], set[int]]

_WORK_TO_REBUILD = 20  # for each unit of a statement's size


class Links:
    """Makes the statement that each link must prove. Its premises all follow from the whole's."""

    def __init__(self, statement: Statement, lemmas: Sequence[Statement], spend: _Spend) -> None:
        self.statement = statement
        self.lemmas = lemmas
        self.spend = spend
        self.divisors = set(statement.divisors)
        self.parser = Parser(applications=True)
        self.parser.definitions.update(statement.definitions)

    def claim(self, goal: Term, link: Any) -> Statement:
        require(type(link) is dict, "a link must be a JSON object")
        whole = self.statement
        # Each new statement tests its characteristic for being prime.
        self.spend((whole.characteristic.bit_length() >> 3) ** 2)
        premises = [pick(whole.hypotheses, number, "hypothesis") for number in listed(link.get("hypotheses"))]
        try:
            premises += [self._instance(*listed(use, 2)) for use in listed(link.get("uses"))]
            nonzero = [self._expression(text) for text in listed(link.get("divisors"))]
            premises += [graph.unequal(divisor, graph.number(0)) for divisor in nonzero]
            claim = Statement(goal, tuple(premises), whole.over)
        except InputError as error:
            raise CertificateError(str(error)) from None
        self.spend(_WORK_TO_REBUILD * claim.size)
        require(self.divisors.issuperset([*nonzero, *claim.divisors]), "a divisor is not the statement's")
        general = [pick(claim.subterms, number, "subterm") for number in listed(link.get("general", []))]
        return _generalised(claim, general) if general else claim

    def _expression(self, text: Any) -> Term:
        require(type(text) is str, "an expression must be text")
        return self.parser.expression(text)

    def _instance(self, number: Any, arguments: Any) -> Term:
        """One of the lemma's hypotheses fails at these arguments, or its goal holds."""
        lemma = pick(self.lemmas, number, "earlier lemma")
        require(carries_over(lemma.over, self.statement.over), "the lemma is about other structures")
        require(type(arguments) is dict, "a lemma's arguments must be a JSON object")
        self.spend(_WORK_TO_REBUILD * lemma.size)
        at = lemma.at({name: self._expression(text) for name, text in arguments.items()})
        divisors = (at[divisor] for divisor in lemma.divisors)
        require(self.divisors.issuperset(divisors), "a divisor of the lemma is not the statement's")
        failures = [graph.opposite(graph.all_of(*map(at.__getitem__, lemma.hypotheses)))]
        return graph.any_of(*(failures if lemma.hypotheses else ()), at[lemma.goal])


def _generalised(claim: Statement, terms: Sequence[Term]) -> Statement:
    """The claim with a new variable for each of these terms. The claim is then one of its instances."""
    require(not any(term.is_formula for term in terms), "expected an expression, not a comparison")
    variables = dict(zip(terms, map(graph.variable, claim.unused_names("t")), strict=False))
    goal, *hypotheses = graph.substitute(
        graph.node(graph.AND, (claim.goal, *claim.hypotheses)), variables
    ).args
    return Statement(goal, tuple(hypotheses), claim.over)


def replay_links(statement: Statement, proof: dict[str, Any], spend: _Spend, check: _Check) -> _Outcome:
    """`check` is the checker of proofs in one part. A lemma may use those before it."""
    lemmas: list[Statement] = []
    left_out: list[set[int]] = []

    def whole(claim: Statement, part: Any) -> _Outcome:
        require(type(part) is dict and "links" not in part, "expected a proof in one part")
        theorem = check(claim, part, spend)
        needs = [*theorem.used_hypotheses, *([] if theorem.vacuous else [GOAL])]
        return frozenset(needs), set(theorem.excluded_characteristics)

    def in_parts(claim: Statement, parts: Any) -> _Outcome:
        links = Links(claim, lemmas, spend)
        needs: set[Hashable] = {GOAL}
        primes: set[int] = set()
        for goal, link in zip(claim.links, listed(parts, len(claim.links)), strict=True):
            used, excluded = whole(links.claim(goal, link), link.get("proof"))
            needs.update(number for place, number in enumerate(link["hypotheses"]) if place in used)
            needs -= {GOAL} - used
            primes |= excluded
            for place, (number, _) in enumerate(link["uses"], len(link["hypotheses"])):
                spend(len(left_out[number]))
                primes |= left_out[number] if place in used else set()
        require(claim.characteristic not in primes, "a lemma is not proved in this characteristic")
        return frozenset(needs), primes if claim.over == "field" else set()

    for lemma, part in _lemmas(proof):
        spend((lemma.characteristic.bit_length() >> 3) ** 2)  # for the test that it is prime
        outcome = in_parts(lemma, part["links"]) if "links" in part else whole(lemma, part)
        lemmas.append(lemma)
        left_out.append(outcome[1])
    return in_parts(statement, proof["links"])


def _lemmas(proof: dict[str, Any]) -> Iterator[tuple[Statement, dict[str, Any]]]:
    for entry in listed(proof.get("lemmas", [])):
        text, part = listed(entry, 2)
        require(type(text) is str and type(part) is dict, "a lemma is a theorem's text and its proof")
        try:
            (lemma,) = listed(parse_theorems(text, "a lemma"), 1)
        except InputError as error:
            raise CertificateError(str(error)) from None
        yield lemma, part
