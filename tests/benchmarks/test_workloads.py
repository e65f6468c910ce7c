"""The workloads compute what their titles say, and each peer's script can fail."""

import shutil
from fractions import Fraction
from itertools import permutations
from math import prod
from pathlib import Path

import pytest

from benchmarks.peers import DATABASE_VARIABLE
from benchmarks.workloads import ROWS, cases, database, expansions, theorems
from benchmarks.workloads.associativity import theorem_text
from benchmarks.workloads.computations import gauss
from benchmarks.workloads.fields import Fracalg, Standard
from benchmarks.workloads.programs import NOT_PROVED, PROVED

DATABASE = Path(__file__).parents[1] / "formulas" / "database"


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"needs {program}")


def answer(job):
    return job.answer(job.run())


@pytest.mark.parametrize(
    "table", [[[0, 2, 1], [0, 1, 5], [3, 4, 1]], [[0, 1], [1, 0]], [[1, 2, 3], [2, 4, 6], [1, 0, 1]], [[7]]]
)
def test_the_gauss_loop_agrees_with_leibniz(table):
    def sign(order):
        return (-1) ** sum(a > b for place, a in enumerate(order) for b in order[place:])

    orders = permutations(range(len(table)))
    expected = sum(sign(order) * prod(map(list.__getitem__, table, order)) for order in orders)
    assert gauss([[Fraction(entry) for entry in row] for row in table]) == expected


def test_a_digest_tells_values_apart_but_not_systems():
    ours, reference = Fracalg("xy"), Standard("xy")
    (x, y), (u, v) = ours.gens, reference.gens
    assert ours.digest([x / (x - y)]) == reference.digest([u / (u - v)])
    assert ours.digest([x / (x - y)]) not in {ours.digest([y / (x - y)]), ours.digest([x / (y - x)])}


def test_references_are_the_textbook_values():
    assert ROWS["harmonic"].expected(4) == Standard().digest([Fraction(25, 12)])
    system = Standard("abc")
    a, b, c = system.gens
    assert ROWS["vandermonde8"].expected(3) == system.digest([(b - a) * (c - a) * (c - b)])


def test_an_expansion_is_written_out_in_full():
    assert expansions.identity([("a", 0), ("a", 1), ("b", 2)], 2) == (
        "(1 + a + b^2)^2 = 1 + 2*a + 2*b^2 + a^2 + 2*a*b^2 + b^4"
    )


@pytest.mark.parametrize("text", ["(a + b)^2 = a^2 + b^2", "a/2 + a/2 = a"])
def test_only_a_proof_in_every_field_counts(text):
    assert answer(expansions.by_fracalg(text)) != PROVED


@needs("coqc")
def test_coq_proves_a_true_expansion_and_no_false_one(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert answer(expansions.by_coq("(a + b)^2 = a^2 + 2*a*b + b^2")) == PROVED
    with pytest.raises(RuntimeError, match="not a valid ring equation"):
        expansions.by_coq("(a + b)^2 = a^2 + b^2").run()


@needs("coqc")
def test_coq_rejects_a_spoilt_associativity(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(RuntimeError, match="not a valid field equation"):
        theorems.by_coq(theorem_text(2).replace("show X = U", "show X = x1")).run()


def test_the_peers_get_the_whole_theorem():
    theorem = theorems.Theorem.read(theorem_text(5))
    assert theorem.curves[0] == ("y1^2", "x1^3 + a2*x1^2 + a4*x1 + a6 - a1*x1*y1 - a3*y1")
    assert (len(theorem.variables), len(theorem.curves), len(theorem.goals)) == (11, 3, 2)
    assert theorem.divisors == ["(x2 - x1)", "(x3 - x2)", "(x3 - x12)", "(x23 - x1)"]


@needs("Singular")
def test_singular_proves_the_cases_only_for_a_non_singular_curve():
    assert len(cases.cases()) == 45
    assert answer(cases.by_singular(45)) == PROVED
    cusp = ["a1", "a2", "a3", "a4", "a6"]
    assert answer(cases.by_singular(45, cusp)) == NOT_PROVED


@needs("Singular")
def test_singular_and_fracalg_agree_on_a_right_and_a_wrong_formula(tmp_path, monkeypatch):
    shutil.copytree(DATABASE / "weierstrass", tmp_path / "weierstrass")
    folder = tmp_path / "weierstrass" / "weighted" / "addition"
    monkeypatch.setenv(DATABASE_VARIABLE, str(folder))
    (folder / "spoilt").write_text((folder / "chord").read_text().replace(" - ", " + ", 1))
    ours = answer(database.by_fracalg(2))
    assert ours.startswith("1 of 2 right")
    assert answer(database.from_prepared_text(2)) == ours
