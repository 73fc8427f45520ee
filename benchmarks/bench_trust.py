"""SAIK-3's porosity on real wells, in p.u., beside two-point neutron scaling and raw NPHI."""

import numpy as np
from tabulate import tabulate

from benchmarks.harness import figure, wells_folder
from benchmarks.real_porosity import CASES, Trial, doubts_porosity

LAWS = "logarithmic", "linear"
HEADINGS = "well and interval", "rocks", "Rw", "counts", "two-point", "linear", "two-point", "calibrated", "raw NPHI"


def main(wells):
    rows, unannounced, fitted = [], 0, 0
    for case in CASES:
        trial, errors = Trial(wells, case), []
        for law in (*LAWS, None):
            error, result = trial.saik3(law)
            errors += [error, trial.two_point(law) if law else trial.raw_nphi()]
            unannounced += error > 8 and not doubts_porosity(result)
            fitted += all("assumed" not in rock.origin.values() for rock in result.variants[0].classes.values())
        rows.append((str(case), case.rocks, trial.rw, *errors))
    print(tabulate(rows, HEADINGS, "github", floatfmt=("", "", "g", *[".1f"] * 6)))
    errors = np.array([row[3:] for row in rows])
    for place, law in enumerate(LAWS):
        ours, peer = errors[:, 2 * place], errors[:, 2 * place + 1]
        figure(f"{law} counts: mean error", ours.mean(), at_most=5, note=f"two-point {peer.mean():.1f}")
        figure(f"{law} counts: worst interval", ours.max(), at_most=5)
        figure(f"{law} counts: intervals worse than two-point scaling", (ours > peer).sum(), at_most=0)
    for case, (ours, raw) in zip(CASES, errors[:, 4:], strict=True):
        if case.water is None:
            figure(f"calibrated, against the core: {case}", ours, at_most=raw)
    figure("errors above 8 p.u. without a warning", unannounced, at_most=0)
    figure(f"runs, of {3 * len(CASES)}, in which all three lines held", fitted)


if __name__ == "__main__" and (folder := wells_folder()):
    main(folder)
