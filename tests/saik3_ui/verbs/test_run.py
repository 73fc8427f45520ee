import json
from dataclasses import replace
from xml.etree import ElementTree

import lasio
import numpy as np
import pytest

from tapes import read_well, write_well
from tests.saik3.wells import WELL, changed, same_curves


@pytest.fixture
def las(tmp_path):
    write_well(WELL, tmp_path / "well.las")
    return tmp_path / "well.las"


def summary_in(folder):
    return json.loads((folder / "summary.json").read_text())


def test_a_las_file_needs_no_option(command, las, tmp_path):
    out = tmp_path / "out"
    done = command("run", las, "--out", out)
    assert done.status == 0
    assert done.out.startswith("grade fair: line 25 fixes only one of Rw and w")
    assert "--rw OHMM\nclass A (100%): m " in done.out
    assert "RT as resistivity, GR as gamma, NEUT as neutron" in done.err
    assert {path.name for path in out.iterdir()} == {"listing.txt", "result.las", "chart.png", "summary.json"}
    with (out / "result.las").open() as file:
        assert lasio.read(file).keys()[1:] == ["KPN", "KPR", "CI", "KRG", "CLASS"]
    summary = summary_in(out)
    assert (summary["step"], summary["samples"]) == (0.25, 1200)
    assert summary["grade"] == summary["variants"][0]["grade"] == "fair"
    assert (out / "listing.txt").read_text().splitlines()[2].startswith("GRADE FAIR: LINE 25")
    rock = summary["variants"][0]["classes"]["A"]
    assert set(rock["origin"]) == {"m", "alpha", "w", "kp1", "sigma_clay", "rw"} < set(rock)
    assert all(f"warning: {warning}" in done.err for warning in summary["warnings"])
    assert (out / "listing.txt").read_text().count("*** WARNING") == len(summary["warnings"]) == 1


def test_options_reach_the_machine(command, las, tmp_path):
    words = "--rw 0.06 --step 0.5 --given M=1.9 --refine --key 16 --key 19 --profile 16k --top 1050 --control plot=1"
    variants = "--variant alpha=0.9 --variant alpha=1.1,classes=1"
    assert command("run", las, "--out", tmp_path, "--no-chart", *words.split(), *variants.split()).status == 0
    summary = summary_in(tmp_path)
    rocks = [variant["classes"]["A"] for variant in summary["variants"]]
    assert [(rock["rw"], rock["m"], rock["alpha"]) for rock in rocks] == [(0.06, 1.9, 0.9), (0.06, 1.9, 1.1)]
    assert (summary["step"], summary["top"], summary["machine"]["profile"]) == (0.5, 1050, "16k")
    assert same_curves(read_well(tmp_path / "result-2.ptp"), read_well(tmp_path / "result-2.las"), 5.1e-5)
    assert len(ElementTree.parse(tmp_path / "plot.svg").findall(".//{*}polyline")) > 14


def test_a_converted_tape_gives_the_result_of_its_las_file(command, las, tmp_path):
    assert command("convert", las, tmp_path / "well.ptp").status == 0
    for suffix in ("las", "ptp"):
        words = "--rw", 0.05, "--base", 1200, "--no-chart"
        assert command("run", las.with_suffix(f".{suffix}"), "--out", tmp_path / suffix, *words).status == 0
    assert (tmp_path / "las/result.las").read_bytes() == (tmp_path / "ptp/result.las").read_bytes()


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("--given n=2", 2, "choose from m, alpha"),
        ("--rw 0.05 --given rw=0.06", 2, "set twice"),
        ("--control classes", 2, "NAME=VALUE"),
        ("--gamma XX", 2, "no curve XX"),
        ("--key 3", 2, "does not use key 3"),
        ("--neutron-kind porosity", 2, "which no porosity does"),
        ("--calibrate nowhere.csv", 2, "nowhere.csv"),
        ("--strict", 3, "only one of Rw and w"),
    ],
)
def test_a_refusal_leaves_nothing(command, las, tmp_path, words, status, message):
    done = command("run", las, "--out", tmp_path / "out", *words.split())
    assert (done.status, done.err.count("\n")) == (status, 1)
    assert message in done.err
    assert list(tmp_path.iterdir()) == [las]


