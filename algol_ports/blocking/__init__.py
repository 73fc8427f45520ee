"""Layer modelling: step functions fitted to logs, after M. Vermes, and lithological columns from learned rocks."""

from algol_ports.blocking._chain import mean_thickness
from algol_ports.blocking._layers import Layers, block_well
from algol_ports.blocking._learning import learn_rocks
from algol_ports.blocking._rocks import Rocks
from algol_ports.blocking._steps import Steps, fit_steps
from algol_ports.blocking._synthetic import SyntheticSteps, synthetic_steps

__all__ = [
    "Layers",
    "Rocks",
    "Steps",
    "SyntheticSteps",
    "block_well",
    "fit_steps",
    "learn_rocks",
    "mean_thickness",
    "synthetic_steps",
]
