"""A model for a field that comes without one: that of a single well, read off all wells together."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from algol_ports.inversion._estimate.automatic import estimate_model, offered_readings
from algol_ports.inversion._estimate.hazards import coal, washouts
from algol_ports.inversion._model.model import Model
from algol_ports.inversion._model.names import LOGS
from algol_ports.inversion.field._survey import Site, common_unit, named_sites
from tapes import Curve, InputError, Well
from tapes.common.arrays import Floats
from tapes.common.checks import check_type
from tapes.common.names import check_name

# Wells are shuffled together in pieces of so many depths, which keeps their noise from sample to sample.
_PIECE, _MOST_DEPTHS = 16, 100_000


def _sound_readings(site: Site, curves: Mapping[str, str]) -> Floats:
    try:
        table = np.column_stack([offered_readings(site.well, log, curves) for log in LOGS])
    except InputError as error:
        raise InputError(f"{site.name}: {error}") from None
    sound = ~washouts(site.well) & ~coal(site.well)
    table[~sound & (sound.mean() > 0.3)] = np.nan
    return table


def _composite(sites: Sequence[Site], curves: Mapping[str, str]) -> Well:
    """One well that holds the readings of all, by depth below the datum, without coal and washouts."""
    unit, scales = common_unit(sites)
    stride = max(sum(site.well.depth.size for site in sites) // _MOST_DEPTHS, 1)
    keys, depths, tables = [], [], []
    for number, (site, scale) in enumerate(zip(sites, scales, strict=True)):
        depth, pieces = (site.well.depth - site.elevation) * scale, np.arange(site.well.depth.size) // _PIECE
        kept = ((pieces + number) % stride == 0) | (pieces.max(initial=0) < stride)
        keys.append(depth[pieces * _PIECE][kept])
        depths.append(depth[kept])
        tables.append(_sound_readings(site, curves)[kept])
    table = np.concatenate(tables)[np.argsort(np.concatenate(keys), kind="stable")]
    # Depths that several wells share are spread out, so that they ascend.
    depth, firsts = np.unique(np.sort(np.concatenate(depths)).round(3), return_index=True)
    spread = np.interp(np.arange(len(table)), [*firsts, len(table)], [*depth, depth.max(initial=0) + 1e-3])
    logs = (
        Curve(name, values, LOGS[name].unit)
        for name, values in zip(LOGS, table.T, strict=True)
        if np.isfinite(values).any()
    )
    return Well(spread, tuple(logs), unit, "the field")


def estimate_field_model(
    sites: Sequence[Site],
    *,
    values: Mapping[str, float] | None = None,
    logs: Sequence[str] | None = None,
    curves: Mapping[str, str] | None = None,
    minerals: Sequence[str] | None = None,
) -> Model:
    """As `estimate_model`, from the readings of all wells. The zones' tops are depths below the datum.

    Parameters
    ----------
    sites : list of Site
    values, logs, curves, minerals : optional
        As for `estimate_model`.

    Examples
    --------
    >>> from algol_ports.inversion.field import synthesize_field
    >>> model = estimate_field_model(synthesize_field("dome").sites, values={"RW": 0.5})
    >>> model.minerals, model.origins["GRSH"]
    (('SD',), 'estimated from the logs')
    """
    check_type({} if curves is None else curves, Mapping, "curves", "a dict of curves by log")
    curves = dict(curves or {})
    for log in curves:
        check_name(log, LOGS, "log")
    well = _composite(named_sites(sites), curves)
    model = estimate_model(well, values=values, logs=logs, curves={log: log for log in curves}, minerals=minerals)
    return replace(
        model,
        unknown={},  # a neutron's scale stays as estimated, since only the inversion of one well has its prior
        logs={name: replace(log, curve=curves.get(name)) for name, log in model.logs.items()},
        zones=tuple(replace(zone, top=round(zone.top, 6)) for zone in model.zones),
    )
