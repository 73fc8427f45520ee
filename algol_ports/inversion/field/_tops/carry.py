"""From wells and the tops that are known in some, to the tops in all."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Real

import numpy as np

from algol_ports.inversion._model.names import LOGS
from algol_ports.inversion.field._problem import checked_progress
from algol_ports.inversion.field._survey import Site, common_unit, named_sites
from algol_ports.inversion.field._tops.course import Course, course_of
from algol_ports.inversion.field._tops.network import Network
from algol_ports.inversion.field._tops.order import stratigraphic_order
from algol_ports.inversion.field._tops.profiles import (
    WEIGHTS,
    Features,
    common_step,
    field_scales,
    profile_of,
    readings_of,
)
from algol_ports.inversion.field._tops.result import CarriedTops, Hole
from algol_ports.inversion.field._tops.routes import Consensus, consensus
from algol_ports.inversion.field._tops.verdicts import UNMATCHED, UNSURE, Verdicts, judge, parted
from tapes import InputError, Well
from tapes.common.advice import option
from tapes.common.arrays import Floats
from tapes.common.checks import as_names, check_type
from tapes.common.names import check_name, listed
from tapes.common.units import METRES_PER_UNIT


def _sites(wells: Iterable[Site | Well]) -> tuple[Site, ...]:
    check_type(wells, Iterable, "sites", "a list of wells or sites")
    sites = named_sites([own if isinstance(own, Site) else Site(own) for own in wells])
    if len(sites) < 2:
        raise InputError("tops are carried from one well to another; give two wells or more")
    for site in sites:
        if not site.well.depth.size:
            raise InputError(f"{site.name} has no depths; leave it out")
    return sites


def _given(sites: Sequence[Site], tops: Mapping[str, Mapping[str, float]]) -> tuple[list[str], Floats]:
    """The tops' names, and their measured depths with a row a well."""
    example = 'such as {"A-1": {"Top Chalk": 1332.0}}'
    check_type(tops, Mapping, "tops", f"a dict of dicts by well and top, {example}")
    wells, columns = [site.name for site in sites], dict[str, Floats]()
    for well, own in tops.items():
        check_name(well, wells, "well")
        check_type(own, Mapping, f"the tops of {well}", f"a dict of depths by name, {example}")
        for name, depth in own.items():
            check_type(depth, Real, f"the depth of {name} in {well}", "a number")
            if math.isinf(depth):
                raise InputError(f"the depth of {name} in {well} is infinite; give a depth, or NaN for none")
            if not math.isnan(depth):
                columns.setdefault(str(name), np.full(len(sites), np.nan))[wells.index(well)] = depth
    if not columns:
        raise InputError(f"there is no top to carry; give one in at least one well, {example}")
    return list(columns), np.column_stack(list(columns.values()))


def _chosen_logs(sites: Sequence[Site], logs: Sequence[str] | None, curves: Mapping[str, str]) -> list[str]:
    check_type(curves, Mapping, "curves", 'a dict of curves by log, such as {"GR": "SGR"}')
    chosen = list(dict.fromkeys([*(WEIGHTS if logs is None else as_names(logs, "logs")), *curves]))
    for log in chosen:
        check_name(log, LOGS, "log")
    for log, curve in curves.items():
        check_type(curve, str, f"the curve for {log}", "a mnemonic")
        if not any(curve in site.well for site in sites):
            raise InputError(
                f"no well has the curve {curve}; {sites[0].name} has {listed(sites[0].well.mnemonics, 20)}"
            )
    return chosen


