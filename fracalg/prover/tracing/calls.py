"""The gate through which a traced function calls all code that is not watched line by line."""

from __future__ import annotations

import abc
import collections
import decimal
import fractions
import functools
import inspect
import io
import itertools
import numbers
import operator
import sys
import threading
import types
import typing
import warnings
from collections.abc import Callable, Iterator
from typing import Any

from gmpy2 import mpq, mpz

from fracalg.prover.tracing import arithmetic, understood
from fracalg.prover.tracing.arithmetic import NO_MODEL
from fracalg.prover.tracing.clocks import CLOCKS, TimeSymbol
from fracalg.prover.tracing.identity import IDENTITY, Identities, is_class_of_symbols
from fracalg.prover.tracing.integers import IntegerSymbol
from fracalg.prover.tracing.run import Run, caller, is_symbol, library_of, name_of
from fracalg.prover.tracing.subclasses import SubclassSymbol, is_subclass_of_int
from fracalg.prover.tracing.symbols import (
    TEXT,
    TYPE,
    Compound,
    Symbol,
    TextSymbol,
    invoke,
    leaves,
)
from fracalg.rings import GF, Element, Field

_NUMBERS = (1, 1.0, 1j, mpz(1), mpq(1), fractions.Fraction(1), decimal.Decimal(1), GF(2)(1))
_SCALARS = frozenset([int, bool, float, str, bytes, mpz, fractions.Fraction])
_ALIAS: Any = type(typing.SupportsAbs[int])
_OF_NO_NUMBER = ("__len__", "__iter__", "__next__", "__getitem__", "__contains__")
_SIZED = frozenset([tuple, list, dict, set, collections.deque, bytearray])
_NOTED_ITEMS = 64
_LOCK = type(threading.Lock())
# They only write, so that a function may count its calls, or keep a log.
_OUTPUT = ("write", "flush")
_WRITERS = ("append", "add", "extend", "update", "setattr", "__setattr__", "print")


def note(run: Run, value: Any, depth: int = 2) -> None:
    """Keep what the function looks at. If two runs differ in that, it depends on a state that changes."""
    kind = type(value)
    if kind in _SCALARS:
        run.seen.append(value if value == value else "nan")
    elif kind in _SIZED:
        run.seen.append(len(value))
        for item in value[:_NOTED_ITEMS] if depth and kind in (tuple, list) else ():
            note(run, item, depth - 1)
    elif issubclass(kind, Element):
        run.seen.append(repr(value))
    elif hasattr(kind, "__next__"):
        run.iterators.append(value)
    elif is_class_of_symbols(value):
        run.suspect(TYPE, True)


def _has_plain_text(value: Any) -> bool:
    return (
        value is None or type(value) in _SCALARS or (is_symbol(value) and type(value) is not SubclassSymbol)
    )


class Suspension:
    """A context in which no code is watched."""

    depth = 0

    def __enter__(self) -> None:
        self.depth += 1

    def __exit__(self, *_: object) -> None:
        self.depth -= 1


