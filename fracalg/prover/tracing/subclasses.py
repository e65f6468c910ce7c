"""Symbols for field elements that are written as a subclass of int."""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import partial
from types import FunctionType, NoneType
from typing import Any

from fracalg.prover.tracing.integers import IntegerSymbol
from fracalg.prover.tracing.run import Run, is_symbol
from fracalg.prover.tracing.symbols import ARITHMETIC, Opaque, refusal

# What each special method of int computes, from plain values.
METHODS: dict[str, Callable[..., Any]] = {
    f"__{name}__": getattr(operator, f"__{name}__")
    for name in (*ARITHMETIC, "eq", "ne", "lt", "le", "gt", "ge", "neg", "pos", "abs", "invert")
}
METHODS |= {f"__r{name}__": partial(lambda f, a, b: f(b, a), METHODS[f"__{name}__"]) for name in ARITHMETIC}
METHODS |= {"__pow__": pow, "__bool__": bool, "__int__": operator.pos}

_HARMLESS: tuple[str, ...] = (
    "__new__",
    "__init__",
    "__init_subclass__",
    "__repr__",
    "__str__",
    "__format__",
    "__hash__",
)
_HARMLESS += ("__dict__", "__weakref__", "__class_getitem__", "__annotate_func__")

# The method that Python asks of the right operand, for each of the left one.
_MIRRORS = {f"__{name}__": f"__r{name}__" for name in ARITHMETIC}
_REFLECTED = frozenset(_MIRRORS.values())
_COMPARISONS = {f"__{a}__": f"__{b}__" for a, b in map(str.split, ["eq eq", "ne ne", "lt gt", "le ge"])}
_COMPARISONS |= {b: a for a, b in _COMPARISONS.items()}
_MIRRORS |= _COMPARISONS


def is_subclass_of_int(kind: Any) -> bool:
    return type(kind) is type and issubclass(kind, int) and kind not in (int, bool)


def method_of_int(name: str, *args: Any) -> Any:
    """int.__add__(a, b) and the like, where one of the values is a symbol."""
    kinds = [value._kind if is_symbol(value) else type(value) for value in args]
    if None in kinds or not issubclass(kinds[0], int):
        next(filter(is_symbol, args))._run.refuse(f"int.{name} is understood only on integers", True)
    if not all(issubclass(kind, int if place < 2 else int | NoneType) for place, kind in enumerate(kinds)):
        return NotImplemented
    return METHODS[name](*map(_plain, args))


def _plain(value: Any) -> Any:
    if is_symbol(value):
        return value._value if type(value) is SubclassSymbol else value
    return int.__int__(value) if isinstance(value, int) else value


