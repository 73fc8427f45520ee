"""The error of the analyst's neutron scale in a region that had no part in choosing its constants.

For each region the constants start from textbook values, and are tuned on the other regions. The form of the rules, and
the constants that tell shale from sand, stay as they are.
"""

from dataclasses import replace

import numpy as np
from tabulate import tabulate

from saik3._analyst.analysis import Given, analyse
from saik3._analyst.lithology import Logs, read_lithology
from saik3._analyst.scale import Usual

TEXTBOOK = {
    **{"richest_with_shale": 0.4, "richest_without_shale": 0.3, "shale": 0.35, "compaction": 1.0},
    **{"tightest_with_shale": 0.02, "tightest_otherwise": 0.02, "shale_scatter": 0.3},
    **dict.fromkeys(("richest_error", "shale_error", "wettest_error", "clean_error"), 0.25),
    **{"tightest_error": 0.7, "shale_scatter_error": 0.5},
}
PULL = 0.15  # p.u. for a constant that moves by a factor e


class Case:
    """A trial's corrected logs, read once."""

    def __init__(self, trial):
        self.trial, logs = trial, trial.saik3()[1].variants[0].logs
        resistivity, gamma, counts = (curve.values for curve in logs.curves[:3])
        usable = np.isfinite(resistivity + gamma + counts)
        sp = next((curve.values[usable] for curve in logs.curves if curve.description == "sp"), None)
        self.depth, self.usable = logs.depth, usable
        step, every = logs.step * logs.metres_per_unit, np.ones(usable.sum(), bool)
        self.rock = read_lithology(Logs(gamma[usable], counts[usable], np.log(resistivity[usable]), sp, every, step))

    def errors(self, usual):
        """Without Rw, and with it."""
        errors, porosity = [], np.zeros(self.depth.size)
        for rw in (None, self.trial.rw):
            found = analyse(self.rock, Given(2, 0.5, rw, None, None, None, None, None), usual)
            porosity[self.usable] = found.scale.hydrogen(self.rock.place) - found.w * found.clay
            errors.append(self.trial.error(self.depth, porosity))
        return errors


def _cost(cases, constants):
    """Each region counts alike, however many wells it has."""
    usual, regions = replace(Usual(), **constants), {}
    for case in cases:
        regions.setdefault(case.trial.region, []).append(case.errors(usual))
    pull = PULL * sum(np.log(constants[name] / start) ** 2 for name, start in TEXTBOOK.items())
    return np.mean([np.mean(errors) for errors in regions.values()]) + pull


def tuned(cases):
    constants = dict(TEXTBOOK)
    least = _cost(cases, constants)
    for factor in (1.3, 1 / 1.3, 1.12, 1 / 1.12):
        for name in TEXTBOOK:
            while (cost := _cost(cases, moved := constants | {name: constants[name] * factor})) < least:
                least, constants = cost, moved
    return replace(Usual(), **constants)


def report(groups):
    cases = {name: [Case(trial) for trial in trials] for name, trials in groups.items()}
    every = [case for own in cases.values() for case in own]
    regions = {case.trial.region for case in every}
    blind = {region: tuned([case for case in every if case.trial.region != region]) for region in regions}
    rows = [
        (
            name,
            *np.mean([case.errors(Usual()) for case in own], axis=0),
            *np.mean([case.errors(blind[case.trial.region]) for case in own], axis=0),
        )
        for name, own in cases.items()
    ]
    headings = "our rules alone", "as shipped", "with Rw", "region left out", "with Rw"
    print(tabulate(rows, headings, "github", floatfmt=".1f"))
