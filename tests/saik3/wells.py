"""Synthetic wells and tapes with one known fault each."""

from dataclasses import replace

import numpy as np

from saik3 import Rock, run, synthetic_well
from tapes import Curve
from tapes.paper import DataTape, LogInterval, TapeLog

ROCK = Rock(m=1.8, alpha=1.0, w=0.35, kp1=0.02, sigma_clay=0.3, rw=0.05)
WELL = synthetic_well([ROCK], samples=1200, noise=0.01, seed=3)
UNITS = {"RT": "ohm.m", "GR": "cps", "NEUT": "cps", "CALI": "in", "NPHI": "v/v", "SP": "mV"}
TRUE_HYDROGEN = WELL["TRUE_KP"].values + ROCK.w * WELL["TRUE_CI"].values


def changed(well=WELL, **values):
    """The well with these curves replaced or added; None takes one away."""
    kept = tuple(curve for curve in well.curves if curve.mnemonic not in values)
    added = tuple(Curve(name, new, UNITS[name]) for name, new in values.items() if new is not None)
    return replace(well, curves=kept + added)


def interval(values, first=0, stop=None, every=1):
    depth = WELL.depth[first:stop:every]
    return LogInterval(float(depth[0]), float(depth[-1]), WELL.step * every, values[first:stop:every])


def tape(**intervals):
    logs = {name: (interval(WELL[name].values),) for name in ("RT", "GR", "NEUT")} | intervals
    return DataTape(tuple(TapeLog(name, UNITS[name], tuple(parts)) for name, parts in logs.items()))


def first_variant(source=WELL, *, keys=(), **control):
    """A refined run with the true Rw, so that little error is the method's own."""
    settings = {"rw": ROCK.rw, "refine": 1, "classes": 1} | control
    return run(source, {name: value for name, value in settings.items() if value is not None}, keys=keys).variants[0]


def error(variant, name="KPN", truth="TRUE_KP", well=WELL):
    found = variant.well
    return np.nanmean(np.abs(found[name].values - np.interp(found.depth, well.depth, well[truth].values)))


def same_curves(one, other, tolerance=0.0):
    return all(
        np.allclose(curve.values, other[curve.mnemonic].values, rtol=0, atol=tolerance, equal_nan=True)
        for curve in one.curves
    )


def smooth_noise(seed, length=25):
    """Unit standard deviation, and unrelated to the rocks."""
    noise = np.convolve(np.random.default_rng(seed).normal(size=WELL.depth.size), np.hanning(length), "same")
    return noise / noise.std()
