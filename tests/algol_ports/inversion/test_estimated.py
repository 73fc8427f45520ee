"""Models that are estimated from the logs: on synthetic wells, against core, and against labelled lithology."""

from dataclasses import replace

import numpy as np
import pytest

from algol_ports.inversion import Zone, estimate_model, format_model, invert, parse_model, preset, synthesize
from algol_ports.inversion._model.presets import beds
from tapes import Curve, InputError, MethodError, Well, read_well
from tapes._files.table.reader import read_table

SHALE, WET, SILT, PAY = (8, 0, 1, 1), (8, 0.25, 1, 0), (6, 0.15, 1, 0.4), (8, 0.28, 0.25, 0.03)
SAND = preset("shaly-sand").with_values(SWEXP=0.2, RW=0.08, RMF=0.3)


def made_of(*rows, model=SAND, **options):
    return synthesize(replace(model, beds=beds("POR SW VSH", *rows)), noise=0.01, **options)


def error(result, made, name, where=slice(None)):
    return np.nanmean(np.abs(result.well[name].values - made.truth[name].values)[where])


def test_end_points_and_water_are_read_off_the_logs():
    made = made_of(SHALE, PAY, SILT, WET, SHALE)
    model = estimate_model(made.well)
    for name in ("GRSD", "GRSH", "DESH", "PORNSH", "ATSH", "RSH", "RW", "RMF"):
        assert model.constants[name] == pytest.approx(SAND.constants[name], rel=0.1), name
        assert model.origins[name] == "estimated from the logs"
    result = invert(made.well, model)
    assert result.layers["TOP"].tolist() == made.tops.tolist()
    assert error(result, made, "POR") < 0.01
    assert error(result, made, "SW", made.truth["POR"].values > 0) < 0.04
    assert [warning[:4] for warning in result.warnings[:2]] == ["RW =", "RMF "]
    assert parse_model(format_model(model)) == model


def test_pay_is_found_in_an_interval_whose_only_water_is_in_shaly_rock():
    made = made_of(SHALE, PAY, SILT, SHALE)
    assert invert(made.well, estimate_model(made.well)).layers["SW"][1] == pytest.approx(0.25, abs=0.05)


def test_given_values_hold_in_every_zone_and_need_no_warning():
    well = made_of(*[SHALE, PAY, SILT, WET] * 16, step=0.5).well
    model = estimate_model(well, values={"RW": 0.07, "RMF": 0.3, "GRSH": 90})
    assert model.zones
    assert {(own["RW"], own["GRSH"]) for own in map(model.constants_in, range(len(model.zones) + 1))} == {(0.07, 90)}
    assert not any("RW" in warning for warning in invert(well, model).warnings)


def test_a_change_of_shale_begins_a_zone():
    deeper = replace(SAND, zones=(Zone(210, {"DESH": 2.6, "PORNSH": 0.27, "ATSH": 270, "GRSH": 140}),))
    made = made_of(*[SHALE, PAY, SILT, WET] * 14, model=deeper, step=0.5)
    model = estimate_model(made.well)
    assert [zone.top for zone in model.zones] == pytest.approx([210], abs=10)
    assert (model.constants["GRSH"], model.constants_in(1)["GRSH"]) == pytest.approx((100, 140), rel=0.05)
    assert error(invert(made.well, model), made, "POR") < 0.01


def test_gas_gets_a_zone_and_oil_does_not():
    rows = SHALE, (8, 0.3, 0.1, 0), SHALE, WET
    assert not estimate_model(made_of(*rows).well).zones
    made = made_of(*rows, model=SAND.with_values(DECH=0.15))
    model = estimate_model(made.well)
    assert [zone.top for zone in model.zones] == pytest.approx([8, 16], abs=1.5)
    assert model.constants_in(1)["DECH"] <= 0.2
    assert error(invert(made.well, model), made, "POR") < 0.015


def test_limestone_is_told_from_sand():
    made = synthesize(preset("carbonate"), noise=0.01)
    model = estimate_model(made.well)
    assert model.minerals[0] == "LM"
    assert error(invert(made.well, model), made, "POR") < 0.015
    assert estimate_model(made.well, minerals=["DO", "LM"]).volumes == ("VSH", "VDO", "VLM")


def test_the_unit_of_depth_does_not_matter():
    well = made_of(*[SHALE, PAY, SILT, WET] * 16, step=0.5).well
    feet = replace(well, depth=well.depth / 0.3048, depth_unit="ft")
    first, second = (invert(own, estimate_model(own)).well["POR"].values for own in (well, feet))
    assert first == pytest.approx(second, abs=1e-4)


@pytest.mark.parametrize(
    ("logs", "words"),
    [
        ("DEN GR RD", "without both neutron and density"),
        ("AT SP RD", "without both neutron and density"),
        ("DEN PORN GR", "no resistivity log"),
        ("DEN RD", "free of shale"),
    ],
)
def test_fewer_logs_serve_and_the_assumption_is_named(logs, words):
    made = made_of(SHALE, PAY, SILT, WET)
    well = replace(made.well, curves=[made.well[log] for log in logs.split()])
    result = invert(well, estimate_model(well))
    assert result.well["POR"].values[-1] == pytest.approx(0.25, abs=0.02)
    assert any(words in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("rows", "step", "words"), [((SHALE, WET), 1, "only 16 depths"), ((WET, WET), 0.1, "gamma ray hardly varies")]
)
def test_end_points_from_too_little_rock_are_doubted(rows, step, words):
    scant, ample = made_of(*rows, step=step).well, made_of(SHALE, WET).well
    assert any(words in warning for warning in invert(scant, estimate_model(scant)).warnings)
    assert not any("end points" in warning for warning in invert(ample, estimate_model(ample)).warnings)


