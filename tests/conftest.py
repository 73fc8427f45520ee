import os
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

from saik3_ui._cli import main
from tapes import read_well

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=100, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data_folder():
    """The folder with the real `wells/` and the `awkward/` files, which the project does not carry."""
    folder = os.environ.get("SAIK3_TEST_DATA")
    if not folder:
        pytest.skip("set SAIK3_TEST_DATA to test on real wells (docs/accuracy.md)")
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


@pytest.fixture
def save(tmp_path):
    """Writes text or bytes to a file, exactly as given."""

    def write(content, name="well.las"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(save):
    return lambda content, name="well.las", **options: read_well(save(content, name), **options)
