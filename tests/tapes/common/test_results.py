import copy
import pickle
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

from tapes import InputError
from tapes.common.arrays import frozen_vector
from tapes.common.checks import as_names, check_integers, check_numbers, check_well
from tapes.common.results import Tabular
from tests.results import MARKUP, check_shown


@dataclass(frozen=True, eq=False)
class Beds(Tabular):
    name: str
    tops: np.ndarray
    warnings: tuple = ()

    def _tables(self):
        return {"beds": {"TOP": self.tops, MARKUP: [self.name] * self.tops.size}, "ends": {"TOP": self.tops[[0, -1]]}}


@pytest.fixture
def beds():
    return Beds(MARKUP, frozen_vector(np.arange(5000), "tops"), (f"$1 or $2 for {MARKUP}",) * 9)


def test_a_result_shows_itself_briefly_and_its_text_as_text(beds):
    check_shown(beds)
    assert repr(beds) == f"<Beds: name {MARKUP}; tops 5,000 values; 9 warnings>"
    page = beds._repr_html_()
    assert "&lt;i&gt;A&amp;B" in page
    assert "$1" not in page
    assert "the first 12 of 5,000 rows" in page
    assert "and 4 more" in page


def test_tables_are_chosen_by_name(beds):
    assert beds.to_pandas().shape == (5000, 2)
    assert beds.to_pandas("ends")["TOP"].tolist() == [0, 4999]
    with pytest.raises(InputError, match="choose from beds, ends"):
        beds.to_pandas("layers")


def test_read_only_arrays_stay_so_in_a_copy(beds):
    for twin in (pickle.loads(pickle.dumps(beds, 4)), copy.deepcopy(beds)):
        assert not twin.tops.flags.writeable


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: check_well("a.las"), "well must be a Well, not str; read the file with tapes.read_well"),
        (lambda: check_well(pd.DataFrame()), "not DataFrame; convert it with Well.from_pandas"),
        (lambda: check_numbers(top=np.float32(1), base=None, step="1"), "step must be a number, not str"),
        (lambda: check_integers(seed=np.int64(1), layers=2.5), "layers must be a whole number, not float"),
        (lambda: as_names(["GR", 3], "to"), "to must be a name or a list of names, not int"),
    ],
)
def test_a_wrong_type_is_told_what_is_wanted(call, message):
    with pytest.raises(InputError, match=message) as error:
        call()
    assert isinstance(error.value, TypeError)
