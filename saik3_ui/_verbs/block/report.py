"""What `saik3 block` writes: the table of layers, the blocked well, and the summary."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from algol_ports.blocking import Layers
from algol_ports.blocking.internal import asked_of, free_name, layer_table
from saik3_ui._shared.report import Report
from saik3_ui._verbs.block import view
from saik3_ui._verbs.block.listing import list_layers
from saik3_ui._verbs.block.settings import Settings
from saik3_ui._verbs.block.summary import summary_of
from tapes import Curve, Well, write_well
from tapes.common.arrays import Floats
from tapes.common.names import listed
from tapes.internal.files import write_table


def _rounded(values: Floats) -> Floats:
    """To the seventh digit of the usual value, so that the file has plain columns."""
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    return np.round(values, 6 - math.floor(math.log10(np.median(sizes)))) if sizes.size else values


def _result(found: Layers, rocks: Sequence[str]) -> Well:
    steps, well = found.steps, found.blocked
    layer = np.searchsorted(steps.tops, np.arange(well.depth.size), side="right")
    curves = [
        replace(own, values=_rounded(own.values), description=f"{own.description or own.mnemonic}, blocked")
        for own in well.curves
    ]
    added = [Curve("LAYER", layer.astype(np.float64), "", "Layer number, from 1")]
    if steps.rocks is not None:
        key = ", ".join(f"{number} {name}" for number, name in enumerate(rocks, 1))
        numbers = np.where(np.isfinite(steps.fitted).any(axis=1), steps.rocks[layer - 1] + 1, np.nan)
        added.append(Curve("ROCK", numbers, "", f"Rock number ({key})"))
    if steps.probability is not None:
        added.append(Curve("PBOUND", steps.probability.round(6), "", "Probability that a layer begins at this depth"))
    if steps.trend is not None:
        for own, trend in zip(well.curves, steps.trend.T, strict=True):
            is_factor = own.mnemonic in found.logarithmic
            values, unit = (np.exp(trend), "") if is_factor else (trend, own.unit)
            meaning = f"Slowly varying {'factor' if is_factor else 'part'} of {own.mnemonic}"
            added.append(Curve(f"{own.mnemonic}_TREND", _rounded(values), unit, meaning))
    curves += [replace(own, mnemonic=free_name(own.mnemonic, well.mnemonics)) for own in added]
    return replace(well, curves=tuple(curves))


def said(agreement: float, settings: Settings) -> str:
    seen = settings.well.path.resolve() in [path.resolve() for path in settings.learn]
    return f"{100 * agreement:.0f} % of the well's own labels" + ", from which it also learned" * seen


def fill_report(report: Report, found: Layers, settings: Settings, agreement: float | None = None) -> None:
    report.warn(*found.warnings)
    summary = summary_of(found)
    report.summary |= summary
    report.settings |= {"curves": list(found.values), "min_thickness": summary["min_thickness"]}
    write_table(report.path("layers.csv"), layer_table(found))
    write_well(_result(found, asked_of(found).rocks), report.path("result.las"))
    tables = {"Table of rocks": settings.rocks, "Prior": settings.prior, "Transition matrix": settings.transitions}
    sources = [(name, path.name) for name, path in tables.items() if path]
    if settings.learn:
        sources.append(("Learned from", f"{settings.label} of {listed(own.path.name for own in settings.labelled)}"))
    if agreement is not None:
        report.summary["agreement"] = agreement
        sources.append(("The column agrees with", said(agreement, settings)))
    list_layers(report.listing, found, summary, sources)
    report.charts(view.charts(found, settings.well.path.name))