@pytest.mark.parametrize(
    ("heading", "depth_factor", "porosity_factor"),
    [("DEPTH,POROSITY", 1, 1), ("depth,porosity", 1, 100), ("Depth (ft),Porosity (%)", 1 / 0.3048, 100)],
)
def test_known_porosities_calibrate_the_neutron_and_the_coefficients_carry_over(
    command, las, tmp_path, heading, depth_factor, porosity_factor
):
    clean = WELL["TRUE_CI"].values < 0.01
    plugs = np.c_[WELL.depth * depth_factor, WELL["TRUE_KP"].values * porosity_factor][clean]
    np.savetxt(tmp_path / "core.csv", plugs, "%.4f", ",", header=heading, comments="")
    done = command("run", las, "--calibrate", tmp_path / "core.csv", "--out", tmp_path / "a", "--no-chart")
    assert done.status == 0
    found = read_well(tmp_path / "a/result.las")
    assert np.abs(found["KPN"].values - WELL["TRUE_KP"].values).mean() < 0.012
    assert len(summary_in(tmp_path / "a")["inputs"]) == 2
    words = [word for datum in done.out.split()[-2:] for word in ("--control", datum)]
    assert command("run", las, *words, "--out", tmp_path / "b", "--no-chart").status == 0
    assert same_curves(read_well(tmp_path / "b/result.las"), found)


def test_the_terminal_shows_the_three_worst_warnings(command, tmp_path):
    noise = np.random.default_rng(0).normal(80, 3, WELL.depth.size)
    well = changed(GR=noise, RT=np.where(WELL.depth == 1010, -5, WELL["RT"].values))
    write_well(replace(well, curves=tuple(replace(curve, unit="") for curve in well.curves)), tmp_path / "well.csv")
    done = command("run", tmp_path / "well.csv", "--out", tmp_path, "--no-chart")
    warnings = summary_in(tmp_path)["warnings"]
    assert len(warnings) > 3
    assert [line for line in done.err.splitlines() if line.startswith("warning")] == [
        f"warning: {warning}" for warning in warnings[:3]
    ]
    assert warnings[0].startswith(summary_in(tmp_path)["grade_reason"])


def test_a_failed_calibration_is_charted_too(command, tmp_path):
    write_well(changed(NEUT=np.random.default_rng(0).permutation(WELL["NEUT"].values)), tmp_path / "well.csv")
    assert command("run", tmp_path / "well.csv", "--out", tmp_path).status == 0
    assert (tmp_path / "chart.png").read_bytes().startswith(b"\x89PNG")


def test_the_demo_is_labelled_synthetic_and_recovers_its_truth(command, tmp_path):
    done = command("demo", "--out", tmp_path, "--no-chart")
    assert done.status == 0
    assert "SYNTHETIC DATA" in done.out
    assert done.out.strip() == (tmp_path / "listing.txt").read_text().strip() == command("demo").out.strip()
    found, truth = read_well(tmp_path / "result.las"), read_well(tmp_path / "truth.las")
    assert np.nanmean(np.abs(found["KPN"].values - truth["TRUE_KP"].values)) < 0.02
    assert command("run", tmp_path / "example.ptp", "--out", tmp_path / "again", "--no-chart").status == 0
    assert summary_in(tmp_path / "again")["variants"] == summary_in(tmp_path)["variants"]


@pytest.mark.parametrize("name", ["troll-31_2-7.las", "troll-31_2-9.las", "troll-31_2-10.las", "volve-19a-logs.csv"])
def test_real_wells_run_with_no_option(command, wells, tmp_path, name):
    done = command("run", wells / name, "--out", tmp_path, "--no-chart")
    assert done.status == 0
    assert "step enlarged" in done.err
    assert summary_in(tmp_path)["curves"]["neutron"] == "NPHI"
    assert np.isfinite(read_well(tmp_path / "result.las")["KPN"].values).mean() > 0.9
