"""Lithological columns from learned rocks, on the LAS files of FORCE 2020 in the folder SAIK3_FORCE_WELLS.

Each well is given the rocks of the others, or of the other regions. Every labelled depth counts, whatever logs it has.
"""

from dataclasses import replace

import numpy as np

from algol_ports.blocking import block_well, learn_rocks
from benchmarks.harness import figure, named_folder
from tapes import read_well

LABEL = "FORCE_2020_LITHOFACIES_LITHOLOGY"
CURVES = ("GR", "RHOB", "NPHI", "DTC", "RDEP")
REGIONS = {"15": 0, "16": 0, "17": 0, "25": 1, "26": 1, "30": 2, "31": 2, "32": 2}  # by quadrant; the rest is the north
WIDESPREAD = 1 / 3  # the share of the wells in which a rock occurs


def loaded(path):
    well = read_well(path)
    return replace(well, name=path.stem, curves=tuple(well[name] for name in (*CURVES, LABEL) if name in well))


def guesses(well, rocks):
    """At each labelled depth: the truth, the column of the learned rocks, and that of their means as points."""
    table, known = rocks.to_pandas(), np.isfinite(well[LABEL].values)
    table["DTC"] *= 0.3048  # The table has us/m, and points must be in the well's us/ft.
    points = {row.ROCK: {name: getattr(row, name) for name in CURVES if name in well} for row in table.itertuples()}
    columns = block_well(well, rocks=rocks), block_well(well, rocks=points, prior=rocks.shares)
    found = [np.array(own.rocks, float)[np.searchsorted(own.tops, well.depth[known], "right") - 1] for own in columns]
    return [well[LABEL].values[known], *found, np.full(known.sum(), float(rocks.names[0]))]


def trial(title, wells, group_of, targets):
    found = []
    for group in dict.fromkeys(map(group_of, wells)):
        rocks = learn_rocks([well for well in wells if group_of(well) != group], LABEL, CURVES)
        found += [guesses(well, rocks) for well in wells if group_of(well) == group]
    truth, *columns = np.hstack(found)
    right, kinds = 100 * (np.array(columns) == truth), np.unique(truth)
    recalls = np.array([right[:, truth == kind].mean(axis=1) for kind in kinds])
    common = [np.mean([kind in own[0] for own in found]) >= WIDESPREAD for kind in kinds]
    print(f"{title}: {len(wells)} wells, {truth.size:,} depths")
    for name, (ours, points, commonest), target in (
        ("depths right", right.mean(axis=1), targets[0]),
        (f"mean recall of all {kinds.size} rocks", recalls.mean(axis=0), targets[1]),
        (f"mean recall of the {sum(common)} in a third of the wells", recalls[common].mean(axis=0), None),
    ):
        figure(f"  {name}, %", ours, at_least=target, note=f"points {points:.1f}, commonest rock {commonest:.1f}")
    print("  recall:", ", ".join(f"{kind:.0f} {recall:.0f}" for kind, recall in zip(kinds, recalls[:, 0], strict=True)))


if __name__ == "__main__" and (folder := named_folder("SAIK3_FORCE_WELLS")):
    force = [loaded(path) for path in sorted(folder.glob("*.las"))]
    trial("A region left out", force, lambda well: REGIONS.get(well.name[:2], 3), (None, None))
    fifths = {well.name: place % 5 for place, well in enumerate(sorted(force, key=lambda well: f"{well.name}.las"))}
    trial("Every fifth well left out", force, lambda well: fifths[well.name], (68, 38))
    trial("A well left out", force, lambda well: well.name, (68, 38))
