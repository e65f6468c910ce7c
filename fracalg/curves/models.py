"""Curve models. Each addition is ordinary Python, which runs on real points and on symbols alike."""

from __future__ import annotations

import operator
import re
import reprlib
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from types import SimpleNamespace
from typing import Any, ClassVar

from fracalg.errors import InputError, OperandError
from fracalg.fractions import Fraction
from fracalg.prover.fields import are_contradictory
from fracalg.prover.tracing.flattening import flattened
from fracalg.prover.tracing.run import ZERO, Run
from fracalg.prover.tracing.symbols import argument, constant_term, run_of, term_of
from fracalg.rings import GF, ZZ
from fracalg.terms import Term, graph, parse_expression
from fracalg.terms.evaluation import power
from fracalg.terms.integers import integer_to_text
from fracalg.terms.statement import characteristic_of, order_of, read_over

Point = tuple[Any, Any] | None


class Curve(ABC):
    """A non-singular curve. A coefficient is an exact number, or text such as "a" or "1 - t^2"."""

    has_infinity: ClassVar[bool] = True
    """Whether the neutral element is the point at infinity, None."""
    is_over_one_field = False
    """Whether it was given a `field`."""

    def __init__(self, characteristic: int | str, field: Any = None, **coefficients: object) -> None:
        over = "field" if characteristic in (0, "0") else _prime(characteristic)
        if field is not None:
            self.field, self.is_over_one_field = _finite_field(field, over), True
            over = read_over(self.field)
        self.over: str | int = over
        self.characteristic = characteristic_of(over)
        self.coefficients = {name: self._read(name, value) for name, value in coefficients.items()}
        self.parameters = tuple(graph.variable_names(self.coefficients.values()))
        if self.is_quadratic:
            self.parameters = tuple(name for name in self.parameters if name != self.field.generator)
            if self.parameters:
                raise InputError(f"over {self.field} a curve has no parameters, such as {self.parameters[0]}")
            self.coefficients = {name: self.field(term).to_term() for name, term in self.coefficients.items()}
        elif self.parameters:
            vars(self).pop("field", None)
        if are_contradictory([self.nonsingularity, *self.relations], over, 60):
            undefined = any(map(graph.divisor_of, graph.walk(self.coefficients.values())))
            raise InputError(
                f"{self!r} is singular: its discriminant is zero"
                + ", or a coefficient divides by zero" * undefined
            )

    @abstractmethod
    def _sides(self, c: Any, x: Any, y: Any) -> tuple[Any, Any]:
        """The two sides of the equation; `c` has the coefficients as attributes."""

    @abstractmethod
    def _discriminant(self, c: Any) -> Any:
        """Zero exactly when the curve is singular."""

    @abstractmethod
    def _negate(self, c: Any, x: Any, y: Any) -> Point: ...

    @abstractmethod
    def _add(self, c: Any, x1: Any, y1: Any, x2: Any, y2: Any) -> Point: ...

    @property
    def is_quadratic(self) -> bool:
        """Whether it is over GF(p^2)."""
        return order_of(self.over) > self.characteristic

    @property
    def relations(self) -> list[Term]:
        """What defines the generator of GF(p^2), which is a variable in statements."""
        if not self.is_quadratic:
            return []
        square = graph.power(graph.variable(self.field.generator), 2)
        return [graph.equal(square, self.field(square).to_term())]

    def over_prime_field(self) -> Curve:
        """This curve of characteristic p with only its points over GF(p), unless it has a field already."""
        if order_of(self.over):
            return self
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), over=read_over(GF(self.characteristic)))
        return twin

    @property
    def neutral(self) -> Point:
        return None if self.has_infinity else (0, 1)

    def add(self, P: Point, Q: Point) -> Point:
        """P + Q. A point is (x, y), or None for infinity."""
        c, (P, Q) = self._prepare(P, Q)
        if P is None or Q is None:
            return P or Q
        return self._add(c, *P, *Q)

    def negate(self, P: Point) -> Point:
        c, (P,) = self._prepare(P)
        return None if P is None else self._negate(c, *P)

    def multiply(self, scalar: int, P: Point) -> Point:
        """scalar * P. Its time depends on the scalar: it is for checking, not for secrets."""
        if not hasattr(scalar, "__index__"):
            raise OperandError(f"a scalar must be an integer, not {reprlib.repr(scalar)}")
        P = self.negate(P) if scalar < 0 else P
        return power(self.add(self.neutral, P), abs(int(scalar)), self.add) if scalar else self.neutral

    def __contains__(self, P: Point) -> bool:
        if P is None:
            return self.has_infinity
        c, (P,) = self._prepare(P, check=False)
        return P is not None and bool(operator.eq(*self._sides(c, *P)))

    def grouped(self, values: Sequence[Any]) -> tuple[Any, ...]:
        """The coordinates that these values of a statement's terms make."""
        return tuple(values)

    def equation(self, x: Term, y: Term) -> Term:
        """The formula that says that (x, y) is on the curve."""
        run = Run((), (), self.characteristic)
        # Names that no parameter can have keep the points' own terms from being flattened.
        places = {graph.variable("?x"): x, graph.variable("?y"): y}
        sides = self._sides(self._symbols(run), *(argument(place, run) for place in places))
        return graph.substitute(
            graph.equal(*flattened([term_of(side, run) or ZERO for side in sides])), places
        )

    @property
    def nonsingularity(self) -> Term:
        """The formula that says that the curve is non-singular."""
        run = Run((), (), self.characteristic)
        return graph.unequal(
            flattened([term_of(self._discriminant(self._symbols(run)), run) or ZERO])[0], ZERO
        )

    @cached_property
    def field(self) -> Any:
        """The least field that holds the coefficients and the given `field`."""
        ring: Any = GF(self.characteristic) if self.characteristic else ZZ
        return Fraction(ring[", ".join(self.parameters)] if self.parameters else ring)

    @cached_property
    def _values(self) -> SimpleNamespace:
        return SimpleNamespace(**{name: self.field(term) for name, term in self.coefficients.items()})

    def _symbols(self, run: Run) -> SimpleNamespace:
        return SimpleNamespace(
            **{
                name: _Absent() if term is ZERO else argument(term, run)
                for name, term in self.coefficients.items()
            }
        )

    def _prepare(self, *points: Point, check: bool = True) -> tuple[Any, list[Point]]:
        """The coefficients and the points in one field: that of the symbols if there are any."""
        for P in points:
            if not (self.has_infinity if P is None else isinstance(P, tuple | list) and len(P) == 2):
                raise OperandError(
                    f"a point is (x, y){' or None' * self.has_infinity}, not {reprlib.repr(P)}"
                )
        run = run_of([value for P in points for value in P or ()])
        converted = [P and (self._convert(P[0], run), self._convert(P[1], run)) for P in points]
        for P in converted if check and not run and not self.parameters else ():
            if P and P not in self:
                raise InputError(f"({P[0]}, {P[1]}) is not on the curve {self}")
        if run and run.calls and (self.parameters or not self.characteristic):
            run.calls[-1].needs_own_field |= run.is_in_call
        return self._symbols(run) if run else self._values, converted

    def _convert(self, value: object, run: Run | None) -> Any:
        if run:
            return argument(term_of(value, run) or run.refuse(f"{value!r} is no coordinate"), run)
        # An element of a larger field is left to mix with the coefficients.
        is_element = hasattr(value, "parent") and constant_term(value, self.characteristic) is None
        return value if is_element else self.field(value)

    def _read(self, name: str, value: object) -> Term:
        term = (
            parse_expression(value) if isinstance(value, str) else constant_term(value, self.characteristic)
        )
        if term is None and hasattr(value, "to_term") and value.parent.characteristic == self.characteristic:  # type: ignore[attr-defined]
            term = value.to_term()
            # Another field's generator would be read as a parameter, or as the generator of this one.
            if self.is_over_one_field and graph.variable_names([term]) and value.parent is not self.field:  # type: ignore[attr-defined]
                raise InputError(f"{name} = {term} does not lie in the curve's field, {self.field}")
        if term is None:
            raise OperandError(
                f'{name} must be an exact number of the curve\'s field, or text such as "a" or "1/2", '
                f"not {reprlib.repr(value)}"
            )
        return term

    @property
    def _given_field(self) -> Any:
        return self.field if self.is_quadratic else GF(self.characteristic)

    def _arguments(self) -> dict[str, Any]:
        return {
            **{name: str(term) for name, term in self.coefficients.items()},
            **(
                {"field": self._given_field}
                if order_of(self.over)
                else {"characteristic": self.characteristic}
            ),
        }

    def __reduce__(self) -> tuple[Any, ...]:
        return curve_from_arguments, (type(self), self._arguments())

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and other._arguments() == self._arguments()

    def __hash__(self) -> int:
        return hash(tuple(self._arguments().values()))

    def __repr__(self) -> str:
        shown = [
            f"{name}={str(term)!r}" if term.op != graph.NUMBER else f"{name}={term}"
            for name, term in self.coefficients.items()
            if term is not ZERO or not isinstance(self, Weierstrass)
        ]
        modulus = [f"characteristic={self.characteristic}"] if self.characteristic else []
        modulus = [f"field={self._given_field}"] if order_of(self.over) else modulus
        return f"{type(self).__name__}({', '.join(shown + modulus)})"

    def __str__(self) -> str:
        x, y = map(graph.variable, ("x", "y"))
        modulus = f" in characteristic {integer_to_text(self.characteristic)}" if self.characteristic else ""
        return f"{self.equation(x, y)}{f' over {self._given_field}' if order_of(self.over) else modulus}"


