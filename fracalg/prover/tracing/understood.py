"""The compiled code and library code that a traced function may call. Whatever is not here is refused."""

from __future__ import annotations

import _thread
import bisect
import builtins
import collections
import contextvars
import copy
import dataclasses
import functools
import gc
import heapq
import itertools
import math
import operator
import sys
import threading
import time
import types
import typing
import warnings
from collections.abc import Iterable
from typing import Any

from fracalg.prover.tracing.run import Traced, library_of

# Their code is not watched, so a call into it is judged like one into compiled code.
_UNWATCHED = """fracalg abc collections copy copyreg dataclasses enum fractions importlib logging numbers
    random re reprlib typing warnings weakref _weakrefset"""
UNWATCHED = frozenset(_UNWATCHED.split())

# What these compute depends only on their arguments, but they may look at more than a symbol can show.
_PURE_PACKAGES = """builtins abc binascii bisect blake2 cmath codecs collections copy copyreg dataclasses
    decimal enum flint fracalg fractions functools gmpy2 hashlib heapq itertools json math numbers numpy
    operator re sha2 sha256 sha3 sha512 sre string struct types typing warnings weakref weakrefset"""
_PURE = frozenset(_PURE_PACKAGES.split())
_UNSAFE_IN_NUMPY = ("frompyfunc", "fromfile")
_IMPURE = (open, input, breakpoint, dir)
_OURS = ("fracalg.curves.", "fracalg.prover.tracing.subclasses")
_WRAPPERS = ("ChainMap.", "Counter.", "UserDict.", "UserList.")
LEVELS = {"debug": 10, "info": 20, "warning": 30, "error": 40, "exception": 40, "critical": 50, "log": 50}
_HARMLESS_CLASSES = ("lock", "RLock", "StringIO", "BytesIO")
_HARMLESS = (
    sys.exc_info,
    sys.getrecursionlimit,
    time.sleep,
    threading.Lock,
    threading.get_ident,
    _thread.allocate_lock,
)


def _named(module: object, names: str) -> list[Any]:
    return [getattr(module, name) for name in names.split()]


def _ids(*functions: object) -> frozenset[int]:
    return frozenset(map(id, functions))


# They call their `key`, or the argument at this place, so that goes through the gate too.
CALLERS = {
    **dict.fromkeys(_ids(sorted, min, max, list.sort), None),
    **dict.fromkeys(_ids(*_named(bisect, "bisect_left bisect_right insort_left insort_right")), None),
    **dict.fromkeys(_ids(map, filter, iter, functools.reduce, operator.call), 0),
    **dict.fromkeys(_ids(*_named(itertools, "dropwhile filterfalse starmap takewhile")), 0),
    **dict.fromkeys(_ids(itertools.accumulate, itertools.groupby), 1),
}
# They keep their first argument, to call it later.
KEEPERS = _ids(functools.partial, collections.defaultdict)
# They look at their caller's frame, and only pass values on.
NEED_THE_FRAME = _ids(super, locals, globals, vars, eval, exec, builtins.__build_class__)

# They only store values, or use their operators, which symbols hear of.
CARRIERS = CALLERS.keys() | _ids(
    *_named(
        builtins, "abs all any ascii bool callable classmethod complex divmod enumerate float format hash len"
    ),
    *_named(builtins, "next property range repr reversed round setattr slice staticmethod str sum zip"),
    *_named(
        operator, "abs add and_ contains countOf eq floordiv ge getitem gt iadd imod imul indexOf inv invert"
    ),
    *_named(operator, "ipow isub itruediv le lshift lt mod mul ne neg not_ or_ pos pow rshift setitem sub"),
    *_named(operator, "truediv truth xor"),
    *_named(itertools, "chain combinations combinations_with_replacement compress cycle islice pairwise"),
    *_named(itertools, "permutations product repeat tee zip_longest"),
    *(heapq.heappush, heapq.heappop, heapq.heapify),
    *_named(dataclasses, "asdict astuple fields is_dataclass replace"),
    *(
        copy.copy,
        copy.deepcopy,
        functools.partial,
        math.prod,
        math.sqrt,
        str.format,
        str.format_map,
        typing.cast,
    ),
)
_CONTAINERS = (
    *(object, tuple, list, dict, set, frozenset, collections.deque, collections.defaultdict),
    *(
        collections.OrderedDict,
        types.SimpleNamespace,
        types.GeneratorType,
        types.CoroutineType,
        types.MappingProxyType,
        operator.itemgetter,
        itertools.chain,
        contextvars.ContextVar,
    ),
)
_DISPATCHER = functools.singledispatch(len).__code__  # type: ignore[attr-defined]
_CACHED: Any = type(functools.cache(len))


def parts_of(function: Any) -> tuple[Any, tuple[Any, ...]]:
    """A bound method as its function and the object that it is bound to."""
    if type(function) is types.MethodType:
        return function.__func__, (function.__self__,)
    if type(function) in (types.BuiltinMethodType, types.MethodWrapperType):
        holder = function.__self__
        if holder is not None and not issubclass(type(holder), type | types.ModuleType):
            for kind in type(holder).__mro__:
                found = vars(kind).get(function.__name__)
                if hasattr(found, "__objclass__") and found.__get__(holder) == function:  # type: ignore[union-attr]
                    return found, (holder,)
    return function, ()


def is_watched(function: Any) -> bool:
    return type(function) is types.FunctionType and library_of(function.__globals__) not in UNWATCHED


def is_watched_class(kind: Any) -> bool:
    return kind.__new__ is object.__new__ and is_watched(kind.__init__)


