"""Real wells with a known porosity, and the textbook estimates that SAIK-3 is held against."""

import csv
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from saik3 import run
from tapes import Curve, Well, read_well
from tapes.common.roles import Role, find_curve

VOLVE_RW = 0.021  # the operator's
OFF_DEPTH = "costa-hw-3"  # its logs are 45 ft off depth against each other
PLUGS = 30
REGIONS = {"abedul": "Mexico", "ariel": "Mexico", "palma": "Mexico", "1": "Brazil", "wellington": "Kansas"}
REGIONS |= {"jw": "Kansas", "costa": "Middle East", "walakpa": "Alaska"}
# The file, the interval, and where in it the rock holds only water. Without that the truth is the core.
LONG_WELLS = (
    ("volve-19a-logs.csv", 3820, 4080, None),
    ("volve-19a-logs.csv", 3710, 4080, None),
    ("volve-19a-logs.csv", 3500, 4090, None),
    ("walakpa-1.las", 2900, 3300, (2990, 3258)),
    ("walakpa-1.las", 2100, 3300, (2990, 3258)),
    ("walakpa-1.las", 2900, 3630, (2990, 3258)),
    ("troll-31_2-7.las", 1450, 1660, (1600, 1660)),
    ("troll-31_2-9.las", 1450, 1760, (1610, 1760)),
    ("troll-31_2-9.las", 1610, 1760, (1610, 1760)),
    ("troll-31_2-10.las", 1450, 1830, (1610, 1830)),
    ("troll-31_2-10.las", 1570, 1830, (1610, 1830)),
)


@dataclass(frozen=True, eq=False)
class Trial:
    """An interval with a count-rate neutron, real or made, and the porosity that is known in it."""

    name: str
    well: Well
    depth: np.ndarray
    truth: np.ndarray
    rw: float

    @property
    def region(self):
        return REGIONS.get(self.name.split("-")[0], "North Sea")

    def error(self, depth, porosity):
        """Mean absolute error in p.u., at the nearest samples. A missing result counts as 0."""
        after = np.clip(np.searchsorted(depth, self.depth), 1, depth.size - 1)
        nearest = after - (self.depth - depth[after - 1] < depth[after] - self.depth)
        return 100 * float(np.mean(np.abs(np.nan_to_num(porosity[nearest]) - self.truth)))

    def plugs(self, seed):
        chosen = np.random.default_rng(seed).choice(self.depth.size, PLUGS, replace=False)
        return self.depth[chosen], self.truth[chosen]

    def saik3(self, control=None, calibrate=None):
        """The error and the result."""
        result = run(self.well, control, calibrate=calibrate)
        found = result.variants[0].well
        return self.error(found.depth, found["KPN"].values), result

    @cached_property
    def logs(self):
        return tuple(find_curve(self.well, role).values for role in (Role.RESISTIVITY, Role.GAMMA, Role.NEUTRON))

    def two_point(self, rw=None):
        """Logarithmic from 0.35 at the counts' 5th percentile to 0.02 at their 95th.

        With Rw, the scale is multiplied to meet Archie's law in the more conductive half of the cleanest quarter.
        """
        resistivity, gamma, counts = self.logs
        rich, tight = np.nanquantile(counts, [0.05, 0.95])
        porosity = 0.35 * (0.02 / 0.35) ** ((counts - rich) / (tight - rich))
        if rw:
            clean = (gamma <= np.nanquantile(gamma, 0.25)) & (resistivity > 0) & np.isfinite(counts)
            wet = clean & (resistivity <= np.median(resistivity[clean]))
            porosity = porosity * np.median(np.sqrt(rw / resistivity[wet]) / porosity[wet])
        return self.error(self.well.depth, np.minimum(porosity, 0.45))

    def calibrated(self):
        """For counts that were made from a porosity: the errors of a run with that porosity and Rw, and of it alone."""
        porosity = Curve("NPHI", np.exp((1234 - self.logs[2]) / 789), "v/v")
        well = replace(self.well, curves=(*self.well.curves[:-1], porosity))
        return replace(self, well=well).saik3({"rw": self.rw})[0], self.error(well.depth, porosity.values)

    def regression(self, plugs):
        """Least squares of the logarithm of the plugs' porosity on the counts."""
        counts = self.logs[2]
        present = np.isfinite(counts)
        at_plugs = np.interp(plugs[0], self.well.depth[present], counts[present])
        line = np.polyfit(at_plugs, np.log(np.maximum(plugs[1], 0.005)), 1)
        return self.error(self.well.depth, np.exp(np.polyval(line, counts)))


def as_old_well(well):
    """Only the logs of an old well, with the neutron turned into counts. None without a resistivity log."""
    logs = [find_curve(well, role) for role in (Role.RESISTIVITY, Role.GAMMA, Role.CALIPER, Role.SP)]
    if logs[0] is None:
        return None
    porosity = find_curve(well, Role.NEUTRON).values
    counts = Curve("NEUT", 1234 - 789 * np.log(np.where((porosity > 0) & (porosity < 1), porosity, np.nan)), "cps")
    return replace(well, curves=(*(log for log in logs if log is not None), counts))


@cache
def listed_trials(folder, neutron):
    """The wells of porosity/cases.csv whose neutron is "counts", or is "calibrated" and is turned into counts."""
    trials = []
    with (folder / "porosity/cases.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            name = row["FILE"].rpartition(".")[0]
            if row["NEUTRON"] != neutron or not row["RW"] or name == OFF_DEPTH:
                continue
            well = read_well(folder / "porosity" / row["FILE"])
            well = well.between(float(row["TOP"]), float(row["BASE"])) if row["TOP"] else well
            depth, truth = np.loadtxt(folder / f"porosity/{name}.truth.csv", delimiter=",", skiprows=1).T
            if (well := well if neutron == "counts" else as_old_well(well)) is not None:
                trials.append(Trial(name, well, depth, truth, float(row["RW"])))
    return trials


def _volve_plugs(folder):
    with (folder / "wells/volve-19a-core.csv").open(encoding="utf-8") as file:
        return np.array(
            [(float(row["DEPTH"]), float(row["CPOR"]) / 100) for row in csv.DictReader(file) if row["CPOR"]]
        ).T


@cache
def long_trials(folder):
    """Intervals of Volve, Walakpa and Troll, turned into counts."""
    trials, read = [], cache(read_well)
    for file, top, base, water in LONG_WELLS:
        well = read(folder / "wells" / file).between(top, base)
        if water is None:
            (depth, truth), rw = _volve_plugs(folder), VOLVE_RW
        else:
            resistivity, gamma, density = (
                find_curve(well, role).values for role in (Role.RESISTIVITY, Role.GAMMA, Role.DENSITY)
            )
            wet = (well.depth >= water[0]) & (well.depth <= water[1]) & np.isfinite(density + gamma)
            clean = wet & (gamma <= np.quantile(gamma[wet], 0.25))
            depth, truth = well.depth[clean], (2.65 - density[clean]) / 1.65
            rw = float(f"{np.nanmedian(resistivity[clean] * truth**2):.2g}")  # Archie's, with m = 2
        name = f"{file.rpartition('.')[0].removesuffix('-logs')} {top}-{base}"
        trials.append(Trial(name, as_old_well(well), depth, truth, rw))
    return trials
