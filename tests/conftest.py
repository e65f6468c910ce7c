from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of outside data that CI lays beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "efd").is_dir():
        pytest.skip("needs the outside data in ../shared")
    return folder


@pytest.fixture
def local_scheduler():
    """The address of a Dask cluster that runs in this process and listens on loopback alone."""
    distributed = pytest.importorskip("distributed", reason="needs the dask extra")
    loopback = {"host": "127.0.0.1", "port": 0, "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    scheduler = {"cls": distributed.Scheduler, "options": loopback}
    worker = {"cls": distributed.Worker, "options": {**loopback, "nthreads": 2}}
    with distributed.SpecCluster({"only": worker}, scheduler) as cluster:
        yield cluster.scheduler_address
