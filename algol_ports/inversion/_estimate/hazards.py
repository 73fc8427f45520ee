"""Depths at which the logs do not describe the model's rock: washouts and coal."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion._model.data import curve_of, remembered, usable_readings
from algol_ports.inversion._model.names import LOGS
from algol_ports.inversion._model.splicing import whole_curve
from tapes import Curve, InputError, Well
from tapes.common.arrays import Floats
from tapes.common.roles import Role, role_of, standardise

WASHOUT_INCHES = 2.0
_GAUGE_METRES = 30.0


def _any_curve(well: Well, role: Role, log: str = "") -> Curve | None:
    """The best curve for a role, or the first of several equals: any of them shows a hazard."""
    try:
        return curve_of(well, log) if log else remembered(well, (role, None), lambda: whole_curve(well, role))
    except InputError:
        curves = (curve for curve in well.curves if role_of(curve) is role and np.isfinite(curve.values).any())
        return standardise(next(curves), role)


def _readings(well: Well, log: str) -> Floats:
    curve = _any_curve(well, LOGS[log].role, log)
    return usable_readings(log, curve) if curve else np.full(well.depth.size, np.nan)


def washouts(well: Well) -> NDArray[np.bool_]:
    """Where the hole is over 2 in wider than the bit. Without a bit size, than its narrow parts on both sides."""
    caliper, bit = _any_curve(well, Role.CALIPER), _any_curve(well, Role.BIT_SIZE)
    if caliper is None or caliper.unit.lower() != "in":
        return np.zeros(well.depth.size, dtype=bool)
    parts = np.unique((well.depth * well.metres_per_unit // (_GAUGE_METRES / 3)), return_inverse=True)[1]
    pieces = np.split(caliper.values, np.flatnonzero(np.diff(parts)) + 1)
    narrow = [np.percentile(own, 20) if (own := piece[piece > 0]).size else np.inf for piece in pieces]
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(narrow, 3, constant_values=np.inf), 4).min(axis=1)
    # The wider side counts, so that a change of bit is no washout.
    gauge = np.maximum(windows[:-3], windows[3:])[parts]
    if bit is not None and bit.unit.lower() == "in":
        gauge = np.where(bit.values > 0, bit.values, gauge)
    return np.asarray(caliper.values > gauge + WASHOUT_INCHES)


def coal(well: Well) -> NDArray[np.bool_]:
    """Where the rock is light, rich in hydrogen and resistive, and slow if there is a sonic log."""
    density, neutron, resistivity, sonic = (_readings(well, log) for log in ("DEN", "PORN", "RD", "AT"))
    marked = (density < 1.95) & (neutron > 0.4) & (resistivity > 5) & ~(sonic < 330)
    # Noise makes single samples of porous pay look like this, but hardly three in a row.
    middles = np.convolve(marked, np.ones(3))[1:-1] == 3
    return (np.convolve(middles, np.ones(3))[1:-1] > 0) | (marked & (density < 1.6))
