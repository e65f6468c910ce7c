"""Coordinate systems: which tuples stand for which points."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from fracalg.errors import InputError, OperandError
from fracalg.terms import Term, graph
from fracalg.terms.graph import ONE, ZERO
from fracalg.terms.links import links_of
from fracalg.terms.parser import Parser
from fracalg.terms.ratios import as_ratio, times, written_factors
from fracalg.terms.tokens import is_name

Terms = tuple[Term, ...] | None


@dataclass(frozen=True)
class Input:
    """A general point, finite or not: what a function gets, the (x, y) that it means, and what is known."""

    coordinates: Terms
    affine: Terms
    facts: tuple[Term, ...]


class Coordinates:
    """Coordinates("X Y Z", x="X/Z^2", y="Y/Z^3", infinity="Z = 0") are the Jacobian ones.

    A finite point has non-zero divisors in x and y, and satisfies `valid`, such as "X Y = Z T".
    Without `infinity`, that point is None. Without `y`, a tuple stands for both points that have its x.
    The texts may use the curve's parameters.
    """

    def __init__(
        self,
        names: str | Sequence[str],
        *,
        x: str,
        y: str | None = None,
        infinity: str | None = None,
        valid: str | Iterable[str] = (),
    ) -> None:
        if not isinstance(names, str | list | tuple) or not isinstance(valid, Iterable):
            raise OperandError(
                'names and valid take text, such as "X Y Z" and "X Y = Z T", or lists of texts'
            )
        self.names = tuple(names.replace(",", " ").split() if isinstance(names, str) else names)
        if not all(isinstance(name, str) and is_name(name) for name in self.names) or not (
            0 < len(set(self.names)) == len(self.names)
        ):
            raise InputError(f"the coordinates need different names, such as X Y Z, not {names!r}")
        valid = [valid] if isinstance(valid, str) else list(valid)
        self._texts = {"x": x, "y": y, "infinity": infinity, "valid": valid}
        parser = Parser(self.names)
        maps = [parser.expression(text) for text in ([x] if y is None else [x, y])]
        self._infinity = None if infinity is None else parser.formula(infinity)
        validity = [parser.formula(text) for text in valid]
        parser.finish()
        formulas = [*validity, *filter(None, [self._infinity])]
        if any(map(graph.divisor_of, graph.walk(formulas))):
            raise InputError("write infinity and valid without division: multiply out the denominators")
        self._parameters = [
            name for name in graph.variable_names([*maps, *formulas]) if name not in self.names
        ]
        self._ratios = [*map(as_ratio, maps)]
        divisors = [as_ratio(d)[0] for d in map(graph.divisor_of, graph.walk(maps)) if d]
        finite = [graph.unequal(factor, ZERO) for factor in written_factors(divisors)]
        if self._infinity and not set(links_of(self._infinity)) & set(map(graph.opposite, finite)):
            finite.append(graph.opposite(self._infinity))
        self._finite = (*finite, *validity)
        clashes = any(
            stem in self.names and self._ratios[place : place + 1] != [(graph.variable(stem), ONE)]
            for place, stem in enumerate("xy")
        )
        self.affine_names = ("affine_x", "affine_y") if clashes else ("x", "y")

    @property
    def infinity_is_none(self) -> bool:
        return self._infinity is None

    def require_parameters(self, known: Sequence[str]) -> None:
        if unknown := [name for name in self._parameters if name not in known]:
            raise InputError(
                f"{unknown[0]} is neither one of {' '.join(self.names)} nor a parameter of the curve"
            )

    def finite_input(self, suffix: str) -> Input:
        """Where it can, this solves for a coordinate: X = x Z^2 leaves the prover one equation fewer."""
        affine = tuple(graph.variable(name + suffix) for name in self.affine_names)
        values = self._variables(suffix)
        below = set(graph.walk(denominator for _, denominator in self._ratios))
        unsolved = []
        for (numerator, denominator), value in zip(self._ratios, affine, strict=False):
            if numerator in values and numerator not in below:
                values[numerator] = times(value, graph.substitute(denominator, values))
                below.add(numerator)
            else:
                unsolved.append((numerator, denominator, value))
        facts = [graph.substitute(fact, values) for fact in self._finite]
        facts += [_has_value(*equation, values) for equation in unsolved]
        return Input(tuple(values.values()), affine, tuple(facts))

    def infinite_input(self, suffix: str) -> Input:
        if self._infinity is None:
            return Input(None, None, ())
        values = self._variables(suffix)
        return Input(tuple(values.values()), None, links_of(graph.substitute(self._infinity, values)))

    def represents(self, coordinates: Terms, affine: Terms) -> Term | None:
        """The formula that says that these coordinates stand for this point; None if they cannot."""
        if coordinates is None:
            return graph.all_of() if affine is None else None
        values = dict(zip(map(graph.variable, self.names), coordinates, strict=True))
        if affine is None:
            return self._infinity and graph.substitute(self._infinity, values)
        equations = [
            _has_value(*ratio, value, values) for ratio, value in zip(self._ratios, affine, strict=False)
        ]
        return graph.all_of(*(graph.substitute(fact, values) for fact in self._finite), *equations)

    def meaning(self, coordinates: Sequence[Term]) -> tuple[Term, list[Term]]:
        """The formula that says that these coordinates are a finite point, and its x and y if they are."""
        values = dict(zip(map(graph.variable, self.names), coordinates, strict=True))
        affine = [graph.substitute(graph.divide(*ratio), values) for ratio in self._ratios]
        return graph.substitute(graph.all_of(*self._finite), values), affine

    def _variables(self, suffix: str) -> dict[Term, Term]:
        return {graph.variable(name): graph.variable(name + suffix) for name in self.names}

    def __reduce__(self) -> tuple[Any, ...]:
        return coordinates_from_texts, (self.names, self._texts)

    def __repr__(self) -> str:
        given = [f"{key}={text!r}" for key, text in self._texts.items() if text]
        return f"Coordinates({' '.join(self.names)!r}, {', '.join(given)})"


def coordinates_from_texts(names: Sequence[str], texts: dict[str, Any]) -> Coordinates:
    return Coordinates(names, **texts)


def _has_value(numerator: Term, denominator: Term, value: Term, values: Mapping[Term, Term]) -> Term:
    return graph.equal(
        graph.substitute(numerator, values), times(value, graph.substitute(denominator, values))
    )


AFFINE = Coordinates("x y", x="x", y="y")
BUILT_IN = {
    "affine": AFFINE,
    "projective": Coordinates("X Y Z", x="X/Z", y="Y/Z", infinity="X = 0 and Y != 0 and Z = 0"),
    "jacobian": Coordinates("X Y Z", x="X/Z^2", y="Y/Z^3", infinity="Z = 0"),
}


def read_coordinates(coordinates: object) -> Coordinates:
    if isinstance(coordinates, Coordinates):
        return coordinates
    if isinstance(coordinates, str) and coordinates.lower() in BUILT_IN:
        return BUILT_IN[coordinates.lower()]
    raise InputError(
        f"coordinates must be {', '.join(BUILT_IN)} or a Coordinates(...), not {reprlib.repr(coordinates)}"
    )
