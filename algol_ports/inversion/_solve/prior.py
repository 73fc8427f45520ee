"""What is known beforehand of a count-rate neutron's constants, where they are unknowns of a zone.

The logs of an old well tie the scale only loosely. So a constant that has an uncertainty in the model is drawn towards
its value there. The misfit takes all samples as independent, though the errors that bear on a scale are common to long
stretches. The pull therefore grows with the number of depths. The rule is this project's own.
"""

from __future__ import annotations

import numpy as np

from algol_ports.inversion._model.data import Data
from algol_ports.inversion._model.forward import Forward
from algol_ports.inversion._model.names import COUNT_SCALE
from tapes.common.arrays import Floats

# A whole well counts as so many independent observations of the scale. Only a density measures porosity directly.
_OBSERVATIONS, _OBSERVATIONS_WITH_DENSITY = 1.0, 10.0


def prior_errors(forward: Forward) -> Floats:
    """By parameter, the standard error of the model's value if that value pulls, and else 0."""
    return np.array([forward.model.uncertainty.get(name, 0.0) * (name in COUNT_SCALE) for name in forward.names])


def prior_weights(forward: Forward, data: Data) -> Floats:
    """By parameter, what the square of a zone's departure from the model's value adds to the misfit."""
    repeats = data.logged.sum() / (_OBSERVATIONS_WITH_DENSITY if "DEN" in data.curves else _OBSERVATIONS)
    return np.array([max(repeats, 1.0) / error**2 if error else 0.0 for error in prior_errors(forward)])
