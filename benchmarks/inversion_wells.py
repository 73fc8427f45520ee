"""Wells with a true porosity, and how an inversion scores on them. The benchmark and the tests share this."""

import csv
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from algol_ports.inversion import invert
from algol_ports.inversion._model.data import read_log
from tapes import Curve, Well, read_well

OFF_DEPTH = "costa-hw-3"
REGIONS = {
    "Middle East": ("costa",),
    "Norway": ("volve", "norne", "eos"),
    "Netherlands": ("capelle",),
    "Mexico": ("abedul", "ariel", "palma"),
    "Brazil": ("1-bn",),
    "Kansas": ("wellington", "jw"),
}


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    well: Well
    rows: np.ndarray  # the nearest sample of each truth
    truth: np.ndarray
    counts: bool
    mineral: str
    rw: float | None
    baseline: float

    @property
    def region(self):
        return next(region for region, names in REGIONS.items() if self.name.startswith(names))

    def solve(self, with_rw=False, **options):
        return invert(self.well, values={"RW": self.rw} if with_rw else None, **options)

    def errors(self, result, name="PORT"):
        """Result less truth, in p.u. A missing result counts as 0."""
        return 100 * (np.nan_to_num(result.well[name].values[self.rows]) - self.truth)

    def error(self, result, name="PORT"):
        return float(np.abs(self.errors(result, name)).mean())

    def within(self, result):
        """The share of the truths within one PORT_SD."""
        return float(np.mean(np.abs(self.errors(result)) <= 100 * result.well["PORT_SD"].values[self.rows]))

    def known(self, count=30):
        """So many of the truths, evenly spread, as depths and porosities."""
        chosen = np.linspace(0, self.rows.size - 1, count).round().astype(int)
        return self.well.depth[self.rows[chosen]], self.truth[chosen]

    def as_old_well(self, *kept):
        """With gamma, resistivity and the logs `kept`, and the neutron as counts by another law than the model's."""
        counts = 1000 - 600 * np.log(np.clip(read_log(self.well, "PORN")[1], 0, 1) + 0.02)
        names = [read_log(self.well, log)[0] for log in ("GR", "RD", *kept)]
        curves = [Curve("NEUT", counts, "cps"), *(self.well[name] for name in names if name)]
        return replace(self, well=replace(self.well, curves=curves), counts=True)


@cache
def cases(folder):
    """The wells of `folder`/cases.csv, by name."""
    found = {}
    for row in csv.DictReader((folder / "cases.csv").read_text().splitlines()):
        name = row["FILE"].rpartition(".")[0]
        top, base, rw = (float(row[key]) if row[key] else None for key in ("TOP", "BASE", "RW"))
        well = read_well(folder / row["FILE"]).between(top, base)
        depth, truth = np.loadtxt(folder / f"{name}.truth.csv", delimiter=",", skiprows=1).T
        rows = np.interp(depth, well.depth, np.arange(well.depth.size)).round().astype(int)
        mineral = "LM" if float(row["MATRIX"]) > 2.66 else "SD"
        found[name] = Case(name, well, rows, truth, row["NEUTRON"] == "counts", mineral, rw, float(row["BASELINE"]))
    return found


def calibrated_cases(folder):
    return [case for case in cases(folder).values() if not case.counts and case.name != OFF_DEPTH]


def count_rate_cases(folder):
    return [case for case in cases(folder).values() if case.counts]
