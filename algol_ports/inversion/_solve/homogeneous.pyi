import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion._model.response import Response
from algol_ports.inversion._solve.marquardt import Marquardt
from tapes.common.arrays import Floats

class LayerMarquardt(Marquardt):
    def run(
        self,
        response: Response,
        free: NDArray[np.intp],
        zone: int,
        means: Floats,
        counts: Floats,
        parameters: Floats,
        costs: Floats,
        converged: NDArray[np.uint8],
        history: Floats,
        chained: bool,
    ) -> None: ...
