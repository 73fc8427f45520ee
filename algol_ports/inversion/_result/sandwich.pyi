import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion._model.response import Response
from tapes.common.arrays import Floats

def layer_covariances(
    response: Response,
    free: NDArray[np.intp],
    zones: NDArray[np.intp],
    parameters: Floats,
    counts: Floats,
    inflation: Floats,
    prior: Floats,
    movable: Floats,
    stiffness: Floats,
) -> Floats: ...
