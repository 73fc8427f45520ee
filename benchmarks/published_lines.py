"""How often SAIK-3's three lines hold on real wells, with the logs prepared in four ways, and what that is worth."""

from dataclasses import replace
from unittest.mock import patch

import numpy as np
from scipy.ndimage import gaussian_filter1d
from tabulate import tabulate

from algol_ports.blocking import block_well
from saik3._program import cycles
from saik3._runtime.calibration import Failure
from saik3.segments import parameters
from tapes import Curve, MethodError
from tapes.common.roles import Role, find_curve

RESOLUTION = 0.5  # metres: the standard deviation of a bell about as wide as an old induction log's response
BED = 2.0  # metres
ZONES = 4


def _with_logs(trial, change):
    """The trial with `change` applied to ln R, gamma and the counts together. Gaps are bridged, and then put back."""
    well = trial.well
    resistivity, gamma, counts = trial.logs
    logs = np.array([np.log(np.where(resistivity > 0, resistivity, np.nan)), gamma, counts])
    present = np.isfinite(logs).all(axis=0)
    bridged = np.array([np.interp(well.depth, well.depth[present], log[present]) for log in logs])
    resistivity, gamma, counts = np.where(present, change(bridged), np.nan)
    curves = Curve("RT", np.exp(resistivity), "ohm.m"), Curve("GR", gamma, "API"), Curve("NEUT", counts, "cps")
    sp = find_curve(well, Role.SP)
    return replace(trial, well=replace(well, curves=curves if sp is None else (*curves, sp)))


def as_recorded(trial):
    return [(trial, {})]


def matched_resolution(trial):
    width = RESOLUTION / trial.well.metres_per_unit / trial.well.step
    return [(_with_logs(trial, lambda logs: gaussian_filter1d(logs, width)), {})]


def bed_averages(trial):
    well = trial.well

    def averaged(logs):
        curves = tuple(Curve(name, log) for name, log in zip(("XA", "XB", "XC"), logs, strict=True))
        layers = block_well(replace(well, curves=curves), ["XA", "XB", "XC"], thickness=BED / well.metres_per_unit)
        bed = np.searchsorted(layers.tops[1:], well.depth, side="right")
        return np.array([np.bincount(bed, log)[bed] / np.bincount(bed)[bed] for log in logs])

    return [(_with_logs(trial, averaged), {})]


def zones(trial):
    """Each quarter in turn is the methodical interval."""
    ends = np.linspace(trial.well.depth[0], trial.well.depth[-1], ZONES + 1)
    return [(trial, {"calibration_top": ends[at], "calibration_base": ends[at + 1]}) for at in range(ZONES)]


def _outcome(trial, control):
    """The lines that held, and the error."""
    try:
        error, result = trial.saik3({"rw": trial.rw, **control})
    except MethodError:
        return set(), np.nan
    return {plot.equation for plot in result.variants[0].classes["A"]._plots if plot.used}, error


def report(trials):
    with patch.object(parameters, "clay_from_lines", lambda job, lines: Failure(23, "it is left out", ())):
        by_rules = [_outcome(trial, {})[1] for trial in trials]
    rows = []
    for prepare in (as_recorded, matched_resolution, bed_averages, zones):
        counts, held = np.zeros(4, int), []
        for trial, ours in zip(trials, by_rules, strict=True):
            with patch.object(cycles, "_LEAST_SIMILARITY", 0):
                outcomes = [(*_outcome(*one), one) for one in prepare(trial)]
            # Of several tries, the one in which most lines hold: the truth has no say.
            lines, error, best = max(outcomes, key=lambda outcome: len(outcome[0]))
            counts += 25 in lines, 23 in lines, len(lines) == 3, 23 in lines and 23 in _outcome(*best)[0]
            held += [(error, ours)] * (23 in lines)
        errors = np.mean(held, axis=0) if held else (None, None)
        rows.append(
            (prepare.__name__.replace("_", " "), *counts.tolist(), *errors, sum(one < other for one, other in held))
        )
    headings = "logs", "25 holds", "23 and 24 hold", "all hold", "are used", "their error", "our rules'", "lines better"
    print(f"\nOf {len(trials)} intervals, with Rw\n{tabulate(rows, headings, 'github', floatfmt='.1f')}\n")
