"""Level sets chosen from the logs, where only their number is given."""

from __future__ import annotations

import numpy as np

from algol_ports.blocking._logs import Floats, Logs
from algol_ports.blocking._partition import by_count, free_costs


def choose_levels(layer_values: Floats, weights: Floats, count: int) -> Floats:
    """The `count` levels nearest, in weighted squares, to the values of free layers; fewer if those have fewer values.

    Sorted values fall into runs, a run a level, so this k-means is itself a partition and is solved exactly.

    >>> choose_levels(np.array([1.0, 9.0, 2.0, 11.0]), np.ones(4), 2).tolist()
    [1.5, 10.0]
    """
    present = weights > 0
    values, which = np.unique(layer_values[present], return_inverse=True)
    if len(values) <= count:
        return values if len(values) else np.zeros(1)
    logs = Logs(
        values[:, None], np.bincount(which, weights[present]).astype(np.float64)[:, None], np.arange(len(values))
    )
    return np.unique(logs.layer_means(by_count(free_costs(logs), count, 1)))
