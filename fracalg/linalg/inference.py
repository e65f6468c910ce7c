"""Finds a domain for entries or equations that come without one."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from fracalg.errors import FracalgError, OperandError
from fracalg.linalg.rows import Domain, field_of
from fracalg.rings import ZZ, ZZ_I, parent_of
from fracalg.rings.conversion import common_domain, term_of
from fracalg.terms import graph, parse_expression
from fracalg.terms.tokens import natural_order


def joined_domain(values: Iterable[Any], domain: Domain, what: str) -> Domain:
    """One that holds `domain`, those values that have a domain, and SymPy's I if it occurs."""
    sympy, parents = sys.modules.get("sympy"), dict[Domain, None]()
    for value in values:
        is_complex = sympy and isinstance(value, sympy.Basic) and value.has(sympy.I)
        parents[ZZ_I if is_complex else parent_of(value) or domain] = None
    for parent in parents:
        if (joined := common_domain(domain, parent, fractions=True)) is None:
            raise OperandError(f"{what} mix values of {domain} and of {parent}")
        domain = joined
    return domain


def inferred_domain(entries: Iterable[Any]) -> Domain:
    """With texts or SymPy's expressions among them, the rational functions in all the names."""
    entries = [entry for entry in entries if type(entry) is not int]
    domain, terms = joined_domain(entries, ZZ, "the entries"), []
    for entry in entries:
        with suppress(FracalgError):  # the conversion will name the place
            if isinstance(entry, str):
                terms.append(parse_expression(entry, domain.generators()))
            elif not parent_of(entry):
                terms.append(term_of(entry, domain))
    names = sorted(set(graph.variable_names(terms)) - set(domain.generators()), key=natural_order)
    return field_of(domain.ground[[*domain.variables, *names]] if names else domain) if terms else domain
