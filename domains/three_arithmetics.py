"""The two examples of Meshveliani's "Provable programming of algebra: arithmetic of fractions".

The harmonic sum and the Gauss determinant of a matrix of digits are each computed without cancelling,
cancelling afterwards, and cancelling first. The table shows how large the integers get, and the time.
"""

import argparse
import math
import random
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from fracalg import QQ, ZZ, Fraction, GCDDomain, Matrix, Prefraction

ARITHMETICS: dict[str, Callable[[Any], Any]] = {
    "never cancel": Prefraction,
    "cancel afterwards": partial(Fraction, arithmetic="cancel-afterwards"),
    "optimised": partial(Fraction, arithmetic="optimised"),
}


class MeteredIntegers(GCDDomain[int]):
    """The integers, keeping count of the sizes of the operands that the fraction arithmetic hands them."""

    largest_product = 0
    gcd_work = 0

    def from_int(self, n: int) -> int:
        return n

    def mul(self, a: int, b: int) -> int:
        self.largest_product = max(self.largest_product, a.bit_length() + b.bit_length())
        return a * b

    def gcd(self, a: int, b: int) -> int:
        # A gcd is cheap if either operand is small.
        self.gcd_work += min(a.bit_length(), b.bit_length())
        return math.gcd(a, b)

    def divide(self, a: int, b: int) -> int | None:
        return None if a % b else a // b

    def canonical_unit(self, a: int) -> int:
        return -1 if a < 0 else 1

    def size(self, a: int) -> int:
        return a.bit_length()


def harmonic_sum(count: int, field: Any) -> Any:
    total = field.zero
    for k in range(1, count + 1):
        total += field(1, k)
    return total


def gauss_determinant(digits: list[list[int]], field: Any) -> Any:
    return Matrix(field, digits).det(method="gauss")


def compare(title: str, job: Callable[[Any], Any]) -> Any:
    """Run the job in each arithmetic, and give its one value."""
    print(f"{title}; sizes in bits")
    print(f"  {'arithmetic':18}{'result':>12}{'largest product':>18}{'sum of gcd sizes':>19}{'ms':>10}")
    values = set()
    meter = MeteredIntegers()
    for name, fractions_of in ARITHMETICS.items():
        field = fractions_of(ZZ)
        start = time.process_time()
        result = job(field)
        milliseconds = 1000 * (time.process_time() - start)
        meter.largest_product = meter.gcd_work = 0
        job(fractions_of(meter))
        bits = max(int(part).bit_length() for part in (result.numerator, result.denominator))
        print(f"  {name:18}{bits:12,}{meter.largest_product:18,}{meter.gcd_work:19,}{milliseconds:10.1f}")
        values.add(QQ(result.numerator, result.denominator))
    (value,) = values
    return value


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--terms", type=int, default=3000, help="terms of the harmonic sum")
    parser.add_argument("--size", type=int, default=10, help="rows of the matrix")
    options = parser.parse_args()

    total = compare(f"1 + 1/2 + ... + 1/{options.terms}", partial(harmonic_sum, options.terms))
    print(f"sum = {float(total):.12f}...\n")

    generator = random.Random(1)
    digits = [[generator.randint(1, 9) for _ in range(options.size)] for _ in range(options.size)]
    print(Matrix(ZZ, digits))
    print(f"det = {compare('Its determinant by Gauss', partial(gauss_determinant, digits))}")


if __name__ == "__main__":
    main()
