"""Lowest terms for a text, with the conditions under which the text has a value."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from fracalg.fractions.conditions import nonzero_factors
from fracalg.rings import GF, ZZ
from fracalg.rings.factorization import merged
from fracalg.rings.text import evaluate
from fracalg.terms import Term, graph, parse_expression
from fracalg.terms.tokens import natural_order


@dataclass(frozen=True)
class Simplified:
    """`value` equals the text wherever all `conditions` are non-zero.

    They are irreducible polynomials, but for the `unfactored` many that would have taken too long to split.
    """

    value: Any
    conditions: tuple[Any, ...]
    unfactored: int = 0

    def __str__(self) -> str:
        provisos = " and ".join(f"{condition} != 0" for condition in self.conditions)
        return f"{self.value}, if {provisos}" if provisos else str(self.value)


def simplify(text: str | Term, characteristic: int = 0) -> Simplified:
    """Read an expression in any variables. A divisor gives conditions even if it cancels."""
    root = text if isinstance(text, Term) else parse_expression(text)
    names = sorted(graph.variable_names([root]), key=natural_order)
    ground = GF(characteristic) if characteristic else ZZ
    field = (ground[names] if names else ground).fraction_field()
    divisors: list[Any] = []
    value = field.wrap(evaluate(field, root, divisors))
    # Whatever stands below a divisor's own bar was a divisor further in.
    factors, _, unfactored = nonzero_factors(divisors if names else [])
    return Simplified(value, tuple(factor for factor, _ in merged((f, 1) for f in factors)), unfactored)
