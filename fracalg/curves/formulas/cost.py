"""Counts field operations, as they are written."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from fracalg.terms import Term, graph
from fracalg.terms.integers import integer_to_text
from fracalg.terms.printing import abbreviate

_ORDER = ("I", "M", "S")


@dataclass(frozen=True)
class Cost:
    """Pairs of an operation and its count: I, M, S, add, a power such as ^3, a constant factor such as *a."""

    counts: tuple[tuple[str, int], ...]

    def __getitem__(self, operation: str) -> int:
        return dict(self.counts).get(operation, 0)

    def __str__(self) -> str:
        return " + ".join(f"{count}{operation}" for operation, count in self.counts) or "0M"


def count_operations(steps: Sequence[tuple[str, Term]], inputs: Iterable[str]) -> Cost:
    """Work on parameters and numbers alone is free, since it is done once for a curve."""
    counts: Counter[str] = Counter()
    varying = set(map(graph.variable, inputs))
    for name, expression in steps:
        order = graph.walk([expression])
        for term in order:
            if term.args:
                _mark(varying, term, not varying.isdisjoint(term.args))
        written = {expression: 1}
        for term in reversed(order):
            for arg in term.args:
                written[arg] = written.get(arg, 0) + written[term]
            if term.args and term in varying:
                for operation in _operations(term, varying):
                    counts[operation] += written[term]
                if term.op == graph.SUM:
                    counts["add"] -= written[term] * _subtractions(term, varying)
        _mark(varying, graph.variable(name), expression in varying)
    return Cost(tuple(sorted(counts.items(), key=lambda item: _rank(item[0]))))


def _mark(varying: set[Term], term: Term, varies: bool) -> None:
    if varies:
        varying.add(term)
    else:
        varying.discard(term)


def _operations(term: Term, varying: set[Term]) -> list[str]:
    if term.op == graph.NEGATION:
        return ["add"]
    if term.op == graph.SUM:
        moving = sum(arg in varying for arg in term.args)
        return ["add"] * (moving - (moving == len(term.args)))
    if term.op == graph.POWER:
        exponent = abs(term.value)
        raising = [] if exponent < 2 else ["S" if exponent == 2 else f"^{integer_to_text(exponent)}"]
        return ["I"] * (term.value < 0) + raising
    factors, inversions = term.args, []
    if term.op == graph.QUOTIENT:
        if factors[1] not in varying:
            return [f"/{_label(factors[1])}"]
        inversions = ["I"]
    constants = [f"*{_label(arg)}" for arg in factors if arg not in varying]
    return (
        inversions
        + ["M"] * (len(factors) - len(constants) - 1)
        + [name for name in constants if name != "*1"]
    )


def _subtractions(total: Term, varying: set[Term]) -> int:
    """The signs that cost nothing of their own: in a - b, and in -a + b, which is b - a."""
    signs = [arg for arg in total.args if arg.op == graph.NEGATION and arg in varying]
    return min(len(signs), len(total.args) - 1)


def _label(constant: Term) -> str:
    text = abbreviate(constant, 40)
    return f"({text})" if constant.args else text


def _rank(operation: str) -> tuple[int, int, str]:
    if operation in _ORDER:
        return _ORDER.index(operation), 0, ""
    if operation == "add":
        return 5, 0, ""
    if operation[0] == "^":
        return 3, len(operation), operation
    return (6, len(operation), operation) if operation[1].isdigit() else (4, 0, operation)
