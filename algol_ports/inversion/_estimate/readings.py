"""The logs that an estimated model reads its constants from, which of them it fits, and their errors."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from algol_ports.inversion._estimate.hazards import coal, washouts
from algol_ports.inversion._estimate.rocks import Rocks, median, running_mean
from algol_ports.inversion._model.data import read_log, white_noise
from algol_ports.inversion._model.model import Log
from algol_ports.inversion._model.names import LOGS, POROSITY_LOGS
from tapes import InputError, Well
from tapes.common.arrays import Floats
from tapes.common.names import check_name

# They stand for the errors of the response equations more than for those of the tools.
ERRORS = {
    "PORN": Log(0.0, 0.02),
    "DEN": Log(0.0, 0.02),
    "PE": Log(0.1, 0.25),
    "AT": Log(0.06),
    "RS": Log(0.3),
    "RD": Log(0.25),
}
# Texture and stress change the speed of sound, so where a density gives the porosity the sonic counts for less.
_SONIC_BESIDE_DENSITY = Log(0.1)
# Of a count-rate neutron, as a share of the porosity plus the hole's hydrogen: 3 p.u. at a porosity of 0.1.
_COUNT_ERROR = 0.2
_SMOOTHING_METRES = 1.5


def offered_readings(well: Well, log: str, curves: Mapping[str, str], logs: Sequence[str] | None = None) -> Floats:
    """A log's readings, or NaN if it is not wanted. A minor log whose curve is ambiguous is passed over.

    Count rates must be asked for, since those of two wells have no common scale.
    """
    asked = log in (*curves, *(logs or ()))
    if asked or (logs is None and log != "NEUT"):
        try:
            return read_log(well, log, curves.get(log))[1]
        except InputError:
            if asked or log in ("GR", "PORN", "DEN", "AT", "RD"):
                raise
    return np.full(well.depth.size, np.nan)


def all_readings(well: Well, curves: Mapping[str, str], logs: Sequence[str] | None) -> Rocks:
    """The well's readings, with one neutron: that which is asked for, else a porosity, else a count rate."""
    asked = (*curves, *(logs or ()))
    for log in asked:
        check_name(log, LOGS, "log")
    if "PORN" in asked and "NEUT" in asked:
        raise InputError("an estimated model takes one neutron log; leave out PORN or NEUT")
    readings = {log: offered_readings(well, log, curves, logs) for log in LOGS}
    if "NEUT" in asked:
        readings["PORN"] = np.full(well.depth.size, np.nan)
    elif logs is None and np.isnan(readings["PORN"]).all():
        readings["NEUT"] = offered_readings(well, "NEUT", curves, ["NEUT"])
    rocks = Rocks(readings, well.step * well.metres_per_unit)
    if lacking := [log for log in asked if not rocks.has(log)]:
        raise InputError(f"the well has no readings for {', '.join(lacking)} in this interval; name the curve to use")
    return rocks


def _in_errors(readings: Floats, error: Log) -> Floats:
    if not error.relative:
        return readings / error.floor
    return np.arcsinh(readings * error.relative / max(error.floor, 1e-9)) / error.relative


def _quietened(log: str, readings: Floats, most: int) -> Floats:
    """The running mean of as many samples as bring a log's noise down to half of its usual error."""
    noise = white_noise(_in_errors(readings, ERRORS.get(log, Log(0.1, 1e-3))))
    return running_mean(readings, min(int((2 * noise) ** 2 / 2 + 0.5), most // 2))


def reference(well: Well, everything: Rocks) -> Rocks:
    """The depths to read end points at: no washouts, coal or mud, and with all porosity logs, if enough remain."""
    sound = ~washouts(well) & ~coal(well) & ~(everything.logs["DEN"] < 1.6)
    logged = [np.isfinite(everything.logs[log]) for log in POROSITY_LOGS if everything.has(log)]
    complete = np.all([sound, *logged], axis=0)
    kept = everything.within(next((mask for mask in (complete, sound) if mask.mean() > 0.3), sound | True))
    most = everything.samples(_SMOOTHING_METRES)
    return replace(
        kept, logs={log: _quietened(log, own, most) if kept.has(log) else own for log, own in kept.logs.items()}
    )


def chosen_logs(rocks: Rocks, minerals: Sequence[str], known: Mapping[str, float]) -> list[str]:
    """The logs that help. SP drifts, U follows organic matter, and PE matters only between minerals."""

    def marks_shale(log: str) -> bool:
        return median(rocks.logs[log], rocks.shaliest) > 2 * max(known.get(log + minerals[0], 1.0), 1e-3)

    depths = np.isfinite(rocks.logs["RD"]).sum()
    useful = {
        "SP": not any(rocks.has(log) for log in ("GR", "K", "TH")),
        **{log: rocks.has(log) and (not rocks.has("GR") or marks_shale(log)) for log in ("K", "TH")},
        "U": False,
        "PE": len(minerals) > 1 and median(rocks.logs["PE"], rocks.clean) < 6,
        "RS": not depths or ("RMF" in known and np.isfinite(rocks.logs["RS"]).sum() >= 0.8 * depths),
    }
    # Old shallow sondes see the hole, and without a sound porosity nothing would show it.
    if rocks.has("NEUT") and depths:
        useful["RS"] = False
    return [log for log in LOGS if rocks.has(log) and useful.get(log, True)]


def shale_span(log: str, constants: Mapping[str, float], mineral: str) -> float:
    """How far a shale indicator moves from clean rock to shale."""
    return abs(constants[f"{log}SH"] - constants["SPSD" if log == "SP" else log + mineral])


def error_of(log: str, rocks: Rocks, constants: Mapping[str, float], mineral: str) -> Log:
    """The usual error, or the log's own noise if that is larger. A shale indicator is good to a tenth of its span."""
    if log == "NEUT":
        error = Log(min(_COUNT_ERROR * constants["NEUTB"], 1.0))
    elif log == "AT" and np.isfinite(rocks.logs["DEN"]).sum() > 0.5 * np.isfinite(rocks.logs["AT"]).sum():
        error = _SONIC_BESIDE_DENSITY
    elif log in ERRORS:
        error = ERRORS[log]
    else:
        error = Log(0.1 * (log != "SP"), max(0.1 * shale_span(log, constants, mineral), 1e-3))
    noise = max(white_noise(_in_errors(rocks.logs[log], error)), 1.0)
    return Log(min(float(f"{error.relative * noise:.4g}"), 1.0), float(f"{error.floor * noise:.4g}"))
