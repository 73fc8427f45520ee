from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from algol_ports.inversion._model import forward
from algol_ports.inversion.field import synthesize_field
from saik3_ui._validation.differences import KNOWN, explained
from saik3_ui._validation.dobroka import field_wells, fields, polynomials, readings, texture
from saik3_ui._validation.dobroka.judging import carried, distance, estimate, numbers, printed
from saik3_ui._validation.figure import RESULT
from saik3_ui._validation.gather import gather

SP, GR, PORN, DEN, AT = map(list(forward.LOGS).index, ("SP", "GR", "PORN", "DEN", "AT"))
FILTRATE, HYDROCARBON, SHALE, SAND = range(4)


@pytest.fixture(scope="module")
def figures():
    return gather(["dobroka"])


def agreeing(figures):
    return sum(figure.status == "agrees" for figure in figures)


def test_all_that_should_agree_does(figures):
    assert [figure for figure in figures if figure.fails] == []
    sharp = Counter(f.place for f in figures if f.kind == RESULT and f.status == "agrees" and not f.weakness)
    assert sharp == {
        "I table 5": 29,
        "I table 6": 151,
        "I table 15": 40,
        "I table 16": 24,
        "I table 18": 24,
        "I section 3.2": 1,
    }


def test_each_figure_is_counted_once(figures):
    assert len({(figure.place, figure.quantity) for figure in figures}) == len(figures)


def test_each_pin_belongs_to_a_figure_that_differs(figures):
    differing = {(figure.source, figure.place, figure.quantity) for figure in figures if figure.status == "differs"}
    assert differing == {key for key in KNOWN if key[0] == "Dobróka"}


def test_the_report_cuts_its_digits_off(figures):
    """The ground for allowing a whole last digit: without noise, our values lie beyond the print, not around it."""
    noise_free = [figure for figure in figures if figure.place in ("I table 15", "I table 18")]
    assert sum(abs(figure.computed) >= abs(figure.published) for figure in noise_free) >= len(noise_free) - 2


def test_only_the_step_found_gives_table_6():
    counts = {step: agreeing(polynomials.errors_and_correlations(step)) for step in (1e-7, 5e-4, 1e-3, 2e-3)}
    assert counts.pop(1e-3) == 180
    assert max(counts.values()) < 130


def test_the_errors_of_sw_in_table_8_are_archies():
    def ratios(equation):
        return [own.computed / own.published for own in field_wells.table_8(equation) if "SW, st" in own.quantity]

    assert ratios("archie") == pytest.approx([1, 1, 1], abs=0.06)
    assert ratios("indonesia")[0] < 0.35


def test_the_errors_of_the_shale_favour_the_saraband_equation_as_printed():
    made = synthesize_field("anticline")
    textbook = made.model.with_values(SPSD=-42, SPSH=0)

    def worst(model):
        errors = np.diag(fields.spreads(made, model, fields.SOUGHT, fields.TABLE_11)[1][0])
        return np.exp(np.abs(np.log(errors / numbers(fields.TABLE_11_ERRORS[1]))).max())

    assert worst(made.model) < 1.25
    assert min(worst(textbook), worst(replace(textbook, sp="linear"))) > 2


def break_end_points(monkeypatch, change):
    sound = forward._tables

    def broken(model, zones):
        rows, scalars = sound(model, zones)
        for zone in zip(rows, scalars, zones, strict=True):
            change(*zone)
        return rows, scalars

    monkeypatch.setattr(forward, "_tables", broken)


def gamma_by_volume_instead_of_mass(rows, scalars, constants):
    rows[GR][SHALE:] = [constants[name] * 2.5 for name in ("GRSH", "GRSD")]


def sp_from_the_wrong_line(rows, scalars, constants):
    rows[SP][SHALE] *= 0.9


def neutron_blind_to_the_matrix(rows, scalars, constants):
    rows[PORN][SAND] = 0.0


def density_blind_to_hydrocarbon(rows, scalars, constants):
    rows[DEN][HYDROCARBON] = 0.0


def sonic_takes_shale_for_sand(rows, scalars, constants):
    rows[AT][SHALE] = rows[AT][SAND]


def deep_resistivity_in_filtrate(rows, scalars, constants):
    scalars[4] = constants["RMF"]


def shallow_resistivity_in_water(rows, scalars, constants):
    scalars[3] = constants["RW"]


@pytest.mark.parametrize(
    "change",
    [
        gamma_by_volume_instead_of_mass,
        sp_from_the_wrong_line,
        neutron_blind_to_the_matrix,
        density_blind_to_hydrocarbon,
        sonic_takes_shale_for_sand,
        deep_resistivity_in_filtrate,
        shallow_resistivity_in_water,
    ],
)
def test_a_fault_in_any_of_the_seven_equations_shows(monkeypatch, change):
    monkeypatch.setattr(readings, "RUNS", 2)

    def failures():
        return sum(figure.fails for figure in texture.recompute() if figure.place in ("I table 15", "I table 18"))

    assert failures() == 0
    break_end_points(monkeypatch, change)
    assert failures() >= 3


def test_a_wrong_resistivity_equation_fails_every_table_of_errors(monkeypatch):
    """The kernel computes Simandoux's equation where the model asks for the Indonesian."""
    monkeypatch.setattr(forward, "RESISTIVITY_EQUATIONS", ("simandoux", "indonesia", "archie"))
    monkeypatch.setattr(readings, "RUNS", 2)
    monkeypatch.setattr(fields, "RUNS", 2)
    rows = [*polynomials.errors_and_correlations(), *texture.recompute(), *fields.recompute()]
    failed = {figure.place for figure in map(explained, rows) if figure.fails and figure.kind == RESULT}
    assert {"I table 5", "I table 6", "I table 15", "I table 18", "II table 11", "II table 14"} <= failed


@pytest.mark.parametrize("sign", [1, -1])
def test_a_cut_digit_allows_more_on_one_side(sign):
    values = (0.514, 0.516, 0.529, 0.531, -0.52)
    statuses = [printed(RESULT, "", "", f"{sign * 0.52}", sign * value).status for value in values]
    assert statuses == ["differs", "agrees", "agrees", "differs", "differs"]


def test_the_rounding_of_printed_inputs_is_carried_through():
    assert carried(lambda x: 2 * x[0] - x[1], "1.0", "0.25") == pytest.approx((1.75, 0.105))


def test_an_estimate_may_be_three_standard_errors_off():
    statuses = [estimate("", "", text, [1, 1], [0.01, 0.01]).status for text in ("0.971", "0.968", "1.032")]
    assert statuses == ["agrees", "differs", "differs"]


def test_skewed_runs_do_not_excuse_everything_and_their_agreement_is_weak():
    runs = np.exp(np.random.default_rng(0).normal(0, 0.5, 400))
    judged = [distance(RESULT, "", "", text, runs) for text in ("0.10", "0.30", "4.00", "6.00")]
    assert [figure.status for figure in judged] == ["differs", "agrees", "agrees", "differs"]
    assert [bool(figure.weakness) for figure in judged] == [False, True, True, False]