class Weierstrass(Curve):
    """y^2 + a1 x y + a3 y = x^3 + a2 x^2 + a4 x + a6"""

    def __init__(
        self,
        *,
        a1: object = 0,
        a2: object = 0,
        a3: object = 0,
        a4: object = 0,
        a6: object = 0,
        characteristic: int | str = 0,
        field: Any = None,
    ) -> None:
        super().__init__(characteristic, field, a1=a1, a2=a2, a3=a3, a4=a4, a6=a6)

    def _sides(self, c: Any, x: Any, y: Any) -> tuple[Any, Any]:
        return y**2 + c.a1 * x * y + c.a3 * y, x**3 + c.a2 * x**2 + c.a4 * x + c.a6

    def _discriminant(self, c: Any) -> Any:
        b2 = c.a1**2 + 4 * c.a2
        b4 = 2 * c.a4 + c.a1 * c.a3
        b6 = c.a3**2 + 4 * c.a6
        b8 = b2 * c.a6 - c.a1 * c.a3 * c.a4 + c.a2 * c.a3**2 - c.a4**2
        return 9 * b2 * b4 * b6 - b2**2 * b8 - 8 * b4**3 - 27 * b6**2

    def _negate(self, c: Any, x: Any, y: Any) -> Point:
        return x, -y - c.a1 * x - c.a3

    def _add(self, c: Any, x1: Any, y1: Any, x2: Any, y2: Any) -> Point:
        if x1 == x2:
            height = y1 + y2 + c.a1 * x1 + c.a3
            if height == 0:
                return None
            slope = (3 * x1**2 + 2 * c.a2 * x1 + c.a4 - c.a1 * y1) / height
        else:
            slope = (y2 - y1) / (x2 - x1)
        x3 = slope**2 + c.a1 * slope - c.a2 - x1 - x2
        return x3, slope * (x1 - x3) - y1 - c.a1 * x3 - c.a3


