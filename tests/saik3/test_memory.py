"""Block 14, and the machine under the whole program."""

import numpy as np
import pytest

from emulator import MachineStop, Stop
from saik3 import run, synthetic_well
from saik3._runtime.layout import Grid, samples_in
from saik3.segments import printing
from tapes import MethodError
from tests.saik3.wells import ROCK, WELL, changed, same_curves

ORDER = [f"{state} {log}" for state in ("raw", "corrected") for log in ("resistivity", "gamma", "neutron", "caliper")]


@pytest.mark.parametrize(("read", "step", "samples"), [(2986, 0.25, 2986), (2987, 0.5, 1494), (12001, 1.25, 2401)])
def test_the_step_grows_when_the_drum_is_full(read, step, samples):
    result = run(synthetic_well(samples=read), {"step": 0.25, "classes": 1})
    assert (result.step, result.samples) == (step, samples)
    assert result.variants[0].well.depth == pytest.approx(1000 + step * np.arange(samples))
    announced = [warning for warning in result.warnings if "step enlarged" in warning]
    assert ["at most 746.25 m" in warning for warning in announced] == [True] * (step != 0.25)
    vectors = [(region.name, region.address, region.words) for region in result._machine.drum.map[:12]]
    names = [*ORDER, "KpR", "Ci", "KpN", "Krg"]
    assert vectors == [(name, 2 * samples * place, 2 * samples) for place, name in enumerate(names)]


def decoded(words):
    high, low = (words[place::2].astype(np.int64) for place in (0, 1))
    mantissa, exponent = ((high ^ 2**23) - 2**23) * 2**14 + (low >> 10), ((low & 1023) ^ 512) - 512
    return mantissa * 2.0 ** (exponent - 37)


def test_the_logs_and_the_results_are_words_on_the_drum():
    result = run(WELL, {"rw": ROCK.rw})
    words, length = result._machine.drum.words, 2 * result.samples
    assert words.max() < 2**24
    assert decoded(words[length : 2 * length]) == pytest.approx(WELL["GR"].values, rel=2.0**-37)
    assert np.array_equal(decoded(words[10 * length : 11 * length]), result.variants[0].well["KPN"].values)


@pytest.mark.parametrize("samples", [1200, 2986])
def test_both_profiles_give_identical_results(samples):
    well = synthetic_well(samples=samples)
    large, small = (run(well, {"rw": 0.05}, keys=[15, 16, 19], profile=profile) for profile in ("paper", "16k"))
    assert same_curves(large.variants[0].well, small.variants[0].well)
    assert large.punched == small.punched
    assert small.peak_core_words <= 16 * 1024 < large.peak_core_words
    assert small.drum_transfers > 5 * large.drum_transfers
    assert small.seconds_in_1975 > large.seconds_in_1975


def test_a_reading_beyond_the_real_stops_the_machine():
    with pytest.raises(MachineStop) as stop:
        run(changed(GR=WELL["GR"].values * 1e200))
    assert stop.value.reason is Stop.OVERFLOW


@pytest.mark.parametrize(
    ("enlargement", "step", "resampling"),
    [("multiple", 1.25, "1 IN 5 KEPT"), ("double", 2, "1 IN 8 KEPT"), ("least", 1.005, "DEGREE 5")],
)
def test_each_reading_of_the_enlargement_and_what_the_listing_says_of_it(enlargement, step, resampling):
    well = synthetic_well(samples=12001)
    result = run(well, {"enlargement": enlargement, "classes": 1, "max_shift": 0})
    assert result.step == step
    assert result.listing.count(resampling) == 3
    kept = well["GR"].values[:: round(step / 0.25)][: result.samples]
    assert np.allclose(result.variants[0].logs["GR"].values, kept, rtol=1e-10) == (enlargement != "least")


@pytest.mark.parametrize("enlargement", ["multiple", "double", "least"])
def test_an_enlarged_step_fits_and_the_next_smaller_does_not(enlargement):
    rng = np.random.default_rng(0)
    for step, length in zip(rng.choice([0.1, 0.1524, 0.5], 300), rng.uniform(1500, 9000, 300).round(1), strict=True):
        grid = Grid.fitting(0, length, step, 70 * 1024, enlargement)
        smaller = {"multiple": grid.step - step, "double": grid.step / 2, "least": grid.step * 0.9989}[enlargement]
        assert grid.samples <= 2986 < samples_in(length, smaller)


@pytest.mark.parametrize("profile", ["paper", "16k"])
@pytest.mark.parametrize("change", [{"m": 2}, {"max_shift": 0}])
def test_each_variant_starts_from_the_drum(monkeypatch, profile, change):
    """Wiping the drum's data after the first variant leaves nothing in core to run the second on."""
    heading = printing.variant_heading

    def wiping(job, number, *others):
        if number == 2:
            job.machine.drum.words[: 70 * 1024] = 0
        heading(job, number, *others)

    monkeypatch.setattr(printing, "variant_heading", wiping)
    with pytest.raises(MethodError, match="hardly varies"):
        run(WELL, variants=[{}, change], profile=profile)
