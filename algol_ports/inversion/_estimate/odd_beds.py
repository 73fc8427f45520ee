"""Beds that need a zone of their own: gas, organic shale, hot clean rock, another mineral, or an old well's pay.

Every rule here is this project's own (assumed).
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from algol_ports.inversion._estimate.end_points import readings_at, rounded, shale_constants
from algol_ports.inversion._estimate.rocks import Mask, Rocks, median, running_mean
from algol_ports.inversion._model.data import observe
from algol_ports.inversion._model.derived import shale_porosity
from algol_ports.inversion._model.forward import POR, SW, VSH, Forward
from algol_ports.inversion._model.model import Model, Zone, natural_bounds
from algol_ports.inversion._solve.fit import fit_steps
from tapes import Well
from tapes.common.arrays import Floats, runs

# A sliver of a zone would force every layer to be thin.
_THINNEST = 6
# The filtrate flushes out less gas than oil, which a larger SWEXP stands for.
_LIGHT_HYDROCARBONS: tuple[dict[str, float], ...] = (
    *({"DECH": density} for density in (0.6, 0.4, 0.2)),
    {"DECH": 0.1, "SWEXP": 0.2},
    {"DECH": 0.2, "SWEXP": 0.5},
)
# With only resistivity beside a count-rate neutron, SW keeps within these bounds outside plain pay.
WET_BOUNDS = (0.6, 1.0)
_PAY_METRES, _PLAIN_SATURATION = 1.5, 0.2
_FINDINGS = {
    "gas": "Neutron and density cross over at {}, where the hydrocarbon is taken as light.",
    "organic": "The shale at {} is light, and hot or resistive. It is taken as organic, not as porous pay.",
    "radioactive": "The rock at {} is radioactive, but neutron and density show little shale. It is taken as clean.",
    "section": "The second mineral makes up the clean rock at {}.",
    "pay": "The rock at {} is far too resistive for water at the neutron's porosity. It is taken as pay.",
}


class OddBed(NamedTuple):
    kind: str
    start: int
    stop: int
    constants: Mapping[str, float]
    bounds: Mapping[str, tuple[float, float]] = {}


def _beds(rocks: Rocks, marked: Mask, least_metres: float, gap_metres: float) -> Iterator[tuple[int, int]]:
    """The rows of beds that have so many marked metres, bridged over gaps."""
    rows = np.flatnonzero(marked)
    for run in np.split(rows, np.flatnonzero(np.diff(rows) > max(rocks.samples(gap_metres), 1)) + 1):
        if run.size >= max(3, rocks.samples(least_metres)):
            yield int(run[0]), int(run[-1]) + 1


def gas_bearing(rocks: Rocks) -> Mask:
    """Runs of depths with a metre or more of gas effect, bridged over the beds that interrupt them."""
    bearing, margin = np.zeros(rocks.gas.size, dtype=bool), rocks.samples(1.0)
    for start, stop in _beds(rocks, rocks.gas, 1.0, 15.0):
        bearing[max(start - margin, 0) : stop + margin] = True
    return bearing


def _gas_beds(well: Well, rocks: Rocks, model: Model) -> Iterator[OddBed]:
    """Where neutron and density cross over, and a lighter hydrocarbon than the model's fits them better."""
    bearing = gas_bearing(rocks)
    rows = np.flatnonzero(bearing & rocks.gas)
    if not rows.size:
        return
    forward, costs = Forward(model), []
    fluids = [{}, *_LIGHT_HYDROCARBONS]
    data = observe(well, forward)
    zones, (counts, means, _) = data.zones[rows], data.statistics(rows, rows + 1)
    for fluid in fluids:
        trial = forward.with_constants([own | fluid for own in forward.constants])
        costs.append(fit_steps(trial, counts, means, zones, forward.start[zones]).costs)
    for start, stop in zip(*runs(bearing), strict=True):
        if best := np.array(costs)[:, (rows >= start) & (rows < stop)].sum(axis=1).argmin():
            yield OddBed("gas", start, stop, fluids[best])


def _by_depth(well: Well, model: Model, name: str) -> Floats:
    values = np.array([model.constants_in(zone).get(name, np.nan) for zone in range(len(model.zones) + 1)])
    return values[np.searchsorted([zone.top for zone in model.zones], well.depth, side="right")]


