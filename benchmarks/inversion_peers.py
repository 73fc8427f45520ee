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


def _linearised(c, x):
    """`scaled(responses(...))` and its analytic derivatives, by log, parameter and depth."""
    por, sx0, _, vsh = x
    vsd, sch, lack = 1 - por - vsh, 1 - sx0, 0.7 - c["DECH"]
    logs, slopes = np.empty((7, por.size)), np.zeros((7, 4, por.size))

    def mixture(row, filtrate, hydrocarbon, shale, sand):
        fluid = filtrate + sch * (hydrocarbon - filtrate)
        logs[row] = por * fluid + vsh * shale + vsd * sand
        slopes[row, 0], slopes[row, 1], slopes[row, 3] = fluid - sand, por * (filtrate - hydrocarbon), shale - sand

    logs[0], slopes[0, 3] = c["SPSD"] - vsh * (c["SPSD"] - c["SPSH"]), c["SPSH"] - c["SPSD"]
    light = c["DEMF"] - 1.07 * ((1.11 - 0.15 * c["PMF"]) * c["DEMF"] - 1.15 * c["DECH"])
    mixture(3, c["DEMF"], light, c["DESH"], c["DESD"])
    mixture(1, 0.0, 0.0, c["GRSH"] * c["DESH"], c["GRSD"] * c["DESD"])
    logs[1] /= logs[3]
    slopes[1] = (slopes[1] - logs[1] * slopes[3]) / logs[3]
    hydrogen = c["PORNMF"] - 1 + (c["DECH"] + 0.3) / (c["DEMF"] * (1 - c["PMF"]))
    mixture(2, c["PORNMF"], hydrogen, c["PORNSH"], c["PORNSD"])
    missing = sch * lack
    logs[2] -= 2 * por**2 * missing * (1 - missing)
    slopes[2, 0] -= 4 * por * missing * (1 - missing)
    slopes[2, 1] += 2 * por**2 * (1 - 2 * missing) * lack
    oil = 1.11 * ((c["DECH"] - 0.05) * c["ATO"] + (0.95 - c["DECH"]) * c["ATG"])
    mixture(4, c["ATMF"], oil, c["ATSH"], c["ATSD"])
    shale = np.maximum(vsh, 1e-6)
    log_shale = np.log(shale)
    clay = np.exp((1 - shale / 2) * log_shale) / c["RSH"] ** 0.5
    clay_slope = clay * (1 / shale - 0.5 - log_shale / 2)
    logs[:5] += 1e-12
    slopes[:5] /= logs[:5, None]
    for row, water, saturation in ((5, c["RMF"], 1), (6, c["RW"], 2)):
        total = clay + por / water**0.5
        logs[row] = 1 / (total * x[saturation]) ** 2
        slopes[row, 0], slopes[row, 3] = -2 / (total * water**0.5), -2 * clay_slope / total
        slopes[row, saturation] = -2 / x[saturation]
    return np.log(np.abs(logs)) / 0.05, slopes / 0.05


def gauss_newton(model, data, tolerance=3e-7):
    """Damped Gauss-Newton on all depths at once, with analytic derivatives. Returns the parameters and J'J by depth.

    A parameter that presses on a bound is held there, and a depth that has settled drops out.
    """
    constants, data, lower, upper = dict(model.constants), data.T.copy(), LOWER[:, None], UPPER[:, None]

    def normal_equations(x, readings):
        logs, slopes = _linearised(constants, x)
        residuals = logs - readings
        products = np.einsum("kid,kjd->ijd", slopes, slopes), np.einsum("kid,kd->id", slopes, residuals)
        return np.einsum("kd,kd->d", residuals, residuals), *products

    x = np.tile([[0.15], [0.9], [0.7], [0.425]], data.shape[1])
    cost, hessian, gradient = normal_equations(x, data)
    damping, rows, diagonal = np.full(cost.size, 1e-3), np.arange(cost.size), np.arange(4)
    for _ in range(100):
        own, matrix, slope = x[:, rows], hessian[:, :, rows], gradient[:, rows]
        held = ((own <= lower) & (slope > 0)) | ((own >= upper) & (slope < 0))
        matrix[diagonal, diagonal] *= 1 + damping[rows] + 1e12 * held
        step = np.linalg.solve(matrix.T, -slope.T[..., None])[..., 0].T
        moving = -np.einsum("id,id->d", step, slope) > tolerance * cost[rows]
        rows, trial = rows[moving], np.clip(own + step, lower, upper)[:, moving]
        if not rows.size:
            break
        new_cost, new_hessian, new_gradient = normal_equations(trial, data[:, rows])
        better = new_cost < cost[rows]
        kept = rows[better]
        x[:, kept], cost[kept] = trial[:, better], new_cost[better]
        hessian[:, :, kept], gradient[:, kept] = new_hessian[:, :, better], new_gradient[:, better]
        damping[rows] *= np.where(better, 0.1, 10)
    return x, hessian


def interpret(model, well):
    """The curves that `invert` gives for a well, by `gauss_newton`: with standard errors, computed logs and flags.

    It takes the logs by name, and neither checks their units and depths nor grades the result.
    """
    c, measured = model.constants, np.array([well[log].values for log in model.logs])
    data = scaled(measured) + 0.05 / 2
    x, hessian = gauss_newton(model, data.T)
    por, sx0, sw, vsh = x
    computed = responses(c, *x).T
    squares = ((data - scaled(computed)) ** 2).sum(axis=0)
    covariance = np.linalg.inv(hessian.T + np.diag((2 * (UPPER - LOWER)) ** -2.0))
    names = "POR", "SX0", "SW", "VSH", "VSD", "PORT"
    slopes = np.vstack([np.eye(4), [-1, 0, 0, -1], [1, 0, 0, (2.7 - c["DESH"]) / 1.7]])
    values = slopes @ x + np.array([0, 0, 0, 0, 1, 0])[:, None]
    errors = np.sqrt(np.einsum("pi,pj->pij", slopes, slopes).reshape(6, -1) @ covariance.reshape(-1, 16).T)
    curves = dict(zip(names, values, strict=True)) | {f"{n}_SD": own for n, own in zip(names, errors, strict=True)}
    curves |= {f"{log}_CALC": own for log, own in zip(model.logs, computed, strict=True)}
    fluid = sx0 * c["ATMF"] + (1 - sx0) * 1.11 * ((c["DECH"] - 0.05) * c["ATO"] + (0.95 - c["DECH"]) * c["ATG"])
    solid = (vsh * c["ATSH"] + curves["VSD"] * c["ATSD"]) / (1 - por)
    coal = (measured[3] < 1.95) & (measured[2] > 0.4) & (measured[6] > 5) & (measured[4] >= 330)
    weak = (errors[:5] > np.array([1 / 16, 1 / 4, 1 / 4, 1 / 8, 1 / 8])[:, None]).any(axis=0)
    return curves | {
        "SCHM": np.maximum(sx0 - sw, 0),
        "SCHR": 1 - sx0,
        "PERM": 0.136 * (100 * por) ** 4.4 / 20**2,
        "POR2": np.maximum(por - np.clip((measured[4] - solid) / (fluid - solid), 0, 1), 0),
        "MISFIT": np.sqrt(squares / 7),
        "FLAG": (squares > 24) + 4 * coal + 8 * weak + 16 * ((vsh > 0.45) & (sw < 0.6) & (por > 0.03)),
    }
