"""Fraction(R) and Prefraction(R): they choose the field for a domain."""

from __future__ import annotations

from typing import Any

from fracalg.errors import InputError, OperandError
from fracalg.fractions.generic import CancellingField, OptimisedField, PrefractionField
from fracalg.fractions.rationals import QQ
from fracalg.rings import ZZ, Field, GCDDomain, IntegralDomain
from fracalg.rings.errors import missing
from fracalg.rings.polynomials import PolynomialRing
from fracalg.rings.towers import is_flat

_ARITHMETICS = {kind.arithmetic: kind for kind in (CancellingField, OptimisedField)}


def Fraction(domain: Any = None, arithmetic: Any = None) -> Any:
    """The field of fractions of a domain: in lowest terms if the domain has a gcd, and as fast as it allows.

    `arithmetic` chooses one of the generic algorithms instead: "optimised" or "cancel-afterwards".
    """
    _require_domain(domain, "Fraction")
    if arithmetic is not None:
        if not isinstance(arithmetic, str) or arithmetic not in _ARITHMETICS:
            raise InputError(
                f"there is no arithmetic {arithmetic!r:.60}: choose {' or '.join(map(repr, _ARITHMETICS))}, "
                "or Prefraction(R), which never cancels"
            )
        if not isinstance(domain, GCDDomain):
            raise missing(domain, "gcd", f"the arithmetic {arithmetic!r}")
        return _ARITHMETICS[arithmetic](domain)
    if domain is ZZ:
        return QQ
    if isinstance(domain, Field):
        return domain
    if is_flat(domain):
        from fracalg.fractions.factored.field import FunctionField

        return FunctionField(domain)
    if isinstance(domain, PolynomialRing):
        from fracalg.fractions.quadratic import QuadraticFunctionField, is_quadratic

        if is_quadratic(domain.base):
            return QuadraticFunctionField(domain)
    return OptimisedField(domain) if isinstance(domain, GCDDomain) else PrefractionField(domain)


def Prefraction(domain: Any = None, *misplaced: object) -> PrefractionField:
    """The fractions of any integral domain, never cancelled, and compared by cross-multiplication."""
    _require_domain(None if misplaced else domain, "Prefraction")
    return PrefractionField(domain)


def _require_domain(domain: object, name: str) -> None:
    if isinstance(domain, type) and issubclass(domain, IntegralDomain):
        raise OperandError(f"{name} takes a domain, not its class: write {name}({domain.__name__}())")
    if not isinstance(domain, IntegralDomain):
        raise OperandError(
            f'{name} takes a domain, as in {name}(ZZ["x"]), and gives its field. For a number, write QQ(1, 2)'
        )
