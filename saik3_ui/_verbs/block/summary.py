"""The figures of a layer model that the summary holds and the listing prints."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from algol_ports.blocking import Layers
from algol_ports.blocking.internal import Scaled, asked_of


def _curve_summary(found: Layers, place: int) -> dict[str, Any]:
    steps, curve = found.steps, found.measured.curves[place]
    scale = Scaled(curve, curve.mnemonic in found.logarithmic)
    used = np.isfinite(steps.fitted[:, place])
    values = scale.values[used]
    varies = values.size > 0 and np.ptp(values) > 1e-14 * np.abs(values).max()
    residual = float(np.sqrt(np.mean((values - steps.fitted[used, place]) ** 2))) if values.size else None
    sigma = np.broadcast_to(steps.sigma, steps.fitted.shape)[used, place]
    normalised = asked_of(found).normalised
    gain, offset = (normalised or {}).get(curve.mnemonic, (None, None))
    return {
        "unit": curve.unit,
        "logarithmic": scale.logarithmic,
        "values": int(values.size),
        "sigma": float(np.median(sigma)) if varies and normalised is None else None,
        "residual": residual,
        "explained": 1 - (residual or 0.0) ** 2 / float(values.var()) if varies else None,
        "levels": None if steps.levels is None or not values.size else scale.back(steps.levels[place]).tolist(),
        "gain": gain,
        "offset": offset,
    }


def summary_of(found: Layers) -> dict[str, Any]:
    rocks = asked_of(found).rocks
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
