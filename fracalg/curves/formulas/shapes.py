"""Reads curve shapes and coordinate systems."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from fracalg.curves.formulas.lines import Line, missing, read_lines
from fracalg.curves.formulas.sources import Source
from fracalg.terms import Term, graph, parse_expression

_LAW_INPUTS = {"addition": (1, 2), "doubling": (1,), "negation": (1,)}
_COEFFICIENTS = ("a0", "a1", "a2", "a3", "a4", "a6")
_SHAPE_KEYWORDS = ("name", "parameter", "coordinate", "satisfying", *_LAW_INPUTS, *_COEFFICIENTS)
_SHAPE_UNUSED = ("neutral", "ysquared", "toweierstrass", "fromweierstrass")
_SYSTEM_KEYWORDS = ("name", "parameter", "assume", "variable", "satisfying")
_SYSTEM_UNUSED = ("neutral", "toaffine", "tosystem", "homogweight")

# For a0 (y^2 + a1 x y + a3 y) = x^3 + a2 x^2 + a4 x + a6, up to a power of a0.
_B2, _B4, _B6 = "(a0 a1^2 + 4 a2)", "(a0 a1 a3 + 2 a4)", "(a0 a3^2 + 4 a6)"
_B8 = "(a0 (a1^2 a6 - a1 a3 a4 + a2 a3^2) + 4 a2 a6 - a4^2)"
_DISCRIMINANT = f"a0 (9 {_B2} {_B4} {_B6} - {_B2}^2 {_B8} - 8 {_B4}^3 - 27 {_B6}^2)"


@dataclass(frozen=True, eq=False)
class Shape:
    """A family of curves, with its affine group law in x1, y1, x2, y2."""

    source: Source
    parameters: tuple[str, ...]
    coordinates: tuple[str, ...]
    equations: tuple[Term, ...]
    laws: Mapping[str, Mapping[str, Term]]
    discriminant: Term | None

    def law(self, operation: str) -> list[Term]:
        given = self.laws[operation]
        for name in self.coordinates:
            if name not in given:
                raise missing(self.source, f"there is no line `{operation} {name} = ...`")
        return [given[name] for name in self.coordinates]


@dataclass(frozen=True, eq=False)
class System:
    """A way to represent the points of a shape. `parameters` include those of the shape."""

    shape: Shape
    parameters: tuple[str, ...]
    assumptions: tuple[Term, ...]
    variables: tuple[str, ...]
    relations: tuple[Term, ...]


def numbered(names: Collection[str], *points: int) -> list[str]:
    return [f"{name}{point}" for point in points for name in names]


def declared(lines: list[Line], keyword: str, taken: set[str], *, per_point: bool = False) -> tuple[str, ...]:
    """The names that the lines with this keyword declare. They are added to `taken`."""
    names = []
    for line in lines:
        if line.keyword == keyword:
            names.append(name := line.new_name(taken))
            copies = numbered([name], 1, 2, 3, 4, 5) if per_point else []
            if clash := taken.intersection(copies):
                raise line.error(f"the name {min(clash)}, which a point needs, is already in use")
            taken.update([name], copies)
    return tuple(names)


def assumed(lines: list[Line], known: Collection[str]) -> tuple[Term, ...]:
    return tuple(part for line in lines if line.keyword == "assume" for part in line.comparisons(known))


@lru_cache(maxsize=64)
def read_shape(source: Source) -> Shape:
    lines = list(read_lines(source, _SHAPE_KEYWORDS, _SHAPE_UNUSED))
    taken: set[str] = set()
    parameters = declared(lines, "parameter", taken)
    coordinates = declared(lines, "coordinate", taken, per_point=True)
    equations: list[Term] = []
    laws: dict[str, dict[str, Term]] = {operation: {} for operation in _LAW_INPUTS}
    coefficients: dict[Term, Term] = {}
    for line in lines:
        if line.keyword == "satisfying":
            equations += line.equations({*parameters, *coordinates})
        elif line.keyword in laws:
            name, term = line.assignment({*parameters, *numbered(coordinates, *_LAW_INPUTS[line.keyword])})
            if name not in coordinates or name in laws[line.keyword]:
                raise line.error(f"expected one `{line.keyword}` line for each of {', '.join(coordinates)}")
            laws[line.keyword][name] = term
        elif line.keyword in _COEFFICIENTS:
            coefficients[graph.variable(line.keyword)] = replace(line, start=0).assignment(parameters)[1]
    if not coordinates or not equations:
        raise missing(source, "a curve shape needs `coordinate` lines and a `satisfying` line")
    discriminant = None
    if len(coefficients) == len(_COEFFICIENTS):
        discriminant = graph.substitute(parse_expression(_DISCRIMINANT), coefficients)
    return Shape(source, parameters, coordinates, tuple(equations), laws, discriminant)


@lru_cache(maxsize=256)
def read_system(source: Source, shape: Shape) -> System:
    lines = list(read_lines(source, _SYSTEM_KEYWORDS, _SYSTEM_UNUSED))
    taken = {*shape.parameters, *shape.coordinates, *numbered(shape.coordinates, 1, 2, 3, 4, 5)}
    parameters = shape.parameters + declared(lines, "parameter", taken)
    variables = declared(lines, "variable", taken, per_point=True)
    known = {*parameters, *shape.coordinates, *variables}
    abbreviations: dict[Term, Term] = {}
    relations: list[Term] = []
    for line in lines:
        if line.keyword != "satisfying":
            continue
        target = line.target()
        if target and target[0] not in known:
            name, term = line.assignment(known)
            abbreviations[graph.variable(name)] = graph.substitute(term, abbreviations)
            known.add(name)
        else:
            relations += [graph.substitute(equation, abbreviations) for equation in line.equations(known)]
    _require_all_related(source, lines, shape, variables, relations)
    guarded = _guarded(relations, shape.coordinates, variables)
    return System(shape, parameters, assumed(lines, parameters), variables, guarded)


def _require_all_related(
    source: Source, lines: list[Line], shape: Shape, variables: tuple[str, ...], relations: list[Term]
) -> None:
    # Otherwise a misspelt coordinate would pass as an abbreviation, and its output would go unchecked.
    related = set(graph.variable_names(relations))
    if not variables or related.isdisjoint(shape.coordinates):
        raise missing(
            source, "a coordinate system needs `variable` lines, and a line such as `satisfying x = X/Z`"
        )
    for line in lines:
        if line.keyword == "variable" and (name := line.new_name(())) not in related:
            raise line.error(f"no `satisfying` line ties the variable {name} to the point")


def _guarded(
    relations: list[Term], coordinates: tuple[str, ...], variables: tuple[str, ...]
) -> tuple[Term, ...]:
    """Zeros satisfy x Z = X for every x. So it is read as (x Z - X)/Z = 0, with the derivative below."""
    settled: set[str] = set()
    guarded = {}
    for relation in sorted(relations, key=lambda r: len(set(coordinates) & set(graph.variable_names([r])))):
        sides = [set(graph.variable_names([side])) for side in relation.args]
        new = [name for name in coordinates if name in sides[0] | sides[1] and name not in settled]
        settled.update(new)
        if new and any(side.intersection(new) and side.intersection(variables) for side in sides):
            difference = graph.subtract(*relation.args)
            slope = _derivative(difference, graph.variable(new[-1]))
            guarded[relation] = graph.equal(graph.divide(difference, slope), graph.number(0))
    return tuple(guarded.get(relation, relation) for relation in relations)


def _derivative(root: Term, variable: Term) -> Term:
    slopes = {variable: graph.number(1)}
    for term in graph.walk([root]):
        parts = [
            graph.multiply(slopes[arg], *_partial(term, place))
            for place, arg in enumerate(term.args)
            if arg in slopes
        ]
        if parts:
            slopes[term] = graph.add(*parts)
    return slopes[root]


def _partial(term: Term, place: int) -> tuple[Term, ...]:
    """The factors of the derivative of one operation by one of its arguments."""
    if term.op == graph.PRODUCT:
        return term.args[:place] + term.args[place + 1 :]
    if term.op == graph.POWER:
        return graph.number(term.value), graph.power(term.args[0], term.value - 1 if term.value else 0)
    if term.op == graph.QUOTIENT:
        return (graph.divide(graph.negate(term) if place else graph.number(1), term.args[1]),)
    return (graph.number(-1),) if term.op == graph.NEGATION else ()
