"""Takes a proof apart into claims that each have one list of steps."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from fracalg.kernel.certificate import check_proof
from fracalg.kernel.links import Links
from fracalg.kernel.translation import numbered_subterms
from fracalg.terms import graph
from fracalg.terms.graph import Term
from fracalg.terms.integers import integer_from_text
from fracalg.terms.statement import Statement


class Exported(NamedTuple):
    """A theorem that is in the file under `name`. It states shared terms `by_equations`, or with `let`."""

    name: str
    statement: Statement
    excluded: tuple[int, ...]
    by_equations: bool

    @property
    def nonzero(self) -> list[Term]:
        """What it assumes to be non-zero, in order."""
        return list(dict.fromkeys([*map(graph.number, self.excluded), *self.statement.divisors]))


class Part(NamedTuple):
    """A claim with a proof in one part.

    `subterms` are in the order by which the proof numbers them.
    `sources` has, by number, the hypotheses of the claim that are instances of lemmas.
    """

    claim: Statement
    subterms: Sequence[Term]
    proof: dict[str, Any]
    sources: Mapping[int, tuple[Exported, dict[Term, Term]]]

    @property
    def excluded(self) -> list[int]:
        return sorted(set(map(integer_from_text, self.proof.get("excluded", []))))

    @property
    def covered(self) -> list[int]:
        """The primes that its steps may cancel."""
        return sorted({*self.excluded, *map(integer_from_text, self.proof.get("primes", {}))})


def parts_of(statement: Statement, proof: dict[str, Any], lemmas: Sequence[Exported]) -> list[Part]:
    """One part for each link. An instance that a link does not need is left out of its sources."""
    if "links" not in proof:
        return [Part(statement, numbered_subterms(statement), proof, {})]
    links = Links(statement, [lemma.statement for lemma in lemmas], lambda _: None)
    parts = []
    for goal, link in zip(statement.links, proof["links"], strict=True):
        general, claim, sources = links.claim(goal, link), links.claim(goal, {**link, "general": []}), {}
        used = check_proof(general, link["proof"]).used_hypotheses if link["uses"] else ()
        for place, (number, arguments) in enumerate(link["uses"], len(link["hypotheses"])):
            if place in used:
                values = {name: links.parser.expression(text) for name, text in arguments.items()}
                sources[place] = lemmas[number], lemmas[number].statement.at(values)
        parts.append(Part(claim, _instances(general, claim), link["proof"], sources))
    return parts


def _instances(general: Statement, claim: Statement) -> list[Term]:
    """What each subterm of a claim with variables in place of terms is in the claim itself."""
    instances = dict(zip(general.roots, claim.roots, strict=True))
    subterms = numbered_subterms(general)
    for term in reversed(subterms):
        instances.update(zip(term.args, instances[term].args, strict=False))
    return [instances[term] for term in subterms]


def excluded_by(parts: Sequence[Part]) -> tuple[int, ...]:
    """The characteristics that the parts, or the lemmas that they need, leave out."""
    primes = {prime for part in parts for prime in part.excluded}
    for part in parts:
        if part.claim.over == "field":
            primes.update(prime for lemma, _ in part.sources.values() for prime in lemma.excluded)
    return tuple(sorted(primes))
