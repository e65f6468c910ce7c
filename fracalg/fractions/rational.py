# cython: cdivision=True, annotation_typing=False, freethreading_compatible=True
# ruff: noqa: F821
"""The elements of QQ: machine words while they suffice, GMP after that.

rational.pxd gives the C types under which this source is compiled. There an int is a word or a double
word, and no operation on two word-sized fractions overflows a double word.
"""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from typing import Any, NoReturn

import gmpy2

from fracalg import limits
from fracalg.errors import OperandError
from fracalg.fractions import rational_tools as tools
from fracalg.fractions.partial import partial_fractions
from fracalg.rings import ZZ, element
from fracalg.rings.conversion import convert
from fracalg.rings.errors import division_by_zero
from fracalg.rings.factorization import factorize
from fracalg.rings.scalars import caret_error, comparable_number, integer_exponent
from fracalg.rings.sympy_bridge import term_to_sympy
from fracalg.terms import Term, graph, to_latex

COMPILED = not __file__.endswith((".py", ".pyc"))

# In the compiled form these two names are C's, and the assignment goes unseen.
WORD_MAX: int
word_gcd: Callable[[int, int], int]
globals().update(WORD_MAX=(1 << 63) - 1, word_gcd=math.gcd)

mpq = gmpy2.mpq
_LEAST, _GREATEST = -WORD_MAX, WORD_MAX  # as Python's ints
_WIDE_BITS = 128
_UNCHECKED_BITS = 1 << 20


class Rational:
    """A rational number in lowest terms. Call QQ to make one."""

    # _bits is 0 if _n and _d are words. Otherwise it bounds the length of either part, and the value is
    # _big, an mpq; or, if that is None, the double words _n and _d. None of them changes, so threads may
    # share a value.
    __slots__ = ("_big", "_bits", "_d", "_n")
    _n: int
    _d: int
    _bits: int
    _big: Any

    def __init__(self, *args: object) -> None:
        raise OperandError("write QQ(1, 2) to make a rational number")

    @property
    def numerator(self) -> int:
        return self._n if self._big is None else int(self._big.numerator)

    @property
    def denominator(self) -> int:
        return self._d if self._big is None else int(self._big.denominator)

    @property
    def parent(self) -> Any:
        return ZZ.fraction_field()

    @property
    def raw(self) -> Rational:
        return self

    @property
    def real(self) -> Rational:
        return self

    @property
    def imag(self) -> int:
        return 0

    def __add__(self, other: Any) -> Any:
        b = _operand(other)
        return element.mixed("add", self, other) if b is None else _sum(self, b)

    def __radd__(self, other: Any) -> Any:
        a = _operand(other)
        return element.mixed("add", other, self) if a is None else _sum(a, self)

    def __sub__(self, other: Any) -> Any:
        b = _operand(other)
        return element.mixed("sub", self, other) if b is None else _difference(self, b)

    def __rsub__(self, other: Any) -> Any:
        a = _operand(other)
        return element.mixed("sub", other, self) if a is None else _difference(a, self)

    def __mul__(self, other: Any) -> Any:
        b = _operand(other)
        return element.mixed("mul", self, other) if b is None else _product(self, b)

    def __rmul__(self, other: Any) -> Any:
        a = _operand(other)
        return element.mixed("mul", other, self) if a is None else _product(a, self)

    def __truediv__(self, other: Any) -> Any:
        b = _operand(other)
        return element.quotient(self, other) if b is None else _quotient(self, b)

    def __rtruediv__(self, other: Any) -> Any:
        a = _operand(other)
        return element.quotient(other, self) if a is None else _quotient(a, self)

    def __neg__(self) -> Rational:
        return _from_wide(-self._n, self._d) if self._big is None else _from_big(-self._big, self._bits)

    def __pos__(self) -> Rational:
        return self

    def __abs__(self) -> Rational:
        return -self if self < 0 else self

    def __bool__(self) -> bool:
        return self._n != 0 if self._big is None else bool(self._big)

    def __pow__(self, exponent: Any) -> Any:
        return self.parent.pow(self, integer_exponent(exponent))

    def __rpow__(self, base: Any) -> Any:
        return self.parent(base) ** self

    def __xor__(self, other: object) -> NoReturn:
        raise caret_error()

    def __rxor__(self, other: object) -> NoReturn:
        raise caret_error()

    def __floordiv__(self, other: Any) -> Any:
        return tools.floor_division(self, other, 0)

    def __rfloordiv__(self, other: Any) -> Any:
        return tools.floor_division(other, self, 0)

    def __mod__(self, other: Any) -> Any:
        return tools.floor_division(self, other, 1)

    def __rmod__(self, other: Any) -> Any:
        return tools.floor_division(other, self, 1)

    def __divmod__(self, other: Any) -> Any:
        return tools.floor_division(self, other, None)

    def __rdivmod__(self, other: Any) -> Any:
        return tools.floor_division(other, self, None)

    def __eq__(self, other: object) -> Any:
        return _equal(self, other) if type(other) is Rational else _compare(self, other, False, True, False)

    def __lt__(self, other: Any) -> Any:
        return _compare(self, other, True, False, False)

    def __le__(self, other: Any) -> Any:
        return _compare(self, other, True, True, False)

    def __gt__(self, other: Any) -> Any:
        return _compare(self, other, False, False, True)

    def __ge__(self, other: Any) -> Any:
        return _compare(self, other, False, True, True)

    def __hash__(self) -> int:
        return hash(self.numerator if self._big is None and self._d == 1 else to_mpq(self))

    def __int__(self) -> int:
        return int(to_mpq(self))

    def __trunc__(self) -> int:
        return int(to_mpq(self))

    def __floor__(self) -> int:
        return int(math.floor(to_mpq(self)))  # noqa: RUF046

    def __ceil__(self) -> int:
        return int(math.ceil(to_mpq(self)))  # noqa: RUF046

    def __round__(self, ndigits: int | None = None) -> Any:
        return tools.rounded(self, ndigits)

    def __float__(self) -> float:
        return self.numerator / self.denominator

    def __repr__(self) -> str:
        return str(to_mpq(self))

    def __format__(self, spec: str) -> str:
        return tools.formatted(self, spec)

    def __reduce__(self) -> tuple[Any, ...]:
        return element.element_from_data, (self.parent, self.as_integer_ratio())

    def as_integer_ratio(self) -> tuple[int, int]:
        return self.numerator, self.denominator

    def is_integer(self) -> bool:
        return self.denominator == 1

    def conjugate(self) -> Rational:
        return self

    def limit_denominator(self, max_denominator: int = 1_000_000) -> Any:
        return tools.closest(self, max_denominator)

    def whole_part(self) -> Any:
        return self.parent(math.floor(self))

    def factor(self) -> Any:
        return factorize(ZZ, self.parent.parts(self), self.parent)

    def apart(self) -> Any:
        """An integer, and a fraction d/p^k with 0 < d < p for each prime power that needs one."""
        return partial_fractions(self.parent, ZZ, *self.parent.powers(self))

    def to_term(self) -> Term:
        return graph.rational(self.numerator, self.denominator)

    def to_sympy(self) -> Any:
        return term_to_sympy(self.to_term(), None)

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def latex(self) -> str:
        return to_latex(self.to_term())

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


