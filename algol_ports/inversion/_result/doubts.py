"""Flags and warnings: where a result is not to be trusted, and why."""

from __future__ import annotations

from collections.abc import Collection, Iterator

import numpy as np

from algol_ports.inversion._estimate.hazards import WASHOUT_INCHES, coal, washouts
from algol_ports.inversion._estimate.odd_beds import WET_BOUNDS
from algol_ports.inversion._estimate.rocks import Mask
from algol_ports.inversion._estimate.water import UNCONFIRMED
from algol_ports.inversion._model.data import Data
from algol_ports.inversion._model.forward import POR, SW, SX0, VSH, Forward
from algol_ports.inversion._model.model import Model, natural_bounds
from algol_ports.inversion._model.names import ESTIMATED
from algol_ports.inversion._result.estimates import Estimates
from algol_ports.inversion._result.noise import Noise
from algol_ports.inversion._solve.layout import Layout
from tapes import Well
from tapes.common.advice import option
from tapes.common.arrays import Floats, runs

_MOST_NAMED = 12
_MOST_POROSITY = 0.45
_FEWEST_DEPTHS = 50
# Beyond this VSH, an SW below this is no sign of pay.
_SHALY, _OILY = 0.45, 0.6
_WATER_ORIGINS = {
    ESTIMATED: "estimated from the rock that comes nearest to holding only water",
    "assumed": "assumed, as no porous rock shows it",
}
POOR_FIT, WASHOUT, COAL, UNRESOLVED, SHALE = 1, 2, 4, 8, 16
FLAGS = {POOR_FIT: "poor fit", WASHOUT: "washout", COAL: "coal", UNRESOLVED: "ill resolved", SHALE: "resistive shale"}
FLAG_TITLE = "sum of " + ", ".join(f"{bit} {meaning}" for bit, meaning in FLAGS.items())


def _places(well: Well, mask: Mask) -> str:
    """How many depths are marked, and their three longest runs."""
    edges = np.column_stack(runs(mask))
    longest = np.sort(edges[np.argsort(edges[:, 0] - edges[:, 1], kind="stable")[:3]], axis=0)
    spans = ", ".join(dict.fromkeys(f"{well.depth[a]:.1f} to {well.depth[b - 1]:.1f}" for a, b in longest))
    return f"{mask.sum():,} of {mask.size:,} depths ({spans} {well.depth_unit}{' and more' * (len(edges) > 3)})"


def _poor_fits(well: Well, forward: Forward, poor: Mask, bias: Floats) -> Iterator[str]:
    """`bias` has each depth's mean residual of its layer."""
    heavy = poor & (bias[:, [log in ("DEN", "PE") for log in forward.logs]] > 1.5).any(axis=1)
    if heavy.any():
        yield (
            f"the rock is heavier than the model allows at {_places(well, heavy)}; a mineral such as calcite, dolomite "
            "or pyrite may be missing from the model"
        )
    if (rest := poor & ~heavy).any():
        worst = np.abs(bias[rest]).sum(axis=0).argmax()
        yield (
            f"the model does not fit {_places(well, rest)}, where {forward.logs[worst]} departs most; a constant may "
            "be wrong, or a mineral missing"
        )


def _implausible(forward: Forward, data: Data, by_depth: Estimates) -> dict[str, Mask]:
    """Results that may fit the logs but hardly the rock, each under a warning with a gap for its places."""
    values, errors = by_depth.shown, by_depth.errors
    usual = (forward.lower[:, POR] == 0) & (forward.upper[:, POR] == natural_bounds("POR")[1])
    margin = np.maximum(3 * np.sqrt(errors[:, SW] ** 2 + errors[:, SX0] ** 2), 0.25)
    return {
        f"porosity exceeds {_MOST_POROSITY:g} at {{}}; that may be mud, ooze or a bad log rather than a reservoir": (
            usual[data.zones] & (values[:, POR] > _MOST_POROSITY)
        ),
        "SX0 lies far below SW at {}; unless the mud is oil-based, the shallow resistivity or RMF is wrong": (
            values[:, SW] - values[:, SX0] > margin
        ),
    }


def _layers(layout: Layout, mask: Mask) -> str:
    numbers = np.flatnonzero(np.logical_or.reduceat(mask, layout.starts)) + 1
    return f"in layer{'s' * (numbers.size > 1)} {', '.join(map(str, numbers))}"


def _resolution(forward: Forward, layout: Layout, by_depth: Estimates, logged: Mask) -> Iterator[str]:
    for marks, verdict in (
        (~by_depth.resolved & logged[:, None], "not resolved by these logs, and left blank"),
        (by_depth.weak, "poorly resolved, as the standard errors show"),
    ):
        groups: dict[str, list[str]] = {}
        for column in np.flatnonzero(marks.any(axis=0)).tolist():
            mask = marks[:, column]
            place = _layers(layout, mask) if len(layout) <= _MOST_NAMED else f"at {mask.sum():,}"
            groups.setdefault(place, []).append(forward.names[column])
        if groups:
            places = "; ".join(f"{', '.join(names)} {place}" for place, names in groups.items())
            yield f"{verdict}: {places}" + f" of {logged.size:,} depths" * (len(layout) > _MOST_NAMED)


