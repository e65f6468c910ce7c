"""What int, pow, gmpy2 and trusted inverses do on symbols. Each model gives NO_MODEL for other arguments."""

from __future__ import annotations

import math
import operator
import random
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from functools import partial
from typing import Any

import gmpy2
from gmpy2 import mpz

from fracalg.prover.tracing import understood
from fracalg.prover.tracing.integers import IntegerSymbol, XorSymbol, residue
from fracalg.prover.tracing.run import Run, is_symbol, name_of
from fracalg.prover.tracing.subclasses import METHODS, SubclassSymbol, is_subclass_of_int, method_of_int
from fracalg.prover.tracing.symbols import Opaque, Symbol, term_of
from fracalg.rings import GF

NO_MODEL: Any = object()

_GMPY2_FORMULAS: dict[str, Callable[..., Any]] = {
    "add": lambda a, b: a + b,
    "sub": lambda a, b: a - b,
    "mul": lambda a, b: a * b,
    "mod": lambda a, b: a % b,
    "square": lambda a: a * a,
    "is_even": lambda a: a % 2 == 0,
    "is_odd": lambda a: a % 2 == 1,
}


def models() -> Iterator[tuple[object, Callable[..., Any]]]:
    """Each function, with what stands for it. That takes the run before the function's own arguments."""
    yield pow, _pow
    yield int.__new__, _new
    yield operator.index, partial(_integer, int, "__index__")
    yield from [(int, partial(_integer, int, "__int__")), (mpz, partial(_integer, mpz, "__mpz__"))]
    yield from [(math.gcd, partial(_gcd, int)), (gmpy2.gcd, partial(_gcd, mpz))]
    for name in METHODS:
        yield getattr(int, name), partial(_method, name)
    for name, formula in _GMPY2_FORMULAS.items():
        yield getattr(gmpy2, name), partial(_by_operators, mpz, formula)
    for name in ("invert", "powmod", "divm", "f_mod", "legendre", "jacobi"):
        yield getattr(gmpy2, name), partial(_modular, name)


def _integer(kind: Any, method: str, run: Run, *args: Any, **kwargs: object) -> Any:
    if len(args) != 1 or kwargs:
        return NO_MODEL
    value = args[0]
    if type(value) is SubclassSymbol:
        value = _converted(run, method, value._inherited(method)()) if method == "__int__" else value._value
    elif understood.is_watched(convert := getattr(type(value), method, None)):
        value = _converted(run, method, convert(value))  # type: ignore[misc]
    if value is not args[0] and not is_symbol(value):
        return kind(operator.index(value))
    if type(value) is Symbol and method == "__int__" and run.reading.on_integers:
        return residue(value._term, run)
    if isinstance(value, XorSymbol):
        return value._as(kind)
    if isinstance(value, Opaque):
        return +value._as(kind) if isinstance(value, IntegerSymbol) else int(value)
    return NO_MODEL


def _converted(run: Run, method: str, value: Any) -> Any:
    """What a class's own conversion has returned. Python takes only the right type from it."""
    kind, wanted = value._kind if is_symbol(value) else type(value), mpz if method == "__mpz__" else int
    if not (kind and issubclass(kind, wanted)):
        run.refuse(f"{method} must return an {wanted.__name__}", True)
    return value._value if type(value) is SubclassSymbol else value


def _new(run: Run, kind: Any, *args: Any, **kwargs: object) -> Any:
    value = _integer(int, "__int__", run, *args, **kwargs) if is_subclass_of_int(kind) else NO_MODEL
    if value is NO_MODEL:
        return value
    return SubclassSymbol(run, kind, value) if is_symbol(value) else int.__new__(kind, value)


def _method(name: str, run: Run, *args: Any) -> Any:
    return method_of_int(name, *args) if any(map(is_symbol, args)) else NO_MODEL


def _pow(run: Run, base: Any, exp: Any, mod: Any = None) -> Any:
    exp, mod = (+value if isinstance(value, IntegerSymbol) else value for value in (exp, mod))
    if is_symbol(exp) or is_symbol(mod):
        run.refuse("an exponent, and a modulus, must be a constant integer")
    return pow(base, exp, mod)


