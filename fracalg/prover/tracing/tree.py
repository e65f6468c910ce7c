"""A function's tree of decisions as one formula, which holds exactly where a good path is taken.

Proving it shows both that the good paths cover every input and that no input takes another.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from fracalg.prover.tracing.conditions import TRUE
from fracalg.prover.tracing.paths import Path, fresh_names
from fracalg.terms import Term, graph

FALSE = graph.opposite(TRUE)


def quotients_in(roots: Sequence[Term]) -> list[Term]:
    return [term for term in graph.walk(roots) if graph.divisor_of(term)]


def tree_formula(
    paths: Sequence[Path[Any]], good: Sequence[bool], written: Sequence[Term], reserved: Sequence[Term]
) -> Term:
    """`paths` are the leaves from left to right. `reserved` holds names that new variables must avoid.

    A written divisor is non-zero throughout a statement, which would hide the other paths. So a quotient
    that is not in `written` becomes a variable, which is tied to its value only where it is computed.
    """
    facts = [fact for path in paths for fact in path.facts]
    local = [quotient for quotient in quotients_in(facts) if quotient not in written]
    names = fresh_names("quotient", len(local), [*facts, *reserved])
    variables = {quotient: graph.variable(name) for quotient, name in zip(local, names, strict=True)}
    hoisted = set(written)
    subtrees: list[tuple[int, Term]] = []
    for path, is_good in zip(paths, good, strict=True):
        depth, formula = len(path.steps), TRUE if is_good else FALSE
        while subtrees and subtrees[-1][0] == depth:
            if_equal = subtrees.pop()[1]
            depth -= 1
            step = path.steps[depth]
            if step.quotient in hoisted:
                continue
            formula = _choice(graph.substitute(graph.opposite(step.fact), variables), if_equal, formula)
            if variables and formula is not TRUE:
                earlier = set(quotients_in(path.facts[:depth]))
                new = [
                    term for term in quotients_in([step.fact]) if term in variables and term not in earlier
                ]
                formula = _join(graph.OR, *(_is_not_its_value(term, variables) for term in new), formula)
        subtrees.append((depth, formula))
    ((_, formula),) = subtrees
    return formula


def _choice(test: Term, then: Term, otherwise: Term) -> Term:
    opposite = graph.opposite(test)
    if then is TRUE:
        return TRUE if otherwise is TRUE else _join(graph.OR, test, otherwise)
    if otherwise is TRUE:
        return _join(graph.OR, opposite, then)
    if then is FALSE:
        return _join(graph.AND, opposite, test if otherwise is FALSE else otherwise)
    if otherwise is FALSE:
        return _join(graph.AND, test, then)
    return graph.all_of(_join(graph.OR, opposite, then), _join(graph.OR, test, otherwise))


def _join(op: str, *formulas: Term) -> Term:
    parts = [part for formula in formulas for part in (formula.args if formula.op == op else [formula])]
    return (
        graph.all_of(*parts)
        if op == graph.AND
        else graph.any_of(*(part for part in parts if part is not FALSE))
    )


def _is_not_its_value(quotient: Term, variables: dict[Term, Term]) -> Term:
    if quotient.op == graph.QUOTIENT:
        numerator, denominator = quotient.args
    else:
        numerator, denominator = graph.number(1), graph.power(quotient.args[0], -quotient.value)
    return graph.substitute(graph.unequal(graph.multiply(quotient, denominator), numerator), variables)
