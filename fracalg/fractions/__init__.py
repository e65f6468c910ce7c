"""Fields of fractions: Fraction(R) and Prefraction(R) for any domain R, and QQ."""

from fracalg.fractions.construction import Fraction, Prefraction
from fracalg.fractions.element import FractionElement
from fracalg.fractions.field import FractionField
from fracalg.fractions.partial import PartialFractions
from fracalg.fractions.rational import COMPILED, Rational
from fracalg.fractions.rationals import QQ
from fracalg.fractions.simplification import Simplified, simplify

__all__ = [
    "COMPILED",
    "QQ",
    "Fraction",
    "FractionElement",
    "FractionField",
    "PartialFractions",
    "Prefraction",
    "Rational",
    "Simplified",
    "simplify",
]
