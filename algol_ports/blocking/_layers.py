"""The layer model of a well, in its own depths and units: `block_well` and its result."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.blocking import _arguments as check
from algol_ports.blocking._arguments import LevelSets
from algol_ports.blocking._logs import Floats, Indices
from algol_ports.blocking._scales import Scaled, choose_scales, level_sets, rock_table, sigma_table, usual_curves
from algol_ports.blocking._steps import Steps, fit_steps
from tapes import InputError, MethodError, Well

# A layer fits no given level or rock if a log's mean in it is further off than this many of the log's deviations.
_FAR = 2.0


@dataclass(frozen=True, eq=False)
class Layers:
    """A well's layers. Each holds the depths from its top up to, but not including, its base.

    Attributes:
        tops, bases: A depth for each layer. The last base lies a step below the last value.
        values: For each curve, its level in each layer, in its own unit; NaN where it has no value in the layer.
        rocks: Each layer's rock, or None.
        probability: For each top but the first, which has NaN, the posterior probability of a boundary within half
            the least thickness of it; or None.
        measured: The curves that were blocked, at a constant step, from the first value to the last.
        blocked: The model of each curve, at the same depths.
        logarithmic: The curves that were blocked in logarithms.
        steps: The fit itself, in samples of `measured` and on the scales of blocking.
        warnings: What was left out of the logs, and what they do not support.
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
    logarithmic: Mapping[str, bool] | None = None,
    levels: LevelSets | None = None,
    rocks: Mapping[str, Mapping[str, float]] | None = None,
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

    Args:
        curves: By default those that the rocks name; without rocks, the well's gamma, density, neutron, sonic and
            deep resistivity logs.
        sigma: For some or all curves, a number, or the name of the curve that holds σ at each depth.
        logarithmic: For some curves, whether to take logarithms. By default resistivities and conductivities do.
        rocks: For each rock's name, its value of each curve.

    >>> from tapes import Curve
    >>> well = Well(np.arange(100.0, 106.0), (Curve("RT", [1, 4, 2, 50, 200, 100], "ohm.m"),))
    >>> found = block_well(well, layers=2)
    >>> found.tops.tolist(), found.bases.tolist(), found.values["RT"].round(6).tolist()
    ([100.0, 103.0], [103.0, 106.0], [2.0, 100.0])
    """
    check.check_positive(thickness, "thickness")
    check.check_positive(min_thickness, "min_thickness")
    if curves is None:
        curves = list(next(iter(rocks.values()))) if rocks else usual_curves(well)
    names = [curves] if isinstance(curves, str) else curves
    well = _logged_part(well, choose_scales(well, names, logarithmic or {})).regular()
    scales = choose_scales(well, names, logarithmic or {})
    step = well.step or 1.0
    _check_thicknesses(well, thickness, min_thickness)
    logs, noise = np.column_stack([own.values for own in scales]), sigma_table(well, scales, sigma or {})
    steps = fit_steps(
        logs,
        thickness=None if thickness is None else round(thickness / step, 6),
        layers=layers,
        persistence=persistence,
        penalty=penalty,
        min_thickness=None if min_thickness is None else max(math.ceil(min_thickness / step - 1e-3), 1),
        sigma=noise if len(noise) > 1 else noise[0],
        heavy_tails=heavy_tails,
        levels=None if levels is None else level_sets(scales, levels),
        rocks=None if rocks is None else rock_table(scales, rocks),
        prior=prior,
        transitions=transitions,
        trend=trend,
        slopes=None if slopes is None else check.ascending(slopes, "the slopes") * step,
        survivors=survivors,
        probability=probability,
        samples_per_metre=1 / (step * well.metres_per_unit),
    )
    edges = np.append(well.depth[steps.tops], well.depth[-1] + step)
    measured = replace(well, curves=tuple(own.curve for own in scales))
    blocked = (
        replace(own.curve, values=own.back(fitted), warnings=())
        for own, fitted in zip(scales, steps.fitted.T, strict=True)
    )
    warnings = [*well.warnings, *_losses(scales, steps), *_gaps(well, steps), *steps.warnings]
    if rocks is not None or levels is not None:
        warnings += _misfits(scales, steps, edges, "rock" if rocks else "level")
    return Layers(
        tops=edges[:-1],
        bases=edges[1:],
        values={own.name: own.back(values) for own, values in zip(scales, steps.values.T, strict=True)},
        rocks=None if rocks is None or steps.rocks is None else tuple(np.array(list(rocks))[steps.rocks].tolist()),
        probability=None if steps.probability is None else _near(steps.probability, steps.tops, steps.min_thickness),
        measured=measured,
        blocked=replace(well, curves=tuple(blocked), warnings=()),
        logarithmic=tuple(own.name for own in scales if own.logarithmic),
        steps=steps,
        warnings=tuple(dict.fromkeys(warnings)),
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


def _losses(scales: Sequence[Scaled], steps: Steps) -> Iterator[str]:
    for own, fitted in zip(scales, steps.fitted.T, strict=True):
        yield from own.curve.warnings
        recorded, usable, used = (np.count_nonzero(np.isfinite(v)) for v in (own.curve.values, own.values, fitted))
        if not recorded:
            yield f"{own.name} has no value in this interval, and takes no part"
        if usable < recorded:
            yield f"{own.name} is blocked in logarithms; its {recorded - usable:,} values of zero or less are left out"
        if used < usable:
            yield f"{usable - used:,} values of {own.name} have no sigma, and are left out"


def _gaps(well: Well, steps: Steps) -> Iterator[str]:
    """Stretches without any value that could hide a layer of the usual thickness."""
    rows = np.flatnonzero(np.isfinite(steps.fitted).any(axis=1))
    lengths = np.diff(rows) - 1
    if count := np.count_nonzero(lengths >= np.median(np.diff(steps.tops, append=len(steps.fitted))) / 2):
        top, base = well.depth[rows[lengths.argmax()] + 1], well.depth[rows[lengths.argmax() + 1]]
        more = f", nor in {count - 1:,} shorter gap(s)" if count > 1 else ""
        yield (
            f"no curve has a value from {top:.8g} to {base:.8g} {well.depth_unit}{more}; "
            "a gap counts to the layer above, and may hide others"
        )


def _misfits(scales: Sequence[Scaled], steps: Steps, edges: Floats, state: str) -> Iterator[str]:
    for own, fitted in zip(scales, steps.fitted.T, strict=True):
        values, used = own.values, np.isfinite(fitted)
        if not used.any():
            continue
        counts = np.add.reduceat(used.astype(np.intp), steps.tops)
        offsets = np.abs(np.add.reduceat(np.where(used, values - fitted, 0.0), steps.tops)) / np.maximum(counts, 1)
        far = np.flatnonzero(offsets > _FAR * values[used].std() + 1e-9 * np.abs(values[used]).max())
        if far.size:
            worst = far[(offsets * counts)[far].argmax()]
            yield (
                f"in {far.size:,} layer(s), such as that from {edges[worst]:.8g} to {edges[worst + 1]:.8g}, {own.name} "
                f"lies more than {_FAR:g} of its standard deviations from the {state} chosen; add a {state}, or check "
                "the unit"
            )
