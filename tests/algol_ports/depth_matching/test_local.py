"""Shifts for which no form is asked."""

from itertools import product

import numpy as np
import pytest

from algol_ports.depth_matching import match_logs
from algol_ports.depth_matching._walk import Gait, Paths, _law
from tapes import MethodError
from tests.algol_ports.depth_matching.truth import STEP, beds, made_well, wandering, warped, with_curves
from tests.results import check_shown

WELL = made_well(count=2400, noise=0.3)
DEPTH = WELL.depth
TRUTHS = {name: wandering(WELL, seed) for seed, name in enumerate(("RHOB", "NPHI", "RT"))}


def misses(match, name, truth=0.0):
    """In samples, at each depth."""
    return np.abs(match.shifts[name].at(match.well.depth) - truth) / STEP


@pytest.mark.parametrize("gait", [Gait(0.8, 16), Gait(7.0, 16)])
def test_the_sums_over_paths_are_those_of_brute_force(gait):
    scores = np.random.default_rng(0).normal(size=(3, 5))
    usual, draws, moves, renewal, jump = _law(gait, 2)
    states = list(product(range(5), repeat=2))
    step = np.array(
        [
            [
                jump * usual[new, to]
                + (1 - jump)
                * ((1 - renewal) * (new == old) + renewal * draws[new, at])
                * (moves[new, 2 + to - at] if abs(to - at) <= 2 else 0)
                for new, to in states
            ]
            for old, at in states
        ]
    )
    odds = np.tile(np.exp(scores), 5)
    paths = np.einsum("a,ab,b,bc,c,cd,d->bcd", usual.ravel(), step, odds[0], step, odds[1], step, odds[2])
    each = [paths.sum(axis=others).reshape(5, 5).sum(axis=0) for others in ((1, 2), (0, 2), (0, 1))]
    found = Paths(scores, [gait], wary=False)
    assert found.nats == pytest.approx(np.log(paths.sum()))
    np.testing.assert_allclose(found.walk().chances, np.array(each) / paths.sum())


def test_local_shifts_are_followed_within_their_errors():
    match = match_logs(warped(WELL, **TRUTHS), list(TRUTHS), "GR")
    for name, truth in TRUTHS.items():
        shift, missed = match.shifts[name], misses(match, name, truth)
        assert shift.degree is None
        assert missed.mean() < 1 < 2 < np.abs(truth).mean() / STEP
        assert np.mean(missed * STEP < 2 * shift.error_at(DEPTH)) > 0.85
        assert np.median(shift.error_at(DEPTH)) < 2 * STEP
        assert (np.diff(DEPTH + shift.at(DEPTH)) > 0).all()
    check_shown(match)
    np.testing.assert_array_equal(match.to_pandas()["RT"], match.shifts["RT"].at(DEPTH))


def test_logs_on_depth_stay_there():
    match = match_logs(WELL, list(TRUTHS), "GR")
    assert max(misses(match, name).max() for name in TRUTHS) < 0.5
    assert match.warnings == ()


def test_a_lively_shift_does_not_follow_unrelated_beds():
    """The log wanders above, where it is like gamma. Below, it is on depth and has beds of its own."""
    values = np.append(WELL["RT"].values[:2000], np.exp(1.5 + beds(91, 400)))
    well = warped(with_curves(WELL, RT=values), RT=TRUTHS["RT"] * (np.arange(DEPTH.size) < 1900))
    match = match_logs(well, "RT", "GR")
    assert misses(match, "RT", TRUTHS["RT"])[:1800].mean() < 1.5
    assert misses(match, "RT")[2100:].mean() < 1.2


def test_a_log_unlike_the_fixed_one_is_chained_through_another():
    well = warped(with_curves(WELL, PORES=beds([0, 2], DEPTH.size)), PORES=TRUTHS["RT"], NPHI=TRUTHS["NPHI"])
    with pytest.raises(MethodError, match="share too little"):
        match_logs(well, "PORES", "GR")
    assert misses(match_logs(well, ["PORES", "NPHI"], "GR"), "PORES", TRUTHS["RT"]).mean() < 2.5


