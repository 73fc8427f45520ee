"""Synthetic wells: the logs of a model's beds, with noise."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre, polynomial

from algol_ports.inversion._forward import Forward, Indices
from algol_ports.inversion._model import Bed, Model
from algol_ports.inversion._names import LOGS, TEXTURE, parameter_title
from tapes import Curve, InputError, Well
from tapes._roles import POROSITY_UNIT
from tapes._well import Floats

_MOST_DEPTHS = 5_000_000


@dataclass(frozen=True, eq=False)
class Synthetic:
    """A synthetic `well`, its true parameters as the curves of `truth`, and the `tops` and `bases` of its beds."""

    well: Well
    truth: Well
    tops: Floats
    bases: Floats


def noisy_logs(
    forward: Forward, parameters: Floats, zones: Indices | int, random: np.random.Generator, noise: float | None = None
) -> tuple[Curve, ...]:
    """A curve for each of the model's logs. The Gaussian noise is the model's errors, or else the fraction `noise`."""
    if noise is not None and not 0 <= noise <= 1:
        raise InputError(f"the noise is a fraction from 0 to 1, such as 0.05 for 5 %; not {noise:g}")
    exact = forward.respond(parameters, zones)
    errors = forward.standard_errors(exact) if noise is None else noise * np.abs(exact)
    readings = exact + errors * random.standard_normal(exact.shape)
    return tuple(
        Curve(log, column, LOGS[log].unit, f"synthetic {LOGS[log].title}")
        for log, column in zip(forward.logs, readings.T, strict=True)
    )


def parameter_curve(name: str, values: Floats) -> Curve:
    return Curve(name, values, "" if name in TEXTURE else POROSITY_UNIT, parameter_title(name))


def _bed_parameters(forward: Forward, bed: Bed, share: Floats, zones: Indices) -> Floats:
    """The completed parameters at each `share` of the bed's thickness."""
    rows = forward.start[zones]
    for column, name in enumerate(forward.names):
        if name in bed.values:
            series = np.atleast_1d(bed.values[name])
            power = bed.basis == "power"
            rows[:, column] = polynomial.polyval(2 * share, series) if power else legendre.legval(2 * share - 1, series)
        elif column in forward.free and name not in TEXTURE:
            raise InputError(f"it lacks {name}; add it")
    completed = forward.complete(rows, zones)
    for name, values, given in zip(forward.names, completed.T, rows.T, strict=True):
        least, most = (0.01, 10) if name in TEXTURE else (0, 1)
        if (outside := (values < least - 1e-9) | (values > most + 1e-9)).any():
            raise InputError(f"{name} reaches {values[outside][0]:.4g}; keep it within {least} to {most}")
        if name in bed.values and np.abs(values - given).max() > 1e-3:
            raise InputError(f"{name} follows from the other parameters, which give {values[0]:.4g}; leave it out")
    return np.maximum(completed, 0.0)


def synthesize(
    model: Model, *, step: float = 0.1, top: float = 0.0, noise: float | None = None, seed: int = 0
) -> Synthetic:
    """Logs of the model's beds, from `top` down, in metres.

    The noise is Gaussian. Its size is each log's error in the model, or else the fraction `noise` of each reading.

    >>> from algol_ports.inversion import preset
    >>> made = synthesize(preset("shaly-sand"), noise=0)
    >>> made.tops.tolist(), round(float(made.well["RD"].values[0]), 3)
    ([0.0, 6.0, 8.0, 16.0], 24.017)
    """
    if not model.beds:
        raise InputError("the model has no beds to make logs of; add [[beds]] to it, or start from a preset")
    edges = np.round(top + np.cumsum([0.0, *(bed.thickness for bed in model.beds)]), 9)
    if not (math.isfinite(top) and step >= 1e-6 and (edges[-1] - top) / step <= _MOST_DEPTHS):
        raise InputError(f"a step of {step:g} from {top:g} must give 1 to {_MOST_DEPTHS:,} depths; choose another")
    depth = np.round(top + step * np.arange(math.ceil((edges[-1] - top) / step - 1e-6)), 9)
    forward = Forward(model)
    zones, rows = forward.zones_at(depth), np.searchsorted(depth, edges)
    parameters = np.empty((depth.size, len(forward.names)))
    for number, bed in enumerate(model.beds):
        inside = slice(rows[number], rows[number + 1])
        try:
            if not depth[inside].size:
                raise InputError(f"no depth falls in it at a step of {step:g}; make the step smaller")
            share = (depth[inside] - edges[number]) / bed.thickness
            parameters[inside] = _bed_parameters(forward, bed, share, zones[inside])
        except InputError as error:
            raise InputError(f"bed {number + 1}: {error}") from None
    name = f"synthetic {model.name}".strip()
    logs = noisy_logs(forward, parameters, zones, np.random.default_rng(seed), noise)
    truth = tuple(parameter_curve(*pair) for pair in zip(forward.names, parameters.T, strict=True))
    return Synthetic(Well(depth, logs, name=name), Well(depth, truth, name=name), edges[:-1], edges[1:])
