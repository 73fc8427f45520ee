"""Interval inversion of well logs, after M. Dobróka's report of 2010. See docs/inversion.md."""

from algol_ports.inversion._estimate.automatic import estimate_model
from algol_ports.inversion._invert import invert
from algol_ports.inversion._model.derived import sensitivity
from algol_ports.inversion._model.model import Basis, Bed, Log, Model, Zone
from algol_ports.inversion._model.model_file import format_model, parse_model
from algol_ports.inversion._model.presets import preset
from algol_ports.inversion._result.inversion import Inversion, LogFit
from algol_ports.inversion._result.unknowns import Unknowns
from algol_ports.inversion._synthetic.wells import Synthetic, synthesize

__all__ = [
    "Basis",
    "Bed",
    "Inversion",
    "Log",
    "LogFit",
    "Model",
    "Synthetic",
    "Unknowns",
    "Zone",
    "estimate_model",
    "format_model",
    "invert",
    "parse_model",
    "preset",
    "sensitivity",
    "synthesize",
]
