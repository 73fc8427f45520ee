"""What is known beforehand of a count-rate neutron's constants, where they are unknowns of a zone.

The logs of an old well tie the scale only loosely. So a constant that has an uncertainty in the model is drawn towards
its value there. The misfit takes all samples as independent, though the errors that bear on a scale are common to the
whole well, so the pull is repeated for every depth. The rule is this project's own.
"""

from __future__ import annotations

import numpy as np

from algol_ports.inversion._model.data import Data
from algol_ports.inversion._model.forward import Forward
from algol_ports.inversion._model.names import COUNT_SCALE
from tapes.common.arrays import Floats


def prior_weights(forward: Forward, data: Data) -> Floats:
    """By parameter, what the square of a zone's departure from the model's value adds to the misfit."""
    errors = [forward.model.uncertainty.get(name) if name in COUNT_SCALE else None for name in forward.names]
    return np.array([data.logged.sum() / error**2 if error else 0.0 for error in errors])