def _gamma_beds(well: Well, rocks: Rocks, model: Model) -> Iterator[OddBed]:
    """Where the gamma ray is high for another reason than ordinary shale."""
    half, mineral = rocks.samples(0.5), model.minerals[0]
    gamma, density, neutron, deep = (running_mean(rocks.logs[log], half) for log in ("GR", "DEN", "PORN", "RD"))
    shares, porosity = running_mean(rocks.shale_shares, half), np.clip(running_mean(rocks.porosity, half), 0, 0.4)
    clean, shale = (_by_depth(well, model, f"GR{name}") for name in (mineral, "SH"))
    grains = gamma * (1 + porosity / ((1 - porosity) * 2.65))
    index = (grains - clean) / np.maximum(shale - clean, 1e-6)

    # Kerogen is light, rich in hydrogen and uranium, and does not conduct.
    light = (density < _by_depth(well, model, "DESH") - 0.08) & (neutron > 0.28) & (shares > 0.4)
    organic = light & ((index > 1.4) | (index > 0.5) & (deep > 3 * _by_depth(well, model, "RSH")))
    for start, stop in _beds(rocks, organic, 1.0, 2.0):
        bed = rocks.rows(slice(start, stop))
        own = shale_constants(readings_at(bed, organic[start:stop]))
        pores = shale_porosity(model.constants_in(sum(zone.top <= well.depth[start] for zone in model.zones)))
        yield OddBed("organic", start, stop, {n: v for n, v in own.items() if n in model.constants} | {"PORSH": pores})

    # Feldspar, mica and uranium raise the gamma ray alone. Gas would hide shale from neutron and density.
    radioactive = (index - np.maximum(shares, 0) > 0.3) & (shares < 0.35) & ~gas_bearing(rocks)
    for start, stop in _beds(rocks, radioactive, 2.0, 2.0):
        share = max(median(shares[start:stop], radioactive[start:stop]), 0.0)
        span = float(shale[start] - clean[start])
        reading = median(grains[start:stop], radioactive[start:stop]) - share * span
        own = {f"GR{name}": reading for name in model.minerals} | {"GRSH": reading + span}
        yield OddBed("radioactive", start, stop, own)


def pay_beds(well: Well, rocks: Rocks, model: Model) -> list[OddBed]:
    """Clean beds that are, in part, more resistive than any error of the neutron's scale explains."""
    forward, rows, half = Forward(model), np.arange(well.depth.size), rocks.samples(_PAY_METRES / 2)
    data = observe(well, forward)
    counts, means, _ = data.statistics(np.maximum(rows - half, 0), np.minimum(rows + half + 1, rows.size))
    found = fit_steps(forward, counts, means, data.zones, forward.start[data.zones]).parameters
    pay = (found[:, SW] < WET_BOUNDS[0]) & (found[:, VSH] < 0.4) & (found[:, POR] > 0.06) & (counts > 0).all(axis=1)
    plain = pay & (found[:, SW] < _PLAIN_SATURATION) & (found[:, POR] > 0.12)
    return [
        OddBed("pay", start, stop, {}, {"SW": natural_bounds("SW")})
        for start, stop in _beds(rocks, pay, _PAY_METRES, 2.0)
        if plain[start:stop].sum() >= max(2 * half, _THINNEST)
    ]


def section_beds(rocks: Rocks) -> list[OddBed]:
    """The sections that the second mineral has to itself."""
    if rocks.sections is None:
        return []
    first, second = (f"V{mineral}" for mineral in rocks.minerals)
    bounds = {first: (0.0, 0.0), second: natural_bounds(second)}
    return [OddBed("section", start, stop, {}, bounds) for start, stop in zip(*runs(rocks.sections), strict=True)]


def odd_beds(well: Well, rocks: Rocks, model: Model, given: Mapping[str, float]) -> list[OddBed]:
    """The beds, without the constants that were given. Only neutron and density together show them."""
    if "DEN" not in model.logs or not {"PORN", "NEUT"} & model.logs.keys():
        return []
    beds = [*(() if "DECH" in given else _gas_beds(well, rocks, model))]
    beds += _gamma_beds(well, rocks, model) if "GR" in model.logs else ()
    kept = [bed._replace(constants=rounded(bed.constants, bed.constants.keys() - given.keys())) for bed in beds]
    return [bed for bed in kept if bed.constants and bed.stop - bed.start >= _THINNEST]


def with_odd_beds(well: Well, model: Model, beds: Sequence[OddBed]) -> Model:
    """The model with a zone for each of the beds."""
    if not beds:
        return model
    size, starts = well.depth.size, np.searchsorted(well.depth, [zone.top for zone in model.zones]).tolist()
    edges = [0]
    for edge in sorted({*starts, *(bed.start for bed in beds), *(bed.stop for bed in beds)}):
        if edges[-1] + _THINNEST <= edge <= size - _THINNEST:
            edges.append(edge)
    zones = []
    for start, stop in pairwise([*edges, size]):
        middle = (start + stop) // 2
        number = sum(own <= middle for own in starts)
        constants = dict(model.zones[number - 1].constants) if number else {}
        bounds: dict[str, tuple[float, float]] = {}
        for bed in beds:
            if bed.start <= middle < bed.stop:
                constants |= bed.constants
                bounds |= bed.bounds
        zones.append(Zone(float(well.depth[start]), constants, bounds))
    # The model's own constants stay those of ordinary rock, so a first zone that differs is listed too.
    return replace(model, zones=tuple(zones if zones[0].constants or zones[0].bounds else zones[1:]))


def findings_of(well: Well, beds: Sequence[OddBed]) -> Iterator[str]:
    """A sentence for each kind of bed."""
    for kind, text in _FINDINGS.items():
        spans = [f"{well.depth[bed.start]:.0f} to {well.depth[bed.stop - 1]:.0f}" for bed in beds if bed.kind == kind]
        if spans:
            yield text.format(f"{', '.join(spans[:6])} {well.depth_unit}" + " and more" * (len(spans) > 6))
