"""Rocks learned from wells whose lithology is known."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from algol_ports.blocking._logs import Floats, Indices
from algol_ports.blocking._readings import (
    FREEDOM,
    Normaliser,
    curve_for,
    distances,
    has_contrast,
    in_standard_unit,
    is_calibrated,
    patterns,
    percentiles,
    values_of,
)
from algol_ports.blocking._rocks import Clouds, Log, Rocks, name_of, rocks_table
from algol_ports.blocking._scales import USUAL_ROLES, by_place, is_electric
from tapes import InputError, MethodError, Well
from tapes.common.advice import option
from tapes.common.checks import as_names, check_type, check_well
from tapes.common.names import listed
from tapes.common.roles import find_curve

MOST_ROCKS = 64
_FEWEST = 10  # labelled depths from which a rock is learned
_MOST_DEPTHS = 5000  # of one rock; more add nothing
_THIN = 5.0  # metres of a rock, below which it is poorly known
# Every rock's variance gains this share of that of all rocks, since the next well will differ from the labelled ones.
_WIDER = 0.04
# A trend is halved where a rock's depths have this standard deviation in metres: part of it is not compaction.
_TREND_SPAN = 300.0


@dataclass(frozen=True, eq=False)
class _Labelled:
    """One well's logs on their scales, at depths in metres, with its labels, and each log's percentiles."""

    values: Floats
    depth: Floats
    codes: Floats
    step: float
    ranges: Floats


def _logs(wells: Sequence[Well], label: str, curves: Sequence[str] | None, scales: Mapping[str, bool]) -> list[Log]:
    """The curves named, or else the usual ones, each as the first well that has it spells it."""
    if curves is None:
        each = ((find_curve(well, role) for well in wells) for role in USUAL_ROLES)
        found = [curve for own in each if (curve := next(filter(None, own), None))]
    else:
        each = ((in_standard_unit(well, well[name]) for well in wells if name in well) for name in curves)
        found = [next(own, None) or wells[0][name] for name, own in zip(curves, each, strict=True)]
    names = [curve.mnemonic for curve in found]
    if wells[0][label].mnemonic in names or len(set(names)) < len(names):
        raise InputError(f"name each log once, and not the label {label} among them")
    if not found:
        raise InputError(f"the labelled wells have none of the usual logs; name some with {option('--curves')}")
    keys = by_place(scales, names, "the choice of scales")
    return [
        Log(curve.mnemonic, curve.unit, scales[keys[place]] if place in keys else is_electric(curve))
        for place, curve in enumerate(found)
    ]


def _labelled(well: Well, label: str, logs: Sequence[Log]) -> _Labelled:
    curves = [curve_for(well, log) for log in logs]
    empty, depth = np.full(well.depth.size, np.nan), well.depth * well.metres_per_unit
    pairs = zip(curves, logs, strict=True)
    values = np.column_stack([values_of(curve, log, depth) if curve else empty for curve, log in pairs])
    codes = np.where(np.isfinite(values).any(axis=1), well[label].values, np.nan)
    return _Labelled(values, depth, codes, (well.step or 1.0) * well.metres_per_unit, percentiles(values, logs))


def _cloud(values: Floats, depth: Floats, wells: Indices, centre: Floats, variance: Floats) -> tuple[Floats, ...]:
    """One rock's means, trends, scatter, top and base, by reweighted least squares under Student's law.

    `wells` has each depth's well. A well counts by the root of its thickness of the rock, since its depths share one
    tool and one setting. `centre` and `variance` are those of all rocks. They count as two depths, and so stand in for
    a log that is missing.
    """
    say, count = np.cumsum(np.bincount(wells)[wells] ** -0.5), min(len(depth), _MOST_DEPTHS)
    drawn = np.searchsorted(say, (np.arange(count) + 0.5) * say[-1] / count)
    values, depth = values[drawn], depth[drawn]
    top, base = depth.min(), depth.max()
    present, groups = np.isfinite(values), list(patterns(values))
    known, below = np.where(present, values - centre, 0.0), (depth - (top + base) / 2)[:, None]
    trust = np.ones(len(depth))
    for _ in range(5):
        weights = present * trust[:, None]
        mass = weights.sum(axis=0) + 1e-9
        middle, mean = (weights * below).sum(axis=0) / mass, (weights * known).sum(axis=0) / mass
        apart = below - middle
        slope = (weights * apart * known).sum(axis=0) / ((weights * apart**2).sum(axis=0) + mass * _TREND_SPAN**2)
        residuals = (known - mean - apart * slope) * present
        pairs = present.T.astype(np.float64) @ present
        scatter = ((residuals.T * trust) @ residuals + 2 * np.diag(variance)) / (pairs + 2)
        scatter = _possible(scatter) + _WIDER * np.diag(variance)
        for rows, columns in groups:
            squares = distances(residuals[np.ix_(rows, columns)], scatter[np.ix_(columns, columns)])
            trust[rows] = (FREEDOM + columns.size) / (FREEDOM + squares)
    return centre + mean - middle * slope, 1000 * slope, scatter, top, base


def _possible(scatter: Floats) -> Floats:
    """Covariances that come from different depths may contradict each other; this takes that out."""
    spreads = np.sqrt(np.outer(scatter.diagonal(), scatter.diagonal()))
    sizes, axes = np.linalg.eigh(scatter / spreads)
    return np.asarray((axes * np.maximum(sizes, 0)) @ axes.T * spreads)


def _clouds(wells: Sequence[_Labelled], normalisers: Sequence[Normaliser], members: Sequence[Indices]) -> Clouds:
    """`members` are each rock's rows among those of all the wells."""
    values = np.vstack([own.apply(well.values) for well, own in zip(wells, normalisers, strict=True)])
    depth = np.concatenate([well.depth for well in wells])
    owners = np.repeat(np.arange(len(wells)), [well.depth.size for well in wells])
    used = values[np.concatenate(members)]
    used = np.clip(used, *np.nanpercentile(used, (0.1, 99.9), axis=0))
    centre, variance = np.nanmean(used, axis=0), np.nanvar(used, axis=0)
    each = [_cloud(values[rows], depth[rows], owners[rows], centre, variance) for rows in members]
    return Clouds(*map(np.array, zip(*each, strict=True)))


