"""A certificate that some paths cover all cases. It is pure logic, so it is built without a search."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from fracalg.kernel.translation import numbered_subterms
from fracalg.prover.certificates import certificate_of
from fracalg.prover.tracing.paths import fresh_names
from fracalg.prover.tracing.tree import quotients_in
from fracalg.terms import Statement, Term, graph


def coverage_certificate(paths: Sequence[Sequence[Term]], over: str | int, name: str) -> dict[str, Any]:
    """For the statement that all the facts of one of the paths hold. The kernel rejects it if one is missing.

    Each quotient becomes a variable: the statement holds whatever its value, and assumes no divisor non-zero.
    """
    facts = list(dict.fromkeys(fact for path in paths for fact in path))
    quotients = quotients_in(facts)
    variables = dict(
        zip(quotients, map(graph.variable, fresh_names("quotient", len(quotients), facts)), strict=True)
    )
    general = {fact: graph.substitute(fact, variables) for fact in facts}
    clauses = [[general[fact] for fact in path] for path in paths]
    statement = Statement(graph.any_of(*(graph.all_of(*clause) for clause in clauses)), (), over, name)
    sides = list(dict.fromkeys(side for fact in general.values() for side in fact.args))
    places = {term: place for place, term in enumerate(numbered_subterms(statement))}
    proof = {"variables": [places[side] for side in sides], "steps": _steps(clauses, sides)}
    return certificate_of(statement, proof)


def _steps(paths: Sequence[Sequence[Term]], sides: Sequence[Term]) -> list[list[Any]]:
    """Go through the leaves from left to right: suppose each equation, and on its right use its denial."""
    steps: list[list[Any]] = [["goal"]]
    names = {side: f"v{number}" for number, side in enumerate(sides, 1)}

    def step(*parts: Any) -> int:
        steps.append(list(parts))
        return len(steps) - 1

    def clash(known: int, denial: int, fact: Term) -> int:
        zero, nonzero = (known, denial) if fact.op == graph.EQUAL else (denial, known)
        return step("combine", nonzero, [["-1", zero]])

    known: list[int] = []
    for number, path in enumerate(paths):
        for fact in path[len(known) :]:
            known.append(step("suppose", graph.EQUAL, " - ".join(names[side] for side in fact.args)))
        denial = step("part", 0, number)
        if len(path) == 1:
            closed = clash(known[0], denial, path[0])
        else:
            options = [clash(known[at], step("option", denial, at), fact) for at, fact in enumerate(path)]
            closed = step("cases", denial, options)
        while known and steps[known[-1]][0] == "discharge":
            known.pop()
        if known:
            known[-1] = step("discharge", known[-1], closed)
    return steps
