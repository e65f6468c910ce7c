"""Implicit conversion, along canonical embeddings only, and explicit conversion, by names."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any

from gmpy2 import mpz

from fracalg.errors import OperandError
from fracalg.rings.base import IntegralDomain
from fracalg.rings.integers import ZZ
from fracalg.rings.reading import read
from fracalg.rings.scalars import exact_number, refuse_float
from fracalg.rings.sympy_bridge import term_from_sympy
from fracalg.rings.text import evaluate
from fracalg.terms import Term, graph

if TYPE_CHECKING:
    Domain = IntegralDomain[Any]


def locate(value: Any) -> tuple[Domain, Any] | None:
    """The domain in which a value lives and its raw value there; None for what is no exact value."""
    if type(value) is int:
        return ZZ, mpz(value)
    parent = getattr(value, "parent", None)
    if isinstance(parent, IntegralDomain) and hasattr(value, "raw"):
        return parent, value.raw
    number = exact_number(value)
    if number is None:
        return None
    if type(number) is mpz:
        return ZZ, number
    rationals = ZZ.fraction_field()
    return rationals, rationals.from_coprime(number.numerator, number.denominator)


def parent_of(value: Any) -> Domain | None:
    """The domain of an element; ZZ or QQ for other libraries' exact numbers; None for all else."""
    found = locate(value)
    return None if found is None else found[0]


def common_domain(first: Domain, second: Domain, *, fractions: bool = False) -> Domain | None:
    """The one of two domains that holds both; with `fractions`, else a fraction field of one that does."""
    if first.embedding(second):
        return first
    if second.embedding(first):
        return second
    return common_domain(first.fraction_field(), second.fraction_field()) if fractions else None


def unify(a: Any, b: Any, *, fractions: bool = False) -> tuple[Domain, Any, Any] | None:
    """A domain for two operands, and their raw values in it. None leaves the job to the other operand."""
    left, right = locate(a), locate(b)
    if left is None or right is None:
        refuse_float(a if left is None else b)
        return None
    domain = common_domain(left[0], right[0], fractions=fractions)
    if domain is None:
        raise OperandError(
            f"values of {left[0]} and of {right[0]} do not mix, as neither domain lies in the other: "
            "convert both by calling a domain that holds them, as in K(value)"
        )
    return domain, embed(domain, *left), embed(domain, *right)


def embed(target: Domain, source: Domain, raw: Any) -> Any:
    embedding = target.embedding(source)
    assert embedding is not None
    return embedding(raw)


def convert(target: Domain, value: Any) -> Any:
    """The raw value in `target` of anything that a user may hand to it."""
    if type(value) is int:
        return target.from_int(value)
    if isinstance(value, str):
        return read(target, value)
    found = locate(value)
    if found is None:
        return evaluate(target, term_of(value, target))
    source, raw = found
    if embedding := target.embedding(source):
        return embedding(raw)
    if source.characteristic not in (0, target.characteristic):
        raise OperandError(f"a value of {source} has no image in {target}: the characteristics differ")
    term = source.to_term(raw)
    if source.ground is not target.ground and source.ground._relations:
        _require_same_roots(source.ground, target, term)
    return evaluate(target, term)


def _require_same_roots(source: Domain, target: Domain, term: Term) -> None:
    """Converting goes by names, and one name may stand for roots of different polynomials."""
    used = set(graph.variable_names([term]))
    for name, relation in source._relations.items():
        if name in used and name in target.ground._relations:
            if not target.is_zero(evaluate(target, relation)):
                raise OperandError(f"{name} is not the same number in {source} and in {target.ground}")
            used.update(graph.variable_names([relation]))


def term_of(value: Any, target: Domain) -> Term:
    if isinstance(value, Term):
        return value
    refuse_float(value)
    if isinstance(value, getattr(sys.modules.get("sympy"), "Basic", ())):
        return term_from_sympy(value, target.ground._imaginary_unit)
    if hasattr(value, "to_term") and not isinstance(value, IntegralDomain):
        return value.to_term()  # type: ignore[no-any-return]
    raise OperandError(f"cannot convert a value of type {type(value).__name__} to {target}")
