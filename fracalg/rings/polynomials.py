"""What all polynomial rings share, whatever their raw values are."""

from __future__ import annotations

import operator
from abc import abstractmethod
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from fracalg import _clock
from fracalg.errors import InputError
from fracalg.rings.base import IntegralDomain, Map
from fracalg.rings.calculus import Function
from fracalg.rings.scalars import integer_exponent
from fracalg.rings.text import power_term, product_term, sum_term
from fracalg.terms import Term, graph

Monomial = tuple[int, ...]


class PolynomialRing(IntegralDomain[Any]):
    """Polynomials in `names` over `base`, in lexicographic order. Write base["x, y"] to get one."""

    def __init__(self, base: IntegralDomain[Any], names: tuple[str, ...]) -> None:
        self.base = base
        self.names = names
        self.characteristic = base.characteristic

    @abstractmethod
    def terms(self, a: Any, /) -> list[tuple[Monomial, Any]]:
        """The exponents and raw coefficients, leading term first."""

    @abstractmethod
    def from_terms(self, terms: Mapping[Monomial, Any], /) -> Any:
        """The polynomial with these raw coefficients, which may be zero."""

    def constant(self, coefficient: Any, /) -> Any:
        return self.from_terms({(0,) * len(self.names): coefficient})

    def from_int(self, n: int, /) -> Any:
        return self.constant(self.base.from_int(n))

    def degrees(self, a: Any, /) -> Monomial:
        """The degree in each variable; -1 for zero."""
        monomials = [monomial for monomial, _ in self.terms(a)]
        return tuple(max((m[k] for m in monomials), default=-1) for k in range(len(self.names)))

    def total_degree(self, a: Any, /) -> int:
        return max((sum(monomial) for monomial, _ in self.terms(a)), default=-1)

    def leading_coefficient(self, a: Any, /) -> Any:
        return self.base.raw_zero if self.is_zero(a) else self.terms(a)[0][1]

    def is_constant(self, a: Any, /) -> bool:
        return self.total_degree(a) <= 0

    def _variable(self, index: int) -> Any:
        return self.from_terms({tuple(int(k == index) for k in range(len(self.names))): self.base.raw_one})

    @cached_property
    def _generators(self) -> dict[str, Any]:
        own = {name: self._variable(index) for index, name in enumerate(self.names)}
        return own | {name: self.constant(raw) for name, raw in self.base.generators().items()}

    @property
    def gens(self) -> tuple[Any, ...]:
        return tuple(self.wrap(self._generators[name]) for name in self.names)

    @property
    def ground(self) -> IntegralDomain[Any]:
        return self.base.ground

    @property
    def constants(self) -> IntegralDomain[Any]:
        return self.base.constants

    @property
    def variables(self) -> tuple[str, ...]:
        return self.names + self.base.variables

    def substitute(self, a: Any, target: IntegralDomain[Any], images: Mapping[str, Any], /) -> Any:
        powers: dict[tuple[str, int], Any] = {}
        summands = []
        for monomial, coefficient in self.terms(a):
            _clock.allow()
            value = self.base.substitute(coefficient, target, images)
            for key in zip(self.names, monomial, strict=True):
                if key[1]:
                    if key not in powers:
                        powers[key] = target.pow(images[key[0]], key[1])
                    value = target.mul(value, powers[key])
            summands.append(value)
        return target.raw_sum(summands)

    def derivative(self, a: Any, variable: str, /) -> Any:
        base = self.base
        if variable not in self.names:
            return self.from_terms({m: base.derivative(c, variable) for m, c in self.terms(a)})
        k = self.names.index(variable)
        return self.from_terms(
            {
                (*m[:k], m[k] - 1, *m[k + 1 :]): base.mul(base.from_int(m[k]), c)
                for m, c in self.terms(a)
                if m[k]
            }
        )

    def _map_from(self, source: IntegralDomain[Any]) -> Map | None:
        if as_coefficient := self.base.embedding(source):
            return lambda a: self.constant(as_coefficient(a))
        if not (isinstance(source, PolynomialRing) and set(source.names) <= set(self.names)):
            return None
        into_base = self.base.embedding(source.base)
        if into_base is None or source.characteristic != self.characteristic:
            return None
        places = [source.names.index(name) if name in source.names else None for name in self.names]
        return lambda a: self.from_terms(
            {tuple(0 if k is None else m[k] for k in places): into_base(c) for m, c in source.terms(a)}
        )

    def _map_into(self, target: IntegralDomain[Any]) -> Map | None:
        if (
            self.characteristic == target.characteristic
            and set(self.names) <= {*target.variables, *target.ground._parameters}
            and target.embedding(self.base)
        ):
            return lambda a: PolynomialRing.substitute(self, a, target, target.generators())
        return None

    def as_rational(self, a: Any, /) -> Any:
        return self.base.as_rational(self.leading_coefficient(a)) if self.is_constant(a) else None

    def to_term(self, a: Any, /) -> Term:
        if self.is_constant(a):
            return self.base.to_term(self.leading_coefficient(a))
        variables = self._variable_terms
        return sum_term(
            product_term(
                [
                    self._coefficient_term(c),
                    *(power_term(v, e) for v, e in zip(variables, m, strict=True) if e),
                ]
            )
            for m, c in self.terms(a)
        )

    def _coefficient_term(self, coefficient: Any) -> Term:
        term = self.base.to_term(coefficient)
        return graph.number(self._nearest_to_zero(term.value)) if term.op == graph.NUMBER else term

    def _nearest_to_zero(self, n: int) -> int:
        """Of the residues modulo p, so that u - v does not print with p - 1."""
        return n - self.characteristic if 2 * n > self.characteristic else n

    @cached_property
    def _variable_terms(self) -> list[Term]:
        return [graph.variable(name) for name in self.names]

    def to_data(self, a: Any, /) -> list[tuple[Monomial, Any]]:
        return [(monomial, self.base.to_data(coefficient)) for monomial, coefficient in self.terms(a)]

    def from_data(self, data: list[tuple[Monomial, Any]], /) -> Any:
        return self.from_terms({monomial: self.base.from_data(item) for monomial, item in data})

    def wrap(self, a: Any, /) -> Polynomial:
        return Polynomial(self, a)

    def __repr__(self) -> str:
        return f'{self.base}["{", ".join(self.names)}"]'

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.getitem, (self.base, self.names)


