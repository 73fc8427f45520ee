"""Each parameter's value and standard error, by depth and by layer, and whether the data resolve it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion._model.data import Data
from algol_ports.inversion._model.forward import POR, SW, VSH, Forward
from algol_ports.inversion._model.model import natural_bounds
from algol_ports.inversion._result.covariance import Part
from algol_ports.inversion._result.widening import Widening, shale_porosities, with_total
from algol_ports.inversion._solve.layout import Solution
from tapes.common.arrays import Floats

# Standard errors as shares of a parameter's natural range. Above the first, the 68 % interval is wider than the range.
_UNRESOLVED, _WEAK, _WEAK_SATURATION, _WEAK_AMONG_MINERALS = 1 / 2, 1 / 8, 1 / 4, 0.03


@dataclass(frozen=True, eq=False)
class Estimates:
    """A row a depth or a layer, and a column a parameter. What is `weak` is resolved, but poorly.

    `total` is PORT, where it has been worked out.
    """

    values: Floats
    errors: Floats
    resolved: NDArray[np.bool_]
    weak: NDArray[np.bool_]
    total: Floats = field(default_factory=lambda: np.zeros(0))
    total_errors: Floats = field(default_factory=lambda: np.zeros(0))

    @property
    def shown(self) -> Floats:
        """The values, with NaN for those that are not resolved."""
        return np.where(self.resolved, self.values, np.nan)

    def columns(self, forward: Forward) -> dict[str, Floats]:
        """Values and errors by name, without BM, BA or BN where it is a constant."""
        values, errors = self.shown, np.where(self.resolved, self.errors, np.nan)
        table: dict[str, Floats] = {}
        for column, name in enumerate(forward.names):
            if column <= forward.volumes[-1] or name in forward.model.unknown:
                table |= {name: values[:, column], f"{name}_SD": errors[:, column]}
            if column == POR and self.total.size:
                known = np.where(self.resolved[:, POR], 0.0, np.nan)
                table |= {"PORT": self.total + known, "PORT_SD": self.total_errors + known}
        return table


def judged(forward: Forward, values: Floats, variances: Floats, blind: NDArray[np.bool_]) -> Estimates:
    errors = np.sqrt(np.maximum(variances, 0.0))
    shares = errors / [np.ptp(natural_bounds(name)) for name in forward.names]
    resolved = (shares <= _UNRESOLVED) & ~blind
    special = dict.fromkeys(("SX0", "SW"), _WEAK_SATURATION)
    if len(forward.model.minerals) > 1:
        special |= dict.fromkeys(forward.model.volumes[1:], _WEAK_AMONG_MINERALS)
    limits = [special.get(name, _WEAK) for name in forward.names]
    return Estimates(values, errors, resolved, resolved & (shares > limits))


def _variances(slopes: Floats, covariance: Floats) -> Floats:
    if slopes.ndim == covariance.ndim == 3 and len(slopes) == 1:
        return np.asarray(
            covariance.reshape(len(covariance), -1)
            @ np.einsum("pu,pv->uvp", slopes[0], slopes[0]).reshape(-1, slopes.shape[1])
        )
    variances: Floats = np.einsum("...pu,...pu->...p", slopes @ covariance, slopes)
    return variances


def _completed(estimates: Estimates, variances: Floats, porosities: Floats) -> Estimates:
    """The estimates with PORT, and with the errors of these variances, whose last column is PORT's."""
    errors, values = np.sqrt(np.maximum(variances, 0.0)), estimates.values
    total = values[:, POR] + porosities * values[:, VSH]
    return replace(estimates, errors=errors[:, :-1], total=total, total_errors=errors[:, -1])


def estimate(
    forward: Forward, data: Data, solution: Solution, parts: list[Part], wider: Widening | None
) -> tuple[Estimates, Estimates]:
    """The estimates by depth, and those of each layer's mean. The statistical errors alone say what is resolved."""
    layout, porosities = solution.layout, shale_porosities(forward)
    values = solution.at_depths(forward, data)
    means, mean_variances = solution.parameters.copy(), np.zeros((len(layout), len(forward.names) + 1))
    variances = {}
    for part in parts:
        layer = int(part.layers[0])
        if layer in solution.series:
            rows = layout.rows(layer)
            design = layout.polynomials(layer, data.depth[rows])[:, None, part.orders]
            slopes = forward.dependence(values[rows], part.zones[0], part.columns) * design
            slopes = with_total(slopes, porosities[part.zones[0]])
            variances[layer] = _variances(slopes, part.matrices[0])
            means[layer], mean_variances[layer] = values[rows].mean(0), _variances(slopes.mean(0), part.matrices[0])
        else:
            # Where all layers have the same slopes, one stands for all.
            same = slice(1 if porosities.size == 1 and not forward.model.tie_sx0 else None)
            slopes = forward.dependence(means[part.layers[same]], part.zones[same], part.columns)
            mean_variances[part.layers] = _variances(with_total(slopes, porosities[part.zones[same]]), part.matrices)
    depth_variances = layout.spread(mean_variances)
    for layer, own in variances.items():
        depth_variances[layout.rows(layer)] = own
    # Rounding, or a series between the depths at which its bounds are checked, may overstep by a hair.
    values = np.clip(values, forward.lower[data.zones], forward.upper[data.zones])
    means = np.clip(means, forward.lower[layout.zones], forward.upper[layout.zones])

    blind = np.zeros(means.shape, dtype=bool)
    counts = data.statistics(layout.starts, layout.stops)[0]
    movable = (forward.upper > forward.lower)[layout.zones]
    resistive = counts[:, [log in ("RS", "RD") for log in forward.logs]].any(axis=1)
    # Without a resistivity, a saturation of the undisturbed rock would rest on SX0 = SW^SWEXP or on its start alone.
    blind[:, SW] = ~resistive & movable[:, SW]
    unlogged = ~data.logged[:, None]
    hidden = np.repeat(blind, layout.stops - layout.starts, 0) | unlogged
    by_depth = judged(forward, values, depth_variances[:, :-1], hidden)
    if len(layout) == data.depth.size and not solution.series:
        by_layer = by_depth
    else:
        by_layer = judged(forward, means, mean_variances[:, :-1], blind | ~counts.any(axis=1, keepdims=True))
    if wider:
        # No error of constants takes a parameter beyond its range.
        most = np.array([np.ptp(natural_bounds(name)) / 2 for name in (*forward.names, "POR")]) ** 2
        mean_variances = mean_variances + np.minimum(wider.constants, most)
        depth_variances = depth_variances + layout.spread(np.minimum(wider.constants + wider.scatter, most))
    return (
        _completed(by_depth, depth_variances, porosities[data.zones]),
        _completed(by_layer, mean_variances, porosities[layout.zones]),
    )
