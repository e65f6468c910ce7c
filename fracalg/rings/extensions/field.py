"""A field with one root of an irreducible polynomial adjoined."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from fracalg import _clock
from fracalg._flint.admission import admit
from fracalg.errors import InputError
from fracalg.rings.base import IntegralDomain, Map
from fracalg.rings.element import Element
from fracalg.rings.gaussian import ZZ_I
from fracalg.rings.integers import ZZ
from fracalg.rings.ladder import Field
from fracalg.rings.operands import accept_any_operands
from fracalg.rings.prime_fields import PrimeField
from fracalg.rings.text import brief
from fracalg.terms import Term, to_text
from fracalg.terms.evaluation import power


class Modulus:
    """Raw coefficients as the key of a domain, also where they have no hash or no == of their own."""

    def __init__(self, base: Field[Any], values: Sequence[Any]) -> None:
        self.base, self.values = base, tuple(values)
        self._hash = hash(tuple(map(base.as_rational, values)))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Modulus)
            and (other.base, len(other.values)) == (self.base, len(self.values))
            and all(map(self.base.equal, self.values, other.values))
        )


def from_dense(ring: Any, values: Sequence[Any]) -> Any:
    """The raw polynomial in one variable with these coefficients, the constant one first."""
    return ring.from_terms({(k,): c for k, c in enumerate(values)})


def to_dense(ring: Any, a: Any) -> list[Any]:
    terms = dict(ring.terms(a))
    return [terms.get((k,), ring.base.raw_zero) for k in range(ring.total_degree(a) + 1)]


def reducible(ring: Any, polynomial: Any, factor: Any) -> InputError:
    return InputError(
        f"{brief(ring, polynomial)} is reducible over {ring.base}, so it defines no field: "
        f"it has the factor {brief(ring, ring.canonical(factor))}"
    )


def levels(domain: Any) -> list[Extension]:
    """The extensions in a tower, from the top down."""
    ground = domain.ground
    return [ground, *levels(ground.base)] if isinstance(ground, Extension) else []


def is_built_in(domain: Any) -> bool:
    """Whether the foot of this tower is none of the user's."""
    foot = [domain, *(level.base for level in levels(domain))][-1].ground
    return foot is ZZ or foot is ZZ_I or isinstance(foot, PrimeField)


def extension_from_data(kind: Any, base: Field[Any], modulus: list[Any], generator: str) -> Any:
    """Named in pickles."""
    return kind(Modulus(base, list(map(base.from_data, modulus))), generator).for_users()


