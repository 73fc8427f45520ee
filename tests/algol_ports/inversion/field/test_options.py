"""What can be asked of `correlate`, and what it refuses or flags."""

from dataclasses import replace

import numpy as np
import pytest

from algol_ports.inversion import Basis, Zone
from algol_ports.inversion.field import Site, correlate, estimate_field_model, synthesize_field
from tapes import Curve, InputError, MethodError, Well
from tests.algol_ports.inversion.field.fields import ROCKS, SAND, fold, profile, solve, warned, well_through, with_curve

X, TOPS = fold()
SITES = profile(X, TOPS)
NOTHING = np.full(TOPS.shape, np.nan)


def run(sites=SITES, model=SAND, **options):
    return correlate(sites, model, **{"layers": 3, "degree": 2, **options})


def test_wells_differ_in_unit_elevation_range_step_and_curves():
    random, sites, truth = np.random.default_rng(0), [], []
    ranges = [(0, 20, 0.1), (3, 20, 0.05), (0, 9, 0.1524), (1, 19, 0.2), (8, 20, 0.1), (0, 18, 0.1)]
    kept = ["SP GR PORN DEN AT RS RD", "GR RD", "DEN PORN RD", "SP RS", "GR DEN RD", "GR AT RD"]
    for number, (extent, logs) in enumerate(zip(ranges, kept, strict=True)):
        well, elevation = well_through(TOPS[number], np.arange(*extent), random), 100.0 * number
        unit, metres = ("ft", 0.3048) if number % 2 else ("m", 1)
        curves = [well[name] for name in logs.split()]
        sites.append(Site(Well(well.depth / metres + elevation, curves, unit), X[number], elevation=elevation))
        truth.append(TOPS[number] / metres + elevation)
    result = run(sites)
    assert result.depth_unit == "m"
    assert (np.abs(result.depths - truth) * np.array([[site.well.metres_per_unit] for site in sites])).max() < 0.12
    assert (result.status[2, 1], result.status[4, 0]) == ("below the logs", "above the logs")
    assert result.surfaces(X)[0] == pytest.approx(TOPS, abs=0.12)
    assert list(result.fits[1].logs) == ["GR", "RD"]
    assert len({site.name for site in result.sites}) == 6


def test_a_boundary_in_a_gap_comes_from_the_other_wells():
    sites, hole = list(SITES), np.abs(SITES[2].well.depth - 6) < 3
    for name in SAND.logs:
        sites[2] = with_curve(sites[2], name, lambda values: np.where(hole, np.nan, values))
    assert run(sites).depths == pytest.approx(TOPS, abs=0.1)


def test_powers_describe_the_same_surfaces():
    legendre, power = run(), run(basis="power")
    places = np.linspace(0, 1000, 7)
    assert np.array(power.surfaces(places)) == pytest.approx(np.array(legendre.surfaces(places)))
    assert power.boundaries[0].coefficients == pytest.approx(np.polyfit(X / 500 - 1, legendre.depths[:, 0], 2)[::-1])


def test_wells_on_a_slanting_line_make_a_profile():
    result = run([replace(site, x=5e5 - 0.6 * site.x, y=6e6 + 0.8 * site.x) for site in SITES])
    assert result.frame.dimensions == 1
    assert result.surfaces(5e5 - 0.6 * X, 6e6 + 0.8 * X)[0] == pytest.approx(TOPS, abs=0.1)
    with pytest.raises(InputError, match="needs one too"):
        result.surfaces(5e5)


def test_a_contact_is_level_ends_against_both_sides_and_parts_only_the_fluids():
    made = synthesize_field("contact")
    result = solve(made)
    assert result.depths == pytest.approx(made.depths, abs=0.1)
    assert result.boundaries[1].coefficients == pytest.approx([1820.03], abs=0.1)
    assert result.status[[0, 2, 3], 1].tolist() == ["pinched out", "logged", "pinched out"]
    assert (result.depths[0, 1], result.depths[3, 1]) == (result.depths[0, 0], result.depths[3, 2])
    assert result.layers["POR"][1] == result.layers["POR"][2]
    assert result.layers["SW"][1:3] == pytest.approx([0.26, 1], abs=0.01)


def test_an_onlapping_boundary_ends_against_the_one_below():
    x = np.linspace(0, 1000, 8)
    floor = 16.03 - 0.012 * x
    tops = np.column_stack([np.minimum(8.02 + 0.001 * x, floor), floor])
    sites = profile(x, tops)
    assert run(sites, degree=1, onlaps=[1]).depths == pytest.approx(tops, abs=0.1)
    assert np.abs(run(sites, degree=1).depths - tops).max() > 1


