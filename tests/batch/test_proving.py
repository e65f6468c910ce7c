import dataclasses
from concurrent.futures import Executor, Future

import pytest

from fracalg import check, prove
from fracalg._workers.batches import Outcome
from fracalg.errors import OperandError
from fracalg.prover.batch import Interrupted, dask_executor, prove_all
from fracalg.terms import parse_statement

GOALS = ["(x + 1)^2 = x^2 + 2x + 1", "x^2 = x", parse_statement("x = 1", ["x = 2", "x + 1 = x"])]
VERDICTS = ["proved", "refuted", "vacuous"]


class Answering(Executor):
    """A far machine that gives one answer, whatever it is asked."""

    def __init__(self, answer):
        self.answer = answer

    def submit(self, *job):
        future = Future()
        future.set_result(Outcome(0, self.answer, None, 0.0))
        return future


@pytest.mark.parametrize("jobs", [1, 2])
def test_results_come_in_order(jobs):
    results = prove_all(GOALS, jobs=jobs)
    assert [result.verdict for result in results] == VERDICTS
    assert check(results[0].certificate)[0].statement.goal is parse_statement(GOALS[0]).goal


def test_on_a_cluster(local_scheduler):
    with dask_executor(local_scheduler) as executor:
        assert [result.verdict for result in prove_all(GOALS, executor=executor)] == VERDICTS


def test_an_honest_answer_is_accepted():
    assert prove_all(["x + x = 2x"], executor=Answering(prove("x + x = 2x")))[0].verdict == "proved"


def test_a_wrong_answer_from_elsewhere_proves_nothing():
    true, false = prove("x + x = 2x"), parse_statement("x + x = 3x")
    relabelled = {**true.certificate, "statement": str(false)}
    answers = [
        true,
        "proved",
        dataclasses.replace(true, statement=false),
        dataclasses.replace(true, statement=false, certificate=relabelled),
        dataclasses.replace(true, statement=false, certificate=None),
    ]
    for answer in answers:
        assert prove_all([false], executor=Answering(answer))[0].verdict == "unknown"


def test_a_false_refutation_from_elsewhere_is_not_believed():
    true = parse_statement("x + x = 2x")
    answer = dataclasses.replace(prove("x + x = 3x"), statement=true)
    assert prove_all([true], executor=Answering(answer))[0].verdict == "unknown"


def test_ctrl_c_keeps_the_results_so_far():
    def press(position, result):
        if position == 1:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        prove_all(GOALS, on_result=press)
    assert [result.verdict for result in caught.value.results] == VERDICTS[:2]


def test_one_text_is_not_a_list_of_goals():
    with pytest.raises(OperandError, match="list"):
        prove_all("x = x")
