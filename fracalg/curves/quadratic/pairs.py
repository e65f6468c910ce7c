"""Elements of GF(p^2) as their two coefficients, which may be symbols."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from fracalg.errors import OperandError
from fracalg.prover.tracing.symbols import is_integer
from fracalg.rings import GF
from fracalg.terms.evaluation import power
from fracalg.terms.integers import least_residue


class Modulus(NamedTuple):
    """The generator i has i^2 = square + trace*i, modulo the prime."""

    prime: int
    square: int
    trace: int

    @classmethod
    def of(cls, field: Any) -> Modulus:
        prime = field.characteristic
        return cls(prime, *(least_residue(-int(c), prime) for c in field.modulus[:2]))

    def coefficients(self, value: Any) -> list[int]:
        """The two of an element of an extension, which must be the one with this modulus."""
        field = value.parent
        if field.base is not GF(self.prime) or Modulus.of(field) != self:
            raise OperandError(f"{value} lies in {field}, which is not the curve's field")
        return [*(least_residue(int(c), self.prime) for c in field.coefficients(value.raw)), 0, 0][:2]


def _binary(operation: Callable[[Pair, Pair], Any]) -> tuple[Callable[..., Any], Callable[..., Any]]:
    def forward(self: Pair, other: Any) -> Any:
        return NotImplemented if other is None else operation(self, self.like(other))

    return forward, lambda self, other: operation(self.like(other), self)


class Pair:
    """re + im*i. It unpacks as `re, im = pair`, and has the operators of a field."""

    __slots__ = ("im", "modulus", "re")

    def __init__(self, re: Any, im: Any, modulus: Modulus) -> None:
        self.re, self.im, self.modulus = re, im, modulus

    def like(self, value: Any) -> Pair:
        """For a pair, two coefficients, an element of the field, or a value modulo p."""
        field: Any = None if isinstance(value, Pair | int) else getattr(value, "parent", None)
        if getattr(field, "degree", 1) == 2:
            value = self.modulus.coefficients(value)
        re, im = value if isinstance(value, Pair | tuple | list) else (value, 0)
        return Pair(re, im, self.modulus)

    def __iter__(self) -> Iterator[Any]:
        return iter((self.re, self.im))

    def _plus(self, other: Pair) -> Pair:
        return Pair(_sum(self.re, other.re), _sum(self.im, other.im), self.modulus)

    def _times(self, other: Pair) -> Pair:
        top = _product(self.im, other.im)
        re = _sum(_product(self.re, other.re), _product(self.modulus.square, top))
        im = _sum(_product(self.re, other.im), _product(self.im, other.re))
        return Pair(re, _sum(im, _product(self.modulus.trace, top)), self.modulus)

    def _conjugate(self) -> Pair:
        return Pair(_sum(self.re, _product(self.modulus.trace, self.im)), -self.im, self.modulus)

    def _norm(self) -> Any:
        """It is zero only if both coefficients are, so that one comparison serves for two."""
        norm = self._times(self._conjugate()).re
        return norm % self.modulus.prime if is_integer(norm) else norm

    def _over(self, other: Pair) -> Pair:
        norm = other._norm()
        inverse = pow(norm, -1, self.modulus.prime) if is_integer(norm) and norm else 1 / norm
        return self._times(other._conjugate() * inverse)

    __add__, __radd__ = _binary(_plus)
    __sub__, __rsub__ = _binary(lambda a, b: a._plus(-b))
    __mul__, __rmul__ = _binary(_times)
    __truediv__, __rtruediv__ = _binary(_over)
    __eq__ = _binary(lambda a, b: not a - b)[0]
    __hash__ = None  # type: ignore[assignment]

    def __neg__(self) -> Pair:
        return Pair(-self.re, -self.im, self.modulus)

    def __pow__(self, exponent: int) -> Pair:
        base = 1 / self if exponent < 0 else self
        return power(base, abs(exponent), operator.mul) if exponent else self.like(1)

    def __bool__(self) -> bool:
        return not self._norm() == 0  # noqa: SIM201

    def __repr__(self) -> str:
        return f"({self.re}, {self.im})"


def _is(value: Any, number: int) -> bool:
    return type(value) is int and value == number


def _sum(a: Any, b: Any) -> Any:
    return b if _is(a, 0) else a if _is(b, 0) else a + b


def _product(a: Any, b: Any) -> Any:
    if _is(a, 0) or _is(b, 0):
        return 0
    return b if _is(a, 1) else -b if _is(a, -1) else a if _is(b, 1) else a * b
