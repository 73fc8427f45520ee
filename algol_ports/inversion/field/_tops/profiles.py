"""A well's logs on the field's grid of vertical depths, and the features by which two wells are compared.

Lengths are in samples of the grid. A sample is 0.25 m, or less where the wells are short and finely sampled.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion._model.names import LOGS
from algol_ports.inversion.field._tops.course import Course
from tapes import Curve, InputError, Well
from tapes.common.advice import option
from tapes.common.arrays import Floats, runs
from tapes.common.roles import POROSITY_UNIT, find_runs

Singles = NDArray[np.float32]

# The logs that are compared by default. Gamma answers to the rock alone, and the others to its fluids or the hole too.
WEIGHTS = {"GR": 1.0, "RD": 0.5, "PORN": 0.7, "DEN": 0.6, "AT": 0.7, "SP": 0.3}
OTHER_WEIGHT = 0.7
_STAND_INS = {"GR": "SP", "RD": "RS"}

_STEP = 0.25  # m: about what a logging tool resolves
_LEAST_SAMPLES, _MOST_SAMPLES, _FEWEST_READINGS = 400, 60_000, 10
_PADDING, _FEWEST_CHANGES = 5.0, 100  # padding is so many metres of one value, in a log that changes so often

# The standard deviations of the windows that part noise from beds, beds from members, and members from the trend.
_NOISE, _BED, _MEMBER = 0.7, 8.0, 100.0
# The window in which the slope is taken. A contact between two units stands out at this scale, and a thin bed does not.
_CONTACT = 8.0
# A band is scaled by its size in the whole well and, with this share, nearby. So a quiet stretch counts too.
_LOCAL_SHARE = 0.7
# A feature is divided by the difference at which two samples are simply unlike: for the level a share of its range,
# and for the others so many of their standard deviations.
_LEVEL_CAP, _BAND_CAP = 0.5, 2.0
_CHANCE_VALUES = np.linspace(-4, 4, 129, dtype=np.float32)
# These tools read alike in every well, unless one is miscalibrated. The share of a level that is linear in the reading
# is larger for them, since the field's scale does not depend on which part of the succession a well has logged.
_CALIBRATED = ("RD", "RS", "PORN", "DEN", "AT")
_LINEAR_SHARE, _CALIBRATED_LINEAR_SHARE = 0.7, 0.85


def smoothed(values: Floats, width: float) -> Floats:
    """The mean in a bell-shaped window of this standard deviation, along the last axis. Gaps stay gaps."""
    from scipy.ndimage import gaussian_filter1d, uniform_filter1d

    present = np.isfinite(values)
    sums = np.stack([np.where(present, values, 0.0), present])
    if width < 4:
        sums = gaussian_filter1d(sums, width)
    else:
        for _ in range(3):
            sums = uniform_filter1d(sums, int(2 * width) | 1)
    return np.where(present, sums[0] / np.maximum(sums[1], 1e-9), np.nan)


def _without_padding(curve: Curve, longest: float) -> Curve:
    """The curve, with a gap for each long run of one value. A blocked or noiseless curve stays as it is."""
    repeats = curve.values[1:] == curve.values[:-1]
    starts, stops = runs(repeats)
    padded = np.flatnonzero(stops - starts > longest)
    if not padded.size or np.count_nonzero(~repeats & np.isfinite(curve.values[1:])) < _FEWEST_CHANGES:
        return curve
    values = curve.values.copy()
    for run in padded:
        values[starts[run] : stops[run] + 1] = np.nan
    return replace(curve, values=values)


def _readings(well: Well, log: str, mnemonic: str | None, warnings: list[str]) -> tuple[str, Floats] | None:
    """The name of the well's curve for a log, and its runs joined, on a scale that rises with the log's quantity."""
    named = mnemonic if mnemonic and mnemonic in well else None
    try:
        found = find_runs(
            well, LOGS[log].role, named, option=option(f"--curve {log}=NAME", f'curves={{"{log}": NAME}}')
        )
    except InputError as error:
        warnings.append(f"{log} is left out: {error}")
        return None
    joined = np.full(well.depth.size, np.nan)
    for run in found:
        values = np.where(np.abs(run.values) < 1e30, run.values, np.nan)
        counts = log == "PORN" and run.unit != POROSITY_UNIT
        # A resistivity that is often negative is a logarithm already.
        if (counts or log in ("RD", "RS")) and np.sum(values < 0) <= 0.02 * np.sum(values > 0):
            values = np.log(np.where(values > 0, values, np.nan))
        joined = np.where(np.isnan(joined), -values if counts else values, joined)
    present = joined[np.isfinite(joined)]
    if present.size < _FEWEST_READINGS or not np.ptp(present):
        return None
    return "+".join(run.mnemonic for run in found), joined


@dataclass(frozen=True, eq=False)
class Readings:
    """A well's usable logs at its own ascending `depths`, in metres below the datum, and their curves' names."""

    depths: Floats
    values: Mapping[str, Floats]
    curves: Mapping[str, str]


def readings_of(
    well: Well, course: Course, logs: Sequence[str], curves: Mapping[str, str], warnings: list[str]
) -> Readings | None:
    """None if the well has none of the logs. SP stands in for a missing gamma, and a shallow resistivity for a deep."""
    if well.depth.size < _FEWEST_READINGS:
        return None
    well, found = well.regular(), {}
    longest = _PADDING / (well.step * well.metres_per_unit)
    well = replace(well, curves=tuple(_without_padding(curve, longest) for curve in well.curves))
    for log in logs:
        own = _readings(well, log, curves.get(log), warnings)
        if own is None and log in _STAND_INS:
            own = _readings(well, _STAND_INS[log], curves.get(_STAND_INS[log]), [])
        if own is not None:
            found[log] = own
    if not found:
        return None
    logged = np.flatnonzero(np.any([np.isfinite(values) for _, values in found.values()], axis=0))
    kept = slice(logged[0], logged[-1] + 1)
    return Readings(
        course.to_vertical(well.depth[kept]),
        {log: values[kept] for log, (_, values) in found.items()},
        {log: name for log, (name, _) in found.items()},
    )


def common_step(wells: Sequence[Readings]) -> float:
    """The length of a sample of the field's grid, in metres."""
    lengths = [np.ptp(own.depths) for own in wells]
    recorded = np.median([np.median(np.diff(own.depths)) for own in wells])
    return float(max(min(_STEP, max(np.median(lengths) / _LEAST_SAMPLES, recorded)), max(lengths) / _MOST_SAMPLES))