class Polynomial(Function):
    """An element of a polynomial ring."""

    __slots__ = ()

    def degree(self, variable: Any = None) -> int:
        """The degree in one variable, or else the total degree; -1 for zero."""
        ring: PolynomialRing = self._parent
        if variable is None:
            return ring.total_degree(self._raw)
        return ring.degrees(self._raw)[self._place(variable)]

    def degrees(self) -> Monomial:
        """The degree in each variable."""
        return tuple(self._parent.degrees(self._raw))

    def terms(self) -> list[tuple[Monomial, Any]]:
        """The exponents and coefficients, leading term first."""
        return [(monomial, self._parent.base.wrap(raw)) for monomial, raw in self._parent.terms(self._raw)]

    def coeff(self, variable: Any = None, exponent: int = 1) -> Any:
        """The coefficient of variable^exponent, as a polynomial in the other variables."""
        ring, k, wanted = self._parent, self._place(variable), integer_exponent(exponent)
        kept = {(*m[:k], 0, *m[k + 1 :]): c for m, c in ring.terms(self._raw) if m[k] == wanted}
        return ring.wrap(ring.from_terms(kept))

    def _place(self, variable: Any) -> int:
        ring: PolynomialRing = self._parent
        name = self._name(variable)
        if name not in ring.names:
            raise InputError(f"{name} belongs to the coefficients of {ring}")
        return ring.names.index(name)

    def leading_coefficient(self) -> Any:
        return self._parent.base.wrap(self._parent.leading_coefficient(self._raw))
