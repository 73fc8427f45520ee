"""Interval inversion of well logs, after M. Dobróka's report of 2010. See docs/inversion.md."""

from algol_ports.inversion._model import Basis, Bed, Log, Model, Zone
from algol_ports.inversion._model_file import format_model, parse_model
from algol_ports.inversion._presets import preset
from algol_ports.inversion._synthetic import Synthetic, synthesize

__all__ = ["Basis", "Bed", "Log", "Model", "Synthetic", "Zone", "format_model", "parse_model", "preset", "synthesize"]
