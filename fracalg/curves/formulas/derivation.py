"""Steps of a kernel proof. They form a graph, and only those that a conclusion needs are written out."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import Any

from fracalg.curves.formulas.polynomials import Polynomial
from fracalg.kernel.translation import numbered_subterms
from fracalg.terms import Statement, Term

_serials = itertools.count()


class Step:
    """A rule of the kernel with its arguments, in which steps, subterms and polynomials stand as themselves.

    `body` is the polynomial that the step shows to be zero, or not zero.
    """

    __slots__ = ("arguments", "body", "rule", "serial")

    def __init__(self, body: Polynomial, rule: str, *arguments: Any) -> None:
        self.body = body
        self.rule = rule
        self.arguments = list(arguments)
        self.serial = next(_serials)


def written(conclusion: Step, statement: Statement, variables: Sequence[Term]) -> dict[str, Any]:
    """The proof as a certificate holds it."""
    needed, waiting = {conclusion}, [conclusion.arguments]
    while waiting:
        for argument in waiting.pop():
            if type(argument) is list:
                waiting.append(argument)
            elif type(argument) is Step and argument not in needed:
                needed.add(argument)
                waiting.append(argument.arguments)
    steps = sorted(needed, key=lambda step: step.serial)
    places: dict[Term | Step, int] = {term: place for place, term in enumerate(numbered_subterms(statement))}
    places.update((step, place) for place, step in enumerate(steps))

    def plain(argument: Any) -> Any:
        if argument is None or type(argument) is int:
            return argument
        if type(argument) is list:
            return [plain(item) for item in argument]
        return places[argument] if type(argument) in (Step, Term) else str(argument)

    return {
        "variables": [places[term] for term in variables],
        "steps": [[step.rule, *plain(step.arguments)] for step in steps],
    }