def test_held_tops_are_honoured_whatever_the_logs_say():
    tops = NOTHING.copy()
    tops[2, 0] = TOPS[2, 0] + 1.234
    result = run(tops=tops)
    assert (result.depths[2, 0], result.status[2, 0], result.errors[2, 0]) == (tops[2, 0], "given", 0)
    assert result.surfaces(X[2])[0][0] == pytest.approx(tops[2, 0])
    assert result.depths[:, 1] == pytest.approx(TOPS[:, 1], abs=0.1)


def test_held_tops_that_no_series_meets_still_hold_in_the_wells():
    result = run(tops=TOPS, degree=1)
    assert result.depths == pytest.approx(TOPS)
    assert result.surfaces(X)[0][:, 0] == pytest.approx(np.polyval(np.polyfit(X, TOPS[:, 0], 1), X))
    assert warned(result, "misses the given top")


def test_a_start_chooses_among_optima():
    """Two layers for three: either true boundary is an optimum."""
    rocks = {"POR": [0.1, 0.28, 0.1], "SX0": [1, 1, 1], "SW": [1, 1, 1], "VSH": [0.75, 0.2, 0.7]}
    sites = profile(X, TOPS, rocks=rocks)
    results = [run(sites, layers=2, start=TOPS[:, [k]] + 0.4, rescale=False) for k in (0, 1)]
    for k, result in enumerate(results):
        assert result.depths[:, 0] == pytest.approx(TOPS[:, k], abs=0.1)
    assert sum(warned(result, "the search from the start ended") for result in results) == 1


def test_a_poor_or_partial_start_does_no_harm():
    partial = NOTHING.copy()
    partial[0, 1] = 15
    for start in (np.tile([3.0, 15.0], (6, 1)), partial):
        assert run(start=start).depths == pytest.approx(TOPS, abs=0.1)


def test_given_parameters_leave_only_the_boundaries():
    result = run(parameters=ROCKS)
    assert result.depths == pytest.approx(TOPS, abs=0.1)
    assert result.unknowns == 6
    assert result.layers["POR"] == pytest.approx(ROCKS["POR"])
    assert not result.layers["POR_SD"].any()


def test_some_parameters_are_given():
    result = run(parameters={"POR": [np.nan, 0.27, np.nan], "VSD": [np.nan, 0.62, np.nan], "SW": [1, np.nan, 1]})
    assert result.layers["VSH"] == pytest.approx([0.75, 0.11, 0.35], abs=0.003)
    assert result.layers["VSH"][1] == pytest.approx(0.11)
    assert result.unknowns == 6 + 12 - 4


def test_a_trend_keeps_within_its_bounds():
    sites = [
        profile([x], [top], w, rocks={**ROCKS, "VSH": [0.75, max(0.3 - x / 1500, 0), 0.35]})[0]
        for w, (x, top) in enumerate(zip(X, TOPS, strict=True))
    ]
    result = run(sites, lateral={"VSH": 1})
    assert result.depths == pytest.approx(TOPS, abs=0.1)
    assert result.trends[1].at(X)[0].min() == pytest.approx(0, abs=1e-9)


def test_an_unknown_of_the_zone_is_one_for_all_layers():
    result = run(profile(X, TOPS, model=SAND.with_values(BM=1.7)), replace(SAND, unknown={"BM": "zone"}))
    assert np.ptp(result.layers["BM"]) < 1e-12
    assert abs(result.layers["BM"][0] - 1.7) < 3 * result.layers["BM_SD"][0] < 0.15


def test_a_layer_takes_the_zone_that_holds_most_of_it():
    salty = profile(X, TOPS, model=SAND.with_values(RW=0.1))
    sites = [
        with_curve(
            site,
            "RD",
            lambda values, top=top, other=other: np.where(other.well.depth >= top, other.well["RD"].values, values),
        )
        for site, other, top in zip(SITES, salty, TOPS[:, 1], strict=True)
    ]
    assert run(sites, replace(SAND, zones=(Zone(13.0, {"RW": 0.1}),))).misfit < 1.03
    assert warned(run(sites), "the model does not fit layer 3")


def test_a_model_is_estimated_from_all_wells():
    sites = [
        replace(
            site,
            well=replace(
                site.well,
                curves=[replace(c, mnemonic="MYSTERY") if c.mnemonic == "DEN" else c for c in site.well.curves],
            ),
        )
        for site in SITES
    ]
    model = estimate_field_model(sites, values={"RW": 0.5}, curves={"DEN": "MYSTERY"})
    result = run(sites, model)
    assert result.depths == pytest.approx(TOPS, abs=0.1)
    assert result.fits[0].logs["DEN"].curve == "MYSTERY"
    assert result.layers["POR"][1] == pytest.approx(0.28, abs=0.04)


def test_a_sound_field_has_no_warning():
    result = run()
    assert not result.warnings
    assert set(result.error_factors.values()) == {1}


