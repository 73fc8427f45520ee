"""What `saik3 block` writes: the table of layers, the blocked well, and the summary."""

from __future__ import annotations

import math
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from algol_ports.blocking import Layers
from algol_ports.blocking.internal import Scaled
from saik3_ui._shared.report import Report
from saik3_ui._verbs.block.listing import list_layers
from tapes import Curve, Well, write_well
from tapes.common.arrays import Floats
from tapes.internal.files import write_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _free(name: str, taken: Sequence[str]) -> str:
    """`name`, lengthened until it is not taken."""
    return _free(f"{name}_2", taken) if name.casefold() in map(str.casefold, taken) else name


def _columns(found: Layers) -> dict[str, Sequence[object] | Floats]:
    columns: dict[str, Sequence[object] | Floats] = {"TOP": found.tops, "BASE": found.bases}
    for name, values in (*found.values.items(), ("ROCK", found.rocks), ("PROBABILITY", found.probability)):
        if values is not None:
            columns[_free(name, list(columns))] = values
    return columns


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
    curves += [replace(own, mnemonic=_free(own.mnemonic, well.mnemonics)) for own in added]
    return replace(well, curves=tuple(curves))


def _curve_summary(found: Layers, place: int) -> dict[str, Any]:
    steps, curve = found.steps, found.measured.curves[place]
    scale = Scaled(curve, curve.mnemonic in found.logarithmic)
    used = np.isfinite(steps.fitted[:, place])
    values = scale.values[used]
    varies = values.size > 0 and np.ptp(values) > 1e-14 * np.abs(values).max()
    residual = float(np.sqrt(np.mean((values - steps.fitted[used, place]) ** 2))) if values.size else None
    sigma = np.broadcast_to(steps.sigma, steps.fitted.shape)[used, place]
    return {
        "unit": curve.unit,
        "logarithmic": scale.logarithmic,
        "values": int(values.size),
        "sigma": float(np.median(sigma)) if varies else None,
        "residual": residual,
        "explained": 1 - (residual or 0.0) ** 2 / float(values.var()) if varies else None,
        "levels": None if steps.levels is None or not values.size else scale.back(steps.levels[place]).tolist(),
    }


def _summary(found: Layers, rocks: Sequence[str]) -> dict[str, Any]:
    steps, well, thickness = found.steps, found.measured, found.bases - found.tops
    shares = None
    if steps.rocks is not None:
        totals = np.bincount(steps.rocks, thickness, len(rocks))
        counts = np.bincount(steps.rocks, minlength=len(rocks))
        shares = {
            name: {"layers": int(count), "thickness": float(total), "share": float(total / totals.sum())}
            for name, count, total in zip(rocks, counts, totals, strict=True)
        }
    return {
        "well": well.name,
        "depth_unit": well.depth_unit,
        "top": float(found.tops[0]),
        "base": float(found.bases[-1]),
        "step": well.step,
        "samples": well.depth.size,
        "layers": len(thickness),
        "mean_thickness": float(thickness.mean()),
        "median_thickness": float(np.median(thickness)),
        "min_thickness": steps.min_thickness * well.step,
        "states": len(rocks) or (None if steps.levels is None else math.prod(map(len, steps.levels))),
        "persistence": steps.persistence,
        "penalty": steps.penalty,
        "cost": steps.cost,
        "exact": steps.exact,
        "curves": {name: _curve_summary(found, place) for place, name in enumerate(well.mnemonics)},
        "rocks": shares,
    }


def fill_report(report: Report, found: Layers, args: Namespace, rocks: Sequence[str]) -> None:
    """`rocks` are the names in the table of rocks, in its order."""

    def draw() -> Figure:
        from saik3_ui._verbs.block.chart import draw_layers

        return draw_layers(found, rocks, found.measured.name or args.well.name)

    report.warn(*found.warnings)
    summary = _summary(found, rocks)
    report.summary |= summary
    report.settings |= {"curves": list(found.values), "min_thickness": summary["min_thickness"]}
    write_table(report.path("layers.csv"), _columns(found))
    write_well(_result(found, rocks), report.path("result.las"))
    list_layers(report.listing, found, summary, args)
    report.chart(draw)
