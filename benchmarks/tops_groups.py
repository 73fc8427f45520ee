"""Groups of real wells with known tops. Each is a list of sites and a table with a row a well and a column a top.

SAIK3_TEST_DATA has the Dutch wells in tops/ and the Troll wells in wells/. SAIK3_GAMMA_DATA is the folder test_data of
the public repository iGeophysix/gamma, with 36 wells of the Urengoy field in ProjectData and their tops in Markers.
"""

import csv
import os
from pathlib import Path

import numpy as np

from algol_ports.inversion.field import Site
from benchmarks.harness import wells_folder
from tapes import Curve, Well, read_well

LITHOLOGY, TUFF, SANDS = "FORCE_2020_LITHOFACIES_LITHOLOGY", 99000, (30000, 65030)
PADS = {"pads 1 and 2": "12", "pad 3": "3", "pad 4": "4", "pad 5": "5", "pad 6": "6"}


def _rows(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.reader(file))


def _table(wells, rows):
    """From rows of well, top and depth. A name that a well has twice is left out there."""
    names = list(dict.fromkeys(name for _, name, _ in rows))
    found = [[[float(d) for w, n, d in rows if (w, n) == (well, name)] for name in names] for well in wells]
    return np.array([[own[0] if len(own) == 1 else np.nan for own in row] for row in found])


def _merged(paths):
    """One well of its several files, at the depths of that which has the gamma log."""
    parts = [read_well(path) for path in paths]
    depth, curves = next(part.depth for part in parts if "GR" in part), {}
    for part in parts:
        for own in part.curves:
            values = np.interp(depth, part.depth, own.values, np.nan, np.nan)
            curves.setdefault(own.mnemonic, Curve(own.mnemonic, values, own.unit))
    return Well(depth, tuple(curves.values()))


def urengoy():
    """By drilling pad: deviated wells without surveys, and the tops of five zones."""
    if not (folder := os.environ.get("SAIK3_GAMMA_DATA")):
        print("skipped: set SAIK3_GAMMA_DATA to measure on the Urengoy wells")
        return {}
    markers = _rows(Path(folder, "Markers", "FieldData_StratigraphyWithGaps.csv"))[2:]
    rows, groups = [(well, zone, depth) for well, _, depth, zone in markers if zone != "-9999"], {}
    for pad, digits in PADS.items():
        wells = sorted({well for well, _, _ in rows if well[0] in digits})
        sites = [Site(_merged(sorted(Path(folder, "ProjectData").glob(f"{own}_*.las"))), name=own) for own in wells]
        groups[f"Urengoy, {pad}"] = sites, _table(wells, rows)
    return groups


def north_sea():
    """Whole wells. Troll's tops are those of the tuff, its base and the main sand in the lithology curves."""
    if (folder := wells_folder()) is None:
        return {}
    rows = _rows(folder.parent / "tops" / "tops.csv")[1:]
    files = list(dict.fromkeys(row[0] for row in rows))
    dutch = [Site(read_well(folder.parent / "tops" / file), name=file) for file in files]
    troll, tops = [Site(read_well(path), name=path.stem) for path in sorted(folder.glob("troll-*.las"))], []
    for site in troll:
        depth, rock = site.well.depth, site.well[LITHOLOGY].values
        tops.append([*depth[rock == TUFF][[0, -1]], depth[np.isin(rock, SANDS) & (depth > 1400)][0]])
    return {"Dutch L07": (dutch, _table(files, rows)), "Troll": (troll, np.array(tops))}
