"""The σ at which a model gives the mean thickness asked for. The paper's figures 4 and 5 differ by σ alone."""

from __future__ import annotations

import math
from collections.abc import Callable

from algol_ports.blocking._fit import Fit

_NEAR = 0.01
_NEARLY_WHITE = 0.8
_MOST_ROUNDS = 24


def tune(fit_at: Callable[[float], Fit], layers: float, floor: float) -> tuple[float, Fit]:
    """The factor on σ, no lower than `floor`, whose fit comes nearest to `layers` layers; and that fit.

    Under white noise the estimated σ is the true one. Its fit then stands if the chain could make so many layers.
    """
    tried = {1.0: fit_at(1.0)}
    found = len(tried[1.0].tops)
    if floor > _NEARLY_WHITE and found <= layers + 3 * math.sqrt(max(layers - 1, 0)):
        return 1.0, tried[1.0]
    factor, fine, coarse = 1.0, 0.0, math.inf
    for _ in range(_MOST_ROUNDS):
        if abs(found - layers) <= max(_NEAR * layers, 0.5):
            break
        fine, coarse = (factor, coarse) if found > layers else (fine, factor)
        if coarse <= max(floor, fine * 1.002):
            break
        if fine and coarse < math.inf:
            factor = math.sqrt(fine * coarse)
        else:
            factor = max(factor * (max(found / layers, 1.3) if fine else min(found / layers, 0.75)), floor)
        tried[factor] = fit_at(factor)
        found = len(tried[factor].tops)
    return min(tried.items(), key=lambda item: (abs(math.log(len(item[1].tops) / layers)), abs(math.log(item[0]))))
