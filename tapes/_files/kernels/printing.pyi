import numpy as np
from numpy.typing import NDArray

from tapes.common.arrays import Floats

CELL: int

def print_rows(
    columns: Floats,
    decimals: NDArray[np.intc],
    widths: NDArray[np.intc],
    delimiter: int,
    is_rounded: bool,
    text: bytearray,
) -> int: ...
