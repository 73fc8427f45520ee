"""Warnings about a well's layer model: values left out, gaps, and layers that fit none of the given states."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from algol_ports.blocking._logs import Floats, Indices
from algol_ports.blocking._scales import Scaled
from algol_ports.blocking._steps import Steps
from tapes import Well
from tapes.common.advice import option
from tapes.common.names import listed

# A layer fits no given level or rock if a log's mean in it is further off than this many of the log's deviations.
_FAR = 2.0


def left_out(well: Well, scale: Scaled, spikes: Indices, fitted: Floats) -> Iterator[str]:
    yield from scale.curve.warnings
    recorded, usable, used = (np.count_nonzero(np.isfinite(own)) for own in (scale.curve.values, scale.values, fitted))
    if not recorded:
        yield f"{scale.name} has no value in this interval, and takes no part"
    if usable < recorded:
        yield f"{scale.name} is blocked in logarithms; its {recorded - usable:,} values of zero or less are left out"
    if spikes.size:
        depths = listed((f"{depth:.8g}" for depth in well.depth[spikes]), 4)
        keep = option("--keep-spikes", "keep_spikes=True")
        yield f"spikes of {scale.name} are left out, at {depths} {well.depth_unit}; {keep} keeps them"
    if lost := usable - spikes.size - used:
        yield f"{lost:,} values of {scale.name} have no sigma, and are left out"


def gaps(well: Well, steps: Steps) -> Iterator[str]:
    """Stretches without any value that could hide half a layer of the usual thickness."""
    rows = np.flatnonzero(np.isfinite(steps.fitted).any(axis=1))
    lengths = np.diff(rows) - 1
    if count := np.count_nonzero(lengths >= np.median(np.diff(steps.tops, append=len(steps.fitted))) / 2):
        top, base = well.depth[rows[lengths.argmax()] + 1], well.depth[rows[lengths.argmax() + 1]]
        more = f", nor in {count - 1:,} shorter gap(s)" if count > 1 else ""
        yield (
            f"no curve has a value from {top:.8g} to {base:.8g} {well.depth_unit}{more}; "
            "a gap counts to the layer above, and may hide others"
        )


def misfits(names: Sequence[str], logs: Floats, steps: Steps, edges: Floats, state: str) -> Iterator[str]:
    """`edges` are the layers' tops and the last base. `state` is the word for what a layer was given."""
    used = np.isfinite(steps.fitted)
    logs = np.where(used, logs, 0.0)
    sizes = np.abs(np.add.reduceat(np.where(used, logs - steps.fitted, 0.0), steps.tops))
    spread = np.array([own[kept].std() if kept.any() else 0.0 for own, kept in zip(logs.T, used.T, strict=True)])
    far = sizes > (_FAR * spread + 1e-9 * np.abs(logs).max(axis=0)) * np.add.reduceat(used.astype(np.intp), steps.tops)
    thickness = np.diff(edges) * far.any(axis=1)
    if far.any():
        worst, share = thickness.argmax(), thickness.sum() / (edges[-1] - edges[0])
        yield (
            f"no {state} fits {np.count_nonzero(thickness):,} layer(s), {100 * share:.3g} % of the interval, such as "
            f"that from {edges[worst]:.8g} to {edges[worst + 1]:.8g}: {' or '.join(np.array(names)[far.any(axis=0)])} "
            f"is off by more than {_FAR:g} standard deviations of the log; add a {state}, or check the units"
        )
