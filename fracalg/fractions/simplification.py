"""Lowest terms for a text, with the conditions under which the text has a value."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from fracalg.rings import GF, ZZ
from fracalg.rings.factorization import merged
from fracalg.rings.text import evaluate_node
from fracalg.terms import Term, fold, graph, parse_expression
from fracalg.terms.constants import require_room_for_powers
from fracalg.terms.tokens import natural_order


@dataclass(frozen=True)
class Simplified:
    """`value` equals the text wherever all `conditions`, which are irreducible polynomials, are non-zero."""

    value: Any
    conditions: tuple[Any, ...]

    def __str__(self) -> str:
        provisos = " and ".join(f"{condition} != 0" for condition in self.conditions)
        return f"{self.value}, if {provisos}" if provisos else str(self.value)


def simplify(text: str | Term, characteristic: int = 0) -> Simplified:
    """Read an expression in any variables. A divisor gives conditions even if it cancels."""
    root = text if isinstance(text, Term) else parse_expression(text)
    names = sorted(graph.variable_names([root]), key=natural_order)
    if not characteristic:
        require_room_for_powers(graph.walk([root]))
    ground = GF(characteristic) if characteristic else ZZ
    field = (ground[names] if names else ground).fraction_field()
    divisors: dict[object, Any] = {}

    def visit(term: Term, args: list[Any]) -> Any:
        value = evaluate_node(field, field.generators(), term, args)
        if names and graph.divisor_of(term) is not None:
            # Whatever stands below the divisor's own bar was a divisor further in.
            for factor, _ in field.factored_parts(args[-1])[1]:
                divisors[tuple(factor.terms())] = factor
        return value

    value = field.wrap(fold(root, visit))
    primes = [(field.ring.wrap(p).canonical(), 1) for d in divisors.values() for p, _ in field.ring.factor(d)]
    return Simplified(value, tuple(prime for prime, _ in merged(primes)))
