import pytest

from tapes.common.advice import command_wording


@pytest.fixture(autouse=True)
def _advice_names_options():
    with command_wording():
        yield
