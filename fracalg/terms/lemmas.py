"""Lets a statement use earlier theorems at given arguments."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from fracalg.errors import InputError
from fracalg.terms import graph
from fracalg.terms.graph import Term
from fracalg.terms.links import Using
from fracalg.terms.statement import Statement, Use, carries_over


def completed(use: Use, statement: Statement) -> Use:
    """The use with every argument: one that is left out is the statement's own of that name."""
    lemma, given = use.lemma, dict(use.arguments)
    if not carries_over(lemma.over, statement.over):
        raise InputError(
            f"theorem {lemma.name} is over {lemma.over}, so it cannot be used over {statement.over}"
        )
    variables = lemma.variables
    if len(given) < len(use.arguments):
        raise InputError(f"a variable of theorem {lemma.name} is given two values")
    if unknown := sorted(given.keys() - variables):
        known = ", ".join(variables[:20]) or "none"
        raise InputError(f"theorem {lemma.name} has no variable {unknown[0]}; it has {known}")
    values = statement.terms_by_name
    if missing := [name for name in variables if name not in given and name not in values]:
        raise InputError(f"give a value for {missing[0]}, as in {lemma.name}({missing[0]} = ...)")
    return replace(use, arguments=tuple((name, given.get(name) or values[name]) for name in variables))


def with_uses(statement: Statement, uses: Sequence[Use], using: Using) -> Statement:
    """What the used theorems divide by counts as written in the statement, so each gets a `let`."""
    instances: list[Term] = []
    for use in uses:
        instances += map(use.lemma.at(dict(use.arguments)).__getitem__, use.lemma.roots)
    # This refuses an argument that the structure lacks, and a name that would mean two things.
    formulas = [term if term.is_formula else graph.equal(term, term) for term in instances]
    joint = replace(statement, hypotheses=(*statement.hypotheses, *formulas), labels=())
    written = set(statement.divisors)
    inverses = (
        graph.divide(graph.number(1), divisor) for divisor in joint.divisors if divisor not in written
    )
    definitions = (*statement.definitions, *zip(joint.unused_names("inverse"), inverses, strict=False))
    return replace(statement, definitions=definitions, uses=tuple(uses), using=using)
