"""What all fields of fractions share."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from fracalg import _upward
from fracalg.rings import Element, Field, GCDDomain, IntegralDomain, PoleError
from fracalg.rings.base import Map, balanced
from fracalg.rings.errors import division_by_zero
from fracalg.rings.text import brief, quotient_term
from fracalg.terms import Term

Powers = list[tuple[Any, int]]


class FractionField(Field[Any]):
    """The fractions of `base`. An element is its own raw value.

    `ring` is the domain in which the field computes: `base`, or a FLINT ring with the same fractions.
    """

    def __init__(self, base: IntegralDomain[Any]) -> None:
        self.base = base
        self.ring: Any = base
        self.characteristic = base.characteristic

    @abstractmethod
    def parts(self, a: Any, /) -> tuple[Any, Any]:
        """The numerator and the denominator, as raw values of `ring`."""

    @abstractmethod
    def from_coprime(self, above: Any, below: Any, /) -> Any:
        """The fraction of two raw values of `ring` that are known to be coprime."""

    def from_parts(self, above: Any, below: Any, /) -> Any:
        """The fraction of any two raw values of `ring`."""
        one = self.ring.raw_one
        return self.exact_div(self.from_coprime(above, one), self.from_coprime(below, one))

    def expanded_side(self, a: Any, side: int) -> Any:
        """One of `parts`, where it can be had without the work for the other."""
        return self.parts(a)[side]

    def powers(self, a: Any, /) -> tuple[Powers, Powers]:
        """The same as `parts`, each as a product of powers that takes no work to find."""
        above, below = self.parts(a)
        return [(above, 1)], [(below, 1)]

    def numerator_factors(self, a: Any, /) -> list[Any]:
        """Raw values of `ring` with the numerator's primes among them, found with no work."""
        return [self.parts(a)[0]]

    def from_int(self, n: int, /) -> Any:
        return self.from_coprime(self.ring.from_int(n), self.ring.raw_one)

    def wrap(self, a: Any, /) -> Any:
        return a

    def unwrap(self, value: Any, /) -> Any:
        return value if isinstance(value, Element) and value._parent is self else super().unwrap(value)

    def clear_denominators(self, values: Sequence[Any], /) -> tuple[list[Any], Any]:
        """Raw values of `ring` and a multiplier in this field: each raw value is value * multiplier."""
        ring, pairs = self.ring, [self.parts(value) for value in values]
        belows = [below for _, below in pairs]
        if isinstance(ring, GCDDomain):
            common = balanced(ring.lcm, [ring.raw_one, *belows])
            scales = [ring.exact_div(common, below) for below in belows]
        else:
            common = ring.raw_product(belows)
            scales = [ring.raw_product(belows[:k] + belows[k + 1 :]) for k in range(len(belows))]
        cleared = [ring.mul(above, scale) for (above, _), scale in zip(pairs, scales, strict=True)]
        return cleared, self.from_coprime(common, ring.raw_one)

    def size(self, a: Any, /) -> int:
        return sum(map(self.ring.size, self.parts(a)))

    def sign(self, a: Any, /) -> int:
        above, below = self.parts(a)
        return int(self.ring.sign(above) * self.ring.sign(below))

    def offers(self, method: str) -> bool:
        return self.base.offers(method) if method == "sign" else super().offers(method)

    @cached_property
    def _generators(self) -> dict[str, Any]:
        ring = self.ring
        return {name: self.from_coprime(raw, ring.raw_one) for name, raw in ring.generators().items()}

    @property
    def gens(self) -> tuple[Any, ...]:
        return tuple(self._generators.values())[: len(self.base.gens)]

    @property
    def ground(self) -> IntegralDomain[Any]:
        return self.base.ground

    @property
    def constants(self) -> Any:
        return self.ground.fraction_field()

    @property
    def variables(self) -> tuple[str, ...]:
        return self.base.variables

    def substitute(self, a: Any, target: IntegralDomain[Any], images: Mapping[str, Any], /) -> Any:
        if not self.variables:
            return target.unwrap(a)
        above, below = self.parts(a)
        divisor = self._substitute_divisor(below, target, images)
        return target.exact_div(self.ring.substitute(above, target, images), divisor)

    def _substitute_divisor(self, raw: Any, target: IntegralDomain[Any], images: Mapping[str, Any]) -> Any:
        value = self.ring.substitute(raw, target, images)
        if target.is_zero(value):
            raise PoleError(f"this is a pole: it makes the divisor {brief(self.ring, raw)} zero")
        return value

    def derivative(self, a: Any, variable: str, /) -> Any:
        ring, (above, below) = self.ring, self.parts(a)
        rising, falling = ring.derivative(above, variable), ring.derivative(below, variable)
        return self.from_parts(
            ring.sub(ring.mul(rising, below), ring.mul(above, falling)), ring.pow(below, 2)
        )

    def _map_from(self, source: IntegralDomain[Any]) -> Map | None:
        if into_ring := self.ring.embedding(source):
            return lambda a: self.from_coprime(into_ring(a), self.ring.raw_one)
        return None

    def _map_into(self, target: IntegralDomain[Any]) -> Map | None:
        from_ring = target.embedding(self.ring)
        if from_ring is None or target.characteristic != self.characteristic or not isinstance(target, Field):
            return None
        return lambda a: target.exact_div(*map(from_ring, self.parts(a)))

    def to_term(self, a: Any, /) -> Term:
        return quotient_term(*map(self.ring.to_term, self.parts(a)))

    def to_data(self, a: Any, /) -> Any:
        return tuple(map(self.ring.to_data, self.parts(a)))

    def from_data(self, data: Any, /) -> Any:
        return self.from_coprime(*map(self.ring.from_data, data))

    def _require_divisor(self, below: Any) -> None:
        if self.ring._unchecked.is_zero(below):
            raise division_by_zero()

    def __repr__(self) -> str:
        return f"Fraction({self.base})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _upward.Fraction, (self.base,)
