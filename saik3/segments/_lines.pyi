from collections.abc import Mapping

from emulator import Real
from saik3._runtime.depths import Depths

def cell_edges(depths: Depths, bit: int, vectors: tuple[int, int, int], scratch: int, table: int) -> int: ...
def supporting_line(depths: Depths, table: int, rows: int, third_sign: int, tolerance: float) -> list[Real] | None: ...
def mark_band(
    depths: Depths,
    bit: int,
    xs: int,
    ys: int,
    slope: float,
    intercept: float,
    scale: float,
    outward: float,
    inward: float,
) -> tuple[Real, int]: ...
def without_clay(
    depths: Depths, model: Mapping[str, float], logs: Mapping[str, int], neutrons: int, conductivities: int
) -> None: ...