class SubclassSymbol(Opaque):
    """Each operator runs the method that the class has, or else that of int."""

    __slots__ = ("_fields", "_kind", "_value")
    _fields: dict[str, Any]
    _value: IntegerSymbol

    def __init__(self, run: Run, kind: type, value: IntegerSymbol) -> None:
        if name := _unknown_method(kind) or _method_out_of_turn(kind):
            run.refuse(f"{kind.__name__}.{name} is not understood in a subclass of int")
        state = {"_run": run, "_term": value._term, "_kind": kind, "_value": value, "_fields": {}}
        for name, item in state.items():
            object.__setattr__(self, name, item)

    @property
    def _bounds(self) -> tuple[int, int]:
        return self._value._bounds

    def __index__(self) -> int:
        return self._value.__index__()

    def __int__(self) -> int:
        return self.__index__() if self._attribute("__int__") is NotImplemented else super().__int__()

    def __repr__(self) -> str:
        return self._text("__repr__")

    def __str__(self) -> str:
        return self._text("__str__", "__repr__")

    def __format__(self, spec: str) -> str:
        if (method := self._attribute("__format__")) is not NotImplemented:
            self._run.refuse(f"{method.__qualname__} is not understood in a subclass of int")
        return format(self._value, spec) if spec else str(self)

    def _text(self, *names: str) -> str:
        """The class's own method runs, since it could fail."""
        for method in map(self._attribute, names if not self._run.finished else ()):
            if method is not NotImplemented:
                text = method()
                self._run.has_loose_text = True
                return repr(text) if is_symbol(text) else text
        return repr(self._value)

    __copy__ = __deepcopy__ = refusal("a copy is not understood in a subclass of int")

    def __setattr__(self, name: str, value: object) -> None:
        if not self._kind.__dictoffset__ or hasattr(type(getattr(self._kind, name, None)), "__set__"):
            self._run.refuse(f"setting .{name} is not understood in a subclass of int")
        self._fields[name] = value

    def _attribute(self, name: str, after: type | None = None) -> Any:
        """NotImplemented if neither the instance nor a class of the user's has it."""
        classes = self._kind.__mro__
        if after is None and name in self._fields:
            return self._fields[name]
        for kind in classes[classes.index(after) + 1 :] if after else classes:
            if name in vars(kind):
                if kind in (int, object):
                    break
                if (found := vars(kind)[name]) is int.__repr__:
                    return partial(repr, self._value)
                return found.__get__(self, self._kind) if hasattr(type(found), "__get__") else found
        return NotImplemented

    def _inherited(self, name: str, after: type | None = None) -> Any:
        if (found := self._attribute(name, after)) is not NotImplemented:
            return found
        if name == "__init__":
            return object().__init__  # type: ignore[misc]
        if name in ("__repr__", "__str__"):
            return partial(repr, self._value) if name == "__repr__" else partial(repr, self)
        if name not in METHODS:
            self._run.refuse(f"int.{name} is not understood on a symbol")
        return _InheritedMethod(name, self)

    def _apply(self, name: str, *args: Any) -> Any:
        if args and name in _REFLECTED and type(args[0]) is bool:
            return method_of_int(name, self, *args)  # a bool answers first, since this is no subclass of it
        if args:
            self._require_own_turn(name, args[0])
        answer = self._inherited(name)(*args)
        if answer is NotImplemented and args[0] is not None:  # Python would go on to ask int
            self._reject(args[0])
        return answer

    def _require_own_turn(self, name: str, other: Any) -> None:
        """Any number but an int would have answered first, had this been a real one."""
        own, kind = self._kind, other._kind if self._is_symbol(other) else type(other)
        if is_subclass_of_int(kind) and kind is not own:
            self._run.refuse("two different subclasses of int do not mix")
        may_be_reflected = name in _COMPARISONS and self._attribute(name) is not NotImplemented
        if may_be_reflected and type(other) is own and _is_lopsided(own, name, _MIRRORS[name]):
            self._run.refuse(f"{own.__name__}.{name} is understood only beside {_MIRRORS[name]}")
        if (may_be_reflected or name in _REFLECTED) and kind not in (int, own) and _is_number(kind):
            self._run.refuse(f"{own.__name__}.{name} is understood only with an int or its like")


class _InheritedMethod:
    def __init__(self, name: str, holder: SubclassSymbol) -> None:
        self._name, self._holder = name, holder

    def __call__(self, *args: Any) -> Any:
        return method_of_int(self._name, self._holder, *args)


def _own_classes(kind: type) -> tuple[type, ...]:
    return tuple(base for base in kind.__mro__ if base not in (int, object))


def _is_number(kind: Any) -> bool:
    """Or anything else whose arithmetic is compiled. A field's symbol has no type."""
    is_compiled = hasattr(getattr(kind, "__sub__", None), "__objclass__")
    return kind is None or is_compiled or hasattr(kind, "__index__") or hasattr(kind, "__float__")


def _unknown_method(kind: type) -> str | None:
    members = {name: item for base in reversed(_own_classes(kind)) for name, item in vars(base).items()}
    for name, member in members.items():
        is_known = name in _HARMLESS or (name in METHODS and type(member) is FunctionType)
        is_method = callable(member) or hasattr(type(member), "__get__")
        if name[:2] == "__" == name[-2:] and is_method and not is_known:
            return name
    return None


def _is_lopsided(kind: type, name: str, mirror: str) -> bool:
    return getattr(kind, name) is not getattr(int, name) and getattr(kind, mirror) is getattr(int, mirror)


def _method_out_of_turn(kind: type) -> str | None:
    """A symbol is no int, so Python asks it last. That must not change which method answers."""
    bases = [base for base in _own_classes(kind)[1:] if issubclass(base, int)]
    for left, right in _MIRRORS.items():
        own = getattr(kind, right)
        if _is_lopsided(kind, right, left) and (bases or left not in _COMPARISONS):
            return right
        if any(getattr(b, left) is not getattr(int, left) and getattr(b, right) is not own for b in bases):
            return right
    return None


for _name in METHODS.keys() - {"__int__"}:
    setattr(SubclassSymbol, _name, lambda self, *args, name=_name: self._apply(name, *args))
