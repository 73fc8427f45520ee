"""Intervals of the real wells, their true porosity, and the two estimates that SAIK-3 is held against."""

import csv
from dataclasses import dataclass, replace

import numpy as np

from saik3 import run
from tapes import Curve, read_well
from tapes.common.roles import Role, find_curve

VOLVE_RW = 0.021  # the operator's


@dataclass(frozen=True)
class Case:
    """`water` is where the rock holds no hydrocarbons. Without it the truth is the core."""

    file: str
    top: float
    base: float
    rocks: str
    water: tuple[float, float] | None = None

    def __str__(self):
        return f"{self.file.rsplit('.')[0].removesuffix('-logs')} {self.top:g}-{self.base:g}"


CASES = (
    Case("volve-19a-logs.csv", 3820, 4080, "oil sand over water sand"),
    Case("volve-19a-logs.csv", 3710, 4080, "the same, with the shale above"),
    Case("volve-19a-logs.csv", 3500, 4090, "the same, with hot shale and chalk"),
    Case("walakpa-1.las", 2900, 3300, "Barrow and Sag River sands, shale", (2990, 3258)),
    Case("walakpa-1.las", 2100, 3300, "the same, with all the Kingak shale", (2990, 3258)),
    Case("walakpa-1.las", 2900, 3630, "the same sands, Shublik limestone", (2990, 3258)),
    Case("troll-31_2-7.las", 1450, 1660, "soft shale, gas and water sand", (1600, 1660)),
    Case("troll-31_2-9.las", 1450, 1760, "soft shale, gas and water sand", (1610, 1760)),
    Case("troll-31_2-9.las", 1610, 1760, "water sand, calcite streaks", (1610, 1760)),
    Case("troll-31_2-10.las", 1450, 1830, "soft shale, chalk, water sand", (1610, 1830)),
    Case("troll-31_2-10.las", 1570, 1830, "shale, water sand, calcite streaks", (1610, 1830)),
)


class Trial:
    """One case: its logs, Rw, and the depths where the porosity is known."""

    def __init__(self, folder, case):
        self.well = well = read_well(folder / case.file).between(case.top, case.base)
        roles = Role.RESISTIVITY, Role.GAMMA, Role.NEUTRON, Role.DENSITY
        self.resistivity, self.gamma, neutron, density = (find_curve(well, role).values for role in roles)
        self.nphi = np.where((neutron > 0) & (neutron < 1), neutron, np.nan)
        if case.water is None:
            with (folder / "volve-19a-core.csv").open() as file:
                plugs = [(float(row["DEPTH"]), float(row["CPOR"]) / 100) for row in csv.DictReader(file) if row["CPOR"]]
            self.depth, self.truth = np.array(plugs).T
            self.rw = VOLVE_RW
            return
        wet = (
            (well.depth >= case.water[0])
            & (well.depth <= case.water[1])
            & np.isfinite(density + self.nphi + self.gamma)
        )
        clean = wet & (self.gamma <= np.quantile(self.gamma[wet], 0.25))
        self.depth, self.truth = well.depth[clean], (2.65 - density[clean]) / 1.65
        self.rw = float(f"{np.nanmedian(self.resistivity[clean] * self.truth**2):.2g}")  # Archie's, with m = 2

    def error(self, depth, porosity):
        """Mean absolute error in p.u., over the known depths."""
        return 100 * float(np.nanmean(np.abs(np.interp(self.depth, depth, porosity) - self.truth)))

    def counts(self, law):
        return 1234 - 789 * np.log(self.nphi) if law == "logarithmic" else 4321 - 5678 * self.nphi

    def saik3(self, law=None, **control):
        """The error and the result, with the neutron as calibrated or as counts."""
        well = self.well
        if law:
            others = tuple(curve for curve in well.curves if curve.mnemonic != "NPHI")
            well = replace(well, curves=(*others, Curve("NEUT", self.counts(law), "cps")))
        result = run(well, {"rw": self.rw, **control})
        found = result.variants[0].well
        return self.error(found.depth, found["KPN"].values), result

    def two_point(self, law):
        """40 % at the shale reading and 1 % at the tightest, logarithmic between, less 40 % of a linear clay index."""
        counts, (clean, shale) = self.counts(law), np.nanquantile(self.gamma, [0.05, 0.95])
        in_shale, tightest = np.nanmedian(counts[self.gamma >= shale]), np.nanquantile(counts, 0.995)
        hydrogen = 0.4 * (0.01 / 0.4) ** ((counts - in_shale) / (tightest - in_shale))
        clay = np.clip((self.gamma - clean) / (shale - clean), 0, 1)
        return self.error(self.well.depth, np.clip(hydrogen - 0.4 * clay, 0, 1))

    def raw_nphi(self):
        return self.error(self.well.depth, self.nphi)


def doubts_porosity(result):
    """Whether a warning bears on the porosity itself, and not just on the step or the file."""
    return any(
        phrase in warning for warning in result.warnings for phrase in ("failed", "disagree", "agree with no class")
    )
