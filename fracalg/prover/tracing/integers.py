"""Symbols that are integers: each has a term, to which it is congruent modulo p, and a range.

A result that its range fixes is a plain number, so flags and masks need no symbols.
"""

from __future__ import annotations

import operator
import re
import sys
from collections.abc import Callable, Hashable
from typing import Any

from gmpy2 import mpz

from fracalg.prover.tracing import ranges
from fracalg.prover.tracing.ranges import NOTHING, Form
from fracalg.prover.tracing.run import BITS, ZERO, Run
from fracalg.prover.tracing.symbols import (
    Opaque,
    Symbol,
    has_known_arithmetic,
    is_integer,
    modulus_of,
    read_exponent,
    term_of,
)
from fracalg.terms import Term, graph

_DIVISION = "this division needs pow(d, -1, p), since the function computes on integers modulo p"
_REMAINDER = (
    "a quotient or remainder is understood only by the characteristic and by powers of 2; "
    'if this code computes an inverse, pass trust={its function: "inverse"}'
)
# Up to this exponent a power is written as it was computed, and is cheap as it stands.
_SMALL_EXPONENT = 16


def _operators(
    name: str, compute: Callable[[IntegerSymbol, IntegerSymbol], Any], reflected_name: str = ""
) -> tuple[Callable[..., Any], Callable[..., Any]]:
    """`compute` gets both operands as symbols of the result's type, of which one may be a constant."""
    plain = getattr(operator, f"__{name}__")

    def apply(self: IntegerSymbol, other: Any, order: int) -> Any:
        theirs = (reflected_name or f"__r{name}__") if order > 0 else f"__{name}__"
        if type(other) is not int and issubclass(type(other), int):
            is_inherited = getattr(type(other), theirs, None) is getattr(int, theirs, None)
            other = int.__int__(other) if is_inherited or (order > 0 and self._kind is mpz) else other
        operand = self._operand(other)
        if operand is None:
            if isinstance(other, Symbol | XorSymbol) or (is_integer(other) and self._yields_to(other)):
                return NotImplemented
            if has_known_arithmetic(other) and modulus_of(other):
                return plain(
                    *(self, Symbol(self._run, term_of(other, self._run) or self._reject(other)))[::order]
                )
            return self._leave_to(other, theirs * (order > 0), name)
        kind = int if self._kind is operand._kind is int else mpz
        a, b = (self._as(kind), operand._as(kind))[::order]
        if a._form.parts or b._form.parts:
            return compute(a, b)
        return plain(kind(a._form.offset), kind(b._form.offset))

    return lambda self, other: apply(self, other, 1), lambda self, other: apply(self, other, -1)


