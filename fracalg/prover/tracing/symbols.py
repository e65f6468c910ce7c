"""Symbols: values whose arithmetic builds terms and whose comparisons branch. They refuse all else."""

from __future__ import annotations

import math
import numbers
import operator
import sys
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from types import FunctionType
from typing import Any, NoReturn

from gmpy2 import mpz, xmpz

from fracalg import limits
from fracalg.errors import InputError
from fracalg.prover.tracing.run import ZERO, Run, Traced, caller, is_users, place_of
from fracalg.rings import GF, Element
from fracalg.terms import Term, graph
from fracalg.terms.printing import abbreviate

_FLOAT = "a float is not exact; write 1/2 * x as x / 2, or use fractions.Fraction(1, 2)"
TEXT = "the text of a value can go into a message, but nothing may depend on it; compare the values"
TYPE = "a symbol stands for a number of any type, so its type cannot be tested"
# Their numbers neither overflow nor round.
_EXACT_PACKAGES = ("builtins", "numbers", "fractions", "decimal", "gmpy2", "flint", "fracalg", "sympy")
_HEAP_TYPE = 1 << 9
_GMPY2_CONVERSIONS = ("__mpz__", "__mpq__", "__mpfr__", "__mpc__")
ARITHMETIC = (
    "add",
    "sub",
    "mul",
    "truediv",
    "floordiv",
    "mod",
    "pow",
    "and",
    "or",
    "xor",
    "lshift",
    "rshift",
)
_OPERATORS = frozenset(
    [f"__{side}{name}__" for name in ARITHMETIC for side in ("", "r")]
    + [f"__{name}__" for name in ("eq", "ne", "lt", "le", "gt", "ge", "index", "int")]
)


def constant_term(value: object, characteristic: int) -> Term | None:
    """The term for an exact number, or None."""
    number: Any = value
    if isinstance(value, Traced) or not hasattr(type(value), "__sub__"):
        return None
    if isinstance(value, Decimal):
        return graph.rational(*value.as_integer_ratio()) if value.is_finite() else None
    if not isinstance(value, numbers.Rational) and (modulus := modulus_of(value)):
        is_residue = modulus == characteristic and getattr(number.parent, "degree", 1) == 1
        return graph.number(int(number)) if is_residue else None
    try:
        if hasattr(value, "denominator"):
            return graph.rational(operator.index(number.numerator), operator.index(number.denominator))
        return graph.number(operator.index(number))
    except TypeError:
        return None


def modulus_of(value: object) -> int:
    modulus = getattr(getattr(value, "parent", None), "characteristic", 0)
    return modulus if isinstance(modulus, int) else 0


def _package_of(kind: type) -> str:
    return str(kind.__module__).partition(".")[0]


def _is_exact(kind: type) -> bool:
    """A class that `exec` has made names builtins as its module, but is not found there."""
    is_at_home = getattr(sys.modules.get(kind.__module__), kind.__name__, None) is kind
    return _package_of(kind) in _EXACT_PACKAGES and (is_at_home or not kind.__flags__ & _HEAP_TYPE)


def has_known_arithmetic(value: object) -> bool:
    """Whether all its operators are those of a known package, as for an IntEnum and not for numpy.int64.

    An xmpz changes in place.
    """
    return type(value) is not xmpz and all(
        _is_exact(kind) or _OPERATORS.isdisjoint(vars(kind)) for kind in type(value).__mro__
    )


