"""What every domain can do for its users: build elements, convert, read and print."""

from __future__ import annotations

import operator
import threading
import weakref
from abc import ABCMeta, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Any, Generic, TypeVar

from fracalg import _clock, _upward, limits
from fracalg.errors import InputError, OperandError
from fracalg.rings import text
from fracalg.rings.errors import InexactDivisionError, division_by_zero, missing
from fracalg.rings.inspection import bits_inside, rationals_inside
from fracalg.rings.operands import accept_any_operands
from fracalg.terms import Term, to_text
from fracalg.terms.evaluation import power

T = TypeVar("T")
Map = Callable[[Any], Any]

_living: weakref.WeakValueDictionary[Any, Any] = weakref.WeakValueDictionary()
_LONG_BITS = 1 << 15
_creating = threading.RLock()


class _Unique(ABCMeta):
    """Equal arguments give one domain, so that `is` tells whether two elements mix."""

    def __call__(cls, *args: Any, **keywords: Any) -> Any:
        key: Any = (cls, args, tuple(sorted(keywords.items())))
        try:
            hash(key)
        except TypeError:
            key = object()
        with _creating:
            domain = _living.get(key)
            if domain is None:
                domain = super().__call__(*args, **keywords)
                domain._recipe = (cls, args, keywords)
                if _is_built_in(domain) and not domain._waits_for_users:
                    accept_any_operands(domain, _OPERATORS)
                _living[key] = domain
        return domain


def _is_built_in(domain: object) -> bool:
    return type(domain).__module__.startswith(("fracalg.rings.", "fracalg.fractions."))


