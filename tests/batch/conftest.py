import importlib
import sys

import pytest

JOBS = """
import os, time
from pathlib import Path

def act(item):
    if item == "abort":
        os.abort()
    if item == "exit":
        os._exit(7)
    if item == "sleep":
        time.sleep(600)
    if item == "bug":
        raise KeyError("oops")
    if item == "memory":
        raise MemoryError
    if item == "unpicklable":
        return lambda: 0
    if isinstance(item, Path):
        item.with_suffix(".part").write_text(str(os.getpid()))
        item.with_suffix(".part").rename(item)
        sum(range(10**15))  # like FLINT, deaf to signals and holding the interpreter's lock
    print("noise")
    return item * 2
"""


@pytest.fixture(scope="session")
def sample_jobs(tmp_path_factory):
    """An importable module whose `act` doubles a number, and misbehaves on request."""
    folder = tmp_path_factory.mktemp("jobs")
    (folder / "sample_jobs.py").write_text(JOBS)
    sys.path.append(str(folder))
    yield importlib.import_module("sample_jobs")
    sys.path.remove(str(folder))
