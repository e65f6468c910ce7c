"""An element: a raw value with its domain, and Python's operators."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

from fracalg.errors import OperandError
from fracalg.rings.conversion import common_domain, embed, locate, unify
from fracalg.rings.display import Displayed
from fracalg.rings.errors import division_by_zero, missing
from fracalg.rings.factorization import Factorization, factorize
from fracalg.rings.integers import ZZ
from fracalg.rings.ladder import EuclideanDomain, Field, GCDDomain
from fracalg.rings.scalars import caret_error, comparable_number, integer_exponent, refuse_float
from fracalg.rings.sympy_bridge import term_to_sympy
from fracalg.terms import Term

Operator = Callable[[Any, Any], Any]


def mixed(method: str, a: Any, b: Any) -> Any:
    """Apply a domain's method to two operands of any types."""
    found = unify(a, b)
    if found is None:
        return NotImplemented
    domain, left, right = found
    return domain.wrap(getattr(domain, method)(left, right))


def quotient(a: Any, b: Any) -> Any:
    """a/b, in the fraction field. A polynomial over a field stays one when divided by a scalar."""
    if type(b) is int and isinstance(a, Element) and isinstance(field := a._parent, Field):
        return field.wrap(field.exact_div(a.raw, field.from_int(b)))
    left, right = locate(a), locate(b)
    if left and right and isinstance(scalars := getattr(left[0], "base", None), Field):  # noqa: SIM102
        if scalars.embedding(right[0]):
            return mixed("exact_div", a, b)
    found = unify(a, b, fractions=True)
    if found is None:
        return NotImplemented
    domain, above, below = found
    field = domain.fraction_field()
    return field.wrap(field.exact_div(embed(field, domain, above), embed(field, domain, below)))


def equal(a: Any, b: Any) -> Any:
    """Whether the element a equals b. It never holds where the hashes would differ."""
    right = locate(b if hasattr(b, "raw") else comparable_number(b))
    if right is None:
        return NotImplemented
    left = (a.parent, a.raw)
    alike = left[0].characteristic == right[0].characteristic
    domain = common_domain(left[0], right[0], fractions=alike)
    if alike and domain is not None:
        return domain.equal(embed(domain, *left), embed(domain, *right))
    # Constants are equal in any two domains of one characteristic. A residue equals many integers but has
    # one hash, so it equals only its least representative.
    first, second = (parent.as_rational(raw) for parent, raw in (left, right))
    return (alike or domain is not None) and first is not None and bool(first == second)


def _operators(method: str) -> tuple[Operator, Operator]:
    def forward(a: Element, b: Any) -> Any:
        domain = a._parent
        if type(b) is type(a) and b._parent is domain:
            return domain.wrap(getattr(domain._unchecked, method)(a.raw, b.raw))
        return mixed(method, a, b)

    return forward, lambda b, a: mixed(method, a, b)


def _both_ways(operation: Operator) -> tuple[Operator, Operator]:
    return lambda self, other: operation(self, other), lambda self, other: operation(other, self)


def _comparison(holds: Callable[[int], bool]) -> Operator:
    def compare(a: Element, b: Any) -> Any:
        if not hasattr(b, "raw") and (number := comparable_number(b)) is not None:
            if isinstance(number, float):
                a.parent.sign(a.raw)  # infinity too is compared only where there is an order
                return not math.isnan(number) and holds(-1 if number > 0 else 1)
            b = number
        found = unify(a, b, fractions=True)
        if found is None:
            return NotImplemented
        domain, left, right = found
        return holds(domain.sign(domain.sub(left, right)))

    return compare


def _euclidean(a: Any, b: Any, part: int | None) -> Any:
    found = unify(a, b)
    if found is None:
        return NotImplemented
    domain, left, right = found
    domain = _euclidean_domain(domain, "division with remainder")
    if domain.is_zero(right):
        raise division_by_zero()
    both = tuple(map(domain.wrap, domain.divmod(left, right)))
    return both if part is None else both[part]


def _euclidean_domain(domain: Any, job: str) -> EuclideanDomain[Any]:
    if not isinstance(domain, EuclideanDomain):
        raise missing(domain, "divmod", job)
    return domain


def element_from_data(domain: Any, data: Any) -> Any:
    """Named in pickles."""
    return domain.wrap(domain.from_data(data))


