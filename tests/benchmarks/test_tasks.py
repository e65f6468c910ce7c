"""The rows of linear algebra and of expanded operands, and FLINT's C driver."""

import os
from fractions import Fraction

import pytest

from benchmarks.model import FLINT_C, FRACALG
from benchmarks.peers import FLINT_VARIABLE
from benchmarks.workloads import ROWS, flint_c, functions, generators
from benchmarks.workloads.fields import Fracalg, Standard
from benchmarks.workloads.tasks import Task

IN_C = [row.name for row in ROWS.values() if any(entrant.peer == FLINT_C for entrant in row.entrants)]


@pytest.fixture
def driver():
    try:
        flint_c.driver()
    except OSError as reason:
        if os.environ.get(FLINT_VARIABLE):
            raise
        pytest.skip(f"needs FLINT's C library: {reason}")


def answer(job):
    return job.answer(job.run())


def two_by_two(system, size):
    x = system.gens[0]
    return [[[0, x], [x + 1, 2]], [[1], [x]], [[1, x]]]


TEXTBOOK = [
    ("solve", 2, lambda x: [(x * x - 2) / (x * x + x), 1 / x]),
    ("inv", 1, lambda x: [-2 / (x * x + x), 1 / (x + 1), 1 / x, 0]),
    ("rref", 1, lambda x: [1, 0, 0, 1]),
    ("det", 1, lambda x: [-x * x - x]),
    ("charpoly", 1, lambda x: [-x * x - x, -2, 1]),
    ("transfer", 3, lambda x: [(x * x - 2) / (x * x + x) + 1]),
]


def textbook_case(operation, count, values):
    task = Task(operation, lambda system, size: two_by_two(system, size)[:count], "x")
    system = Standard("x")
    return task, system.digest(values(*system.gens))


@pytest.mark.parametrize("case", TEXTBOOK, ids=lambda case: case[0])
def test_fracalg_and_the_reference_give_the_textbook_values(case):
    task, expected = textbook_case(*case)
    assert (answer(task.job(Fracalg, 2)), task.reference(2)) == (expected, expected)


@pytest.mark.parametrize("way", flint_c.WAYS[1:])
@pytest.mark.parametrize("case", TEXTBOOK, ids=lambda case: case[0])
def test_each_way_of_flint_gives_the_textbook_values(driver, case, way):
    task, expected = textbook_case(*case)
    assert answer(task.job_in_c(way, 2)) == expected


@pytest.mark.parametrize("way", flint_c.WAYS)
def test_flint_reports_a_singular_system(driver, way):
    task = Task("solve", lambda system, size: [[[1, 2], [2, 4]], [[1], [0]]], "x")
    with pytest.raises(RuntimeError, match="could not do solve"):
        task.job_in_c(way, 2).run()


def test_flint_takes_no_fraction_for_a_polynomial(driver):
    task = Task("det", lambda system, size: [[[1 / system.gens[0]]]], "x")
    with pytest.raises(RuntimeError, match="could not read"):
        task.job_in_c(flint_c.FMPZ_POLY, 1)


@pytest.mark.parametrize("changes", [{"seed": 1, "variables": 1}, {"seed": 2, "variables": 4, "degree": 1}])
@pytest.mark.parametrize("name", IN_C)
def test_flint_and_fracalg_agree_on_other_seeds_and_shapes(driver, name, changes):
    row = ROWS[name].with_parameters(changes)
    size = row.size.tiny
    answers = {answer(each.prepare(size)) for each in row.entrants if each.peer in (FRACALG, FLINT_C)}
    assert len(answers | ({row.expected(size)} if row.expected else set())) == 1


def test_a_chain_has_probabilities_and_no_cycle_without_steps_back():
    entries, right = generators.markov_chain(30, [Fraction(1, 3)], 0, seed=1)
    assert all(i <= j for i, j in entries)
    assert all(sum(entries.get((i, j), 0) for j in range(30)) == 0 for i in range(20))
    assert all(0 <= each <= 1 for each in right)


def test_a_longer_algebraic_sum_is_not_the_known_value():
    ours = ROWS["algebraic-poles"].entrants[0]
    job = ours.prepare(3)
    assert answer(job) == functions.RIGHT
    assert job.answer(ours.prepare(4).run()) == functions.WRONG
