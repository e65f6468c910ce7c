"""Z[√-5], an integral domain without a gcd: its fractions are exact, but have no lowest terms."""

from fracalg import FracalgError, Fraction, IntegralDomain, Matrix

Pair = tuple[int, int]


class SqrtMinusFive(IntegralDomain[Pair]):
    """(a, b) is a + b r, with r^2 = -5."""

    def from_int(self, n: int) -> Pair:
        return n, 0

    def generators(self) -> dict[str, Pair]:
        return {"r": (0, 1)}

    def to_text(self, x: Pair) -> str:
        return f"{x[0]} + {x[1]}*r"

    def add(self, x: Pair, y: Pair) -> Pair:
        return x[0] + y[0], x[1] + y[1]

    def neg(self, x: Pair) -> Pair:
        return -x[0], -x[1]

    def mul(self, x: Pair, y: Pair) -> Pair:
        return x[0] * y[0] - 5 * x[1] * y[1], x[0] * y[1] + x[1] * y[0]

    def divide(self, x: Pair, y: Pair) -> Pair | None:
        norm = y[0] ** 2 + 5 * y[1] ** 2
        a, b = self.mul(x, (y[0], -y[1]))
        return None if a % norm or b % norm else (a // norm, b // norm)


def main() -> None:
    ring = SqrtMinusFive()
    field = Fraction(ring)
    (r,) = ring.gens
    print(f"6 factors in two ways: 2 * 3 = ({1 + r}) * ({1 - r}) is {(1 + r) * (1 - r) == 2 * 3}")
    left, right = field(1 + r, 2), field(3, 1 - r)
    print(f"Neither side cancels, but {left} = {right} is {left == right}")
    try:
        hash(left)
    except FracalgError as error:
        print(f"With no lowest terms there is no hash: {error}")

    matrix = Matrix(ring, [[2, 1 + r, 0], [1 - r, 4, r], [1, r, 3]])
    print(matrix)
    print(f"Over the fractions, the inverse is exact: {matrix.inv() @ matrix == Matrix.identity(field, 3)}")
    print(f"det = {matrix.det()}")


if __name__ == "__main__":
    main()
