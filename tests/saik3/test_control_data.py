import re
from dataclasses import fields
from pathlib import Path

from saik3._runtime.control import Control

# Tapes and recipes that users keep hold these. A name may be added, and none may go or change its meaning.
VERSION_1 = {
    **{"resistivity": "RT", "gamma": "GR", "neutron": "NEUT", "caliper": "none", "top": 1.0, "base": 2.0, "step": 0.5},
    **{"count_tolerance": 0.02, "degree": 5, "max_shift": 1.0, "depth_reference": "neutron", "nominal_diameter": 8.5},
    **{"gamma_borehole": 0.1, "neutron_borehole": 0.1, "gamma_absorption": 0.1, "neutron_absorption": 0.1},
    **{"m": 2.0, "alpha": 1.0, "kp1": 0.02, "sigma_clay": 0.3, "rw": 0.05, "neutron_a": 0.0, "neutron_s": 1.0},
    **{"calibration_top": 1.0, "calibration_base": 2.0, "dig_min": 0.02, "epsilon": 0.01, "iterations": 4},
    **{"classes": 2, "refine": 1, "strict": 1, "porosity_cutoff": 0.05, "clay_cutoff": 0.4, "plot": 1},
}


def test_the_control_data_of_version_1_are_all_taken():
    for settings in (VERSION_1 | {"w": 0.3}, VERSION_1 | {"w_kp1": 15.0}):
        assert settings.items() <= Control().updated(settings).settings().items()


def test_the_manual_gives_each_datum():
    page = (Path(__file__).parents[2] / "docs/control-data.md").read_text(encoding="utf-8")
    entries = re.findall(r"^[|-] (`.*?)(?::| \|)", page, re.MULTILINE)
    named = {name for entry in entries for name in re.findall(r"\w+", entry)}
    assert named == {datum.name for datum in fields(Control)}