def domain_from_recipe(cls: type, args: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
    """Named in pickles."""
    return cls(*args, **keywords)


class IntegralDomain(Generic[T], metaclass=_Unique):
    """A commutative ring with 1 != 0 and no zero divisors, whose raw values have the type T.

    Methods such as `add` work on raw values. Calling the domain gives an element, which wraps a raw
    value and has Python's operators. A subclass writes `from_int`, and `add`, `neg` and `mul` unless
    its raw values have those operators already.
    """

    characteristic: int = 0
    _imaginary_unit: str | None = None  # the generator that is SymPy's I
    _relations: Mapping[str, Term] = {}  # for each algebraic generator, from the top down, what is zero
    _parameters: tuple[str, ...] = ()  # the variables beneath an extension, as x is in a curve's field
    _waits_for_users = False  # whether the domain puts the checks before its methods itself
    _recipe: tuple[type, tuple[Any, ...], dict[str, Any]]

    # Arithmetic on raw values

    @abstractmethod
    def from_int(self, n: int, /) -> T:
        """The image of an integer."""

    def add(self, a: T, b: T, /) -> T:
        return a + b  # type: ignore[operator, no-any-return]

    def neg(self, a: T, /) -> T:
        return -a  # type: ignore[operator, no-any-return]

    def mul(self, a: T, b: T, /) -> T:
        return a * b  # type: ignore[operator, no-any-return]

    def sub(self, a: T, b: T, /) -> T:
        return self.add(a, self.neg(b))

    def equal(self, a: T, b: T, /) -> bool:
        return a == b

    def is_zero(self, a: T, /) -> bool:
        return self.equal(a, self.raw_zero)

    def pow(self, a: T, exponent: int, /) -> T:
        """An override is asked only for exponents that are not negative."""
        if exponent < 0:
            return self.pow(self.exact_div(self.raw_one, a), -exponent)
        size = 0

        def require_room(value: T, squarings: int) -> None:
            nonlocal size
            _clock.allow()
            before, size = size, bits_inside(value)
            # A long value that has grown in step with the exponent will go on doing so.
            steady = not self.characteristic and size > _LONG_BITS and 2 * size > 3 * before > 0
            limits.require("integer_bits", size << (squarings if steady else 1), "the size of this power")

        return (
            power(a, exponent, self.mul, require_room if exponent > 64 else None)
            if exponent
            else self.raw_one
        )

    def divide(self, a: T, b: T, /) -> T | None:
        """Optional: a/b if it lies in the domain, else None. b is not zero."""
        raise missing(self, "divide", "this division")

    def exact_div(self, a: T, b: T, /) -> T:
        if self.is_zero(b):
            raise division_by_zero()
        quotient = a if self.equal(b, self.raw_one) else self.divide(a, b)
        if quotient is None:
            raise InexactDivisionError(
                f"{text.brief(self, b)} does not divide {text.brief(self, a)} in {self}"
            )
        return quotient

    def is_unit(self, a: T, /) -> bool:
        return not self.is_zero(a) and self.divide(self.raw_one, a) is not None

    def sign(self, a: T, /) -> int:
        """Optional: -1, 0 or 1, in an order that sums and products respect."""
        raise missing(self, "sign", "comparing by size")

    def size(self, a: T, /) -> int:
        """Roughly what it costs to compute with a, for choosing pivots."""
        return 1

    def offers(self, method: str) -> bool:
        """Whether an optional method, such as "divide", "sign" or "factor", is there."""
        owner = next((cls for cls in type(self).__mro__ if method in vars(cls)), None)
        return owner is not None and method not in vars(owner).get("_optional", ())

    _optional: tuple[str, ...] = ("divide", "sign")

    def _unit_and_primes(self: Any, a: T) -> tuple[T, list[tuple[T, int]]]:
        """What is left of a without its primes, and these in canonical form. Any rung may offer `factor`."""
        primes = [(self.canonical(prime), exponent) for prime, exponent in self.factor(a)]
        return self.exact_div(a, self.raw_product([self.pow(*pair) for pair in primes])), primes

    @cached_property
    def _unchecked(self) -> Any:
        """The arithmetic for hot loops: a built-in domain's methods without their check of the operands."""
        return self

    @cached_property
    def raw_zero(self) -> T:
        return self.from_int(0)

    @cached_property
    def raw_one(self) -> T:
        return self.from_int(1)

    def raw_sum(self, values: Sequence[T], /) -> T:
        return balanced(self.add, values) if values else self.raw_zero

    def raw_product(self, values: Sequence[T], /) -> T:
        return balanced(self.mul, values) if values else self.raw_one

    # Text, hashes and pickles of raw values

    def generators(self) -> Mapping[str, T]:
        """The names that text may use, with their values."""
        return self._generators

    @cached_property
    def _generators(self) -> dict[str, T]:
        return {}

    def to_text(self, a: T, /) -> str:
        return to_text(self.to_term(a)) if _is_built_in(self) else str(a)

    def to_term(self, a: T, /) -> Term:
        return text.tidy_term(self.to_text(a), self.generators())

    def as_rational(self, a: T, /) -> Any:
        """The rational number that a equals, or None. It gives a the hash of that number."""
        for number in rationals_inside(a):
            below = self.from_int(int(number.denominator))
            if not self.is_zero(below) and self.equal(
                self.mul(a, below), self.from_int(int(number.numerator))
            ):
                return number
        return None

    def hash_of(self, a: T, /) -> int:
        number = self.as_rational(a)
        return hash(a if number is None else number)

    def to_data(self, a: T, /) -> Any:
        """What a pickle stores."""
        return a

    def from_data(self, data: Any, /) -> T:
        return data  # type: ignore[no-any-return]

    # Towers of polynomial rings and fraction fields

    @property
    def ground(self) -> IntegralDomain[Any]:
        """The domain at the foot of the tower."""
        return self

    @property
    def constants(self) -> IntegralDomain[Any]:
        """Where the values without variables lie: the ground, or its fraction field."""
        return self

    @property
    def variables(self) -> tuple[str, ...]:
        """The indeterminates of the whole tower, from the top down."""
        return ()

    def substitute(self, a: T, target: IntegralDomain[Any], images: Mapping[str, Any], /) -> Any:
        """The raw value in `target` that a has when each variable takes its image."""
        return target.unwrap(self.wrap(a))

    def _evaluator(self, a: T, /) -> Any:
        """What finds the values of a at points of numbers more quickly than `substitute`, or None."""
        return None

    def derivative(self, a: T, variable: str, /) -> T:
        return self.raw_zero

    def embedding(self, source: IntegralDomain[Any]) -> Map | None:
        """The canonical map from the raw values of `source` to ours, if there is one."""
        return _embedding(source, self)

    def _map_from(self, source: IntegralDomain[Any]) -> Map | None:
        return None

    def _map_into(self, target: IntegralDomain[Any]) -> Map | None:
        return None

    def fraction_field(self) -> Any:
        """The same as Fraction(self)."""
        return self._fraction_field

    @cached_property
    def _fraction_field(self) -> Any:
        return _upward.Fraction(self)

    def extension(self, polynomial: Any) -> Any:
        """This field with a root of an irreducible polynomial, as in QQ.extension("r^2 - 2").

        The one name in the polynomial that is new to this field is the generator.
        """
        return _upward.extension(self, polynomial)

    def __getitem__(self, names: str | Iterable[str]) -> Any:
        return _upward.polynomial_ring(self, names)

    __iter__ = None  # or Python would iterate with __getitem__

    # Elements

    def wrap(self, a: T, /) -> Any:
        """The element with this raw value."""
        return _upward.Element(self, a)

    def unwrap(self, value: Any, /) -> T:
        """The raw value of an element, a number, a text or a term."""
        return _upward.convert(self, value)  # type: ignore[no-any-return]

    def __call__(self, value: Any = 0, divisor: Any = None, /) -> Any:
        raw = self.unwrap(value)
        return self.wrap(raw if divisor is None else self.exact_div(raw, self.unwrap(divisor)))

    def __contains__(self, value: object) -> bool:
        try:
            return bool(self(value) == value)
        except (OperandError, InputError, InexactDivisionError, ZeroDivisionError):
            return False

    @cached_property
    def zero(self) -> Any:
        return self.wrap(self.raw_zero)

    @cached_property
    def one(self) -> Any:
        return self.wrap(self.raw_one)

    @property
    def gens(self) -> tuple[Any, ...]:
        return tuple(self.wrap(raw) for raw in self.generators().values())

    def sum(self, terms: Iterable[Any]) -> Any:
        """Adds neighbours first, which keeps the operands small for as long as possible."""
        return self.wrap(self.raw_sum(list(map(self.unwrap, collection(terms)))))

    def product(self, terms: Iterable[Any]) -> Any:
        return self.wrap(self.raw_product(list(map(self.unwrap, collection(terms)))))

    def __repr__(self) -> str:
        cls, args, keywords = getattr(self, "_recipe", (type(self), (), {}))
        shown = [*map(repr, args), *(f"{name}={value!r}" for name, value in keywords.items())]
        return f"{cls.__name__}({', '.join(shown)})"

    def __reduce__(self) -> str | tuple[Any, ...]:
        return domain_from_recipe, self._recipe


_OPERATORS: dict[Any, Callable[..., Any]] = {
    IntegralDomain.add: operator.add,
    IntegralDomain.neg: operator.neg,
    IntegralDomain.mul: operator.mul,
    IntegralDomain.equal: operator.eq,
}


@lru_cache(maxsize=512)
def _embedding(source: IntegralDomain[Any], target: IntegralDomain[Any]) -> Map | None:
    if source is target:
        return lambda a: a
    return target._map_from(source) or source._map_into(target)


def balanced(operation: Callable[[T, T], T], values: Sequence[T]) -> T:
    """Combine one value or more as a balanced tree."""
    while len(values) > 1:
        if len(values) > 8:
            _clock.allow()
        paired = list(map(operation, values[::2], values[1::2]))
        if len(values) % 2:
            paired.append(values[-1])
        values = paired
    return values[0]


def collection(values: Iterable[T]) -> Iterable[T]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise OperandError(f"expected a collection of terms, not {type(values).__name__}")
    return values
