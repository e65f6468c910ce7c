"""The Eisenstein integers, a Euclidean domain: from division with remainder come the gcd and lowest terms."""

from fracalg import EuclideanDomain, Fraction, Matrix

Pair = tuple[int, int]

UNITS = (1, 0), (1, 1), (0, 1), (-1, 0), (-1, -1), (0, -1)


class Eisenstein(EuclideanDomain[Pair]):
    """(a, b) is a + b w, with w^2 + w + 1 = 0."""

    def from_int(self, n: int) -> Pair:
        return n, 0

    def generators(self) -> dict[str, Pair]:
        return {"w": (0, 1)}

    def to_text(self, x: Pair) -> str:
        return f"{x[0]} + {x[1]}*w"

    def add(self, x: Pair, y: Pair) -> Pair:
        return x[0] + y[0], x[1] + y[1]

    def neg(self, x: Pair) -> Pair:
        return -x[0], -x[1]

    def mul(self, x: Pair, y: Pair) -> Pair:
        return x[0] * y[0] - x[1] * y[1], x[0] * y[1] + x[1] * y[0] - x[1] * y[1]

    def norm(self, x: Pair) -> int:
        return x[0] ** 2 - x[0] * x[1] + x[1] ** 2

    def divmod(self, x: Pair, y: Pair) -> tuple[Pair, Pair]:
        # Rounding both coordinates of x/y leaves an error of norm at most 3/4.
        norm = self.norm(y)
        a, b = self.mul(x, conjugate(y))
        quotient = (2 * a + norm) // (2 * norm), (2 * b + norm) // (2 * norm)
        return quotient, self.sub(x, self.mul(quotient, y))

    def canonical_unit(self, x: Pair) -> Pair:
        # Exactly one associate has an angle from 0° up to, but not including, 60°.
        turned = {unit: self.mul(x, conjugate(unit)) for unit in UNITS}
        return next(unit for unit, (a, b) in turned.items() if a > b >= 0)


def conjugate(x: Pair) -> Pair:
    return x[0] - x[1], -x[1]


def main() -> None:
    ring = Eisenstein()
    field = Fraction(ring)
    (w,) = ring.gens
    print(f"gcd(7, 5 + 4w) = {ring(7).gcd(5 + 4 * w)}")
    print(f"3/(1 - w) = {field(3, 1 - w)}")
    print(f"The sum of 1/(k + w) for k = 1..6 is {field.sum(1 / (k + w) for k in range(1, 7))}")

    fourier = Matrix(ring, [[w ** (i * j) for j in range(3)] for i in range(3)])
    print(fourier)
    print(f"Its characteristic polynomial is {fourier.charpoly()}")
    print(f"det = {fourier.det()}")


if __name__ == "__main__":
    main()
