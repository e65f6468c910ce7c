"""Reads one formula: a straight-line program from numbered input points to numbered output points."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from fracalg.curves.formulas.cost import Cost, count_operations
from fracalg.curves.formulas.lines import missing, read_lines
from fracalg.curves.formulas.shapes import System, assumed, declared, numbered, read_shape, read_system
from fracalg.curves.formulas.sources import FormulaSources
from fracalg.terms import Term, graph

_KEYWORDS = ("source", "appliesto", "unified", "parameter", "assume", "compute")
_INPUTS = {"addition": (1, 2), "diffadd": (1, 2, 3), "ladder": (1, 2, 3)}


@dataclass(frozen=True, eq=False)
class Formula:
    """`steps` are the computed values in order, and `outputs` the points, all as terms in the inputs."""

    system: System
    operation: str
    parameters: tuple[str, ...]
    assumptions: tuple[Term, ...]
    steps: tuple[tuple[str, Term], ...]
    outputs: Mapping[int, tuple[Term, ...]]
    unified: bool
    applies_to: tuple[str, ...]
    cost: Cost


def read_formula(sources: FormulaSources) -> Formula:
    shape = read_shape(sources.shape)
    system = read_system(sources.system, shape)
    lines = list(read_lines(sources.formula, _KEYWORDS))
    points = _INPUTS.get(sources.operation, (1,))
    inputs = numbered(system.variables, *points)
    taken = {*system.parameters, *numbered(system.variables + shape.coordinates, 1, 2, 3, 4, 5)}
    parameters = system.parameters + declared(lines, "parameter", taken)
    assumptions = assumed(lines, {*parameters, *inputs, *numbered(shape.coordinates, *points)})
    values = {name: graph.variable(name) for name in (*parameters, *inputs)}
    written, steps = [], []
    for line in lines:
        if line.keyword == "compute":
            name, expression = line.assignment(values)
            values[name] = _with_values(expression, values)
            written.append((name, expression))
            steps.append((name, values[name]))
        elif line.keyword == "unified" and line.content:
            raise line.error("`unified` stands alone on its line")
    return Formula(
        system,
        sources.operation,
        parameters,
        assumptions,
        tuple(steps),
        _outputs(sources, system, dict(steps)),
        any(line.keyword == "unified" for line in lines),
        tuple(line.content for line in lines if line.keyword == "appliesto"),
        count_operations(written, inputs),
    )


def _with_values(expression: Term, values: Mapping[str, Term]) -> Term:
    done: dict[Term, Term] = {}
    for term in graph.walk([expression]):
        if term.args:
            done[term] = graph.node(term.op, tuple([done[arg] for arg in term.args]), term.value)
        else:
            done[term] = values[term.value] if term.op == graph.VARIABLE else term
    return done[expression]


def _outputs(
    sources: FormulaSources, system: System, computed: Mapping[str, Term]
) -> dict[int, tuple[Term, ...]]:
    if not computed:
        raise missing(sources.formula, "there is no formula here: it needs lines `compute NAME = EXPRESSION`")
    points = [4, 5] if sources.operation == "ladder" else [3]
    if sources.operation == "diffadd":
        # One dialect numbers the sum 5, the other 4.
        points = [max((5, 4), key=lambda point: len(computed.keys() & numbered(system.variables, point)))]
    for name in numbered(system.variables, *points):
        if name not in computed:
            raise missing(sources.formula, f"the output coordinate {name} is never computed")
    return {point: tuple(computed[name] for name in numbered(system.variables, point)) for point in points}