def code_behind(function: Any) -> list[Any]:
    """What calling it runs: for a class, its constructors, and for another object, its class's __call__."""
    kind = type(function)
    if issubclass(kind, type):
        behind = [
            function.__new__,
            function.__init__,
            *[kind.__call__] * (kind.__call__ is not type.__call__),
        ]
        return [part for part in behind if part not in (object.__new__, object.__init__)]
    is_routine = (
        kind is types.FunctionType or hasattr(kind, "__objclass__") or kind is types.BuiltinMethodType
    )
    return [function if is_routine else kind.__call__]


def _owner(code: Any) -> Any:
    holder = getattr(code, "__objclass__", None) or getattr(code, "__self__", None)
    return holder if isinstance(holder, type) else None


def _home(code: Any) -> str:
    if type(code) is types.FunctionType:
        return str(code.__globals__.get("__name__"))
    holder = getattr(code, "__self__", None)
    if isinstance(holder, types.ModuleType):
        return holder.__name__
    return str((_owner(code) or code).__module__ or type(holder).__module__)


def takes_symbols(function: Any, code: Any) -> bool:
    if is_watched(code) or type(function) is typing.NewType:
        return True
    if type(function) is _CACHED:
        return is_watched(function.__wrapped__) or id(function.__wrapped__) in CARRIERS - CALLERS.keys()
    if type(function) is operator.attrgetter:
        return not any(mark in repr(function) for mark in ("'_", "._"))
    if type(code) is types.FunctionType:
        is_of_named_tuple = "_tuple_new" in code.__globals__ or code.__name__ in (
            "_make",
            "_replace",
            "_asdict",
        )
        is_of_container = _home(code) == "collections" and code.__qualname__.startswith(_WRAPPERS)
        return is_of_named_tuple or is_of_container or _home(code).startswith(_OURS)
    owner = _owner(code)
    return owner in _CONTAINERS or bool(owner and issubclass(owner, BaseException))


def looks_unseen(container: object, method: str, item: object) -> bool:
    """Whether `in` or an index would hand a symbol to library code that is neither watched nor known."""
    code = getattr(type(container), method, None)
    return type(code) is types.FunctionType and not takes_symbols(code, code) and holds_symbols([item])


def is_array_of_objects(function: Any, kwargs: dict[str, Any]) -> bool:
    """NumPy leaves the elements of such an array as they are, and uses their own operators."""
    makers = _named(sys.modules["numpy"], "array asarray") if "numpy" in sys.modules else []
    return kwargs.get("dtype") is object and function in makers


def is_unsafe_in_numpy(function: Any) -> bool:
    """The rest of NumPy only uses the operators of an array's objects. These call more, or read a file."""
    name, kind = str(getattr(function, "__name__", "")), type(function)
    is_of_numpy = "numpy" in f"{getattr(function, '__module__', '')} {kind.__module__}"
    return is_of_numpy and (name in _UNSAFE_IN_NUMPY or name.endswith("(vectorized)"))


def _logger_of(args: tuple[Any, ...]) -> Any:
    logging = sys.modules["logging"]
    return args[0] if args and isinstance(args[0], logging.Logger | logging.LoggerAdapter) else logging.root


def is_logged(method: str, args: tuple[Any, ...]) -> bool:
    return bool(_logger_of(args).isEnabledFor(LEVELS[method]))


def reaches_own_handler(args: tuple[Any, ...]) -> bool:
    logger = _logger_of(args)
    if not hasattr(logger, "filters"):  # an adapter
        return type(logger).__module__ != "logging" or reaches_own_handler((logger.logger,))
    readers = [*logger.filters]
    while logger:
        readers += [
            reader for handler in logger.handlers for reader in (handler, handler.formatter, *handler.filters)
        ]
        logger = logger.parent if logger.propagate else None
    return any(not reader.__module__.startswith(("logging", "_pytest")) for reader in readers if reader)


def may_raise_warning(category: Any) -> bool:
    if not (isinstance(category, type) and issubclass(category, Warning)):
        return True
    for action, message, kind, module, line in warnings.filters:
        if issubclass(category, kind) and (action == "error" or not (message or module or line)):
            return action == "error"
    return False


def is_dispatcher(function: Any) -> bool:
    return type(function) is types.FunctionType and function.__code__ is _DISPATCHER


def computes_a_constant(frame: types.FrameType) -> bool:
    """SymPy shuffles its rules and fills caches on the way, though its results are always the same."""
    module = str(frame.f_globals.get("__name__"))
    is_steady = module.startswith("sympy.") and "rand" not in f"{module}.{frame.f_code.co_name}"
    return is_steady and not holds_symbols(frame.f_locals.values())


def is_pure(code: Any) -> bool:
    if is_watched(code) or getattr(_owner(code), "__name__", "") in _HARMLESS_CLASSES:
        return True
    is_pure_module = _home(code).partition(".")[0].lstrip("_") in _PURE or id(code) in _ids(*_HARMLESS)
    return is_pure_module and not is_random(code) and not any(code is other for other in _IMPURE)


def is_random(code: Any) -> bool:
    return "random" in f"{_home(code)}.{getattr(code, '__name__', '')}"


def holds_symbols(values: Iterable[object]) -> bool:
    """Whether a symbol can be reached from the values, other than through a class or a module's globals."""
    pending, seen = list(values), set()
    while pending:
        value = pending.pop()
        kind = type(value)
        if issubclass(kind, Traced):
            return True
        if id(value) not in seen and not issubclass(kind, type | types.ModuleType):
            seen.add(id(value))
            if not (kind is dict and "__builtins__" in value):  # type: ignore[operator]
                pending += gc.get_referents(value)
    return False
