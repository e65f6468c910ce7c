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
