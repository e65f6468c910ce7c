"""The rungs above the integral domain. Each adds one ability."""

from __future__ import annotations

from abc import abstractmethod
from typing import Any, TypeVar

from fracalg import _clock
from fracalg.errors import DivisionByZeroError
from fracalg.rings.base import IntegralDomain
from fracalg.rings.errors import division_by_zero, missing
from fracalg.terms.evaluation import power

T = TypeVar("T")


class GCDDomain(IntegralDomain[T]):
    """Any two values have a greatest common divisor, and each class of associates has one chosen member."""

    @abstractmethod
    def gcd(self, a: T, b: T, /) -> T:
        """Any one of the greatest common divisors."""

    @abstractmethod
    def divide(self, a: T, b: T, /) -> T | None:
        """a/b if it lies in the domain, else None. b is not zero."""

    @abstractmethod
    def canonical_unit(self, a: T, /) -> T:
        """The unit u for which a/u is the chosen associate of a. a is not zero; for 1 it is 1."""

    def canonical(self, a: T, /) -> T:
        return a if self.is_zero(a) else self.exact_div(a, self.canonical_unit(a))

    def lcm(self, a: T, b: T, /) -> T:
        return a if self.is_zero(a) else self.canonical(self.mul(self.exact_div(a, self.gcd(a, b)), b))


class UniqueFactorizationDomain(GCDDomain[T]):
    """Every value but zero is a product of primes, in one way."""

    _optional = ("factor",)

    def factor(self, a: T, /) -> list[tuple[T, int]]:
        """Optional: the primes of a, which is not zero, with their exponents. The unit is left out."""
        raise missing(self, "factor", "factor()")


class EuclideanDomain(UniqueFactorizationDomain[T]):
    """Division with a smaller remainder, which gives the gcd and exact division."""

    _optional = ("norm",)

    @abstractmethod
    def divmod(self, a: T, b: T, /) -> tuple[T, T]:
        """q and r with a = q b + r, and r zero or smaller than b. b is not zero."""

    def norm(self, a: T, /) -> int:
        """Optional: the measure by which a remainder is smaller."""
        raise missing(self, "norm", "norm()")

    def divide(self, a: T, b: T, /) -> T | None:
        quotient, remainder = self.divmod(a, b)
        return quotient if self.is_zero(remainder) else None

    def gcd(self, a: T, b: T, /) -> T:
        while not self.is_zero(b):
            _clock.allow()
            a, b = b, self.divmod(a, b)[1]
        return self.canonical(a)

    def xgcd(self, a: T, b: T, /) -> tuple[T, T, T]:
        """g, s and t with g = s a + t b, the canonical gcd."""
        row, following = (a, self.raw_one, self.raw_zero), (b, self.raw_zero, self.raw_one)
        while not self.is_zero(following[0]):
            _clock.allow()
            quotient, remainder = self.divmod(row[0], following[0])
            s, t = (self.sub(row[k], self.mul(quotient, following[k])) for k in (1, 2))
            row, following = following, (remainder, s, t)
        unit = self.raw_one if self.is_zero(row[0]) else self.canonical_unit(row[0])
        g, s, t = (self.exact_div(value, unit) for value in row)
        return g, s, t

    def modular_power(self, a: T, exponent: int, modulus: T, /) -> T:
        """The remainder of a power. A negative exponent needs a to be coprime to the modulus."""
        if self.is_zero(modulus):
            raise division_by_zero()
        if exponent < 0:
            common, a, _ = self.xgcd(a, modulus)
            if not self.is_unit(common):
                raise DivisionByZeroError("the base has no inverse, as it shares a factor with the modulus")
        one = self.raw_one

        def multiply(left: T, right: T) -> T:
            _clock.allow()
            return self.divmod(self.mul(left, right), modulus)[1]

        return power(multiply(a, one), abs(exponent), multiply) if exponent else multiply(one, one)


class Field(EuclideanDomain[T]):
    """Every value but zero has an inverse."""

    @abstractmethod
    def inverse(self, a: T, /) -> T:
        """1/a. a is not zero."""

    def divide(self, a: T, b: T, /) -> T:
        return self.mul(a, self.inverse(b))

    def exact_div(self, a: T, b: T, /) -> T:
        if self.is_zero(b):
            raise division_by_zero()
        return self.divide(a, b)

    def divmod(self, a: T, b: T, /) -> tuple[T, T]:
        return self.divide(a, b), self.raw_zero

    def is_unit(self, a: T, /) -> bool:
        return not self.is_zero(a)

    def canonical_unit(self, a: T, /) -> T:
        return a

    def gcd(self, a: T, b: T, /) -> T:
        return self.raw_zero if self.is_zero(a) and self.is_zero(b) else self.raw_one

    def norm(self, a: T, /) -> int:
        return 0 if self.is_zero(a) else 1

    def factor(self, a: T, /) -> list[tuple[T, int]]:
        return []

    def fraction_field(self) -> Any:
        return self
