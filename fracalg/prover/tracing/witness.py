"""Follows a counterexample through the paths of a function."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from fracalg.prover.tracing.paths import Path
from fracalg.prover.tracing.run import ZERO
from fracalg.terms import Term, graph

if TYPE_CHECKING:
    from fracalg.prover.counterexample import Counterexample


def value_at(counterexample: Counterexample, term: Term) -> Any:
    """A variable that the refuted statement does not mention may have any value, and gets 0."""
    free = {graph.variable(name): ZERO for name in graph.variable_names([term]) if name not in counterexample}
    return counterexample.evaluate(graph.substitute(term, free))


def takes(counterexample: Counterexample, path: Path[Any]) -> bool:
    return all(value_at(counterexample, fact) for fact in path.facts)


def describe(path: Path[Any]) -> list[str]:
    """The decisions of a path, each with its place."""
    return [
        f"in {step.stage}: " * bool(step.stage) + f"{step.text} ({step.place})"
        for step in path.steps
        if step.is_shown
    ]
