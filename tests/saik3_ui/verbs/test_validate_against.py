import json
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from saik3_ui._verbs.validate.comparison import compare
from tapes import Curve, Well, write_well

FRACTIONS = ("KPN", "KPR", "CI", "KRG")


def results_at(depth, unit="m"):
    """Smooth made-up results, known at any depth."""
    phase = (depth - 1000) / 3
    porosity, saturation = 0.2 + 0.1 * np.sin(phase), np.maximum(0.8 * np.sin(phase / 2), 0)
    values = (porosity, porosity * (1 - saturation), 0.4 + 0.3 * np.cos(phase), saturation, 1 + phase // 4 % 3)
    return Well(depth, tuple(map(Curve, (*FRACTIONS, "CLASS"), values, ["v/v"] * 4 + [""])), unit)


RUN = results_at(1000 + 0.25 * np.arange(201))


@pytest.fixture
def against(tmp_path, command):
    """Holds a table's text, or a file, against a run. Returns the outcome, with the JSON as `result`."""

    def hold(table, *options, run=RUN, json_form=True):
        (tmp_path / "run").mkdir(exist_ok=True)
        write_well(run, tmp_path / "run" / "result.las")
        if isinstance(table, str):
            (tmp_path / "typed.csv").write_text(table, encoding="utf-8")
            table = tmp_path / "typed.csv"
        outcome = command("validate", "--against", table, tmp_path / "run", *options, *["--json"] * json_form)
        if json_form and outcome.status < 2:
            outcome.result = json.loads(outcome.out, parse_constant=pytest.fail)
            outcome.curves = {curve["curve"]: curve for curve in outcome.result["curves"]}
        return outcome

    return hold


def typed(well, heading="DEPTH (m),KPN,KPR,CI,KRG,CLASS", scale=1, digits=".3f", depths=".2f", letters="ABC"):
    rows = zip(well.depth, *(curve.values for curve in well.curves), strict=True)
    lines = [
        ",".join([format(depth, depths), *(format(scale * v, digits) for v in values), letters[int(rock) - 1]])
        for depth, *values, rock in rows
    ]
    return "\n".join([heading, *lines]) + "\n"


def changed(well, name, rows, change):
    values = well[name].values.copy()
    values[rows] += change
    curves = tuple(Curve(name, values, c.unit) if c.mnemonic == name else c for c in well.curves)
    return Well(well.depth, curves, well.depth_unit)


@pytest.mark.parametrize(
    "style",
    [
        {},
        {"digits": ".2f", "letters": "123"},
        {"digits": ".3g", "letters": "abc"},
        {"scale": 100, "digits": ".1f", "heading": "Głębokość,KpN,KpR,Ci,Krg,Klasa"},
        {"scale": 100, "digits": ".0f", "heading": "DEPTH,KPN (%),KPR (%),CI (%),KRG (%),Класс", "letters": "АВС"},
    ],
)
def test_any_style_agrees_and_one_wrong_value_does_not(against, style):
    outcome = against(typed(RUN, **style))
    assert outcome.status == 0
    assert {name: curve["compared"] for name, curve in outcome.curves.items()} == dict.fromkeys(RUN.mnemonics, 201)

    outcome = against(typed(changed(RUN, "CI", 17, 0.012), **style))
    assert outcome.status == 1
    assert [(name, c["differing"]) for name, c in outcome.curves.items() if c["status"] != "agrees"] == [("CI", 1)]
    assert outcome.curves["CI"]["worst"][0]["depth"] == 1004.25
    assert "differs from these results in CI" in outcome.err


@given(st.integers(2, 5), st.integers(0, 200), st.sampled_from(FRACTIONS), st.sampled_from([-1, 1]))
def test_the_tolerance_is_the_print_precision(decimals, row, name, sign):
    printed = Well(RUN.depth, tuple(Curve(c.mnemonic, c.values.round(decimals)) for c in RUN.curves))
    assert compare(printed, RUN, named={}).passed
    assert not compare(changed(printed, name, row, 2 * sign * 10.0**-decimals), RUN, named={}).passed


@pytest.mark.parametrize("suffix", [".ptp", ".las", ".csv"])
def test_written_formats(against, tmp_path, suffix):
    write_well(RUN, tmp_path / f"archive{suffix}")
    assert against(tmp_path / f"archive{suffix}").status == 0
    assert against(tmp_path / f"archive{suffix}", run=changed(RUN, "CLASS", 3, 1)).curves["CLASS"]["differing"] == 1


def test_other_depths_and_another_unit(against):
    feet = 3290 + 2.0 * np.arange(100)
    other = Well(feet, results_at(feet * 0.3048).curves, "ft")
    heading = "DEPTH (ft),KPN,KPR,CI,KRG,CLASS"
    outcome = against(typed(other, heading))
    assert outcome.status == 0
    assert outcome.result["depths"] == {"on_sample": 0, "between_samples": 78, "outside": 22}
    assert "22 of the results' 100 depths lie outside" in outcome.err
    assert against(typed(Well(feet + 2, other.curves), heading)).status == 1


def test_rounded_depths_are_the_runs_own_samples(against):
    run = results_at(1000.004 + 0.1524 * np.arange(200))
    assert against(typed(run), run=run).result["depths"] == {"on_sample": 200, "between_samples": 0, "outside": 0}
    assert against(typed(Well(run.depth + 0.1524, run.curves)), run=run).status == 1


def test_depths_without_a_unit_are_in_the_runs(against):
    outcome = against(typed(RUN, "DEPTH,KPN,KPR,CI,KRG,CLASS"), run=results_at(RUN.depth, "ft"))
    assert outcome.status == 0
    assert outcome.result["warnings"] == ["the results' depths have no unit; taken as the run's, ft (--depth-unit)"]


def test_percent_is_told_by_size_with_a_warning_and_a_slip_does_not_mislead(against):
    assert "taken as percent: KPN, KPR, CI, KRG" in against(typed(RUN, scale=100, digits=".1f")).err
    curve = against(typed(changed(RUN, "KPN", 9, 25))).curves["KPN"]
    assert (curve["scale"], curve["differing"]) == ("fraction", 1)


def test_round_numbers_earn_no_wide_tolerance(against):
    table = "DEPTH,KRG\n" + "".join(f"{depth},0.000\n" for depth in (1000.25, 1000.5, 1000.75, 1001, 1001.25))
    assert against(table).curves["KRG"]["differing"] == 5


def test_statistics_and_a_wider_tolerance(against):
    table = typed(changed(RUN, "KPN", slice(None), 0.02), digits=".5f")
    curve = against(table).curves["KPN"]
    assert [curve[key] for key in ("mean", "rms", "largest")] == pytest.approx([0.02] * 3, abs=1e-5)
    assert (curve["differing"], len(curve["worst"])) == (201, 10)
    assert [against(table, "--tolerance", allowed).status for allowed in (0.019, 0.02)] == [1, 0]


def test_blanks(against):
    holed = changed(RUN, "KPR", slice(5), np.nan)
    outcome = against(typed(holed))
    assert (outcome.status, outcome.curves["KPR"]["compared"]) == (0, 196)
    outcome = against(typed(RUN), run=holed)
    assert (outcome.status, outcome.curves["KPR"]["blank_in_run"]) == (1, 5)


def test_the_product_and_columns_named_by_the_user(against):
    product = RUN["KPN"].values * RUN["KRG"].values
    rows = zip(RUN.depth, RUN["KPN"].values, product, strict=True)
    table = "DEPTH (m);PHI;Kp*Krg\n" + "".join(f"{z};{a:.3f};{b:.3f}\n".replace(".", ",") for z, a, b in rows)
    outcome = against(table)
    assert (outcome.status, list(outcome.curves)) == (0, ["KP*KRG"])
    assert "not compared: PHI" in outcome.err
    assert against(table, "--curve", "kpn=phi").curves["KPN"]["status"] == "agrees"
    assert against(table, "--curve", "kpr=phi").curves["KPR"]["status"] == "differs"


def test_the_report_shows_where(against):
    outcome = against(typed(changed(RUN, "CLASS", 0, 2)), json_form=False)
    lines = [" ".join(line.split()) for line in outcome.out.splitlines()]
    assert {"WHERE CLASS DIFFERS", "1000 C A", "CLASS CLASS CLASS 201 1 0 DIFFERS"} <= set(lines)
    assert lines[-1] == "*** THE RUN DIFFERS FROM THESE RESULTS IN CLASS."


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ("DEPTH,GR\n1001,50\n", (), "no column of the results is named"),
        ("DEPTH,KPN\n5001,0.2\n", (), "no value within the run (1000 to 1050 m)"),
        ("DEPTH,KPN,Kp_N\n1001,0.2,0.2\n", (), "may each be KPN"),
        ("DEPTH,KPN\n1001,0.2\n", ("--curve", "PHI=KPN"), "CURVE=COLUMN"),
        ("DEPTH,KPN\n1001,0.2\n", ("--curve", "CI=VSH"), "no curve VSH"),
        ("DEPTH,KPN\n1001,0.2\n", ("--tolerance", "2"), "0.02 for 2 p.u."),
    ],
)
def test_bad_input(against, table, options, message):
    outcome = against(table, *options)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


