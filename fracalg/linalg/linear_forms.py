"""Reads a term as a linear form in some unknowns, without a ring that has them all as variables."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from fracalg import _clock
from fracalg.linalg.errors import NonLinearError
from fracalg.linalg.rows import Domain, Line
from fracalg.rings.text import evaluate
from fracalg.terms import Term, fold, graph
from fracalg.terms.constants import require_room_for_powers
from fracalg.terms.evaluation import apply
from fracalg.terms.printing import abbreviate

CONSTANT = -1


class _ProductError(NonLinearError):
    """Unknowns are multiplied, though what comes of it may yet cancel."""


def linear_form(field: Domain, root: Term, columns: Mapping[str, int], divisors: list[Any]) -> Line:
    """The raw coefficients by the unknowns' columns, and the rest under CONSTANT. Adds to `divisors`."""
    if not field.characteristic:
        require_room_for_powers(graph.walk([root]))
    try:
        return _folded(field, root, columns, divisors)
    except _ProductError:
        unknowns = [name for name in graph.variable_names([root]) if name in columns]
        larger = field[unknowns].fraction_field()
        expanded = larger.to_term(evaluate(larger, root))
    for term in graph.walk([root]):
        if (divisor := graph.divisor_of(term)) is not None:
            _require_no_unknown(_folded(field, divisor, columns, []), term)
            divisors.append(evaluate(field, divisor))
    return _folded(field, expanded, columns, [])


def _require_no_unknown(divisor: Line, term: Term) -> None:
    if divisor.keys() - {CONSTANT}:
        raise NonLinearError(f"{abbreviate(term)} divides by an unknown")


def _folded(field: Domain, root: Term, columns: Mapping[str, int], divisors: list[Any]) -> Line:
    def constant(form: Line) -> Any:
        return form.get(CONSTANT, field.raw_zero)

    def visit(term: Term, forms: list[Line]) -> Line:
        _clock.allow()
        if term.op == graph.VARIABLE and term.value in columns:
            return {columns[term.value]: field.raw_one}
        if graph.divisor_of(term) is not None:
            _require_no_unknown(forms[-1], term)
            divisors.append(constant(forms[-1]))
        varying = [form for form in forms if form.keys() - {CONSTANT}]
        if term.op == graph.SUM:
            addends: dict[int, list[Any]] = {}
            for form in forms:
                for j, value in form.items():
                    addends.setdefault(j, []).append(value)
            form = {j: field.raw_sum(values) for j, values in addends.items()}
        elif not varying:
            values = list(map(constant, forms))
            form = {CONSTANT: apply(field, term, values) if forms else evaluate(field, term)}
        elif len(varying) > 1 or (term.op == graph.POWER and term.value != 1):
            raise _ProductError(f"it has the term {abbreviate(term)}")
        else:
            scale = apply(field, term, [field.raw_one if f is varying[0] else constant(f) for f in forms])
            form = {j: field.mul(value, scale) for j, value in varying[0].items()}
        return {j: value for j, value in form.items() if not field.is_zero(value)}

    return fold(root, visit)
