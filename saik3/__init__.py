"""SAIK-3: porosity, clay and saturation from uncalibrated logs, on the emulated ODRA-1204."""

from saik3._forward import Rock, synthetic_well
from saik3._program import run
from saik3._result import Result, RockClass, Variant

__all__ = ["Result", "Rock", "RockClass", "Variant", "run", "synthetic_well"]
