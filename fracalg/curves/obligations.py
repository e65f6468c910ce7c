"""From traced paths to the statements that must be proved."""

from __future__ import annotations

import inspect
import itertools
import reprlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from fracalg.curves.coordinates import AFFINE, Coordinates, Input, Terms
from fracalg.curves.models import Curve, Point
from fracalg.curves.quadratic.deciding import Decider, decide_in_field
from fracalg.curves.quadratic.restriction import SpreadCurve
from fracalg.errors import InputError, OperandError
from fracalg.prover.tracing.coverage import coverage_certificate
from fracalg.prover.tracing.flattening import flattened
from fracalg.prover.tracing.functions import required_parameters
from fracalg.prover.tracing.guard import Guard
from fracalg.prover.tracing.paths import COVERED, Contradicts, Path, explore
from fracalg.prover.tracing.run import Reading, Run
from fracalg.prover.tracing.samples import Decide, decide_plainly
from fracalg.prover.tracing.symbols import argument, is_reduced, leaves, term_of
from fracalg.prover.tracing.watch import call_watched
from fracalg.terms import Statement, Term, graph

POINT_NAMES = "PQR"
OUTSIDE = "outside"
NO_SUM = "a denominator of the curve's own sum is zero"

Inputs = tuple[Input, ...]


class NoSumError(Exception):
    """A denominator of an Edwards sum is zero. At most it is claimed that no input takes the path."""


@dataclass(frozen=True)
class Claim:
    """What must hold at the end of a path: `goal`, or with None, that no input takes the path."""

    goal: Term | None
    result: Terms
    expected: Terms
    labels: tuple[str, ...]  # what the result is, and what the expected point is, if there is one


@dataclass(frozen=True)
class Obligation:
    law: str
    case: str
    inputs: Inputs
    path: Path[Claim]
    statement: Statement
    expected: Terms = None  # the right result, if it is known whatever the path does
    guard: Guard | None = None  # if the path is that of a user's function

    @property
    def goal(self) -> Term | None:
        return self.path.value.goal if self.path.value else None


class Plan:
    """All that has to be proved.

    A law is `unfinished` if one of its paths seems to have no end. If there are `domains`, the facts of one
    of them must have a solution, or all is vacuous. Every question goes to `decide` or to `contradicts`.
    """

    has_reference = False  # whether the right result is known for each input
    seldom_needed: Sequence[Term] = ()
    suffixes = "12"  # of the points that the conditions speak of

    def __init__(
        self,
        curve: Curve,
        title: str,
        coordinates: Coordinates,
        laws: Sequence[str],
        nonsingular: bool,
        reading: Reading,
    ) -> None:
        self.curve = curve
        self.reading = reading
        self.decide: Decide = decide_plainly
        self.contradicts: Contradicts | None = None
        self.title = title
        self.coordinates = coordinates
        self.laws = laws
        self.assumptions = ["the curve is non-singular"] if nonsingular else []
        # Over one field it is part of the first law that each sum exists, if that law speaks of all sums.
        self.proves_sums = curve.is_over_one_field and laws[0] in ("closure", "addition", "doubling")
        assumes_sums = not (curve.has_infinity or self.proves_sums)
        self.assumptions += ["the denominators of each sum are non-zero"] * assumes_sums
        # A curve over GF(p) with no parameters was checked when it was made.
        is_checked = curve.characteristic and not curve.parameters
        self.smooth = [curve.nonsingularity] if nonsingular and not is_checked else []
        self.obligations: list[Obligation] = []
        self.coverage: dict[str, list[dict[str, Any]]] = {}
        self.unfinished: dict[str, str] = {}
        self.domains: list[list[Term]] = []
        self.guards: dict[int, Guard] = {}  # by the ids of their paths
        self.left_out: list[str] = []  # the points that the assumptions keep from being infinity
        self.conditions = _denominators(curve, self.suffixes) if assumes_sums else ()
        if isinstance(curve, SpreadCurve):
            self.decide = decider = Decider(curve.whole.field)
            self.contradicts = decider.are_contradictory
            reading.keeps_terms = True  # the decider needs both coefficients of each product
        elif curve.is_quadratic:
            self.decide = partial(decide_in_field, curve.field)

    def general_points(self, count: int) -> list[Inputs]:
        """Every choice of finite and infinite points."""
        kinds = [self.coordinates.finite_input, self.coordinates.infinite_input]
        kinds = kinds[: 1 + self.curve.has_infinity]
        return list(itertools.product(*([kind(suffix) for kind in kinds] for suffix in "123"[:count])))

    def facts_of(self, inputs: Inputs) -> list[Term]:
        equations = [self.curve.equation(*point.affine) for point in inputs if point.affine]
        return [
            *dict.fromkeys([*equations, *(fact for point in inputs for fact in point.facts)]),
            *self.smooth,
            *self.curve.relations,
        ]

    def terms_by_name(self, inputs: Inputs) -> dict[str, Term]:
        """What x1, X1, x2 and so on stand for."""
        return {
            f"{stem}{number}": term
            for number, point in enumerate(inputs, 1)
            for stems, terms in (
                (self.coordinates.affine_names, point.affine),
                (self.coordinates.names, point.coordinates),
            )
            for stem, term in zip(stems, terms or (), strict=False)
        }

    def paths(
        self, law: str, function: Callable[[Run], Any], given: list[Term], **options: Any
    ) -> list[Path[Any]]:
        """Those that `explore` finds. A path that is OUTSIDE the law counts only for the coverage."""
        traced, over = partial(_within_the_law, function), self.curve.over
        paths = explore(traced, given, over, reading=self.reading, contradicts=self.contradicts, **options)
        if any(path.calls for path in paths):
            self.guards |= dict.fromkeys(map(id, paths), Guard(paths, given, over, self.reading, self.decide))
        if any(path.steps for path in paths):
            certificates = self.coverage.setdefault(law, [])
            name = f"{law}, coverage {len(certificates) + 1}"
            certificates.append(coverage_certificate([path.facts for path in paths], self.curve.over, name))
        if self.proves_sums and law == self.laws[0]:
            paths = [
                replace(path, value=None, error=NO_SUM) if path.value == NO_SUM else path for path in paths
            ]
        return [path for path in paths if path.value not in (OUTSIDE, NO_SUM) and path.outcome != COVERED]

    def add(
        self, law: str, case: str, inputs: Inputs, given: list[Term], path: Path[Any], expected: Terms = None
    ) -> None:
        name = f"{law}, path {len(self.obligations) + 1}"
        statement = path.statement(path.value and path.value.goal, given, self.curve.over, name)
        guard = self.guards.get(id(path)) if path.calls else None
        self.obligations.append(Obligation(law, case, inputs, path, statement, expected, guard))


