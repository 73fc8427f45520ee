import numpy as np
from numpy.typing import NDArray

from tapes.common.arrays import Floats

def sample(values: Floats, positions: Floats) -> tuple[Floats, Floats]: ...
def orthonormalise(curves: Floats, window: int, ridge: float) -> Floats: ...
def add_score(
    curve: Floats,
    positions: Floats,
    mask: Floats,
    axes: Floats,
    window: int,
    ridge: float,
    weights: Floats,
    trust: float,
    step: float,
    parts: Floats,
    gradient: Floats,
    curvature: Floats,
) -> None: ...
def shares_at_lags(value: Floats, axes: Floats, window: int, ridge: float, every: int) -> NDArray[np.float32]: ...
def best_path(scores: Floats, costs: Floats) -> NDArray[np.intp]: ...
