"""From the settings of a layer model to its report."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from algol_ports.blocking import Layers, Rocks, block_well, learn_rocks
from algol_ports.blocking.internal import by_place, check_listable, rocks_table, usual_curves
from saik3_ui._shared.report import Output, Report, open_report
from saik3_ui._verbs.block import inputs
from saik3_ui._verbs.block.labelled import Labelled, agreement
from saik3_ui._verbs.block.report import fill_report, said
from saik3_ui._verbs.block.settings import Settings
from tapes import InputError, Well
from tapes.common.arrays import Floats
from tapes.internal.files import write_table
from tapes.internal.tables import Table


@dataclass(frozen=True, eq=False)
class _States:
    """The curves, and the options of `block_well` that say which values they may take together."""

    curves: Sequence[str] | None
    levels: list[int | list[float]] | None = None
    rocks: Rocks | dict[str, dict[str, float]] | None = None
    prior: Floats | None = None
    transitions: Floats | None = None


def _check(settings: Settings) -> None:
    if bool(settings.learn) != bool(settings.label):
        raise InputError("--learn names the labelled wells, and --label their curve of rock codes; give both")
    if settings.names and not settings.learn:
        raise InputError("--names names the codes of --label; in a table of rocks, edit the column ROCK instead")
    if settings.learn and settings.rocks:
        raise InputError("--learn makes the table that --rocks reads; give one of them")
    if (settings.rocks or settings.learn) and (settings.levels or settings.level_values or settings.prior):
        option = "--learn" if settings.learn else "--rocks"
        raise InputError(f"{option} holds the levels and the prior; leave out --levels, --level-values and --prior")


def _table(settings: Settings, path: Path, report: Report) -> Table:
    table = settings.tables.load(path)
    report.warn(*table.warnings)
    return table


def _levels(settings: Settings, curves: Sequence[str]) -> list[int | list[float]] | None:
    """For each curve, the number of its levels or their values."""
    counts, values = list(settings.levels), settings.level_values
    if not counts and not values:
        return None
    keys = by_place(values, curves, "--level-values")
    rest = [curve for place, curve in enumerate(curves) if place not in keys]
    if len(counts) != len(rest) and not (rest and len(counts) == 1):
        wanted = f"give one number, or one for each of {', '.join(rest)}" if rest else "every curve has its values"
        raise InputError(f"--levels has {len(counts)} number(s) for {len(rest)} curve(s); {wanted}")
    each = iter(counts * len(rest))
    return [values[keys[place]] if place in keys else next(each) for place in range(len(curves))]


def _of_levels(settings: Settings, well: Well, report: Report) -> _States:
    curves = [well[name].mnemonic for name in settings.curves or usual_curves(well)]
    levels = _levels(settings, curves)
    if not (settings.prior or settings.transitions):
        return _States(curves, levels)
    if levels is None:
        raise InputError("--prior and --transitions need states; give --levels, --level-values or --rocks as well")
    counts = [own if isinstance(own, int) else len(own) for own in levels]
    check_listable(math.prod(counts), len(counts), well.depth.size, dense=bool(settings.transitions))
    states = _States(curves, levels)
    if settings.prior:
        states = replace(states, prior=inputs.prior_from(_table(settings, settings.prior, report), curves, counts))
    if settings.transitions:
        matrix = inputs.transitions_from(_table(settings, settings.transitions, report), inputs.state_names(counts))
        states = replace(states, transitions=matrix)
    return states


def _learned(settings: Settings, label: str, report: Report) -> Rocks:
    """The rocks of the labelled wells, which are also written out."""
    read = Labelled(settings.labelled, label)
    report.warn(*(f"{well.name}: {warning}" for well in read.wells for warning in well.warnings))
    names = {**read.names, **settings.names}
    rocks = learn_rocks(read.wells, label, settings.curves, logarithmic=settings.logarithmic, names=names)
    report.warn(*rocks.warnings)
    write_table(report.path("rocks.csv"), rocks_table(rocks))
    return rocks


def _of_rocks(settings: Settings, well: Well, report: Report) -> _States:
    if settings.rocks is None:
        states = _States(None, rocks=_learned(settings, settings.label or "", report))
    elif inputs.has_spreads(table := _table(settings, settings.rocks, report)):
        states = _States(settings.curves, rocks=inputs.learned_rocks_from(table))
    else:
        points = inputs.rocks_from(table, well, settings.curves)
        report.warn(*points.warnings)
        states = _States(settings.curves, rocks=points.values, prior=points.prior)
    if not settings.transitions:
        return states
    names = states.rocks.names if isinstance(states.rocks, Rocks) else list(states.rocks or ())
    return replace(states, transitions=inputs.transitions_from(_table(settings, settings.transitions, report), names))


def _headline(found: Layers) -> str:
    top, base, unit = found.tops[0], found.bases[-1], found.measured.depth_unit
    return (
        f"{len(found.tops):,} layer(s) of {', '.join(found.values)} from {top:.8g} to {base:.8g} {unit}, "
        f"{(base - top) / len(found.tops):.4g} {unit} thick on average"
    )


def perform(settings: Settings, output: Output) -> str:
    """Read, block and write the report. Returns the line that sums it up."""
    _check(settings)
    well = settings.well.load()
    with open_report(output, well.name or settings.well.path.name, settings.files) as report:
        states = (_of_rocks if settings.rocks or settings.learn else _of_levels)(settings, well, report)
        found = block_well(
            well,
            states.curves,
            thickness=settings.thickness,
            layers=settings.layers,
            persistence=settings.persistence,
            penalty=settings.penalty,
            min_thickness=settings.min_thickness,
            sigma=settings.sigma,
            heavy_tails=settings.heavy_tails,
            keep_spikes=settings.keep_spikes,
            logarithmic=None if settings.learn else settings.logarithmic,
            levels=states.levels,
            rocks=states.rocks,
            prior=states.prior,
            transitions=states.transitions,
            trend=settings.trend,
            slopes=settings.slopes,
            survivors=settings.survivors,
            probability=settings.probability,
        )
        fill_report(report, found, settings, agreed := agreement(found, settings))
    if agreed is None:
        return _headline(found)
    return f"{_headline(found)}\nthe column agrees with {said(agreed, settings)}"