def invoke(function: Any, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
    """Make a call of the traced function's. mpz takes an empty dict of keywords for an argument."""
    return function(*args, **kwargs) if kwargs else function(*args)


def refusal(reason: str, needs_integers: bool = False) -> Callable[..., Any]:
    def refuse(self: Traced, *_: object) -> NoReturn:
        self._run.refuse(reason, needs_integers)

    return refuse


class Opaque(Traced):
    """Has every operator that a number has, and refuses each. Its subclasses say what they understand.

    Python's errors name a value's class, so each name ends in Symbol: such an error is not one of numbers.
    """

    __slots__ = ()
    __array_ufunc__ = None  # NumPy's scalars then leave their operators to ours
    _kind: Any = None  # the type of the real value, if that is known

    @property  # type: ignore[misc]
    def __class__(self) -> Any:
        """isinstance and super ask for this, also where compiled code calls them unseen."""
        frame = sys._getframe(1)
        return self._real_type() if is_users(frame) or frame.f_code is invoke.__code__ else type(self)

    def _example(self) -> object:
        """A value of the real type, for tests of that."""
        return int.__new__(self._kind) if issubclass(self._kind, int) else self._kind()

    def _real_type(self) -> Any:
        if not self._kind:
            self._run.suspect(TYPE, True)
        return self._kind or type(self)

    def _is_symbol(self, other: object) -> bool:
        self._run.require_active()
        if isinstance(other, Traced) and other._run is not self._run:
            self._run.stop(InputError(f"{place_of(caller())}: a symbol was kept from another call"))
        return isinstance(other, Traced)

    def _leave_to(self, other: object, method: str, name: str = "") -> Any:
        """Let a class that wraps symbols answer. Python's own fallback would guess, or could be caught."""
        if self._kind is mpz and any(hasattr(type(other), name) for name in _GMPY2_CONVERSIONS):
            self._reject(other)  # an mpz would convert it, and not ask it
        is_no_number = not (math.isfinite(other) if type(other) is float else hasattr(type(other), "__sub__"))
        if method in ("__eq__", "__ne__") and is_no_number:  # such as the mark of a point at infinity
            return NotImplemented
        if isinstance(other, float | complex):
            self._run.refuse(_FLOAT)
        function = getattr(type(other), method, None)
        is_wrapper = isinstance(function, FunctionType) and not isinstance(other, Traced | Element)
        answer = function(other, self) if function and is_wrapper else NotImplemented
        if other is None or (type(other) in (str, bytes, tuple, list, dict) and name in ("add", "sub")):
            self._run.suspect(f"a value of type {type(other).__name__} is not an exact number of this field")
            raise TypeError(f"unsupported operand type: {type(other).__name__}")  # as on any number
        if answer is NotImplemented:
            self._reject(other)
        return answer

    def _reject(self, other: object) -> NoReturn:
        if isinstance(other, Traced):
            self._run.refuse(TEXT if isinstance(other, TextSymbol) else "these two symbols do not mix")
        is_machine = hasattr(other, "dtype")
        self._run.refuse(
            f"a value of type {type(other).__name__} is not an exact number of this field"
            + ": machine numbers overflow" * is_machine
        )

    def __ne__(self, other: Any) -> Any:
        if issubclass(type(other), int) and (self._kind is mpz or type(other).__ne__ is vars(int)["__ne__"]):
            other = int.__int__(other)  # an mpz answers first, and an int's != ignores a new __eq__
        if isinstance(type(other).__ne__, FunctionType) and not has_known_arithmetic(other):
            return self._leave_to(other, "__ne__")
        answer = self.__eq__(other)
        return answer if answer is NotImplemented else not answer

    def __repr__(self) -> str:
        self._run.has_loose_text = True
        return abbreviate(self._term)

    def __format__(self, spec: str) -> str:
        if spec[-1:] in set("cefgEFG%"):  # these fail for some values
            self._run.suspect(TEXT)
        elif self._kind:
            format(self._example(), spec)  # which raises if the real type has no such format
        elif spec:
            self._run.suspect("whether this format suits a number depends on its type", True)
        return repr(self)

    def __copy__(self) -> Opaque:
        return self

    def __deepcopy__(self, memo: object) -> Opaque:
        return self

    __hash__ = refusal(
        "a symbol cannot be a key of a set, a dict or a cache; use a list, which compares by ==", True
    )
    __reduce_ex__ = refusal("a symbol cannot be pickled, so it cannot leave this process")
    __float__ = __complex__ = refusal("a symbol stands for an exact number, and has no float value")
    __rpow__ = refusal("an exponent must be a constant integer")
    __lt__ = __le__ = __gt__ = __ge__ = __abs__ = refusal(
        "fields have no order, so <, <=, >, >= and abs mean nothing; only == and != compare", True
    )
    __int__ = __index__ = __round__ = __trunc__ = __floor__ = __ceil__ = refusal(
        "a symbol stands for any element of a field, and has no integer value", True
    )
    __xor__ = __rxor__ = refusal("^ is Python's exclusive or; write ** for a power", True)
    __mod__ = refusal("a remainder has a meaning only modulo the characteristic, a prime that you give", True)
    __floordiv__ = __rfloordiv__ = __divmod__ = __rdivmod__ = __rmod__ = refusal(
        "a field has no division with remainder; write /", True
    )
    __and__ = __rand__ = __or__ = __ror__ = __invert__ = __lshift__ = __rlshift__ = __rshift__ = (
        __rrshift__
    ) = refusal(
        "an element of a field has no bits; put brackets round comparisons, as in (x == 0) & (y == 0)", True
    )
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = __pow__ = (
        __neg__
    ) = __pos__ = __eq__ = __bool__ = refusal("this operation is not understood on such a value")


class TextSymbol(Opaque):
    """Stands for a str that depends on a symbol. It can only become part of a longer text."""

    __slots__ = ("_text",)
    _kind = str

    def __init__(self, run: Run, text: str) -> None:
        self._run, self._term, self._text = run, ZERO, text

    def __repr__(self) -> str:
        self._run.has_loose_text = True
        return self._text

    def __add__(self, other: Any) -> TextSymbol:
        return TextSymbol(self._run, self._text + (other._text if isinstance(other, TextSymbol) else other))

    def __radd__(self, other: Any) -> TextSymbol:
        return TextSymbol(self._run, other + self._text)

    __eq__ = __hash__ = __bool__ = __len__ = __iter__ = __getitem__ = __contains__ = refusal(TEXT)
    __lt__ = __le__ = __gt__ = __ge__ = __int__ = __index__ = __mod__ = refusal(TEXT)


def _operators(
    build: Callable[[Symbol, Term, Term], Term], name: str
) -> tuple[Callable[[Symbol, object], Symbol], Callable[[Symbol, object], Symbol]]:
    def forward(self: Symbol, other: object) -> Symbol:
        operand = self._partner(other)
        if operand is None:
            return self._leave_to(other, f"__r{name}__", name)  # type: ignore[no-any-return]
        return Symbol(self._run, build(self, self._term, operand))

    def reflected(self: Symbol, other: object) -> Symbol:
        operand = self._partner(other) or self._leave_to(other, "", name)
        return Symbol(self._run, build(self, operand, self._term))

    return forward, reflected


class Symbol(Opaque):
    """An element of an unknown field."""

    __slots__ = ()

    def __init__(self, run: Run, term: Term) -> None:
        self._run, self._term = run, term

    def _operand(self, other: Any) -> Term | None:
        if self._is_symbol(other):
            return other._term if isinstance(other, Symbol) or is_integer(other) else None
        if type(other) is int:
            self._run.reading.names_the_prime |= (
                self._run.is_in_call and 0 < abs(other) == self._run.characteristic
            )
            return graph.number(other)
        term = constant_term(other, self._run.characteristic) if has_known_arithmetic(other) else None
        if term and self._run.calls and not isinstance(other, int | Fraction):
            self._run.calls[-1].packages.add(_package_of(type(other)))
            self._run.reading.has_decimals |= isinstance(other, Decimal)
        for part in graph.walk([term] if term else []):
            if part.op == graph.QUOTIENT:
                self._run.divide(part)
        return term

    def _partner(self, other: Any) -> Term | None:
        """The other operand. Elements of GF(p) take integers alone; any other field's may take more."""
        run, term = self._run, self._operand(other)
        if term and run.characteristic and run.is_in_call and not (is_integer(other) or modulus_of(other)):
            if run.reading.on_integers and not isinstance(other, Symbol):
                self._reject(other)
            run.reading.reduces_constants |= not isinstance(other, Symbol)
        return term

    def _divided(self, quotient: Term) -> Term:
        prime = self._run.characteristic
        return self._run.divide(quotient, lambda: (GF(prime)(1) if prime else Fraction(1)) / 0)

    def _grown(self, term: Term) -> Term:
        self._run.computed.append(term)
        return term

    __add__, __radd__ = _operators(lambda _, a, b: graph.add(a, b), "add")
    __sub__, __rsub__ = _operators(lambda _, a, b: graph.subtract(a, b), "sub")
    __mul__, __rmul__ = _operators(lambda self, a, b: self._grown(graph.multiply(a, b)), "mul")
    __truediv__, __rtruediv__ = _operators(
        lambda self, a, b: self._grown(self._divided(graph.divide(a, b))), "truediv"
    )

    def __neg__(self) -> Symbol:
        return Symbol(self._run, graph.negate(self._term))

    def __pos__(self) -> Symbol:
        return self

    def __pow__(self, exponent: Any, modulus: object = None) -> Symbol:
        if modulus is not None:
            self % modulus
        power = graph.power(self._term, read_exponent(exponent, self._run))
        return Symbol(self._run, self._grown(self._divided(power) if power.value < 0 else power))

    def __eq__(self, other: object) -> Any:
        run, operand = self._run, self._operand(other)
        if run.characteristic and not is_reduced(other, run):
            if run.reading.on_integers:
                run.refuse("an element of GF(p) equals only the integer in range(p); this needs % p")
            run.reading.reduces_constants |= run.is_in_call
        return self._leave_to(other, "__eq__") if operand is None else run.equal(self._term, operand)

    __hash__ = Opaque.__hash__

    def __bool__(self) -> bool:
        return not self._run.equal(self._term, ZERO)


def read_exponent(exponent: Any, run: Run) -> int:
    if isinstance(exponent, Traced) or not (
        hasattr(exponent, "__index__") and has_known_arithmetic(exponent)
    ):
        run.refuse("an exponent must be a constant integer; for a root, assume its equation")
    exponent = operator.index(exponent)
    limits.require("exponent_bits", exponent.bit_length(), "an exponent")
    return int(exponent)


def term_of(value: object, run: Run) -> Term | None:
    """The term for a value that a function returned, or None if it is not an element of the field."""
    if isinstance(value, float | complex):
        run.refuse(_FLOAT)
    term = Symbol(run, ZERO)._operand(value)
    return term and run.described(term)


class Compound(Opaque):
    """A symbol that is made of several others."""

    __slots__ = ()

    @property
    def _parts(self) -> tuple[Any, ...]:
        raise NotImplementedError


def opened(value: Any) -> Any:
    return value._parts if issubclass(type(value), Compound) else value


def leaves(value: Any) -> list[Any]:
    is_nested = issubclass(type(value := opened(value)), tuple | list)
    return [leaf for item in value for leaf in leaves(item)] if is_nested else [value]


def is_integer(value: object) -> bool:
    return isinstance(value, numbers.Integral) or (isinstance(value, Traced) and hasattr(value, "_bounds"))


def is_reduced(value: Any, run: Run) -> bool:
    """False for a rational number that may lie outside range(p)."""
    if isinstance(value, Traced):
        low, high = getattr(value, "_bounds", (0, 0))
        return 0 <= low <= high < run.characteristic
    term = None if modulus_of(value) else constant_term(value, 0)
    return term is None or (term.op == graph.NUMBER and 0 <= term.value < run.characteristic)


def argument(term: Term, run: Run) -> Symbol:
    """A term whose divisors are known to be non-zero, as an argument for a function."""
    return Symbol(run, term)


def run_of(values: list[object]) -> Run | None:
    """The run that some of these values belong to."""
    return next((value._run for value in values if isinstance(value, Traced)), None)