def test_a_miscalibrated_well_stands_out_and_widens_the_errors():
    result = run([with_curve(site, "GR", lambda values: 1.2 * values) if site.name == "W4" else site for site in SITES])
    assert [fit.stands_out for fit in result.fits] == [False, False, False, True, False, False]
    assert warned(result, "W4 does not fit")
    assert warned(result, "GR departs most")
    assert result.depths == pytest.approx(TOPS, abs=0.1)
    assert (np.abs(result.layers["VSH"] - ROCKS["VSH"]) < 3 * result.layers["VSH_SD"]).all()


def test_a_wrong_elevation_is_named_and_spares_the_other_wells():
    result = run([replace(site, elevation=2.0) if site.name == "W3" else site for site in SITES])
    assert np.delete(result.depths - TOPS, 2, axis=0) == pytest.approx(0, abs=0.1)
    assert result.picks[2] == pytest.approx(TOPS[2], abs=0.1)
    assert warned(result, "most in W3")
    assert result.boundaries[0].scatter > 0.5


def test_a_noisy_log_loses_weight():
    random = np.random.default_rng(0)
    sites = [with_curve(site, "RD", lambda values: values * random.lognormal(0, 1, values.size)) for site in SITES]
    result = run(sites)
    assert result.error_factors["RD"] == pytest.approx(20, rel=0.1)
    assert result.depths == pytest.approx(TOPS, abs=0.1)
    assert run(sites, rescale=False).error_factors["RD"] == 1


@pytest.mark.parametrize("seed", range(4))
def test_a_layer_too_many_is_flagged(seed):
    result = run(profile(X, TOPS, seed), layers=4)
    assert (result.status == "unresolved").any(axis=0).sum() == 1
    assert warned(result, "fewer layers")


def test_uniform_rock_has_no_boundary():
    with pytest.raises(MethodError, match="no boundary"):
        run(profile(X, TOPS + 100), layers=2)


def test_a_saturation_without_a_resistivity_is_left_blank():
    result = run([replace(site, well=replace(site.well, curves=site.well.curves[:5])) for site in SITES])
    assert np.isnan([result.layers[name] for name in ("SW", "SW_SD", "SCHM")]).all()
    assert warned(result, "not resolved")


@pytest.mark.parametrize(
    ("places", "degree", "highest"),
    [
        ([(0, None), (1, None), (2, None)], 3, 2),
        ([(0, None), (1, None), (1, None), (0, None)], 2, 1),
        ([(0, 0), (1, 0), (0, 1), (1, 1), (2, 3)], 2, 1),
        ([(np.cos(angle), np.sin(angle)) for angle in range(6)], 2, 1),
        ([(5, None)], 1, 0),
    ],
)
def test_a_degree_that_the_wells_cannot_determine(places, degree, highest):
    sites = [replace(site, x=x, y=y) for site, (x, y) in zip(SITES, places, strict=False)]
    with pytest.raises(InputError, match=f"highest degree that they can determine is {highest}$"):
        run(sites, degree=degree)
    assert run(sites, degree=highest).boundaries[0].degree == highest


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"layers": 1}, "from 2 to 100"),
        ({"layers": 2.5}, "whole number"),
        ({"degree": -1}, "0 or more"),
        ({"degree": [1, 1, 1]}, "one for each boundary"),
        ({"contacts": [3]}, "from 1 to 2"),
        ({"basis": "fourier"}, "unknown basis"),
        ({"optimiser": "genetic"}, "unknown optimiser"),
        ({"iterations": 5}, "apply to annealing"),
        ({"optimiser": "annealing", "regularisation": -1}, "0 or more"),
        ({"tops": TOPS[:3]}, "a row a well"),
        ({"tops": TOPS[:, ::-1]}, "W1, boundary 2"),
        ({"start": TOPS + 1000}, "within its well"),
        ({"parameters": {"POR": [0.1, 28, 0.1]}}, "POR of layer 2"),
        ({"parameters": {"POR": [0.5] * 3, "VSH": [0.6] * 3}}, "add up to 1.1"),
        ({"parameters": {"VSD": [0.5] * 3}}, "follows from"),
        ({"parameters": {"PHI": [0.1] * 3}}, "unknown parameter"),
        ({"lateral": {"VSD": 1}}, "unknown free parameter"),
        ({"lateral": {"POR": 6}}, "determine is 5"),
        ({"sites": []}, "list of sites"),
        ({"sites": [replace(SITES[0], y=1.0), *SITES[1:]]}, "W2 has no Y"),
        ({"sites": [*SITES, Site(Well([1.0, 2], [Curve("CALI", [8, 8])]), 7, name="dry")]}, "^dry: none of"),
        ({"model": replace(SAND, bases=(Basis("legendre", 1),))}, "does not vary with depth"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(InputError, match=words):
        run(**options)


def test_a_site_needs_numbers():
    with pytest.raises(InputError, match="ELEVATION of A"):
        Site(SITES[0].well, 0, elevation=np.nan, name="A")
