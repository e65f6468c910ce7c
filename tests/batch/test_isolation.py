import os
import pickle
import signal

import pytest

from fracalg import limits
from fracalg._workers.timed import run_within
from fracalg.errors import InputError, OperandError, ParseError, TimeLimitError
from fracalg.prover.batch import WorkerError
from fracalg.terms import parse_expression


def run_isolated(function, args=(), timeout=600):
    return run_within(timeout, function, *args, try_here=False)


def test_the_call_runs_in_another_process_that_is_reused():
    first = run_isolated(os.getpid)
    assert first != os.getpid()
    assert run_isolated(os.getpid) == first


def test_large_values_pass_both_ways(sample_jobs):
    assert run_isolated(sample_jobs.act, [b"ab" * 10**6]) == b"ab" * (2 * 10**6)


def test_the_functions_own_error_is_raised_here():
    with pytest.raises(ParseError) as caught:
        run_isolated(parse_expression, ["x + )"])
    assert caught.value.column == 5


def test_a_job_that_is_deaf_to_signals_is_killed(sample_jobs, tmp_path):
    with pytest.raises(TimeLimitError, match="time limit of 1 s"):
        run_isolated(sample_jobs.act, [tmp_path / "pid"], 1)
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


@pytest.mark.parametrize(
    ("item", "message"),
    [("abort", "died"), ("exit", "exit code 7"), ("memory", "out of memory"), ("unpicklable", "send back")],
)
def test_a_failed_worker_is_reported_and_replaced(sample_jobs, item, message):
    with pytest.raises(WorkerError, match=message):
        run_isolated(sample_jobs.act, [item])
    assert run_isolated(sample_jobs.act, [21]) == 42


def test_an_idle_worker_that_died_is_replaced():
    idle = run_isolated(os.getpid)
    os.kill(idle, signal.SIGKILL)
    os.waitid(os.P_PID, idle, os.WEXITED | os.WNOWAIT)
    assert run_isolated(os.getpid) != idle


def test_limits_and_folder_follow_the_parent(tmp_path, monkeypatch):
    with limits.using(nesting=17):
        assert run_isolated(limits.get, ["nesting"]) == 17
    assert run_isolated(limits.get, ["nesting"]) == limits.get("nesting")
    monkeypatch.chdir(tmp_path)
    assert run_isolated(os.getcwd) == os.getcwd()


def test_what_cannot_be_sent_is_refused():
    with pytest.raises(OperandError, match="cannot be sent"):
        run_isolated(lambda: 1)


@pytest.mark.parametrize("timeout", [0, -1, float("nan"), "3"])
def test_a_senseless_timeout_is_refused(timeout):
    with pytest.raises(InputError, match="positive"):
        run_isolated(os.getpid, (), timeout)


def test_an_endless_timeout_is_none():
    assert run_isolated(pickle.loads, [pickle.dumps(3)], float("inf")) == 3
