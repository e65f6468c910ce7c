"""The determinant of the matrix 1/(xi + yj), compared with Cauchy's product formula.

Multiplied out, its numerator has (n!)^2 terms, so from about n = 7 on it exists only in factored form.
"""

import argparse
import time
from itertools import combinations

from fracalg import ZZ, Fraction, Matrix


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("size", type=int, nargs="?", default=10, help="rows of the matrix")
    size = max(1, parser.parse_args().size)

    field = Fraction(ZZ[[f"{letter}{k}" for letter in "xy" for k in range(1, size + 1)]])
    xs, ys = field.gens[:size], field.gens[size:]
    matrix = Matrix(field, [[1 / (x + y) for y in ys] for x in xs])

    start = time.process_time()
    determinant = matrix.det()
    print(f"The {size}×{size} determinant took {1000 * (time.process_time() - start):.0f} ms.")

    differences = field.product(a - b for side in (xs, ys) for a, b in combinations(side, 2))
    formula = differences / field.product(x + y for x in xs for y in ys)
    print(f"It equals Cauchy's formula: {determinant == formula}")
    print(f"det = {determinant}")


if __name__ == "__main__":
    main()