@dataclass(frozen=True, eq=False)
class Profile:
    """The mean of each of `logs` in samples of length `step`, from `top` down, in metres below the datum."""

    top: float
    step: float
    logs: tuple[str, ...]
    values: Singles

    @property
    def size(self) -> int:
        return int(self.values.shape[1])

    @property
    def base(self) -> float:
        return self.top + self.step * self.size

    @property
    def depths(self) -> Floats:
        """Of the samples' middles."""
        return self.top + self.step * (np.arange(self.size) + 0.5)


def profile_of(readings: Readings, step: float) -> Profile:
    depths, values = readings.depths, np.array(list(readings.values.values()))
    walls = np.concatenate([[1.5 * depths[0] - 0.5 * depths[1]], (depths[1:] + depths[:-1]) / 2])
    walls = np.append(walls, 2 * depths[-1] - walls[-1])
    edges = walls[0] + step * np.arange(max(round((walls[-1] - walls[0]) / step), 2) + 1)

    def integrals(rows: Floats) -> Floats:
        totals = np.pad(np.cumsum(rows * np.diff(walls), axis=1), ((0, 0), (1, 0)))
        return np.diff([np.interp(edges, walls, own) for own in totals])

    # Spikes would swamp the running sums.
    values = np.clip(values, *np.nanquantile(values, [0.0005, 0.9995], axis=1, keepdims=True))
    covered = integrals(np.isfinite(values) * 1.0)
    means = integrals(np.nan_to_num(values)) / np.where(covered > 0.01 * step, covered, np.nan)
    means = smoothed(means, max(_NOISE, 0.4 * float(np.median(np.diff(depths))) / step))
    return Profile(float(walls[0]), step, tuple(readings.values), means.astype(np.float32))


