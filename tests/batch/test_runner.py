import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest

import fracalg
from fracalg import limits
from fracalg._workers import batches
from fracalg.errors import CertificateError, InputError, TimeLimitError
from fracalg.prover.batch import WorkerError, dask_executor


def run_batch(function, items, **options):
    """An item that fails gives its error."""
    return batches.run_batch(function, items, lambda item, error, seconds: error, **options)


def assert_failures_cost_one_item_each(act, **where):
    outcomes = run_batch(act, [1, "abort", 2, "sleep", "bug", 3], timeout=1, **where)
    assert [outcomes[position] for position in (0, 2, 5)] == [2, 4, 6]
    assert [type(outcomes[position]) for position in (1, 3, 4)] == [WorkerError, TimeLimitError, WorkerError]
    assert str(outcomes[3]) == "the time limit of 1 s ran out"
    with limits.using(terms=123):
        assert run_batch(limits.get, ["terms"] * 2, **where) == [123] * 2


@pytest.mark.parametrize("jobs", [1, 2])
def test_jobs(sample_jobs, jobs):
    assert_failures_cost_one_item_each(sample_jobs.act, jobs=jobs)


def test_a_pool_of_threads(sample_jobs):
    with ThreadPoolExecutor(2) as executor:
        assert_failures_cost_one_item_each(sample_jobs.act, executor=executor)


@pytest.mark.parametrize("method", ["spawn", "fork"])
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_pool_of_processes(sample_jobs, method):
    run_batch(sample_jobs.act, [1, 2])  # leaves an idle worker, which a forked child must not share
    with ProcessPoolExecutor(2, multiprocessing.get_context(method)) as executor:
        assert_failures_cost_one_item_each(sample_jobs.act, executor=executor)


def test_a_dask_cluster(sample_jobs, local_scheduler):
    with dask_executor(local_scheduler) as executor:
        assert_failures_cost_one_item_each(sample_jobs.act, executor=executor)


def test_an_empty_address_does_not_start_a_cluster():
    with pytest.raises(InputError, match="address"), dask_executor(""):
        pass


def test_an_executor_that_is_shut_down_gives_errors():
    executor = ThreadPoolExecutor(1)
    executor.shutdown()
    assert isinstance(run_batch(abs, [-1], executor=executor)[0], WorkerError)


def test_values_from_an_executor_are_verified():
    def verify(item, value):
        if item != value:
            raise CertificateError("changed")
        return value + 10

    with ThreadPoolExecutor(1) as executor:
        good, bad = run_batch(abs, [1, -1], executor=executor, verify=verify)
    assert (good, str(bad)) == (11, "changed")


def test_each_outcome_is_announced_once():
    seen = []
    outcomes = run_batch(abs, range(-20, 0), jobs=2, on_result=lambda *outcome: seen.append(outcome))
    assert sorted(seen) == list(enumerate(outcomes))
    assert run_batch(abs, []) == []


@pytest.mark.parametrize("jobs", [-1, 1.5, "2"])
def test_a_senseless_number_of_jobs_is_refused(jobs):
    with pytest.raises(InputError, match="jobs"):
        run_batch(abs, [1], jobs=jobs)


def start_script(folder, text, sample_jobs):
    path = [str(Path(fracalg.__file__).parents[1]), str(Path(sample_jobs.__file__).parent)]
    (folder / "script.py").write_text(f"import sys\nsys.path += {path!r}\n{text}")
    return subprocess.Popen([sys.executable, "script.py"], cwd=folder, stdout=subprocess.PIPE, text=True)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def test_a_script_without_a_main_guard_beside_modules_with_familiar_names(sample_jobs, tmp_path):
    for name in ("proofs", "domains", "fractions"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('the user\\'s module was imported')")
    script = """
folder = sys.path.pop(0)
import fractions, multiprocessing  # Python's own, as under the command line or in a notebook
sys.path.insert(0, folder)
multiprocessing.set_start_method("spawn")
from fracalg._workers.batches import run_batch
print("once")
texts = ["str(__import__('fractions').Fraction(2, 4))", "'b'"]
print(run_batch(eval, texts, print, jobs=2))
"""
    assert start_script(tmp_path, script, sample_jobs).communicate(timeout=60)[0] == "once\n['1/2', 'b']\n"


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(("sent", "printed"), [(signal.SIGINT, "[2, 4]\n"), (signal.SIGKILL, "")])
def test_no_worker_outlives_its_parent(sample_jobs, tmp_path, sent, printed):
    script = """
import signal
from pathlib import Path
from fracalg._workers.batches import Interrupted, run_batch
from sample_jobs import act
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    items = [1, 2, Path("a"), Path("b"), Path("never")]
    run_batch(act, items, print, jobs=2, on_result=lambda position, _: Path(f"done{position}").touch())
except Interrupted as stop:
    print(stop.results)
"""
    parent = start_script(tmp_path, script, sample_jobs)
    try:
        wait_until(lambda: all((tmp_path / name).exists() for name in ("a", "b", "done0", "done1")))
        workers = [int((tmp_path / name).read_text()) for name in "ab"]
        assert all(map(is_running, workers))
        os.kill(parent.pid, sent)
        assert parent.communicate(timeout=60)[0] == printed
    finally:
        parent.kill()
    wait_until(lambda: not any(map(is_running, workers)))
    assert not (tmp_path / "never").exists()