def test_bad_usage(command, tmp_path):
    other = tmp_path / "other.csv"
    other.write_text("DEPTH,KPN\n1001,0.2\n")
    for words, message in (
        (("--against", other, tmp_path), "has no result.las"),
        (("--against", tmp_path, other), "the file of results first"),
        (("--against", other, other), "the run has no curve KPR"),
        (("--tolerance", "0.1"), "only with --against"),
    ):
        outcome = command("validate", *words)
        assert outcome.status == 2
        assert message in outcome.err


def test_a_real_run_against_its_own_tape_and_listing(command, tmp_path):
    assert command("demo", "--out", tmp_path / "demo", "--no-chart").status == 0
    for name, options in (("same", ("--key", 19)), ("other", ("--given", "m=2.4"))):
        run = command("run", tmp_path / "demo" / "example.ptp", "--out", tmp_path / name, "--no-chart", *options)
        assert run.status == 0
    listing = (tmp_path / "same" / "listing.txt").read_text(encoding="utf-8")
    rows = re.findall(r"^ *(\d+\.\d+(?: +-?\d\.\d+){5} +[ABC]) ", listing, re.MULTILINE)
    assert len(rows) > 100
    (tmp_path / "typed.txt").write_text("\n".join(["DEPTH KPN KPR CI KRG KP*KRG CLASS", *rows]))
    for archive in (tmp_path / "same" / "result.ptp", tmp_path / "typed.txt"):
        statuses = [command("validate", "--against", archive, tmp_path / name).status for name in ("same", "other")]
        assert statuses == [0, 1]
