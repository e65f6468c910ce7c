"""The errors of arithmetic in a domain."""

from __future__ import annotations

from fracalg.errors import DivisionByZeroError, FracalgError, OperandError

__all__ = ["InexactDivisionError", "MissingAbilityError", "PoleError"]


class InexactDivisionError(FracalgError, ArithmeticError, ValueError):
    """A quotient does not lie in the domain."""


class MissingAbilityError(OperandError):
    """The job needs more than the domain offers, such as a gcd or an order."""


class PoleError(DivisionByZeroError):
    """A substitution makes a denominator zero."""


_ABILITIES = {
    "divide": "exact division (the method divide)",
    "divmod": "Euclidean division (a EuclideanDomain)",
    "factor": "unique factorisation (a UniqueFactorizationDomain with the method factor)",
    "gcd": "a gcd (a GCDDomain)",
    "norm": "a Euclidean norm (the method norm)",
    "sign": "an order (the method sign)",
}


def missing(domain: object, ability: str, job: str) -> MissingAbilityError:
    needed = _ABILITIES[ability]
    if ability == "factor" and getattr(domain, "variables", None):
        needed = "unique factorisation of polynomials (coefficients built on ZZ, ZZ_I or GF(p))"
    return MissingAbilityError(f"{job} needs {needed}, which {domain} does not offer")


def division_by_zero() -> DivisionByZeroError:
    return DivisionByZeroError("division by zero")
