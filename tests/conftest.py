import os
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

from saik3_ui._cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=100, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data_folder():
    """The folder with the real `wells/` and the `awkward/` files, which the project does not carry."""
    folder = os.environ.get("SAIK3_TEST_DATA")
    if not folder:
        pytest.skip("set SAIK3_TEST_DATA to test on real wells (docs/architecture.md)")
    return Path(folder)


@pytest.fixture(scope="session")
def wells(data_folder):
    return data_folder / "wells"


@dataclass
class Outcome:
    status: int
    out: str
    err: str


@pytest.fixture
def command(capsys):
    """Runs `saik3` with the given words, in this process."""

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run
