"""The few figures of each verb that go into summary.csv."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from saik3_ui._verbs.batch.job import FigureValue
from tapes import read_well

Figures = dict[str, FigureValue]


def _run(folder: Path, summary: Mapping[str, Any]) -> Figures:
    """Of the first variant."""
    variant = summary["variants"][0]
    well = read_well(folder / variant["file"])
    figures: Figures = {}
    for name, mnemonic in (("POROSITY", "KPN"), ("CLAY", "CI")):
        values = well[mnemonic].values[np.isfinite(well[mnemonic].values)]
        figures[name] = float(values.mean()) if values.size else None
    largest = max(variant["classes"].values(), key=lambda rock: rock["share"])
    return figures | {"ASSUMED": list(largest["origin"].values()).count("assumed")}


def _numbers(folder: Path, summary: Mapping[str, Any]) -> Figures:
    match summary["verb"]:
        case "run":
            return _run(folder, summary)
        case "match":
            ends = [shift[end] for shift in summary["shifts"].values() for end in ("least", "greatest")]
            return {"SHIFT": max(ends, key=abs)}
        case "block":
            return {"LAYERS": summary["layers"]}
        case "invert":
            means = summary["means"]
            return {"POROSITY": means.get("POR"), "CLAY": means.get("VSH"), "MISFIT": summary["misfit"]}
        case "compare":
            return {name.upper(): summary["porosity"][name] for name in ("bias", "rms", "correlation")}
    return {}


def figures_of(folder: Path, summary: Mapping[str, Any]) -> Figures:
    """`summary` is the summary.json of the step in `folder`."""
    grade: Figures = {"GRADE": summary["grade"]} if summary.get("grade") else {}
    return grade | _numbers(folder, summary)
