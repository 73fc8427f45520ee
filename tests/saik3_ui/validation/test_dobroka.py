import json
from collections import Counter

import numpy as np
import pytest

from algol_ports.inversion._model import forward
from algol_ports.inversion._synthetic.cases import CASES
from saik3_ui._validation import dobroka
from saik3_ui._validation.dobroka import judging, polynomials, texture
from saik3_ui._validation.dobroka.judging import Gap, correlation, distance, exact, standard_error

SP, GR, K, U, TH, PORN, DEN, PE, AT = range(9)
FILTRATE, HYDROCARBON, SHALE, SAND = range(4)


@pytest.fixture(scope="module")
def figures():
    return dobroka.figures()


def test_all_that_should_agree_does(figures):
    assert [figure for figure in figures if figure.fails] == []
    agreeing = Counter(figure.place for figure in figures if figure.status == "agrees")
    whole = {"I table 5": 47, "I table 15": 40, "I table 16": 24, "I table 18": 24, "II table 5": 24}
    assert {place: agreeing[place] for place in whole} == whole
    assert agreeing.total() >= 290


def test_each_figure_is_counted_once(figures):
    assert len({(figure.place, figure.quantity) for figure in figures}) == len(figures)


def test_no_tolerance_is_too_wide_to_tell(figures):
    for figure in figures:
        if "corr(" in figure.quantity and figure.tolerance:
            assert figure.tolerance < 0.1
        if figure.quantity.endswith("standard error"):
            assert figure.tolerance < 0.25 * figure.published


def test_the_report_cuts_its_digits_off(figures):
    """The ground for allowing a whole last digit: without noise, our values lie beyond the print, not around it."""
    noise_free = [figure for figure in figures if figure.place in ("I table 15", "I table 18")]
    assert sum(abs(figure.computed) >= abs(figure.published) for figure in noise_free) >= len(noise_free) - 2


def test_only_the_step_found_gives_table_6():
    published = np.array(polynomials.CORRELATIONS[3].replace("*", "").split(), dtype=float)
    worst = {
        step: np.abs(
            polynomials.differenced_correlations(CASES["I-1.4"].model, step)[np.triu_indices(16, 1)] - published
        )
        for step in (1e-7, 5e-4, 1e-3, 2e-3)
    }
    assert [step for step, gaps in worst.items() if gaps.max() < 0.05] == [1e-3]


def break_end_points(monkeypatch, change):
    sound = forward._tables

    def broken(model, constants):
        rows, scalars = sound(model, constants)
        change(rows, scalars, constants)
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
    monkeypatch.setattr(judging, "RUNS", 2)

    def failures():
        return sum(figure.fails for figure in texture.recompute() if figure.place in ("I table 15", "I table 18"))

    assert failures() == 0
    break_end_points(monkeypatch, change)
    assert failures() >= 3


def test_a_wrong_response_equation_fails_the_command(monkeypatch, command):
    """The kernel computes Simandoux's equation where the model asks for the Indonesian."""
    names = list(forward.RESISTIVITY_EQUATIONS)
    first, second = names.index("indonesia"), names.index("simandoux")
    names[first], names[second] = names[second], names[first]
    monkeypatch.setattr(forward, "RESISTIVITY_EQUATIONS", tuple(names))
    outcome = command("validate", "--source", "dobroka", "--json")
    assert outcome.status == 1
    failed = {figure["place"] for figure in json.loads(outcome.out)["figures"] if figure["failed"]}
    assert {"I table 5", "I table 6", "I table 15", "I table 16", "I table 18"} <= failed


def test_a_reason_excuses_only_so_much():
    gap = Gap("known", 0.1)
    assert [gap.explain(exact("", "", "1.00", value)).fails for value in (1.0, 1.09, 1.11, np.nan)] == [0, 0, 1, 1]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_cut_digit_allows_more_on_one_side(sign):
    values = (0.514, 0.516, 0.529, 0.531, -0.52)
    statuses = [correlation("", "", f"{sign * 0.52}", np.array([sign * value])).status for value in values]
    assert statuses == ["differs", "agrees", "agrees", "differs", "differs"]


def test_skewed_runs_do_not_excuse_everything():
    runs = np.exp(np.random.default_rng(0).normal(0, 0.5, 400))
    assert [distance("", "", text, runs).status for text in ("0.10", "0.30", "4.00", "6.00")] == [
        "differs",
        "agrees",
        "agrees",
        "differs",
    ]
    assert standard_error("", "", "1.20", [*np.linspace(0.97, 1.03, 39), 5]).status == "differs"
