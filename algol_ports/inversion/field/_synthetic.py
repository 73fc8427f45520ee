"""Synthetic fields: the logs of a design's wells, with noise."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real

import numpy as np

from algol_ports.inversion._model.forward import Forward, Indices
from algol_ports.inversion._model.model import Model
from algol_ports.inversion._model.names import TEXTURE
from algol_ports.inversion._synthetic.wells import bed_parameters, noisy_logs
from algol_ports.inversion.field._cases import CASES, Design, random_design
from algol_ports.inversion.field._lateral import frame_of
from algol_ports.inversion.field._problem import MOST_LAYERS, whole_number
from algol_ports.inversion.field._result import governing
from algol_ports.inversion.field._survey import Site
from tapes import InputError, Well
from tapes.common.arrays import Floats
from tapes.common.checks import check_numbers, check_type
from tapes.common.names import check_name
from tapes.common.results import Shown

FIELDS = (*CASES, "random")
_MOST_DEPTHS = 5_000_000


@dataclass(frozen=True, eq=False)
class SyntheticField(Shown):
    """The wells of a synthetic field, the model that made their logs, and the truth.

    `depths` has a row a well and a column a boundary, on the well's own scale, and `parameters` a row a well and a
    column a layer. `coefficients` are the boundaries' Legendre series of this `degree`, in metres below the datum.

    Examples
    --------
    >>> made = synthesize_field("dome")
    >>> len(made.sites), made.depths.shape
    (9, (9, 2))
    """

    sites: tuple[Site, ...]
    model: Model
    depths: Floats
    parameters: Mapping[str, Floats]
    coefficients: Floats
    degree: int
    contacts: tuple[int, ...]

    def _facts(self) -> Mapping[str, object]:
        return {"model": self.model.name, "wells": len(self.sites), "layers": self.depths.shape[1] + 1}


def _parameters(design: Design, forward: Forward, along: Floats, zones: Indices) -> Floats:
    """By well, layer and parameter."""
    rows = []
    for number, bed in enumerate(design.model.beds):
        try:
            rows.append(bed_parameters(forward, bed, np.array([0.5]), zones[number : number + 1])[0])
        except InputError as error:
            raise InputError(f"layer {number + 1}: {error}") from None
    table = np.tile(rows, (along.size, 1, 1))
    for name, slopes in design.slopes.items():
        if name not in design.model.bounds:
            table[..., forward.names.index(name)] += np.outer(along, slopes)
    return np.array([forward.complete(own, zones) for own in table])


def make_field(design: Design, step: float = 0.1, noise: float | None = None, seed: int = 0) -> SyntheticField:
    x, y = design.x, np.zeros(design.x.size) if design.y is None else design.y
    frame, forward = frame_of(x, y), Forward(design.model)
    if not (
        step >= 1e-6 and 2 <= (count := int((design.base - design.top) / step + 1e-6) + 1) <= _MOST_DEPTHS / x.size
    ):
        raise InputError(
            f"each well needs two depths, and the field may have {_MOST_DEPTHS:,}; choose another step or size"
        )
    depth = design.top + step * np.arange(count)
    coefficients = np.array([np.pad(own, (0, frame.terms(design.degree) - len(own))) for own in design.boundaries])
    series = frame.polynomials(design.degree, x, y) @ coefficients.T
    contacts = np.isin(np.arange(1, len(coefficients) + 1), design.contacts)
    boundaries = np.take_along_axis(series, governing(series, contacts), axis=1)
    edges = np.array([design.top, *boundaries.mean(axis=0), design.base])
    zones = forward.zones_at((edges[:-1] + edges[1:]) / 2)
    parameters = _parameters(design, forward, frame.coordinates(x, y)[:, 0], zones)
    random, elevations, sites = np.random.default_rng(seed), np.broadcast_to(design.elevations, x.shape), []
    for well, elevation in enumerate(elevations.tolist()):
        layers, name = np.searchsorted(boundaries[well] - 1e-7, depth), f"W{well + 1:0{len(str(x.size))}}"
        logs = noisy_logs(forward, parameters[well, layers], zones[layers], random, noise)
        made = Well(np.round(depth + elevation, 9), logs, name=f"synthetic {design.model.name} {name}")
        sites.append(Site(made, float(x[well]), None if design.y is None else float(y[well]), elevation, name))
    varied = {name for bed in design.model.beds for name in bed.values}
    truth = {name: parameters[..., j] for j, name in enumerate(forward.names) if name not in TEXTURE or name in varied}
    depths = boundaries + elevations[:, None]
    return SyntheticField(tuple(sites), design.model, depths, truth, coefficients, design.degree, design.contacts)


def design_of(
    name: str, model: Model | None, wells: int | None, layers: int | None, depths: int | None, step: float, seed: int
) -> Design:
    check_name(name, FIELDS, "field")
    whole_number(seed, "the seed", 0)
    if name != "random":
        if any(option is not None for option in (model, wells, layers, depths)):
            raise InputError(f"the field {name} has its own model, wells, layers and depths; only `random` takes them")
        return CASES[name]
    wells = whole_number(12 if wells is None else wells, "the number of wells", 1, 10_000)
    layers = whole_number(5 if layers is None else layers, "the number of layers", 2, MOST_LAYERS)
    depths = whole_number(100 * layers if depths is None else depths, "the number of depths", 2 * layers)
    if not step >= 1e-6:
        raise InputError(f"the step must be at least 0.000001, not {step:g}")
    return random_design(model, wells, layers, depths, step, seed)


def synthesize_field(
    name: str,
    *,
    model: Model | None = None,
    wells: int | None = None,
    layers: int | None = None,
    depths: int | None = None,
    step: float = 0.1,
    noise: float | None = None,
    seed: int = 0,
) -> SyntheticField:
    """A synthetic field: the report's "anticline" or "pinch-out", or "dome", "contact", "trend" or "random".

    Parameters
    ----------
    name : str
    model : Model, optional
        For a random field: its layers are variations of this model's beds.
    wells, layers, depths : int, optional
        For a random field: the numbers of wells, of layers, and of depths in a well.
    step : float
        Between depths, in metres.
    noise : float, optional
        The Gaussian noise as a fraction of each reading. By default it is each log's error in the model.
    seed : int

    Examples
    --------
    >>> synthesize_field("pinch-out").depths[0].round(2).tolist()
    [2.37, 2.38]
    """
    check_type(model, (Model, type(None)), "model", "a Model")
    check_type(step, Real, "step", "a number")
    check_numbers(noise=noise)
    return make_field(design_of(name, model, wells, layers, depths, step, seed), step, noise, seed)