def _within_the_law(function: Callable[[Run], Any], run: Run) -> Any:
    try:
        return function(run)
    except NoSumError:
        return NO_SUM


def reference_sum(curve: Curve, P: Point, Q: Point, run: Run) -> Point:
    try:
        return curve.add(P, Q) if P or Q else None
    except ZeroDivisionError:
        if curve.has_infinity:
            raise
        raise NoSumError from None


def _denominators(curve: Curve, suffixes: Sequence[str]) -> tuple[Term, ...]:
    """Those of the sum of the first and the last point, on a curve whose law takes them as non-zero."""
    if curve.has_infinity:
        return ()
    points = [tuple(graph.variable(stem + suffixes[end]) for stem in "xy") for end in (0, -1)]
    paths = explore(lambda run: bool(curve.add(*(symbols_of(point, run) for point in points))), trusted=True)
    return tuple(flattened([fact.args[0] for fact in paths[-1].facts]))


def case_name(inputs: Inputs) -> str:
    infinite = [name for name, point in zip(POINT_NAMES, inputs, strict=False) if point.affine is None]
    return " = ".join([*infinite, "infinity"]) if infinite else "finite points"


def symbols_of(terms: Terms, run: Run) -> Any:
    return terms and tuple(argument(term, run) for term in terms)


def terms_of(point: object, run: Run, coordinates: Coordinates = AFFINE) -> Terms:
    """What a function returned, which must have the shape of a point."""
    if point is None and coordinates.infinity_is_none:
        return None
    terms = [term_of(value, run) for value in point] if isinstance(point, tuple | list) else []
    if len(terms) != len(coordinates.names) or None in terms:
        shape = f"({', '.join(coordinates.names)}{',' * (len(coordinates.names) == 1)})"
        shown = reprlib.Repr()
        shown.maxother = 60
        raise OperandError(
            f"the function must return {shape}{' or None' * coordinates.infinity_is_none}, "
            f"but returned {shown.repr(point)}"
        )
    return tuple(filter(None, terms))


def with_parameters(
    function: Callable[..., Any], arity: int, curve: Curve, must_reduce: bool = False
) -> Callable[..., Any]:
    """Call the function as (run, *points). After the points it may take the curve's parameters, by name.

    On integers, its result is read modulo p, unless it `must_reduce` so that the result is an argument again.
    """
    extra = [
        parameter.name
        for parameter in required_parameters(function)[arity:]
        if parameter.name in curve.parameters or parameter.name in curve.coefficients
    ]
    try:
        inspect.signature(function).bind(*range(arity), **dict.fromkeys(extra))
    except TypeError as error:
        names = ", ".join(dict.fromkeys([*curve.parameters, *curve.coefficients]))
        raise InputError(
            f"the function must take {('a point', 'two points', 'three points')[arity - 1]}, "
            f"and then may take any of {names}: {error}"
        ) from None
    terms = {
        name: graph.variable(name) if name in curve.parameters else curve.coefficients[name] for name in extra
    }

    def call(run: Run, *points: Any) -> Any:
        if isinstance(curve, SpreadCurve):
            run.reading.pair_field = curve.whole.field
            grouped = {id(point): point and curve.grouped(point) for point in points}
            given = tuple(grouped[id(point)] for point in points)
            result = call_watched(
                run, function, given, curve.constants(terms, run), partial(curve.coordinate, run)
            )
        else:
            result = call_watched(
                run, function, points, {n: argument(term, run) for n, term in terms.items()}
            )
        for value in leaves(result) if run.reading.on_integers else ():
            if not is_reduced(value, run):
                if must_reduce:
                    run.refuse(
                        f"the result {value} needs % p, since the function computes on integers modulo p"
                    )
                run.reading.has_unreduced_results = True
        return result

    return call
