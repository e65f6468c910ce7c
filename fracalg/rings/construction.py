"""Chooses a base's polynomial ring: FLINT's where it has one, else the generic one of the right rung."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

from fracalg import limits
from fracalg.errors import InputError, OperandError
from fracalg.rings import generic_polynomials as generic
from fracalg.rings.base import IntegralDomain
from fracalg.rings.integers import ZZ
from fracalg.rings.ladder import Field, GCDDomain, UniqueFactorizationDomain
from fracalg.rings.polynomials import PolynomialRing
from fracalg.rings.prime_fields import PrimeField
from fracalg.terms.tokens import is_name, plain_name


def polynomial_ring(base: IntegralDomain[Any], names: str | Iterable[str]) -> PolynomialRing:
    checked = _checked_names(base, names)
    euclidean = isinstance(base, Field) and len(checked) == 1
    if base is ZZ or isinstance(base, PrimeField) or base is ZZ.fraction_field():
        from fracalg.rings.flint_polynomials import EuclideanFlintRing, FlintPolynomialRing

        return (EuclideanFlintRing if euclidean else FlintPolynomialRing)(base, checked)
    if euclidean:
        return generic.EuclideanPolynomials(base, checked)
    if isinstance(base, UniqueFactorizationDomain):
        return generic.FactorialPolynomials(base, checked)
    if isinstance(base, GCDDomain):
        return generic.GCDPolynomials(base, checked)
    return generic.GenericPolynomials(base, checked)


def _checked_names(base: IntegralDomain[Any], names: str | Iterable[str]) -> tuple[str, ...]:
    given = re.findall(r"[^\s,]+", names) if isinstance(names, str) else names
    listed = list(given) if isinstance(given, Iterable) else [given]
    if not all(isinstance(name, str) for name in listed):
        raise OperandError(f'name the variables in text, as in {base}["x, y"]')
    checked = tuple(map(plain_name, listed))
    if not checked:
        raise InputError(f'a polynomial ring needs a variable, as in {base}["x"]')
    # Every generator stores an exponent for every variable.
    limits.require(
        "result_bytes", 16 * len(checked) ** 2, f"the size of a ring with {len(checked):,} variables"
    )
    for name, count in Counter([*checked, *base.generators()]).items():
        if count > 1:
            raise InputError(f"the name {name} is used twice in this ring over {base}")
        if name in checked and not is_name(name):
            raise InputError(f"{name!r:.60} is not a name: use a letter, then letters, digits or _")
    return checked
