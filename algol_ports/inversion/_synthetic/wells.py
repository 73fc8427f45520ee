"""Synthetic wells: the logs of a model's beds, with noise."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import legendre, polynomial

from algol_ports.inversion._model.derived import shale_porosity
from algol_ports.inversion._model.forward import POR, VSH, Forward, Indices
from algol_ports.inversion._model.model import Bed, Model, possible_range
from algol_ports.inversion._model.names import LOGS, ZONE_PARAMETERS, parameter_title
from algol_ports.inversion._model.presets import as_model
from tapes import Curve, InputError, Well
from tapes.common.arrays import Floats
from tapes.common.checks import check_integers, check_numbers
from tapes.common.results import Columns, Tabular
from tapes.common.roles import POROSITY_UNIT

_MOST_DEPTHS, _MOST_BEDS = 5_000_000, 20_000


@dataclass(frozen=True, eq=False)
class Synthetic(Tabular):
    """A synthetic `well`, its true parameters as the curves of `truth`, and the `tops` and `bases` of its beds.

    `model`, `noise` and `seed` are what it was made from. `to_pandas` gives the table "layers".

    Examples
    --------
    >>> made = synthesize("carbonate")
    >>> made.well.mnemonics, "VLM" in made.truth
    (('GR', 'PORN', 'DEN', 'PE', 'AT', 'RD'), True)
    """

    well: Well
    truth: Well
    tops: Floats
    bases: Floats
    model: Model | None = None
    noise: float | None = None
    seed: int = 0

    def _facts(self) -> Mapping[str, object]:
        logs = ", ".join(self.well.mnemonics)
        return {"well": self.well.name, "depths": self.well.depth.size, "beds": self.tops.size, "logs": logs}

    def _tables(self) -> Mapping[str, Columns]:
        return {"layers": bed_table(self.model, self) if self.model else {"TOP": self.tops, "BASE": self.bases}}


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
    return Curve(name, values, "" if name in ZONE_PARAMETERS else POROSITY_UNIT, parameter_title(name))


def bed_parameters(forward: Forward, bed: Bed, share: Floats, zones: Indices) -> Floats:
    """The completed parameters at each `share` of the bed's thickness."""
    rows = forward.start[zones]
    for column, name in enumerate(forward.names):
        if name in bed.values:
            series = np.atleast_1d(bed.values[name])
            power = bed.basis == "power"
            rows[:, column] = polynomial.polyval(2 * share, series) if power else legendre.legval(2 * share - 1, series)
        elif column in forward.free and name not in ZONE_PARAMETERS:
            raise InputError(f"it lacks {name}; add it")
    fixed = (forward.lower == forward.upper)[zones] & [name not in ZONE_PARAMETERS for name in forward.names]
    rows[fixed] = forward.lower[zones][fixed]
    completed = forward.complete(rows, zones)
    for name, values, given in zip(forward.names, completed.T, rows.T, strict=True):
        least, most = possible_range(name)
        if (outside := (values < least - 1e-9) | (values > most + 1e-9)).any():
            raise InputError(f"{name} reaches {values[outside][0]:.4g}; keep it within {least:g} to {most:g}")
        if name in bed.values and np.abs(values - given).max() > 1e-3:
            raise InputError(f"{name} follows from the other parameters, which give {values[0]:.4g}; leave it out")
    return np.maximum(completed, 0.0)


def synthesize(
    model: Model | str, *, step: float = 0.1, top: float = 0.0, noise: float | None = None, seed: int = 0
) -> Synthetic:
    """Make the logs of a model's beds: each reading is the response f(m) of its bed's parameters, plus Gaussian noise.

    Parameters
    ----------
    model : Model or str
        A model that has beds, or the name of a preset.
    step, top : float
        The distance between depths, and the first depth, in metres.
    noise : float, optional
        The noise as a fraction of each reading. By default it is each log's error in the model.
    seed : int
        Of the noise.

    Returns
    -------
    Synthetic

    Examples
    --------
    >>> made = synthesize("shaly-sand", noise=0)
    >>> made.tops.tolist(), round(float(made.well["RD"].values[0]), 3)
    ([0.0, 6.0, 8.0, 16.0], 24.017)
    """
    model = as_model(model)
    check_numbers(step=step, top=top, noise=noise)
    check_integers(seed=seed)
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
            parameters[inside] = bed_parameters(forward, bed, share, zones[inside])
        except InputError as error:
            raise InputError(f"bed {number + 1}: {error}") from None
    name = f"synthetic {model.name}".strip()
    logs = noisy_logs(forward, parameters, zones, np.random.default_rng(seed), noise)
    truth = [parameter_curve(*pair) for pair in zip(forward.names, parameters.T, strict=True)]
    bound = parameters[:, VSH] * np.array([shale_porosity(own) for own in forward.constants])[zones]
    truth.append(parameter_curve("PORT", parameters[:, POR] + bound))
    return Synthetic(
        Well(depth, logs, name=name), Well(depth, tuple(truth), name=name), edges[:-1], edges[1:], model, noise, seed
    )


def bed_table(model: Model, made: Synthetic) -> dict[str, Floats]:
    """TOP, BASE and the mean of each parameter, without BM, BA or BN where it is a constant."""
    starts = np.searchsorted(made.truth.depth, made.tops)
    counts = np.diff(starts, append=made.truth.depth.size)
    varied = {*model.unknown, *(name for bed in model.beds for name in bed.values)}
    names = [name for name in model.parameters if name not in ZONE_PARAMETERS or name in varied]
    means = {name: np.add.reduceat(made.truth[name].values, starts) / counts for name in names}
    return {"TOP": made.tops, "BASE": made.bases, **means}


def random_beds(model: Model, count: int, step: float, seed: int) -> Model:
    """The model with `count` homogeneous beds, each a variation of one of its own, and unlike the one above it.

    Thicknesses vary by about 40 %, and volumes and saturations by about 12 %. Water-bearing beds stay so.
    """
    if count > _MOST_BEDS:
        raise InputError(f"{count:,} beds are too many; ask for {_MOST_BEDS:,} at most")
    thinnest = min((bed.thickness for bed in model.beds), default=1.0)
    table = bed_table(model, synthesize(model, step=thinnest / 20, noise=0))
    random, kinds = np.random.default_rng([seed, 1]), len(model.beds)
    chosen = np.cumsum(random.integers(1, max(kinds, 2), count)) % kinds
    thickness = (table.pop("BASE") - table.pop("TOP"))[chosen] * random.lognormal(0, 0.4, count)
    values = {name: column[chosen] for name, column in table.items()}
    volumes = ("POR", *model.volumes)
    for name in volumes:
        values[name] *= random.lognormal(0, 0.12, count)
    total = sum(values[name] for name in volumes)
    values |= {name: values[name] / total for name in volumes}
    change = random.lognormal(0, 0.12, count)
    values |= {name: values[name] ** change for name in ("SX0", "SW")}
    kept = {name: np.floor(own * 1e4 + 1e-6) / 1e4 for name, own in values.items() if name not in model.dependent}
    samples = np.maximum(np.round(thickness / step), 3)
    beds = (
        Bed(round(float(samples[bed] * step), 9), {name: float(own[bed]) for name, own in kept.items()})
        for bed in range(count)
    )
    return replace(model, beds=tuple(beds), bases=tuple(basis for basis in model.bases if not basis.layers))