def _by_operators(kind: Any, formula: Callable[..., Any], run: Run, *args: Any) -> Any:
    are_integers = all(is_symbol(value) or type(value) in (int, mpz) for value in args)
    if not (are_integers and any(map(is_symbol, args)) and len(args) == formula.__code__.co_argcount):
        return NO_MODEL
    return formula(*(_integer(kind, "__index__", run, v) if is_symbol(v) else kind(v) for v in args))


def _gcd(kind: Any, run: Run, *args: Any) -> Any:
    prime = run.characteristic
    if not (prime and any(type(value) in (int, mpz) and value == prime for value in args)):
        return NO_MODEL
    return _by_operators(kind, lambda a, b: kind(1 if (a + b) % prime else prime), run, *args)


def _modular(name: str, run: Run, *args: Any) -> Any:
    prime = run.characteristic

    def invert(a: Any) -> Any:
        return a._inverse(lambda: gmpy2.invert(0, prime)) if is_symbol(a) else gmpy2.invert(a, prime)

    def divide(a: Any, b: Any) -> Any:
        return a * invert(b) % prime if b % prime else run.refuse("gmpy2.divm may divide by zero")

    def legendre(a: Any) -> int:
        return 0 if a % prime == 0 else 1 if pow(a, prime // 2, prime) == 1 else -1

    formulas: dict[str, Callable[..., Any]] = {
        "invert": invert,
        "divm": divide,
        "powmod": lambda a, exponent: _pow(run, a, exponent, prime),
        "f_mod": lambda a: a % prime,
    }
    if not any(map(is_symbol, args[:-1])) or is_symbol(args[-1]):
        return NO_MODEL
    if type(args[-1]) not in (int, mpz) or args[-1] != prime or prime == 2:
        run.refuse(f"gmpy2.{name} is understood only modulo the characteristic, an odd prime")
    return _by_operators(mpz, formulas.get(name, legendre), run, *args[:-1])


def element(run: Run, field: Any, value: Any) -> Symbol:
    prime, term = run.characteristic, term_of(value, run)
    converts_itself = type(value) is SubclassSymbol and value._attribute("__int__") is not NotImplemented
    if converts_itself or not (prime and term and field == GF(prime)):
        run.refuse(f"{field} cannot run on symbols")
    if not run.reading.on_integers:
        run.refuse(f"{field} takes an integer", True)
    return Symbol(run, term)


def trusted_inverse(
    run: Run,
    unwatched: AbstractContextManager[None],
    function: Any,
    args: tuple[Any, ...],
    kwargs: dict[str, Any],
) -> Any:
    """The function is tried on a few numbers of the argument's range, and is really called for 0."""
    prime, name = run.characteristic, name_of(function)

    def at(number: Any) -> Any:
        def place(value: object) -> object:
            return number if is_symbol(value) else value

        with unwatched:
            return function(*map(place, args), **{key: place(value) for key, value in kwargs.items()})

    values = [*args, *kwargs.values()]
    others = [value for value in values if not is_symbol(value)]
    if len(others) < len(values) - 1 or understood.holds_symbols(others):
        run.refuse(f"{name} is trusted as an inverse, so it must get one integer, and constants")
    if len(others) == len(values):
        return at(None)
    (value,) = filter(is_symbol, values)
    if not isinstance(value, IntegerSymbol):
        run.refuse(f"{name} is trusted as the inverse of an int modulo p, a prime that you give", True)
    if value % prime == 0:
        if value == 0:
            return at(value._kind(0))
        run.suspect(f"what {name} does with a multiple of p other than 0 is not known; reduce its argument")
        raise ZeroDivisionError(f"{name} gets a multiple of p")
    low, high = value._bounds
    use = (id(function), value._kind, low, high, *(v if type(v) in (int, mpz) else id(v) for v in others))
    if use not in run.reading.tested:
        draw = random.Random(0)
        for number in [low, high, -1, 1, 2, prime - 1, *(draw.randint(low, high) for _ in range(4))]:
            if low <= number <= high and number % prime:
                try:
                    answer = at(value._kind(number))
                except Exception as error:
                    answer = error
                if type(answer) not in (int, mpz) or answer != pow(number, -1, prime):
                    run.refuse(f"{name} is trusted to give the inverse in range(p), but not for {number}")
                run.reading.tested[use] = type(answer)
    return +value._as(run.reading.tested.get(use, int))._inverse(lambda: 1 // 0)
