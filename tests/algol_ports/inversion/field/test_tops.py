"""`carry_tops` on synthetic fields, whose true tops are known."""

from dataclasses import replace

import numpy as np
import pytest

import saik3_ui
from algol_ports.inversion.field import Site, carry_tops, correlate, synthesize_field
from algol_ports.inversion.field._tops import network
from algol_ports.inversion.field._tops.course import extended, minimum_curvature
from algol_ports.inversion.field._tops.routes import Consensus
from algol_ports.inversion.field._tops.verdicts import judge
from tapes import Curve, InputError, Well
from tests.algol_ports.inversion.field.patterned import logged, patterned_field, tops_of
from tests.results import MARKUP, check_shown


@pytest.fixture(scope="module")
def field():
    return patterned_field(3, wells=5, units=8, change=0.2, pinch_outs=0, ragged=0)


@pytest.fixture(scope="module")
def result(field):
    return carry_tops(field[0], tops_of(*field, 0))


def with_second(field, well, **changes):
    """The tops of the first well, carried to a changed second."""
    sites, truth = field
    return carry_tops([sites[0], replace(sites[1], well=well, **changes)], tops_of(sites, truth, 0))


def test_the_picks_are_near_the_truth_and_their_errors_hold_it(field, result):
    misses = np.abs(result.picks - field[1])
    assert np.median(misses[1:]) < 0.3
    assert np.percentile(misses[1:], 90) < 2
    assert np.mean(misses[1:] <= 2 * result.errors[1:]) >= 0.85
    assert np.median(result.errors[1:]) < 1.5
    assert (result.depths[0] == field[1][0]).all()
    assert set(result.status[0]) == {"given"}


def test_gamma_alone_is_enough_without_coordinates(field):
    wells = [replace(site.well, curves=site.well.curves[:1]) for site in field[0]]
    result = carry_tops(wells, tops_of(*field, 0))
    assert np.median(np.abs(result.picks - field[1])[1:]) < 0.4
    with pytest.raises(InputError, match="places"):
        result.surfaces(0.0)


def test_units_scales_and_kinds_of_tool_do_not_matter(field):
    well = field[0][0].well
    curves = [
        Curve("GK", well["GR"].values / 9 + 2, "uR/h"),
        Curve("CILD", 300 / well["ILD"].values, "mS/m"),
        Curve("NEUT", 3000 * np.exp(-4 * well["NPHI"].values), "cps"),
    ]
    for chosen in (curves, curves[2:]):
        result = with_second(field, Well((well.depth * 1.15 + 300) / 0.3048, chosen, "ft"))
        assert result.picks[1] * 0.3048 == pytest.approx(field[1][0] * 1.15 + 300, abs=0.5)


def test_tops_beyond_the_logs_are_not_picked(field):
    truth = field[1][1]
    result = with_second(field, field[0][1].well.between(truth[1] - 3, truth[-2] + 3))
    assert result.status[1, [0, -1]].tolist() == ["above the logs", "below the logs"]
    assert np.isnan(result.depths[1, [0, -1]]).all()
    assert result.picks[1, 2:-2] == pytest.approx(truth[2:-2], abs=1.5)


def test_a_missing_unit_is_absent_and_the_others_keep_their_place(field):
    well, truth = field[0][0].well, field[1][0]
    kept = (well.depth < truth[3]) | (well.depth >= truth[4])
    cut = Well(well.depth[: kept.sum()], [replace(own, values=own.values[kept]) for own in well.curves])
    result = with_second(field, cut)
    assert result.status[1].tolist().count("absent") == 1
    assert np.isnan(result.picks[1, 3])
    assert result.depths[1] == pytest.approx(np.r_[truth[:4], truth[4:] - truth[4] + truth[3]], abs=0.7)


def test_a_unit_that_closes_up_where_the_routes_disagree_is_unsure_and_not_absent():
    given, extents = np.array([[10.0, 30], [np.nan] * 2, [np.nan] * 2]), np.array([[0.0, 50]] * 3)
    depths, spreads = np.array([[10.0, 30], [20, 21], [20, 21]]), np.array([[0, 0], [0.5, 0.5], [9, 9]])
    found = Consensus(depths, spreads, *np.broadcast_to([[[0.3]], [[0.2]], [[8]]], (3, 3, 2)))
    assert judge(found, given, extents, 0.25).status[1:].tolist() == [["absent", "picked"], ["unsure", "unsure"]]