def _holes(
    sites: Sequence[Site], logs: Sequence[str], curves: Mapping[str, str], warnings: list[str]
) -> tuple[list[Hole], list[Mapping[str, str]]]:
    """Each well's course and logs, and the names of its curves."""
    courses, readings = list[Course](), []
    for site in sites:
        own: list[str] = []
        try:
            courses.append(course_of(site, own))
            readings.append(readings_of(site.well, courses[-1], logs, curves, own))
        except InputError as error:
            raise InputError(f"{site.name}: {error}") from None
        warnings += (f"{site.name}: {text}" for text in own)
    if bare := [site.name for site, own in zip(sites, readings, strict=True) if own is None]:
        advice = option("--curve GR=NAME", 'curves={"GR": NAME}')
        problem = (
            f"none of the logs {', '.join(logs)} varies in {listed(bare)}; if a curve is one, name it with {advice}"
        )
        if len(sites) - len(bare) < 2:
            raise InputError(problem)
        warnings.append(problem)
    step = common_step([own for own in readings if own])
    holes = [
        Hole(course, profile_of(own, step) if own else None) for course, own in zip(courses, readings, strict=True)
    ]
    return holes, [own.curves if own else {} for own in readings]


def _on_the_map(sites: Sequence[Site], holes: list[Hole], warnings: list[str]) -> list[Hole]:
    """The holes, without their offsets if X and Y are no lengths."""
    places = np.array([(site.x or 0.0, site.y or 0.0) for site in sites])
    if sites[0].y is None or not np.ptp(places, axis=0).any() or np.ptp(places, axis=0).max() > 10:
        return holes
    if np.abs(places).min() > 10 and any(hole.course.offsets is not None for hole in holes):
        warnings.append("X and Y seem to be degrees or kilometres, so a deviated well's picks are mapped at its head")
        return [replace(hole, course=replace(hole.course, offsets=None)) for hole in holes]
    return holes


def _solve(
    sites: Sequence[Site], holes: Sequence[Hole], given: Floats, step: float, progress: Callable[[float], None]
) -> Consensus:
    """The routes' consensus. A given top that lies far beyond its well's logs is carried nowhere."""
    extents, logged = _extents(holes), np.array([hole.profile is not None for hole in holes])
    margin, order = 0.1 * np.diff(extents), stratigraphic_order(given, given)
    given = np.where((given >= extents[:, :1] - margin) & (given <= extents[:, 1:] + margin), given, np.nan)
    if np.isnan(given).all():
        raise InputError("none of the given tops lies within its well's logs; give them as the files give their depths")
    given = given[logged][:, order]
    profiles = [hole.profile for hole in holes if hole.profile]
    scales, places = field_scales(profiles), np.array([(site.x or 0.0, site.y or 0.0) for site in sites])[logged]
    features = [Features(own, scales) for own in profiles]
    network = Network(features, given, places if np.ptp(places, axis=0).any() else None, progress)
    return consensus(network, parted(given, step)).taken(logged, np.argsort(order))


def _extents(holes: Sequence[Hole]) -> Floats:
    return np.array([(hole.profile.top, hole.profile.base) if hole.profile else (np.nan, np.nan) for hole in holes])


def _doubts(
    sites: Sequence[Site], holes: Sequence[Hole], names: Sequence[str], given: Floats, found: Verdicts
) -> list[str]:
    warnings, wells = [], np.array([site.name for site in sites])
    unsure, unmatched = found.status == UNSURE, found.status == UNMATCHED
    if unsure.any():
        carried = np.count_nonzero(np.isnan(given) & np.isfinite(found.depths))
        worst = np.argsort(-unsure.sum(axis=1), kind="stable")[: min(unsure.any(axis=1).sum(), 3)]
        warnings.append(
            f"{unsure.sum()} of the {carried} carried picks {'is' if unsure.sum() == 1 else 'are'} unsure, above all "
            f"in {listed(wells[worst])}; check them in the section, give those that you can, and run again"
        )
    stuck = unmatched.any(axis=0) & (unmatched | np.isfinite(given)).all(axis=0)
    if lost := np.array(names)[stuck].tolist():
        warnings.append(f"{listed(lost)} could not be carried: where it is given, there is no log that others have")
    if alone := wells[unmatched.all(axis=1) & [hole.profile is not None for hole in holes]].tolist():
        warnings.append(f"{listed(alone)} shares no log with the wells that have the tops, or with their neighbours")
    for well, own in zip(wells, given, strict=True):
        if (crossed := np.flatnonzero(own < np.fmax.accumulate(own))).size:
            warnings.append(
                f"in {well}, {names[crossed[0]]} is given above a top that lies above it elsewhere; check it"
            )
    levelled = [hole.course.from_sea_level or site.elevation != 0 for site, hole in zip(sites, holes, strict=True)]
    if any(hole.course.from_sea_level for hole in holes) and not all(levelled):
        warnings.append(
            f"some wells have depths below sea level, but {listed(wells[~np.array(levelled)])} has no elevation; the "
            "picks hold, but give it one before you use the surfaces"
        )
    return warnings


