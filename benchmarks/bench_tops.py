"""Carrying tops: accuracy on real and synthetic fields, a pair's time against dtaidistance, and growth with the wells.

`python -m benchmarks.bench_tops [PART]...` runs some of: real, left_out, synthetic, pair, growth.
"""

import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import numpy as np

from algol_ports.inversion.field import carry_tops
from algol_ports.inversion.field._tops import carry, network, pairs, profiles, verdicts
from benchmarks.harness import SAIK3, figure, process_cost
from benchmarks.tops_groups import north_sea, urengoy
from tapes import write_well
from tapes.common.roles import Role, find_curve
from tests.algol_ports.inversion.field.patterned import logged, patterned_field

PLAIN_STEP = 0.5  # m


def trials(sites, truth, sources, **options):
    """Each source's tops carried to the other wells: the misses, the standard errors and whether each is unsure.

    A top that is called beyond the logs is charged as if picked at their end, with no error.
    """
    rows = []
    for source in sources:
        given = {str(top): depth for top, depth in enumerate(truth[source])}
        result = carry_tops(sites, {sites[source].name: given}, **options)
        known = truth[:, [int(name) for name in result.names]]
        ends = np.array([site.well.depth[[0, -1]] for site in sites])
        depths = np.where(result.status == verdicts.ABOVE, ends[:, :1], ends[:, 1:])
        depths = np.where(np.isnan(result.depths), depths, result.depths)
        asked = np.isfinite(known) & (result.status != verdicts.GIVEN)
        table = np.array([np.abs(depths - known), np.nan_to_num(result.errors), result.status != verdicts.PICKED])
        rows.append(table[:, asked])
    return np.concatenate(rows, axis=1)