numbers.Rational.register(Rational)


def construct(field: Any, value: Any = 0, divisor: Any = None, /) -> Any:
    """QQ(value, divisor)."""
    a = _element(field, value)
    return a if divisor is None else _quotient(a, _element(field, divisor))


def balanced_sum(field: Any, terms: Any) -> Any:
    """Adds partial sums of equally many terms, as a binary counter carries, so it keeps few of them."""
    partial: list[Rational] = []
    for count, term in enumerate(terms, 1):
        total = _element(field, term)
        carries = count
        while carries % 2 == 0:
            total = _sum(partial.pop(), total)
            carries //= 2
        partial.append(total)
    total = _from_wide(0, 1)
    while partial:
        total = _sum(partial.pop(), total)
    return total


def _element(field: Any, value: Any) -> Any:
    a = _operand(value)
    return convert(field, value) if a is None else a


def _from_wide(n: int, d: int) -> Rational:
    """From coprime double words, d positive."""
    result = Rational.__new__(Rational)
    result._n, result._d, result._big = n, d, None
    result._bits = 0 if -WORD_MAX <= n <= WORD_MAX and d <= WORD_MAX else _WIDE_BITS
    return result


def _from_big(big: Any, bits: int) -> Rational:
    result = Rational.__new__(Rational)
    result._big, result._bits = big, bits
    return result


def from_mpq(big: Any) -> Rational:
    bits = max(big.numerator.bit_length(), big.denominator.bit_length())
    if bits < 64 and abs(big.numerator) <= WORD_MAX and big.denominator <= WORD_MAX:
        return _from_wide(int(big.numerator), int(big.denominator))
    return _from_big(big, bits)