def test_cycles_that_look_alike_are_told_apart():
    sites, truth = patterned_field(7, wells=6, thickness=10, change=0.3, pinch_outs=0, ragged=0.1, valley=True)
    result = carry_tops(sites, tops_of(sites, truth, 0))
    misses = np.abs(result.depths - truth)[1:]
    assert np.nanpercentile(misses[:, :-1], 80) < 1


def test_a_unit_that_is_three_times_as_thick_keeps_its_top_and_base(field):
    well, truth = field[0][0].well, field[1][0]
    moved = truth + 2 * (truth.clip(truth[2], truth[3]) - truth[2])
    depth = np.arange(well.depth[0], well.depth[-1] + moved[-1] - truth[-1], well.step)
    source = extended(depth, moved, truth)
    thick = Well(depth, [replace(own, values=np.interp(source, well.depth, own.values)) for own in well.curves])
    assert with_second(field, thick).picks[1] == pytest.approx(moved, abs=1.5)


def test_a_well_of_another_field_is_not_trusted(field):
    strangers = [patterned_field(seed, wells=1, units=8, pinch_outs=0)[0][0].well for seed in (11, 12, 13)]
    results = [with_second(field, well) for well in strangers]
    assert np.mean([own.status[1] == "picked" for own in results]) < 0.25
    assert "unsure" in results[0].warnings[0]


@pytest.mark.parametrize("name", ["anticline", "pinch-out", "dome"])
def test_the_blocky_fields_of_the_joint_inversion(name):
    made = synthesize_field(name)
    source = len(made.sites) // 2
    result = carry_tops(made.sites, tops_of(made.sites, made.depths, source))
    assert result.depths == pytest.approx(made.depths, abs=0.35)


@pytest.mark.parametrize("course", ["survey", "TVD", "TVDSS"])
def test_a_deviated_well_is_picked_along_its_hole(field, course):
    site, truth = field[0][0], field[1][0]
    well, survey = site.well, None
    measured = 2 * well.depth
    extra = {"TVD": [Curve("TVD", well.depth / 0.3048, "ft")], "TVDSS": [Curve("TVDSS", site.elevation - well.depth)]}
    if course == "survey":
        survey = [[0, 60, 90], [500, 60, 90]]
    slanted = Well(measured, [*well.curves, *extra.get(course, [])])
    result = with_second(field, slanted, elevation=site.elevation, survey=survey)
    assert result.picks[1] == pytest.approx(2 * truth, abs=0.3)
    assert result.below_datum[1] == pytest.approx(truth - site.elevation, abs=0.15)
    east = result.sites[1].x + (survey is not None) * result.picks[1, 0] * np.sin(np.pi / 3)
    assert result.surfaces(east, result.sites[1].y)[0][0] == pytest.approx(result.below_datum[1, 0])


def test_minimum_curvature_follows_a_circle_between_stations():
    angles = np.linspace(0, 1.2, 7)
    found = minimum_curvature(np.array([[0, 0, 0], [600, np.degrees(1.2), 0]]), 500 * angles)
    assert found == pytest.approx(500 * np.column_stack([0 * angles, 1 - np.cos(angles), np.sin(angles)]), abs=1e-6)


def test_surfaces_pass_through_the_picks_and_never_cross():
    sites, truth = patterned_field(5, wells=7, units=8)
    result = carry_tops(sites, tops_of(sites, truth, 0))
    depths, errors = result.surfaces([site.x for site in sites], [site.y for site in sites])
    known = np.isfinite(result.depths)
    assert not known.all()
    assert depths[known] == pytest.approx((result.depths - [[site.elevation] for site in sites])[known], abs=1e-6)
    assert errors[known] == pytest.approx(result.errors[known], abs=1e-3)
    between, doubts = result.surfaces(*np.meshgrid(*[np.linspace(-1000, 6000, 15)] * 2))
    assert (np.diff(between) >= 0).all()
    assert (doubts[0, 0] > doubts[7, 7]).all()


def test_tops_from_several_wells_are_held_and_put_in_order(field):
    sites, truth = field
    tops = {"W3": {"deep": truth[2, 5], "shallow": truth[2, 1]}, "W1": {"middle": truth[0, 3], "deep": truth[0, 5]}}
    result = carry_tops(sites, tops)
    assert result.names == ("shallow", "middle", "deep")
    assert (result.status == "given").sum() == 4
    assert np.median(np.abs(result.picks - truth[:, [1, 3, 5]])) < 0.3


