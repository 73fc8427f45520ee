"""The listing of `saik3 block`."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from algol_ports.blocking import Layers
from algol_ports.blocking.internal import FREEDOM, Asked, asked_of
from emulator import Listing
from saik3_ui._verbs.block.rock_symbols import symbols_for
from tapes.common.arrays import Floats

_CURVES_A_TABLE = 5
_COLUMN_LINES = 100
_NAME_WIDTH = 20


def _model(
    summary: Mapping[str, Any], asked: Asked, sources: Sequence[tuple[str, str]]
) -> Iterator[tuple[str, object]]:
    unit = summary["depth_unit"]
    yield "Interval", f"{summary['top']:.8g} to {summary['base']:.8g} {unit}"
    yield "Samples", f"{summary['samples']}, at a step of {summary['step']:g} {unit}"
    learned = asked.normalised is not None
    kind = "rocks" + ", each with its own spread" * learned if asked.rocks else "combinations of levels"
    yield "States", "any level" if summary["states"] is None else f"{summary['states']:,} {kind}"
    yield from sources
    for name, (gain, offset) in (asked.normalised or {}).items():
        value = f"ln {name}" if summary["curves"][name]["logarithmic"] else name
        yield f"{name} normalised to", f"{gain:.4g} * {value} {'-' if offset < 0 else '+'} {abs(offset):.4g}"
    if asked.slopes:
        yield "Trend", f"slopes of {', '.join(f'{slope:g}' for slope in asked.slopes)} per {unit}"
    elif asked.trend:
        yield "Trend", "a slope in each layer"
    freedom = FREEDOM if learned else asked.heavy_tails
    yield "Noise law", f"Student's, with {freedom:g} degrees of freedom" if freedom else "normal"
    if asked.thickness:
        yield "Mean thickness asked for", f"{asked.thickness:g} {unit}"
    yield "Least thickness allowed", f"{summary['min_thickness']:.6g} {unit}"
    for name, key in (("Persistence (lambda)", "persistence"), ("Penalty for a boundary", "penalty")):
        if summary[key] is not None:
            yield name, f"{summary[key]:.6g}"
    yield "Layers", f"{summary['layers']}{', as asked for' if asked.layers else ''}"
    yield "Thickness", f"mean {summary['mean_thickness']:.4g} {unit}, median {summary['median_thickness']:.4g} {unit}"
    yield "Cost", f"{summary['cost']:.8g}, {'the exact minimum' if summary['exact'] else 'not proved the minimum'}"


def _curves(listing: Listing, curves: Mapping[str, Mapping[str, Any]]) -> None:
    listing.section("Curves")
    weighed = any(own["sigma"] is not None and math.isfinite(own["sigma"]) for own in curves.values())
    keys = ("values", *["sigma"] * weighed, "residual", "explained")
    rows = [
        [name, own["unit"], "logarithmic" if own["logarithmic"] else "linear", *(own[key] for key in keys)]
        for name, own in curves.items()
    ]
    listing.table(["Curve", "Unit", "Scale", *keys], rows, [".4g"] * (2 + len(keys)) + [".3f"])
    listing.paragraph(
        "Sigma weighs a curve: an estimated one counts correlated noise and finer bedding in. "
        * weighed
        + f"{'Sigma and the r.m.s. residual are' if weighed else 'The r.m.s. residual is'} on the curve's scale. "
        "Explained is the share of its variance that the model takes up."
    )
    listing.facts(
        (f"Levels of {name}", ", ".join(f"{level:.5g}" for level in own["levels"]))
        for name, own in curves.items()
        if own["levels"]
    )


def _decimals(values: Floats, digits: int) -> str:
    """A format that shows the usual value to so many digits."""
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    power = math.floor(math.log10(np.median(sizes))) if sizes.size else 0
    return f".{max(digits - 1 - power, 0)}f" if -5 < power < 7 else f".{digits - 1}e"


def _layers(listing: Listing, found: Layers) -> None:
    depth = _decimals(np.array([min(found.measured.step, 1.0)]), 2)
    fixed: list[tuple[str, Sequence[object] | Floats, str]] = [
        ("Layer", range(1, len(found.tops) + 1), ""),
        ("Top", found.tops, depth),
        ("Base", found.bases, depth),
        ("Thickness", found.bases - found.tops, depth),
    ]
    if found.probability is not None:
        fixed.append(("P(top)", found.probability, ".2f"))
    if found.rocks is not None:
        fixed.append(("Rock", [rock[:_NAME_WIDTH] for rock in found.rocks], ""))
    curves = [(name, values, _decimals(values, 4)) for name, values in found.values.items()]
    for start in range(0, len(curves), _CURVES_A_TABLE):
        listing.section("Layers, further curves" if start else "Layers")
        headings, columns, formats = zip(*fixed, *curves[start : start + _CURVES_A_TABLE], strict=True)
        listing.table(headings, zip(*columns, strict=True), formats)


def _column(listing: Listing, found: Layers, rocks: Mapping[str, Mapping[str, Any]]) -> None:
    """The rocks' totals, and the column to scale. A line shows the rock that fills most of it."""
    assert found.steps.rocks is not None
    names, well = list(rocks), found.measured
    signs = [f"|{symbol.printed}|" for symbol in symbols_for(names)]
    listing.section("Rocks")
    rows = [[sign, name, *own.values()] for sign, (name, own) in zip(signs, rocks.items(), strict=True)]
    listing.table(["Sign", "Rock", "Layers", "Thickness", "Share"], rows, ["", "", "", ".6g", ".3f"])
    each = np.repeat(found.steps.rocks, np.diff(found.steps.tops, append=well.depth.size))
    span = math.ceil(len(each) / _COLUMN_LINES)
    lines, previous = [], -1
    for start in range(0, len(each), span):
        rock = int(np.bincount(each[start : start + span]).argmax())
        lines.append(f"{well.depth[start]:10.2f}  {signs[rock]}  {names[rock] * (rock != previous)}")
        previous = rock
    listing.section("Lithological column")
    listing.ruled([f"{'Depth':>10}  A line shows the main rock of {span * well.step:.4g} {well.depth_unit}"], lines)


def list_layers(
    listing: Listing, found: Layers, summary: Mapping[str, Any], sources: Sequence[tuple[str, str]] = ()
) -> None:
    """`sources` names the files that the states came from."""
    listing.section("Model")
    listing.facts(_model(summary, asked_of(found), sources))
    _curves(listing, summary["curves"])
    if summary["rocks"]:
        _column(listing, found, summary["rocks"])
    _layers(listing, found)
