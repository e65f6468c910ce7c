"""Python adds and multiplies two values at a time. This writes (a + b) + c as a + b + c, for the reader."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from fracalg.terms import Term, graph

# Longer chains stay nested, so that the time is linear.
_LONGEST = 32


def flattened(roots: Sequence[Term]) -> list[Term]:
    """A subterm that is used twice is kept whole."""
    order = graph.walk(roots)
    uses = Counter([*roots, *(arg for term in order for arg in term.args)])
    flat: dict[Term, Term] = {}
    for term in order:
        args = tuple(flat[arg] for arg in term.args)
        chains = term.op in (graph.SUM, graph.PRODUCT) and args[0].op == term.op
        if chains and uses[term.args[0]] == 1 and len(args[0].args) < _LONGEST:
            args = args[0].args + args[1:]
        flat[term] = graph.node(term.op, args, term.value)
    return [flat[root] for root in roots]