def field_scales(profiles: Sequence[Profile]) -> dict[str, Floats]:
    """For each calibrated log, the wells' usual 2nd and 98th percentile."""
    scales = {}
    for log in _CALIBRATED:
        curves = [own.values[own.logs.index(log)] for own in profiles if log in own.logs]
        if ends := [np.nanpercentile(own, [2, 98]) for own in curves if np.isfinite(own).any()]:
            scales[log] = np.median(ends, axis=0)
    return scales


def levels(values: Floats, scale: Floats | None) -> Floats:
    """A log from about 0 to 1, whatever its unit.

    It blends the rank, which no gain or curvature of the tool can change, with the linear share of the range, which
    does not blow up the noise of a thick uniform bed. The range is the field's `scale` if the well's readings suit it.
    """
    known = values[np.isfinite(values)]
    if not known.size:
        return values
    shares = np.linspace(0, 1, 101)
    steps = np.sort(known)[(shares * (known.size - 1)).astype(int)]
    rank = (np.interp(values, steps, shares) + np.interp(-values, -steps[::-1], shares[::-1])) / 2
    low, span, share = steps[2], (steps[98] - steps[2]) or np.ptp(steps) or 1.0, _LINEAR_SHARE
    if scale is not None and scale[0] < steps[50] < scale[1] and 0.25 < span / np.ptp(scale) < 2:
        low, span, share = scale[0], np.ptp(scale), _CALIBRATED_LINEAR_SHARE
    return np.asarray((1 - share) * rank + share * ((values - low) / span).clip(-0.2, 1.2))


class Features:
    """By log, feature and sample: the log's level, its band of beds, its slope, and its band of members."""

    def __init__(self, profile: Profile, scales: Mapping[str, Floats]) -> None:
        self.profile = profile
        level = np.array(
            [
                levels(own.astype(np.float64), scales.get(log))
                for log, own in zip(profile.logs, profile.values, strict=True)
            ]
        )
        beds_out = smoothed(level, _BED)
        slope = np.gradient(smoothed(level, _CONTACT), axis=1)
        bands = np.stack([level - beds_out, slope, beds_out - smoothed(level, _MEMBER)], axis=1)
        power = np.nansum(bands**2, axis=-1, keepdims=True) / np.isfinite(bands).sum(axis=-1, keepdims=True).clip(1)
        spread = np.sqrt(np.maximum((1 - _LOCAL_SHARE) * power + _LOCAL_SHARE * smoothed(bands**2, _MEMBER), 1e-12))
        scaled = np.concatenate([level[:, None] / _LEVEL_CAP, bands / spread / _BAND_CAP], axis=1)
        self.values: Singles = scaled.astype(np.float32)
        sample = self.values[..., None, :: max(profile.size // 200, 1)]
        distances = np.minimum(np.abs(sample - _CHANCE_VALUES[:, None]), 1)
        self._chances = np.nansum(distances, axis=-1) / np.isfinite(distances).sum(axis=-1).clip(1).astype(np.float32)

    def of(self, logs: Sequence[str], count: int) -> Singles:
        """The first `count` features of these logs, a row each."""
        return self.values[[self.profile.logs.index(log) for log in logs], :count].reshape(len(logs) * count, -1)

    def chances(self, logs: Sequence[str], values: Singles) -> Singles:
        """How far another well's features, laid out as by `of`, lie on average from a sample of this well."""
        table = self._chances[[self.profile.logs.index(log) for log in logs], : len(values) // len(logs)]
        low, step, count = _CHANCE_VALUES[0], _CHANCE_VALUES[1] - _CHANCE_VALUES[0], _CHANCE_VALUES.size
        nearest = np.fmin(np.fmax((values - low) / step + 0.5, 0), count - 1).astype(np.intp)
        return np.asarray(table.ravel()[nearest + count * np.arange(len(values))[:, None]])
