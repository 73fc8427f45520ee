"""An inversion's result as the tables that its files, its listing and its charts share."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from algol_ports.inversion import Inversion, Unknowns
from tapes.common.arrays import Floats

Columns = dict[str, Sequence[object] | Floats]


def unknown_labels(unknowns: Unknowns, count: int | None = None) -> list[str]:
    """Such as POR:3 for a layer, POR:3:2 for the term of order 2 in it, and BM:Z1 for a zone."""
    columns = (unknowns.parameter, unknowns.layer, unknowns.zone, unknowns.basis, unknowns.order)
    return [
        f"{parameter}:{layer or f'Z{zone + 1}'}" + ("" if basis == "step" else f":{order}")
        for parameter, layer, zone, basis, order in zip(*(own[:count].tolist() for own in columns), strict=True)
    ]


def correlation_table(unknowns: Unknowns) -> Columns:
    labels = unknown_labels(unknowns)
    return {"UNKNOWN": labels, **dict(zip(labels, unknowns.correlation().round(4) + 0.0, strict=True))}


def _sensitivities(result: Inversion) -> Floats:
    """By log, parameter and layer."""
    return np.array([list(by_parameter.values()) for by_parameter in result.sensitivities().values()])


def sensitivity_table(result: Inversion) -> Columns:
    table, count = _sensitivities(result).round(5) + 0.0, len(result.layers["TOP"])
    return {
        "LAYER": np.repeat(np.arange(1, count + 1), len(result.logs)).tolist(),
        "LOG": list(result.logs) * count,
        **{name: table[:, column].T.ravel() for column, name in enumerate(result.model.parameters)},
    }


def mean_sensitivities(result: Inversion) -> tuple[tuple[str, ...], Floats]:
    """The parameters, and by log and parameter the mean size of the sensitivity, weighted by thickness."""
    sizes = np.abs(_sensitivities(result))
    weights = np.isfinite(sizes) * np.maximum(result.layers["BASE"] - result.layers["TOP"], 1e-9)
    totals = weights.sum(axis=2)
    return result.model.parameters, np.nansum(sizes * weights, axis=2) / np.where(totals > 0, totals, np.nan)
