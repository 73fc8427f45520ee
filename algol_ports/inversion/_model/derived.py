"""Quantities that follow from the parameters: hydrocarbons, permeability, secondary porosity and sensitivities."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.inversion._model.forward import POR, SW, SX0, Forward, Indices, by_zone
from algol_ports.inversion._model.model import Model
from algol_ports.inversion._model.names import LOGS, ZONE_PARAMETERS
from algol_ports.inversion._model.presets import as_model
from tapes import InputError
from tapes.common.arrays import Floats
from tapes.common.checks import check_integers, check_type
from tapes.common.names import check_name

# Densities in g/cm3: of the grains of shale, which are clay and quartz silt, and of an ordinary wet shale.
DRY_SHALE, USUAL_SHALE = 2.70, 2.5
# The most compacted shale still holds this much water.
_BOUND_WATER = 0.05
DERIVED = {
    "SCHM": ("v/v", "movable hydrocarbon saturation, SX0 - SW"),
    "SCHR": ("v/v", "residual hydrocarbon saturation, 1 - SX0"),
    "PERM": ("mD", "permeability by Timur's equation"),
    "POR2": ("v/v", "secondary porosity, POR less the sonic porosity"),
}


def permeability(porosity: Floats | float, irreducible_water: Floats | float) -> Floats:
    """Timur's equation, 0.136 (100 POR)^4.4 / (100 SWR)², in mD. It gives the report's tables II 12 and 15.

    >>> round(float(permeability(0.25, 0.2)))
    481
    """
    return np.asarray(0.136 * (100 * porosity) ** 4.4 / (100 * irreducible_water) ** 2)


def shale_porosity(constants: Mapping[str, float]) -> float:
    """PORSH. Where a model leaves it out, the water that makes grains of 2.70 g/cm³ as light as its shale.

    >>> round(shale_porosity({"DESH": 2.46}), 3), shale_porosity({"DESH": 2.46, "PORSH": 0.1})
    (0.141, 0.1)
    """
    if "PORSH" in constants:
        return constants["PORSH"]
    return min(max((DRY_SHALE - constants.get("DESH", USUAL_SHALE)) / (DRY_SHALE - 1), _BOUND_WATER), 1.0)


def derived(forward: Forward, parameters: Floats, zones: Indices) -> dict[str, Floats]:
    """SCHM, SCHR and PERM for rows of parameters. Noise that puts SW above SX0 leaves no movable hydrocarbon."""
    irreducible = np.array([constants["SWR"] for constants in forward.constants])[zones]
    return {
        "SCHM": np.maximum(parameters[:, SX0] - parameters[:, SW], 0.0),
        "SCHR": 1 - parameters[:, SX0],
        "PERM": permeability(parameters[:, POR], irreducible),
    }


def sonic_porosity(forward: Forward, parameters: Floats, zones: Indices, transit_time: Floats) -> Floats:
    """The porosity at which each row's fluid and solids, in their own proportions, have this transit time."""
    ends = by_zone(forward.end_points[:, list(LOGS).index("AT")], zones)
    volumes = parameters[:, forward.volumes[1:]] + 1e-12
    solid = np.einsum("rs,rs->r", volumes, ends[:, 2:]) / np.einsum("rs->r", volumes)
    fluid = parameters[:, SX0] * ends[:, 0] + (1 - parameters[:, SX0]) * ends[:, 1]
    with np.errstate(divide="ignore", invalid="ignore"):
        if forward.model.sonic == "wyllie":
            porosity: Floats = (transit_time - solid) / (fluid - solid)
        else:
            half = 1 - solid / (2 * fluid)
            porosity = half - np.sqrt(np.maximum(half**2 - 1 + solid / transit_time, 0.0))
    return np.clip(porosity, 0.0, 1.0)


def sensitivity(model: Model | str, values: Mapping[str, ArrayLike], *, zone: int = 0) -> dict[str, dict[str, Floats]]:
    """The report's sensitivity functions (I 2, equation 11): (∂d/∂m) · m / d.

    That is the percent by which the log d changes when the parameter m changes by 1 %. Each parameter changes alone, so
    neither the balance nor the tie of SX0 applies.

    Parameters
    ----------
    model : Model or str
        A model, or the name of a preset.
    values : mapping
        A number or an array for POR, SX0, SW and each volume. BM, BA and BN default to the constants.
    zone : int
        Whose constants hold. Zone 0 lies above the first of the model's `zones`.

    Returns
    -------
    dict
        By log and parameter, an array of the values' shape. It is NaN where the log is zero.

    Examples
    --------
    >>> rock = {"POR": 0.2, "SX0": 0.8, "SW": [0.4, 1.0], "VSH": 0.3, "VSD": 0.5}
    >>> sensitivity("shaly-sand", rock)["RD"]["BN"].round(2).tolist()
    [1.83, 0.0]
    """
    model = as_model(model)
    check_type(values, Mapping, "values", 'a mapping such as {"POR": 0.2, ...}')
    check_integers(zone=zone)
    forward = Forward(replace(model, balance=None, tie_sx0=False))
    for name in values:
        check_name(name, forward.names, "parameter")
    if not 0 <= zone < len(forward.constants):
        raise InputError(f"the model has the zones 0 to {len(model.zones)}, not {zone}")
    known = {name: forward.constants[zone][name] for name in forward.names if name in ZONE_PARAMETERS} | dict(values)
    if missing := [name for name in forward.names if name not in known]:
        raise InputError(f"the values lack {', '.join(missing)}; add them")
    try:
        rows = np.stack(np.broadcast_arrays(*(np.asarray(known[name], dtype=float) for name in forward.names)), -1)
    except (TypeError, ValueError):
        raise InputError("the values must be numbers, or arrays of one shape") from None
    return _sensitivities(forward, rows, zone)


def layer_sensitivities(model: Model, layers: Mapping[str, Floats]) -> dict[str, dict[str, Floats]]:
    forward = Forward(replace(model, balance=None, tie_sx0=False))
    zones = forward.zones_at(layers["TOP"])
    columns = [layers.get(name, constant) for name, constant in zip(forward.names, forward.start[zones].T, strict=True)]
    return _sensitivities(forward, np.column_stack(columns), zones)


def _sensitivities(forward: Forward, rows: Floats, zones: Indices | int) -> dict[str, dict[str, Floats]]:
    flat = rows.reshape(-1, len(forward.names))
    logs, slopes = forward.linearise(flat, zones)
    defined = (logs != 0) & np.isfinite(flat).all(axis=1, keepdims=True)
    ratios = slopes * flat[:, None] / np.where(defined, logs, np.nan)[..., None] + 0.0
    return {
        log: {name: ratios[:, i, j].reshape(rows.shape[:-1]) for j, name in enumerate(forward.names)}
        for i, log in enumerate(forward.logs)
    }
