"""Local depth shifts on real wells: warped, as recorded, and repeat passes; beside the choice of one polynomial.

SAIK3_TEST_DATA gives wells of Alaska, the Netherlands and Norway. SAIK3_FORCE_WELLS names a folder with the LAS files
of FORCE 2020, and SAIK3_PASSES one with the passes of well 616 of iGeophysix/gamma. Every third FORCE well helped
to choose the rules, and is left out.
"""

from itertools import combinations, product
from time import process_time
from timeit import repeat

import numpy as np
from scipy.interpolate import BSpline

from algol_ports.depth_matching import _regress, match_logs
from algol_ports.depth_matching._basis import Spline
from algol_ports.depth_matching._curves import Curves
from algol_ports.depth_matching._cycle import Cycle
from algol_ports.depth_matching._findings import shift_of
from algol_ports.depth_matching._shape import shape_of
from algol_ports.depth_matching._signal import features
from benchmarks.harness import figure, named_folder, wells_folder
from tapes import Curve, MethodError, Well, read_well
from tests.algol_ports.depth_matching.truth import correlation_lag, logged, wandering, warped

DEPTHS = 6000  # the deepest of each well
DRAWS = 5
OTHERS = (
    *("wells/walakpa-1.las", "wells/volve-19a-logs.csv", "tops/l07-01.las", "tops/l07-04.las", "tops/l07-05.las"),
    *("porosity/capelle-01.las", "porosity/eos-31-5-7.csv", "porosity/volve-f-12.las"),
    *("porosity/norne-b-4ah.las", "porosity/norne-e-3h.las"),
)
PASSES = ("1747", "1160", "1172", "1799", "1813")


def case(path):
    """The well, and the logs to move: density, neutron, and resistivity or else sonic."""
    well = read_well(path)
    moved = ["RHOB", "NPHI", next(name for name in ("RDEP", "RT", "ILD", "DT") if name in well)]
    well = logged(well, ["GR", *moved])
    well = well.between(well.depth[-DEPTHS:][0], None)
    return Well(well.depth, [well[name] for name in ("GR", *moved)], depth_unit=well.depth_unit, name=path.stem), moved


def local(well, moved):
    return match_logs(well, moved, "GR").shifts


def polynomial(well, moved):
    """One polynomial of a chosen degree, as core and columns get."""
    fits = Cycle(Curves(well, [*moved, "GR"], moved), moved, shape_of(well, None, None, None, False)).run()
    return {name: shift_of(fit) for name, fit in fits.items()}


def trial(method, well, truths):
    """For each curve its error and that of doing nothing, in feet, and the share within 2 s.e.; and the seconds."""
    start, feet, rows = process_time(), well.metres_per_unit / 0.3048, []
    try:
        shifts = method(well, list(truths))
    except MethodError:
        shifts = {}
    seconds = process_time() - start
    for name, truth in truths.items():
        miss = np.abs(truth - (shifts[name].at(well.depth) if shifts else 0))
        within = np.mean(miss < 2 * shifts[name].error_at(well.depth)) if shifts else 0.0
        rows.append((feet * miss.mean(), feet * np.abs(truth).mean(), within, seconds))
    return rows


def truths_of(well, moved, *seed):
    return {name: wandering(well, [*seed, place]) for place, name in enumerate(moved)}


def summary(name, rows):
    worse = np.mean(rows[:, 0] > rows[:, 1])
    figure(f"  {name}, ft", rows[:, 0].mean(), note=f"made worse {worse:.3f}, within 2 s.e. {rows[:, 2].mean():.2f}")


def as_recorded(cases):
    """The recorded depths count as the truth. Where the logs move most, plain cross-correlation is asked too."""
    still = np.array([trial(local, well, dict.fromkeys(moved, np.zeros(1))) for well, moved in cases])[..., 0]
    figure("  unwarped: mean shift, ft", still.mean(), at_most=0.5, note=f"median {np.median(still):.2f}")
    well, moved = cases[still.mean(axis=1).argmax()]
    beds = {name: features(values) for name, values in Curves(well, [*moved, "GR"], moved).values.items()}
    lags = [well.step * well.metres_per_unit / 0.3048 * correlation_lag(beds[name], beds["GR"], 20) for name in moved]
    note = f"cross-correlation with gamma peaks at {np.round(lags, 1)}"
    figure(f"  unwarped: the most in one well, {well.name}, ft", still.mean(axis=1).max(), note=note)


