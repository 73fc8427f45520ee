import numpy as np
from numpy.typing import NDArray

from tapes.common.arrays import Floats

def invert_blocks(
    jacobian: Floats,
    weights: Floats,
    inflation: Floats,
    zones: NDArray[np.intp],
    prior: Floats,
    span: Floats,
    stiffness: Floats,
    information: Floats,
    noise: Floats,
    inverse: Floats,
    covariance: Floats,
) -> None: ...
