"""Known shifts, and wells to put them on. The benchmark uses these too."""

from dataclasses import replace

import numpy as np
from numpy.polynomial import Legendre
from scipy.interpolate import CubicSpline
from scipy.ndimage import gaussian_filter1d, minimum_filter1d
from scipy.optimize import minimize_scalar

from tapes import Curve, Well

STEP = 0.1524
LITHOLOGY = "FORCE_2020_LITHOFACIES_LITHOLOGY"


def beds(seed, count, thickness=10):
    """A blocky curve of unit variance, as a tool of finite resolution records it."""
    random = np.random.default_rng(seed)
    layer = np.cumsum(random.random(count) < 1 / thickness)
    values = gaussian_filter1d(random.normal(size=layer[-1] + 1)[layer], 1.5)
    return (values - values.mean()) / values.std()


def made_well(seed=0, count=3000, top=3000.0, noise=0.1):
    """Four logs on depth, of two rock properties that each tool mixes in its own way."""
    clay, pores = beds([seed, 1], count), beds([seed, 2], count)
    errors = noise * np.random.default_rng([seed, 3]).normal(size=(4, count))
    curves = (
        Curve("GR", 70 + 20 * (clay + errors[0]), "API"),
        Curve("RHOB", 2.4 + 0.1 * (0.6 * clay - 0.8 * pores + errors[1]), "g/cm3"),
        Curve("NPHI", 0.25 + 0.05 * (0.5 * clay + 0.85 * pores + errors[2]), "v/v"),
        Curve("RT", np.exp(1.5 - 0.7 * clay - 0.7 * pores + errors[3]), "ohm.m"),
    )
    return Well(top + STEP * np.arange(count), curves, name="MADE-1")


def polynomial(depth, degree, largest, seed):
    """A random shift of this degree whose largest size over `depth` is `largest`."""
    shape = Legendre(np.random.default_rng([seed, degree]).normal(size=degree + 1), (depth[0], depth[-1]))
    scale = largest / np.abs(shape(depth)).max()
    return lambda at: scale * shape(np.clip(at, depth[0], depth[-1]))


def wandering(well, seed):
    """A shift of up to 7 ft, and of 2 ft on average, that heads for a new value every 50 to 200 ft."""
    random, foot = np.random.default_rng(seed), 0.3048 / well.metres_per_unit
    count = int(np.ptp(well.depth) / foot / 50) + 6
    knots = well.depth[0] + foot * (np.cumsum(random.uniform(50, 200, count)) - 200)
    return foot * np.interp(well.depth, knots, np.clip(random.normal(0, 3, count), -7, 7))


def recorded(depth, values, shift):
    """What a tool records if recorded(z + shift) = values(z). `shift` is a number, or one for each depth."""
    known = np.isfinite(values)
    true = np.interp(depth, depth + shift, depth, left=np.nan, right=np.nan)
    read = CubicSpline(depth[known], values[known])(true)
    read = np.clip(read, values[known].min(), values[known].max())
    return np.where(np.interp(true, depth, known) > 0.999, read, np.nan)


def with_curves(well, **curves):
    """The well with these values in place of its own, or as new curves."""
    own = [replace(curve, values=curves.pop(curve.mnemonic, curve.values)) for curve in well.curves]
    return replace(well, curves=(*own, *(Curve(name, values) for name, values in curves.items())))


def warped(well, **shifts):
    return with_curves(well, **{name: recorded(well.depth, well[name].values, by) for name, by in shifts.items()})


def logged(well, names):
    """The part of a well from the first to the last depth at which all these curves have values."""
    depth = well.depth[np.isfinite([well[name].values for name in names]).all(axis=0)]
    return well.between(depth[0], depth[-1])


def layers_of(depth, codes):
    """Tops, bases and codes of the runs of equal codes, with boundaries halfway between depths."""
    edges = np.concatenate([depth[:1], (depth[1:] + depth[:-1]) / 2, depth[-1:]])
    firsts = np.flatnonzero(np.append(True, np.diff(np.nan_to_num(codes, nan=-1)) != 0))
    known = np.isfinite(codes[firsts])
    return edges[firsts][known], edges[np.append(firsts[1:], depth.size)][known], codes[firsts][known]


def correlation_lag(moved, fixed, reach):
    """The lag in samples at which Pearson's correlation peaks. A turn of phase gives the lags between whole ones."""
    known, index = np.isfinite(moved), np.arange(moved.size)
    filled = np.interp(index, index[known], moved[known])
    spectrum = np.fft.rfft(np.append(filled, filled[::-1]))
    turn = 2j * np.pi * np.fft.rfftfreq(2 * moved.size)
    used = np.flatnonzero(np.isfinite(fixed) & minimum_filter1d(known, 2 * reach + 3, mode="constant"))

    def unlikeness(values):
        return -abs(np.corrcoef(values, fixed[used])[0, 1])

    best = min(range(-reach, reach + 1), key=lambda lag: unlikeness(filled[used + lag]))
    return minimize_scalar(
        lambda lag: unlikeness(np.fft.irfft(spectrum * np.exp(turn * lag))[used]), bounds=(best - 1, best + 1)
    ).x
