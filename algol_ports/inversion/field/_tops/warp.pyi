import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion._model.forward import Indices
from tapes.common.arrays import Floats

class Band:
    def __init__(
        self,
        first: NDArray[np.float32],
        second: NDArray[np.float32],
        chances: NDArray[np.float32],
        weights: NDArray[np.float32],
        low: Indices,
        high: Indices,
    ) -> None: ...
    def best_path(
        self, stretch: float, opening: float, skip: float, tolls: NDArray[np.float32]
    ) -> tuple[Indices, float]: ...
    def quantiles(self, stretch: float, opening: float, skip: float, shares: Floats) -> Floats: ...
