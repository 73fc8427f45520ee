from saik3._runtime.depths import Depths
from tapes.common.arrays import Floats

def resample(
    depths: Depths,
    target: int,
    numbers: Floats,
    start: float,
    ratio: float,
    degree: int,
    logarithmic: bool,
    gate_address: int,
) -> None: ...
