"""Each parameter's value and standard error, by depth and by layer, and whether the data resolve it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion._model.data import Data
from algol_ports.inversion._model.forward import POR, SW, VSH, Forward, Indices, by_zone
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

    @cached_property
    def shown(self) -> Floats:
        """The values, with NaN for those that are not resolved."""
        return self._blanked(self.values)

    def _blanked(self, table: Floats) -> Floats:
        return table if self.resolved.all() else np.where(self.resolved, table, np.nan)

    def columns(self, forward: Forward) -> dict[str, Floats]:
        """Values and errors by name, without BM, BA or BN where it is a constant."""
        values, errors = self.shown, self._blanked(self.errors)
        table: dict[str, Floats] = {}
        for column, name in enumerate(forward.names):
            if column <= forward.volumes[-1] or name in forward.model.unknown:
                table |= {name: values[:, column], f"{name}_SD": errors[:, column]}
            if column == POR and self.total.size:
                known = np.where(self.resolved[:, POR], 0.0, np.nan)
                table |= {"PORT": self.total + known, "PORT_SD": self.total_errors + known}
        return table


def _span(name: str) -> float:
    low, high = natural_bounds(name)
    return high - low


def _roots(variances: Floats) -> Floats:
    errors = np.maximum(variances, 0.0)
    return np.sqrt(errors, out=errors)


def _by_errors(forward: Forward, values: Floats, errors: Floats, blind: NDArray[np.bool_]) -> Estimates:
    spans = np.array([_span(name) for name in forward.names])
    resolved = (errors <= _UNRESOLVED * spans) & ~blind
    special = dict.fromkeys(("SX0", "SW"), _WEAK_SATURATION)
    if len(forward.model.minerals) > 1:
        special |= dict.fromkeys(forward.model.volumes[1:], _WEAK_AMONG_MINERALS)
    limits = spans * [special.get(name, _WEAK) for name in forward.names]
    return Estimates(values, errors, resolved, resolved & (errors > limits))


def judged(forward: Forward, values: Floats, variances: Floats, blind: NDArray[np.bool_]) -> Estimates:
    return _by_errors(forward, values, _roots(variances), blind)


def _variances(slopes: Floats, covariance: Floats) -> Floats:
    if slopes.ndim == covariance.ndim == 3 and len(slopes) == 1:
        products = np.einsum("pu,pv->puv", slopes[0], slopes[0]).reshape(slopes.shape[1], -1)
        return np.asarray(products @ covariance.reshape(len(covariance), -1).T).T
    variances: Floats = np.einsum("...pu,...pu->...p", slopes @ covariance, slopes)
    return variances


def _statistical(forward: Forward, data: Data, solution: Solution, parts: list[Part], values: Floats) -> list[Floats]:
    """The layers' means, their variances, and the variances by depth. The last column of a variance is PORT's."""
    layout, porosities = solution.layout, shale_porosities(forward)

    def of_steps(part: Part) -> Floats:
        # Where all layers have the same slopes, one stands for all.
        same = slice(1 if porosities.size == 1 and not forward.model.tie_sx0 else None)
        slopes = forward.dependence(solution.parameters[part.layers[same]], part.zones[same], part.columns)
        return _variances(with_total(slopes, porosities[part.zones[same]]), part.matrices)

    if not solution.series:
        variances = of_steps(parts[0])
        return [solution.parameters, variances, layout.spread(variances)]
    means, variances = solution.parameters.copy(), np.zeros((len(layout), len(forward.names) + 1))
    within = {}
    for part in parts:
        if (layer := int(part.layers[0])) not in solution.series:
            variances[part.layers] = of_steps(part)
            continue
        rows = layout.rows(layer)
        design = layout.polynomials(layer, data.depth[rows])[:, None, part.orders]
        slopes = forward.dependence(values[rows], part.zones[0], part.columns) * design
        slopes = with_total(slopes, porosities[part.zones[0]])
        within[layer] = _variances(slopes, part.matrices[0])
        means[layer], variances[layer] = values[rows].mean(0), _variances(slopes.mean(0), part.matrices[0])
    by_depth = layout.spread(variances)
    for layer, own in within.items():
        by_depth[layout.rows(layer)] = own
    return [means, variances, by_depth]


def _estimates(
    forward: Forward, zones: Indices, values: Floats, variances: Floats, more: Floats | None, blind: NDArray[np.bool_]
) -> Estimates:
    """The statistical `variances` say what is resolved, and `more` is then added to them."""
    # Rounding, or a series between the depths at which its bounds are checked, may overstep by a hair.
    values = np.maximum(values, by_zone(forward.lower, zones))
    np.minimum(values, by_zone(forward.upper, zones), out=values)
    errors = _roots(variances)
    found = _by_errors(forward, values, errors[:, :-1], blind)
    errors = errors if more is None else _roots(variances + more)
    total = values[:, POR] + by_zone(shale_porosities(forward), zones) * values[:, VSH]
    return replace(found, errors=errors[:, :-1], total=total, total_errors=errors[:, -1])


def estimate(
    forward: Forward, data: Data, solution: Solution, parts: list[Part], wider: Widening | None
) -> tuple[Estimates, Estimates]:
    """The estimates by depth, and those of each layer's mean."""
    layout, values = solution.layout, solution.at_depths(forward, data)
    means, mean_variances, depth_variances = _statistical(forward, data, solution, parts, values)
    seen = data.statistics(layout.starts, layout.stops)[0] > 0
    blind = np.empty(means.shape, dtype=bool, order="F")
    blind[:] = ~seen.any(axis=1, keepdims=True)
    # Without a resistivity, a saturation of the undisturbed rock would rest on SX0 = SW^SWEXP or on its start alone.
    resistive = seen[:, [log in ("RS", "RD") for log in forward.logs]].any(axis=1)
    blind[:, SW] |= ~resistive & by_zone((forward.upper > forward.lower)[:, SW], layout.zones)

    # No error of constants takes a parameter beyond its range.
    most = np.array([_span(name) / 2 for name in (*forward.names, "POR")]) ** 2
    more = np.minimum(wider.constants, most) if wider else None
    by_layer = _estimates(forward, layout.zones, means, mean_variances, more, blind)
    if layout.pointwise:
        return by_layer, by_layer
    more = layout.spread(np.minimum(wider.constants + wider.scatter, most)) if wider else None
    hidden = layout.spread(blind) | ~data.logged[:, None]
    return _estimates(forward, data.zones, values, depth_variances, more, hidden), by_layer
