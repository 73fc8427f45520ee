"""A model for a well that comes without one: its logs, errors, minerals, zones and constants."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from algol_ports.blocking import fit_steps
from algol_ports.inversion._data import read_log, white_noise
from algol_ports.inversion._end_points import Mask, Rocks, clean_point, median, minerals_of, shale_point
from algol_ports.inversion._forward import Indices
from algol_ports.inversion._hazards import coal, washouts
from algol_ports.inversion._model import Log, Model, Zone
from algol_ports.inversion._names import LOGS, check_name, constant_titles, needed_constants
from tapes import InputError, MethodError, Well
from tapes._well import Floats

ESTIMATED = "estimated from the logs"
_TEXTBOOK = {
    **{"DEMF": 1.0, "DECH": 0.8, "DESH": 2.45, "DESD": 2.65, "DELM": 2.71, "DEDO": 2.87},
    **{"PORNMF": 1.0, "PORNSH": 0.3, "PORNSD": -0.04, "PORNLM": 0.0, "PORNDO": 0.03},
    **{"ATMF": 620.0, "ATO": 780.0, "ATG": 1000.0, "ATSH": 330.0, "ATSD": 182.0, "ATLM": 156.0, "ATDO": 143.0},
    **{"UPEMF": 0.4, "UPECH": 0.1, "UPESH": 8.5, "UPESD": 4.79, "UPELM": 13.77, "UPEDO": 9.0},
    **{"RW": 0.05, "RMF": 0.1, "RSH": 2.0, "BM": 2.0, "BA": 1.0, "BN": 2.0, "SWEXP": 0.2, "SWR": 0.2},
}
_GAS_DENSITY = 0.2
# They stand for the errors of the response equations more than for those of the tools.
_ERRORS = {
    "PORN": Log(0.0, 0.03),
    "DEN": Log(0.0, 0.025),
    "PE": Log(0.1, 0.25),
    "AT": Log(0.06),
    "RS": Log(0.3),
    "RD": Log(0.25),
}
_ZONE_METRES, _GAS_METRES = 300.0, 15.0


def _rounded(value: float) -> float:
    return float(f"{value:.4g}")


def _chosen_logs(rocks: Rocks, minerals: Sequence[str], known: Mapping[str, float]) -> list[str]:
    """The logs that help. SP drifts, U follows organic matter, and PE matters only between minerals."""
    depths = np.isfinite(rocks.logs["RD"]).sum()
    contrast = {
        log: median(rocks.logs[log], rocks.shaliest) / max(known.get(log + minerals[0], 1.0), 1e-3) for log in LOGS
    }
    useful = {
        "SP": not any(rocks.has(log) for log in ("GR", "K", "TH")),
        "K": contrast["K"] > 2 or not rocks.has("GR"),
        "U": False,
        "TH": contrast["TH"] > 2 or not rocks.has("GR"),
        "PE": len(minerals) > 1 and median(rocks.logs["PE"], rocks.clean) < 6,
        "RS": not depths or ("RMF" in known and np.isfinite(rocks.logs["RS"]).sum() >= 0.8 * depths),
    }
    return [log for log in LOGS if rocks.has(log) and useful.get(log, True)]


def _error(log: str, readings: Floats, constants: Mapping[str, float], mineral: str) -> Log:
    """The usual error, or the log's own noise if that is larger. A shale indicator is good to a tenth of its span."""
    if log in _ERRORS:
        error = _ERRORS[log]
    else:
        span = abs(constants[f"{log}SH"] - constants["SPSD" if log == "SP" else log + mineral])
        error = Log(0.1 * (log != "SP"), max(0.1 * span, 1e-3))
    noise = max(white_noise(readings / error.floor if not error.relative else _in_errors(readings, error)), 1.0)
    return Log(min(_rounded(error.relative * noise), 1.0), _rounded(error.floor * noise))


def _in_errors(readings: Floats, error: Log) -> Floats:
    return np.arcsinh(readings * error.relative / max(error.floor, 1e-9)) / error.relative


