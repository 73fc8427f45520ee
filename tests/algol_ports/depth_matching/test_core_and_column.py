import numpy as np
import pytest

from algol_ports.depth_matching import match_column, match_core
from tapes import InputError, MethodError
from tests.algol_ports.depth_matching.truth import STEP, beds, layers_of, made_well, polynomial

WELL = made_well(count=1500)
DEPTH = WELL.depth
RANDOM = np.random.default_rng(0)
PLUGS = np.sort(RANDOM.uniform(3050, 3140, 270))
POROSITY = np.interp(PLUGS, DEPTH, 1.3 - 0.5 * WELL["RHOB"].values + 0.4 * WELL["NPHI"].values)
POROSITY += RANDOM.normal(0, 0.01, PLUGS.size)
RUN = np.digitize(PLUGS, (3080, 3110))
LOGS = ["RHOB", "NPHI"]
TOPS, BASES, CODES = layers_of(DEPTH, np.digitize(beds([0, 1], 1500), (-0.5, 0.5)).astype(float))


@pytest.mark.parametrize("options", [{"degree": 2}, {}, {"spline": 30.0}])
def test_plugs_in_any_order_find_their_depths_and_their_regression(options):
    order = np.random.default_rng(1).permutation(PLUGS.size)
    drilled = PLUGS - polynomial(PLUGS, 2, 3.0, 0)(PLUGS)
    match = match_core(WELL, drilled[order], POROSITY[order], LOGS, **options)
    assert np.abs(drilled[order] + match.shift - PLUGS[order]).mean() < STEP / 2
    fit = match.regression
    assert (fit.intercept, fit.slopes["RHOB"], fit.slopes["NPHI"]) == pytest.approx((1.3, -0.5, 0.4), abs=0.06)
    assert fit.correlation_after == pytest.approx(np.corrcoef(match.predicted, POROSITY[order])[0, 1])
    assert fit.correlation_before < 0.8 < 0.95 < fit.correlation_after


def test_runs_that_overlap_in_the_drillers_depths_get_their_own_shifts_despite_stray_plugs():
    late = np.array([-1.0, 2.5, 0.7])[RUN]
    values = np.where(np.arange(PLUGS.size) % 20 == 0, 0.9, POROSITY)
    match = match_core(WELL, PLUGS - late, values, LOGS, by=RUN)
    np.testing.assert_allclose(match.shift, late, atol=STEP / 2)
    assert list(match.shifts) == ["0", "1", "2"]


def test_runs_that_are_too_short_or_unlike_the_logs_get_no_shift():
    values = np.where(RUN == 1, np.random.default_rng(2).permutation(POROSITY), POROSITY)
    runs = np.append(RUN[:-5], [3, 3, 3, np.nan, np.nan])
    match = match_core(WELL, PLUGS - 1, values, LOGS, by=runs)
    np.testing.assert_allclose(match.shift, np.where(runs % 2, np.nan, 1.0), atol=STEP / 2)
    assert sorted(warning[:5] for warning in match.warnings) == ["2 plu", "run 1", "run 3"]


def test_permeability_is_matched_in_logarithms():
    permeability = np.append(0.0, np.exp(40 * POROSITY[1:]))
    match = match_core(WELL, PLUGS + 2, permeability, LOGS, degree=0, logarithmic=True)
    np.testing.assert_allclose(match.shift, -2, atol=STEP / 2)
    assert np.median(match.predicted[1:] / permeability[1:]) == pytest.approx(1, abs=0.1)
    assert "no logarithm" in match.warnings[0]


def test_the_plain_iteration_moves_core_and_column():
    np.testing.assert_allclose(
        match_core(WELL, PLUGS - 0.4, POROSITY, LOGS, degree=1, plain=True).shift, 0.4, atol=0.05
    )
    column = match_column(WELL, TOPS + 0.4, BASES + 0.4, CODES, ["GR", "RT"], degree=1, plain=True)
    np.testing.assert_allclose(column.tops, TOPS, atol=0.1)


def test_unrelated_core_and_columns_are_refused():
    with pytest.raises(MethodError, match="share too little"):
        match_core(WELL, PLUGS, np.interp(PLUGS, DEPTH, beds(8, 1500)), LOGS, degree=1)
    with pytest.raises(MethodError, match="share too little"):
        match_column(made_well(1, 1500), TOPS, BASES, CODES, ["GR", "RT"], degree=1)


@pytest.mark.parametrize(
    ("depth", "values", "error", "message"),
    [
        (PLUGS, POROSITY[1:], InputError, "needs one value"),
        (PLUGS / 0.3048, POROSITY, InputError, "outside the logs"),
        (PLUGS, POROSITY * np.nan, InputError, "no plug has both"),
        (PLUGS[:4], POROSITY[:4], MethodError, "too few"),
        (PLUGS, 0 * POROSITY + 0.2, MethodError, "do not vary"),
    ],
)
def test_core_that_cannot_be_used(depth, values, error, message):
    with pytest.raises(error, match=message):
        match_core(WELL, depth, values, LOGS)


@pytest.mark.parametrize("options", [{"degree": 3}, {}, {"spline": 40.0}])
def test_a_column_with_gaps_is_restored(options):
    warp = polynomial(DEPTH, 3, 3.0, 0)
    kept = (np.arange(TOPS.size) % 7 != 0) & (np.abs(TOPS - 3100) > 15)
    tops, bases = TOPS[kept], BASES[kept]
    codes = [None if place % 11 == 0 else code for place, code in enumerate(CODES[kept])]
    match = match_column(WELL, tops + warp(tops), bases + warp(bases), codes, ["GR", "RT"], **options)
    assert np.abs(match.tops - tops).mean() < 0.06
    assert (match.tops < match.bases).all()
    assert (match.bases[:-1] <= match.tops[1:]).all()


def test_the_means_and_the_correlation_ratio_are_those_of_the_corrected_column():
    match = match_column(WELL, TOPS - 1, BASES - 1, CODES, "GR", degree=0)
    inside = (match.tops[0] <= DEPTH) & (match.bases[-1] > DEPTH)
    rock, gamma = CODES[np.searchsorted(match.tops, DEPTH[inside], "right") - 1].astype(int), WELL["GR"].values[inside]
    means = np.bincount(rock, gamma) / np.bincount(rock)
    assert [match.means["GR"][code] for code in "012"] == pytest.approx(means)
    assert match.regressions["GR"].correlation_after == pytest.approx(means[rock].std() / gamma.std())


def test_a_column_of_one_rock_type_has_nothing_to_match():
    with pytest.raises(MethodError, match="fewer than two"):
        match_column(WELL, TOPS, BASES, ["shale"] * TOPS.size, "GR")
