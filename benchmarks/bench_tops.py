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
from algol_ports.inversion.field._tops import carry, pairs, profiles, verdicts
from benchmarks.harness import SAIK3, figure, process_cost
from benchmarks.tops_groups import dutch, norway, on_depth, urengoy
from benchmarks.tops_peers import flat_surface, plain_dtw, ranked_dtw
from tapes import write_well
from tests.algol_ports.inversion.field.patterned import logged, patterned_field

PEERS = ranked_dtw, plain_dtw, flat_surface
GROSS = 10  # m


def trials(sites, truth, sources):
    """Each source's tops carried to the other wells: the misses, the standard errors and whether each is unsure.

    A top that is called beyond the logs is charged as if picked at their end, with no error.
    """
    rows = []
    for source in sources:
        given = {str(top): depth for top, depth in enumerate(truth[source])}
        result = carry_tops(sites, {sites[source].name: given})
        known = truth[:, [int(name) for name in result.names]]
        ends = np.array([site.well.depth[[0, -1]] for site in sites])
        depths = np.where(result.status == verdicts.ABOVE, ends[:, :1], ends[:, 1:])
        depths = np.where(np.isnan(result.depths), depths, result.depths)
        asked = np.isfinite(known) & (result.status != verdicts.GIVEN)
        table = np.array([np.abs(depths - known), np.nan_to_num(result.errors), result.status != verdicts.PICKED])
        rows.append(table[:, asked])
    return np.concatenate(rows, axis=1)


def peer_misses(peer, sites, truth, sources):
    carried, rows = peer(sites), []
    for source in sources:
        known = np.isfinite(truth[source])
        rows.append(np.delete(np.abs(carried(source, truth[source, known]) - truth[:, known]), source, axis=0).ravel())
    return (misses := np.concatenate(rows))[np.isfinite(misses)]


def compared(sites, truth, sources=None, peers=PEERS):
    """Our table, and each peer's misses. By default each well in turn gives its tops to the others."""
    sources = sources or np.flatnonzero(np.isfinite(truth).any(axis=1)).tolist()
    return trials(sites, truth, sources), *(peer_misses(peer, sites, truth, sources) for peer in peers)


def pooled(results):
    return [np.concatenate(own, axis=-1) for own in zip(*results, strict=True)]


def show(name, table, *others):
    misses, errors, flagged = table
    sure, gross = misses[flagged == 0], misses > GROSS
    for title, share, target in ((f"{name}: median miss, m ({misses.size} picks)", 50, 1), ("  P90, m", 90, 5)):
        notes = [f"{peer.__name__} {np.percentile(own, share):.3g}" for peer, own in zip(PEERS, others, strict=False)]
        figure(title, np.percentile(misses, share), at_most=target, note=", ".join(notes))
    figure("  within two standard errors, %", 100 * np.mean(misses <= 2 * errors), at_least=85)
    note = f"their median is {np.median(sure):.3g} m and their P90 {np.percentile(sure, 90):.3g} m" if sure.size else ""
    figure("  with the status picked, %", 100 * sure.size / misses.size, note=note)
    figure(
        f"  flagged, % of the {gross.sum()} that miss by over {GROSS} m",
        100 * flagged[gross].sum() / (gross.sum() or 1),
    )


def real():
    pads = urengoy()
    for region, groups in (("Urengoy", pads), ("Dutch", dutch()), ("Norway", norway())):
        results = {name: compared(*own) for name, own in groups.items()}
        for name, own in results.items():
            show(name, *own)
        if len(results) > 1:
            show(f"{region}, all", *pooled(results.values()))
    if pads:
        sound = [on_depth(*own) for own in pads.values()]
        sites, truth = [site for own, _ in sound for site in own], np.vstack([own for _, own in sound])
        halves = [(sites[half::2], truth[half::2], range(0, len(sites) // 2, 2)) for half in (0, 1)]
        show(f"Urengoy, the {len(sites)} wells on depth, in two groups", *pooled(compared(*own) for own in halves))
        below = (compared(sites, truth[:, 1:], sources, PEERS[:1]) for sites, truth, sources in halves)
        show("  the same without zone A", *pooled(below))
        alone = [([gamma_alone(site) for site in sites], *rest) for sites, *rest in halves]
        show("  the same with gamma alone", *pooled(compared(*own, PEERS[:1]) for own in alone))


def gamma_alone(site):
    return replace(site, well=replace(site.well, curves=(site.well["GR"],)))


def left_out():
    """The rules that do best in the other regions, of those in use and their neighbours, are tried in each region."""
    coarse, fine, groups = pairs.COARSE, pairs.FINE, urengoy() | dutch() | norway()

    def weighed(*factors):
        return [
            replace(own, features=tuple(np.multiply(own.features, factors[: len(own.features)])))
            for own in (coarse, fine)
        ]

    candidates = {
        "as in use": (coarse, fine),
        "looser": (replace(coarse, stretch=coarse.stretch / 2), replace(fine, stretch=fine.stretch * 0.7)),
        "stiffer": (replace(coarse, stretch=coarse.stretch * 2), replace(fine, stretch=fine.stretch * 1.5)),
        "more level": weighed(2, 1, 1, 1),
        "no slope": weighed(1, 1, 0, 1),
        "no gaps": (replace(coarse, opening=1e4), replace(fine, opening=30.0)),
    }
    tables = {}
    for name, rules in candidates.items():
        with patch.multiple(pairs, COARSE=rules[0], FINE=rules[1]):
            tables[name] = {group: trials(*own, (0, 1, 2)) for group, own in groups.items()}
    # A miss counts by its logarithm, up to 30 m.
    losses = {n: {g: np.log1p(t[0].clip(max=30) / 0.5).mean() for g, t in own.items()} for n, own in tables.items()}
    for region in dict.fromkeys(group.split(",")[0] for group in groups):
        others = [group for group in groups if not group.startswith(region)]
        best = min(losses, key=lambda name: sum(losses[name][group] for group in others))
        for name in dict.fromkeys([best, "as in use"]):
            own = [table for group, table in tables[name].items() if group not in others]
            show(f"{region}{' left out' * (name == best)}, rules {name}", np.concatenate(own, axis=1))


def synthetic():
    """Sixteen wells with two units that pinch out. The source is the well in which those are thickest.

    Every second field has cycles that look alike, above a channel fill. These seeds had no part in choosing the rules.
    """
    tables, absent = [], []
    for seed in range(200, 208):
        sites, truth = patterned_field(seed, valley=seed % 2)
        source = int(np.diff(truth).min(axis=1).argmax())
        known = np.where(logged(sites, truth), truth, np.nan)
        tables.append(trials(sites, known, [source]))
        result = carry_tops(sites, {sites[source].name: {str(k): depth for k, depth in enumerate(known[source])}})
        tops = [int(name) for name in result.names][:-1]
        thickness = np.diff(known)[:, tops]
        absent.append(np.array([thickness, result.status[:, :-1] == verdicts.ABSENT])[:, np.isfinite(thickness)])
    show("Synthetic", np.concatenate(tables, axis=1))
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
        window = int(np.abs(np.diff(pairs.coarse_path(first, second, logs, ties, pairs.COARSE)[0])).max()) + 1
        find, a, b = (
            (dtw.warping_paths_fast, a[:, 0], b[:, 0]) if len(logs) == 1 else (dtw_ndim.warping_paths_fast, a, b)
        )
        for name, width in ((f"a window of {window}", window), ("no window, as we", None)):
            ours, theirs = interleaved(
                lambda: pairs.align(first, second, ties),  # noqa: B023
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