def _shale_starts(well: Well, rocks: Rocks) -> Indices:
    """Shale changes with depth and age. A long interval is split where its shale changes most."""
    count = round((well.depth[-1] - well.depth[0]) * well.metres_per_unit / _ZONE_METRES)
    scales = {"DEN": 0.05, "PORN": 0.03, "AT": 20.0, "GR": 0.15 * abs(median(rocks.logs["GR"], rocks.shaliest)) or 1.0}
    table = np.column_stack([rocks.logs[log] / scale for log, scale in scales.items()])
    table[rocks.clean] = np.nan
    usable = int(np.isfinite(table).any(axis=1).sum())
    if count < 2 or usable < 30 * count:
        return np.zeros(1, dtype=np.intp)
    table = table[:, np.isfinite(table).any(axis=0)]
    return fit_steps(table, sigma=1.0, layers=count, min_thickness=usable // (4 * count)).tops


def _gas_bearing(well: Well, rocks: Rocks) -> Mask:
    """Runs of depths with a metre or more of gas effect, bridged over the beds that interrupt them."""
    metres, rows = well.depth * well.metres_per_unit, np.flatnonzero(rocks.gas)
    bearing = np.zeros(metres.size, dtype=bool)
    for run in np.split(rows, np.flatnonzero(np.diff(metres[rows]) > _GAS_METRES) + 1):
        if run.size >= max(3, 1 / max(well.step * well.metres_per_unit, 1e-6)):
            bearing[np.searchsorted(metres, metres[run[0]] - 1) : np.searchsorted(metres, metres[run[-1]] + 1)] = True
    return bearing


def _zone_constants(well: Well, rocks: Rocks) -> dict[int, dict[str, float]]:
    """For the first row of each zone, its shale and its hydrocarbon. A zone without shale takes the whole well's."""
    size, starts, gas = well.depth.size, _shale_starts(well, rocks), _gas_bearing(well, rocks)
    parts = np.searchsorted(starts, np.arange(size), side="right") - 1
    overall = shale_point(rocks, rocks)
    points = [overall]
    if starts.size > 1:
        pieces = [rocks.within(parts == number) for number in range(starts.size)]
        points = [shale_point(p, rocks) if p.shale_share(p.shaliest, 1.0) > 0.7 else overall for p in pieces]
    edges = np.union1d(starts, np.flatnonzero(np.diff(gas)) + 1)
    # A sliver of a zone would force every layer to be thin.
    edges = edges[(np.diff(edges, prepend=-size) >= 6) & (edges <= max(size - 6, 0))]
    zones = {}
    for start, stop in zip(edges, [*edges[1:], size], strict=True):
        point = points[parts[(start + stop) // 2]]
        own = {name: value if np.isfinite(value) else overall[name] for name, value in point.items()}
        zones[int(start)] = own | {"DECH": _GAS_DENSITY if gas[(start + stop) // 2] else np.nan}
    return zones


def _readings(well: Well, curves: Mapping[str, str], logs: Sequence[str] | None) -> Rocks:
    for log in (*curves, *(logs or ())):
        check_name(log, LOGS, "log")
    readings = {log: read_log(well, log, curves.get(log))[1] for log in LOGS}
    rocks = Rocks(
        {log: own if logs is None or log in (*logs, *curves) else own * np.nan for log, own in readings.items()}
    )
    if lacking := [log for log in (*curves, *(logs or ())) if not rocks.has(log)]:
        raise InputError(f"the well has no readings for {', '.join(lacking)} in this interval; name the curve to use")
    return rocks


def estimate_model(
    well: Well,
    *,
    values: Mapping[str, float] | None = None,
    logs: Sequence[str] | None = None,
    curves: Mapping[str, str] | None = None,
    minerals: Sequence[str] | None = None,
) -> Model:
    """A model whose logs, minerals, end points and zones come from the well itself. docs/inversion.md has the rules.

    `values` are constants or fixed parameters that are known, such as RW; `logs` chooses the logs, and `curves` names
    the well's curve for some of them. `minerals` are some of SD, LM and DO, the commonest first. The model's `origins`
    tell what was estimated, given or assumed.

    >>> from algol_ports.inversion import preset, synthesize
    >>> model = estimate_model(synthesize(preset("shaly-sand")).well, values={"RW": 0.5})
    >>> model.minerals, model.origins["GRSH"], model.origins["RW"]
    (('SD',), 'estimated from the logs', 'given')
    """
    values, curves = dict(values or {}), dict(curves or {})
    everything = _readings(well, curves, logs)
    if not (any(everything.has(log) for log in ("DEN", "PORN", "AT")) or {"POR", "SW"} & values.keys()):
        raise MethodError(
            f"porosity needs a density, a sonic or a calibrated neutron log, and the curves in use from "
            f"{', '.join(well.mnemonics) or 'the well'} include none; name one, or give POR or SW a value"
        )
    sound = ~washouts(well) & ~coal(well)
    rocks = everything.within(sound) if sound.mean() > 0.3 else everything
    for mineral in minerals or ():
        check_name(mineral, ("SD", "LM", "DO"), "mineral for an estimated model:")
    minerals = tuple(dict.fromkeys(minerals)) if minerals else minerals_of(rocks)
    titles = constant_titles(minerals)
    # A wrong value must be refused before it is used.
    Model({"DEN": _ERRORS["DEN"]}, _known(_TEXTBOOK, titles), minerals, balance=None).with_values(**values)

    zones = _zone_constants(well, rocks)
    estimated = _known(clean_point(rocks, minerals, _TEXTBOOK | values) | zones[0], titles)
    used = list(dict.fromkeys([*(logs or _chosen_logs(everything, minerals, estimated | values)), *curves]))
    names = {name for log in used for name in needed_constants(log, minerals, "indonesia")} | {"SWEXP", "SWR"}
    names |= {"BM", "BA", "BN"} | ({"CP"} if "AT" in used else set()) | ({"RSHS"} if "RS" in used else set())
    constants = _known(_TEXTBOOK | estimated | values, names)
    if lacking := sorted(names - constants.keys() - {"CP", "RSHS"}):
        raise MethodError(f"{', '.join(lacking)} cannot be read off the logs; give values, or leave their log out")

    bounds = {}
    if not np.isfinite(rocks.shaliness).any():
        bounds["VSH"] = (0.0, 0.0)
    if not {"RS", "RD"} & set(used) and not rocks.gas.any():
        bounds["SW"] = (1.0, 1.0)
    model = Model(
        {
            log: replace(_error(log, everything.logs[log], constants, minerals[0]), curve=curves.get(log))
            for log in used
        },
        constants,
        minerals,
        balance=f"V{minerals[0]}",
        tie_sx0=not {"RS", "RD"} <= set(used),
        bounds=bounds,
        zones=tuple(
            Zone(float(well.depth[start]), _known({"DECH": _TEXTBOOK["DECH"]} | _known(own, names), names))
            for start, own in zones.items()
            if start
        ),
        name=f"estimated for {well.name}" if well.name else "estimated",
        origins={name: ESTIMATED if name in estimated else "assumed" for name in constants},
    )
    return model.with_values(**values)


def _known(constants: Mapping[str, float], names: Mapping[str, str] | set[str]) -> dict[str, float]:
    return {name: _rounded(value) for name, value in constants.items() if name in names and np.isfinite(value)}
