"""The built-in example tape. It is synthetic, and has the faults that the input segments are there to mend."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from saik3._forward import Rock, synthetic_well
from tapes import Well
from tapes.common.arrays import Floats
from tapes.paper import DataTape, LogInterval, TapeLog

ROCK = Rock(m=1.8, alpha=1.0, w=0.35, sigma_clay=0.3, rw=0.05)
_SAMPLES = 801


def example() -> tuple[DataTape, Well]:
    """The tape, and the truth behind it."""
    well = synthetic_well([ROCK], samples=_SAMPLES, top=1800, noise=0.015, pay=0.25, seed=1975)

    def interval(values: Floats, first: int = 0, stop: int = _SAMPLES, every: int = 1) -> LogInterval:
        depth = well.depth[first:stop:every]
        rounded = np.array([float(f"{value:.4g}") for value in values[first:stop:every]])
        return LogInterval(float(depth[0]), float(depth[-1]), well.step * every, rounded)

    resistivity, gamma, neutron = (well[name].values for name in ("RT", "GR", "NEUT"))
    caliper = 216 + 25 * np.convolve(well["TRUE_CI"].values, np.ones(5) / 5, "same")
    logs = (
        TapeLog("RT", "ohm.m", (interval(np.roll(resistivity, 2)),), "resistivity"),
        TapeLog("GR", "cps", (interval(gamma, stop=460), interval(1.3 * gamma + 20, first=400)), "gamma"),
        TapeLog("NEUT", "cps", (interval(neutron, stop=360), interval(0.8 * neutron - 150, first=300)), "neutron"),
        TapeLog("CALI", "mm", (interval(caliper, every=2),), "caliper"),
    )
    remarks = (
        "synthetic data, made by the rock model of this program. It is no archival tape",
        f"true values: m {ROCK.m:g}, alpha {ROCK.alpha:g}, w {ROCK.w:g}, clay conductivity {ROCK.sigma_clay:g}",
        "resistivity lies 0.5 m too deep, gamma and neutron are in two runs of unlike scale",
    )
    truth = replace(well, curves=tuple(curve for curve in well.curves if curve.mnemonic.startswith("TRUE_")))
    return DataTape(logs, "SYNTHETIC EXAMPLE", "m", remarks, control={"rw": ROCK.rw}), truth
