"""Between raw values and terms: evaluating a term in a domain, and building tidy terms to print."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from fracalg import _clock
from fracalg.errors import InputError, ParseError
from fracalg.rings.scalars import integer_exponent
from fracalg.terms import Term, fold, graph, parse_expression
from fracalg.terms.constants import require_room_for_powers
from fracalg.terms.evaluation import apply
from fracalg.terms.graph import ONE, ZERO
from fracalg.terms.printing import abbreviate


def evaluate(domain: Any, root: Term, divisors: list[Any] | None = None, names: Any = None) -> Any:
    """The raw value of a term in `names`, or else in the generators. `divisors` gets its divisors."""
    names = names or domain.generators()
    if root.op in graph.FORMULAS or root.op in graph.RELATIONS:
        raise InputError(f"{abbreviate(root)} has no value in {domain}")
    if root.args and not domain.characteristic:
        require_room_for_powers(graph.walk([root]))

    def visit(term: Term, args: list[Any]) -> Any:
        if term.op == graph.VARIABLE:
            if term.value not in names:
                known = f"its names are {', '.join(list(names)[:30])}" if names else "it has no names"
                raise InputError(f"{term.value} is not a name in {domain}: {known}")
            return names[term.value]
        if term.op == graph.POWER:
            integer_exponent(term.value)
        if divisors is not None and graph.divisor_of(term) is not None:
            divisors.append(args[-1])
        _clock.allow()
        return apply(domain, term, args)

    # A fold drops each value after its last use, and these can be large.
    return fold(root, visit)


def brief(domain: Any, raw: Any) -> str:
    """A value's text for a message."""
    return abbreviate(domain.to_term(raw), 60)


def product_term(factors: Iterable[Term]) -> Term:
    """A product without factors 1, inner products or inner signs."""
    negative = False
    kept: list[Term] = []
    for factor in factors:
        while factor.op == graph.NEGATION:
            negative, factor = not negative, factor.args[0]
        if factor is ZERO:
            return ZERO
        if factor is not ONE:
            kept += factor.args if factor.op == graph.PRODUCT else (factor,)
    return graph.negate(graph.multiply(*kept)) if negative else graph.multiply(*kept)


def sum_term(terms: Iterable[Term]) -> Term:
    kept = [part for term in terms for part in (term.args if term.op == graph.SUM else (term,))]
    return graph.add(*(term for term in kept if term is not ZERO))


def power_term(base: Term, exponent: int) -> Term:
    return ONE if exponent == 0 else base if exponent == 1 else graph.power(base, exponent)


def quotient_term(above: Term, below: Term) -> Term:
    if below is ONE:
        return above
    if above.op == graph.NEGATION:
        return graph.negate(graph.divide(above.args[0], below))
    return graph.divide(above, below)


def tidy_term(text: str, names: Iterable[str]) -> Term:
    """The term for a user's own text, such as 0 + -1*w. Text outside the grammar is shown as it is."""
    try:
        return fold(parse_expression(text, names), _tidy_node)
    except ParseError:
        return graph.variable(text if text.startswith("(") and text.count("(") == 1 else f"({text})")


def _tidy_node(term: Term, args: Sequence[Term]) -> Term:
    if term.op == graph.SUM:
        return sum_term(args)
    if term.op == graph.PRODUCT:
        return product_term(args)
    if term.op == graph.NEGATION:
        return product_term([graph.negate(args[0])])
    if term.op == graph.POWER:
        return power_term(args[0], term.value)
    if term.op == graph.QUOTIENT:
        return quotient_term(*args)
    return graph.node(term.op, tuple(args), term.value)
