"""SAIK-3: porosity, clay and saturation from uncalibrated logs, on the emulated ODRA-1204."""

from saik3._forward import Rock, synthetic_well
from saik3._program.main import run
from saik3._program.result import Result
from saik3._runtime.findings import RockClass, Variant
from tapes.common.version import VERSION

__version__ = VERSION
__all__ = ["Result", "Rock", "RockClass", "Variant", "run", "synthetic_well"]
