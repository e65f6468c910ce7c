"""Work that would take minutes or never end gives up, and names the user's figure and the phase."""

import pytest

from fracalg import prove
from fracalg._workers.timed import run_within, time_limit
from fracalg.ac import Theory
from fracalg.curves import Weierstrass, verify_addition, verify_doubling, verify_group_law
from fracalg.errors import TimeLimitError
from fracalg.prover import Chain
from fracalg.prover.coq import to_coq

RAN_OUT = "the time limit of 0.2 s ran out"
CURVE = Weierstrass(a4="a", a6="b")
LONG_SUM = " + ".join(f"x1^{exponent}" for exponent in range(200_000))
CYCLIC = [
    " + ".join(" ".join(f"x{(start + step) % 7}" for step in range(length)) for start in range(7)) + " = 0"
    for length in range(1, 7)
] + ["x0 x1 x2 x3 x4 x5 x6 = 1"]
BRAIDS = ["a b a = b a b", "a^7 b = b a^7 c", "c a = a c c"]


@pytest.mark.parametrize(
    ("goal", "assume", "over", "phase"),
    [
        ("x0^50 = x1^3 + 1", CYCLIC, "ring", "searching for a proof"),
        ("x0^50 = x1^3 + 1", CYCLIC, "semiring", "searching for a proof"),
        ("a b^9 a = b a^9 b", BRAIDS, "monoid", "searching for a proof"),
        ("(a + b + c + d)^80 = ((a + b + c + d)^40)^2", [], "ring", "checking the proof"),
    ],
)
def test_structures(goal, assume, over, phase):
    result = prove(goal, assume, over, timeout=0.2)
    assert (result.verdict, result.reason) == ("unknown", f"{RAN_OUT} while {phase}")


def test_reading_a_chain_counts():
    result = Chain(LONG_SUM, name="long").equals("0").prove(timeout=0.2)
    assert (result.name, result.verdict) == ("long", "unknown")
    assert result.reason == f"{RAN_OUT} while reading the statement"


def test_a_hard_link():
    chain = Chain("(a + b + c + d)^80", over="ring").equals("((a + b + c + d)^40)^2", using=[])
    result = chain.prove(timeout=0.2)
    assert result.verdict == "unknown" and f"{RAN_OUT} while" in result.reason


def test_steps():
    sides = (" + ".join(f"{n}/({n} x + {n * k})" for k in range(40)) for n in (1, 2))
    steps = prove(" = ".join(sides)).steps(size=10**7, timeout=0.2)
    assert steps.is_outline and str(steps).startswith(f"An outline, since {RAN_OUT} while writing the steps.")


def test_matching_looks_at_the_clock():
    word = "*".join(f"a{number}" for number in range(90))
    matches = Theory(associative={"*": None}).match("x*y*z*u*v*w", word, "x y z u v w")
    with pytest.raises(TimeLimitError, match=RAN_OUT), time_limit(0.2):
        all(matches)


def test_the_coq_export_names_its_phase():
    certificate = prove("(a + b)^40 = ((a + b)^20)^2").certificate
    with pytest.raises(TimeLimitError, match="1e-09 s ran out while checking the certificate"):
        run_within(1e-9, to_coq, certificate)


def spins(P, Q=None):
    while True:
        pass


def test_curves():
    for result, phase in [
        (
            verify_addition(CURVE.add, CURVE, assume=f"{LONG_SUM} != 0", timeout=0.2),
            "reading the assumptions",
        ),
        (verify_addition(spins, CURVE, timeout=0.2), "running the function"),
        (verify_doubling(spins, CURVE, timeout=0.2), "running the function"),
        (verify_group_law(CURVE, spins, laws="commutativity", timeout=0.2), "running the function"),
    ]:
        assert result.verdict == "unknown" and f"{RAN_OUT} while {phase}" in result.reason
