import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion._model.forward import Indices
from tapes.common.arrays import Floats

class Columns:
    def __init__(
        self,
        depth: Floats,
        starts: Indices,
        counts: Floats,
        sums: Floats,
        yielding: NDArray[np.uint8],
        shallowest: Floats,
        deepest: Floats,
    ) -> None: ...
    def place(self, depths: Floats) -> Indices: ...
    def changes(self, series: Floats, first: int, last: int, shifts: Floats, levels: Floats) -> Floats: ...
    def align(self, edges: Indices, firsts: Indices, levels: Floats, held: bool) -> Indices: ...