def _members(codes: Floats, kinds: Floats, given: Mapping[float, str], warnings: list[str]) -> dict[str, Indices]:
    """Each rock's rows. Codes whose names differ in case alone are one rock, since a table cannot tell them apart."""
    if unused := [name_of(name) or name_of(code) for code, name in given.items() if code not in kinds.tolist()]:
        warnings.append(f"no labelled depth with logs has the rock {listed(unused)}")
    spellings: dict[str, str] = {}
    groups: dict[str, list[float]] = {}
    for kind in kinds.tolist():
        if name := name_of(given.get(kind, kind)):
            groups.setdefault(spellings.setdefault(name.casefold(), name), []).append(kind)
    return {name: np.flatnonzero(np.isin(codes, own)) for name, own in groups.items()}


def _census(
    wells: Sequence[_Labelled], label: str, given: Mapping[float, str], warnings: list[str]
) -> tuple[list[str], list[Indices], Floats]:
    """The rocks that can be learned, the commonest first: their names, their rows and their thicknesses."""
    codes = np.concatenate([well.codes for well in wells])
    steps = np.concatenate([np.full(well.codes.size, well.step) for well in wells])
    kinds = np.unique(codes[np.isfinite(codes)])
    if kinds.size > MOST_ROCKS:
        raise InputError(
            f"{label} has {kinds.size:,} different values, so it is no curve of rock codes; "
            f"name one that has {MOST_ROCKS} or fewer with {option('--label')}"
        )
    members = _members(codes, kinds, given, warnings)
    if rare := [name for name, rows in members.items() if rows.size < _FEWEST]:
        warnings.append(f"rock {listed(rare)} has fewer than {_FEWEST} labelled depths with logs, and is left out")
    lengths = {name: float(steps[rows].sum()) for name, rows in members.items() if name not in rare}
    if len(lengths) < 2:
        raise MethodError(f"{label} shows fewer than two rocks where there are logs; add labelled wells")
    if thin := [name for name, length in lengths.items() if length < _THIN]:
        warnings.append(f"rock {listed(thin)} is learned from less than {_THIN:g} m, and is poorly known")
    names = sorted(lengths, key=lambda name: -lengths[name])
    return names, [members[name] for name in names], np.array([lengths[name] for name in names])


def _with_label(wells: Well | Iterable[Well], label: str) -> list[Well]:
    check_type(label, str, "label", "the name of a curve")
    given = list(wells) if isinstance(wells, Iterable) and not isinstance(wells, Well | str) else [wells]
    if not given:
        raise InputError("there is no well to learn from; give at least one")
    checked = []
    for number, well in enumerate(given, 1):
        check_well(well, "each of wells")
        assert isinstance(well, Well)
        if label not in well:
            raise InputError(
                f"labelled well {well.name or number} has no curve {label}; it has {listed(well.mnemonics, 40)}"
            )
        checked.append(well)
    return checked


