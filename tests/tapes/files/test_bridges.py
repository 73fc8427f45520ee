import io

import lasio
import numpy as np
import pandas as pd
import pytest

from tapes import InputError, Well
from tests.tapes.files.samples import NAMES, ROWS, assert_is_sample, cells, las, warned


def labels(well):
    return well.name, dict(well.header), [(c.mnemonic, c.unit, c.description) for c in well.curves]


@pytest.mark.parametrize("text", [las(), las().replace("RT  .", "GR.").replace(".M ", ".FT ")], ids=["plain", "twins"])
def test_round_trips_keep_values_and_labels(read, text):
    well = read(text)
    for again in (Well.from_lasio(well.to_lasio()), Well.from_pandas(well.to_pandas())):
        np.testing.assert_array_equal(np.column_stack([again.depth, *(c.values for c in again.curves)]), ROWS)
        assert (labels(again), again.depth_unit) == (labels(well), well.depth_unit)


def test_lasio_can_write_what_it_is_given(read):
    text = io.StringIO()
    read(las()).to_lasio().write(text)
    well = read(text.getvalue())
    assert_is_sample(well)
    assert (labels(well), well.warnings) == (labels(read(las())), ())


def test_what_lasio_has_read_is_cleaned_like_a_file():
    source = lasio.read(io.StringIO(las(cells(null="-999")[::-1])))
    for well in (Well.from_lasio(source), Well.from_pandas(source.df())):
        assert_is_sample(well)
        assert warned(well, "-999 is taken as missing")


def test_the_other_library_gets_a_copy(read):
    well = read(las())
    frame, file = well.to_pandas(), well.to_lasio()
    frame.iloc[0, 0] = file["GR"][0] = 0
    assert_is_sample(well)


FRAME = pd.DataFrame(ROWS, columns=NAMES)
FRAMES = {
    "depth in a column": FRAME,
    "depth in the index": FRAME.set_index("DEPT"),
    "index without a name": FRAME.set_index("DEPT").rename_axis(None),
    "units in the names": FRAME.rename(columns={"DEPT": "Depth (m)", "GR": "GR [API]"}),
    "nullable": FRAME.astype("Float64"),
    "objects": FRAME.astype(object).where(FRAME.notna(), None),
    "text and dates": FRAME.assign(ROCK="sand", DAY=pd.Timestamp("2020-05-01")),
    "well and depth in the index": FRAME.assign(WELL="A-1").set_index(["WELL", "DEPT"]),
    "sorted by a curve": FRAME.sort_values("RT"),
}


@pytest.mark.parametrize("name", FRAMES)
def test_frames_of_many_shapes(name):
    well = Well.from_pandas(FRAMES[name])
    assert_is_sample(well)
    assert well.mnemonics == tuple(NAMES[1:])


def test_the_wells_of_one_frame_are_never_mixed():
    with pytest.raises(InputError, match=r"WELL names 2 wells \(A-1, B-2\)"):
        Well.from_pandas(FRAME.assign(WELL=["A-1"] * 3 + ["B-2"] * 3))


def test_refusals():
    with pytest.raises(InputError, match="no column is named as a depth"):
        Well.from_pandas(FRAME.drop(columns="DEPT"))
    with pytest.raises(InputError, match="no rows"):
        Well.from_pandas(FRAME[:0])
    with pytest.raises(InputError, match="not a str"):
        Well.from_lasio("well.las")
    with pytest.raises(InputError, match="not a Series"):
        Well.from_pandas(FRAME["GR"])