def warps(title, paths):
    """The peer, and each log moved alone, meet the first draw only."""
    cases, ours, theirs, alone = [case(path) for path in paths], [], [], []
    for draw, (seed, (well, moved)) in product(range(DRAWS), enumerate(cases)):
        truths = truths_of(well, moved, 100 + draw, seed)
        off = warped(well, **truths)
        ours += trial(local, off, truths)
        if draw == 0:
            theirs += trial(polynomial, off, truths)
            alone += [row for name in moved for row in trial(local, off, {name: truths[name]})]
    ours, theirs, alone = map(np.array, (ours, theirs, alone))
    worse = (ours[:, 0] > ours[:, 1]).reshape(DRAWS, -1)
    print(f"{title}: {len(paths)} wells, {DRAWS} draws, {len(ours)} curves")
    figure("  mean error, ft", ours[:, 0].mean(), at_most=1.25, note=f"doing nothing {ours[:, 1].mean():.2f}")
    figure("  share of the curves made worse", worse.mean(), at_most=1 / 12, note=f"by draw {worse.sum(axis=1)}")
    figure("  share of the depths within 2 s.e.", ours[:, 2].mean(), at_least=0.85)
    as_recorded(cases)
    summary("each log moved alone", alone)
    summary("one polynomial", theirs)
    figure("  our time over the polynomial's", ours[: len(theirs), 3].sum() / theirs[:, 3].sum(), at_most=2)


def passes(folder):
    """No truth is known. But the shifts from A to B and from B to C must add up to that from A to C."""
    wells = [read_well(folder / f"616_D{name}_D.las") for name in PASSES]
    depth = np.arange(60, 2680, 0.2)
    curves = [np.interp(depth, own.depth, own["GK"].values, left=np.nan, right=np.nan) for own in wells]
    shifts, correlations, times, refused = {}, [], np.zeros(2), 0
    for a, b in combinations(range(len(wells)), 2):
        pair, start = Well(depth, [Curve("GR", curves[a]), Curve("AGAIN", curves[b])]), process_time()
        match, middle = match_logs(pair, "AGAIN", "GR"), process_time()
        try:
            polynomial(pair, ["AGAIN"])
        except MethodError:
            refused += 1
        times += middle - start, process_time() - middle
        shifts[a, b], fit = match.shifts["AGAIN"], match.regressions["AGAIN"]
        correlations.append((fit.correlation_before, fit.correlation_after))
    gaps = [
        np.abs(shifts[a, b].at(depth) + shifts[b, c].at(depth + shifts[a, b].at(depth)) - shifts[a, c].at(depth)).mean()
        for a, b, c in combinations(range(len(wells)), 3)
    ]
    before, after = np.mean(correlations, axis=0)
    print(f"Well 616: {len(shifts)} pairs of gamma passes, all matched; one polynomial within 5 m refuses {refused}")
    figure("  largest shift, m", max(np.abs(shift.at(depth)).max() for shift in shifts.values()))
    figure("  mean correlation after", after, note=f"before {before:.3f}")
    figure("  misclosure around three passes, m", np.mean(gaps), note=f"worst {max(gaps):.3f}")
    figure("  our time over the polynomial's", times[0] / times[1], at_most=2)


def splines():
    """Why the B-splines are our own: SciPy's time over ours, for the two things that a match does with them."""
    at, values = np.linspace(0, 5999, 6000), np.random.default_rng(0).normal(size=6000)
    basis, knots = Spline(0.0, 5999.0, 200), np.arange(-3, 204) * 30.0
    theirs = BSpline(np.arange(-2.0, 6002), values, 3)
    for name, *works in (
        ("the basis", lambda: BSpline.design_matrix(at, knots, 3), lambda: basis.rows(at)),
        ("a curve and its slope", lambda: (theirs(at), theirs(at, 1)), lambda: _regress.sample(values, at)),
    ):
        slow, fast = (min(repeat(work, timer=process_time, number=5, repeat=10)) for work in works)
        figure(f"B-splines at 6,000 depths, SciPy's time over ours: {name}", slow / fast)


if __name__ == "__main__":
    splines()
    if folder := named_folder("SAIK3_PASSES"):
        passes(folder)
    if folder := wells_folder():
        warps("Other regions, which helped to choose the rules", [folder.parent / name for name in OTHERS])
    if folder := named_folder("SAIK3_FORCE_WELLS"):
        paths = sorted(folder.glob("*.las"))
        warps("FORCE 2020, kept for checking", [path for path in paths if path not in paths[::3]])
