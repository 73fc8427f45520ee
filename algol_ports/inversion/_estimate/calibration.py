"""A model's porosity logs, calibrated on porosities that are known at some depths. The rule is this project's own."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from algol_ports.inversion._estimate.counts import level, neutron_porosity
from algol_ports.inversion._model.data import observe
from algol_ports.inversion._model.derived import shale_porosity
from algol_ports.inversion._model.forward import POR, VSH, Forward, Indices
from algol_ports.inversion._model.model import Model
from algol_ports.inversion._model.names import CALIBRATED, LOGS, PIVOT_POROSITY, POROSITY_LOGS
from algol_ports.inversion._solve.fit import fit_steps
from tapes import InputError, Well
from tapes.common.arrays import Floats
from tapes.common.known_porosity import FEWEST, KnownPorosity

# No sound calibration moves a mineral's end point farther than this.
_LARGEST_SHIFTS = {"DEN": 0.3, "PORN": 0.15, "AT": 80.0}
# The scatter of a plug's level about the log's, and the share by which the slope that the model had may be off.
_LEVEL_SCATTER, _SLOPE_DOUBT = 0.25, 0.3
_Change = Callable[[Mapping[str, float]], dict[str, float]]


def known_rows(well: Well, known: KnownPorosity) -> tuple[Indices, Floats]:
    """The nearest row of each known porosity that lies in the well, and those porosities."""
    rows = np.rint(np.interp(known.depth, well.depth, np.arange(well.depth.size))).astype(np.intp)
    near = np.abs(well.depth[rows] - known.depth) <= well.step
    if near.sum() < FEWEST:
        raise InputError(
            f"{near.sum()} of the known porosities ({known.depth.min():g} to {known.depth.max():g}) lie at the well's "
            f"depths ({well.depth[0]:g} to {well.depth[-1]:g} {well.depth_unit}), and a calibration needs {FEWEST}; "
            "check their unit and the interval"
        )
    return rows[near], known.porosity[near]


def _changed(model: Model, change: _Change, errors: Mapping[str, float]) -> Model:
    """The model with the change made in every zone."""
    first = change(model.constants_in(0))
    zones = []
    for number, zone in enumerate(model.zones, 1):
        own = {
            name: v
            for name, v in change(model.constants_in(number)).items()
            if v != first[name] or name in zone.constants
        }
        zones.append(replace(zone, constants={**zone.constants, **own}))
    return replace(
        model,
        constants={**model.constants, **first},
        zones=tuple(zones),
        origins={**model.origins, **dict.fromkeys(errors, CALIBRATED)},
        uncertainty={**model.uncertainty, **{name: float(f"{error:.2g}") for name, error in errors.items()}},
    )


def _shifted(model: Model, log: str, residuals: Floats, grains: Floats) -> Model:
    """The model with its minerals' end points moved by what the log reads too much."""
    shift, names = float(residuals.mean() / grains.mean()), [LOGS[log].prefix + mineral for mineral in model.minerals]
    if abs(shift) > _LARGEST_SHIFTS[log]:
        raise InputError(
            f"the known porosities would move {names[0]} by {shift:+.3g} {LOGS[log].unit}, which no rock explains; "
            f"check their unit and depths, or leave {log} out"
        )
    error = float(residuals.std() / grains.mean() / np.sqrt(min(residuals.size, 30)))
    return _changed(model, lambda own: {n: round(own[n] + shift, 4) for n in names}, dict.fromkeys(names, error))


def _rescaled(model: Model, counts: Floats, porosities: Floats) -> Model:
    """The model whose count-rate neutron gives these neutron porosities at these counts. Its shale keeps its counts."""
    x, y, old = np.log(counts), level(porosities) - level(PIVOT_POROSITY), -1 / model.constants["NEUTB"]
    stiffness, centred = (_LEVEL_SCATTER / (_SLOPE_DOUBT * old)) ** 2, x - x.mean()
    slope = min((centred @ y + stiffness * old) / (centred @ centred + stiffness), old / 3)
    scale = {"NEUTA": round(float(x.mean() - y.mean() / slope), 4), "NEUTB": round(float(-1 / slope), 4)}
    scatter = float(np.std(y - slope * centred))

    def change(own: Mapping[str, float]) -> dict[str, float]:
        shale = np.exp(own["NEUTA"] - own["NEUTB"] * (level(own["PORNSH"]) - level(PIVOT_POROSITY)))
        return scale | {"PORNSH": round(float(np.clip(neutron_porosity(shale, scale), 0.1, 0.7)), 4)}

    errors = {
        "NEUTA": scatter / abs(slope) / np.sqrt(min(x.size, 30)),
        "NEUTB": _LEVEL_SCATTER / np.sqrt(centred @ centred + stiffness) / slope**2,
    }
    unknown = {name: scope for name, scope in model.unknown.items() if name not in scale}
    return replace(_changed(model, change, errors), unknown=unknown)


def calibrated(well: Well, model: Model, known: KnownPorosity, given: Mapping[str, float]) -> Model:
    """The model in which each porosity log reads, on average, the known total porosities. `given` constants stay."""
    rows, porosity = known_rows(well, known)
    logs = [
        log
        for log in model.logs
        if log in POROSITY_LOGS
        and not given.keys() & ({"NEUTA", "NEUTB"} if log == "NEUT" else {LOGS[log].prefix + model.minerals[0]})
    ]
    data, done = observe(well, Forward(model)), {}
    counts, means, _ = data.statistics(rows, rows + 1)
    zones = data.zones[rows]
    # Shale volume and saturation follow the constants, so a second pass starts from the first.
    for _ in range(2):
        forward = Forward(model)
        found = fit_steps(forward, counts, means, zones, forward.start[zones]).parameters
        bound = found[:, VSH] * np.array([shale_porosity(own) for own in forward.constants])[zones]
        found[:, POR] = np.maximum(porosity - bound, 0.0)
        computed, grains = forward.respond(found, zones), 1 - found[:, POR] - found[:, VSH]
        for log in logs:
            column = forward.logs.index(log)
            used = np.isfinite(data.measured[rows, column]) & (found[:, VSH] < 0.5) & (grains > 0.1)
            if used.sum() < FEWEST:
                continue
            measured, expected, done[log] = data.measured[rows[used], column], computed[used, column], int(used.sum())
            if log == "NEUT":
                own = zip(expected, zones[used].tolist(), strict=True)
                model = _rescaled(
                    model, measured, np.array([neutron_porosity(n, forward.constants[z]) for n, z in own])
                )
            else:
                model = _shifted(model, log, measured - expected, grains[used])
    if not done:
        raise InputError(
            f"no porosity log can be calibrated: each needs {FEWEST} known porosities outside shale where it has "
            "readings, and constants that are not given"
        )
    found_constants = ", ".join(
        f"{n}={model.constants[n]:g}" for n, origin in model.origins.items() if origin == CALIBRATED
    )
    finding = f"{max(done.values())} known porosities calibrate {', '.join(done)}: {found_constants}."
    return replace(model, findings=(*model.findings, finding))
