from collections.abc import Mapping, Sequence

from emulator import Real
from saik3._runtime.depths import Depths

def interpret(
    depths: Depths,
    model: Mapping[str, float],
    logs: Mapping[str, int],
    results: Sequence[int],
    porosity_cutoff: float,
    clay_cutoff: float,
) -> None: ...
def neutron_deficit(
    depths: Depths, model: Mapping[str, float], logs: Mapping[str, int], target: int, least_clay: float
) -> None: ...
def dissimilarity(
    depths: Depths,
    model: Mapping[str, float],
    logs: Mapping[str, int],
    target: int,
    tolerance: float,
    neutral: float,
    clay_cutoff: float,
) -> None: ...
def block_sums(depths: Depths, source: int, blocks: int) -> list[Real]: ...
def choose(depths: Depths, costs: Sequence[int], field: int, change_cost: float, totals: int) -> None: ...
