"""The ladder of domains, and the built-in ones: ZZ, GF(p), ZZ_I and polynomials over any domain."""

from fracalg.rings.base import IntegralDomain
from fracalg.rings.conversion import parent_of
from fracalg.rings.element import Element
from fracalg.rings.errors import InexactDivisionError, MissingAbilityError, PoleError
from fracalg.rings.factorization import Factorization
from fracalg.rings.gaussian import ZZ_I
from fracalg.rings.integers import ZZ
from fracalg.rings.ladder import EuclideanDomain, Field, GCDDomain, UniqueFactorizationDomain
from fracalg.rings.polynomials import Polynomial, PolynomialRing
from fracalg.rings.prime_fields import GF, PrimeField

__all__ = [
    "GF",
    "ZZ",
    "ZZ_I",
    "Element",
    "EuclideanDomain",
    "Factorization",
    "Field",
    "GCDDomain",
    "InexactDivisionError",
    "IntegralDomain",
    "MissingAbilityError",
    "PoleError",
    "Polynomial",
    "PolynomialRing",
    "PrimeField",
    "UniqueFactorizationDomain",
    "parent_of",
]
