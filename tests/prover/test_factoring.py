import math

import flint
import pytest

from fracalg._flint.polynomials import factor as flint_factor
from fracalg.prover.search.polynomials import Polynomials, exact_quotient

NAMES = ("x", "y")
CONTEXTS = [
    flint.fmpz_mpoly_ctx.get(NAMES, "lex"),
    flint.nmod_mpoly_ctx.get(NAMES, modulus=2**61 - 1),
    flint.fmpz_mod_mpoly_ctx.get(NAMES, modulus=2**255 - 19),
]


@pytest.mark.parametrize("context", CONTEXTS, ids=lambda context: type(context).__name__)
def test_factors_that_begin_alike_and_have_large_coefficients(context):
    x, y = context.gens()
    product = -(2**60 + 1) * (x + 2**40 * y) * (x + y) * (x - 3**50 * y) ** 2
    constant, factors = flint_factor(product)
    assert sorted(exponent for _, exponent in factors) == [1, 1, 2]
    assert math.prod(factor**exponent for factor, exponent in factors) * int(constant) == product


@pytest.mark.parametrize("characteristic", [0, 7, 2**255 - 19])
def test_a_division_of_the_search_fails_before_it_fills_the_memory(characteristic):
    ring = Polynomials(10, characteristic)
    first, *others = ring.variables
    divisor, powers = first - sum(others) + 1, sum(x**60 for x in ring.variables) + 1
    assert exact_quotient(powers, divisor) is None
    assert exact_quotient(powers * divisor, divisor) == powers