class Extension(Field[Any]):
    """`base` with a root, named `generator`, of the monic `modulus`. Write base.extension(...) to get one.

    Raw values are the remainders by the modulus, here as raw values of `polynomials`.
    """

    _waits_for_users = True

    def __init__(self, modulus: Modulus, generator: str) -> None:
        self.base = modulus.base
        self.modulus = modulus.values
        self.degree = len(self.modulus) - 1
        self.generator = generator
        self.characteristic = self.base.characteristic
        self._parameters = self.base.variables + self.base.ground._parameters
        is_i = generator == "I" and list(map(self.base.as_rational, self.modulus)) == [1, 0, 1]
        self._imaginary_unit = "I" if is_i and not self.characteristic else self.base.ground._imaginary_unit

    def for_users(self) -> Extension:
        """Until this, which costs far more than making the field, its methods take only raw values."""
        if "add" not in vars(self):
            accept_any_operands(self, {})
        return self

    def wrap(self, a: Any, /) -> Any:
        return Element(self.for_users(), a)

    @cached_property
    def polynomials(self) -> Any:
        """The polynomials in the generator over the base."""
        return self.base[(self.generator,)]

    @cached_property
    def raw_modulus(self) -> Any:
        return from_dense(self.polynomials, self.modulus)

    def coefficients(self, a: Any, /) -> list[Any]:
        """The raw values in the base by which a is a sum of powers of the generator. No zero is last."""
        return to_dense(self.polynomials, a)

    def from_coefficients(self, values: Sequence[Any], /) -> Any:
        return self._reduced(from_dense(self.polynomials, values))

    def _reduced(self, a: Any) -> Any:
        ring = self.polynomials
        return a if ring.total_degree(a) < self.degree else ring.divmod(a, self.raw_modulus)[1]

    def from_base(self, value: Any, /) -> Any:
        return self.from_coefficients([value])

    def in_base(self, a: Any, /) -> Any:
        """The raw value of a in the base, or None."""
        values = self.coefficients(a) or [self.base.raw_zero]
        return values[0] if len(values) == 1 else None

    # Arithmetic

    def from_int(self, n: int, /) -> Any:
        return self.from_base(self.base.from_int(n))

    def add(self, a: Any, b: Any, /) -> Any:
        return self.polynomials.add(a, b)

    def neg(self, a: Any, /) -> Any:
        return self.polynomials.neg(a)

    def mul(self, a: Any, b: Any, /) -> Any:
        _clock.allow()
        product = self._reduced(self.polynomials.mul(a, b))
        if self.is_zero(product) and not self.is_zero(a) and not self.is_zero(b):
            self.inverse(a)  # raises, and names the factor
        return product

    def inverse(self, a: Any, /) -> Any:
        ring = self.polynomials
        if ring.is_constant(a):
            return ring.exact_div(self.raw_one, a)
        common, _, inverse = ring.xgcd(self.raw_modulus, a)
        if not ring.is_constant(common):
            # Only over a field where polynomials cannot be factored, so that the modulus went unchecked.
            raise reducible(ring, self.raw_modulus, common)
        return inverse

    def pow(self, a: Any, exponent: int, /) -> Any:
        if exponent < 2 or not is_built_in(self) or (self.characteristic and not self._parameters):
            return super().pow(a, exponent)
        size, long = 0, 64 * self.degree * sum(map(self.base.size, self.modulus))

        def require_room(value: Any, squarings: int) -> None:
            # A value far longer than the modulus that has doubled in length will go on doing so.
            nonlocal size
            before, size = size, self.size(value)
            final = size << (squarings if size > long and 2 * size > 3 * before > 0 else 1)
            if self._parameters:  # the size counts terms, and their numbers grow with it
                admit(
                    "this power", size * size.bit_length(), 64 if self.characteristic else final // 4, final
                )
            else:
                admit("this power", size * size.bit_length() // 64, final)

        return power(a, exponent, self.mul, require_room)

    def equal(self, a: Any, b: Any, /) -> bool:
        return bool(self.polynomials.equal(a, b))

    def is_zero(self, a: Any, /) -> bool:
        return not a

    def size(self, a: Any, /) -> int:
        return sum(map(self.base.size, self.coefficients(a)))

    # Text, hashes, pickles and other domains

    @cached_property
    def _generators(self) -> dict[str, Any]:
        own = {self.generator: self.from_coefficients([self.base.raw_zero, self.base.raw_one])}
        return own | {name: self.from_base(raw) for name, raw in self.base.generators().items()}

    @cached_property
    def _relations(self) -> Mapping[str, Term]:  # type: ignore[override]
        ring = self.polynomials
        return {self.generator: ring.to_term(from_dense(ring, self.modulus)), **self.base.ground._relations}

    @property
    def gens(self) -> tuple[Any, ...]:
        return (self.wrap(self._generators[self.generator]),)

    def to_term(self, a: Any, /) -> Term:
        return self.polynomials.to_term(from_dense(self.polynomials, self.coefficients(a)))  # type: ignore[no-any-return]

    def as_rational(self, a: Any, /) -> Any:
        value = self.in_base(a)
        return None if value is None else self.base.as_rational(value)

    def hash_of(self, a: Any, /) -> int:
        hashes = tuple(map(self.base.hash_of, self.coefficients(a) or [self.base.raw_zero]))
        return hashes[0] if len(hashes) == 1 else hash(hashes)

    def hash_of_function(self, function: Any, /) -> int:
        """For an element with variables over this field. It is that of the same function over the base."""
        names = sorted(function.parent.variables)
        fractions = self[names].fraction_field()
        parts = fractions.parts(fractions(function))
        lowered = [{monomial: self.in_base(c) for monomial, c in part.items()} for part in parts]
        if all(c is not None for part in lowered for c in part.values()):
            ring = self.base[names]
            return hash(ring.fraction_field()(*(ring.wrap(ring.from_terms(part)) for part in lowered)))
        return hash(
            frozenset(
                (side, self.hash_of(c), *(pair for pair in zip(names, monomial, strict=True) if pair[1]))
                for side, part in enumerate(parts)
                for monomial, c in part.items()
            )
        )

    def to_data(self, a: Any, /) -> list[Any]:
        return list(map(self.base.to_data, self.coefficients(a)))

    def from_data(self, data: list[Any], /) -> Any:
        return self.from_coefficients(list(map(self.base.from_data, data)))

    def _map_from(self, source: IntegralDomain[Any]) -> Map | None:
        into_base = self.base.embedding(source)
        return into_base and (lambda a: self.from_base(into_base(a)))

    def __repr__(self) -> str:
        return f'{self.base}.extension("{to_text(self._relations[self.generator])}")'

    def __reduce__(self) -> tuple[Any, ...]:
        modulus = list(map(self.base.to_data, self.modulus))
        return extension_from_data, (type(self), self.base, modulus, self.generator)