@pytest.mark.parametrize("blank", [slice(0, 1100), slice(700, 1800)])
def test_the_shift_falls_to_none_where_the_rock_shows_nothing(blank):
    density = warped(WELL, RHOB=TRUTHS["NPHI"])["RHOB"].values.copy()
    density[blank] = 2.4 + 0.01 * np.random.default_rng(0).normal(size=1100)
    match = match_logs(with_curves(WELL, RHOB=density), "RHOB", ["GR", "NPHI"])
    inside = slice(blank.start + 300, blank.stop - 300)
    assert misses(match, "RHOB")[inside].mean() < 2
    assert match.shifts["RHOB"].in_doubt(DEPTH[inside]).mean() > 0.8
    assert misses(match, "RHOB", TRUTHS["NPHI"])[1900:].mean() < 1


def test_a_stretched_cable_is_followed_through_rock_that_shows_nothing():
    truth = -1.5 + 3 * np.linspace(-1, 1, DEPTH.size) ** 2
    density = warped(WELL, RHOB=truth)["RHOB"].values.copy()
    density[700:1600] = 2.4 + 0.01 * np.random.default_rng(0).normal(size=900)
    match = match_logs(with_curves(WELL, RHOB=density), "RHOB", ["GR", "NPHI"])
    assert misses(match, "RHOB", truth).mean() < 0.7
    assert match.shifts["RHOB"].in_doubt(DEPTH[1000:1300]).all()


@pytest.mark.parametrize(
    "truth", [7.0, -22.0 + TRUTHS["RHOB"], np.linspace(-2, 14, DEPTH.size), 8 * np.sin((DEPTH - DEPTH[0]) / 50)]
)
def test_the_search_widens_unless_a_limit_is_given(truth):
    well = warped(WELL, RHOB=truth)
    match = match_logs(well, "RHOB", ["GR", "NPHI"])
    assert misses(match, "RHOB", truth)[200:-200].mean() < 1.5
    assert "widened" in match.warnings[0]
    with pytest.raises(MethodError):
        match_logs(well, "RHOB", ["GR", "NPHI"], max_shift=5)


def test_without_a_fixed_log_the_shifts_add_up_to_zero():
    truths = {"RT": TRUTHS["RHOB"], "NPHI": -TRUTHS["RHOB"]}
    match = match_logs(warped(WELL, **truths), list(truths))
    assert misses(match, "RT", truths["RT"]).mean() < 0.8
    assert np.abs(sum(shift.at(DEPTH) for shift in match.shifts.values())).max() < 1e-9


def test_a_stranger_among_the_moved_logs_stays_and_is_named():
    well = with_curves(warped(WELL, RT=TRUTHS["RT"]), SP=beds(99, DEPTH.size))
    match = match_logs(well, ["SP", "RT"], "GR")
    assert misses(match, "SP").max() < 1e-9
    assert match.shifts["SP"].in_doubt(DEPTH).all()
    assert "SP shares too little" in match.warnings[0]
    assert misses(match, "RT", TRUTHS["RT"]).mean() < 1.2


def test_logs_that_agree_only_with_each_other_are_in_doubt_throughout():
    well = with_curves(warped(WELL, NPHI=TRUTHS["NPHI"]), SP=beds(99, DEPTH.size))
    match = match_logs(well, ["NPHI", "RT"], "SP")
    assert "share too little with SP" in match.warnings[0]
    assert all(shift.in_doubt(DEPTH).all() for shift in match.shifts.values())
    assert misses(match, "NPHI", TRUTHS["NPHI"] / 2).mean() < 1


def test_strangers_and_cyclic_beds_are_refused():
    wave = np.sin(2 * np.pi * DEPTH / 2.5) + 0.05 * np.random.default_rng(0).normal(size=(2, DEPTH.size))
    well = with_curves(WELL, A=wave[0], B=wave[1], C=beds(98, DEPTH.size), D=beds(99, DEPTH.size))
    for move, to in (("A", "B"), (["C", "D"], "GR")):
        with pytest.raises(MethodError, match="share too little"):
            match_logs(well, move, to)
