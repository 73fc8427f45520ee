import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion._marquardt import Marquardt
from algol_ports.inversion._response import Response
from tapes._well import Floats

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
    ) -> None: ...
