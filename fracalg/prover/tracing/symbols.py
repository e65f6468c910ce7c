"""Symbols: elements of an unknown field, whose arithmetic builds terms and whose comparisons branch."""

from __future__ import annotations

import numbers
import operator
import sys
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NoReturn

from fracalg import limits
from fracalg.errors import InputError
from fracalg.prover.tracing.run import ZERO, Run, Traced, caller, is_ours, place_of
from fracalg.prover.tracing.watch import asks_for_a_number
from fracalg.terms import Term, graph
from fracalg.terms.printing import abbreviate

_FLOAT = "a float is not exact; write 1/2 * x as x / 2, or use fractions.Fraction(1, 2)"
# Below this, pow(x, p - 2, p) is more likely a square or a cube, and is cheap as a power.
_LEAST_FERMAT_EXPONENT = 16


def constant_term(value: object, characteristic: int) -> Term | None:
    """The term for an exact number, or None."""
    number: Any = value
    if isinstance(value, Traced):
        return None
    if isinstance(value, Decimal):
        return graph.rational(*value.as_integer_ratio()) if value.is_finite() else None
    if not isinstance(value, numbers.Rational) and (modulus := _modulus_of(value)):
        return graph.number(int(number)) if modulus == characteristic else None
    try:
        if hasattr(value, "denominator"):
            return graph.rational(operator.index(number.numerator), operator.index(number.denominator))
        return graph.number(operator.index(number))
    except TypeError:
        return None


def _modulus_of(value: object) -> int:
    modulus = getattr(getattr(value, "parent", None), "characteristic", 0)
    return modulus if isinstance(modulus, int) else 0


def _operators(
    build: Callable[[Symbol, Term, Term], Term], name: str
) -> tuple[Callable[[Symbol, object], Symbol], Callable[[Symbol, object], Symbol]]:
    def forward(self: Symbol, other: object) -> Symbol:
        operand = self._operand(other)
        if operand is None:
            return self._leave_to(other, f"__r{name}__")  # type: ignore[no-any-return]
        return Symbol(self._run, build(self, self._term, operand))

    def reflected(self: Symbol, other: object) -> Symbol:
        return Symbol(self._run, build(self, self._operand(other) or self._reject(other), self._term))

    return forward, reflected


def _refusal(reason: str) -> Callable[..., Any]:
    def refuse(self: Symbol, *_: object) -> NoReturn:
        self._run.refuse(reason)

    return refuse


class _Text(str):
    """What a symbol prints as. It says nothing of the value."""

    run: Run

    def __eq__(self, other: object) -> bool:
        if not self.run.finished:
            self.run.refuse("the text of a symbol is not that of its value; compare the values")
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__


