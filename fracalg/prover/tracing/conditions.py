"""The conditions under which the divisions of a traced function are defined."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from fracalg.prover.decide import decide_within
from fracalg.prover.tracing.paths import Path, with_quotients
from fracalg.terms import Statement, Term, graph

TRUE = graph.equal(graph.number(1), graph.number(1))


def division_statement(path: Path[Any], given: Sequence[Term], over: str | int) -> Statement:
    """A statement that says nothing, but writes the division at which the path ends.

    Its conditions are those of the division. It is vacuous if the divisor is zero whenever it is reached.
    """
    assert path.undefined is not None
    defined = replace(path, steps=path.steps[:-1], quotients=(*path.quotients, path.undefined))
    return defined.statement(TRUE, given, over, "division")


def distinct_conditions(conditions: Iterable[Term], over: str | int) -> tuple[Term, ...]:
    """One of each associate class, from conditions that different statements gave."""
    found = tuple(dict.fromkeys(conditions))
    if len(found) < 2:
        return found
    inverses = [graph.power(condition, -1) for condition in found]
    result = decide_within(with_quotients(Statement(TRUE, (), over), inverses))
    return result.conditions if result else found
