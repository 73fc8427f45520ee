"""Groups of real wells with known tops. Each is a list of sites and a table with a row a well and a column a top.

SAIK3_TEST_DATA has the Dutch wells in tops/. SAIK3_GAMMA_DATA is the folder test_data of the public repository
iGeophysix/gamma, with 36 wells of the Urengoy field in ProjectData and their tops in Markers. SAIK3_FORCE_WELLS has LAS
files of FORCE 2020, named as in its repository.
"""

import csv

import numpy as np

from algol_ports.inversion.field import Site
from benchmarks.harness import named_folder
from tapes import Curve, Well, read_well

LITHOLOGY = "FORCE_2020_LITHOFACIES_LITHOLOGY"
TUFF, CARBONATES, SANDS = 99000, (70000, 70032, 80000), (30000, 65030)
FIELDS = {
    "Troll west": "31_[25]-*.las",
    "Troll east": "31_[36]-*.las",
    "Sverdrup": "16_[25]-*.las",
    "Grane": "25_11-*.las",
}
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
    if not (folder := named_folder("SAIK3_GAMMA_DATA")):
        return {}
    markers = _rows(folder / "Markers" / "FieldData_StratigraphyWithGaps.csv")[2:]
    rows, groups = [(well, zone, depth) for well, _, depth, zone in markers if zone != "-9999"], {}
    for pad, digits in PADS.items():
        wells = sorted({well for well, _, _ in rows if well[0] in digits})
        sites = [Site(_merged(sorted(folder.glob(f"ProjectData/{own}_*.las"))), name=own) for own in wells]
        groups[f"Urengoy, {pad}"] = sites, _table(wells, rows)
    return groups


def on_depth(sites, truth):
    """The Urengoy wells whose markers fit their logs: the sand of zone C begins where gamma falls most, within 4 m."""
    kept = []
    for well, top in zip((site.well for site in sites), truth[:, 2], strict=True):
        places = top + np.arange(-25, 25, 0.2)
        above, at, below = (np.interp(places + own, well.depth, np.nancumsum(well["GR"].values)) for own in (-5, 0, 5))
        kept.append(not abs(places[np.argmax((at - above) / (below - at))] - top) > 4)
    return [site for site, own in zip(sites, kept, strict=True) if own], truth[kept]


def dutch():
    """Three whole wells, 4 km deep, with their geologists' tops."""
    if (folder := named_folder("SAIK3_TEST_DATA")) is None:
        return {}
    rows = _rows(folder / "tops" / "tops.csv")[1:]
    files = list(dict.fromkeys(row[0] for row in rows))
    return {"Dutch, L07": ([Site(read_well(folder / "tops" / file), name=file) for file in files], _table(files, rows))}


def _lithological_tops(well):
    """The top and base of the tuff, the top of the carbonates, and that of the first thick sand below them.

    A unit begins where its rock first fills most of the next 15 m. One that begins with the labels has no known top.
    """
    depth, rock, reach = well.depth, well[LITHOLOGY].values, round(15 / well.step)

    def first(kinds, below, order=1):
        own, along = np.isin(rock, kinds)[::order], depth[::order]
        filled = np.convolve(own, np.ones(reach))[reach - 1 :] > 0.6 * reach
        found = np.flatnonzero(own & filled & (along > below))
        return along[found[0]] if found.size and np.isfinite(rock[::order][found[0] - reach // 3]) else np.nan

    carbonate = first(CARBONATES, 0)
    return [first(TUFF, 0), first(TUFF, 0, -1), carbonate, first(SANDS, carbonate)]


def norway():
    """Whole wells of three fields, kilometres apart. Their tops are read off the lithology curves by one rule."""
    if (folder := named_folder("SAIK3_FORCE_WELLS")) is None:
        return {}
    groups = {}
    for name, pattern in FIELDS.items():
        sites = [Site(read_well(path), name=path.stem) for path in sorted(folder.glob(pattern))]
        groups[f"Norway, {name}"] = sites, np.array([_lithological_tops(site.well) for site in sites])
    return groups
