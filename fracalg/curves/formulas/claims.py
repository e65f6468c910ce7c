"""What it means for a formula to be right, as a statement for the kernel."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from fracalg.curves.formulas.formula import Formula
from fracalg.curves.formulas.shapes import Shape, System, numbered
from fracalg.terms import Statement, Term, graph, to_text

Point = tuple[Term, ...]


@dataclass(frozen=True, eq=False)
class Setting:
    """The inputs and the right answers. Many formulas share one.

    `points` are affine; those not in `free` are given by the shape's group law.
    Of the hypotheses, `assumptions` come from `assume` lines, and `curves` put the free points on the curve.
    """

    system: System
    hypotheses: tuple[Term, ...]
    assumptions: tuple[Term, ...]
    curves: tuple[Term, ...]
    points: Mapping[int, Point]
    free: tuple[int, ...]
    inputs: Mapping[int, Point]
    parameters: Point

    @cached_property
    def named_points(self) -> list[tuple[str, Term]]:
        """The coordinates that the system represents, and the others where the law needs them."""
        shape = self.system.shape
        shown = set(graph.variable_names(self.system.relations))
        wanted = [
            term
            for point in self.points.values()
            for name, term in zip(shape.coordinates, point, strict=True)
            if name in shown
        ]
        needed = set(graph.walk([*self.hypotheses, *wanted]))
        return [
            (name, term)
            for number, point in self.points.items()
            for name, term in zip(numbered(shape.coordinates, number), point, strict=True)
            if term in needed
        ]

    @cached_property
    def subterms(self) -> list[Term]:
        return graph.walk([*self.hypotheses, *(term for _, term in self.named_points)])

    @property
    def smoothness(self) -> tuple[Term, ...]:
        """That the curve is not singular, if the shape's file tells. Proofs do not assume it."""
        discriminant = self.system.shape.discriminant
        return (graph.unequal(discriminant, graph.number(0)),) if discriminant else ()

    def statement(self, goal: Term, *hypotheses: Term) -> Statement:
        """A statement about the inputs for which the right answer is defined."""
        definitions = _distinct_names(self.named_points, {variable.value for variable in self.unknowns})
        return Statement(goal, self.hypotheses + hypotheses, definitions=definitions)

    @cached_property
    def unknowns(self) -> list[Term]:
        """The variables, ordered so that a hypothesis is best solved for its last one."""
        points = [*self.inputs.values(), *(self.points[point] for point in self.free)]
        return [*self.parameters, *itertools.chain(*points)]


@dataclass(frozen=True, eq=False)
class Claim:
    """The statement says: wherever no divisor is zero, the outputs represent the right points."""

    setting: Setting
    outputs: Mapping[int, Point]
    statement: Statement

    def describe(self, term: Term) -> str:
        """A subterm's text, in the names of the formula."""
        names = {value: name for name, value in self.statement.definitions}
        for point, output in self.outputs.items():
            names.update(zip(output, numbered(self.setting.system.variables, point), strict=True))
        return names.get(term) or to_text(term, names)


def correctness(formula: Formula) -> Claim:
    return _claim(formula, formula.operation)


def doubling_by_addition(formula: Formula) -> Claim:
    """That an addition is right for two representations of one point."""
    return _claim(formula, "addition_of_equal_points")


def _claim(formula: Formula, operation: str) -> Claim:
    system = formula.system
    setting = _setting(system, operation, tuple(formula.outputs), formula.parameters, formula.assumptions)
    goals = [
        relation
        for point, output in formula.outputs.items()
        for relation in _represents(system, setting.points[point], output)
    ]
    taken = {variable.value for variable in setting.unknowns}
    definitions = _distinct_names([*setting.named_points, *formula.steps], taken)
    statement = Statement(graph.all_of(*goals), setting.hypotheses, name=operation, definitions=definitions)
    return Claim(setting, formula.outputs, statement)


@lru_cache(maxsize=256)
def _setting(
    system: System,
    operation: str,
    outputs: tuple[int, ...],
    parameters: tuple[str, ...],
    assumptions: tuple[Term, ...],
) -> Setting:
    shape = system.shape
    free, derived_inputs, points = _reference(shape, operation, outputs)
    inputs = {point: _variables(system.variables, point) for point in sorted((*free, *derived_inputs))}
    affine = {
        variable: term
        for point in derived_inputs
        for variable, term in zip(_variables(shape.coordinates, point), points[point], strict=True)
    }
    assumed = (*system.assumptions, *(graph.substitute(assumption, affine) for assumption in assumptions))
    curves = [
        curve for point in free for curve in _instances(shape.equations, shape.coordinates, points[point])
    ]
    hypotheses = [*assumed, *curves]
    for point, representation in inputs.items():
        hypotheses += _represents(system, points[point], representation)
    return Setting(
        system,
        tuple(dict.fromkeys(hypotheses)),
        assumed,
        tuple(curves),
        points,
        free,
        inputs,
        tuple(map(graph.variable, parameters)),
    )


@lru_cache(maxsize=256)
def _reference(
    shape: Shape, operation: str, outputs: tuple[int, ...]
) -> tuple[tuple[int, ...], tuple[int, ...], dict[int, Point]]:
    """The free inputs, the inputs that depend on them, and every numbered point."""
    p1, p2, p3 = (_variables(shape.coordinates, point) for point in (1, 2, 3))
    if operation == "addition":
        return (1, 2), (), {1: p1, 2: p2, 3: apply_law(shape, "addition", p1, p2)}
    if operation == "addition_of_equal_points":
        return (1,), (2,), {1: p1, 2: p1, 3: apply_law(shape, "doubling", p1)}
    if operation == "tripling":
        twice = apply_law(shape, "doubling", p1)
        return (1,), (), {1: p1, 2: twice, 3: apply_law(shape, "addition", p1, twice)}
    if operation == "scaling":
        return (1,), (), {1: p1, 3: p1}
    if operation in ("doubling", "negation"):
        return (1,), (), {1: p1, 3: apply_law(shape, operation, p1)}
    points = {1: apply_law(shape, "addition", p3, apply_law(shape, "negation", p2)), 2: p2, 3: p3}
    if operation == "ladder":
        points[4] = apply_law(shape, "doubling", p2)
    points[outputs[-1]] = apply_law(shape, "addition", p2, p3)
    return (2, 3), (1,), points


def apply_law(shape: Shape, operation: str, *points: Point) -> Point:
    names = numbered(shape.coordinates, *range(1, len(points) + 1))
    return tuple(_instances(shape.law(operation), names, [*itertools.chain(*points)]))


def _represents(system: System, point: Point, representation: Point) -> list[Term]:
    return _instances(system.relations, system.shape.coordinates + system.variables, point + representation)


def _instances(terms: Iterable[Term], names: Sequence[str], values: Sequence[Term]) -> list[Term]:
    replacements = dict(zip(map(graph.variable, names), values, strict=True))
    return [graph.substitute(term, replacements) for term in terms]


def _variables(names: Sequence[str], point: int) -> Point:
    return tuple(map(graph.variable, numbered(names, point)))


def _distinct_names(named: Iterable[tuple[str, Term]], taken: set[str]) -> tuple[tuple[str, Term], ...]:
    """Formulas reuse their registers, and `let` cannot."""
    names: dict[Term, str] = {}
    for count, (name, term) in enumerate(named):
        if term.args and term not in names:
            while name in taken:
                name = name.rstrip("'") + f"_{count}"
            taken.add(name)
            names[term] = name
    return tuple((name, term) for term, name in names.items())
