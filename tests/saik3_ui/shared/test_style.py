import io

import numpy as np
import pytest
from matplotlib.image import imread

from saik3_ui import listing, plot
from saik3_ui._shared import style, track
from tapes import Curve, InputError, Well

DEPTH = np.arange(200_001) * 0.01


def tracks():
    return style.depth_tracks(style.new_figure("test", 4), ["a", "b"], DEPTH[0], DEPTH[-1], "m")


def test_a_long_log_keeps_its_spikes_its_ends_and_its_gaps():
    values = np.random.default_rng(0).normal(size=DEPTH.size)
    values[[777, 150_001]], values[50_000:60_000] = (40, -30), np.nan
    (line,) = tracks()[1].plot(values, DEPTH)
    x, y = line.get_data()
    assert x.size <= 2 * track.ROWS + 2
    assert (y[np.nanargmax(x)], y[np.nanargmin(x)], y[0], y[-1]) == tuple(DEPTH[[777, 150_001, 0, -1]])
    assert np.isnan(x[(y >= 500) & (y < 600)]).all()
    assert np.isnan(x).any()


def test_a_long_band_keeps_a_single_marked_depth():
    (path,) = tracks()[0].fill_betweenx(DEPTH, 0, DEPTH, where=np.arange(DEPTH.size) == 123_456).get_paths()
    (_, top), (width, base) = path.vertices.min(axis=0), path.vertices.max(axis=0)
    assert top <= DEPTH[123_456] == width <= base < top + 2


def test_a_well_is_drawn_and_listed_with_its_text_as_text():
    well = Well(DEPTH[:50], [Curve("$x^$", DEPTH[:50]), Curve("RT", 10 ** DEPTH[:500:10], "ohm.m")], name="$\\no$")
    figure = plot(well)
    assert [axes.get_xscale() for axes in figure.axes] == ["linear", "log"]
    assert imread(io.BytesIO(figure._repr_png_())).std() > 0.05
    assert "$X^$" in listing(well)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda well: plot("well.las"), "must be a well or a result .*, not str"),
        (lambda well: listing(well["GR"]), "not Curve"),
        (lambda well: plot(well, "maps"), "unknown chart 'maps'; choose from chart"),
        (lambda well: plot(well, section=[]), "no option section"),
    ],
)
def test_what_cannot_be_shown_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call(Well([1, 2], [Curve("GR", [3, 4])]))


def test_a_wide_table_of_curves_goes_on_below_itself():
    well = Well(1234.56789 + DEPTH[:50], [Curve("X" * 55, DEPTH[:50] * 1234.567, "u" * 30)])
    lines = listing(well).splitlines()
    assert sum(line.startswith("X" * 55) for line in lines) == sum(line.startswith("CURVE ") for line in lines) > 1
