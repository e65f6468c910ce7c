"""Polynomials over any domain. Raw values are dicts from exponents to non-zero raw coefficients."""

from __future__ import annotations

import operator
from bisect import insort
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import repeat
from typing import Any

from fracalg import _clock, limits
from fracalg._flint import estimates
from fracalg.rings.errors import missing
from fracalg.rings.extensions.factoring import factor_over_extension
from fracalg.rings.extensions.field import Extension, is_built_in
from fracalg.rings.extensions.gcd import modular_gcd
from fracalg.rings.extensions.lifting import lifted_product
from fracalg.rings.gaussian import ZZ_I
from fracalg.rings.integers import ZZ
from fracalg.rings.ladder import EuclideanDomain, GCDDomain, UniqueFactorizationDomain
from fracalg.rings.polynomials import Monomial, PolynomialRing
from fracalg.rings.subresultants import subresultant_gcd
from fracalg.rings.towers import hash_in_tower, is_flat

Terms = dict[Monomial, Any]

_FEW_TERMS = 10
_MANY_TERMS = 100


class GenericPolynomials(PolynomialRing):
    def terms(self, a: Terms, /) -> list[tuple[Monomial, Any]]:
        return [(monomial, a[monomial]) for monomial in sorted(a, reverse=True)]

    def from_terms(self, terms: Mapping[Monomial, Any], /) -> Terms:
        return {monomial: c for monomial, c in terms.items() if not self.base.is_zero(c)}

    def add(self, a: Terms, b: Terms, /) -> Terms:
        if len(a) < len(b):
            a, b = b, a
        total = dict(a)
        self._accumulate(total, b, b.values())
        return total

    def neg(self, a: Terms, /) -> Terms:
        return dict(zip(a, map(self.base._unchecked.neg, a.values()), strict=True))

    def mul(self, a: Terms, b: Terms, /) -> Terms:
        if len(a) > len(b):
            a, b = b, a
        if self._is_one(a):
            return b
        limits.require("kernel_work", len(a) * len(b), "the number of products of terms")
        if len(a) > _FEW_TERMS and isinstance(self.base, Extension):
            return dict(lifted_product(self, a, b))
        if len(a) > _FEW_TERMS and self.base is ZZ_I:
            return _gaussian_product(ZZ[self.names], a, b)
        total: Terms = {}
        for monomial, coefficient in a.items():
            self._add_multiple(total, b, monomial, coefficient)
        return total

    def pow(self, a: Terms, exponent: int, /) -> Terms:
        if len(a) == 1:
            ((monomial, coefficient),) = a.items()
            return {tuple(e * exponent for e in monomial): self.base.pow(coefficient, exponent)}
        if a:
            terms = estimates.terms_of_power(len(a), self.degrees(a), self.total_degree(a), exponent // 2)
            limits.require("kernel_work", terms * terms, "the number of products of terms in this power")
        return dict(super().pow(a, exponent))

    def _add_multiple(self, total: Terms, a: Terms, shift: Monomial, scale: Any) -> Iterable[Monomial]:
        """Gives the monomials that it has changed."""
        _clock.allow()
        base = self.base._unchecked
        monomials = _shifted(a, shift)
        is_one = base.equal(scale, self.base.raw_one)
        self._accumulate(total, monomials, a.values() if is_one else map(base.mul, a.values(), repeat(scale)))
        if len(total) > 1000:
            limits.require("terms", len(total), "the number of terms of this polynomial")
        return monomials

    def _accumulate(self, total: Terms, monomials: Iterable[Monomial], coefficients: Iterable[Any]) -> None:
        """Add terms that are not zero, each with a monomial of its own."""
        terms, base = zip(monomials, coefficients, strict=True), self.base._unchecked
        if not total:
            total.update(terms)
        for monomial, coefficient in terms:
            if monomial not in total:
                total[monomial] = coefficient
            elif base.is_zero(coefficient := base.add(total[monomial], coefficient)):
                del total[monomial]
            else:
                total[monomial] = coefficient

    def equal(self, a: Terms, b: Terms, /) -> bool:
        return a.keys() == b.keys() and all(map(self.base._unchecked.equal, a.values(), map(b.get, a)))

    def _is_one(self, a: Terms) -> bool:
        if len(a) != 1:
            return False
        ((monomial, coefficient),) = a.items()
        return not any(monomial) and bool(self.base._unchecked.equal(coefficient, self.base.raw_one))

    def is_zero(self, a: Terms, /) -> bool:
        return not a

    def size(self, a: Terms, /) -> int:
        return sum(map(self.base.size, a.values()))

    def leading_coefficient(self, a: Terms, /) -> Any:
        return a[max(a)] if a else self.base.raw_zero

    def exact_div(self, a: Terms, b: Terms, /) -> Any:
        return a if self._is_one(b) else super().exact_div(a, b)

    def divide(self, a: Terms, b: Terms, /) -> Terms | None:
        quotient, remainder = self._reduce(a, b)
        return None if remainder else quotient

    def _require_short_quotient(self, a: Terms, b: Terms) -> None:
        """A quotient can fill gaps, as (x^6 - 1)/(x - 1) does. Its edge in each variable shows how many."""
        terms = float(len(a))
        for k in range(len(self.names)):
            above, below = _edge(a, k), _edge(b, k)
            if len(above) < len(a):
                terms *= max(1, len(self._reduce(above, below)[0]) / len(above))
        limits.require("terms", terms, "the estimated number of terms of this quotient")

    def _reduce(self, a: Terms, b: Terms) -> tuple[Terms, Terms]:
        """Subtract multiples of b for as long as its leading term divides that of the rest."""
        quotient: Terms = {}
        rest, lead = dict(a), max(b)
        if len(b) > 1:
            limits.require(
                "terms", self.total_degree(a) - self.total_degree(b), "the degree of this quotient"
            )
        inverse = self.base.inverse(b[lead]) if isinstance(self.base, Extension) else None
        waiting, seen = sorted(rest), set(rest)
        while rest:
            if (top := waiting.pop()) not in rest:
                continue
            shift = tuple(map(operator.sub, top, lead))
            if min(shift) < 0:
                break
            scale = (
                self.base.divide(rest[top], b[lead]) if inverse is None else self.base.mul(rest[top], inverse)
            )
            if scale is None:
                break
            quotient[shift] = scale
            if len(quotient) == _MANY_TERMS and len(b) > 1:
                self._require_short_quotient(a, b)
            for monomial in self._add_multiple(rest, b, shift, self.base.neg(scale)):
                if monomial not in seen:
                    seen.add(monomial)
                    insort(waiting, monomial)
        return quotient, rest

    def offers(self, method: str) -> bool:
        if method == "factor":
            return is_built_in(self)
        return self.base.offers(method) if method == "divide" else super().offers(method)

    def hash_of(self, a: Terms, /) -> int:
        return (
            self.base.hash_of(self.leading_coefficient(a)) if self.is_constant(a) else hash_in_tower(self, a)
        )


def _shifted(a: Terms, shift: Monomial) -> Iterable[Monomial]:
    if not any(shift):
        return a
    if len(shift) == 1:
        return [(exponent + shift[0],) for (exponent,) in a]
    return [tuple(map(operator.add, monomial, shift)) for monomial in a]


def _gaussian_product(ring: Any, a: Terms, b: Terms) -> Terms:
    """From the real and imaginary parts, which are polynomials of this ring on FLINT."""
    p, q, r, s = (ring.from_terms({m: c[k] for m, c in side.items()}) for side in (a, b) for k in (0, 1))
    real = dict(ring.terms(ring.sub(ring.mul(p, r), ring.mul(q, s))))
    imaginary = dict(ring.terms(ring.add(ring.mul(p, s), ring.mul(q, r))))
    return {m: (real.get(m, ZZ.raw_zero), imaginary.get(m, ZZ.raw_zero)) for m in real | imaginary}


def _edge(a: Terms, k: int) -> Terms:
    """The leading coefficient of a as a polynomial in all variables but one."""
    top = max(m[:k] + m[k + 1 :] for m in a)
    before, after = (0,) * k, (0,) * (len(top) - k)
    return {(*before, m[k], *after): c for m, c in a.items() if m[:k] + m[k + 1 :] == top}


class GCDPolynomials(GenericPolynomials, GCDDomain[Any]):
    base: GCDDomain[Any]

    def canonical_unit(self, a: Terms, /) -> Any:
        return {(0,) * len(self.names): self.base._unchecked.canonical_unit(a[max(a)])}

    def gcd(self, a: Terms, b: Terms, /) -> Any:
        if self._is_one(a) or self._is_one(b):
            return self.raw_one
        if not self._is_algebraic and is_flat(self):
            flat = self._flat
            return self.canonical(self._from_flat(flat.gcd(self._flat_associate(a), self._flat_associate(b))))
        found = None
        if len(a) > 1 and len(b) > 1 and self._is_algebraic:
            if self is self._flat:
                found = modular_gcd(self, a, b)
            else:
                found = self._from_flat(self._flat.gcd(self._flat_associate(a), self._flat_associate(b)))
        found = found or subresultant_gcd(self, a, b)
        return found if self._is_one(found) else self.canonical(found)

    @cached_property
    def _is_algebraic(self) -> bool:
        return (self.ground is ZZ_I or isinstance(self.ground, Extension)) and is_built_in(self)

    @cached_property
    def _flat(self) -> Any:
        """The polynomials over the ground in all variables of the tower."""
        return self.ground[self.variables]

    def _flat_associate(self, a: Terms) -> Any:
        """The denominator left out is a unit here."""
        field = self._flat.fraction_field()
        return field.parts(field(self.wrap(a)))[0]

    def _from_flat(self, a: Any) -> Any:
        return self.unwrap(self._flat.wrap(a))


class FactorialPolynomials(GCDPolynomials, UniqueFactorizationDomain[Any]):
    def factor(self, a: Terms, /) -> list[tuple[Any, int]]:
        if not self.offers("factor"):
            raise missing(self, "factor", "factor()")
        if self is not self._flat:
            found = [(self._from_flat(p), e) for p, e in self._flat.factor(self._flat_associate(a))]
            return [pair for pair in found if not self.is_unit(pair[0])]
        if self.base is not ZZ_I:
            return factor_over_extension(self, a)
        ring = ZZ.fraction_field().extension("I^2 + 1")[self.names]
        found = ring.factor(ring.unwrap(self.to_term(a)))
        return [
            (self.fraction_field()(ring.wrap(ring.canonical(prime))).numerator.raw, exponent)
            for prime, exponent in found
        ]


class EuclideanPolynomials(FactorialPolynomials, EuclideanDomain[Any]):
    """One variable over a field."""

    def divmod(self, a: Terms, b: Terms, /) -> tuple[Terms, Terms]:
        return self._reduce(a, b)

    def norm(self, a: Terms, /) -> int:
        return self.total_degree(a) + 1
