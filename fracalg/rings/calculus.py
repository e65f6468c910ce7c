"""Elements with variables: substitution, evaluation and derivatives."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from fracalg import _clock
from fracalg.errors import InputError, OperandError
from fracalg.rings.base import collection
from fracalg.rings.conversion import common_domain, parent_of
from fracalg.rings.element import Element
from fracalg.rings.errors import PoleError
from fracalg.rings.ladder import Field
from fracalg.rings.scalars import exact_number, integer_exponent
from fracalg.terms.tokens import plain_name


class Function(Element):
    """A polynomial or a fraction. A variable is given as a generator or by its name."""

    __slots__ = ("_remembered_evaluator",)
    _remembered_evaluator: Any

    def subs(self, values: Any = None, value: Any = None, /, **by_name: Any) -> Any:
        """Substitute all at once: subs(x=2), subs({x: 1/y}) or subs(x, 2). A pole raises PoleError."""
        pairs = [(values, value)] if value is not None else _pairs(values)
        return self._substituted(self._parent, self._images([*pairs, *by_name.items()]))

    def __call__(self, /, *values: Any, **by_name: Any) -> Any:
        """The value at a point. With every variable given, it lies among the coefficients if it can."""
        if not by_name and (value := self._at_numbers(values)) is not None:
            return value
        domain = self._parent
        if values and len(values) + len(by_name) not in (len(domain.gens), len(domain.variables)):
            raise InputError(f"expected a value for each of {', '.join(domain.variables)}, not {len(values)}")
        images = self._images([*zip(domain.variables, values, strict=False), *by_name.items()])
        complete = len(images) == len(domain.variables)
        return self._substituted(domain.constants if complete else domain, images)

    def values_at(self, points: Iterable[Any]) -> list[Any]:
        """The value at each of many points. A point is a sequence, or for one variable a bare value."""
        values: list[Any] = []
        rows = points.tolist() if hasattr(points, "tolist") else collection(points)
        for row in _clock.paced(rows):
            is_bare = isinstance(row, str) or not hasattr(row, "__iter__")
            point = (row,) if is_bare else tuple(row)
            if isinstance(row, dict | set) or not point:
                raise OperandError(
                    f"points[{len(values)}] must list a value for each variable, in their order"
                )
            try:
                value = self._at_numbers(point)
                values.append(self(*point) if value is None else value)
            except (PoleError, InputError) as error:
                error.add_note(f"at points[{len(values)}]")
                raise
        return values

    def _at_numbers(self, point: Sequence[Any]) -> Any:
        """The value, or None for a point that needs the general way."""
        try:
            evaluator = self._remembered_evaluator
        except AttributeError:
            evaluator = self._remembered_evaluator = self._parent._evaluator(self.raw)
        return evaluator and evaluator.at(point)

    def _images(self, pairs: list[tuple[Any, Any]]) -> dict[str, Any]:
        images = {}
        for variable, image in pairs:
            name = self._name(variable)
            if name in images:
                raise InputError(f"{name} is given two values")
            images[name] = image if parent_of(image) else self._parent(image)
        return images

    def _substituted(self, target: Any, images: dict[str, Any]) -> Any:
        source = self._parent
        starts = [target]
        if len(images) == len(source.variables):
            if (value := self._at_numbers([images[name] for name in source.variables])) is not None:
                return _holding(target, [value])(value)
            # No variable of ours is left, so the result may lie wherever the values do.
            starts += [source.constants, source.ground]
        # With no canonical place for the result, the values are converted as source(value) would.
        target = next(filter(None, (_holding(start, images.values()) for start in starts)), source)
        if isinstance(source, Field):
            target = target.fraction_field()
        kept = target.generators()
        raws = {
            name: target.unwrap(images[name]) if name in images else kept[name] for name in source.variables
        }
        return target.wrap(source.substitute(self.raw, target, raws))

    def diff(self, variable: Any = None, order: Any = 1, *more: Any) -> Any:
        """The derivative: diff(x), diff(x, 2) or diff(x, 2, y). A sole variable may be left out."""
        name, raw = self._name(variable), self.raw
        if exact_number(order) is None and str(order) in self._parent.variables:
            order, more = 1, (order, *more)
        order = integer_exponent(order)
        if order < 0:
            raise InputError("the order of a derivative cannot be negative")
        for _ in range(order):
            _clock.allow()
            raw = self._parent.derivative(raw, name)
            if self._parent.is_zero(raw):
                break
        derivative = self._parent.wrap(raw)
        return derivative.diff(*more) if more else derivative

    def _name(self, variable: Any) -> str:
        names: tuple[str, ...] = self._parent.variables
        if variable is None and names and len(self._parent.gens) == 1:
            return names[0]
        if variable is None and names:
            raise InputError(f"expected a variable, one of {', '.join(names)}; none was given")
        name = plain_name(str(exact_number(variable) or variable))
        if name not in names:
            known = f"one of {', '.join(names)}" if names else "but there is none"
            raise InputError(f"expected a variable of {self._parent}, {known}; found {name:.60}")
        return name


def _pairs(values: Any) -> list[tuple[Any, Any]]:
    if values is None:
        return []
    try:
        return [(key, value) for key, value in (values.items() if isinstance(values, Mapping) else values)]
    except (TypeError, ValueError):
        raise OperandError("write subs(x=2), subs({x: 2}) or subs(x, 2)") from None


def _holding(domain: Any, values: Iterable[Any]) -> Any:
    """The domain, widened until it holds the values; None if it cannot be."""
    for value in values:
        parent = parent_of(value)
        domain = domain and parent and common_domain(domain, parent, fractions=True)
    return domain