class Calls:
    """Makes the calls of one run."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.unwatched = Suspension()
        self.trusted = {id(understood.parts_of(function)[0]) for function in run.reading.trust}
        self.identities = Identities(run)
        self._locks: list[Any] = []
        self._streams = sys.stdout, sys.stderr

    def needs_gate(self, function: Any) -> bool:
        if type(function) is types.MethodType:
            function = function.__func__
        if understood.is_watched(function):
            return id(function) in self.trusted or understood.is_dispatcher(function)
        if (
            type(function) is type
            and id(function) not in self.trusted
            and understood.is_watched_class(function)
        ):
            return False
        return id(function) not in understood.NEED_THE_FRAME and type(function) is not _Gate

    def gate(self, function: Any) -> Callable[..., Any]:
        return _Gate(self, function)

    def call(self, function: Any, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        run = self.run
        earlier, run.has_loose_text = run.has_loose_text, False
        try:
            return self.sealed(self._call(function, args, kwargs))
        finally:
            self.sealed(None)
            run.has_loose_text = earlier

    def sealed(self, value: object) -> Any:
        """A symbol in place of what compiled code has made from a symbol's text."""
        if self.run.has_loose_text:
            self.run.has_loose_text = False
            if type(value) is str:
                return TextSymbol(self.run, value)
            self.run.suspect(TEXT)
        return value

    def _call(self, function: Any, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        if type(function) is _Gate:
            return self._call(function._function, args, kwargs)
        if type(function) is _ALIAS and isinstance(function.__origin__, type):
            return self._call(function.__origin__, args, kwargs)
        if type(function) is operator.methodcaller and len(args) == 1:
            recipe: Any = function.__reduce__()
            if recipe[0] is operator.methodcaller:  # it has no keywords
                return self._call(self._getattr(args[0], recipe[1][0]), recipe[1][1:], {})
        if type(function) is functools.partial:
            return self._call(function.func, (*function.args, *args), function.keywords | kwargs)
        run, (function, holder) = self.run, understood.parts_of(function)
        args = (*holder, *args)
        if not callable(function):
            return function(*args, **kwargs)
        if id(function) in self.trusted:
            return arithmetic.trusted_inverse(run, self.unwatched, function, args, kwargs)
        values = [*args, *kwargs.values()]
        if (name := getattr(function, "__name__", "")) not in _WRITERS + _OUTPUT:
            for value in values[1:2] if name in ("get", "setdefault") else values:
                note(run, value)
        if (model := _MODELS.get(id(function))) and (answer := model(self, *args, **kwargs)) is not NO_MODEL:
            return answer
        if isinstance(function, Field) and len(values) == len(args) == 1 and is_symbol(args[0]):
            return arithmetic.element(run, function, values[0])
        if understood.is_dispatcher(function) and args and type(args[0]) is Symbol:
            matches = [kind for kind in function.registry if self.is_instance(args[0], kind)]
            return self._call(function.registry[matches[0]], args, kwargs)
        if understood.is_array_of_objects(function, kwargs):
            return invoke(function, args, kwargs)
        if understood.is_unsafe_in_numpy(function):
            run.refuse(f"NumPy's {name} is not understood")
        if args and any(args[0] is stream for stream in self._streams) and name_of(function) in _OUTPUT:
            return self._write(*args, **kwargs) if name == "write" else invoke(function, args, kwargs)
        if name == "acquire" and args and type(args[0]) is _LOCK:
            if args[0].locked():
                run.refuse("this lock is held already")
            self._locks.append(args[0])
        if is_subclass_of_int(function) and any(map(is_symbol, values)):
            made = self._call(function.__new__, (function, *args), kwargs)
            is_set_up = understood.is_watched(function.__init__) and self._isinstance(made, function)
            if is_set_up and function.__init__(made, *args, **kwargs) is not None:
                raise TypeError("__init__() should return None")
            return made
        if type(function) is types.FunctionType and library_of(function.__globals__) == "logging":
            return self._logging(function, args, kwargs)
        self._require_understood(function, values)
        if function is map and args and isinstance(args[0], Field):  # which can also be iterated
            args = self.gate(args[0]), *args[1:]
        if id(function) in understood.CALLERS:
            called = understood.CALLERS[id(function)], "key", "func"
            args = tuple(self._gated(value) if k in called else value for k, value in enumerate(args))
            kwargs = {name: self._gated(value) if name in called else value for name, value in kwargs.items()}
        elif id(function) in understood.KEEPERS:
            args = (*map(self._gated, args[:1]), *args[1:])
        return invoke(function, args, kwargs)

    def release_locks(self) -> None:
        """Or the next call would wait for ever."""
        for lock in self._locks:
            if lock.locked():
                lock.release()
                self.run.suspect("the function leaves a lock held; write `with lock:`")

    def _logging(self, function: Any, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        """A record is dropped, unless a handler of the user's could pass it back to the function."""
        with self.unwatched:
            if function.__name__ not in understood.LEVELS:
                is_pure = function.__name__ in ("getLogger", "isEnabledFor")
                self._require_understood(function, [*args, *kwargs.values()], is_pure)
                return function(*args, **kwargs)
            if not understood.is_logged(function.__name__, args):
                return function(*args, **kwargs)
            if understood.reaches_own_handler(args):
                self.run.refuse("a handler of your own gets this log record; raise the logger's level")
            message = inspect.signature(function).bind(*args, **kwargs).arguments
            is_plain = kwargs.keys() <= {"exc_info", "stacklevel"} and type(message.get("level", 0)) is int
            if not (
                is_plain and all(map(_has_plain_text, leaves([message["msg"], message.get("args", ())])))
            ):
                self.run.suspect(
                    "logging this would run more code; log an f-string, or raise the logger's level"
                )
        return None

    def _warn(
        self, message: object, category: Any = None, stacklevel: int = 1, source: object = None
    ) -> None:
        """The guard's calls will warn."""
        itertools.repeat(None, stacklevel)  # which takes the same integers
        if understood.may_raise_warning(
            type(message) if isinstance(message, Warning) else category or UserWarning
        ):
            self.run.suspect("this warning may be raised as an error; change the filters of warnings")

    def look_into(self, container: object, item: object, method: str = "__contains__") -> Any:
        if understood.looks_unseen(container, method, item):
            self.run.refuse("this container cannot run on symbols", True)
        return NO_MODEL

    def _catch_warnings(self, **options: object) -> Any:
        return self.run.refuse("recording warnings is not understood") if options.get("record") else NO_MODEL

    def _gated(self, value: Any) -> Any:
        is_function = callable(value) and not hasattr(type(value), "__iter__")
        return _Gate(self, value) if is_function and not understood.is_watched(value) else value

    def _require_understood(self, function: Any, values: list[Any], is_pure: bool = False) -> None:
        if id(function) in understood.CARRIERS:
            return
        # The methods of `object` compare and hash by identity.
        on_symbol = (
            getattr(function, "__objclass__", None) is object
            and values[:1]
            and self.identities.is_input(values[0])
        )
        for code in understood.code_behind(function):
            if understood.takes_symbols(function, code) and not on_symbol:
                continue
            name = getattr(function, "__qualname__", None) or name_of(type(function))
            if understood.is_random(code):
                self.run.refuse("the function draws random numbers; make each of them an argument")
            if understood.holds_symbols(values):
                self.run.refuse(f"{name} cannot run on symbols: it could do what they do not hear of", True)
            if not (is_pure or understood.is_pure(code)):
                self.run.refuse(f"{name} is not understood: it may depend on more than its arguments")

    def is_instance(self, value: Any, kinds: Any) -> bool:
        if type(kinds) is tuple or typing.get_origin(kinds) in (typing.Union, types.UnionType):
            return any(self.is_instance(value, kind) for kind in typing.get_args(kinds) or kinds)
        test = type(kinds).__instancecheck__ if isinstance(kinds, type) else None
        known = [type.__instancecheck__, abc.ABCMeta.__instancecheck__]
        # A protocol looks at the instance.
        if test not in known + [type(typing.Protocol).__instancecheck__] * (value._kind in (int, mpz, str)):
            self.run.refuse("this test of a symbol's type is not understood", not value._kind)
        with self.unwatched:
            if value._kind:
                return isinstance(value._example(), kinds)
            is_compound = isinstance(value, Compound)
            if is_compound and not isinstance((), kinds):  # or else the function may want tuples
                return isinstance(self.run.reading.pair_field.one, kinds)
            is_numeric = is_compound or any(isinstance(number, kinds) for number in _NUMBERS)
            is_numeric = is_numeric or any(issubclass(kinds, k) for k in (numbers.Number, Element))
            is_numeric = is_numeric or str(kinds.__module__).startswith(("fracalg", "flint", "gmpy2"))
        if is_numeric and kinds is not object:
            self.run.refuse(TYPE, True)
        return kinds is object

    def attribute(self, value: Any, name: str, *default: object) -> Any:
        if name == "__class__":
            return self._type(value)
        if isinstance(value, SubclassSymbol):
            if (found := value._attribute(name)) is not NotImplemented:
                return found
            value = value._value
        if isinstance(value, IntegerSymbol) and name in ("numerator", "real"):
            return value
        if isinstance(value, IntegerSymbol) and name in ("__int__", "__index__"):
            return lambda: value._as(int)
        if isinstance(value, IntegerSymbol) and name == "bit_length":
            return lambda: value._bit_length()
        if value._kind and (name in ("denominator", "imag") or not hasattr(value._example(), name)):
            try:
                return getattr(value._example(), name, *default)
            except AttributeError as error:
                error.obj = value
                raise
        if value._kind is str:
            self.run.refuse(TEXT)
        self.run.refuse(f"a symbol has no .{name}; it has the operators of arithmetic, == and !=", True)

    def _type(self, *args: Any, **options: Any) -> Any:
        if len(args) == 3 and isinstance(args[2], dict):  # or the class would count as one of fracalg's
            home = caller().f_globals.get("__name__")
            return invoke(type, (*args[:2], {"__module__": home, **args[2]}), options)
        if len(args) != 1 or not is_symbol(args[0]):
            return NO_MODEL if len(args) != 1 else type(args[0])
        return args[0]._real_type()

    def _isinstance(self, value: Any, kinds: Any) -> Any:
        return self.is_instance(value, kinds) if is_symbol(value) else isinstance(value, kinds)

    def _getattr(self, value: Any, name: str, *default: object) -> Any:
        read = self.attribute if is_symbol(value) and len(default) < 2 else getattr
        return read(value, name, *default)

    def _hasattr(self, value: Any, name: str) -> bool:
        if is_symbol(value) and value._kind and not isinstance(value, SubclassSymbol):
            return hasattr(value._example(), name)
        if type(value) is Symbol and name in _OF_NO_NUMBER:
            return False
        return self._getattr(value, name, NO_MODEL) is not NO_MODEL

    def _id(self, value: object) -> Any:
        return self.run.refuse(IDENTITY) if self.identities.is_input(value) else id(value)

    def _print(self, *values: object, file: Any = None, **options: Any) -> None:
        file = sys.stdout if file is None else file
        if not any(file is stream for stream in self._streams):
            if type(file) is io.StringIO and not understood.holds_symbols(values):
                return print(*values, file=file, **options)
            self.run.refuse("print is understood only to the standard streams as they were")
        texts = [str(value) for value in values]
        with self.unwatched:
            print(*texts, file=file, **options)
        self.run.has_loose_text = False

    def _write(self, stream: object, text: Any, /) -> Any:
        """The length of a symbol's text is as unknown as a time."""
        length = TimeSymbol(self.run, 0) if type(text) is TextSymbol else str.__len__(text)
        self._print(text, file=stream, end="")
        return length

    def _join(self, separator: str, items: Any) -> str:
        return separator.join([repr(item) if type(item) is TextSymbol else item for item in list(items)])

    def _digits(self, *args: Any) -> Any:
        value = args[0]._value if args and type(args[0]) is SubclassSymbol else args and args[0]
        return repr(value) if len(args) == 1 and isinstance(value, IntegerSymbol) else NO_MODEL

    def _int_repr(self, *args: Any) -> Any:
        return NO_MODEL if any(is_symbol(arg) and arg._kind is mpz for arg in args) else self._digits(*args)

    def _format(self, template: str, *args: object, **kwargs: object) -> Any:
        if "._" in template and understood.holds_symbols([args, kwargs]):
            self.run.suspect(TEXT)
        return NO_MODEL


class _Gate:
    def __init__(self, calls: Calls, function: Any) -> None:
        self._calls, self._function = calls, function

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        if self._calls.run.finished:
            return invoke(self._function, args, kwargs)
        return self._calls.call(self._function, args, kwargs)


def _models() -> Iterator[tuple[object, Any]]:
    yield from [(type, Calls._type), (isinstance, Calls._isinstance), (id, Calls._id)]
    yield from [(getattr, Calls._getattr), (hasattr, Calls._hasattr), (print, Calls._print)]
    yield from [(str.join, Calls._join), (str.format, Calls._format), (str.format_map, Calls._format)]
    yield from [(hex, Calls._digits), (bin, Calls._digits), (oct, Calls._digits)]
    yield int.__repr__, Calls._int_repr
    yield warnings.warn, Calls._warn
    yield operator.contains, Calls.look_into
    yield operator.getitem, functools.partial(Calls.look_into, method="__getitem__")
    yield warnings.catch_warnings, Calls._catch_warnings
    yield operator.is_, lambda calls, a, b: calls.identities.are_identical(a, b)
    yield operator.is_not, lambda calls, a, b: not calls.identities.are_identical(a, b)
    for clock in CLOCKS:
        yield clock, lambda calls, clock=clock: TimeSymbol(calls.run, clock())
    for function, model in arithmetic.models():
        yield function, lambda calls, *args, model=model, **kwargs: model(calls.run, *args, **kwargs)


_MODELS = {id(function): model for function, model in _models()}