def _telling(wells: Sequence[Well], label: str, logs: list[Log], warnings: list[str]) -> list[Log]:
    """The logs that vary where there are labels, with their usual ranges."""
    read, kept = [_labelled(well, label, logs) for well in wells if logs], []
    for place, log in enumerate(logs):
        each = [own.values[np.isfinite(own.codes), place] for own in read]
        values = np.concatenate(each)
        values = values[np.isfinite(values)]
        if values.size < _FEWEST or np.ptp(np.percentile(values, (0.1, 99.9))) <= 1e-12 * np.abs(values).max():
            warnings.append(f"{log.name} does not vary where there are labels, and is left out")
            continue
        if lacking := [wells[at].name or str(at + 1) for at, own in enumerate(each) if not np.isfinite(own).any()]:
            warnings.append(f"{log.name} is learned without well {listed(lacking)}, which has none at its labels")
        ranges = [own.ranges[place] for own in read if np.isfinite(own.ranges[place, 0])]
        kept.append(replace(log, usual=tuple(np.median(ranges, axis=0).tolist())) if ranges else log)
    return kept


def learn_rocks(
    wells: Well | Iterable[Well],
    label: str,
    curves: Sequence[str] | None = None,
    *,
    logarithmic: Mapping[str, bool] | None = None,
    names: Mapping[float, str] | None = None,
) -> Rocks:
    """Learn what each rock looks like on the logs, from wells whose lithology is known.

    At depth z, the logs x of a rock follow Student's law about a mean that changes with compaction::

        p(x | rock) ∝ |S|^(-1/2) · (1 + (x - m - t·z)ᵀ S⁻¹ (x - m - t·z) / 5)^(-(5 + logs) / 2)

    Each rock has its own means m, trends t and scatter S. Logs that no calibration ties down, such as gamma, are first
    stretched in each well to the same 5th and 95th percentile.

    Parameters
    ----------
    wells : Well or list of Well
        The labelled wells. They may differ in mnemonics, units and step, and may lack some logs.
    label : str
        The curve that holds a rock's code at each depth, and NaN where the rock is not known.
    curves : list of str, optional
        The logs to learn from. By default gamma, density, neutron, sonic and deep resistivity.
    logarithmic : dict, optional
        For some curves, whether to take logarithms. By default resistivities do.
    names : dict, optional
        The name of the rock for some codes. Codes of one name are one rock, and a code named "" counts as not known.

    Returns
    -------
    Rocks
        For ``block_well(well, rocks=...)``. A rock that has no name is called by its code.

    Examples
    --------
    >>> from algol_ports.blocking import block_well
    >>> from tapes import Curve
    >>> depth, code = np.arange(1000, 1100, 0.25), np.repeat([1.0, 2.0, 1.0, 2.0], [60, 140, 80, 120])
    >>> gamma = 70 * code - 40 + np.random.default_rng(0).normal(0, 6, 400)
    >>> rocks = learn_rocks(Well(depth, [Curve("GR", gamma), Curve("LITH", code)]), "LITH")
    >>> column = block_well(Well(depth, [Curve("GR", 1.5 * gamma[::-1] + 20)]), rocks=rocks)
    >>> column.tops.tolist(), column.rocks
    ([1000.0, 1030.0, 1050.0, 1085.0], ('2', '1', '2', '1'))
    """
    given, warnings = _with_label(wells, label), list[str]()
    check_type(logarithmic, (Mapping, type(None)), "logarithmic", "a dict of True or False for each curve")
    check_type(names, (Mapping, type(None)), "names", "a dict of a rock's name for each code")
    logs = _logs(given, label, None if curves is None else as_names(curves, "curves"), logarithmic or {})
    if not (logs := _telling(given, label, logs, warnings)):
        raise MethodError(f"no log varies where {label} has a value; choose others with {option('--curves')}")
    # Logs whose step is too coarse have no contrasts.
    logs += _telling(given, label, [replace(log, contrast=True) for log in logs if has_contrast(log)], [])
    read = [_labelled(well, label, logs) for well in given]
    found, members, lengths = _census(read, label, names or {}, warnings)
    shares = lengths / lengths.sum()

    full = [Normaliser.between(well.ranges, logs) for well in read]
    uncalibrated = [not is_calibrated(log) for log in logs]
    first = _clouds(read, [own.only(uncalibrated) for own in full], members)
    suited = [own.suited(well.values, well.depth, logs, first, shares) for well, own in zip(read, full, strict=True)]
    rocks = Rocks(tuple(found), shares, tuple(warnings), tuple(logs), _clouds(read, suited, members))
    rocks_table(rocks)  # Refuses now what could not be stored later.
    return rocks
