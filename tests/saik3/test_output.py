"""Blocks 15 and 45 to 54: variants, keys, the punch, the plotter and the listing."""

import copy
import re
from dataclasses import replace

import numpy as np
import pytest

import saik3_ui
from saik3 import run, synthetic_well
from tapes import InputError
from tapes.paper import read_data_tape
from tests.results import MARKUP, check_shown
from tests.saik3.wells import ROCK, WELL, changed, same_curves, smooth_noise, tape

CONTROL = {"rw": ROCK.rw}


def test_variants_start_from_the_raw_logs_and_the_tape_is_read_once():
    well = changed(CALI=9 + np.abs(smooth_noise(1)), RT=np.roll(WELL["RT"].values, 2))
    changes = [{"gamma_borehole": 0.1, "m": 2.1}, {"max_shift": 0, "rw": 0.1}, {}]
    together = run(well, CONTROL, variants=changes)
    alone = [run(well, CONTROL | change) for change in changes]
    for variant, single in zip(together.variants, alone, strict=True):
        assert same_curves(variant.well, single.variants[0].well)
    assert not same_curves(together.variants[0].well, together.variants[2].well, 0.01)
    assert together._machine.counts["frames_read"] < 1.01 * alone[0]._machine.counts["frames_read"]


def test_a_tape_carries_its_control_data_and_the_caller_goes_before_it():
    carrying = replace(tape(), control={"rw": 0.07, "m": 1.9}, variants=({"alpha": 0.9}, {"alpha": 1.1}))
    rocks = [variant.classes["A"] for variant in run(carrying, {"m": 2.1}).variants]
    assert [(rock.rw, rock.m, rock.alpha) for rock in rocks] == [(0.07, 2.1, 0.9), (0.07, 2.1, 1.1)]
    with pytest.raises(InputError, match="variant cannot change"):
        run(WELL, variants=[{"step": 1}])


def test_key_15_prints_the_input():
    row = rf"1000.25 +{WELL['RT'].values[1]:.6g} +{WELL['GR'].values[1]:.6g}"
    assert re.search(row, run(WELL, keys=[15]).listing)
    assert not re.search(row, run(WELL).listing)


def test_key_16_punches_a_tape_that_gives_the_run_again():
    first = run(WELL, CONTROL | {"step": 0.4, "m": 1.9}, keys=[16])
    assert list(first.punched) == ["input"]
    assert same_curves(run(first.punched["input"]).variants[0].well, first.variants[0].well)


def test_key_19_punches_results_that_read_back():
    result = run(changed(GR=np.where(WELL.depth == 1010, np.nan, WELL["GR"].values)), CONTROL, keys=[19])
    punched, well = read_data_tape(result.punched["result"]), result.variants[0].well
    assert tuple(log.mnemonic for log in punched.logs) == well.mnemonics
    for log in punched.logs:
        assert log.intervals[0].values == pytest.approx(well[log.mnemonic].values, abs=5.1e-5, nan_ok=True)
    assert f"class A m {result.variants[0].classes['A'].m:.5g} fitted" in punched.remarks
    assert not run(WELL).punched


def test_key_20_waits_and_ends_the_iteration():
    well, control = synthetic_well(noise=0.03), CONTROL | {"epsilon": 1e-5, "refine": 1}
    free, held = run(well, control), run(well, control, keys=[20])
    assert not free.console
    assert held.console[:2] == ("KEY 20", "WAIT")
    assert "1+1+1" in held.listing
    assert "1+1+1" not in free.listing
    assert any("iteration ended before" in warning for warning in held.warnings)
    assert held.variants[0].classes["A"].m != free.variants[0].classes["A"].m
    released = run(well, control, keys=[20], operator=lambda message, keys: keys.discard(20))
    assert released.console == ("KEY 20", "WAIT")
    assert same_curves(released.variants[0].well, free.variants[0].well)


def test_a_key_that_means_nothing_is_refused():
    with pytest.raises(InputError, match="does not use key 18"):
        run(WELL, keys=[18])


def test_the_plotter_draws_the_results():
    result = run(WELL, CONTROL | {"plot": 1})
    neutron = result._machine.plotter.strokes[1]
    assert (neutron[:, 0] - 100) / 1600 == pytest.approx(result.variants[0].well["KPN"].values, abs=4e-4)
    assert np.ptp(neutron[:, 1]) == round(np.ptp(WELL.depth) * 20)


