"""Layer modelling: step functions fitted to logs, after M. Vermes."""

from algol_ports.blocking._chain import mean_thickness
from algol_ports.blocking._layers import Layers, block_well
from algol_ports.blocking._steps import Steps, fit_steps
from algol_ports.blocking._synthetic import SyntheticSteps, synthetic_steps

__all__ = ["Layers", "Steps", "SyntheticSteps", "block_well", "fit_steps", "mean_thickness", "synthetic_steps"]