class Element(Displayed):
    """An immutable value of a domain. Call the domain to make one."""

    __slots__ = ("_parent", "_raw")

    def __init__(self, parent: Any, raw: Any) -> None:
        self._parent = parent
        self._raw = raw

    @property
    def parent(self) -> Any:
        return self._parent

    @property
    def raw(self) -> Any:
        return self._raw

    @property
    def numerator(self) -> Any:
        return self

    @property
    def denominator(self) -> Any:
        return self._parent.one

    __add__, __radd__ = _operators("add")
    __sub__, __rsub__ = _operators("sub")
    __mul__, __rmul__ = _operators("mul")
    __truediv__, __rtruediv__ = _both_ways(quotient)
    __floordiv__, __rfloordiv__ = _both_ways(partial(_euclidean, part=0))
    __mod__, __rmod__ = _both_ways(partial(_euclidean, part=1))
    __divmod__, __rdivmod__ = _both_ways(partial(_euclidean, part=None))
    __lt__ = _comparison(lambda sign: sign < 0)
    __le__ = _comparison(lambda sign: sign <= 0)
    __gt__ = _comparison(lambda sign: sign > 0)
    __ge__ = _comparison(lambda sign: sign >= 0)

    def __pow__(self, exponent: Any, modulus: Any = None) -> Any:
        exponent = integer_exponent(exponent)
        if modulus is not None:
            domain, raw, divisor = self._with(modulus)
            return domain.wrap(_euclidean_domain(domain, "pow()").modular_power(raw, exponent, divisor))
        base = self if exponent >= 0 else quotient(self._parent.one, self)
        return base.parent.wrap(base.parent.pow(base.raw, abs(exponent)))

    def __rpow__(self, base: Any) -> Any:
        if self._parent.characteristic or self._parent.as_rational(self.raw) is None:
            raise OperandError(f"an exponent must be an integer, not this value of {self._parent}")
        found = locate(base)
        if found is None:
            refuse_float(base)
            return NotImplemented
        return found[0].wrap(found[1]) ** self._number()

    def __xor__(self, other: object) -> NoReturn:
        raise caret_error()

    __rxor__ = __xor__

    def __neg__(self) -> Any:
        return self._parent.wrap(self._parent.neg(self.raw))

    def __pos__(self) -> Any:
        return self

    def __abs__(self) -> Any:
        return -self if self._parent.sign(self.raw) < 0 else self

    def __bool__(self) -> bool:
        return not self._parent.is_zero(self.raw)

    def __eq__(self, other: object) -> Any:
        if isinstance(other, Element) and other._parent is self._parent:
            return self._parent.equal(self.raw, other.raw)
        return equal(self, other)

    def __hash__(self) -> int:
        return int(self._parent.hash_of(self.raw))

    def __int__(self) -> int:
        return int(self._number())

    def __float__(self) -> float:
        number = self._number()
        return int(number.numerator) / int(number.denominator)

    # Without these, `math` would round float(self).
    def __floor__(self) -> int:
        return int(self._rational() // 1)

    def __ceil__(self) -> int:
        return -int(-self._rational() // 1)

    __trunc__ = __int__

    def __round__(self, digits: int | None = None) -> Any:
        rounded = round(self._rational(), digits)
        return rounded if digits is None else self._parent(rounded)

    def _rational(self) -> Any:
        return ZZ.fraction_field()(self._number())

    def _number(self) -> Any:
        number = self._parent.as_rational(self.raw)
        if number is None:
            raise OperandError(f"this value of {self._parent} is not a rational number")
        return number

    def __reduce__(self) -> tuple[Any, ...]:
        return element_from_data, (self._parent, self._parent.to_data(self.raw))

    def __deepcopy__(self, memo: object) -> Element:
        return self

    def to_term(self) -> Term:
        return self._parent.to_term(self.raw)  # type: ignore[no-any-return]

    def to_sympy(self) -> Any:
        """The SymPy expression. Call a domain on one to come back."""
        return term_to_sympy(self.to_term(), self._parent.ground._imaginary_unit)

    _sympy_ = to_sympy  # or SymPy would take float() of it

    def exact_div(self, divisor: Any) -> Any:
        """The quotient within the domain; InexactDivisionError if there is none."""
        domain, a, b = self._with(divisor)
        return domain.wrap(domain.exact_div(a, b))

    def divides(self, multiple: Any) -> bool:
        domain, a, b = self._with(multiple)
        return bool(domain.is_zero(b)) if domain.is_zero(a) else domain.divide(b, a) is not None

    def is_unit(self) -> bool:
        return bool(self._parent.is_unit(self.raw))

    def canonical(self) -> Any:
        """The chosen associate: positive for an integer, monic for a polynomial over a field."""
        return self._parent.wrap(_with_gcd(self._parent, "canonical()").canonical(self.raw))

    def gcd(self, other: Any) -> Any:
        domain, a, b = self._with(other)
        return domain.wrap(_with_gcd(domain, "gcd()").gcd(a, b)).canonical()

    def xgcd(self, other: Any) -> tuple[Any, ...]:
        """The gcd g, and s and t with g = s*self + t*other."""
        domain, a, b = self._with(other)
        return tuple(map(domain.wrap, _euclidean_domain(domain, "xgcd()").xgcd(a, b)))

    def lcm(self, other: Any) -> Any:
        domain, a, b = self._with(other)
        return domain.wrap(_with_gcd(domain, "lcm()").lcm(a, b))

    def factor(self) -> Factorization:
        return factorize(self._parent, (self.raw,))

    def _with(self, other: Any) -> tuple[Any, Any, Any]:
        return unify(self, other) or (self._parent, self.raw, self._parent.unwrap(other))


def _with_gcd(domain: Any, job: str) -> GCDDomain[Any]:
    if not isinstance(domain, GCDDomain):
        raise missing(domain, "gcd", job)
    return domain


class Integer(Element):
    """An element of ZZ."""

    __slots__ = ()

    def __index__(self) -> int:
        return int(self._raw)

    def __format__(self, spec: str) -> str:
        return super().__format__(spec) if spec in ("", "latex") else format(int(self), spec)