def carry_tops(
    sites: Sequence[Site | Well],
    tops: Mapping[str, Mapping[str, float]],
    *,
    logs: Sequence[str] | None = None,
    curves: Mapping[str, str] | None = None,
    progress: Callable[[float], None] | None = None,
) -> CarriedTops:
    r"""Carry the tops that are known in some wells to all the others, by the patterns of their logs.

    Neighbouring wells are aligned by dynamic time warping. With :math:`f_{ab}` for the map from depths in well a to
    those in well b, a top at :math:`z` in a is picked in b at the weighted median, over the wells c, of

    .. math:: f_{cb}(f_{ac}(z))

    The routes' disagreement gives the error. Wells may differ in curves, scales, depth units and depth range.

    Parameters
    ----------
    sites : list of Site or Well
        Coordinates are optional. A site's survey, or else a well's curve of true vertical depth, is used.
    tops : dict of dict
        Measured depths on each well's own scale, by the well's name and then the top's. They are held exactly.
    logs : list of str, optional
        The logs to compare, named as in a model. By default those of GR, RD, PORN, DEN, AT and SP that two wells share.
    curves : dict, optional
        The curve for a log, such as ``{"GR": "SGR"}``, in the wells that have a curve of that name.
    progress : callable, optional
        Called with the share done, 0 to 1.

    Returns
    -------
    CarriedTops

    Raises
    ------
    InputError
        There are not two wells with logs, or no given top lies within its well's logs.

    Examples
    --------
    >>> from algol_ports.inversion.field import synthesize_field
    >>> made = synthesize_field("dome")
    >>> result = carry_tops(made.sites, {"W1": {"Sand": 1049.75, "Shale": 1057.65}})
    >>> bool(abs(result.picks - made.depths).max() < 0.2), result.status[1].tolist()
    (True, ['picked', 'picked'])
    """
    field, warnings = _sites(sites), list[str]()
    names, measured = _given(field, tops)
    curves = {} if curves is None else curves
    holes, used = _holes(field, _chosen_logs(field, logs, curves), curves, warnings)
    holes = _on_the_map(field, holes, warnings)
    given = np.array([hole.course.to_vertical(own) for hole, own in zip(holes, measured, strict=True)])
    step = next(hole.profile.step for hole in holes if hole.profile)
    found = _solve(field, holes, given, step, checked_progress(progress))
    # Tops that no well has together can be put in order only now.
    order = stratigraphic_order(given, np.where(np.isnan(given), found.depths, given))
    names, measured, given = [names[top] for top in order], measured[:, order], given[:, order]
    found = found.taken(np.ones(len(field), dtype=bool), order)
    verdicts = judge(found, given, _extents(holes), step)

    def along_holes(depths: Floats) -> Floats:
        return np.array([hole.course.to_measured(own) for hole, own in zip(holes, depths, strict=True)])

    unit, held = common_unit(field)[0], np.isfinite(given)
    return CarriedTops(
        sites=field,
        names=tuple(names),
        depths=np.where(held, measured, along_holes(verdicts.depths)),
        errors=(along_holes(verdicts.depths + verdicts.errors) - along_holes(verdicts.depths - verdicts.errors)) / 2,
        status=verdicts.status,
        below_datum=verdicts.depths / METRES_PER_UNIT[unit],
        depth_unit=unit,
        routes=np.nan_to_num(found.routes).astype(np.intp),
        curves=tuple(used),
        warnings=(*_doubts(field, holes, names, given, verdicts), *warnings),
        _vertical_errors=verdicts.errors / METRES_PER_UNIT[unit],
        _holes=tuple(holes),
    )
