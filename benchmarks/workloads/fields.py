"""One face for each system's rationals and rational functions, so that a workload is written once."""

from __future__ import annotations

import hashlib
import math
import random
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from importlib import import_module
from typing import Any

from benchmarks.model import FRACALG

Table = list[list[Any]]


def variable_names(count: int) -> list[str]:
    return list("xyz"[:count]) if count <= 3 else [f"x{index}" for index in range(count)]


def sample_point(names: Sequence[str]) -> list[int]:
    """Different rational functions of these degrees agree here with a chance below 2^-50."""
    generator = random.Random(1)
    return [generator.getrandbits(60) for _ in names]


class System(ABC):
    """The rationals, or with `names` the rational functions in them."""

    def __init__(self, names: Sequence[str] = ()) -> None:
        self.names = names
        self.point = sample_point(names)
        self.gens: Sequence[Any] = ()

    @abstractmethod
    def rational(self, numerator: int, denominator: int = 1) -> Any: ...

    def determinant(self, table: Table) -> Callable[[], Any]:
        """The system's own det, ready to be called."""
        raise NotImplementedError

    def matrix(self, table: Table) -> Any:
        raise NotImplementedError

    def solve(self, matrix: Any, right: Any) -> Any:
        return matrix.solve(right)

    def product(self, left: Any, right: Any) -> Any:
        return left * right

    def entries(self, value: Any) -> list[Any]:
        """Those of a matrix by rows, the coefficients of a characteristic polynomial upwards, or a scalar."""
        raise NotImplementedError

    def partial_fractions(self, value: Any) -> list[Any]:
        """Of a proper fraction in the first variable."""
        raise NotImplementedError

    def evaluate(self, value: Any) -> tuple[Any, Any]:
        """Numerator and denominator at the sample point."""
        return value.numerator, value.denominator

    def digest(self, values: Iterable[Any]) -> str:
        text = " ".join(f"{n:x}/{d:x}" for n, d in (_lowest(*self.evaluate(value)) for value in values))
        return hashlib.sha256(text.encode()).hexdigest()[:16]


def sum_of_terms(terms: Iterable[tuple[Any, Any]], point: Sequence[int]) -> Any:
    return sum(c * math.prod(map(pow, point, powers)) for powers, c in terms)


def _lowest(numerator: Any, denominator: Any) -> tuple[int, int]:
    n, d = int(numerator), int(denominator)
    common = math.gcd(n, d) * (-1 if d < 0 else 1)
    return n // common, d // common


class Standard(System):
    """The standard library. A variable is its value at the sample point, which makes this the reference."""

    def __init__(self, names: Sequence[str] = ()) -> None:
        super().__init__(names)
        self.gens = [Fraction(value) for value in self.point]

    def rational(self, numerator: int, denominator: int = 1) -> Any:
        return Fraction(numerator, denominator)


class Quicktions(System):
    def __init__(self, names: Sequence[str] = ()) -> None:
        super().__init__(names)
        self.fraction = import_module("quicktions").Fraction

    def rational(self, numerator: int, denominator: int = 1) -> Any:
        return self.fraction(numerator, denominator)


class Gmpy2(System):
    def __init__(self, names: Sequence[str] = ()) -> None:
        super().__init__(names)
        self.mpq = import_module("gmpy2").mpq

    def rational(self, numerator: int, denominator: int = 1) -> Any:
        return self.mpq(numerator, denominator)


class Flint(System):
    def __init__(self, names: Sequence[str] = ()) -> None:
        super().__init__(names)
        self.flint = import_module("flint")

    def rational(self, numerator: int, denominator: int = 1) -> Any:
        return self.flint.fmpq(numerator, denominator)

    def determinant(self, table: Table) -> Callable[[], Any]:
        matrix = self.flint.fmpq_mat(table)
        integers, denominator = matrix.numer_denom()
        call: Callable[[], Any] = (integers if denominator == 1 else matrix).det
        return call

    def matrix(self, table: Table) -> Any:
        return self.flint.fmpq_mat(table)

    def entries(self, value: Any) -> list[Any]:
        if isinstance(value, self.flint.fmpq):
            return [value]
        return list(value.coeffs() if isinstance(value, self.flint.fmpq_poly) else value.entries())


class Fracalg(System):
    def __init__(self, names: Sequence[str] = ()) -> None:
        from fracalg import QQ, ZZ, Fraction

        super().__init__(names)
        self.field: Any = Fraction(ZZ[", ".join(names)]) if names else QQ
        self.gens = self.field.gens if names else ()

    def rational(self, numerator: int, denominator: int = 1) -> Any:
        return self.field(numerator, denominator)

    def determinant(self, table: Table) -> Callable[[], Any]:
        call: Callable[[], Any] = self.matrix(table).det
        return call

    def matrix(self, table: Table) -> Any:
        from fracalg import Matrix

        return Matrix(self.field, table)

    def product(self, left: Any, right: Any) -> Any:
        return left @ right

    def entries(self, value: Any) -> list[Any]:
        from fracalg import Matrix

        if isinstance(value, Matrix):
            return [entry for row in value.tolist() for entry in row]
        if value.parent == self.field:
            return [value]
        terms = dict(value.terms())
        return [terms.get((power,), self.field(0)) for power in range(value.degree() + 1)]

    def partial_fractions(self, value: Any) -> list[Any]:
        return list(value.apart(self.gens[0]))

    def evaluate(self, value: Any) -> tuple[Any, Any]:
        from fracalg import QQ

        if self.names:
            value = QQ(value.subs(dict(zip(self.gens, self.point, strict=True))))
        return value.numerator, value.denominator