def test_only_a_main_log_that_is_ambiguous_needs_its_curve_named():
    well = made_of(SHALE, WET).well
    caliper = Curve("CALI", np.full(well.depth.size, 8.5), "in")
    twins = [
        replace(curve, mnemonic=f"{curve.mnemonic}:{run}", values=curve.values + (2 - run) / 5)
        for curve in (well["SP"], well["DEN"], caliper)
        for run in (1, 2)
    ]
    well = replace(well, curves=[*twins, well["GR"], well["PORN"], well["RD"]])
    with pytest.raises(InputError, match=r"DEN:1, DEN:2.*curves=..DEN.: NAME"):
        estimate_model(well)
    assert invert(well, estimate_model(well, curves={"DEN": "DEN:2"})).logs["DEN"].curve == "DEN:2"


def test_what_cannot_be_estimated_is_refused():
    well = made_of(SHALE, WET).well
    with pytest.raises(MethodError, match="porosity needs"):
        estimate_model(well, logs=["GR", "RD"])
    for options, message in (
        ({"logs": ["DEN", "PE"]}, "no readings for PE"),
        ({"curves": {"DEN": "RHOZ"}}, "no curve RHOZ"),
        ({"values": {"RW": -1}}, "above zero"),
        ({"values": {"RWW": 1}}, "did you mean RW"),
        ({"minerals": ["QZ"]}, "choose from SD, LM, DO"),
    ):
        with pytest.raises(InputError, match=message):
            estimate_model(well, **options)


@pytest.mark.parametrize("interval", [(3820, 4080), (None, None)])
def test_volve_porosity_is_as_near_the_core_as_the_operators(wells, interval):
    well, core = read_well(wells / "volve-19a-logs.csv").between(*interval), read_table(wells / "volve-19a-core.csv")
    plugs = np.isfinite(core.numbers("CPOR"))
    porosity = invert(well, values={"RW": 0.021}).well["PORT"].values
    at_plugs = np.interp(core.numbers("DEPTH")[plugs], well.depth, porosity)
    assert np.mean(np.abs(100 * at_plugs - core.numbers("CPOR")[plugs])) <= (2.8 if interval[0] else 3.0)


@pytest.mark.parametrize("number", [7, 9, 10])
def test_troll_sandstones_come_out_clean_and_porous(wells, number):
    well = read_well(wells / f"troll-31_2-{number}.las").between(1450, None)
    result, lithology = invert(well, estimate_model(well)).well, well["FORCE_2020_LITHOFACIES_LITHOLOGY"].values
    assert np.nanmedian(result["VSH"].values[lithology == 30000]) < 0.2
    assert np.nanmedian(result["VSH"].values[lithology == 65000]) > 0.5
    assert 0.25 < np.nanmedian(result["POR"].values[lithology == 30000]) < 0.36


@pytest.mark.parametrize(("grain", "neutron", "mineral"), [(2.71, 0.0, "LM"), (2.65, -0.04, "SD")])
def test_radioactive_rock_between_tight_beds_is_named_by_its_grains(grain, neutron, mineral):
    porosity, gamma = (np.tile(np.repeat(own, [80, 20]), 4) for own in ([0.2, 0.01], [55.0, 80.0]))
    logs = ("GR", gamma, "API"), ("RHOB", grain - porosity * (grain - 1), "g/cm3"), ("NPHI", porosity + neutron, "v/v")
    well = Well(np.arange(400) * 0.15, [Curve(*own) for own in logs])
    assert estimate_model(well).minerals == (mineral,)


def in_two_runs(well, name, unit, gain=1.0, overlap=0):
    """The log's last third is a second run, with another gain."""
    rows, values, end = np.arange(len(well)), well[name].values, 2 * len(well) // 3
    runs = (name, rows < end, 1), (f"{name}_2", rows >= end - overlap, gain)
    curves = [Curve(own, np.where(logged, factor * values, np.nan), unit) for own, logged, factor in runs]
    return replace(well, curves=[*(own for own in well.curves if own.mnemonic != name), *curves])


@pytest.mark.parametrize(
    ("name", "unit", "gain", "overlap"), [("DEN", "g/cm3", 1, 0), ("PORN", "v/v", 1, 30), ("GR", "cps", 1.3, 90)]
)
def test_logging_runs_are_joined(name, unit, gain, overlap):
    well = made_of(SHALE, PAY, SILT, WET, SHALE, WET).well
    result = invert(in_two_runs(well, name, unit, gain, overlap))
    assert result.well[name].values == pytest.approx(well[name].values)
    assert [own for own in result.warnings if f"{name}_2" in own] == [
        f"{name} is continued by the logging run {name}_2" + ", scaled to it where they overlap" * (gain != 1)
    ]


def test_a_run_without_a_common_scale_is_left_out_and_named():
    well = in_two_runs(made_of(SHALE, PAY, SILT, WET, SHALE, WET).well, "GR", "cps", 7)
    result = invert(well)
    assert np.array_equal(result.well["GR"].values, well["GR"].values, equal_nan=True)
    assert any("other depths were logged as GR_2" in own for own in result.warnings)