def to_mpq(a: Rational) -> Any:
    if a._big is not None:
        return a._big
    if a._bits == 0:
        return mpq(_word(a._n), _word(a._d))
    return mpq(a._n, a._d)


def _operand(value: Any) -> Any:
    """A Rational for one, or for an int; else None."""
    if type(value) is Rational:
        return value
    if type(value) is not int:
        return None
    return _from_wide(_word(value), 1) if _LEAST <= value <= _GREATEST else from_mpq(mpq(value))


def _widened(n: int) -> int:
    """Compiled, this and `_word` are casts."""
    return n


def _word(n: int) -> int:
    return n


def _word_sum(n1: int, d1: int, n2: int, d2: int) -> Rational:
    common = word_gcd(d1, d2)
    if common == 1:
        return _from_wide(_widened(n1) * d2 + _widened(n2) * d1, _widened(d1) * d2)
    d1 //= common
    total = _widened(n1) * (d2 // common) + _widened(n2) * d1
    second = word_gcd(_word(total % common), common)
    if second == 1:
        return _from_wide(total, _widened(d1) * d2)
    return _from_wide(total // second, _widened(d1) * (d2 // second))


def _word_product(n1: int, d1: int, n2: int, d2: int) -> Rational:
    g, h = word_gcd(n1, d2), word_gcd(n2, d1)
    if g != 1:
        n1, d2 = n1 // g, d2 // g
    if h != 1:
        n2, d1 = n2 // h, d1 // h
    return _from_wide(_widened(n1) * n2, _widened(d1) * d2)


def _bound(a: Rational, b: Rational) -> int:
    """A bound on the length of the parts of any result. Real lengths are measured only once it is large."""
    if a._bits + b._bits <= _UNCHECKED_BITS:
        return (a._bits or 64) + (b._bits or 64) + 1
    bits = _length(a) + _length(b)
    limits.require("integer_bits", bits, "the size of this result")
    return bits + 65  # one of the two may be words, whose length counts as 0


def _length(a: Rational) -> int:
    return a._bits if a._big is None else max(a._big.numerator.bit_length(), a._big.denominator.bit_length())


def _sum(a: Rational, b: Rational) -> Rational:
    if a._bits == 0 and b._bits == 0:
        return _word_sum(_word(a._n), _word(a._d), _word(b._n), _word(b._d))
    bits = _bound(a, b)
    return _from_big(to_mpq(a) + to_mpq(b), bits)


def _difference(a: Rational, b: Rational) -> Rational:
    if a._bits == 0 and b._bits == 0:
        return _word_sum(_word(a._n), _word(a._d), -_word(b._n), _word(b._d))
    bits = _bound(a, b)
    return _from_big(to_mpq(a) - to_mpq(b), bits)


def _product(a: Rational, b: Rational) -> Rational:
    if a._bits == 0 and b._bits == 0:
        return _word_product(_word(a._n), _word(a._d), _word(b._n), _word(b._d))
    bits = _bound(a, b)
    return _from_big(to_mpq(a) * to_mpq(b), bits)


def _quotient(a: Rational, b: Rational) -> Rational:
    if a._bits == 0 and b._bits == 0 and b._n != 0:
        return _word_product(_word(a._n), _word(a._d), _word(b._d if b._n > 0 else -b._d), abs(_word(b._n)))
    if not b:
        raise division_by_zero()
    bits = _bound(a, b)
    return _from_big(to_mpq(a) / to_mpq(b), bits)


def _equal(a: Rational, b: Rational) -> Any:
    if a._bits == 0 and b._bits == 0:
        return (_word(a._n) ^ _word(b._n)) | (_word(a._d) ^ _word(b._d)) == 0  # no branch to mispredict
    return to_mpq(a) == to_mpq(b)


def _compare(a: Rational, other: Any, less: bool, same: bool, greater: bool) -> Any:
    """The one of the three answers that fits how a compares with the other value."""
    b = _operand(other)
    if b is not None and a._bits == 0 and b._bits == 0:
        left, right = _widened(_word(a._n)) * _word(b._d), _widened(_word(b._n)) * _word(a._d)
        return same if left == right else less if left < right else greater
    number = comparable_number(other) if b is None else to_mpq(b)
    if number is None:
        return NotImplemented
    big = to_mpq(a)
    return (same and big == number) or (less and big < number) or (greater and big > number)
