"""`solve`, for linear equations as people write them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Set
from typing import Any, NamedTuple, Unpack

from fracalg.errors import DivisionByZeroError, InputError, OperandError
from fracalg.linalg.entries import items
from fracalg.linalg.errors import NonLinearError, NoSolutionError
from fracalg.linalg.inference import joined_domain
from fracalg.linalg.jobs import Jobs, Sampling
from fracalg.linalg.linear_forms import CONSTANT, linear_form
from fracalg.linalg.rows import Domain, Lines, field_of, mapped
from fracalg.linalg.systems import System
from fracalg.rings import GF, ZZ, parent_of
from fracalg.rings.scalars import refuse_float
from fracalg.rings.sympy_bridge import term_from_sympy
from fracalg.terms import Term, graph
from fracalg.terms.parser import Parser
from fracalg.terms.printing import abbreviate
from fracalg.terms.source import unify_line_ends
from fracalg.terms.tokens import is_name, natural_order, plain_name

# A line without its comment, and without the quotes and marks that lists and spreadsheets put around it.
_EQUATION = re.compile(r"(?m)^[^\S\n]*+[\"']?+(?!```)([^#\n]*[^#\s,;\"'])")
_RELATION = re.compile("[=≠]")


class Equation(NamedTuple):
    place: str
    term: Term  # which is zero


def solve(
    equations: Any,
    unknowns: str | Iterable[Any] | None = None,
    *,
    conditions: bool = False,
    modulus: int | None = None,
    method: str | None = None,
    **sampling: Unpack[Sampling],
) -> Any:
    """The value of each unknown, by its name: `solve(["p a + b = 1", "a - b = q"], ["a", "b"])`.

    An equation is a text, a SymPy equation, or a value that is to be zero. Names that are no unknowns are
    parameters; without `unknowns` there are none. A free unknown stands for itself. With `conditions`, also
    gives polynomials such that this is a solution wherever none of them is zero.
    """
    given = _listed(equations)
    names = None if unknowns is None else unknown_names(unknowns)
    domain = joined_domain(given, GF(modulus) if modulus else ZZ, "the equations")
    parser = Parser([*(names or ()), *domain.generators()])
    read = [
        equation for n, one in enumerate(given, 1) for equation in _read(one, f"equation {n}", parser, domain)
    ]
    parser.finish()
    with Jobs(**sampling) as jobs:
        values, provisos = solve_equations(read, names, domain, conditions, method, jobs)
    if domain.variables and all(field_of(domain).embedding(value.parent) for value in [*values.values()][:1]):
        values = {name: field_of(domain)(value) for name, value in values.items()}
    return (values, provisos) if conditions else values


def unknown_names(unknowns: Any) -> list[str]:
    unknowns = unknowns.replace(",", " ").split() if isinstance(unknowns, str) else _listed(unknowns)
    names = [plain_name(str(unknown).strip()) for unknown in unknowns]
    for name, count in Counter(names).items():
        if not is_name(name):
            raise InputError(f"an unknown must be a name, not {name!r:.60}")
        if count > 1:
            raise InputError(f"the unknown {name} is named twice")
    return names


def _listed(values: Any) -> list[Any]:
    """The members of a collection, or the entries of a matrix; any other value alone."""
    if getattr(values, "is_Equality", False) and values.lhs.is_Matrix:
        values = values.lhs - values.rhs
    if hasattr(values, "tolist") and len(getattr(values, "shape", ())) == 2:
        return [entry for row in values.tolist() for entry in row]
    if isinstance(values, Set):
        return sorted(values, key=lambda value: natural_order(str(value)))
    is_single = isinstance(values, str) or not isinstance(values, Iterable) or parent_of(values)
    return [values] if is_single else items(values, "equations or unknowns")


def _read(equation: Any, place: str, parser: Parser, domain: Domain) -> Iterator[Equation]:
    if isinstance(equation, str) and "\n" in (text := unify_line_ends(equation)).strip():
        yield from read_equations(text, parser)
    elif isinstance(equation, str):
        parser.source = place
        yield from _split(
            (parser.formula if _RELATION.search(equation) else parser.expression)(equation), place
        )
    elif isinstance(equation, bool):
        raise OperandError(
            f"{place} is {equation}, since == compares at once: write a - b for a = b, or a text"
        )
    elif isinstance(equation, Term):
        yield from _split(equation, place)
    elif parent_of(equation):
        yield Equation(place, field_of(domain)(equation).to_term())
    elif getattr(equation, "is_Boolean", False) and equation.is_Atom:  # SymPy has decided it already
        yield Equation(place, graph.ZERO if equation else graph.ONE)
    elif hasattr(equation, "is_Equality"):
        difference = equation.lhs - equation.rhs if equation.is_Equality else equation
        yield Equation(place, term_from_sympy(difference, domain.ground._imaginary_unit))
    else:
        refuse_float(equation)
        raise OperandError(
            f"{place} must be a text, a value or a SymPy equation, not {type(equation).__name__}"
        )


def read_equations(text: str, parser: Parser) -> Iterator[Equation]:
    """One for each line."""
    number = start = 0
    for match in _EQUATION.finditer(text):
        number, start = number + text.count("\n", start, match.start()), match.start()
        place = f"{parser.source}: " * bool(parser.source) + f"line {number + 1}"
        yield from _split(parser.formula(text, *match.span(1)), place)


def _split(term: Term, place: str) -> Iterator[Equation]:
    for part in term.args if term.op == graph.AND else [term]:
        if part.is_formula and part.op != graph.EQUAL:
            raise InputError(f"{place}: {abbreviate(part)} is not an equation")
        yield Equation(
            place, graph.add(part.args[0], graph.negate(part.args[1])) if part.is_formula else part
        )


def solve_equations(
    equations: list[Equation],
    names: list[str] | None,
    domain: Domain,
    conditions: bool,
    method: str | None,
    jobs: Jobs,
) -> tuple[dict[str, Any], tuple[Any, ...]]:
    ground = domain.ground
    used = set(graph.variable_names([term for _, term in equations])) - set(ground.generators())
    advice = "; name the unknowns, if some of the names are parameters" * (names is None)
    names = sorted(used, key=natural_order) if names is None else names
    columns = {name: j for j, name in enumerate(names)}
    field = _field(ground, used - set(names))
    lines, divisors = [], list[Any]()
    for place, term in equations:
        try:
            lines.append(linear_form(field, term, columns, divisors))
        except NonLinearError as error:
            raise NonLinearError(f"{place} is not linear in the unknowns: {error}{advice}") from None
        except DivisionByZeroError as error:
            raise DivisionByZeroError(f"{place}: {error}") from None
    sides = [{0: field.neg(line.pop(CONSTANT))} if CONSTANT in line else {} for line in lines]
    return solve_system(
        System(field, lines, len(names), method, jobs), sides, names, divisors if conditions else None
    )


def _field(ground: Domain, names: Iterable[str]) -> Domain:
    ordered = sorted(names, key=natural_order)
    return field_of(ground[ordered] if ordered else ground)


def solve_system(
    system: System, sides: Lines, names: list[str], divisors: list[Any] | None
) -> tuple[dict[str, Any], tuple[Any, ...]]:
    """The general solution for one right side. Given the raw `divisors` so far, the conditions too."""
    domain, size = system.domain, system.columns
    if clash := set(names) & set(field_of(domain).generators()):
        raise InputError(f"{min(clash)} cannot be an unknown, since it is a name in the coefficients")
    solved = system.echelon_beside(sides)
    if size in solved:
        where = f" for general values of {', '.join(domain.variables)}" if domain.variables else ""
        raise NoSolutionError(f"the system has no solution{where}: its equations are inconsistent")
    free = [j for j in range(size) if j not in solved]
    field = (
        _field(domain.ground, [*domain.variables, *(names[j] for j in free)]) if free else field_of(domain)
    )
    generators: Mapping[str, Any] = field.generators()
    own = {j: field.wrap(generators[names[j]]) for j in free}
    rows = dict(zip(solved, mapped(lambda c: field(system.field.wrap(c)), solved.values()), strict=True))
    values = {
        name: own[j] if j in own else field.sum(c if k == size else -c * own[k] for k, c in rows[j].items())
        for j, name in enumerate(names)
    }
    return values, () if divisors is None else system.conditions(
        sides, divisors=list(map(domain.wrap, divisors))
    )
