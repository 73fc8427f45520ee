"""A model for a well that comes without one: its logs, errors, minerals, zones and constants."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from algol_ports.inversion._estimate.hazards import coal, washouts
from algol_ports.inversion._estimate.rocks import Rocks, median, minerals_of
from algol_ports.inversion._estimate.zoning import gas_bearing, with_gas_zones, zone_constants
from algol_ports.inversion._model.data import read_log, white_noise
from algol_ports.inversion._model.model import Log, Model, Zone
from algol_ports.inversion._model.names import ESTIMATED, LOGS, constant_titles, needed_constants
from tapes import InputError, MethodError, Well
from tapes.common.arrays import Floats
from tapes.common.names import check_name, listed

_TEXTBOOK = {
    **{"DEMF": 1.0, "DECH": 0.8, "DESH": 2.45, "DESD": 2.65, "DELM": 2.71, "DEDO": 2.87},
    **{"PORNMF": 1.0, "PORNSH": 0.3, "PORNSD": -0.04, "PORNLM": 0.0, "PORNDO": 0.03},
    **{"ATMF": 620.0, "ATO": 780.0, "ATG": 1000.0, "ATSH": 330.0, "ATSD": 182.0, "ATLM": 156.0, "ATDO": 143.0},
    **{"UPEMF": 0.4, "UPECH": 0.1, "UPESH": 8.5, "UPESD": 4.79, "UPELM": 13.77, "UPEDO": 9.0},
    **{"RW": 0.05, "RMF": 0.1, "RSH": 2.0, "BM": 2.0, "BA": 1.0, "BN": 2.0, "SWEXP": 0.2, "SWR": 0.2},
}
# They stand for the errors of the response equations more than for those of the tools.
_ERRORS = {
    "PORN": Log(0.0, 0.03),
    "DEN": Log(0.0, 0.025),
    "PE": Log(0.1, 0.25),
    "AT": Log(0.06),
    "RS": Log(0.3),
    "RD": Log(0.25),
}
_SMOOTHING_METRES = 1.5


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
    noise = max(white_noise(_in_errors(readings, error)), 1.0)
    return Log(min(_rounded(error.relative * noise), 1.0), _rounded(error.floor * noise))


def _in_errors(readings: Floats, error: Log) -> Floats:
    if not error.relative:
        return readings / error.floor
    return np.arcsinh(readings * error.relative / max(error.floor, 1e-9)) / error.relative


def _quietened(log: str, readings: Floats, most: int) -> Floats:
    """The running mean of as many samples as bring a log's noise down to half of its usual error."""
    noise = white_noise(_in_errors(readings, _ERRORS.get(log, Log(0.1, 1e-3))))
    half = min(int((2 * noise) ** 2 / 2 + 0.5), most // 2)
    if not half:
        return readings
    present, window = np.isfinite(readings), np.ones(2 * half + 1)
    sums, counts = (np.convolve(own, window)[half:-half] for own in (np.where(present, readings, 0.0), present))
    return np.where(present, sums / np.maximum(counts, 1), np.nan)


def _reference(well: Well, everything: Rocks) -> Rocks:
    """The depths to read end points at: no washouts, coal or mud, and with all porosity logs, if enough remain."""
    sound = ~washouts(well) & ~coal(well) & ~(everything.logs["DEN"] < 1.6)
    logged = [np.isfinite(everything.logs[log]) for log in ("DEN", "PORN", "AT") if everything.has(log)]
    complete = np.all([sound, *logged], axis=0)
    kept = next((mask for mask in (complete, sound) if mask.mean() > 0.3), sound | True)
    most = round(_SMOOTHING_METRES / max(well.step * well.metres_per_unit, 1e-3))
    return Rocks({log: _quietened(log, own, most) for log, own in everything.within(kept).logs.items()})


def offered_readings(well: Well, log: str, curves: Mapping[str, str], logs: Sequence[str] | None = None) -> Floats:
    """A log's readings, or NaN if it is not wanted. A minor log whose curve is ambiguous is passed over."""
    asked = log in (*curves, *(logs or ()))
    if asked or logs is None:
        try:
            return read_log(well, log, curves.get(log))[1]
        except InputError:
            if asked or log in ("GR", "PORN", "DEN", "AT", "RD"):
                raise
    return np.full(well.depth.size, np.nan)


def _readings(well: Well, curves: Mapping[str, str], logs: Sequence[str] | None) -> Rocks:
    for log in (*curves, *(logs or ())):
        check_name(log, LOGS, "log")
    rocks = Rocks({log: offered_readings(well, log, curves, logs) for log in LOGS})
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
            "porosity needs a density, a sonic or a calibrated neutron log, and none is in use; the well has "
            f"{listed(well.mnemonics, 20) or 'no curves'}; name one, as in --curve DEN=NAME, or give POR or SW a value"
        )
    rocks = _reference(well, everything)
    for mineral in minerals or ():
        check_name(mineral, ("SD", "LM", "DO"), "mineral for an estimated model:")
    minerals = tuple(dict.fromkeys(minerals)) if minerals else minerals_of(rocks)
    rocks, titles = replace(rocks, minerals=minerals), constant_titles(minerals)
    # A wrong value must be refused before it is used.
    Model({"DEN": _ERRORS["DEN"]}, _known(_TEXTBOOK, titles), minerals, balance=None).with_values(**values)

    zones = zone_constants(well, rocks, _TEXTBOOK | values)
    estimated = _known(zones[0], titles)
    used = list(dict.fromkeys([*(logs or _chosen_logs(everything, minerals, estimated | values)), *curves]))
    if not used:
        raise InputError(f"no curve of {', '.join(well.mnemonics) or 'the well'} is a usable log; name one")
    names = {name for log in used for name in needed_constants(log, minerals, "indonesia")} | {"SWEXP", "SWR"}
    names |= {"BM", "BA", "BN"} | ({"CP"} if "AT" in used else set()) | ({"RSHS"} if "RS" in used else set())
    constants = _known(_TEXTBOOK | estimated | values, names)
    if lacking := sorted(names - constants.keys() - {"CP", "RSHS"}):
        raise MethodError(f"{', '.join(lacking)} cannot be read off the logs; give values, or leave their log out")

    bounds = {}
    if not np.isfinite(rocks.shaliness).any():
        bounds["VSH"] = (0.0, 0.0)
    resistive = {"RS", "RD"} & set(used)
    if not resistive and not gas_bearing(well, rocks).any():
        bounds["SW"] = (1.0, 1.0)
    model = Model(
        {
            log: replace(_error(log, everything.logs[log], constants, minerals[0]), curve=curves.get(log))
            for log in used
        },
        constants,
        minerals,
        balance=f"V{minerals[0]}",
        tie_sx0=len(resistive) < 2,
        bounds=bounds,
        zones=tuple(
            Zone(float(well.depth[start]), {n: v for n, v in _known(own, names).items() if v != constants.get(n)})
            for start, own in zones.items()
            if start
        ),
        name=f"estimated for {well.name}" if well.name else "estimated",
        origins={name: ESTIMATED if name in estimated else "assumed" for name in constants},
    )
    model = model.with_values(**values)
    return model if "DECH" in values or not {"DEN", "PORN"} <= set(used) else with_gas_zones(well, rocks, model)


def _known(constants: Mapping[str, float], names: Mapping[str, str] | set[str]) -> dict[str, float]:
    return {name: _rounded(value) for name, value in constants.items() if name in names and np.isfinite(value)}