class IntegerSymbol(Opaque):
    """An int or an mpz. `_power` writes its term as a power, so that a chain of squarings makes one."""

    __slots__ = ("_form", "_kind", "_power")

    def __init__(
        self, run: Run, kind: Any, term: Term, form: Form, power: tuple[Term, int] | None = None
    ) -> None:
        self._run, self._kind, self._term, self._form = run, kind, term, form
        self._power = power or (term, 1)

    @property
    def _bounds(self) -> tuple[int, int]:
        return ranges.bounds(self._run, self._form)

    def _as(self, kind: Any) -> IntegerSymbol:
        """With this type, and as a constant if a test has fixed its value."""
        low, high = self._bounds
        if low == high:
            return constant(low, self._run, kind)
        return self if kind is self._kind else IntegerSymbol(self._run, kind, *self._state())

    def _state(self) -> tuple[Term, Form, tuple[Term, int]]:
        return self._term, self._form, self._power

    def _made(self, term: Term, form: Form, power: tuple[Term, int] | None = None) -> Any:
        low, high = ranges.bounds(self._run, form)
        return self._kind(low) if low == high else IntegerSymbol(self._run, self._kind, term, form, power)

    def _hidden(self, key: Hashable, low: int, high: int) -> IntegerSymbol:
        form = ranges.hidden(self._run, key, low, high)
        return IntegerSymbol(self._run, self._kind, form.term, form)

    def _operand(self, other: Any) -> IntegerSymbol | None:
        if self._is_symbol(other):
            return other if isinstance(other, IntegerSymbol) else None
        if type(other) in (int, mpz) or (isinstance(other, int) and has_known_arithmetic(other)):
            return constant(int(other), self._run, mpz if type(other) is mpz else int)
        if has_known_arithmetic(other) and hasattr(other, "as_integer_ratio") and type(other) is not float:
            self._run.refuse(_DIVISION)
        return None

    def _yields_to(self, other: object) -> bool:
        """An int lets an instance of a subclass answer first. An mpz does not."""
        return self._kind is int and isinstance(other, Opaque)

    def _sum(self, other: IntegerSymbol, sign: int = 1) -> Any:
        term = (graph.add if sign > 0 else graph.subtract)(self._term, other._term)
        form = self._form.plus(other._form, sign)
        if len(form.parts) > 2:  # keep what tests have shown of each operand
            ends = [a + sign * b for a in self._bounds for b in other._bounds]
            ranges.narrow(self._run, form, min(ends), max(ends))
        if self._run.hidden:  # so that the parts of a value, put together again, are that value
            prime = self._run.characteristic
            return self._made(Form(tuple(p for p in form.parts if p[1] % prime), form.offset).term, form)
        if other._term is ZERO or (sign > 0 and self._term is ZERO):
            return self._made(self._term if other._term is ZERO else other._term, form)
        return self._made(term, form)

    def _product(self, other: IntegerSymbol) -> Any:
        term, power = graph.multiply(self._term, other._term), None
        if self._power[0] is other._power[0]:
            power = self._power[0], self._power[1] + other._power[1]
            term = graph.power(*power) if power[1] > _SMALL_EXPONENT else term
        for fixed, varying in ((self, other), (other, self)):
            if fixed._form == Form((), 1):
                return self._made(*varying._state())
            if not fixed._form.parts:
                return self._made(term, NOTHING.plus(varying._form, fixed._form.offset))
        ends = [a * b for a in self._bounds for b in other._bounds]
        low = max(min(ends), 0) if self._form == other._form else min(ends)
        factors = self._form, other._form
        form = ranges.unknown(self._run, frozenset(factors), term, low, max(ends), factors)
        return self._made(term, form, power)

    def _divisor(self, other: IntegerSymbol) -> int:
        if other._form.parts or other._form.offset <= 0:
            self._run.refuse(_REMAINDER)
        return other._form.offset

    def _remainder(self, other: IntegerSymbol) -> Any:
        modulus, (low, high) = self._divisor(other), self._bounds
        if modulus == self._run.characteristic:
            if self._power[1] > _SMALL_EXPONENT and self._power[1] == modulus - 2:
                return residue(self._power[0], self._run, self._kind)._power_modulo(modulus - 2)
            if low // modulus == high // modulus:
                return self._made(self._term, self._form.shifted(low % modulus - low), self._power)
            return self._made(self._term, residue(self._term, self._run)._form, self._power)
        if modulus == 2:
            return self._kind(ranges.parity(self._run, self._form))
        return self - modulus * self._quotient(other)

    def _quotient(self, other: IntegerSymbol) -> Any:
        divisor, prime = self._divisor(other), self._run.characteristic
        low, high = (end // divisor for end in self._bounds)
        if divisor == 1:
            return self
        if high - low <= 2:
            return self._kind(next((q for q in range(low, high) if self < (q + 1) * divisor), high))
        if divisor.bit_count() > 1 or prime == 2:
            self._run.refuse(_REMAINDER)
        if divisor > 2:
            quotient = self._hidden(("quotient", self._form, divisor), low, high)
            ranges.narrow(self._run, self._form.plus(quotient._form, -divisor), 0, divisor - 1)
            return +quotient
        even = graph.subtract(self._term, graph.number(ranges.parity(self._run, self._form)))
        half = graph.multiply(even, graph.number((prime + 1) // 2))
        return self._made(half, ranges.unknown(self._run, ("half", self._form), half, low, high))

    def _shift(self, other: IntegerSymbol) -> int:
        if other._form.parts or other._form.offset < 0:
            self._run.refuse(BITS)
        ranges.require_modest(other._form.offset)
        return 1 << other._form.offset

    def _masked(self, other: IntegerSymbol) -> Any:
        if other._form.parts:
            return self._run.refuse(BITS) if self._form.parts else other._masked(self)
        mask, (low, high) = other._form.offset, self._bounds
        width = max(high, ~low).bit_length()
        # Above its width, a value has only copies of its sign.
        inside, above = mask & ((1 << width) - 1), mask >> width << width
        if inside not in (0, 1, (1 << width) - 1):
            if mask < 0:
                return self - (self & ~mask)
            rows = (row.span() for row in re.finditer("1+", f"{mask:b}"[::-1]))
            return sum((self >> start) % (1 << end - start) << start for start, end in rows)
        if mask in (0, -1):
            return self if mask else self._kind(0)
        if inside in (0, 1):
            return (self % 2 if inside else self._kind(0)) + (above if above and self < 0 else 0)
        return self + ((1 << width) + above) if self < 0 else self

    def _merged(self, other: IntegerSymbol) -> Any:
        for first, second in sorted(
            [(self, other), (other, self)], key=lambda pair: len(pair[0]._form.parts)
        ):
            if first == 0:
                return +second
        if not (self._form.parts and other._form.parts):
            return self + other - (self & other)
        is_negative = self < 0 or other < 0
        lows, highs = zip(self._bounds, other._bounds, strict=True)
        ends = (min(lows), -1) if is_negative else (max(1, *lows), (1 << max(highs).bit_length()) - 1)
        return +self._hidden(("or", frozenset([self._form, other._form])), *ends)

    def _bit_length(self) -> Any:
        size = abs(self)
        if not isinstance(size, IntegerSymbol):
            return size.bit_length()
        low, high = (max(end, 0).bit_length() for end in size._bounds)
        return +size._as(int)._hidden(("length", size._form), low, high)

    def _equals(self, other: IntegerSymbol) -> bool:
        return ranges.is_zero(self._run, self._form.plus(other._form, -1), self._term, other._term)

    def _is_below(self, other: IntegerSymbol) -> bool:
        term = self._term if other._term is ZERO else graph.subtract(self._term, other._term)
        return ranges.is_negative(self._run, self._form.plus(other._form, -1), term)

    __add__, __radd__ = _operators("add", _sum)
    __sub__, __rsub__ = _operators("sub", lambda a, b: a._sum(b, -1))
    __mul__, __rmul__ = _operators("mul", _product)
    __mod__, __rmod__ = _operators("mod", _remainder)
    __floordiv__, __rfloordiv__ = _operators("floordiv", _quotient)
    __truediv__, __rtruediv__ = _operators("truediv", lambda a, b: a._run.refuse(_DIVISION))
    __lshift__, __rlshift__ = _operators("lshift", lambda a, b: a * a._shift(b))
    __rshift__, __rrshift__ = _operators("rshift", lambda a, b: a // a._shift(b))
    __and__, __rand__ = _operators("and", _masked)
    __or__, __ror__ = _operators("or", _merged)
    __xor__, __rxor__ = _operators("xor", lambda a, b: XorSymbol.of([a, b]))
    __eq__ = _operators("eq", _equals, "__eq__")[0]
    __lt__ = _operators("lt", _is_below, "__gt__")[0]
    __gt__ = _operators("gt", lambda a, b: b._is_below(a), "__lt__")[0]
    __le__ = _operators("le", lambda a, b: not b._is_below(a), "__ge__")[0]
    __ge__ = _operators("ge", lambda a, b: not a._is_below(b), "__le__")[0]

    def __hash__(self) -> int:
        low, high = self._bounds
        return hash(low) if low == high else super().__hash__()

    def __repr__(self) -> str:
        digits = sys.get_int_max_str_digits()
        if digits and max(map(abs, self._bounds)).bit_length() > 3 * digits:
            self._run.suspect("Python refuses to write some of the values of so long an integer")
        return super().__repr__()

    def __divmod__(self, other: Any) -> Any:
        if type(other) not in (int, mpz, IntegerSymbol):
            self._run.refuse(_REMAINDER)
        return self // other, self % other

    def __neg__(self) -> Any:
        return self._made(graph.negate(self._term), NOTHING.plus(self._form, -1))

    def __pos__(self) -> Any:
        return self._made(*self._state())

    def __invert__(self) -> Any:
        return -self - 1

    def __abs__(self) -> Any:
        return -self if self < 0 else self

    def __bool__(self) -> bool:
        return not self == 0  # noqa: SIM201

    def __index__(self) -> int:
        low, high = self._bounds
        if low != high and not self._run.is_formatting:
            self._run.refuse("compiled code asks for the integer value of a symbol, which has many")
        if low != high:
            repr(self)  # for what it notes of a text
        return low

    __int__ = __index__

    def __pow__(self, exponent: Any, modulus: Any = None) -> Any:
        exponent, modulus = (
            +item if isinstance(item, IntegerSymbol) else item for item in (exponent, modulus)
        )
        if not isinstance(exponent, int | mpz | Opaque):
            self._reject(exponent)
        base = self._as(mpz if mpz in (type(exponent), type(modulus)) else self._kind)
        exponent = read_exponent(exponent, self._run)
        if not base._form.parts and not isinstance(modulus, Opaque):
            return pow(base._kind(base._form.offset), exponent, modulus)
        if modulus is not None:
            if type(modulus) not in (int, mpz) or modulus != self._run.characteristic:
                self._run.refuse("a power is understood only modulo the characteristic")
            return base._power_modulo(exponent)
        if exponent < 0:
            self._run.refuse(_DIVISION)
        if exponent < 2:
            return base if exponent else base._kind(1)
        low, high = base._bounds
        ranges.require_modest((max(-low, high).bit_length() - 1) * exponent)
        ends = [low**exponent, high**exponent, *[0] * (low < 0 < high)]
        term, key = graph.power(base._term, exponent), ("power", base._form, exponent)
        key = frozenset([base._form]) if exponent == 2 else key  # type: ignore[assignment]
        form = ranges.unknown(self._run, key, term, min(ends), max(ends), (base._form,))
        return base._made(term, form, (base._power[0], base._power[1] * exponent))

    def _power_modulo(self, exponent: int) -> Any:
        run, prime = self._run, self._run.characteristic
        if exponent < 0:
            return self._inverse(lambda: pow(self._kind(0), -1, prime), exponent)
        # By Fermat's little theorem, only the exponent modulo p - 1 counts where the base is not zero.
        least = (exponent + _SMALL_EXPONENT) % (prime - 1) - _SMALL_EXPONENT
        if exponent > _SMALL_EXPONENT and abs(least) < _SMALL_EXPONENT:
            if run.equal(self._term, ZERO):
                return self._kind(0)
            return self._power_modulo(least)
        return residue(graph.power(self._term, exponent), run, self._kind) if exponent else self._kind(1)

    def _inverse(self, by_zero: Callable[[], object], exponent: int = -1) -> IntegerSymbol:
        inverse = residue(self._run.divide(graph.power(self._term, exponent), by_zero), self._run, self._kind)
        ranges.narrow(self._run, inverse._form, 1, self._run.characteristic - 1)
        return inverse


def _as_integer(plain: Callable[[Any, Any], Any]) -> tuple[Callable[..., Any], Callable[..., Any]]:
    return lambda self, other: plain(self._integer(), other), lambda self, other: plain(
        other, self._integer()
    )


class XorSymbol(Opaque):
    """The exclusive or of some integers, as a swap by a mask has it on its way. It has no term."""

    __slots__ = ("_kind", "_parts")

    def __init__(self, parts: list[IntegerSymbol]) -> None:
        self._run, self._term, self._kind, self._parts = parts[0]._run, ZERO, parts[0]._kind, parts

    @staticmethod
    def of(parts: list[IntegerSymbol]) -> Any:
        kind = mpz if any(part._kind is mpz for part in parts) else int
        fixed, odd = 0, dict[Form, IntegerSymbol]()
        for part in (part._as(kind) for part in parts):
            if not part._form.parts:
                fixed ^= part._form.offset
            elif odd.pop(part._form, None) is None:
                odd[part._form] = part
        left = [*odd.values(), *[constant(fixed, parts[0]._run, kind)] * bool(fixed or not odd)]
        return +left[0] if len(left) == 1 else XorSymbol(left)

    def _parts_of(self, other: Any) -> list[IntegerSymbol]:
        if self._is_symbol(other) and isinstance(other, XorSymbol):
            return other._parts
        operand = self._parts[0]._operand(other)
        return self._run.refuse(BITS) if operand is None else [operand]

    def __xor__(self, other: object) -> Any:
        return self.of([*self._parts, *self._parts_of(other)])

    def __and__(self, mask: object) -> Any:
        return self.of([item for part in self._parts for item in self._parts_of(part & self._plain(mask))])

    def _plain(self, mask: object) -> Any:
        return self._run.refuse(BITS) if isinstance(mask, XorSymbol) else mask

    def __eq__(self, other: object) -> bool:
        difference = self ^ other
        parts = difference._parts if isinstance(difference, XorSymbol) else [difference, 0]
        if len(parts) == 2:
            return bool(parts[0] == parts[1])
        return self._run.choose("an exclusive or is 0", "an exclusive or is not 0")

    def __bool__(self) -> bool:
        return not self == 0  # noqa: SIM201

    def _integer(self) -> Any:
        """Of two different values, little more is known than that it is not zero."""
        a, b, *others = self._parts
        if not (others or b._form.parts):
            return a + b - 2 * (a & b)
        if others or a < 0 or b < 0:
            self._run.refuse(BITS)
        if a == b:
            return a._kind(0)
        width = max(a._bounds[1], b._bounds[1]).bit_length()
        return +a._hidden(("xor", frozenset([a._form, b._form])), 1, (1 << width) - 1)

    def __neg__(self) -> Any:
        return -self._integer()

    def __invert__(self) -> Any:
        return self ^ -1

    def _as(self, kind: Any) -> Any:
        return self.of([part._as(kind) for part in self._parts])

    __rxor__, __rand__, __hash__ = __xor__, __and__, Opaque.__hash__
    __add__, __radd__ = _as_integer(operator.add)
    __sub__, __rsub__ = _as_integer(operator.sub)
    __mul__, __rmul__ = _as_integer(operator.mul)
    __or__, __ror__ = _as_integer(operator.or_)
    __lt__, __gt__ = _as_integer(operator.lt)
    __le__, __ge__ = _as_integer(operator.le)
    __mod__, __rshift__ = _as_integer(operator.mod)[0], _as_integer(operator.rshift)[0]


def constant(value: int, run: Run, kind: Any) -> IntegerSymbol:
    return IntegerSymbol(run, kind, graph.number(value), Form((), value))


def residue(term: Term, run: Run, kind: Any = int) -> IntegerSymbol:
    """The integer in range(p) that is congruent to the term."""
    return IntegerSymbol(run, kind, term, ranges.unknown(run, term, term, 0, run.characteristic - 1))
