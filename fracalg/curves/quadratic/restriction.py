"""A curve over GF(p^2), its coordinates and a function on them, with each coordinate spread into two."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from types import SimpleNamespace
from typing import Any

from fracalg.curves.coordinates import Coordinates, Input, Terms
from fracalg.curves.models import Curve
from fracalg.curves.quadratic.lifting import PARTS
from fracalg.curves.quadratic.pairs import Modulus, Pair
from fracalg.curves.quadratic.symbols import PairSymbol
from fracalg.errors import OperandError
from fracalg.prover.tracing.run import Run
from fracalg.prover.tracing.symbols import argument, opened
from fracalg.terms import Term, graph
from fracalg.terms.statement import read_over


class _Written:
    """A term with the operators that a Pair uses."""

    def __init__(self, term: Term) -> None:
        self.term = term

    def __add__(self, other: Any) -> _Written:
        return _Written(graph.add(self.term, _term(other)))

    def __mul__(self, other: Any) -> _Written:
        return _Written(graph.multiply(self.term, _term(other)))

    def __neg__(self) -> _Written:
        return _Written(graph.negate(self.term))

    def __rtruediv__(self, other: Any) -> _Written:
        return _Written(graph.divide(_term(other), self.term))

    __radd__, __rmul__ = __add__, __mul__


def _term(value: Any) -> Term:
    return value.term if isinstance(value, _Written) else graph.number(value)


def _spread(terms: Iterable[Term], modulus: Modulus, values: Mapping[str, Any]) -> tuple[Term, ...]:
    """Two terms for each expression, one for each formula. A variable u with no value is re_u + im_u i."""

    def visit(term: Term, args: list[Any]) -> Any:
        if term.op == graph.VARIABLE:
            own = [_Written(graph.variable(part + term.value)) for part in PARTS]
            re, im = values.get(term.value, own)
            return Pair(re, im, modulus)
        if term.op in graph.RELATIONS:
            parts = [graph.node(term.op, (_term(a), _term(b))) for a, b in zip(*args, strict=True)]
            return graph.all_of(*parts) if term.op == graph.EQUAL else graph.any_of(*parts)
        if term.is_formula:
            return graph.node(term.op, tuple(args))
        if term.op == graph.NUMBER:
            return Pair(term.value, 0, modulus)
        if term.op == graph.POWER:
            return args[0] ** term.value
        return -args[0] if term.op == graph.NEGATION else reduce(_OPERATIONS[term.op], args)

    found = (graph.fold(term, visit) for term in terms)
    return tuple(t for value in found for t in ([value] if isinstance(value, Term) else map(_term, value)))


_OPERATIONS = {graph.SUM: Pair.__add__, graph.PRODUCT: Pair.__mul__, graph.QUOTIENT: Pair.__truediv__}


def _by_name(names: Sequence[str], terms: Sequence[Term]) -> dict[str, Any]:
    return {name: [*map(_Written, terms[2 * k : 2 * k + 2])] for k, name in enumerate(names)}


class SpreadCurve(Curve):
    """A point is (re x, im x, re y, im y), over GF(p)."""

    def __init__(self, whole: Curve) -> None:
        self.whole, self.modulus = whole, Modulus.of(whole.field)
        self.has_infinity = whole.has_infinity  # type: ignore[misc]
        self.characteristic, self.over = whole.characteristic, read_over(whole.field.base)
        self.coefficients, self.parameters, self.is_over_one_field = whole.coefficients, (), True
        self._zero = zero = Pair(0, 0, self.modulus)
        self._pairs = {name: zero.like(whole.field(term)) for name, term in whole.coefficients.items()}

    def constants(self, names: Iterable[str], run: Run) -> dict[str, tuple[Any, ...]]:
        return {name: tuple(argument(graph.number(c), run) for c in self._pairs[name]) for name in names}

    def coordinate(self, run: Run, parts: tuple[Any, ...]) -> Any:
        """What a traced function gets for two symbols."""
        return parts if run.reading.on_tuples else PairSymbol(run, self._zero.like(parts))

    def paired(self, point: Any) -> Any:
        return point and tuple(Pair(point[k], point[k + 1], self.modulus) for k in range(0, len(point), 2))

    def grouped(self, values: Sequence[Any]) -> tuple[Any, ...]:
        return tuple(zip(values[::2], values[1::2], strict=True))

    def flat(self, point: Any) -> Any:
        if point is None:
            return None
        try:
            return tuple(part for value in point for part in self._zero.like(opened(value)))
        except (TypeError, ValueError):
            raise OperandError(
                f"over GF(p^2) a coordinate is two values modulo p, which is not so in {reprlib.repr(point)}"
            ) from None

    def add(self, P: Any, Q: Any) -> Any:
        if P is None or Q is None:
            return P or Q
        return self.flat(self.whole._add(SimpleNamespace(**self._pairs), *self.paired(P), *self.paired(Q)))

    def negate(self, P: Any) -> Any:
        return P and self.flat(self.whole._negate(SimpleNamespace(**self._pairs), *self.paired(P)))

    def equation(self, *point: Term) -> Term:
        names = ["?x", "?y"]
        values = _by_name(names, point) | {self.whole.field.generator: (0, 1)}
        return _spread([self.whole.equation(*map(graph.variable, names))], self.modulus, values)[0]

    def __str__(self) -> str:
        return str(self.whole)

    _sides = _discriminant = _negate = _add = None  # type: ignore[assignment]


class SpreadCoordinates(Coordinates):
    def __init__(self, whole: Coordinates, modulus: Modulus) -> None:
        whole.require_parameters(())
        self.whole, self.modulus = whole, modulus
        self.names, self.affine_names = (  # type: ignore[assignment]
            tuple(part + name for name in names for part in PARTS)
            for names in (whole.names, whole.affine_names)
        )
        self._infinity, self._parameters = whole._infinity, []

    def _input(self, point: Input) -> Input:
        given, affine = (
            terms and _spread(terms, self.modulus, {}) for terms in (point.coordinates, point.affine)
        )
        return Input(given, affine, _spread(point.facts, self.modulus, {}))

    def finite_input(self, suffix: str) -> Input:
        return self._input(self.whole.finite_input(suffix))

    def infinite_input(self, suffix: str) -> Input:
        return self._input(self.whole.infinite_input(suffix))

    def represents(self, coordinates: Terms, affine: Terms) -> Term | None:
        given, values = _placeholders("?given", coordinates)
        meant, more = _placeholders("?meant", affine)
        formula = self.whole.represents(given, meant)
        return formula and _spread([formula], self.modulus, values | more)[0]

    def meaning(self, coordinates: Sequence[Term]) -> tuple[Term, list[Term]]:
        given, values = _placeholders("?given", tuple(coordinates))
        is_finite, affine = self.whole.meaning(given or ())
        formula, *terms = _spread([is_finite, *affine], self.modulus, values)
        return formula, terms


def _placeholders(stem: str, terms: Terms) -> tuple[Terms, dict[str, Any]]:
    names = [f"{stem}{k}" for k in range(len(terms or ()) // 2)]
    return terms and tuple(map(graph.variable, names)), _by_name(names, terms or ())
