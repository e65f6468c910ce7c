"""Z + xQ[x], a GCD domain without unique factorisation.

Its members are the rational polynomials with an integer constant term. x = 2 (x/2) = 4 (x/4) = ...
is no product of primes, but gcds exist, so fractions have lowest terms and hashes.
"""

import math
from typing import Any

from fracalg import QQ, FracalgError, Fraction, GCDDomain, Matrix

POLYNOMIALS = QQ["x"]


def lowest_coefficient(p: Any) -> Any:
    return p.terms()[-1][1]


def lowest_degree(p: Any) -> int:
    return int(p.terms()[-1][0][0])


class IntegerConstantTerm(GCDDomain[Any]):
    """Raw values are elements of QQ["x"], which bring their own + - and *."""

    def from_int(self, n: int) -> Any:
        return POLYNOMIALS(n)

    def generators(self) -> dict[str, Any]:
        return {"x": POLYNOMIALS("x")}

    def divide(self, p: Any, q: Any) -> Any:
        quotient, remainder = divmod(p, q)
        if remainder or (quotient and not lowest_degree(quotient) and lowest_coefficient(quotient) % 1):
            return None
        return quotient

    def gcd(self, p: Any, q: Any) -> Any:
        if not p or not q:
            return p + q
        # The gcd in QQ[x] has to be scaled so that both cofactors have coprime integer constant terms.
        common = p.gcd(q)
        a, b = (QQ(0) if lowest_degree(f) else lowest_coefficient(f) for f in (p // common, q // common))
        return common * QQ(math.gcd(a.numerator, b.numerator), math.lcm(a.denominator, b.denominator))

    def canonical_unit(self, p: Any) -> Any:
        return self.from_int(1 if lowest_coefficient(p) > 0 else -1)


def main() -> None:
    ring = IntegerConstantTerm()
    field = Fraction(ring)
    (x,) = ring.gens
    print(f"2^100 divides x: {ring(2**100).divides(x)}")
    print(f"gcd(6, x) = {ring(6).gcd(x)}, and gcd(x^2 + 2x, x^2 - 4) = {(x**2 + 2 * x).gcd(x**2 - 4)}")
    print(f"(x^2 + 2x)/(x^2 - 4) = {field(x**2 + 2 * x, x**2 - 4)}")
    print(f"Equal fractions are one key: {len({field(x, x + 2), field(3 * x, 3 * x + 6)}) == 1}")
    try:
        field(x, x + 2).factor()
    except FracalgError as error:
        print(error)

    matrix = Matrix(ring, [[x.exact_div(2), 1, 0], [3, x + 1, x.exact_div(3)], [0, 6, 2]])
    print(matrix)
    print(f"det = {matrix.det()}")


if __name__ == "__main__":
    main()
