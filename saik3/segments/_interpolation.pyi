from saik3.segments._depths import Depths
from tapes._well import Floats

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
