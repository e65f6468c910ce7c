import shutil
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def database():
    return Path(__file__).parent / "database"


@pytest.fixture
def tree(database, tmp_path):
    """A copy of the fixtures that a test may change."""
    return Path(shutil.copytree(database, tmp_path / "database"))


@pytest.fixture
def edited(tree):
    """Changes one file of the copy, and gives its path."""

    def edit(name, old="", new="", *, first="", last=""):
        path = tree / name
        text = path.read_text() if path.exists() else ""
        assert old in text
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(first + (text.replace(old, new) if old else text) + last, encoding="utf-8")
        return path

    return edit
