import numpy as np
from numpy.typing import NDArray

from tapes.common.arrays import Floats

class Response:
    log_count: int
    parameter_count: int
    zone_count: int
    def __init__(
        self,
        logs: NDArray[np.intp],
        end_points: Floats,
        scalars: Floats,
        relative: Floats,
        floor: Floats,
        resistivity: int,
        sonic: int,
        balance: int,
        tie_sx0: bool,
    ) -> None: ...
    def evaluate(
        self, parameters: Floats, zones: NDArray[np.intp], values: Floats, jacobians: Floats | None, stabilised: bool
    ) -> None: ...
    def stabilise_rows(self, values: Floats) -> None: ...