class Symbol(Traced):
    """A value of a traced function.

    It is `reduced` if, in a function on integers modulo p, it is known to lie in range(p).
    """

    __slots__ = ("_reduced", "_run")
    __array_ufunc__ = None  # NumPy's scalars then leave their operators to ours

    def __init__(self, run: Run, term: Term, reduced: bool = False) -> None:
        self._run = run
        self._term = term
        self._reduced = reduced

    def _operand(self, other: object) -> Term | None:
        self._run.require_active()
        if isinstance(other, Symbol):
            if other._run is not self._run:
                self._run.stop(InputError(f"{place_of(caller())}: a symbol was kept from another call"))
            return other._term
        term = constant_term(other, self._run.characteristic)
        if term is None and isinstance(other, float | complex):
            self._run.refuse(_FLOAT)
        for part in graph.walk([term] if term and not isinstance(other, int) else []):
            if part.op == graph.QUOTIENT:
                self._divide(part)
        return term

    def _leave_to(self, other: object, method: str) -> Any:
        """Let a class that wraps symbols answer. Python's own fallback would guess, or could be caught."""
        answer = getattr(other, method)(self) if hasattr(other, method) else NotImplemented
        return self._reject(other) if answer is NotImplemented else answer

    def _reject(self, other: object) -> NoReturn:
        self._run.refuse(f"a value of type {type(other).__name__} is not an exact number of this field")

    def _needs_field(self, operation: str) -> None:
        if self._run.characteristic and not self._run.style.field_use:
            self._run.style.field_use = f"{place_of(caller())}: {operation}"

    def _divide(self, quotient: Term) -> Term:
        self._needs_field("this division needs pow(d, -1, p)")
        return self._run.divide(quotient)

    __add__, __radd__ = _operators(lambda _, a, b: graph.add(a, b), "add")
    __sub__, __rsub__ = _operators(lambda _, a, b: graph.subtract(a, b), "sub")
    __mul__, __rmul__ = _operators(lambda _, a, b: graph.multiply(a, b), "mul")
    __truediv__, __rtruediv__ = _operators(lambda self, a, b: self._divide(graph.divide(a, b)), "truediv")

    def __neg__(self) -> Symbol:
        return Symbol(self._run, graph.negate(self._term))

    def __pos__(self) -> Symbol:
        return self

    def __pow__(self, exponent: Any, modulus: object = None) -> Symbol:
        if isinstance(exponent, Symbol) or not hasattr(exponent, "__index__"):
            self._run.refuse("an exponent must be a constant integer; for a root, assume its equation")
        exponent = operator.index(exponent)
        limits.require("exponent_bits", exponent.bit_length(), "an exponent")
        power = graph.power(self._term, exponent)
        if modulus is None:
            return Symbol(self._run, self._divide(power) if exponent < 0 else power)
        self._require_modulus(modulus)
        if exponent < 0:
            self._run.divide(power, ValueError)
        elif exponent == self._run.characteristic - 2 >= _LEAST_FERMAT_EXPONENT:
            vanishes = self._run.equal(self._term, ZERO)
            power = ZERO if vanishes else self._run.divide(graph.power(self._term, -1))
        return Symbol(self._run, power, reduced=True)

    def __mod__(self, modulus: object) -> Symbol:
        self._require_modulus(modulus)
        return Symbol(self._run, self._term, reduced=True)

    def _require_modulus(self, modulus: object) -> None:
        prime = self._run.characteristic
        if not prime or constant_term(modulus, 0) is not graph.number(prime):
            self._run.refuse(
                "a remainder has a meaning only modulo the characteristic, a prime that you give"
            )
        self._run.style.integer_use = self._run.style.integer_use or place_of(caller())

    def __eq__(self, other: object) -> bool:
        operand = self._operand(other)
        if operand is None:
            is_numeric = hasattr(other, "__sub__")
            return self._leave_to(other, "__eq__") if is_numeric else NotImplemented
        in_range = other._reduced if isinstance(other, Symbol) else _is_residue(operand, self._run)
        if not (self._reduced and in_range):
            self._needs_field("this comparison needs % p on both sides")
        return self._run.equal(self._term, operand)

    def __bool__(self) -> bool:
        return self != 0

    def __repr__(self) -> str:
        text = _Text(abbreviate(self._term))
        text.run = self._run
        return text

    @property  # type: ignore[misc]
    def __class__(self) -> type[Symbol]:
        """isinstance looks here before it says False."""
        if not self._run.finished and asks_for_a_number(sys._getframe(1)):
            self._run.refuse("a symbol stands for a number of any type, so its type cannot be tested")
        return Symbol

    def __copy__(self) -> Symbol:
        return self

    def __deepcopy__(self, memo: object) -> Symbol:
        return self

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_") or is_ours(sys._getframe(1)):
            raise AttributeError(name)
        self._run.refuse(f"a symbol has no .{name}; it has + - * / ** == and !=")

    __lt__ = __le__ = __gt__ = __ge__ = __abs__ = _refusal(
        "fields have no order, so <, <=, >, >= and abs mean nothing; only == and != compare"
    )
    __hash__ = _refusal(
        "a symbol cannot be a key of a set, a dict or a cache; use a list, which compares by =="
    )
    __reduce_ex__ = _refusal("a symbol cannot be pickled, so it cannot leave this process")
    __int__ = __index__ = __round__ = __trunc__ = __floor__ = __ceil__ = _refusal(
        "a symbol stands for any element of a field, and has no integer value"
    )
    __float__ = __complex__ = _refusal("a symbol stands for any element of a field, and has no float value")
    __xor__ = __rxor__ = _refusal("^ is Python's exclusive or; write ** for a power")
    __rpow__ = _refusal("an exponent must be a constant integer")
    __floordiv__ = __rfloordiv__ = __divmod__ = __rdivmod__ = __rmod__ = _refusal(
        "a field has no division with remainder; write /"
    )
    __and__ = __rand__ = __or__ = __ror__ = __invert__ = __lshift__ = __rlshift__ = __rshift__ = (
        __rrshift__
    ) = _refusal(
        "an element of a field has no bits; put brackets round comparisons, as in (x == 0) & (y == 0)"
    )


def term_of(value: object, run: Run) -> Term | None:
    """The term for a value that a function returned, or None if it is not an element of the field."""
    return Symbol(run, ZERO)._operand(value)


def argument(term: Term, run: Run) -> Symbol:
    """A term whose divisors are known to be non-zero, as an argument for a function."""
    return Symbol(run, term, reduced=True)


def expect_reduced(value: object, run: Run) -> None:
    """A result of a function on integers modulo p must be fit to be its argument again."""
    if isinstance(value, Symbol):
        reduced = value._reduced
    else:
        reduced = _is_residue(constant_term(value, run.characteristic) or ZERO, run)
    if run.characteristic and not reduced and not run.style.field_use:
        run.style.field_use = f"the result {abbreviate(term_of(value, run) or ZERO)} needs % p"


def _is_residue(constant: Term, run: Run) -> bool:
    return constant.op == graph.NUMBER and bool(constant.value < run.characteristic)


def run_of(values: list[object]) -> Run | None:
    """The run that some of these values belong to."""
    return next((value._run for value in values if isinstance(value, Symbol)), None)