class Montgomery(Curve):
    """b y^2 = x^3 + a x^2 + x"""

    def __init__(
        self, a: object = 0, b: object = 1, *, characteristic: int | str = 0, field: Any = None
    ) -> None:
        super().__init__(characteristic, field, a=a, b=b)

    def _sides(self, c: Any, x: Any, y: Any) -> tuple[Any, Any]:
        return c.b * y**2, x**3 + c.a * x**2 + x

    def _discriminant(self, c: Any) -> Any:
        return 2 * c.b * (c.a**2 - 4)

    def _negate(self, c: Any, x: Any, y: Any) -> Point:
        return x, -y

    def _add(self, c: Any, x1: Any, y1: Any, x2: Any, y2: Any) -> Point:
        if x1 == x2:
            height = c.b * (y1 + y2)
            if height == 0:
                return None
            slope = (3 * x1**2 + 2 * c.a * x1 + 1) / height
        else:
            slope = (y2 - y1) / (x2 - x1)
        x3 = c.b * slope**2 - c.a - x1 - x2
        return x3, slope * (x1 - x3) - y1


class TwistedEdwards(Curve):
    """a x^2 + y^2 = 1 + d x^2 y^2. A sum exists only where its denominators are non-zero."""

    has_infinity = False

    def __init__(
        self, a: object = 1, d: object = 0, *, characteristic: int | str = 0, field: Any = None
    ) -> None:
        super().__init__(characteristic, field, a=a, d=d)

    def _sides(self, c: Any, x: Any, y: Any) -> tuple[Any, Any]:
        return c.a * x**2 + y**2, 1 + c.d * x**2 * y**2

    def _discriminant(self, c: Any) -> Any:
        return 2 * c.a * c.d * (c.a - c.d)

    def _negate(self, c: Any, x: Any, y: Any) -> Point:
        return -x, y

    def _add(self, c: Any, x1: Any, y1: Any, x2: Any, y2: Any) -> Point:
        cross = c.d * x1 * x2 * y1 * y2
        return (x1 * y2 + y1 * x2) / (1 + cross), (y1 * y2 - c.a * x1 * x2) / (1 - cross)


