import pytest

from tapes import read_well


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