def plain_dtw(sites, truth, sources):
    """The misses of dtaidistance on standardised gamma, with ends that are free by a tenth."""
    from dtaidistance import dtw

    series = []
    for site in sites:
        gamma = (find_curve(site.well, Role.GAMMA) or site.well["GR"]).values
        sound = gamma > 0
        depth = site.well.depth[sound]
        grid = np.arange(depth[0], depth[-1], max(PLAIN_STEP, np.ptp(depth) / 3000))
        means = np.diff(np.interp(grid, depth, np.cumsum(gamma[sound])))
        series.append((grid[1:], (means - means.mean()) / means.std()))
    misses = []
    for source in sources:
        for target in set(range(len(sites))) - {source}:
            (first, a), (second, b) = series[source], series[target]
            i, j = np.array(dtw.warping_path_fast(a, b, psi=min(a.size, b.size) // 10)).T
            misses.append(np.abs(np.interp(truth[source], first[i], second[j]) - truth[target]))
    return np.concatenate(misses)[np.isfinite(np.concatenate(misses))]


def show(name, table, plain=None):
    misses, errors, flagged = table
    peer = ["", ""] if plain is None else [f"plain DTW {np.percentile(plain, share):.3g}" for share in (50, 90)]
    figure(f"{name}: median miss, m ({misses.size} picks)", np.median(misses), at_most=1, note=peer[0])
    figure("  P90, m", np.percentile(misses, 90), at_most=5, note=peer[1])
    figure("  within two standard errors, %", 100 * np.mean(misses <= 2 * errors), at_least=85)
    sure = misses[flagged == 0]
    note = f"their P90 is {np.percentile(sure, 90):.3g} m" if sure.size else ""
    figure("  with the status picked, %", 100 * sure.size / misses.size, note=note)


def real():
    """Each well in turn gives its tops to the others of its group."""
    pads, pooled, plains = urengoy(), [], []
    for name, (sites, truth) in (pads | north_sea()).items():
        pooled.append(trials(sites, truth, range(len(sites))))
        plains.append(plain_dtw(sites, truth, range(len(sites))))
        show(name, pooled[-1], plains[-1])
    if pads:
        show("Urengoy, all pads", np.concatenate(pooled[: len(pads)], axis=1), np.concatenate(plains[: len(pads)]))
        below = [(sites, truth[:, 1:], range(0, len(sites), 2)) for sites, truth in pads.values()]
        show("Urengoy without zone A", np.concatenate([trials(*own) for own in below], axis=1))
        alone = [trials(sites, truth, range(0, len(sites), 2), logs=["GR"]) for sites, truth in pads.values()]
        show("Urengoy, gamma alone", np.concatenate(alone, axis=1))


def left_out():
    """The rules that do best on the other groups, of those in use and their neighbours, are tried on each group."""
    (coarse, fine), groups = pairs.USUAL, urengoy() | north_sea()
    candidates = {
        "as in use": (coarse, fine),
        "looser": (replace(coarse, stretch=coarse.stretch / 2), replace(fine, stretch=fine.stretch * 0.7)),
        "stiffer": (replace(coarse, stretch=coarse.stretch * 2), replace(fine, stretch=fine.stretch * 1.5)),
        "more level": (replace(coarse, features=(0.5, 0.25, 0.25)), replace(fine, features=fine.features[::-1])),
        "sharper": (coarse, replace(fine, features=tuple(1.5 * own for own in fine.features))),
        "no gaps": (replace(coarse, opening=1e4), replace(fine, opening=30.0)),
    }
    tables = {}
    for name, rules in candidates.items():
        with patch.object(network, "USUAL", rules):
            tables[name] = {group: trials(*own, (0, len(own[0]) // 2)) for group, own in groups.items()}
    # A miss counts by its logarithm, up to 30 m.
    losses = {n: {g: np.log1p(t[0].clip(max=30) / 0.5).mean() for g, t in own.items()} for n, own in tables.items()}
    for region in dict.fromkeys(group.split(",")[0] for group in groups):
        others = [group for group in groups if not group.startswith(region)]
        best = min(losses, key=lambda name: sum(losses[name][group] for group in others))
        for name in dict.fromkeys([best, "as in use"]):
            own = [table for group, table in tables[name].items() if group not in others]
            show(f"{region}{' left out' * (name == best)}, rules {name}", np.concatenate(own, axis=1))


def synthetic():
    """Sixteen wells with two units that pinch out. The source is the well in which those are thickest."""
    tables, gamma, absent = [], [], []
    for seed in range(100, 106):
        sites, truth = patterned_field(seed)
        source = int(np.diff(truth).min(axis=1).argmax())
        known = np.where(logged(sites, truth), truth, np.nan)
        tables.append(trials(sites, known, [source]))
        gamma.append(trials(sites, known, [source], logs=["GR"]))
        result = carry_tops(sites, {sites[source].name: {str(k): depth for k, depth in enumerate(known[source])}})
        tops = [int(name) for name in result.names][:-1]
        thickness = np.diff(known)[:, tops]
        absent.append(np.array([thickness, result.status[:, :-1] == verdicts.ABSENT])[:, np.isfinite(thickness)])
    show("Synthetic", np.concatenate(tables, axis=1))
    show("Synthetic, gamma alone", np.concatenate(gamma, axis=1))
    thickness, called = np.concatenate(absent, axis=1)
    figure(f"Units that are absent and called so, % of {np.sum(thickness == 0)}", 100 * called[thickness == 0].mean())
    figure("Units over 1 m thick that are called absent, %", 100 * called[thickness > 1].mean())


def long_field(wells):
    """Wells of 5,000 depths or a few more."""
    sites, truth = patterned_field(1, wells=wells, units=60, thickness=17.0, step=0.1524, ragged=0)
    sites = [replace(site, well=site.well.between(None, site.well.depth[4999])) for site in sites]
    return sites, {f"T{k}": depth for k, depth in enumerate(truth[0, :36:4])}


def interleaved(*works, repeats=7):
    times = np.empty((repeats, len(works)))
    for repeat, place in np.ndindex(times.shape):
        start = time.process_time()
        works[place]()
        times[repeat, place] = time.process_time() - start
    return times.min(axis=0)


def pair():
    """The peer fills its matrix for a path, on our grid. We search all shifts, so its band is the whole matrix.

    The narrowest window that holds our path is known only afterwards. It serves to compare the kernels cell for cell.
    """
    from dtaidistance import dtw, dtw_ndim

    sites = [site for site in long_field(8)[0] if len(site.well.curves) == 3][:2]
    for logs in (["GR"], ["GR", "RD", "PORN"]):
        made = [hole.profile for hole in carry._holes(sites, logs, {}, [])[0]]
        first, second = (profiles.Features(own, profiles.field_scales(made)) for own in made)
        a, b = (np.ascontiguousarray(own.values[:, 0].T, dtype=np.float64) for own in (first, second))
        ties = np.empty((0, 2))
        window = int(np.abs(np.diff(pairs.coarse_path(first, second, logs, ties, pairs.USUAL[0])[0])).max()) + 1
        find, a, b = (
            (dtw.warping_paths_fast, a[:, 0], b[:, 0]) if len(logs) == 1 else (dtw_ndim.warping_paths_fast, a, b)
        )
        for name, width in ((f"a window of {window}", window), ("no window, as we", None)):
            ours, theirs = interleaved(
                lambda: pairs.align(first, second, ties, pairs.USUAL),  # noqa: B023
                lambda: find(a, b, window=width, compact=True),  # noqa: B023
            )
            note = f"{1e3 * ours:.1f} ms"
            figure(
                f"A pair with {len(logs)} logs, over dtaidistance with {name}",
                ours / theirs,
                at_most=None if width else 1,
                note=note,
            )
        low = (np.arange(len(a)) - window + 1).clip(0, len(b) - 2)
        high = (np.arange(len(a)) + window).clip(2, len(b))
        high[-1] = len(b)
        x, y = (np.ascontiguousarray(own.values[:, 0]) for own in (first, second))
        rest = np.full_like(x, 0.5), np.ones(len(logs), np.float32), low, high
        tolls = np.zeros(len(a) + len(b), np.float32)
        ours, theirs = interleaved(
            lambda: pairs.Band(x, y, *rest).best_path(0.35, 12, 0.03, tolls),  # noqa: B023
            lambda: find(a, b, window=window, compact=True),  # noqa: B023
        )
        figure("  our kernel in that window, over dtaidistance", ours / theirs, at_most=1)


def growth():
    costs = []
    for count in (30, 300):
        sites, tops = long_field(count)
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            for site in sites:
                write_well(site.well, folder / f"{site.name}.las")
            rows = (f"{site.name}.las,{site.x},{site.y},{site.elevation}" for site in sites)
            (folder / "wells.csv").write_text("\n".join(["FILE,X,Y,ELEVATION", *rows]))
            rows = (f"W1.las,{top},{depth}" for top, depth in tops.items())
            (folder / "tops.csv").write_text("\n".join(["FILE,BOUNDARY,DEPTH", *rows]))
            words = ["correlate", folder / "wells.csv", "--tops", folder / "tops.csv", "--out", folder / "out"]
            whole = process_cost([*SAIK3, *words])
        start = time.process_time()
        carry_tops(sites, {"W1": tops})
        costs.append((time.process_time() - start, *whole))
    for place, name in enumerate(("carry_tops(), processor time", "saik3 correlate --tops")):
        few, many = (own[place] for own in costs)
        figure(f"{name}: 300 wells over 30", many / few, at_most=15, note=f"{many:.1f} s and {few:.1f} s")
    figure("Peak memory of the command for 300 wells, MB", costs[1][2], at_most=1000)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (real, left_out, synthetic, pair, growth)}
    for chosen in sys.argv[1:] or parts:
        parts[chosen]()
