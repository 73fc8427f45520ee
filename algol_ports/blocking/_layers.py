"""The layer model of a well, in its own depths and units: `block_well` and its result."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.blocking import _arguments as check
from algol_ports.blocking._arguments import LevelSets
from algol_ports.blocking._column import curves_for, fit_column
from algol_ports.blocking._logs import Floats, Indices
from algol_ports.blocking._options import Options
from algol_ports.blocking._outliers import FINE_STEP, spikes
from algol_ports.blocking._rocks import Rocks
from algol_ports.blocking._scales import Scaled, choose_scales, level_sets, rock_table, sigma_table, usual_curves
from algol_ports.blocking._steps import Steps, steps_of
from algol_ports.blocking._well_warnings import gaps, left_out, misfits
from tapes import InputError, MethodError, Well
from tapes.common.checks import as_names, check_numbers, check_type, check_well
from tapes.common.results import Columns, Tabular

_FEWEST = 20  # samples from which the noise can be estimated


@dataclass(frozen=True)
class Asked:
    """What a listing says of the options, in the well's units. `rocks` names all that a layer could have been.

    `normalised` is None unless the rocks were learned. It has the gain and the offset that brought a log to them.
    """

    thickness: float | None = None
    layers: int | None = None
    heavy_tails: float | None = None
    trend: bool = False
    slopes: tuple[float, ...] = ()
    rocks: tuple[str, ...] = ()
    normalised: Mapping[str, tuple[float, float]] | None = None


@dataclass(frozen=True, eq=False)
class Layers(Tabular):
    """A well's layers. Each holds the depths from its top up to, but not including, its base.

    Attributes
    ----------
    tops, bases
        A depth for each layer. The last base lies a step below the last value.
    values
        For each curve, its level in each layer, in its own unit; NaN where it has no value in the layer.
    rocks
        Each layer's rock, or None.
    probability
        For each top but the first, which has NaN, the posterior probability of a boundary within half the least
        thickness of it; or None.
    measured
        The curves that were blocked, at a constant step, from the first value to the last.
    blocked
        The model of each curve, at the same depths.
    logarithmic
        The curves that were blocked in logarithms.
    steps
        The fit itself, in samples of `measured` and on the scales of blocking.
    warnings
        What was left out of the logs, and what they do not support.

    `to_pandas` gives the table "layers", as the command writes it.

    Examples
    --------
    >>> from tapes import Curve
    >>> block_well(Well([1.0, 2.0, 3.0, 4.0], [Curve("GR", [20, 22, 90, 92])]), layers=2).values["GR"].tolist()
    [21.0, 91.0]
    """

    tops: Floats
    bases: Floats
    values: Mapping[str, Floats]
    rocks: tuple[str, ...] | None
    probability: Floats | None
    measured: Well
    blocked: Well
    logarithmic: tuple[str, ...]
    steps: Steps
    warnings: tuple[str, ...]
    _asked: Asked = field(default_factory=Asked, repr=False)

    def _facts(self) -> Mapping[str, object]:
        unit, thickness = self.measured.depth_unit, (self.bases[-1] - self.tops[0]) / len(self.tops)
        facts = {
            "layers": len(self.tops),
            "from": f"{self.tops[0]:.8g} to {self.bases[-1]:.8g} {unit}",
            "mean thickness": f"{thickness:.4g} {unit}",
            "curves": list(self.values),
        }
        return facts | ({"rocks": sorted(set(self.rocks))} if self.rocks else {})

    def _tables(self) -> Mapping[str, Columns]:
        return {"layers": layer_table(self)}


def free_name(name: str, taken: Sequence[str]) -> str:
    """`name`, lengthened until it is not taken."""
    return free_name(f"{name}_2", taken) if name.casefold() in map(str.casefold, taken) else name


def layer_table(found: Layers) -> dict[str, Sequence[object] | Floats]:
    columns: dict[str, Sequence[object] | Floats] = {"TOP": found.tops, "BASE": found.bases}
    for name, values in (*found.values.items(), ("ROCK", found.rocks), ("PROBABILITY", found.probability)):
        if values is not None:
            columns[free_name(name, list(columns))] = values
    return columns


def asked_of(found: Layers) -> Asked:
    return found._asked


def block_well(
    well: Well,
    curves: Sequence[str] | None = None,
    *,
    thickness: float | None = None,
    layers: int | None = None,
    persistence: float | None = None,
    penalty: float | None = None,
    min_thickness: float | None = None,
    sigma: Mapping[str, float | str] | None = None,
    heavy_tails: float | None = None,
    keep_spikes: bool = False,
    logarithmic: Mapping[str, bool] | None = None,
    levels: LevelSets | None = None,
    rocks: Rocks | Mapping[str, Mapping[str, float]] | None = None,
    prior: ArrayLike | None = None,
    transitions: ArrayLike | None = None,
    trend: bool = False,
    slopes: ArrayLike | None = None,
    survivors: int | None = None,
    probability: bool = False,
) -> Layers:
    """Cut a well into layers by fitting step functions with common boundaries to its curves, after Vermes.

    The options are those of `fit_steps`, with thicknesses and slopes in the well's depth unit, and levels and rocks in
    the curves' units. The σ and the slopes of a curve that is blocked in logarithms are those of its logarithm.

    Parameters
    ----------
    well
        The logs.
    curves
        By default those that the rocks name; without rocks, the well's gamma, density, neutron, sonic and deep
        resistivity logs.
    sigma
        For some or all curves, a number, or the name of the curve that holds σ at each depth.
    keep_spikes
        Keep what is otherwise left out of logs with a step of 0.2 m or less: one or two values that stand off their
        neighbours by more than twice the log's usual range.
    logarithmic
        For some curves, whether to take logarithms. By default resistivities and conductivities do.
    rocks
        What `learn_rocks` returned; or for each rock's name, its value of each curve. Learned rocks bring their own
        spread, frequency and scales, and a layer's `values` are then the means of its logs.

    Examples
    --------
    >>> from tapes import Curve
    >>> well = Well(np.arange(100.0, 106.0), (Curve("RT", [1, 4, 2, 50, 200, 100], "ohm.m"),))
    >>> found = block_well(well, layers=2)
    >>> found.tops.tolist(), found.bases.tolist(), found.values["RT"].round(6).tolist()
    ([100.0, 103.0], [103.0, 106.0], [2.0, 100.0])
    """
    _check_types(well, rocks, sigma, logarithmic)
    check_numbers(thickness=thickness, min_thickness=min_thickness)
    check.check_positive(thickness, "thickness")
    check.check_positive(min_thickness, "min_thickness")
    names, warnings = _curves(well, curves, rocks)
    well = _logged_part(well, choose_scales(well, names, logarithmic or {})).regular()
    scales = choose_scales(well, names, logarithmic or {})
    step = well.step or 1.0
    _check_thicknesses(well, thickness, min_thickness)
    logs, noise = np.column_stack([own.values for own in scales]), sigma_table(well, scales, sigma or {})
    drops_spikes = not keep_spikes and step * well.metres_per_unit <= FINE_STEP * (1 + 1e-6)
    wild = [spikes(log) if drops_spikes else np.zeros(0, dtype=np.intp) for log in logs.T]
    for log, rows in zip(logs.T, wild, strict=True):
        log[rows] = np.nan
    sets = None if levels is None else level_sets(scales, levels)
    gradients = None if slopes is None else check.ascending(slopes, "the slopes")
    options = Options(
        thickness=None if thickness is None else round(thickness / step, 6),
        layers=layers,
        persistence=persistence,
        penalty=penalty,
        min_thickness=None if min_thickness is None else max(math.ceil(min_thickness / step - 1e-3), 1),
        heavy_tails=heavy_tails,
        levels=sets,
        rocks=rock_table(scales, rocks) if isinstance(rocks, Mapping) else None,
        prior=prior,
        transitions=transitions,
        trend=trend,
        slopes=None if gradients is None else gradients * step,
        survivors=survivors,
        probability=probability,
        samples_per_metre=1 / (step * well.metres_per_unit),
    )
    asked = Asked(thickness, layers, heavy_tails, trend, () if gradients is None else tuple(gradients.tolist()))
    if isinstance(rocks, Rocks):
        check.check_at_most_one(**{"learned rocks": rocks, "sigma": sigma or None, "scales": logarithmic or None})
        steps, normalised = fit_column(well, names, logs, rocks, options)
        asked = replace(asked, rocks=rocks.names, normalised=normalised)
    else:
        steps = steps_of(logs, noise if len(noise) > 1 else noise[0], options)
        asked = replace(asked, rocks=tuple(map(str, rocks or ())))
    found = _layers(well, scales, steps, asked)

    warnings += well.warnings
    for own, rows, fitted in zip(scales, wild, steps.fitted.T, strict=True):
        warnings += left_out(well, own, rows, fitted)
    warnings += [*gaps(well, steps), *steps.warnings]
    if len(logs) < _FEWEST and layers is None and np.isnan(noise).all(axis=0).any() and not isinstance(rocks, Rocks):
        warnings.append(f"{len(logs)} sample(s) are too few to tell noise from beds; give sigma, or a number of layers")
    if options.rocks is not None or not all(isinstance(own, int) for own in sets or ()):
        edges = np.append(found.tops, found.bases[-1])
        warnings += misfits(found.measured.mnemonics, logs, steps, edges, "rock" if rocks else "level")
    return replace(found, warnings=tuple(dict.fromkeys(warnings)))


def _check_types(well: object, rocks: object, sigma: object, logarithmic: object) -> None:
    check_well(well)
    optional = (Mapping, type(None))
    check_type(sigma, optional, "sigma", "a dict of a number or a curve's name for each curve")
    check_type(logarithmic, optional, "logarithmic", "a dict of True or False for each curve")
    check_type(rocks, (Rocks, *optional), "rocks", "Rocks or a dict", "learn_rocks and Rocks.from_table make Rocks")
    for values in rocks.values() if isinstance(rocks, Mapping) else ():
        check_type(values, Mapping, "each rock", "a dict of a value for each curve")


def _curves(
    well: Well, curves: Sequence[str] | None, rocks: Rocks | Mapping[str, Mapping[str, float]] | None
) -> tuple[list[str], list[str]]:
    """The curves to block, and warnings about that choice."""
    names = None if curves is None else as_names(curves, "curves")
    if isinstance(rocks, Rocks):
        return curves_for(well, rocks, names)
    if names is None:
        names = list(next(iter(rocks.values()))) if rocks else usual_curves(well)
    return names, []


def _layers(well: Well, scales: Sequence[Scaled], steps: Steps, asked: Asked) -> Layers:
    """The steps at the well's depths and in its units, without warnings."""
    edges = np.append(well.depth[steps.tops], well.depth[-1] + (well.step or 1.0))
    blocked = (
        replace(own.curve, values=own.back(fitted), warnings=())
        for own, fitted in zip(scales, steps.fitted.T, strict=True)
    )
    return Layers(
        tops=edges[:-1],
        bases=edges[1:],
        values={own.name: own.back(values) for own, values in zip(scales, steps.values.T, strict=True)},
        rocks=None if steps.rocks is None else tuple(asked.rocks[rock] for rock in steps.rocks),
        probability=None if steps.probability is None else _near(steps.probability, steps.tops, steps.min_thickness),
        measured=replace(well, curves=tuple(own.curve for own in scales)),
        blocked=replace(well, curves=tuple(blocked), warnings=()),
        logarithmic=tuple(own.name for own in scales if own.logarithmic),
        steps=steps,
        warnings=(),
        _asked=asked,
    )


