"""A model for a well that comes without one: its logs, errors, minerals, zones and constants."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.inversion._estimate.calibration import calibrated, known_rows
from algol_ports.inversion._estimate.counts import Scale, find_scale, neutron_porosity
from algol_ports.inversion._estimate.end_points import rounded, shale_finding
from algol_ports.inversion._estimate.minerals import with_minerals
from algol_ports.inversion._estimate.odd_beds import (
    WET_BOUNDS,
    findings_of,
    gas_bearing,
    odd_beds,
    pay_beds,
    section_beds,
    with_odd_beds,
)
from algol_ports.inversion._estimate.readings import ERRORS, all_readings, chosen_logs, error_of, reference
from algol_ports.inversion._estimate.readings import offered_readings as offered_readings
from algol_ports.inversion._estimate.rocks import Rocks
from algol_ports.inversion._estimate.uncertainty import uncertainty_of
from algol_ports.inversion._estimate.zoning import zone_constants
from algol_ports.inversion._model.data import curve_option, gamma_is_in_api, neutron_choice
from algol_ports.inversion._model.model import Model, Zone, with_equations
from algol_ports.inversion._model.names import (
    COUNT_SCALE,
    ESTIMATED,
    POROSITY_LOGS,
    component_title,
    constant_titles,
    needed_constants,
)
from tapes import InputError, MethodError, Well
from tapes.common.arrays import Floats
from tapes.common.checks import as_names, check_type, check_well
from tapes.common.known_porosity import known_porosity
from tapes.common.names import check_name, listed

# Most muds are about as salt as the sea.
_TEXTBOOK = {
    **{"DEMF": 1.03, "DECH": 0.8, "DESH": 2.45, "DESD": 2.65, "DELM": 2.71, "DEDO": 2.87},
    **{"PORNMF": 1.0, "PORNSH": 0.3, "PORNSD": -0.04, "PORNLM": 0.0, "PORNDO": 0.03},
    **{"ATMF": 620.0, "ATO": 780.0, "ATG": 1000.0, "ATSH": 330.0, "ATSD": 182.0, "ATLM": 156.0, "ATDO": 143.0},
    **{"UPEMF": 0.4, "UPECH": 0.1, "UPESH": 8.5, "UPESD": 4.79, "UPELM": 13.77, "UPEDO": 9.0},
    **{"RW": 0.05, "RMF": 0.1, "RSH": 2.0, "BM": 2.0, "BA": 1.0, "BN": 2.0, "SWEXP": 0.2, "SWR": 0.2, "PORSH": 0.1},
}
# Carbonates build a mud cake slowly, so the filtrate flushes all that the porosity logs see.
_IN_CARBONATES = {"SWEXP": 0.05}


def _scaled(rocks: Rocks, values: dict[str, float], known: Floats | None) -> tuple[Rocks, Scale | None]:
    """The rocks with the porosity of their count-rate neutron, if they have one, and its scale."""
    if not rocks.has("NEUT"):
        return rocks, None
    if all(name in values for name in COUNT_SCALE):
        scale = Scale({}, {}, "The neutron is a count rate, whose scale is given.")
    else:
        scale = find_scale(rocks, _TEXTBOOK | values, "RW" in values, known)
    porosity = neutron_porosity(rocks.logs["NEUT"], {**scale.constants, **values})
    return replace(rocks, logs={**rocks.logs, "PORN": porosity}), scale


def _constant_names(logs: Sequence[str], minerals: Sequence[str]) -> set[str]:
    names = {name for log in logs for name in needed_constants(log, minerals, "indonesia")}
    optional = {"CP": "AT" in logs, "RSHS": "RS" in logs, "PORSH": "DEN" not in logs}
    return names | {"SWEXP", "SWR", "BM", "BA", "BN"} | {name for name, wanted in optional.items() if wanted}


def _bounds(rocks: Rocks, logs: Sequence[str]) -> dict[str, tuple[float, float]]:
    """Fixes what no log shows."""
    bounds = {}
    if not np.isfinite(rocks.shaliness).any():
        bounds["VSH"] = (0.0, 0.0)
    if rocks.sections is not None:
        bounds[f"V{rocks.minerals[1]}"] = (0.0, 0.0)
    if not {"RS", "RD"} & set(logs) and not gas_bearing(rocks).any():
        bounds["SW"] = (1.0, 1.0)
    return bounds


def _with_beds(well: Well, rocks: Rocks, model: Model, values: Mapping[str, float]) -> Model:
    """The model with a zone for each bed that its constants do not describe."""
    beds = odd_beds(well, rocks, model, values) + section_beds(rocks)
    if {"NEUT", "RD"} <= model.logs.keys() and not {"DEN", "AT", "SW", "POR"} & {*model.logs, *values}:
        beds += pay_beds(well, rocks, model)
        finding = f"Outside plain pay SW is kept above {WET_BOUNDS[0]:g}, so that resistivity shows the porosity too."
        model = replace(model, bounds={**model.bounds, "SW": WET_BOUNDS}, findings=(*model.findings, finding))
    return replace(with_odd_beds(well, model, beds), findings=(*model.findings, *findings_of(well, beds)))


def _with_scale_sought(model: Model, scale: Scale | None) -> Model:
    """The model in which a count-rate neutron's estimated constants are unknowns of each zone, if other logs tie them.

    Resistivity does so only in water of a known RW. In pay it would draw the porosity down.
    """
    if scale is None or "NEUT" not in model.logs:
        return model
    pay = any("SW" in zone.bounds for zone in model.zones)
    tied = {"DEN", "AT"} & model.logs.keys() or (scale.watered and "RD" in model.logs and not pay)
    sought = [name for name in COUNT_SCALE if model.origins[name] == ESTIMATED]
    if not sought:
        return model
    finding = (
        f"Starting from it, the fit seeks {' and '.join(sought)} in each zone together with the layers."
        if tied
        else "That scale is kept in all zones, since no density, sonic or wet rock of a known RW ties it further."
    )
    findings = [f"{own} {finding}" if own == scale.finding else own for own in model.findings]
    return replace(model, unknown=dict.fromkeys(sought if tied else (), "zone"), findings=tuple(findings))


def _from_rocks(
    well: Well,
    everything: Rocks,
    rocks: Rocks,
    scale: Scale | None,
    values: dict[str, float],
    logs: Sequence[str] | None,
    curves: Mapping[str, str],
) -> Model:
    """The model of rocks whose minerals and neutron scale are settled."""
    minerals = rocks.minerals
    textbook = _TEXTBOOK | ({} if minerals[0] == "SD" else _IN_CARBONATES)
    zones, water = zone_constants(well, rocks, textbook | values)
    estimated = rounded(zones[0] | (scale.constants if scale else {}), constant_titles(minerals))
    used = list(dict.fromkeys([*(logs or chosen_logs(everything, minerals, estimated | values)), *curves]))
    if not used:
        raise InputError(f"no curve of {', '.join(well.mnemonics) or 'the well'} is a usable log; name one")
    names = _constant_names(used, minerals)
    constants = rounded(textbook | estimated | values, names)
    if lacking := sorted(names - constants.keys() - {"CP", "RSHS"}):
        raise MethodError(f"{', '.join(lacking)} cannot be read off the logs; give values, or leave their log out")
    model = Model(
        {log: replace(error_of(log, everything, constants, minerals[0]), curve=curves.get(log)) for log in used},
        constants,
        minerals,
        balance=f"V{minerals[0]}",
        tie_sx0=not {"RS", "RD"} <= set(used),
        bounds=_bounds(rocks, used),
        zones=tuple(
            Zone(float(well.depth[start]), {n: v for n, v in rounded(own, names).items() if v != constants.get(n)})
            for start, own in zones.items()
            if start
        ),
        name=f"estimated for {well.name}" if well.name else "estimated",
        origins={name: ESTIMATED if name in estimated else "assumed" for name in constants},
    ).with_values(**values)
    findings = [shale_finding(rocks), *([scale.finding] if scale else [])]
    findings += [water.finding] * ("RD" in used and "RW" not in values)
    measured = {"RW": water.error, "RMF": water.error} | (scale.errors if scale else {})
    return replace(model, uncertainty=uncertainty_of(model, measured), findings=tuple(findings))


def estimate_model(
    well: Well,
    *,
    values: Mapping[str, float] | None = None,
    logs: Sequence[str] | None = None,
    curves: Mapping[str, str] | None = None,
    minerals: Sequence[str] | None = None,
    calibrate: tuple[ArrayLike, ArrayLike] | None = None,
    neutron_kind: str | None = None,
    equations: Mapping[str, str] | None = None,
) -> Model:
    """Read a model off the well itself: its logs, minerals, end points and zones.

    The rules are an analyst's, and this project's own. docs/inversion.md outlines them.

    Parameters
    ----------
    well : Well
        It needs a density, a sonic or a neutron log. The neutron may be a count rate.
    values : mapping, optional
        Constants or fixed parameters that are known, such as ``{"RW": 0.05}``.
    logs : list of str, optional
        The logs to fit, such as ``["GR", "DEN", "RD"]``. By default, all that help.
    curves : mapping, optional
        The well's curve for some of the logs, such as ``{"DEN": "RHOZ"}``.
    minerals : list of str, optional
        Some of SD, LM and DO, the commonest first. By default the logs decide.
    calibrate : (depths, porosities), optional
        Known total porosities, such as those of core plugs. Each porosity log is calibrated on them.
    neutron_kind : {"counts", "porosity"}, optional
        Overrules what the neutron's name, unit and behaviour suggest.
    equations : mapping, optional
        Other forms for the model's `resistivity`, `sonic` or `sp`, such as ``{"sonic": "raymer-hunt"}``.

    Returns
    -------
    Model
        Its `findings` say what was concluded and why, and its `origins` where each constant comes from.

    Examples
    --------
    >>> from algol_ports.inversion import preset, synthesize
    >>> model = estimate_model(synthesize(preset("shaly-sand")).well, values={"RW": 0.5})
    >>> model.minerals, model.origins["GRSH"], model.origins["RW"]
    (('SD',), 'estimated from the logs', 'given')
    """
    check_well(well)
    check_type(values or {}, Mapping, "values", 'a mapping such as {"RW": 0.05}')
    check_type(curves or {}, Mapping, "curves", 'a mapping such as {"DEN": "RHOZ"}')
    check_type(equations or {}, Mapping, "equations", 'a mapping such as {"sonic": "raymer-hunt"}')
    values, logs = dict(values or {}), None if logs is None else as_names(logs, "logs")
    curves = neutron_choice(well, curves or {}, neutron_kind)
    named = tuple(dict.fromkeys(as_names(minerals, "minerals"))) if minerals else ()
    for mineral in named:
        check_name(mineral, ("SD", "LM", "DO"), "mineral for an estimated model:")
    # A wrong value must be refused before it is used.
    possible = named or ("SD", "LM", "DO")
    Model({"DEN": ERRORS["DEN"]}, rounded(_TEXTBOOK, constant_titles(possible)), possible, balance=None).with_values(
        **values
    )

    everything = all_readings(well, curves, logs)
    if not (any(everything.has(log) for log in POROSITY_LOGS) or {"POR", "SW"} & values.keys()):
        raise MethodError(
            "porosity needs a density, a sonic or a neutron log, and none is in use; the well has "
            f"{listed(well.mnemonics, 20) or 'no curves'}; name one, as in {curve_option('DEN')}, or give POR or SW "
            "a value"
        )
    known, by_depth = None if calibrate is None else known_porosity(calibrate), None
    if known is not None:
        rows, porosities = known_rows(well, known)
        by_depth = np.full(well.depth.size, np.nan)
        by_depth[rows] = porosities
    rocks = reference(well, everything)
    if named:
        rocks = replace(rocks, minerals=named)
        finding = f"The minerals are given: {', '.join(map(component_title, named))}."
    else:
        rocks, finding = with_minerals(_scaled(rocks, values, by_depth)[0], gamma_is_in_api(well, curves.get("GR")))
        # A mineral that the caller's values speak of is in the model, and free to mix.
        if spoken := [own for own in possible if _speaks_of(values, own)]:
            rocks = replace(rocks, minerals=tuple(dict.fromkeys([*rocks.minerals, *spoken])), sections=None)
    rocks, scale = _scaled(rocks, values, by_depth)
    model = with_equations(_from_rocks(well, everything, rocks, scale, values, logs, curves), equations or {})
    model = _with_beds(well, rocks, replace(model, findings=(finding, *model.findings)), values)
    return _with_scale_sought(model, scale) if known is None else calibrated(well, model, known, values)


def _speaks_of(values: dict[str, float], mineral: str) -> bool:
    """Whether the values name the mineral's volume or one of its end points."""
    return any(name.endswith(mineral) and name != "SPSD" for name in values)