class _Absent:
    """A coefficient that is 0. Among symbols it leaves no trace, which keeps statements readable."""

    def __add__(self, other: Any) -> Any:
        return other

    def __sub__(self, other: Any) -> Any:
        return -other

    def __mul__(self, other: object = None) -> _Absent:
        return self

    __radd__ = __rsub__ = __add__
    __rmul__ = __pow__ = __neg__ = __mul__


def curve_from_arguments(model: type[Curve], arguments: dict[str, Any]) -> Curve:
    return model(**arguments)


def require_curve(curve: object, names: Sequence[str]) -> None:
    """`names` are those of the points' coordinates."""
    if not isinstance(curve, Curve):
        raise OperandError(f"expected a curve, such as Weierstrass(a6=7), not {reprlib.repr(curve)}")
    if clash := [name for name in curve.parameters if name in names]:
        raise InputError(f"{clash[0]} is the name of a point's coordinate; give the coefficient another")


def _prime(characteristic: int | str) -> int:
    wanted = f"the characteristic must be 0 or a prime, not {reprlib.repr(characteristic)}"
    try:
        prime = read_over(characteristic)
    except (InputError, OperandError) as error:
        raise type(error)(wanted) from None
    if isinstance(prime, str):
        raise InputError(wanted)
    return prime


def _finite_field(field: Any, kind: str | int) -> Any:
    wanted = f"field must be GF(p) or an extension of it of degree 2, not {reprlib.repr(field)}"
    try:
        order = order_of(read_over(field))
    except OperandError:
        raise OperandError(wanted) from None
    except InputError:
        order = 0
    field = GF(order) if order and isinstance(field, str) else field
    if not order or field.degree > 2 or field.characteristic**field.degree != order:
        raise InputError(wanted)
    if field.degree == 2 and field.base is not GF(field.characteristic):
        raise InputError(wanted)
    if kind not in ("field", field.characteristic):
        raise InputError(f"{field} does not have the characteristic {kind}")
    if field.degree == 2 and re.fullmatch("[xy][123]?", field.generator):
        raise InputError(f"{field.generator} is the name of a coordinate; give the field's generator another")
    return field if field.degree == 2 else GF(order)
