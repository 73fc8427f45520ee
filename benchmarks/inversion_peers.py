"""The case II 1.3 and pointwise inversion as one would write them with NumPy and SciPy, on saik3's own misfit."""

import numpy as np
from scipy.optimize import differential_evolution, least_squares

LOWER, UPPER = np.array([0.0, 0.01, 0.01, 0.0]), np.array([0.5, 1.0, 1.0, 1.0])


def responses(c, por, sx0, sw, vsh):
    """SP, GR, PORN, DEN, AT, RS and RD of an oil-bearing shaly sand with the constants `c`, along a new last axis."""
    vsd, sch, hydrogen = 1 - por - vsh, 1 - sx0, c["DECH"] + 0.3
    fluid = c["DEMF"] - 1.07 * sch * ((1.11 - 0.15 * c["PMF"]) * c["DEMF"] - 1.15 * c["DECH"])
    density = por * fluid + vsh * c["DESH"] + vsd * c["DESD"]
    lack = sch * (1 - hydrogen)
    neutron = por * (c["PORNMF"] - sch * (1 - hydrogen / (c["DEMF"] * (1 - c["PMF"])))) - 2 * por**2 * lack * (1 - lack)
    oil = 1.11 * ((c["DECH"] - 0.05) * c["ATO"] + (0.95 - c["DECH"]) * c["ATG"])
    clay = vsh ** (1 - vsh / 2) / c["RSH"] ** 0.5 + 1e-9
    logs = (
        c["SPSD"] - vsh * (c["SPSD"] - c["SPSH"]),
        (vsh * c["GRSH"] * c["DESH"] + vsd * c["GRSD"] * c["DESD"]) / density,
        neutron + vsh * c["PORNSH"] + vsd * c["PORNSD"],
        density,
        por * (sx0 * c["ATMF"] + sch * oil) + vsh * c["ATSH"] + vsd * c["ATSD"],
        ((clay + por / c["RMF"] ** 0.5) * sx0) ** -2,
        ((clay + por / c["RW"] ** 0.5) * sw) ** -2,
    )
    return np.array(logs).T


def scaled(logs):
    """The scale on which a relative error of 5 % is 1."""
    return np.log(np.abs(logs) + 1e-12) / 0.05


def readings(well, model):
    """The scaled logs, less the bias that noise of 5 % gives a logarithm."""
    return scaled(np.column_stack([well[log].values for log in model.logs])) + 0.05 / 2


def misfit(model, data, parameters):
    """The sum of squares of POR, SX0, SW and VSH, given by depth."""
    return float(((scaled(responses(model.constants, *parameters)) - data) ** 2).sum())


def pointwise(model, data):
    constants, start = dict(model.constants), np.array([0.15, 0.9, 0.7, 0.425])

    def residuals(x, row):
        return scaled(responses(constants, *x)) - row

    return np.array([least_squares(residuals, start, bounds=(LOWER, UPPER), args=(row,)).x for row in data]).T


def evolve(model, data, layers, seed):
    """Differential evolution with SciPy's defaults, a whole population a call. Returns the parameters by depth."""
    constants, rows = dict(model.constants), np.arange(len(data))

    def layer_of(x):
        return (rows >= x[4 * layers :, :, None]).sum(axis=0)

    def objective(x):
        x = x.reshape(len(x), -1)
        logs = scaled(responses(constants, *x[: 4 * layers].reshape(4, layers, -1)))
        return ((logs[np.arange(x.shape[1])[:, None], layer_of(x)] - data) ** 2).sum(axis=(1, 2))

    bounds = [*np.repeat([LOWER, UPPER], layers, axis=1).T, *[(1, len(data) - 1)] * (layers - 1)]
    x = differential_evolution(objective, bounds, seed=seed, vectorized=True, updating="deferred", polish=False).x
    return x[: 4 * layers].reshape(4, layers)[:, layer_of(x[:, None])[0]]
