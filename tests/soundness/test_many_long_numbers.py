"""Each number is within the limits; together they would exhaust the memory, and GMP would abort."""

import pytest

from fracalg import GF, ZZ, prove
from fracalg.errors import LimitError
from fracalg.fractions import simplify
from fracalg.linalg import read_matrix


@pytest.mark.parametrize("pattern", ["1e{} x", "10^{} x", "(10 x)^{}"])
def test_they_are_refused_before_any_is_computed(pattern):
    text = " + ".join(pattern.format(10**7 + k) for k in range(600))
    for read in (simplify, ZZ["x"]):
        with pytest.raises(LimitError, match="result_bytes"):
            read(text)
    assert "result_bytes" in prove(f"{text} = y", ["x y = 1"]).reason


def test_the_cells_of_a_table_count_together():
    rows = [",".join(f"10^{10**7 + 25 * i + j}" for j in range(25)) for i in range(25)]
    with pytest.raises(LimitError, match="result_bytes"):
        read_matrix("\n".join(rows))


def test_modulo_a_prime_they_are_short():
    exponents = range(10**7, 10**7 + 600)
    assert (
        GF(101)(" + ".join(f"10^{k}" for k in exponents[:-1]))
        == sum(pow(10, k, 101) for k in exponents[:-1]) % 101
    )