def test_a_top_given_in_both_wells_settles_a_repeated_section(field):
    well, truth = field[0][0].well, field[1][0]
    length = well.depth.size * well.step
    twice = Well(np.r_[well.depth, well.depth + length], [replace(c, values=np.tile(c.values, 2)) for c in well.curves])
    for shift in (0, length):
        tops = {"W1": {"A": truth[2], "B": truth[4]}, "twice": {"A": truth[2] + shift}}
        assert carry_tops([well, Site(twice, name="twice")], tops).picks[1, 1] == pytest.approx(
            truth[4] + shift, abs=0.3
        )


@pytest.mark.parametrize("placed", [True, False])
def test_many_wells_are_aligned_with_their_neighbours_only(monkeypatch, placed):
    sites, truth = patterned_field(2, wells=28, units=6, thickness=10, change=0.25, pinch_outs=0, ragged=0.05)
    calls, align = [], network.align
    monkeypatch.setattr(network, "align", lambda *words: calls.append(1) or align(*words))
    result = carry_tops(sites if placed else [site.well for site in sites], tops_of(sites, truth, 0))
    assert len(calls) < 10 * len(sites)
    assert np.percentile(np.abs(result.depths - truth)[logged(sites, truth)], 75) < 1


def test_a_well_without_logs_is_named_and_the_rest_go_on(field):
    sites, truth = field
    bare = replace(sites[2], well=Well(sites[2].well.depth, [Curve("CALI", np.full(sites[2].well.depth.size, 8.5))]))
    result = carry_tops([*sites[:2], bare], tops_of(sites, truth, 0))
    assert set(result.status[2]) == {"unmatched"}
    assert np.isfinite(result.depths[1]).all()
    assert "W3" in result.warnings[-1]
    assert saik3_ui.plot(result).axes


@pytest.mark.parametrize(
    ("tops", "options", "words"),
    [
        ([800.0], {}, "dict of dicts"),
        ({"W9": {"A": 850}}, {}, "W9"),
        ({"W1": 850}, {}, "dict of depths"),
        ({"W1": {"A": "850"}}, {}, "a number"),
        ({"W1": {"A": np.nan}}, {}, "no top"),
        ({"W1": {"A": 2800}}, {}, "within its well's logs"),
        ({"W1": {"A": 850}}, {"logs": ["GAMMA"]}, "GAMMA"),
        ({"W1": {"A": 850}}, {"logs": ["AT"]}, "none of the logs AT"),
        ({"W1": {"A": 850}}, {"curves": {"GR": "SGR"}}, "no well has the curve SGR"),
    ],
)
def test_what_is_refused(field, tops, options, words):
    with pytest.raises(InputError, match=words):
        carry_tops(field[0], tops, **options)


@pytest.mark.parametrize("survey", [[0, 1, 2], [[5, 1, 2], [5, 2, 2]], [[0, 200, 0]], [[0, 9, np.nan], [9, 9, 3]]])
def test_a_faulty_survey(field, survey):
    with pytest.raises(InputError, match="survey"):
        Site(field[0][0].well, survey=survey)


def test_results_show_themselves(field):
    sites, truth = field
    result = carry_tops([replace(sites[0], name=MARKUP), *sites[1:3]], {MARKUP: {MARKUP: truth[0, 1], 7: truth[0, 4]}})
    check_shown(result)
    assert result.to_pandas()["PICK"].tolist() == pytest.approx(result.picks.ravel())
    assert f"{result.depths[1, 1]:.2f}" in saik3_ui.listing(result)
    section = saik3_ui.plot(result, flatten=7, section=["W3", "W2"]).axes[0]
    assert section.get_ylabel() == "Vertical depth below 7, m"
    assert [text.get_text() for text in section.texts if text.get_text()[0] == "W"] == ["W3", "W2"]

    made = synthesize_field("anticline")
    joint = correlate(made.sites, made.model, layers=3, degree=2)
    check_shown(joint)
    assert "BOUNDARIES IN THE WELLS" in saik3_ui.listing(joint)
    assert saik3_ui.plot(joint).get_suptitle() == "Correlation of 5 wells along a profile"
    with pytest.raises(InputError, match="give each site an x"):
        correlate([Site(site.well) for site in made.sites], made.model, layers=3, degree=0)
