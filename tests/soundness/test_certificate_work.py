"""Small certificates that would take far longer than the work that the kernel counts for them."""

import gmpy2
import pytest

from fracalg import check, limits
from fracalg.errors import LimitError

TRIVIAL = "theorem t\n show x = x"
BY_GOAL = {"variables": [], "steps": [["goal"]]}
LINK = {"hypotheses": [], "uses": [], "divisors": [], "proof": BY_GOAL}
LONG = "+".join(f"v1^{exponent}" for exponent in range(1, 1000))
PRIMES = [str(number) for number in range(2000) if gmpy2.is_prime(number)]
MERSENNE = "2^2203 - 1"


def steps(*first):
    return {"variables": [0], "steps": [*first, ["goal"]]}


def assuming(expression, goal="x = x"):
    return f"theorem t\n assume {expression} = 0\n show {goal}"


def repeated(text, sign, count=1000):
    return sign.join([text] * count)


CASES = {
    "zero times a long fact": (TRIVIAL, steps(["suppose", "=", LONG], ["combine", None, [["0", 0]] * 300])),
    "a quotient of zero": (
        TRIVIAL,
        steps(["suppose", "!=", LONG], ["suppose", "=", "0"], *[["cancel", 1, 0, "0"]] * 300),
    ),
    "a modular power": (
        f"theorem t\n over {MERSENNE}\n show x = x",
        steps(["integer", "3"], ["product", [[0, 10**4000]]]),
    ),
    "primality of lemmas": (
        TRIVIAL,
        {"lemmas": [[f"theorem l\n over {MERSENNE}\n show x = x", BY_GOAL]] * 3, "links": [LINK]},
    ),
    "repeated arguments, for each prime": (
        assuming(repeated("x", "+")),
        {**BY_GOAL, "primes": dict.fromkeys(PRIMES, BY_GOAL)},
    ),
    "repeated arguments, for each link": (
        assuming(repeated("x", "+"), repeated("x = x", " and ", 20)),
        {"links": [{**LINK, "hypotheses": [0]}] * 20},
    ),
    "a long number, for each prime": (
        assuming("7" * 200_000),
        {**BY_GOAL, "primes": dict.fromkeys(PRIMES, BY_GOAL)},
    ),
    "a sum of zeros": (assuming(repeated("0", "+")), steps(*[["definition", 1]] * 300) | {"variables": []}),
    "a product of zeros": (
        assuming(repeated("0", "*")),
        steps(*[["definition", 1]] * 300) | {"variables": []},
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_all_work_counts(name):
    statement, proof = CASES[name]
    certificate = {"format": 1, "statement": statement, "proofs": [proof]}
    with limits.using(kernel_work=100_000), pytest.raises(LimitError, match="kernel_work"):
        check(certificate)
    assert check(certificate)
