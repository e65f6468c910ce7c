"""tests/stored/every-kind-1.pickle has a value of every kind that pickles, as the first release wrote it.

Each entry is the value's own pickle, the name of its class, and its text. `python test_pickles.py FILE`
writes such a file for a new release; the stored ones never change.
"""

import pickle
import sys
from pathlib import Path

import pytest

from domains.eisenstein import Eisenstein
from fracalg import GF, QQ, ZZ, Fraction, Matrix, Prefraction, check, errors, prove
from fracalg.ac import NoMatchError, RejectedMatchError, Theory
from fracalg.curves import (
    Coordinates,
    Montgomery,
    TwistedEdwards,
    Weierstrass,
    verify_doubling,
    verify_group_law,
)
from fracalg.curves.formulas import verify_formula
from fracalg.fractions import simplify
from fracalg.kernel import HornerForm
from fracalg.linalg import NoSolutionError, ShapeError, SingularMatrixError
from fracalg.prover import Carrier, Chain
from fracalg.prover.batch import WorkerError
from fracalg.rings import ZZ_I, InexactDivisionError, MissingAbilityError, PoleError
from fracalg.terms import parse_expression, parse_statement, read_theorems

STORED = Path(__file__).resolve().parents[1] / "stored" / "every-kind-1.pickle"
K = Fraction(ZZ["x, y"])
ERRORS = [
    *(getattr(errors, name) for name in errors.__all__),
    *(NoMatchError, RejectedMatchError, NoSolutionError, ShapeError, SingularMatrixError),
    *(WorkerError, InexactDivisionError, MissingAbilityError, PoleError),
]


def plain_values():
    """Those that every release computes alike."""
    return {
        "domains": [ZZ, QQ, ZZ_I, GF(7), GF(2**127 - 1)["u"], K, K["T"], Prefraction(ZZ), Eisenstein()],
        "arithmetics": [Fraction(ZZ, arithmetic=name) for name in ("optimised", "cancel-afterwards")],
        "element of a user's domain": Eisenstein()("2 + 3w"),
        "fraction over a user's domain": Fraction(Eisenstein()["t"])("(t + w)/(2t)"),
        "factorisation": K("6 (x + y)^2/(x - 1)").factor(),
        "factorisation of a number": QQ(12, 35).factor(),
        "partial fractions": K("1/(x^2 - y^2)").apart("x"),
        "simplified": simplify("(x^2 - 16)/(x - 4)"),
        "matrix": Matrix(K, [["x", 1], ["1/y", 2]]),
        "determinant steps": Matrix(K, [["x", 1], ["1/y", 2]]).det_steps("bareiss"),
        "horner form": HornerForm("(x + 2y)^3", modulus=7),
        "term": parse_expression("(x + 1)^-2 - y"),
        "statement": parse_statement("f(x) = f(y)", {"same": "x = y"}, 7, functions="f"),
        "curves": [Montgomery(486662), TwistedEdwards("a", "d"), Weierstrass(a6=7, characteristic=43)],
    }


def tangent(P):
    if P is None:
        return None
    x, y = P
    slope = 3 * x**2 / (2 * y)
    return slope**2 - 2 * x, slope * (3 * x - slope**2) - y


def findings():
    """Those that a later search may find otherwise."""
    proved = prove("(x^2 - 16)/(2x - 8) = x/2 + 2")
    algebraic = prove("x y = 0", ["x^2 = 2", "3 y^2 = 1"])
    formulas = Path("tests/formulas/database")
    return {
        "proved": proved,
        "theorem": check(proved.certificate)[0],
        "steps": proved.steps(),
        "vacuous": prove("x = 0", ["x = 1", "x = 2"]),
        "rational counterexample": prove("x = 0", ["3x = 1"]),
        "algebraic counterexample": algebraic,
        "algebraic value": algebraic.counterexample["x"],
        "modular counterexample": prove("x = 1", ["x^2 = 1"], 7),
        "modular value": prove("x = 1", ["x^2 = 1"], 7).counterexample["x"],
        "counterexample in GF(49)": prove("x = 0", ["x^2 = 3"], 7),
        "counterexample in a ring": prove("x = 0", ["x^2 = 0"], "ring"),
        "value in a ring": prove("x = 0", ["x^2 = 0"], "ring").counterexample["x"],
        "counterexample in a semiring": prove("x = y", ["x + z = y + z"], "semiring"),
        "counterexample in a monoid": prove("x y = y x", over="monoid"),
        "counterexample of maps": prove("x y = y x", ["x x = x", "y y = y"], "monoid"),
        "group law": verify_group_law(Montgomery(3), laws="inverse"),
        "wrong doubling": verify_doubling(tangent, Weierstrass(a6=7, characteristic=43)),
        "formula": verify_formula(formulas / "weierstrass/weighted/doubling/tangent"),
        "formula on quadrics": verify_formula(formulas / "quadrics/space/addition/without-m-below"),
        "coordinates": Coordinates("X Z", x="X/Z", infinity="Z = 0"),
        "chain": Chain("x + x").equals("2x"),
        "carrier": Carrier(int, is_zero=bool),
        "theory": Theory(ac={"+": "0"}),
        "instances": list(Theory(ac={"+": "0"}).instances("forall x: x + x = x", "a + b + a")),
        "unreadable": read_theorems("theorem t\n  show x = = y\n")[0],
        "errors": [kind("the cause") for kind in ERRORS],
    }


def described(value):
    by_class = {
        "Chain": lambda: value.statement,
        "Carrier": lambda: value.evaluate("x + 1", {"x": 2}),
        "Theory": lambda: value.normalize("b + 0 + a"),
    }
    name = type(value).__name__
    return str(by_class[name]() if name in by_class else value)


def stored():
    return pickle.loads(STORED.read_bytes())


@pytest.mark.parametrize("name", stored())
def test_a_stored_value_opens_whole_and_pickles_again(name):
    data, kind, text = stored()[name]
    value = pickle.loads(data)
    for copy in (value, pickle.loads(pickle.dumps(value))):
        assert described(copy) == text
        assert type(copy).__name__ == kind or kind == "Number"


def test_stored_values_equal_those_of_today():
    for name, value in plain_values().items():
        assert pickle.loads(stored()[name][0]) == value, name


@pytest.mark.parametrize("name", [name for name, entry in stored().items() if entry[1] == "Result"])
def test_a_stored_result_passes_its_check(name):
    result = pickle.loads(stored()[name][0])
    assert result.rechecked().verdict == result.verdict


def test_stored_numbers_keep_their_arithmetic():
    root, residue = (pickle.loads(stored()[name][0]) for name in ("algebraic value", "modular value"))
    assert root**2 == 2 and 1 / root == root / 2 and root != 2
    assert residue == -1 and residue == 6 and int(residue) == 6 and residue * residue == 1
    found = pickle.loads(stored()["algebraic counterexample"][0]).counterexample
    assert found.evaluate("x^2 + 3 y^2") == 3 and found["x"] == root and found.field.degree == 4


if __name__ == "__main__":
    values = plain_values() | findings()
    entries = {name: (pickle.dumps(v), type(v).__name__, described(v)) for name, v in values.items()}
    Path(sys.argv[1]).write_bytes(pickle.dumps(entries))
