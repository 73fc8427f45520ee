"""Lithological columns from learned rocks, on the LAS files of FORCE 2020 in the folder SAIK3_FORCE_WELLS.

Each well is given the rocks of the others, or of the other regions. The constants were chosen with a region left out,
and with every fifth well left out.
"""

from dataclasses import replace

import numpy as np

from algol_ports.blocking import block_well, learn_rocks
from benchmarks.harness import figure, named_folder
from tapes import read_well

LABEL = "FORCE_2020_LITHOFACIES_LITHOLOGY"
CURVES = ("GR", "RHOB", "NPHI", "DTC", "RDEP")
REGIONS = {"15": 0, "16": 0, "17": 0, "25": 1, "26": 1, "30": 2, "31": 2, "32": 2}  # by quadrant; the rest is the north
ROCKS = {
    **{65000: "shale", 30000: "sandstone", 65030: "sandy shale", 70000: "limestone", 80000: "marl", 99000: "tuff"},
    **{70032: "chalk", 90000: "coal", 74000: "dolomite", 86000: "anhydrite", 88000: "halite", 93000: "basement"},
}


def loaded(path):
    well = read_well(path)
    return replace(well, name=path.stem, curves=tuple(well[name] for name in (*CURVES, LABEL) if name in well))


def guesses(well, rocks):
    """At each labelled depth: whether it has all logs, the truth, and the rock by each of three rules.

    These are the learned rocks, their means as points, and the commonest rock.
    """
    table, known = rocks.to_pandas(), np.isfinite(well[LABEL].values)
    table["DTC"] *= 0.3048  # The table has us/m, and points must be in the well's us/ft.
    points = {row.ROCK: {name: getattr(row, name) for name in CURVES if name in well} for row in table.itertuples()}
    columns = block_well(well, rocks=rocks), block_well(well, rocks=points, prior=rocks.shares)
    found = [np.array(own.rocks, float)[np.searchsorted(own.tops, well.depth[known], "right") - 1] for own in columns]
    complete = np.isfinite([curve.values for curve in well.curves]).all(axis=0)
    return [complete[known], well[LABEL].values[known], *found, np.full(known.sum(), float(rocks.names[0]))]


def scores(title, truth, columns, targets):
    right, kinds = 100 * (columns == truth), np.unique(truth)
    recalls = np.array([right[:, truth == kind].mean(axis=1) for kind in kinds])
    print(f"{title}: {truth.size:,} depths")
    for name, (ours, points, commonest), target in (
        ("depths right", right.mean(axis=1), targets[0]),
        (f"mean recall of the {kinds.size} rocks", recalls.mean(axis=0), targets[1]),
    ):
        figure(f"  {name}, %", ours, at_least=target, note=f"points {points:.1f}, commonest rock {commonest:.1f}")
    print("  recall:", ", ".join(f"{ROCKS[kind]} {own:.0f}" for kind, own in zip(kinds, recalls[:, 0], strict=True)))


def trial(title, wells, group_of, targets):
    found = []
    for group in dict.fromkeys(map(group_of, wells)):
        rocks = learn_rocks([well for well in wells if group_of(well) != group], LABEL, CURVES)
        found += [guesses(well, rocks) for well in wells if group_of(well) == group]
    found = np.hstack(found)
    for which, own in (("all labelled depths", found), ("those with all five logs", found[:, found[0] == 1])):
        scores(f"{title} of {len(wells)} wells, {which}", own[1], own[2:], targets)


if __name__ == "__main__" and (folder := named_folder("SAIK3_FORCE_WELLS")):
    force = [loaded(path) for path in sorted(folder.glob("*.las"))]
    trial("A region left out", force, lambda well: REGIONS.get(well.name[:2], 3), (None, None))
    trial("A well left out", force, lambda well: well.name, (68, 38))
