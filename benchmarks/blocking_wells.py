"""Layer modelling on real wells: known boundaries found, beside ruptures, and a lithological column from rocks."""

from dataclasses import replace

import numpy as np
import ruptures

from algol_ports.blocking import block_well
from benchmarks.harness import figure
from tapes import read_well

# In feet, from USGS Open-File Report 00-200. The Torok's top, at 100 ft, lies above the logs.
WALAKPA_TOPS = np.array([1701, 2071, 2087, 2990, 3102, 3224, 3258, 3633])
TROLL_WELLS = ("troll-31_2-7", "troll-31_2-9", "troll-31_2-10")
WALAKPA_CURVES = (("GR", "RHOB", "ILD"), ("GR", "RHOB", "ILD", "NPHI", "DT"))
TROLL_CURVES = (("GR", "RHOB", "RDEP"), ("GR", "RHOB", "RDEP", "NPHI", "DTC"))
LITHOLOGY = "FORCE_2020_LITHOFACIES_LITHOLOGY"
REACH = 1.0  # metres
THICKNESSES = (None, 3.0, 10.0, 30.0)  # metres; None is the default


def complete(well, curves):
    """The depths at which all the curves have values, since ruptures takes no gaps; and the logs there."""
    logs = np.column_stack([well[name].values for name in curves])
    kept = np.isfinite(logs).all(axis=1)
    logs[:, 2] = np.log(logs[:, 2])
    masked = tuple(replace(curve, values=np.where(kept, curve.values, np.nan)) for curve in well.curves)
    return replace(well, curves=masked), well.depth[kept], logs[kept]


def lithology_changes(well):
    codes = well[LITHOLOGY].values
    return well.depth[1:][np.abs(np.diff(codes)) > 0]


def peer_tops(logs, layers):
    """Ruptures' partition of the standardised logs, at the penalty that comes nearest to `layers` layers."""
    peer = ruptures.KernelCPD("linear").fit((logs - logs.mean(axis=0)) / logs.std(axis=0))
    low, high, tried = 0.01, 1e4, []
    while high > 1.0001 * low and not (tried and len(tried[-1]) == layers):
        penalty = (low * high) ** 0.5
        tried.append(peer.predict(pen=penalty))
        low, high = (penalty, high) if len(tried[-1]) > layers else (low, penalty)
    return np.array(min(tried, key=lambda bases: abs(len(bases) - layers))[:-1])


def found(known, tops, reach):
    """How many known boundaries have a top of their own within reach."""
    count, free = 0, 0
    for depth in known:
        free = max(free, np.searchsorted(tops, depth - reach))
        if free < len(tops) and tops[free] <= depth + reach:
            count, free = count + 1, free + 1
    return count


def compare(well, curves, known, thickness):
    """Layers, known boundaries, and how many of them are found by us, by ruptures and by evenly spaced tops."""
    well, depth, logs = complete(well, curves)
    known = lithology_changes(well) if known is None else known
    ours = block_well(well, curves, thickness=thickness and thickness / well.metres_per_unit).tops
    theirs = depth[peer_tops(logs, len(ours))]
    if len(theirs) + 1 != len(ours):
        ours = block_well(well, curves, layers=len(theirs) + 1).tops
    even = depth[np.arange(1, len(ours)) * len(depth) // len(ours)]
    hits = [found(known, tops, REACH / well.metres_per_unit) for tops in (ours[1:], theirs, even)]
    return np.array([len(ours), len(known), *hits])


def boundaries(name, wells, curves, known=None):
    for thickness in THICKNESSES:
        layers, total, ours, theirs, even = sum(compare(well, curves, known, thickness) for well in wells)
        label = f"{name}, {len(curves)} logs, {f'{thickness:g} m' if thickness else 'default'}"
        figure(f"{label}: found of {total}", ours, at_least=theirs, note=f"{layers} layers; evenly spaced {even}")


def column(wells, curves):
    """Each well's lithology from the rocks of the other two, beside the nearest rock at each depth."""
    guesses = []
    cases = [complete(well, curves) for well in wells]
    codes = [well[LITHOLOGY].values[np.isin(well.depth, depth)] for well, depth, _ in cases]
    for place, (well, depth, logs) in enumerate(cases):
        others = np.vstack([case[2] for other, case in enumerate(cases) if other != place])
        labels = np.concatenate(codes[:place] + codes[place + 1 :])
        kinds, counts = np.unique(labels[np.isfinite(labels)], return_counts=True)
        table = np.array([np.median(others[labels == kind], axis=0) for kind in kinds])
        nearest = kinds[(((logs[:, None] - table) / logs.std(axis=0)) ** 2).sum(axis=2).argmin(axis=1)]
        table[:, 2] = np.exp(table[:, 2])
        rocks = {str(kind): dict(zip(curves, row, strict=True)) for kind, row in zip(kinds, table, strict=True)}
        layers = block_well(well, rocks=rocks, prior=counts)
        ours = np.array(layers.rocks, float)[np.searchsorted(layers.tops, depth, "right") - 1]
        guesses.append([ours, nearest, np.full(len(ours), kinds[counts.argmax()])])
    truth = np.concatenate(codes)
    right = 100 * (np.hstack(guesses) == truth)
    by_rock = [right[:, truth == kind].mean(axis=1) for kind in np.unique(truth[np.isfinite(truth)])]
    shares = {"depths": right[:, np.isfinite(truth)].mean(axis=1), "a rock's depths, mean": np.mean(by_rock, axis=0)}
    for name, (ours, nearest, commonest) in shares.items():
        note = f"nearest rock {nearest:.1f}, commonest rock {commonest:.1f}"
        figure(f"Troll's column, {len(curves)} logs: % right of {name}", ours, note=note)


def measure(folder):
    walakpa, troll = read_well(folder / "walakpa-1.las"), [read_well(folder / f"{name}.las") for name in TROLL_WELLS]
    print(f"Known boundaries found within {REACH:g} m. The target is what ruptures finds with as many layers.")
    for curves in WALAKPA_CURVES:
        boundaries("Walakpa", [walakpa], curves, WALAKPA_TOPS)
    for curves in TROLL_CURVES:
        boundaries("Troll", troll, curves)
    for curves in TROLL_CURVES:
        column(troll, curves)