def assumptions(model: Model, logs: Collection[str]) -> Iterator[str]:
    """What an estimated model rests on."""
    for log, name in (("RD", "RW"), ("RS", "RMF")):
        origin = model.origins.get(name, "given") if log in logs else "unused"
        if origin in _WATER_ORIGINS:
            place = " in the first zone" * any(name in zone.constants for zone in model.zones)
            # Archie's law: the saturation goes as the root of the water's resistivity.
            factor = np.exp(model.uncertainty.get(name, UNCONFIRMED) / model.constants_in(0)["BN"])
            setting = option(f"--set {name}=VALUE", f'values={{"{name}": ...}}')
            yield (
                f"{name} = {model.constants[name]:g} ohm.m{place} is {_WATER_ORIGINS[origin]}. A saturation of 0.5 "
                f"may be {0.5 / factor:.2f} to {min(0.5 * factor, 1):.2f}, and if all the rock holds oil or gas, pay "
                f"is shown as water; give {setting} if you know it"
            )
    if "NEUT" in logs and model.bounds.get("SW") == WET_BOUNDS:
        yield (
            f"only resistivity checks the count-rate neutron, so SW is kept above {WET_BOUNDS[0]:g} outside plain pay; "
            "weaker pay is shown too wet and too tight"
        )
    if ESTIMATED not in model.origins.values():
        return
    if model.bounds.get("VSH") == (0, 0):
        yield "the rock is taken as free of shale; where it is not, porosity is too high"
    elif "DEN" not in logs or not {"PORN", "NEUT"} & set(logs):
        yield (
            "without both neutron and density, the cleanest and the shaliest rock are taken as pure; where they are "
            "not, porosity may be off by 5 p.u., so check the end points"
        )
    if not {"RS", "RD"} & set(logs) and model.bounds.get("SW") == (1, 1):
        yield "there is no resistivity log, so the pores are taken to hold only water"


def scant_end_points(model: Model, depths: int) -> Iterator[str]:
    if ESTIMATED not in model.origins.values():
        return
    advice = "so they may be far off; take a longer interval that has both clean rock and shale, or give a model"
    zones = map(model.constants_in, range(len(model.zones) + 1))
    if depths < _FEWEST_DEPTHS:
        yield f"the end points are read off only {depths} depth{'s' * (depths > 1)}, {advice}"
    elif "GR" in model.logs and all(own["GRSH"] < 1.5 * own[f"GR{model.minerals[0]}"] for own in zones):
        yield f"the end points are read off rock whose gamma ray hardly varies, {advice}"


def doubts(
    well: Well, forward: Forward, data: Data, layout: Layout, noise: Noise, by_depth: Estimates
) -> tuple[Floats, list[str]]:
    """The flag at each depth, and the warnings that explain the flags."""
    logged = data.logged
    coaly = coal(well) & logged
    washed = washouts(well) & logged & ~coaly
    sound, odd = logged & ~coaly & ~washed, _implausible(forward, data, by_depth)
    misfitting = layout.spread(~noise.fits)
    poor = np.any([misfitting, *odd.values()], axis=0) & logged
    open_ = (~by_depth.resolved | by_depth.weak).any(axis=1) & logged
    warnings = [*assumptions(forward.model, data.curves), *scant_end_points(forward.model, int(logged.sum()))]
    if coaly.any():
        warnings.append(f"coal is likely at {_places(well, coaly)}; unless the model has it, porosity there is false")
    if washed.any():
        warnings.append(
            f"the hole is washed out by over {WASHOUT_INCHES:g} in at {_places(well, washed)}; porosity there may be "
            "too high"
        )
    warnings += [text.format(_places(well, mask & sound)) for text, mask in odd.items() if (mask & sound).any()]
    false_pay = (by_depth.values[:, VSH] > _SHALY) & (by_depth.shown[:, SW] < _OILY) & (by_depth.shown[:, POR] > 0.03)
    if (false_pay & sound).any():
        warnings.append(
            f"shale is more resistive than the model's at {_places(well, false_pay & sound)}; that is more often "
            "organic matter or cement than pay, so do not trust POR and SW there"
        )
    warnings += _poor_fits(well, forward, misfitting & sound, layout.spread(noise.bias))
    warnings += _resolution(forward, layout, by_depth, logged)
    flags = POOR_FIT * poor + WASHOUT * washed + COAL * coaly + UNRESOLVED * open_ + SHALE * false_pay
    return np.where(logged, flags, np.nan), warnings
