"""Warnings about a resolution that the logs do not support."""

from __future__ import annotations

import numpy as np

from algol_ports.blocking._fit import Fit, Resolution
from algol_ports.blocking._free import FreeLevels
from algol_ports.blocking._logs import Floats, Indices, Logs


def _strengths(logs: Logs, tops: Indices, model: FreeLevels) -> Floats:
    """How much the least-squares misfit would rise if each boundary alone were removed."""

    def misfits(kept: Indices) -> Floats:
        return np.append(0.0, np.cumsum(logs.squares(model.within(logs, kept).fitted).sum(axis=1) / 2))

    edges, fitted = np.append(tops, len(logs)), misfits(tops)
    strengths = np.empty(len(tops) - 1)
    for parity in (0, 1):
        rise = misfits(np.append(0, tops[2 - parity :: 2])) - fitted
        strengths[parity::2] = (rise[edges[2:]] - rise[edges[:-2]])[parity::2]
    return strengths


def doubts(
    logs: Logs, fit: Fit, model: FreeLevels, resolution: Resolution, floor: float, *, asked: bool, tuned: bool
) -> tuple[str, ...]:
    """`floor` is the share of σ that is noise from one sample to the next.

    `asked` says that a mean thickness was asked for, and `tuned` that σ was free to reach it.
    """
    count = len(fit.tops)
    if resolution.layers and count > 1:
        noise = (logs.reweighted(fit.fitted) if logs.freedom else logs).scaled(floor)
        threshold = max(model.penalty(noise, resolution.thickness), 2.0)
        if weak := np.count_nonzero(_strengths(noise, fit.tops, model) < threshold):
            return (f"{weak:,} of the {count - 1:,} boundaries are no stronger than the noise; ask for fewer layers",)
    ratio = len(logs) / count / min(resolution.thickness, len(logs))
    if asked and not 0.5 <= ratio <= 2:
        cause = "the logs support" if tuned else "the sigma given leads to"
        return (f"{cause} {count:,} layer(s), whose mean thickness is {ratio:.2g} times that asked for",)
    return ()