def test_the_listing_has_its_parts_on_headed_pages():
    result = run(WELL, CONTROL)
    pages = [page.splitlines() for page in result.listing.split("\f")]
    assert all(re.fullmatch(rf"SAIK-3 .* PAGE +{number}", page[0]) for number, page in enumerate(pages, 1))
    assert max(map(len, pages)) == 60
    assert max(len(line) for page in pages for line in page) <= 120
    parts = (
        "NOT AN ARCHIVAL",
        "CONTROL DATA",
        "MEMORY MAP",
        "UNIFICATION",
        "PARAMETERS OF",
        "KP*KRG",
        "CALCULATION TIME",
    )
    places = [result.listing.index(part) for part in parts]
    assert places == sorted(places)
    rows = re.findall(r"^ +(\d{4}\.\d\d) +(\d\.\d{3}) .* A  (.{41})", result.listing, re.MULTILINE)
    porosity = result.variants[0].well["KPN"].values
    assert np.array([row[:2] for row in rows], float) == pytest.approx(np.c_[WELL.depth, porosity], abs=5.1e-4)
    assert [row[2].index("N") for row in rows] == pytest.approx(np.minimum(porosity * 100, 40), abs=0.51)


def test_the_time_printed_is_that_of_the_work_done():
    plain, punching = run(WELL), run(WELL, keys=[19])
    hours, minutes, seconds = map(int, re.search(r"IN ALL \.+ (\d+) H (\d+) MIN (\d+) S", plain.listing).groups())
    assert 3600 * hours + 60 * minutes + seconds == round(plain.seconds_in_1975)
    extra = punching.seconds_in_1975 - plain.seconds_in_1975
    assert extra == pytest.approx(len(punching.punched["result"]) / 150, rel=0.02)


def traced(well, **options):
    """The blocks in order, and the drum transfers of the trace and of the whole run."""
    result = run(well, CONTROL | {"trace": 1, "classes": 1}, **options)
    part = result.listing[result.listing.index("TRACE OF THE BLOCKS") : result.listing.index("USE OF THE MACHINE")]
    rows = [list(map(int, line.split())) for line in part.splitlines() if re.fullmatch(r"[\d ]+", line)]
    return [block for row in rows for block in row[:-2]], sum(row[-2] for row in rows), result.drum_transfers


def test_the_trace_follows_the_flow_charts():
    washout = np.abs(smooth_noise(5)) * 1.5
    well = changed(CALI=8.5 + washout, NEUT=WELL["NEUT"].values - 150 * washout, RT=np.roll(WELL["RT"].values, 2))
    blocks, transfers, in_all = traced(well, keys=[15, 16, 17, 19])
    firsts = [blocks.index(block) for block in (1, 2, 3, 5, 8, *range(9, 21), 23, 30, 31, 42, *range(44, 55))]
    assert firsts == sorted(firsts)
    assert 30 in blocks[blocks.index(42) : blocks.index(44)]  # the diameter is tested under later restrictions too
    assert in_all - 3 <= transfers <= in_all
    assert "TRACE OF" not in run(WELL).listing


def test_the_logs_are_corrected_again_only_for_a_variant_that_needs_it():
    blocks, *_ = traced(WELL, variants=[{}, {"m": 2}, {"max_shift": 0}])
    assert [block for block in blocks if block in (9, 15, 52)] == [9, 15, 52, 52, 9, 52]


def test_a_result_shows_itself():
    result = run(replace(WELL, name=MARKUP), variants=[{}, CONTROL])
    for shown in (result, result.variants[0], result.variants[0].classes["A"]):
        check_shown(shown)
    assert [variant.grade for variant in result.variants] == [result.grade, "good"] == ["fair", "good"]
    assert copy.deepcopy(result).grade.reason == result.grade.reason != ""
    assert saik3_ui.listing(result) == result.listing
    assert "grade good" in saik3_ui.plot(result, "chart-2").get_suptitle()


@pytest.mark.parametrize(
    "arguments",
    [{"source": "well.las"}, {"control": ["rw"]}, {"variants": {"rw": 1}}, {"keys": 15}, {"calibrate": "core.csv"}],
)
def test_a_wrong_type_is_named(arguments):
    with pytest.raises(InputError, match=r"must be|are a pair"):
        run(**{"source": WELL} | arguments)