class SymPy(System):
    """The domains of sympy.polys, which are far quicker than its expressions."""

    def __init__(self, names: Sequence[str] = ()) -> None:
        super().__init__(names)
        self.sympy = import_module("sympy")
        self.domain = self.sympy.ZZ.frac_field(*self.sympy.symbols(list(names))) if names else self.sympy.QQ
        self.gens = self.domain.gens if names else ()

    def rational(self, numerator: int, denominator: int = 1) -> Any:
        return self.domain(numerator) / denominator

    def determinant(self, table: Table) -> Callable[[], Any]:
        matrices = import_module("sympy.polys.matrices")
        matrix = matrices.DomainMatrix(table, (len(table), len(table)), self.domain)
        if all(self.domain.denom(entry) == 1 for row in table for entry in row):
            matrix = matrix.convert_to(self.domain.get_ring())
        call: Callable[[], Any] = matrix.det
        return call

    def evaluate(self, value: Any) -> tuple[Any, Any]:
        if not self.names:
            return value.numerator, value.denominator
        value = self.domain.field(value)
        return sum_of_terms(value.numer.items(), self.point), sum_of_terms(value.denom.items(), self.point)


class Sage(System):
    """Over ZZ in one variable and over QQ in several: the quicker choice in each case."""

    order = "degrevlex"

    def __init__(self, names: Sequence[str] = ()) -> None:
        super().__init__(names)
        self.sage = import_module("passagemath_singular")
        if len(names) == 1:
            self.gens = self.sage.PolynomialRing(self.sage.ZZ, names[0]).gens()
        elif names:
            self.gens = self.sage.PolynomialRing(self.sage.QQ, ",".join(names), order=self.order).gens()

    def rational(self, numerator: int, denominator: int = 1) -> Any:
        return self.sage.QQ((numerator, denominator))

    def determinant(self, table: Table) -> Callable[[], Any]:
        matrix = self.sage.matrix(table)
        if not self.names and matrix.denominator() == 1:
            matrix = matrix.change_ring(self.sage.ZZ)
        call: Callable[[], Any] = matrix.det
        return call

    def partial_fractions(self, value: Any) -> list[Any]:
        field = self.gens[0].parent().change_ring(self.sage.QQ).fraction_field()
        return list(field(value).partial_fraction_decomposition()[1])

    def evaluate(self, value: Any) -> tuple[Any, Any]:
        if len(self.names) == 1:
            value = value(self.sage.ZZ(self.point[0]))
        elif self.names:
            # Sage's own evaluation takes minutes on a large polynomial.
            value = value.parent().fraction_field()(value)
            value = self._at_point(value.numerator()) / self._at_point(value.denominator())
        value = self.sage.QQ(value)
        return value.numerator(), value.denominator()

    def _at_point(self, polynomial: Any) -> Any:
        exponents = polynomial.exponents(as_ETuples=False)
        return sum_of_terms(zip(exponents, polynomial.coefficients(), strict=True), self.point)


class SageInLexOrder(Sage):
    order = "lex"


class Pari(System):
    def __init__(self, names: Sequence[str] = ()) -> None:
        super().__init__(names)
        self.pari = import_module("cypari2").Pari(size=2**28, sizemax=2**33)
        self.gens = [self.pari(name) for name in names]

    def rational(self, numerator: int, denominator: int = 1) -> Any:
        return self.pari(numerator) / denominator

    def determinant(self, table: Table) -> Callable[[], Any]:
        call: Callable[[], Any] = self.matrix(table).matdet
        return call

    def matrix(self, table: Table) -> Any:
        return self.pari.matrix(len(table), len(table[0]), [entry for row in table for entry in row])

    def solve(self, matrix: Any, right: Any) -> Any:
        return matrix.matsolve(right)

    def entries(self, value: Any) -> list[Any]:
        return [entry for row in value.mattranspose() for entry in row]

    def evaluate(self, value: Any) -> tuple[Any, Any]:
        value = self._at_point(value)
        return value.numerator(), value.denominator()

    def _at_point(self, value: Any) -> Any:
        """PARI's own substitution takes minutes, since it cancels after each variable."""
        if value.type() == "t_RFRAC":
            return self._at_point(value.component(1)) / self._at_point(value.component(2))
        if value.type() != "t_POL":
            return value
        coordinate = self.point[self.names.index(str(value.variable()))]
        total = self.pari(0)
        for coefficient in value.Vec():
            total = total * coordinate + self._at_point(coefficient)
        return total


SYSTEMS: dict[str, type[System]] = {
    FRACALG: Fracalg,
    "gmpy2": Gmpy2,
    "FLINT": Flint,
    "quicktions": Quicktions,
    "fractions": Standard,
    "Sage": Sage,
    "PARI": Pari,
    "SymPy": SymPy,
}
RATIONAL_PEERS = [name for name in SYSTEMS if name != FRACALG]
FUNCTION_PEERS = ["Sage", "PARI", "SymPy"]
