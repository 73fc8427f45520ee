"""How well an estimated model knows its constants. The figures are assumed: they are the usual spread between rocks."""

from __future__ import annotations

from collections.abc import Mapping

from algol_ports.inversion._estimate.readings import shale_span
from algol_ports.inversion._model.model import Model
from algol_ports.inversion._model.names import RADIOACTIVE

# A mineral's end point also stands for the calibration of its tool.
_OF_MINERALS = {"DEN": {"DE": 0.022}, "PORN": {"PORN": 0.02}, "AT": {"AT": 12.0}, "PE": {"UPE": 1.0}}
# Limestone hides dolomite, anhydrite and chert, so it is known less well than quartz.
_OF_CARBONATES = 1.7
_OF_LOGS = {
    "DEN": {"DEMF": 0.05, "DESH": 0.06},
    "PORN": {"PORNSH": 0.06},
    "NEUT": {"PORNSH": 0.06},
    "AT": {"ATSH": 30.0, "CP": 0.15},
    "RD": {"RSH": 0.5, "BM": 0.15, "BN": 0.25},
    "RS": {"BM": 0.15, "BN": 0.25},
}
_OF_CLEAN_READING, _OF_SHALE_READING, _OF_SHALE_POROSITY = 0.1, 0.25, 0.04


def uncertainty_of(model: Model, measured: Mapping[str, float]) -> dict[str, float]:
    """The standard error of each constant that is not given. `measured` has those that the estimate itself found."""
    errors, mineral = {"PORSH": _OF_SHALE_POROSITY}, model.minerals[0]
    for log in model.logs:
        errors |= _OF_LOGS.get(log, {})
        errors |= {
            prefix + own: error * (1 if own == "SD" else _OF_CARBONATES)
            for prefix, error in _OF_MINERALS.get(log, {}).items()
            for own in model.minerals
        }
        if log in (*RADIOACTIVE, "SP"):
            span = shale_span(log, model.constants, mineral)
            errors["SPSD" if log == "SP" else log + mineral] = _OF_CLEAN_READING * span
            errors[f"{log}SH"] = _OF_SHALE_READING * span
    errors |= {name: error for name, error in measured.items() if name in model.constants}
    return {name: float(f"{error:.2g}") for name, error in errors.items() if model.origins.get(name) != "given"}