def _logged_part(well: Well, scales: Sequence[Scaled]) -> Well:
    """The well from the first value of any of the curves to the last."""
    rows = np.flatnonzero(np.any([np.isfinite(own.values) for own in scales], axis=0))
    if not rows.size:
        names = ", ".join(own.name + " (above zero)" * own.logarithmic for own in scales)
        raise MethodError(f"there is no value of {names} to block; choose other curves or another interval")
    kept = slice(rows[0], rows[-1] + 1)
    return replace(well, depth=well.depth[kept], curves=tuple(replace(c, values=c.values[kept]) for c in well.curves))


def _check_thicknesses(well: Well, thickness: float | None, least: float | None) -> None:
    unit, length = well.depth_unit, well.depth.size * (well.step or 1.0)
    if thickness is not None and thickness < max(well.step, least or 0.0) * (1 - 1e-6):
        bound = f"the least thickness of {least:g}" if least and least > well.step else f"the step of {well.step:g}"
        raise InputError(f"a mean thickness of {thickness:g} {unit} is below {bound} {unit}; ask for thicker layers")
    if least is not None and least > length * (1 + 1e-6):
        raise InputError(f"no layer of {least:g} {unit} fits in the {length:g} {unit} logged; allow thinner layers")


def _near(chances: Floats, tops: Indices, thinnest: int) -> Floats:
    """Boundaries closer than the least thickness exclude each other, so their probabilities add."""
    reach, sums = (thinnest - 1) // 2, np.append(0.0, np.cumsum(chances))
    return np.append(np.nan, np.clip(sums[tops[1:] + reach + 1] - sums[tops[1:] - reach], 0.0, 1.0))
